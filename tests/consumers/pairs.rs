//! Each function stands twice: by a macro, and by hand under `--cfg by_hand`. Optimised at any
//! level, the first must have no call and be no longer than the second.

#![allow(unexpected_cfgs, unused)]

use renamed::{Polynomial, Scalar, derivs, dispatch, poly};
use std::num::Wrapping;

fn main() {}

#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub struct Kelvin(f64);

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl std::ops::$name for Kelvin {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul);

impl Scalar for Kelvin {
    fn from_whole(n: i64) -> Self {
        Self(n as f64)
    }

    fn quotient(dividend: Self, divisor: Self) -> Option<Self> {
        Some(Self(dividend.0 / divisor.0))
    }
}

#[inline(always)]
fn by_scalar<T: Scalar>(x: T) -> T {
    poly! { 0.3x^3 - 0.7x^2 + 2.5x + 5 }
}

#[inline(always)]
fn by_float<T: num_traits::Float>(x: T) -> T {
    poly! { 0.3x^3 - 0.7x^2 + 2.5x + 5 }
}

const TABLE: [f64; 6] = [0.5, 0.25, 0.3, 0.7, 0.9, 0.0];

/// A Horner chain by hand, with the highest power first.
macro_rules! chain {
    ($x:ident: $sum:expr) => { $sum };
    ($x:ident: $sum:expr, $next:expr $(, $rest:expr)*) => { chain!($x: $sum * $x + $next $(, $rest)*) };
}

macro_rules! pairs {
    ($($name:ident($($x:ident: $in:ty),*) -> $out:ty = $ours:expr, $by_hand:expr;)*) => {$(
        #[unsafe(export_name = concat!("pair_", stringify!($name)))]
        pub fn $name($($x: $in),*) -> $out {
            #[cfg(not(by_hand))]
            return $ours;
            #[cfg(by_hand)]
            return $by_hand;
        }
    )*};
}

/// Eight pieces, of which the compiler takes the last few to be cold.
macro_rules! pieces {
    ($x:ident, $piece:ident: $($end:literal $a:literal $b:literal,)*) => {
        $(if $x < $end { $piece!($x $a $b) } else)* { $piece!($x 0.99 0.98) }
    };
    ($x:ident, $piece:ident) => {
        pieces!($x, $piece: 1.0 0.11 0.12, 2.0 0.21 0.22, 3.0 0.31 0.32, 4.0 0.41 0.42,
            5.0 0.51 0.52, 6.0 0.61 0.62, 7.0 0.71 0.72,)
    };
}
macro_rules! our_piece {
    ($x:ident $a:literal $b:literal) => { poly! { $a*$x^2 + $b*$x + $a } };
}
macro_rules! hand_piece {
    ($x:ident $a:literal $b:literal) => { chain!($x: $a, $b, $a) };
}

pairs! {
    single(x: f32) -> f32 = poly!(3x^4 + 6x^2 + x + 12), chain!(x: 3.0 * x, 6.0, 1.0, 12.0);
    long(x: f64) -> f64 =
        poly!(0.2x^10 + 0.3x^9 + 0.4x^8 + 0.6x^7 + 0.7x^6 + 0.8x^5 + 0.9x^4 + 1.1x^3 + 1.2x^2 + 1.3x + 1.4),
        chain!(x: 0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 1.1, 1.2, 1.3, 1.4);
    typed(x: f32) -> f32 = poly!(0.3x^2 + 0.7x + 0.9; type = f32), chain!(x: 0.3, 0.7, 0.9);
    proved(x: f64) -> f64 = poly!(0.3x^2 + 0.7x + 0.9; over = 0..=1, max_error = 1e-15), chain!(x: 0.3, 0.7, 0.9);
    values(a: f64, b: &f64, x: f64) -> f64 = poly!(a*x^2 + b*x + 0.9), chain!(x: a, *b, 0.9);
    ratio(x: f32) -> f32 = poly!((0.3x + 0.7) / (0.9x + 1.1)), (0.3 * x + 0.7) / (0.9 * x + 1.1);
    slope(x: f64) -> [f64; 2] = derivs!(0.3x^2 + 0.7x + 0.9; order = 1),
        [chain!(x: 0.3, 0.7, 0.9), 0.3 * x + (0.3 * x + 0.7)];
    cold_pieces(x: f64) -> f64 = pieces!(x, our_piece), pieces!(x, hand_piece);
    whole(x: i32) -> i32 = poly!(5x^3 + 7x^2 - 3x + 2), chain!(x: 5, 7, -3, 2);
    typed_whole(x: u64) -> u64 = poly!(5x^2 + 3x + 2; type = u64), chain!(x: 5, 3, 2);
    wrapping(x: Wrapping<u64>) -> Wrapping<u64> = poly!(5x^2 + 3x + 2), chain!(x: Wrapping(5), Wrapping(3), Wrapping(2));
    generic_scalar(x: f32) -> f32 = by_scalar(x), chain!(x: 0.3, -0.7, 2.5, 5.0);
    generic_float(x: f64) -> f64 = by_float(x), chain!(x: 0.3, -0.7, 2.5, 5.0);
    own_type(x: Kelvin) -> Kelvin = poly!(0.19354x^2 - 1.66666666666666324348e-1x + 1/3),
        chain!(x: Kelvin(0.19354), Kelvin(-0.1666), Kelvin(0.3333));
    const_list(x: f64) -> f64 = poly!(descending(TABLE, x)), chain!(x: 0.5, 0.25, 0.3, 0.7, 0.9, 0.0);
    list(c: &[f32; 12], x: f32) -> f32 = poly!(ascending(c, x)),
        chain!(x: c[11], c[10], c[9], c[8], c[7], c[6], c[5], c[4], c[3], c[2], c[1], c[0]);
    list_estrin(c: &[f64; 5], x: f64) -> f64 = poly!(ascending(c, x); scheme = estrin),
        chain!(x: c[1], c[0]) + chain!(x: c[3], c[2]) * (x * x) + c[4] * ((x * x) * (x * x));
    list_chebyshev(c: &[f64; 4], x: f64) -> f64 = poly!(chebyshev(c, x)), {
        let b2 = c[3] * (x + x) + c[2];
        (b2 * (x + x) + (c[1] - c[3])) * x + (c[0] - b2)
    };
    const_array(x: f64) -> f64 = const { Polynomial::ascending(TABLE) }.eval(x), chain!(x: 0.9, 0.7, 0.3, 0.25, 0.5);
    const_array_descending(x: f32) -> f32 = Polynomial::descending(&[0.3, 0.7, 0.9]).eval(x), chain!(x: 0.3, 0.7, 0.9);
}
