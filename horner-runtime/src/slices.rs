//! The one driver that runs a program over whole slices, for `x in xs` and `Polynomial::eval_slice`.
//!
//! The program is a [`Kernel`], which is generic over the type that does its steps. The driver picks
//! the CPU's level, and there compiles the kernel twice: for a block of several vectors, which keeps
//! the FMA units busy, and for one vector, which takes what is left. Every point goes through the same
//! steps, so its bits do not depend on its position or its neighbours.

use crate::arithmetic::{
    Arithmetic, Block, Cast, Fusion, Lane, Register, SliceJob, UNROLLED, for_each_vector,
};
use core::marker::PhantomData;

/// A program that takes a point from each of `IN` slices, and gives a result for each of `OUT`.
pub trait Kernel<T, const IN: usize, const OUT: usize> {
    /// How to fuse at the build's own level, and at the levels above it.
    type AtBaseline: Fusion;
    type AboveBaseline: Fusion;

    /// For `f32` and for `f64`.
    const OUTLINES: [Outline; 2];

    /// It must be `#[inline(always)]`, or it would lose the features of the CPU's level.
    fn run<A: Arithmetic<T>>(&self, points: [A; IN]) -> [A; OUT];

    /// A shorter program with the same results, for points in the range of [`Outline::with_usual`].
    #[inline(always)]
    fn run_usual<A: Arithmetic<T>>(&self, points: [A; IN]) -> [A; OUT] {
        self.run(points)
    }

    /// Whether the program's loops turn out to be short.
    #[inline(always)]
    fn has_short_loops(&self) -> bool {
        false
    }
}

/// What the driver needs to know of a program. The counts are those of the usual program, if there
/// is one, and take in only the steps that differ from point to point.
#[derive(Clone, Copy)]
pub struct Outline {
    steps: usize,
    depth: usize,
    live: usize,
    /// Whether it loops over a list. Its code is then small, however many steps it takes.
    loops: bool,
    usual: Option<[f64; 2]>,
}

impl Outline {
    /// Two FMA units with a latency of four cycles need this many independent steps in flight.
    const IN_FLIGHT: usize = 8;
    /// A CPU overlaps consecutive chains of fewer steps than this by itself.
    const LONG_CHAIN: usize = 8;
    /// Several copies of a program with more steps than this would take too long to compile.
    const MOST_STEPS: usize = 256;

    /// `depth` is the longest chain of steps that each wait for the last, and `live` is the most
    /// values that are needed at one time.
    pub const fn new(steps: usize, depth: usize, live: usize) -> Self {
        Self { steps, depth, live, loops: false, usual: None }
    }

    /// Adds the steps over a list, whose length is known if it is an array.
    pub const fn with_list(self, length: Option<usize>) -> Self {
        let Some(length) = length else { return Self { loops: true, ..self } };
        let written_out = if length < UNROLLED { length } else { UNROLLED };
        Self { steps: self.steps + written_out, depth: self.depth + written_out, ..self }
    }

    /// Gives the least and the greatest point of the first slice for which `run_usual` is right, as
    /// the bits of an `f64`. Both must be values of the float type.
    pub const fn with_usual(self, low: u64, high: u64) -> Self {
        Self { usual: Some([f64::from_bits(low), f64::from_bits(high)]), ..self }
    }

    /// How many vectors to run side by side.
    const fn vectors<R: Register, F: Fusion>(self) -> usize {
        if let Some(v) = option_env!("TUNE_V") {
            return (v.as_bytes()[0] - b'0') as usize;
        }
        let fuses_in_software = F::FUSES && !R::HAS_FMA && R::LANES > 1;
        let keeps_small = cfg!(optimised_for_size) && !self.loops;
        if cfg!(unoptimised) || keeps_small || fuses_in_software || self.steps > Self::MOST_STEPS {
            return 1;
        }
        let is_long = self.loops || self.depth >= Self::LONG_CHAIN;
        let wanted = if is_long { Self::IN_FLIGHT } else { Self::IN_FLIGHT / 2 };
        match R::COUNT / self.live {
            0 | 1 => 2,
            fitting if fitting < wanted => fitting,
            _ => wanted,
        }
    }
}

