//! Estrin's scheme: halve the terms, and join the halves with a repeated square.

use super::builder::ZERO;
use super::powers::{Powers, Term, first_from};
use super::step::Operand;
use num_integer::gcd;

/// `terms` are in ascending order.
pub fn evaluate(powers: &mut Powers, terms: &[Term]) -> Operand {
    let (tail, rest) = match terms {
        [(0, tail), rest @ ..] => (*tail, rest),
        _ => (ZERO, terms),
    };
    let Some(&(lowest, _)) = rest.first() else { return tail };
    let stride = rest.iter().fold(0, |stride, term| gcd(stride, term.0 - lowest));
    if stride == 0 || (tail != ZERO && lowest % stride == 0) {
        return halve(powers, terms, 0, stride.max(1));
    }
    // For example, an odd polynomial is one in x², multiplied by x at the end.
    let inner = halve(powers, rest, lowest, stride);
    powers.join(inner, lowest, tail)
}

/// The sum of the terms, divided by `x^offset`.
fn halve(powers: &mut Powers, terms: &[Term], offset: u32, stride: u32) -> Operand {
    match terms.last() {
        None => ZERO,
        Some(&(top, coefficient)) if top == offset => coefficient,
        Some(&(top, _)) => {
            let split = stride << ((top - offset) / stride).ilog2();
            let (low, high) = terms.split_at(first_from(terms, offset + split));
            let low = halve(powers, low, offset, stride);
            let high = halve(powers, high, offset + split, stride);
            powers.join(high, split, low)
        }
    }
}
