//! The shortest dependency chain, with FMA and without, in few operations.
//!
//! Any run of terms is `high * x^p + low` for some power at hand. For one set of powers, dynamic
//! programming finds the best splits. The search starts from the repeated squares, as in Estrin's
//! scheme, and then tries other sets from small to large. It accepts one that saves operations only
//! if the chain gets no longer without FMA. When its fuel runs out it keeps the best so far.

use super::builder::{Builder, ZERO, is_unit};
use super::powers::{Powers, Term, first_from};
use super::step::Operand;
use crate::algebra::sorted;
use std::collections::HashMap;

/// Subproblems that one macro call may solve. One polynomial may use half of what is left.
pub const FUEL: usize = 40_000;

// Cycles that an unfused multiplication and addition take on recent x86-64 cores.
const MULTIPLY: usize = 3;
const ADD: usize = 2;

/// A dense polynomial with more terms than this keeps all the repeated squares. Without FMA, LLVM
/// packs pairs of steps into SSE2 vectors. Estrin's regular tree then needs few shuffles, while
/// other trees need so many that they measure slower, even where their chain is shorter.
const MOST_DENSE_TERMS_TO_SEARCH: usize = 9;

/// A subproblem: the terms from the power `offset` on and before the index `end`, divided by
/// `x^offset`, in a chain of at most `deadline` fused steps.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    offset: u32,
    end: usize,
    deadline: usize,
}

impl Run {
    /// The runs `low` and `high` in `high * x^power + low`.
    fn split(self, terms: &[Term], power: u32) -> [Self; 2] {
        let (middle, deadline) = (self.offset + power, self.deadline - 1);
        [
            Self { end: first_from(terms, middle), deadline, ..self },
            Self { offset: middle, deadline, ..self },
        ]
    }
}

#[derive(Clone, Copy)]
struct Power {
    exponent: u32,
    depth: usize,
}

/// How to compute one run.
#[derive(Clone, Copy)]
struct Choice {
    operations: usize,
    unfused_cycles: usize,
    /// The power to split at, or 0 for a value that is at hand.
    split: u32,
}

struct Plan {
    depth: usize,
    operations: usize,
    unfused_cycles: usize,
    new_powers: Vec<Power>,
    choices: HashMap<Run, Option<Choice>>,
}

struct Search<'a> {
    builder: &'a Builder,
    terms: &'a [Term],
    /// The first is `x` itself. The first `given` are computed already.
    powers: Vec<Power>,
    given: usize,
    choices: HashMap<Run, Option<Choice>>,
    fuel: usize,
}

/// `terms` are in ascending order.
pub fn evaluate(powers: &mut Powers, terms: &[Term], fuel: &mut usize) -> Operand {
    let builder = &*powers.builder;
    let with_depth = |&(exponent, power): &Term| Power { exponent, depth: builder.depth(power) };
    let known: Vec<Power> = powers.known.iter().map(with_depth).collect();
    let (given, share, choices) = (known.len(), *fuel / 2, HashMap::new());
    let mut search = Search { builder, terms, powers: known, given, choices, fuel: share };
    let plan = search.best_plan();
    *fuel -= share - search.fuel;
    for power in &plan.new_powers {
        powers.get(power.exponent);
    }
    build(powers, terms, &plan, Run { offset: 0, end: terms.len(), deadline: plan.depth })
}

fn build(powers: &mut Powers, terms: &[Term], plan: &Plan, run: Run) -> Operand {
    let Some(&Some(Choice { split, .. })) = plan.choices.get(&run) else { return ZERO };
    let (top, coefficient) = terms[run.end - 1];
    match split {
        0 if top == run.offset => coefficient,
        0 => powers.get(top - run.offset).negated_if(coefficient.negated),
        _ => {
            let [low, high] = run.split(terms, split).map(|half| build(powers, terms, plan, half));
            powers.join(high, split, low)
        }
    }
}

