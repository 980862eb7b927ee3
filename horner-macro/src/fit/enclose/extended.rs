//! A float with 53 bits and a nearly unlimited exponent, whose operations round up.
//!
//! A whole function passes through values such as `exp(-1e300)` and half of the least subnormal,
//! which `f64` cannot hold. A lower bound is the negated upper bound of the negated operands.

use super::ball::Ball;
use crate::number::enclosure::UP;
use crate::number::{Float, exponent};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg};

/// A result beyond two to this power, or below its reciprocal, is rounded to infinity, to zero or
/// to that limit, whichever is upwards.
pub const FARTHEST: i64 = 1 << 40;

/// `digits * 2^twos`. The size of `digits` is from 1 to below 2, or zero, or infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extended {
    pub digits: f64,
    pub twos: i64,
}

impl Extended {
    pub const ZERO: Self = Self { digits: 0.0, twos: -4 * FARTHEST };
    pub const ONE: Self = Self::power_of_two(0);
    pub const INFINITY: Self = Self { digits: f64::INFINITY, twos: 4 * FARTHEST };

    pub const fn power_of_two(twos: i64) -> Self {
        Self { digits: 1.0, twos }
    }

    /// `x * 2^twos`. NaN counts as infinity.
    pub fn scaled(x: f64, twos: i64) -> Self {
        let own = exponent(x);
        if x == 0.0 {
            return Self::ZERO;
        } else if own == 1024 {
            return if x < 0.0 { -Self::INFINITY } else { Self::INFINITY };
        } else if own == -1023 {
            return Self::scaled(x * Float::power_of_two(64), twos - 64);
        }
        let digits = f64::from_bits(x.to_bits() & !(0x7ff << 52) | 1023 << 52);
        match twos + own {
            twos if twos > FARTHEST && x > 0.0 => Self::INFINITY,
            twos if twos > FARTHEST => -Self::power_of_two(FARTHEST),
            twos if twos < -FARTHEST && x > 0.0 => Self::power_of_two(-FARTHEST),
            twos if twos < -FARTHEST => Self::ZERO,
            twos => Self { digits, twos },
        }
    }

    /// At least every number in `ball * 2^twos`.
    pub fn above(ball: Ball, twos: i64) -> Self {
        let rest = ball.low + ball.radius;
        if rest <= 0.0 {
            return Self::scaled(ball.high, twos);
        }
        let near = ball.high + rest * UP;
        if !near.is_finite() {
            return Self::INFINITY;
        }
        let next = if near < 0.0 { near.to_bits() - 1 } else { (near + 0.0).to_bits() + 1 };
        Self::scaled(f64::from_bits(next), twos)
    }

    /// The nearest `f64`, which may be zero or infinite.
    pub fn nearest(self) -> f64 {
        let twos = self.twos.clamp(-1200, 1200);
        self.digits * Float::power_of_two(twos / 2) * Float::power_of_two(twos - twos / 2)
    }

    pub fn is_zero(self) -> bool {
        self.digits == 0.0
    }

    pub fn is_finite(self) -> bool {
        self.twos <= FARTHEST
    }

    pub fn min(self, other: Self) -> Self {
        if self <= other { self } else { other }
    }

    pub fn max(self, other: Self) -> Self {
        if self >= other { self } else { other }
    }
}

impl From<f64> for Extended {
    fn from(x: f64) -> Self {
        Self::scaled(x, 0)
    }
}

impl PartialOrd for Extended {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let (a, b) = (self.digits, other.digits);
        if self.twos == other.twos || (a > 0.0) != (b > 0.0) || a == 0.0 || b == 0.0 {
            return a.partial_cmp(&b);
        }
        Some(if (self.twos < other.twos) == (a > 0.0) { Ordering::Less } else { Ordering::Greater })
    }
}

impl Neg for Extended {
    type Output = Self;

    fn neg(self) -> Self {
        Self { digits: -self.digits, twos: self.twos }
    }
}

impl Add for Extended {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (large, small) = if self.twos >= other.twos { (self, other) } else { (other, self) };
        if small.digits == 0.0 {
            return large;
        } else if large.twos > FARTHEST {
            return Self::scaled(large.digits + small.digits, 0);
        }
        // Further apart than this, only the sign of the smaller number matters.
        let apart = if large.twos - small.twos > 200 { 200 } else { large.twos - small.twos };
        let shifted = small.digits * Float::power_of_two(-apart);
        Self::above(Ball::exact(large.digits) + Ball::exact(shifted), large.twos)
    }
}

/// Infinity stands for a finite number without a bound, so its product with zero is zero.
impl Mul for Extended {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self.digits == 0.0 || other.digits == 0.0 {
            return Self::ZERO;
        } else if self.twos > FARTHEST || other.twos > FARTHEST {
            return Self::scaled(self.digits * other.digits, 0);
        }
        Self::above(Ball::exact(self.digits) * other.digits, self.twos + other.twos)
    }
}

impl Mul<f64> for Extended {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        self * Self::scaled(factor, 0)
    }
}

/// Zero over anything is zero, so that an error of zero is no share of any tolerance.
impl Div for Extended {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        if self.digits == 0.0 {
            return Self::ZERO;
        } else if divisor.digits == 0.0 {
            return Self::INFINITY;
        } else if self.twos > FARTHEST || divisor.twos > FARTHEST {
            return Self::scaled(self.digits / divisor.digits, 0);
        }
        Self::above(Ball::exact(self.digits) / divisor.digits, self.twos - divisor.twos)
    }
}
