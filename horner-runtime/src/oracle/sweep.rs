//! Every `f32` of a range.
//!
//! Big integers would take hours. An `f64` has 29 bits to spare, so an estimate ranks nearly all
//! points, and only the worst in each part of the range are measured exactly.

use super::estimate::{Estimate, Estimator};
use super::exact::Deviation;
use super::{Oracle, Report, Span};
use crate::arithmetic::Format;
use core::ops::{Range, RangeInclusive};
use num_bigint::BigInt;
use std::{panic, thread, vec, vec::Vec};

/// How many points `f` gets at once.
const BATCH: usize = 1 << 14;
/// How many neighbouring points share one bound on their estimates' error, and are tested together.
const CHUNK: usize = 128;
/// How many estimates fit the registers.
const LANES: usize = 8;
/// An estimate is good enough if its uncertainty is at most this share of (the error + one ULP).
const TOLERANCE: f64 = 1.0 / 65536.0;

impl Oracle {
    /// Checks `f` at every `f32` of the range, on all cores. Zero is tried with both signs, and
    /// counts as one sample.
    ///
    /// The errors reported are exact. The search for them is not: it may pass over a point that is
    /// worse by less than 0.0001 ULP plus 0.01%.
    ///
    /// ```
    /// # use horner_runtime::{Polynomial, oracle::Oracle};
    /// let p = Polynomial::descending([0.3_f32, 0.7, 0.1]);
    /// let report = Oracle::new(&p).sweep(1.0..=1.0 + 1.0 / 128.0, |x| p.eval(x));
    /// assert_eq!(report.samples, 65_537);
    /// assert!(report.max_ulp < 3.0);
    /// ```
    #[must_use]
    #[track_caller]
    pub fn sweep(&self, over: RangeInclusive<f32>, f: impl Fn(f32) -> f32 + Sync) -> Report {
        self.sweep_slice(over, |xs, ys| xs.iter().zip(ys).for_each(|(x, y)| *y = f(*x)))
    }

    /// [`sweep`](Self::sweep) for a function that fills a slice.
    ///
    /// ```
    /// # use horner_runtime::{Polynomial, oracle::Oracle};
    /// let p = Polynomial::descending([0.3_f32, 0.7, 0.1]);
    /// let report = Oracle::new(&p).sweep_slice(1.0..=1.01, |xs, ys| p.eval_slice(xs, ys));
    /// assert!(report.max_ulp < 3.0);
    /// ```
    #[must_use]
    #[track_caller]
    pub fn sweep_slice(
        &self,
        over: RangeInclusive<f32>,
        f: impl Fn(&[f32], &mut [f32]) + Sync,
    ) -> Report {
        let span = Span::new(over);
        let mut report = self.blank_report(span);
        let (first, last) = span.ranks().into_inner();
        let sweep = Sweep::new(self, &report, &f);
        let mut suspects = sweep.on_all_cores(first..last + 1);
        if span.holds_zero() {
            let mut y = [f32::NAN];
            f(&[-0.0], &mut y);
            suspects.push(Suspect { x: -0.0, y: y[0], ..Suspect::NONE });
        }
        for Suspect { x, y, .. } in suspects {
            report.record(x.into(), y.into(), self.deviation(x, y));
        }
        report.samples = first.abs_diff(last) + 1;
        report
    }
}

/// A point that may be the worst of its column in the report, by one measure.
#[derive(Clone, Copy)]
struct Suspect {
    x: f32,
    y: f32,
    error: f64,
}

impl Suspect {
    const NONE: Self = Self { x: f32::NAN, y: f32::NAN, error: -1.0 };

    #[inline]
    fn yield_to(&mut self, other: Self) {
        if other.error > self.error {
            *self = other;
        }
    }
}

type SliceFunction<'a> = dyn Fn(&[f32], &mut [f32]) + Sync + 'a;

struct Sweep<'a> {
    oracle: &'a Oracle,
    report: &'a Report,
    f: &'a SliceFunction<'a>,
    above: Estimator,
    below: Estimator,
}

impl<'a> Sweep<'a> {
    fn new(oracle: &'a Oracle, report: &'a Report, f: &'a SliceFunction<'a>) -> Self {
        let (above, below) = (&oracle.function.above, &oracle.function.below);
        let largest = below.coefficients().iter().max_by_key(|c| c.bits());
        let zero = BigInt::ZERO;
        let scale = largest.unwrap_or(&zero);
        let (above, below) = (Estimator::new(above, scale), Estimator::new(below, scale));
        Self { oracle, report, f, above, below }
    }

