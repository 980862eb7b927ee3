//! The search for the cheapest program that can be proved, in one type.
//!
//! Each ladder climbs until it has a candidate whose estimate meets the tolerance, or can no longer
//! be the cheapest. The cheapest of those goes to the prover. If that fails, the climb goes on.

use super::candidate::Candidate;
use super::enclose::{Cover, Distance, simplest};
use super::goal::Goal;
use super::ladder::{Ladder, Setting};
use super::pins::{Pin, pinned};
use super::shape::{Shape, short_middle, symmetric};
use super::{Fit, Problem};
use crate::check::Prover;
use crate::error::Result;
use crate::number::Float;
use crate::schedule::Program;
use crate::syntax::Scheme;

/// A proof that fails takes the longest, so only this many are tried.
const MOST_PROOFS: usize = 6;

/// The ladders of ratios are slow, and not worth climbing for a message unless the polynomials stay
/// this far above what the type allows.
const FAR_ABOVE: f64 = 64.0;

pub fn search<'a>(problem: &'a Problem, float: Float) -> Result<Fit<'a>> {
    let (range, size) = problem.range_and_size(float)?;
    let goal = &Goal::new(&problem.claim.tolerances, float, range, size);
    let cover = Cover::new(&problem.formula, range, goal.precision(), size)?;
    let samples = &goal.samples(&cover);
    let options = &problem.call.options;
    let for_latency = options.scheme.as_ref().is_some_and(|given| given.value == Scheme::Latency);
    let setting = &Setting { goal, samples, fma: options.fma, may_adapt: !for_latency };
    let pins = problem.pins(float)?;
    let mut search = Search { problem, setting, cover, pins, for_latency, closest: None };

    let mut ladders = search.ladders();
    let found = if goal.is_beyond_type { None } else { search.cheapest(&mut ladders) };
    if let Some(program) = found {
        return Ok(Fit { program, float, cover: search.cover });
    }
    for ladder in &mut ladders {
        ladder.most_accurate().iter().for_each(|candidate| search.note(candidate));
        let is_far = search.closest.as_ref().is_none_or(|closest| closest.error > FAR_ABOVE);
        while let Some(candidates) =
            (ladder.is_of_ratios() && is_far).then(|| ladder.climb(usize::MAX / 2)).flatten()
        {
            candidates.iter().for_each(|candidate| search.note(candidate));
        }
    }
    // The estimate can be too high, as it is for a formula that the type evaluates exactly.
    let closest = search.closest.take();
    let last_hopes =
        problem.as_written.iter().chain(closest.iter().map(|closest| &closest.program));
    if let Some(program) =
        last_hopes.into_iter().find_map(|program| search.proved(program, range[1]))
    {
        return Ok(Fit { program, float, cover: search.cover });
    }
    Err(problem.out_of_reach(goal, &search.cover, closest, samples))
}

struct Search<'a, 'b> {
    problem: &'a Problem<'a>,
    setting: &'b Setting<'b>,
    cover: Cover<'a>,
    pins: Vec<Pin>,
    for_latency: bool,
    /// The candidate with the least estimated error.
    closest: Option<Candidate>,
}

