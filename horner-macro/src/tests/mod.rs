//! Tests of the stages together, from a call's text to its program.

mod bounds;
mod costs;
mod exact;
mod extremes;
mod relative;
pub mod run;
mod snapshots;

use crate::number::Rational;
use crate::schedule::{Program, schedule};
use crate::syntax::{Call, Macro, parse};
use num_rational::BigRational;

fn compile(kind: Macro, source: &str) -> crate::error::Result<(Call, Program)> {
    let call = parse(kind, source.parse().unwrap())?;
    let program = schedule(&call, &crate::algebra::analyze(&call)?)?;
    Ok((call, program))
}

#[track_caller]
fn compiled(kind: Macro, source: &str) -> (Call, Program) {
    compile(kind, source).unwrap_or_else(|error| panic!("`{source}` is refused: {}", error.text()))
}

/// The tests' arithmetic is num-rational's, not ours.
fn big(value: &Rational) -> BigRational {
    BigRational::new_raw(value.numerator().clone(), value.denominator().clone())
}

fn whole(n: i64) -> BigRational {
    BigRational::from_integer(n.into())
}