/// The points and the room for the results, all of one length.
pub struct Slices<'a, T, const IN: usize, const OUT: usize> {
    /// `None` stands for the first output, whose points the results replace.
    pub inputs: [Option<&'a [T]>; IN],
    pub outputs: [&'a mut [T]; OUT],
}

impl<T, const IN: usize, const OUT: usize> Slices<'_, T, IN, OUT> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.outputs[0].len()
    }

    #[inline(always)]
    fn input(&self, index: usize) -> &[T] {
        match self.inputs[index] {
            Some(points) => &points[..self.len()],
            None => self.outputs[0],
        }
    }

    #[inline(always)]
    fn output(&mut self, index: usize) -> &mut [T] {
        let length = self.len();
        &mut self.outputs[index][..length]
    }
}

/// Runs the kernel at every point. `lifted` is any value in the type that would do the steps of a
/// scalar call, which then does them for a `T` that is neither `f32` nor `f64`.
#[inline(always)]
#[track_caller]
pub fn run<T: Clone, A: Arithmetic<T>, K: Kernel<T, IN, OUT>, const IN: usize, const OUT: usize>(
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

impl<T: Clone, A: Arithmetic<T>, K: Kernel<T, IN, OUT>, const IN: usize, const OUT: usize>
    SliceJob<T> for Job<'_, T, A, K, IN, OUT>
{
    #[inline(always)]
    #[allow(unsafe_code)]
    fn in_vectors<C: Cast<T>>(self) {
        let Self { kernel, slices, .. } = self;
        #[cfg(avx2_vectors)]
        {
            use crate::CpuLevel;
            let level = CpuLevel::detect();
            // Without detection, a level's code is compiled only if the whole build has its features.
            #[cfg(avx512_vectors)]
            if level == CpuLevel::Avx512 || !cfg!(detects_cpu) {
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
    fn one_by_one(mut self) {
        for at in 0..self.slices.len() {
            let points = core::array::from_fn(|index| A::new(self.slices.input(index)[at].clone()));
            for (index, result) in self.kernel.run(points).into_iter().enumerate() {
                self.slices.output(index)[at] = result.output();
            }
        }
    }
}

/// Defines the entry point of a CPU level, which only such a CPU may call.
macro_rules! entry_point {
    ([$($qualifiers:tt)*] $name:ident, $level:ident, $fusion:ident) => {
        entry_point! {
            $level,
            $($qualifiers)* fn $name<T, C: Cast<T>, K: Kernel<T, IN, OUT>, const IN: usize, const OUT: usize>(
                kernel: &K,
                slices: Slices<'_, T, IN, OUT>,
            ) {
                // Unoptimised, each instruction on a vector would be a call.
                #[cfg(unoptimised)]
                type Vector<L> = L;
                #[cfg(not(unoptimised))]
                type Vector<L> = <L as Lane>::$level;
                let types = PhantomData::<(Vector<C::Lane>, C, K::$fusion)>;
                Driver { kernel, slices, types }.run();
            }
        }
    };
    (Baseline, $function:item) => { $function };
    ($level:ident, $function:item) => {
        #[cfg(detects_cpu)]
        crate::cpu::with_features_of! { $level, $function }
        #[cfg(not(detects_cpu))]
        $function
    };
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
    K: Kernel<T, IN, OUT>,
    R: Register,
    C: Cast<T, Lane = R::Lane>,
    F: Fusion,
{
    const OUTLINE: Outline = K::OUTLINES[R::Lane::PRECISION as usize];
    const VECTORS: usize = Self::OUTLINE.vectors::<R, F>();

    #[inline(always)]
    fn run(mut self) {
        let (length, mut at) = (self.slices.len(), 0);
        if const { Self::OUTLINE.usual.is_none() || Self::VECTORS == 1 } {
            at = self.all_blocks(at);
            return self.vector_by_vector(at, length);
        }
        while at < length {
            // The blocks stop near the end, or at one that holds an unusual point.
            at = self.all_blocks(at);
            let end = length.min(at + Self::VECTORS * R::LANES);
            self.vector_by_vector(at, end);
            at = end;
        }
    }

    /// Runs blocks from `at` on, and returns where they stopped.
    #[inline(always)]
    fn all_blocks(&mut self, mut at: usize) -> usize {
        // Eight 512-bit stores in a row stall the FMA units, which a short loop cannot make up for.
        if !(size_of::<R>() == 64 && Self::VECTORS > 4 && self.kernel.has_short_loops()) {
            // Only the size that is chosen is compiled.
            macro_rules! sizes {
                ($($n:literal)*) => {$(
                    if const { Self::VECTORS == $n } {
                        at = self.blocks::<$n>(at);
                    }
                )*};
            }
            sizes!(2 3 4 5 6 7 8);
        }
        if const { Self::OUTLINE.loops && Self::VECTORS > 4 } {
            at = self.blocks::<4>(at);
        }
        at
    }

    /// Runs blocks of `N` vectors.
    ///
    /// A long chain is so slow on one vector that it also takes a block that is just over half full.
    /// The vectors that would pass the end then move back and overlap. All are read before any is
    /// written, so that this also holds in place.
    #[inline(always)]
    fn blocks<const N: usize>(&mut self, mut at: usize) -> usize {
        let (length, size) = (self.slices.len(), N * R::LANES);
        let overlaps =
            const { Self::OUTLINE.loops || Self::OUTLINE.depth >= 2 * Outline::LONG_CHAIN };
        let least = if overlaps { N / 2 * R::LANES + 1 } else { size };
        let blank = Block::<R, N, C, F>::of_points([R::splat(R::Lane::default()); N]);
        let Some(last_start) = length.checked_sub(least) else { return at };
        while at <= last_start {
            let (mut points, is_full) = ([blank; IN], !overlaps || length - at >= size);
            for (index, points) in points.iter_mut().enumerate() {
                let rest = &self.slices.input(index)[at..];
                if is_full {
                    let block = &rest[..size];
                    for_each_vector!(v < N => points.vectors[v] = R::load::<T, C>(&block[v * R::LANES..]));
                } else {
                    let last = rest.len() - R::LANES;
                    for_each_vector!(v < N => points.vectors[v] = R::load::<T, C>(&rest[last.min(v * R::LANES)..]));
                }
            }
            let results = if const { Self::OUTLINE.usual.is_none() } {
                self.kernel.run(points)
            } else if Self::is_usual(&points[0].vectors) {
                self.kernel.run_usual(points)
            } else {
                break;
            };
            for (index, results) in results.iter().enumerate() {
                let rest = &mut self.slices.output(index)[at..];
                if is_full {
                    let block = &mut rest[..size];
                    for_each_vector!(v < N => results.vectors[v].store::<T, C>(&mut block[v * R::LANES..]));
                } else {
                    let last = rest.len() - R::LANES;
                    for_each_vector!(v < N => results.vectors[v].store::<T, C>(&mut rest[last.min(v * R::LANES)..]));
                }
            }
            if !is_full {
                return length;
            }
            at += size;
        }
        at
    }

    #[inline(always)]
    fn is_usual<const N: usize>(vectors: &[R; N]) -> bool {
        let Some([low, high]) = Self::OUTLINE.usual else { return false };
        R::are_within(vectors, Lane::nearest(low), Lane::nearest(high))
    }

    /// Runs the points from `at` to `end`, one vector at a time. The last need not be full.
    #[inline(always)]
    fn vector_by_vector(&mut self, mut at: usize, end: usize) {
        let blank = Block::<R, 1, C, F>::of_points([R::splat(R::Lane::default())]);
        while at < end {
            let (mut points, is_full) = ([blank; IN], end - at >= R::LANES);
            for (index, points) in points.iter_mut().enumerate() {
                let rest = &self.slices.input(index)[at..end];
                points.vectors =
                    [if is_full { R::load::<T, C>(rest) } else { R::load_few::<T, C>(rest) }];
            }
            for (index, results) in self.kernel.run(points).iter().enumerate() {
                let ([results], rest) = (results.vectors, &mut self.slices.output(index)[at..end]);
                if is_full { results.store::<T, C>(rest) } else { results.store_few::<T, C>(rest) }
            }
            at += R::LANES;
        }
    }
}
