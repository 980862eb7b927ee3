//! Which parentheses to multiply out.
//!
//! Two kinds are opened: those across which like terms merge, and those that spell Horner's rule,
//! so that any scheme can have the terms. Other parentheses stay, because expanding them can cause
//! cancellation.

use super::form::Form;
use super::sum::{AtomId, Budget, Monomial, Sum, power_of};
use crate::limits::Limited;
use std::collections::HashMap;

/// `sum` with those of its groups opened that should be.
pub fn open(form: &Form, mut sum: Sum, budget: &mut Budget) -> Limited<Sum> {
    if sum.atoms().all(|atom| form.is_input(atom)) {
        return Ok(sum);
    }
    let added = || sum.terms().filter_map(|(monomial, _)| form.bare_group(monomial));
    let everywhere = || added().chain([&sum]);
    let like_terms = count_terms(everywhere());
    let mut mentions: HashMap<AtomId, usize> = HashMap::new();
    everywhere().flat_map(Sum::atoms).for_each(|atom| *mentions.entry(atom).or_default() += 1);

    // Only a group that is mentioned once, and is added or subtracted as it stands, may open.
    let (mut opened, mut if_merging) = (Vec::new(), Vec::new());
    for (monomial, coefficient) in sum.terms().filter(|term| term.1.is_unit()) {
        let Some((&last, outside)) = monomial.split_last() else { continue };
        let Some(inner) = form.bare_group(&[last]).filter(|_| mentions[&last.0] == 1) else {
            continue;
        };
        let opening = |terms: Sum| {
            (monomial.clone(), Sum::term(coefficient.clone(), outside.to_vec()), terms)
        };
        match *outside {
            // `(x - 1e8) + 0.1` is centred and stays, while `(x + 1) + (x + 2)` has only like terms.
            [] if form.is_linear(inner) => {
                let merges = inner.terms().all(|(term, _)| term.is_empty() || like_terms[term] > 1);
                opened.extend(merges.then(|| opening(inner.clone())));
            }
            [] => if_merging.push(opening(inner.clone())),
            // `x(x - 1e8) + 1` is centred too, unless it is the core of a longer Horner form.
            [(x, _)] if is_horner_step(form, &sum, x) && !is_centre(form, inner) => {
                opened.extend(in_powers(form, inner, x, budget)?.map(opening));
            }
            _ => {}
        }
    }
    // A term cannot merge with one inside parentheses that stay, so those are not counted here.
    let added = opened.iter().chain(&if_merging).filter(|opening| opening.0.len() == 1);
    let like_terms = count_terms(added.map(|opening| &opening.2).chain([&sum]));
    let merges = |inner: &Sum| sum.len() == 1 || inner.terms().any(|term| like_terms[term.0] > 1);
    let merging: Vec<_> = if_merging.iter().filter(|opening| merges(&opening.2)).collect();

    opened.iter().chain(merging.iter().copied()).for_each(|(monomial, ..)| sum.remove(monomial));
    for (_, factor, terms) in opened.iter().chain(merging) {
        sum.add_product(factor, terms, budget)?;
    }
    Ok(sum)
}

fn count_terms<'a>(sums: impl Iterator<Item = &'a Sum>) -> HashMap<&'a Monomial, usize> {
    let mut counts = HashMap::new();
    sums.flat_map(Sum::terms).for_each(|(monomial, _)| *counts.entry(monomial).or_default() += 1);
    counts
}

/// Whether `sum` only shifts its inputs, as `x - 1e8` and `x - c` do.
fn is_centre(form: &Form, sum: &Sum) -> bool {
    form.is_linear(sum)
        && sum.terms().all(|(monomial, slope)| monomial.is_empty() || slope.is_unit())
}

/// Whether `sum` is one step of Horner's rule, `lower powers of x + x^k * (group)`.
fn is_horner_step(form: &Form, sum: &Sum, x: AtomId) -> bool {
    let monomials = sum.terms().map(|term| &term.0[..]);
    let mut nested = monomials.filter(|monomial| monomial.iter().any(|factor| factor.0 != x));
    let (Some([(first, power), group]), None) = (nested.next(), nested.next()) else {
        return false;
    };
    let reaching = sum.terms().filter(|term| power_of(x, term.0) >= *power);
    *first == x
        && form.is_input(x)
        && form.bare_group(&[*group]).is_some()
        && sum.len() > 1
        && reaching.count() == 1
}

/// `sum` in plain powers of `x`, if it is in that form already or is a Horner step around a centre.
fn in_powers(form: &Form, sum: &Sum, x: AtomId, budget: &mut Budget) -> Limited<Option<Sum>> {
    let mut plain = sum.clone();
    if is_horner_step(form, sum, x) {
        for (monomial, coefficient) in sum.terms().filter(|term| term.0.len() == 2) {
            let (outside, group) = monomial.split_at(1);
            if let Some(inner) = form.bare_group(group).filter(|inner| is_centre(form, inner)) {
                plain.remove(monomial);
                let factor = Sum::term(coefficient.clone(), outside.to_vec());
                plain.add_product(&factor, inner, budget)?;
            }
        }
    }
    let is_plain = plain.atoms().all(|atom| atom == x);
    Ok(is_plain.then_some(plain))
}
