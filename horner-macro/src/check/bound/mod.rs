//! A rigorous bound on a program's absolute error over a range.
//!
//! Over the whole range at once a bound is loose, so the piece with the worst bound is halved until
//! that is close to the bound at a single point, which no halving can improve on.

mod model;
mod piece;

use crate::number::{Float, Rational};
use crate::schedule::Program;
use crate::syntax::Fma;
use piece::Analysis;
use std::collections::BinaryHeap;

/// Steps to analyse before settling for the bound so far. It keeps a proof to a tenth of a second.
const EFFORT: usize = 16_000;

#[derive(Clone, Copy, Debug)]
pub struct Bound {
    /// Infinite if a pole or an overflow cannot be ruled out.
    pub error: f64,
    /// Where it is worst, and in which output.
    pub at: f64,
    pub order: usize,
}

/// Ordered by its bound, whose bits order as the number does.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Piece {
    error: u64,
    /// Of equal bounds the narrowest goes first, which homes in on a pole.
    halvings: usize,
    ends: [u64; 2],
    order: usize,
}

impl Piece {
    fn error(&self) -> f64 {
        f64::from_bits(self.error)
    }
}

pub struct Prover<'a> {
    analysis: Analysis<'a>,
    fusions: &'static [bool],
    float: Float,
    steps: usize,
}

/// The arguments that count as inside: each end as the type rounds it.
pub fn ends(over: &[Rational; 2], float: Float) -> [f64; 2] {
    over.each_ref().map(|end| end.round(float).clamp(-float.largest(), float.largest()))
}

impl<'a> Prover<'a> {
    pub fn new(program: &'a Program, float: Float, fma: Fma) -> Self {
        let fusions: &[bool] = match fma {
            Fma::Auto => &[false, true],
            Fma::Always => &[true],
            Fma::Never => &[false],
        };
        let steps = fusions.len() * (program.steps.len() - program.constants.len()).max(8);
        Self { analysis: Analysis::new(program, float), fusions, float, steps }
    }

    /// No bound that can be proved for a range with `x` in it is below this.
    pub fn at(&self, x: f64) -> f64 {
        self.piece(x, x, 0).error()
    }

    /// Stops early once the bound is down to `enough`.
    pub fn over(&self, over: &[Rational; 2], enough: f64) -> Bound {
        let [low, high] = ends(over, self.float);
        let mut floor = self.piece(low, low, 0).max(self.piece(high, high, 0));
        let mut worst = self.piece(low, high, 0);
        let mut pieces = BinaryHeap::new();
        let rounds = (EFFORT / (3 * self.steps)).max(8);
        for round in 0..8 * rounds {
            let (error, [low, high]) = (worst.error(), worst.ends.map(f64::from_bits));
            let middle = split(low, high);
            // Only a search for any finite bound is worth the extra rounds.
            let settled = error.is_finite() && (error <= floor.error() * 1.02 || round >= rounds);
            if error <= enough || settled || middle <= low || middle >= high {
                break;
            }
            floor = floor.max(self.piece(middle, middle, 0));
            pieces.extend(
                [(low, middle), (middle, high)]
                    .map(|(low, high)| self.piece(low, high, worst.halvings + 1)),
            );
            worst = pieces.pop().unwrap_or(worst);
            if floor.error().is_infinite() && worst.halvings > 24 {
                break;
            }
        }
        // A finite bound may settle while its piece is still wide; the worst point says more.
        let place = if worst.error().is_finite() { &floor } else { &worst };
        let [low, high] = place.ends.map(f64::from_bits);
        Bound { error: worst.error(), at: low.midpoint(high), order: place.order }
    }

    fn piece(&self, low: f64, high: f64, halvings: usize) -> Piece {
        let errors = self
            .fusions
            .iter()
            .flat_map(|&fused| self.analysis.errors(low, high, fused).into_iter().zip(0..));
        let bits = |error: f64| if error.is_nan() { f64::INFINITY } else { error }.to_bits();
        let (error, order) =
            errors.map(|(error, order)| (bits(error), order)).max().unwrap_or_default();
        Piece { error, halvings, ends: [low, high].map(f64::to_bits), order }
    }
}

/// The middle, or for a piece that spans many powers of ten, about the middle power.
fn split(low: f64, high: f64) -> f64 {
    let (far, near) = if high > -low { (high, low) } else { (low, high) };
    let near = if near * far > 0.0 { near.abs() } else { far.abs().min(1.0) };
    if far.abs() > 1024.0 * near {
        (far.abs().sqrt() * near.sqrt()).copysign(far)
    } else {
        low.midpoint(high)
    }
}

/// Two digits, rounded up, so that the text can be used as `max_error`.
pub fn rounded_up(error: f64) -> String {
    let candidates =
        [error, error * 1.004, error * 1.012, error * 1.025, error * 1.06, error * 2.0];
    let mut texts = candidates.into_iter().map(|candidate| format!("{candidate:.1e}"));
    texts
        .find(|text| text.parse().is_ok_and(|shown: f64| shown > error))
        .unwrap_or_else(|| format!("{error:e}"))
}
