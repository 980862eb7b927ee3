//! What can be had is given, and what a refusal offers can be had.

use super::{call, fit};
use crate::expand::approx::{problem, scheduled};
use crate::fit::candidate::Cost;
use crate::number::Float::{self, F32, F64};
use crate::schedule::Program;
use crate::syntax::Expr;
use crate::tests::run::run;
use fastrand::Rng;

const KERNELS: [&str; 10] = [
    "sin(x); over = -pi/4..=pi/4",
    "asin(x); over = -0.5..=0.5",
    "tan(x); over = -pi/4..=pi/4",
    "sinh(x); over = -1..=1",
    "tanh(x); over = -0.6..=0.6",
    "exp(x) - 1; over = -0.35..=0.35",
    "exp(x); over = 0..=1",
    "cos(x); over = -1..=1",
    "sin(0.3*x); over = -1..=1",
    "ln((1 + x)/(1 - x)); over = -0.1716..=0.1716",
];

/// Calls that no single fit can serve.
const WHOLE: [&str; 3] = ["exp(x); over = ..", "ln(x); over = 0..", "sin(x); over = -100..=100"];

/// The program that a user gets, or the text of the refusal.
fn solved(source: &str, float: Float) -> Result<Program, String> {
    let call = call(source);
    let scheduler = |formula: &Expr| scheduled(&call, formula);
    let solution = problem(&call, &scheduler).and_then(|problem| problem.solve(float));
    solution.map(|solution| solution.program).map_err(|error| error.text())
}

#[track_caller]
fn program(source: &str, float: Float) -> Program {
    solved(source, float).unwrap_or_else(|refusal| panic!("`{source}`: {refusal}"))
}

/// The program's multiplies, or the text of the refusal.
fn outcome(source: &str, float: Float) -> Result<usize, String> {
    solved(source, float).map(|program| Cost::of(&program).multiplies)
}

/// The last tolerance that a refusal's help names.
fn offer(refusal: &str) -> Option<&str> {
    refusal.rsplit('`').nth(1).filter(|offer| offer.starts_with("max_"))
}

#[test]
fn a_looser_tolerance_builds_and_costs_no_more() {
    let mut rng = Rng::with_seed(1);
    for (kernel, float) in
        KERNELS.iter().chain(&WHOLE[..2]).zip([F64, F64, F32].into_iter().cycle())
    {
        let mut least = None;
        for rung in [0.9, 1.3, 1.9, 2.8, 7.0] {
            let source = format!("{kernel}, max_ulp = {:.2}", rung * (1.0 + 0.2 * rng.f64()));
            let cost = outcome(&source, float).ok();
            let is_no_worse = |least| cost.is_some_and(|cost| cost <= least);
            assert!(least.is_none_or(is_no_worse), "`{source}` in {float:?}: {cost:?}, {least:?}");
            least = cost;
        }
        assert!(least.is_some(), "`{kernel}` never builds in {float:?}");
    }
}

#[test]
fn every_offer_builds_and_half_of_it_does_not() {
    let mut rng = Rng::with_seed(2);
    let options = ["max_error", "max_rel_error", "max_ulp"];
    let drawn =
        KERNELS.map(|kernel| (kernel, options[rng.usize(..3)], "0", Float::ALL[rng.usize(..2)]));
    for (problem, option, limit, float) in drawn.into_iter().chain([
        ("sin(0.3*x); over = -1..=1", "max_ulp", "0.6", F32),
        ("asin(x); over = -0.5..=0.5", "max_ulp", "0.3", F64),
        ("ln(x); over = 0.7..=1.4", "max_rel_error", "0", F32),
        ("sin(x); over = -12..=12", "max_error", "1e-8", F32),
        (WHOLE[0], "max_ulp", "1", F32),
        (WHOLE[1], "max_rel_error", "1e-15", F32),
        (WHOLE[2], "max_error", "1e-20", F64),
    ]) {
        let refusal = outcome(&format!("{problem}, {option} = {limit}"), float).unwrap_err();
        let offer = offer(&refusal).unwrap_or_else(|| panic!("{problem}: {refusal}"));
        program(&format!("{problem}, {offer}"), float);
        assert!(outcome(&format!("{problem}, {offer}/2"), float).is_err(), "{problem}: {refusal}");
    }
}

#[test]
fn an_offer_mends_every_tolerance_that_fails() {
    let refusal = outcome("exp(x); over = 0..=1, max_error = 1e-9, max_ulp = 1", F32).unwrap_err();
    program(&format!("exp(x); over = 0..=1, {}", offer(&refusal).unwrap()), F32);
    assert!(offer(&refusal).unwrap().contains(", max_ulp = "), "{refusal}");
}

#[test]
fn nothing_is_offered_that_is_absurd_or_would_be_refused() {
    let refusal = |source| outcome(source, F32).unwrap_err();
    assert_eq!(offer(&refusal("2 + 1.9sin(1e9/x); over = 1..=2, max_rel_error = 1e-3")), None);
    assert!(refusal("exp(x); over = 0..=1, max_error = 1e-12").contains("use `f64`"));
    assert!(!refusal("exp(x); over = 0..=1, max_error = 1e-19").contains("`f64`"));
}

