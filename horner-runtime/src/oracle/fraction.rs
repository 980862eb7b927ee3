//! The function under test, as a ratio of integer polynomials.

use super::exact::Dyadic;
use super::integers::{IntegerPolynomial, common_divisor};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

/// Only whole numbers are cancelled, so `x/x` is still undefined at zero, as it is when evaluated.
#[derive(Clone, Debug)]
pub(super) struct Fraction {
    pub(super) above: IntegerPolynomial,
    pub(super) below: IntegerPolynomial,
}

impl Fraction {
    fn new(above: &IntegerPolynomial, below: &IntegerPolynomial) -> Self {
        let divisor = common_divisor(below.coefficients().iter().chain(above.coefficients()));
        Self { above: above.divided(&divisor), below: below.divided(&divisor) }
    }

    pub(super) fn polynomial(ascending: &[BigRational]) -> Self {
        let common =
            ascending.iter().map(BigRational::denom).fold(BigInt::one(), |common, below| {
                below / common_divisor([below, &common]) * &common
            });
        let whole = ascending.iter().map(|c| &common / c.denom() * c.numer()).collect();
        Self { above: IntegerPolynomial::new(whole), below: IntegerPolynomial::term(common, 0) }
    }

    pub(super) fn constant(value: BigRational) -> Self {
        Self::polynomial(&[value])
    }

    pub(super) fn negated(&self) -> Self {
        Self { above: self.above.scaled(&BigInt::from(-1)), below: self.below.clone() }
    }

    pub(super) fn inverse(&self) -> Self {
        Self { above: self.below.clone(), below: self.above.clone() }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        if self.below == other.below {
            return Self::new(&self.above.plus(&other.above), &self.below);
        }
        let above = self.above.times(&other.below).plus(&other.above.times(&self.below));
        Self::new(&above, &self.below.times(&other.below))
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        Self::new(&self.above.times(&other.above), &self.below.times(&other.below))
    }

    pub(super) fn power(&self, exponent: u64) -> Self {
        if exponent == 0 {
            return Self::constant(BigRational::one());
        }
        let root = self.power(exponent / 2);
        // The square of a reduced fraction is already reduced.
        let square =
            Self { above: root.above.times(&root.above), below: root.below.times(&root.below) };
        if exponent % 2 == 1 { square.times(self) } else { square }
    }

    /// By (N / Dᵐ)' = (N'·D - m·N·D') / Dᵐ⁺¹. The plain quotient rule would square D each time.
    pub(super) fn derivative(&self, order: usize) -> Self {
        let slope = self.below.derivative();
        (1..=order).fold(self.clone(), |Self { above, below }, m| {
            let correction = above.times(&slope).scaled(&-BigInt::from(m));
            let above = above.derivative().times(&self.below).plus(&correction);
            Self::new(&above, &below.times(&self.below))
        })
    }

    /// The value, not reduced, or `None` at a pole or if `x` is not finite.
    pub(super) fn at(&self, x: f64) -> Option<BigRational> {
        let x = Dyadic::new(x)?;
        let above = self.above.scaled_value(&x) << (x.shift * self.below.degree());
        let below = self.below.scaled_value(&x) << (x.shift * self.above.degree());
        (!below.is_zero()).then(|| BigRational::new_raw(above, below))
    }
}
