//! Compensation, for any program. Each value gets a *low part*: the amount by which it is off.
//!
//! On Horner's rule this is the scheme of Graillat, Langlois and Louvet. Each formula for a low
//! part is exact in real arithmetic, with no second-order term dropped; the proof relies on that.

use super::builder::{Builder, ZERO, is_zero};
use super::program::{Op, Operand, Program, Step};
use crate::limits::Limit;

/// The plain value, and the exact one minus it.
#[derive(Clone, Copy)]
struct Pair {
    high: Operand,
    low: Operand,
}

pub fn compensate(program: &Program) -> Result<Program, Limit> {
    let mut builder = Builder::new();
    let b = &mut builder;
    let mut pairs: Vec<Pair> = Vec::new();
    let read = |pairs: &[Pair], Operand { step, negated }| Pair {
        high: pairs[step].high.negated_if(negated),
        low: pairs[step].low.negated_if(negated),
    };
    for step in &program.steps {
        let operands: Vec<Pair> =
            step.operands.iter().map(|&operand| read(&pairs, operand)).collect();
        pairs.push(match (step.op, &operands[..]) {
            (Op::Input(index), _) => Pair { high: b.input(index), low: ZERO },
            (Op::Constant(index), _) => {
                let (high, low) = b.split(&program.constants[index].magnitude);
                Pair { high, low }
            }
            (Op::Add, &[x, y]) => {
                let sum = add(b, x.high, y);
                Pair { low: b.add(sum.low, x.low), ..sum }
            }
            (Op::Mul, &[x, y]) => mul_add(b, x, y, None),
            (Op::MulAdd, &[x, y, z]) => mul_add(b, x, y, Some(z)),
            (Op::Div, &[x, y]) => divide(b, x, y),
            (Op::IfFinite | Op::IfBeyond, [tests @ .., then, otherwise]) => {
                let tests = tests.iter().map(|test| test.high);
                let mut select = |choices: [Operand; 2]| {
                    b.step(step.op, &tests.clone().chain(choices).collect::<Vec<_>>())
                };
                Pair {
                    high: select([then.high, otherwise.high]),
                    low: select([then.low, otherwise.low]),
                }
            }
            _ => unreachable!("a program is compensated once"),
        });
    }
    let outputs = program
        .outputs
        .iter()
        .map(|&output| correct(b, read(&pairs, output), may_be_negative_zero(program, output)));
    let outputs: Vec<Operand> = outputs.collect();
    builder.finish(&outputs)
}

/// False if the output's last step adds a constant: such a sum, if it is zero, is +0.0.
fn may_be_negative_zero(program: &Program, output: Operand) -> bool {
    let Step { op, operands, .. } = &program.steps[output.step];
    let is_constant = |&operand: &Operand| program.constant(operand).is_some();
    let addends = match op {
        Op::Add => &operands[..],
        Op::MulAdd => &operands[2..],
        _ => &[],
    };
    output.negated || !addends.iter().any(is_constant)
}

/// Adds the low part to the plain value, if it is finite.
fn correct(b: &mut Builder, Pair { high, low }: Pair, may_be_negative_zero: bool) -> Operand {
    if is_zero(low) {
        return high;
    }
    // Adding +0.0 would turn -0.0 into +0.0, and adding -0.0 changes nothing. `-(0 - low)` is `low`
    // with either zero made negative.
    let addend = if may_be_negative_zero { -b.step(Op::Add, &[-low, ZERO]) } else { low };
    let corrected = b.step(Op::Add, &[high, addend]);
    b.step(Op::IfFinite, &[low, corrected, high])
}

fn add(b: &mut Builder, x: Operand, y: Pair) -> Pair {
    let high = b.carried(Op::Add, &[x, y.high]);
    let error = b.step(Op::SumError, &[x, y.high]);
    Pair { high, low: b.add(error, y.low) }
}

fn mul_add(b: &mut Builder, x: Pair, y: Pair, addend: Option<Pair>) -> Pair {
    let mut high = b.carried(Op::Mul, &[x.high, y.high]);
    let mut low = b.step(Op::ProductError, &[x.high, y.high]);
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
    let high = b.carried(Op::Div, &[x.high, y.high]);
    let product = mul_add(b, y, Pair { high, low: ZERO }, None);
    let rough = b.step(Op::Add, &[x.high, -product.high]);
    let fine = b.add(x.low, -product.low);
    let (remainder, whole_y) = (b.add(rough, fine), b.add(y.high, y.low));
    Pair { high, low: b.div(remainder, whole_y) }
}
