//! Relative and ULP bounds hold against exact arithmetic, and would not if they were smaller.

use super::run::run;
use super::{compiled, whole};
use crate::check::{Deviation, Prover, ends};
use crate::number::{Float, Rational};
use crate::syntax::{Fma, Macro, Measure};
use fastrand::Rng;
use horner_runtime::{Polynomial, oracle::Oracle};
use num_rational::BigRational;
use std::ops::RangeInclusive;

/// A formula, its exact value, and an argument at which it is exactly zero or nearly so.
struct Case {
    source: String,
    oracle: Oracle,
    root: f64,
}

/// `(x - root)^k` times a random polynomial in `x - root`, times 10^`scale`.
fn polynomial(rng: &mut Rng, root_in_tenths: i64, lowest: usize, scale: i32) -> (String, Oracle) {
    let root = whole(root_in_tenths) / whole(10);
    let base = if root_in_tenths == 0 { "x".into() } else { format!("(x - {root_in_tenths}e-1)") };
    let (stride, mut terms) = (rng.usize(1..3), Vec::new());
    let (mut ascending, mut power) = (Vec::<BigRational>::new(), vec![whole(1)]);
    for k in 0..=lowest + stride * rng.usize(..4) {
        ascending.push(whole(0));
        if k >= lowest && k % stride == lowest % stride {
            let (digits, exponent) = match rng.u8(..2) {
                0 if k == lowest => (1, scale),
                _ => (rng.i64(-999..999) | 1, scale - 3),
            };
            terms.push(format!("({digits}e{exponent})*{base}^{k}"));
            let coefficient = whole(digits) * whole(10).pow(exponent);
            ascending.iter_mut().zip(&power).for_each(|(sum, term)| *sum += term * &coefficient);
        }
        power.insert(0, whole(0));
        (0..=k).for_each(|j| power[j] = &power[j] - &power[j + 1] * &root);
    }
    (terms.join(" + "), Oracle::new(&Polynomial::ascending(ascending)))
}

fn case(rng: &mut Rng, float: Float) -> Case {
    let extreme = if float == Float::F32 { [-36, -20, 20, 33] } else { [-305, -200, 200, 300] };
    let scale = if rng.u8(..4) == 0 { extreme[rng.usize(..4)] } else { 0 };
    let (root, lowest) = ([0, 0, 0, 10, 1][rng.usize(..5)], rng.usize(..4));
    let (mut formula, mut oracle) = polynomial(rng, root, lowest, scale);
    let mut options = ["horner", "estrin", "latency", "compensated"][rng.usize(..4)].to_owned();
    if rng.u8(..5) == 0 {
        formula = format!("({formula}) / (x^2 + 3)");
        oracle = oracle.divided_by(&Oracle::new(&Polynomial::ascending([3, 0, 1])));
        options += if rng.bool() { ", overflow = guard" } else { "" };
    }
    Case { source: format!("{formula}; scheme = {options}"), oracle, root: root as f64 / 10.0 }
}

/// The error of `y`, from the definitions of the two measures.
fn error(exact: &BigRational, y: f64, float: Float, measure: Measure) -> f64 {
    let Some(y) = BigRational::from_float(y) else { return f64::INFINITY };
    let (above, below) = (exact.numer().magnitude(), exact.denom().magnitude());
    let (digits, least) = if float == Float::F32 { (24, -126) } else { (53, -1022) };
    let mut exponent = above.bits() as i64 - below.bits() as i64;
    exponent -= i64::from(above << (-exponent).max(0) < below << exponent.max(0));
    let is_normal = above.bits() > 0 && exponent >= least;
    let difference = y.numer() * exact.denom() - exact.numer() * y.denom();
    let (unit, shift) = match measure {
        Measure::Ulps => (exact.denom(), if is_normal { exponent } else { least } + 1 - digits),
        _ if is_normal => (exact.numer(), 0),
        _ => (exact.denom(), least),
    };
    let (above, below) = (difference << (-shift).max(0), (unit * y.denom()) << shift.max(0));
    num_traits::ToPrimitive::to_f64(&BigRational::new_raw(above, below)).unwrap().abs()
}

/// The largest error found as a share of the bound, if a bound is proved.
fn share_of_bound(rng: &mut Rng, float: Float, measure: Measure) -> Option<(f64, String)> {
    let Case { source, oracle, root } = case(rng, float);
    let (_, program) = compiled(Macro::Poly, &source);
    let width = [1.0, 0.3, 1e-3][rng.usize(..3)] * rng.f64();
    let start = [-width, 0.0, 0.5][rng.usize(..3)];
    let over = [root + start, root + start.max(0.0) + width].map(Rational::from_float);
    let [low, high] = ends(&over, float);
    let (fma, fused) = if rng.bool() { (Fma::Always, true) } else { (Fma::Never, false) };
    let prover = Prover::new(&program, float, fma).measuring(measure);
    let enough = [1.1, 3.0, 100.0][rng.usize(..3)] * prover.at(low).max(prover.at(high));
    let bound = Some(prover.over(&over, enough).error).filter(|bound| bound.is_finite())?;

    // Half the points close in on zero, most of them to where some power of `x` underflows.
    let mut worst = 0.0_f64;
    for _ in 0..16 {
        let underflow = -(float.least_exponent() + rng.i64(0..30)) / rng.i64(1..5);
        let shrink = [0, 0, rng.i64(0..float.precision()), underflow][rng.usize(..4)];
        let x = root + (low - root + (high - low) * rng.f64()) * Float::power_of_two(-shrink);
        let x = if float == Float::F32 { f64::from(x as f32) } else { x }.clamp(low, high);
        let y = run(&program, &[x], float, fused)[0];
        worst = worst.max(error(&oracle.value_at(x).unwrap(), y, float, measure));
    }
    let share = if worst == 0.0 { 0.0 } else { worst / bound };
    Some((share, format!("{source} over {low:e}..={high:e}, {fma:?}: {bound:e}")))
}

