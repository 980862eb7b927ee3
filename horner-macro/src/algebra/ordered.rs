//! Products whose order matters, as those of matrices do under the option `numbers`.
//!
//! Numbers and the variable commute with everything. An atom that holds any other input is
//! *ordered*, and the ordered factors of a term, as written, are its *run*. A run of several factors
//! is stored as one [`Atom::Product`]. So a monomial has at most one ordered atom, and the rest of
//! the algebra may treat it like any other: like terms merge only if their runs are equal.

use super::form::{Atom, Form};
use super::read::Reader;
use super::sorted;
use super::sum::{AtomId, Budget, Monomial, Sum, merged};
use crate::limits::Limited;
use crate::number::Rational;
use std::cmp::Reverse;
use std::collections::HashMap;

/// Common factors are taken out no deeper than this, so that recursion stays shallow.
const DEEPEST: usize = 64;

/// Powers of atoms in written order. No two neighbours have the same atom.
type Run = Vec<(AtomId, u32)>;

/// The product of these factors, with the ordered ones joined in the order in which they come.
pub fn product(form: &mut Form, factors: Monomial, budget: &mut Budget) -> Limited<Monomial> {
    if factors.iter().filter(|factor| form.is_ordered(factor.0)).count() < 2 {
        return merged(factors);
    }
    let (mut commuting, run) = split(form, &factors);
    budget.charge(run.len() as u64, 64)?;
    if let Some((&(atom, power), rest)) = run.split_first() {
        commuting.push(joined(form, Sum::power(atom, power), rest).unwrap_or((atom, power)));
    }
    merged(commuting)
}

/// `a * b`, multiplied out with each run of `a` before each run of `b`.
pub fn times(form: &mut Form, a: &Sum, b: &Sum, budget: &mut Budget) -> Limited<Sum> {
    if !form.has_ordered(a) || !form.has_ordered(b) {
        return a.times(b, budget);
    }
    let mut sum = Sum::default();
    for (left, a) in a.terms() {
        for (right, b) in b.terms() {
            let monomial = product(form, [&left[..], right].concat(), budget)?;
            sum.add_term(budget.mul(a, b)?, monomial, budget)?;
        }
    }
    Ok(sum)
}

/// The factors that commute, and the run of the others.
fn split(form: &Form, factors: &[(AtomId, u32)]) -> (Monomial, Run) {
    let (mut commuting, mut run) = (Monomial::new(), Run::new());
    let mut pending: Vec<_> = factors.iter().rev().copied().filter(|factor| factor.1 > 0).collect();
    while let Some((atom, power)) = pending.pop() {
        match (form.atom(atom), run.last_mut()) {
            _ if !form.is_ordered(atom) => commuting.push((atom, power)),
            (Atom::Product(left, right), _) if power == 1 => {
                pending.extend(right.terms().chain(left.terms()).flat_map(|term| term.0));
            }
            (_, Some(last)) if last.0 == atom => last.1 = last.1.saturating_add(power),
            _ => run.push((atom, power)),
        }
    }
    (commuting, run)
}

/// `first` times each of `rest` in turn, as one factor. Gives `None` if `rest` is empty.
fn joined(form: &mut Form, mut first: Sum, rest: &[(AtomId, u32)]) -> Option<(AtomId, u32)> {
    let mut whole = None;
    for &(atom, power) in rest {
        let product = form.product(first, Sum::power(atom, power));
        (first, whole) = (Sum::power(product, 1), Some((product, 1)));
    }
    whole
}

/// The same polynomial with common first and last factors of runs taken out, at every depth.
///
/// No factor is taken from a run that would then be empty. That would turn `a + b*a` into
/// `(1 + b)*a`, and a matrix cannot be added to a number.
pub fn factored(reader: &mut Reader, sum: &Sum, variable: Option<AtomId>) -> Limited<Sum> {
    let Reader { form, budget, .. } = reader;
    let atoms = form.needed([sum]);
    let mut factorer = Factorer { form, budget, variable, renewed: HashMap::new() };
    for id in atoms {
        let mut atom = factorer.form.atom(id).clone();
        match &mut atom {
            Atom::Input => continue,
            Atom::Group(inner) | Atom::List { argument: inner, .. } => {
                *inner = factorer.sum(inner)?.into()
            }
            Atom::Quotient(a, b) => (*a, *b) = (factorer.sum(a)?.into(), factorer.sum(b)?.into()),
            Atom::Product(a, b) => {
                (*a, *b) = (factorer.renamed(a).into(), factorer.renamed(b).into())
            }
        }
        factorer.renewed.insert(id, factorer.form.intern(atom));
    }
    factorer.sum(sum)
}

struct Term {
    coefficient: Rational,
    commuting: Monomial,
    run: Run,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum End {
    Last,
    First,
}

impl Term {
    fn at(&mut self, end: End) -> &mut (AtomId, u32) {
        let index = if end == End::First { 0 } else { self.run.len() - 1 };
        &mut self.run[index]
    }

