//! How far a program, run in exact arithmetic, is from the formula.
//!
//! On each piece the program's own steps are multiplied out to one fraction, so nothing that the fit
//! believed about the program is used. With `f` for the formula's Taylor polynomial, the distance is
//! `(f·below - above)/below`, give or take the remainder of `f`.

use super::ball::Ball;
use super::cover::{Cover, Piece};
use super::series::Series;
use super::taylor::{Span, zeros};
use crate::check::{Deviation, halve_worst};
use crate::number::enclosure::{MARGIN, TINY};
use crate::number::{Float, taylor_shift};
use crate::schedule::{Constant, Part, Program, Reading, Step};

/// As the length of a series, this cuts nothing off.
const ALL_TERMS: usize = usize::MAX;

/// The error on each piece, from left to right.
pub struct Distance {
    absolute: Vec<Difference>,
    /// Empty unless the cover's precision is relative.
    relative: Vec<Difference>,
    /// How far above the true largest value each of the two bounds may be.
    slack: [f64; 2],
}

impl Distance {
    pub fn new(cover: &Cover, program: &Program, float: Float) -> Self {
        let constants: Vec<Ball> = program.constants.iter().map(|c| ideal(c, float)).collect();
        let slack = [cover.precision.absolute, cover.precision.relative];
        let mut distance = Self { absolute: Vec::new(), relative: Vec::new(), slack };
        for Piece { span, polynomial: f, .. } in &cover.pieces {
            let Fraction { above, below } = multiplied_out(program, &constants, span);
            let middles: Vec<Ball> = f.iter().map(|coefficient| coefficient.middle()).collect();
            let missed = times(&Series::new(&middles, ALL_TERMS), &below).plus(&above.negated());
            let below = below.map_or(vec![Ball::ONE], |below| below.coefficients);
            // The first `skipped` coefficients are exactly zero, and dropping them divides by `t`.
            let difference = |skipped: usize, unit: &[Ball]| Difference {
                missed: Rounded::new(&missed.coefficients[skipped..], span),
                below: Rounded::new(&below, span),
                remainder: span.sum_of_powers(&f[skipped..], |coefficient| coefficient.radius),
                unit: Rounded::new(unit, span),
                span: *span,
            };
            distance.absolute.push(difference(0, &[Ball::ONE]));
            if cover.precision.relative.is_finite() {
                let shared = zeros(f).min(zeros(&missed.coefficients)).min(f.len() - 1);
                distance.relative.push(difference(shared, &f[shared..]));
            }
        }
        distance
    }

    /// For a part of the range.
    pub fn on(&self, low: f64, high: f64) -> Deviation {
        Deviation {
            absolute: largest(&self.absolute, low, high, self.slack[0]),
            relative: largest(&self.relative, low, high, self.slack[1]),
        }
    }
}

/// The number that the prover takes a constant to stand for.
fn ideal(constant: &Constant, float: Float) -> Ball {
    match constant.part {
        Part::All => Ball::of(&constant.magnitude),
        Part::High => Ball::exact(constant.magnitude.round(float)),
        Part::Low => Ball::of(&constant.magnitude.remainder(float)),
    }
}

/// Two polynomials in a span's variable. `None` stands for 1.
#[derive(Clone)]
struct Fraction {
    above: Series,
    below: Option<Series>,
}

fn times(series: &Series, factor: &Option<Series>) -> Series {
    factor.as_ref().map_or_else(|| series.clone(), |factor| series.times(factor))
}

impl Fraction {
    fn whole(coefficients: &[Ball]) -> Self {
        Self { above: Series::new(coefficients, ALL_TERMS), below: None }
    }

    fn common_denominator(&self, other: &Self) -> Option<Series> {
        self.below.as_ref().map(|below| times(below, &other.below)).or_else(|| other.below.clone())
    }

    fn plus(&self, other: &Self) -> Self {
        let above = times(&self.above, &other.below).plus(&times(&other.above, &self.below));
        Self { above, below: self.common_denominator(other) }
    }

    fn times(&self, other: &Self) -> Self {
        Self { above: self.above.times(&other.above), below: self.common_denominator(other) }
    }

    fn over(&self, other: &Self) -> Self {
        let below = Some(times(&other.above, &self.below));
        Self { above: times(&self.above, &other.below), below }
    }
}

impl Reading for Fraction {
    fn negated(self) -> Self {
        Self { above: self.above.negated(), ..self }
    }
}

fn multiplied_out(program: &Program, constants: &[Ball], span: &Span) -> Fraction {
    let mut outputs = program.walk(|_, step: Step<Fraction>| match step {
        Step::Input(_) => Fraction::whole(&span.variable()),
        Step::Constant(index) => Fraction::whole(&[constants[index]]),
        Step::Add(a, b) => a.plus(&b),
        Step::Mul(a, b) => a.times(&b),
        Step::MulAdd(a, b, c) => a.times(&b).plus(&c),
        Step::Div(a, b) => a.over(&b),
        Step::List(..) | Step::Select(..) | Step::Float(_) => Fraction::whole(&[Ball::UNKNOWN]),
    });
    outputs.swap_remove(0)
}

