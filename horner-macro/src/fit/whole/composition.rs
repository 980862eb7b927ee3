//! A formula as arithmetic on *calls*: functions of one value, which are solved by themselves.
//!
//! This file is the trusted part: the steps, and the running bound through them. How much error
//! each call may have is only proposed, in `budget.rs`.

use super::cells::Cell;
use super::identities::Elementary;
use super::running::Running;
use super::solution::{EVERY_FLOAT, Solution};
use super::term::{ABS, AtMost, Kind, LN, SQRT, Term};
use crate::fit::effort::{Work, spend};
use crate::fit::enclose::{Ball, Hull};
use crate::fit::writer::Writer;
use crate::number::{Float, Rounds};
use crate::schedule::{Operand, SingleStep, Test};
use crate::syntax::Measure;
use std::cell::Cell as Shared;

/// An operation on the results of earlier ones, by index.
#[derive(Clone, Copy, PartialEq)]
enum Operation {
    Variable,
    Number(Ball),
    Negated(usize),
    Add(usize, usize),
    Mul(usize, usize),
    Div(usize, usize),
    Abs(usize),
    Larger(usize, usize),
    If(AtMost, usize, usize),
    /// An index into the calls.
    Call(usize),
}

pub struct Callee {
    pub function: Term,
    slope: Option<Term>,
    /// The operation that gives the argument, and its exact value.
    pub operand: usize,
    pub argument: Term,
    pub domain: Cell,
    /// Whether only a fit or a reduction may serve.
    pub is_kernel: bool,
    /// Whether this is the square root, and the CPU's instruction takes it.
    pub is_instruction: bool,
    /// The error that it may have, at the arguments in `range`.
    pub error: (Measure, f64),
    pub range: Cell,
    /// The computed argument is first moved into this range. That cannot take it further from the
    /// exact argument, which is in the domain.
    pub clamp: Cell,
    pub solution: Option<Solution>,
    /// The last exact argument, and the function's values there.
    last_image: Shared<Option<(Hull, Hull)>>,
}

pub struct Composition {
    float: Float,
    operations: Vec<Operation>,
    result: usize,
    pub calls: Vec<Callee>,
    has_root_instruction: bool,
    /// Whether a constant factor goes into a call's kernel, where it costs nothing.
    merges_factors: bool,
}

impl Composition {
    pub fn new(term: &Term, float: Float, has_root_instruction: bool) -> Self {
        let [merged, plain] = [true, false].map(|merges_factors| {
            let (operations, calls) = (Vec::new(), Vec::new());
            let mut this =
                Self { float, operations, result: 0, calls, has_root_instruction, merges_factors };
            this.result = this.lower(term, Ball::ONE);
            this
        });
        // Two multiples of one function must not become two calls.
        if merged.calls.len() <= plain.calls.len() { merged } else { plain }
    }

    fn push(&mut self, operation: Operation) -> usize {
        self.operations.iter().position(|&other| other == operation).unwrap_or_else(|| {
            self.operations.push(operation);
            self.operations.len() - 1
        })
    }

