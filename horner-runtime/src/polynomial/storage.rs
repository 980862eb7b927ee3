//! Where a polynomial keeps its coefficients.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, borrow::ToOwned, boxed::Box, rc::Rc, vec::Vec};

// A list's elements must be `Scalar`, so that a constructor reports an unusable type with that
// trait's advice. Where a `Float` is allowed too, no bound can say so: the constructors then take
// anything, and the methods give the advice through `ScalarOrFloat`.
#[cfg(all(feature = "num-traits", any(feature = "std", feature = "libm")))]
use super::methods::Anything as Element;
#[cfg(not(all(feature = "num-traits", any(feature = "std", feature = "libm"))))]
use crate::Scalar as Element;

/// What a [`Polynomial`](crate::Polynomial) keeps its coefficients in: an array, a slice, a `Vec`,
/// or a reference, `Box`, `Rc`, `Arc` or `Cow` to one.
///
/// ```
/// use horner_runtime::{Coefficients, Polynomial};
///
/// fn at_two(p: &Polynomial<impl Coefficients<Scalar = f64>>) -> f64 {
///     p.eval(2.0)
/// }
///
/// assert_eq!(at_two(&Polynomial::ascending([1.0, 3.0])), 7.0);
/// assert_eq!(at_two(&Polynomial::descending(vec![3.0, 1.0])), 7.0);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of coefficients",
    note = "pass an array, a slice or a `Vec` of a type that implements `horner_runtime::Scalar`"
)]
pub trait Coefficients {
    /// The type of one coefficient. It has no bound, so that it can be a mere `num_traits::Float`;
    /// code that is generic over it asks for `Coefficients<Scalar: Scalar>`.
    type Scalar;

    /// The length, if this is an array. Not public API.
    #[doc(hidden)]
    const __LENGTH: Option<usize> = None;

    /// The coefficients as they are stored.
    fn as_coefficients(&self) -> &[Self::Scalar];
}

/// Storage that can be copied, to hold a quotient or a shifted polynomial.
///
/// An array, borrowed or not, gives an array. A slice or a `Vec` gives a `Vec`, and so needs the
/// `alloc` feature.
///
/// ```
/// use horner_runtime::Polynomial;
///
/// let on_the_stack: Polynomial<[i32; 2]> = Polynomial::ascending(&[1, 3]).shift(2);
/// let on_the_heap: Polynomial<Vec<i32>> = Polynomial::ascending(&[1, 3][..]).shift(2);
/// assert_eq!(on_the_stack, on_the_heap);
/// ```
#[diagnostic::on_unimplemented(
    message = "a new polynomial cannot be built from `{Self}`",
    note = "a slice needs the `alloc` feature; without it, use `div_linear_into` or `taylor_into`"
)]
pub trait ToOwnedCoefficients: Coefficients {
    /// The storage of the copy.
    type Owned: Coefficients<Scalar = Self::Scalar> + AsMut<[Self::Scalar]>;

    /// A copy of the same length.
    fn to_owned_coefficients(&self) -> Self::Owned;
}

impl<T: Element, const N: usize> Coefficients for [T; N] {
    type Scalar = T;

    const __LENGTH: Option<usize> = Some(N);

    #[inline(always)]
    fn as_coefficients(&self) -> &[T] {
        self
    }
}

impl<T: Element + Clone, const N: usize> ToOwnedCoefficients for [T; N] {
    type Owned = Self;

    fn to_owned_coefficients(&self) -> Self {
        self.clone()
    }
}

macro_rules! of_any_length {
    ($list:ty) => {
        impl<T: Element> Coefficients for $list {
            type Scalar = T;

            #[inline]
            fn as_coefficients(&self) -> &[T] {
                self
            }
        }

        #[cfg(feature = "alloc")]
        impl<T: Element + Clone> ToOwnedCoefficients for $list {
            type Owned = Vec<T>;

            fn to_owned_coefficients(&self) -> Vec<T> {
                self.to_vec()
            }
        }
    };
}

of_any_length!([T]);
#[cfg(feature = "alloc")]
of_any_length!(Vec<T>);

macro_rules! behind {
    ($pointer:ty $(, $bound:path)?) => {
        impl<S: Coefficients $(+ $bound)? + ?Sized> Coefficients for $pointer {
            type Scalar = S::Scalar;

            const __LENGTH: Option<usize> = S::__LENGTH;

            #[inline(always)]
            fn as_coefficients(&self) -> &[S::Scalar] {
                S::as_coefficients(self)
            }
        }

        impl<S: ToOwnedCoefficients $(+ $bound)? + ?Sized> ToOwnedCoefficients for $pointer {
            type Owned = <S as ToOwnedCoefficients>::Owned;

            fn to_owned_coefficients(&self) -> <S as ToOwnedCoefficients>::Owned {
                S::to_owned_coefficients(self)
            }
        }
    };
}

behind!(&S);
behind!(&mut S);
#[cfg(feature = "alloc")]
behind!(Box<S>);
#[cfg(feature = "alloc")]
behind!(Rc<S>);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
behind!(alloc::sync::Arc<S>);
#[cfg(feature = "alloc")]
behind!(Cow<'_, S>, ToOwned);
