//! No proved bound is below an error that really occurs, and some are barely above one.

use super::reference::{self, big, distance};
use super::{fit, random_formula};
use crate::check::ends;
use crate::fit::goal::limits;
use crate::fit::{Fit, Problem};
use crate::number::Float;
use crate::syntax::Measure;
use crate::tests::run::run;
use fastrand::Rng;

/// The largest error at `points` arguments, over the tightest bound that can be proved.
fn share_of_bound(problem: &Problem, fit: &Fit, points: usize, rng: &mut Rng) -> f64 {
    let (float, tolerance) = (fit.float, &problem.claim.tolerances[0]);
    let task = problem.task(float, limits(&problem.claim.tolerances));
    let bound = fit.found.bound(&task, tolerance.measure, |_| Some(0.0)).unwrap();
    let [low, high] = ends(&problem.claim.over, float);
    let inside = (0..points).map(|_| low + (high - low) * rng.f64());
    let mut worst = 0.0_f64;
    for x in [low, high, bound.at, 1e-30, -1e-9].into_iter().chain(inside) {
        let x = if float == Float::F32 { f64::from(x as f32) } else { x }.clamp(low, high);
        let exact = reference::value(&problem.call.formula, x);
        // The reference has no value at a 0/0, and too few digits for the zero of `sin(pi)`.
        if exact.is_nan() || (1e-85..1e-70).contains(&distance(&exact, &big(0.0))) {
            continue;
        }
        let (least_normal, epsilon) = match float {
            Float::F32 => (f32::MIN_POSITIVE.into(), f32::EPSILON.into()),
            Float::F64 => (f64::MIN_POSITIVE, f64::EPSILON),
        };
        let size = distance(&exact, &big(0.0)).max(least_normal);
        let unit = match tolerance.measure {
            Measure::Absolute => 1.0,
            Measure::Relative => size,
            Measure::Ulps => size.log2().floor().exp2() * epsilon,
        };
        for fused in [false, true] {
            worst =
                worst.max(distance(&big(run(&fit.program, &[x], float, fused)[0]), &exact) / unit);
        }
    }
    if worst == 0.0 { 0.0 } else { worst / bound.error.min(tolerance.limit.rounded_down()) }
}

#[test]
fn random_problems_stay_within_their_bounds() {
    let rounds = std::env::var("ROUNDS").map_or(60, |rounds| rounds.parse().unwrap());
    let (mut rng, mut shares) = (Rng::with_seed(1), Vec::new());
    for _ in 0..rounds {
        let depth = rng.usize(1..=2);
        let formula = random_formula(&mut rng, depth);
        let width = f64::from(rng.i32(1..30)) / 20.0;
        let low = rng.choice([0.0, -width, 0.1, 0.5, 1.0, -0.3]).unwrap();
        let high = if low == -width { width } else { low + width };
        let (float, digits) = if rng.bool() { (Float::F32, 6) } else { (Float::F64, 14) };
        let tolerance = match rng.u8(..5) {
            0 => format!("max_ulp = {}", rng.u32(2..40)),
            1 | 2 => format!("max_rel_error = 3e-{}", rng.u32(2..=digits)),
            _ => format!("max_error = 3e-{}", rng.u32(2..=digits)),
        };
        let source = format!("{formula}; over = {low:?}..={high:?}, {tolerance}");
        if let Ok(share) =
            fit(&source, float, |problem, fit| share_of_bound(problem, &fit, 12, &mut rng))
        {
            assert!(share <= 1.0, "`{source}` in {float:?} errs by {share} times its bound");
            shares.push(share);
        }
    }
    // So a bound that is 5% too small fails above.
    let tight = shares.iter().filter(|&&share| share > 0.95).count();
    assert!(
        shares.len() > rounds / 3 && tight > rounds / 8,
        "{} fits, {tight} tight",
        shares.len()
    );
}

#[test]
fn every_kind_of_candidate_stays_within_its_bound() {
    let mut rng = Rng::with_seed(2);
    for (float, source) in [
        (Float::F32, "sin(x); over = -pi/4..=pi/4, max_ulp = 1"),
        (Float::F64, "sin(x); over = -pi/4..=pi/4, max_ulp = 1"),
        (Float::F32, "ln(x); over = 0.5..=2, max_rel_error = 1e-5"),
        (Float::F32, "sin(pi*x); over = -1..=1, max_rel_error = 1e-5"),
        (Float::F64, "(1 - cos(x))/x^2; over = -1..=1, max_ulp = 3"),
        (Float::F64, "x/(exp(x) - 1); over = -2..=3, max_rel_error = 1e-9"),
        (Float::F32, "sqrt(x); over = 0..=1, max_error = 2e-3"),
        (Float::F64, "asin(x); over = -1..=1, max_error = 5e-3"),
        (Float::F32, "ln(x); over = 1e20..=3e20, max_error = 1e-4"),
        (Float::F64, "exp(x); over = 0..=1, max_error = 1e-12, scheme = latency"),
        (Float::F32, "x^x; over = 0.5..=2, max_error = 1e-4, exact_at = [1, 2]"),
    ] {
        let share = fit(source, float, |problem, fit| share_of_bound(problem, &fit, 40, &mut rng));
        let share = share.unwrap_or_else(|error| panic!("`{source}`: {}", error.text()));
        assert!((0.3..=1.0).contains(&share), "`{source}` errs by {share} times its bound");
    }
}

#[test]
fn a_spike_between_the_samples_counts_in_full() {
    for place in ["0.3137", "0.5", "0.999999", "1e-7"] {
        let source = |height| {
            format!("x + {height}*exp(-1e18*(x - {place})^2); over = 0..=1, max_error = 1e-3")
        };
        // The best that a smooth candidate can do is to pass at half the height.
        assert!(fit(&source(2.1e-3), Float::F64, |_, _| ()).is_err(), "{place}");
        let deviation =
            fit(&source(5e-4), Float::F64, |_, fit| fit.found.deviation(0.0, 1.0).absolute);
        assert!(deviation.unwrap() >= 2.5e-4, "{place}");
    }
}

#[test]
fn a_pole_is_found_however_weak() {
    for formula in
        ["x + 1e-30/(x - 0.3137)", "x + 1e-30*tan(5.0073x)", "x + 1e-30*ln((x - 0.3137)^2)"]
    {
        let source = format!("{formula}; over = 0..=0.9, max_error = 1e-3");
        let error = fit(&source, Float::F64, |_, _| ()).unwrap_err().text();
        assert!(error.contains("x = 0.3137"), "{error}");
    }
}

#[test]
fn a_small_gap_in_the_domain_is_found() {
    for formula in ["sqrt((x - 0.3)^2 - 1e-16)", "x + 1e-9*asin(1 + 1e-12 - (x - 0.3)^2)"] {
        let source = format!("{formula}; over = 0..=1, max_error = 0.1");
        let error = fit(&source, Float::F64, |_, _| ()).unwrap_err().text();
        assert!(error.contains("needs an argument") && error.contains("x = 0.3 "), "{error}");
    }
}
