//! Writes the steps of a fit exactly as they are given, so that they round as their proof says.
//!
//! The general schedule would fuse each `y² - α` of an adapted form into a multiply of its own, and
//! so undo the saving.

use crate::number::Rational;
use crate::schedule::{Builder, FloatStep, Operand, Program, SingleStep, Step, Test};

pub struct Writer {
    pub builder: Builder,
    /// The argument.
    pub x: Operand,
    /// Whether this is the shorter program that a whole function has for its usual arguments.
    pub is_usual: bool,
}

/// The program whose result `write` gives. `None` if it is too long.
pub fn written(write: impl FnOnce(&mut Writer) -> Operand) -> Option<Program> {
    let mut builder = Builder::without_merging();
    let mut writer = Writer { x: builder.input(0), builder, is_usual: false };
    let result = write(&mut writer);
    writer.builder.finish(&[result]).ok()
}

impl Writer {
    /// A number that the type holds.
    pub fn number(&mut self, value: f64) -> Operand {
        if value.is_finite() {
            return self.builder.constant(&Rational::from_float(value));
        }
        let step = if value.is_nan() { SingleStep::NotANumber } else { SingleStep::Infinity };
        self.single(step, self.x).negated_if(value < 0.0)
    }

    pub fn single(&mut self, step: SingleStep, a: Operand) -> Operand {
        self.builder.step(Step::Float(FloatStep::Single(step, a)))
    }

    pub fn plus(&mut self, a: Operand, number: f64) -> Operand {
        let number = self.number(number);
        self.builder.add(a, number)
    }

    /// `a * factor + addend`.
    pub fn scaled(&mut self, a: Operand, factor: f64, addend: Operand) -> Operand {
        let factor = self.number(factor);
        self.builder.mul_add(a, factor, addend)
    }

    /// `then` where `a < bound`, and `otherwise` elsewhere.
    pub fn if_less(&mut self, a: Operand, bound: f64, [then, otherwise]: [f64; 2]) -> Operand {
        let [bound, then, otherwise] = [bound, then, otherwise].map(|value| self.number(value));
        self.builder.select(Test::Less(a, bound), then, otherwise)
    }

    /// `a`, moved into the range. An infinite end costs no step, and NaN stays.
    pub fn clamped(&mut self, mut a: Operand, [low, high]: [f64; 2]) -> Operand {
        if low.is_finite() {
            let low = self.number(low);
            a = self.builder.select(Test::Less(a, low), low, a);
        }
        if high.is_finite() {
            let high = self.number(high);
            a = self.builder.select(Test::Less(high, a), high, a);
        }
        a
    }

    /// The result of another program at `argument`.
    pub fn run(&mut self, program: &Program, argument: Operand) -> Operand {
        self.builder.splice(program, &[argument])[0]
    }
}
