//! The polynomial or ratio of given degrees with the least largest error at a set of points.
//!
//! Each step solves for a correction in `f64`, from errors that were worked out to 32 digits. So the
//! result can be more accurate than `f64`.

use super::effort::{Work, spend};
use super::enclose::{Ball, polynomial};
use super::simplex::{add_multiple, dot, least_largest, normalise};
use std::cell::Cell;

/// A value to come close to. An error of `1 / weight` uses up the whole tolerance.
#[derive(Clone, Copy)]
pub struct Target {
    pub at: Ball,
    pub value: Ball,
    pub weight: f64,
}

/// Ascending coefficients. A polynomial has `[1]` below.
#[derive(Clone)]
pub struct Ratio {
    pub above: Vec<Ball>,
    pub below: Vec<Ball>,
}

/// A ratio, and how it does at each target.
#[derive(Clone)]
pub struct Fitted {
    pub ratio: Ratio,
    /// The largest weighted error. Infinite if the denominator is not positive throughout.
    pub error: f64,
    errors: Vec<f64>,
    denominators: Vec<f64>,
}

impl Fitted {
    fn new(ratio: Ratio, targets: &[Target]) -> Self {
        spend(Work::SampledStep, targets.len() * (ratio.above.len() + ratio.below.len()));
        let (mut error, mut errors, mut denominators) = (0.0_f64, Vec::new(), Vec::new());
        for target in targets {
            let below = polynomial(&ratio.below, target.at);
            let missed = target.value * below - polynomial(&ratio.above, target.at);
            let weighted = missed.high / below.high * target.weight;
            let is_sound = below.high > 0.0 && weighted.is_finite();
            error = if is_sound { error.max(weighted.abs()) } else { f64::INFINITY };
            errors.push(weighted);
            denominators.push(below.high);
        }
        Self { ratio, error, errors, denominators }
    }

    pub fn polynomial(terms: usize, targets: &[Target]) -> Self {
        let zero = Ratio { above: vec![Ball::ZERO; terms], below: vec![Ball::ONE] };
        let mut fitted = Self::new(zero, targets);
        // One step is enough, unless it gains more digits than `f64` can vouch for.
        for _ in 0..3 {
            let (before, next) = (fitted.error, Self::new(fitted.step(0.0, targets).0, targets));
            if next.error < before {
                fitted = next;
            }
            if fitted.error >= before * 1e-8 || fitted.error < 1e-4 {
                break;
            }
        }
        fitted
    }

    /// The best ratio with that many terms above and below, by differential correction from this
    /// one. That method is slower than Remez's for ratios, but it always converges.
    /// It stops early if it would set up more matrix entries than `entries` has left.
    pub fn grown(&self, terms: [usize; 2], targets: &[Target], entries: &Cell<usize>) -> Self {
        let mut fitted = self.padded(terms);
        for round in 0..10 {
            let Some(left) =
                entries.get().checked_sub(targets.len() * (4 + terms[0] + terms[1]).pow(2))
            else {
                entries.set(0);
                break;
            };
            entries.set(left);
            let before = fitted.error;
            let next = Self::new(fitted.step(before, targets).0, targets);
            if next.error >= before {
                break;
            }
            fitted = next;
            // The first step is often short. Far above the tolerance, a rough fit will do.
            let least_gain = if fitted.error > 4.0 { 0.9 } else { 0.96 };
            if round > 0 && fitted.error > least_gain * before {
                break;
            }
        }
        fitted
    }

    /// Whether any ratio with that many terms has an error below 1. It takes only one step.
    pub fn could_grow_to_fit(&self, terms: [usize; 2], targets: &[Target]) -> bool {
        self.padded(terms).step(1.0, targets).1 < 1e-6
    }

    fn padded(&self, [above, below]: [usize; 2]) -> Self {
        let mut padded = self.clone();
        padded.ratio.above.resize(above, Ball::ZERO);
        padded.ratio.below.resize(below, Ball::ZERO);
        padded
    }

