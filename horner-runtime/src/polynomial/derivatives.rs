//! Derivatives, Taylor coefficients and what follows from them, by the extended Horner triangle.

use super::{Polynomial, Terms, ToOwnedCoefficients};
use crate::arithmetic::{Arithmetic, Lift, Residue, fusion::AsBuilt};
use core::array;

for_scalar_and_float! {
    /// `[p(x), p'(x), p''(x), …]`, as many as the array holds. Past the degree they are zero.
    ///
    /// A derivative that is finite comes out finite, even where k! alone would overflow.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let [p, dp, ddp] = Polynomial::descending([1, 2, -3, 8, -7, 11]).derivs(2);
    /// assert_eq!((p, dp, ddp), (69, 133, 236));
    /// ```
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn derivs<const N: usize>(&self, x: S::Scalar) -> [S::Scalar; N] {
        let mut derivs = self.terms().zeros();
        self.derivs_into(x, &mut derivs);
        derivs
    }

    /// [`derivs`](Self::derivs), as many as the slice holds.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let mut derivs = vec![0; 4];
    /// Polynomial::descending([1, 0, 1]).derivs_into(3, &mut derivs);
    /// assert_eq!(derivs, [10, 6, 2, 0]);
    /// ```
    #[inline]
    #[track_caller]
    pub fn derivs_into(&self, x: S::Scalar, derivs: &mut [S::Scalar]) {
        self.terms().derivs_into(x, derivs);
    }

    /// `[p(x), p'(x)/1!, p''(x)/2!, …]`, as many as the array holds. Nothing is divided, so this
    /// also works where k! is zero, as it is modulo a small prime.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// assert_eq!(Polynomial::descending([1, 2, -3, 8, -7, 11]).taylor(2), [69, 133, 118]);
    /// ```
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn taylor<const N: usize>(&self, x: S::Scalar) -> [S::Scalar; N] {
        let mut taylor = self.terms().zeros();
        self.taylor_into(x, &mut taylor);
        taylor
    }

    /// [`taylor`](Self::taylor), as many as the slice holds.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let mut taylor = vec![0; 4];
    /// Polynomial::descending([1, 0, 1]).taylor_into(3, &mut taylor);
    /// assert_eq!(taylor, [10, 6, 1, 0]);
    /// ```
    #[inline]
    #[track_caller]
    pub fn taylor_into(&self, x: S::Scalar, taylor: &mut [S::Scalar]) {
        self.terms().taylor_into(x, taylor);
    }

    /// The derivative, as a polynomial. Its storage has the same length, with a leading zero more.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// assert_eq!(Polynomial::descending([2, 0, -3, 5]).derivative().to_string(), "6x^2 - 3");
    /// ```
    #[must_use]
    #[track_caller]
    pub fn derivative(&self) -> Polynomial<S::Owned>
    where
        S: ToOwnedCoefficients,
    {
        let mut derivative = self.stored().coefficients.to_owned_coefficients();
        self.terms().derivative_into(derivative.as_mut());
        Polynomial::ascending(derivative)
    }

    /// The polynomial in powers of `x - c`: the `q` for which `q(x - c) = p(x)`.
    ///
    /// [`taylor_into`](Self::taylor_into) writes the same coefficients to a slice of yours.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let q = Polynomial::descending([1, -2, 1]).shift(1);
    /// assert_eq!(q.to_string(), "x^2");
    /// ```
    #[must_use]
    #[track_caller]
    pub fn shift(&self, c: S::Scalar) -> Polynomial<S::Owned>
    where
        S: ToOwnedCoefficients,
    {
        let mut shifted = self.stored().coefficients.to_owned_coefficients();
        self.taylor_into(c, shifted.as_mut());
        Polynomial::ascending(shifted)
    }

    /// How many times `c` is a root, or `None` for the zero polynomial.
    ///
    /// On floats a root means that the rounded steps give exactly zero. On integers a value that
    /// merely wraps to zero is no root, and nothing has to fit the type.
    ///
    /// ```
    /// # use horner_runtime::Polynomial;
    /// let p = Polynomial::descending([1, -5, 6, 4, -8]); // (x - 2)³(x + 1)
    /// assert_eq!([2, -1, 3].map(|c| p.multiplicity(c)), [Some(3), Some(1), Some(0)]);
    /// ```
    ///
    /// # Panics
    ///
    /// Without the `alloc` feature, if the answer is 128 or more.
    #[must_use]
    #[track_caller]
    pub fn multiplicity(&self, c: S::Scalar) -> Option<usize> {
        self.terms().multiplicity(c)
    }
}

