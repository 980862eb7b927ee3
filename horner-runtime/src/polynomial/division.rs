//! Synthetic division: the partial sums of Horner's rule are the quotient.

use super::{Polynomial, Terms, ToOwnedCoefficients};
use crate::arithmetic::{Arithmetic, Lift, fusion::AsBuilt};

for_scalar_and_float! {
    /// The quotient and remainder on division by `x - c`. The remainder is the value at `c`.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let (quotient, remainder) = Polynomial::descending([1, 5, -6, -7, 6]).div_linear(2);
    /// assert_eq!(quotient.to_string(), "x^3 + 7x^2 + 8x + 9");
    /// assert_eq!(remainder, 24);
    /// ```
    #[must_use]
    #[track_caller]
    pub fn div_linear(&self, c: S::Scalar) -> (Polynomial<S::Owned>, S::Scalar)
    where
        S: ToOwnedCoefficients,
    {
        let mut quotient = self.stored().coefficients.to_owned_coefficients();
        let remainder = self.div_linear_into(c, quotient.as_mut());
        (Polynomial::ascending(quotient), remainder)
    }

    /// [`div_linear`](Self::div_linear) into a slice: writes the quotient in ascending order,
    /// padded with zeros, and returns the remainder.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let mut quotient = [0; 5];
    /// let remainder = Polynomial::descending([1, 5, -6, -7, 6]).div_linear_into(2, &mut quotient);
    /// assert_eq!((quotient, remainder), ([9, 8, 7, 1, 0], 24));
    /// ```
    ///
    /// # Panics
    ///
    /// If the slice is shorter than the degree.
    #[track_caller]
    pub fn div_linear_into(&self, c: S::Scalar, quotient: &mut [S::Scalar]) -> S::Scalar {
        self.terms().div_linear_into(c, quotient)
    }
}

impl<T: Clone + PartialEq, L: Lift<T>> Terms<'_, T, L> {
    #[inline]
    #[track_caller]
    fn div_linear_into(mut self, c: T, quotient: &mut [T]) -> T {
        let leading = self.next().cloned().unwrap_or_else(|| L::whole(0));
        let (degree, room) = (self.len(), quotient.len());
        assert!(
            degree <= room,
            "the quotient has {degree} coefficients, but the slice holds {room}"
        );
        let (quotient, padding) = quotient.split_at_mut(degree);
        padding.fill(L::whole(0));

        let c = L::lift::<AsBuilt>(c);
        let mut sum = c.input(leading);
        for (entry, a) in quotient.iter_mut().rev().zip(self) {
            *entry = sum.copy().output();
            sum = sum.mul_add(&c, c.input(a.clone()));
        }
        sum.output()
    }
}