    /// The `P/Q` that makes the largest `(weight * |value * Q - P| - aim * Q) / Q₀` least, and that
    /// number, where `Q₀` is the present denominator. If it is negative, the error is below `aim`.
    /// The scale is fixed by keeping the mean of `Q/Q₀` at 1.
    fn step(&self, aim: f64, targets: &[Target]) -> (Ratio, f64) {
        let Ratio { above, below } = &self.ratio;
        let count = targets.len();
        // Each target gives two rows, one for each sign of the error.
        let rows = |signed: &[f64], shared: &[f64]| {
            let mut rows = [shared, shared].concat();
            add_multiple(&mut rows[..count], 1.0, signed);
            add_multiple(&mut rows[count..], -1.0, signed);
            rows
        };
        let field = |of: fn(&Target) -> f64| targets.iter().map(of).collect::<Vec<_>>();
        let (points, none) = (field(|target| target.at.high), vec![0.0; count]);
        let weights = field(|target| -target.weight);
        let weighted_values = field(|target| target.weight * target.value.high);

        let mut powers =
            vec![self.denominators.iter().map(|below| 1.0 / below).collect::<Vec<_>>()];
        for k in 1..above.len().max(below.len()) {
            powers.push(product(&powers[k - 1], &points));
        }
        let mut columns: Vec<Vec<f64>> =
            powers[..above.len()].iter().map(|p| rows(&product(p, &weights), &none)).collect();
        let (ones, mut means) = (vec![1.0; count], Vec::new());
        for power in &mut powers[1..below.len()] {
            // Adding `v^k - mean * Q₀` to `Q` and `-mean * P₀` to `P` keeps the scale.
            let mean = dot(power, &ones) / count as f64;
            let (mut signed, mut shared) =
                (product(power, &weighted_values), vec![aim * mean; count]);
            add_multiple(&mut signed, -mean, &self.errors);
            add_multiple(&mut shared, -aim, power);
            columns.push(rows(&signed, &shared));
            means.push(mean);
        }
        let (change, level) = least_largest(columns, rows(&self.errors, &vec![-aim; count]));

        let (to_above, to_below) = change.split_at(above.len());
        let kept = Ball::ONE - Ball::exact(dot(&means, to_below));
        let changed = |old: &[Ball], change: &[f64]| {
            let new = |(&old, &change): (&Ball, &f64)| (kept * old + Ball::exact(change)).middle();
            old.iter().zip(change).map(new).collect()
        };
        let to_below = [&[0.0], to_below].concat();
        (Ratio { above: changed(above, to_above), below: changed(below, &to_below) }, level)
    }
}

fn product(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut product = a.to_vec();
    let (entries, mut index) = (&mut product[..], 0);
    while index < b.len() {
        entries[index] *= b[index];
        index += 1;
    }
    product
}

/// For each number of terms from 1 to `most`, a lower limit on a polynomial's error: the root mean
/// square of the error that least squares leaves. It is far cheaper than a minimax fit.
pub fn least_errors(targets: &[Target], most: usize) -> Vec<f64> {
    spend(Work::MatrixEntry, targets.len() * (most + 8) * (most + 8));
    let points: Vec<f64> = targets.iter().map(|target| target.at.high).collect();
    let mut left: Vec<f64> = targets.iter().map(|t| t.value.high * t.weight).collect();
    let mean_square = |of: &[f64]| (dot(of, of) / targets.len() as f64).sqrt();
    let noise = mean_square(&left) * 2.0 * f64::EPSILON;
    // Stieltjes's recurrence gives the polynomials that are orthogonal on these points.
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let mut next: Vec<f64> = targets.iter().map(|target| target.weight).collect();
    let error = |_| {
        for earlier in basis.iter().rev().take(2) {
            let overlap = dot(&next, earlier);
            add_multiple(&mut next, -overlap, earlier);
        }
        normalise(&mut next);
        basis.push(std::mem::take(&mut next));
        next = product(&basis[basis.len() - 1], &points);
        for direction in basis.iter().rev() {
            let overlap = dot(&left, direction);
            add_multiple(&mut left, -overlap, direction);
        }
        (mean_square(&left) - noise).max(0.0)
    };
    (0..most).map(error).collect()
}
