//! Measures the error of any evaluation against exact rational arithmetic.
//!
//! The oracle sums a polynomial's terms in big integers, and shares no evaluation code with what
//! it checks. `verify!` points it at what `poly!` emits; [`Oracle`] points it at your own code.
//!
//! This module needs the cargo feature `oracle`.
//!
//! ```
//! use horner_runtime::{Polynomial, oracle::Oracle};
//!
//! let oracle = Oracle::new(&Polynomial::descending([3.0, 0.0, 6.0, 1.0, 12.0]));
//! let report = oracle.check(0.0..=2.0, |x: f64| ((3.0 * x * x + 6.0) * x + 1.0) * x + 12.0);
//! assert!(report.max_ulp < 4.0, "{report}");
//! ```

mod estimate;
mod exact;
pub(crate) mod formula;
mod fraction;
mod integers;
mod poles;
mod report;
mod samples;
mod sweep;

pub use exact::Exact;
pub use report::Report;

use crate::{Coefficients, Polynomial, PrimitiveFloat, Scalar};
use core::ops::RangeInclusive;
use exact::Deviation;
use fraction::Fraction;
use num_rational::BigRational;
use samples::Span;
use std::vec;

/// A polynomial, or a ratio of two, held exactly, to check other code against.
///
/// Each check panics if its range is empty or has an end that is not finite. A pole in the range,
/// or a result that is NaN or infinite, makes the [`Report`]'s errors infinite.
///
/// ```
/// use horner_runtime::{Polynomial, oracle::Oracle};
///
/// let cube = Polynomial::descending([1.0_f32, -3.0, 3.0, -1.0]); // (x - 1)³
/// let oracle = Oracle::new(&cube);
/// assert!(oracle.check(0.9..=1.1, |x| cube.eval(x)).max_ulp > 1e6);
/// assert!(oracle.check(0.9..=1.1, |x: f32| (x - 1.0).powi(3)).max_ulp < 2.0);
/// ```
#[derive(Clone, Debug)]
pub struct Oracle {
    function: Fraction,
}

impl Oracle {
    /// The oracle for a polynomial. A float coefficient stands for its exact binary value.
    ///
    /// ```
    /// # use horner_runtime::{Polynomial, oracle::Oracle};
    /// let oracle = Oracle::new(&Polynomial::ascending([1, 3]));
    /// assert_eq!(oracle.error_at(2.0, 7.5), 0.5);
    /// ```
    ///
    /// # Panics
    ///
    /// If a coefficient is NaN or infinite.
    #[must_use]
    #[track_caller]
    pub fn new(polynomial: &Polynomial<impl Coefficients<Scalar: Scalar + Exact>>) -> Self {
        let ascending: Option<vec::Vec<_>> =
            polynomial.iter_ascending().map(Exact::to_rational).collect();
        let ascending = ascending.expect("the oracle needs finite coefficients");
        Self { function: Fraction::polynomial(&ascending) }
    }

    /// The oracle for this function divided by another.
    ///
    /// ```
    /// # use horner_runtime::{Polynomial, oracle::Oracle};
    /// let [above, below] = [[0, 1], [1, 1]].map(|c| Oracle::new(&Polynomial::ascending(c)));
    /// let oracle = above.divided_by(&below);
    /// assert!(oracle.check(0.0..=9.0, |x| x / (1.0 + x)).max_ulp < 2.0);
    /// assert!(oracle.check(-2.0..=9.0, |x| x / (1.0 + x)).max_ulp.is_infinite());
    /// ```
    #[must_use]
    pub fn divided_by(&self, divisor: &Self) -> Self {
        Self { function: self.function.times(&divisor.function.inverse()) }
    }

    /// The oracle for the derivative of that order.
    ///
    /// ```
    /// # use horner_runtime::{Polynomial, oracle::Oracle};
    /// let cube = Oracle::new(&Polynomial::descending([1, 0, 0, 0]));
    /// assert!(cube.derivative(2).check(-1.0..=1.0, |x| 6.0 * x).max_ulp <= 0.5);
    /// ```
    #[must_use]
    pub fn derivative(&self, order: usize) -> Self {
        Self { function: self.function.derivative(order) }
    }

