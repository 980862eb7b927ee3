//! Rewrites a program for `numbers`, where each step is an operator of the user's types.
//!
//! Those types may differ, and may have few operators: a vector has `V + V` and `V * scalar`, and
//! a dual number has `Dual * f64` but not `f64 * Dual`. So the operands are put in a fixed order,
//! and no step needs a unary minus. In the result, a negated operand is either a number or the
//! second operand of an addition, which is then a subtraction.

use super::builder::{Builder, ONE, ZERO, is_zero};
use super::program::{Program, Reading};
use super::step::{Operand, Step};
use crate::limits::Limited;
use crate::syntax::{Call, Entries, Expr, ExprKind, Fma, Numbers};

/// What a step is computed from, which is all that is known of its type.
#[derive(Clone, Copy)]
pub struct Sources {
    pub variable: bool,
    /// True if it is computed from any other input.
    pub value: bool,
}

impl Reading for Sources {
    fn negated(self) -> Self {
        self
    }
}

impl Sources {
    pub fn of_steps(program: &Program, variable: Option<usize>) -> Vec<Self> {
        let mut all = Vec::new();
        let number = Self { variable: false, value: false };
        program.walk(|_, step: Step<Self>| {
            let own = match step {
                Step::Input(input) if Some(input) == variable => Self { variable: true, ..number },
                Step::Input(_) | Step::List(..) => Self { value: true, ..number },
                Step::Constant(_)
                | Step::Add(..)
                | Step::Mul(..)
                | Step::MulAdd(..)
                | Step::Div(..)
                | Step::Select(..)
                | Step::Float(_) => number,
            };
            let sources = step.operands().into_iter().fold(own, Self::and);
            all.push(sources);
            sources
        });
        all
    }

    pub fn is_number(self) -> bool {
        !self.variable && !self.value
    }

    fn and(self, other: Self) -> Self {
        Self { variable: self.variable || other.variable, value: self.value || other.value }
    }
}

/// Whether `-` may be used on the formula's values. Otherwise they are multiplied by -1, so that a
/// formula which never subtracts them asks for no `Sub`.
pub fn may_subtract_values(call: &Call) -> bool {
    let is_value = |expr: &Expr| match &expr.kind {
        ExprKind::Input(input) => Some(*input) != call.variable,
        ExprKind::List(list) => matches!(list.entries, Entries::Rust(_)),
        _ => false,
    };
    let subtracts_value =
        |expr: &Expr| matches!(expr.kind, ExprKind::Negated(_)) && expr.find(&is_value).is_some();
    // A function's numbers may be unsigned, and then there is no -1.
    let by_function =
        matches!(&call.options.numbers, Some(given) if matches!(given.value, Numbers::Function(_)));
    by_function || call.formula.find(&subtracts_value).is_some()
}

pub fn for_operators(call: &Call, program: &Program) -> Limited<Program> {
    let sources = Sources::of_steps(program, call.variable);
    let mut rewriter = Rewriter {
        builder: Builder::new(),
        may_subtract_values: may_subtract_values(call),
        fuses: call.options.fma == Fma::Always,
    };
    let values = program.walk(|index, step| {
        let operand = match step {
            Step::Input(input) => rewriter.builder.input(input),
            Step::Constant(index) => rewriter.builder.constant(&program.constants[index].magnitude),
            Step::Add(a, b) => rewriter.add(a, b).operand,
            Step::Mul(a, b) => rewriter.mul(a, b).operand,
            Step::MulAdd(a, b, c) => rewriter.mul_add(a, b, c),
            Step::Div(..) | Step::List(..) | Step::Select(..) | Step::Float(_) => {
                let step = step.map(|value| rewriter.signed(value));
                rewriter.builder.step(step)
            }
        };
        Value { operand, sources: sources[index] }
    });
    let mut outputs: Vec<Operand> = Vec::new();
    let mut latest: Option<Value> = None;
    for output in values {
        // A zero order of a vector is the order before it, which is a constant, times zero.
        let vector = latest.filter(|latest| latest.sources.value);
        outputs.push(match vector.filter(|_| is_zero(output.operand)) {
            Some(vector) => {
                let operand = vector.operand.negated_if(vector.operand.negated);
                rewriter.builder.step(Step::Mul(operand, ZERO))
            }
            None => rewriter.signed(*latest.insert(output)),
        });
    }
    rewriter.builder.finish(&outputs)
}

/// A step of the new program. Its sign may still have to be applied.
#[derive(Clone, Copy)]
struct Value {
    operand: Operand,
    sources: Sources,
}

impl Reading for Value {
    fn negated(self) -> Self {
        self.negated_if(true)
    }
}

impl Value {
    fn negated_if(self, negate: bool) -> Self {
        Self { operand: self.operand.negated_if(negate), ..self }
    }

    /// True if it needs a step to apply its sign. A number is simply written with its sign.
    fn lacks_sign(self) -> bool {
        self.operand.negated && !self.sources.is_number()
    }
}

struct Rewriter {
    builder: Builder,
    may_subtract_values: bool,
    fuses: bool,
}

impl Rewriter {
    fn signed(&mut self, value: Value) -> Operand {
        if value.lacks_sign() {
            self.builder.step(Step::Mul(-value.operand, -ONE))
        } else {
            value.operand
        }
    }

    /// A value comes first, then what depends only on the variable, then a number. Two values keep
    /// their order. The product's sign goes to the second factor.
    fn factors(a: Value, b: Value) -> (Value, Value) {
        let rank = |sources: Sources| (!sources.value, sources.is_number());
        let (a, b) = if rank(b.sources) < rank(a.sources) { (b, a) } else { (a, b) };
        (a.negated_if(a.operand.negated), b.negated_if(a.operand.negated))
    }

    /// The sign is left to the next step, unless a number can take it.
    fn mul(&mut self, a: Value, b: Value) -> Value {
        let (a, b) = Self::factors(a, b);
        let product = Step::Mul(a.operand, b.operand.negated_if(b.lacks_sign()));
        let operand = self.builder.step(product).negated_if(b.lacks_sign());
        Value { operand, sources: a.sources.and(b.sources) }
    }

    /// What depends on the variable comes first, then other values, then a number.
    fn add(&mut self, a: Value, b: Value) -> Value {
        let rank = |sources: Sources| (!sources.variable, sources.is_number());
        let (a, b) = if rank(b.sources) < rank(a.sources) { (b, a) } else { (a, b) };
        let can_subtract = |value: Value| !value.sources.value || self.may_subtract_values;
        let are_alike = a.sources.value == b.sources.value;
        let may_swap = !b.sources.is_number() && !b.lacks_sign() && are_alike;
        let sum = if a.lacks_sign() && can_subtract(a) && may_swap {
            Step::Add(b.operand, a.operand)
        } else if b.lacks_sign() && can_subtract(b) {
            Step::Add(self.signed(a), b.operand)
        } else {
            Step::Add(self.signed(a), self.signed(b))
        };
        Value { operand: self.builder.step(sum), sources: a.sources.and(b.sources) }
    }

    fn mul_add(&mut self, a: Value, b: Value, c: Value) -> Operand {
        if !self.fuses {
            let product = self.mul(a, b);
            return self.add(product, c).operand;
        }
        let (a, b) = Self::factors(a, b);
        let step = Step::MulAdd(a.operand, self.signed(b), self.signed(c));
        self.builder.step(step)
    }
}
