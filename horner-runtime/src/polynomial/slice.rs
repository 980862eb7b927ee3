//! Evaluation at many points, as a kernel for the slice driver.

use super::Terms;
use crate::arithmetic::fusion::{AsBuilt, Fma, auto};
use crate::arithmetic::{Arithmetic, Lift};
use crate::slices::{self, Kernel, Outline, Points, Slices};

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
    fn eval_points(mut self, xs: Option<&[T]>, ys: &mut [T]) {
        let Some(leading) = self.next() else { return ys.fill(L::whole(0)) };
        let slices = Slices { inputs: [xs], outputs: [ys] };
        slices::run(&L::lift::<AsBuilt>(L::whole(0)), &Horner { leading, rest: self }, slices);
    }
}

/// Up to this degree a chain is short enough for the CPU to overlap one block with the next.
const SHORT_DEGREE: usize = 10;

/// NEON's FMA overwrites its addend, so each step first copies the coefficient to a new register.
/// With one step a turn, the sums must also be copied back. With two, the registers alternate.
const TWO_STEPS_A_TURN: bool = cfg!(target_arch = "aarch64");

struct Horner<'a, T, L> {
    leading: &'a T,
    rest: Terms<'a, T, L>,
}

impl<T: Clone + PartialEq, L: Lift<T>> Kernel<T> for Horner<'_, T, L> {
    type AtBaseline = AsBuilt;
    type AboveBaseline = Fma<{ auto(true) }>;

    const OUTLINES: [Outline; 2] = [Outline::new(1, 1, 2).with_list(None); 2];

    #[inline(always)]
    #[track_caller]
    fn run<A: Arithmetic<T>>(&self, points: &mut impl Points<A>) {
        let x = points.read(0);
        let (mut sum, mut terms) = (A::new(self.leading.clone()), self.rest.strided());
        while let Some(a) = terms.next() {
            sum = sum.mul_add(&x, A::new(a.clone()));
            if TWO_STEPS_A_TURN {
                let Some(a) = terms.next() else { break };
                sum = sum.mul_add(&x, A::new(a.clone()));
            }
        }
        points.write(0, sum);
    }

    #[inline(always)]
    fn has_short_loops(&self) -> bool {
        self.rest.len() <= SHORT_DEGREE
    }
}
