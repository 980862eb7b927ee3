//! A list of coefficients as a sum of terms.

use super::form::Atom;
use super::read::{Reader, Term};
use super::sum::{Sum, raised};
use crate::error::{Place, Result};
use crate::limits::{At, Limited};
use crate::syntax::{Basis, Entries, List};

impl Reader<'_> {
    pub(super) fn list(&mut self, list: &List, place: &Place) -> Result<Sum> {
        let entries = match &list.entries {
            Entries::Written(entries) => entries,
            &Entries::Rust(input) => {
                let (basis, argument) = (list.basis, self.polynomial(&list.argument)?.into());
                return Ok(Sum::power(self.form.intern(Atom::List { basis, input, argument }), 1));
            }
        };
        let entries = entries.iter().map(|entry| self.term(entry)).collect::<Result<Vec<_>>>()?;
        let argument = self.term(&list.argument)?;
        let sum = match list.basis {
            Basis::Chebyshev => self.clenshaw(&entries, &argument),
            _ => self.powers(&entries, &argument),
        };
        sum.at(place)
    }

    /// The same sum as `c[0] + c[1]*x + c[2]*x^2 + ...` written out.
    fn powers(&mut self, entries: &[Term], x: &Term) -> Limited<Sum> {
        let (mut sum, mut scale) = (Sum::default(), 1.into());
        for (power, entry) in (0..).zip(entries) {
            if power > 0 {
                scale = self.budget.mul(&scale, &x.coefficient)?;
            }
            let monomial = raised(&x.monomial, power).collect();
            self.add_product(&mut sum, entry, &Term { coefficient: scale.clone(), monomial })?;
        }
        super::groups::open(&self.form, sum, &mut self.budget)
    }

    /// Clenshaw's recurrence, `b[k] = c[k] + 2x*b[k+1] - b[k+2]`, which ends with
    /// `c[0] + x*b[1] - b[2]`. Each `b[k]` is a group, so nothing is multiplied out.
    fn clenshaw(&mut self, entries: &[Term], x: &Term) -> Limited<Sum> {
        let number = |n: i64| Term::from(crate::number::Rational::from(n));
        let mut doubled = Sum::default();
        self.add_product(&mut doubled, x, &number(2))?;
        let doubled = match &x.monomial[..] {
            [] => self.wrapped(doubled),
            _ => Term::atom(self.form.group(doubled)),
        };
        let (mut sum, mut after_next) = (Sum::default(), number(0));
        for (k, entry) in entries.iter().enumerate().rev() {
            let next = self.wrapped(std::mem::take(&mut sum));
            self.add_product(&mut sum, entry, &number(1))?;
            self.add_product(&mut sum, &next, if k == 0 { x } else { &doubled })?;
            self.add_product(&mut sum, &after_next, &number(-1))?;
            after_next = next;
        }
        Ok(sum)
    }

    fn add_product(&mut self, sum: &mut Sum, a: &Term, b: &Term) -> Limited<()> {
        let coefficient = self.budget.mul(&a.coefficient, &b.coefficient)?;
        if coefficient.is_zero() {
            return Ok(());
        }
        let monomial = self.checked([&a.monomial[..], &b.monomial].concat())?;
        sum.add_term(coefficient, monomial, &mut self.budget)
    }
}
