//! Classes of types, by which `cargo check` refuses a coefficient or a bound.
//!
//! The macro knows which classes cannot take a polynomial, but not the argument's type. For each
//! such class it emits a bound on one of the `Not*` traits, with its own message.

use core::marker::PhantomData;
use core::num::Wrapping;

pub struct Class<C>(pub(super) PhantomData<C>);

pub struct Single;
pub struct Double;
pub struct Integer;
pub struct ComplexSingle;
pub struct ComplexDouble;
pub struct Rational;
/// A generic parameter or a user's type. Its restrictions are checked at run time.
pub struct Unknown;

#[diagnostic::on_unimplemented(
    message = "the argument's type, `{Self}`, is needed before this point",
    note = "write the type where the variable is declared"
)]
pub trait Classed {
    type Class;
}

macro_rules! classed {
    ($class:ident: $($type:ty),*) => {
        $(impl Classed for $type {
            type Class = $class;
        })*
    };
}

macro_rules! integers {
    ($($int:ty)*) => { classed!(Integer: $($int, Wrapping<$int>),*); };
}

classed!(Single: f32);
classed!(Double: f64);
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
#[cfg(feature = "wide")]
classed!(Single: wide::f32x4, wide::f32x8, wide::f32x16);
#[cfg(feature = "wide")]
classed!(Double: wide::f64x2, wide::f64x4, wide::f64x8);
#[cfg(feature = "num-complex")]
classed!(ComplexSingle: num_complex::Complex<f32>);
#[cfg(feature = "num-complex")]
classed!(ComplexDouble: num_complex::Complex<f64>);
#[cfg(feature = "num-rational")]
classed!(Integer: num_bigint::BigInt);
#[cfg(feature = "num-rational")]
classed!(Rational: num_rational::BigRational);

macro_rules! marker {
    ($marker:ident: $($class:ident)*) => {
        pub trait $marker {}
        $(impl $marker for $class {})*
    };
}

marker!(NotSingle: Double Integer ComplexDouble Rational Unknown);
marker!(NotDouble: Single Integer ComplexSingle Rational Unknown);
marker!(NotInteger: Single Double ComplexSingle ComplexDouble Rational Unknown);
marker!(NotComplexOrRational: Single Double Integer Unknown);

/// By far the commonest restriction: a decimal rules out the integers. It is defined here because
/// a trait of its own in each expansion would add a third to the compile time.
#[diagnostic::on_unimplemented(
    message = "the coefficient {WHOLE}.{PLACES} is not whole, so an integer type cannot hold it\nhelp: evaluate in a float, or multiply through and divide the result",
    label = "in this polynomial"
)]
pub trait HoldsDecimal<const WHOLE: u64, const PLACES: u128> {}

#[diagnostic::do_not_recommend]
impl<C: NotInteger, const WHOLE: u64, const PLACES: u128> HoldsDecimal<WHOLE, PLACES> for Class<C> {}

pub fn holds_decimal<const WHOLE: u64, const PLACES: u128>(_: impl HoldsDecimal<WHOLE, PLACES>) {}
