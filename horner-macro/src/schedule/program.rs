//! The flat program: what every scheme builds, and what emitting, `explain!` and the proof read.

use crate::number::{Float, Rational};
use crate::syntax::Basis;
use std::ops::Neg;

/// An earlier step's result. Negating it costs no step: the instruction that reads it does that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Operand {
    pub step: usize,
    pub negated: bool,
}

impl Operand {
    pub fn negated_if(self, negate: bool) -> Self {
        Self { negated: self.negated != negate, ..self }
    }
}

impl Neg for Operand {
    type Output = Self;

    fn neg(self) -> Self {
        self.negated_if(true)
    }
}

/// Which part of a number a constant stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Part {
    /// The number, rounded.
    All,
    /// The number, rounded, in a program that also has the `Low` part.
    High,
    /// What that rounding left over.
    Low,
}

#[derive(Clone, Debug)]
pub struct Constant {
    pub magnitude: Rational,
    pub part: Part,
    /// The value in `f32` and in `f64`.
    pub rounded: [f64; 2],
}

impl Constant {
    pub fn new(magnitude: Rational, part: Part) -> Self {
        let rounded = match part {
            Part::Low => Float::ALL.map(|float| magnitude.remainder(float).round(float)),
            _ => magnitude.rounded(),
        };
        Self { magnitude, part, rounded }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Op {
    Input(usize),
    /// An index into [`Program::constants`].
    Constant(usize),
    Add,
    Mul,
    /// `a * b + c`, fused or not as the `fma` option says.
    MulAdd,
    Div,
    /// The rounding error of `a + b`: the exact sum minus the rounded one.
    SumError,
    /// The rounding error of `a * b`.
    ProductError,
    /// `b` if `a` is finite, else `c`.
    IfFinite,
    /// `c` if `|a| > b`, else `d`.
    IfBeyond,
    /// The Taylor coefficient of that order, at `a`, of the polynomial in the Rust list `input`.
    List {
        basis: Basis,
        input: usize,
        order: u32,
    },
}

impl Op {
    /// Instructions, and the longest chain among them, on a machine with FMA.
    pub fn cost(self) -> Cost {
        let (operations, depth) = match self {
            Self::Input(_) | Self::Constant(_) => (0, 0),
            Self::SumError => (5, 5),
            Self::ProductError => (1, 2),
            _ => (1, 1),
        };
        Cost { operations, depth }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Step {
    pub op: Op,
    pub operands: Vec<Operand>,
    /// True in a compensated program if later steps make up for this one's rounding.
    pub carried: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub operations: usize,
    pub depth: usize,
}

/// Each step reads only earlier ones, and each is needed for an output.
#[derive(Clone, Debug)]
pub struct Program {
    pub steps: Vec<Step>,
    pub constants: Vec<Constant>,
    pub outputs: Vec<Operand>,
}

impl Program {
    /// The constant that an operand reads, if it reads one.
    pub fn constant(&self, operand: Operand) -> Option<&Constant> {
        let Op::Constant(index) = self.steps[operand.step].op else { return None };
        Some(&self.constants[index])
    }

    /// The value of that constant, with the operand's sign.
    pub fn number(&self, operand: Operand) -> Option<Rational> {
        let magnitude = &self.constant(operand)?.magnitude;
        Some(if operand.negated { -magnitude } else { magnitude.clone() })
    }

    /// How many steps and outputs read each step.
    pub fn readers(&self) -> Vec<usize> {
        let mut readers = vec![0; self.steps.len()];
        for operand in self.steps.iter().flat_map(|step| &step.operands).chain(&self.outputs) {
            readers[operand.step] += 1;
        }
        readers
    }

    pub fn cost(&self) -> Cost {
        let mut depths: Vec<usize> = Vec::new();
        for step in &self.steps {
            let ready = step.operands.iter().map(|operand| depths[operand.step]).max().unwrap_or(0);
            depths.push(ready + step.op.cost().depth);
        }
        Cost {
            operations: self.steps.iter().map(|step| step.op.cost().operations).sum(),
            depth: depths.into_iter().max().unwrap_or(0),
        }
    }
}
