//! `f32` and `f64`.
//!
//! In a debug build an operator on a primitive costs nothing extra, but each inlined call, `let`
//! or `if` stores its values on the stack. So every common step here is one expression on bare
//! floats, and the fused and unfused steps belong to separate types.

use super::fusion::{self, EMULATED, Fma, Fusion, HARDWARE, SEPARATE};
use super::{Arithmetic, BitStep, Digits, Precision, Scalar, SliceJob, cannot_hold};

/// A float whose multiply-adds round twice.
#[derive(Clone, Copy)]
pub struct Unfused<T>(T);

/// A float whose multiply-adds round once. `IN_HARDWARE` says that the code is compiled for FMA.
#[derive(Clone, Copy)]
pub struct Fused<T, const IN_HARDWARE: bool>(T);

impl Fusion for Fma<SEPARATE> {
    const FUSES: bool = false;
    type Single = Unfused<f32>;
    type Double = Unfused<f64>;
}

impl Fusion for Fma<HARDWARE> {
    const FUSES: bool = true;
    const IN_HARDWARE: bool = true;
    type Single = Fused<f32, true>;
    type Double = Fused<f64, true>;
}

impl Fusion for Fma<EMULATED> {
    const FUSES: bool = true;
    type Single = Fused<f32, false>;
    type Double = Fused<f64, false>;
}

/// `a * b + c`, by the function in brackets if there is one.
macro_rules! mul_add {
    ([], $a:expr, $b:expr, $c:expr) => {
        $a * $b + $c
    };
    ([$fma:ident], $a:expr, $b:expr, $c:expr) => {
        fusion::$fma::<IN_HARDWARE>($a, $b, $c)
    };
}

/// The first `N` Horner steps from `$sum`, as a single expression.
macro_rules! horner {
    ($fma:tt, $sum:expr, $x:expr, $numbers:ident as $float:ident; $k:literal $($rest:literal)*) => {
        if const { N == $k } {
            $sum
        } else {
            horner!($fma, mul_add!($fma, $sum, $x, $numbers[$k] as $float), $x, $numbers as $float; $($rest)*)
        }
    };
    ($fma:tt, $sum:expr, $x:expr, $numbers:ident as $float:ident;) => {
        $sum
    };
}

/// What rounding takes from `a * b`. It is exact unless something overflows or underflows.
macro_rules! product_error {
    // Dekker's TwoProduct: the factors are split into halves, whose products are exact.
    ([], $a:expr, $b:expr, $float:ident) => {{
        let splitter = ((1 << $float::MANTISSA_DIGITS.div_ceil(2)) + 1) as $float;
        let (a_high, b_high) =
            ($a * splitter - ($a * splitter - $a), $b * splitter - ($b * splitter - $b));
        let (a_low, b_low) = ($a - a_high, $b - b_high);
        (a_high * b_high - $a * $b + a_high * b_low + a_low * b_high) + a_low * b_low
    }};
    ($fma:tt, $a:expr, $b:expr, $float:ident) => {
        mul_add!($fma, $a, $b, -($a * $b))
    };
}

/// The methods of [`Arithmetic`]. Traits do not work in `const`, so they are defined twice: for
/// the trait, and as `const fn` for the `type` option. Forwarding would slow debug builds down.
macro_rules! steps {
    ($float:ident, $fma:tt, $($prefix:tt)*) => {
        #[inline(always)]
        $($prefix)* fn new(x: $float) -> Self { Self(x) }
        #[inline(always)]
        $($prefix)* fn input(&self, x: $float) -> Self { Self(x) }
        #[inline(always)]
        $($prefix)* fn output(self) -> $float { self.0 }
        #[inline(always)]
        $($prefix)* fn copy(&self) -> Self { *self }
        #[inline(always)]
        $($prefix)* fn number(&self, nearest: f64, _: i128, _: i128) -> Self { Self(nearest as $float) }
        #[inline(always)]
        $($prefix)* fn neg(self) -> Self { Self(-self.0) }
        #[inline(always)]
        $($prefix)* fn add(self, other: Self) -> Self { Self(self.0 + other.0) }
        #[inline(always)]
        $($prefix)* fn sub(self, other: Self) -> Self { Self(self.0 - other.0) }
        #[inline(always)]
        $($prefix)* fn mul(self, factor: &Self) -> Self { Self(self.0 * factor.0) }
        #[inline(always)]
        $($prefix)* fn div(self, divisor: &Self) -> Self { Self(self.0 / divisor.0) }
        #[inline(always)]
        $($prefix)* fn mul_add(self, factor: &Self, addend: Self) -> Self {
            Self(mul_add!($fma, self.0, factor.0, addend.0))
        }
        #[inline(always)]
        $($prefix)* fn mul_add_each<const N: usize>(self, x: &Self, nearest: [f64; N], _: &[(i128, i128); N]) -> Self {
            Self(horner!($fma, self.0, x.0, nearest as $float; 0 1 2 3 4 5 6 7))
        }
        #[inline(always)]
        $($prefix)* fn product_error(self, factor: &Self) -> Self {
            Self(product_error!($fma, self.0, factor.0, $float))
        }
        #[inline(always)]
        $($prefix)* fn if_finite(self, then: Self, otherwise: Self) -> Self {
            if self.0.abs() <= $float::MAX { then } else { otherwise }
        }
        #[inline(always)]
        $($prefix)* fn if_beyond(self, limit: Self, then: Self, otherwise: Self) -> Self {
            if self.0.abs() > limit.0 { then } else { otherwise }
        }
        #[inline(always)]
        $($prefix)* fn is_within(&self, low: Self, high: Self) -> bool {
            low.0 <= self.0 && self.0 <= high.0
        }
    };
}

