//! Rounding a rational once, straight to a float type.

use super::{Float, Rational};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

impl Rational {
    /// The nearest value of that type, ties to even, widened to `f64`.
    pub fn round(&self, float: Float) -> f64 {
        self.rounded()[float as usize]
    }

    /// [`round`](Self::round) for both types, from one division.
    pub fn rounded(&self) -> [f64; 2] {
        let (above, below) = (self.numerator.magnitude(), self.denominator.magnitude());
        // Take 62 or 63 bits of the quotient, and set the last if there is a remainder. That integer
        // rounds the same way as the exact number.
        let scale = above.bits() as i64 - below.bits() as i64 - 62;
        let (quotient, remainder) = if scale < 0 {
            (above << -scale).div_rem(below)
        } else {
            above.div_rem(&(below << scale))
        };
        let digits = quotient.to_u128().unwrap_or(0) | u128::from(!remainder.is_zero());
        let sign = if self.is_negative() { -1.0 } else { 1.0 };
        Float::ALL.map(|float| sign * nearest(digits, scale, float))
    }

    /// The largest `f64` that is not above this number, which must not be negative.
    pub fn rounded_down(&self) -> f64 {
        let nearest = self.round(Float::F64).min(f64::MAX);
        let is_above = Self::from_float(nearest) > *self;
        if is_above { f64::from_bits(nearest.to_bits() - 1) } else { nearest }
    }

    /// The exact value of a finite float.
    pub fn from_float(x: f64) -> Self {
        let (digits, exponent, sign) = num_traits::float::FloatCore::integer_decode(x);
        let digits = BigInt::from(digits) * sign;
        if exponent < 0 {
            Self::new(digits, BigInt::from(1) << -exponent)
        } else {
            (digits << exponent).into()
        }
    }

    /// What rounding to that type leaves over; zero if the number is out of its range.
    pub fn remainder(&self, float: Float) -> Self {
        let rounded = self.round(float);
        if rounded.is_finite() { self - &Self::from_float(rounded) } else { 0.into() }
    }
}

/// `digits * 2^scale`, rounded to nearest with ties to even.
fn nearest(digits: u128, scale: i64, float: Float) -> f64 {
    let width = i64::from(128 - digits.leading_zeros());
    let excess = (width - float.precision()).max(float.least_exponent() - scale);
    if digits == 0 || excess > width {
        return 0.0;
    }
    if scale + excess > 1023 {
        return f64::INFINITY;
    }
    let kept = (digits + (1 << (excess - 1)) - 1 + ((digits >> excess) & 1)) >> excess;
    let value = kept as f64 * Float::power_of_two(scale + excess);
    if value > float.largest() { f64::INFINITY } else { value }
}

#[test]
fn rounds_as_the_standard_library_parses() {
    let mut rng = fastrand::Rng::with_seed(1);
    let ties = [
        (16_777_217, 0),
        (16_777_219, 0),
        (9_007_199_254_740_993, 0),
        (0, 0),
        (24_703_282_292_062_328, -340),
        (17_976_931_348_623_159, 292),
    ];
    let random =
        (0..5000).map(|_| (rng.i128(..) >> rng.u32(..127), rng.i64(-380..330) / rng.i64(1..8)));
    for (digits, exponent) in ties.into_iter().chain(random) {
        let text = format!("{digits}e{exponent}");
        let expected = [text.parse::<f32>().unwrap().into(), text.parse::<f64>().unwrap()];
        assert_eq!(
            Rational::scaled(digits.into(), 10, exponent).unwrap().rounded(),
            expected,
            "{text}"
        );
    }
}
