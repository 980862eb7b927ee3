//! How far a program, run in exact arithmetic, is from the formula.
//!
//! The program itself is expanded on each piece, so nothing that the fit believed about it is used.

use super::ball::{Ball, TINY};
use super::cover::{Cover, Piece};
use super::series::Series;
use super::taylor::{Expansion, Span, zeros};
use crate::check::Deviation;
use crate::number::Float;
use crate::schedule::{Constant, Op, Operand, Part, Program};

/// How many more pieces than the cover has a program may need.
const MOST_SPLITS: usize = 100;

/// The difference on each piece, from left to right.
pub struct Distance {
    absolute: Vec<Quotient>,
    /// Empty unless the cover's precision is relative.
    relative: Vec<Quotient>,
    /// How far above the true largest value each bound may be.
    slack: [f64; 2],
}

impl Distance {
    pub fn new(cover: &Cover, program: &Program, float: Float) -> Self {
        let constants: Vec<Ball> = program.constants.iter().map(|c| ideal(c, float)).collect();
        let slack = [cover.precision.absolute, cover.precision.relative];
        let mut distance = Self { absolute: Vec::new(), relative: Vec::new(), slack };
        let mut pending: Vec<Piece> = cover.pieces.iter().rev().cloned().collect();
        let mut splits = 0;
        while let Some(piece) = pending.pop() {
            let (span, f) = (piece.span, &piece.polynomial);
            let p = expand(program, &constants, &span, cover.terms);
            if splits < MOST_SPLITS && cover.excess(&p, f, &span) > piece.excess.max(1.0) {
                splits += 1;
                match cover.halves(&piece) {
                    Ok(Some([left, right])) if (left.excess + right.excess).is_finite() => {
                        pending.extend([right, left]);
                        continue;
                    }
                    _ => {}
                }
            }
            let term = |of: &[Ball], k: usize| of.get(k).copied().unwrap_or(Ball::ZERO);
            let difference: Vec<Ball> =
                (0..f.len().max(p.len())).map(|k| term(f, k) - term(&p, k)).collect();
            distance.absolute.push(Quotient::new(&difference, &[Ball::ONE], span));
            if cover.precision.relative.is_finite() {
                let shared = zeros(f).min(zeros(&difference));
                distance.relative.push(Quotient::new(&difference[shared..], &f[shared..], span));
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

fn expand(program: &Program, constants: &[Ball], span: &Span, terms: usize) -> Vec<Ball> {
    let mut values: Vec<Expansion> = Vec::with_capacity(program.steps.len());
    let signed = |values: &[Expansion], operand: Operand| match &values[operand.step] {
        value if operand.negated => value.map(Series::negated),
        value => value.clone(),
    };
    for step in &program.steps {
        let operand = |index: usize| signed(&values, step.operands[index]);
        let product = || operand(0).with(&operand(1), Series::times);
        let value = match step.op {
            Op::Input(_) => Expansion::variable(span, terms),
            Op::Constant(index) => Expansion::constant(constants[index], terms),
            Op::Add => operand(0).with(&operand(1), Series::plus),
            Op::Mul => product(),
            Op::MulAdd => product().with(&operand(2), Series::plus),
            Op::Div => operand(0).with(&operand(1), Series::over),
            _ => return vec![Ball::UNKNOWN],
        };
        values.push(value.tightened(span));
    }
    signed(&values, program.outputs[0]).polynomial(span)
}

/// A polynomial in plain `f64`, for speed, and how far a value computed from it may be off.
struct Rounded {
    coefficients: Vec<f64>,
    noise: f64,
}

/// Longer than any series.
const MOST_TERMS: usize = 20;

/// Far more than the relative error of the few hundred roundings behind one bound.
const MARGIN: f64 = 1e-13;

impl Rounded {
    fn new(polynomial: &[Ball], span: &Span) -> Self {
        let reach = span.reach * (1.0 + MARGIN);
        let doubt = |c: &Ball| c.radius + c.largest() * MARGIN + TINY;
        let noise = polynomial.iter().rev().fold(0.0, |sum, c| sum * reach + doubt(c));
        let coefficients = polynomial.iter().map(|coefficient| coefficient.high).collect();
        Self { coefficients, noise: noise * (1.0 + MARGIN) }
    }

    /// The absolute value at `middle`, and the most that it changes within `radius` of there.
    fn around(&self, middle: f64, radius: f64) -> (f64, f64) {
        let (mut shifted, length) = ([0.0; MOST_TERMS], self.coefficients.len());
        shifted[..length].copy_from_slice(&self.coefficients);
        let (mut done, mut change, mut power) = (0, 0.0, 1.0);
        while done < length {
            let mut k = length - 1;
            while k > done {
                shifted[k - 1] += shifted[k] * middle;
                k -= 1;
            }
            if done > 0 {
                power *= radius;
                change += shifted[done].abs() * power;
            }
            done += 1;
        }
        (shifted[0].abs(), change)
    }
}

struct Quotient {
    above: Rounded,
    below: Rounded,
    span: Span,
}

impl Quotient {
    fn new(above: &[Ball], below: &[Ball], span: Span) -> Self {
        Self { above: Rounded::new(above, &span), below: Rounded::new(below, &span), span }
    }
}

/// At least the largest absolute value from `low` to `high`, found by halving until the bound is
/// close to a value that is really taken.
fn largest(pieces: &[Quotient], low: f64, high: f64, slack: f64) -> f64 {
    let first = pieces.partition_point(|piece| piece.span.high < low);
    let touched = pieces[first..].iter().take_while(|piece| piece.span.low <= high);
    let t = |span: &Span, x: f64| span.t(x.clamp(span.low, span.high)).high;
    let mut cells: Vec<_> =
        touched.map(|piece| (piece, t(&piece.span, low), t(&piece.span, high), 0)).collect();
    if cells.is_empty() {
        return f64::INFINITY;
    }
    let slack = if slack.is_finite() { slack } else { 0.0 };
    let (mut taken, mut bound, mut next) = (0.0_f64, 0.0_f64, 0);
    let most_cells = 400 + 8 * cells.len();
    while let Some(&(piece, from, to, depth)) = cells.get(next) {
        next += 1;
        let middle = from.midpoint(to);
        // The ends of the cell were rounded.
        let radius = (to - from) / 2.0 + piece.span.reach * 4.0 * f64::EPSILON;
        let (above, rise) = piece.above.around(middle, radius);
        let (below, fall) = piece.below.around(middle, radius);
        taken = taken.max(above / below);
        let is_close = above + rise <= (taken * 1.004 + slack) * (below - fall);
        if !is_close && from < to && depth < 50 && cells.len() < most_cells {
            cells.extend([(piece, from, middle, depth + 1), (piece, middle, to, depth + 1)]);
            continue;
        }
        let (most, least) = (above + rise + piece.above.noise, below - fall - piece.below.noise);
        if !(most.is_finite() && least > 0.0) {
            return f64::INFINITY;
        }
        bound = bound.max(most / least * (1.0 + MARGIN) + TINY);
    }
    bound
}
