//! Taylor's theorem on one piece of the range.
//!
//! A function is expanded twice: at one point of the piece, and at all its points at once. The
//! first gives a polynomial, and the second bounds Lagrange's remainder.

use super::ball::{Ball, power_above};
use super::series::Series;
use crate::number::enclosure::{MARGIN, TINY};

/// A piece of the range, and its own variable `t = (x - anchor) / unit`.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub low: f64,
    pub high: f64,
    /// The point of expansion, from `low` to `high`.
    pub anchor: f64,
    /// A power of two.
    unit: f64,
    /// At least the largest `|t|`, which is below 1.
    pub reach: f64,
}

impl Span {
    pub fn new(low: f64, high: f64, anchor: f64) -> Self {
        let distance = |end| (Ball::exact(end) - Ball::exact(anchor)).largest();
        let farthest = distance(low).max(distance(high));
        let unit = if farthest == 0.0 { 1.0 } else { power_above(farthest) };
        Self { low, high, anchor, unit, reach: farthest / unit }
    }

    /// `x` as a polynomial in `t`.
    pub fn variable(&self) -> [Ball; 2] {
        [Ball::exact(self.anchor), Ball::exact(self.unit)]
    }

    /// At least the sum of `size(c[k])·|t|^k` anywhere on the span.
    pub fn sum_of_powers(&self, coefficients: &[Ball], size: fn(&Ball) -> f64) -> f64 {
        let reach = self.reach * (1.0 + MARGIN);
        coefficients.iter().rev().fold(0.0, |sum, c| sum * reach + size(c) + TINY) * (1.0 + MARGIN)
    }

    pub fn t(&self, x: f64) -> Ball {
        (Ball::exact(x) - Ball::exact(self.anchor)) * (1.0 / self.unit)
    }
}

/// A function's Taylor coefficients in `t`.
#[derive(Clone, Debug)]
pub struct Expansion {
    pub at_anchor: Series,
    /// Each contains that coefficient at every point of the span.
    pub anywhere: Series,
}

impl Expansion {
    pub fn constant(value: Ball, terms: usize) -> Self {
        let series = Series::new(&[value], terms);
        Self { at_anchor: series.clone(), anywhere: series }
    }

    pub fn variable(span: &Span, terms: usize) -> Self {
        let [anchor, unit] = span.variable();
        let series = |x| Series::new(&[x, unit], terms);
        let all = Ball::exact(span.low).hull(Ball::exact(span.high));
        Self { at_anchor: series(anchor), anywhere: series(all) }
    }

    pub fn map(&self, function: impl Fn(&Series) -> Series) -> Self {
        Self { at_anchor: function(&self.at_anchor), anywhere: function(&self.anywhere) }
    }

    pub fn with(&self, other: &Self, operation: fn(&Series, &Series) -> Series) -> Self {
        Self {
            at_anchor: operation(&self.at_anchor, &other.at_anchor),
            anywhere: operation(&self.anywhere, &other.anywhere),
        }
    }

    /// The quotient, less any factor `t^k` that both sides have, as `sin(x)/x` has at zero.
    ///
    /// If `f = t^k g`, then coefficient `n` of `g` at any point is a divided difference of `f` of
    /// order `n + k`. So it equals coefficient `n + k` of `f` at some point of the span.
    pub fn over(&self, divisor: &Self) -> Self {
        let shared =
            zeros(&self.at_anchor.coefficients).min(zeros(&divisor.at_anchor.coefficients));
        if shared == 0 {
            return self.with(divisor, Series::over);
        }
        let lowered = |side: &Self| side.map(|series| series.lowered(shared));
        lowered(self).with(&lowered(divisor), Series::over)
    }

    /// The larger of the two. Where they may cross, only the value is known.
    pub fn larger(&self, other: &Self) -> Self {
        let gap = self.anywhere.value() - other.anywhere.value();
        if gap.least() > 0.0 || gap.is_zero() {
            return if gap.high >= 0.0 { self } else { other }.clone();
        }
        self.with(other, |a, b| {
            let (first, second) = (a.value(), b.value());
            let mut coefficients = vec![Ball::UNKNOWN; a.terms];
            coefficients[0] = match first - second {
                gap if gap.is_positive() => first,
                gap if gap.is_negative() => second,
                _ => first.hull(second),
            };
            Series::new(&coefficients, a.terms)
        })
    }

    /// Narrows each coefficient by the mean value theorem, from the one above it. Without this,
    /// terms that cancel would need very small pieces.
    pub fn tightened(mut self, span: &Span) -> Self {
        let (near, all) = (&self.at_anchor.coefficients[..], &mut self.anywhere.coefficients[..]);
        let mut k = all.len() - 1;
        while k > 0 {
            let drift = all[k].largest() * k as f64 * span.reach;
            k -= 1;
            if drift + near[k].radius < all[k].radius && all[k].is_known() {
                let underflow = if all[k + 1].is_zero() { 0.0 } else { TINY };
                all[k] = near[k].widened(drift + underflow);
            }
        }
        self
    }

    /// Coefficients such that, at each point of the span, the function's value lies in the
    /// polynomial's. The last one carries the remainder, at the order where that is least.
    pub fn polynomial(&self, span: &Span) -> Vec<Ball> {
        let (near, all) = (&self.at_anchor.coefficients, &self.anywhere.coefficients);
        let (mut order, mut least, mut power) = (0, f64::INFINITY, 1.0);
        for k in 0..all.len() {
            if all[k].is_known() && all[k].radius * power <= least {
                (order, least) = (k, all[k].radius * power);
            }
            if !near[k].is_known() || !all[k].is_known() {
                break;
            }
            power *= span.reach;
        }
        [&near[..order], &all[order..=order]].concat()
    }
}

/// How many coefficients at the start are exactly zero: the order of a zero at the anchor.
pub fn zeros(coefficients: &[Ball]) -> usize {
    coefficients.iter().take_while(|coefficient| coefficient.is_zero()).count()
}
