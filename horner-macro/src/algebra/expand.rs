//! Multiplies a formula out in its variable, and rewrites it exactly in powers of `x - centre`.

use super::form::{Atom, Form};
use super::ordered::times;
use super::sum::{AtomId, Budget, Monomial, Sum, merged, power_of, raised, with_power};
use crate::limits::Limited;
use crate::number::{Rational, taylor_shift};
use num_bigint::BigInt;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, DefaultHasher};

/// Two plain polynomials in the variable. Atoms that do not depend on it are their coefficients.
pub struct Ratio {
    pub above: Sum,
    pub below: Sum,
}

impl From<Sum> for Ratio {
    fn from(above: Sum) -> Self {
        Self { above, below: Sum::constant(1.into()) }
    }
}

pub fn multiply_out(form: &mut Form, sum: &Sum, x: AtomId, budget: &mut Budget) -> Limited<Ratio> {
    let mut known = HashMap::new();
    let mut atoms = form.needed([sum]);
    atoms.retain(|&id| form.depends(id, x));
    for id in atoms {
        let atom = form.atom(id).clone();
        let mut inside = |sum: &Sum| substitute(form, sum, &known, budget);
        let ratio = match &atom {
            Atom::Input => continue,
            Atom::List { .. } => unreachable!("whatever multiplies out refuses a Rust list"),
            Atom::Group(inner) => inside(inner)?,
            Atom::Quotient(a, b) | Atom::Product(a, b) => {
                let (a, mut b) = (inside(a)?, inside(b)?);
                if let Atom::Quotient(..) = atom {
                    std::mem::swap(&mut b.above, &mut b.below);
                }
                Ratio {
                    above: times(form, &a.above, &b.above, budget)?,
                    below: times(form, &a.below, &b.below, budget)?,
                }
            }
        };
        known.insert(id, ratio);
    }
    substitute(form, sum, &known, budget)
}

fn substitute(
    form: &mut Form,
    sum: &Sum,
    known: &HashMap<AtomId, Ratio>,
    budget: &mut Budget,
) -> Limited<Ratio> {
    let mut total = Ratio::from(Sum::default());
    for (monomial, coefficient) in sum.terms() {
        let (replaced, kept): (Monomial, Monomial) =
            monomial.iter().partition(|factor| known.contains_key(&factor.0));
        let mut term = Ratio::from(Sum::term(coefficient.clone(), kept));
        for (atom, power) in replaced {
            let above = pow(form, &known[&atom].above, power, budget)?;
            let below = pow(form, &known[&atom].below, power, budget)?;
            term.above = times(form, &term.above, &above, budget)?;
            term.below = times(form, &term.below, &below, budget)?;
        }
        if term.below != total.below {
            total.above = times(form, &total.above, &term.below, budget)?;
            term.above = times(form, &term.above, &total.below, budget)?;
            total.below = times(form, &total.below, &term.below, budget)?;
        }
        total.above.add_product(&term.above, &Sum::constant(1.into()), budget)?;
    }
    Ok(total)
}

fn pow(form: &mut Form, base: &Sum, n: u32, budget: &mut Budget) -> Limited<Sum> {
    match (&base.terms().collect::<Vec<_>>()[..], form.has_ordered(base)) {
        ([(term, a)], false) => Ok(Sum::term(a.pow(n.into())?, merged(raised(term, n).collect())?)),
        // The binomial theorem takes linear time.
        ([(first, a), (second, b)], false) => {
            let step = budget.mul(b, &a.reciprocal().unwrap_or_else(|| 0.into()))?;
            let (mut result, mut coefficient) = (Sum::default(), a.pow(n.into())?);
            for k in 0..=n {
                let monomial = merged(raised(first, n - k).chain(raised(second, k)).collect())?;
                let choose = Rational::new((n - k).into(), (k + 1).into());
                let next = budget.mul(&coefficient, &(&choose * &step))?;
                result.add_term(std::mem::replace(&mut coefficient, next), monomial, budget)?;
            }
            Ok(result)
        }
        _ => (0..n).try_fold(Sum::constant(1.into()), |power, _| times(form, &power, base, budget)),
    }
}

/// The coefficients of the plain polynomial `sum` in powers of `x - centre`, as powers of `x`.
pub fn shift(sum: &Sum, x: AtomId, centre: &Rational, budget: &mut Budget) -> Limited<Sum> {
    if centre.is_zero() {
        return Ok(sum.clone());
    }
    // The hasher is fixed, so that input that is over two limits always gets the same error.
    let mut by_cofactor: HashMap<Monomial, Vec<Rational>, BuildHasherDefault<DefaultHasher>> =
        HashMap::default();
    for (monomial, coefficient) in sum.terms() {
        let list = by_cofactor.entry(with_power(monomial, x, 0)).or_default();
        let power = power_of(x, monomial) as usize;
        list.resize(list.len().max(power + 1), 0.into());
        list[power] = coefficient.clone();
    }
    let mut shifted = Sum::default();
    for (cofactor, list) in by_cofactor {
        for (power, coefficient) in (0..).zip(shift_list(&list, centre, budget)?) {
            shifted.add_term(coefficient, with_power(&cofactor, x, power), budget)?;
        }
    }
    Ok(shifted)
}

/// The Taylor shift of exact, ascending coefficients. With `centre = p/q`, it substitutes `y = qx`,
/// clears the denominators and shifts by `p`. All steps are then in integers and need no GCD.
fn shift_list(list: &[Rational], centre: &Rational, budget: &mut Budget) -> Limited<Vec<Rational>> {
    let (p, q) = (centre.numerator(), Rational::from(centre.denominator().clone()));
    let mut common = Rational::from(1);
    for coefficient in list {
        let missing = budget.mul(coefficient, &common)?.denominator().clone();
        common = budget.mul(&common, &missing.into())?;
    }
    let mut scales = vec![common];
    for k in 1..list.len() {
        scales.push(budget.mul(&scales[k - 1], &q)?);
    }
    scales.reverse();
    let mut row: Vec<BigInt> = Vec::new();
    for (coefficient, scale) in list.iter().zip(&scales) {
        row.push(budget.mul(coefficient, scale)?.numerator().clone());
    }
    let mut within_budget = Ok(());
    taylor_shift(&mut row, |low, high| {
        if within_budget.is_ok() {
            within_budget = budget.charge(high.bits() / 64, centre.words());
            *low += high * p;
        }
    });
    within_budget?;
    let unscale = |(n, scale): (BigInt, Rational)| {
        budget.mul(&n.into(), &Rational::new(1.into(), scale.numerator().clone()))
    };
    row.into_iter().zip(scales).map(unscale).collect()
}
