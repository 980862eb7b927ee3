//! Several vectors of points that take each step together. Each lane gets the bits that the scalar
//! would.
//!
//! A step waits several cycles for the one before it, and the other vectors fill that time. To add a
//! step, write it with `by_lane!`, which is right for any step. Where speed matters, build it from
//! the operations of [`Register`] with `by_vector!`.

use super::bit_steps::Layout;
use super::register::{Cast, Lane, Register, first};
use super::{Arithmetic, BitStep, Digits, Fusion, Precision};
use core::marker::PhantomData;

/// `N` registers `R`, whose lanes the cast `C` turns into the user's type. `F` says how to fuse.
pub struct Block<R, const N: usize, C, F> {
    pub vectors: [R; N],
    /// False for a value that is the same at every point. The optimiser always knows which it is.
    varies: bool,
    types: PhantomData<(C, F)>,
}

impl<R: Copy, const N: usize, C, F> Copy for Block<R, N, C, F> {}

impl<R: Copy, const N: usize, C, F> Clone for Block<R, N, C, F> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

/// Repeats the body for each vector below `$count`, which is at most 8. The optimiser will not
/// always unroll a loop, and only unrolled do the vectors stay in registers.
macro_rules! for_each_vector {
    ($vector:ident < $count:ident => $body:expr) => {
        for_each_vector!($vector < $count => $body; 0 1 2 3 4 5 6 7)
    };
    ($vector:ident < $count:ident => $body:expr; $($index:literal)*) => {{
        $(if const { $index < $count } {
            let $vector = const { $index % $count };
            $body;
        })*
    }};
}
pub(crate) use for_each_vector;

/// Evaluates `$step` once for each vector, with each name standing for that vector of its block.
///
/// Ending with `; in_order` keeps this step ahead of the next in all vectors. It leaves a value that does not
/// vary alone, so that the optimiser can compute that once, ahead of the loop.
macro_rules! by_vector {
    ($first:ident = $block:expr $(, $name:ident = $other:expr)* => $step:expr $(; $keep:ident)?) => {{
        let ($first, $($name,)*) = (&$block, $(&$other,)*);
        compiled_once::<R, _>(#[inline(always)] move || {
            let mut result = Self { varies: $first.varies $(| $name.varies)*, ..*$first };
            for_each_vector!(v < N => {
                let ($first, $($name,)*) = ($first.vectors[v], $($name.vectors[v],)*);
                result.vectors[v] = $step;
                $(if const { N > 1 } && result.varies {
                    result.vectors[v] = R::$keep(result.vectors[v]);
                })?
            });
            result
        })
    }};
}

/// Evaluates `$step` once for each lane, with each name standing for that lane as a lifted float.
macro_rules! by_lane {
    ($first:ident = $block:expr $(, $name:ident = $other:expr)* => $step:expr) => {
        by_vector!($first = $block $(, $name = $other)* => {
            let mut lanes = $first.to_array();
            for lane in 0..R::LANES {
                let $first = Lifted::<R, F>::new(lanes.as_ref()[lane]);
                $(let $name = Lifted::<R, F>::new($name.to_array().as_ref()[lane]);)*
                lanes.as_mut()[lane] = $step.output();
            }
            R::from_array(lanes)
        })
    };
}

/// Runs one step of a block, as a function that the optimiser simplifies before it inlines it. That
/// is several times faster to compile than a fresh copy of every intrinsic's call at every step.
#[inline(always)]
fn compiled_once<R: Register, B>(step: impl FnOnce() -> B) -> B {
    // A build for size might leave the function as a call.
    if const { R::LANES == 1 || cfg!(optimised_for_size) } {
        step()
    } else {
        R::with_features(step)
    }
}

/// The type that does the scalar steps on one lane of `R`.
type Lifted<R, F> = <<R as Register>::Lane as Lane>::Lifted<F>;

impl<R: Register, const N: usize, C, F> Block<R, N, C, F> {
    /// A block for the driver to load points into.
    #[inline(always)]
    pub fn blank() -> Self {
        Self { varies: true, ..Self::constant(0.0) }
    }

    #[inline(always)]
    fn splat(x: R::Lane) -> Self {
        compiled_once::<R, _>(
            #[inline(always)]
            move || {
                // `[v; N]` would be a loop, which a build for size does not unroll. So would a list
                // of more than four equal items.
                let v = R::splat(x);
                let four = [v, v, v, v];
                Self {
                    vectors: *first([four, four].as_flattened()),
                    varies: false,
                    types: PhantomData,
                }
            },
        )
    }

    #[inline(always)]
    fn constant(x: f64) -> Self {
        Self::splat(Lane::nearest(x))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        by_vector!(a = self, b = other => R::and(a, b))
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        by_vector!(a = self, b = other => R::xor(a, b))
    }

    #[inline(always)]
    fn sub_bits(self, other: Self) -> Self {
        by_vector!(a = self, b = other => R::sub_bits(a, b))
    }

    #[inline(always)]
    fn shift_left(self, places: u32) -> Self {
        by_vector!(a = self => R::shift_left(a, places))
    }
}

