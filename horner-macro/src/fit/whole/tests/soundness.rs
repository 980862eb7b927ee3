//! A solution keeps its tolerances at every kind of argument, and uses much of them.

use super::super::cells::{count, finite};
use super::super::solution::Solution;
use super::solve;
use crate::fit::Problem;
use crate::fit::effort;
use crate::fit::goal::limits;
use crate::fit::tests::random_formula;
use crate::fit::tests::reference::{self, big, distance, quotient, sum};
use crate::number::Float::{self, F32, F64};
use crate::schedule::Step;
use crate::syntax::Fma;
use crate::tests::run::run;
use fastrand::Rng;

/// Floats of every size, and those on both sides of each bound in the program.
fn arguments(
    problem: &Problem,
    solution: &Solution,
    float: Float,
    each: usize,
    rng: &mut Rng,
) -> Vec<f64> {
    let range @ [low, high] = finite(float, problem.range(float));
    let mut points = vec![low, high, 0.0, -0.0];
    for _ in 0..each {
        let [from, to] = [low.max(-100.0).min(high), high.min(100.0).max(low)];
        points.push(
            float.at_rank(float.rank(low).wrapping_add_unsigned(rng.u64(..=count(float, range)))),
        );
        points.push(float.round(from + (to - from) * rng.f64()));
        points.push(float.round(rng.f64() * 4.0 - 2.0));
    }
    let mut bounds = solution.usual_range().to_vec();
    for step in &solution.program.steps {
        if let Step::Select(test, ..) = step {
            test.map(|operand| {
                bounds.extend(solution.program.number(operand).map(|it| it.round(float)))
            });
        }
    }
    points.extend(
        bounds.iter().flat_map(|&x| [-1, 0, 1].map(|by| float.next(x, by))).flat_map(|x| [x, -x]),
    );
    // Where terms cancel at a smaller argument, the reference has too few digits.
    points.retain(|x| {
        (low..=high).contains(x) && (*x == 0.0 || x.abs() > 1e-46 || problem.formula.work() < 9)
    });
    points
}

/// The largest error over the tolerance. It also checks NaN, overflow, and the usual program.
fn worst_share(problem: &Problem, solution: &Solution, float: Float, points: &[f64]) -> (f64, f64) {
    let [absolute, relative, ulps] = limits(&problem.claim.tolerances);
    let fusions = [false, true]
        .into_iter()
        .filter(|&fused| problem.call.options.fma != [Fma::Always, Fma::Never][usize::from(fused)]);
    let (least_normal, epsilon, largest) = match float {
        F32 => (f32::MIN_POSITIVE.into(), f32::EPSILON.into(), f32::MAX.into()),
        F64 => (f64::MIN_POSITIVE, f64::EPSILON, f64::MAX),
    };
    let mut worst = (0.0, 0.0);
    for &x in points {
        let exact = reference::value(&problem.call.formula, x);
        for fused in fusions.clone() {
            let at = |program| run(program, &[x], float, fused)[0];
            let found = at(&solution.program);
            assert!(run(&solution.program, &[f64::NAN], float, fused)[0].is_nan());
            if let Some((usual, _)) =
                solution.usual.as_ref().filter(|it| (it.1[0]..=it.1[1]).contains(&x))
            {
                assert_eq!(at(usual).to_bits(), found.to_bits(), "the usual program at {x:e}");
            }
            // The reference has no value at a 0/0 or beyond its own range, and none outside the domain.
            if exact.is_nan() || exact.is_inf() {
                continue;
            }
            let mut size = exact.abs().max(&big(least_normal));
            let share = if found.is_infinite()
                || size > sum(&big(largest), &big(largest * (epsilon / 2.0)))
            {
                let is_right = found.is_infinite() && (found < 0.0) == exact.is_negative();
                let short = 1.0 - distance(&quotient(&size, &big(largest)), &big(0.0)).min(1.0);
                if is_right { short / relative.min(ulps * epsilon / 2.0) } else { f64::INFINITY }
            } else if found.is_nan() {
                f64::INFINITY
            } else {
                let error = sum(&big(found), &exact.neg());
                let in_size = distance(&quotient(&error, &size), &big(0.0));
                size.set_exponent(1);
                let in_ulps = in_size * distance(&size, &big(0.0)) / epsilon;
                (distance(&error, &big(0.0)) / absolute).max(in_size / relative).max(in_ulps / ulps)
            };
            if share > worst.0 {
                worst = (share, x);
            }
        }
    }
    worst
}

