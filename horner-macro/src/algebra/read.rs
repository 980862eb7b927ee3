//! Reads the expression tree as an exact polynomial. Like terms merge, and factors stay as written.

use super::form::Form;
use super::sum::{AtomId, Budget, Monomial, Sum, raised};
use super::{groups, ordered};
use crate::error::{Error, Place, Result};
use crate::limits::{self, At, Limit, Limited};
use crate::number::Rational;
use crate::syntax::{Expr, ExprKind, Factor, Input};

pub(super) struct Term {
    pub coefficient: Rational,
    pub monomial: Monomial,
}

impl From<Rational> for Term {
    fn from(coefficient: Rational) -> Self {
        Self { coefficient, monomial: Vec::new() }
    }
}

impl Term {
    pub fn atom(atom: AtomId) -> Self {
        Self { coefficient: 1.into(), monomial: vec![(atom, 1)] }
    }
}

pub struct Reader<'a> {
    inputs: &'a [Input],
    pub form: Form,
    pub budget: Budget,
}

impl<'a> Reader<'a> {
    pub fn new(inputs: &'a [Input]) -> Self {
        Self { inputs, form: Form::new(inputs.len()), budget: Budget::default() }
    }

    pub fn polynomial(&mut self, expr: &Expr) -> Result<Sum> {
        match &expr.kind {
            ExprKind::Sum(terms) => self.sum(terms, &expr.place),
            ExprKind::List(list) => self.list(list, &expr.place),
            _ => self.term(expr).map(|term| self.unwrapped(term)),
        }
    }

    /// The value of an option, which has no inputs.
    pub fn number(&mut self, expr: &Expr) -> Result<Rational> {
        Ok(self.term(expr)?.coefficient)
    }

    pub(super) fn term(&mut self, expr: &Expr) -> Result<Term> {
        let place = &expr.place;
        match &expr.kind {
            ExprKind::Number(value) => Ok(value.clone().into()),
            ExprKind::Input(index) => Ok(Term::atom(*index)),
            ExprKind::Function(..) | ExprKind::Pi | ExprKind::Extremum { .. } | ExprKind::If(_) => {
                Err(Error::new(place, "this must be a rational number").help("write it in digits"))
            }
            ExprKind::Negated(inner) => {
                self.term(inner).map(|term| Term { coefficient: -&term.coefficient, ..term })
            }
            ExprKind::Sum(terms) => self.sum(terms, place).map(|sum| self.wrapped(sum)),
            ExprKind::List(list) => self.list(list, place).map(|sum| self.wrapped(sum)),
            ExprKind::Product(factors) => self.product(factors, place),
            ExprKind::Power { base, exponent, tower } => {
                let (base, power) = (self.term(base)?, self.term(exponent)?);
                let term = self.power(base, &power, &exponent.place, place)?;
                if *tower { Err(unclear_tower(place)) } else { Ok(term) }
            }
        }
    }

    /// The sum as one term: a group, if it has several terms.
    pub(super) fn wrapped(&mut self, sum: Sum) -> Term {
        if sum.len() > 1 {
            return Term::atom(self.form.group(sum));
        }
        let monomial = sum.terms().next().map_or(Vec::new(), |term| term.0.clone());
        Term { coefficient: sum.coefficient(&monomial), monomial }
    }

    /// The term as a sum. Parentheses around the whole of it are dropped, unless what they hold is
    /// linear: they then mark a centre, which is subtracted with extra care.
    fn unwrapped(&self, term: Term) -> Sum {
        match self.form.bare_group(&term.monomial) {
            Some(inner) if term.coefficient == 1.into() && !self.form.is_linear(inner) => {
                inner.clone()
            }
            _ => Sum::term(term.coefficient, term.monomial),
        }
    }

    fn sum(&mut self, terms: &[Expr], place: &Place) -> Result<Sum> {
        let mut sum = Sum::default();
        for expr in terms {
            let Term { coefficient, monomial } = self.term(expr)?;
            sum.add_term(coefficient, monomial, &mut self.budget).at(&expr.place)?;
        }
        groups::open(&self.form, sum, &mut self.budget).at(place)
    }

