//! The candidates of one shape, by rising degree.
//!
//! The degree is never bisected: more terms can be worse, since the rounding error grows.

use super::adapted::{self, shifted};
use super::candidate::{Candidate, DIVISION};
use super::enclose::Ball;
use super::goal::{Goal, Sample};
use super::minimax::{Fitted, Ratio, Target, least_errors};
use super::shape::Shape;
use super::steps::{self, Core};
use crate::schedule::Program;
use crate::syntax::Fma;
use std::cell::Cell;

const MOST_TERMS: usize = 30;

/// Of a ratio, above and below together.
const MOST_RATIO_TERMS: usize = 24;

/// How many degrees to try, from the first that least squares does not rule out.
const POLYNOMIAL_TRIES: usize = 5;

/// What every ladder of a search shares.
pub struct Setting<'a> {
    pub goal: &'a Goal,
    pub samples: &'a [Sample],
    pub fma: Fma,
    pub may_adapt: bool,
    /// What is left for the fits of ratios, in targets times terms squared.
    pub effort: Cell<usize>,
}

enum Family {
    Polynomial {
        least_errors: Vec<f64>,
    },
    /// With the best ratio so far, from which the next one starts.
    Ratio {
        last: Option<Fitted>,
    },
}

pub struct Ladder<'a> {
    setting: &'a Setting<'a>,
    shape: Shape,
    /// The centres about which to write each fit.
    centres: Vec<f64>,
    targets: Vec<Target>,
    family: Family,
    /// The numbers of terms that are still to be tried.
    rungs: std::ops::RangeInclusive<usize>,
    /// The highest cost at which no ratio was found possible.
    ruled_out: usize,
}

impl<'a> Ladder<'a> {
    pub fn of_polynomials(setting: &'a Setting, shape: Shape, centres: Vec<f64>) -> Self {
        let targets = shape.targets(setting.samples);
        let least_errors = least_errors(&targets, MOST_TERMS);
        let first = 1 + least_errors.iter().take_while(|&&error| error > 0.9).count();
        let rungs = first..=MOST_TERMS.min(first + POLYNOMIAL_TRIES - 1);
        Self {
            setting,
            shape,
            centres,
            targets,
            family: Family::Polynomial { least_errors },
            rungs,
            ruled_out: 0,
        }
    }

    pub fn of_ratios(setting: &'a Setting, shape: Shape, centres: Vec<f64>) -> Self {
        let (targets, family) = (shape.targets(setting.samples), Family::Ratio { last: None });
        Self { setting, shape, centres, targets, family, rungs: 3..=MOST_RATIO_TERMS, ruled_out: 0 }
    }

    pub fn is_of_ratios(&self) -> bool {
        matches!(self.family, Family::Ratio { .. })
    }

    /// The candidates of the next degree, if any of that degree could take at most `ceiling`
    /// multiplies.
    pub fn climb(&mut self, ceiling: Option<usize>) -> Option<Vec<Candidate>> {
        let ceiling = ceiling.unwrap_or(usize::MAX / 2);
        let terms = self.rungs.clone().next()?;
        let for_core = ceiling.checked_sub(self.shape.multiplies())?;
        let candidates = if self.is_of_ratios() {
            // A ratio must be cheaper to win. At best it has four terms more than multiplies.
            self.ratios(terms, (for_core + 3).checked_sub(DIVISION)?, ceiling)?
        } else {
            let adapts = self.setting.may_adapt && terms <= adapted::MOST_TERMS;
            let least = if adapts { (terms - 1).min(terms.div_ceil(2) + 1) } else { terms - 1 };
            (least <= for_core).then(|| self.polynomials(terms, 1.0))?
        };
        self.rungs.next();
        let best = candidates.iter().min_by(|a, b| a.error.total_cmp(&b.error));
        if best.is_some_and(|best| best.rounding > 1.0 && best.rounding > 8.0 * best.approximation)
        {
            self.rungs.by_ref().for_each(drop);
        }
        Some(candidates)
    }

