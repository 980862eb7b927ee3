//! A program with its cost and an estimate of its error, by which the search saves most proofs.

use super::enclose::Ball;
use super::goal::{Goal, Sample};
use crate::number::Rounds;
use crate::schedule::{FloatStep, Program, Reading, SingleStep, Step};
use crate::syntax::Fma;

/// A division takes about as long as this many multiplies.
pub const DIVISION: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    /// Fused or not, with the divisions.
    pub multiplies: usize,
    /// A division may cost more than it counts for, so of equals the one without it goes first.
    pub divisions: usize,
    pub additions: usize,
}

/// A square root costs as much as a division, and counts as one.
pub fn is_root(step: &Step) -> bool {
    matches!(step, Step::Float(FloatStep::Single(SingleStep::Sqrt, _)))
}

impl Cost {
    pub fn of(program: &Program) -> Self {
        let mut cost = Self { multiplies: 0, divisions: 0, additions: 0 };
        for step in &program.steps {
            let [multiplies, divisions, additions] = match step {
                Step::Input(_) | Step::Constant(_) => [0, 0, 0],
                Step::Mul(..) => [1, 0, 0],
                Step::MulAdd(..) => [1, 0, 1],
                Step::Div(..) => [DIVISION, 1, 0],
                Step::Float(_) if is_root(step) => [DIVISION, 1, 0],
                Step::Add(..) | Step::List(..) | Step::Select(..) | Step::Float(_) => [0, 0, 1],
            };
            cost.multiplies += multiplies;
            cost.divisions += divisions;
            cost.additions += additions;
        }
        cost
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
        for sample in samples {
            let Estimate(value, lost) = follow(&program, sample.x, goal, fma);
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

/// A step's exact value, and about the bound that the prover would give its rounding error.
#[derive(Clone, Copy)]
struct Estimate(Ball, f64);

impl Reading for Estimate {
    fn negated(self) -> Self {
        Self(-self.0, self.1)
    }
}

fn follow(program: &Program, x: f64, goal: &Goal, fma: Fma) -> Estimate {
    let rounding = |rounds: Rounds, value: Ball| rounds.normal_error(goal.float, value.high.abs());
    let sum = |Estimate(a, a_error), Estimate(b, b_error)| {
        let (sum, least) = (a + b, a.high.abs().min(b.high.abs()));
        // Sterbenz's lemma: a difference no larger than either exact operand is exact.
        let is_exact = a_error + b_error == 0.0 && sum.high.abs() <= least;
        let lost = if is_exact { 0.0 } else { rounding(Rounds::IfNormal, sum).min(least) };
        Estimate(sum, a_error + b_error + lost)
    };
    let product = |Estimate(a, a_error), Estimate(b, b_error), is_fused: bool| {
        let (product, carried) = (a * b, a.high.abs() * b_error + b.high.abs() * a_error);
        let rounds = Rounds::of_product((a_error == 0.0).then_some(a.high), None);
        Estimate(product, carried + if is_fused { 0.0 } else { rounding(rounds, product) })
    };
    let (constants, float) = (&program.constants[..], goal.float as usize);
    program.walk(|_, step| match step {
        Step::Input(_) => Estimate(Ball::exact(x), 0.0),
        Step::Constant(index) => Estimate(Ball::exact(constants[index].rounded[float]), 0.0),
        Step::Add(a, b) => sum(a, b),
        Step::Mul(a, b) => product(a, b, false),
        Step::MulAdd(a, b, c) => sum(product(a, b, fma == Fma::Always), c),
        Step::Div(Estimate(a, a_error), Estimate(b, b_error)) => {
            let q = a / b.middle();
            let carried = (a_error + q.high.abs() * b_error) / b.high.abs();
            Estimate(q, carried + rounding(Rounds::Anywhere, q))
        }
        Step::List(..) | Step::Select(..) | Step::Float(_) => {
            Estimate(Ball::UNKNOWN, f64::INFINITY)
        }
    })[0]
}