fn check(float: Float, measure: Measure) {
    const CASES: usize = 200;
    let rng = &mut Rng::with_seed(1);
    let shares: Vec<_> = (0..CASES).filter_map(|_| share_of_bound(rng, float, measure)).collect();
    assert!(shares.len() > CASES * 3 / 4, "only {} bounds were proved", shares.len());
    let exceeding = |bound: f64| shares.iter().find(|(share, _)| *share > bound);
    assert_eq!(exceeding(1.0), None);
    assert!(exceeding(0.95).is_some(), "a bound 5% too small would pass this test");
}

#[test]
fn relative_bounds_hold() {
    Float::ALL.into_iter().for_each(|float| check(float, Measure::Relative));
}

#[test]
fn ulp_bounds_hold() {
    Float::ALL.into_iter().for_each(|float| check(float, Measure::Ulps));
}

/// The ULP bound in `f32` from 0 to 1e-19, and the largest error that the oracle finds in `near`.
fn bound_and_found(source: &str, ascending: &[f64], near: RangeInclusive<f32>) -> (f64, f64) {
    let (_, program) = compiled(Macro::Poly, source);
    let prover = Prover::new(&program, Float::F32, Fma::Always).measuring(Measure::Ulps);
    let evaluate = |x: f32| run(&program, &[x.into()], Float::F32, true)[0] as f32;
    let found = Oracle::new(&Polynomial::ascending(ascending)).check(near, evaluate);
    (prover.over(&[0.0, 1e-19].map(Rational::from_float), 0.0).error, found.max_ulp)
}

/// x² is subnormal here and loses up to half a subnormal, which 1000.5 magnifies.
#[test]
fn an_underflow_before_the_last_step_counts() {
    let ascending = [0.0, 0.0, 1000.5, 0.0, 1.0];
    let (bound, found) = bound_and_found("x^2 * (1000.5 + x^2)", &ascending, 1e-22..=2e-22);
    assert!(found > 490.0 && (found..510.0).contains(&bound), "{bound}, {found}");
}

#[test]
fn an_underflow_in_a_higher_power_counts_if_that_term_is_large() {
    let large = 2f64.powi(58);
    let ascending = [0.0, 1.0, large, large];
    let (bound, found) = bound_and_found("x + 2^58*(x^2 + x^3)", &ascending, 2e-23..=4e-23);
    assert!(found > 30.0 && found <= bound, "{bound}, {found}");
}

/// The product is just over 1 + 2^-24 and rounds up to 1 + 2^-23. The function is just below 1,
/// where an ULP is 2^-24, so that this one rounding costs a whole ULP.
#[test]
fn a_rounding_beyond_a_power_of_two_counts_double() {
    let (_, program) = compiled(Macro::Poly, "(1 + 2^-12)*x");
    let (ulp, x) = (2f64.powi(-24), 1.0 - 2f64.powi(-12) + 2f64.powi(-23));
    let function = (1.0 + 2f64.powi(-12)) * x / (1.0 + 1.1 * ulp);
    let found = (run(&program, &[x], Float::F32, true)[0] - function) / ulp;
    let deviation = |_, _| Deviation { absolute: f64::INFINITY, relative: 1.1 * ulp };
    let prover = Prover::new(&program, Float::F32, Fma::Always).measuring(Measure::Ulps);
    let bound = prover.approximating(&deviation).over(&[0.into(), 1.into()], 0.0).error;
    assert!(found > 2.09 && (found..2.11).contains(&bound), "{bound}, {found}");
}

/// x − x³/6 is within x⁵/120 of the sine, and the sine is over 0.99x on this range.
#[test]
fn the_error_of_an_approximation_is_added_piece_by_piece() {
    let (_, program) = compiled(Macro::Poly, "x - x^3/6");
    let deviation = |low: f64, high: f64| {
        let far = high.max(-low);
        Deviation { absolute: far.powi(5) / 120.0, relative: far.powi(4) / 120.0 / 0.99 }
    };
    let (x, over) = (0.2_f64, [-0.2, 0.2].map(Rational::from_float));
    let gap = (x - x * x * x / 6.0 - x.sin()).abs();
    let ulp = f64::EPSILON / 8.0;
    for (measure, unit) in
        [(Measure::Absolute, 1.0), (Measure::Relative, x.sin()), (Measure::Ulps, ulp)]
    {
        let prover = Prover::new(&program, Float::F64, Fma::Auto).measuring(measure);
        let bound = prover.approximating(&deviation).over(&over, 0.0).error;
        assert!((1.0..1.03).contains(&(bound * unit / gap)), "{measure:?}: {bound}");
    }
}
