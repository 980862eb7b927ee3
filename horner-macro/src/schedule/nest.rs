//! A sum over several atoms, as polynomials in one atom whose coefficients are such sums again.

use super::horner::Gaps;
use crate::algebra::{AtomId, Monomial, Sum, power_of, with_power};
use crate::number::Rational;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

/// Deeper than this, terms are simply added up, so that recursion stays shallow.
const DEEPEST: usize = 32;

type Term<'a> = (Monomial, &'a Rational);

/// The sum of all its parts.
pub struct Nest<'a> {
    /// Terms that share no atom, the constant first. In each, lower powers come first.
    pub terms: Vec<Term<'a>>,
    pub ladders: Vec<Ladder<'a>>,
}

/// A polynomial in one atom, ascending, with no constant term.
pub struct Ladder<'a> {
    pub atom: AtomId,
    pub rungs: Vec<(u32, Nest<'a>)>,
}

/// The atoms that stand in more than one term, the commonest first.
pub fn shared_atoms(sum: &Sum) -> Vec<AtomId> {
    let terms: Vec<Term> =
        sum.terms().map(|(monomial, coefficient)| (monomial.clone(), coefficient)).collect();
    holders(&terms, &[]).into_iter().map(|(atom, _)| atom).collect()
}

/// Each shared atom with the terms that hold it: those in `outermost` first, then the commonest.
fn holders(terms: &[Term], outermost: &[AtomId]) -> Vec<(AtomId, Vec<usize>)> {
    let mut holders: HashMap<AtomId, Vec<usize>> = HashMap::new();
    for (index, (monomial, _)) in terms.iter().enumerate() {
        monomial.iter().for_each(|factor| holders.entry(factor.0).or_default().push(index));
    }
    let mut shared: Vec<_> = holders.into_iter().filter(|(_, terms)| terms.len() > 1).collect();
    let rank = |atom| outermost.iter().position(|&first| first == atom).unwrap_or(usize::MAX);
    shared.sort_unstable_by_key(|(atom, terms)| (rank(*atom), Reverse(terms.len()), *atom));
    shared
}

impl<'a> Nest<'a> {
    pub fn new(sum: &'a Sum, outermost: &[AtomId]) -> Self {
        Self::of(
            sum.terms().map(|(monomial, coefficient)| (monomial.clone(), coefficient)).collect(),
            outermost,
            0,
        )
    }

    fn of(terms: Vec<Term<'a>>, outermost: &[AtomId], depth: usize) -> Self {
        let shared = if terms.len() > 1 && depth < DEEPEST {
            holders(&terms, outermost)
        } else {
            Vec::new()
        };
        let mut left: Vec<Option<Term>> = terms.into_iter().map(Some).collect();
        let mut ladders = Vec::new();
        for (atom, mut held) in shared {
            held.retain(|&index| left[index].is_some());
            if held.len() < 2 {
                continue;
            }
            let mut by_power: BTreeMap<u32, Vec<Term>> = BTreeMap::new();
            for (monomial, coefficient) in held.into_iter().filter_map(|index| left[index].take()) {
                by_power
                    .entry(power_of(atom, &monomial))
                    .or_default()
                    .push((with_power(&monomial, atom, 0), coefficient));
            }
            let rungs = by_power
                .into_iter()
                .map(|(power, terms)| (power, Self::of(terms, outermost, depth + 1)));
            ladders.push(Ladder { atom, rungs: rungs.collect() });
        }
        let mut terms: Vec<Term> = left.into_iter().flatten().collect();
        terms.iter_mut().for_each(|(monomial, _)| monomial.sort_by_key(|factor| factor.1));
        // What needs no multiplication starts the sum; everything after it fuses.
        terms.sort_by_key(|(monomial, coefficient)| {
            (!monomial.is_empty(), !(coefficient.is_unit() && matches!(monomial[..], [(_, 1)])))
        });
        Self { terms, ladders }
    }

    /// Ends on `x + x^3 * q` rather than `x * (1 + x^2 * q)`: no dearer, and one rounding fewer
    /// falls on the term that dominates.
    pub fn add_lowest_term_last(&mut self) {
        let ([], [Ladder { atom, rungs }]) = (&self.terms[..], &mut self.ladders[..]) else {
            return;
        };
        let [(1, Nest { terms, ladders }), _, ..] = &rungs[..] else { return };
        let ([(rest, coefficient)], []) = (&terms[..], &ladders[..]) else { return };
        if rest.is_empty() && **coefficient == 1.into() {
            self.terms.push((vec![(*atom, 1)], coefficient));
            rungs.remove(0);
        }
    }

    pub fn count_gaps(&self, gaps: &mut HashMap<AtomId, Gaps>) {
        let mut count = |atom, gap| *gaps.entry(atom).or_default().entry(gap).or_default() += 1;
        self.terms.iter().flat_map(|term| &term.0).for_each(|&(atom, power)| count(atom, power));
        for Ladder { atom, rungs } in &self.ladders {
            let mut below = 0;
            rungs
                .iter()
                .for_each(|rung| count(*atom, rung.0 - std::mem::replace(&mut below, rung.0)));
        }
        self.ladders
            .iter()
            .flat_map(|ladder| &ladder.rungs)
            .for_each(|rung| rung.1.count_gaps(gaps));
    }
}
