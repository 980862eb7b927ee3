//! Exact numbers, and a float's distance from one.
//!
//! Ratios here are never reduced. `BigRational`'s operators are avoided, because each takes a
//! greatest common divisor, which would cost more than all the rest.

use crate::PrimitiveFloat;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero, float::FloatCore};

/// A coefficient type that the oracle can take exactly.
///
/// ```
/// use horner_runtime::oracle::Exact;
///
/// assert_eq!(0.1_f32.to_rational().unwrap().to_string(), "13421773/134217728");
/// assert_eq!(f64::NAN.to_rational(), None);
/// ```
pub trait Exact {
    /// This number as a ratio, or `None` if it is not finite.
    fn to_rational(&self) -> Option<BigRational>;
}

macro_rules! exact {
    (|$x:ident| $rational:expr; $($type:ty),*) => {$(
        impl Exact for $type {
            fn to_rational(&self) -> Option<BigRational> {
                let $x = self.clone();
                $rational
            }
        }
    )*};
}

exact!(|x| Some(x); BigRational);
exact!(|x| Dyadic::new(x).map(Dyadic::into_ratio); f64);
exact!(|x| f64::from(x).to_rational(); f32);
exact!(|x| Some(x.into()); BigInt);
exact!(|x| Some(BigInt::from(x).into());
    i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

/// `numerator / 2^shift`: any finite float.
pub(super) struct Dyadic {
    pub(super) numerator: BigInt,
    pub(super) shift: usize,
}

impl Dyadic {
    pub(super) fn new(x: f64) -> Option<Self> {
        if x == 0.0 {
            return Some(Self { numerator: BigInt::ZERO, shift: 0 });
        }
        let (significand, exponent, sign) = x.is_finite().then(|| x.integer_decode())?;
        let zeros = significand.trailing_zeros();
        let odd = BigInt::from(i64::from(sign) * (significand >> zeros) as i64);
        let exponent = i32::from(exponent) + zeros as i32;
        Some(Self { numerator: odd << exponent.max(0), shift: (-exponent).max(0) as usize })
    }

    fn into_ratio(self) -> BigRational {
        BigRational::new_raw(self.numerator, BigInt::from(1) << self.shift)
    }
}

/// How far a computed value lies from the exact one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Deviation {
    pub(super) absolute: f64,
    /// In units of the last place of the exact value.
    pub(super) ulps: f64,
}

impl Deviation {
    pub(super) const INFINITE: Self = Self { absolute: f64::INFINITY, ulps: f64::INFINITY };

    pub(super) fn of<F: PrimitiveFloat>(computed: F, exact: &BigRational) -> Self {
        Self::in_format(computed.into(), exact, F::__DIGITS.into(), F::__LEAST_EXPONENT.into())
    }

    fn in_format(computed: f64, exact: &BigRational, digits: i64, least_exponent: i64) -> Self {
        let Some(y) = Dyadic::new(computed) else { return Self::INFINITE };
        let above = y.numerator * exact.denom() - (exact.numer() << y.shift);
        let below = exact.denom() << y.shift;
        let last_place = binary_exponent(exact).max(least_exponent) - (digits - 1);
        let (scaled_above, scaled_below) = over_power_of_two(&above, &below, last_place);
        Self {
            absolute: nearest(above, below).abs(),
            ulps: nearest(scaled_above, scaled_below).abs(),
        }
    }
}

/// The `f64` nearest to a ratio.
pub(super) fn nearest(above: BigInt, below: BigInt) -> f64 {
    BigRational::new_raw(above, below).to_f64().unwrap_or(f64::NAN)
}

/// The floor of log₂|x|.
fn binary_exponent(x: &BigRational) -> i64 {
    if x.is_zero() {
        return i64::MIN;
    }
    let at_most = x.numer().bits() as i64 - x.denom().bits() as i64;
    let (above, below) = over_power_of_two(x.numer(), x.denom(), at_most);
    at_most - i64::from(above.abs() < below.abs())
}

fn over_power_of_two(above: &BigInt, below: &BigInt, exponent: i64) -> (BigInt, BigInt) {
    (above << (-exponent).max(0), below << exponent.max(0))
}
