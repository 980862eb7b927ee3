//! Vector registers: the few instructions of each CPU from which [`Block`](super::Block) builds its
//! steps.
//!
//! A register type may be used only on a CPU that has its instructions. That is so for those of the
//! build's own features. The others are named only in code that runs once the CPU has been asked.

use super::bit_steps::{self, Layout};
use super::{Arithmetic, Fusion, Precision, root};

/// Defines a register type. Each row gives a method of [`Register`] and the intrinsics for it.
#[allow(unused_macros)] // Some targets have no vectors.
macro_rules! register {
    (
        $name:ident($raw:ty) = [$lane:ty; $lanes:literal], count = $count:expr, has_fma = $has_fma:expr,
        splat = $splat:ident;
        $($(#[$condition:meta])* $method:ident($($operand:ident),* $(; $places:ident)?) = $value:expr;)*
        $({ $($item:item)* })?
    ) => {
        #[derive(Clone, Copy)]
        pub struct $name($raw);

        #[allow(unsafe_code, unused_unsafe, clippy::missing_transmute_annotations)]
        impl super::Register for $name {
            type Lane = $lane;
            type Array = [$lane; $lanes];
            const LANES: usize = $lanes;
            const COUNT: usize = $count;
            const HAS_FMA: bool = $has_fma;

            #[inline(always)]
            fn from_array(lanes: Self::Array) -> Self {
                // SAFETY: the register is as large as the array, and any bits are valid in both.
                Self(unsafe { core::mem::transmute::<Self::Array, $raw>(lanes) })
            }

            #[inline(always)]
            fn to_array(self) -> Self::Array {
                // SAFETY: as above.
                unsafe { core::mem::transmute::<$raw, Self::Array>(self.0) }
            }

            #[inline(always)]
            fn splat(x: $lane) -> Self {
                // SAFETY: the type is used only on a CPU that has this instruction.
                Self(unsafe { $splat(x) })
            }

            moves!($lane);

            $(
                $(#[$condition])*
                #[inline(always)]
                fn $method($($operand: Self),* $(, $places: u32)?) -> Self {
                    $(let $operand = $operand.0;)*
                    // SAFETY: the type is used only on a CPU that has these instructions.
                    Self(unsafe { $value })
                }
            )*
            $($($item)*)?
        }
    };
}

/// The same bits as a register of integers, or as one of floats again.
#[allow(unused_macros)]
macro_rules! bits {
    ($register:expr) => {
        core::mem::transmute($register)
    };
}

/// The methods of [`Register`] that need its width as a constant.
macro_rules! moves {
    ($lane:ty) => {
        #[inline(always)]
        fn load<T, C: $crate::arithmetic::Cast<T, Lane = $lane>>(points: &[T]) -> Self {
            Self::from_array(C::read($crate::arithmetic::register::first(points)))
        }

        #[inline(always)]
        fn store<T, C: $crate::arithmetic::Cast<T, Lane = $lane>>(self, results: &mut [T]) {
            *$crate::arithmetic::register::first_mut(results) = C::write(self.to_array());
        }
    };
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
#[path = "neon.rs"]
pub mod native;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[path = "wasm.rs"]
pub mod native;
#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
#[path = "x86.rs"]
pub mod native;
#[cfg(not(any(
    all(target_arch = "aarch64", target_feature = "neon"),
    all(target_arch = "wasm32", target_feature = "simd128"),
    all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"),
)))]
pub mod native {
    pub type Single = f32;
    pub type Double = f64;
}

/// `f32` or `f64`. It is also a register of one lane, for targets that have no vectors.
pub trait Lane: Register<Lane = Self> + PartialOrd + Default {
    const PRECISION: Precision;
    type Lifted<F: Fusion>: Arithmetic<Self>;
    /// The 128-bit register that every CPU of the target has, or else the float itself.
    type Baseline: Register<Lane = Self>;
    #[cfg(avx2_vectors)]
    type Avx2: Register<Lane = Self>;
    #[cfg(avx512_vectors)]
    type Avx512: Register<Lane = Self>;

    const LAYOUT: Layout<Self>;

    fn nearest(x: f64) -> Self;
}

/// Converts between the user's type `T` and the float that it is. Generic code cannot prove that
/// they are one type, so it converts each value, and the optimiser removes that.
pub trait Cast<T> {
    type Lane: Lane;

    /// Lifts a value into the type that does the steps of a scalar call.
    fn lift<F: Fusion>(x: T) -> impl Arithmetic<T>;

    fn read<const N: usize>(values: &[T; N]) -> [Self::Lane; N];

    fn write<const N: usize>(lanes: [Self::Lane; N]) -> [T; N];
}

