//! The primitive integers, whose steps wrap so that only the result has to fit, and `Wrapping`.

use super::{Arithmetic, DIGIT_BASE, Digits, Fusion, Residue, Scalar, cannot_divide, cannot_hold};
use core::num::Wrapping;

/// An integer that may have wrapped, and its true value modulo a prime, which shows whether it has.
#[derive(Clone, Copy)]
pub struct Checked<T> {
    wrapped: T,
    residue: Residue,
}

/// A whole number modulo 2¹²⁸, and modulo the prime.
#[inline(always)]
const fn reduce(digits: &Digits) -> Checked<i128> {
    let (mut wrapped, mut residue) = (digits[0], Residue::of_signed(digits[0]));
    let mut next = 1;
    while next < digits.len() {
        wrapped = wrapped.wrapping_mul(DIGIT_BASE).wrapping_add(digits[next]);
        residue =
            residue.times(Residue::of_signed(DIGIT_BASE)).plus(Residue::of_signed(digits[next]));
        next += 1;
    }
    Checked { wrapped, residue }
}

macro_rules! integers {
    ($residue_of:ident($wide:ident): $($int:ident)*) => {$(
        // The steps as `const fn`, for the `type` option. The trait forwards to them.
        #[allow(clippy::should_implement_trait)]
        impl Checked<$int> { inlined! {
            pub const fn new(x: $int) -> Self {
                Self { wrapped: x, residue: Residue::$residue_of(x as $wide) }
            }

            #[track_caller]
            pub const fn output(self) -> $int {
                self.residue.assert_no_overflow(Self::new(self.wrapped).residue);
                self.wrapped
            }

            pub const fn exact_number(&self, _: f32, _: f64, above: &Digits, _: &Digits) -> Self {
                let Checked { wrapped, residue } = reduce(above);
                Self { wrapped: wrapped as $int, residue }
            }

            pub const fn neg(self) -> Self {
                Self { wrapped: self.wrapped.wrapping_neg(), residue: self.residue.negated() }
            }

            pub const fn add(self, other: Self) -> Self {
                let wrapped = self.wrapped.wrapping_add(other.wrapped);
                Self { wrapped, residue: self.residue.plus(other.residue) }
            }

            pub const fn mul(self, factor: &Self) -> Self {
                let wrapped = self.wrapped.wrapping_mul(factor.wrapped);
                Self { wrapped, residue: self.residue.times(factor.residue) }
            }

            pub const fn input(&self, x: $int) -> Self { Self::new(x) }
            pub const fn copy(&self) -> Self { *self }
            pub const fn sub(self, other: Self) -> Self { self.add(other.neg()) }
            pub const fn mul_add(self, factor: &Self, addend: Self) -> Self { self.mul(factor).add(addend) }
        }}

        impl Arithmetic<$int> for Checked<$int> { inlined! {
            fn new(x: $int) -> Self { Self::new(x) }
            #[track_caller]
            fn output(self) -> $int { self.output() }
            fn unchecked_output(self) -> $int { self.wrapped }
            fn residue(&self) -> Option<Residue> { Some(self.residue) }
            fn copy(&self) -> Self { *self }
            fn neg(self) -> Self { self.neg() }
            fn add(self, other: Self) -> Self { self.add(other) }
            fn mul(self, factor: &Self) -> Self { self.mul(factor) }
            #[track_caller]
            fn div(self, _: &Self) -> Self { cannot_divide::<$int>() }

            #[track_caller]
            fn exact_number(&self, single: f32, double: f64, above: &Digits, below: &Digits) -> Self {
                if !matches!(below, [1]) {
                    cannot_hold::<$int>(above, below);
                }
                self.exact_number(single, double, above, below)
            }
        } steps_without_rounding!(); }

        impl Scalar for $int { inlined! {
            fn from_whole(n: i64) -> Self {
                n as Self
            }

            fn __lift<F: Fusion>(x: Self) -> impl Arithmetic<Self> {
                Checked::<$int>::new(x)
            }
        }}

        impl Scalar for Wrapping<$int> { inlined! {
            fn from_whole(n: i64) -> Self {
                Wrapping(n as $int)
            }
        }}
    )*};
}

integers!(of_signed(i128): i8 i16 i32 i64 i128 isize);
integers!(of_unsigned(u128): u8 u16 u32 u64 u128 usize);