impl Search<'_> {
    fn degree(&self) -> u32 {
        self.terms[self.terms.len() - 1].0
    }

    /// The depth of this power of `x`, if it is at hand.
    fn depth_of(&self, exponent: u32) -> Option<usize> {
        self.powers.iter().find(|power| power.exponent == exponent).map(|power| power.depth)
    }

    fn best_plan(&mut self) -> Plan {
        for doublings in 1..=self.degree().ilog2() {
            let (exponent, depth) = (1 << doublings, self.powers[0].depth + doublings as usize);
            if self.depth_of(exponent).is_none() {
                self.powers.push(Power { exponent, depth });
            }
        }
        let mut deadline =
            self.terms.iter().map(|term| self.builder.depth(term.1)).max().unwrap_or(0);
        let mut best = loop {
            match self.plan(deadline) {
                Some(plan) => break plan,
                None => deadline += 1,
            }
        };
        let is_dense = self.terms.windows(2).all(|pair| pair[0].0 + 1 == pair[1].0);
        if is_dense && self.terms.len() > MOST_DENSE_TERMS_TO_SEARCH {
            return best;
        }
        let most_cycles = best.unfused_cycles;
        self.powers.truncate(self.given);
        for count in 0.. {
            if count + self.terms.len() - 1 > best.operations || self.fuel == 0 {
                break;
            }
            self.try_more_powers(count, most_cycles, &mut best);
        }
        best
    }

    /// Tries each way to add `count` powers, in ascending order, each the product of two others.
    /// A plan that is no sooner than `best` must take at most `most_cycles` without FMA.
    fn try_more_powers(&mut self, count: usize, most_cycles: usize, best: &mut Plan) {
        if count == 0 {
            let sooner = best.depth.checked_sub(1).and_then(|deadline| self.plan(deadline));
            let cost = |plan: &Plan| (plan.operations, plan.unfused_cycles);
            let is_cheaper =
                |plan: &Plan| plan.unfused_cycles <= most_cycles && cost(plan) < cost(best);
            if let Some(plan) = sooner.or_else(|| self.plan(best.depth).filter(is_cheaper)) {
                *best = plan;
            }
            return;
        }
        self.fuel = self.fuel.saturating_sub(self.powers.len().div_ceil(4).pow(2));
        let floor = self.powers[self.given..].last().map_or(1, |power| power.exponent);
        let mut products = Vec::new();
        for (index, a) in self.powers.iter().enumerate() {
            for b in &self.powers[..=index] {
                let (exponent, depth) = (a.exponent + b.exponent, a.depth.max(b.depth) + 1);
                if floor < exponent && exponent <= self.degree() && depth <= best.depth {
                    let least = sorted::entry(&mut products, exponent, depth);
                    *least = depth.min(*least);
                }
            }
        }
        products.retain(|&(exponent, _)| self.depth_of(exponent).is_none());
        // Large powers first: they are the likelier to meet the deadline before the fuel runs out.
        for (exponent, depth) in products.into_iter().rev() {
            if self.fuel > 0 {
                self.powers.push(Power { exponent, depth });
                self.try_more_powers(count - 1, most_cycles, best);
                self.powers.pop();
            }
        }
    }

    /// The best plan with the present powers, if there is one that meets the deadline.
    fn plan(&mut self, deadline: usize) -> Option<Plan> {
        self.choices.clear();
        let whole = Run { offset: 0, end: self.terms.len(), deadline };
        let Choice { operations, unfused_cycles, .. } = self.choose(whole)?;
        let new_powers = self.powers[self.given..].to_vec();
        let operations = operations + new_powers.len();
        let choices = std::mem::take(&mut self.choices);
        Some(Plan { depth: deadline, operations, unfused_cycles, new_powers, choices })
    }

    fn choose(&mut self, run: Run) -> Option<Choice> {
        let Run { offset, end, deadline } = run;
        let (top, coefficient) = (self.terms[end - 1].0 - offset, self.terms[end - 1].1);
        // A step at most doubles the number of factors in a term.
        let factors = top + u32::from(!is_unit(coefficient));
        if top > 0 && self.powers[0].depth + factors.next_power_of_two().ilog2() as usize > deadline
        {
            return None;
        }
        if let Some(&known) = self.choices.get(&run) {
            return known;
        }
        self.fuel = self.fuel.saturating_sub(1);
        let start = first_from(self.terms, offset);
        let depth_at_hand = match top {
            0 => Some(self.builder.depth(coefficient)),
            _ if start + 1 == end && is_unit(coefficient) => self.depth_of(top),
            _ => None,
        };
        let choice = if let Some(depth) = depth_at_hand.filter(|&depth| depth <= deadline) {
            Some(Choice { operations: 0, unfused_cycles: depth * MULTIPLY, split: 0 })
        } else {
            let mut usable = self.powers.clone();
            usable.retain(|power| power.exponent <= top && power.depth < deadline);
            if self.fuel == 0 {
                usable.retain(|power| power.exponent == 1 << top.ilog2());
            }
            // Of equal splits the highest is taken, which is Estrin's.
            let splits = usable.into_iter().filter_map(|power| self.split(run, start, power));
            splits.min_by_key(|choice| (choice.operations, choice.unfused_cycles, !choice.split))
        };
        self.choices.insert(run, choice);
        choice
    }

    /// `start` is the index of the run's first term.
    fn split(&mut self, run: Run, start: usize, power: Power) -> Option<Choice> {
        let [low, high] = run.split(self.terms, power.exponent);
        let high = self.choose(high)?;
        let mut operations = high.operations + 1;
        let mut unfused_cycles = high.unfused_cycles.max(power.depth * MULTIPLY) + MULTIPLY;
        if low.end > start {
            let low = self.choose(low)?;
            operations += low.operations;
            unfused_cycles = unfused_cycles.max(low.unfused_cycles) + ADD;
        }
        Some(Choice { operations, unfused_cycles, split: power.exponent })
    }
}
