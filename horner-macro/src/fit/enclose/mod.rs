//! Rigorous enclosures of a formula, and of its distance from a program.
//!
//! The proof rests on this module and on the prover. The rest of the fit only proposes candidates,
//! so a mistake there can cost a multiply but cannot make a bound wrong.

mod ball;
mod cover;
mod distance;
mod elementary;
mod formula;
mod functions;
mod series;
mod taylor;
#[cfg(all(test, has_runtime))]
mod tests;

pub use ball::{Ball, polynomial, power_above};
pub use cover::{Cover, Precision, simplest};
pub use distance::Distance;
pub use formula::Formula;
