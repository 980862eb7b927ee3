//! A sum over several atoms, arranged for Horner's rule: as polynomials in one atom, whose
//! coefficients are such sums again.

use super::horner::{Gap, Gaps};
use super::strides::Strides;
use crate::algebra::{AtomId, Monomial, Sum, power_of, sorted, with_power};
use crate::number::Rational;
use std::cmp::Reverse;
use std::collections::HashMap;

/// Deeper than this, terms are simply added up, so that recursion stays shallow.
const DEEPEST: usize = 32;

type Term<'a> = (Monomial, &'a Rational);

/// The sum of some loose terms and some polynomials in one atom each.
pub struct Nested<'a> {
    /// Terms that share no atom, the constant first. In each, lower powers come first.
    pub terms: Vec<Term<'a>>,
    pub univariates: Vec<Univariate<'a>>,
    pub strides: Strides,
}

/// A polynomial in one atom, with no constant term.
pub struct Univariate<'a> {
    pub atom: AtomId,
    /// Each power with its coefficient, in ascending order.
    pub coefficients: Vec<(u32, Nested<'a>)>,
}

/// The atoms that stand in more than one term, the commonest first.
pub fn shared_atoms(sum: &Sum) -> Vec<AtomId> {
    terms_by_shared_atom(&terms_of(sum), &[]).into_iter().map(|(atom, _)| atom).collect()
}

fn terms_of(sum: &Sum) -> Vec<Term<'_>> {
    sum.terms().map(|(monomial, coefficient)| (monomial.clone(), coefficient)).collect()
}

/// Each atom that stands in more than one term, with the indices of those terms. The atoms in
/// `outermost` come first, then the commonest.
fn terms_by_shared_atom(terms: &[Term], outermost: &[AtomId]) -> Vec<(AtomId, Vec<usize>)> {
    let mut by_atom: HashMap<AtomId, Vec<usize>> = HashMap::new();
    for (index, (monomial, _)) in terms.iter().enumerate() {
        monomial.iter().for_each(|factor| by_atom.entry(factor.0).or_default().push(index));
    }
    let mut shared: Vec<_> = by_atom.into_iter().filter(|(_, terms)| terms.len() > 1).collect();
    let rank = |atom| outermost.iter().position(|&first| first == atom).unwrap_or(usize::MAX);
    sorted::sort_by_key(&mut shared, |(atom, terms)| (rank(*atom), Reverse(terms.len()), *atom));
    shared
}

impl<'a> Nested<'a> {
    /// Factors out the atoms in `outermost` first, in that order.
    pub fn new(sum: &'a Sum, outermost: &[AtomId]) -> Self {
        Self::of(terms_of(sum), outermost, 0)
    }

    fn of(terms: Vec<Term<'a>>, outermost: &[AtomId], depth: usize) -> Self {
        let may_nest = terms.len() > 1 && depth < DEEPEST;
        let shared = if may_nest { terms_by_shared_atom(&terms, outermost) } else { Vec::new() };
        let mut left: Vec<Option<Term>> = terms.into_iter().map(Some).collect();
        let mut univariates = Vec::new();
        for (atom, mut held) in shared {
            held.retain(|&index| left[index].is_some());
            if held.len() < 2 {
                continue;
            }
            let mut by_power = Vec::new();
            for (monomial, coefficient) in held.into_iter().filter_map(|index| left[index].take()) {
                let like = sorted::entry(&mut by_power, power_of(atom, &monomial), Vec::new());
                like.push((with_power(&monomial, atom, 0), coefficient));
            }
            let nest = |(power, terms)| (power, Self::of(terms, outermost, depth + 1));
            let coefficients = by_power.into_iter().map(nest).collect();
            univariates.push(Univariate { atom, coefficients });
        }
        let mut terms: Vec<Term> = left.into_iter().flatten().collect();
        terms.iter_mut().for_each(|(monomial, _)| sorted::sort_by_key(monomial, |factor| factor.1));
        // A term that needs no multiplication starts the sum, so that every later one can fuse.
        sorted::sort_by_key(&mut terms, |(monomial, coefficient)| {
            (!monomial.is_empty(), !(coefficient.is_unit() && matches!(monomial[..], [(_, 1)])))
        });
        Self { terms, univariates, strides: Strides::ANY }
    }

    /// Ends on `x + x^3 * q` rather than `x * (1 + x^2 * q)`. It takes no more steps, and the term
    /// that dominates is rounded once less.
    pub fn add_lowest_term_last(&mut self) {
        let ([], [only]) = (&self.terms[..], &mut self.univariates[..]) else { return };
        let [(1, Nested { terms, univariates, .. }), _, ..] = &only.coefficients[..] else {
            return;
        };
        let ([(rest, coefficient)], []) = (&terms[..], &univariates[..]) else { return };
        if rest.is_empty() && **coefficient == 1.into() {
            self.terms.push((vec![(only.atom, 1)], coefficient));
            only.coefficients.remove(0);
        }
    }

    /// Adds to `gaps` each gap that Horner's rule must cross, by atom.
    pub fn count_gaps(&self, gaps: &mut HashMap<AtomId, Gaps>) {
        let mut count = |atom, from: u32, to: u32| {
            let gap = Gap { width: from - to, longest: self.strides.down_to(to).min(from - to) };
            *sorted::entry(gaps.entry(atom).or_default(), gap, 0) += 1;
        };
        self.terms.iter().flat_map(|term| &term.0).for_each(|&(atom, power)| count(atom, power, 0));
        for Univariate { atom, coefficients } in &self.univariates {
            let mut below = 0;
            for &(power, _) in coefficients {
                count(*atom, power, below);
                below = power;
            }
        }
        for (_, coefficient) in self.univariates.iter().flat_map(|part| &part.coefficients) {
            coefficient.count_gaps(gaps);
        }
    }
}
