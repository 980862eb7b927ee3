//! What an expansion needs under the option `numbers`.

use core::marker::PhantomData;
use core::ops::{Add, Mul};

/// A type from which the user's function can make its numbers.
#[diagnostic::on_unimplemented(
    message = "the function of `numbers` cannot take `{Self}`",
    note = "its parameter must be `f32`, `f64` or a primitive integer"
)]
pub trait Parameter {
    /// Picks this type's form of a number. The expansion has checked that it fits.
    fn of(single: f32, double: f64, whole: i128) -> Self;
}

macro_rules! parameters {
    ($($type:ty),* => |$single:pat_param, $double:pat_param, $whole:pat_param| $value:expr) => {$(
        impl Parameter for $type {
            #[inline(always)]
            fn of($single: f32, $double: f64, $whole: i128) -> Self {
                $value
            }
        }
    )*};
}

parameters!(f32 => |single, _, _| single);
parameters!(f64 => |_, double, _| double);
parameters!(i8, i16, i32, i64, i128, u8, u16, u32, u64, u128 => |_, _, whole| whole as Self);
// The macro cannot know how wide these are on the target.
parameters!(isize, usize => |_, _, whole| {
    whole.try_into().expect("a coefficient is out of range on this target")
});

/// Converts a number to the type of `model`, for a derivative that is constant.
///
/// Method lookup takes the first of three ways that the types allow. `From` is the best. The others
/// multiply something by zero, and the variable is finite even where a result has overflowed.
pub struct NumberLike<'a, T, X, N> {
    pub model: &'a T,
    pub variable: &'a X,
    pub number: N,
}

impl<T: From<N>, X, N> NumberLike<'_, T, X, N> {
    #[inline(always)]
    pub fn horner_convert(self, _zero: N) -> T {
        T::from(self.number)
    }
}

pub trait NumberFromVariable<T, N> {
    fn horner_convert(self, zero: N) -> T;
}

impl<T: Clone + Mul<N, Output = T> + Add<N, Output = T>, N> NumberFromVariable<T, N>
    for NumberLike<'_, T, T, N>
{
    #[inline(always)]
    fn horner_convert(self, zero: N) -> T {
        self.variable.clone() * zero + self.number
    }
}

pub trait NumberFromModel<T, N> {
    fn horner_convert(&self, zero: N) -> T;
}

impl<T: Clone + Mul<N, Output = T> + Add<N, Output = T>, X, N: Clone> NumberFromModel<T, N>
    for NumberLike<'_, T, X, N>
{
    #[inline(always)]
    fn horner_convert(&self, zero: N) -> T {
        self.model.clone() * zero + self.number.clone()
    }
}

/// The types of two factors. Method lookup keeps the factors in their order if `A * B` exists, and
/// otherwise swaps them if `B * A` does, as for a scalar before a vector.
pub struct Factors<A, B>(PhantomData<(A, B)>);

impl<A, B> Factors<A, B> {
    #[inline(always)]
    pub fn of(_: &A, _: &B) -> Self {
        Self(PhantomData)
    }
}

impl<A: Mul<B>, B> Factors<A, B> {
    #[inline(always)]
    pub fn horner_order(self, a: A, b: B) -> (A, B) {
        (a, b)
    }
}

pub trait FactorsSwapped<A, B>: Sized {
    #[inline(always)]
    fn horner_order(self, a: A, b: B) -> (B, A) {
        (b, a)
    }
}

impl<A, B: Mul<A>> FactorsSwapped<A, B> for Factors<A, B> {}

/// If neither product exists, the factors stay as written, so that rustc's error names that one.
pub trait FactorsWithoutProduct<A, B> {
    #[inline(always)]
    fn horner_order(&self, a: A, b: B) -> (A, B) {
        (a, b)
    }
}

impl<A, B> FactorsWithoutProduct<A, B> for Factors<A, B> {}
