//! The value and its derivatives: by the triangle, or by *own chains*, where each derivative is
//! worked out exactly and then evaluated as a polynomial of its own.

use super::builder::{Builder, is_zero};
use super::chains::{self, Rule};
use super::program::Program;
use super::step::Operand;
use super::triangle;
use crate::algebra::{AtomId, Budget, Polynomial, Sum, power_of};
use crate::limits::{self, Limit, Limited};
use crate::number::{Float, Rational};
use std::ops::RangeInclusive;

/// What to evaluate, and how.
#[derive(Clone, Copy)]
pub struct Orders<'a> {
    pub polynomial: &'a Polynomial,
    pub variable: Option<AtomId>,
    /// Whether order k is multiplied by k!, as for `derivs!`.
    pub factorials: bool,
    /// True under `numbers`, where a fixed-point type may not hold a reciprocal.
    pub by_operators: bool,
    /// Whether a centre that the type cannot hold is subtracted in two parts. No type needs that
    /// under `numbers`, and compensation splits every constant itself.
    pub splits_centres: bool,
    pub rule: Rule,
}

/// Some of the factors of a factorial.
type Factors = RangeInclusive<u32>;

impl Orders<'_> {
    /// If the formula is a plain polynomial in one atom that is linear in the variable: that atom
    /// and its slope.
    pub fn linear_base(&self) -> Option<(AtomId, Rational)> {
        self.polynomial.form.linear_base(&self.polynomial.sum, self.variable?)
    }

    /// Fails before any work if the program is sure to be too long. It needs at least a step for
    /// each term of each order, and one for each piece of a factorial beyond the range of `f64`.
    pub fn check_size(&self) -> Limited<()> {
        let Polynomial { sum, order, .. } = self.polynomial;
        let Some((base, _)) = self.linear_base().filter(|_| *order > 0) else { return Ok(()) };
        let powers = sum.terms().map(|(monomial, _)| power_of(base, monomial));
        let mut steps: usize = powers.map(|power| power.min(order + 1) as usize).sum();
        let mut factorial_bits = 0;
        for factor in self.factors(2, sum.degree(base).min(*order)) {
            factorial_bits += factor.ilog2() as usize;
            steps += factorial_bits.saturating_sub(1024) / 127;
        }
        if steps > limits::OPERATIONS { Err(Limit::Operations) } else { Ok(()) }
    }

    pub fn by_triangle(&self, builder: &mut Builder) -> Limited<Vec<Operand>> {
        let mut plain = Builder::new();
        let Polynomial { sum, order, .. } = self.polynomial;
        let value = chains::evaluate(&mut plain, self, &[sum], *order)?;
        self.differentiate(builder, &plain.finish(&value)?)
    }

    /// Each order of the program's one output.
    pub fn differentiate(&self, builder: &mut Builder, program: &Program) -> Limited<Vec<Operand>> {
        let series = triangle::taylor(builder, program, self)?;
        (0..).zip(series).map(|(k, entry)| scale(builder, entry, self.factors(2, k))).collect()
    }

    /// A factored form or a ratio still goes by the triangle: multiplying it out to differentiate
    /// it could cause cancellation.
    pub fn by_own_chains(&self, builder: &mut Builder) -> Limited<Vec<Operand>> {
        let Polynomial { sum, order, .. } = self.polynomial;
        if *order == 0 {
            return chains::evaluate(builder, self, &[sum], 0);
        }
        let Some((base, slope)) = self.linear_base() else { return self.by_triangle(builder) };
        let derivatives = self.derivatives(base, &slope)?;
        let sums: Vec<&Sum> = derivatives.iter().map(|(sum, _)| sum).collect();
        let values = chains::evaluate(builder, self, &sums, 0)?;
        let scaled = values.into_iter().zip(derivatives);
        scaled.map(|(value, (_, left_over))| scale(builder, value, left_over)).collect()
    }

    /// Own chains have binomial coefficients among their constants, where a triangle has none. This
    /// is true if those overflow a type that holds the polynomial's own coefficients.
    pub fn own_chains_overflow(&self) -> bool {
        let Some(float) = self.narrowest_float() else { return false };
        let Some((base, slope)) = self.linear_base() else { return false };
        let derivatives = self.derivatives(base, &slope).unwrap_or_default();
        derivatives.iter().skip(1).any(|(sum, _)| !fits(sum, float))
    }

    fn narrowest_float(&self) -> Option<Float> {
        let terms = || self.polynomial.sum.terms();
        Float::ALL.into_iter().find(|&float| terms().all(|term| term.1.round(float).is_finite()))
    }

    /// Every order, with as much of k! in its coefficients as the narrowest type allows, and the
    /// factors that are left over.
    fn derivatives(&self, base: AtomId, slope: &Rational) -> Limited<Vec<(Sum, Factors)>> {
        let Polynomial { sum, order, .. } = self.polynomial;
        let budget = &mut Budget::default();
        let narrowest = self.narrowest_float().unwrap_or(Float::F64);
        let mut all = vec![(sum.clone(), self.factors(2, 0))];
        // `current` is the Taylor coefficient times `folded`!.
        let (mut current, mut folded) = (sum.clone(), 1);
        for k in 1..=*order {
            let step = slope * &Rational::new(1.into(), k.into());
            current = current.derivative(base, budget)?.scaled(step, budget)?;
            while folded > 1 && !fits(&current, narrowest) {
                current = current.scaled(Rational::new(1.into(), folded.into()), budget)?;
                folded -= 1;
            }
            for factor in self.factors(folded + 1, k) {
                let larger = current.scaled(i64::from(factor).into(), budget)?;
                if !fits(&larger, narrowest) {
                    break;
                }
                (current, folded) = (larger, factor);
            }
            all.push((current.clone(), self.factors(folded + 1, k)));
        }
        Ok(all)
    }

    /// The factors of k! from `first` on. There are none for `taylor!`.
    fn factors(&self, first: u32, k: u32) -> Factors {
        first..=if self.factorials { k } else { 0 }
    }
}

/// Whether the type holds the coefficients added up, as Horner's rule adds them near `x = 1`.
fn fits(sum: &Sum, float: Float) -> bool {
    let total: f64 = sum.terms().map(|(_, coefficient)| coefficient.round(float).abs()).sum();
    total <= float.largest()
}

/// Multiplies by the factors in pieces that `f32` holds, so that only a result too large overflows.
fn scale(builder: &mut Builder, mut value: Operand, factors: Factors) -> Limited<Operand> {
    let mut factors = factors.map(i128::from).peekable();
    while factors.peek().is_some() && !is_zero(value) {
        let mut piece = 1_i128;
        while let Some(factor) = factors.next_if(|&factor| piece.checked_mul(factor).is_some()) {
            piece *= factor;
        }
        let piece = builder.constant(&num_bigint::BigInt::from(piece).into());
        value = builder.mul(value, piece);
    }
    builder.check().map(|()| value)
}
