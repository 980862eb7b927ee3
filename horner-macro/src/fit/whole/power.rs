//! Powers with a small denominator, such as roots, by taking a power of two from the argument.
//!
//! **Lemma.** For the power `n/q`, write `x = m·2^(q·k)`. Then `x^(n/q) = m^(n/q)·2^(n·k)`. Both
//! scalings are exact, except that a subnormal result is rounded, once. So the result has the
//! kernel's relative error, and its error in ULPs.

use super::planner::{Job, Planner};
use super::running::Allowed;
use super::solution::Solution;
use crate::fit::enclose::{Ball, Hull};
use crate::fit::writer::Writer;
use crate::number::{Float, exponent};
use crate::schedule::{Operand, SingleStep};

/// The kernel's range spans this many powers of two.
const LARGEST_DENOMINATOR: i64 = 5;
const LARGEST_NUMERATOR: i64 = 16;

struct Fractional {
    float: Float,
    above: i64,
    below: i64,
    /// The `k` that is added first to an argument below 1, and to one above, if any must be.
    shifts: [i64; 2],
}

impl Planner<'_> {
    /// `x^power`, for a positive range.
    pub fn fractional_power(&self, job: &Job, power: Ball) -> Option<Solution> {
        // A ball cannot show that a power is exactly n/q. But a difference of 1e-28 changes the
        // result by a share of 1e-25 at most, which the kernel's tolerance gives up below.
        let (above, below) = (2..=LARGEST_DENOMINATOR).find_map(|below| {
            let above = (power.high * below as f64).round();
            ((power * below as f64 - Ball::exact(above)).largest() < 1e-28)
                .then_some((above as i64, below))
        })?;
        let (float, [low, high]) = (self.float, job.range);
        let values = job.term.on(Hull::new(job.range)).ok().filter(|_| low > 0.0)?;
        let allowed = self
            .before_scaling(job, values)
            .filter(|_| (1..=LARGEST_NUMERATOR).contains(&above.abs()))?;

        // Between two to the powers ±`reach`, every scale and the scaled kernel are normal numbers.
        let bias = float.overflow_exponent() - 1;
        let reach = ((bias - 4) * below / above.abs()).min(bias - 1) - below - 1;
        let usual = [-reach, reach].map(Float::power_of_two);
        let ends = [exponent(low * Float::power_of_two(64)).min(64) - 65, exponent(high) + 1];
        let shifts = [(-reach - ends[0]).max(0), (reach - ends[1]).min(0)]
            .map(|by| (by + by.signum() * (below - 1)) / below);
        if shifts.iter().any(|shift| shift.abs() * below > reach) {
            return None;
        }
        let fractional = Fractional { float, above, below, shifts };
        // The exponent of `m` is the remainder of a division by `q` that rounds to nearest.
        let range = [(-(below - 1) / 2, 0.707), (below / 2, 1.4143)]
            .map(|(twos, end)| float.round(Float::power_of_two(twos) * end));
        let steps = 4 + usize::from(above.abs() != 1) + 2 * usize::from(shifts != [0; 2]);
        let allowed = Allowed(allowed.0.map(|limit| limit * (1.0 - 1e-8)));
        let part = job.part(job.term.clone(), "m", range, allowed, job.ceiling.checked_sub(steps)?);
        let fitted = self.direct(&part)?;

        let mut notes = vec![format!("split {} = m*2^({below}*k), exactly", job.variable)];
        notes.extend(fitted.notes_under(part.heading(1.0)));
        notes.push(format!("scale by 2^({above}*k)"));
        let values = self.scaled_values(values, allowed);
        Solution::written((shifts != [0; 2]).then_some(usual), values, notes, |writer| {
            fractional.write(writer, &fitted)
        })
    }
}

impl Fractional {
    fn write(&self, writer: &mut Writer, kernel: &Solution) -> Operand {
        let (float, above, below) = (self.float, self.above, self.below);
        let (mut x, mut unshift) = (writer.x, writer.number(1.0));
        if self.shifts != [0; 2] && !writer.is_usual {
            let shift = writer.if_less(x, 1.0, self.shifts.map(|k| Float::power_of_two(below * k)));
            unshift = writer.if_less(x, 1.0, self.shifts.map(|k| Float::power_of_two(-above * k)));
            x = writer.builder.mul(x, shift);
        }
        let in_bits = Float::power_of_two(float.precision() - 1);
        let inverse = writer.single(SingleStep::InverseBinade, x);
        let exponent = writer.single(SingleStep::ExponentBits, inverse);
        // With a quarter taken from the exponent, its quotient by an even `q` is never near a tie.
        let exponent = writer.plus(exponent, if below % 2 == 0 { in_bits / 4.0 } else { 0.0 });
        let base = 1.5 * in_bits + (float.overflow_exponent() - 1) as f64;
        let offset = writer.number(base);
        let counter = writer.scaled(exponent, float.round(-1.0 / (below as f64 * in_bits)), offset);
        let k = writer.plus(counter, -base);
        let mut scale = |times: i64| {
            let counter = if times == 1 { counter } else { writer.scaled(k, times as f64, offset) };
            writer.single(SingleStep::PowerOfTwo, counter)
        };
        let (down, up) = (scale(-below), scale(above));
        let m = writer.builder.mul(x, down);
        let value = writer.call(kernel, m);
        [up, unshift].into_iter().fold(value, |value, factor| writer.builder.mul(value, factor))
    }
}
