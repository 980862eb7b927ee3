//! Why a whole function could not be had, and what could.

use super::cells::{finite, samples};
use super::planner::Planner;
use super::term::Term;
use super::{EFFORT, Failure};
use crate::check::{four_digits, rounded_up};
use crate::error::Error;
use crate::fit::Problem;
use crate::fit::goal::{Limits, limits};
use crate::fit::offer::{Refusal, value};
use crate::fit::screen::screen;
use crate::number::Float;
use crate::syntax::Measure;
use std::cell::{Cell, RefCell};

impl Problem<'_> {
    pub(super) fn in_doubt(&self, x: f64) -> Error {
        let message =
            format!("this may have a pole or leave its domain near {}", self.formula.location(x));
        Error::new(self.formula.place(), message)
            .help("choose a range for `over` that leaves that place out")
    }

    /// The error for a call that has no fault but its tolerances or the width of its range.
    pub(super) fn whole_refusal(&self, term: &Term, float: Float) -> Error {
        let (given, range) = (limits(&self.claim.tolerances), self.range(float));
        // All tries share one effort, which limits the time that a refusal takes.
        let (effort, tried) = (Cell::new(EFFORT), RefCell::new(Vec::new()));
        let builds_on = |float, range, limits: Limits| {
            let known = tried
                .borrow()
                .iter()
                .find(|it: &&(_, bool)| it.0 == (float, range, limits))
                .map(|it| it.1);
            known.unwrap_or_else(|| {
                let (granted, own) =
                    (effort.get().min(EFFORT / 3), Cell::new(effort.get().min(EFFORT / 3)));
                let builds = self.built(float, range, limits, &own).is_ok();
                effort.set(effort.get() - (granted - own.get()));
                tried.borrow_mut().push(((float, range, limits), builds));
                builds
            })
        };
        let builds = |float, limits| builds_on(float, self.range(float), limits);
        if let Some(error) =
            self.too_many_periods(term, float, &|range| builds_on(float, range, given))
        {
            return error;
        }
        let planner = self.planner(float, None, &effort);
        if let Some(error) = self.without_limit(&planner, term) {
            return error;
        }

        let sized = |x: f64| Some((x, term.on(x.into()).ok()?.least().nearest()));
        let sizes: Vec<_> =
            samples(float, finite(float, range)).into_iter().filter_map(sized).collect();
        let size = sizes.iter().fold(f64::MIN_POSITIVE, |most, next| next.1.max(most));
        let is_vast = size > float.largest() || (!self.is_closed() && float.ulp(size) > 1.0);
        if let Some(tolerance) =
            self.claim.tolerances.iter().find(|it| it.measure == Measure::Absolute && is_vast)
        {
            let coarse = sizes.iter().filter(|it| float.ulp(it.1) > 2.0 * given[0]).map(|it| it.0);
            let place = coarse.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(range[1]);
            let relative = [given[0].clamp(8.0 * float.roundoff(), 1e-3), 1e-3]
                .map(|it| rounded_up(it * 0.999, Measure::Relative));
            let instead =
                |text: &String| builds(float, [f64::INFINITY, value(text).min(given[1]), given[2]]);
            let help = match relative.into_iter().find(instead) {
                Some(text) => {
                    format!("use `max_rel_error = {text}` in its place, or narrow `over`")
                }
                None => "narrow `over`".to_owned(),
            };
            let message = format!(
                "`max_error = {}` cannot hold at {}, where the numbers of `{}` are too far apart",
                tolerance.limit,
                self.formula.location(place),
                float.name()
            );
            return Error::new(&tolerance.place, message).help(help);
        }

        // A guess at what will build saves the search for an offer most of its tries.
        let loosened = |ulps: f64| {
            let floors = [ulps * float.ulp(size), ulps * float.ulp(1.0), ulps];
            Measure::ALL.map(|measure| {
                let (given, floor) = (given[measure as usize], floors[measure as usize]);
                if given >= floor { given } else { value(&rounded_up(floor * 0.99, measure)) }
            })
        };
        if self.is_plain() && screen(&self.task(float, loosened(1e3))).is_some() {
            return self.refusal(float, &builds);
        }
        let guesses = [4.0, 64.0, 4096.0].map(loosened).into_iter().filter(|&guess| guess != given);
        let known = guesses.into_iter().find(|&guess| builds(float, guess));
        let known = known.map_or([f64::INFINITY; 3], |known| known.map(|limit| limit * 0.995));
        Refusal { tolerances: &self.claim.tolerances, float, size, known, builds: &builds }.error()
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
