//! What the user reads: the text of `explain!`, and the error when no candidate will do.

use super::candidate::{Cost, DIVISION};
use super::goal::{Goal, Sample};
use super::{Fit, Problem};
use crate::algebra::Tolerance;
use crate::check::{ends, rounded_up};
use crate::error::Error;
use crate::number::{Float, Rational};
use crate::schedule::{Constant, Part, Program, Reading, Step};
use crate::syntax::Measure;

/// A bound within this many ULPs is blamed on the type, and a larger one on the range.
const FEW_ULPS: f64 = 16.0;

impl Problem<'_> {
    /// `closest` is the most accurate program that was found, with the sample where it is worst.
    pub(super) fn out_of_reach(
        &self,
        goal: &Goal,
        closest: Option<(Fit, f64)>,
        samples: &[Sample],
    ) -> Error {
        let (float, name) = (goal.float, goal.float.name());
        let split = "split the range, with one `approx!` for each part";
        let missed = closest.and_then(|(fit, worst)| {
            let deviation = |low, high| fit.deviation(low, high);
            self.claim.tolerances.iter().find_map(|tolerance| {
                let prover =
                    fit.prover(self.call.options.fma, tolerance.measure).approximating(&deviation);
                // A little room keeps the proof short, here and when the user asks for this bound.
                let likely = prover.at(worst) * 1.1;
                let limit = tolerance.limit.rounded_down();
                let bound = prover.over(&self.claim.over, likely.max(limit).min(f64::MAX));
                (bound.error > limit).then_some((tolerance, bound))
            })
        });
        let (Tolerance { measure, limit, place }, bound) = match missed {
            Some((tolerance, bound)) if bound.error.is_finite() => (tolerance, bound),
            _ => {
                let Tolerance { measure, limit, place } =
                    missed.map_or(&self.claim.tolerances[0], |missed| missed.0);
                let pins =
                    if self.call.options.exact_at.is_empty() { "" } else { " and `exact_at`" };
                let message = format!(
                    "no polynomial or ratio was found that meets `{} = {limit}`{pins} in `{name}`",
                    measure.option()
                );
                return Error::new(place, message).help(split);
            }
        };
        let size = samples.iter().fold(0.0_f64, |size, sample| size.max(sample.value.high.abs()));
        let ulp = match measure {
            Measure::Absolute => goal.float.ulp(size),
            Measure::Relative => goal.float.ulp(1.0),
            Measure::Ulps => 1.0,
        };
        let (option, best) = (measure.option(), rounded_up(bound.error, *measure));
        let wider =
            if float == Float::F32 && *measure != Measure::Ulps { "`f64`, or " } else { "" };
        if limit.rounded_down() < ulp || bound.error <= FEW_ULPS * ulp {
            let message = format!(
                "`{option} = {limit}` is more than `{name}` can give here: the best bound is {best}"
            );
            return Error::new(place, message).help(format!("use {wider}`{option} = {best}`"));
        }
        let near = self.formula.location(bound.at);
        let message = format!(
            "the range is too wide for `{option} = {limit}` in `{name}`: the best bound is {best}, near {near}"
        );
        Error::new(place, message).help(format!("{split}, or use `{option} = {best}`"))
    }

    /// The formula that was chosen, then its `listing`, then the cost and the parts of each bound.
    pub fn explain(&self, fit: &Fit, listing: impl Fn(&Program) -> String) -> String {
        let Fit { program, float, .. } = fit;
        let Cost { multiplies, divisions, additions } = Cost::of(program);
        let shown = with_short_numbers(program, *float);
        let steps = listing(&shown);
        let mut text = format!(
            "{}: {}\n{steps}multiplies: {}, divisions: {divisions}, additions: {additions}\n",
            float.name(),
            formula(&shown, &self.call.inputs[0].label),
            multiplies - DIVISION * divisions,
        );
        let deviation = |low, high| fit.deviation(low, high);
        let ([low, high], over) = (ends(&self.claim.over, *float), &self.claim.over);
        for Tolerance { measure, limit, .. } in &self.claim.tolerances {
            let prover = || fit.prover(self.call.options.fma, *measure);
            let approximation = match measure {
                Measure::Absolute => deviation(low, high).absolute,
                Measure::Relative => deviation(low, high).relative,
                Measure::Ulps => {
                    deviation(low, high).relative * Float::power_of_two(float.precision())
                }
            };
            let total = prover().approximating(&deviation).over(over, 0.0).error;
            let [total, approximation, rounding] =
                [total, approximation.min(total), prover().over(over, 0.0).error]
                    .map(|bound| rounded_up(bound, *measure));
            // The tolerance itself was proved, so rounding up to two digits need not pass it.
            let is_shown_below =
                total.parse().is_ok_and(|total: f64| total <= limit.rounded_down());
            let total = if is_shown_below { total } else { limit.to_string() };
            text += &format!(
                "{}: {total} (approximation {approximation}, rounding {rounding})\n",
                measure.option()
            );
        }
        text
    }
}

