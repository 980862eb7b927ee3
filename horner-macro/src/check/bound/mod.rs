//! A rigorous bound on a program's error over a range.
//!
//! A bound for the whole range at once is loose. So the piece with the worst bound is halved, again
//! and again, until that bound is close to the one at a single point, which no halving can improve.
//!
//! [`analysis`] follows the steps on one piece. It works on [`value`]s, which are made of the
//! enclosures in [`model`]. [`measure`] turns its result into the unit that was asked for.

mod analysis;
mod halving;
mod measure;
mod model;
mod value;

pub use halving::halve_worst;
pub use measure::Deviation;

use crate::number::{Float, Rational};
use crate::schedule::Program;
use crate::syntax::{Fma, Measure};
use analysis::Analysis;
use value::Frame;

/// Steps to analyse before settling for the bound so far. It keeps a proof to a tenth of a second.
const EFFORT: usize = 16_000;

/// Steps to analyse in search of a finite bound, once the proof has failed. It is about a second.
const EFFORT_AFTER_FAILURE: usize = 250_000;

/// After this many halvings a piece is narrow enough to name as the place of a failure.
const NARROW: usize = 24;

#[derive(Clone, Copy, Debug)]
pub struct Bound {
    /// Infinite if a pole or an overflow cannot be ruled out. A bound that is not absolute is also
    /// infinite if terms may cancel to zero.
    pub error: f64,
    /// The argument near which the bound is worst.
    pub at: f64,
    /// The output in which it is worst.
    pub order: usize,
}

/// A part of the range, ordered by its bound.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Piece {
    error: f64,
    /// Of equal bounds the narrowest piece goes first, so that the search closes in on one pole.
    halvings: usize,
    /// The bits of the two ends.
    ends: [u64; 2],
    order: usize,
}

impl Piece {
    fn worse(self, other: Self) -> Self {
        if other >= self { other } else { self }
    }
}

pub struct Prover<'a> {
    analysis: Analysis<'a>,
    /// Whether multiply-adds are fused, for each case that the bound must cover.
    fusions: &'static [bool],
    float: Float,
    measure: Measure,
    /// The arguments at which a factor of the program is exactly zero. A piece is analysed relative
    /// to the nearest of them. Empty for an absolute bound, which has no need of that.
    roots: Vec<f64>,
    deviation: &'a dyn Fn(f64, f64) -> Deviation,
    steps_per_piece: usize,
}

/// The first and last argument in the range: each end as the type rounds it.
pub fn ends(over: &[Rational; 2], float: Float) -> [f64; 2] {
    over.each_ref().map(|end| end.round(float).clamp(-float.largest(), float.largest()))
}

impl<'a> Prover<'a> {
    /// A prover of the absolute error against the program's exact polynomial.
    pub fn new(program: &'a Program, float: Float, fma: Fma) -> Self {
        let fusions: &[bool] = match fma {
            Fma::Auto => &[false, true],
            Fma::Always => &[true],
            Fma::Never => &[false],
        };
        Self {
            analysis: Analysis::new(program, float),
            fusions,
            float,
            measure: Measure::Absolute,
            roots: Vec::new(),
            deviation: &|_, _| Deviation::NONE,
            steps_per_piece: fusions.len() * (program.steps.len() - program.constants.len()).max(8),
        }
    }

    pub fn measuring(self, measure: Measure) -> Self {
        let roots = if measure == Measure::Absolute { Vec::new() } else { self.analysis.roots() };
        Self { measure, roots, ..self }
    }

    /// Measures the error against a function that the polynomial approximates. `deviation` says how
    /// far apart the two may be between its two arguments, which may be equal.
    #[cfg(any(test, feature = "approx"))]
    pub fn approximating(self, deviation: &'a dyn Fn(f64, f64) -> Deviation) -> Self {
        Self { deviation, ..self }
    }

    /// The bound at `x` alone. A range that holds `x` gets no better one.
    pub fn at(&self, x: f64) -> f64 {
        self.piece(x, x).error
    }

    /// Whether the error is within `limit` on the whole range. `suspect` is a point that is likely
    /// to fail, and is tried first because that is quick.
    pub fn proves(&self, range: [f64; 2], limit: f64, suspect: f64) -> bool {
        self.at(suspect) <= limit && self.search(range, limit, 0).error <= limit
    }

    /// The bound for the range. The search stops early once that is down to `enough`.
    pub fn over(&self, over: &[Rational; 2], enough: f64) -> Bound {
        self.between(ends(over, self.float), enough)
    }

    /// As [`Self::over`], from one number of the type to another.
    pub fn between(&self, range: [f64; 2], enough: f64) -> Bound {
        self.search(range, enough, if enough > 0.0 { EFFORT_AFTER_FAILURE } else { usize::MAX })
    }

