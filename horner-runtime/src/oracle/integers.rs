//! Polynomials with big integer coefficients.

use super::exact::Dyadic;
use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed, Zero};
use std::{vec, vec::Vec};

/// The coefficients in ascending order. The last is not zero.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct IntegerPolynomial(Vec<BigInt>);

impl IntegerPolynomial {
    pub(super) fn new(mut ascending: Vec<BigInt>) -> Self {
        while ascending.last().is_some_and(BigInt::is_zero) {
            ascending.pop();
        }
        Self(ascending)
    }

    pub(super) fn term(coefficient: BigInt, power: usize) -> Self {
        let mut ascending = vec![BigInt::ZERO; power];
        ascending.push(coefficient);
        Self::new(ascending)
    }

    pub(super) fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    /// The degree, with 0 for the zero polynomial.
    pub(super) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let mut sum = self.0.clone();
        sum.resize(self.0.len().max(other.0.len()), BigInt::ZERO);
        sum.iter_mut().zip(&other.0).for_each(|(sum, c)| *sum += c);
        Self::new(sum)
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let mut product = vec![BigInt::ZERO; self.0.len() + other.0.len()];
        for (i, a) in self.terms() {
            for (j, b) in other.terms() {
                product[i + j] += a * b;
            }
        }
        Self::new(product)
    }

    pub(super) fn scaled(&self, factor: &BigInt) -> Self {
        Self::new(self.0.iter().map(|c| c * factor).collect())
    }

    /// Every coefficient must be a multiple of `divisor`.
    pub(super) fn divided(&self, divisor: &BigInt) -> Self {
        Self::new(self.0.iter().map(|c| c / divisor).collect())
    }

    pub(super) fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(power, c)| c * power).collect())
    }

    /// The value at `x`, times `2^(x.shift * degree)`, which makes it whole.
    ///
    /// This is the sum of the terms as written, on purpose not Horner's rule.
    pub(super) fn scaled_value(&self, x: &Dyadic) -> BigInt {
        let (mut sum, mut power, mut reached) = (BigInt::ZERO, BigInt::one(), 0);
        for (exponent, c) in self.terms() {
            match exponent - reached {
                1 => power *= &x.numerator,
                gap => power *= num_traits::pow(x.numerator.clone(), gap),
            }
            sum <<= x.shift * (exponent - reached);
            sum += c * &power;
            reached = exponent;
        }
        sum
    }

    /// The sign at a finite `x`.
    pub(super) fn sign_at(&self, x: f64) -> Sign {
        Dyadic::new(x).map_or(Sign::NoSign, |x| self.scaled_value(&x).sign())
    }

    fn terms(&self) -> impl Iterator<Item = (usize, &BigInt)> {
        self.0.iter().enumerate().filter(|(_, c)| !c.is_zero())
    }
}

/// The greatest common divisor of all the numbers, or 1 if all are zero.
///
/// Euclid's algorithm, because it takes one division for a number that the divisor so far divides.
pub(super) fn common_divisor<'a>(numbers: impl IntoIterator<Item = &'a BigInt>) -> BigInt {
    let mut divisor = BigInt::ZERO;
    for number in numbers {
        let mut other = number.abs();
        while !divisor.is_zero() {
            other %= &divisor;
            core::mem::swap(&mut other, &mut divisor);
        }
        divisor = other;
        if divisor.is_one() {
            break;
        }
    }
    divisor.max(BigInt::one())
}
