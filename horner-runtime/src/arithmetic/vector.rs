//! `wide`'s float vectors. Each lane gets the bits that the scalar would.
//!
//! Fused steps go lane by lane, and the optimiser packs them again. `wide`'s own `mul_add` follows
//! the build's flags, so it would ignore both the `fma` option and `#[dispatch]`.

use super::{Arithmetic, BitStep, Digits, Fusion, Precision, Scalar};
use core::marker::PhantomData;

struct Lifted<V, F>(V, PhantomData<F>);

/// Evaluates `$step` once for each lane, with each name standing for that lane of its vector.
macro_rules! by_lane {
    ($lane:ty: $($name:ident = $vector:expr),* => $step:expr) => {{
        $(let $name = $vector.0.to_array();)*
        let mut lanes = [$($name),*][0];
        for i in 0..lanes.len() {
            $(let $name = <$lane>::new($name[i]);)*
            lanes[i] = $step.output();
        }
        Self::new(lanes.into())
    }};
}

macro_rules! vectors {
    ($float:ident, $precision:ident: $($vector:ident)*) => {$(
        impl Scalar for wide::$vector { inlined! {
            fn from_whole(n: i64) -> Self {
                Self::splat(n as $float)
            }

            fn quotient(dividend: Self, divisor: Self) -> Option<Self> {
                Some(dividend / divisor)
            }

            fn __lift<F: Fusion>(x: Self) -> impl Arithmetic<Self> {
                Lifted::<Self, F>::new(x)
            }
        }}

        impl<F: Fusion> Arithmetic<wide::$vector> for Lifted<wide::$vector, F> { inlined! {
            fn new(x: wide::$vector) -> Self { Self(x, PhantomData) }
            fn output(self) -> wide::$vector { self.0 }
            fn copy(&self) -> Self { Self::new(self.0) }
            fn neg(self) -> Self { by_lane!(F::$precision: a = self => a.neg()) }
            fn add(self, other: Self) -> Self { Self::new(self.0 + other.0) }
            fn sub(self, other: Self) -> Self { Self::new(self.0 - other.0) }
            fn mul(self, factor: &Self) -> Self { Self::new(self.0 * factor.0) }
            fn precision(&self) -> Option<Precision> { Some(Precision::$precision) }

            #[track_caller]
            fn exact_number(&self, single: f32, double: f64, above: &Digits, below: &Digits) -> Self {
                let lane = F::$precision::new(0.0).exact_number(single, double, above, below);
                Self::new(wide::$vector::splat(lane.output()))
            }

            fn mul_add(self, factor: &Self, addend: Self) -> Self {
                if F::FUSES {
                    by_lane!(F::$precision: a = self, b = factor, c = addend => a.mul_add(&b, c))
                } else {
                    self.mul(factor).add(addend)
                }
            }

            // `wide`'s own division holds the steps around it to the build's vector width. Lane by
            // lane, the optimiser may instead shuffle eight turns of the caller's loop together.
            fn div(self, divisor: &Self) -> Self {
                #[cfg(all(detects_cpu, not(target_feature = "avx")))]
                if const { F::IN_HARDWARE && size_of::<wide::$vector>() >= 32 } {
                    use super::{Lane, Register};
                    // The build has no FMA, so this is a clone for AVX2 or above.
                    type Ymm = <$float as Lane>::Avx2;
                    let (mut lanes, divisors) = (self.0.to_array(), divisor.0.to_array());
                    for part in 0..lanes.len() / Ymm::LANES {
                        let at = part * Ymm::LANES;
                        let a = Ymm::load::<$float, $float>(&lanes[at..]);
                        let b = Ymm::load::<$float, $float>(&divisors[at..]);
                        Ymm::div(a, b).store::<$float, $float>(&mut lanes[at..]);
                    }
                    return Self::new(lanes.into());
                }
                Self::new(self.0 / divisor.0)
            }

            fn product_error(self, factor: &Self) -> Self {
                by_lane!(F::$precision: a = self, b = factor => a.product_error(&b))
            }

            fn if_finite(self, then: Self, otherwise: Self) -> Self {
                by_lane!(F::$precision: a = self, b = then, c = otherwise => a.if_finite(b, c))
            }

            fn if_beyond(self, limit: Self, then: Self, otherwise: Self) -> Self {
                by_lane!(F::$precision: a = self, b = limit, c = then, d = otherwise => a.if_beyond(b, c, d))
            }

            fn if_below(self, or_equal: bool, limit: Self, then: Self, otherwise: Self) -> Self {
                by_lane!(F::$precision: a = self, b = limit, c = then, d = otherwise => a.if_below(or_equal, b, c, d))
            }

            fn bit_step(self, step: BitStep, other: Self) -> Self {
                by_lane!(F::$precision: a = self, b = other => a.bit_step(step, b))
            }

            fn is_within(&self, low: Self, high: Self) -> bool {
                let range = low.0.to_array()[0]..=high.0.to_array()[0];
                self.0.to_array().iter().all(|x| range.contains(x))
            }
        }}
    )*};
}

vectors!(f32, Single: f32x4 f32x8 f32x16);
vectors!(f64, Double: f64x2 f64x4 f64x8);
