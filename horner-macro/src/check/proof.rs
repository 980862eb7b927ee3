//! Proves a call's tolerances, and words the error when a proof fails.

use super::advice::Change;
use super::bound::{Bound, Prover, rounded_up};
use crate::algebra::{Claim, Tolerance};
use crate::error::Error;
use crate::number::Float;
use crate::schedule::Program;
use crate::syntax::{Call, Measure};

/// Each remedy takes a proof of its own, which for a longer program would take seconds.
const MOST_STEPS_FOR_ADVICE: usize = 600;

/// A call, and what it claims about its error.
#[derive(Clone, Copy)]
pub struct Proof<'a> {
    pub call: &'a Call,
    pub claim: &'a Claim,
    /// The driver's answer to "which program would the call give with these changes?". It is `None`
    /// where the changed call would be an error.
    pub alternatives: &'a dyn Fn(&[Change]) -> Option<Program>,
}

impl Proof<'_> {
    /// The search for this bound stops early once it is down to `enough`.
    fn bound(&self, program: &Program, float: Float, measure: Measure, enough: f64) -> Bound {
        let prover = Prover::new(program, float, self.call.options.fma).measuring(measure);
        prover.over(&self.claim.over, enough)
    }

    /// The error for the first tolerance that cannot be proved in this type, if there is one.
    pub fn failure(&self, program: &Program, float: Float) -> Option<Error> {
        self.claim.tolerances.iter().find_map(|wanted| self.missed(program, float, wanted))
    }

    fn missed(&self, program: &Program, float: Float, wanted: &Tolerance) -> Option<Error> {
        let (Tolerance { measure, limit, place }, enough) = (wanted, wanted.limit.rounded_down());
        let bound = self.bound(program, float, *measure, enough);
        if bound.error <= enough {
            return None;
        }
        let is_short = program.cost().operations <= MOST_STEPS_FOR_ADVICE;
        let mut remedies = if is_short { self.remedies(program, float, bound.at) } else { vec![] };
        let mut near = self.near(&bound);
        if program.outputs.len() > 1 {
            near += &format!(", in order {}", bound.order);
        }
        let option = measure.option();
        let has_absolute_bound =
            || self.bound(program, float, Measure::Absolute, f64::MAX).error.is_finite();
        let reason = if bound.error.is_finite() {
            let best = rounded_up(bound.error, *measure);
            // A tolerance is not offered if it would allow every bit of the result to be wrong.
            let no_bit_right = [f64::INFINITY, 0.5, 0.25 / float.roundoff()][*measure as usize];
            let offer = (bound.error < no_bit_right).then(|| format!("`{option} = {best}`"));
            remedies.push(offer.unwrap_or("`max_error`".into()));
            format!("the best bound is {best}, {near}")
        } else if !is_short {
            remedies.push("a narrower `over`, or `Polynomial::eval_with_bound` at run time".into());
            format!("no bound was found {near}, in the time that so long a proof is given")
        } else if *measure != Measure::Absolute && has_absolute_bound() {
            remedies.extend(["an `over` that leaves out the root".into(), "`max_error`".into()]);
            format!("there is no bound, because the terms may cancel to zero {near}")
        } else {
            remedies.push("a narrower `over`".to_owned());
            format!("there is no bound, because a pole or an overflow cannot be ruled out {near}")
        };
        let message =
            format!("`{option} = {limit}` cannot be proved in `{}`: {reason}", float.name());
        Some(Error::new(place, message).help(format!("use {}", remedies.join(", or "))))
    }

    /// The tightest bound that can be proved, as `explain!` shows it.
    pub fn best_bound(&self, program: &Program, float: Float, measure: Measure) -> String {
        match self.bound(program, float, measure, 0.0) {
            bound if bound.error.is_finite() => rounded_up(bound.error, measure),
            bound => format!("none {}", self.near(&bound)),
        }
    }

    /// Where the bound is worst, as in `near x = 1.414`.
    fn near(&self, bound: &Bound) -> String {
        let name = self.call.variable.map_or("x", |index| &self.call.inputs[index].label);
        format!("near {name} = {}", four_digits(bound.at))
    }
}

/// A number as a message shows it.
pub fn four_digits(x: f64) -> String {
    format!("{:?}", format!("{x:.3e}").parse().unwrap_or(x))
}
