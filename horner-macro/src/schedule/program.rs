//! The flat program: what every scheme builds, and what emitting, `explain!` and the proof read.

use super::step::{Cost, Operand, Step};
use crate::number::{Float, Rational};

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

/// What one reader of programs knows about a step's result: a number, a bound, a text or a series.
pub trait Reading: Clone {
    fn negated(self) -> Self;
}

impl Reading for Operand {
    fn negated(self) -> Self {
        -self
    }
}

/// `None` is for a result that the reader cannot follow.
impl<V: Reading> Reading for Option<V> {
    fn negated(self) -> Self {
        self.map(V::negated)
    }
}

impl<V: Reading> Reading for Vec<V> {
    fn negated(self) -> Self {
        self.into_iter().map(V::negated).collect()
    }
}

/// Each step reads only earlier ones, and each is needed for an output.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub steps: Vec<Step>,
    /// For each step, whether later steps make up for its rounding, as they do under compensation.
    pub carried: Vec<bool>,
    pub constants: Vec<Constant>,
    pub outputs: Vec<Operand>,
}

impl Program {
    /// Gives `read` each step in order, with its index and with what `read` returned for its
    /// operands, their signs applied. The result is the same for each output.
    pub fn walk<V: Reading>(&self, mut read: impl FnMut(usize, Step<V>) -> V) -> Vec<V> {
        fn signed<V: Reading>(values: &[V], operand: Operand) -> V {
            let value = values[operand.step].clone();
            if operand.negated { value.negated() } else { value }
        }
        let mut values = Vec::with_capacity(self.steps.len());
        for &step in &self.steps {
            let earlier = &values[..];
            values.push(read(earlier.len(), step.map(|operand| signed(earlier, operand))));
        }
        self.outputs.iter().map(|&output| signed(&values, output)).collect()
    }

    /// Every operand of every step, and then the outputs.
    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        self.steps.iter().flat_map(|step| step.operands()).chain(self.outputs.iter().copied())
    }

    /// The constant that an operand reads, if it reads one.
    pub fn constant(&self, operand: Operand) -> Option<&Constant> {
        let Step::Constant(index) = self.steps[operand.step] else { return None };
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
        self.operands().for_each(|operand| readers[operand.step] += 1);
        readers
    }

    pub fn cost(&self) -> Cost {
        let (mut operations, mut depths) = (0, Vec::new());
        for &step in &self.steps {
            operations += step.description().cost.operations;
            depths.push(depth_after(step, &depths));
        }
        Cost { operations, depth: depths.into_iter().max().unwrap_or(0) }
    }
}

/// The longest chain of instructions that ends with `step`, given the same for the earlier steps.
pub fn depth_after(step: Step, depths: &[usize]) -> usize {
    let mut ready = 0;
    step.map(|operand| ready = depths[operand.step].max(ready));
    ready + step.description().cost.depth
}
