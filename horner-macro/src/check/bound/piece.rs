//! A running error bound through the program, on one piece of the range.
//!
//! Each step has an *ideal* value, which exact arithmetic would give it, and an *error*, by which
//! the computed value differs. The ideal output is the polynomial as written. In a compensated
//! program a carried step's ideal value is its rounded one, since the low parts make up for it.

use super::model::{Ball, Model};
use crate::number::Float;
use crate::schedule::{Constant, Op, Operand, Part, Program, Step};
use std::ops::Neg;

type Ideal = Model<4>;

#[derive(Clone, Copy)]
struct Value {
    ideal: Ideal,
    error: Ball,
    /// The value, if it is a constant power of two.
    binade: Option<f64>,
}

impl Value {
    fn new(ideal: Ideal, error: Ball) -> Self {
        Self { ideal, error, binade: None }
    }

    fn computed(&self) -> Ball {
        self.ideal.ball() + self.error
    }

    fn largest(&self) -> f64 {
        self.computed().largest()
    }

    fn plus(&self, other: &Self) -> Self {
        Self::new(self.ideal + other.ideal, self.error + other.error)
    }

    fn times(&self, other: &Self) -> Self {
        Self::new(
            self.ideal * other.ideal,
            self.ideal.ball() * other.error + other.computed() * self.error,
        )
    }

    fn over(&self, other: &Self) -> Option<Self> {
        let ideal = self.ideal * other.ideal.reciprocal()?;
        Some(Self::new(
            ideal,
            (self.error + -(ideal.ball() * other.error)) * other.computed().rough_reciprocal()?,
        ))
    }
}

impl Neg for Value {
    type Output = Self;

    fn neg(self) -> Self {
        Self { ideal: -self.ideal, error: -self.error, ..self }
    }
}

/// A program in one float type.
pub struct Analysis<'a> {
    program: &'a Program,
    float: Float,
    constants: Vec<Option<Value>>,
}

impl<'a> Analysis<'a> {
    pub fn new(program: &'a Program, float: Float) -> Self {
        let constants = program.constants.iter().map(|constant| enclose(constant, float)).collect();
        Self { program, float, constants }
    }

    /// A bound for each output. Infinite where a step may overflow or divide by zero.
    pub fn errors(&self, low: f64, high: f64, fused: bool) -> Vec<f64> {
        let mut values: Vec<Option<Value>> = Vec::with_capacity(self.program.steps.len());
        for step in &self.program.steps {
            let value = match step.op {
                Op::Input(_) => Some(Value::new(Ideal::spanning(low, high), Ball::ZERO)),
                Op::Constant(index) => self.constants[index],
                _ => self.step(step, &values, fused),
            };
            values.push(value);
        }
        let error = |output: &Operand| {
            values[output.step].map_or(f64::INFINITY, |value| value.error.largest())
        };
        self.program.outputs.iter().map(error).collect()
    }

    fn step(&self, step: &Step, values: &[Option<Value>], fused: bool) -> Option<Value> {
        let operand = |index: usize| {
            let Operand { step, negated } = step.operands[index];
            values[step].map(|value| if negated { -value } else { value })
        };
        let round = |(exact, rounding): (Value, f64)| match exact {
            _ if !rounding.is_finite() => None,
            Value { ideal, error, .. } if step.carried => {
                Some(Value::new(ideal.widened(rounding), error))
            }
            Value { ideal, error, .. } => Some(Value::new(ideal, error.widened(rounding))),
        };
        let (a, b) = (operand(0)?, operand(1)?);
        let below =
            |value: &Value, headroom: f64| value.largest() * headroom <= self.float.largest();
        match step.op {
            Op::Add => round(self.sum(&a, &b)),
            Op::Mul => round(self.product(&a, &b)),
            Op::MulAdd if fused => {
                let product = a.times(&b);
                let sum = product.plus(&operand(2)?);
                round((sum, self.rounding(&sum, product.largest())))
            }
            Op::MulAdd => round(self.sum(&round(self.product(&a, &b))?, &operand(2)?)),
            Op::Div => a
                .over(&b)
                .and_then(|quotient| round((quotient, self.rounding(&quotient, f64::INFINITY)))),
            // TwoSum is exact, and overflows only with an operand at the very top of the range.
            Op::SumError => {
                let (_, rounding) = self.sum(&a, &b);
                (rounding.is_finite() && below(&a, 2.0) && below(&b, 2.0))
                    .then(|| Value::new(Ideal::constant(0.0, rounding), Ball::ZERO))
            }
            // Under underflow Dekker's product is within 3.5 of the smallest subnormal (proved in Flocq).
            Op::ProductError => {
                let (product, rounding) = self.product(&a, &b);
                let split = Float::power_of_two(self.float.precision() / 2 + 2);
                let safe = fused || (below(&a, split) && below(&b, split) && below(&product, 2.0));
                let underflow = Ball::constant(0.0, 4.0 * self.smallest());
                (rounding.is_finite() && safe)
                    .then(|| Value::new(Ideal::constant(0.0, rounding), underflow))
            }
            Op::IfFinite => Some(b),
            Op::IfBeyond if a.largest() <= b.binade? => operand(3),
            Op::IfBeyond if a.computed().least() > b.binade? => operand(2),
            Op::IfBeyond => {
                let (far, near) = (operand(2)?, operand(3)?);
                Some(Value::new(
                    far.ideal.ball().hull(near.ideal.ball()),
                    far.error.hull(near.error),
                ))
            }
            Op::Input(_) | Op::Constant(_) => None,
        }
    }

    /// The exact sum of the computed operands, and how far rounding may move it.
    fn sum(&self, a: &Value, b: &Value) -> (Value, f64) {
        let sum = a.plus(b);
        (sum, self.rounding(&sum, a.largest().min(b.largest())))
    }

    fn product(&self, a: &Value, b: &Value) -> (Value, f64) {
        let product = a.times(b);
        let at_most = match a.binade.or(b.binade) {
            Some(1.0..) => 0.0,
            Some(_) => self.smallest(),
            None => f64::INFINITY,
        };
        (product, self.rounding(&product, at_most))
    }

    /// Half an ULP, or less where a float is known to lie within `nearby`. Infinite on overflow.
    fn rounding(&self, exact: &Value, nearby: f64) -> f64 {
        let largest = exact.largest();
        if largest.is_nan() || largest > self.float.largest() {
            return f64::INFINITY;
        }
        let binade = f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits());
        let half_ulp = binade * Float::power_of_two(-self.float.precision());
        // Just above a power of two, that power itself is near.
        half_ulp.min((largest - binade).max(half_ulp / 2.0)).max(self.smallest()).min(nearby)
    }

    fn smallest(&self) -> f64 {
        Float::power_of_two(self.float.least_exponent())
    }
}

fn enclose(Constant { magnitude, part, .. }: &Constant, float: Float) -> Option<Value> {
    let rounded = Some(magnitude.round(float)).filter(|rounded| rounded.is_finite())?;
    let remainder = magnitude.remainder(float);
    if *part == Part::High || (*part == Part::All && remainder.is_zero()) {
        let is_power_of_two = rounded.is_normal() && rounded.to_bits() << 12 == 0;
        return Some(Value {
            ideal: Ideal::constant(rounded, 0.0),
            error: Ball::ZERO,
            binade: is_power_of_two.then_some(rounded),
        });
    }
    let exact = if *part == Part::Low { &remainder } else { magnitude };
    let error = Ball::around(exact.remainder(float).round(Float::F64));
    Some(Value::new(Ideal::around(exact.round(Float::F64)), -error))
}
