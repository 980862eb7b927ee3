//! The ladder of polynomials, by Horner's rule and with adapted coefficients.

use super::{Fitting, Ladder, rounding_has_won};
use crate::fit::candidate::Candidate;
use crate::fit::minimax::{Fitted, least_errors};
use crate::fit::steps::{self, Core};
use std::ops::RangeInclusive;

const MOST_TERMS: usize = 30;

/// How many degrees to try, from the first that least squares does not rule out.
const TRIES: usize = 5;

/// With fewer terms, adapting saves nothing. With more, the search for a good form is slow, and its
/// rounding error large.
const ADAPTABLE: RangeInclusive<usize> = 6..=18;

pub struct Polynomials<'a> {
    fitting: Fitting<'a>,
    /// For each number of terms from 1.
    least_errors: Vec<f64>,
    /// The number of terms to try next, and the last that is worth trying.
    next: usize,
    last: usize,
}

impl<'a> Polynomials<'a> {
    pub fn new(fitting: Fitting<'a>) -> Self {
        let least_errors = least_errors(&fitting.targets, MOST_TERMS);
        let next = fewest_terms(&least_errors, 0.9);
        Self { fitting, least_errors, next, last: MOST_TERMS.min(next + TRIES - 1) }
    }

    fn adapts(&self, terms: usize) -> bool {
        self.fitting.setting.may_adapt && ADAPTABLE.contains(&terms)
    }

    fn by_horner(&self, fitted: &Fitted) -> Vec<Candidate> {
        let setting = self.fitting.setting;
        let (goal, terms) = (setting.goal, fitted.ratio.above.len());
        let mut candidates = Vec::new();
        for (shape, core) in self.fitting.recentred(&fitted.ratio) {
            let Some(plain) = setting.estimated(steps::plain(&shape, &core, goal)) else {
                continue;
            };
            // Where rounding is what fails, round the first coefficient and fit the rest to that.
            if plain.error > 0.9 && plain.rounding < 4.0 && terms > 1 {
                let shape =
                    shape.layered(goal.float.round(core.ratio.above[0].high), shape.centre, goal);
                let rest = Fitted::polynomial(terms - 1, &shape.targets(setting.samples));
                let core = Core::new(&rest.ratio, &shape, goal);
                candidates.extend(setting.estimated(steps::plain(&shape, &core, goal)));
            }
            candidates.push(plain);
        }
        candidates
    }
}

/// With fewer terms than this, no polynomial's error is as low as `aim`.
fn fewest_terms(least_errors: &[f64], aim: f64) -> usize {
    1 + least_errors.iter().take_while(|&&error| error > aim).count()
}

impl Ladder for Polynomials<'_> {
    fn climb(&mut self, ceiling: Option<usize>) -> Option<Vec<Candidate>> {
        let (terms, Fitting { setting, shape, targets, .. }) = (self.next, &self.fitting);
        let in_core = if self.adapts(terms) { terms.div_ceil(2) + 1 } else { terms - 1 };
        if terms > self.last || ceiling.is_some_and(|most| shape.multiplies() + in_core > most) {
            return None;
        }
        self.next += 1;
        let fitted = Fitted::polynomial(terms, targets);
        if fitted.error > 1.0 {
            return Some(Vec::new());
        }
        let mut candidates = self.by_horner(&fitted);
        if self.adapts(terms) {
            let core = Core::new(&fitted.ratio, shape, setting.goal);
            let programs = steps::adapted(shape, &core, targets, setting.goal);
            candidates.extend(programs.into_iter().filter_map(|p| setting.estimated(Some(p))));
        }
        if rounding_has_won(&candidates) {
            self.last = terms;
        }
        Some(candidates)
    }

    fn most_accurate(&mut self, _: f64) -> Vec<Candidate> {
        let with_terms = |terms| self.by_horner(&Fitted::polynomial(terms, &self.fitting.targets));
        // A constant can always be proved, however wide the range.
        let mut all = with_terms(1);
        let (mut aim, mut tried) = (0.05_f64, usize::MAX);
        for _ in 0..4 {
            aim = aim.max(self.least_errors[MOST_TERMS - 1] * 1.1);
            let terms = fewest_terms(&self.least_errors, aim);
            if terms >= tried {
                break;
            }
            let candidates = with_terms(terms);
            // Fewer terms round less. Aim between the two errors.
            let rounding = candidates.iter().fold(1e30_f64, |least, c| least.min(c.rounding));
            (aim, tried) = ((aim * rounding / 8.0).sqrt(), terms);
            all.extend(candidates);
        }
        all
    }
}
