//! Enclosures of a function of `t` in `[-1, 1]`: a short Taylor polynomial, give or take a radius.
//!
//! Plain intervals forget that the terms of a polynomial move together, and so cannot follow a
//! cancellation. The arithmetic here is in `f64`, with every rounding added to the radius.

use crate::number::enclosure::{down, up};
use std::ops::{Add, Mul, Neg};

#[derive(Clone, Copy, Debug)]
pub struct Model<const TERMS: usize> {
    coefficients: [f64; TERMS],
    radius: f64,
}

/// An interval, as a midpoint and a radius.
pub type Interval = Model<1>;

impl<const TERMS: usize> Model<TERMS> {
    pub fn constant(middle: f64, radius: f64) -> Self {
        let mut coefficients = [0.0; TERMS];
        coefficients[0] = middle;
        Self { coefficients, radius }
    }

    /// Encloses any number whose nearest `f64` is `rounded`.
    pub fn around(rounded: f64) -> Self {
        Self::constant(rounded, up(rounded.abs() * f64::EPSILON, 1))
    }

    /// Takes every value from `low` to `high`.
    pub fn spanning(low: f64, high: f64) -> Self {
        let middle = low.midpoint(high);
        let reach = up((high - middle).max(middle - low), 0);
        let mut model = Self::constant(middle, 0.0);
        *model.coefficients.get_mut(1).unwrap_or(&mut model.radius) = reach;
        model
    }

    pub fn widened(self, by: f64) -> Self {
        Self { radius: up(self.radius + by, 0), ..self }
    }

    fn is_zero(&self) -> bool {
        self.radius == 0.0 && self.size_from(0) == 0.0
    }

    // Index loops: the macro runs unoptimised, where iterators cost several times as much.
    fn size_from(&self, mut index: usize) -> f64 {
        let mut size = 0.0;
        while index < TERMS {
            size += self.coefficients[index].abs();
            index += 1;
        }
        size
    }

    /// At least the largest absolute value. Infinite or NaN if the arithmetic overflowed.
    pub fn largest(&self) -> f64 {
        up(self.size_from(0) + self.radius, 0)
    }

    pub fn interval(&self) -> Interval {
        Interval::constant(self.coefficients[0], up(self.size_from(1) + self.radius, 0))
    }

    /// `None` if zero cannot be ruled out.
    pub fn reciprocal(self) -> Option<Self> {
        // For any r, with e = 1 - r*self: 1/self = r * (1 + e + e² + e³ + e⁴/(1 - e)).
        let (one, r) = (Self::constant(1.0, 0.0), Self::constant(1.0 / self.coefficients[0], 0.0));
        let e = one + -(r * self);
        let size = e.largest();
        if size < 0.5 {
            let rest = up(2.0 * (size * size) * (size * size), 4);
            return Some(r * ((one + e) * (one + e * e)).widened(rest));
        }
        self.interval().rough_reciprocal()
    }
}

impl Interval {
    pub const ZERO: Self = Self { coefficients: [0.0], radius: 0.0 };

    /// At most the least absolute value. Zero if the interval holds zero.
    pub fn least(&self) -> f64 {
        down(self.coefficients[0].abs() - self.radius)
    }

    /// The reciprocal as a plain interval. `None` if the interval holds zero.
    pub fn rough_reciprocal<const TERMS: usize>(&self) -> Option<Model<TERMS>> {
        let [middle] = self.coefficients;
        let least = Some(self.least()).filter(|&least| least > 0.0)?;
        let reach = up(up(self.radius / least, 1) / middle.abs(), 1);
        Some(Model::around(1.0 / middle).widened(reach))
    }

    /// An enclosure that holds both intervals.
    pub fn hull<const TERMS: usize>(self, other: Self) -> Model<TERMS> {
        let reach = (other + -Self { radius: 0.0, ..self }).largest();
        Model::constant(self.coefficients[0], self.radius.max(reach))
    }
}

impl<const TERMS: usize> Neg for Model<TERMS> {
    type Output = Self;

    fn neg(self) -> Self {
        Self { coefficients: self.coefficients.map(|c| -c), ..self }
    }
}

impl<const TERMS: usize> Add for Model<TERMS> {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        let mut index = 0;
        while index < TERMS {
            self.coefficients[index] += other.coefficients[index];
            index += 1;
        }
        self.widened(other.radius + self.size_from(0) * f64::EPSILON)
    }
}

impl<const TERMS: usize> Mul for Model<TERMS> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        // An error of exactly zero stays so. The general case would allow for an underflow.
        if TERMS == 1 && (self.is_zero() || other.is_zero()) {
            return Self::constant(0.0, 0.0);
        }
        let (mut coefficients, mut dropped) = ([0.0; TERMS], 0.0);
        let mut index = 0;
        while index < TERMS * TERMS {
            let (i, j) = (index / TERMS, index % TERMS);
            let product = self.coefficients[i] * other.coefficients[j];
            if i + j < TERMS {
                coefficients[i + j] += product;
            } else {
                dropped += product.abs();
            }
            index += 1;
        }
        let (size, other_size) = (self.size_from(0), other.size_from(0));
        let rounding = size * other_size * (TERMS as f64 * f64::EPSILON);
        let spread = (size + self.radius) * other.radius + other_size * self.radius;
        Self { coefficients, radius: up(dropped + rounding + spread, TERMS * TERMS + 3) }
    }
}
