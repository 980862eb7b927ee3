//! Exponentials, sines and cosines, by taking a whole number of periods from the argument.
//!
//! Below, `u` is the type's unit roundoff and `p` its precision.

use super::cells::Cell;
use super::planner::{Job, Planner, percent};
use super::running::{Allowed, growth, shrinkage};
use super::solution::Solution;
use super::term::{EXP, Term};
use crate::check::four_digits;
use crate::fit::enclose::{Ball, Extended, Hull, LN_2, PI, Unary};
use crate::fit::promises::differing_mirror;
use crate::fit::writer::Writer;
use crate::number::{Float, binade, exponent};
use crate::schedule::{FloatStep, Operand, SingleStep, Step};
use crate::syntax::{Fma, Function, Measure};

/// Covers the products of small errors that the bounds here leave out, and their own rounding.
const MARGIN: f64 = 1.001;

/// The most periods for which the distance to the nearest float is worked out.
const MOST_CHECKED: f64 = 12_000.0;

/// The factors that an exponential's kernel takes in. Its value then stays far from the ends of the
/// type's range, even when it is scaled by half of the exponent.
pub const KERNEL_FACTORS: std::ops::RangeInclusive<f64> = 1.0 / 256.0..=256.0;

/// Cody and Waite's reduction `r = x - n·period`, with the period in parts.
///
/// **Lemma.** For `|x| <= largest`, fused or not, the steps give a whole number `k` and a float `r̂`.
/// With `n = k`, or `k + ½` if `is_halfway`: `|n| <= most`, both `|r|` and `|r̂|` are at most `reach`,
/// and `|r̂ - r|` is at most `error` and at most `relative·|r| + per_period·|n|`. If `n` is 0, `r̂ = x`.
pub struct Reduction {
    float: Float,
    period: Ball,
    is_halfway: bool,
    inverse: f64,
    parts: Vec<f64>,
    /// `|n - x/period|` is at most a half plus this.
    slack: f64,
    pub most: f64,
    pub reach: f64,
    pub error: f64,
    pub relative: f64,
    pub per_period: f64,
}

/// The value of a number's last bit that is set.
fn last_bit(x: f64) -> f64 {
    binade(x) * Float::power_of_two(i64::from((x.to_bits() | 1 << 52).trailing_zeros()) - 52)
}

impl Reduction {
    /// `None` if there are too many periods for the type, or the period is extreme.
    pub fn new(
        (float, fma): (Float, Fma),
        period: Ball,
        largest: f64,
        parts: usize,
        is_halfway: bool,
    ) -> Option<Self> {
        let (u, size) = (float.roundoff(), period.largest());
        let inverse = float.round((Ball::ONE / period).high);
        let (turns, is_binary) = (largest * inverse.abs(), binade(inverse) == inverse.abs());
        // Adding the counter rounds once, to a whole number. Before it come the rounded inverse,
        // the product unless it is fused or exact, and the subtraction of a half.
        let roundings = u8::from(fma != Fma::Always && !is_binary) + u8::from(is_halfway);
        let slack = largest * (Ball::exact(inverse) - Ball::ONE / period).largest()
            + f64::from(roundings) * u * (turns + 1.0);
        let slack = slack * MARGIN;
        let is_moderate = exponent(size).abs() < float.overflow_exponent() / 3;
        if !(is_moderate && turns * u < 0.0625 && slack < 0.125) {
            return None;
        }
        let half = if is_halfway { 0.5 } else { 0.0 };
        let most = (turns * MARGIN + 0.5 + slack + half).floor() + half;
        // A part with this many bits has an exact product with every `n`.
        let width = match fma {
            Fma::Always => float.precision(),
            _ => float.precision() - (exponent((most * (1.0 + 2.0 * half)).max(1.0)) + 1),
        };
        if width < 6 && parts > 1 {
            return None;
        }
        let mut this = Self {
            float,
            period,
            is_halfway,
            inverse,
            parts: Vec::new(),
            slack,
            most,
            reach: (0.5 + slack) * size,
            error: 0.0,
            relative: 0.0,
            per_period: 0.0,
        };
        let mut rest = period;
        // A part below this could underflow in a product, and is left out.
        while this.parts.len() < parts && rest.least() * u > float.least_normal() {
            let unit = binade(rest.high) * Float::power_of_two(1 - width);
            let is_last = this.parts.len() + 1 == parts;
            let part =
                if is_last { float.round(rest.high) } else { (rest.high / unit).round() * unit };
            rest = rest - Ball::exact(part);
            if last_bit(part) < unit {
                this.per_period += u * part.abs();
            }
            // The difference is `r`, and what the later parts and the errors so far leave.
            let left_over = rest.largest() + this.per_period;
            let difference = (this.reach + most * left_over + this.error) * MARGIN;
            // In the first step both operands are multiples of `grain`, since `x` is at least
            // `period - reach` unless `n` is 0. A multiple of at most 2^p grains is a float. With
            // a power of two for the period, the step only drops the high bits of `x`.
            let grain = float
                .ulp((period.least() - this.reach) / MARGIN)
                .min(last_bit(part) * (1.0 - half));
            let is_exact = difference * u <= grain || (is_binary && inverse * part == 1.0);
            if !(this.parts.is_empty() && is_exact) {
                this.relative += u * MARGIN;
                this.per_period += u * left_over;
                this.error += float.ulp(difference) / 2.0;
            } else if is_halfway {
                // Now `x` may be small while `n` is ±½. Sterbenz's lemma covers it from a quarter
                // of the part up, and below that `r` is about a quarter of the period or more.
                this.relative += u * (1.0 + 8.0 * left_over / size) * MARGIN;
                this.error += float.ulp(difference) / 2.0;
            }
            this.parts.push(part);
        }
        this.per_period = (this.per_period + rest.largest()) * MARGIN;
        this.error += most * this.per_period;
        this.reach = float.next(float.round(this.reach + this.error), 1);
        Some(this)
    }

