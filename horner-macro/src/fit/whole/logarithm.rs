//! Logarithms, by splitting the argument into a power of two and a number near 1.
//!
//! **Lemma.** Let `s = 2^-e` take `x` to `m = x·s`, from √½ to √2. Then `f = m - 1` is exact, and
//! `ln(x) = e·ln 2 + ln(1 + f)`. For `ln(1 + x)`, `s` comes from the rounded sum, and
//! `f = x·s + (s - 1)`. That is `x` itself if `e` is 0. Otherwise `s - 1` is off by at most `u/2`
//! and the sum by at most `u/4`, where `u` is the unit roundoff, and the kernel's slope is below 1.5.

use super::planner::{Job, Planner, percent};
use super::running::{Allowed, Running};
use super::solution::Solution;
use super::term::{LN, Term};
use crate::fit::enclose::{Ball, Extended, Hull, LN_2};
use crate::fit::writer::Writer;
use crate::number::{Float, Rounds};
use crate::schedule::{Operand, SingleStep};
use crate::syntax::{Fma, Measure};

/// Holds every `f`, with room for the roundings in `ln(1 + x)`.
const REDUCED: [f64; 2] = [-0.292_895, 0.414_215];

/// At least `|ln(1 + f)|`.
const LARGEST_KERNEL: f64 = 0.346_58;

struct Logarithm {
    float: Float,
    fma: Fma,
    factor: Ball,
    adds_one: bool,
    /// Whether the argument may be too small, and too large, for `s` to be found directly.
    is_rescaled: [bool; 2],
}

impl Planner<'_> {
    /// `factor * ln(x)`, or `factor * ln(1 + x)` if `adds_one`.
    pub fn logarithm(&self, job: &Job, factor: Ball, adds_one: bool) -> Option<Solution> {
        let float = self.float;
        let values = job.term.on(Hull::new(job.range)).ok()?;
        let usual =
            [if adds_one { -1.0 } else { float.least_normal() }, 1.0 / float.least_normal()];
        let is_rescaled = [job.range[0] < usual[0], job.range[1] > usual[1]];
        let logarithm = Logarithm { float, fma: self.fma, factor, adds_one, is_rescaled };
        if !(1e-12..1e12).contains(&factor.high.abs()) {
            return None;
        }

        // Where `e` is 0, the result is the kernel's value. Elsewhere the kernel gets what is left.
        let most =
            (values.largest().nearest() / factor.least() + LARGEST_KERNEL) / LN_2.high * 1.001;
        let [absolute, relative, ulps] = job.allowed.0;
        let (left, used) = logarithm.budget(
            most,
            Measure::Absolute,
            Allowed::only(Measure::Absolute, absolute),
        )?;
        let (share, taken) =
            logarithm.budget(most, Measure::Relative, Allowed([f64::INFINITY, relative, ulps]))?;
        let allowed = Allowed([left.min(absolute), share.min(relative), ulps]);
        let steps = 2 + usize::from(is_rescaled != [false; 2]) * (1 + usize::from(adds_one));
        let kernel = (Term::variable() + 1.0).apply(LN) * factor;
        let range = REDUCED.map(|end| float.round(end));
        let part = job.part(kernel, "f", range, allowed, job.ceiling.checked_sub(steps)?);
        let fitted = self.solve(&part)?;

        let argument = format!("{}{}", if adds_one { "1 + " } else { "" }, job.variable);
        let mut notes = vec![format!("split {argument} = 2^e*(1 + f), exactly")];
        notes.extend(fitted.notes_under(part.heading(1.0 - used.max(taken))));
        notes.push(format!("add the logarithm of 2^e ({})", percent(used.max(taken))));
        let usual = (is_rescaled != [false; 2]).then_some(usual);
        Solution::written(usual, Hull::ALL, notes, |writer| logarithm.write(writer, &fitted))
    }
}

