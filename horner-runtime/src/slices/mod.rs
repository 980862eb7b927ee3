//! The one driver that runs a program over whole slices, for `x in xs` and `Polynomial::eval_slice`.
//!
//! The program is a [`Kernel`], which is generic over the type that does its steps. The driver picks
//! the CPU's level, and there compiles the kernel twice: for a block of several vectors, which keeps
//! the FMA units busy, and for one vector, which takes what is left. Every point goes through the same
//! steps, so its bits do not depend on its position or its neighbours.

mod outline;
mod points;

pub use outline::Outline;
pub use points::{Points, Slices};

use crate::CpuLevel;
use crate::arithmetic::{Arithmetic, Block, Cast, Fusion, Lane, Register, SliceJob};
use core::marker::PhantomData;
use points::{OnePoint, Span};

/// A program that reads a point from each of some slices, and writes its results to others.
pub trait Kernel<T> {
    /// How to fuse at the build's own level, and at the levels above it.
    type AtBaseline: Fusion;
    type AboveBaseline: Fusion;

    /// For `f32` and for `f64`.
    const OUTLINES: [Outline; 2];

    /// It must be `#[inline(always)]`, or it would lose the features of the CPU's level.
    fn run<A: Arithmetic<T>>(&self, points: &mut impl Points<A>);

    /// A shorter program with the same results, for points in the range of [`Outline::with_usual`].
    #[inline(always)]
    fn run_usual<A: Arithmetic<T>>(&self, points: &mut impl Points<A>) {
        self.run(points);
    }

    /// Whether the program's loops turn out to be short.
    #[inline(always)]
    fn has_short_loops(&self) -> bool {
        false
    }
}

/// Runs the kernel at every point. `lifted` is any value in the type that would do the steps of a
/// scalar call, which then does them for a `T` that is neither `f32` nor `f64`.
#[inline(always)]
#[track_caller]
pub fn run<T: Clone, A: Arithmetic<T>, K: Kernel<T>, const IN: usize, const OUT: usize>(
    lifted: &A,
    kernel: &K,
    slices: Slices<'_, T, IN, OUT>,
) {
    lifted.start(Job { kernel, slices, lifted: PhantomData::<A> });
}

struct Job<'a, T, A, K, const IN: usize, const OUT: usize> {
    kernel: &'a K,
    slices: Slices<'a, T, IN, OUT>,
    lifted: PhantomData<A>,
}

impl<T: Clone, A: Arithmetic<T>, K: Kernel<T>, const IN: usize, const OUT: usize> SliceJob<T>
    for Job<'_, T, A, K, IN, OUT>
{
    #[inline(always)]
    #[allow(unsafe_code)]
    fn in_vectors<C: Cast<T>>(self) {
        let Self { kernel, slices, .. } = self;
        #[cfg(avx2_vectors)]
        {
            let level = CpuLevel::detect();
            // Without detection, a level's code is compiled only if the whole build has its features.
            #[cfg(avx512_vectors)]
            if const { !cfg!(detects_cpu) } || level == CpuLevel::Avx512 {
                // SAFETY: the CPU has every feature that this entry point enables.
                return unsafe { avx512::<T, C, K, IN, OUT>(kernel, slices) };
            }
            if const { cfg!(all(target_feature = "avx2", target_feature = "fma")) }
                || level != CpuLevel::Baseline
            {
                // SAFETY: as above.
                return unsafe { avx2::<T, C, K, IN, OUT>(kernel, slices) };
            }
        }
        baseline::<T, C, K, IN, OUT>(kernel, slices);
    }

    #[inline(always)]
    #[track_caller]
    fn one_by_one(self) {
        plain_loop(self.kernel, self.slices, A::new);
    }
}

/// The scalar call at each point. The last argument only gives the lifted type a name.
#[inline(always)]
#[track_caller]
fn plain_loop<T: Clone, A: Arithmetic<T>, const IN: usize, const OUT: usize>(
    kernel: &impl Kernel<T>,
    slices: Slices<'_, T, IN, OUT>,
    _: fn(T) -> A,
) {
    let (length, mut point) = (slices.outputs[0].len(), OnePoint { slices, at: 0 });
    while point.at < length {
        kernel.run::<A>(&mut point);
        point.at += 1;
    }
}

