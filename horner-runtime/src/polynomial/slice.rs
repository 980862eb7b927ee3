//! Evaluation at many points: one kernel, inlined into an entry point for each CPU level.
//!
//! Each step of a Horner chain waits for the last, so the kernel runs several vectors of points side
//! by side. Every point goes through the same steps, so its bits do not depend on its position.

use super::Terms;
use crate::arithmetic::{Arithmetic, Fusion, Lift, fusion};
use core::{array, marker::PhantomData};

for_scalar_and_float! {
    /// Writes the value at each of `xs` to `ys`.
    ///
    /// On `f32` and `f64` this uses the widest vectors of the CPU that it runs on, and its FMA if
    /// it has one. A point gets the same bits wherever it stands in whichever slice; they may
    /// differ from those of [`eval`](Self::eval), which fuses only if the build does.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let mut ys = [0.0; 3];
    /// Polynomial::descending([1.0, 0.0, -2.0]).eval_slice(&[1.0, 2.0, 3.0], &mut ys);
    /// assert_eq!(ys, [-1.0, 2.0, 7.0]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    #[inline]
    #[track_caller]
    pub fn eval_slice(&self, xs: &[S::Scalar], ys: &mut [S::Scalar]) {
        let (given, room) = (xs.len(), ys.len());
        assert!(given == room, "`eval_slice` got {given} points, but room for {room} values");
        self.terms().eval_points(Some(xs), ys);
    }

    /// Replaces each point by the value there, with the bits of [`eval_slice`](Self::eval_slice).
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let mut points = [1.0, 2.0, 3.0];
    /// Polynomial::descending([1.0, 0.0, -2.0]).eval_in_place(&mut points);
    /// assert_eq!(points, [-1.0, 2.0, 7.0]);
    /// ```
    #[inline]
    #[track_caller]
    pub fn eval_in_place(&self, points: &mut [S::Scalar]) {
        self.terms().eval_points(None, points);
    }
}

impl<T: Clone + PartialEq, L: Lift<T>> Terms<'_, T, L> {
    /// Without `xs`, the points are in `ys`. A type parameter for that would double the code.
    #[inline]
    #[track_caller]
    fn eval_points(self, xs: Option<&[T]>, ys: &mut [T]) {
        self.eval_points_lifted(xs, ys, L::lift::<fusion::AsBuilt>);
    }

    /// The last argument only gives the lifted type a name.
    #[inline]
    #[track_caller]
    fn eval_points_lifted<A: Arithmetic<T>>(self, xs: Option<&[T]>, ys: &mut [T], _: fn(T) -> A) {
        // In `const`, so that only the kernels for this width are compiled.
        if const { A::FILLS_VECTORS && size_of::<T>() == 4 } {
            dispatch::<T, L, 4, 8, 16>(&self, xs, ys);
        } else if const { A::FILLS_VECTORS } {
            dispatch::<T, L, 2, 4, 8>(&self, xs, ys);
        } else {
            for i in 0..ys.len() {
                ys[i] = self
                    .clone()
                    .eval(L::lift::<fusion::AsBuilt>(xs.unwrap_or(ys)[i].clone()), false);
            }
        }
    }
}

/// The parameters are the lanes in a vector of 128, 256 and 512 bits.
#[inline]
fn dispatch<
    T: Clone + PartialEq,
    L: Lift<T>,
    const XMM: usize,
    const YMM: usize,
    const ZMM: usize,
>(
    terms: &Terms<'_, T, L>,
    xs: Option<&[T]>,
    ys: &mut [T],
) {
    #[cfg(detects_cpu)]
    #[allow(unsafe_code)]
    match crate::CpuLevel::detect() {
        #[cfg(detects_avx512)]
        // SAFETY: `detect` found every feature that this entry point enables.
        crate::CpuLevel::Avx512 => return unsafe { avx512::<T, L, ZMM>(terms, xs, ys) },
        // SAFETY: as above.
        crate::CpuLevel::Avx2 => return unsafe { avx2::<T, L, YMM>(terms, xs, ys) },
        _ => {}
    }
    baseline::<T, L, XMM>(terms, xs, ys);
}

/// Defines the kernel's entry point for a CPU level, which only such a CPU may call.
#[cfg(detects_cpu)]
macro_rules! entry_point {
    ($name:ident, $level:ident) => {
        crate::cpu::with_features_of! {
            $level,
            #[allow(unsafe_code)]
            unsafe fn $name<T: Clone + PartialEq, L: Lift<T>, const LANES: usize>(
                terms: &Terms<'_, T, L>,
                xs: Option<&[T]>,
                ys: &mut [T],
            ) {
                kernel::<T, L, fusion::Fma<{ fusion::HARDWARE }>, LANES>(terms, xs, ys);
            }
        }
    };
}

#[cfg(detects_avx512)]
entry_point!(avx512, Avx512);
#[cfg(detects_cpu)]
entry_point!(avx2, Avx2);

#[inline(never)]
fn baseline<T: Clone + PartialEq, L: Lift<T>, const LANES: usize>(
    terms: &Terms<'_, T, L>,
    xs: Option<&[T]>,
    ys: &mut [T],
) {
    kernel::<T, L, fusion::AsBuilt, LANES>(terms, xs, ys);
}

/// Two FMA units with a latency of four cycles need eight independent steps in flight.
const CHAINS: usize = 8;