impl Logarithm {
    /// The error that the kernel may have in `measure`, if `|e|` is from 1 to `most`, and the share
    /// of the `allowed` that the other steps take.
    fn budget(&self, most: f64, measure: Measure, allowed: Allowed) -> Option<(f64, f64)> {
        if allowed == Allowed::NONE || most < 1.0 {
            return Some((f64::INFINITY, 0.0));
        }
        // The kernel's values are symmetric about zero, so positive exponents stand for all.
        let (mut cases, mut first) = (Vec::new(), 1.0);
        while first <= most {
            let last = if first < 3.0 { first } else { (first * 4.0).min(most.floor()) };
            let slices = if first < 3.0 { 16 / first as i32 } else { 1 };
            let end = |slice| LARGEST_KERNEL * (f64::from(2 * slice) / f64::from(slices) - 1.0);
            cases.extend((0..slices).map(|slice| ([first, last], [end(slice), end(slice + 1)])));
            first = last + 1.0;
        }
        let share = |&(e, kernel): &([f64; 2], [f64; 2]), error: f64| {
            self.result(Hull::new(e), Hull::new(kernel), measure, error).share(self.float, allowed)
        };
        // The share grows in proportion to the kernel's error, but for a few parts in a million.
        let probe = allowed.absolute().min(allowed.relative(self.float)).min(0.01);
        let (mut error, mut used) = (f64::INFINITY, 0.0_f64);
        for case in &cases {
            let own = share(case, 0.0);
            error = error.min((0.995 - own) * probe / (share(case, probe) - own).max(1e-3));
            used = used.max(own);
        }
        let holds =
            |error: &f64| *error > 0.0 && cases.iter().all(|case| share(case, *error) <= 1.0);
        [error, error * 0.9, error * 0.5].into_iter().find(holds).map(|error| (error, used))
    }

    /// The last step, for these exponents and these values of `ln(1 + f)`.
    fn result(&self, e: Hull, kernel: Hull, measure: Measure, error: f64) -> Running {
        let (float, e) = (self.float, Running::exact(e));
        let mut kernel = Running::exact(kernel * self.factor.into());
        if self.adds_one {
            kernel.absolute = Extended::from(0.75 * 1.5 * float.roundoff()) * self.factor.largest();
            kernel.computed = kernel.ideal.widened(kernel.absolute);
        }
        let step = Running::number(float, self.factor * LN_2);
        let rounds = if self.fma == Fma::Always { Rounds::Never } else { e.product_rounds(&step) };
        let product = e.times(&step).perhaps_rounded(float, rounds);
        product.plus(&kernel.approximated(float, measure, error)).rounded(float, Rounds::IfNormal)
    }

    fn write(&self, writer: &mut Writer, kernel: &Solution) -> Operand {
        let (float, mut x) = (self.float, writer.x);
        let in_bits = Float::power_of_two(float.precision() - 1);
        let mut sum = writer.plus(x, f64::from(u8::from(self.adds_one)));
        let (mut one, mut correction) = (writer.number(1.0), writer.number(0.0));
        if self.is_rescaled != [false; 2] && !writer.is_usual {
            // These exact factors change only `e`, and the correction takes that back.
            let [is_small, is_large] = self.is_rescaled;
            let shifts = [i64::from(is_small) * (float.precision() + 1), -2 * i64::from(is_large)];
            let factor = writer.if_less(x, 4.0, shifts.map(Float::power_of_two));
            correction = writer.if_less(x, 4.0, shifts.map(|shift| shift as f64 * in_bits));
            (x, one) = (writer.builder.mul(x, factor), factor);
            sum = if self.adds_one { writer.builder.add(x, factor) } else { x };
        }
        let s = writer.single(SingleStep::InverseBinade, sum);
        let mut offset = writer.number(-1.0);
        if self.adds_one {
            offset = writer.builder.mul_add(one, s, offset);
        }
        let f = writer.builder.mul_add(x, s, offset);
        let value = writer.call(kernel, f);
        let exponent = writer.single(SingleStep::ExponentBits, s);
        let exponent = writer.builder.add(exponent, correction);
        writer.scaled(exponent, -float.round((self.factor * LN_2).high) / in_bits, value)
    }
}
