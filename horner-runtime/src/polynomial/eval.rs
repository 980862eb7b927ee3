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

    /// Straight-line code for each order, and for an array with leading zeros. Only the array
    /// decides which one runs, so a caller's loop over points makes the choice once, and then
    /// vectorises. For a `const` array the compiler makes it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn value_of_array<L: Lift<T>, X: From<T>>(&self, x: &impl Arithmetic<X>, are_real: bool) -> X {
        let (stored, zero) = (self.coefficients.as_coefficients(), L::whole(0));
        let degree = stored.len() - 1;
        macro_rules! term {
            ($order:expr, $k:expr) => {
                &stored[if matches!($order, Order::Ascending) { degree - $k } else { $k }]
            };
        }
        macro_rules! chain {
            ($order:expr) => {
                fold_indices::<Self, _>(
                    degree,
                    coefficient(x, term!($order, 0), are_real),
                    #[inline(always)]
                    |sum, k| sum.mul_add(x, coefficient(x, term!($order, k + 1), are_real)),
                )
            };
        }
        let sum = match self.order {
            Order::Ascending if stored[degree] != zero => chain!(Order::Ascending),
            Order::Descending if stored[0] != zero => chain!(Order::Descending),
            // No leading zero may multiply `x`, which could be infinite.
            order => fold_indices::<Self, _>(
                stored.len(),
                None,
                #[inline(always)]
                |sum, k| match (sum, term!(order, k)) {
                    (None, a) if *a == zero => None,
                    (None, a) => Some(coefficient(x, a, are_real)),
                    (Some(sum), a) => {
                        Some(Arithmetic::mul_add(sum, x, coefficient(x, a, are_real)))
                    }
                },
            )
            .unwrap_or(x.number(0.0, 0, 1)),
        };
        sum.output()
    }
}