/// Defines the entry point of a CPU level, which only such a CPU may call.
macro_rules! entry_point {
    ([$($qualifiers:tt)*] $name:ident, $level:ident, $fusion:ident) => {
        entry_point! {
            $level,
            $($qualifiers)* fn $name<T: Clone, C: Cast<T>, K: Kernel<T>, const IN: usize, const OUT: usize>(
                kernel: &K,
                slices: Slices<'_, T, IN, OUT>,
            ) {
                if const { K::OUTLINES[C::Lane::PRECISION as usize].is_scalar(CpuLevel::$level) } {
                    plain_loop(kernel, slices, C::lift::<K::$fusion>);
                } else {
                    let types = PhantomData::<(<C::Lane as Lane>::$level, C, K::$fusion)>;
                    Driver { kernel, slices, types }.run();
                }
            }
        }
    };
    (Baseline, $function:item) => { $function };
    ($level:ident, $function:item) => { crate::cpu::with_features_of! { $level, $function } };
}

entry_point!([#[inline(never)]] baseline, Baseline, AtBaseline);
#[cfg(avx2_vectors)]
entry_point!([#[allow(unsafe_code)] unsafe] avx2, Avx2, AboveBaseline);
#[cfg(avx512_vectors)]
entry_point!([#[allow(unsafe_code)] unsafe] avx512, Avx512, AboveBaseline);

/// A kernel at one CPU level, whose registers are `R`.
struct Driver<'a, T, K, R, C, F, const IN: usize, const OUT: usize> {
    kernel: &'a K,
    slices: Slices<'a, T, IN, OUT>,
    types: PhantomData<(R, C, F)>,
}

impl<T, K, R, C, F, const IN: usize, const OUT: usize> Driver<'_, T, K, R, C, F, IN, OUT>
where
    K: Kernel<T>,
    R: Register,
    C: Cast<T, Lane = R::Lane>,
    F: Fusion,
{
    const OUTLINE: Outline = K::OUTLINES[R::Lane::PRECISION as usize];
    const VECTORS: usize = Self::OUTLINE.vectors::<R, F>();

    #[inline(always)]
    fn run(mut self) {
        let (length, mut at) = (self.slices.outputs[0].len(), 0);
        loop {
            // Eight 512-bit stores in a row stall the FMA units, which a short loop cannot make up for.
            if !(size_of::<R>() == 64 && Self::VECTORS > 4 && self.kernel.has_short_loops()) {
                // Only the size that is chosen is compiled.
                macro_rules! sizes {
                    ($($n:literal)*) => {$(
                        if const { Self::VECTORS == $n } {
                            at = self.blocks::<$n>(at, length);
                        }
                    )*};
                }
                sizes!(2 3 4 5 6 7 8);
            }
            // A loop is small, so it can have smaller blocks too for what is left.
            if const { Self::OUTLINE.loops && Self::VECTORS > 4 } {
                at = self.blocks::<4>(at, length);
            }
            if const { Self::OUTLINE.loops && Self::VECTORS > 2 } {
                at = self.blocks::<2>(at, length);
            }
            // The blocks have stopped near the end, or at one that holds an unusual point.
            let may_resume = const { Self::OUTLINE.usual.is_some() && Self::VECTORS > 1 };
            let end = if may_resume { length.min(at + Self::VECTORS * R::LANES) } else { length };
            while at < end {
                let size = end - at;
                self.kernel.run::<Block<R, 1, C, F>>(&mut Span {
                    slices: &mut self.slices,
                    at,
                    size,
                });
                at += R::LANES;
            }
            if !may_resume || end == length {
                return;
            }
        }
    }

    /// Runs blocks of `N` vectors from `at` on, and returns where they stopped.
    #[inline(always)]
    fn blocks<const N: usize>(&mut self, mut at: usize, length: usize) -> usize {
        let (full, overlaps) = (N * R::LANES, const { Self::OUTLINE.fills_half_blocks() });
        let least = if overlaps { N.div_ceil(2) * R::LANES + 1 } else { full };
        while at <= length && length - at >= least {
            let size = if overlaps { full.min(length - at) } else { full };
            let points = &mut Span { slices: &mut self.slices, at, size };
            if const { Self::OUTLINE.usual.is_none() } {
                self.kernel.run::<Block<R, N, C, F>>(points);
            } else if Self::is_usual::<N>(points.read(0)) {
                self.kernel.run_usual::<Block<R, N, C, F>>(points);
            } else {
                break;
            }
            at += size;
        }
        at
    }

    #[inline(always)]
    fn is_usual<const N: usize>(block: Block<R, N, C, F>) -> bool {
        let Some([low, high]) = Self::OUTLINE.usual else { return false };
        R::are_within(&block.vectors, Lane::nearest(low), Lane::nearest(high))
    }
}
