//! Ball arithmetic with about 32 digits: a midpoint held in two `f64`, and a radius.
//!
//! It keeps the contract in [`crate::number::enclosure`]. Sums, products and quotients that are exact
//! in a few bits keep a radius of zero, which is how an exact zero of a formula is recognised.
//!
//! Only IEEE 754's own operations are used, so every machine gets the same bits. They are written
//! out on bare floats, because the macro runs unoptimised, where each call costs more than its work.

use crate::number::enclosure::{TINY, UP};
use crate::number::{self, Float, Rational};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The largest relative error of one rounding.
const UNIT: f64 = f64::EPSILON / 2.0;

/// Every number within `radius` of `high + low`. `low` is at most half an ULP of `high`.
///
/// A ball with an infinite or NaN field is *unknown*: its value may not even exist. Whatever is
/// computed from an unknown ball is unknown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ball {
    pub high: f64,
    pub low: f64,
    pub radius: f64,
}

impl Ball {
    pub const ZERO: Self = Self::exact(0.0);
    pub const ONE: Self = Self::exact(1.0);
    pub const UNKNOWN: Self = Self::around(0.0, f64::INFINITY);

    pub const fn exact(value: f64) -> Self {
        Self::around(value, 0.0)
    }

    pub const fn around(high: f64, radius: f64) -> Self {
        Self { high, low: 0.0, radius }
    }

    pub fn of(value: &Rational) -> Self {
        let rest = value.remainder(Float::F64);
        let (high, low) = (value.round(Float::F64), rest.round(Float::F64));
        let radius = if rest.is_zero() { 0.0 } else { low.abs() * f64::EPSILON + TINY };
        Self { high, low, radius }
    }

    /// Of either sign.
    pub fn is_power_of_two(self) -> bool {
        self == Self::exact(crate::number::binade(self.high).copysign(self.high))
    }

    pub fn is_zero(self) -> bool {
        self.high == 0.0 && self.radius == 0.0
    }

    pub fn is_known(self) -> bool {
        self.largest() < f64::INFINITY
    }

    /// At least the largest absolute value. Infinite for an unknown ball.
    pub fn largest(self) -> f64 {
        let size = if self.high < 0.0 { -self.high } else { self.high };
        let largest = (size + self.radius + 0.0 * self.low) * UP;
        if largest >= 0.0 { largest } else { f64::INFINITY }
    }

    /// At most the least absolute value. Zero if the ball contains zero or is unknown.
    pub fn least(self) -> f64 {
        let size = if self.high < 0.0 { -self.high } else { self.high };
        let least = (size - (size * UNIT + self.radius + 0.0 * self.low) * UP) / UP;
        if least > TINY { least } else { 0.0 }
    }

    pub fn is_positive(self) -> bool {
        self.high > 0.0 && self.least() > 0.0
    }

    pub fn is_negative(self) -> bool {
        (-self).is_positive()
    }

    pub fn middle(self) -> Self {
        Self { radius: 0.0, ..self }
    }

    /// Narrow balls around the lowest and the highest number.
    pub fn ends(self) -> [Self; 2] {
        [self.middle() - Self::exact(self.radius), self.middle() + Self::exact(self.radius)]
    }

    pub fn widened(self, by: f64) -> Self {
        Self { radius: (self.radius + by) * UP, ..self }
    }

    /// Contains both balls and all that lies between them.
    pub fn hull(self, other: Self) -> Self {
        let middle = ((self.middle() + other.middle()) * 0.5).middle();
        Self { radius: (self - middle).largest().max((other - middle).largest()), ..middle }
    }

    /// The roots of the numbers in the ball that are not negative.
    pub fn sqrt(self) -> Self {
        if !self.is_positive() {
            let half = self.largest().sqrt() * (UP / 2.0);
            return Self::around(half, half);
        }
        // For any s > 0, with r = x - s²: √x = s + r/(√x + s), and so √x is within |r|/s of s.
        let root = Self::exact(self.high.sqrt());
        let rest = self - root * root;
        root + rest / (root * 2.0).widened((rest / root).largest())
    }

    /// The float that every number in the ball rounds to, if they agree.
    pub fn rounded(self, float: Float) -> Option<f64> {
        if !self.is_known() {
            return None;
        }
        let [high, low, radius] = [self.high, self.low, self.radius].map(Rational::from_float);
        let middle = &high + &low;
        let (below, above) = ((&middle - &radius).round(float), (&middle + &radius).round(float));
        (below == above).then_some(above)
    }
}

