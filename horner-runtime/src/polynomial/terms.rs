//! The coefficients in the order that Horner's rule reads them.

use crate::arithmetic::{Arithmetic, ByScalar, Fusion, Lift};
use core::marker::PhantomData;

/// Which end of the storage holds the constant term.
#[derive(Clone, Copy, Debug)]
pub(super) enum Order {
    Ascending,
    Descending,
}

/// Yields the leading coefficient first and the constant last, however they are stored.
///
/// The algorithms are its methods. `L` lifts each `T` into the type that does the arithmetic.
pub(super) struct Terms<'a, T, L = ByScalar> {
    stored: &'a [T],
    order: Order,
    lift: PhantomData<L>,
}

impl<T, L> Clone for Terms<'_, T, L> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'a, T: Clone + PartialEq, L: Lift<T>> Terms<'a, T, L> {
    /// Leaves out leading zeros, so that none of them ever multiplies an infinite argument.
    #[inline]
    pub(super) fn new(stored: &'a [T], order: Order) -> Self {
        let terms = Self { stored, order, lift: PhantomData };
        if terms.leads_with_zero() {
            Self { stored: terms.clone().trimmed(), ..terms }
        } else {
            terms
        }
    }

    #[inline]
    pub(super) fn degree(&self) -> Option<usize> {
        self.len().checked_sub(1)
    }

    /// The value at `x`, which may be of a wider type. `are_real` says that no coefficient has an
    /// imaginary part.
    #[inline(always)]
    #[track_caller]
    pub(super) fn eval<X: From<T>>(mut self, x: impl Arithmetic<X>, are_real: bool) -> X {
        let Some(leading) = self.next() else { return x.number(0.0, 0, 1).output() };
        let leading = coefficient(&x, leading, are_real);
        self.fold(leading, |sum, a| sum.mul_add(&x, coefficient(&x, a, are_real))).output()
    }

    /// `sum * x + a`, for a type that needs no check for overflow.
    #[inline(always)]
    pub(super) fn step<F: Fusion>(sum: T, x: T, a: T) -> T {
        L::lift::<F>(sum).mul_add(&L::lift::<F>(x), L::lift::<F>(a)).output()
    }

    #[inline]
    fn leads_with_zero(&self) -> bool {
        self.clone().next() == Some(&L::whole(0))
    }

    /// Not inlined, so that a caller's loop over points holds just one test, which the optimiser
    /// can move out of the loop.
    #[cold]
    #[inline(never)]
    fn trimmed(mut self) -> &'a [T] {
        while self.leads_with_zero() {
            self.next();
        }
        self.stored
    }

    /// The same items with no branch on the order, for a loop that is too large to compile once
    /// for each order. The iteration stops when the index runs off either end of the slice.
    #[inline]
    pub(super) fn strided(&self) -> impl Iterator<Item = &'a T> + Clone + use<'a, T, L> {
        let stored = self.stored;
        let (mut index, stride) = match self.order {
            Order::Ascending => (stored.len(), -1),
            Order::Descending => (usize::MAX, 1),
        };
        core::iter::from_fn(move || {
            index = index.wrapping_add_signed(stride);
            stored.get(index)
        })
    }
}

/// A coefficient in the argument's lifted type.
#[inline(always)]
pub(super) fn coefficient<T: Clone, X: From<T>, A: Arithmetic<X>>(
    x: &A,
    a: &T,
    is_real: bool,
) -> A {
    if is_real { x.real_input(a.clone().into()) } else { x.input(a.clone().into()) }
}

impl<'a, T, L> Iterator for Terms<'a, T, L> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        let (term, rest) = match self.order {
            Order::Ascending => self.stored.split_last()?,
            Order::Descending => self.stored.split_first()?,
        };
        self.stored = rest;
        Some(term)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.stored.len(), Some(self.stored.len()))
    }

    /// Tests the order once, and takes four steps in each turn of the loop: on a short polynomial the loop's own
    /// work would otherwise cost as much as the arithmetic.
    #[inline(always)]
    fn fold<B, F: FnMut(B, &'a T) -> B>(self, first: B, mut step: F) -> B {
        match self.order {
            Order::Ascending => {
                let fours = self.stored.rchunks_exact(4);
                let rest = fours.remainder();
                let most = fours.fold(first, |b, four| four.iter().rfold(b, &mut step));
                rest.iter().rfold(most, step)
            }
            Order::Descending => {
                let fours = self.stored.chunks_exact(4);
                let rest = fours.remainder();
                let most = fours.fold(first, |b, four| four.iter().fold(b, &mut step));
                rest.iter().fold(most, step)
            }
        }
    }
}

impl<'a, T, L> DoubleEndedIterator for Terms<'a, T, L> {
    #[inline]
    fn next_back(&mut self) -> Option<&'a T> {
        let (term, rest) = match self.order {
            Order::Ascending => self.stored.split_first()?,
            Order::Descending => self.stored.split_last()?,
        };
        self.stored = rest;
        Some(term)
    }
}

impl<T, L> ExactSizeIterator for Terms<'_, T, L> {}
