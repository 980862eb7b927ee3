//! The trait that a user's number type implements.

use super::{Arithmetic, Fusion, plain::Plain};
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
