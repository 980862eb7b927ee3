//! What is known about one step's result on one piece of the range.
//!
//! A step has an *ideal* value, which exact arithmetic would give it, and an *error*, by which the
//! computed value differs from that.
//!
//! Towards a root both go to zero, and a relative bound needs their ratio. So the distance from the
//! root is factored out. With `s` that distance, scaled to run from 0 to 1 on the piece,
//!
//! ```text
//! computed = s^power * (ideal + error) + underflow
//! ```
//!
//! For example, `x + x^3/3` has the power 1 beside zero, and its `ideal` stays clear of zero. The
//! loss to underflow is kept apart because it does not shrink with `s` as other errors do.

use super::model::{Interval, Model};
use crate::number::enclosure::{down, up};
use crate::number::{Float, exponent};
use crate::schedule::Reading;

pub type Ideal = Model<4>;

/// One piece of the range, seen from a root at or beyond its end.
pub struct Frame {
    pub float: Float,
    /// The argument.
    pub x: Ideal,
    /// `None` if nothing is factored out, so that every power is 0.
    pub root: Option<f64>,
    /// `x - root = s * reach`.
    pub reach: f64,
    /// Whether the piece is the root alone.
    pub is_at_root: bool,
    s: Ideal,
    least_s: f64,
}

impl Frame {
    /// A `root` strictly inside the piece is ignored.
    pub fn new(low: f64, high: f64, root: Option<f64>, float: Float) -> Self {
        let x = Ideal::spanning(low, high);
        let bare = Self { float, x, root: None, reach: 0.0, is_at_root: false, s: x, least_s: 0.0 };
        let Some(root) = root.filter(|&root| root <= low || high <= root) else { return bare };
        let (near, far, sign) = if root <= low { (low, high, 1.0) } else { (high, low, -1.0) };
        let (near, far) = ((near - root).abs(), (far - root).abs());
        let length = up(far, 0).max(f64::MIN_POSITIVE);
        let reach = sign * length;
        let s = (x + Ideal::constant(-root, 0.0)) * Ideal::around(1.0 / reach);
        let least_s = down(down(near) / length);
        Self { float, x, root: Some(root), reach, is_at_root: far == 0.0, s, least_s }
    }

    /// At most the least value of `s^power`.
    pub fn least(&self, power: u32) -> f64 {
        if power == 0 { 1.0 } else { raised(self.least_s, power, |a, b| down(a * b)) }
    }
}

/// `base^power` by squaring, for a power of 1 or more.
fn raised<T: Copy>(base: T, power: u32, times: fn(T, T) -> T) -> T {
    if power == 1 {
        return base;
    }
    let half = raised(base, power / 2, times);
    if power & 1 == 0 { times(half, half) } else { times(times(half, half), base) }
}

/// Two bounds on the loss to underflow, which both hold.
#[derive(Clone, Copy, PartialEq)]
pub struct Underflow {
    /// In units of the least subnormal number, which `f64` could not hold fractions of.
    pub subnormals: f64,
    /// In units of `s^power`. There is such a bound since a result loses no more than itself.
    pub scaled: f64,
}

impl Underflow {
    pub const NONE: Self = Self { subnormals: 0.0, scaled: 0.0 };

    pub fn is_none(self) -> bool {
        self.subnormals == 0.0
    }

    pub fn plus(self, other: Self) -> Self {
        let subnormals = up(self.subnormals + other.subnormals, 0);
        Self { subnormals, scaled: up(self.scaled + other.scaled, 0) }
    }

    pub fn times(self, factor: f64) -> Self {
        if self.is_none() {
            return self;
        }
        Self { subnormals: up(self.subnormals * factor, 1), scaled: up(self.scaled * factor, 1) }
    }

    fn largest(self, float: Float) -> f64 {
        if self.is_none() {
            0.0
        } else {
            up(self.subnormals * float.smallest(), 1).min(self.scaled)
        }
    }

    /// The same loss, with `scaled` in units of `s^to` and not of `s^from`.
    ///
    /// Let the two bounds cross at `s = c`. Below `c` the scaled one gives `scaled * c^(from - to)`
    /// in the new unit, and above `c` the other gives the same. So that holds everywhere.
    fn lowered(self, from: u32, to: u32, float: Float) -> Self {
        if !(self.scaled.is_normal() && self.subnormals.is_finite()) {
            return self;
        }
        let apart =
            exponent(self.scaled) - (exponent(self.subnormals) + 1 + float.least_exponent());
        let shrink = (apart / i64::from(from) * i64::from(from - to)).clamp(0, 1000);
        Self { scaled: up(self.scaled * Float::power_of_two(-shrink), 1), ..self }
    }
}

