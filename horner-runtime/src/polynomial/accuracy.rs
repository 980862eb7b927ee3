//! Evaluation that makes up for its rounding errors, or bounds them.

use super::{Coefficients, Polynomial, Terms};
use crate::arithmetic::{Arithmetic, Fusion, Lift, PrimitiveFloat, fusion::AsBuilt};

for_scalar_and_float! {
    /// The value at `x`, as if computed in twice the precision and rounded once.
    ///
    /// The rounding error of each step is found exactly; those errors are the coefficients of a
    /// second polynomial, whose value corrects the first. Where the correction is not finite, the
    /// result is the plain value.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let cube = Polynomial::descending([1.0, -3.0, 3.0, -1.0]); // (x - 1)³
    /// let step = 2_f64.powi(-20);
    /// assert_eq!(cube.eval_compensated(1.0 + step), step * step * step);
    /// ```
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn eval_compensated(&self, x: S::Scalar) -> S::Scalar {
        const { refuse_x87() };
        self.terms().eval_compensated(x)
    }
}

impl<T: crate::Scalar, S: Coefficients<Scalar = T>> Polynomial<S> {
    /// What [`eval`](Self::eval) gives, and a rigorous bound on its distance from the exact value.
    ///
    /// The bound covers every rounding, underflow included. It is infinite, never NaN, where a
    /// step overflows or the value is not finite.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let cube = Polynomial::descending([1.0, -3.0, 3.0, -1.0]); // (x - 1)³
    /// let (value, bound) = cube.eval_with_bound(1.000_001_f64);
    /// assert!(value.abs() < bound && bound < 1e-14); // even the sign is in doubt
    /// ```
    #[inline]
    #[must_use]
    pub fn eval_with_bound(&self, x: T) -> (T, T)
    where
        T: PrimitiveFloat,
    {
        const { refuse_x87() };
        let mut terms = self.terms();
        let leading = terms.next().copied().unwrap_or_else(|| T::from_whole(0));
        // A step multiplies the error so far by x, and adds its own. The bound is kept in `f64`
        // and rounded up after each operation, so it needs no assumption about the degree.
        let (value, bound) = terms.fold((leading, 0.0), |(sum, bound), a| {
            let next = Terms::<T>::step::<AsBuilt>(sum, x, *a);
            let own = if AsBuilt::FUSES {
                rounding_error(next)
            } else {
                up(rounding_error(sum * x) + rounding_error(next))
            };
            (next, up(up(bound * x.into().abs()) + own))
        });
        let sound = value.into().is_finite() && !bound.is_nan();
        (value, at_least(if sound { bound } else { f64::INFINITY }))
    }
}

impl<T: Clone + PartialEq, L: Lift<T>> Terms<'_, T, L> {
    #[inline]
    #[track_caller]
    fn eval_compensated(mut self, x: T) -> T {
        let Some(leading) = self.next() else { return L::whole(0) };
        let x = L::lift::<AsBuilt>(x);
        let start = (x.input(leading.clone()), x.input(L::whole(0)));
        let (plain, correction) = self.fold(start, |(sum, correction), a| {
            let (product, a) = (sum.copy().mul(&x), x.input(a.clone()));
            let lost = sum.product_error(&x).add(product.copy().sum_error(a.copy()));
            (product.add(a), correction.mul_add(&x, lost))
        });
        // Adding a correction of +0.0 would turn -0.0 into +0.0. Subtracting +0.0 does not.
        let corrected = plain.copy().sub(x.input(L::whole(0)).sub(correction.copy()));
        correction.if_finite(corrected, plain).output()
    }
}

/// Fails the build of a program that calls one of these methods on x87.
const fn refuse_x87() {
    if cfg!(x87) {
        panic!("this method needs each step to be rounded once, and x87 floats keep extra bits");
    }
}

/// The most by which `rounded` can differ from the number that was rounded to it.
#[inline]
fn rounding_error<F: PrimitiveFloat>(rounded: F) -> f64 {
    let unit_roundoff = 1.0 / (1_u64 << F::__DIGITS) as f64;
    let least_subnormal = F::__at_rank(1).into();
    up(rounded.into().abs() * unit_roundoff).max(least_subnormal)
}

/// The float after a result that is not negative: `next_up` without its branches. What follows
/// infinity is a NaN.
#[inline]
fn up(x: f64) -> f64 {
    f64::from_bits(x.to_bits().wrapping_add(1))
}

#[inline]
fn at_least<F: PrimitiveFloat>(x: f64) -> F {
    let nearest = F::__nearest(x);
    if nearest.into() < x { F::__at_rank(F::__rank(nearest) + 1) } else { nearest }
}