    /// Threads take batches in turn, because the slow points lie together.
    fn on_all_cores(&self, ranks: Range<i64>) -> Vec<Suspect> {
        let threads = thread::available_parallelism().map_or(1, usize::from);
        let share = |thread: usize| {
            let starts = ranks.clone().step_by(BATCH).skip(thread).step_by(threads);
            self.worst_of(starts.map(|start| start..ranks.end.min(start + BATCH as i64)))
        };
        let mut suspects = thread::scope(|scope| {
            let others: Vec<_> = (1..threads).map(|i| scope.spawn(move || share(i))).collect();
            let mut suspects = share(0);
            for other in others {
                suspects.extend(other.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
            }
            suspects
        });
        suspects.sort_by(|a, b| a.x.total_cmp(&b.x));
        suspects
    }

    /// The worst points of each column, in ULPs and absolutely.
    fn worst_of(&self, batches: impl Iterator<Item = Range<i64>>) -> Vec<Suspect> {
        let mut worst = [[Suspect::NONE; 2]; Report::COLUMNS];
        for ranks in batches {
            let xs: Vec<f32> = ranks.map(f32::__at_rank).collect();
            let mut ys = vec![f32::NAN; xs.len()];
            (self.f)(&xs, &mut ys);
            let mut start = 0;
            while let Some(&x) = xs.get(start) {
                let column = self.report.column(x.into());
                let end = xs.partition_point(|&x| self.report.column(x.into()) <= column);
                self.search(&xs[start..end], &ys[start..end], &mut worst[column]);
                start = end;
            }
        }
        worst.into_iter().flatten().filter(|suspect| !suspect.x.is_nan()).collect()
    }

    fn search(&self, xs: &[f32], ys: &[f32], [in_ulps, absolutely]: &mut [Suspect; 2]) {
        for (xs, ys) in xs.chunks(CHUNK).zip(ys.chunks(CHUNK)) {
            let (above, above_slack) = estimates(&self.above, xs);
            let (below, below_slack) = estimates(&self.below, xs);
            let estimate = |i: usize| {
                let above = Estimate { value: above[i], slack: above_slack };
                estimated(ys[i].into(), above, Estimate { value: below[i], slack: below_slack })
            };
            // This loop has no early exit, so that it vectorises. It nearly always shows that no
            // point of the chunk is worse than the worst so far.
            let mut cleared = true;
            for i in 0..ys.len() {
                let (Deviation { absolute, ulps }, settled) = estimate(i);
                cleared &= settled & (ulps <= in_ulps.error) & (absolute <= absolutely.error);
            }
            if cleared {
                continue;
            }
            for (i, (&x, &y)) in xs.iter().zip(ys).enumerate() {
                let deviation = match estimate(i) {
                    _ if !y.is_finite() => Deviation::INFINITE,
                    (deviation, true) => deviation,
                    (_, false) => self.oracle.deviation(x, y),
                };
                in_ulps.yield_to(Suspect { x, y, error: deviation.ulps });
                absolutely.yield_to(Suspect { x, y, error: deviation.absolute });
            }
        }
    }
}

/// The values at a chunk of neighbouring floats, and one slack for them all.
#[inline]
fn estimates(estimator: &Estimator, xs: &[f32]) -> ([f64; CHUNK], f64) {
    let mut values = [0.0; CHUNK];
    values.iter_mut().zip(xs).for_each(|(value, x)| *value = f64::from(*x));
    let reach = values[0].abs().max(values[xs.len() - 1].abs());
    for lanes in values.chunks_exact_mut(LANES) {
        let xs: [f64; LANES] = core::array::from_fn(|lane| lanes[lane]);
        lanes.copy_from_slice(&estimator.values(&xs));
    }
    (values, estimator.slack(reach))
}

/// The deviation of `y` from `above / below`, and whether the estimates are precise enough for it.
#[inline(always)]
fn estimated(y: f64, above: Estimate, below: Estimate) -> (Deviation, bool) {
    let inverse = 1.0 / below.value;
    let value = above.value * inverse;
    // Twice the first-order bound, which holds while `below` is known to within a quarter.
    let slack = 2.0 * (above.slack + value.abs() * below.slack) * inverse.abs();
    let absolute = (y - value).abs();
    let ulp = last_place(value.abs() + slack);
    let ulps = absolute / ulp;
    let settled = (4.0 * below.slack < below.value.abs())
        & (slack < TOLERANCE * (absolute + ulp))
        & ((ulp == last_place(value.abs() - slack)) | (ulps <= TOLERANCE));
    (Deviation { absolute, ulps }, settled)
}

/// The spacing of `f32` at this magnitude.
#[inline]
fn last_place(magnitude: f64) -> f64 {
    let exponent_bits = magnitude.max(f32::MIN_POSITIVE.into()).to_bits() & f64::INFINITY.to_bits();
    f64::from_bits(exponent_bits) * f64::from(f32::EPSILON)
}