/// A value that some steps treat exactly.
#[derive(Clone, Copy, PartialEq)]
pub enum Known {
    Nothing,
    /// The argument times this sign.
    Argument(f64),
    /// A constant that the type holds exactly.
    Number(f64),
}

#[derive(Clone, Copy)]
pub struct Value {
    pub power: u32,
    pub ideal: Ideal,
    pub error: Interval,
    /// There is none if the power is 0, because `error` then includes it.
    pub underflow: Underflow,
    /// The largest `error`, and `underflow`, before this step rounded its own result.
    pub before_rounding: Option<(f64, Underflow)>,
    pub known: Known,
}

impl Value {
    pub fn new(power: u32, ideal: Ideal, error: Interval) -> Self {
        let (underflow, known) = (Underflow::NONE, Known::Nothing);
        Self { power, ideal, error, underflow, before_rounding: None, known }
    }

    /// Adds a loss to underflow.
    pub fn losing(mut self, loss: Underflow, frame: &Frame) -> Self {
        if loss.is_none() {
            return self;
        }
        if self.power == 0 {
            self.error = self.error.widened(loss.largest(frame.float));
        } else {
            self.underflow = self.underflow.plus(loss);
        }
        self
    }

    /// The computed value over `s^power`, not counting the loss to underflow.
    pub fn computed(&self) -> Interval {
        self.ideal.interval() + self.error
    }

    /// At least the largest magnitude of the computed value.
    pub fn largest(&self, frame: &Frame) -> f64 {
        let largest = self.computed().largest();
        if self.power == 0 { largest } else { up(largest + self.underflow.largest(frame.float), 0) }
    }

    /// At least the largest magnitude of the computed value over `s^power`.
    pub fn largest_scaled(&self) -> f64 {
        up(self.computed().largest() + self.underflow.scaled, 0)
    }

    /// The same value with only `s^power` factored out.
    pub fn lowered(&self, power: u32, frame: &Frame) -> Self {
        if power == self.power {
            return *self;
        }
        let factor = raised(frame.s, self.power - power, |a, b| a * b);
        Self::new(power, self.ideal * factor, self.error * factor.interval())
            .losing(self.underflow.lowered(self.power, power, frame.float), frame)
    }

    pub fn plus(&self, other: &Self, frame: &Frame) -> Self {
        let (low, high) = if self.power <= other.power { (self, other) } else { (other, self) };
        let mut high = high.lowered(low.power, frame);
        // A higher power underflows only where it is tiny beside the lower one. Counted as an
        // ordinary error its loss is then negligible, while half a subnormal could be half an ULP.
        let loss = high.underflow.scaled;
        if loss > 0.0 && 1024.0 * loss <= low.ideal.largest() * frame.float.roundoff() {
            (high.error, high.underflow) = (high.error.widened(loss), Underflow::NONE);
        }
        Self::new(low.power, low.ideal + high.ideal, low.error + high.error)
            .losing(low.underflow.plus(high.underflow), frame)
    }

    pub fn times(&self, other: &Self, frame: &Frame) -> Self {
        let error = self.ideal.interval() * other.error + other.computed() * self.error;
        let mut product = Self::new(self.power + other.power, self.ideal * other.ideal, error);
        if product.power > 0 {
            let own = Underflow {
                subnormals: self.underflow.times(other.largest(frame)).subnormals,
                scaled: self.underflow.times(other.largest_scaled()).scaled,
            };
            product.underflow = own.plus(other.underflow.times(self.computed().largest()));
        }
        product
    }

    /// `None` if the divisor may be zero.
    pub fn over(&self, divisor: &Self, frame: &Frame) -> Option<Self> {
        let divisor = divisor.lowered(0, frame);
        let ideal = self.ideal * divisor.ideal.reciprocal()?;
        let reciprocal: Interval = divisor.computed().rough_reciprocal()?;
        let error = (self.error + -(ideal.interval() * divisor.error)) * reciprocal;
        let loss = self.underflow.times(reciprocal.largest());
        Some(Self::new(self.power, ideal, error).losing(loss, frame))
    }

    /// A value that may be either of the two.
    pub fn or(&self, other: &Self, frame: &Frame) -> Self {
        let (a, b) = (self.lowered(0, frame), other.lowered(0, frame));
        Self::new(0, a.ideal.interval().hull(b.ideal.interval()), a.error.hull(b.error))
    }
}

impl Reading for Value {
    fn negated(self) -> Self {
        let known = match self.known {
            Known::Nothing => Known::Nothing,
            Known::Argument(sign) => Known::Argument(-sign),
            Known::Number(number) => Known::Number(-number),
        };
        Self { ideal: -self.ideal, error: -self.error, known, ..self }
    }
}
