//! A program with its cost and an estimate of its error, by which the search saves most proofs.

use super::enclose::Ball;
use super::goal::{Goal, Sample};
use crate::schedule::{Op, Operand, Program};
use crate::syntax::Fma;

/// A division takes about as long as this many multiplies.
pub const DIVISION: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    /// Fused or not, with the divisions.
    pub multiplies: usize,
    /// A division may cost more than it counts for, so of equals the one without it goes first.
    divisions: usize,
    additions: usize,
}

impl Cost {
    pub fn of(program: &Program) -> Self {
        let count = |op| program.steps.iter().filter(|step| step.op == op).count();
        Self {
            multiplies: count(Op::Mul) + count(Op::MulAdd) + DIVISION * count(Op::Div),
            divisions: count(Op::Div),
            additions: count(Op::Add) + count(Op::MulAdd),
        }
    }
}

/// The errors are the largest at any sample, as multiples of the tolerance.
#[derive(Clone)]
pub struct Candidate {
    pub program: Program,
    pub cost: Cost,
    pub error: f64,
    /// The sample at which `error` is found.
    pub worst: f64,
    pub approximation: f64,
    pub rounding: f64,
}

impl Candidate {
    pub fn new(program: Program, samples: &[Sample], goal: &Goal, fma: Fma) -> Self {
        let cost = Cost::of(&program);
        let (mut error, mut worst, mut approximation, mut rounding) =
            (0.0, samples[0].x, 0.0_f64, 0.0_f64);
        let mut values = vec![(Ball::ZERO, 0.0); program.steps.len()];
        for sample in samples {
            let (value, lost) = follow(&program, sample.x, &mut values, goal, fma);
            let [missed, lost] = [(value - sample.value).high.abs(), lost]
                .map(|part| if part.is_nan() { f64::INFINITY } else { part / sample.allowed });
            if missed + lost > error {
                (error, worst) = (missed + lost, sample.x);
            }
            (approximation, rounding) = (approximation.max(missed), rounding.max(lost));
        }
        Self { program, cost, error, worst, approximation, rounding }
    }
}

/// The program's exact value at `x`, and about the bound that the prover would give its rounding.
/// `values` is room for the same two of each step.
fn follow(
    program: &Program,
    x: f64,
    values: &mut [(Ball, f64)],
    goal: &Goal,
    fma: Fma,
) -> (Ball, f64) {
    let half_ulp = goal.ulp(1.0) / 2.0;
    let rounding = |value: f64| f64::from_bits(value.to_bits() & 0x7ff << 52) * half_ulp;
    let signed = |values: &[(Ball, f64)], operand: Operand| {
        let (value, error) = values[operand.step];
        (if operand.negated { -value } else { value }, error)
    };
    let sum = |(a, a_error): (Ball, f64), (b, b_error): (Ball, f64)| {
        let (sum, least) = (a + b, a.high.abs().min(b.high.abs()));
        // Sterbenz's lemma: a difference no larger than either exact operand is exact.
        let is_exact = a_error + b_error == 0.0 && sum.high.abs() <= least;
        (sum, a_error + b_error + if is_exact { 0.0 } else { rounding(sum.high).min(least) })
    };
    for (index, step) in program.steps.iter().enumerate() {
        values[index] = match (step.op, &step.operands[..]) {
            (Op::Constant(index), _) => {
                (Ball::exact(program.constants[index].rounded[goal.float as usize]), 0.0)
            }
            (Op::Add, &[a, b]) => sum(signed(values, a), signed(values, b)),
            (Op::Div, &[a, b]) => {
                let ((a, a_error), (b, b_error)) = (signed(values, a), signed(values, b));
                let q = a / b.middle();
                (q, (a_error + q.high.abs() * b_error) / b.high.abs() + rounding(q.high))
            }
            (_, &[a, b, ref addend @ ..]) => {
                let ((a, a_error), (b, b_error)) = (signed(values, a), signed(values, b));
                let (product, carried) = (a * b, a.high.abs() * b_error + b.high.abs() * a_error);
                let is_exact = a.high.to_bits() << 12 == 0 && a_error == 0.0;
                let is_fused = fma == Fma::Always && !addend.is_empty();
                let own = if is_exact || is_fused { 0.0 } else { rounding(product.high) };
                let product = (product, carried + own);
                if let &[c] = addend { sum(product, signed(values, c)) } else { product }
            }
            _ => (Ball::exact(x), 0.0),
        };
    }
    signed(values, program.outputs[0])
}
