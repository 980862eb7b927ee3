//! Choices that depend on a type which the macro cannot see.
//!
//! Method lookup follows `Deref` and takes the first impl whose bounds may hold, so a chain of
//! wrappers ranks the impls. A type that is not inferred yet (an untyped literal, a closure's
//! parameter) takes the first one, which therefore must not constrain it.

use super::class::{Class, Classed, Unknown};
use crate::arithmetic::{Arithmetic, Fusion, Scalar};
use core::marker::PhantomData;
use core::ops::Deref;

/// Wraps `P`, so that its own methods are tried before those of `P`.
pub struct Before<P>(P);

impl<P> Deref for Before<P> {
    type Target = P;

    #[inline(always)]
    fn deref(&self) -> &P {
        &self.0
    }
}

/// [`Peek`] for a known `T`, as a `const fn`. Coercion takes off any references.
#[inline(always)]
pub const fn copy<T: Copy>(value: &T) -> T {
    *value
}

/// Copies out a user's value, through any references.
pub struct Peek<'a, T>(&'a T);

impl<'a, T> Peek<'a, T> {
    #[inline(always)]
    pub fn at(value: &'a T) -> Before<Before<Before<Self>>> {
        Before(Before(Before(Self(value))))
    }
}

impl<T: Scalar> Before<Before<Before<Peek<'_, T>>>> {
    #[inline(always)]
    pub fn horner_value(self) -> T {
        self.0.0.0.0.clone()
    }
}

impl<T: Clone> Before<Before<Peek<'_, &&T>>> {
    #[inline(always)]
    pub fn horner_value(&self) -> T {
        T::clone(self.0.0.0)
    }
}

impl<T: Clone> Before<Peek<'_, &T>> {
    #[inline(always)]
    pub fn horner_value(&self) -> T {
        T::clone(self.0.0)
    }
}

impl<T: Clone> Before<Peek<'_, &mut T>> {
    #[inline(always)]
    pub fn horner_value(&self) -> T {
        T::clone(self.0.0)
    }
}

/// No value can be copied out of this, so it is passed on for [`OnePoint`] to report.
impl<'a, T> Before<Before<Peek<'a, &mut [T]>>> {
    pub fn horner_value(&self) -> &'a [T] {
        self.0.0.0
    }
}

impl<T> Peek<'_, T> {
    #[inline(always)]
    pub fn horner_value(&self) -> T
    where
        T: Clone,
    {
        self.0.clone()
    }
}

/// Holds only for `T` itself. It exists for its message.
#[diagnostic::on_unimplemented(
    message = "the values of a formula have two types, `{T}` and `{Self}`",
    label = "this is `{Self}`",
    note = "convert one of them; or, to use the types' own operators, add `numbers = f32` or `numbers = f64` after a semicolon"
)]
pub trait SameAs<T>: Sized {
    fn itself(self) -> T;

    fn items(items: &[Self]) -> &[T];

    fn items_mut(items: &mut [Self]) -> &mut [T];
}

#[diagnostic::do_not_recommend]
impl<T> SameAs<T> for T {
    #[inline(always)]
    fn itself(self) -> T {
        self
    }

    #[inline(always)]
    fn items(items: &[T]) -> &[T] {
        items
    }

    #[inline(always)]
    fn items_mut(items: &mut [T]) -> &mut [T] {
        items
    }
}

/// Passes on a further value of the probed type.
#[inline(always)]
pub fn same_type<T>(_: &Ranked<T>, value: impl SameAs<T>) -> T {
    value.itself()
}

/// Passes on a slice of the probed type.
#[inline(always)]
pub fn same_items<'a, T>(_: &Ranked<T>, items: &'a [impl SameAs<T>]) -> &'a [T] {
    SameAs::items(items)
}

#[inline(always)]
pub fn same_items_mut<'a, T>(_: &Ranked<T>, items: &'a mut [impl SameAs<T>]) -> &'a mut [T] {
    SameAs::items_mut(items)
}

/// Finds the arithmetic and the class of `T`.
pub struct Probe<T>(PhantomData<T>);

type Ranked<T> = Before<Before<Before<Probe<T>>>>;

impl<T> Probe<T> {
    /// For the type of this value.
    #[inline(always)]
    pub fn of(_: &T) -> Ranked<T> {
        Before(Before(Before(Self(PhantomData))))
    }

