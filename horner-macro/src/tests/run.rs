//! Runs a program in a float type, by the steps that a default expansion calls.

use crate::number::Float;
use crate::schedule::{Op, Operand, Program};
use horner_runtime::__private::{Arithmetic, Fma, Fusion, Probe, SEPARATE, always};
use horner_runtime::PrimitiveFloat;

/// The outputs, widened to `f64`.
pub fn run(program: &Program, inputs: &[f64], float: Float, fused: bool) -> Vec<f64> {
    type Fused = Fma<{ always(false) }>;
    let singles: Vec<f32> = inputs.iter().map(|&x| x as f32).collect();
    match (float, fused) {
        (Float::F32, false) => run_in::<f32, Fma<SEPARATE>>(program, &singles),
        (Float::F32, true) => run_in::<f32, Fused>(program, &singles),
        (Float::F64, false) => run_in::<f64, Fma<SEPARATE>>(program, inputs),
        (Float::F64, true) => run_in::<f64, Fused>(program, inputs),
    }
}

fn run_in<T: PrimitiveFloat, F: Fusion>(program: &Program, inputs: &[T]) -> Vec<f64> {
    let zero = T::from_whole(0);
    let lifted = Probe::of(&zero).horner_lift::<F>(zero);
    let read = |values: &[T], Operand { step, negated }| {
        if negated { lifted.input(values[step]).neg() } else { lifted.input(values[step]) }
    };
    let mut values = Vec::new();
    for step in &program.steps {
        let at = |index: usize| read(&values, step.operands[index]);
        let value = match step.op {
            Op::Input(index) => lifted.input(inputs[index]),
            Op::Constant(index) => {
                let [single, double] = program.constants[index].rounded;
                lifted.exact_number(single as f32, double, &[0], &[1])
            }
            Op::List { .. } => panic!("a Rust list has no value here"),
            Op::Add => at(0).add(at(1)),
            Op::Mul => at(0).mul(&at(1)),
            Op::MulAdd => at(0).mul_add(&at(1), at(2)),
            Op::Div => at(0).div(&at(1)),
            Op::SumError => at(0).sum_error(at(1)),
            Op::ProductError => at(0).product_error(&at(1)),
            Op::IfFinite => at(0).if_finite(at(1), at(2)),
            Op::IfBeyond => at(0).if_beyond(at(1), at(2), at(3)),
        };
        values.push(value.output());
    }
    program.outputs.iter().map(|&output| read(&values, output).output().into()).collect()
}
