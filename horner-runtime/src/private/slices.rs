//! How an expansion borrows the slices of `x in xs` and `into`.

/// Borrows a slice to write. Method lookup finds it behind any pointers, and reborrows a `&mut`.
pub trait MutableSlice {
    #[inline(always)]
    fn horner_as_mut_slice(&mut self) -> &mut Self {
        self
    }
}

impl<T> MutableSlice for [T] {}

/// Method lookup meets a shared reference before the slice behind it, and reports it here.
pub trait SharedSlice {
    #[allow(clippy::mut_from_ref)]
    fn horner_as_mut_slice<T>(&self) -> &mut [T]
    where
        Self: Writable<T>,
    {
        unreachable!("no type is `Writable`")
    }
}

impl<S: ?Sized> SharedSlice for &S {}

/// No type has this trait. It exists for its message.
#[diagnostic::on_unimplemented(
    message = "the results cannot be written to `{Self}`, which is a shared reference",
    label = "this can only be read",
    note = "to replace the points, write `x in &mut xs`",
    note = "to keep them, write `x in &xs; into = &mut ys`"
)]
pub trait Writable<T> {}

#[inline(always)]
#[track_caller]
pub fn common_length<const N: usize>(lengths: [usize; N]) -> usize {
    for length in lengths {
        if length != lengths[0] {
            unequal_lengths(lengths[0], length);
        }
    }
    lengths[0]
}

#[cold]
#[track_caller]
fn unequal_lengths(first: usize, other: usize) -> ! {
    panic!("the slices differ in length: one has {first} items, and another has {other}")
}
