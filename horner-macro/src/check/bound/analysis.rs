//! A running error bound through the program, on one piece of the range.
//!
//! The ideal value of an output is the polynomial as written. In a compensated program, the ideal
//! value of a carried step is its rounded one, since later steps make up for that rounding.

use super::model::Interval;
use super::value::{Frame, Ideal, Known, Underflow, Value};
use crate::number::enclosure::up;
use crate::number::{Float, Rounds};
use crate::schedule::{Constant, FloatStep, Operand, Part, Program, Step, Test};

/// A program in one float type.
pub struct Analysis<'a> {
    program: &'a Program,
    /// `None` for one that overflows the type.
    constants: Vec<Option<Value>>,
}

/// An operation's exact result on its computed operands, and how far rounding may move that.
struct Rounded {
    exact: Value,
    /// In units of `s^power`.
    rounding: f64,
    underflow: Underflow,
}

impl<'a> Analysis<'a> {
    pub fn new(program: &'a Program, float: Float) -> Self {
        let constants = program.constants.iter().map(|constant| enclose(constant, float)).collect();
        Self { program, constants }
    }

    /// Zero, and each number `c` for which a step computes `x - c`.
    pub fn roots(&self) -> Vec<f64> {
        let known = |Operand { step, negated }: Operand| {
            let (step, sign) = (self.program.steps[step], if negated { -1.0 } else { 1.0 });
            let Step::Constant(index) = step else {
                return matches!(step, Step::Input(_)).then_some(Known::Argument(sign));
            };
            let Known::Number(number) = self.constants[index]?.known else { return None };
            Some(Known::Number(sign * number))
        };
        let root = |step: &Step| {
            let &Step::Add(a, b) = step else { return None };
            Some(line(known(a)?, known(b)?)?.1)
        };
        self.program.steps.iter().filter_map(root).chain([0.0]).collect()
    }

    /// Each output, or `None` if a step that it needs may overflow or divide by zero.
    pub fn outputs(&self, frame: &Frame, fused: bool) -> Vec<Option<Value>> {
        let (constants, carried) = (&self.constants[..], &self.program.carried[..]);
        self.program.walk(|index, step: Step<Option<Value>>| {
            let result = |rounded: Option<Rounded>| Some(rounded?.result(carried[index], frame));
            let anywhere = |exact, nearby| result(round(exact, Rounds::Anywhere, nearby, frame));
            match step {
                Step::Input(_) => Some(argument(frame)),
                Step::Constant(index) => constants[index],
                Step::Add(a, b) => result(sum(&a?, &b?, frame)),
                Step::Mul(a, b) => result(product(&a?, &b?, frame)),
                Step::MulAdd(a, b, c) if fused => {
                    let product = a?.times(&b?, frame);
                    anywhere(product.plus(&c?, frame), product.largest(frame))
                }
                Step::MulAdd(a, b, c) => {
                    result(sum(&result(product(&a?, &b?, frame))?, &c?, frame))
                }
                Step::Div(a, b) => anywhere(a?.over(&b?, frame)?, f64::INFINITY),
                Step::List(..) => None,
                Step::Select(test, then, otherwise) => match outcome(test, frame)? {
                    Some(true) => then,
                    Some(false) => otherwise,
                    None => Some(then?.or(&otherwise?, frame)),
                },
                Step::Float(step) => float_step(step, frame, fused),
            }
        })
    }
}

impl Rounded {
    /// The step's result. The rounding of a carried step is part of its ideal value.
    fn result(self, is_carried: bool, frame: &Frame) -> Value {
        let Self { exact, rounding, underflow } = self;
        let mut value = Value { known: Known::Nothing, before_rounding: None, ..exact };
        if is_carried {
            value.ideal = exact.ideal.widened(rounding);
        } else {
            value.error = exact.error.widened(rounding);
            value.before_rounding = Some((exact.error.largest(), exact.underflow));
        }
        value.losing(underflow, frame)
    }

    /// The result of the step that recovers what this rounding took.
    fn recovered(self, frame: &Frame) -> Value {
        Value::new(self.exact.power, Ideal::constant(0.0, self.rounding), Interval::ZERO)
            .losing(self.underflow, frame)
    }
}

fn argument(frame: &Frame) -> Value {
    let value = match frame.root {
        Some(0.0) => Value::new(1, Ideal::constant(frame.reach, 0.0), Interval::ZERO),
        _ => Value::new(0, frame.x, Interval::ZERO),
    };
    Value { known: Known::Argument(1.0), ..value }
}

/// The slope and the root of `a + b`, if one is the argument and the other a number.
fn line(a: Known, b: Known) -> Option<(f64, f64)> {
    match (a, b) {
        (Known::Argument(sign), Known::Number(number))
        | (Known::Number(number), Known::Argument(sign)) => Some((sign, -sign * number)),
        _ => None,
    }
}

