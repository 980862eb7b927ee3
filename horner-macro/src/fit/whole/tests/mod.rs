//! Whole functions, and each of their lemmas, against a big-float reference.

mod choices;
mod enclosures;
mod lemmas;
mod soundness;

use super::solution::Solution;
use super::term::Term;
use crate::expand::approx::{problem, scheduled};
use crate::fit::Problem;
use crate::fit::enclose::{Extended, Formula, Hull};
use crate::fit::tests::call;
use crate::fit::tests::reference::big;
use crate::number::Float;
use crate::syntax::Expr;
use astro_float::BigFloat;

/// Gives `check` the problem and its solution. The error is the text of the refusal.
fn solve<T>(
    source: &str,
    float: Float,
    check: impl FnOnce(&Problem, Solution) -> T,
) -> Result<T, String> {
    let call = call(source);
    let scheduler = |formula: &Expr| scheduled(&call, formula);
    let problem = problem(&call, &scheduler).map_err(|error| error.text())?;
    Ok(check(&problem, problem.solve(float).map_err(|error| error.text())?))
}

#[track_caller]
fn solution(source: &str, float: Float) -> Solution {
    match solve(source, float, |_, solution| solution) {
        Ok(solution) => solution,
        Err(refusal) => panic!("`{source}` in {float:?}: {refusal}"),
    }
}

/// A formula in `x`, for the reference and for the code under test.
fn read(formula: &str) -> (Expr, Term) {
    let expr = call(&format!("{formula}; max_error = 1")).formula;
    let term = Term::read(&Formula::new(&expr, "x").unwrap(), Float::F64).unwrap();
    (expr, term)
}

/// An exponent beyond those of the reference becomes its farthest.
fn exactly(x: Extended) -> BigFloat {
    let mut number = big(x.digits);
    if x.is_finite() && !x.is_zero() {
        number.set_exponent((x.twos + 1).clamp(-2_000_000_000, 2_000_000_000) as i32);
    }
    number
}

fn contains(hull: Hull, value: &BigFloat) -> bool {
    exactly(hull.low) <= *value && *value <= exactly(hull.high)
}
