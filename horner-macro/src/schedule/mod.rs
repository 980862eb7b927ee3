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
use crate::limits::Limit;
use crate::syntax::{Call, Macro, Primitive, Scheme};
use chains::{Rule, Style};
use orders::Orders;

type Built = std::result::Result<Program, Limit>;

pub fn schedule(call: &Call, polynomial: &Polynomial) -> Result<Program> {
    let scheme =
        call.options.scheme.as_ref().map(|scheme| match (scheme.value, &call.options.primitive) {
            // Integers are exact already.
            (Scheme::Compensated, Some(given)) if matches!(given.value, Primitive::Integer(_)) => {
                Scheme::Horner
            }
            (scheme, _) => scheme,
        });
    let (factorials, by_operators) = (call.kind == Macro::Derivs, call.options.numbers.is_some());
    let orders = Orders { polynomial, variable: call.variable, factorials, by_operators };
    orders
        .check_size()
        .and_then(|()| by_scheme(&orders, scheme))
        .and_then(
            |program| {
                if by_operators { operators::for_operators(call, &program) } else { Ok(program) }
            },
        )
        .map_err(|limit| limit.at(&call.formula.place))
}

fn by_scheme(orders: &Orders, scheme: Option<Scheme>) -> Built {
    let own_chains =
        |rule| build(orders, Style { rule, split_centres: !orders.by_operators }, false);
    match scheme {
        Some(Scheme::Estrin) => own_chains(Rule::Estrin),
        Some(Scheme::Latency) => own_chains(Rule::Latency),
        Some(Scheme::Compensated) => compensated::compensate(&build(
            orders,
            Style { rule: Rule::Horner, split_centres: false },
            false,
        )?),
        None | Some(Scheme::Triangle) if orders.polynomial.order > 0 => {
            triangle(orders, scheme.is_none())
        }
        None | Some(Scheme::Horner | Scheme::Triangle) => own_chains(Rule::Horner),
    }
}

/// The cheaper of the textbook triangle and one that steps over missing powers. Unless the user
/// asked for a triangle, each order is evaluated by itself if that takes under half the steps.
fn triangle(orders: &Orders, may_use_own_chains: bool) -> Built {
    let style = |rule| Style { rule, split_centres: !orders.by_operators };
    let weight = |built: &Built, factor: usize| {
        built.as_ref().map_or(usize::MAX, |program| program.cost().operations * factor)
    };
    let mut best = build(orders, style(Rule::Horner), true);
    let Polynomial { sum, order, .. } = orders.polynomial;
    let degree = orders.linear_base().map_or(0, |(base, _)| sum.degree(base) as usize);
    if degree < sum.len() {
        return best;
    }
    if degree * degree.min(*order as usize) / 2 < weight(&best, 1).min(crate::limits::OPERATIONS) {
        let textbook = build(orders, style(Rule::UnitSteps), true);
        if weight(&textbook, 1) <= weight(&best, 1) {
            best = textbook;
        }
    }
    if may_use_own_chains {
        let own = build(orders, style(Rule::Horner), false);
        if weight(&own, 2) < weight(&best, 1) && (best.is_err() || !orders.own_chains_overflow()) {
            best = own;
        }
    }
    best
}

fn build(orders: &Orders, style: Style, by_triangle: bool) -> Built {
    let mut builder = Builder::new();
    let mut outputs = if by_triangle {
        orders.by_triangle(&mut builder, style)
    } else {
        orders.by_own_chains(&mut builder, style)
    }?;
    if let (Some(guard), Some(x)) = (&orders.polynomial.guard, orders.variable) {
        outputs = guard::guard(&mut builder, orders, guard, x, style, &outputs)?;
    }
    builder.finish(&outputs)
}
