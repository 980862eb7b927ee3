//! What `verify!` calls: the user's expression as written, untouched by the macro's algebra.

use super::{Exact, Fraction, Oracle, Report};
use crate::PrimitiveFloat;
use core::ops::RangeInclusive;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use std::vec::Vec;

/// One item of an expression in postfix order.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub enum Op<F> {
    /// `[-]digits[/digits]`.
    Number(&'static str),
    Variable,
    /// A Rust value, taken exactly.
    Value(F),
    Neg,
    Add,
    Mul,
    Div,
    /// Pops a whole exponent, then the base.
    Pow,
    /// Pops an argument, then that many coefficients of its powers, the highest first.
    Powers(usize),
    /// The same for the Chebyshev polynomials of the argument.
    Chebyshev(usize),
}

/// Checks `f` against the formula.
#[must_use]
#[track_caller]
pub fn verify<F: PrimitiveFloat>(
    formula: &[Op<F>],
    over: RangeInclusive<F>,
    f: impl Fn(F) -> F,
) -> Report {
    let finite = |op: &Op<F>| !matches!(op, Op::Value(value) if !(*value).into().is_finite());
    assert!(formula.iter().all(finite), "the oracle needs finite coefficients");
    let function = multiply_out(formula).expect("`verify!` emits a well-formed formula");
    Oracle { function }.check(over, f)
}

fn multiply_out<F: PrimitiveFloat>(formula: &[Op<F>]) -> Option<Fraction> {
    let mut stack: Vec<Fraction> = Vec::new();
    for op in formula {
        let result = match *op {
            Op::Number(text) => Fraction::constant(text.parse().ok()?),
            Op::Variable => Fraction::polynomial(&[BigRational::zero(), BigRational::one()]),
            Op::Value(value) => Fraction::constant(value.into().to_rational()?),
            Op::Neg => stack.pop()?.negated(),
            Op::Add => stack.pop()?.plus(&stack.pop()?),
            Op::Mul => stack.pop()?.times(&stack.pop()?),
            Op::Div => stack.pop()?.inverse().times(&stack.pop()?),
            Op::Powers(count) | Op::Chebyshev(count) => {
                let x = stack.pop()?;
                let coefficients = stack.split_off(stack.len().checked_sub(count)?);
                series(&coefficients, &x, matches!(op, Op::Chebyshev(_)))
            }
            Op::Pow => {
                let exponent = stack.pop()?.at(0.0)?.to_integer().to_i64()?;
                let power = stack.pop()?.power(exponent.unsigned_abs());
                if exponent < 0 { power.inverse() } else { power }
            }
        };
        stack.push(result);
    }
    stack.pop().filter(|_| stack.is_empty())
}

/// The sum of the terms, each with its own power or Chebyshev polynomial of `x`.
fn series(coefficients: &[Fraction], x: &Fraction, is_chebyshev: bool) -> Fraction {
    // T₋₁ is x, which makes T₁ = 2x·T₀ − T₋₁ hold too.
    let (mut basis, mut previous) = (Fraction::constant(BigRational::one()), x.clone());
    let mut sum = Fraction::constant(BigRational::zero());
    for coefficient in coefficients {
        sum = sum.plus(&coefficient.times(&basis));
        let mut next = x.times(&basis);
        if is_chebyshev {
            next = next.plus(&next).plus(&previous.negated());
        }
        previous = core::mem::replace(&mut basis, next);
    }
    sum
}
