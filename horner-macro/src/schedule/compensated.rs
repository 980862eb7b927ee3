//! Compensation, for any program. Each value gets a *low part*: the amount by which it is off.
//!
//! On Horner's rule this is the scheme of Graillat, Langlois and Louvet. Each formula for a low
//! part is exact in real arithmetic, with no second-order term dropped; the proof relies on that.

use super::builder::{Builder, ZERO, is_zero};
use super::program::{Program, Reading};
use super::step::{FloatStep, Operand, Step, Test};
use crate::limits::Limited;

/// The plain value, and the exact one minus it.
#[derive(Clone, Copy)]
struct Pair {
    high: Operand,
    low: Operand,
}

impl Reading for Pair {
    fn negated(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

pub fn compensate(program: &Program) -> Limited<Program> {
    let mut builder = Builder::new();
    let b = &mut builder;
    let pairs = program.walk(|_, step: Step<Pair>| match step {
        Step::Input(index) => Pair { high: b.input(index), low: ZERO },
        Step::Constant(index) => {
            let (high, low) = b.split(&program.constants[index].magnitude);
            Pair { high, low }
        }
        Step::Add(x, y) => {
            let sum = add(b, x.high, y);
            Pair { low: b.add(sum.low, x.low), ..sum }
        }
        Step::Mul(x, y) => mul_add(b, x, y, None),
        Step::MulAdd(x, y, z) => mul_add(b, x, y, Some(z)),
        Step::Div(x, y) => divide(b, x, y),
        Step::Select(test, x, y) => {
            let test = test.map(|pair| pair.high);
            Pair { high: b.select(test, x.high, y.high), low: b.select(test, x.low, y.low) }
        }
        Step::List(..) | Step::Float(_) => unreachable!("only a written formula is compensated"),
    });
    let outputs = pairs.into_iter().zip(&program.outputs);
    let outputs: Vec<Operand> = outputs
        .map(|(pair, &output)| correct(b, pair, may_be_negative_zero(program, output)))
        .collect();
    builder.finish(&outputs)
}

/// False if the output's last step adds a constant: such a sum, if it is zero, is +0.0.
fn may_be_negative_zero(program: &Program, output: Operand) -> bool {
    let is_constant = |operand| program.constant(operand).is_some();
    let adds_constant = matches!(
        program.steps[output.step],
        Step::Add(addend, _) | Step::Add(_, addend) | Step::MulAdd(_, _, addend) if is_constant(addend)
    );
    output.negated || !adds_constant
}

/// Adds the low part to the plain value, if it is finite.
fn correct(b: &mut Builder, Pair { high, low }: Pair, may_be_negative_zero: bool) -> Operand {
    if is_zero(low) {
        return high;
    }
    // Adding +0.0 would turn -0.0 into +0.0, and adding -0.0 changes nothing. `-(0 - low)` is `low`
    // with either zero made negative.
    let addend = if may_be_negative_zero { -b.step(Step::Add(-low, ZERO)) } else { low };
    let corrected = b.step(Step::Add(high, addend));
    b.select(Test::Finite(low), corrected, high)
}

fn add(b: &mut Builder, x: Operand, y: Pair) -> Pair {
    let high = b.carried(Step::Add(x, y.high));
    let error = b.step(Step::Float(FloatStep::SumError(x, y.high)));
    Pair { high, low: b.add(error, y.low) }
}

fn mul_add(b: &mut Builder, x: Pair, y: Pair, addend: Option<Pair>) -> Pair {
    let mut high = b.carried(Step::Mul(x.high, y.high));
    let mut low = b.step(Step::Float(FloatStep::ProductError(x.high, y.high)));
    if let Some(addend) = addend {
        let sum = add(b, high, addend);
        (high, low) = (sum.high, b.add(low, sum.low));
    }
    // `x.low` comes last: in a Horner chain it is the only term that the next step waits for.
    low = b.mul_add(x.high, y.low, low);
    if !is_zero(x.low) {
        let whole_y = b.add(y.high, y.low);
        low = b.mul_add(x.low, whole_y, low);
    }
    Pair { high, low }
}

/// With `q` the rounded quotient, the low part is `x/y - q = (x - q*y) / y`.
fn divide(b: &mut Builder, x: Pair, y: Pair) -> Pair {
    let high = b.carried(Step::Div(x.high, y.high));
    let product = mul_add(b, y, Pair { high, low: ZERO }, None);
    let rough = b.step(Step::Add(x.high, -product.high));
    let fine = b.add(x.low, -product.low);
    let (remainder, whole_y) = (b.add(rough, fine), b.add(y.high, y.low));
    Pair { high, low: b.div(remainder, whole_y) }
}
