//! A program together with what its proof needs.

use super::effort::{Work, spend};
use super::enclose::Distance;
use super::goal::{Limits, Task};
use crate::check::{Bound, Deviation, Prover};
use crate::schedule::Program;
use crate::syntax::Measure;

/// A polynomial or ratio that may meet a task's tolerances.
pub struct Approximation {
    pub program: Program,
    /// How far it is from the formula in exact arithmetic. `None` if it is the formula as written.
    pub distance: Option<Distance>,
    /// The argument at which it is likeliest to miss a tolerance.
    pub suspect: f64,
    /// The same for `-p(-x)`, if the formula is odd and this program `p` is not.
    pub mirror: Option<Box<Self>>,
}

impl Approximation {
    pub fn deviation(&self, low: f64, high: f64) -> Deviation {
        // The prover asks this once for each piece.
        spend(Work::ProvedStep, self.program.steps.len());
        self.distance.as_ref().map_or(Deviation::NONE, |distance| distance.on(low, high))
    }

    /// A prover of the rounding error alone.
    pub fn rounding(&self, task: &Task, measure: Measure) -> Prover<'_> {
        Prover::new(&self.program, task.float, task.fma).measuring(measure)
    }

    /// A bound on the whole error. The proof stops once that is down to `enough`, which is given
    /// the bound at the suspect argument, and gives `None` to skip the proof.
    pub fn bound(
        &self,
        task: &Task,
        measure: Measure,
        enough: impl Fn(f64) -> Option<f64>,
    ) -> Option<Bound> {
        let deviation = |low, high| self.deviation(low, high);
        let prover = self.rounding(task, measure).approximating(&deviation);
        Some(prover.between(task.range, enough(prover.at(self.suspect))?))
    }

    /// Whether every one of the limits is proved.
    pub fn meets(&self, task: &Task, limits: Limits) -> bool {
        Measure::ALL.into_iter().zip(limits).all(|(measure, limit)| {
            let deviation = |low, high| self.deviation(low, high);
            limit.is_infinite()
                || self.rounding(task, measure).approximating(&deviation).proves(
                    task.range,
                    limit,
                    self.suspect,
                )
        })
    }
}