    /// The operation that gives `factor * term`.
    fn lower(&mut self, term: &Term, factor: Ball) -> usize {
        let (own, core) = term.factored();
        let mut factor = if factor == Ball::ONE { own } else { own * factor };
        if factor.high < 0.0 {
            let size = self.lower(&core, -factor);
            return self.push(Operation::Negated(size));
        }
        let mut take = || std::mem::replace(&mut factor, Ball::ONE);
        let one = Ball::ONE;
        let operation = match core.kind() {
            Kind::Variable => Operation::Variable,
            Kind::Constant(value) => Operation::Number(take() * *value),
            Kind::Sum(a, b) => Operation::Add(self.lower(a, one), self.lower(b, one)),
            Kind::Product(a, b) if a == b => Operation::Mul(self.lower(a, one), self.lower(a, one)),
            Kind::Product(a, b) => {
                let (a, b) = if matches!(b.kind(), Kind::Apply(..)) { (b, a) } else { (a, b) };
                Operation::Mul(self.lower(a, take()), self.lower(b, one))
            }
            Kind::Quotient(a, b) => Operation::Div(self.lower(a, take()), self.lower(b, one)),
            Kind::Larger(a, b) => {
                // The select passes on NaN from its first operand.
                let (a, b) = if a.constant().is_some() { (b, a) } else { (a, b) };
                Operation::Larger(self.lower(a, one), self.lower(b, one))
            }
            Kind::If(condition, a, b) => {
                Operation::If(*condition, self.lower(a, one), self.lower(b, one))
            }
            Kind::Apply(ABS, a) => Operation::Abs(self.lower(a, one)),
            Kind::Apply(function, a) => {
                let (mut elementary, argument) = Elementary::around(*function, a);
                if self.merges_factors && elementary.takes(factor) {
                    elementary.factor = std::mem::replace(&mut factor, one);
                }
                let mut domain = function.domain().rounded(self.float);
                if elementary.rate != one || elementary.adds_one {
                    domain = EVERY_FLOAT;
                } else if *function == LN {
                    domain[0] = self.float.smallest();
                }
                self.call(elementary.term(), argument, domain, false)
            }
            Kind::Through(function, a) => self.call(function.clone(), a.clone(), EVERY_FLOAT, true),
        };
        let index = self.push(operation);
        if factor == one {
            return index;
        }
        let number = self.push(Operation::Number(factor));
        self.push(Operation::Mul(number, index))
    }

    fn call(&mut self, function: Term, argument: Term, domain: Cell, is_kernel: bool) -> Operation {
        let operand = self.lower(&argument, Ball::ONE);
        let is_same = |call: &Callee| call.operand == operand && call.function == function;
        Operation::Call(self.calls.iter().position(is_same).unwrap_or_else(|| {
            self.calls.push(Callee {
                is_instruction: self.has_root_instruction
                    && function == Term::variable().apply(SQRT),
                slope: function.slope(),
                function,
                operand,
                argument,
                domain,
                is_kernel,
                error: (Measure::Relative, 0.0),
                range: EVERY_FLOAT,
                clamp: domain,
                solution: None,
                last_image: None.into(),
            });
            self.calls.len() - 1
        }))
    }

    /// The bound after each operation, on one cell. It is `None` after one that may overflow, or
    /// get an argument for which it has no proof.
    pub fn analyse(&self, cell: Cell) -> Vec<Option<Running>> {
        let last = match self.operations[self.result] {
            Operation::Negated(size) => size,
            _ => self.result,
        };
        spend(Work::RunningStep, self.operations.len());
        let mut values = Vec::with_capacity(self.operations.len());
        for (index, &operation) in self.operations.iter().enumerate() {
            let value = self.operation(operation, &values, Hull::new(cell));
            // The last rounding may overflow. The caller decides whether that is allowed.
            let may_overflow = index == last || index == self.result;
            values.push(value.filter(|value| may_overflow || value.is_finite(self.float)));
        }
        values
    }

    pub fn result(&self, values: &[Option<Running>]) -> Option<Running> {
        values[self.result]
    }

    fn operation(
        &self,
        operation: Operation,
        values: &[Option<Running>],
        x: Hull,
    ) -> Option<Running> {
        let float = self.float;
        Some(match operation {
            Operation::Variable => Running::exact(x),
            Operation::Number(value) => Running::number(float, value),
            Operation::Negated(a) => -values[a]?,
            Operation::Add(a, b) => values[a]?.rounded_sum(&values[b]?, float),
            // A sum may take the product in unrounded, as a fused multiply-add.
            Operation::Mul(first, second) => {
                let (a, b) = (values[first]?, values[second]?);
                let mut product = a.times(&b);
                if first == second {
                    (product.ideal, product.computed) = (a.ideal.squared(), a.computed.squared());
                }
                product.perhaps_rounded(float, a.product_rounds(&b))
            }
            Operation::Div(a, b) => values[a]?.over(&values[b]?)?.rounded(float, Rounds::Anywhere),
            Operation::Abs(a) => values[a]?.abs(),
            Operation::Larger(a, b) => values[a]?.larger(&values[b]?),
            Operation::If(condition, a, b) => values[if condition.holds(x)? { a } else { b }]?,
            Operation::Call(index) => {
                let call = &self.calls[index];
                call.after(values[call.operand]?, float)?
            }
        })
    }

