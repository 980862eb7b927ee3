//! The one arithmetic engine, under the macros, `const` and `Polynomial` alike.
//!
//! A user's number is *lifted* into a type that implements [`Arithmetic`], goes through the steps
//! in that type, and comes out again by [`Arithmetic::output`]. The lifted type alone decides how
//! a step rounds, fuses and checks for overflow, so the optimiser has no choice left to remove.
//!
//! | The user's type | Is lifted into |
//! |---|---|
//! | `f32`, `f64` | [`float::Unfused`] or [`float::Fused`] |
//! | a primitive integer | [`Checked`] |
//! | `Complex`, a `wide` vector, a type known only as `Float` | one type in each of those modules |
//! | several vectors of points from a slice | [`Block`] |
//! | any other [`Scalar`] | [`scalar::Plain`] |

/// Inlines each function: always in an optimised build, and as the compiler likes in a debug one,
/// where inlining large steps would only make stack frames huge.
macro_rules! inlined {
    ($($function:item)*) => {$(
        #[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        $function
    )*};
}

/// Defines `sum_error`, as a `const fn` or as a trait's method.
macro_rules! two_sum {
    ($($qualifiers:tt)*) => {
        /// What rounding takes from `self + other`, by Knuth's TwoSum. It is exact unless
        /// something overflows.
        #[inline(always)]
        $($qualifiers)* fn sum_error(self, other: Self) -> Self {
            let sum = self.copy().add(other.copy());
            let from_other = sum.copy().sub(self.copy());
            self.sub(sum.sub(from_other.copy())).add(other.sub(from_other))
        }
    };
}

/// Defines the steps that deal with rounding and overflow, for a type that is taken to have neither.
macro_rules! steps_without_rounding {
    () => {
        #[inline(always)]
        fn product_error(self, factor: &Self) -> Self {
            factor.number(0.0, 0, 1)
        }

        #[inline(always)]
        fn if_finite(self, then: Self, _otherwise: Self) -> Self {
            then
        }

        #[inline(always)]
        fn if_beyond(self, _limit: Self, _then: Self, otherwise: Self) -> Self {
            otherwise
        }

        no_bit_steps!();
    };
}

#[macro_use]
mod bit_steps;

#[cfg(all(feature = "num-traits", any(feature = "std", feature = "libm")))]
mod any_float;
mod block;
#[cfg(feature = "num-complex")]
mod complex;
mod float;
pub mod fusion;
mod hardware_fma;
mod integer;
mod primitive;
mod register;
mod residue;
mod root;
mod scalar;
mod software_fma;
mod unroll;
#[cfg(feature = "wide")]
mod vector;

#[cfg(all(feature = "num-traits", any(feature = "std", feature = "libm")))]
pub(crate) use any_float::ByFloat;
pub use bit_steps::BitStep;
pub(crate) use block::{Block, for_each_vector};
pub use fusion::Fusion;
pub use integer::Checked;
#[cfg(feature = "oracle")]
pub(crate) use primitive::Format;
pub use primitive::PrimitiveFloat;
pub(crate) use register::{Cast, Lane, Register, SliceJob};
pub(crate) use residue::Residue;
pub use scalar::Scalar;
pub(crate) use scalar::{ByScalar, Lift};
pub use unroll::{Length, UNROLLED, fold_indices};

use core::fmt;

/// A whole number of any size, in base 10³⁶, with its most significant digit first. Every digit
/// carries the number's sign. A number that fits an `i128` may also be given as a single digit.
pub type Digits = [i128];

const DIGIT_BASE: i128 = 10_i128.pow(36);

/// The float formats whose rounding the proofs cover.
#[derive(Clone, Copy)]
pub enum Precision {
    Single,
    Double,
}

/// A value of the user's type `T` on its way through a polynomial's steps.
///
/// A step that is left as a call would lose the CPU features of a `#[dispatch]` clone, so an
/// optimised build must inline them all.
/// A step that deals with rounding or overflow has no default, so that no float can forget it.
///
/// An expansion cannot name its lifted type, so a method that makes a new value takes `&self`
/// only to say which type is meant.
// The steps are methods and not operators so that the primitives can also have them as `const fn`.
#[allow(clippy::should_implement_trait)]
pub trait Arithmetic<T>: Sized {
    fn new(x: T) -> Self;

    /// The result. A primitive integer is checked for overflow here.
    fn output(self) -> T;

    fn copy(&self) -> Self;

