//! Runs a program in a float type, as an expansion would.

use crate::number::Float;
use crate::schedule::{Op, Operand, Program};

macro_rules! run_in {
    ($float:ident, $index:literal, $program:ident, $inputs:ident, $fused:ident) => {{
        let halves = |x: $float| {
            let scaled = x * ((1 << $float::MANTISSA_DIGITS.div_ceil(2)) + 1) as $float;
            let high = scaled - (scaled - x);
            (high, x - high)
        };
        let read = |values: &[$float], Operand { step, negated }| {
            if negated { -values[step] } else { values[step] }
        };
        let mut values: Vec<$float> = Vec::new();
        for step in &$program.steps {
            let operand = |index| step.operands.get(index).map_or(0.0, |&at| read(&values, at));
            let [a, b, c, d] = [0, 1, 2, 3].map(operand);
            values.push(match step.op {
                Op::Input(index) => $inputs[index] as $float,
                Op::Constant(index) => $program.constants[index].rounded[$index] as $float,
                Op::Add => a + b,
                Op::Mul => a * b,
                Op::MulAdd if $fused => a.mul_add(b, c),
                Op::MulAdd => a * b + c,
                Op::Div => a / b,
                Op::SumError => (a - ((a + b) - ((a + b) - a))) + (b - ((a + b) - a)),
                Op::ProductError if $fused => a.mul_add(b, -(a * b)),
                Op::ProductError => {
                    let ((a_high, a_low), (b_high, b_low)) = (halves(a), halves(b));
                    (a_high * b_high - a * b + a_high * b_low + a_low * b_high) + a_low * b_low
                }
                Op::IfFinite if a.is_finite() => b,
                Op::IfFinite => c,
                Op::IfBeyond if a.abs() > b => c,
                Op::IfBeyond => d,
            });
        }
        $program.outputs.iter().map(|&output| f64::from(read(&values, output))).collect()
    }};
}

/// The outputs, widened to `f64`.
pub fn run(program: &Program, inputs: &[f64], float: Float, fused: bool) -> Vec<f64> {
    match float {
        Float::F32 => run_in!(f32, 0, program, inputs, fused),
        Float::F64 => run_in!(f64, 1, program, inputs, fused),
    }
}
