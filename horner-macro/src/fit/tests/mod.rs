//! The fit from a call's text to its program, against a big-float reference.

mod choices;
mod dependable;
pub mod reference;
mod soundness;

use super::goal::limits;
use super::{Fit, Problem};
use crate::error::Result;
use crate::expand::approx::{problem, scheduled};
use crate::number::Float;
use crate::syntax::{Call, Expr, Function, Macro, parse};
use fastrand::Rng;

#[track_caller]
pub fn call(source: &str) -> Call {
    parse(Macro::Approx, source.parse().unwrap())
        .unwrap_or_else(|error| panic!("`{source}` is refused: {}", error.text()))
}

/// Gives `check` the problem and the result of its cheapest single fit.
fn fit<T>(source: &str, float: Float, check: impl FnOnce(&Problem, Fit) -> T) -> Result<T> {
    let call = call(source);
    let scheduler = |formula: &Expr| scheduled(&call, formula);
    let problem = problem(&call, &scheduler)?;
    let found = problem.try_fit(float, limits(&problem.claim.tolerances), None)?;
    Ok(check(&problem, found.ok_or_else(|| problem.refusal(float, false))?))
}

/// A formula in `x` that nests this deep. It may have a pole, or leave a function's domain.
pub fn random_formula(rng: &mut Rng, depth: usize) -> String {
    let number = f64::from(rng.i32(1..40)) / 10.0;
    if depth == 0 {
        return match rng.u8(..4) {
            0 => format!("({number}*x)"),
            1 => format!("(x + {number})"),
            2 => format!("(x/{number})"),
            _ => "x".to_owned(),
        };
    }
    let (a, b) = (random_formula(rng, depth - 1), random_formula(rng, 0));
    match rng.u8(..12) {
        0 => format!("({a} - {})", random_formula(rng, depth - 1)),
        1 => format!("({a}*{})", random_formula(rng, depth - 1)),
        2 => format!("({a}/{b})"),
        3 => format!("({a}^{number})"),
        4 => format!("({number}^{a})"),
        5 => format!("sin(pi*{a})"),
        _ => format!("{}({a})", rng.choice(Function::ALL).unwrap().0),
    }
}