/// Each constant as the shortest decimal that the type rounds to the same number.
fn with_short_numbers(program: &Program, float: Float) -> Program {
    let shortest = |constant: &Constant| {
        let value = constant.rounded[float as usize];
        let text =
            if float == Float::F32 { format!("{:e}", value as f32) } else { format!("{value:e}") };
        Some(Constant::new(Rational::from_scientific(&text)?, Part::All))
    };
    let constants = program.constants.iter().map(|c| shortest(c).unwrap_or_else(|| c.clone()));
    Program { constants: constants.collect(), ..program.clone() }
}

/// How tightly a piece of text holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Atom,
}

/// A step's result as a formula, with its sign apart.
#[derive(Clone)]
struct Text {
    text: String,
    binding: Binding,
    negated: bool,
}

impl Reading for Text {
    fn negated(self) -> Self {
        Self { negated: !self.negated, ..self }
    }
}

impl Text {
    /// The text without its sign, in parentheses unless it holds together as tightly as `least`.
    fn unsigned(&self, least: Binding) -> String {
        if self.binding < least { format!("({})", self.text) } else { self.text.clone() }
    }

    fn signed(&self) -> String {
        if self.negated {
            format!("-{}", self.unsigned(Binding::Product))
        } else {
            self.text.clone()
        }
    }

    fn added(&self) -> String {
        let text = self.unsigned(Binding::Product);
        let (text, negated) =
            text.strip_prefix('-').map_or((&*text, self.negated), |rest| (rest, !self.negated));
        format!(" {} {text}", if negated { '-' } else { '+' })
    }

    fn product(&self, other: &Self, divides: bool) -> String {
        let sign = if self.negated == other.negated { "" } else { "-" };
        let side = |side: &Self, least| match side.unsigned(least) {
            text if text.starts_with('-') => format!("({text})"),
            text => text,
        };
        if divides {
            format!("{sign}{}/{}", side(self, Binding::Product), side(other, Binding::Atom))
        } else if self.text == other.text {
            format!("{sign}{}^2", side(self, Binding::Atom))
        } else {
            format!("{sign}{}*{}", side(self, Binding::Product), side(other, Binding::Product))
        }
    }
}

/// The program as one formula.
fn formula(program: &Program, variable: &str) -> String {
    let outputs = program.walk(|_, step: Step<Text>| {
        let (text, binding) = match step {
            Step::Input(_) => (variable.to_owned(), Binding::Atom),
            Step::Constant(index) => {
                (program.constants[index].magnitude.to_string(), Binding::Atom)
            }
            Step::Add(a, b) => (a.signed() + &b.added(), Binding::Sum),
            Step::Mul(a, b) => (a.product(&b, false), Binding::Product),
            Step::MulAdd(a, b, c) => (a.product(&b, false) + &c.added(), Binding::Sum),
            Step::Div(a, b) => (a.product(&b, true), Binding::Product),
            Step::List(..) | Step::Select(..) | Step::Float(_) => {
                let method = step.description().method;
                let operands: Vec<String> = step.operands().iter().map(Text::signed).collect();
                (format!("{method}({})", operands.join(", ")), Binding::Atom)
            }
        };
        Text { text, binding, negated: false }
    });
    outputs[0].signed()
}