/// Work on slices of `T`, which [`Arithmetic::start`] starts in the way that suits the type.
pub trait SliceJob<T> {
    fn in_vectors<C: Cast<T>>(self);

    fn one_by_one(self);
}

/// A vector of floats. Each operation gives every lane the bits that the scalar one would.
pub trait Register: Copy {
    type Lane: Lane;
    type Array: Copy + Default + AsRef<[Self::Lane]> + AsMut<[Self::Lane]>;
    const LANES: usize;
    /// How many such registers the CPU has.
    const COUNT: usize;
    const HAS_FMA: bool;

    fn from_array(lanes: Self::Array) -> Self;

    fn to_array(self) -> Self::Array;

    fn splat(x: Self::Lane) -> Self;

    /// Reads the first `LANES` points.
    fn load<T, C: Cast<T, Lane = Self::Lane>>(points: &[T]) -> Self;

    /// Writes the first `LANES` results.
    fn store<T, C: Cast<T, Lane = Self::Lane>>(self, results: &mut [T]);

    fn add(a: Self, b: Self) -> Self;

    fn sub(a: Self, b: Self) -> Self;

    fn mul(a: Self, b: Self) -> Self;

    fn div(a: Self, b: Self) -> Self;

    fn and(a: Self, b: Self) -> Self;

    fn xor(a: Self, b: Self) -> Self;

    /// `then` where `a < b`, and `otherwise` elsewhere.
    fn if_less(a: Self, b: Self, then: Self, otherwise: Self) -> Self;

    /// `then` where `a <= b`, and `otherwise` elsewhere.
    fn if_at_most(a: Self, b: Self, then: Self, otherwise: Self) -> Self;

    /// It is `b` if either is NaN, or if both are zeros.
    #[inline(always)]
    fn min(a: Self, b: Self) -> Self {
        Self::if_less(a, b, a, b)
    }

    /// It is `b` in the same cases.
    #[inline(always)]
    fn max(a: Self, b: Self) -> Self {
        Self::if_less(b, a, a, b)
    }

    fn sqrt(a: Self) -> Self;

    /// Subtracts the bits as integers, which wrap.
    fn sub_bits(a: Self, b: Self) -> Self;

    fn shift_left(a: Self, places: u32) -> Self;

    /// Shifts zeros in.
    fn shift_right(a: Self, places: u32) -> Self;

    /// Converts the bits from a signed integer.
    fn from_integer(_a: Self) -> Self {
        unreachable!("this is called only on `f32`")
    }

    /// `a * b + c` with one rounding.
    fn fused(_a: Self, _b: Self, _c: Self) -> Self {
        unreachable!("this is called only if `HAS_FMA`")
    }

    /// Calls `work` in a function that has this register's CPU features.
    #[inline]
    fn with_features<B>(work: impl FnOnce() -> B) -> B {
        work()
    }

    /// Gives `a` back, by an empty `asm!` statement. The compiler keeps such statements in the order
    /// written, and with them the steps that they follow. It would otherwise finish one vector's
    /// whole chain before it starts the next, and each step would wait for the last.
    #[inline(always)]
    fn in_order(a: Self) -> Self {
        a
    }

    /// True only if `low <= x <= high` in every lane. It may also be false for an `f64` that is
    /// within one part in 2¹⁹ of an end, if that makes it faster.
    #[inline(always)]
    fn are_within<const N: usize>(vectors: &[Self; N], low: Self::Lane, high: Self::Lane) -> bool {
        let mut all = true;
        for vector in vectors {
            for &x in vector.to_array().as_ref() {
                all &= (low <= x) & (x <= high);
            }
        }
        all
    }

    /// Reads fewer points than there are lanes, and at least one. Each lane gets one of them, so that
    /// no lane holds a value that the user did not give.
    #[inline(always)]
    fn load_few<T, C: Cast<T, Lane = Self::Lane>>(points: &[T]) -> Self {
        match points.len() {
            8.. if const { Self::LANES > 8 } => load_ends::<T, C, Self, 8>(points),
            4.. if const { Self::LANES > 4 } => load_ends::<T, C, Self, 4>(points),
            2.. if const { Self::LANES > 2 } => load_ends::<T, C, Self, 2>(points),
            _ => Self::splat(C::read::<1>(first(points))[0]),
        }
    }

    /// Writes each result to the place from which `load_few` read its point.
    #[inline(always)]
    fn store_few<T, C: Cast<T, Lane = Self::Lane>>(self, results: &mut [T]) {
        let lanes = self.to_array();
        let lanes = lanes.as_ref();
        match results.len() {
            8.. if const { Self::LANES > 8 } => store_ends::<T, C, 8>(lanes, results),
            4.. if const { Self::LANES > 4 } => store_ends::<T, C, 4>(lanes, results),
            2.. if const { Self::LANES > 2 } => store_ends::<T, C, 2>(lanes, results),
            _ => *first_mut(results) = C::write([lanes[0]]),
        }
    }
}

