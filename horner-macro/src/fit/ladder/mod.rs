//! A *ladder* gives the candidates of one shape, one degree after another.
//!
//! The degree is never bisected: more terms can be worse, since the rounding error grows.

mod polynomials;
mod ratios;

pub use polynomials::{Polynomials, fewest_multiplies};
pub use ratios::{Ratios, ratio_could_fit};

use super::adapted::shifted;
use super::candidate::Candidate;
use super::enclose::Ball;
use super::goal::{Goal, Sample};
use super::minimax::{Ratio, Target};
use super::shape::Shape;
use super::steps::Core;
use crate::schedule::Program;
use crate::syntax::Fma;
use std::cell::Cell;

pub trait Ladder {
    /// The candidates of the next degree. `None` if the ladder has ended, or if that degree cannot
    /// beat a candidate with `ceiling` multiplies.
    fn climb(&mut self, ceiling: Option<usize>) -> Option<Vec<Candidate>>;

    /// The most accurate candidates, for when none meets the tolerance. `best` is the least error
    /// so far.
    fn most_accurate(&mut self, best: f64) -> Vec<Candidate>;
}

/// What every ladder of a search shares.
pub struct Setting<'a> {
    pub goal: &'a Goal,
    pub samples: &'a [Sample],
    pub fma: Fma,
    pub may_adapt: bool,
    /// What is left for the fits of ratios, in targets times terms squared.
    pub entries: Cell<usize>,
}

impl Setting<'_> {
    pub fn estimated(&self, program: Option<Program>) -> Option<Candidate> {
        Some(Candidate::new(program?, self.samples, self.goal, self.fma))
    }
}

/// A shape, made ready for fits.
pub struct Fitting<'a> {
    setting: &'a Setting<'a>,
    shape: Shape,
    /// The centres about which to write each fit.
    centres: Vec<f64>,
    targets: Vec<Target>,
}

impl<'a> Fitting<'a> {
    pub fn new(setting: &'a Setting, shape: Shape, centres: Vec<f64>) -> Self {
        Self { setting, targets: shape.targets(setting.samples), shape, centres }
    }

    fn recentred(&self, ratio: &Ratio) -> Vec<(Shape, Core)> {
        let about = |&centre: &f64| {
            let shape = Shape { centre, ..self.shape.clone() };
            let by = (Ball::exact(centre) - Ball::exact(self.shape.centre)) / shape.unit;
            let ratio =
                Ratio { above: shifted(&ratio.above, by), below: shifted(&ratio.below, by) };
            let core = Core::new(&ratio, &shape, self.setting.goal);
            (shape, core)
        };
        self.centres.iter().map(about).collect()
    }
}

/// Whether rounding alone is over the tolerance, and so far ahead that more terms cannot help.
fn rounding_has_won(candidates: &[Candidate]) -> bool {
    let best = candidates.iter().min_by(|a, b| a.error.total_cmp(&b.error));
    best.is_some_and(|best| best.rounding > 1.0 && best.rounding > 8.0 * best.approximation)
}
