//! Polynomials as on paper, at the machine's speed.
//!
//! ```
//! use horner_runtime::{Polynomial, derivs, poly};
//!
//! let x = 2.0;
//! assert_eq!(poly!(3x^4 + 6x^2 + x + 12), 86.0);
//! assert_eq!(derivs!(x^3 - 7x + 6; order = 2), [0.0, 5.0, 12.0]);
//! assert_eq!(Polynomial::descending([1.0, 0.0, -7.0, 6.0]).eval(x), 0.0);
//! ```
//!
//! | To | Use |
//! |---|---|
//! | evaluate a polynomial that you can write down | [`poly!`], which lists the options |
//! | get its derivatives, or its coefficients | [`derivs!`], [`taylor!`], [`coeffs!`] |
//! | fuse and vectorise a loop with no build flags | [`macro@dispatch`] |
//! | see the steps, or measure their error | [`explain!`], [`verify!`] |
//! | work with coefficients known only at run time | [`Polynomial`] |
//! | do any of this in your own number type | [`Scalar`] |
//!
//! # Cargo features
//!
//! The defaults are `std`, `macros` and `dispatch`. Without `std`, `alloc` adds `Vec`s and `libm`
//! adds `fma = always` on targets with no FMA instruction. `oracle` adds exact checking. `num-traits`, `num-complex`, `num-rational`
//! and `wide` add those crates' number types.

#![no_std]
#![deny(unsafe_code)]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[allow(missing_docs)] // What it shares with expansions is hidden.
mod arithmetic;
mod cpu;
#[cfg(feature = "macros")]
mod macros;
#[cfg(feature = "oracle")]
pub mod oracle;
mod polynomial;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use arithmetic::{PrimitiveFloat, Scalar};
pub use cpu::CpuLevel;
#[cfg(all(feature = "dispatch", feature = "std"))]
pub use horner_macro::dispatch;
#[cfg(all(feature = "dispatch", not(feature = "std")))]
pub use horner_macro::dispatch_without_std as dispatch;
#[cfg(feature = "alloc")]
pub use polynomial::Triangle;
pub use polynomial::{Coefficients, Polynomial, ToOwnedCoefficients};