impl<'b> Search<'_, 'b> {
    /// The polynomials come first: they are quick, and their cost rules out most ratios.
    fn ladders(&self) -> Vec<Ladder<'b>> {
        let (setting, goal) = (self.setting, self.setting.goal);
        let [low, high] = goal.range;
        let (middle, zeros) = (goal.round(low.midpoint(high)), self.cover.zeros());
        let constrained = |shape: Shape| {
            let shape =
                zeros.iter().try_fold(shape, |shape, &zero| shape.through_zero(zero, goal))?;
            let reversed: Vec<Pin> = self.pins.iter().rev().copied().collect();
            let orders =
                [&self.pins, &reversed].map(|pins| pinned(shape.clone(), pins, goal, setting.fma));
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
            is_balanced |= (centre - middle).abs() <= (high - low) / 8.0;
            polynomials.push(Ladder::of_polynomials(setting, shape.clone(), vec![centre]));
            ratios.push(Ladder::of_ratios(setting, shape, vec![centre]));
            if is_balanced {
                break;
            }
        }
        // On a balanced range the symmetry is kept, even if an adapted form without it would be cheaper.
        if let Some(shape) =
            constrained(Shape::new(short_middle(goal), false, goal)).filter(|_| !is_balanced)
        {
            let roots = shape.layers.iter().flat_map(|layer| layer.factor.roots());
            let centres = distinct([0.0].into_iter().chain(roots.take(1)).chain([shape.centre]));
            polynomials.push(Ladder::of_polynomials(setting, shape.clone(), centres.clone()));
            let centre = self.singular_place().unwrap_or(shape.centre);
            let shape = Shape { layers: shape.layers, ..Shape::new(centre, false, goal) };
            ratios.push(Ladder::of_ratios(setting, shape, distinct([0.0, centre])));
        }
        polynomials.extend(ratios);
        polynomials
    }

    /// Where the cover's pieces crowd, if they do. A ratio has its poles near there, and is well
    /// conditioned only about that place.
    fn singular_place(&self) -> Option<f64> {
        let goal = self.setting.goal;
        let spans = self.cover.pieces.iter().map(|piece| piece.span);
        let narrowest = spans.min_by(|a, b| (a.high - a.low).total_cmp(&(b.high - b.low)))?;
        let (width, [low, high]) = (narrowest.high - narrowest.low, goal.range);
        let place = simplest(narrowest.low - 4.0 * width, narrowest.high + 4.0 * width);
        (width < (high - low) / 64.0).then(|| goal.round(place))
    }

    fn cheapest(&mut self, ladders: &mut [Ladder]) -> Option<Program> {
        // Each candidate that awaits its proof, with the ladder that it came from.
        let mut hopeful: Vec<(Candidate, Option<usize>)> = Vec::new();
        let Setting { goal, samples, fma, .. } = *self.setting;
        let as_written =
            self.problem.as_written.clone().map(|p| Candidate::new(p, samples, goal, fma));
        hopeful.extend(
            as_written.filter(|written| written.rounding <= 1.0).map(|written| (written, None)),
        );
        for _ in 0..MOST_PROOFS {
            for (index, ladder) in ladders.iter_mut().enumerate() {
                while hopeful.iter().all(|entry| entry.1 != Some(index)) {
                    let ceiling = hopeful.iter().map(|entry| entry.0.cost.multiplies).min();
                    let Some(candidates) = ladder.climb(ceiling.unwrap_or(usize::MAX / 2)) else {
                        break;
                    };
                    for candidate in candidates {
                        self.note(&candidate);
                        if candidate.error <= 0.995 {
                            hopeful.push((candidate, Some(index)));
                        }
                    }
                }
            }
            let rank = |index: &usize| (hopeful[*index].0.cost, hopeful[*index].0.error.to_bits());
            let (candidate, _) = hopeful.remove((0..hopeful.len()).min_by_key(rank)?);
            if let Some(program) = self.proved(&candidate.program, candidate.worst) {
                return Some(program);
            }
        }
        None
    }

    fn note(&mut self, candidate: &Candidate) {
        if candidate.error < self.closest.as_ref().map_or(f64::INFINITY, |closest| closest.error) {
            self.closest = Some(candidate.clone());
        }
    }

    /// The program to emit, if it meets every pin and is proved to meet every tolerance. `suspect`
    /// is the argument at which it is likeliest to fail.
    fn proved(&self, program: &Program, suspect: f64) -> Option<Program> {
        let Problem { claim, call, .. } = self.problem;
        let (float, fma) = (self.setting.goal.float, call.options.fma);
        let program = if self.for_latency {
            self.problem.rescheduled(program, float)?
        } else {
            program.clone()
        };
        if !self.pins.iter().all(|pin| pin.is_met(&program, float, fma)) {
            return None;
        }
        let distance = Distance::new(&self.cover, &program, float);
        let deviation = |low, high| distance.on(low, high);
        let holds = claim.tolerances.iter().all(|tolerance| {
            let limit = tolerance.limit.rounded_down();
            let prover = Prover::new(&program, float, fma)
                .measuring(tolerance.measure)
                .approximating(&deviation);
            prover.at(suspect) <= limit && prover.over(&claim.over, limit).error <= limit
        });
        holds.then_some(program)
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