    /// For the type of these points.
    #[inline(always)]
    pub fn of_slice(_: &[T]) -> Ranked<T> {
        Self::of_context()
    }

    /// For a formula with no values, whose type the context decides.
    #[inline(always)]
    pub fn of_context() -> Ranked<T> {
        Before(Before(Before(Self(PhantomData))))
    }

    /// Stands in dead code, where it gives `T` the type that the context expects.
    pub fn horner_witness(&self) -> T {
        unreachable!("only called under `if false`")
    }

    /// The last resort, which exists to report the missing `Scalar`.
    pub fn horner_lift<F: Fusion>(&self, x: T) -> impl Arithmetic<T> + use<T, F>
    where
        T: Scalar,
    {
        T::__lift::<F>(x)
    }

    /// `approx!` calls this before `horner_lift`. Every type that can be lifted has a method of this
    /// name that changes nothing, so this one only picks the error for the others.
    pub fn horner_for_approx(&self) -> NotAFloat<T> {
        NotAFloat(PhantomData)
    }

    pub fn horner_zero(&self) -> T {
        unreachable!("`horner_lift` reports a type that has no zero")
    }

    #[inline(always)]
    pub fn horner_class(&self) -> Class<Unknown> {
        Class(PhantomData)
    }
}

impl<T: Scalar> Ranked<T> {
    #[inline(always)]
    pub fn horner_for_approx(&self) -> &Self {
        self
    }

    #[inline(always)]
    pub fn horner_lift<F: Fusion>(&self, x: T) -> impl Arithmetic<T> + use<T, F> {
        T::__lift::<F>(x)
    }

    #[inline(always)]
    pub fn horner_zero(&self) -> T {
        T::from_whole(0)
    }
}

#[cfg(all(feature = "num-traits", any(feature = "std", feature = "libm")))]
impl<T: num_traits::Float> Before<Before<Probe<T>>> {
    #[inline(always)]
    pub fn horner_for_approx(&self) -> &Self {
        self
    }

    #[inline(always)]
    pub fn horner_lift<F: Fusion>(&self, x: T) -> impl Arithmetic<T> + use<T, F> {
        <crate::arithmetic::ByFloat as crate::arithmetic::Lift<T>>::lift::<F>(x)
    }

    #[inline(always)]
    pub fn horner_zero(&self) -> T {
        T::zero()
    }
}

/// An array or a slice, which has been given where one value belongs.
pub trait ManyPoints {}

impl<T> ManyPoints for [T] {}
impl<T, const N: usize> ManyPoints for [T; N] {}
impl<P: ManyPoints + ?Sized> ManyPoints for &P {}
#[cfg(feature = "alloc")]
impl<T> ManyPoints for alloc::vec::Vec<T> {}
#[cfg(feature = "alloc")]
impl<P: ManyPoints + ?Sized> ManyPoints for alloc::boxed::Box<P> {}

/// No type has this trait. It exists for its message.
#[diagnostic::on_unimplemented(
    message = "a polynomial takes one value here, and `{Self}` holds many",
    label = "in this polynomial",
    note = "to replace each point by the value there, bind the variable with `in`, as in `x in &mut xs`",
    note = "to keep the points, write `x in &xs; into = &mut ys`"
)]
pub trait OnePoint: Scalar {}

impl<T: ManyPoints> Before<Probe<T>> {
    #[inline(always)]
    pub fn horner_for_approx(&self) -> &Self {
        self
    }

    pub fn horner_lift<F: Fusion>(&self, x: T) -> impl Arithmetic<T> + use<T, F>
    where
        T: OnePoint,
    {
        T::__lift::<F>(x)
    }
}

/// No type has this trait. It exists for its message, since `numbers` is no help in `approx!`.
#[diagnostic::on_unimplemented(
    message = "`approx!` needs `f32`, `f64` or a vector of one, and this is `{Self}`",
    label = "in this call",
    note = "convert the argument to a float, and the result back"
)]
pub trait FloatArgument: Scalar {}

pub struct NotAFloat<T>(PhantomData<T>);

impl<T> NotAFloat<T> {
    pub fn horner_lift<F: Fusion>(&self, x: T) -> impl Arithmetic<T> + use<T, F>
    where
        T: FloatArgument,
    {
        T::__lift::<F>(x)
    }
}

impl<T: Classed> Ranked<T> {
    #[inline(always)]
    pub fn horner_class(&self) -> Class<T::Class> {
        Class(PhantomData)
    }
}
