//! Runs a program in a float type, by the steps that a default expansion calls.

use crate::number::Float;
use crate::schedule::{FloatStep, Operand, Program, SingleStep, Step, Test};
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
        let value = match step.map(|operand| read(&values, operand)) {
            Step::Input(index) => lifted.input(inputs[index]),
            Step::Constant(index) => {
                let [single, double] = program.constants[index].rounded;
                lifted.exact_number(single as f32, double, &[0], &[1])
            }
            Step::List(..) => panic!("a Rust list has no value here"),
            Step::Add(a, b) => a.add(b),
            Step::Mul(a, b) => a.mul(&b),
            Step::MulAdd(a, b, c) => a.mul_add(&b, c),
            Step::Div(a, b) => a.div(&b),
            Step::Float(FloatStep::SumError(a, b)) => a.sum_error(b),
            Step::Float(FloatStep::ProductError(a, b)) => a.product_error(&b),
            Step::Float(FloatStep::FlipSign(a, b)) => a.flip_sign(b),
            Step::Float(FloatStep::FlipIfOdd(a, b)) => a.flip_if_odd(b),
            Step::Float(FloatStep::Single(step, a)) => match step {
                SingleStep::Abs => a.abs(),
                SingleStep::Sqrt => a.sqrt(),
                SingleStep::PowerOfTwo => a.power_of_two(),
                SingleStep::HalfPowerOfTwo => a.half_power_of_two(),
                SingleStep::InverseBinade => a.inverse_binade(),
                SingleStep::OppositeBinade => a.opposite_binade(),
                SingleStep::BiasedBits => a.biased_bits(),
                SingleStep::ExponentBits => a.exponent_bits(),
                SingleStep::Infinity => a.infinity(),
                SingleStep::NotANumber => a.not_a_number(),
            },
            Step::Select(Test::Less(a, b), then, otherwise) => a.if_less(b, then, otherwise),
            Step::Select(Test::AtMost(a, b), then, otherwise) => a.if_at_most(b, then, otherwise),
            Step::Select(Test::Finite(a), then, otherwise) => a.if_finite(then, otherwise),
            Step::Select(Test::Beyond(a, b), then, otherwise) => a.if_beyond(b, then, otherwise),
        };
        values.push(value.output());
    }
    program.outputs.iter().map(|&output| read(&values, output).output().into()).collect()
}
