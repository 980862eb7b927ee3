//! The search among the ways to evaluate a function. Each way proves its own result, so nothing
//! here can make a bound wrong.

use super::calculus::Parity;
use super::cells::{Cell, Sweep, middle, samples};
use super::identities::{Elementary, changes_of_variable, factored_squares, separated_factors};
use super::running::Allowed;
use super::solution::Solution;
use super::term::{EXP, LN, SQRT, Term, is_periodic};
use crate::check::four_digits;
use crate::error::Result;
use crate::fit::effort::{self, MILLISECOND, UNLIMITED};
use crate::fit::enclose::{Ball, Formula, Hull, Unary};
use crate::fit::goal::{Limits, Task};
use crate::fit::{Problem, kernel};
use crate::number::{Float, exponent};
use crate::syntax::{Fma, Function, Measure};
use std::cell::{Cell as Shared, RefCell};

/// No program is given more multiplies than this.
pub const MOST_MULTIPLIES: usize = 120;

/// The effort for bettering solutions that have been found.
const POLISH: u64 = 400 * MILLISECOND;

/// How deeply jobs may nest, and how often a range may be halved for want of a better way.
const DEEPEST: usize = 40;
const MOST_HALVINGS: usize = 2;

/// One function to evaluate, at every float of a range.
#[derive(Clone)]
pub struct Job<'a> {
    pub term: Term,
    /// The variable's name in the notes.
    pub variable: &'a str,
    pub range: Cell,
    pub allowed: Allowed,
    /// The most multiplies that a solution may take.
    pub ceiling: usize,
    pub depth: usize,
    pub halvings: usize,
}

impl Job<'_> {
    /// The same function on another range.
    pub fn on(&self, range: Cell) -> Self {
        Self {
            range,
            term: self.term.resolved(Hull::new(range)),
            depth: self.depth + 1,
            ..self.clone()
        }
    }

    /// A function that this one is made from.
    pub fn part(
        &self,
        term: Term,
        variable: &'static str,
        range: Cell,
        allowed: Allowed,
        ceiling: usize,
    ) -> Job<'static> {
        Job {
            term,
            variable,
            range,
            allowed,
            ceiling,
            depth: self.depth + 4,
            halvings: self.halvings,
        }
    }

    /// Whether the term is symmetric, and the range has negative numbers to fold over. A limit at a
    /// range's end of zero is taken from the left for both zeros, so a fold cannot give it.
    pub fn folds(&self) -> bool {
        let ends_in_limit = || self.range[1] == 0.0 && self.term.on(Hull::ZERO).is_err();
        self.range[0] < 0.0 && self.term.parity().is_some() && !ends_in_limit()
    }

    fn is_same(&self, other: &Job) -> bool {
        self.term == other.term && self.range == other.range && self.allowed == other.allowed
    }

    /// Names a part, and the share of the tolerance that it was given.
    pub fn heading(&self, share: f64) -> String {
        let given =
            Measure::ALL.into_iter().zip(self.allowed.0).filter(|given| given.1.is_finite());
        let limits: Vec<_> = given
            .map(|(measure, limit)| format!("{} = {}", measure.option(), four_digits(limit)))
            .collect();
        let [low, high] = self.range.map(|end| four_digits(end + 0.0));
        format!(
            "{} over {low}..={high}, {} ({})",
            self.term.text(self.variable),
            limits.join(", "),
            percent(share)
        )
    }
}

pub fn percent(share: f64) -> String {
    format!("{:.0}%", (100.0 * share).min(100.0))
}

/// The cheapest of the solutions that it is offered.
pub struct Cheapest<'a> {
    planner: &'a Planner<'a>,
    ceiling: usize,
    pub found: Option<Solution>,
}

impl Cheapest<'_> {
    /// `solve` is given the most multiplies with which it could still win.
    pub fn offer(&mut self, solve: impl FnOnce(usize) -> Option<Solution>) {
        let attempt = || solve(self.ceiling);
        let found = if self.found.is_some() { self.planner.polishing(attempt) } else { attempt() };
        let Some(solution) = found else { return };
        let cost = solution.cost();
        if cost.multiplies <= self.ceiling && self.found.as_ref().is_none_or(|it| cost < it.cost())
        {
            (self.ceiling, self.found) = (cost.multiplies, Some(solution));
        }
    }

    pub fn consider(&mut self, job: &Job, solve: impl FnOnce(&Job) -> Option<Solution>) {
        self.offer(|ceiling| solve(&Job { ceiling, ..job.clone() }));
    }
}