/// `$field` picks this type's number from the pair `(single, double)`.
macro_rules! lifted_float {
    ([$($generics:tt)*] $lifted:ty, $float:ident, $precision:ident, $module:ident, $field:tt, $fma:tt, $const_fma:tt) => {
        #[allow(clippy::should_implement_trait)]
        impl<$($generics)*> $lifted {
            steps!($float, $const_fma, pub const);
            two_sum!(pub const);
            named_bit_steps!(pub const);

            #[inline(always)]
            pub const fn if_below(self, or_equal: bool, limit: Self, then: Self, otherwise: Self) -> Self {
                let holds = if or_equal { self.0 <= limit.0 } else { self.0 < limit.0 };
                Self(if holds { then.0 } else { otherwise.0 })
            }

            #[inline(always)]
            pub const fn bit_step(self, step: BitStep, other: Self) -> Self {
                Self(super::bit_steps::$module::step(step, self.0, other.0))
            }

            /// With the `type` option, the macro has already checked that the number fits.
            #[inline(always)]
            pub const fn exact_number(&self, single: f32, double: f64, _: &Digits, _: &Digits) -> Self {
                Self((single, double).$field)
            }
        }

        impl<$($generics)*> Arithmetic<$float> for $lifted {
            steps!($float, $fma,);

            // Without the hint, x86's code generator turns a select after a multiply into a branch.
            #[inline(always)]
            #[allow(clippy::incompatible_msrv)]
            fn if_below(self, or_equal: bool, limit: Self, then: Self, otherwise: Self) -> Self {
                let holds = if or_equal { self.0 <= limit.0 } else { self.0 < limit.0 };
                #[cfg(all(hints_selects, not(unoptimised)))]
                return Self(core::hint::select_unpredictable(holds, then.0, otherwise.0));
                #[cfg(not(all(hints_selects, not(unoptimised))))]
                Self(if holds { then.0 } else { otherwise.0 })
            }

            #[inline(always)]
            fn bit_step(self, step: BitStep, other: Self) -> Self {
                Self(if let BitStep::Sqrt = step {
                    super::root::$module(self.0)
                } else {
                    super::bit_steps::$module::step(step, self.0, other.0)
                })
            }

            #[inline(always)]
            fn start(&self, job: impl SliceJob<$float>) {
                job.in_vectors::<$float>();
            }

            #[inline(always)]
            #[track_caller]
            fn exact_number(&self, single: f32, double: f64, above: &Digits, below: &Digits) -> Self {
                let nearest = (single, double).$field;
                if (nearest == 0.0 || nearest.abs() > $float::MAX) && !matches!(above, [0]) {
                    cannot_hold::<$float>(above, below);
                }
                Self(nearest)
            }

            #[inline(always)]
            fn precision(&self) -> Option<Precision> {
                Some(Precision::$precision)
            }
        }
    };
}

macro_rules! float {
    ($float:ident, $precision:ident, $module:ident, $field:tt, $fma:ident, $const_fma:ident) => {
        lifted_float!([] Unfused<$float>, $float, $precision, $module, $field, [], []);
        lifted_float!(
            [const IN_HARDWARE: bool] Fused<$float, IN_HARDWARE>,
            $float, $precision, $module, $field, [$fma], [$const_fma]
        );

        impl Scalar for $float {
            #[inline(always)]
            fn from_whole(n: i64) -> Self {
                n as Self
            }

            #[inline(always)]
            fn quotient(dividend: Self, divisor: Self) -> Option<Self> {
                Some(dividend / divisor)
            }

            #[inline(always)]
            fn __lift<F: Fusion>(x: Self) -> impl Arithmetic<Self> {
                F::$precision::new(x)
            }

            #[inline]
            fn __scientific(x: &Self) -> Option<&dyn core::fmt::LowerExp> {
                (*x != 0.0 && !(1e-4..1e16).contains(&x.abs())).then_some(x)
            }
        }
    };
}

float!(f32, Single, single, 0, fma_f32, const_fma_f32);
float!(f64, Double, double, 1, fma_f64, const_fma_f64);
