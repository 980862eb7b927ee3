//! Proves a call's tolerances, and words the error when a proof fails.

use super::advice::{Alternatives, Goal};
use super::bound::{Bound, Prover, rounded_up};
use crate::algebra::Claim;
use crate::error::{Error, Result};
use crate::number::{Float, Rational};
use crate::schedule::Program;
use crate::syntax::Call;

/// Refuses what a proof cannot cover: any value but the variable.
pub fn require_one_input(call: &Call) -> Result<()> {
    match call.inputs.iter().enumerate().find(|&(index, _)| Some(index) != call.variable) {
        None => Ok(()),
        Some((_, input)) => {
            let message = format!(
                "no bound for `max_error` or `over` can be proved with `{}`, whose value is known only at run time",
                input.label
            );
            Err(Error::new(&input.place, message)
                .help("a proof takes one variable and numbers: write the number, or use `Polynomial::eval_with_bound`"))
        }
    }
}

/// Why `max_error` does not hold in this type, if it does not.
pub fn failure(
    call: &Call,
    program: &Program,
    claim: &Claim,
    float: Float,
    alternatives: Alternatives,
) -> Option<Error> {
    let (wanted, written) = (claim.max_error.as_ref()?, call.options.max_error.as_ref()?);
    let goal = Goal { over: &claim.over, limit: rounded_down(wanted) };
    let bound = Prover::new(program, float, call.options.fma).over(goal.over, goal.limit);
    if bound.error <= goal.limit {
        return None;
    }
    let head = format!("`max_error = {wanted}` cannot be proved in `{}`", float.name());
    let order = if program.outputs.len() > 1 {
        format!(", in order {}", bound.order)
    } else {
        String::new()
    };
    let place = format!("near {}{order}", location(call, &bound));
    let mut remedies = goal.remedies(program, float, call.options.fma, bound.at, alternatives);
    let message = if bound.error.is_finite() {
        remedies.push(format!("`max_error = {}`", rounded_up(bound.error)));
        format!("{head}: the best bound is {}, {place}", rounded_up(bound.error))
    } else {
        remedies.push("a narrower `over`".to_owned());
        format!(
            "{head}: there is no bound, because a pole or an overflow cannot be ruled out {place}"
        )
    };
    Some(Error::new(&written.place, message).help(format!("use {}", remedies.join(", or "))))
}

pub fn location(call: &Call, bound: &Bound) -> String {
    let name = call.variable.map_or("x", |index| &call.inputs[index].label);
    let four_digits: f64 = format!("{:.3e}", bound.at).parse().unwrap_or(bound.at);
    format!("{name} = {four_digits:?}")
}

fn rounded_down(value: &Rational) -> f64 {
    let nearest = value.round(Float::F64).min(f64::MAX);
    if Rational::from_float(nearest) > *value {
        f64::from_bits(nearest.to_bits() - 1)
    } else {
        nearest
    }
}
