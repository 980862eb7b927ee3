//! A quick value in `f64`, with a bound on its error. Big integers are needed only where that
//! bound, called the slack, is too large.

use super::exact::nearest;
use super::integers::IntegerPolynomial;
use num_bigint::BigInt;
use std::vec::Vec;

/// The exact number is within `slack` of `value`. After an overflow, `slack` is infinite or NaN.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub(super) value: f64,
    pub(super) slack: f64,
}

/// A polynomial with its coefficients rounded to `f64`.
pub(super) struct Estimator {
    ascending: Vec<f64>,
}

/// A coefficient or power counts as at least this large in the slack. That covers underflow, and
/// is far below any `f32`.
const FLOOR: f64 = 1e-140;

impl Estimator {
    /// Estimates `polynomial / scale`.
    pub(super) fn new(polynomial: &IntegerPolynomial, scale: &BigInt) -> Self {
        let rounded = |c: &BigInt| nearest(c.clone(), scale.clone());
        Self { ascending: polynomial.coefficients().iter().map(rounded).collect() }
    }

    pub(super) fn at(&self, x: f64) -> Estimate {
        let [value] = self.values(&[x]);
        Estimate { value, slack: self.slack(x.abs()) }
    }

    #[inline]
    pub(super) fn values<const N: usize>(&self, xs: &[f64; N]) -> [f64; N] {
        let (mut powers, mut sums) = ([1.0; N], [0.0; N]);
        for c in &self.ascending {
            for i in 0..N {
                sums[i] += c * powers[i];
                powers[i] *= xs[i];
            }
        }
        sums
    }

    /// A bound on the error of every value with `|x| <= reach`.
    ///
    /// Term k of n is rounded at most k + 1 times, and its sum n more, each by half an epsilon.
    pub(super) fn slack(&self, reach: f64) -> f64 {
        let (mut power, mut size) = (1.0, 0.0);
        for c in &self.ascending {
            size += (c.abs() + FLOOR) * (power + FLOOR);
            power *= reach;
        }
        size * (self.ascending.len() + 1) as f64 * f64::EPSILON
    }
}
