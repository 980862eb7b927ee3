//! Several vectors of points that take each step together. Each lane gets the bits that the scalar
//! would.
//!
//! A step waits several cycles for the one before it, and the other vectors fill that time. To add a
//! step, write it with `by_lane!`, which is right for any step. Where speed matters, build it from
//! the operations of [`Register`] with `by_vector!`.

use super::bit_steps::Layout;
use super::register::{Cast, Lane, Register};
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
macro_rules! by_vector {
    ($first:ident = $block:expr $(, $name:ident = $other:expr)* => $step:expr) => {{
        let mut result: Self = $block;
        $(let $name: &Self = &$other;)*
        result.varies = result.varies $(| $name.varies)*;
        for_each_vector!(v < N => {
            let $first = result.vectors[v];
            $(let $name = $name.vectors[v];)*
            result.vectors[v] = $step;
        });
        result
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

/// The type that does the scalar steps on one lane of `R`.
type Lifted<R, F> = <<R as Register>::Lane as Lane>::Lifted<F>;

impl<R: Register, const N: usize, C, F> Block<R, N, C, F> {
    #[inline(always)]
    pub fn of_points(vectors: [R; N]) -> Self {
        Self { vectors, varies: true, types: PhantomData }
    }

    #[inline(always)]
    fn splat(x: R::Lane) -> Self {
        Self { vectors: [R::splat(x); N], varies: false, types: PhantomData }
    }

    /// Keeps this step ahead of the next in all vectors. A value that does not vary is left alone,
    /// so that the optimiser can compute it once, ahead of the loop.
    #[inline(always)]
    fn in_order(self) -> Self {
        if const { N > 1 && !cfg!(miri) } && self.varies {
            by_vector!(a = self => R::in_order(a))
        } else {
            self
        }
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
        Self::splat(Lane::nearest(nearest))
    }

    #[inline(always)]
    #[track_caller]
    fn exact_number(&self, single: f32, double: f64, above: &Digits, below: &Digits) -> Self {
        let lane = Lifted::<R, F>::new(R::Lane::default());
        Self::splat(lane.exact_number(single, double, above, below).output())
    }

    #[inline(always)]
    fn neg(self) -> Self {
        let sign = R::splat(Lane::nearest(-0.0));
        by_vector!(a = self => R::xor(a, sign))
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
        by_vector!(a = self, b = *factor => R::mul(a, b)).in_order()
    }

    #[inline(always)]
    fn div(self, divisor: &Self) -> Self {
        by_vector!(a = self, b = *divisor => R::div(a, b))
    }

    #[inline(always)]
    fn mul_add(self, factor: &Self, addend: Self) -> Self {
        if const { !F::FUSES } {
            by_vector!(a = self, b = *factor, c = addend => R::add(R::mul(a, b), c)).in_order()
        } else if const { R::HAS_FMA } {
            by_vector!(a = self, b = *factor, c = addend => R::fused(a, b, c)).in_order()
        } else {
            by_lane!(a = self, b = *factor, c = addend => a.mul_add(&b, c))
        }
    }

    #[inline(always)]
    fn product_error(self, factor: &Self) -> Self {
        if const { F::FUSES && R::HAS_FMA } {
            let sign = R::splat(Lane::nearest(-0.0));
            by_vector!(a = self, b = *factor => R::fused(a, b, R::xor(R::mul(a, b), sign)))
        } else {
            by_lane!(a = self, b = *factor => a.product_error(&b))
        }
    }

    #[inline(always)]
    fn if_finite(self, then: Self, otherwise: Self) -> Self {
        let infinity = R::splat(Lane::nearest(f64::INFINITY));
        by_vector!(a = self.abs(), b = then, c = otherwise => R::if_less(a, infinity, b, c))
    }

    #[inline(always)]
    fn if_beyond(self, limit: Self, then: Self, otherwise: Self) -> Self {
        by_vector!(a = self.abs(), b = limit, c = then, d = otherwise => R::if_less(b, a, c, d))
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
        by_vector!(a = self, b = other => bit_step(step, a, b))
    }

    #[inline(always)]
    fn precision(&self) -> Option<Precision> {
        Some(R::Lane::PRECISION)
    }
}

/// The steps of `bit_steps.rs`, on a vector.
#[inline(always)]
fn bit_step<R: Register>(step: BitStep, a: R, b: R) -> R {
    let Layout { fraction, inverter, base, base_with_bias } = R::Lane::LAYOUT;
    let sign = R::splat(Lane::nearest(-0.0));
    let exponent = R::splat(Lane::nearest(f64::INFINITY));
    match step {
        BitStep::Abs => R::xor(a, R::and(a, sign)),
        BitStep::Sqrt => R::sqrt(a),
        BitStep::FlipSign => R::xor(a, R::and(b, sign)),
        BitStep::FlipIfOdd => R::xor(a, R::shift_left(b, 8 * size_of::<R::Lane>() as u32 - 1)),
        BitStep::PowerOfTwo => R::shift_left(a, fraction),
        BitStep::HalfPowerOfTwo => R::and(R::shift_left(a, fraction - 1), exponent),
        BitStep::InverseBinade => {
            R::and(R::sub_bits(R::splat(inverter), a), R::xor(sign, exponent))
        }
        BitStep::ExponentBits if const { size_of::<R::Lane>() == 4 } => {
            R::from_integer(R::sub_bits(a, R::splat(Lane::nearest(1.0))))
        }
        BitStep::ExponentBits => {
            R::sub(R::xor(R::splat(base), R::shift_right(a, fraction)), R::splat(base_with_bias))
        }
        BitStep::Infinity => exponent,
        BitStep::NotANumber => R::splat(Lane::nearest(f64::NAN)),
    }
}