/// Reads the first `N` points and the last `N`, which may overlap, and repeats them. A masked load
/// and store would do the same, but are slow on AMD's CPUs, and NEON and wasm have none.
#[inline(always)]
fn load_ends<T, C: Cast<T>, R: Register<Lane = C::Lane>, const N: usize>(points: &[T]) -> R {
    let ends = [C::read::<N>(first(points)), C::read(first(&points[points.len() - N..]))];
    let mut lanes = R::Array::default();
    for part in 0..R::LANES / N {
        *first_mut(&mut lanes.as_mut()[part * N..]) = ends[part % 2];
    }
    R::from_array(lanes)
}

#[inline(always)]
fn store_ends<T, C: Cast<T>, const N: usize>(lanes: &[C::Lane], results: &mut [T]) {
    let last = results.len() - N;
    *first_mut(results) = C::write::<N>(*first(lanes));
    *first_mut(&mut results[last..]) = C::write::<N>(*first(&lanes[N..]));
}

#[inline(always)]
pub fn first<T, const N: usize>(values: &[T]) -> &[T; N] {
    let Some(chunk) = values.first_chunk() else { past_the_end() };
    chunk
}

#[inline(always)]
fn first_mut<T, const N: usize>(values: &mut [T]) -> &mut [T; N] {
    let Some(chunk) = values.first_chunk_mut() else { past_the_end() };
    chunk
}

#[cold]
fn past_the_end() -> ! {
    unreachable!("a vector passes the end of its slice")
}

macro_rules! lane {
    ($float:ident, $precision:ident, $module:ident, $avx2:ident, $avx512:ident) => {
        impl Lane for $float {
            const PRECISION: Precision = Precision::$precision;
            const LAYOUT: Layout<Self> = bit_steps::$module::LAYOUT;
            type Lifted<F: Fusion> = F::$precision;
            type Baseline = native::$precision;
            #[cfg(avx2_vectors)]
            type Avx2 = native::$avx2;
            #[cfg(avx512_vectors)]
            type Avx512 = native::$avx512;

            #[inline(always)]
            fn nearest(x: f64) -> Self {
                x as Self
            }
        }

        impl Cast<$float> for $float {
            type Lane = Self;

            #[inline(always)]
            fn lift<F: Fusion>(x: Self) -> impl Arithmetic<Self> {
                F::$precision::new(x)
            }

            #[inline(always)]
            fn read<const N: usize>(values: &[Self; N]) -> [Self; N] {
                *values
            }

            #[inline(always)]
            fn write<const N: usize>(lanes: [Self; N]) -> [Self; N] {
                lanes
            }
        }

        impl Register for $float {
            type Lane = Self;
            type Array = [Self; 1];
            const LANES: usize = 1;
            const COUNT: usize = 16;
            // The scalar step knows how to fuse.
            const HAS_FMA: bool = false;

            moves!($float);
            inlined! {
                fn from_array([x]: [Self; 1]) -> Self { x }
                fn splat(x: Self) -> Self { x }
                fn to_array(self) -> [Self; 1] { [self] }
                fn add(a: Self, b: Self) -> Self { a + b }
                fn sub(a: Self, b: Self) -> Self { a - b }
                fn mul(a: Self, b: Self) -> Self { a * b }
                fn div(a: Self, b: Self) -> Self { a / b }
                fn and(a: Self, b: Self) -> Self { Self::from_bits(a.to_bits() & b.to_bits()) }
                fn xor(a: Self, b: Self) -> Self { Self::from_bits(a.to_bits() ^ b.to_bits()) }
                fn if_less(a: Self, b: Self, then: Self, otherwise: Self) -> Self {
                    if a < b { then } else { otherwise }
                }
                fn if_at_most(a: Self, b: Self, then: Self, otherwise: Self) -> Self {
                    if a <= b { then } else { otherwise }
                }
                fn sqrt(a: Self) -> Self { root::$module(a) }
                fn sub_bits(a: Self, b: Self) -> Self { Self::from_bits(a.to_bits().wrapping_sub(b.to_bits())) }
                fn shift_left(a: Self, places: u32) -> Self { Self::from_bits(a.to_bits() << places) }
                fn shift_right(a: Self, places: u32) -> Self { Self::from_bits(a.to_bits() >> places) }
                fn from_integer(a: Self) -> Self { a.to_bits() as i32 as Self }
            }
        }
    };
}

lane!(f32, Single, single, Avx2Single, Avx512Single);
lane!(f64, Double, double, Avx2Double, Avx512Double);
