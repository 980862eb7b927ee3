//! The search for the cheapest program that can be proved, in one type.
//!
//! Each ladder climbs until it has a candidate whose estimate meets the tolerance, or can no longer
//! be the cheapest. The cheapest of those goes to the prover. If that fails, the climb goes on.

use super::candidate::Candidate;
use super::enclose::{Cover, Distance, simplest};
use super::goal::Goal;
use super::ladder::{FAR_ABOVE, Fitting, Ladder, Polynomials, Ratios, Setting};
use super::pins::{Pin, pinned};
use super::shape::{Shape, short_middle, symmetric};
use super::{Fit, Problem};
use crate::algebra::Tolerance;
use crate::error::Result;
use crate::number::Float;
use crate::schedule::Program;
use crate::syntax::{Measure, Scheme};

/// A proof that fails takes the longest, so only this many are tried.
const MOST_PROOFS: usize = 4;

/// For the fits of ratios: about a third of a second, unoptimised.
const EFFORT: usize = 6_000_000;

/// A fitted program may have a factor for each zero, and a proof must multiply them all out.
const MOST_ZEROS: usize = 24;

pub fn search(problem: &Problem, float: Float) -> Result<Fit> {
    let (range, size) = problem.range_and_size(float)?;
    let goal = &Goal::new(&problem.claim.tolerances, float, range, size);
    let cover = Cover::new(&problem.formula, range, goal.precision(), size)?;
    let samples = &goal.samples(&cover);
    let options = &problem.call.options;
    let for_latency = options.scheme.as_ref().is_some_and(|given| given.value == Scheme::Latency);
    let (fma, effort) = (options.fma, EFFORT.into());
    let setting = &Setting { goal, samples, fma, may_adapt: !for_latency, effort };
    let pins = problem.pins(float)?;
    let mut search = Search { problem, setting, cover, pins, for_latency, seen: Vec::new() };

    let mut ladders = search.ladders();
    let found = if goal.is_beyond_type { None } else { search.cheapest(&mut ladders) };
    if let Some(fit) = found {
        return Ok(fit);
    }
    // An estimate can be too high, as it is for a formula that the type evaluates exactly.
    let closest = search.most_accurate(&mut ladders);
    let as_written = problem.as_written.clone().map(|program| Fit::exact(program, float));
    if let Some(fit) = as_written.filter(|fit| search.is_proved(fit, range[1])) {
        return Ok(fit);
    }
    match closest {
        Some((fit, worst)) if search.is_proved(&fit, worst) => Ok(fit),
        closest => Err(problem.out_of_reach(goal, closest, samples)),
    }
}

struct Search<'a, 'b> {
    problem: &'a Problem<'a>,
    setting: &'b Setting<'b>,
    cover: Cover<'a>,
    pins: Vec<Pin>,
    for_latency: bool,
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

    fn cheapest(&mut self, ladders: &mut [Box<dyn Ladder + 'b>]) -> Option<Fit> {
        let as_written = self.setting.estimated(self.problem.as_written.clone());
        // Each candidate that awaits its proof, with its ladder unless it is the formula as written.
        let mut hopeful: Vec<(Candidate, Option<usize>)> =
            as_written.into_iter().filter(|it| it.rounding <= 1.0).map(|it| (it, None)).collect();
        for _ in 0..MOST_PROOFS {
            for (index, ladder) in ladders.iter_mut().enumerate() {
                while hopeful.iter().all(|entry| entry.1 != Some(index)) {
                    let ceiling = hopeful.iter().map(|entry| entry.0.cost.multiplies).min();
                    let Some(candidates) = ladder.climb(ceiling) else { break };
                    let good = candidates.iter().filter(|candidate| candidate.error <= 0.995);
                    hopeful.extend(good.map(|candidate| (candidate.clone(), Some(index))));
                    self.seen.extend(candidates);
                }
            }
            let rank = |index: &usize| (hopeful[*index].0.cost, hopeful[*index].0.error.to_bits());
            let (candidate, ladder) = hopeful.remove((0..hopeful.len()).min_by_key(rank)?);
            let fit = match ladder {
                Some(_) => self.measured(candidate.program),
                None => Some(Fit::exact(candidate.program, self.setting.goal.float)),
            };
            if let Some(fit) = fit.filter(|fit| self.is_proved(fit, candidate.worst)) {
                return Some(fit);
            }
        }
        None
    }

    /// The most accurate candidate that can be found, and the sample at which it is worst.
    fn most_accurate(&mut self, ladders: &mut [Box<dyn Ladder + 'b>]) -> Option<(Fit, f64)> {
        for ladder in ladders {
            let best = self.seen.iter().fold(f64::INFINITY, |best, seen| best.min(seen.error));
            self.seen.extend(ladder.most_accurate(best));
        }
        // A candidate may go astray between the samples, as a ratio does at a pole. Then the next
        // is taken from those that are clearly less accurate, and at last the simplest.
        let mut left: Vec<&Candidate> = self.seen.iter().collect();
        let simplest = left.iter().copied().min_by_key(|seen| (seen.cost, seen.error.to_bits()))?;
        let goal = self.setting.goal;
        for _ in 0..MOST_PROOFS {
            let Some(best) = left.iter().copied().min_by_key(|seen| seen.error.to_bits()) else {
                break;
            };
            // Far from the tolerance, a complicated candidate is not worth a slight gain.
            let room = if best.error > FAR_ABOVE { 1.2 } else { 1.0 };
            let as_good = left.iter().copied().filter(|seen| seen.error <= room * best.error);
            let best = as_good.min_by_key(|seen| seen.cost).unwrap_or(best);
            let is_faithful = |fit: &Fit| {
                let rounding = fit.prover(self.setting.fma, Measure::Absolute);
                goal.share(fit.deviation(goal.range[0], goal.range[1])) <= 4.0 * best.error
                    && rounding.over(&self.problem.claim.over, f64::MAX).error.is_finite()
            };
            if let Some(fit) = self.measured(best.program.clone()).filter(is_faithful) {
                return Some((fit, best.worst));
            }
            left.retain(|seen| seen.error > 1.5 * best.error);
        }
        Some((self.measured(simplest.program.clone())?, simplest.worst))
    }

    /// The program in the call's scheme, with its distance from the formula.
    fn measured(&self, mut program: Program) -> Option<Fit> {
        let float = self.setting.goal.float;
        if self.for_latency {
            program = self.problem.rescheduled(&program, float)?;
        }
        Some(Fit { distance: Some(Distance::new(&self.cover, &program, float)), program, float })
    }

    /// Whether every pin is met, and every tolerance. `suspect` is where they are likeliest to fail.
    fn is_proved(&self, fit: &Fit, suspect: f64) -> bool {
        let (claim, fma) = (&self.problem.claim, self.setting.fma);
        let deviation = |low, high| fit.deviation(low, high);
        let is_met = |tolerance: &Tolerance| {
            let limit = tolerance.limit.rounded_down();
            let prover = fit.prover(fma, tolerance.measure).approximating(&deviation);
            prover.proves(&claim.over, limit, suspect)
        };
        self.pins.iter().all(|pin| pin.is_met(&fit.program, fit.float, fma))
            && claim.tolerances.iter().all(is_met)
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
