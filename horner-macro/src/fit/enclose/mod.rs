//! Rigorous enclosures of a formula, and of its distance from a program.
//!
//! The proof rests on this module and on the prover. The rest of the fit only proposes candidates,
//! so a mistake there can cost a multiply but cannot make a bound wrong.

mod ball;
mod cover;
mod distance;
mod elementary;
mod extended;
mod formula;
mod functions;
mod hull;
mod image;
mod series;
mod taylor;
#[cfg(all(test, has_runtime))]
mod tests;

pub use ball::{Ball, polynomial, power_above};
pub use cover::{Cover, Precision, simplest};
pub use distance::Distance;
pub use elementary::{LN_2, LN_10, PI, PI_REST, TWO_OVER_ROOT_PI};
pub use extended::Extended;
pub use formula::{Formula, Node};
pub use functions::Unary;
pub use hull::Hull;
pub use image::{Gap, exp_of_multiple, ln_of_one_plus};
pub use taylor::Span;