impl Neg for Ball {
    type Output = Self;

    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low, radius: self.radius }
    }
}

impl Add for Ball {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        // Knuth's exact sum of the high parts, and again to tidy the result.
        let sum = self.high + other.high;
        let taken = sum - self.high;
        let error = (self.high - (sum - taken)) + (other.high - taken);
        let lows = self.low + other.low;
        let rest = lows + error;
        let high = sum + rest;
        let taken = high - sum;
        let low = (sum - (high - taken)) + (rest - taken);
        // Only `lows` and `rest` were rounded, and neither was if `lows` is zero.
        let rounding = if lows == 0.0 {
            0.0
        } else {
            (if lows < 0.0 { -lows } else { lows } + if rest < 0.0 { -rest } else { rest }) * UNIT
        };
        Self { high, low, radius: (self.radius + other.radius + rounding) * UP }
    }
}

impl Sub for Ball {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + Self { high: -other.high, low: -other.low, radius: other.radius }
    }
}

impl Mul for Ball {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        const SPLITTER: f64 = 134_217_729.0;
        let (a, b) = (self.high, other.high);
        if (a == 0.0 && self.radius == 0.0) || (b == 0.0 && other.radius == 0.0) {
            return if (self + other).is_known() { Self::ZERO } else { Self::UNKNOWN };
        }
        // Dekker's exact product of the high parts.
        let product = a * b;
        let (a_split, b_split) = (a * SPLITTER, b * SPLITTER);
        let (a_top, b_top) = (a_split - (a_split - a), b_split - (b_split - b));
        let (a_rest, b_rest) = (a - a_top, b - b_top);
        let error = ((a_top * b_top - product) + a_top * b_rest + a_rest * b_top) + a_rest * b_rest;
        let rest = error + (a * other.low + self.low * b);
        let high = product + rest;
        let low = rest - (high - product);

        let (a, b) = (if a < 0.0 { -a } else { a }, if b < 0.0 { -b } else { b });
        let plain = self.low == 0.0 && other.low == 0.0 && self.radius + other.radius == 0.0;
        if plain && a * b > 1e-280 {
            return Self { high, low, radius: 0.0 };
        }
        // The four roundings in `rest` and the product of the low parts come to 8 UNIT² a b.
        let spread = a * other.radius + (b + other.radius) * self.radius;
        Self { high, low, radius: (spread + a * b * (16.0 * UNIT * UNIT) + TINY) * UP }
    }
}

impl Mul<f64> for Ball {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        self * Self { high: factor, low: 0.0, radius: 0.0 }
    }
}

impl Div for Ball {
    type Output = Self;

    fn div(self, divisor: Self) -> Self {
        let least = divisor.least();
        if least == 0.0 {
            return Self::UNKNOWN;
        }
        // Long division in two digits. What remains after them, over the divisor, is the radius.
        let first = self.high / divisor.high;
        let rest = self - divisor * first;
        if rest.is_zero() {
            return Self::exact(first);
        }
        let second = rest.high / divisor.high;
        let remains = rest.radius + rest.high.abs() * (4.0 * UNIT) + second.abs() * divisor.radius;
        (Self::exact(first) + Self::exact(second)).widened((remains + TINY) / least + TINY)
    }
}

impl Div<f64> for Ball {
    type Output = Self;

    fn div(self, divisor: f64) -> Self {
        self / Self { high: divisor, low: 0.0, radius: 0.0 }
    }
}

/// The polynomial with these ascending coefficients, at `x`.
pub fn polynomial(coefficients: &[Ball], x: Ball) -> Ball {
    let (mut value, mut index) = (Ball::ZERO, coefficients.len());
    while index > 0 {
        index -= 1;
        value = value * x + coefficients[index];
    }
    value
}

/// The exponent of the largest power of two that is not above `|x|`, kept within ±1000 so that
/// a ball can be scaled by that power.
pub fn exponent(x: f64) -> i64 {
    number::exponent(x).clamp(-1000, 1000)
}

/// The least power of two above `|x|`.
pub fn power_above(x: f64) -> f64 {
    Float::power_of_two(exponent(x) + 1)
}
