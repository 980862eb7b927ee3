//! The trait that a user's number type implements, and the steps that it alone makes possible.

use super::{Arithmetic, Digits, Fusion, cannot_divide, cannot_hold};
use core::ops::{Add, Mul, Sub};

/// A number type that polynomials can be evaluated in.
///
/// It is implemented for the primitive floats and integers and for `Wrapping`; cargo features add
/// `Complex`, `wide`'s float vectors, `BigInt` and `BigRational`. Multiplication must commute.
/// For another crate's type, the macros' option `numbers` needs no trait at all.
///
/// Your own type needs `+`, `-`, `*` and one method:
///
/// ```
/// use horner_runtime::{Scalar, poly};
///
/// #[derive(Clone, Debug, PartialEq)]
/// struct Mod7(i64);
/// # macro_rules! operator { ($t:ident $f:ident) => {
/// #     impl core::ops::$t for Mod7 { type Output = Self;
/// #         fn $f(self, other: Self) -> Self { Self::from_whole(self.0.$f(other.0)) } }
/// # } }
/// # operator!(Add add); operator!(Sub sub); operator!(Mul mul);
///
/// impl Scalar for Mod7 {
///     fn from_whole(n: i64) -> Self {
///         Mod7(n.rem_euclid(7))
///     }
/// }
///
/// assert_eq!(poly!(3x^2 - 1, x = Mod7(2)), Mod7(4));
/// ```
#[diagnostic::on_unimplemented(
    message = "a polynomial cannot be evaluated in `{Self}`",
    label = "`{Self}` does not implement `horner_runtime::Scalar`",
    note = "to use the type's own operators, add `numbers = f32` or `numbers = f64` after a semicolon",
    note = "or implement `Clone`, `PartialEq`, `Add`, `Sub` and `Mul`, then `Scalar` with its one method, `from_whole`"
)]
#[cfg_attr(
    not(all(feature = "num-traits", any(feature = "std", feature = "libm"))),
    diagnostic::on_unimplemented(
        note = "in code that is generic over `num_traits::Float`, turn on the feature `num-traits`, with `std` or `libm`"
    )
)]
pub trait Scalar:
    Clone + PartialEq + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// The whole number `n` in this type. Larger coefficients are built from several of these.
    fn from_whole(n: i64) -> Self;

    /// `dividend / divisor`, or `None` if this type has no such value.
    ///
    /// Fractional coefficients and ratios of polynomials need it, and panic on `None`, which is
    /// the default.
    fn quotient(dividend: Self, divisor: Self) -> Option<Self> {
        let _ = (dividend, divisor);
        None
    }

    // The rest is not public API. Nothing takes `self`, so that importing the trait cannot make a
    // user's method ambiguous.

    /// Picks the type that carries out the steps. An associated type would do the same, but
    /// cannot have a default on stable Rust.
    #[doc(hidden)]
    #[inline(always)]
    fn __lift<F: Fusion>(x: Self) -> impl Arithmetic<Self> {
        Plain::new(x)
    }

    /// The number, if it is too large or too small to print without an exponent.
    #[doc(hidden)]
    #[inline]
    fn __scientific(_: &Self) -> Option<&dyn core::fmt::LowerExp> {
        None
    }
}

/// The way from `T` into the engine. There are two, because no bound can say "`Scalar` or `Float`".
pub(crate) trait Lift<T> {
    fn lift<F: Fusion>(x: T) -> impl Arithmetic<T>;

    fn whole(n: i64) -> T;
}

pub(crate) struct ByScalar;

impl<T: Scalar> Lift<T> for ByScalar {
    #[inline(always)]
    fn lift<F: Fusion>(x: T) -> impl Arithmetic<T> {
        T::__lift::<F>(x)
    }

    #[inline(always)]
    fn whole(n: i64) -> T {
        T::from_whole(n)
    }
}

#[cfg(feature = "num-rational")]
impl Scalar for num_bigint::BigInt {
    fn from_whole(n: i64) -> Self {
        n.into()
    }
}

#[cfg(feature = "num-rational")]
impl Scalar for num_rational::BigRational {
    fn from_whole(n: i64) -> Self {
        Self::from_integer(n.into())
    }

