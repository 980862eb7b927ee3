//! Polynomials whose coefficients are known only at run time.
//!
//! Every algorithm takes its steps from the same engine as the macros, so both fuse, wrap and
//! check for overflow alike.

#[macro_use]
mod methods;

mod accuracy;
mod derivatives;
mod display;
mod division;
mod eval;
mod slice;
mod storage;
mod terms;
#[cfg(feature = "alloc")]
mod triangle;

pub use storage::{Coefficients, ToOwnedCoefficients};
#[cfg(feature = "alloc")]
pub use triangle::Triangle;

use crate::arithmetic::Scalar;
use core::fmt;
use terms::{Order, Terms};

/// A polynomial whose coefficients are known only at run time.
///
/// `S` is the storage: an array, a slice or a `Vec` of any [`Scalar`]. Leading zeros are ignored,
/// and an empty list is the zero polynomial.
///
/// ```
/// use horner_runtime::Polynomial;
///
/// let p = Polynomial::descending([3.0, 0.0, 6.0, 1.0, 12.0]);
/// assert_eq!(p.to_string(), "3x^4 + 6x^2 + x + 12");
/// assert_eq!(p.eval(2.0), 86.0);
/// assert_eq!(p.derivs(2.0), [86.0, 121.0]);
/// assert_eq!(p, Polynomial::ascending(vec![12.0, 1.0, 6.0, 0.0, 3.0, 0.0]));
/// ```
///
/// On primitive integers every result is exact whenever it fits the type, even if a step on the
/// way does not. One that does not fit panics in debug and wraps in release.
///
/// With the `num-traits` feature the coefficients may also be of a type known only as
/// `num_traits::Float`. Such a polynomial has every method but `eval_at`, `eval_with_bound` and
/// `triangle`, and has neither `==` nor `Display`.
#[derive(Clone, Copy)]
pub struct Polynomial<S> {
    stored: Stored<S>,
}

/// A type of its own, so that `Deref` can lead to a second set of methods: those for any `Float`.
#[derive(Clone, Copy)]
pub struct Stored<S> {
    coefficients: S,
    order: Order,
}

impl<S: Coefficients> Polynomial<S> {
    /// The polynomial `c[0] + c[1]·x + c[2]·x² + …`.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// const LINE: Polynomial<[i32; 2]> = Polynomial::ascending([1, 3]);
    /// assert_eq!(LINE.eval(10), 31);
    /// ```
    #[inline]
    #[must_use]
    pub const fn ascending(coefficients: S) -> Self {
        Self { stored: Stored { coefficients, order: Order::Ascending } }
    }

    /// The polynomial `c[0]·xⁿ + c[1]·xⁿ⁻¹ + … + c[n]`. Nothing is copied or reversed.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// static LINE: Polynomial<&[i32]> = Polynomial::descending(&[1, 3]);
    /// assert_eq!(LINE.eval(10), 13);
    /// ```
    #[inline]
    #[must_use]
    pub const fn descending(coefficients: S) -> Self {
        Self { stored: Stored { coefficients, order: Order::Descending } }
    }

    /// The storage as it was given, in its own order and with any leading zeros.
    ///
    /// A polynomial that a method has returned is stored in ascending order.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// assert_eq!(Polynomial::descending([0, 4, 1]).into_inner(), [0, 4, 1]);
    /// ```
    #[must_use]
    pub fn into_inner(self) -> S {
        self.stored.coefficients
    }
}

for_scalar_and_float! {
    /// The highest power whose coefficient is not zero, or `None` for the zero polynomial.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// assert_eq!(Polynomial::descending([0, 4, 1]).degree(), Some(1));
    /// assert_eq!(Polynomial::descending([0, 0]).degree(), None);
    /// ```
    #[must_use]
    pub fn degree(&self) -> Option<usize> {
        self.terms().degree()
    }

    /// The coefficients from the constant term to the leading one.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// assert!(Polynomial::descending([0, 4, 1]).iter_ascending().eq(&[1, 4]));
    /// ```
    pub fn iter_ascending(
        &self,
    ) -> impl DoubleEndedIterator<Item = &S::Scalar> + ExactSizeIterator + Clone {
        self.terms().rev()
    }

    /// A copy of the coefficients, from the constant term to the leading one. It needs the feature
    /// `alloc`.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// assert_eq!(Polynomial::descending([0, 4, 1]).to_ascending(), [1, 4]);
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn to_ascending(&self) -> alloc::vec::Vec<S::Scalar> {
        self.iter_ascending().cloned().collect()
    }
}

impl<S: fmt::Debug> fmt::Debug for Polynomial<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Stored { coefficients, order } = &self.stored;
        f.debug_struct("Polynomial")
            .field("coefficients", coefficients)
            .field("order", order)
            .finish()
    }
}

/// Compares the polynomials, whatever their storage, order and leading zeros.
impl<S: Coefficients<Scalar: Scalar>, R: Coefficients<Scalar = S::Scalar>> PartialEq<Polynomial<R>>
    for Polynomial<S>
{
    fn eq(&self, other: &Polynomial<R>) -> bool {
        self.terms().eq(other.terms())
    }
}

impl<S: Coefficients<Scalar: Scalar + Eq>> Eq for Polynomial<S> {}
