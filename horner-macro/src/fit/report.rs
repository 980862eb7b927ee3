//! The text of `explain!` for a fit.

use super::candidate::{Cost, DIVISION, is_root};
use super::goal::Task;
use super::proof::Approximation;
use crate::algebra::Tolerance;
use crate::check::rounded_up;
use crate::number::{Float, Rational};
use crate::schedule::{Constant, Part, Program, Reading, Step};
use crate::syntax::Measure;

/// The formula that was chosen, then the `listing` of the whole `program`, then its cost.
pub fn choice(
    found: &Approximation,
    program: &Program,
    float: Float,
    variable: &str,
    listing: impl Fn(&Program) -> String,
) -> String {
    let formula = formula(&with_short_numbers(&found.program, float), variable);
    format!("{}: {formula}\n{}", float.name(), steps(program, float, listing))
}

/// The `listing` of a program, and then its cost.
pub fn steps(program: &Program, float: Float, listing: impl Fn(&Program) -> String) -> String {
    let Cost { multiplies, divisions, additions } = Cost::of(program);
    let is_cheap =
        |step: &&Step| matches!(step, Step::Select(..) | Step::Float(_)) && !is_root(step);
    let others = program.steps.iter().filter(is_cheap).count();
    let roots = program.steps.iter().filter(|step| is_root(step)).count();
    let counted =
        |name: &str, count| if count > 0 { format!(", {name}: {count}") } else { String::new() };
    format!(
        "{}multiplies: {}, divisions: {}, additions: {}{}{}\n",
        listing(&with_short_numbers(program, float)),
        multiplies - DIVISION * divisions,
        divisions - roots,
        additions - others,
        counted("square roots", roots),
        counted("other steps", others),
    )
}

/// The line for one tolerance: the best bound, and its two parts.
pub fn bounds(
    found: &Approximation,
    task: &Task,
    Tolerance { measure, limit, .. }: &Tolerance,
) -> String {
    let deviation = found.deviation(task.range[0], task.range[1]);
    let approximation = match measure {
        Measure::Absolute => deviation.absolute,
        Measure::Relative => deviation.relative,
        Measure::Ulps => deviation.relative / task.float.roundoff(),
    };
    let whole = |it: &Approximation| {
        it.bound(task, *measure, |_| Some(0.0)).map_or(f64::INFINITY, |bound| bound.error)
    };
    let total = whole(found).max(found.mirror.as_deref().map_or(0.0, whole));
    let rounding = found.rounding(task, *measure).between(task.range, 0.0).error;
    // The total bounds each part, and the tolerance bounds the total.
    let [total, approximation, rounding] = [total, approximation, rounding].map(|bound| {
        let text = rounded_up(bound.min(total), *measure);
        if text.parse().is_ok_and(|shown: f64| shown <= limit.rounded_down()) {
            text
        } else {
            limit.to_string()
        }
    });
    format!("{}: {total} (approximation {approximation}, rounding {rounding})\n", measure.option())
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
