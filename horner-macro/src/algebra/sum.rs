//! A sparse polynomial with exact coefficients, and arithmetic on it that keeps to the limits.

use crate::limits::{self, Limit, Limited};
use crate::number::Rational;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// An atom of a [`Form`](super::Form). The inputs come first, in their own order.
pub type AtomId = usize;

/// A product of powers, sorted by atom. No power is zero.
pub type Monomial = Vec<(AtomId, u32)>;

/// Each monomial with its coefficient, which is never zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum(BTreeMap<Monomial, Rational>);

/// Counts the exact arithmetic done so far, and fails when there has been too much. The work can
/// explode although every number and every degree is within its own limit.
#[derive(Default)]
pub struct Budget(u64);

impl Budget {
    /// The fixed cost of one operation, counted in multiplications of machine words.
    const WORDS_PER_OPERATION: u64 = 200;

    /// Pays for one operation on numbers of these sizes.
    pub fn charge(&mut self, a_words: u64, b_words: u64) -> Limited<()> {
        self.0 += Self::WORDS_PER_OPERATION + (a_words + 2) * (b_words + 2);
        if self.0 > 2 * limits::OPERATIONS as u64 * Self::WORDS_PER_OPERATION {
            return Err(Limit::Work);
        }
        Ok(())
    }

    pub fn mul(&mut self, a: &Rational, b: &Rational) -> Limited<Rational> {
        self.charge(a.words(), b.words())?;
        (a * b).limited()
    }
}

pub fn power_of(atom: AtomId, monomial: &Monomial) -> u32 {
    monomial.iter().find(|factor| factor.0 == atom).map_or(0, |factor| factor.1)
}

/// `monomial` with its power of `atom` replaced.
pub fn with_power(monomial: &Monomial, atom: AtomId, power: u32) -> Monomial {
    let mut factors: Monomial =
        monomial.iter().copied().filter(|factor| factor.0 != atom).collect();
    if power > 0 {
        factors.insert(factors.partition_point(|factor| factor.0 < atom), (atom, power));
    }
    factors
}

/// The product of these factors, which may come in any order and repeat.
pub fn merged(mut factors: Monomial) -> Limited<Monomial> {
    factors.sort_unstable();
    factors.dedup_by(|next, kept| {
        if next.0 == kept.0 {
            kept.1 = kept.1.saturating_add(next.1);
        }
        next.0 == kept.0
    });
    factors.retain(|factor| factor.1 > 0);
    if factors.iter().any(|factor| factor.1 > limits::DEGREE) {
        return Err(Limit::Degree);
    }
    Ok(factors)
}

pub fn raised(monomial: &Monomial, exponent: u32) -> impl Iterator<Item = (AtomId, u32)> {
    monomial.iter().map(move |&(atom, power)| (atom, power.saturating_mul(exponent)))
}

impl Sum {
    pub fn term(coefficient: Rational, monomial: Monomial) -> Self {
        let mut sum = Self::default();
        if !coefficient.is_zero() {
            sum.0.insert(monomial, coefficient);
        }
        sum
    }

    pub fn constant(value: Rational) -> Self {
        Self::term(value, Vec::new())
    }

    pub fn power(atom: AtomId, power: u32) -> Self {
        Self::term(1.into(), with_power(&Vec::new(), atom, power))
    }

    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &Rational)> + Clone {
        self.0.iter()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The atoms of every term, with repeats.
    pub fn atoms(&self) -> impl Iterator<Item = AtomId> {
        self.0.keys().flatten().map(|factor| factor.0)
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Rational {
        self.0.get(monomial).cloned().unwrap_or_else(|| 0.into())
    }

    pub fn is_one(&self) -> bool {
        self.len() == 1 && self.coefficient(&Vec::new()) == 1.into()
    }

    /// The highest power of `atom` itself, not looking into other atoms.
    pub fn degree(&self, atom: AtomId) -> u32 {
        self.0.keys().map(|monomial| power_of(atom, monomial)).max().unwrap_or(0)
    }

    pub fn remove(&mut self, monomial: &Monomial) {
        self.0.remove(monomial);
    }

    pub fn add_term(
        &mut self,
        coefficient: Rational,
        monomial: Monomial,
        budget: &mut Budget,
    ) -> Limited<()> {
        match self.0.entry(monomial) {
            _ if coefficient.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => {
                let gcd_words = if coefficient.is_whole() { 0 } else { coefficient.words() };
                budget.charge(entry.get().words(), gcd_words)?;
                let sum = (entry.get() + &coefficient).limited()?;
                drop(if sum.is_zero() { entry.remove() } else { entry.insert(sum) });
            }
        }
        if self.len() > limits::TERMS { Err(Limit::Terms) } else { Ok(()) }
    }

    /// Adds `a * b`.
    pub fn add_product(&mut self, a: &Self, b: &Self, budget: &mut Budget) -> Limited<()> {
        for (a_monomial, a) in a.terms() {
            for (b_monomial, b) in b.terms() {
                budget.charge(a_monomial.len() as u64 + b_monomial.len() as u64, 16)?;
                let monomial = merged([&a_monomial[..], b_monomial].concat())?;
                self.add_term(budget.mul(a, b)?, monomial, budget)?;
            }
        }
        Ok(())
    }

    pub fn times(&self, other: &Self, budget: &mut Budget) -> Limited<Self> {
        if self.is_one() || other.is_one() {
            return Ok(if self.is_one() { other } else { self }.clone());
        }
        let mut product = Self::default();
        product.add_product(self, other, budget)?;
        Ok(product)
    }

    pub fn scaled(&self, factor: Rational, budget: &mut Budget) -> Limited<Self> {
        self.times(&Self::constant(factor), budget)
    }

    /// The derivative with respect to `atom`, with all other atoms held constant.
    pub fn derivative(&self, atom: AtomId, budget: &mut Budget) -> Limited<Self> {
        let mut result = Self::default();
        for (monomial, coefficient) in self.terms() {
            if let power @ 1.. = power_of(atom, monomial) {
                let coefficient = budget.mul(coefficient, &i64::from(power).into())?;
                result.0.insert(with_power(monomial, atom, power - 1), coefficient);
            }
        }
        Ok(result)
    }

    /// Turns each `atom^k` into `new^k`. `new` must be `atom` or unused.
    pub fn renamed(&self, atom: AtomId, new: AtomId) -> Self {
        let mut result = Self::default();
        for (monomial, coefficient) in self.terms() {
            let renamed = with_power(&with_power(monomial, atom, 0), new, power_of(atom, monomial));
            result.0.insert(renamed, coefficient.clone());
        }
        result
    }
}