    /// The highest power of the factor at this end that can be taken out.
    fn spare(&mut self, end: End) -> u32 {
        self.at(end).1 - u32::from(self.run.len() == 1)
    }
}

struct Factorer<'a> {
    form: &'a mut Form,
    budget: &'a mut Budget,
    variable: Option<AtomId>,
    /// For each atom that has been visited, the same atom with the sums inside it factored.
    renewed: HashMap<AtomId, AtomId>,
}

impl Factorer<'_> {
    fn renew(&self, factors: &[(AtomId, u32)]) -> Vec<(AtomId, u32)> {
        let renew = |&(atom, power)| (self.renewed.get(&atom).copied().unwrap_or(atom), power);
        factors.iter().map(renew).collect()
    }

    /// One side of a product, which is a power of one atom.
    fn renamed(&self, side: &Sum) -> Sum {
        Sum::term(1.into(), side.terms().flat_map(|term| self.renew(term.0)).collect())
    }

    fn sum(&mut self, sum: &Sum) -> Limited<Sum> {
        let term = |(monomial, coefficient): (&Monomial, &Rational)| {
            let (commuting, run) = split(self.form, monomial);
            let (mut commuting, mut run) = (self.renew(&commuting), self.renew(&run));
            // A plain polynomial in something like `t - start` is left to Horner's rule.
            if matches!(run[..], [(atom, _)] if self.adds_the_variable(atom)) {
                commuting.append(&mut run);
            }
            Term { coefficient: coefficient.clone(), commuting, run }
        };
        self.take_out(sum.terms().map(term).collect(), 0)
    }

    /// Whether the atom is a sum with the variable as a term. A number can then be added to it.
    fn adds_the_variable(&self, atom: AtomId) -> bool {
        matches!((self.form.atom(atom), self.variable), (Atom::Group(inner), Some(x))
            if !inner.coefficient(&vec![(x, 1)]).is_zero())
    }

    fn take_out(&mut self, mut terms: Vec<Term>, depth: usize) -> Limited<Sum> {
        let mut holders: HashMap<(End, AtomId), Vec<usize>> = HashMap::new();
        for (index, term) in terms.iter_mut().enumerate().filter(|_| depth < DEEPEST) {
            for end in [End::Last, End::First] {
                if !term.run.is_empty() && term.spare(end) > 0 {
                    holders.entry((end, term.at(end).0)).or_default().push(index);
                }
            }
        }
        let mut commonest: Vec<_> = holders.into_iter().collect();
        sorted::sort_by_key(&mut commonest, |(factor, holders)| (Reverse(holders.len()), *factor));

        let (mut sum, mut left) = (Sum::default(), terms.into_iter().map(Some).collect::<Vec<_>>());
        for ((end, atom), holders) in commonest {
            // Terms that all have the same run share its whole product anyway.
            let mut runs = holders.iter().filter_map(|&index| Some(&left[index].as_ref()?.run));
            if runs.next().is_none_or(|first| runs.all(|run| run == first)) {
                continue;
            }
            let mut taken: Vec<_> =
                holders.iter().filter_map(|&index| left[index].take()).collect();
            let power = taken.iter_mut().map(|term| term.spare(end)).min().unwrap_or(0);
            for term in &mut taken {
                term.at(end).1 -= power;
                term.run.retain(|factor| factor.1 > 0);
            }
            let (rest, factor) = (self.take_out(taken, depth + 1)?, Sum::power(atom, power));
            let product = match end {
                End::Last => self.form.product(rest, factor),
                End::First => self.form.product(factor, rest),
            };
            sum.add_term(1.into(), vec![(product, 1)], self.budget)?;
        }
        self.add_whole_terms(&mut sum, &left.into_iter().flatten().collect::<Vec<_>>())?;
        Ok(sum)
    }

    /// Adds terms from which nothing more is to be taken out.
    fn add_whole_terms(&mut self, sum: &mut Sum, terms: &[Term]) -> Limited<()> {
        let (mut uses, mut lowest) = (HashMap::<&Run, usize>::new(), HashMap::new());
        for term in terms {
            *uses.entry(&term.run).or_default() += 1;
            if let [(atom, power)] = term.run[..] {
                lowest.entry(atom).and_modify(|least| *least = power.min(*least)).or_insert(power);
            }
        }
        for Term { coefficient, commuting, run } in terms {
            let mut coefficient = coefficient.clone();
            let factor = match run[..] {
                [] => None,
                // A higher power is hidden in a group, or a scheme would take the lower one out.
                [(atom, power)] if power > lowest[&atom] => {
                    Some((self.form.group(Sum::power(atom, power)), 1))
                }
                [only] => Some(only),
                // The coefficient scales the first factor, so that fixed point does not overflow
                // in `a*b/1000`. But a run that several terms use is computed once.
                [first, ref rest @ ..] => {
                    let mut scale = Rational::from(1);
                    if uses[run] == 1 && !coefficient.is_unit() {
                        std::mem::swap(&mut scale, &mut coefficient);
                    }
                    joined(self.form, Sum::term(scale, vec![first]), rest)
                }
            };
            let monomial = merged(commuting.iter().copied().chain(factor).collect())?;
            sum.add_term(coefficient, monomial, self.budget)?;
        }
        Ok(())
    }
}
