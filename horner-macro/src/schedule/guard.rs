//! `overflow = guard`: the ratio as written (the *near* form), the ratio in `1/x` (the *far* form),
//! and a choice between them. Both are always computed, so that a loop still vectorises.
//!
//! The guard must never be worse than no guard. So the far form is chosen only where the near one
//! has overflowed, or where the algebra has shown that the far one is accurate.

use super::builder::{Builder, ONE, ZERO};
use super::chains;
use super::orders::Orders;
use super::program::Program;
use super::step::{Operand, Step, Test};
use crate::algebra::{AtomId, Guard, Sum};
use crate::limits::Limited;
use crate::number::{Float, Rational};

impl Orders<'_> {
    /// The outputs with the guard, if the call has one. `near` holds the outputs as written, which
    /// are all that `builder` has built so far.
    pub fn guarded(&self, builder: &mut Builder, near: Vec<Operand>) -> Limited<Vec<Operand>> {
        let (Some(guard), Some(x)) = (&self.polynomial.guard, self.variable) else {
            return Ok(near);
        };
        let divisors = builder.divisors();
        let far = self.differentiate(builder, &self.far_form(guard, x)?)?;
        let underflow_tests = self.underflow_tests(builder, guard)?;
        let x = builder.input(x);
        let threshold = guard.accurate_beyond.map(|at| builder.constant(&Rational::from_float(at)));
        let choose = |(&near, far): (&Operand, Operand)| {
            builder.check()?;
            if let (true, Some(threshold)) = (guard.needs_no_fallback, threshold) {
                return Ok(builder.select(Test::Beyond(x, threshold), far, near));
            }
            // If neither form is finite, infinity says more than NaN, which is beyond no limit.
            let infinite = builder.select(Test::Beyond(far, ONE), far, near);
            let fallback = builder.select(Test::Finite(near), near, infinite);
            let mut rescue = builder.select(Test::Finite(far), far, fallback);
            for &test in &underflow_tests {
                rescue = builder.select(Test::Beyond(test, ZERO), rescue, near);
            }
            // A divisor that overflows leaves a quotient of zero, which would pass for finite.
            let test =
                divisors.iter().fold(near, |sum, &divisor| builder.step(Step::Add(sum, divisor)));
            let mut large = builder.select(Test::Finite(test), near, rescue);
            if let Some(threshold) = threshold {
                large = builder.select(Test::Beyond(x, threshold), rescue, large);
            }
            Ok(builder.select(Test::Beyond(x, ONE), large, near))
        };
        near.iter().zip(far).map(choose).collect()
    }

    fn far_form(&self, guard: &Guard, x: AtomId) -> Limited<Program> {
        let (mut plain, order) = (Builder::new(), self.polynomial.order);
        let sums = [&guard.far, &Sum::power(guard.reciprocal, 1)];
        let values = chains::evaluate(&mut plain, self, &sums, order)?;
        // One factor at a time: the power alone could overflow where the product does not.
        let factor = if guard.excess > 0 { plain.input(x) } else { values[1] };
        let value = (0..guard.excess.abs()).fold(values[0], |value, _| plain.mul(value, factor));
        plain.finish(&[value])
    }

    /// One test for each sum of the far form that may underflow. A test is zero if underflow has
    /// left its sum with fewer digits than an `f32` has.
    fn underflow_tests(&self, builder: &mut Builder, guard: &Guard) -> Limited<Vec<Operand>> {
        let sums: Vec<&Sum> = guard.may_underflow.iter().collect();
        let values = chains::evaluate(builder, self, &sums, self.polynomial.order)?;
        let scale = builder.constant(&Rational::from_float(Float::F32.roundoff()));
        Ok(values.into_iter().map(|value| builder.mul(value, scale)).collect())
    }
}
