//! Whether a denominator vanishes in a range, decided exactly by Sturm's theorem.
//!
//! Sampling could miss a zero: `(x² - 2)²` is zero at no float and changes sign nowhere.

use super::integers::{IntegerPolynomial, common_divisor};
use super::samples::Span;
use crate::PrimitiveFloat;
use num_bigint::Sign;
use num_traits::Signed;
use std::{vec, vec::Vec};

/// The least float at or past the first zero of `denominator` in the span.
pub(super) fn first<F: PrimitiveFloat>(
    denominator: &IntegerPolynomial,
    span: Span<F>,
) -> Option<F> {
    let is_zero_at = |x: F| denominator.sign_at(x.into()) == Sign::NoSign;
    if is_zero_at(span.low) {
        return Some(span.low);
    }
    let chain = sturm_chain(denominator);
    let at_start = sign_changes(&chain, span.low.into());
    let reached = |x: F| is_zero_at(x) || sign_changes(&chain, x.into()) < at_start;
    reached(span.high).then(|| span.bisect(reached).high)
}

/// Sturm's sequence: p, p', then each negated remainder. Each is scaled by a positive number, which
/// changes no sign, so that its coefficients stay whole.
fn sturm_chain(p: &IntegerPolynomial) -> Vec<IntegerPolynomial> {
    let mut chain = vec![p.clone(), p.derivative()];
    while let [.., dividend, divisor] = &chain[..] {
        if divisor.degree() == 0 {
            break;
        }
        let remainder = scaled_remainder(dividend, divisor);
        chain.push(remainder.divided(&-common_divisor(remainder.coefficients())));
    }
    chain
}

fn scaled_remainder(
    dividend: &IntegerPolynomial,
    divisor: &IntegerPolynomial,
) -> IntegerPolynomial {
    let leading = &divisor.coefficients()[divisor.degree()];
    let mut rest = dividend.clone();
    while let Some(gap) = rest.degree().checked_sub(divisor.degree()) {
        let cancelling = -&rest.coefficients()[rest.degree()] * leading.signum();
        rest = rest
            .scaled(&leading.abs())
            .plus(&IntegerPolynomial::term(cancelling, gap).times(divisor));
    }
    rest
}

fn sign_changes(chain: &[IntegerPolynomial], x: f64) -> usize {
    let signs: Vec<Sign> =
        chain.iter().map(|p| p.sign_at(x)).filter(|sign| *sign != Sign::NoSign).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}
