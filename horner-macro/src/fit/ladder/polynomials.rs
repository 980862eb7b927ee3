//! The ladder of polynomials, by Horner's rule and with adapted coefficients.

use super::{Fitting, Ladder, rounding_has_won};
use crate::fit::candidate::Candidate;
use crate::fit::minimax::{Fitted, Target, least_errors};
use crate::fit::shape::Shape;
use crate::fit::steps::{self, Core};
use crate::number::binade;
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
            if plain.error > 0.9 && plain.rounding < 16.0 || (0.1..16.0).contains(&plain.rounding) {
                for (shape, terms) in self.finer_shapes(&shape, core.ratio.above[0].high, terms) {
                    let rest = Fitted::polynomial(terms, &shape.targets(setting.samples));
                    let core = Core::new(&rest.ratio, &shape, goal);
                    candidates.extend(setting.estimated(steps::plain(&shape, &core, goal)));
                }
            }
            candidates.push(plain);
        }
        candidates
    }

    /// Shapes that round less than `shape` does, each with the terms that its core needs. `first`
    /// is the first of the `terms` coefficients that were fitted.
    fn finer_shapes(&self, shape: &Shape, first: f64, terms: usize) -> Vec<(Shape, usize)> {
        let goal = self.fitting.setting.goal;
        if terms < 2 {
            return Vec::new();
        }
        // The first coefficient is rounded, and the others are fitted to make up for that.
        let starting_with =
            |shape: &Shape, first| (shape.layered(first, shape.centre, goal), terms - 1);
        let rounded = goal.float.round(first);
        let mut shapes = vec![starting_with(shape, rounded)];

        // Beside a zero, the value is about `first` times the layers' factors. With a power of two
        // in place of `first` that product is exact, so only the last addition rounds in full.
        let power = binade(first * 1.5).copysign(first);
        let is_plain = shape.layers.iter().all(|layer| layer.constant == 0.0 && layer.trim == 0.0);
        if !(is_plain && shape.order_at(shape.centre) > 0 && goal.float.round(power).is_normal()) {
            return shapes;
        }
        // Among the subnormals, a product with a power below 1 rounds after all. The estimate does
        // not see that, and each proof that fails there is slow.
        if power.abs() < 1.0 && shape.centre == 0.0 && goal.precision().relative.is_finite() {
            return shapes;
        }
        if (first - power).abs() > 32.0 * goal.float.ulp(power) {
            shapes.push((shape.trimmed(power), terms));
        } else if power.abs() != 1.0 {
            shapes.push(starting_with(&shape.trimmed(power), 0.0));
        } else if rounded != power {
            shapes.push(starting_with(shape, power));
        }
        shapes
    }
}

/// The fewest multiplies that a core of that many terms can take.
fn multiplies(terms: usize, is_adapted: bool) -> usize {
    if is_adapted { terms.div_ceil(2) + 1 } else { terms - 1 }
}

/// A lower limit on the multiplies of a polynomial of this shape that meets the tolerance.
pub fn fewest_multiplies(shape: &Shape, targets: &[Target]) -> Option<usize> {
    let terms = fewest_terms(&least_errors(targets, MOST_TERMS), 1.0);
    (terms <= MOST_TERMS)
        .then(|| shape.multiplies() + multiplies(terms, ADAPTABLE.contains(&terms)))
}

/// With fewer terms than this, no polynomial's error is as low as `aim`.
fn fewest_terms(least_errors: &[f64], aim: f64) -> usize {
    1 + least_errors.iter().take_while(|&&error| error > aim).count()
}

impl Ladder for Polynomials<'_> {
    fn climb(&mut self, ceiling: Option<usize>) -> Option<Vec<Candidate>> {
        let (terms, Fitting { setting, shape, targets, .. }) = (self.next, &self.fitting);
        let in_core = multiplies(terms, self.adapts(terms));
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
        } else if candidates.iter().any(|it| it.rounding < 1.0 && it.approximation > 0.01) {
            // Another term may yet make room for the rounding.
            let first = fewest_terms(&self.least_errors, 0.9);
            self.last = self.last.max(MOST_TERMS.min(terms + 1).min(first + TRIES + 1));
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
            let mut candidates = with_terms(terms);
            // Least squares cannot see an error near the last bit of `f64`, so it may ask for too
            // few terms.
            for more in (terms + 1..=MOST_TERMS).take(if tried == usize::MAX { 4 } else { 0 }) {
                let best = candidates.iter().min_by(|a, b| a.error.total_cmp(&b.error));
                if best.is_some_and(|best| best.approximation > 0.2 * best.rounding) {
                    candidates.extend(with_terms(more));
                }
            }
            // Fewer terms round less. Aim between the two errors.
            let rounding = candidates.iter().fold(1e30_f64, |least, c| least.min(c.rounding));
            (aim, tried) = ((aim * rounding / 8.0).sqrt(), terms);
            all.extend(candidates);
        }
        all
    }
}
