//! A formula over its whole range, as Taylor polynomials with remainders on small pieces.
//!
//! The piece with the worst remainder is split until all are small. A spike or a pole makes the
//! remainder large however narrow it is, so none can hide between samples.

use super::ball::{Ball, exponent, polynomial, power_above};
use super::formula::{Fault, Formula};
use super::taylor::{Span, zeros};
use crate::check::halve_worst;
use crate::error::{Error, Result};
use crate::number::Float;

/// The pieces that a cover may have, times `Formula::work`. It limits the time that a refusal takes.
const EFFORT: usize = 4_000;

/// How closely to enclose the formula. Either may be infinite.
#[derive(Clone, Copy)]
pub struct Precision {
    pub absolute: f64,
    pub relative: f64,
}

pub struct Piece {
    pub span: Span,
    /// In the span's variable. Its value at each point contains the formula's.
    pub polynomial: Vec<Ball>,
    /// The uncertainty, as a multiple of what the precision allows.
    excess: f64,
    fault: Option<Fault>,
}

pub struct Cover<'a> {
    pub formula: &'a Formula,
    pub precision: Precision,
    /// The length of each Taylor series.
    terms: usize,
    /// From left to right.
    pub pieces: Vec<Piece>,
}

impl<'a> Cover<'a> {
    /// `size` is about the formula's largest value. If the effort runs out, the cover is coarser
    /// than `precision` asks, but still rigorous.
    pub fn new(
        formula: &'a Formula,
        [low, high]: [f64; 2],
        precision: Precision,
        size: f64,
    ) -> Result<Self> {
        let bits = -exponent(precision.relative.min(precision.absolute / size).min(1.0));
        let terms = (5 + bits / 5).clamp(9, 17) as usize;
        let mut cover = Self { formula, precision, terms, pieces: Vec::new() };
        let (most, mut failure) = ((EFFORT / formula.work()).clamp(8, 400), None);
        // Of equals the narrowest goes first, which homes in on a pole.
        let rank = |Piece { excess, span, .. }: &Piece| (*excess, span.low - span.high, -span.low);
        let mut pieces = halve_worst(vec![cover.piece(low, high)?], rank, |worst, count| {
            let [left, right] =
                halves(&worst.span).filter(|_| worst.excess > 1.0 && count < most)?;
            let both = || Ok([cover.piece(left[0], left[1])?, cover.piece(right[0], right[1])?]);
            both().map_err(|error: Error| failure = Some(error)).ok()
        });
        failure.map_or(Ok(()), Err)?;
        if let Some(worst) = pieces.last().filter(|worst| worst.excess.is_infinite()) {
            return Err(cover.unbounded(worst, high - low));
        }
        pieces.sort_by(|a, b| a.span.low.total_cmp(&b.span.low));
        cover.pieces = pieces;
        cover.check_edges_of_domains(most.min(60))?;
        Ok(cover)
    }

    /// Where a root or an arcsine may touch the edge of its domain, a piece has no derivative and is
    /// enclosed only where the formula is defined. So look closer, for a point at which it is not.
    fn check_edges_of_domains(&self, most_splits: usize) -> Result<()> {
        let rough = self.pieces.iter().filter(|piece| piece.polynomial.len() == 1);
        let mut spans: Vec<Span> = rough.map(|piece| piece.span).collect();
        for index in 0..most_splits {
            let Some(span) = spans.get(index) else { break };
            for [low, high] in halves(span).into_iter().flatten() {
                let half = Span::new(low, high, low.midpoint(high));
                match self.formula.expand(&half, 2) {
                    Ok(expansion)
                        if expansion.anywhere.coefficients.iter().all(|c| c.is_known()) => {}
                    Err(fault) if fault.domain.is_some() => {
                        return Err(self.formula.error(&fault, half.anchor));
                    }
                    _ => spans.push(half),
                }
            }
        }
        Ok(())
    }

