//! Builds a program, folding constants and computing equal steps once.

use super::program::{Constant, Part, Program, depth_after};
use super::step::{Operand, Step, Test};
use crate::algebra::Budget;
use crate::limits::{self, Limit};
use crate::number::{Float, Rational};
use std::collections::HashMap;

pub const ZERO: Operand = Operand { step: 0, negated: false };
pub const ONE: Operand = Operand { step: 1, negated: false };

pub fn is_zero(operand: Operand) -> bool {
    operand.step == ZERO.step
}

pub fn is_unit(operand: Operand) -> bool {
    operand.step == ONE.step
}

pub struct Builder {
    /// Each step, and whether it is [carried](Program::carried).
    steps: Vec<(Step, bool)>,
    depths: Vec<usize>,
    constants: Vec<(Rational, Part)>,
    step_ids: HashMap<(Step, bool), usize>,
    constant_ids: HashMap<(Rational, Part), usize>,
    budget: Budget,
    /// Whether a sum with a product in it becomes a multiply-add.
    merges_products: bool,
    /// Once this is set, nothing more is built and `finish` fails.
    passed: Option<Limit>,
}

impl Builder {
    pub fn new() -> Self {
        let mut builder = Self {
            steps: Vec::new(),
            depths: Vec::new(),
            constants: Vec::new(),
            step_ids: HashMap::new(),
            constant_ids: HashMap::new(),
            budget: Budget::default(),
            merges_products: true,
            passed: None,
        };
        builder.part(&0.into(), Part::All);
        builder.part(&1.into(), Part::All);
        builder
    }

    /// A builder for steps that are chosen one by one. Its `add` never turns into a multiply-add.
    #[cfg(feature = "approx")]
    pub fn without_merging() -> Self {
        Self { merges_products: false, ..Self::new() }
    }

    /// Fails if a limit has been passed. Long loops call it, so that they stop early.
    pub fn check(&self) -> Result<(), Limit> {
        self.passed.map_or(Ok(()), Err)
    }

    /// The longest chain of instructions that leads to this value.
    pub fn depth(&self, operand: Operand) -> usize {
        self.depths[operand.step]
    }

    pub fn divisors(&self) -> Vec<Operand> {
        let divisor =
            |&(step, _): &(Step, bool)| if let Step::Div(_, b) = step { Some(b) } else { None };
        self.steps.iter().filter_map(divisor).collect()
    }

    pub fn input(&mut self, index: usize) -> Operand {
        self.step(Step::Input(index))
    }

    pub fn constant(&mut self, value: &Rational) -> Operand {
        if value.is_zero() { ZERO } else { self.part(value, Part::All) }
    }

    /// `value` as its rounded part and the rest. The rest is `ZERO` if both float types hold `value`.
    pub fn split(&mut self, value: &Rational) -> (Operand, Operand) {
        if value.round(Float::F32).is_finite() && value.remainder(Float::F32).is_zero() {
            (self.constant(value), ZERO)
        } else {
            (self.part(value, Part::High), self.part(value, Part::Low))
        }
    }

    pub fn part(&mut self, value: &Rational, part: Part) -> Operand {
        let constant = (value.abs(), part);
        let step = *self.constant_ids.entry(constant).or_insert_with_key(|constant| {
            self.steps.push((Step::Constant(self.constants.len()), false));
            self.depths.push(0);
            self.constants.push(constant.clone());
            self.steps.len() - 1
        });
        Operand { step, negated: value.is_negative() }
    }

    /// A step as given, with no folding.
    pub fn step(&mut self, step: Step) -> Operand {
        self.push(step, false)
    }

    /// A step whose rounding error later steps make up for.
    pub fn carried(&mut self, step: Step) -> Operand {
        self.push(step, true)
    }

    pub fn select(&mut self, test: Test<Operand>, then: Operand, otherwise: Operand) -> Operand {
        self.step(Step::Select(test, then, otherwise))
    }

    /// Appends the steps of `program` unchanged, with `inputs` for its inputs, and gives its outputs.
    #[cfg(any(test, feature = "approx"))]
    pub fn splice(&mut self, program: &Program, inputs: &[Operand]) -> Vec<Operand> {
        program.walk(|index, step| {
            if let Step::Input(input) = step {
                inputs[input]
            } else if let Step::Constant(constant) = step {
                self.part(&program.constants[constant].magnitude, program.constants[constant].part)
            } else {
                self.push(step, program.carried[index])
            }
        })
    }

    fn push(&mut self, step: Step, carried: bool) -> Operand {
        // A tenth more than the limit, for the few steps that folding leaves unused.
        if self.step_ids.len() > limits::OPERATIONS + limits::OPERATIONS / 10 {
            self.passed = Some(Limit::Operations);
        }
        if self.passed.is_some() {
            return ZERO;
        }
        let step = *self.step_ids.entry((step, carried)).or_insert_with(|| {
            self.depths.push(depth_after(step, &self.depths));
            self.steps.push((step, carried));
            self.steps.len() - 1
        });
        Operand { step, negated: false }
    }

