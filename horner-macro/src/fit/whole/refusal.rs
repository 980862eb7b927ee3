//! Why a whole function could not be had, and what could.

use super::cells::{finite, middle, samples};
use super::far::Line;
use super::planner::{Job, Planner};
use super::term::Term;
use super::{Failure, SHORT_SEARCH};
use crate::check::{four_digits, rounded_up};
use crate::error::Error;
use crate::fit::Problem;
use crate::fit::effort::{self, MILLISECOND};
use crate::fit::goal::{Goal, Limits, limits};
use crate::fit::offer::{Refusal, value};
use crate::fit::screen::screen;
use crate::number::Float;
use crate::syntax::Measure;
use std::cell::RefCell;

/// The effort for a call that is refused, with its searches and its offers in both types.
const REFUSED_CALL: u64 = 2100 * MILLISECOND;

/// The least and the most effort for the tries behind one error. The least is also for a call that
/// was plainly meant for `f64`, and builds there. Its error for `f32` is seldom read.
const LEAST_FOR_OFFER: u64 = 150 * MILLISECOND;
const MOST_FOR_OFFER: u64 = 900 * MILLISECOND;

/// Tries the call again with other tolerances or another range. All tries share one effort.
struct Tries<'a> {
    problem: &'a Problem<'a>,
    /// They stop once this much is spent.
    until: u64,
    done: RefCell<Vec<Try>>,
}

/// A type, a range and limits, and whether the call built with them.
type Try = (Float, [f64; 2], Limits, bool);

impl Tries<'_> {
    fn builds(&self, float: Float, range: [f64; 2], limits: Limits) -> bool {
        let Self { problem, until, done } = self;
        for &(.., other, built) in done.borrow().iter().filter(|it| (it.0, it.1) == (float, range))
        {
            // What is tighter than a failure is not worth a try.
            if other == limits || !built && (0..3).all(|measure| limits[measure] <= other[measure])
            {
                return built;
            }
        }
        let trial = || problem.built(problem.planner(float, true), range, limits).is_ok();
        let left = until.saturating_sub(effort::spent());
        // Without the first try, there may be nothing to offer.
        let allowance =
            if done.borrow().is_empty() { SHORT_SEARCH } else { left.min(SHORT_SEARCH) };
        let built = left > 0 && effort::apart(allowance, trial);
        done.borrow_mut().push((float, range, limits, built));
        built
    }
}

impl Planner<'_> {
    /// The size of the function's value at an argument. It is zero in a tail such as `x` itself, which
    /// is exact however far apart the floats are.
    fn rounded_sizes(&self, job: Job) -> impl Fn(f64) -> Option<f64> {
        let allowed = job.allowed.absolute();
        let lines =
            [false, true].map(|is_high| allowed.is_finite().then(|| self.line(&job, is_high)));
        move |x| {
            let is_exact = |Line { slope, offset, rest }: &Line| {
                slope.is_power_of_two()
                    && offset.is_zero()
                    && rest.on(x.into()).is_ok_and(|rest| rest.largest() < allowed.into())
            };
            let size = job.term.on(x.into()).ok()?.least().nearest();
            Some(if lines[usize::from(x > 0.0)].as_ref().is_some_and(is_exact) {
                0.0
            } else {
                size
            })
        }
    }
}

