//! Interval arithmetic on [`Extended`] numbers. Unlike a ball, a hull can span many powers of ten
//! and still stay clear of zero. An end that is exact stays exact.

use super::ball::Ball;
use super::extended::Extended;
use crate::number::Float;
use std::ops::{Add, Mul, Neg, Sub};

/// Every real number from `low` to `high`. An infinite end means that there is no bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hull {
    pub low: Extended,
    pub high: Extended,
}

impl Hull {
    pub const ZERO: Self = Self::point(Extended::ZERO);
    pub const ONE: Self = Self::point(Extended::ONE);
    pub const ALL: Self = Self {
        low: Extended { digits: f64::NEG_INFINITY, ..Extended::INFINITY },
        high: Extended::INFINITY,
    };

    /// Only for unions, which it leaves unchanged.
    pub const EMPTY: Self = Self { low: Self::ALL.high, high: Self::ALL.low };

    pub const fn point(x: Extended) -> Self {
        Self { low: x, high: x }
    }

    pub fn new([low, high]: [f64; 2]) -> Self {
        Self { low: low.into(), high: high.into() }
    }

    /// Contains `ball * 2^twos`.
    pub fn scaled(ball: Ball, twos: i64) -> Self {
        Self { low: -Extended::above(-ball, twos), high: Extended::above(ball, twos) }
    }

    /// At least the largest absolute value.
    pub fn largest(self) -> Extended {
        self.high.max(-self.low)
    }

    /// At most the least absolute value.
    pub fn least(self) -> Extended {
        self.low.max(-self.high).max(Extended::ZERO)
    }

    pub fn abs(self) -> Self {
        Self { low: self.least(), high: self.largest() }
    }

    pub fn has_negatives(self) -> bool {
        self.low.digits < 0.0
    }

    pub fn has_positives(self) -> bool {
        self.high.digits > 0.0
    }

    pub fn has_zero(self) -> bool {
        self.low.digits <= 0.0 && self.high.digits >= 0.0
    }

    pub fn is_inside(self, other: Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Each number moved to the nearest one in `other`. If the two meet, that is their intersection.
    pub fn clamped(self, other: Self) -> Self {
        let clamp = |x: Extended| x.max(other.low).min(other.high);
        Self { low: clamp(self.low), high: clamp(self.high) }
    }

    /// The larger of a number from each.
    pub fn larger(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.max(other.high) }
    }

    pub fn widened(self, by: Extended) -> Self {
        self + Self { low: -by, high: by }
    }

    /// Each number times anything from `1 - share` to `1 + share`.
    pub fn stretched(self, share: f64) -> Self {
        self * Self::ONE.widened(share.into())
    }

    pub fn squared(self) -> Self {
        self.abs() * self.abs()
    }

    /// `None` if the divisor may be zero.
    pub fn over(self, divisor: Self) -> Option<Self> {
        if divisor.has_zero() {
            return None;
        } else if divisor.has_negatives() {
            return (-self).over(-divisor);
        }
        let top = |x: Extended| x / if x.digits > 0.0 { divisor.low } else { divisor.high };
        Some(Self { low: -top(-self.low), high: top(self.high) })
    }

    /// The ends as the type rounds them. Rounding keeps the order, so it takes every number of the
    /// hull to one between these.
    pub fn rounded(self, float: Float) -> [f64; 2] {
        [float.round(self.low.nearest()), float.round(self.high.nearest())]
    }
}

impl From<Ball> for Hull {
    fn from(ball: Ball) -> Self {
        Self::scaled(ball, 0)
    }
}

impl From<f64> for Hull {
    fn from(x: f64) -> Self {
        Self::point(x.into())
    }
}

impl Neg for Hull {
    type Output = Self;

    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Add for Hull {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { low: -(-self.low + -other.low), high: self.high + other.high }
    }
}

impl Sub for Hull {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Hull {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        // The largest product of a number in `a` and one in `b`.
        fn top(a: Hull, b: Hull) -> Extended {
            let with = |x: Extended| x * if x.digits > 0.0 { b.high } else { b.low };
            if !b.has_negatives() {
                with(a.high)
            } else if !b.has_positives() {
                with(a.low)
            } else {
                with(a.low).max(with(a.high))
            }
        }
        Self { low: -top(-self, other), high: top(self, other) }
    }
}
