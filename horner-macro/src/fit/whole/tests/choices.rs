//! Special arguments, the steps that are paid for, and refusals.

use super::{solution, solve};
use crate::number::Float::{F32, F64};
use crate::schedule::Step;
use crate::tests::run::run;

const INFINITY: f64 = f64::INFINITY;

#[test]
fn the_ends_of_the_line_and_of_the_domain_give_the_limits() {
    let arguments = [-INFINITY, -1.0, -0.0, 0.0, INFINITY];
    let (nan, any) = (Some(f64::NAN), None);
    for (formula, expected) in [
        ("exp(x)", [Some(0.0), any, any, any, Some(INFINITY)]),
        ("ln(x)", [nan, nan, Some(-INFINITY), Some(-INFINITY), Some(INFINITY)]),
        ("x*ln(x)", [nan, nan, Some(0.0), Some(0.0), Some(INFINITY)]),
        ("ln(abs(x))", [INFINITY, 0.0, -INFINITY, -INFINITY, INFINITY].map(Some)),
        ("x*ln(x^2)", [-INFINITY, 0.0, 0.0, 0.0, INFINITY].map(Some)),
        ("1/sqrt(x)", [nan, nan, Some(INFINITY), Some(INFINITY), Some(0.0)]),
        ("atanh(x)", [nan, Some(-INFINITY), Some(0.0), Some(0.0), nan]),
        ("x/(1 + abs(x))", [Some(-1.0), Some(-0.5), Some(0.0), Some(0.0), Some(1.0)]),
        ("x/exp(x)", [Some(-INFINITY), any, Some(0.0), Some(0.0), Some(0.0)]),
        ("ln(1/(1 + exp(-x)))", [Some(-INFINITY), any, any, any, Some(0.0)]),
        ("tanh(x/1e38)", [Some(-1.0), any, Some(0.0), Some(0.0), Some(1.0)]),
        ("if x < 0 { -1 } else { 2 }", [-1.0, -1.0, 2.0, 2.0, 2.0].map(Some)),
    ] {
        let program = solution(&format!("{formula}; max_rel_error = 1e-4"), F32).program;
        for (x, expected) in arguments.into_iter().zip(expected).chain([(f64::NAN, nan)]) {
            let found = run(&program, &[x], F32, false)[0];
            let is_right = |expected: f64| found == expected || found.is_nan() && expected.is_nan();
            assert!(expected.is_none_or(is_right), "{formula} at {x}: {found}");
        }
    }
}

#[test]
fn both_zeros_get_the_limit_from_inside_the_range() {
    for (over, expected) in [("..=0", -1.0), ("0..", 1.0)] {
        let program = solution(&format!("tanh(1/x); over = {over}, max_error = 1e-3"), F32).program;
        assert_eq!([0.0, -0.0].map(|x| run(&program, &[x], F32, false)[0]), [expected; 2]);
    }
}

#[test]
fn a_condition_is_rounded_to_the_type() {
    for (comparison, expected) in [
        ("<", [1.0, 2.0, 2.0]),
        ("<=", [1.0, 1.0, 2.0]),
        (">", [2.0, 2.0, 1.0]),
        (">=", [2.0, 1.0, 1.0]),
    ] {
        let source = format!("if x {comparison} 0.1 {{ 1 }} else {{ 2 }}; max_error = 1e-3");
        for (float, bound) in [(F32, f64::from(0.1_f32)), (F64, 0.1)] {
            let program = solution(&source, float).program;
            let found =
                [-1, 0, 1].map(|by| run(&program, &[float.next(bound, by)], float, false)[0]);
            assert_eq!(found, expected, "{comparison} in {float:?}");
        }
    }
}

#[test]
fn only_the_range_that_is_asked_for_is_paid_for() {
    for (source, selects) in [
        ("exp(x); over = -87..=88, max_rel_error = 1e-6, within = 0..", 0),
        ("exp(x); over = ..=88, max_error = 1e32", 1),
        ("ln(x); over = 1e-30..=1e30, max_ulp = 4", 0),
        ("sin(x); over = -100..=100, max_error = 1e-5, within = -2..=1.001", 0),
        ("sin(x); over = -100..=100, max_error = 1e-5, within = -2..=1", 1),
        ("1/(1 + exp(-x)); over = -10..=10, max_rel_error = 1e-6, within = 0..=1", 0),
        ("if x < -5 { ln(-x) } else { exp(x) }; over = 0..=1, max_error = 1e-4", 0),
    ] {
        let steps = solution(source, F32).program.steps;
        assert_eq!(
            steps.iter().filter(|step| matches!(step, Step::Select(..))).count(),
            selects,
            "{source}"
        );
    }
}

