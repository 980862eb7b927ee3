//! `within`: a promise that every result lies in a range.
//!
//! A clamp moves a result to an end of that range. If the function is inside, that brings the
//! result closer. If it is outside, its distance from the end must be within the tolerance.

use super::cells::{Cell, Sweep, finite, middle};
use super::domain::Stretch;
use super::planner::{Job, Planner};
use super::running::Running;
use super::solution::{EVERY_FLOAT, Solution};
use crate::check::four_digits;
use crate::fit::enclose::{Extended, Hull, Span, simplest};

const MOST_CELLS: usize = 500;

impl Planner<'_> {
    /// The solution, with a clamp at each end of `bounds` that it may pass.
    pub fn clamped(
        &self,
        job: &Job,
        stretches: &[Stretch],
        solution: Solution,
        bounds: Cell,
    ) -> Option<Solution> {
        let [absolute, relative, ulps] = job.allowed.0;
        let relative = relative.min(2.0 * ulps * self.float.roundoff());
        let mut clamp = EVERY_FLOAT;
        for side in [0, 1] {
            let mut allowed = EVERY_FLOAT;
            allowed[side] = bounds[side];
            let stays = |values: Hull| {
                let size = values.largest().max(self.float.least_normal().into());
                let room = (size * relative).min(absolute.into());
                let widened = values.widened(room);
                widened.largest() <= self.float.largest().into()
                    && widened.is_inside(Hull::new(allowed))
            };
            let is_idle = solution.values.is_inside(Hull::new(allowed))
                || self.first_breach(job, stretches, MOST_CELLS / 4, &stays).is_none();
            clamp[side] = if is_idle { clamp[side] } else { bounds[side] };
        }
        if clamp == EVERY_FLOAT {
            return Some(solution);
        }
        let ends = clamp.map(|end| if end.is_finite() { four_digits(end) } else { String::new() });
        let note = format!(
            "clamp to {}..{}{}",
            ends[0],
            if clamp[1].is_finite() { "=" } else { "" },
            ends[1]
        );
        let notes = [solution.notes.clone(), vec![note]].concat();
        let clamped =
            Solution::written(Some(solution.usual_range()), Hull::new(bounds), notes, |writer| {
                let value = writer.call(&solution, writer.x);
                writer.clamped(value, clamp)
            })?;
        Some(Solution { fit: solution.fit, ..clamped })
    }

    /// An argument near which the function may leave `bounds` by more than the tolerance.
    pub fn leaves(&self, job: &Job, stretches: &[Stretch], bounds: Cell) -> Option<f64> {
        let bounds = Hull::new(bounds);
        self.first_breach(job, stretches, MOST_CELLS, &|values| {
            let excess = |end: Extended, bound: Extended| {
                if bound.is_finite() { end + -bound } else { Extended::ZERO }
            };
            let above = (excess(values.high, bounds.high), Hull { low: bounds.high, ..values });
            let below = (excess(-values.low, -bounds.low), Hull { high: bounds.low, ..values });
            [above, below].into_iter().filter(|part| part.0 > Extended::ZERO).all(
                |(absolute, outside)| {
                    let error = Running { absolute, ..Running::exact(outside.clamped(values)) };
                    absolute.is_finite() && error.share(self.float, job.allowed) <= 1.0
                },
            )
        })
    }

    /// The first argument at which `holds` could not be shown for the function's values.
    fn first_breach(
        &self,
        job: &Job,
        stretches: &[Stretch],
        most_cells: usize,
        holds: &dyn Fn(Hull) -> bool,
    ) -> Option<f64> {
        for stretch in stretches.iter().filter(|stretch| stretch.is_defined) {
            let job = job.on(stretch.cell);
            for end in stretch.cell.into_iter().filter(|end| end.is_infinite()) {
                if !self.holds_at(&job, end, holds) {
                    return Some(end);
                }
            }
            let sweep = Sweep::thorough(self.float, most_cells);
            let failure = sweep.first_failure(&[finite(self.float, stretch.cell)], |cell| {
                self.holds_on(&job.on(cell), holds)
                    || cell[0] == cell[1] && self.holds_at(&job, cell[0], holds)
            });
            if let Some(cell) = failure {
                return Some(if cell[0] == cell[1] { cell[0] } else { middle(self.float, cell) });
            }
        }
        None
    }

    /// For the value or the limit at one argument.
    fn holds_at(&self, job: &Job, x: f64, holds: &dyn Fn(Hull) -> bool) -> bool {
        let is_high = x == job.range[1]
            || x > job.range[0] && job.term.branch(x) == job.term.branch(self.float.next(x, -1));
        let limit = self.end_value(
            &job.on(if is_high { [job.range[0], x] } else { [x, job.range[1]] }),
            is_high,
        );
        limit.is_some_and(|limit| {
            holds(if limit.is_known() { limit.into() } else { limit.high.into() })
        })
    }

    /// By three enclosures in turn. The later ones are slower, and follow terms that cancel.
    fn holds_on(&self, job: &Job, holds: &dyn Fn(Hull) -> bool) -> bool {
        let (x, [low, high]) = (Hull::new(job.range), job.range);
        let plain = job.term.on(x);
        let is_far = || x.least() > 16.0.into() && job.term.is_smooth() && plain.is_ok();
        if plain.is_ok_and(holds)
            || is_far() && self.line(job, high > 0.0).term().on(x).is_ok_and(holds)
        {
            return true;
        }
        let is_narrow = high - low <= low.abs().max(high.abs()).max(1.0) / 2.0;
        let formula = is_narrow.then(|| self.formula(&job.term)).flatten();
        formula.is_some_and(|formula| {
            // A 0/0 near zero cancels only in an expansion about zero.
            let near_zero = (x.largest() < 1e-6.into()).then_some([low.min(-1e-6), high.max(1e-6)]);
            [job.range].into_iter().chain(near_zero).any(|[low, high]| {
                let expansion = formula.expand(&Span::new(low, high, simplest(low, high)), 5);
                expansion.is_ok_and(|expansion| holds(expansion.anywhere.value().into()))
            })
        })
    }
}
