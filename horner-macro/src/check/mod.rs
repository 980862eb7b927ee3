//! Decides in which types a program may run, and proves the error bounds that a call claims.
//!
//! [`restrictions`] is the entry point. It asks [`coefficients`] whether a type can hold the
//! numbers, and [`proof`] whether the tolerances are met. [`bound`] does the mathematics of a
//! proof, and [`advice`] finds the options that would mend a failed one.

mod advice;
mod bound;
mod coefficients;
mod proof;
mod restrictions;

pub use advice::Change;
pub use bound::ends;
#[cfg(any(test, feature = "approx"))]
pub use bound::{Deviation, Prover};
pub use coefficients::unfit_element;
pub use proof::Proof;
pub use restrictions::{Class, Restriction, restrictions};
#[cfg(feature = "approx")]
pub use {bound::Bound, bound::halve_worst, bound::rounded_up, proof::four_digits};