    /// The coefficient `above / below`, whose nearest floats are `single` and `double`. If
    /// `above` is zero and the floats are not, it is a correction that only they need.
    fn exact_number(&self, single: f32, double: f64, above: &Digits, below: &Digits) -> Self;

    fn neg(self) -> Self;

    fn add(self, other: Self) -> Self;

    fn mul(self, factor: &Self) -> Self;

    fn div(self, divisor: &Self) -> Self;

    #[inline(always)]
    fn input(&self, x: T) -> Self {
        Self::new(x)
    }

    /// An input that is known to have no imaginary part.
    #[inline(always)]
    fn real_input(&self, x: T) -> Self {
        Self::new(x)
    }

    /// The result, which may have wrapped.
    #[inline(always)]
    fn unchecked_output(self) -> T {
        self.output()
    }

    /// The true value modulo a prime, in the types that detect overflow by it.
    #[inline(always)]
    fn residue(&self) -> Option<Residue> {
        None
    }

    /// [`exact_number`](Self::exact_number) for the usual coefficient: it has few digits, both
    /// floats can hold it, and a cast of `nearest` gives its nearest `f32`.
    #[inline(always)]
    #[track_caller]
    fn number(&self, nearest: f64, above: i128, below: i128) -> Self {
        self.exact_number(nearest as f32, nearest, &[above], &[below])
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }

    #[inline(always)]
    fn mul_add(self, factor: &Self, addend: Self) -> Self {
        self.mul(factor).add(addend)
    }

    /// Horner's rule: for each [`number`](Self::number) in turn, multiplies by `x` and adds it.
    /// `N` is from 1 to 8. One call for several steps keeps debug builds and the compiler fast.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn mul_add_each<const N: usize>(
        self,
        x: &Self,
        nearest: [f64; N],
        exact: &[(i128, i128); N],
    ) -> Self {
        let mut sum = self;
        macro_rules! steps {
            ($($k:literal)*) => {$(
                if const { $k < N } {
                    sum = sum.mul_add(x, x.number(nearest[$k], exact[$k].0, exact[$k].1));
                }
            )*};
        }
        steps!(0 1 2 3 4 5 6 7);
        sum
    }

    two_sum!();

    /// What rounding takes from `self * factor`.
    fn product_error(self, factor: &Self) -> Self;

    /// `then` where `self` is finite, and `otherwise` elsewhere.
    fn if_finite(self, then: Self, otherwise: Self) -> Self;

    /// `then` where `|self| > limit`, and `otherwise` elsewhere.
    fn if_beyond(self, limit: Self, then: Self, otherwise: Self) -> Self;

    /// `then` where `self` is less than `limit`, or equal to it if `or_equal`, and `otherwise`
    /// elsewhere, as where either is NaN.
    fn if_below(self, or_equal: bool, limit: Self, then: Self, otherwise: Self) -> Self;

    fn bit_step(self, step: BitStep, other: Self) -> Self;

    named_bit_steps!();

    /// Starts work on slices of `T`: in vectors if `T` is `f32` or `f64`.
    #[inline(always)]
    #[track_caller]
    fn start(&self, job: impl SliceJob<T>) {
        job.one_by_one();
    }

    /// The format, if `T` is `f32`, `f64` or a vector of one.
    #[inline(always)]
    fn precision(&self) -> Option<Precision> {
        None
    }

    /// Whether `low <= self <= high`. It is asked only of a type that has a precision.
    #[inline(always)]
    fn is_within(&self, _low: Self, _high: Self) -> bool {
        false
    }
}

/// Generic code and users' types learn only at run time that a coefficient does not fit.
#[cold]
#[track_caller]
fn cannot_hold<T>(above: &Digits, below: &Digits) -> ! {
    struct Decimal<'a>(&'a Digits);

    impl fmt::Display for Decimal<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{}", self.0[0])?;
            self.0[1..].iter().try_for_each(|digit| write!(f, "{:036}", digit.abs()))
        }
    }

    let (name, above) = (core::any::type_name::<T>(), Decimal(above));
    match below {
        [1] => panic!("`{name}` cannot hold the coefficient {above}"),
        _ => panic!("`{name}` cannot hold the coefficient {above}/{}", Decimal(below)),
    }
}

#[cold]
#[track_caller]
fn cannot_divide<T>() -> ! {
    panic!(
        "cannot divide in `{}`: the divisor is zero, or the type has no `Scalar::quotient`",
        core::any::type_name::<T>()
    )
}
