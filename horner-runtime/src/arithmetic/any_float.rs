//! A type of which only `num_traits::Float` is known. If it is `f32` or `f64`, it gets their bits.

use super::{
    Arithmetic, BitStep, Cast, Digits, Fusion, Lift, Precision, Scalar, SliceJob, cannot_hold,
    scalar,
};
use core::marker::PhantomData;
use core::ops::{Add, Mul, Sub};
use num_traits::{Float, ToPrimitive};

pub(crate) struct ByFloat;

impl<T: Float> Lift<T> for ByFloat {
    #[inline(always)]
    fn lift<F: Fusion>(x: T) -> impl Arithmetic<T> {
        Lifted::<T, F>::new(x)
    }

    #[inline(always)]
    fn whole(n: i64) -> T {
        cast(n)
    }
}

struct Lifted<T, F>(T, PhantomData<F>);

#[inline(always)]
fn cast<T: Float>(value: impl ToPrimitive) -> T {
    T::from(value).unwrap_or(T::nan())
}

/// Evaluates `$step` in the primitive that `T` is, or else `$otherwise`. `Float` has no constant
/// that tells the types apart, so the optimiser has to remove this test.
macro_rules! as_primitive {
    ($this:ident, $($name:ident = $value:expr),* => $step:expr, else $otherwise:expr) => {
        Self::new(match $this.precision() {
            Some(Precision::Single) => {
                $(let $name = F::Single::new(cast($value.0));)*
                cast($step.output())
            }
            Some(Precision::Double) => {
                $(let $name = F::Double::new(cast($value.0));)*
                cast($step.output())
            }
            None => $otherwise,
        })
    };
}

impl<T: Float, F: Fusion> Arithmetic<T> for Lifted<T, F> {
    #[inline(always)]
    fn new(x: T) -> Self {
        Self(x, PhantomData)
    }

    #[inline(always)]
    fn output(self) -> T {
        self.0
    }

    #[inline(always)]
    fn copy(&self) -> Self {
        Self::new(self.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn exact_number(&self, single: f32, double: f64, above: &Digits, below: &Digits) -> Self {
        as_primitive!(self, a = self => a.exact_number(single, double, above, below),
            else foreign_number(double, above, below))
    }

    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.0)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.0 + other.0)
    }

    #[inline(always)]
    fn mul(self, factor: &Self) -> Self {
        Self::new(self.0 * factor.0)
    }

    #[inline(always)]
    fn div(self, divisor: &Self) -> Self {
        Self::new(self.0 / divisor.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mul_add(self, factor: &Self, addend: Self) -> Self {
        if !F::FUSES {
            return self.mul(factor).add(addend);
        }
        as_primitive!(self, a = self, b = factor, c = addend => a.mul_add(&b, c),
            else self.0.mul_add(factor.0, addend.0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn product_error(self, factor: &Self) -> Self {
        as_primitive!(self, a = self, b = factor => a.product_error(&b),
            else self.0.mul_add(factor.0, -(self.0 * factor.0)))
    }

    #[inline(always)]
    fn if_finite(self, then: Self, otherwise: Self) -> Self {
        if self.0.is_finite() { then } else { otherwise }
    }

    #[inline(always)]
    fn if_beyond(self, limit: Self, then: Self, otherwise: Self) -> Self {
        if self.0.abs() > limit.0 { then } else { otherwise }
    }

    #[inline(always)]
    fn if_below(self, or_equal: bool, limit: Self, then: Self, otherwise: Self) -> Self {
        let holds = if or_equal { self.0 <= limit.0 } else { self.0 < limit.0 };
        if holds { then } else { otherwise }
    }

    // `approx!` has refused any other type before it takes a step.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bit_step(self, step: BitStep, other: Self) -> Self {
        as_primitive!(self, a = self, b = other => a.bit_step(step, b), else T::nan())
    }

    #[inline(always)]
    #[track_caller]
    fn start(&self, job: impl SliceJob<T>) {
        // A constant can see only the size, which is enough to compile the code for one width alone.
        if const { size_of::<T>() == 4 } && self.precision().is_some() {
            job.in_vectors::<AsLane<f32>>();
        } else if const { size_of::<T>() == 8 } && self.precision().is_some() {
            job.in_vectors::<AsLane<f64>>();
        } else {
            job.one_by_one();
        }
    }

    #[inline(always)]
    fn precision(&self) -> Option<Precision> {
        match (size_of::<T>(), T::epsilon().to_f64()?) {
            (4, epsilon) if epsilon == f32::EPSILON as f64 => Some(Precision::Single),
            (8, f64::EPSILON) => Some(Precision::Double),
            _ => None,
        }
    }

    #[inline(always)]
    fn is_within(&self, low: Self, high: Self) -> bool {
        low.0 <= self.0 && self.0 <= high.0
    }
}

/// The cast for a `Float` that has the precision of the primitive `L`.
struct AsLane<L>(PhantomData<L>);

impl<T: Float, L: super::Lane + Float> Cast<T> for AsLane<L> {
    type Lane = L;

    #[inline(always)]
    fn lift<F: Fusion>(x: T) -> impl Arithmetic<T> {
        Lifted::<T, F>::new(x)
    }

    #[inline(always)]
    fn read<const N: usize>(values: &[T; N]) -> [L; N] {
        values.map(cast)
    }

    #[inline(always)]
    fn write<const N: usize>(lanes: [L; N]) -> [T; N] {
        lanes.map(cast)
    }
}

/// A coefficient in a float that is neither `f32` nor `f64`. One that is finer than `f64` gets
/// all the digits.
#[cfg_attr(not(debug_assertions), inline(always))]
#[track_caller]
fn foreign_number<T: Float>(double: f64, above: &Digits, below: &Digits) -> T {
    if matches!(above, [0]) {
        return T::zero();
    }
    let is_finer = T::epsilon().to_f64().is_some_and(|epsilon| epsilon < f64::EPSILON);
    let number = if is_finer {
        scalar::fraction(double, above, below).map(|AsScalar(number)| number)
    } else {
        T::from(double)
    };
    match number {
        Some(number) if number.is_finite() && !number.is_zero() => number,
        _ => cannot_hold::<T>(above, below),
    }
}

/// Lets a `Float` build a coefficient from its digits, as a `Scalar` does.
#[derive(Clone, PartialEq)]
struct AsScalar<T>(T);

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl<T: Float> $trait for AsScalar<T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul);

impl<T: Float> Scalar for AsScalar<T> {
    #[inline(always)]
    fn from_whole(n: i64) -> Self {
        Self(cast(n))
    }

    #[inline(always)]
    fn quotient(dividend: Self, divisor: Self) -> Option<Self> {
        Some(Self(dividend.0 / divisor.0))
    }
}