#[test]
fn an_odd_function_is_odd_to_the_last_bit_under_every_option() {
    let mut rng = Rng::with_seed(3);
    for source in [
        "tanh(x); over = -4..=4, max_error = 2e-5",
        "erf(x); over = .., max_error = 1e-5",
        "sin(x); over = -100..=100, max_error = 1e-5",
        "sin(pi*x); over = -1..=1, max_rel_error = 1e-5",
        "(x - 1)*x*(x + 1); over = -2..=2, max_ulp = 8",
        "1/(x - 2) + x + 1/(x + 2); over = -1..=1, max_error = 4e-7",
    ] {
        for option in ["", ", scheme = latency", ", fma = always", ", exact_at = [0.25, 0.75]"] {
            let program = program(&format!("{source}{option}"), F32);
            for x in [[0.25, 0.75].to_vec(), (0..40).map(|_| rng.f64()).collect()].concat() {
                let fused = rng.bool() || option.contains("always");
                let [right, left] = [x, -x].map(|x| run(&program, &[x], F32, fused)[0]);
                assert_eq!(right, -left, "`{source}{option}` at {x}");
            }
        }
    }
}

#[test]
fn a_power_of_two_in_front_costs_no_accuracy() {
    for factor in ["1/2", "1", "-4"] {
        program(
            &format!("{factor}*ln((1 + x)/(1 - x)); over = -0.1716..=0.1716, max_ulp = 0.6"),
            F64,
        );
    }
}

#[test]
fn an_exact_point_cannot_sink_a_fit() {
    let program = program("10^(x/20); over = -100..=0, max_rel_error = 1e-3, exact_at = 0", F32);
    let at = |x: f64| run(&program, &[x], F32, false)[0];
    assert_eq!(at(0.0), 1.0);
    for x in [-100.0, -37.5, -1e-30] {
        assert!((at(x) / 10_f64.powf(x / 20.0) - 1.0).abs() <= 1e-3, "{x}");
    }
}

/// The fit knows only that `sin(1e16)` is between -1 and 1. It is 0.78.
#[test]
fn an_end_or_a_point_that_cannot_be_rounded_is_refused() {
    for options in ["over = 0..=1 + sin(1e16)", "over = -1..=1, exact_at = sin(1e16)"] {
        let refusal = outcome(&format!("exp(x); {options}, max_error = 1e-5"), F32).unwrap_err();
        assert!(refusal.contains("to round it"), "{refusal}");
    }
}

#[test]
fn a_pole_or_a_zero_is_named_only_where_there_is_one() {
    for (problem, fault) in [
        ("exp(x); over = -709..=-708", "too small"),
        ("1/exp(x); over = -709..=-708", "the divisor is too small"),
        ("1 - tanh(x); over = 30..=50", "cancels"),
        ("1e200/(x*1e-200); over = 1..=2", "too large"),
        ("2 + 1.9sin(1e9/x); over = 1..=2", "varies too much"),
        ("1/(0.1x - 0.1); over = 0..=2", "a pole near x = 1.0"),
        ("cos(x); over = 0..=2", "a zero near x = 1.571"),
    ] {
        let source = format!("{problem}, max_rel_error = 1e-6");
        let of_single_fit = fit(&source, F64, |_, _| ()).unwrap_err().text();
        // A reduction of the range serves some of these after all.
        for refusal in outcome(&source, F64).err().into_iter().chain([of_single_fit]) {
            assert!(refusal.contains(fault), "{problem}: {refusal}");
        }
    }
}

#[test]
fn no_part_of_an_explained_bound_is_above_the_whole() {
    for kernel in KERNELS {
        let source = format!("{kernel}, max_ulp = 2.75");
        let text =
            fit(&source, F64, |problem, fit| problem.explain_fit(&fit, |_| String::new())).unwrap();
        let words = text.lines().last().unwrap().split([' ', ',', ')']);
        let bounds: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();
        assert!(
            matches!(bounds[..], [whole, a, b] if a.max(b) <= whole && whole <= 2.75),
            "{text}"
        );
    }
}

/// The quick look that precedes a kernel's search must not rule out a fit that exists.
#[test]
fn a_kernel_is_found_at_its_own_cost_and_not_below() {
    let wide = ["tanh(x); over = -9..=9", "ln(x); over = 2..=100", "sqrt(x); over = 0.01..=1"];
    for problem in KERNELS.into_iter().chain(wide) {
        let check = |problem: &crate::fit::Problem, fit: crate::fit::Fit| {
            let task = problem.task(F32, [f64::INFINITY, 1e-5, f64::INFINITY]);
            let cost = Cost::of(&fit.program).multiplies;
            [cost, cost - 1].map(|most| {
                let task = crate::fit::Task { ceiling: Some(most), ..task };
                crate::fit::kernel(&task).is_some()
            })
        };
        let found = fit(&format!("{problem}, max_rel_error = 1e-5"), F32, check).unwrap();
        assert_eq!(found, [true, false], "{problem}");
    }
}
