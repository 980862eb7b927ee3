//! Proves a call's tolerances, and words the error when a proof fails.

use super::advice::{Alternatives, Goal};
use super::bound::{Bound, Prover, rounded_up};
use crate::algebra::{Claim, Tolerance};
use crate::error::Error;
use crate::number::Float;
use crate::schedule::Program;
use crate::syntax::{Call, Measure};

/// Each remedy takes a proof of its own, which for a longer program would take seconds.
const MOST_STEPS_FOR_ADVICE: usize = 600;

/// The error for the first tolerance that cannot be proved in this type, if there is one.
pub fn failure(
    call: &Call,
    program: &Program,
    claim: &Claim,
    float: Float,
    alternatives: Alternatives,
) -> Option<Error> {
    let prover = |measure| Prover::new(program, float, call.options.fma).measuring(measure);
    let (Tolerance { measure, limit, place }, bound) =
        claim.tolerances.iter().find_map(|wanted| {
            let limit = wanted.limit.rounded_down();
            let bound = prover(wanted.measure).over(&claim.over, limit);
            (bound.error > limit).then_some((wanted, bound))
        })?;
    let goal = Goal { claim, fma: call.options.fma, worst: bound.at, alternatives };
    let is_short = program.cost().operations <= MOST_STEPS_FOR_ADVICE;
    let mut remedies = if is_short { goal.remedies(program, float) } else { Vec::new() };
    let mut near = format!("near {}", location(call, &bound));
    if program.outputs.len() > 1 {
        near += &format!(", in order {}", bound.order);
    }
    let option = measure.option();
    let has_absolute_bound =
        || prover(Measure::Absolute).over(&claim.over, f64::MAX).error.is_finite();
    let reason = if bound.error.is_finite() {
        let best = rounded_up(bound.error, *measure);
        // A tolerance is not offered if it would allow every bit of the result to be wrong.
        let no_bit_right = [f64::INFINITY, 0.5, 0.25 / float.roundoff()][*measure as usize];
        remedies.push(if bound.error < no_bit_right {
            format!("`{option} = {best}`")
        } else {
            "`max_error`".to_owned()
        });
        format!("the best bound is {best}, {near}")
    } else if !is_short {
        remedies.push("a narrower `over`, or `Polynomial::eval_with_bound` at run time".to_owned());
        format!("no bound was found {near}, in the time that so long a proof is given")
    } else if *measure != Measure::Absolute && has_absolute_bound() {
        remedies.extend(["an `over` that leaves out the root", "`max_error`"].map(String::from));
        format!("there is no bound, because the terms may cancel to zero {near}")
    } else {
        remedies.push("a narrower `over`".to_owned());
        format!("there is no bound, because a pole or an overflow cannot be ruled out {near}")
    };
    let message = format!("`{option} = {limit}` cannot be proved in `{}`: {reason}", float.name());
    Some(Error::new(place, message).help(format!("use {}", remedies.join(", or "))))
}

/// The tightest bound that can be proved, as `explain!` shows it.
pub fn best_bound(
    call: &Call,
    program: &Program,
    claim: &Claim,
    float: Float,
    measure: Measure,
) -> String {
    let bound =
        Prover::new(program, float, call.options.fma).measuring(measure).over(&claim.over, 0.0);
    if bound.error.is_finite() {
        rounded_up(bound.error, measure)
    } else {
        format!("none near {}", location(call, &bound))
    }
}

/// Where the bound is worst, as in `x = 1.414`.
fn location(call: &Call, bound: &Bound) -> String {
    let name = call.variable.map_or("x", |index| &call.inputs[index].label);
    format!("{name} = {}", four_digits(bound.at))
}

/// A number as a message shows it.
pub fn four_digits(x: f64) -> String {
    format!("{:?}", format!("{x:.3e}").parse().unwrap_or(x))
}
