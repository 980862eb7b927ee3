//! The value at one point.

use super::terms::{Order, Terms, coefficient};
use super::{Coefficients, Polynomial, Stored};
use crate::arithmetic::{Arithmetic, Length, Lift, Scalar, fold_indices, fusion::AsBuilt};

for_scalar_and_float! {
    /// The value at `x`, by Horner's rule. Steps are fused if the build targets hardware FMA.
    ///
    /// Leading zeros are skipped, so the time depends on the coefficients. For secret ones, use
    /// `poly!(ascending(c, x))`.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// assert_eq!(Polynomial::descending([1, 5, -6, -7, 6]).eval(2), 24);
    /// ```
    #[inline(always)] // A call costs as much as a quartic.
    #[must_use]
    #[track_caller]
    pub fn eval(&self, x: S::Scalar) -> S::Scalar {
        self.stored().value_at(self.lifts(), self.lift(x), false)
    }
}

impl<S: Coefficients<Scalar: Scalar>> Polynomial<S> {
    /// The value at an argument of a wider type: real coefficients at a `Complex` or a SIMD
    /// vector, `f32` ones at an `f64`, `i16` ones at an `i64`.
    ///
    /// Real coefficients stay real, so no step multiplies or adds an imaginary zero.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let p = Polynomial::descending([100_i8, 0, 1]);
    /// assert_eq!(p.eval_at(1000_i64), 100_000_001);
    /// ```
    #[inline(always)]
    #[must_use]
    #[track_caller]
    pub fn eval_at<X: Scalar + From<S::Scalar>>(&self, x: X) -> X {
        let are_real = self.lift(Scalar::from_whole(0)).precision().is_some();
        self.stored.value_at(self.lifts(), X::__lift::<AsBuilt>(x), are_real)
    }
}

impl<S: Coefficients> Length for Stored<S> {
    const KNOWN: Option<usize> = S::__LENGTH;
}

impl<T: Clone + PartialEq, S: Coefficients<Scalar = T>> Stored<S> {
    #[inline(always)]
    #[track_caller]
    fn value_at<L: Lift<T>, X: From<T>>(&self, _: L, x: impl Arithmetic<X>, are_real: bool) -> X {
        // Steps on a big number take so long that unrolling them would gain nothing.
        if const { matches!(S::__LENGTH, Some(1..)) && !core::mem::needs_drop::<T>() } {
            self.value_of_array::<L, X>(&x, are_real)
        } else {
            Terms::<T, L>::new(self.coefficients.as_coefficients(), self.order).eval(x, are_real)
        }
    }

    /// The plain chain, or a second one for an array with leading zeros. Only the array decides
    /// which one runs, so at opt-level 3 a caller's loop over points makes the choice once, and
    /// then vectorises. For a `const` array the compiler makes it.
    ///
    /// The order picks each coefficient. With a chain for each order, the optimiser leaves the
    /// choice inside the loop from degree 8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn value_of_array<L: Lift<T>, X: From<T>>(&self, x: &impl Arithmetic<X>, are_real: bool) -> X {
        let (stored, zero) = (self.coefficients.as_coefficients(), L::whole(0));
        let degree = stored.len() - 1;
        let ascends = matches!(self.order, Order::Ascending);
        macro_rules! below_top {
            ($steps:expr) => {
                if ascends { &stored[degree - $steps] } else { &stored[$steps] }
            };
        }
        let sum = if *below_top!(0) != zero {
            fold_indices::<Self, _>(
                degree,
                coefficient(x, below_top!(0), are_real),
                #[inline(always)]
                |sum, k| sum.mul_add(x, coefficient(x, below_top!(k + 1), are_real)),
            )
        } else {
            // No leading zero may multiply `x`, which could be infinite.
            fold_indices::<Self, _>(
                degree,
                None,
                #[inline(always)]
                |sum, k| match (sum, below_top!(k + 1)) {
                    (None, a) if *a == zero => None,
                    (None, a) => Some(coefficient(x, a, are_real)),
                    (Some(sum), a) => {
                        Some(Arithmetic::mul_add(sum, x, coefficient(x, a, are_real)))
                    }
                },
            )
            .unwrap_or(x.number(0.0, 0, 1))
        };
        sum.output()
    }
}