/// A polynomial in plain `f64`, for speed, and how far a bound computed from it may be off.
struct Rounded {
    coefficients: Vec<f64>,
    noise: f64,
}

/// A polynomial's absolute value at the middle of a cell, and the most that it changes in the cell.
struct Local {
    value: f64,
    change: f64,
    noise: f64,
}

impl Local {
    fn most(&self) -> f64 {
        self.value + self.change + self.noise
    }

    fn least(&self) -> f64 {
        self.value - self.change - self.noise
    }
}

impl Rounded {
    fn new(polynomial: &[Ball], span: &Span) -> Self {
        let noise = span.sum_of_powers(polynomial, |c| c.radius + c.largest() * MARGIN);
        // On a small piece most high terms are negligible. They join the noise, which saves much time.
        let size = |terms: &[Ball]| span.sum_of_powers(terms, |c| c.largest());
        let negligible = size(polynomial) * 1e-10;
        let kept = polynomial.iter().rposition(|c| c.largest() > negligible).map_or(1, |k| k + 1);
        let dropped = size(&[&vec![Ball::ZERO; kept], &polynomial[kept..]].concat());
        let coefficients = polynomial[..kept].iter().map(|c| c.high).collect();
        Self { coefficients, noise: (noise + dropped) * (1.0 + MARGIN) }
    }

    /// What the polynomial does within `radius` of `middle`.
    fn around(&self, middle: f64, radius: f64) -> Local {
        if let [constant] = self.coefficients[..] {
            return Local { value: constant.abs(), change: 0.0, noise: self.noise };
        }
        let mut shifted = self.coefficients.clone();
        let shifted = &mut shifted[..];
        taylor_shift(shifted, |low, high| *low += *high * middle);
        let (mut k, mut change, mut power) = (1, 0.0, 1.0);
        while k < shifted.len() {
            power = power * radius + TINY;
            change += shifted[k].abs() * power;
            k += 1;
        }
        Local { value: shifted[0].abs(), change, noise: self.noise }
    }
}

/// On one piece, the error is at most `(|missed/below| + remainder) / |unit|`.
struct Difference {
    missed: Rounded,
    below: Rounded,
    remainder: f64,
    unit: Rounded,
    span: Span,
}

/// A part of one piece, in that piece's variable.
struct Cell<'a> {
    piece: &'a Difference,
    ends: [f64; 2],
    /// At least the error on the cell.
    error: f64,
    /// Whether halving the cell could lower that bound by much.
    is_loose: bool,
}

impl Difference {
    /// `taken` is the largest error that was found at any point, and is kept up to date.
    fn cell(&self, ends @ [from, to]: [f64; 2], taken: &mut f64, slack: f64) -> Cell<'_> {
        if from <= 0.0 && to >= 0.0 && self.unit.coefficients[0] == 0.0 {
            // The formula has a zero that the program lacks.
            return Cell { piece: self, ends, error: f64::INFINITY, is_loose: false };
        }
        // The ends of the cell were rounded.
        let doubt = to.max(-from) * 4.0 * f64::EPSILON + 2.0 * TINY;
        let (middle, radius) = (from.midpoint(to), (to - from) / 2.0 + doubt);
        let missed = self.missed.around(middle, radius);
        let (below, unit) = (self.below.around(middle, radius), self.unit.around(middle, radius));
        *taken = taken.max(missed.value / below.value / unit.value);
        let is_bounded = below.least() > 0.0 && unit.least() > 0.0;
        let is_close = missed.value + missed.change
            <= (*taken * 1.004 + slack) * (below.value - below.change) * (unit.value - unit.change);
        let error = (missed.most() / below.least() + self.remainder) / unit.least();
        let error = if is_bounded && error.is_finite() { error } else { f64::INFINITY };
        let is_loose = !(is_bounded && is_close) && to - from > 1e3 * doubt;
        Cell { piece: self, ends, error: error * (1.0 + MARGIN) + TINY, is_loose }
    }
}

/// At least the largest error from `low` to `high`. Each piece is halved into cells until their
/// bounds are close to a value that the error really takes.
fn largest(pieces: &[Difference], low: f64, high: f64, slack: f64) -> f64 {
    let first = pieces.partition_point(|piece| piece.span.high < low);
    let touched = pieces[first..].iter().take_while(|piece| piece.span.low <= high);
    let (slack, mut taken) = (if slack.is_finite() { slack } else { 0.0 }, 0.0);
    let ends = |span: &Span| [low, high].map(|x| span.t(x.clamp(span.low, span.high)).high);
    let cells: Vec<_> = touched.map(|it| it.cell(ends(&it.span), &mut taken, slack)).collect();
    // One cell without a bound settles the matter.
    let rank = |cell: &Cell| (cell.error.is_infinite() && !cell.is_loose, cell.is_loose);
    let most = 200 + 9 * cells.len() / 2;
    let cells =
        halve_worst(cells, rank, |&Cell { piece, ends: [from, to], is_loose, .. }, count| {
            let halves = [[from, from.midpoint(to)], [from.midpoint(to), to]];
            (is_loose && count < most)
                .then(|| halves.map(|half| piece.cell(half, &mut taken, slack)))
        });
    cells.iter().map(|cell| cell.error).reduce(f64::max).unwrap_or(f64::INFINITY)
}