    fn product(&mut self, factors: &[Factor], place: &Place) -> Result<Term> {
        let mut coefficient = Rational::from(1);
        let (mut above, mut below) = (Monomial::new(), Monomial::new());
        for Factor { divides, expr } in factors {
            let mut term = self.term(expr)?;
            if *divides {
                term.coefficient =
                    term.coefficient.reciprocal().ok_or_else(|| division_by_zero(&expr.place))?;
            }
            coefficient = self.budget.mul(&coefficient, &term.coefficient).at(place)?;
            if *divides { &mut below } else { &mut above }.extend(term.monomial);
        }
        // If the order matters, `a/b/c` is `a/(c*b)`.
        below.reverse();
        self.ratio(coefficient, above, below).at(place)
    }

    fn ratio(&mut self, coefficient: Rational, above: Monomial, below: Monomial) -> Limited<Term> {
        let (above, below) = (self.checked(above)?, self.checked(below)?);
        if coefficient.is_zero() {
            return Ok(coefficient.into());
        }
        let above = Term { coefficient, monomial: above };
        if below.is_empty() {
            return Ok(above);
        }
        let below = self.unwrapped(Term { coefficient: 1.into(), monomial: below });
        Ok(Term::atom(self.form.quotient(self.unwrapped(above), below)))
    }

    fn power(
        &mut self,
        base: Term,
        exponent: &Term,
        at_exponent: &Place,
        place: &Place,
    ) -> Result<Term> {
        let whole = whole_exponent(&base, exponent, at_exponent, self.inputs)?;
        let mut coefficient = base.coefficient;
        if whole < 0 {
            coefficient = coefficient.reciprocal().ok_or_else(|| division_by_zero(place))?;
        }
        let size = whole.unsigned_abs();
        let factors = raised(&base.monomial, size).collect();
        let monomial = self.checked(factors).at(at_exponent)?;
        let coefficient = coefficient.pow(size.into()).at(place)?;
        self.budget.charge(coefficient.words() / 2, coefficient.words() / 2).at(place)?;
        Ok(Term { coefficient, monomial })
    }

    /// The product of the factors, unless its degree is over the limit.
    pub(super) fn checked(&mut self, factors: Monomial) -> Limited<Monomial> {
        let monomial = ordered::product(&mut self.form, factors, &mut self.budget)?;
        if monomial.iter().any(|factor| !self.form.is_input(factor.0)) {
            let degrees = self.form.degrees(&monomial);
            self.budget.charge(degrees.len() as u64, 64)?;
            if degrees.values().any(|&degree| degree > limits::DEGREE.into()) {
                return Err(Limit::Degree);
            }
        }
        Ok(monomial)
    }
}

fn whole_exponent(base: &Term, exponent: &Term, place: &Place, inputs: &[Input]) -> Result<i32> {
    let value = &exponent.coefficient;
    if !exponent.monomial.is_empty() {
        let message = "this is not a polynomial term: a power must be a whole number written out";
        return Err(Error::new(place, message)
            .help("compute the power in Rust and put it in braces: `{x.powi(n)}`"));
    }
    if !value.is_whole() {
        let message =
            format!("the power {value} is not a whole number, so this is not a polynomial term");
        return Err(Error::new(place, message)
            .help("bind the root and use that: for `x^2.5`, `poly!(r^5, r = x.sqrt())`"));
    }
    if value.is_negative() && !base.monomial.is_empty() {
        let name = match base.monomial[..] {
            [(atom, 1)] if base.coefficient == 1.into() => inputs.get(atom).map(|x| &*x.label),
            _ => None,
        };
        let (name, size) = (name.unwrap_or("(...)"), value.abs());
        let message = format!("`{name}^{value}` has a negative power");
        return Err(Error::new(place, message).help(format!("divide by `{name}^{size}` instead")));
    }
    let limit = if base.monomial.is_empty() { Limit::Digits } else { Limit::Degree };
    value.to_i128().and_then(|whole| i32::try_from(whole).ok()).ok_or_else(|| limit.at(place))
}

fn division_by_zero(place: &Place) -> Error {
    Error::new(place, "this divides by zero").help("write a divisor that is not zero")
}

pub fn unclear_tower(place: &Place) -> Error {
    Error::new(place, "a power of a power is ambiguous: some programs read it from the left, others from the right")
        .help("add parentheses: `(a^b)^c` or `a^(b^c)`")
}