impl<T, R: Register, const N: usize, C: Cast<T, Lane = R::Lane>, F: Fusion> Arithmetic<T>
    for Block<R, N, C, F>
{
    #[inline(always)]
    fn new(x: T) -> Self {
        Self::splat(C::read(&[x])[0])
    }

    /// The first lane. The driver takes the results from the vectors themselves.
    #[inline(always)]
    fn output(self) -> T {
        let [x] = C::write([self.vectors[0].to_array().as_ref()[0]]);
        x
    }

    #[inline(always)]
    fn copy(&self) -> Self {
        *self
    }

    #[inline(always)]
    fn number(&self, nearest: f64, _: i128, _: i128) -> Self {
        Self::constant(nearest)
    }

    #[inline(always)]
    #[track_caller]
    fn exact_number(&self, single: f32, double: f64, above: &Digits, below: &Digits) -> Self {
        let lane = Lifted::<R, F>::new(R::Lane::default());
        Self::splat(lane.exact_number(single, double, above, below).output())
    }

    #[inline(always)]
    fn neg(self) -> Self {
        self.xor(Self::constant(-0.0))
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        by_vector!(a = self, b = other => R::add(a, b))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        by_vector!(a = self, b = other => R::sub(a, b))
    }

    #[inline(always)]
    fn mul(self, factor: &Self) -> Self {
        by_vector!(a = self, b = *factor => R::mul(a, b); in_order)
    }

    #[inline(always)]
    fn div(self, divisor: &Self) -> Self {
        by_vector!(a = self, b = *divisor => R::div(a, b))
    }

    #[inline(always)]
    fn mul_add(self, factor: &Self, addend: Self) -> Self {
        if const { !F::FUSES } {
            by_vector!(a = self, b = *factor, c = addend => R::add(R::mul(a, b), c); in_order)
        } else if const { R::HAS_FMA } {
            by_vector!(a = self, b = *factor, c = addend => R::fused(a, b, c); in_order)
        } else {
            by_lane!(a = self, b = *factor, c = addend => a.mul_add(&b, c))
        }
    }

    #[inline(always)]
    fn product_error(self, factor: &Self) -> Self {
        if const { F::FUSES && R::HAS_FMA } {
            self.mul_add(factor, self.mul(factor).neg())
        } else {
            by_lane!(a = self, b = *factor => a.product_error(&b))
        }
    }

    #[inline(always)]
    fn if_finite(self, then: Self, otherwise: Self) -> Self {
        self.abs().if_less(Self::constant(f64::INFINITY), then, otherwise)
    }

    #[inline(always)]
    fn if_beyond(self, limit: Self, then: Self, otherwise: Self) -> Self {
        limit.if_less(self.abs(), then, otherwise)
    }

    #[inline(always)]
    fn if_below(self, or_equal: bool, limit: Self, then: Self, otherwise: Self) -> Self {
        if or_equal {
            by_vector!(a = self, b = limit, c = then, d = otherwise => R::if_at_most(a, b, c, d))
        } else {
            by_vector!(a = self, b = limit, c = then, d = otherwise => R::if_less(a, b, c, d))
        }
    }

    #[inline(always)]
    fn lesser(self, other: Self) -> Self {
        by_vector!(a = self, b = other => R::min(a, b))
    }

    #[inline(always)]
    fn greater(self, other: Self) -> Self {
        by_vector!(a = self, b = other => R::max(a, b))
    }

    #[inline(always)]
    fn bit_step(self, step: BitStep, other: Self) -> Self {
        let Layout { fraction, inverter, base, base_with_bias } = R::Lane::LAYOUT;
        let (sign, exponent) = (Self::constant(-0.0), Self::constant(f64::INFINITY));
        match step {
            BitStep::Abs => self.xor(self.and(sign)),
            BitStep::Sqrt => by_vector!(a = self => R::sqrt(a)),
            BitStep::FlipSign => self.xor(other.and(sign)),
            BitStep::FlipIfOdd => self.xor(other.shift_left(8 * size_of::<R::Lane>() as u32 - 1)),
            BitStep::PowerOfTwo => self.shift_left(fraction),
            BitStep::HalfPowerOfTwo => self.shift_left(fraction - 1).and(exponent),
            BitStep::InverseBinade => {
                Self::splat(inverter).sub_bits(self).and(Self::constant(f64::NEG_INFINITY))
            }
            BitStep::OppositeBinade => self.and(exponent).xor(exponent),
            BitStep::ExponentBits if const { size_of::<R::Lane>() == 4 } => {
                by_vector!(a = self.sub_bits(Self::constant(1.0)) => R::from_integer(a))
            }
            BitStep::BiasedBits if const { size_of::<R::Lane>() == 4 } => {
                by_vector!(a = self => R::from_integer(a))
            }
            BitStep::ExponentBits | BitStep::BiasedBits => {
                let zero = if let BitStep::BiasedBits = step { base } else { base_with_bias };
                let biased = by_vector!(a = self => R::shift_right(a, fraction));
                biased.xor(Self::splat(base)).sub(Self::splat(zero))
            }
            BitStep::Infinity => exponent,
            BitStep::NotANumber => Self::constant(f64::NAN),
        }
    }

    #[inline(always)]
    fn precision(&self) -> Option<Precision> {
        Some(R::Lane::PRECISION)
    }
}
