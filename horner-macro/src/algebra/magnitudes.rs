//! How large the terms of a polynomial in one atom are, as base-2 logarithms.
//!
//! In logarithms the size of a term `c * x^k` is a straight line, `log c + k * log x`. That makes
//! it cheap to ask which term dominates, or overflows, anywhere in the exponent range.

use super::sum::Sum;
use crate::number::{Float, Rational, exponent};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// Each term's power and the logarithm of its coefficient, in ascending order. Never empty.
pub struct Magnitudes(pub Vec<(u32, f64)>);

impl Magnitudes {
    /// `None` unless `sum` has numbers for coefficients and at most one atom.
    pub fn of(sum: &Sum) -> Option<Self> {
        let first = sum.atoms().next();
        if sum.len() == 0 || sum.atoms().any(|atom| Some(atom) != first) {
            return None;
        }
        let terms = sum.terms().map(|(monomial, coefficient)| {
            (monomial.first().map_or(0, |factor| factor.1), log2_exact(coefficient))
        });
        Some(Self(terms.collect()))
    }

    pub fn leading(&self) -> (u32, f64) {
        self.0[self.0.len() - 1]
    }

    /// Whether the type can hold every coefficient, give or take a factor of two.
    pub fn fit(&self, float: Float) -> bool {
        let range = (float.least_exponent() - 2) as f64..=(float.overflow_exponent() + 1) as f64;
        self.0.iter().all(|(_, size)| range.contains(size))
    }

    /// At least the sum of the other terms' magnitudes, divided by the leading term's, at this
    /// `log2 |x|`. It falls as `|x|` grows.
    pub fn share_of_lower_terms(&self, log_x: f64) -> f64 {
        let (degree, leading) = self.leading();
        let share = |&(power, size): &(u32, f64)| {
            exp2_up(size - leading - f64::from(degree - power) * log_x)
        };
        self.0[..self.0.len() - 1].iter().map(share).sum()
    }

    /// From the Taylor coefficient of order `order - 1`, as a polynomial in `x`, to that of `order`.
    /// `None` if that is zero.
    pub fn next_order(&self, order: u32) -> Option<Self> {
        let divisor = log2(order.into());
        let terms = self.0.iter().filter(|term| term.0 > 0);
        let terms = terms.map(|&(power, size)| (power - 1, size + log2(power.into()) - divisor));
        Some(Self(terms.collect())).filter(|next| !next.0.is_empty())
    }
}

/// The logarithm of a normal number, to 16 binary places. The platform's `log2` differs between
/// machines, and a program must not.
pub fn log2(x: f64) -> f64 {
    let exponent = exponent(x);
    let (mut rest, mut log, mut bit) = (x / Float::power_of_two(exponent), exponent as f64, 0.5);
    while bit > 1e-5 && rest > 1.0 {
        rest *= rest;
        if rest >= 2.0 {
            (rest, log) = (rest / 2.0, log + bit);
        }
        bit /= 2.0;
    }
    log
}

fn log2_exact(value: &Rational) -> f64 {
    let log = |n: &BigInt| {
        let shift = n.bits().saturating_sub(53);
        log2((n.abs() >> shift).to_f64().unwrap_or(1.0)) + shift as f64
    };
    log(value.numerator()) - log(value.denominator())
}

/// At least `2^x`, and at most 7% more, between 2^-1000 and 2^1000.
pub fn exp2_up(x: f64) -> f64 {
    let x = x.clamp(-1000.0, 1000.0);
    Float::power_of_two(x.floor() as i64) * (1.0 + x - x.floor())
}