impl Problem<'_> {
    pub(super) fn in_doubt(&self, x: f64) -> Error {
        let message =
            format!("this may have a pole or leave its domain near {}", self.formula.location(x));
        Error::new(self.formula.place(), message)
            .help("choose a range for `over` that leaves that place out")
    }

    /// The error for a call that has no fault but its tolerances or the width of its range.
    pub(in crate::fit) fn refusal(&self, float: Float) -> Error {
        // A call without a type has an error for each that fails, and `f64`'s is worked out first.
        let other = Float::ALL[1 - float as usize];
        let other = self.call.options.primitive.is_none().then(|| self.outcome(other));
        let has_next = float == Float::F64 && matches!(other, Some(Err(Failure::OutOfReach)));
        let other_builds = other.map(Result::is_ok);
        let (given, range) = (limits(&self.claim.tolerances), self.range(float));
        let term = Term::read(&self.formula, float);
        let planner = self.planner(float, true);
        let sizes =
            term.as_ref().map(|term| planner.rounded_sizes(planner.job(term, range, given)));
        let size_at = |x: f64| sizes.as_ref()?(x);
        let points = samples(float, finite(float, range));
        let size = match term {
            Some(_) => points.iter().filter_map(|&x| size_at(x)).fold(f64::MIN_POSITIVE, f64::max),
            None => Goal::new(&self.task(float, given)).map_or(1.0, |goal| goal.size),
        };
        // The given limits, each raised to at least this many ULPs.
        let loosened = |ulps: f64| {
            let floors = [ulps * float.ulp(size), ulps * float.ulp(1.0), ulps];
            Measure::ALL.map(|measure| {
                let (given, floor) = (given[measure as usize], floors[measure as usize]);
                if given >= floor { given } else { value(&rounded_up(floor * 0.99, measure)) }
            })
        };
        let has_single_fit = self.is_plain()
            && (term.is_none()
                || self.most_accurate[float as usize].get().is_some()
                || screen(&self.task(float, loosened(1e3))).is_some());
        let best = has_single_fit.then(|| self.best_bounds(float)).flatten();
        let is_within = |ulps: f64| {
            let is_near =
                |best: Limits| (0..3).all(|measure| best[measure] <= loosened(ulps)[measure]);
            best.is_some_and(is_near) && self.within.is_none()
        };
        let is_far_too_fine = loosened(0.02) != given;
        let left = REFUSED_CALL.saturating_sub(effort::spent() - self.spent_before);
        let allowance = match other_builds.filter(|_| float == Float::F32) {
            Some(true) if is_within(if is_far_too_fine { 32.0 } else { 4.0 }) => 0,
            Some(true) if is_far_too_fine || is_within(32.0) => LEAST_FOR_OFFER,
            _ => (left / (1 + u64::from(has_next))).clamp(LEAST_FOR_OFFER, MOST_FOR_OFFER),
        };
        let tries =
            Tries { problem: self, until: effort::spent() + allowance, done: Default::default() };
        let builds = |ty: Float, limits: Limits| {
            if ty != float {
                let trial = || self.built(self.planner(ty, true), self.range(ty), limits).is_ok();
                return other_builds.unwrap_or_else(|| effort::apart(SHORT_SEARCH, trial));
            }
            let by_single_fit =
                || matches!(self.last_resort(&self.task(float, limits)), Ok(Some(_)));
            best.is_some() && self.within.is_none() && by_single_fit()
                || tries.builds(float, range, limits)
        };

        if let Some(term) = &term {
            let by_limit = || self.without_limit(&planner, term);
            let by_range =
                self.too_many_periods(term, float, &|range| tries.builds(float, range, given));
            if let Some(error) = by_range.or_else(|| effort::apart(SHORT_SEARCH, by_limit)) {
                return error;
            }
        }
        if size > float.largest() || (!self.is_closed() && float.ulp(size) > 1.0) {
            let is_coarse = |x: f64| size_at(x).is_none_or(|size| float.ulp(size) > 2.0 * given[0]);
            let coarse = points.iter().copied().filter(|&x| size_at(x).is_some() && is_coarse(x));
            let place = coarse.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(range[1]);
            let place = edge(float, place, &points, is_coarse);
            if let Some(error) = self.too_coarse(float, place, &|limits| builds(float, limits)) {
                return error;
            }
        }

        // Where no single fit comes close, a guess saves the search for an offer most of its tries.
        let is_better = |guess: &Limits| {
            best.is_none_or(|best| (0..3).any(|measure| best[measure] > 8.0 * guess[measure]))
        };
        let guesses = [4.0, 64.0, 4096.0].map(loosened).into_iter().filter(|guess| *guess != given);
        let guess = guesses.filter(is_better).find(|&guess| builds(float, guess));
        if guess.is_none() && best.is_none() && self.is_plain() {
            if let Some(fault) = self.fault(float, loosened(4096.0)) {
                return fault;
            }
        }
        let known = guess
            .map(|guess| guess.map(|limit| limit * 0.995))
            .or(best)
            .unwrap_or([f64::INFINITY; 3]);
        let is_likely_best = guess.is_none() && best.is_some();
        Refusal {
            tolerances: &self.claim.tolerances,
            float,
            size,
            known,
            is_likely_best,
            builds: &builds,
        }
        .error()
    }

    /// For a `max_error`, if there is one, that is finer than the floats at `place`.
    fn too_coarse(
        &self,
        float: Float,
        place: f64,
        builds: &dyn Fn(Limits) -> bool,
    ) -> Option<Error> {
        let tolerance = self.claim.tolerances.iter().find(|it| it.measure == Measure::Absolute)?;
        let given = limits(&self.claim.tolerances);
        let relative = [given[0].clamp(8.0 * float.roundoff(), 1e-3), 1e-3]
            .map(|it| rounded_up(it * 0.999, Measure::Relative));
        let instead = |text: &String| builds([f64::INFINITY, value(text).min(given[1]), given[2]]);
        let help = match relative.into_iter().find(instead) {
            Some(text) => format!("use `max_rel_error = {text}` in its place, or narrow `over`"),
            None => "narrow `over`".to_owned(),
        };
        let message = format!(
            "`max_error = {}` cannot hold at {}, where the numbers of `{}` are too far apart",
            tolerance.limit,
            self.formula.location(place),
            float.name()
        );
        Some(Error::new(&tolerance.place, message).help(help))
    }

    /// For a sine or a cosine that can be had on a narrower range.
    fn too_many_periods(
        &self,
        term: &Term,
        float: Float,
        builds_on: &dyn Fn([f64; 2]) -> bool,
    ) -> Option<Error> {
        let function = term.periodic()?;
        let [low, high] = self.range(float);
        let largest = high.max(-low);
        let narrowed = |digits: usize| {
            let reach = (0..digits).fold(1.0, |reach, _| reach * 10.0);
            Some([low.max(-reach), high.min(reach)]).filter(|it| it[0] < it[1] && reach < largest)
        };
        // `works` and `fails` count the digits of the range's largest number.
        let (mut works, mut fails) = (None, if float == Float::F32 { 7 } else { 16 });
        let mut least = if self.is_closed() { 2 } else { 0 };
        while least < fails {
            let digits = (least + fails) / 2;
            match narrowed(digits) {
                Some(range) if builds_on(range) => (works, least) = (Some(range), digits + 1),
                _ => fails = digits,
            }
        }
        let (name, ty) = (function.name(), float.name());
        let place = self
            .call
            .options
            .over
            .as_ref()
            .filter(|_| self.is_closed())
            .map_or(self.formula.place(), |over| &over.place);
        let message = match self.is_closed() {
            true => {
                format!("this range has too many periods of `{name}` for the tolerance in `{ty}`")
            }
            false => format!("`{name}` is periodic, so its range needs both ends"),
        };
        let help = match works {
            Some([low, high]) => format!(
                "write `over = {low:?}..={high:?}`, which is about the widest that meets the tolerance in `{ty}`, or less"
            ),
            None if self.is_closed() => return None,
            None => "give `over` both ends".to_owned(),
        };
        Some(Error::new(place, message).help(help))
    }

    /// For an open end at which the formula has no limit that can be found.
    fn without_limit(&self, planner: &Planner, term: &Term) -> Option<Error> {
        let range = self.range(planner.float);
        let job = planner.job(term, range, [1.0; 3]);
        let side = [0, 1].into_iter().find(|&side| {
            let last = finite(planner.float, range)[side];
            range[side].is_infinite()
                && term.on(last.into()).is_ok()
                && planner.end_value(&job, side == 1).is_none()
        })?;
        let message = format!(
            "no limit of this was found as `{}` goes to {}infinity",
            job.variable,
            ["minus ", ""][side]
        );
        Some(
            Error::new(self.formula.place(), message)
                .help(format!("give `over` {} end", ["a lower", "an upper"][side])),
        )
    }
}

/// About where `holds` begins, between `inside` and the nearest of `points` at which it does not hold.
fn edge(float: Float, mut inside: f64, points: &[f64], holds: impl Fn(f64) -> bool) -> f64 {
    let distance = |x: &f64| (x - inside).abs();
    let nearest = points
        .iter()
        .copied()
        .filter(|&x| !holds(x))
        .min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let Some(mut outside) = nearest.filter(|_| inside.is_finite()) else { return inside };
    for _ in 0..24 {
        let x = middle(float, [inside.min(outside), inside.max(outside)]);
        *(if holds(x) { &mut inside } else { &mut outside }) = x;
    }
    inside
}

impl Failure {
    pub(super) fn leaving(problem: &Problem, x: f64) -> Self {
        let place = problem.within.as_ref().map_or(problem.formula.place(), |within| &within.place);
        let at = match x.is_finite() {
            true => problem.formula.location(x),
            false => format!("{} = {}", problem.call.inputs[0].label, four_digits(x)),
        };
        let message = format!("the function leaves `within` by more than the tolerance, near {at}");
        Self::Fault(Error::new(place, message).help("widen `within`, or narrow `over`"))
    }
}