impl<T: Clone + PartialEq, L: Lift<T>> Terms<'_, T, L> {
    #[inline]
    fn zeros<const N: usize>(&self) -> [T; N] {
        array::from_fn(|_| L::whole(0))
    }

    #[inline]
    #[track_caller]
    fn derivs_into(self, x: T, derivs: &mut [T]) {
        let mut factorial = residue_of(1);
        for (order, entry) in self.clone().unchecked_taylor(&x, derivs).iter_mut().enumerate() {
            Self::multiply_by_factorial(entry, order);
            factorial = factorial.times(residue_of(order.max(1)));
            self.check_overflow(&x, order, factorial, entry);
        }
    }

    #[inline]
    #[track_caller]
    fn taylor_into(self, x: T, taylor: &mut [T]) {
        for (order, entry) in self.clone().unchecked_taylor(&x, taylor).iter().enumerate() {
            self.check_overflow(&x, order, residue_of(1), entry);
        }
    }

    #[track_caller]
    fn derivative_into(self, ascending: &mut [T]) {
        ascending.fill(L::whole(0));
        for ((entry, a), power) in ascending.iter_mut().zip(self.rev().skip(1)).zip(1..) {
            let a = L::lift::<AsBuilt>(a.clone());
            // A narrow integer may not hold the power, and so cannot have it as an input.
            let power = match a.residue() {
                Some(_) => a.number(power as f64, power.into(), 1),
                None => a.real_input(L::whole(power)),
            };
            *entry = a.mul(&power).output();
        }
    }

    #[track_caller]
    fn multiplicity(self, c: T) -> Option<usize> {
        self.degree()?;
        let low = self.first_nonzero_order(&c, &mut self.zeros::<FEW_ORDERS>());
        Some(match low {
            Some(order) => order,
            None => self.high_multiplicity(&c),
        })
    }

    /// Doubling the orders keeps the work in proportion to the answer.
    #[cfg(feature = "alloc")]
    fn high_multiplicity(&self, c: &T) -> usize {
        let mut taylor = alloc::vec::Vec::from(self.zeros::<FEW_ORDERS>());
        loop {
            taylor.extend_from_within(..);
            if let Some(order) = self.first_nonzero_order(c, &mut taylor) {
                return order;
            }
        }
    }

    #[cfg(not(feature = "alloc"))]
    #[track_caller]
    fn high_multiplicity(&self, c: &T) -> usize {
        self.first_nonzero_order(c, &mut self.zeros::<128>())
            .expect("a multiplicity of 128 or more needs horner-runtime's feature `alloc`")
    }

    fn first_nonzero_order(&self, x: &T, taylor: &mut [T]) -> Option<usize> {
        let zero = L::whole(0);
        self.clone().unchecked_taylor(x, taylor).iter().enumerate().position(|(order, entry)| {
            *entry != zero
                || self.taylor_residue(x, order).is_some_and(|(above, _)| above != Residue::ZERO)
        })
    }

    /// Fills `taylor`, with no check for overflow, and returns the orders up to the degree.
    ///
    /// The triangle is walked column by column, so that one column is all the memory it needs.
    #[inline]
    fn unchecked_taylor<'out>(mut self, x: &T, taylor: &'out mut [T]) -> &'out mut [T] {
        let (column, past_degree) = taylor.split_at_mut(self.len().min(taylor.len()));
        past_degree.fill(L::whole(0));
        let Some(leading) = self.next() else { return column };
        // Each row starts at the leading coefficient, one column later than the row above.
        column.fill(leading.clone());
        let x = L::lift::<AsBuilt>(x.clone());
        self.fold(1, |rows, a| {
            let mut above = a.clone();
            for entry in column.iter_mut().take(rows) {
                let next = x.input(entry.clone()).mul_add(&x, x.input(above));
                above = core::mem::replace(entry, next.unchecked_output());
            }
            rows + 1
        });
        column
    }

    /// For a primitive integer, checks that `entry` is `factor` times the Taylor coefficient.
    #[inline]
    #[track_caller]
    fn check_overflow(&self, x: &T, order: usize, factor: Residue, entry: &T) {
        let Some((above, below)) = self.taylor_residue(x, order) else { return };
        let Some(entry) = L::lift::<AsBuilt>(entry.clone()).residue() else { return };
        above.times(factor).assert_no_overflow(below.times(entry));
    }

    /// For a primitive integer, the residue of a Taylor coefficient, as a numerator and a
    /// denominator.
    ///
    /// The caller's slice has no room for a residue beside each entry, so this takes another way:
    /// Σ C(i, k)·aᵢ·xⁱ⁻ᵏ, nested by C(i + 1, k) / C(i, k) = (i + 1) / (i + 1 - k).
    #[inline]
    fn taylor_residue(&self, x: &T, order: usize) -> Option<(Residue, Residue)> {
        let residue = |value: &T| L::lift::<AsBuilt>(value.clone()).residue();
        let x = residue(x)?;
        let mut terms = (order..self.len()).rev().zip(self.clone());
        terms.try_fold((Residue::ZERO, residue_of(1)), |(above, below), (i, a)| {
            let below = below.times(residue_of(i + 1 - order));
            Some((above.times(x).times(residue_of(i + 1)).plus(below.times(residue(a)?)), below))
        })
    }

    /// Applies k! in factors that fit an `i64`. The value only grows, so it overflows only if the
    /// product does.
    #[inline]
    fn multiply_by_factorial(value: &mut T, k: usize) {
        let mut factors = (2..k as i64 + 1).peekable();
        while let Some(mut product) = factors.next() {
            while let Some(larger) = factors.peek().and_then(|next| next.checked_mul(product)) {
                product = larger;
                factors.next();
            }
            let lifted = L::lift::<AsBuilt>(value.clone());
            let factor = lifted.real_input(L::whole(product));
            *value = lifted.mul(&factor).unchecked_output();
        }
    }
}

/// Enough to settle the multiplicity of nearly any root in one pass.
const FEW_ORDERS: usize = 4;

#[inline]
fn residue_of(n: usize) -> Residue {
    Residue::of_unsigned(n as u128)
}