    /// The exact value at `x`, or `None` at a pole or if `x` is not finite.
    ///
    /// ```
    /// # use horner_runtime::{Polynomial, oracle::Oracle};
    /// let square = Oracle::new(&Polynomial::descending([1, 0, 0]));
    /// assert_eq!(square.value_at(1.5).unwrap().to_string(), "9/4");
    /// ```
    #[must_use]
    pub fn value_at(&self, x: impl PrimitiveFloat) -> Option<BigRational> {
        self.function.at(x.into()).map(|value| value.reduced())
    }

    /// The distance from `y` to the exact value at `x`, rounded once. It is infinite if either is
    /// not a finite number.
    ///
    /// ```
    /// # use horner_runtime::{Polynomial, oracle::Oracle};
    /// let p = Polynomial::descending([0.3, -0.7, 0.1]);
    /// let (value, bound) = p.eval_with_bound(2.2);
    /// assert!(Oracle::new(&p).error_at(2.2, value) <= bound);
    /// ```
    #[must_use]
    pub fn error_at<F: PrimitiveFloat>(&self, x: F, y: F) -> f64 {
        self.deviation(x, y).absolute
    }

    /// Samples `f` at the range's ends, at even and random points, and around the roots. The
    /// samples are the same on every run.
    ///
    /// ```
    /// # use horner_runtime::{Polynomial, oracle::Oracle};
    /// let p = Polynomial::descending([0.3, 0.7, 0.1]);
    /// assert!(Oracle::new(&p).check(0.0..=1.0, |x| p.eval(x)).max_ulp < 3.0);
    /// ```
    #[must_use]
    #[track_caller]
    pub fn check<F: PrimitiveFloat>(
        &self,
        over: RangeInclusive<F>,
        mut f: impl FnMut(F) -> F,
    ) -> Report {
        self.check_slice(over, |xs, ys| xs.iter().zip(ys).for_each(|(x, y)| *y = f(*x)))
    }

    /// [`check`](Self::check) for a function that fills a slice. A value left unwritten counts
    /// as NaN.
    ///
    /// ```
    /// # use horner_runtime::{Polynomial, oracle::Oracle};
    /// let p = Polynomial::descending([0.3, 0.7, 0.1]);
    /// let report = Oracle::new(&p).check_slice(0.0..=1.0, |xs, ys| p.eval_slice(xs, ys));
    /// assert!(report.max_ulp < 3.0);
    /// ```
    #[must_use]
    #[track_caller]
    pub fn check_slice<F: PrimitiveFloat>(
        &self,
        over: RangeInclusive<F>,
        f: impl FnOnce(&[F], &mut [F]),
    ) -> Report {
        let span = Span::new(over);
        let xs = span.samples(&self.function.above);
        let mut ys = vec![F::__nearest(f64::NAN); xs.len()];
        f(&xs, &mut ys);
        let mut report = self.blank_report(span);
        for (x, y) in xs.into_iter().zip(ys) {
            report.record(x.into(), y.into(), self.deviation(x, y));
        }
        report
    }

    /// [`check`](Self::check) for a function that gives `[p, p', p'', …]`: one report per order.
    ///
    /// ```
    /// # use horner_runtime::{Polynomial, oracle::Oracle};
    /// let p = Polynomial::descending([0.3, 0.7, 0.1]);
    /// let [value, slope] = Oracle::new(&p).check_derivs(0.0..=1.0, |x| p.derivs(x));
    /// assert!(value.max_ulp < 3.0 && slope.max_ulp < 3.0);
    /// ```
    #[must_use]
    #[track_caller]
    pub fn check_derivs<F: PrimitiveFloat, const N: usize>(
        &self,
        over: RangeInclusive<F>,
        mut f: impl FnMut(F) -> [F; N],
    ) -> [Report; N] {
        core::array::from_fn(|order| self.derivative(order).check(over.clone(), |x| f(x)[order]))
    }

    fn deviation<F: PrimitiveFloat>(&self, x: F, y: F) -> Deviation {
        self.function.at(x.into()).map_or(Deviation::INFINITE, |exact| Deviation::of(y, &exact))
    }

    /// A report on no samples. A pole is in it already, because samples could pass either side.
    fn blank_report<F: PrimitiveFloat>(&self, span: Span<F>) -> Report {
        let mut report = Report::new(span.low.into(), span.high.into());
        if let Some(x) = poles::first(&self.function.below, span) {
            report.record_pole(x.into());
        }
        report
    }
}