fn share_used(source: &str, float: Float, each: usize, rng: &mut Rng) -> Result<f64, String> {
    solve(source, float, |problem, solution| {
        let points = arguments(problem, &solution, float, each, rng);
        let (share, x) = worst_share(problem, &solution, float, &points);
        assert!(
            share <= 1.0,
            "`{source}` in {float:?} errs by {share} times its tolerance at {x:e}"
        );
        share
    })
}

#[test]
fn every_way_of_solving_keeps_its_tolerance() {
    let mut rng = Rng::with_seed(1);
    for (float, source) in [
        (F32, "exp(x); max_ulp = 2"),
        (F64, "exp(x); max_ulp = 3"),
        (F64, "-3*2^(-x); max_rel_error = 1e-4"),
        (F32, "exp(x); over = -87..=88, max_ulp = 1.5, fma = always"),
        (F32, "ln(x); max_ulp = 3"),
        (F64, "log2(x); max_rel_error = 1e-15"),
        (F32, "ln(1 + x); max_ulp = 5"),
        (F32, "ln(x); over = 1.1754944e-38..=3.4028235e38, max_error = 4e-5"),
        (F64, "-20*log10(x); over = 1e-300..=1e308, max_error = 1e-11, fma = always"),
        (F64, "exp2(x); max_ulp = 3"),
        (F64, "x^1.5; max_ulp = 4"),
        (F64, "cbrt(x); max_ulp = 4"),
        (F64, "cos(x); over = -100..=100, max_ulp = 8"),
        (F32, "1/(1 + exp(-x)); max_rel_error = 1e-6"),
        (F32, "cbrt(x); max_rel_error = 1e-5"),
        (F64, "sqrt(x); max_rel_error = 1e-9, type = f64"),
        (F32, "x^-1.75; max_rel_error = 1e-5"),
        (F32, "x^2.3; max_rel_error = 1e-4"),
        (F32, "sin(x); over = -1000..=1000, max_error = 1e-6"),
        (F32, "cos(x); over = -100..=100, max_ulp = 8"),
        (F32, "tanh(x); max_ulp = 3"),
        (F32, "atan(x); max_ulp = 4"),
        (F32, "acos(x); max_error = 2e-6"),
        (F32, "cosh(x); over = -100..=100, max_ulp = 6"),
        (F32, "erfc(x); over = 0..=12, max_rel_error = 1e-4"),
        (F32, "ln(1 + exp(x)); over = -200..=200, max_rel_error = 1e-5"),
        (F64, "x/2*(1 + erf(x/sqrt(2))); max_error = 1e-4"),
        (F32, "x*ln(x); max_rel_error = 1e-6"),
        (F32, "20*log10(abs(x)/32767); max_error = 1e-3"),
        (F64, "69 + 12*log2(x/440); max_error = 1e-6"),
        (F32, "ln(-3x); over = ..=0, max_error = 1e-4"),
        (F64, "10*log10(x^2); max_error = 1e-3"),
        (F32, "ln(x/(1 - x)); over = 0..=1, max_error = 1e-4"),
        (F32, "ln(x*(x + 2)); over = ..=-3, max_error = 1e-4"),
        (F64, "ln(1 + 255x); over = 0.., max_error = 1e-5"),
        (F64, "ln(x + 1e-10); over = 0.., max_error = 1e-4"),
        (F32, "3*(x/100)^0.42; max_rel_error = 1e-4"),
        (F32, "cbrt(-x/95); max_rel_error = 1e-5"),
        (F32, "sqrt(-5x - 2); over = ..=-1, max_rel_error = 1e-6"),
        (F32, "1/cosh(x); max_error = 1e-5"),
        (F32, "x/sinh(x); over = -200..=200, max_error = 1e-5"),
        (F32, "ln(cosh(x)); over = -1000..=1000, max_error = 1e-3"),
        (F32, "sqrt(4 - x^2); max_rel_error = 1e-6"),
        (F32, "if abs(x) < 1 { x^2/2 } else { abs(x) - 0.5 }; max_rel_error = 1e-6"),
    ] {
        let share = share_used(source, float, 14, &mut rng)
            .unwrap_or_else(|error| panic!("`{source}`: {error}"));
        assert!(share > 0.03, "`{source}` uses only {share} of its tolerance");
    }
}

/// The `f64` nearest to 29π/2 is only 6e-19 from it.
#[test]
fn a_relative_error_holds_beside_each_zero_of_a_cosine() {
    let source = "cos(x); over = -100..=100, max_rel_error = 1e-15";
    let zeros = (0..32).map(|k| (f64::from(k) + 0.5) * std::f64::consts::PI);
    let points: Vec<f64> = zeros.flat_map(|x| [-1, 0, 1].map(|by| F64.next(x, by))).collect();
    let worst = solve(source, F64, |problem, found| worst_share(problem, &found, F64, &points));
    assert!(worst.clone().is_ok_and(|(share, _)| share <= 1.0), "{worst:?}");
}

