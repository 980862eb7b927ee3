//! What an expansion needs under the option `numbers`.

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

/// A number, to be converted to the type of the value beside it. `From` does that if it can.
pub struct NumberLike<'a, T, N>(pub &'a T, pub N);

impl<T: From<N>, N> NumberLike<'_, T, N> {
    #[inline(always)]
    pub fn horner_convert(self, _zero: N) -> T {
        T::from(self.1)
    }
}

/// The conversion for a type without `From`.
pub trait NumberByOperators<T, N> {
    fn horner_convert(self, zero: N) -> T;
}

impl<T: Clone + Mul<N, Output = T> + Add<N, Output = T>, N> NumberByOperators<T, N>
    for NumberLike<'_, T, N>
{
    #[inline(always)]
    fn horner_convert(self, zero: N) -> T {
        self.0.clone() * zero + self.1
    }
}