    /// The middle is the best anchor, unless the piece has an exact zero or a removable singularity.
    /// Those are looked for at the number with the fewest bits.
    fn piece(&self, low: f64, high: f64) -> Result<Piece> {
        let (middle, simplest) = (low.midpoint(high), simplest(low, high));
        let piece = self.anchored(Span::new(low, high, middle))?;
        if piece.excess.is_finite() || simplest == middle {
            return Ok(piece);
        }
        self.anchored(Span::new(low, high, simplest))
    }

    fn anchored(&self, span: Span) -> Result<Piece> {
        match self.formula.expand(&span, self.terms) {
            Ok(expansion) => {
                let polynomial = expansion.polynomial(&span);
                let excess = self.excess(&polynomial, &span);
                Ok(Piece { span, polynomial, excess, fault: None })
            }
            Err(fault) if fault.is_at_anchor => Err(self.formula.error(&fault, span.anchor)),
            Err(fault) => {
                let polynomial = vec![Ball::UNKNOWN];
                Ok(Piece { span, polynomial, excess: f64::INFINITY, fault: Some(fault) })
            }
        }
    }

    fn excess(&self, f: &[Ball], span: &Span) -> f64 {
        let absolute = span.sum_of_powers(f, |c| c.radius) / self.precision.absolute;
        let relative = if self.precision.relative.is_finite() {
            let f = &f[zeros(f).min(f.len() - 1)..];
            let least = f[0].least() - span.reach * span.sum_of_powers(&f[1..], |c| c.largest());
            span.sum_of_powers(f, |c| c.radius) / (self.precision.relative * least.max(0.0))
        } else {
            0.0
        };
        if absolute >= 0.0 && relative >= 0.0 { absolute.max(relative) } else { f64::INFINITY }
    }

    fn unbounded(&self, piece: &Piece, width: f64) -> Error {
        let Span { low, high, anchor, .. } = piece.span;
        let (place, at) = (self.formula.place(), self.formula.location(anchor));
        if let Some(error) = self.formula.too_small(anchor).filter(|_| piece.fault.is_none()) {
            return error;
        }
        match &piece.fault {
            // Only at a pole or a zero does the halving go on until the piece is next to nothing.
            _ if high - low > 1e-11 * width && halves(&piece.span).is_some() => {
                Error::new(place, format!("this varies too much to be bounded, near {at}"))
                    .help("narrow `over`")
            }
            Some(fault) => self.formula.error(fault, anchor),
            None => Error::new(
                place,
                format!("this has a zero near {at}, where no relative error can be bounded"),
            )
            .help("use `max_error`, or shift the variable so that the zero is at 0"),
        }
    }

    /// Contains the formula's value at `x`, which is in the range.
    pub fn value(&self, x: f64) -> Ball {
        let index = self.pieces.partition_point(|piece| piece.span.high < x);
        let piece = &self.pieces[index.min(self.pieces.len() - 1)];
        polynomial(&piece.polynomial, piece.span.t(x))
    }

    /// Each exact zero with its order, if the precision is relative.
    pub fn zeros(&self) -> Vec<(f64, usize)> {
        let zero = |piece: &Piece| (piece.span.anchor, zeros(&piece.polynomial));
        let mut all: Vec<_> = self.pieces.iter().map(zero).collect();
        all.retain(|&(_, order)| order > 0 && self.precision.relative.is_finite());
        all.dedup_by_key(|zero| zero.0);
        all
    }
}

/// Split near the middle, at a number of few bits. `None` if the span is too narrow.
fn halves(&Span { low, high, .. }: &Span) -> Option<[[f64; 2]; 2]> {
    let margin = high * 0.3 - low * 0.3;
    let middle = simplest(low + margin, high - margin);
    (low < middle && middle < high).then_some([[low, middle], [middle, high]])
}

/// The number from `low` to `high` that is a multiple of the highest power of two.
pub fn simplest(low: f64, high: f64) -> f64 {
    if low <= 0.0 && high >= 0.0 {
        return 0.0;
    }
    if high < 0.0 {
        return -simplest(-high, -low);
    }
    let mut step = power_above(high);
    for _ in 0..=Float::F64.precision() {
        let multiple = (high / step).floor() * step;
        if multiple >= low {
            return multiple;
        }
        step /= 2.0;
    }
    low
}
