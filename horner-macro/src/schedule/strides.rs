//! How far Horner's rule may step at once across missing powers.
//!
//! Multiplying once by `x^s` saves steps, but `x^s` may overflow or underflow where the terms that
//! it builds do not. A stride is *safe* if that can happen only where it does no harm: where the
//! polynomial overflows too, or where the digits lost are too small to show in the result.
//!
//! The macro seldom knows the type, so a stride must be safe in each float type that can hold the
//! coefficients. All sizes here are base-2 logarithms.

use crate::algebra::{Magnitudes, Sum, log2};
use crate::limits;
use crate::number::Float;

/// An underflow may cost 2^4 roundings, about what Horner's rule loses by itself at degree 8.
const TOLERATED: f64 = 4.0;

/// The longest safe strides of one polynomial.
#[derive(Clone, Copy)]
pub struct Strides {
    between_terms: u32,
    /// For the factor `x^k` that all terms share. No lower term is left to hide its underflow.
    below_lowest_term: u32,
}

impl Strides {
    pub const ANY: Self = Self { between_terms: u32::MAX, below_lowest_term: u32::MAX };

    /// For `sum` and for a triangle of its derivatives up to `order`. Any stride is allowed if
    /// there are several atoms, since the coefficients are then unknown.
    pub fn safe(sum: &Sum, order: u32) -> Self {
        let highest = sum.terms().next_back().and_then(|(monomial, _)| monomial.first());
        let has_gaps = highest.is_some_and(|factor| factor.1 as usize >= sum.len().max(2));
        let Some(value) = has_gaps.then(|| Magnitudes::of(sum)).flatten() else { return Self::ANY };
        let triangle_steps: usize = value.0.iter().map(|term| term.0.min(order) as usize).sum();
        if triangle_steps > limits::OPERATIONS {
            // The program will be refused as too long, so the time to check it would be wasted.
            return Self::ANY;
        }
        let floats: Vec<Float> = Float::ALL.into_iter().filter(|&float| value.fit(float)).collect();
        let lowest = value.0[0].0;
        let widest_gap = value.0.windows(2).map(|pair| pair[1].0 - pair[0].0).max().unwrap_or(1);
        // A lowest term of `x` may be added last, and the gap above it then reaches to the power 0.
        let between_terms = widest_gap + u32::from(lowest == 1);
        let mut strides = Self { between_terms, below_lowest_term: lowest.max(1) };
        let mut next = Some(value);
        for k in 0..=order {
            let Some(terms) = next else { break };
            let longest = |most: u32, first_term: usize| {
                longest(most, |stride| {
                    let entries = largest_binomial(stride, k);
                    floats.iter().all(|&float| {
                        let power = Power { stride, entries, float };
                        power.overflows_harmlessly(&terms)
                            && power.underflows_harmlessly(&terms, first_term)
                    })
                })
            };
            // A derivative may have lost the lowest term, and then every term crosses a gap.
            strides.between_terms = longest(strides.between_terms, usize::from(lowest >= k));
            strides.below_lowest_term = longest(strides.below_lowest_term, 0);
            next = terms.next_order(k + 1).filter(|_| k < order);
        }
        if lowest <= 1 {
            strides.below_lowest_term = strides.between_terms;
        }
        strides
    }

    /// The longest stride in the gap that ends at this power.
    pub fn down_to(self, power: u32) -> u32 {
        if power == 0 { self.below_lowest_term } else { self.between_terms }
    }
}

/// The longest safe stride up to `most`. A stride of 1 is safe, and so is any below a safe one.
fn longest(most: u32, is_safe: impl Fn(u32) -> bool) -> u32 {
    if most == 1 || is_safe(most) {
        return most;
    }
    let (mut safe, mut too_long) = (1, most);
    while safe + 1 < too_long {
        let middle = (safe + too_long) / 2;
        *(if is_safe(middle) { &mut safe } else { &mut too_long }) = middle;
    }
    safe
}

/// At least the logarithm of `n` choose `k`, for every `k` up to `most`.
fn largest_binomial(n: u32, most: u32) -> f64 {
    (f64::from(most) * log2(n.into())).min(f64::from(n - 1))
}

/// `x^stride` in one float type.
struct Power {
    stride: u32,
    /// A triangle also computes the power's Taylor coefficients, which are up to this much larger.
    entries: f64,
    float: Float,
}

impl Power {
    /// Whether, wherever the power overflows, the leading term does and the others cannot undo it.
    fn overflows_harmlessly(&self, terms: &Magnitudes) -> bool {
        let (degree, leading) = terms.leading();
        if degree == 0 {
            return true;
        }
        let overflow = self.float.overflow_exponent() as f64;
        let log_x = (overflow - self.entries) / f64::from(self.stride.min(degree));
        let share = terms.share_of_lower_terms(log_x);
        // Up to a half, log2(1 - share) is at least -2 * share.
        let least_size = leading + f64::from(degree) * log_x - 2.0 * share;
        log_x > 0.0 && share <= 0.5 && least_size >= overflow - 1e-6
    }

    /// Whether, wherever the power underflows, the error in each term from `first_term` on is small
    /// beside the lowest term or beside the least subnormal number.
    fn underflows_harmlessly(&self, terms: &Magnitudes, first_term: usize) -> bool {
        let precision = self.float.precision() as f64;
        let half_subnormal = (self.float.least_exponent() - 1) as f64;
        let (lowest_power, lowest_size) = terms.0[0];
        terms.0[first_term..].iter().filter(|term| term.0 > 1).all(|&(power, size)| {
            // The power is subnormal between these two. All three sizes below are lines in log x,
            // so it is enough to compare them at both ends.
            let stride = self.stride.min(power);
            let ends =
                [half_subnormal, half_subnormal + precision].map(|end| end / f64::from(stride));
            let error = |log_x: f64| {
                size + f64::from(power - stride) * log_x + self.entries + half_subnormal - TOLERATED
            };
            let rounding = |log_x: f64| lowest_size + f64::from(lowest_power) * log_x - precision;
            ends.iter().all(|&end| error(end) <= half_subnormal)
                || ends.iter().all(|&end| error(end) <= rounding(end))
        })
    }
}