/// At these tolerances the kernel's error is nearly the whole bound, so a budget that is a few
/// percent too generous picks a shorter kernel at some rung, and fails.
#[test]
fn a_reduced_function_keeps_each_of_a_fine_ladder_of_tolerances() {
    type Reference = fn(f64) -> f64;
    let cases: [(&str, [f64; 2], &str, f64, Reference); 5] = [
        ("exp(x)", [-87.0, 88.0], "max_rel_error", 7.4e-5, f64::exp),
        ("ln(x)", [1e-3, 1e3], "max_error", 6.0e-5, f64::ln),
        ("ln(x)", [1e-30, 1e-27], "max_error", 7.2e-5, f64::ln),
        ("sin(x)", [-20.0, 20.0], "max_error", 6.9e-5, f64::sin),
        ("exp(-x^2/2)", [-6.0, 6.0], "max_rel_error", 7.4e-5, |x| (-x * x / 2.0).exp()),
    ];
    for (formula, [low, high], option, least, exact) in cases {
        let shares = (0..12).map(|rung| {
            let limit = least * (0.94 + 0.04 * f64::from(rung));
            let source = format!("{formula}; over = {low:?}..={high:?}, {option} = {limit:e}");
            let program = super::solution(&source, F32).program;
            let error = |k: i32| {
                let x = F32.round(low + (high - low) * f64::from(k) / 997.0);
                let unit = if option == "max_error" { 1.0 } else { exact(x) };
                (run(&program, &[x], F32, k % 2 == 0)[0] - exact(x)).abs() / unit
            };
            (0..997).map(error).fold(0.0, f64::max) / limit
        });
        let most = shares.fold(0.0, f64::max);
        assert!((0.88..=1.0).contains(&most), "`{formula}` uses {most} of its tolerance");
    }
}

#[test]
fn random_whole_functions_keep_their_tolerances() {
    let rounds = std::env::var("ROUNDS").map_or(40, |rounds| rounds.parse().unwrap());
    let seed = std::env::var("SEED").map_or(2, |seed| seed.parse().unwrap());
    let (mut rng, mut solved) = (Rng::with_seed(seed), 0);
    for _ in 0..rounds {
        let depth = rng.usize(1..=2);
        let mut formula = random_formula(&mut rng, depth);
        if rng.u8(..6) == 0 {
            formula =
                format!("if x < 0.75 {{ {formula} }} else {{ {} }}", random_formula(&mut rng, 1));
        }
        let over = rng.choice(["..", "0..", "..=-0.5", "-40..=40", "1e-9..=1e4", "0..=1"]).unwrap();
        let (float, digits) = if rng.u8(..3) > 0 { (F32, 6) } else { (F64, 13) };
        let tolerance = match rng.u8(..5) {
            0 => format!("max_ulp = {}", rng.u32(4..200)),
            1 | 2 => format!("max_rel_error = 3e-{}", rng.u32(2..=digits)),
            _ => format!("max_error = 3e-{}", rng.u32(2..=digits)),
        };
        let source = format!("{formula}; over = {over}, {tolerance}");
        let call = crate::fit::tests::call(&source);
        let Ok(problem) = crate::expand::approx::problem(&call, &|_| None) else { continue };
        // A refusal's offer would take most of this test's time.
        let (range, given) = (problem.range(float), limits(&problem.claim.tolerances));
        let build = || problem.built(problem.planner(float, false), range, given);
        let Ok(solution) = effort::apart(500 * effort::MILLISECOND, build) else { continue };
        // Further out, the reference overflows or takes too long.
        let mut points = arguments(&problem, &solution, float, 6, &mut rng);
        points.retain(|x| x.abs() < 1e7);
        // The reference rounds π, so it misses the zero of sin(π) by about 1e-77.
        let is_missed_zero =
            |x: f64| (big(1e-90)..big(1e-70)).contains(&reference::value(&call.formula, x).abs());
        points.retain(|&x| !(formula.contains("pi") && is_missed_zero(x)));
        let (share, x) = worst_share(&problem, &solution, float, &points);
        assert!(
            share <= 1.0,
            "`{source}` in {float:?} errs by {share} times its tolerance at {x:e}"
        );
        solved += 1;
    }
    assert!(solved > rounds / 4, "{solved}");
}