/// The counts are those of the usual hand-written methods.
#[test]
fn cost_decides_between_a_fit_and_a_reduction() {
    for (source, multiplies) in [
        ("10^(x/20); over = -120..=24, max_rel_error = 1e-4", 6),
        ("exp(x); over = 0..=1, max_error = 1e-4", 4),
        ("exp(x); over = -87..=88, max_ulp = 3", 9),
        ("acos(x); over = -1..=1, max_error = 2e-6", 10),
        ("atan(x); max_error = 1e-6", 12),
    ] {
        assert!(solution(source, F32).cost().multiplies <= multiplies, "{source}");
    }
}

/// `1/(1 + exp(-x))` overflows where its value is still subnormal, and `exp(x)/(exp(x) + 1)` does not.
#[test]
fn a_sigmoid_on_every_float_needs_no_second_piece() {
    let costs = ["", "over = -80..=80,"]
        .map(|over| solution(&format!("1/(1 + exp(-x)); {over} max_rel_error = 1e-5"), F32).cost());
    assert!(costs[0].multiplies <= costs[1].multiplies + 2, "{costs:?}");
}

#[test]
fn a_result_stays_within_its_bounds() {
    for (formula, within, [low, high]) in [
        ("1/(1 + exp(-x))", "0..=1", [0.0, 1.0]),
        ("0.1tanh(x)", "-0.1..=0.1", [-0.1, 0.1]),
        ("exp(-x^2)", "0.005..", [0.005, 2.0]),
    ] {
        let program =
            solution(&format!("{formula}; max_error = 1e-2, within = {within}"), F32).program;
        for x in (-400..=400).map(|k| f64::from(k) / 32.0).chain([-INFINITY, INFINITY]) {
            assert!((low..=high).contains(&run(&program, &[x], F32, true)[0]), "{formula} at {x}");
        }
    }
}

#[test]
fn a_spike_between_the_samples_is_followed() {
    let source = "x + exp(-1e12*(x - 0.3137)^2); over = 0..=1, max_error = 1e-3";
    let program = solution(source, F64).program;
    for (x, expected) in [(0.3137, 1.3137), (0.313_701, 0.313_701 + (-1.0_f64).exp()), (0.9, 0.9)] {
        assert!((run(&program, &[x], F64, false)[0] - expected).abs() <= 1e-3, "at {x}");
    }
}

#[test]
fn an_exact_point_holds_in_a_reduced_function() {
    let source = "440*2^((x - 69)/12); over = 0..=127, max_rel_error = 1e-4, exact_at = [57, 69]";
    let program = solution(source, F32).program;
    assert_eq!([57.0, 69.0].map(|x| run(&program, &[x], F32, false)[0]), [220.0, 440.0]);
}

#[test]
fn a_refusal_names_its_cause() {
    for (source, cause) in [
        ("1/x; max_rel_error = 1e-3", "a pole near x = 0.0"),
        ("exp(-x) + 1e-30/(x - 0.3137); over = 0.., max_error = 1e-3", "a pole near x = 0.3137"),
        ("ln(abs(x - 3)); max_error = 1e-3", "at x = 3.0"),
        ("ln(abs(x))/x^2; max_rel_error = 1e-3", "x = 0.0"),
        ("x/exp(ln(abs(x))); max_error = 1e-3", "x = 0.0"),
        ("ln(abs(x))/x; max_rel_error = 1e-3", "x = 0.0"),
        ("if x < 1 { tan(2x) } else { 0 }; over = 0..=2, max_error = 1", "a pole near x = 0.7854"),
        ("ln(x); over = -1.., max_error = 1e-3", "`ln` needs a positive argument"),
        ("if x < 1 { sqrt(x) } else { 1 }; over = -1..=2, max_error = 1e-3", "`sqrt` needs"),
        ("sqrt(-1 - x^2); max_error = 1", "`sqrt` needs"),
        ("sin(x); over = 0.., max_error = 1e-6", "write `over = 0.0..="),
        ("exp(x); max_error = 1e-6", "max_rel_error"),
        ("x/(1 + exp(-x)); max_error = 1e-7", "`max_error = 1e-7` is more than `f32` can give"),
        ("exp(x); over = 0..=1, max_error = 1e-4, within = 0..=2", "near x = 0.693"),
        ("ln(x); over = 1.., max_error = 1e-3, within = ..=100", "near x = inf"),
        ("exp(x); over = 0..=1, max_error = 1, within = 2..=1", "no number"),
    ] {
        let refusal = solve(source, F32, |_, _| ()).expect_err(source);
        assert!(refusal.contains(cause), "{source}: {refusal}");
    }
}