/// The answer to a test, if it is the same on the whole piece. The outer `None` is for an operand
/// that may not be finite.
fn outcome(test: Test<Option<Value>>, frame: &Frame) -> Option<Option<bool>> {
    Some(match test {
        Test::Finite(a) => Some(a.map(|_| true)?),
        Test::Beyond(a, b) => {
            let Known::Number(limit) = b?.known else { return None };
            let size = a?.lowered(0, frame).computed();
            if size.largest() <= limit {
                Some(false)
            } else {
                (size.least() > limit).then_some(true)
            }
        }
        Test::Less(a, b) | Test::AtMost(a, b) => a.and(b).map(|_| None)?,
    })
}

fn float_step(step: FloatStep<Option<Value>>, frame: &Frame, fused: bool) -> Option<Value> {
    let has_room =
        |value: &Value, factor: f64| value.largest(frame) * factor <= frame.float.largest();
    match step {
        // TwoSum is exact, and overflows only with an operand at the very top of the range.
        FloatStep::SumError(a, b) => {
            let sum = sum(&a?, &b?, frame)?;
            (has_room(&a?, 2.0) && has_room(&b?, 2.0)).then(|| sum.recovered(frame))
        }
        FloatStep::ProductError(a, b) => {
            let product = product(&a?, &b?, frame)?;
            let split = Float::power_of_two(frame.float.precision() / 2 + 2);
            let can_split = has_room(&a?, split) && has_room(&b?, split);
            let is_finite = fused || (can_split && has_room(&product.exact, 2.0));
            // Under underflow, Dekker's product is off by at most 3.5 subnormals (proved in Flocq).
            // Its five terms are each at most 8 times the product, so it is off by under 64 times.
            let subnormals = if fused { 0.5 } else { 4.0 };
            let loss =
                Underflow { subnormals, scaled: up(64.0 * product.exact.largest_scaled(), 0) };
            is_finite.then(|| product.recovered(frame).losing(loss, frame))
        }
        // These join the polynomials of a whole function. The lemmas in `fit/whole` cover them.
        FloatStep::Single(..) | FloatStep::FlipSign(..) | FloatStep::FlipIfOdd(..) => None,
    }
}

fn sum(a: &Value, b: &Value, frame: &Frame) -> Option<Rounded> {
    if b.known == Known::Number(0.0) {
        return round(*a, Rounds::Never, 0.0, frame);
    }
    let smaller = a.largest(frame).min(b.largest(frame));
    match line(a.known, b.known) {
        Some((slope, root)) if Some(root) == frame.root => {
            let exact = Value::new(1, Ideal::constant(slope * frame.reach, 0.0), Interval::ZERO);
            // Sterbenz's lemma: floats within a factor of two of each other subtract exactly.
            let is_exact = 2.0 * frame.reach.abs() <= root.abs();
            round(exact, if is_exact { Rounds::Never } else { Rounds::IfNormal }, smaller, frame)
        }
        _ => round(a.plus(b, frame), Rounds::IfNormal, smaller, frame),
    }
}

fn product(a: &Value, b: &Value, frame: &Frame) -> Option<Rounded> {
    let number = |value: &Value| if let Known::Number(it) = value.known { Some(it) } else { None };
    let rounds = Rounds::of_product(number(a), number(b));
    round(a.times(b, frame), rounds, f64::INFINITY, frame)
}

/// Some float is known to lie within `nearby` of the result. `None` if the result may overflow.
fn round(exact: Value, rounds: Rounds, nearby: f64, frame: &Frame) -> Option<Rounded> {
    let (float, largest) = (frame.float, exact.largest(frame));
    if largest.is_nan() || largest > float.largest() {
        return None;
    }
    let if_subnormal = if rounds == Rounds::Never { 0.0 } else { float.smallest() };
    let absolute = rounds.normal_error(float, largest).max(if_subnormal).min(nearby);
    let mut underflow = Underflow::NONE;
    if exact.power == 0 || rounds == Rounds::Never {
        return Some(Rounded { exact, rounding: absolute, underflow });
    }
    // Half an ULP is the sharper bound on a narrow piece, and a share of the value on a wide one.
    let share = if rounds.normal_results() { float.roundoff() } else { 0.0 };
    let relative = if share == 0.0 { 0.0 } else { up(share * exact.computed().largest(), 1) };
    let scaled = up(absolute / frame.least(exact.power), 1);
    if scaled <= relative {
        return Some(Rounded { exact, rounding: scaled, underflow });
    }
    if rounds.subnormal_results() {
        underflow = Underflow { subnormals: 0.5, scaled: exact.largest_scaled() };
    }
    let underflow = underflow.plus(exact.underflow.times(share));
    Some(Rounded { exact, rounding: relative, underflow })
}

fn enclose(Constant { magnitude, part, .. }: &Constant, float: Float) -> Option<Value> {
    let rounded = Some(magnitude.round(float)).filter(|rounded| rounded.is_finite())?;
    let remainder = magnitude.remainder(float);
    if *part == Part::High || remainder.is_zero() {
        let number = if *part == Part::Low { 0.0 } else { rounded };
        let value = Value::new(0, Ideal::constant(number, 0.0), Interval::ZERO);
        return Some(Value { known: Known::Number(number), ..value });
    }
    let exact = if *part == Part::Low { &remainder } else { magnitude };
    let error = Interval::around(exact.remainder(float).round(Float::F64));
    Some(Value::new(0, Ideal::around(exact.round(Float::F64)), -error))
}
