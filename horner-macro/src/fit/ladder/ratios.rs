//! The ladder of ratios. Each fit starts from the one before, which has one term fewer.

use super::{Fitting, Ladder, rounding_has_won};
use crate::fit::candidate::{Candidate, DIVISION};
use crate::fit::minimax::{Fitted, Target};
use crate::fit::shape::Shape;
use crate::fit::steps;

/// Above and below together.
const MOST_TERMS: usize = 24;

/// A ratio has at best this many fewer multiplies than terms: each side has one fewer, the
/// denominator starts with 1, and dividing out saves one more.
const FREE_TERMS: usize = 4;

/// A ratio seldom rounds less than this many times what the type allows.
const WORTH_A_RATIO: f64 = 16.0;

pub struct Ratios<'a> {
    fitting: Fitting<'a>,
    /// The number of terms to try next.
    next: usize,
    previous: Option<Fitted>,
    /// No ratio with this many terms or fewer meets the tolerance.
    ruled_out: usize,
}

/// The terms above and below, shared as evenly as possible.
fn splits(terms: usize) -> Vec<[usize; 2]> {
    let (fewer, more) = (terms / 2, terms.div_ceil(2));
    let mut splits = vec![[more, fewer], [fewer, more]];
    splits.dedup();
    splits.retain(|split| split[1] > 1);
    splits
}

/// The most terms that a ratio of this shape can have if it must take fewer multiplies than `ceiling`.
fn most_terms(shape: &Shape, ceiling: Option<usize>) -> usize {
    let fixed = shape.multiplies() + DIVISION + 1;
    ceiling
        .map_or(MOST_TERMS, |ceiling| (ceiling + FREE_TERMS).saturating_sub(fixed))
        .min(MOST_TERMS)
}

/// Whether any ratio with that many terms might meet the tolerance. It takes one step of a fit.
fn could_fit(terms: usize, targets: &[Target]) -> bool {
    let could =
        |split: [usize; 2]| Fitted::polynomial(split[0], targets).could_grow_to_fit(split, targets);
    splits(terms).into_iter().any(could)
}

/// The same for a ratio of at most `ceiling` multiplies.
pub fn ratio_could_fit(shape: &Shape, targets: &[Target], ceiling: Option<usize>) -> bool {
    could_fit(most_terms(shape, ceiling.map(|most| most + 1)), targets)
}

impl<'a> Ratios<'a> {
    pub fn new(fitting: Fitting<'a>) -> Self {
        Self { fitting, next: 3, previous: None, ruled_out: 0 }
    }

    /// Most formulas gain nothing from a ratio, and one step at the top of the ladder shows that.
    fn is_worth_starting(&mut self, most_terms: usize) -> bool {
        let is_worth = most_terms >= MOST_TERMS
            || (most_terms > self.ruled_out && could_fit(most_terms, &self.fitting.targets));
        if !is_worth {
            self.ruled_out = self.ruled_out.max(most_terms);
        }
        is_worth
    }
}

impl Ladder for Ratios<'_> {
    fn climb(&mut self, ceiling: Option<usize>) -> Option<Vec<Candidate>> {
        // A ratio must be cheaper to win, and not just as cheap.
        let most_terms = most_terms(&self.fitting.shape, ceiling);
        if self.next > most_terms
            || self.fitting.setting.entries.get() == 0
            || (self.previous.is_none() && !self.is_worth_starting(most_terms))
        {
            return None;
        }
        let Fitting { setting, targets, .. } = &self.fitting;
        let start = self.previous.take().unwrap_or_else(|| Fitted::polynomial(1, targets));
        // Far above the tolerance, a fit only serves as the start of the next.
        let tried = splits(self.next).into_iter().take(if start.error > 1e3 { 1 } else { 2 });
        let fits: Vec<_> =
            tried.map(|split| start.grown(split, targets, &setting.entries)).collect();
        self.previous = fits.iter().min_by(|a, b| a.error.total_cmp(&b.error)).cloned();

        let mut candidates = Vec::new();
        for (shape, core) in fits.iter().flat_map(|fitted| self.fitting.recentred(&fitted.ratio)) {
            let plain = setting.estimated(steps::plain(&shape, &core, setting.goal));
            if plain.as_ref().is_some_and(|plain| plain.error <= 1.0) {
                candidates.extend(setting.estimated(steps::divided_out(
                    &shape,
                    &core,
                    setting.goal,
                )));
            }
            candidates.extend(plain);
        }
        self.next = if rounding_has_won(&candidates) { usize::MAX } else { self.next + 1 };
        Some(candidates)
    }

    /// Ratios are slow to fit, so for a message alone the climb goes on only while nothing is close.
    fn most_accurate(&mut self, mut best: f64) -> Vec<Candidate> {
        let mut all = Vec::new();
        while best > WORTH_A_RATIO {
            let Some(candidates) = self.climb(None) else { break };
            best = candidates.iter().fold(best, |best, candidate| best.min(candidate.error));
            all.extend(candidates);
        }
        all
    }
}
