//! The search for the cheapest program that can be proved, in one type.
//!
//! Each ladder climbs until it has a candidate whose estimate meets the tolerance, or can no longer
//! be the cheapest. The cheapest of those goes to the prover. If that fails, the climb goes on.

use super::candidate::{Candidate, Cost};
use super::effort;
use super::enclose::{Cover, Distance, simplest};
use super::goal::{Goal, Task};
use super::ladder::{Fitting, Ladder, Polynomials, Ratios, Setting};
use super::pins::{Pin, pinned};
use super::promises::differing_mirror;
use super::proof::Approximation;
use super::shape::{Shape, is_odd, short_middle, symmetric};
use crate::error::Result;
use crate::schedule::Program;
use crate::syntax::Measure;

/// A proof that fails takes the longest, so only this many are tried.
const MOST_PROOFS: usize = 8;

/// An error this many times the tolerance, or what the type allows, is nowhere near it.
const FAR_ABOVE: f64 = 64.0;

/// The matrix entries that the fits of ratios may set up: about a third of a second, unoptimised.
const MOST_ENTRIES: usize = 6_000_000;

/// A fitted program may have a factor for each zero, and a proof must multiply them all out.
const MOST_ZEROS: usize = 24;

/// The cheapest approximation that is proved to meet the task and the pins.
pub fn search(task: &Task, pins: &[Pin]) -> Result<Option<Approximation>> {
    searching(task, pins, |search, ladders| {
        // An estimate can be too high, as it is for a formula that the type evaluates exactly.
        search.cheapest(ladders).or_else(|| {
            effort::check()?;
            search.most_accurate(ladders).into_iter().find(|found| search.is_proved(found))
        })
    })
}

/// As [`search`], but it trusts the estimates.
pub fn quick_search(task: &Task) -> Result<Option<Approximation>> {
    searching(task, &[], |search, ladders| search.cheapest(ladders))
}

/// The formula as written, if it can be, and the most accurate fit. They depend on which
/// tolerances the task has, but not on their sizes.
pub fn most_accurate(task: &Task) -> Result<Vec<Approximation>> {
    let limits = task.limits.map(|limit| if limit.is_finite() { 0.0 } else { limit });
    let task = Task { limits, ceiling: None, ..*task };
    effort::apart(effort::UNLIMITED, || {
        searching(&task, &[], |search, ladders| search.most_accurate(ladders))
    })
}

/// Encloses the formula and sets up the ladders for `run`.
fn searching<T>(
    task: &Task,
    pins: &[Pin],
    run: impl for<'b> FnOnce(&mut Search<'_, 'b>, &mut [Box<dyn Ladder + 'b>]) -> T,
) -> Result<T> {
    let goal = &Goal::new(task)?;
    let cover = Cover::new(task.formula, task.range, goal.precision(), goal.size)?;
    let (samples, may_adapt) = (&goal.samples(&cover), task.reorder.is_none());
    let setting =
        &Setting { goal, samples, fma: task.fma, may_adapt, entries: MOST_ENTRIES.into() };
    let mut search = Search { task, setting, cover, pins, seen: Vec::new() };
    let mut ladders = search.ladders();
    Ok(run(&mut search, &mut ladders))
}

struct Search<'a, 'b> {
    task: &'a Task<'a>,
    setting: &'b Setting<'b>,
    cover: Cover<'a>,
    pins: &'a [Pin],
    /// Every candidate so far.
    seen: Vec<Candidate>,
}

