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
//! | To | Use | Read |
//! |---|---|---|
//! | start from an example like your own case | | [Recipes](manual::recipes) |
//! | evaluate a formula | [`poly!`], which lists the options | [Notation](manual::notation) |
//! | evaluate a table of coefficients | `poly!(ascending(TABLE, x))` | [Lists](manual::lists) |
//! | run a whole slice at the machine's speed | `poly!(x^2 + 1, x in &mut xs)` | [Slices](manual::slices) |
//! | replace a function by proved, vectorised code | [`approx!`] | [Approximation](manual::approx) |
//! | get derivatives, or the coefficients | [`derivs!`], [`taylor!`], [`coeffs!`] | [Schemes](manual::schemes) |
//! | fuse and vectorise a loop of your own with no build flags | [`macro@dispatch`] | [Dispatch](manual::dispatch) |
//! | see the steps, or bound or measure their error | [`explain!`], [`verify!`] | [Accuracy](manual::accuracy) |
//! | divide, shift or print a polynomial at run time | [`Polynomial`] | [Run time](manual::runtime) |
//! | use vectors, fixed point or your own numbers | the option `numbers`, or [`Scalar`] | [Types](manual::types) |
//!
//! The [`manual`] has every page.
//!
//! # Cargo features
//!
//! | Feature | Adds |
//! |---|---|
//! | `macros`, `dispatch`, `std` (the defaults) | the macros, `#[dispatch]`, and CPU detection |
//! | `approx` | [`approx!`] |
//! | `oracle` | [`verify!`] and the module `oracle`, which check against exact arithmetic |
//! | `num-traits`, `num-complex`, `num-rational`, `wide` | those crates' number types |
//! | `alloc`, `libm` | without `std`: `Vec`s, and `num_traits::Float` |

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
#[cfg(all(doc, not(doctest), feature = "macros"))]
pub mod manual;
#[cfg(feature = "oracle")]
pub mod oracle;
mod polynomial;
#[allow(missing_docs)] // As with `arithmetic`.
mod slices;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use arithmetic::{PrimitiveFloat, Scalar};
pub use cpu::CpuLevel;
/// Compiles a function once for each CPU level, and calls the best clone that the CPU can run.
///
/// The levels are the build's own, AVX2 with FMA, and AVX-512. Loops in a clone are vectorised for
/// its level, and the polynomial macros in it fuse. The choice is one cached check a call, so put
/// the attribute on the function that holds the loop.
///
/// ```
/// use horner_runtime::{dispatch, poly};
///
/// #[dispatch]
/// fn ease(pixels: &mut [f32]) {
///     for x in pixels {
///         *x = poly!(6x^5 - 15x^4 + 10x^3);
///     }
/// }
///
/// let mut pixels = [0.25, 0.5];
/// ease(&mut pixels);
/// assert_eq!(pixels, [0.103515625, 0.5]);
/// ```
///
/// On an inline module or an `impl`, trait impls included, it clones every function inside. A helper
/// there is inlined, fused and vectorised in the loops that call it.
///
/// An `async fn`, a `const fn` and a function that returns `impl Trait` cannot be cloned. Off
/// x86-64, or where the build already has the features, the attribute changes nothing.
///
/// It needs the default features `dispatch` and `std`. The manual has [more](manual::dispatch).
#[cfg(all(feature = "dispatch", feature = "std"))]
pub use horner_macro::dispatch;
#[cfg(all(feature = "dispatch", not(feature = "std")))]
pub use horner_macro::dispatch_without_std as dispatch;
#[cfg(feature = "alloc")]
pub use polynomial::Triangle;
pub use polynomial::{Coefficients, Polynomial, ToOwnedCoefficients};
