//! What an expansion needs to run through a Rust list.

use crate::arithmetic::{Length, fold_indices};
use core::marker::PhantomData;

/// An array, or a pointer to one.
pub trait Array {
    const LENGTH: usize;
}

impl<T, const N: usize> Array for [T; N] {
    const LENGTH: usize = N;
}

macro_rules! behind {
    ($($pointer:ty),*) => {$(
        impl<A: Array> Array for $pointer {
            const LENGTH: usize = A::LENGTH;
        }
    )*};
}

behind!(&A, &mut A);
#[cfg(feature = "alloc")]
behind!(alloc::boxed::Box<A>, alloc::rc::Rc<A>);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
behind!(alloc::sync::Arc<A>);

/// Finds out whether the list `L` is an array. If it is not, method lookup passes over the
/// method below and follows `Deref` to that of `AnyLength`.
pub struct Shape<L: ?Sized>(PhantomData<L>);

pub struct AnyLength;

impl<L: ?Sized> Shape<L> {
    #[inline(always)]
    pub fn of(_: &L) -> Self {
        Self(PhantomData)
    }
}

impl<L: Array> Shape<L> {
    #[inline(always)]
    pub fn horner_length(self) -> Self {
        self
    }
}

impl<L: ?Sized> core::ops::Deref for Shape<L> {
    type Target = AnyLength;

    #[inline(always)]
    fn deref(&self) -> &AnyLength {
        &AnyLength
    }
}

impl AnyLength {
    #[inline(always)]
    pub fn horner_length(&self) -> Self {
        Self
    }
}

impl<L: Array> Length for Shape<L> {
    const KNOWN: Option<usize> = Some(L::LENGTH);
}

impl Length for AnyLength {
    const KNOWN: Option<usize> = None;
}

/// The length `L`, for a loop on blocks of vectors.
pub struct InBlocks<L>(pub PhantomData<L>);

impl<L: Length> Length for InBlocks<L> {
    const KNOWN: Option<usize> = L::KNOWN;
    const IN_PAIRS: bool = true;
}

/// Folds `step` over `0..count`, unrolled if the list is an array.
#[inline(always)]
pub fn fold<L: Length, S>(_: &L, count: usize, start: S, step: impl FnMut(S, usize) -> S) -> S {
    fold_indices::<L, S>(count, start, step)
}

#[cold]
#[track_caller]
pub fn empty_list<T>() -> T {
    panic!("the list is empty, and with `numbers` there is no way to make a zero of its type")
}
