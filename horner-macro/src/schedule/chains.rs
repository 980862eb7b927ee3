//! Evaluates sums by one scheme. Each atom, and each power of it, is computed once for all of them.

use super::builder::{Builder, ONE, ZERO, is_zero};
use super::nested::{Nested, Univariate, shared_atoms};
use super::orders::Orders;
use super::powers::{Powers, Term};
use super::step::{Cost, ListOrder, Operand, Step};
use super::strides::Strides;
use super::{estrin, horner, latency};
use crate::algebra::{Atom, AtomId, Monomial, Sum};
use crate::limits::Limited;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// How to evaluate a polynomial in one value.
#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Horner,
    /// Horner's rule with one step for each power, present or not, as the textbook triangle has.
    UnitSteps,
    Estrin,
    Latency,
}

/// How hard to search.
struct Effort {
    /// How many addition chains are followed at once.
    beam: usize,
    /// How many subproblems `scheme = latency` may solve.
    fuel: usize,
}

const THOROUGH: Effort = Effort { beam: 128, fuel: latency::FUEL };

/// For comparing up to 120 orders of a sum's atoms. The latency search still finds the least depth.
const QUICK: Effort = Effort { beam: 3, fuel: 100 };

/// The value of each sum. `order` is the highest derivative that a triangle will take of the steps.
pub fn evaluate(
    builder: &mut Builder,
    orders: &Orders,
    sums: &[&Sum],
    order: u32,
) -> Limited<Vec<Operand>> {
    let (form, rule) = (&orders.polynomial.form, orders.rule);
    let atoms = form.needed(sums.iter().copied());
    let inner = atoms.iter().flat_map(|&atom| form.atom(atom).sums());
    let arrange = |sum| {
        let strides = if rule == Rule::Horner { Strides::safe(sum, order) } else { Strides::ANY };
        Nested { strides, ..cheapest_nesting(sum, rule) }
    };
    let nestings: Vec<Nested> = inner.chain(sums.iter().copied()).map(arrange).collect();
    let mut chains = Chains::new(builder, &nestings, rule, THOROUGH);
    let mut nestings = nestings.iter();
    for atom in atoms {
        let is_group = matches!(form.atom(atom), Atom::Group(_) | Atom::List { .. });
        let mut parts = Vec::new();
        for part in nestings.by_ref().take(form.atom(atom).sums().len()) {
            let centred = (is_group && orders.splits_centres).then(|| chains.centred(part));
            parts.push(centred.flatten().unwrap_or_else(|| chains.nested(part)));
        }
        let value = match *form.atom(atom) {
            Atom::Input => chains.builder.input(atom),
            Atom::Group(_) => parts[0],
            Atom::Quotient(..) => chains.builder.div(parts[0], parts[1]),
            Atom::Product(..) => chains.builder.mul_in_order(parts[0], parts[1]),
            Atom::List { basis, input, .. } => {
                chains.builder.step(Step::List(ListOrder { basis, input, order: 0 }, parts[0]))
            }
        };
        chains.define(atom, value);
    }
    nestings.map(|nested| chains.builder.check().map(|()| chains.nested(nested))).collect()
}

/// Tries every order in which to factor out the commonest atoms. The larger the sum, the fewer
/// atoms take part.
fn cheapest_nesting(sum: &Sum, rule: Rule) -> Nested<'_> {
    let nested = |order: &[AtomId]| {
        let mut nested = Nested::new(sum, order);
        if matches!(rule, Rule::Horner | Rule::Estrin) {
            nested.add_lowest_term_last();
        }
        nested
    };
    let first = sum.atoms().next();
    if sum.atoms().all(|atom| Some(atom) == first) {
        return nested(&[]);
    }
    let mut atoms = shared_atoms(sum);
    atoms.truncate(match sum.atoms().count() {
        ..=60 => 5,
        61..=300 => 4,
        301..=1_200 => 3,
        1_201..=4_000 => 2,
        _ => 1,
    });
    if atoms.len() < 2 {
        return nested(&[]);
    }
    let cheapest = permutations(&atoms).into_iter().min_by_key(|order| {
        let Cost { operations, depth } = trial(sum, &nested(order), rule);
        if rule == Rule::Latency { (depth, operations) } else { (operations, depth) }
    });
    nested(&cheapest.unwrap_or_default())
}

fn permutations(atoms: &[AtomId]) -> Vec<Vec<AtomId>> {
    atoms.iter().fold(vec![Vec::new()], |orders, &atom| {
        let insertions = |order: Vec<AtomId>| {
            (0..=order.len()).rev().map(move |at| [&order[..at], &[atom], &order[at..]].concat())
        };
        orders.into_iter().flat_map(insertions).collect()
    })
}

/// The cost of `nested` alone, not counting the steps inside its atoms.
fn trial(sum: &Sum, nested: &Nested, rule: Rule) -> Cost {
    let mut builder = Builder::new();
    let mut chains = Chains::new(&mut builder, std::slice::from_ref(nested), rule, QUICK);
    for atom in sum.atoms() {
        let value = chains.builder.input(atom);
        chains.define(atom, value);
    }
    let value = chains.nested(nested);
    let too_long = Cost { operations: usize::MAX, depth: usize::MAX };
    builder.finish(&[value]).map_or(too_long, |program| program.cost())
}