impl<'b> Search<'_, 'b> {
    /// The polynomials come first: they are quick, and their cost rules out most ratios.
    fn ladders(&self) -> Vec<Box<dyn Ladder + 'b>> {
        let (setting, goal) = (self.setting, self.setting.goal);
        let [low, high] = goal.range;
        let (middle, zeros) = (goal.float.round(low.midpoint(high)), self.cover.zeros());
        if zeros.iter().map(|zero| zero.1).sum::<usize>() > MOST_ZEROS {
            return Vec::new();
        }
        let constrained = |shape: Shape| {
            let shape =
                zeros.iter().try_fold(shape, |shape, &zero| shape.through_zero(zero, goal))?;
            let reversed: Vec<Pin> = self.pins.iter().rev().copied().collect();
            let orders =
                [self.pins, &reversed].map(|pins| pinned(shape.clone(), pins, goal, setting.fma));
            let trims =
                |shape: &Shape| shape.layers.iter().filter(|layer| layer.trim != 0.0).count();
            orders.into_iter().flatten().min_by_key(trims)
        };
        let (mut polynomials, mut ratios) = (Vec::new(), Vec::new());
        let mut is_balanced = false;
        for centre in distinct([0.0, middle]) {
            let Some(shape) = symmetric(self.cover.formula, centre, goal).and_then(constrained)
            else {
                continue;
            };
            is_balanced |= shape.is_balanced(goal);
            polynomials.push(Fitting::new(setting, shape.clone(), vec![centre]));
            ratios.push(Fitting::new(setting, shape, vec![centre]));
            if is_balanced {
                break;
            }
        }
        // A range that is balanced about the centre keeps the symmetry, even if an adapted form
        // without it would be cheaper.
        if let Some(shape) =
            constrained(Shape::new(short_middle(goal), false, goal)).filter(|_| !is_balanced)
        {
            let roots = shape.layers.iter().flat_map(|layer| layer.factor.roots());
            let centres = distinct([0.0].into_iter().chain(roots.take(1)).chain([shape.centre]));
            polynomials.push(Fitting::new(setting, shape.clone(), centres.clone()));
            let centre = self.singular_place().unwrap_or(shape.centre);
            let shape = Shape { layers: shape.layers, ..Shape::new(centre, false, goal) };
            ratios.push(Fitting::new(setting, shape, distinct([0.0, centre])));
        }
        let polynomials = polynomials.into_iter().map(|one| Box::new(Polynomials::new(one)) as _);
        polynomials.chain(ratios.into_iter().map(|one| Box::new(Ratios::new(one)) as _)).collect()
    }

    /// Where the cover's pieces crowd, if they do. A ratio has its poles near there, and is well
    /// conditioned only about that place.
    fn singular_place(&self) -> Option<f64> {
        let goal = self.setting.goal;
        let spans = self.cover.pieces.iter().map(|piece| piece.span);
        let narrowest = spans.min_by(|a, b| (a.high - a.low).total_cmp(&(b.high - b.low)))?;
        let (width, [low, high]) = (narrowest.high - narrowest.low, goal.range);
        let place = simplest(narrowest.low - 4.0 * width, narrowest.high + 4.0 * width);
        (width < (high - low) / 64.0).then(|| goal.float.round(place))
    }

    fn cheapest(&mut self, ladders: &mut [Box<dyn Ladder + 'b>]) -> Option<Approximation> {
        if self.setting.goal.is_beyond_type {
            return None;
        }
        let as_written = self.setting.estimated(self.task.as_written.cloned());
        let most = self.task.ceiling.unwrap_or(usize::MAX);
        // Each candidate that awaits its proof, with its ladder unless it is the formula as written.
        let mut hopeful: Vec<(Candidate, Option<usize>)> = as_written
            .into_iter()
            .filter(|it| it.rounding <= 1.0 && it.cost.multiplies <= most)
            .map(|it| (it, None))
            .collect();
        for _ in 0..MOST_PROOFS {
            for (index, ladder) in ladders.iter_mut().enumerate() {
                while effort::left() > 0 && hopeful.iter().all(|entry| entry.1 != Some(index)) {
                    let ceiling = hopeful.iter().map(|entry| entry.0.cost.multiplies).min();
                    let Some(candidates) =
                        ladder.climb(ceiling.or(self.task.ceiling.map(|most| most + 1)))
                    else {
                        break;
                    };
                    let good = candidates
                        .iter()
                        .filter(|it| it.error <= 0.995 && it.cost.multiplies <= most);
                    hopeful.extend(good.map(|candidate| (candidate.clone(), Some(index))));
                    self.seen.extend(candidates);
                }
            }
            let rank = |index: &usize| (hopeful[*index].0.cost, hopeful[*index].0.error.to_bits());
            let (candidate, ladder) = hopeful.remove((0..hopeful.len()).min_by_key(rank)?);
            let found = match ladder {
                Some(_) => self.measured(&candidate),
                None => Some(self.mirrored(candidate.program, None, candidate.worst)),
            };
            if let Some(found) = found.filter(|found| self.is_proved(found)) {
                return Some(found);
            }
        }
        None
    }

    /// The formula as written, if it can be, and then the most accurate candidate.
    fn most_accurate(&mut self, ladders: &mut [Box<dyn Ladder + 'b>]) -> Vec<Approximation> {
        let as_written =
            self.task.as_written.map(|it| self.mirrored(it.clone(), None, self.task.range[1]));
        as_written.into_iter().chain(self.most_accurate_fit(ladders)).collect()
    }

    fn most_accurate_fit(&mut self, ladders: &mut [Box<dyn Ladder + 'b>]) -> Option<Approximation> {
        for ladder in ladders {
            let best = self.seen.iter().fold(f64::INFINITY, |best, seen| best.min(seen.error));
            self.seen.extend(ladder.most_accurate(best));
        }
        // A candidate may go astray between the samples, as a ratio does at a pole. Then the next
        // is taken from those that are clearly less accurate, and at last the simplest.
        let mut left: Vec<&Candidate> = self.seen.iter().collect();
        let simplest = left.iter().copied().min_by_key(|seen| (seen.cost, seen.error.to_bits()))?;
        let goal = self.setting.goal;
        for _ in 0..MOST_PROOFS / 2 {
            let Some(best) = left.iter().copied().min_by_key(|seen| seen.error.to_bits()) else {
                break;
            };
            // Far from the tolerance, a complicated candidate is not worth a slight gain.
            let room = if best.error > FAR_ABOVE { 1.2 } else { 1.0 };
            let as_good = left.iter().copied().filter(|seen| seen.error <= room * best.error);
            let best = as_good.min_by_key(|seen| seen.cost).unwrap_or(best);
            let is_faithful = |found: &Approximation| {
                let rounding = found.rounding(self.task, Measure::Absolute);
                goal.share(found.deviation(goal.range[0], goal.range[1])) <= 4.0 * best.error
                    && rounding.between(goal.range, f64::MAX).error.is_finite()
            };
            if let Some(found) = self.measured(best).filter(is_faithful) {
                return Some(found);
            }
            left.retain(|seen| seen.error > 1.5 * best.error);
        }
        self.measured(simplest)
    }

    /// The candidate in the call's scheme, with its distance from the formula.
    fn measured(&self, candidate: &Candidate) -> Option<Approximation> {
        let program = match self.task.reorder {
            Some(reorder) => reorder(&candidate.program, self.task.float)?,
            None => candidate.program.clone(),
        };
        let distance = Distance::new(&self.cover, &program, self.task.float);
        Some(self.mirrored(program, Some(distance), candidate.worst))
    }

    /// An approximation, with its mirror image if it needs that to be odd.
    fn mirrored(
        &self,
        program: Program,
        distance: Option<Distance>,
        suspect: f64,
    ) -> Approximation {
        let mirror = differing_mirror(&program)
            .filter(|_| is_odd(self.task.formula, self.setting.goal))
            .map(|program| {
                let distance = Some(Distance::new(&self.cover, &program, self.task.float));
                Box::new(Approximation { program, distance, suspect: -suspect, mirror: None })
            });
        Approximation { program, distance, suspect, mirror }
    }

    /// Whether the ceiling, every pin and every tolerance is met.
    fn is_proved(&self, found: &Approximation) -> bool {
        let task = self.task;
        task.ceiling.is_none_or(|most| Cost::of(&found.program).multiplies <= most)
            && self.pins.iter().all(|pin| pin.is_met(&found.program, task.float, task.fma))
            && found.meets(task, task.limits)
    }
}

fn distinct(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut distinct = Vec::new();
    for value in values {
        if !distinct.contains(&value) {
            distinct.push(value);
        }
    }
    distinct
}