/// Eight 512-bit stores in a row stall the FMA units. Up to this degree half as many chains do
/// better, since the CPU overlaps one block with the next. Narrower vectors gain nothing by it.
const SHORT_DEGREE: usize = 10;

/// NEON's FMA overwrites its addend, so each step first copies the coefficient to a new register.
/// With one step a turn, the sums must also be copied back. With two, the registers alternate.
const TWO_STEPS_A_TURN: bool = cfg!(target_arch = "aarch64");

/// Repeats the body for each vector below `$count`. The optimiser will not unroll a loop this
/// large, and only unrolled do the vectors stay in registers.
macro_rules! for_each_vector {
    ($vector:ident < $count:ident => $body:block) => {
        for_each_vector!($vector < $count => $body: 0 1 2 3 4 5 6 7)
    };
    ($vector:ident < $count:ident => $body:block: $($index:literal)*) => {{
        $(if const { $index < $count } {
            let $vector = $index % $count;
            $body
        })*
    }};
}

#[inline(always)]
fn kernel<T: Clone + PartialEq, L: Lift<T>, F: Fusion, const LANES: usize>(
    terms: &Terms<'_, T, L>,
    xs: Option<&[T]>,
    ys: &mut [T],
) {
    // A clone reads each field as it was written. A move reads the padding too, which stalls the
    // CPU until the caller's stores are done, and triples the cost of a short call.
    let mut terms = terms.clone();
    let Some(leading) = terms.next() else { return ys.fill(L::whole(0)) };
    let horner = Horner { leading, terms, fusion: PhantomData::<F> };
    let widest = const { size_of::<[T; LANES]>() == 64 };
    let (xs, ys) = if widest && horner.terms.len() <= SHORT_DEGREE {
        horner.blocks::<LANES, 4>(xs, ys)
    } else {
        horner.blocks::<LANES, CHAINS>(xs, ys)
    };
    match ys.len() {
        n if n > 4 * LANES => horner.cover::<LANES, CHAINS>(xs, ys),
        n if n > 2 * LANES => horner.cover::<LANES, 4>(xs, ys),
        n if n >= LANES => horner.cover::<LANES, 2>(xs, ys),
        8.. => horner.cover::<8, 2>(xs, ys),
        4.. => horner.cover::<4, 2>(xs, ys),
        1.. => horner.cover::<1, 3>(xs, ys),
        0 => {}
    }
}

struct Horner<'a, T, L, F> {
    leading: &'a T,
    terms: Terms<'a, T, L>,
    fusion: PhantomData<F>,
}

impl<T: Clone + PartialEq, L: Lift<T>, F: Fusion> Horner<'_, T, L, F> {
    /// Fills as many whole blocks of `VECTORS` vectors as there are, and returns what is left.
    #[inline(always)]
    fn blocks<'s, const LANES: usize, const VECTORS: usize>(
        &self,
        mut xs: Option<&'s [T]>,
        ys: &'s mut [T],
    ) -> (Option<&'s [T]>, &'s mut [T]) {
        let mut blocks = ys.chunks_exact_mut(VECTORS * LANES);
        for ys in &mut blocks {
            self.cover::<LANES, VECTORS>(xs, ys);
            xs = xs.map(|xs| &xs[ys.len()..]);
        }
        (xs, blocks.into_remainder())
    }

    /// Fills `ys`, which holds from one to `VECTORS` vectors, in one pass over the coefficients.
    ///
    /// Vectors that would pass the end move back and overlap, so a tail needs no scalar loop.
    /// All are read before any is written, so that this also holds in place.
    #[inline(always)]
    fn cover<const LANES: usize, const VECTORS: usize>(&self, xs: Option<&[T]>, ys: &mut [T]) {
        let last = ys.len() - LANES;
        let xs = &xs.unwrap_or(ys)[..ys.len()];
        let mut sums: [[T; LANES]; VECTORS] =
            array::from_fn(|_| array::from_fn(|_| self.leading.clone()));
        let mut points = sums.clone();
        if const { cfg!(all(target_family = "wasm", target_feature = "simd128")) && LANES > 1 } {
            // LLVM rates a broadcast on wasm so costly that it would leave pairs of `f64` scalar.
            // This hides that the sums start as one.
            sums = core::hint::black_box(sums);
        }
        for_each_vector!(v < VECTORS => {
            points[v].clone_from_slice(&xs[last.min(v * LANES)..][..LANES]);
        });
        let mut terms = self.terms.strided();
        while let Some(a) = terms.next() {
            for_each_vector!(v < VECTORS => { self.advance(&mut sums[v], &points[v], a) });
            if TWO_STEPS_A_TURN {
                let Some(a) = terms.next() else { break };
                for_each_vector!(v < VECTORS => { self.advance(&mut sums[v], &points[v], a) });
            }
        }
        for_each_vector!(v < VECTORS => {
            ys[last.min(v * LANES)..][..LANES].clone_from_slice(&sums[v]);
        });
    }

    #[inline(always)]
    fn advance<const LANES: usize>(&self, sums: &mut [T; LANES], xs: &[T; LANES], a: &T) {
        for lane in 0..LANES {
            sums[lane] = Terms::<T, L>::step::<F>(sums[lane].clone(), xs[lane].clone(), a.clone());
        }
    }
}
