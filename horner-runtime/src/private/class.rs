//! Classes of types, by which `cargo check` refuses a coefficient or a bound.
//!
//! The macro knows which classes cannot take a polynomial, but not the argument's type. For each
//! such class it emits a bound on one of the `Not*` traits, with its own message.

use core::marker::PhantomData;
use core::num::Wrapping;

/// Holds a built-in type itself, so that rustc's notes name it, or else [`Unknown`].
pub struct Class<T>(pub(super) PhantomData<T>);

/// A generic parameter or a user's type. Its restrictions are checked at run time.
pub struct Unknown;

#[diagnostic::on_unimplemented(
    message = "the argument's type, `{Self}`, is needed before this point",
    note = "write the type where the variable is declared"
)]
pub trait Classed {
    type Class;
}

// Each of these leaves out one class. A vector or a complex number is also in that of its parts.
pub trait NotSingle {}
pub trait NotDouble {}
pub trait NotInteger {}
pub trait NotComplexOrRational {}

macro_rules! marked {
    ([$($marker:ident)*] $type:ty) => { $(impl $marker for $type {})* };
}

macro_rules! classed {
    ($markers:tt $($type:ty),*) => {$(
        impl Classed for $type {
            type Class = Self;
        }
        marked!($markers $type);
    )*};
}

macro_rules! integers {
    ($($int:ty)*) => { classed!([NotSingle NotDouble NotComplexOrRational] $($int, Wrapping<$int>),*); };
}

marked!([NotSingle NotDouble NotInteger NotComplexOrRational] Unknown);
classed!([NotDouble NotInteger NotComplexOrRational] f32);
classed!([NotSingle NotInteger NotComplexOrRational] f64);
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
#[cfg(feature = "wide")]
classed!([NotDouble NotInteger NotComplexOrRational] wide::f32x4, wide::f32x8, wide::f32x16);
#[cfg(feature = "wide")]
classed!([NotSingle NotInteger NotComplexOrRational] wide::f64x2, wide::f64x4, wide::f64x8);
#[cfg(feature = "num-complex")]
classed!([NotDouble NotInteger] num_complex::Complex<f32>);
#[cfg(feature = "num-complex")]
classed!([NotSingle NotInteger] num_complex::Complex<f64>);
#[cfg(feature = "num-rational")]
classed!([NotSingle NotDouble NotComplexOrRational] num_bigint::BigInt);
#[cfg(feature = "num-rational")]
classed!([NotSingle NotDouble NotInteger] num_rational::BigRational);

/// By far the commonest restriction: a decimal rules out the integers. It is defined here because
/// a trait of its own in each expansion would add a third to the compile time.
#[diagnostic::on_unimplemented(
    message = "the coefficient {WHOLE}.{PLACES} is not whole, so an integer type cannot hold it\nhelp: evaluate in a float, or multiply through and divide the result",
    label = "in this polynomial"
)]
pub trait HoldsDecimal<const WHOLE: u64, const PLACES: u128> {}

#[diagnostic::do_not_recommend]
impl<C: NotInteger, const WHOLE: u64, const PLACES: u128> HoldsDecimal<WHOLE, PLACES> for C {}

pub fn holds_decimal<const WHOLE: u64, const PLACES: u128>(
    _: Class<impl HoldsDecimal<WHOLE, PLACES>>,
) {
}