    /// The counter of `k + offset`, and `r̂`. [`SingleStep`] says what a counter is.
    pub fn write(&self, writer: &mut Writer, offset: f64) -> [Operand; 2] {
        let (x, base) = (writer.x, 0.75 / self.float.roundoff() + offset);
        let addend = writer.number(if self.is_halfway { -0.5 } else { base });
        let mut counter = writer.scaled(x, self.inverse, addend);
        if self.is_halfway {
            counter = writer.plus(counter, base);
        }
        let k = writer.plus(counter, -base);
        let n = writer.plus(k, if self.is_halfway { 0.5 } else { 0.0 });
        [counter, self.parts.iter().fold(x, |r, part| writer.scaled(n, -part, r))]
    }

    /// At least `|r̂ - r| / |r|` at every float. It takes the float nearest to each multiple of the
    /// period, where `r` is least.
    pub fn relative_error(&self) -> f64 {
        if self.per_period == 0.0 {
            return self.relative;
        } else if self.most > MOST_CHECKED {
            return f64::INFINITY;
        }
        let (mut n, mut worst) = (self.most, 0.0_f64);
        while n > 0.0 {
            let multiple = self.period * n;
            // `high` may round to the other side of a tie, where both floats are as far.
            let distance = (multiple - Ball::exact(self.float.round(multiple.high))).least();
            worst = worst.max(n * self.per_period / distance);
            n -= 1.0;
        }
        (self.relative + worst) * MARGIN
    }

    fn note(&self, x: &str, share: f64) -> String {
        let (period, count) = (four_digits(self.period.high), self.parts.len());
        let parts = if count == 1 { "1 part".to_owned() } else { format!("{count} parts") };
        format!("reduce {x} = {period}*n + r, with the period in {parts} ({})", percent(share))
    }
}

