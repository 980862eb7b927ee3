//! The shortest dependency chain, and of those the fewest operations.
//!
//! Any run of terms is `high * x^p + low` for some power at hand. For one set of powers, dynamic
//! programming finds the best splits; the sets are tried from small to large. The search is
//! complete for small polynomials. When its fuel runs out it keeps the best so far, which is never
//! deeper than Estrin's scheme.

use super::builder::{Builder, ZERO, is_unit};
use super::powers::{Powers, Term};
use super::program::Operand;
use std::collections::{BTreeMap, HashMap};

/// Subproblems that one macro call may solve. One polynomial may use half of what is left.
pub const FUEL: usize = 40_000;

/// The terms from power `offset` up to index `end`, divided by that power, by a deadline.
type Run = (u32, usize, usize);

#[derive(Clone, Copy)]
struct Power {
    exponent: u32,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    operations: usize,
    /// Breaks ties for builds without FMA, where a step is two instructions.
    unfused_depth: usize,
    /// The power to split at, or 0 for a value that is at hand.
    split: u32,
}

struct Plan {
    /// Depth, operations, unfused depth.
    score: (usize, usize, usize),
    new_powers: Vec<u32>,
    choices: HashMap<Run, Option<Choice>>,
}

struct Search<'a> {
    builder: &'a Builder,
    terms: &'a [Term],
    /// The first `given` are computed already; the first of all is the base.
    powers: Vec<Power>,
    given: usize,
    choices: HashMap<Run, Option<Choice>>,
    fuel: usize,
}

/// `terms` ascend.
pub fn evaluate(
    builder: &mut Builder,
    powers: &mut Powers,
    terms: &[Term],
    fuel: &mut usize,
) -> Operand {
    let known =
        powers.known().map(|(exponent, power)| Power { exponent, depth: builder.depth(power) });
    let known: Vec<Power> = known.collect();
    let share = *fuel / 2;
    let mut search = Search {
        builder,
        terms,
        given: known.len(),
        powers: known,
        choices: HashMap::new(),
        fuel: share,
    };
    let plan = search.best_plan();
    *fuel -= share - search.fuel;
    for &exponent in &plan.new_powers {
        powers.get(builder, exponent);
    }
    build(builder, powers, terms, &plan, (0, terms.len(), plan.score.0))
}

fn first_from(terms: &[Term], power: u32) -> usize {
    terms.partition_point(|term| term.0 < power)
}

fn build(
    builder: &mut Builder,
    powers: &mut Powers,
    terms: &[Term],
    plan: &Plan,
    run: Run,
) -> Operand {
    let (offset, end, deadline) = run;
    let Some(&Some(Choice { split, .. })) = plan.choices.get(&run) else { return ZERO };
    let (top, coefficient) = terms[end - 1];
    if split == 0 {
        return if top == offset {
            coefficient
        } else {
            powers.get(builder, top - offset).negated_if(coefficient.negated)
        };
    }
    let low = build(
        builder,
        powers,
        terms,
        plan,
        (offset, first_from(terms, offset + split), deadline - 1),
    );
    let high = build(builder, powers, terms, plan, (offset + split, end, deadline - 1));
    let factor = powers.get(builder, split);
    builder.mul_add(high, factor, low)
}

impl Search<'_> {
    fn top(&self) -> u32 {
        self.terms[self.terms.len() - 1].0
    }

    fn best_plan(&mut self) -> Plan {
        for doublings in 1..=self.top().ilog2() {
            let square = Power {
                exponent: 1 << doublings,
                depth: self.powers[0].depth + doublings as usize,
            };
            if self.powers[..self.given].iter().all(|power| power.exponent != square.exponent) {
                self.powers.push(square);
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
        self.powers.truncate(self.given);
        for count in 0.. {
            if count + self.terms.len() - 1 > best.score.1 || self.fuel == 0 {
                break;
            }
            self.try_more_powers(count, &mut best);
        }
        best
    }

    /// Tries each way to add `count` powers, in ascending order, each the product of two others.
    fn try_more_powers(&mut self, count: usize, best: &mut Plan) {
        if count == 0 {
            let sooner = best.score.0.checked_sub(1).and_then(|deadline| self.plan(deadline));
            if let Some(plan) =
                sooner.or_else(|| self.plan(best.score.0)).filter(|plan| plan.score < best.score)
            {
                *best = plan;
            }
            return;
        }
        self.fuel = self.fuel.saturating_sub(self.powers.len().div_ceil(4).pow(2));
        let floor = self.powers[self.given..].last().map_or(1, |power| power.exponent);
        let mut products: BTreeMap<u32, usize> = BTreeMap::new();
        for (index, a) in self.powers.iter().enumerate() {
            for b in &self.powers[..=index] {
                let (exponent, depth) = (a.exponent + b.exponent, a.depth.max(b.depth) + 1);
                if floor < exponent && exponent <= self.top() && depth <= best.score.0 {
                    products
                        .entry(exponent)
                        .and_modify(|known| *known = depth.min(*known))
                        .or_insert(depth);
                }
            }
        }
        products.retain(|&exponent, _| self.powers.iter().all(|power| power.exponent != exponent));
        // Large powers first: they are the likelier to meet the deadline before the fuel runs out.
        for (exponent, depth) in products.into_iter().rev() {
            if self.fuel > 0 {
                self.powers.push(Power { exponent, depth });
                self.try_more_powers(count - 1, best);
                self.powers.pop();
            }
        }
    }

    fn plan(&mut self, deadline: usize) -> Option<Plan> {
        self.choices.clear();
        let choice = self.choose((0, self.terms.len(), deadline))?;
        let new_powers: Vec<u32> =
            self.powers[self.given..].iter().map(|power| power.exponent).collect();
        let score = (deadline, choice.operations + new_powers.len(), choice.unfused_depth);
        Some(Plan { score, new_powers, choices: std::mem::take(&mut self.choices) })
    }

    fn choose(&mut self, run: Run) -> Option<Choice> {
        let (offset, end, deadline) = run;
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
        let at_hand = match top {
            0 => Some(self.builder.depth(coefficient)),
            _ if start + 1 == end && is_unit(coefficient) => {
                self.powers.iter().find(|power| power.exponent == top).map(|power| power.depth)
            }
            _ => None,
        };
        let choice = match at_hand.filter(|&depth| depth <= deadline) {
            Some(unfused_depth) => Some(Choice { operations: 0, unfused_depth, split: 0 }),
            None => {
                let usable = self
                    .powers
                    .iter()
                    .filter(|power| power.exponent <= top && power.depth < deadline);
                let mut usable: Vec<Power> = usable.copied().collect();
                if self.fuel == 0 {
                    usable.retain(|power| power.exponent == 1 << top.ilog2());
                }
                usable.into_iter().filter_map(|power| self.split(run, start, power)).min()
            }
        };
        self.choices.insert(run, choice);
        choice
    }

    fn split(
        &mut self,
        (offset, end, deadline): Run,
        start: usize,
        power: Power,
    ) -> Option<Choice> {
        let middle = first_from(self.terms, offset + power.exponent);
        let high = self.choose((offset + power.exponent, end, deadline - 1))?;
        let (mut operations, mut unfused_depth) =
            (high.operations + 1, high.unfused_depth.max(power.depth) + 1);
        if middle > start {
            let low = self.choose((offset, middle, deadline - 1))?;
            operations += low.operations;
            unfused_depth = unfused_depth.max(low.unfused_depth) + 1;
        }
        Some(Choice { operations, unfused_depth, split: power.exponent })
    }
}