    fn value(&self, operand: Operand) -> Option<Rational> {
        let Step::Constant(index) = self.steps[operand.step].0 else { return None };
        let (magnitude, Part::All) = &self.constants[index] else { return None };
        Some(if operand.negated { -magnitude } else { magnitude.clone() })
    }

    pub fn is_constant(&self, operand: Operand) -> bool {
        matches!(self.steps[operand.step].0, Step::Constant(_))
    }

    /// The exact result as a new constant, if both operands are constants.
    fn fold(
        &mut self,
        a: Operand,
        b: Operand,
        op: fn(&Rational, &Rational) -> Rational,
    ) -> Option<Operand> {
        if !self.is_constant(a) || !self.is_constant(b) || self.passed.is_some() {
            return None;
        }
        let (a, b) = (self.value(a)?, self.value(b)?);
        let folded = self.budget.charge(a.words(), b.words()).and_then(|()| op(&a, &b).limited());
        self.passed = folded.as_ref().err().copied();
        folded.ok().map(|value| self.constant(&value))
    }

    /// If an operand is a product, the sum becomes a multiply-add.
    pub fn add(&mut self, a: Operand, b: Operand) -> Operand {
        if is_zero(a) || is_zero(b) {
            return if is_zero(a) { b } else { a };
        }
        if let Some(sum) = self.fold(a, b, |a, b| a + b) {
            return sum;
        }
        let (later, earlier) = if self.depth(a) >= self.depth(b) { (a, b) } else { (b, a) };
        for (product, addend) in [(later, earlier), (earlier, later)] {
            let (Step::Mul(a, b), false) = self.steps[product.step] else { continue };
            if self.merges_products {
                return self.step(Step::MulAdd(a.negated_if(product.negated), b, addend));
            }
        }
        self.step(Step::Add(a, b))
    }

    pub fn mul(&mut self, a: Operand, b: Operand) -> Operand {
        if is_zero(a) || is_zero(b) {
            return ZERO;
        }
        if is_unit(a) || is_unit(b) {
            return if is_unit(a) { b.negated_if(a.negated) } else { a.negated_if(b.negated) };
        }
        if let Some(product) = self.fold(a, b, |a, b| a * b) {
            return product;
        }
        let swaps = self.is_constant(b) || (!self.is_constant(a) && a.step < b.step);
        let (a, b) = if swaps { (b, a) } else { (a, b) };
        if self.is_constant(a) {
            return self.step(Step::Mul(a.negated_if(b.negated), b.negated_if(b.negated)));
        }
        self.mul_in_order(a, b)
    }

    /// As [`mul`](Self::mul), but only a constant may change places with the other factor.
    pub fn mul_in_order(&mut self, a: Operand, b: Operand) -> Operand {
        if self.is_constant(a) || self.is_constant(b) {
            return self.mul(a, b);
        }
        self.step(Step::Mul(a.negated_if(a.negated), b.negated_if(b.negated)))
            .negated_if(a.negated != b.negated)
    }

    pub fn mul_add(&mut self, a: Operand, b: Operand, c: Operand) -> Operand {
        let trivial = |operand| is_zero(operand) || is_unit(operand);
        if trivial(a) || trivial(b) || is_zero(c) || (self.is_constant(a) && self.is_constant(b)) {
            let product = self.mul(a, b);
            return self.add(product, c);
        }
        self.step(Step::MulAdd(a, b, c))
    }

    pub fn div(&mut self, a: Operand, b: Operand) -> Operand {
        if is_zero(a) { ZERO } else { self.step(Step::Div(a, b)) }
    }

    /// The program, without the steps that no output needs.
    pub fn finish(self, outputs: &[Operand]) -> Result<Program, Limit> {
        self.check()?;
        let mut needed = vec![false; self.steps.len()];
        outputs.iter().for_each(|output| needed[output.step] = true);
        for (id, (step, _)) in self.steps.iter().enumerate().rev() {
            if needed[id] {
                step.map(|operand| needed[operand.step] = true);
            }
        }
        let (mut program, mut new_ids) = (Program::default(), vec![0; needed.len()]);
        for (id, &(step, carried)) in self.steps.iter().enumerate().filter(|(id, _)| needed[*id]) {
            let mut step = step.map(|operand| Operand { step: new_ids[operand.step], ..operand });
            if let Step::Constant(index) = &mut step {
                let (magnitude, part) = self.constants[*index].clone();
                *index = program.constants.len();
                program.constants.push(Constant::new(magnitude, part));
            }
            new_ids[id] = program.steps.len();
            program.steps.push(step);
            program.carried.push(carried);
        }
        let outputs = outputs.iter().map(|&output| if is_zero(output) { ZERO } else { output });
        program.outputs = outputs.map(|old| Operand { step: new_ids[old.step], ..old }).collect();
        let is_too_long = program.cost().operations > limits::OPERATIONS;
        if is_too_long { Err(Limit::Operations) } else { Ok(program) }
    }
}