    /// The most accurate polynomials, for when none meets the tolerance.
    pub fn most_accurate(&self) -> Vec<Candidate> {
        let Family::Polynomial { least_errors } = &self.family else { return Vec::new() };
        // A constant can always be proved, however wide the range.
        let (mut all, mut aim, mut tried) =
            (self.polynomials(1, f64::INFINITY), 0.05_f64, usize::MAX);
        for _ in 0..4 {
            let aim_or_best = aim.max(least_errors[MOST_TERMS - 1] * 1.1);
            let terms = 1 + least_errors.iter().take_while(|&&error| error > aim_or_best).count();
            if terms >= tried {
                break;
            }
            tried = terms;
            let candidates = self.polynomials(terms, f64::INFINITY);
            // Fewer terms round less. Aim between the two errors.
            let rounding = candidates.iter().fold(1e30_f64, |least, c| least.min(c.rounding));
            aim = (aim_or_best * rounding / 8.0).sqrt();
            all.extend(candidates);
        }
        all
    }

    /// None if the fit's error is above `limit`.
    fn polynomials(&self, terms: usize, limit: f64) -> Vec<Candidate> {
        let Setting { goal, samples, may_adapt, .. } = *self.setting;
        let fitted = Fitted::polynomial(terms, &self.targets);
        let mut candidates = Vec::new();
        if fitted.error > limit {
            return candidates;
        }
        for (shape, core) in self.recentred(&fitted.ratio) {
            let plain = self.estimated(steps::plain(&shape, &core, goal));
            // Where rounding is what fails, round the first coefficient and fit the rest to that.
            if plain.as_ref().is_some_and(|plain| plain.error > 0.9 && plain.rounding < 4.0)
                && terms > 1
            {
                let shape = shape.layered(goal.round(core.ratio.above[0].high), shape.centre, goal);
                let rest = Fitted::polynomial(terms - 1, &shape.targets(samples));
                let core = Core::new(&rest.ratio, &shape, goal);
                candidates.extend(self.estimated(steps::plain(&shape, &core, goal)));
            }
            candidates.extend(plain);
        }
        if may_adapt && limit.is_finite() && (6..=adapted::MOST_TERMS).contains(&terms) {
            let core = Core::new(&fitted.ratio, &self.shape, goal);
            let programs = steps::adapted(&self.shape, &core, &self.targets, goal);
            candidates.extend(programs.into_iter().filter_map(|p| self.estimated(Some(p))));
        }
        candidates
    }

    fn ratios(
        &mut self,
        terms: usize,
        most_terms: usize,
        ceiling: usize,
    ) -> Option<Vec<Candidate>> {
        let (goal, targets) = (self.setting.goal, &self.targets);
        let Family::Ratio { last } = &mut self.family else { return None };
        let effort = &self.setting.effort;
        if terms > most_terms || ceiling <= self.ruled_out || effort.get() == 0 {
            return None;
        }
        // The two sides get the same number of terms, or as nearly as possible.
        let splits = |terms: usize| {
            let (fewer, more) = (terms / 2, terms.div_ceil(2));
            let mut splits = vec![[more, fewer], [fewer, more]];
            splits.dedup();
            splits.retain(|split| split[1] > 1);
            splits
        };
        // Most formulas gain nothing from a ratio. One step at the top shows that.
        if last.is_none() && most_terms < MOST_RATIO_TERMS {
            let could_fit = |&split: &[usize; 2]| {
                Fitted::polynomial(split[0], targets).could_grow_to_fit(split, targets)
            };
            if !splits(most_terms).iter().any(could_fit) {
                self.ruled_out = ceiling;
                return None;
            }
        }
        let start = last.take().unwrap_or_else(|| Fitted::polynomial(1, targets));
        // Far above the tolerance, a fit only serves as the start of the next.
        let tried = splits(terms).into_iter().take(if start.error > 1e3 { 1 } else { 2 });
        let fits: Vec<Fitted> = tried.map(|split| start.grown(split, targets, effort)).collect();
        *last = fits.iter().min_by(|a, b| a.error.total_cmp(&b.error)).cloned();
        let mut candidates = Vec::new();
        for (shape, core) in fits.iter().flat_map(|fitted| self.recentred(&fitted.ratio)) {
            candidates.extend(self.estimated(steps::plain(&shape, &core, goal)));
            if candidates.last().is_some_and(|plain| plain.error <= 1.0) {
                candidates.extend(self.estimated(steps::divided_out(&shape, &core, goal)));
            }
        }
        Some(candidates)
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

    fn estimated(&self, program: Option<Program>) -> Option<Candidate> {
        let Setting { goal, samples, fma, .. } = *self.setting;
        Some(Candidate::new(program?, samples, goal, fma))
    }
}