pub struct Planner<'a> {
    pub problem: &'a Problem<'a>,
    /// The whole call, if one polynomial or ratio could serve it.
    pub root: Option<Job<'a>>,
    pub float: Float,
    pub fma: Fma,
    /// False under `type`, whose steps are `const fn` and so cannot reach the instruction.
    pub has_root_instruction: bool,
    /// Whether any solution will do, because this only tries out an offer for an error message.
    pub is_trial: bool,
    pub history: History,
}

#[derive(Default)]
pub struct History {
    /// Each direct fit so far, with its result.
    fits: RefCell<Vec<(Job<'static>, Option<Solution>)>>,
    /// The effort that has gone into bettering solutions.
    polished: Shared<u64>,
    is_polishing: Shared<bool>,
}

impl Planner<'_> {
    pub fn cheapest(&self, job: &Job) -> Cheapest<'_> {
        Cheapest { planner: self, ceiling: job.ceiling, found: None }
    }

    /// Runs a search that could only better a solution. Such searches have an effort of their own,
    /// so that they cannot starve the parts that have no solution yet.
    fn polishing<T>(&self, search: impl FnOnce() -> Option<T>) -> Option<T> {
        let History { polished, is_polishing, .. } = &self.history;
        if self.is_trial {
            return None;
        } else if is_polishing.replace(true) {
            return search();
        }
        let granted = POLISH.saturating_sub(polished.get()).min(effort::left());
        let (found, left) = effort::apart(granted, || (search(), effort::left()));
        polished.set(polished.get() + granted - left);
        is_polishing.set(false);
        found
    }

    /// As [`Sweep::first_failure`]. Once the effort has run out, nothing holds.
    pub fn sweep(
        &self,
        sweep: Sweep,
        cells: &[Cell],
        mut holds: impl FnMut(Cell) -> bool,
    ) -> Option<Cell> {
        sweep.first_failure(cells, |cell| effort::left() > 0 && holds(cell))
    }

    pub fn formula(&self, term: &Term) -> Option<Formula> {
        term.formula(self.problem.formula.place(), &self.problem.call.inputs[0].label)
    }

    pub fn solve(&self, job: &Job) -> Option<Solution> {
        let [low, high] = job.range;
        effort::check().filter(|()| job.depth < DEEPEST)?;
        if let Some(value) = job.term.constant() {
            return Solution::number(self.rounded_limit(job, value)?, "a constant");
        } else if job.term.is_variable() {
            let note = vec![job.variable.to_owned()];
            return Solution::written(None, Hull::new(job.range), note, |writer| writer.x);
        }
        let folds = job.folds();
        let jump = self.jump(job);
        if jump.is_some() || low.is_infinite() || high.is_infinite() {
            return match jump {
                _ if folds => self.folded(job, |half| self.solve(half)),
                Some(last) => self.in_two(job, last),
                None => self.trimmed(job, low.is_finite()),
            };
        }

        let on_half = |job: &Job, solve: &dyn Fn(&Job) -> Option<Solution>| {
            if folds { self.folded(job, solve) } else { solve(job) }
        };
        let trimmed = |job: &Job, is_wanted: &dyn Fn(&Job, bool) -> bool| {
            on_half(job, &|job| {
                let mut sides =
                    [true, false].into_iter().filter(|&is_high| is_wanted(job, is_high));
                sides.find_map(|is_high| self.trimmed(job, is_high))
            })
        };
        let short = self.short(job);

        // The quick ways go first, and their cost then rules most of the slow ones out.
        let mut best = self.cheapest(job);
        best.consider(job, |job| self.reduced(job));
        let is_root = self.root.as_ref().is_some_and(|root| root.is_same(job));
        if !is_root && job.term.slope().is_some_and(|slope| slope.constant().is_some()) {
            if let Some(line) = self.composed(job, &job.term, false) {
                return Some(line);
            }
        }
        if best.found.is_none() && high.max(-low) < self.float.largest() {
            best.consider(job, |job| {
                self.direct(&Job { ceiling: job.ceiling.min(short), ..job.clone() })
            });
        }
        let mut has_tail = false;
        best.consider(job, |job| {
            trimmed(job, &|job, is_high| !self.is_removable(job, is_high))
                .inspect(|_| has_tail = true)
        });
        best.consider(job, |job| self.rewritten(job, &on_half));
        // What is left after a tail has had the other ways. The call itself always gets its fit.
        if is_root || !has_tail {
            best.consider(job, |job| self.direct(job));
        }
        if !has_tail {
            best.consider(job, |job| on_half(job, &|job| self.in_two(job, self.corner(job)?)));
        }
        let is_dear = |found: &Solution| found.is_single && found.cost().multiplies > short + 3;
        if !has_tail && best.found.as_ref().is_none_or(is_dear) {
            best.consider(job, |job| on_half(job, &|job| self.in_another_variable(job)));
        }
        let last_resorts = || {
            on_half(job, &|job| self.halved(job))
                .or_else(|| trimmed(job, &|job, is_high| self.is_removable(job, is_high)))
        };
        // Under a low ceiling, some other way has already done better than these could.
        best.found.or_else(|| (job.ceiling > 2 * short).then(last_resorts)?)
    }

    /// About the multiplies of a polynomial for a smooth function on a narrow range.
    pub fn short(&self, job: &Job) -> usize {
        let precision = job.allowed.relative(self.float).min(job.allowed.absolute());
        4 + (-exponent(precision.max(self.float.roundoff()))).max(0) as usize / 4
    }

    /// Whether that end of the range is a 0/0, through which a fit can pass.
    fn is_removable(&self, job: &Job, is_high: bool) -> bool {
        let end = job.range[usize::from(is_high)];
        job.term.on(end.into()).is_err()
            && self.formula(&job.term).is_some_and(|it| it.value(end).is_ok())
    }

    /// In one piece, by a reduction or a fit.
    pub fn kernel(&self, job: &Job) -> Option<Solution> {
        let mut best = self.cheapest(job);
        best.consider(job, |job| self.reduced(job));
        best.consider(job, |job| self.direct(job));
        best.found
    }

    /// One polynomial or ratio for the whole call. Only a trial gives up on it for lack of effort.
    pub fn single_fit(&self, limits: Limits, ceiling: Option<usize>) -> Result<Option<Solution>> {
        let fit = || self.problem.try_fit(self.float, limits, ceiling);
        let found = if self.is_trial { fit() } else { effort::apart(UNLIMITED, fit) };
        Ok(found?.map(Solution::from))
    }

    /// One polynomial or ratio.
    pub fn direct(&self, job: &Job) -> Option<Solution> {
        let is_same = |other: &Job| other.is_same(job);
        for (other, found) in self.history.fits.borrow().iter().filter(|entry| is_same(&entry.0)) {
            if found.is_some() || job.ceiling <= other.ceiling {
                return found.clone().filter(|found| found.cost().multiplies <= job.ceiling);
            }
        }
        let (limits, ceiling) = (job.allowed.0, Some(job.ceiling));
        let found = if self.root.as_ref().is_some_and(is_same) {
            self.single_fit(limits, ceiling).ok().flatten()
        } else {
            // A longer kernel is slow to rule out, and two pieces would be cheaper.
            let ceiling = Some(job.ceiling.min(3 * self.short(job)));
            let (formula, range) = (&self.formula(&job.term)?, job.range);
            let task = Task {
                formula,
                range,
                ceiling,
                as_written: None,
                ..self.problem.task(self.float, limits)
            };
            kernel(&task).map(Solution::of)
        };
        let key = job.part(job.term.clone(), "", job.range, job.allowed, job.ceiling);
        // A search that was cut short proves nothing.
        let is_final = found.is_some() || effort::left() > 0;
        self.history.fits.borrow_mut().extend(is_final.then(|| (key, found.clone())));
        found
    }

    /// By a reduction, if the term has one and the range is wider than its kernel's.
    fn reduced(&self, job: &Job) -> Option<Solution> {
        let Elementary { factor, function, rate, adds_one } = Elementary::of(&job.term)?;
        let [low, high] = job.range.map(|end| end + f64::from(u8::from(adds_one)));
        let width = (high - low) * rate.high.abs();
        match function {
            EXP if width > 0.7 || (low * rate.high).abs() > 8.0 => {
                self.exponential(job, factor, rate)
            }
            LN if high > 2.1 * low || !(1e-3..1e3).contains(&low) => {
                self.logarithm(job, factor, adds_one)
            }
            Unary::Named(Function::Sin | Function::Cos) if width > 3.2 => {
                self.circular(job, factor, function, rate)
            }
            Unary::OfPiTimes(Function::Sin | Function::Cos) if width > 1.0 => {
                self.circular(job, factor, function, rate)
            }
            _ if high < 16.0 * low && (1e-3..1e3).contains(&low) => None,
            SQRT if !self.has_root_instruction => self.fractional_power(job, Ball::exact(0.5)),
            Unary::Named(Function::Cbrt) => self.fractional_power(job, Ball::ONE / 3.0),
            Unary::Power(power) => self.fractional_power(job, power),
            _ => None,
        }
    }

    /// As a composition: of the term as it is written, or else of another that equals it.
    fn rewritten(&self, job: &Job, on_half: &OnHalf) -> Option<Solution> {
        let is_instruction = |it: &Elementary| it.function == SQRT && self.has_root_instruction;
        if let Some(elementary) = Elementary::of(&job.term).filter(|it| !is_instruction(it)) {
            return on_half(job, &|job| {
                self.best_composed(job, elementary.identities(self.float, job.range))
            });
        }
        let as_written = |job: &Job| self.composed(job, &job.term, true);
        // A fold keeps an odd function odd to the last bit.
        let is_odd = job.term.parity() == Some(Parity::Odd);
        let mut best = self.cheapest(job);
        best.consider(job, |job| if is_odd { on_half(job, &as_written) } else { as_written(job) });
        best.consider(job, |job| {
            on_half(job, &|job| {
                // A line's form holds for one sign of the variable, and for both if it has no root.
                let form = |is_high: bool| {
                    let form = job.term.is_smooth().then(|| self.line(job, is_high).term())?;
                    let is_one_sided =
                        if is_high { job.range[0] >= 0.0 } else { job.range[1] <= 0.0 };
                    let holds = is_one_sided || !(form.has_root() || job.term.has_root());
                    holds.then_some(form)
                };
                let by_algebra = [factored_squares(&job.term), separated_factors(&job.term)];
                let terms =
                    by_algebra.into_iter().chain([false, true].into_iter().filter_map(form));
                let written = job.term.text("x");
                self.best_composed(job, terms.filter(|term| term.text("x") != written).collect())
            })
        });
        best.found
    }

    fn in_another_variable(&self, job: &Job) -> Option<Solution> {
        // The exponential of a fit suits a function of one sign that spans many powers of ten.
        let values = samples(self.float, job.range)
            .into_iter()
            .map(|x| job.term.on(x.into()).unwrap_or(Hull::ALL));
        let values = values.fold(Hull::EMPTY, Hull::union);
        let spans_decades = values.largest() > values.least() * 1e3 && !values.has_zero();
        let is_relative = job.allowed.relative(self.float).is_finite();
        let sign = (spans_decades && is_relative).then_some(values.high.digits.signum());
        let terms = changes_of_variable(&job.term, job.range, sign);
        let mut best = self.cheapest(job);
        // A function with a reduction gains nothing here.
        let is_reduced = Elementary::of(&job.term)
            .is_some_and(|it| [EXP, LN].contains(&it.function) || is_periodic(it.function));
        for term in terms.iter().filter(|_| !is_reduced) {
            best.consider(job, |job| self.composed(job, term, false));
        }
        best.found
    }

    /// The cheapest composition of any of these terms, which all equal the job's.
    fn best_composed(&self, job: &Job, terms: Vec<Term>) -> Option<Solution> {
        let mut best = self.cheapest(job);
        for term in terms {
            best.consider(job, |job| {
                self.composed(job, &term.resolved(Hull::new(job.range)), true)
            });
        }
        best.found
    }

    /// In two pieces, for want of a better way.
    fn halved(&self, job: &Job) -> Option<Solution> {
        let (float, [low, high]) = (self.float, job.range);
        let (near, far) = (low.abs().min(high.abs()), low.abs().max(high.abs()));
        let last = match low < 0.0 && high > 0.0 {
            true if (far < 16.0 * near || far > 16.0) && job.term.on(Hull::ZERO).is_ok() => 0.0,
            false if near < 0.5 && far > 4.0 => 1.0_f64.copysign(low + high),
            false if far > 16.0 * near && near >= 0.5 => middle(float, job.range),
            _ => float.round(low.midpoint(high)),
        };
        self.split_at(job, last)
    }

    /// In two pieces of the planner's own choosing, unless there are too many already.
    pub fn split_at(&self, job: &Job, last: f64) -> Option<Solution> {
        let may_split = job.halvings < MOST_HALVINGS && last < job.range[1];
        may_split.then(|| self.in_two(&Job { halvings: job.halvings + 1, ..job.clone() }, last))?
    }
}

/// Runs a way of solving on the job itself, or on half of its range if it is symmetric.
type OnHalf<'a> = dyn Fn(&Job, &dyn Fn(&Job) -> Option<Solution>) -> Option<Solution> + 'a;
