//! The two types whose rounding is known exactly.

use super::Scalar;

/// `f32` or `f64`: what error bounds and the oracle work on. No other type can implement it.
///
/// ```
/// use horner_runtime::{Polynomial, PrimitiveFloat};
///
/// fn is_surely_positive<F: PrimitiveFloat>(ascending: &[F], x: F) -> bool {
///     let (value, bound) = Polynomial::ascending(ascending).eval_with_bound(x);
///     value > bound
/// }
///
/// assert!(is_surely_positive(&[-2.0_f32, 0.0, 1.0], 1.5));
/// ```
pub trait PrimitiveFloat: Scalar + Copy + PartialOrd + Into<f64> + Format {}

/// The layout of a float. It cannot be named outside the crate, which seals [`PrimitiveFloat`].
pub trait Format {
    /// The width of the significand.
    const __DIGITS: i32;
    /// The least normal number is 2 to this power.
    const __LEAST_EXPONENT: i32;

    fn __nearest(x: f64) -> Self;

    /// The position of `x` among all floats in order. Both zeros are at 0.
    fn __rank(x: Self) -> i64;

    fn __at_rank(rank: i64) -> Self;
}

macro_rules! format {
    ($($float:ident $bits:ident),*) => {$(
        impl PrimitiveFloat for $float {}

        impl Format for $float {
            const __DIGITS: i32 = Self::MANTISSA_DIGITS as i32;
            const __LEAST_EXPONENT: i32 = Self::MIN_EXP - 1;

            #[inline]
            fn __nearest(x: f64) -> Self {
                x as Self
            }

            #[inline]
            fn __rank(x: Self) -> i64 {
                let distance = x.abs().to_bits() as i64;
                if x < 0.0 { -distance } else { distance }
            }

            #[inline]
            fn __at_rank(rank: i64) -> Self {
                let magnitude = Self::from_bits(rank.unsigned_abs() as $bits);
                if rank < 0 { -magnitude } else { magnitude }
            }
        }
    )*};
}

format!(f32 u32, f64 u64);
