//! What the search finds, and what it says when it finds nothing.

use super::reference::{self, big, distance};
use super::{call, fit};
use crate::fit::candidate::Cost;
use crate::number::Float::{self, F32, F64};
use crate::schedule::{Program, Step, schedule};
use crate::syntax::{Macro, parse};
use crate::tests::run::run;
use fastrand::Rng;

#[track_caller]
pub fn program(source: &str, float: Float) -> Program {
    fit(source, float, |_, fit| fit.program)
        .unwrap_or_else(|error| panic!("`{source}`: {}", error.text()))
}

fn multiplies(source: &str, float: Float) -> usize {
    Cost::of(&program(source, float)).multiplies
}

/// By Chebyshev's theorem, the best polynomial of lower degree misses `x^n` on ±1 by `2^(1-n)`.
#[test]
fn the_degree_drops_exactly_when_chebyshev_says_that_it_can() {
    let cost =
        |error| multiplies(&format!("2x^3 + 3x^2 + x; over = -1..=1, max_error = {error}"), F64);
    assert_eq!([cost(0.499), cost(0.508)], [3, 2]);
}

#[test]
fn symmetry_is_found_about_a_constant_a_slope_or_a_centre() {
    for (formula, over) in [
        ("atan(x)", "-1..=1"),
        ("cos(x)", "-3..=3"),
        ("1/(1 + exp(-x))", "-2..=2"),
        ("x/2*(1 + erf(x/sqrt(2)))", "-2..=2"),
        ("sin(x)", "0..=pi"),
        ("sin(x)", "0..=1.5"),
    ] {
        let program = program(&format!("{formula}; over = {over}, max_error = 1e-4"), F32);
        let is_square = |step: &&Step| matches!(step, Step::Mul(a, b) if a.step == b.step);
        assert_eq!(program.steps.iter().filter(is_square).count(), 1, "{formula}");
        assert!(Cost::of(&program).multiplies <= 7, "{formula}");
    }
}

#[test]
fn a_polynomial_takes_fewer_multiplies_than_its_degree() {
    let formula = "x^9 - 3x^8 + 2x^7 + 5x^6 - 7x^5 + x^4 + 4x^3 - 2x^2 + 9x - 1";
    assert!(multiplies(&format!("{formula}; over = -1..=2, max_error = 1e-9"), F64) <= 7);
    // Nothing that is fitted beats the four squarings of the formula as written.
    assert_eq!(multiplies("x^16; over = -1..=1, max_error = 1e-9", F64), 4);
}

#[test]
fn latency_shortens_the_chain() {
    let source = "exp(x); over = 0..=1, max_error = 1e-12";
    let depth = |options| program(&format!("{source}{options}"), F64).cost().depth;
    assert!(depth(", scheme = latency") <= 5 && depth("") > 6);
}

#[test]
fn exact_points_give_the_correctly_rounded_value() {
    let mut rng = Rng::with_seed(3);
    for round in 0..24 {
        let formula = ["exp(x)", "cos(x)", "atan(x)", "ln(x + 3)"][round % 4];
        let float = if rng.bool() { F32 } else { F64 };
        let points: Vec<f64> =
            (0..rng.u8(2..=4)).map(|_| f64::from(rng.i32(-64..=64)) / 32.0).collect();
        let source = format!("{formula}; over = -2..=2, max_error = 1e-2, exact_at = {points:?}");
        let program = program(&source, float);
        for (x, fused) in points.iter().flat_map(|&x| [(x, false), (x, true)]) {
            let (exact, got) =
                (reference::value(&call(&source).formula, x), run(&program, &[x], float, fused)[0]);
            let ulp = got.abs().log2().floor().exp2() * Float::power_of_two(1 - float.precision());
            assert!(distance(&exact, &big(got)) <= ulp / 2.0, "`{source}` gives {got} at {x}");
        }
    }
}

#[test]
fn the_explained_formula_is_one_that_poly_takes() {
    for (float, source) in [
        (F32, "tanh(x); over = -9..=9, max_error = 2e-5"),
        (F64, "-exp(-x); over = 0..=1, max_error = 1e-7"),
        (F32, "-sin(x); over = -1..=1, max_ulp = 2"),
        (F32, "ln(x); over = 1e20..=3e20, max_error = 1e-4"),
    ] {
        let check = |problem: &crate::fit::Problem, fit: crate::fit::Fit| {
            let text = problem.explain_fit(&fit, |_| String::new());
            let formula = text.lines().next().unwrap().split_once(": ").unwrap().1;
            let call = parse(Macro::Poly, formula.parse().unwrap()).unwrap();
            let written = schedule(&call, &crate::algebra::analyze(&call).unwrap()).unwrap();
            for x in problem.claim.over.each_ref().map(|end| end.round(float)) {
                let [ours, theirs] =
                    [&fit.program, &written].map(|p| run(p, &[x], float, false)[0]);
                assert!((ours - theirs).abs() <= 1e-6 * ours.abs(), "{formula} at {x}");
            }
        };
        fit(source, float, check).unwrap();
    }
}