    /// Once one point is known to be above `enough`, at most `patience` steps are analysed in all.
    fn search(&self, [low, high]: [f64; 2], enough: f64, patience: usize) -> Bound {
        let mut worst_point = self.piece(low, low).worse(self.piece(high, high));
        let rounds = (EFFORT / (3 * self.steps_per_piece)).max(8);
        let halves = |&Piece { error, halvings, ends, .. }: &Piece, count: usize| {
            let floor = worst_point.error;
            let is_sharp = floor > enough && error <= floor * 1.02;
            // The halvings past `rounds` are only for finding a finite bound at all.
            let is_settled = error.is_finite() && (is_sharp || count > rounds);
            let is_hopeless = count > 8 * rounds
                || (floor > enough && 3 * count * self.steps_per_piece > patience)
                || (floor.is_infinite() && halvings > NARROW);
            if error <= enough || is_settled || is_hopeless {
                return None;
            }
            let halves = self.halves(ends.map(f64::from_bits))?;
            worst_point = worst_point.worse(self.piece(halves[0][1], halves[0][1]));
            Some(halves.map(|[low, high]| {
                let half = self.piece(low, high);
                Piece { error: half.error.min(error), halvings: halvings + 1, ..half }
            }))
        };
        let pieces = halve_worst(vec![self.piece(low, high)], |piece| *piece, halves);
        let worst = pieces[pieces.len() - 1];
        // A finite bound may settle while its piece is still wide. The worst point then says more.
        let root = worst.ends.map(f64::from_bits).into_iter().find(|end| self.roots.contains(end));
        let root = root.filter(|_| worst.halvings > NARROW);
        let place = if worst.error.is_finite() && root.is_none() { &worst_point } else { &worst };
        let [low, high] = place.ends.map(f64::from_bits);
        Bound { error: worst.error, at: root.unwrap_or(low.midpoint(high)), order: place.order }
    }

    /// Two smaller pieces that hold every argument of this one, if there are such.
    fn halves(&self, [low, high]: [f64; 2]) -> Option<[[f64; 2]; 2]> {
        let is_inside = |x: f64| low < x && x < high;
        let mut middle = middle(low, high);
        if self.measure != Measure::Absolute {
            let rounded = self.float.round(middle);
            middle = self.nearest_root(middle).filter(|&root| is_inside(root)).unwrap_or(rounded);
            // A root between two neighbouring floats does no harm, since it is never the argument.
            if low < high && !is_inside(middle) {
                return Some([[low, low], [high, high]]);
            }
        }
        is_inside(middle).then_some([[low, middle], [middle, high]])
    }

    fn nearest_root(&self, x: f64) -> Option<f64> {
        self.roots.iter().copied().reduce(|a, b| if (a - x).abs() <= (b - x).abs() { a } else { b })
    }

    fn piece(&self, low: f64, high: f64) -> Piece {
        let root = self.nearest_root(low.midpoint(high));
        let frame = &Frame::new(low, high, root, self.float);
        let deviation = (self.deviation)(low, high);
        let mut worst = (0.0, 0);
        for &fused in self.fusions {
            for (order, output) in self.analysis.outputs(frame, fused).iter().enumerate() {
                let error = output.as_ref().map_or(f64::INFINITY, |output| {
                    measure::error(self.measure, output, frame, deviation)
                });
                let error = if error.is_nan() { f64::INFINITY } else { error };
                if (error, order) > worst {
                    worst = (error, order);
                }
            }
        }
        Piece { error: worst.0, halvings: 0, ends: [low, high].map(f64::to_bits), order: worst.1 }
    }
}

/// The midpoint, or for a piece that spans many powers of ten, about the middle power.
fn middle(low: f64, high: f64) -> f64 {
    let (far, near) = if high > -low { (high, low) } else { (low, high) };
    let near = if near * far > 0.0 { near.abs() } else { far.abs().min(1.0) };
    if far.abs() > 1024.0 * near {
        (far.abs().sqrt() * near.sqrt()).copysign(far)
    } else {
        low.midpoint(high)
    }
}

/// A bound in two digits, rounded up, so that the text can be given as a tolerance.
pub fn rounded_up(error: f64, measure: Measure) -> String {
    if measure == Measure::Ulps && (error == 0.0 || error == 0.5) {
        return error.to_string();
    }
    for factor in [1.0, 1.004, 1.012, 1.025, 1.06, 2.0] {
        let text = format!("{:.1e}", error * factor);
        if let Some(shown) = text.parse::<f64>().ok().filter(|&shown| shown > error) {
            let is_plain = measure == Measure::Ulps && (0.01..1e4).contains(&shown);
            return if is_plain { shown.to_string() } else { text };
        }
    }
    format!("{error:e}")
}