    /// A call without a solution counts as no steps, which gives a floor for the cost.
    pub fn write(&self, writer: &mut Writer) -> Operand {
        let mut values: Vec<Operand> = Vec::new();
        for &operation in &self.operations {
            let value = match operation {
                Operation::Variable => writer.x,
                Operation::Number(value) => writer.number(self.float.round(value.high)),
                Operation::Negated(a) => -values[a],
                Operation::Add(a, b) => {
                    match [(a, b), (b, a)].map(|(a, b)| (self.factors(a, &values), b)) {
                        [(Some([a, b]), c), _] | [_, (Some([a, b]), c)] => {
                            writer.builder.mul_add(a, b, values[c])
                        }
                        _ => writer.builder.add(values[a], values[b]),
                    }
                }
                Operation::Mul(a, b) => writer.builder.mul(values[a], values[b]),
                Operation::Div(a, b) => writer.builder.div(values[a], values[b]),
                Operation::Abs(a) => writer.single(SingleStep::Abs, values[a]),
                Operation::Larger(a, b) => {
                    writer.builder.select(Test::Less(values[a], values[b]), values[b], values[a])
                }
                Operation::If(AtMost { of_abs, bound }, a, b) => {
                    let x =
                        if of_abs { writer.single(SingleStep::Abs, writer.x) } else { writer.x };
                    let bound = writer.number(bound);
                    writer.builder.select(Test::AtMost(x, bound), values[a], values[b])
                }
                Operation::Call(index) => {
                    let call = &self.calls[index];
                    let argument = writer.clamped(values[call.operand], call.clamp);
                    match &call.solution {
                        Some(solution) => writer.call(solution, argument),
                        None if call.is_instruction => writer.single(SingleStep::Sqrt, argument),
                        None => writer.single(SingleStep::Abs, argument),
                    }
                }
            };
            values.push(value);
        }
        values[self.result]
    }

    /// The factors of a product that nothing else reads, so that fusing it saves a step.
    fn factors(&self, index: usize, values: &[Operand]) -> Option<[Operand; 2]> {
        let reads = |operation: &&Operation| match **operation {
            Operation::Variable | Operation::Number(_) => false,
            Operation::Negated(a) | Operation::Abs(a) => a == index,
            Operation::Add(a, b)
            | Operation::Mul(a, b)
            | Operation::Div(a, b)
            | Operation::Larger(a, b)
            | Operation::If(_, a, b) => a == index || b == index,
            Operation::Call(call) => self.calls[call].operand == index,
        };
        match self.operations[index] {
            _ if self.operations.iter().filter(reads).count() > 1 => None,
            Operation::Mul(a, b) => Some([values[a], values[b]]),
            Operation::Negated(a) => self.factors(a, values).map(|[a, b]| [-a, b]),
            _ => None,
        }
    }
}

impl Callee {
    /// The function's exact values at this argument.
    pub fn image(&self, argument: Hull) -> Option<Hull> {
        let known = self.last_image.get().filter(|last| last.0 == argument);
        let image = known.map(|last| last.1).or_else(|| self.function.on(argument).ok())?;
        self.last_image.set(Some((argument, image)));
        Some(image)
    }

    fn after(&self, mut argument: Running, float: Float) -> Option<Running> {
        argument.computed = argument.computed.clamped(Hull::new(self.clamp));
        let is_proved = argument.computed.is_inside(Hull::new(self.range))
            && argument.ideal.is_inside(Hull::new(self.clamp));
        let image = self.image(argument.ideal).filter(|_| is_proved)?;
        let mut value = argument.through(&self.function, self.slope.as_ref(), image)?;
        if self.is_instruction {
            value.computed = self.function.on(argument.computed).ok()?;
            return Some(value.rounded(float, Rounds::IfNormal));
        }
        value = value.approximated(float, self.error.0, self.error.1);
        if let Some(solution) = self.solution.as_ref().filter(|_| value.is_finite(float)) {
            value.computed = value.computed.clamped(solution.values);
        }
        Some(value)
    }
}
