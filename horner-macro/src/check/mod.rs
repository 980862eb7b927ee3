//! Decides in which types a program may run, and proves the error bounds that a call claims.
//!
//! [`restrictions`] is the entry point. It asks [`coefficients`] whether a type can hold the
//! numbers, and [`proof`] whether the tolerances are met. [`bound`] does the mathematics of a
//! proof, and [`advice`] finds the options that would mend a failed one.

mod advice;
mod bound;
mod coefficients;
mod parameters;
mod proof;
mod restrictions;

pub use advice::{Alternatives, Change};
#[cfg(any(test, feature = "approx"))]
pub use bound::Deviation;
#[cfg(any(test, feature = "approx"))]
#[cfg_attr(not(test), allow(unused_imports))]
pub use bound::Quantity;
#[cfg(feature = "approx")]
pub use bound::halve_worst;
pub use bound::{Prover, ends, rounded_up};
pub use coefficients::unfit_element;
pub use parameters::parameter_types;
#[cfg(feature = "approx")]
pub use proof::four_digits;
pub use proof::{location, require_one_input};
pub use restrictions::{Class, Restriction, restrictions};