impl Planner<'_> {
    /// The error that a value may have before it is scaled by a power of two to one of `values`,
    /// which are all of one sign. It is relative or in ULPs, and at most a quarter of the value.
    pub fn before_scaling(&self, job: &Job, values: Hull) -> Option<Allowed> {
        let (float, Allowed([mut absolute, mut relative, ulps])) = (self.float, job.allowed);
        if values.least() < Extended::from(float.least_normal()) * 2.0 {
            // A subnormal result is rounded by half an ULP. But there the other errors take at most
            // half as many ULPs, since an ULP no longer shrinks with the value.
            (absolute, relative) = (absolute - float.smallest(), relative - float.roundoff());
            if ulps < 1.0 {
                return None;
            }
        }
        let relative = relative.min(-(Extended::from(-absolute) / values.largest()).nearest());
        let is_loose = relative.min(2.0 * ulps * float.roundoff()) > 0.25;
        let relative = if is_loose { 0.25 } else { relative };
        (values.largest() <= float.largest().into()).then_some(Allowed([
            f64::INFINITY,
            relative,
            ulps,
        ]))
    }

    /// Contains the results, given the exact `values` and the error before the scaling.
    pub fn scaled_values(&self, values: Hull, Allowed([_, relative, ulps]): Allowed) -> Hull {
        let share = relative.min(2.0 * ulps * self.float.roundoff());
        let sign = values * Hull::new([0.0, f64::INFINITY]);
        values.stretched(share).widened(self.float.smallest().into()).clamped(sign)
    }

    /// `factor * exp(rate * x)`, as `2^k * kernel(r)`.
    ///
    /// **Lemma.** The error of `r̂` is a relative error of `exp(rate·error) - 1`. Scaling by `2^k` is
    /// exact, except that a subnormal result is rounded, once.
    pub fn exponential(&self, job: &Job, factor: Ball, rate: Ball) -> Option<Solution> {
        let (float, period) = (self.float, LN_2 / rate);
        let values = job.term.on(Hull::new(job.range)).ok()?;
        let before_scaling = self
            .before_scaling(job, values)
            .filter(|_| KERNEL_FACTORS.contains(&factor.high.abs()))?;
        let (Allowed([_, relative, ulps]), allowed) =
            (before_scaling, before_scaling.relative(float));
        let kernel = (Term::variable() * rate).apply(EXP) * factor;
        let mut best = self.cheapest(job);
        for parts in 1..=3 {
            let Some(reduction) = self.reduction(job, period, parts, false) else { break };
            let lost = growth(rate.largest() * reduction.error) * MARGIN;
            if lost > 0.7 * allowed {
                continue;
            }
            let left = |limit: f64| (limit - lost) / (1.0 + lost);
            // The kernel's ULPs are the result's, if it is on the same side of a power of two at
            // `r̂` as at `r`. That is so if the factor is a power of two and the two share a sign.
            let keeps_ulps = ulps.is_finite()
                && factor == Ball::exact(binade(factor.high).copysign(factor.high))
                && reduction.relative_error() < 1.0;
            let for_kernel = match keeps_ulps {
                true => Allowed([f64::INFINITY, left(relative), ulps - lost / float.roundoff()]),
                false => Allowed::only(Measure::Relative, left(allowed)),
            };
            let scaling = Scaling::new(&reduction, job.range)?;
            let steps = 1 + reduction.parts.len() + 1 + usize::from(scaling.in_halves);
            let range = [-reduction.reach, reduction.reach];
            let free = 2 * usize::from(reduction.inverse.abs() == 1.0);
            best.offer(|ceiling| {
                let part = job.part(
                    kernel.clone(),
                    "r",
                    range,
                    for_kernel,
                    ceiling.checked_sub(steps - free)?,
                );
                let fitted = self.direct(&part)?;
                let mut notes = vec![reduction.note(job.variable, lost / allowed)];
                notes.extend(fitted.notes_under(part.heading(1.0 - lost / allowed)));
                notes.push("scale by 2^n".to_owned());
                let usual = scaling.in_halves.then_some(scaling.usual);
                Solution::written(
                    usual,
                    self.scaled_values(values, before_scaling),
                    notes,
                    |writer| scaling.write(writer, &reduction, &fitted),
                )
            });
            if lost < 0.1 * allowed {
                break;
            }
        }
        best.found
    }

    /// `factor * function(rate * x)` for a sine or a cosine, as `±kernel(r)` over half a turn.
    ///
    /// **Lemma.** The slope of the kernel is at most `|factor·rate|`. And `t·cot(t)` is within ±1
    /// for `|t| <= 2`, so the sine's relative error is at most that of its argument.
    pub fn circular(
        &self,
        job: &Job,
        factor: Ball,
        function: Unary,
        rate: Ball,
    ) -> Option<Solution> {
        let (period, sine) = match function {
            Unary::OfPiTimes(_) => (Ball::ONE / rate, Unary::OfPiTimes(Function::Sin)),
            _ => (PI / rate, Unary::Named(Function::Sin)),
        };
        let (absolute, relative) = (job.allowed.absolute(), job.allowed.relative(self.float));
        // A zero keeps its relative accuracy only at r = 0: cos((k + ½)π + t) = -(-1)^k·sin(t).
        let is_halfway = function != sine && relative.is_finite();
        let scaled = Term::variable() * rate;
        let kernel =
            if is_halfway { scaled.apply(sine) * -factor } else { scaled.apply(function) * factor };
        let mut best = self.cheapest(job);
        for parts in 1..=5 {
            let Some(reduction) = self.reduction(job, period, parts, is_halfway) else { break };
            let lost = (factor * PI / period).largest() * reduction.error * MARGIN;
            let is_in_reach = lost < absolute && reduction.reach * 1.58 < period.least();
            let share = match relative.is_finite() && is_in_reach {
                true => shrinkage(reduction.relative_error()),
                false => 0.0,
            };
            let used = (lost / absolute).max(share / relative);
            if used > 0.7 || !is_in_reach {
                continue;
            }
            let for_kernel =
                Allowed([absolute - lost, (relative - share) / (1.0 + share), f64::INFINITY]);
            let range = [-reduction.reach, reduction.reach];
            let free = 2 * usize::from(reduction.inverse.abs() == 1.0);
            best.offer(|ceiling| {
                let ceiling = (ceiling + free).checked_sub(1 + reduction.parts.len())?;
                let part = job.part(kernel.clone(), "r", range, for_kernel, ceiling);
                let fitted = self.direct(&part)?;
                let mut notes = vec![reduction.note(job.variable, used)];
                notes.extend(fitted.notes_under(part.heading(1.0 - used)));
                notes.push("negate if n is odd".to_owned());
                // The reduction is odd to the last bit, and so the sine is if its kernel is.
                let is_even = function != sine && !is_halfway;
                let fitted = match is_even || differing_mirror(&fitted.program).is_none() {
                    true => fitted,
                    false => self.folded(&part, |_| Some(fitted.clone()))?,
                };
                Solution::written(None, Hull::ALL, notes, |writer| {
                    let [counter, r] = reduction.write(writer, 0.0);
                    let value = writer.call(&fitted, r);
                    writer.builder.step(Step::Float(FloatStep::FlipIfOdd(value, counter)))
                })
            });
            if used < 0.1 || best.found.is_some() && relative.is_finite() {
                break;
            }
        }
        best.found
    }

    fn reduction(
        &self,
        job: &Job,
        period: Ball,
        parts: usize,
        is_halfway: bool,
    ) -> Option<Reduction> {
        let largest = job.range[1].max(-job.range[0]);
        Reduction::new((self.float, self.fma), period, largest, parts, is_halfway)
    }
}

