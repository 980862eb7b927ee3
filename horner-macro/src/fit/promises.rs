//! What `approx!` promises besides its tolerance: oddness, exact points, and NaN for NaN.
//!
//! The fitted steps usually keep these promises by themselves. Where they do not, a few steps are
//! put around them. None of those multiplies, and none can add to the error.

use super::pins::Pin;
use super::writer::written;
use crate::number::Float;
use crate::schedule::{Builder, FloatStep, Operand, Program, Reading, SingleStep, Step, Test};
use crate::syntax::Fma;

/// `-p(-x)`, if that does not always give the bits of `p(x)`.
///
/// Rounding does not depend on a sign or on the order of two operands. So both are written with
/// their signs pulled outwards and their operands sorted, and are equal if they end in the same step.
pub fn differing_mirror(program: &Program) -> Option<Program> {
    let mut builder = Builder::new();
    let sorted = |a: Operand, b: Operand| if a.step <= b.step { (a, b) } else { (b, a) };
    let unsigned = |a: Operand| a.negated_if(a.negated);
    let [direct, mirrored] = [false, true].map(|mirrors| {
        program.walk(|_, step: Step<Operand>| {
            let (step, negated) = match step {
                Step::Input(_) => (step, mirrors),
                Step::Constant(index) => {
                    return builder
                        .part(&program.constants[index].magnitude, program.constants[index].part);
                }
                Step::Add(a, b) => {
                    let (a, b) = sorted(a, b);
                    (Step::Add(unsigned(a), b.negated_if(a.negated)), a.negated)
                }
                Step::Mul(a, b) => {
                    let (a, b) = sorted(a, b);
                    (Step::Mul(unsigned(a), unsigned(b)), a.negated != b.negated)
                }
                Step::MulAdd(a, b, c) => {
                    let ((a, b), negated) = (sorted(a, b), a.negated != b.negated);
                    (Step::MulAdd(unsigned(a), unsigned(b), c.negated_if(negated)), negated)
                }
                Step::Div(a, b) => (Step::Div(unsigned(a), unsigned(b)), a.negated != b.negated),
                Step::List(..) | Step::Select(..) | Step::Float(_) => (step, false),
            };
            builder.step(step).negated_if(negated)
        })[0]
    });
    if direct == -mirrored { None } else { written(|writer| -writer.run(program, -writer.x)) }
}

/// `p(x)`, but `-p(-x)` for a negative `x`. Both must have been proved.
pub fn made_odd(program: &Program) -> Option<Program> {
    written(|writer| {
        let (x, is_negative) = (writer.x, Test::Beyond(writer.number(0.0), writer.x));
        let size = writer.builder.select(is_negative, -x, x);
        let value = writer.run(program, size);
        writer.builder.select(is_negative, -value, value)
    })
}

/// The program, with a choice of the right value at each pin that it misses. No float is nearer to
/// the formula than that value, so every bound on the program still holds.
pub fn made_exact(program: &Program, pins: &[Pin], float: Float, fma: Fma) -> Option<Program> {
    let missed: Vec<&Pin> = pins.iter().filter(|pin| !pin.is_met(program, float, fma)).collect();
    if missed.is_empty() {
        return Some(program.clone());
    }
    written(|writer| {
        let value = writer.run(program, writer.x);
        missed.iter().fold(value, |value, pin| {
            let (zero, offset) = (writer.number(0.0), writer.plus(writer.x, -pin.x));
            // The offset is zero here, or else it is NaN and passes that on.
            let exact = writer.number(pin.value);
            let exact = writer.builder.add(exact, offset);
            writer.builder.select(Test::Beyond(offset, zero), value, exact)
        })
    })
}

/// Whether a step's result is certain to be NaN if the argument is.
#[derive(Clone, Copy)]
struct IsNan(bool);

impl Reading for IsNan {
    fn negated(self) -> Self {
        self
    }
}

/// The program, with one more select if it would not give NaN for NaN by itself.
pub fn passing_nan(program: Program) -> Option<Program> {
    let result = program.walk(|_, step: Step<IsNan>| {
        IsNan(match step {
            Step::Input(_) => true,
            Step::Add(a, b) | Step::Mul(a, b) | Step::Div(a, b) => a.0 || b.0,
            Step::MulAdd(a, b, c) => a.0 || b.0 || c.0,
            // NaN fails every test.
            Step::Select(test, then, otherwise) => {
                let mut fails = false;
                test.map(|operand| fails |= operand.0);
                otherwise.0 && (fails || then.0)
            }
            Step::Float(
                FloatStep::Single(SingleStep::Abs | SingleStep::Sqrt, a)
                | FloatStep::FlipSign(a, _)
                | FloatStep::FlipIfOdd(a, _),
            ) => a.0,
            Step::Constant(_) | Step::List(..) | Step::Float(_) => false,
        })
    });
    if result[0].0 {
        return Some(program);
    }
    written(|writer| {
        let (x, value) = (writer.x, writer.run(&program, writer.x));
        writer.builder.select(Test::AtMost(x, x), value, x)
    })
}
