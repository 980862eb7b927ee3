//! An output's error on one piece, as an absolute error, a relative error or a number of ULPs.

use super::value::{Frame, Underflow, Value};
use crate::number::enclosure::{down, up};
use crate::syntax::Measure;

/// How far, on one piece, a program's exact polynomial `p` may be from the function `f` that it
/// approximates. Both bounds must hold, and either may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deviation {
    /// `|f - p|` is at most this.
    pub absolute: f64,
    /// `|f - p|` is at most this times `|f|`. Only this bound helps on a piece that ends at a root.
    pub relative: f64,
}

impl Deviation {
    pub const NONE: Self = Self { absolute: 0.0, relative: 0.0 };
}

/// At least the error of `output` anywhere on the piece.
pub fn error(measure: Measure, output: &Value, frame: &Frame, deviation: Deviation) -> f64 {
    if measure == Measure::Absolute {
        return sum(output.error.largest(), deviation.absolute);
    }
    let unit = Unit::new(measure, output, frame, deviation);
    let approximation =
        quotient(deviation.relative, unit.share).min(quotient(deviation.absolute, unit.least));
    if frame.is_at_root && output.power > 0 && output.underflow.scaled.is_finite() {
        return approximation;
    }
    let mut error = sum(approximation, unit.count(output.error.largest(), output.underflow));
    if let Some((before, underflow)) = output.before_rounding {
        let before = sum(approximation, unit.count(before, underflow));
        error = error.min(after_rounding(measure, before, frame.float.roundoff()));
    }
    // Where terms cancel to zero, only the least normal number keeps the bound finite.
    if unit.may_be_zero && error * unit.share > 1.0 { f64::INFINITY } else { error }
}

/// The error of a rounded result, from its error `before` the rounding.
fn after_rounding(measure: Measure, before: f64, roundoff: f64) -> f64 {
    match measure {
        // If the result has crossed a power of two by at most an ULP, it rounds back to that power.
        // So the wider spacing beyond the power counts only for a larger error.
        Measure::Ulps if before <= 1.0 => sum(before, 0.5),
        Measure::Ulps => up(before + 1.0 + before * roundoff, 0),
        _ => sum(before, if before == 0.0 { roundoff } else { up((1.0 + before) * roundoff, 0) }),
    }
}

/// Lower bounds on what the error is divided by: the exact value, or its ULP.
struct Unit {
    least: f64,
    /// The unit is at least this share of the exact value.
    share: f64,
    /// At most the least magnitude of the exact value over `s^power`.
    least_scaled_value: f64,
    may_be_zero: bool,
    subnormal: f64,
}

impl Unit {
    fn new(measure: Measure, output: &Value, frame: &Frame, deviation: Deviation) -> Self {
        let (float, polynomial) = (frame.float, output.ideal.interval().least());
        let least_scaled_value = down(polynomial / up(1.0 + deviation.relative, 0));
        let least_s = frame.least(output.power);
        let value = down(least_scaled_value * least_s)
            .max(down(down(polynomial * least_s) - deviation.absolute));
        let normal = value.max(float.least_normal());
        let (least, share) = match measure {
            Measure::Ulps => (float.ulp(normal), float.roundoff()),
            _ => (normal, 1.0),
        };
        let may_be_zero = value == 0.0 && least_scaled_value == 0.0;
        Self { least, share, least_scaled_value, may_be_zero, subnormal: float.smallest() }
    }

    /// How many units there are in an error of `scaled * s^power` and an underflow.
    fn count(&self, scaled: f64, underflow: Underflow) -> f64 {
        let of_scaled = |scaled: f64| {
            let relative = quotient(scaled, self.least_scaled_value);
            quotient(relative, self.share).min(quotient(scaled, self.least))
        };
        let of_subnormals = up(underflow.subnormals * quotient(self.subnormal, self.least), 1);
        sum(of_scaled(scaled), of_subnormals.min(of_scaled(underflow.scaled)))
    }
}

// These two round up, but keep zero exact, so that a single rounding proves `max_ulp = 0.5`.

fn sum(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { a + b } else { up(a + b, 0) }
}

fn quotient(a: f64, b: f64) -> f64 {
    if a == 0.0 { 0.0 } else { up(a / b, 1) }
}
