//! Estrin's scheme: halve the terms, and join the halves with a repeated square.

use super::builder::{Builder, ZERO};
use super::powers::{Powers, Term};
use super::step::Operand;
use num_integer::gcd;

/// `terms` are in ascending order.
pub fn evaluate(builder: &mut Builder, powers: &mut Powers, terms: &[Term]) -> Operand {
    let (tail, rest) = match terms {
        [(0, tail), rest @ ..] => (*tail, rest),
        _ => (ZERO, terms),
    };
    let Some(&(lowest, _)) = rest.first() else { return tail };
    let stride = rest.iter().fold(0, |stride, term| gcd(stride, term.0 - lowest));
    if stride == 0 || (tail != ZERO && lowest % stride == 0) {
        return halve(builder, powers, terms, 0, stride.max(1));
    }
    // For example, an odd polynomial is one in x², multiplied by x at the end.
    let inner = halve(builder, powers, rest, lowest, stride);
    let factor = powers.get(builder, lowest);
    builder.mul_add(inner, factor, tail)
}

/// The sum of the terms, divided by `x^offset`.
fn halve(
    builder: &mut Builder,
    powers: &mut Powers,
    terms: &[Term],
    offset: u32,
    stride: u32,
) -> Operand {
    match terms.last() {
        None => ZERO,
        Some(&(top, coefficient)) if top == offset => coefficient,
        Some(&(top, _)) => {
            let split = stride << ((top - offset) / stride).ilog2();
            let (low, high) = terms.split_at(terms.partition_point(|term| term.0 < offset + split));
            let low = halve(builder, powers, low, offset, stride);
            let high = halve(builder, powers, high, offset + split, stride);
            let factor = powers.get(builder, split);
            builder.mul_add(high, factor, low)
        }
    }
}