    fn quotient(dividend: Self, divisor: Self) -> Option<Self> {
        num_traits::CheckedDiv::checked_div(&dividend, &divisor)
    }
}

/// A type of which only `Scalar` is known. Its own operators are the steps, and it builds each
/// coefficient from whole numbers, which the optimiser folds into a constant.
pub(super) struct Plain<T>(T);

impl<T: Scalar> Arithmetic<T> for Plain<T> {
    #[inline(always)]
    fn new(x: T) -> Self {
        Self(x)
    }

    #[inline(always)]
    fn output(self) -> T {
        self.0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy(&self) -> Self {
        Self(self.0.clone())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn exact_number(&self, _: f32, double: f64, above: &Digits, below: &Digits) -> Self {
        match fraction(double, above, below) {
            Some(number) => Self(number),
            None => cannot_hold::<T>(above, below),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn neg(self) -> Self {
        Self(T::from_whole(0) - self.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mul(self, factor: &Self) -> Self {
        Self(self.0 * factor.0.clone())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn div(self, divisor: &Self) -> Self {
        match T::quotient(self.0, divisor.0.clone()) {
            Some(quotient) => Self(quotient),
            None => cannot_divide::<T>(),
        }
    }

    steps_without_rounding!();
}

/// `above / below`, unless `T` cannot hold it. `nearest` is the nearest `f64`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn fraction<T: Scalar>(nearest: f64, above: &Digits, below: &Digits) -> Option<T> {
    let value = match (above, below) {
        (&[small], [1]) => return Some(whole(small)),
        (_, [1]) => from_digits(above),
        _ => match (from_digits(above), from_digits(below)) {
            (above, below) if is_finite(&above) && is_finite(&below) => T::quotient(above, below)?,
            // A type that rounds can overflow on the digits of a fraction that it could hold.
            _ => from_double(nearest)?,
        },
    };
    if is_finite(&value) { Some(value) } else { None }
}

/// Infinity minus itself is NaN. In an exact type this always holds.
#[cfg_attr(not(debug_assertions), inline(always))]
fn is_finite<T: Scalar>(value: &T) -> bool {
    value.clone() - value.clone() == T::from_whole(0)
}

/// A normal `f64` as a `T`, unless it is too small for `T`.
#[cold]
fn from_double<T: Scalar>(double: f64) -> Option<T> {
    let bits = double.is_normal().then(|| double.to_bits())?;
    let digits = (bits & ((1 << 52) - 1) | 1 << 52) as i64;
    let mut value = T::from_whole(if double < 0.0 { -digits } else { digits });
    let mut exponent = (bits >> 52 & 0x7ff) as i32 - 1075;
    while exponent != 0 {
        let step = exponent.clamp(-32, 32);
        let factor = T::from_whole(1 << step.abs());
        value = if step < 0 { T::quotient(value, factor)? } else { value * factor };
        exponent -= step;
    }
    (value != T::from_whole(0)).then_some(value)
}

/// The largest power of ten that fits an `i64`. Two digits in this base make one of [`Digits`].
const HALF_BASE: i128 = 10_i128.pow(18);

#[cfg_attr(not(debug_assertions), inline(always))]
fn whole<T: Scalar>(n: i128) -> T {
    let fits = |n: i128| n as i64 as i128 == n;
    if fits(n) {
        T::from_whole(n as i64)
    } else if fits(n / HALF_BASE) {
        append(T::from_whole((n / HALF_BASE) as i64), n)
    } else {
        append(append(T::from_whole((n / HALF_BASE / HALF_BASE) as i64), n / HALF_BASE), n)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn from_digits<T: Scalar>(digits: &Digits) -> T {
    let mut value = whole(digits[0]);
    let mut next = 1;
    while next < digits.len() {
        value = append(append(value, digits[next] / HALF_BASE), digits[next]);
        next += 1;
    }
    value
}

/// Writes the last 18 decimal digits of `n` after those of `leading`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn append<T: Scalar>(leading: T, n: i128) -> T {
    leading * T::from_whole(HALF_BASE as i64) + T::from_whole((n % HALF_BASE) as i64)
}