/// The multiplication by `2^k`.
struct Scaling {
    /// The largest exponent of a normal number.
    bias: f64,
    /// Whether `2^k` may not be a normal number, so that it is taken as two factors.
    in_halves: bool,
    /// The arguments at which one factor will do.
    usual: Cell,
}

impl Scaling {
    fn new(reduction: &Reduction, range: Cell) -> Option<Self> {
        let (float, period) = (reduction.float, reduction.period.high);
        let bias = (float.overflow_exponent() - 1) as f64;
        // Within this distance of a whole number, `x/period` is rounded to that number.
        let near = 0.499 - reduction.slack;
        let [a, b] = [1.0 - bias - near, bias + near].map(|k| float.round(k * period));
        let usual = [a.min(b), a.max(b)];
        let in_halves = range[0] < usual[0] || range[1] > usual[1];
        (reduction.most <= 1.5 * bias).then_some(Self { bias, in_halves, usual })
    }

    /// Both offsets of the counter are odd, so a tie is rounded to the same `k` in both forms. The
    /// first of two factors is exact, so the two forms also round the same product.
    fn write(&self, writer: &mut Writer, reduction: &Reduction, kernel: &Solution) -> Operand {
        let in_halves = self.in_halves && !writer.is_usual;
        let offset = if in_halves { 2.0 * self.bias + 1.0 } else { self.bias };
        let [counter, r] = reduction.write(writer, offset);
        let value = writer.call(kernel, r);
        let factors = match in_halves {
            true => [writer.plus(counter, -1.0), counter]
                .map(|counter| writer.single(SingleStep::HalfPowerOfTwo, counter))
                .to_vec(),
            false => vec![writer.single(SingleStep::PowerOfTwo, counter)],
        };
        factors.into_iter().fold(value, |value, factor| writer.builder.mul(value, factor))
    }
}
