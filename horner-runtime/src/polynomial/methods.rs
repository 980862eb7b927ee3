//! One set of methods for two kinds of coefficient: a `Scalar`, or a type known only as `Float`.
//!
//! No bound can say "`Scalar` or `Float`". But method lookup passes over an impl whose bounds
//! cannot hold, and then follows `Deref`. So each method is defined on `Polynomial` for a `Scalar`,
//! and again on `Stored`, to which a `Polynomial` dereferences, for a `Float`.

use super::{Coefficients, Polynomial, Stored, Terms};
use crate::arithmetic::{Arithmetic, ByScalar, Lift, Scalar, fusion::AsBuilt};

/// Defines the methods twice, as described above. In them, `S` is the storage.
macro_rules! for_scalar_and_float {
    ($(
        $(#[$attribute:meta])*
        pub fn $name:ident $(<const $n:ident: usize>)? ($($parameters:tt)*) $(-> $result:ty)?
        $(where S: $storage:ident,)? $body:block
    )*) => {
        impl<S: crate::Coefficients<Scalar: crate::Scalar>> crate::Polynomial<S> {$(
            $(#[$attribute])*
            pub fn $name $(<const $n: usize>)? ($($parameters)*) $(-> $result)?
            where $(S: $storage)? $body
        )*}

        // The bound is on each method: on the impl, rustc would report it in its own words.
        #[cfg(all(feature = "num-traits", any(feature = "std", feature = "libm")))]
        #[cfg(not(doctest))] // The examples above need to run only once.
        impl<S: crate::Coefficients> crate::polynomial::Stored<S> {$(
            $(#[$attribute])*
            pub fn $name $(<const $n: usize>)? ($($parameters)*) $(-> $result)?
            where S::Scalar: crate::polynomial::methods::ScalarOrFloat, $(S: $storage)? $body
        )*}
    };
}

/// What those methods are built on.
macro_rules! foundations {
    ($owner:ident, $bound:path, $lift:ident, |$this:ident| $stored:expr) => {
        impl<T: $bound, S: Coefficients<Scalar = T>> $owner<S> {
            #[inline(always)]
            pub(in crate::polynomial) fn stored(&$this) -> &Stored<S> {
                $stored
            }

            #[inline(always)]
            pub(in crate::polynomial) fn lifts(&self) -> $lift {
                $lift
            }

            #[inline(always)]
            pub(in crate::polynomial) fn lift(&self, x: T) -> impl Arithmetic<T> {
                $lift::lift::<AsBuilt>(x)
            }

            #[inline]
            pub(in crate::polynomial) fn terms(&self) -> Terms<'_, T, $lift> {
                Terms::new(self.stored().coefficients.as_coefficients(), self.stored().order)
            }
        }
    };
}

foundations!(Polynomial, Scalar, ByScalar, |self| &self.stored);

#[cfg(all(feature = "num-traits", any(feature = "std", feature = "libm")))]
pub use by_float::*;

#[cfg(all(feature = "num-traits", any(feature = "std", feature = "libm")))]
mod by_float {
    use super::*;
    use crate::arithmetic::ByFloat;
    use num_traits::Float;

    #[doc(hidden)]
    impl<S> core::ops::Deref for Polynomial<S> {
        type Target = Stored<S>;

        #[inline]
        fn deref(&self) -> &Stored<S> {
            &self.stored
        }
    }

    foundations!(Stored, Float, ByFloat, |self| self);

    /// What a list of coefficients may hold. The methods ask for more.
    pub trait Anything {}

    impl<T> Anything for T {}

    /// `Float` with the message of `Scalar`, which a type that is neither should implement.
    #[diagnostic::on_unimplemented(
        message = "a polynomial cannot be evaluated in `{Self}`",
        label = "`{Self}` does not implement `horner_runtime::Scalar`",
        note = "for a type with operators, write `poly!(ascending(coefficients, x); numbers = f64)`",
        note = "or implement `Clone`, `PartialEq`, `Add`, `Sub` and `Mul`, then `Scalar` with its one method, `from_whole`"
    )]
    pub trait ScalarOrFloat: Float {}

    #[diagnostic::do_not_recommend]
    impl<T: Float> ScalarOrFloat for T {}
}
