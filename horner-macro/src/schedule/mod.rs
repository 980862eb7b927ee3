//! Turns an exact polynomial into a flat program of steps.
//!
//! A scheme ([`horner`], [`estrin`], [`latency`]) evaluates a polynomial in one value, and
//! [`chains`] applies it to each sum of the formula. Derivatives ([`orders`]), the overflow guard
//! ([`guard`]) and compensation ([`compensated`]) then build on the resulting program.

mod builder;
mod chains;
mod compensated;
mod estrin;
mod guard;
mod horner;
mod latency;
mod nested;
mod operators;
mod orders;
mod powers;
mod program;
mod step;
mod strides;
mod triangle;

pub use builder::Builder;
#[cfg(feature = "approx")]
pub use builder::is_unit;
pub use operators::{Sources, may_subtract_values};
pub use program::{Constant, Part, Program, Reading, depth_after};
#[cfg(any(test, feature = "approx"))]
pub use step::SingleStep;
pub use step::{FloatStep, ListOrder, Operand, Step, Test};

use crate::algebra::Polynomial;
use crate::error::Result;
use crate::limits::{At, Limited};
use crate::syntax::{Call, Macro, Primitive, Scheme};
use chains::Rule;
use orders::Orders;

type Built = Limited<Program>;

pub fn schedule(call: &Call, polynomial: &Polynomial) -> Result<Program> {
    let scheme = match (call.options.given_scheme(), call.options.given_type()) {
        // Integers are exact already.
        (Some(Scheme::Compensated), Some(Primitive::Integer(_))) => Some(Scheme::Horner),
        (scheme, _) => scheme,
    };
    let by_operators = call.options.numbers.is_some();
    let orders = Orders {
        polynomial,
        variable: call.variable,
        factorials: call.kind == Macro::Derivs,
        by_operators,
        splits_centres: !by_operators && scheme != Some(Scheme::Compensated),
        rule: Rule::Horner,
    };
    let mut program = by_scheme(&orders, scheme);
    if by_operators {
        program = program.and_then(|program| operators::for_operators(call, &program));
    }
    program.at(&call.formula.place)
}

fn by_scheme(orders: &Orders, scheme: Option<Scheme>) -> Built {
    orders.check_size()?;
    let own_chains = |rule| build(&Orders { rule, ..*orders }, false);
    match scheme {
        Some(Scheme::Estrin) => own_chains(Rule::Estrin),
        Some(Scheme::Latency) => own_chains(Rule::Latency),
        Some(Scheme::Compensated) => compensated::compensate(&own_chains(Rule::Horner)?),
        None | Some(Scheme::Triangle) if orders.polynomial.order > 0 => {
            triangle(orders, scheme.is_none())
        }
        None | Some(Scheme::Horner | Scheme::Triangle) => own_chains(Rule::Horner),
    }
}

/// The cheaper of the textbook triangle and one that steps over missing powers. Unless the user
/// asked for a triangle, each order is evaluated by itself if that takes under half the steps.
fn triangle(orders: &Orders, may_use_own_chains: bool) -> Built {
    let weight = |built: &Built, factor: usize| {
        built.as_ref().map_or(usize::MAX, |program| program.cost().operations * factor)
    };
    let mut best = build(orders, true);
    let Polynomial { sum, order, .. } = orders.polynomial;
    let degree = orders.linear_base().map_or(0, |(base, _)| sum.degree(base) as usize);
    if degree < sum.len() {
        return best;
    }
    if degree * degree.min(*order as usize) / 2 < weight(&best, 1).min(crate::limits::OPERATIONS) {
        let textbook = build(&Orders { rule: Rule::UnitSteps, ..*orders }, true);
        if weight(&textbook, 1) <= weight(&best, 1) {
            best = textbook;
        }
    }
    if may_use_own_chains {
        let own = build(orders, false);
        if weight(&own, 2) < weight(&best, 1) && (best.is_err() || !orders.own_chains_overflow()) {
            best = own;
        }
    }
    best
}

fn build(orders: &Orders, by_triangle: bool) -> Built {
    let mut builder = Builder::new();
    let method = if by_triangle { Orders::by_triangle } else { Orders::by_own_chains };
    let outputs = method(orders, &mut builder)?;
    let outputs = orders.guarded(&mut builder, outputs)?;
    builder.finish(&outputs)
}