struct Chains<'a> {
    builder: &'a mut Builder,
    rule: Rule,
    /// Whether each part of a sum is added onto the last, as in Horner's rule. The other rules keep
    /// the parts independent, so that the CPU can overlap them.
    is_serial: bool,
    /// Those of the sum that is being evaluated.
    strides: Strides,
    /// The powers of each atom that have been computed, as [`Powers::known`] holds them.
    powers: HashMap<AtomId, Vec<(u32, Operand)>>,
    /// For Horner's rule: each atom's addition chain, chosen for all the sums at once.
    addition_chains: HashMap<AtomId, Vec<u32>>,
    fuel: usize,
}

impl<'a> Chains<'a> {
    fn new(builder: &'a mut Builder, nestings: &[Nested], rule: Rule, effort: Effort) -> Self {
        let mut gaps = HashMap::new();
        if rule == Rule::Horner {
            nestings.iter().for_each(|nested| nested.count_gaps(&mut gaps));
        }
        let (addition_chains, fuel) = (horner::addition_chains(gaps, effort.beam), effort.fuel);
        let (is_serial, strides) = (matches!(rule, Rule::Horner | Rule::UnitSteps), Strides::ANY);
        Self { builder, rule, is_serial, strides, powers: HashMap::new(), addition_chains, fuel }
    }

    fn define(&mut self, atom: AtomId, value: Operand) {
        let mut known = vec![(1, value)];
        for &exponent in self.addition_chains.get(&atom).into_iter().flatten() {
            Powers { builder: self.builder, known: &mut known }.get(exponent);
        }
        self.powers.insert(atom, known);
    }

    /// `±x + c` with `c` in two parts: near the centre the first sum is exact, and the second
    /// restores the digits that rounding `c` took.
    fn centred(&mut self, group: &Nested) -> Option<Operand> {
        let [(constant, centre), (monomial, slope)] = &group.terms[..] else { return None };
        let ([], &[(atom, 1)]) = (&constant[..], &monomial[..]) else { return None };
        if !slope.is_unit() || !group.univariates.is_empty() {
            return None;
        }
        let x = self.powers.get(&atom)?[0].1.negated_if(slope.is_negative());
        let (high, low) = self.builder.split(centre);
        let rough = self.builder.add(x, high);
        Some(self.builder.add(rough, low))
    }

    fn nested(&mut self, nested: &Nested) -> Operand {
        let outer = std::mem::replace(&mut self.strides, nested.strides);
        let (mut total, mut apart, is_serial) = (ZERO, Vec::new(), self.is_serial);
        let mut tail = |total: Operand, builder: &Builder| {
            if is_serial || builder.depth(total) == 0 {
                return total;
            }
            apart.push(total);
            ZERO
        };
        for (monomial, coefficient) in &nested.terms {
            let coefficient = self.builder.constant(coefficient);
            total = self.term(coefficient, monomial, tail(total, self.builder));
        }
        for Univariate { atom, coefficients } in nested.univariates.iter().rev() {
            let terms =
                coefficients.iter().map(|(power, sum)| (*power, self.nested(sum))).collect();
            // If there is only one, its scheme decides when to add the rest, however late it comes.
            let tail = if nested.univariates.len() > 1 { tail(total, self.builder) } else { total };
            total = self.univariate(*atom, terms, tail);
        }
        apart.push(total);
        self.strides = outer;
        self.balance(apart, Builder::add).unwrap_or(ZERO)
    }

    /// `coefficient * monomial + tail`.
    fn term(&mut self, coefficient: Operand, monomial: &Monomial, tail: Operand) -> Operand {
        let Some((&(last, last_power), rest)) = monomial.split_last() else {
            return self.builder.add(coefficient, tail);
        };
        let one_by_one = self.is_serial || rest.is_empty();
        let mut times = |by, &(atom, power): &_| self.univariate(atom, vec![(power, by)], ZERO);
        if one_by_one {
            let product = rest.iter().fold(coefficient, times);
            return self.univariate(last, vec![(last_power, product)], tail);
        }
        let mut coefficient = Some(coefficient);
        let factors = monomial.iter().map(|power| times(coefficient.take().unwrap_or(ONE), power));
        let factors = factors.collect();
        let product = self.balance(factors, Builder::mul).unwrap_or(ONE);
        self.builder.add(product, tail)
    }

    /// Joins the two earliest values until one is left, which gives the shallowest tree.
    fn balance(
        &mut self,
        values: Vec<Operand>,
        join: fn(&mut Builder, Operand, Operand) -> Operand,
    ) -> Option<Operand> {
        if let [only] = values[..] {
            return Some(only);
        }
        let mut queue: BinaryHeap<_> =
            values.into_iter().map(|value| Reverse((self.builder.depth(value), value))).collect();
        loop {
            let Reverse((_, first)) = queue.pop()?;
            let Some(Reverse((_, second))) = queue.pop() else { return Some(first) };
            let joined = join(self.builder, first, second);
            queue.push(Reverse((self.builder.depth(joined), joined)));
        }
    }

    /// The polynomial in `atom` that has these terms, plus `tail`.
    fn univariate(&mut self, atom: AtomId, mut terms: Vec<Term>, tail: Operand) -> Operand {
        let (Some(known), Ok(())) = (self.powers.get_mut(&atom), self.builder.check()) else {
            return ZERO;
        };
        let powers = &mut Powers { builder: self.builder, known };
        if !is_zero(tail) {
            terms.insert(0, (0, tail));
        }
        match self.rule {
            Rule::Horner | Rule::UnitSteps => {
                let chain = self.addition_chains.get(&atom).map_or(&[1][..], Vec::as_slice);
                horner::evaluate(powers, chain, self.strides, &terms)
            }
            Rule::Estrin => estrin::evaluate(powers, &terms),
            Rule::Latency => latency::evaluate(powers, &terms, &mut self.fuel),
        }
    }
}
