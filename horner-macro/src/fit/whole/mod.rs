//! Whole functions: wide and open ranges, pieces, and bounds on the result.
//!
//! The [`planner`] takes a *job*, which is a [`term`] with a range and a tolerance, and tries each
//! way to solve it. Most ways pose smaller jobs, and the smallest are single fits, called *kernels*.
//!
//! | Way | File | What proves it |
//! |---|---|---|
//! | `exp`, `sin` and `cos` less whole periods | [`reduction`] | its lemmas |
//! | `ln` less a power of two | [`logarithm`] | its lemma |
//! | a root less a power of two | [`power`] | its lemma |
//! | arithmetic on functions | [`composition`], [`budget`], [`identities`] | the [`running`] bound |
//! | tails, pieces and symmetry | [`pieces`], [`far`] | enclosures on [`cells`] |
//! | a clamp on the result | [`within`] | the same |

mod budget;
mod calculus;
mod cells;
mod composition;
mod domain;
mod far;
mod identities;
mod logarithm;
mod pieces;
mod planner;
mod power;
mod reduction;
mod refusal;
mod running;
mod solution;
mod term;
#[cfg(all(test, has_runtime))]
mod tests;
mod within;

use super::effort::{self, MILLISECOND};
use super::enclose::{Formula, Hull, Node};
use super::goal::{Goal, Limits, limits};
use super::{Fit, Problem, promises, report, shape};
use crate::check::ends;
use crate::error::{Error, Result};
use crate::number::{Float, Rational};
use crate::schedule::Program;
use crate::syntax::Measure;
use calculus::Parity;
use cells::Cell;
use planner::{Job, MOST_MULTIPLIES, Planner};
use running::Allowed;
use solution::{EVERY_FLOAT, Solution};
use term::Term;

/// The effort for the search in one type, and for one that is unlikely to succeed. An offer is tried
/// with the smaller, so that it builds with either.
const SEARCH: u64 = 800 * MILLISECOND;
const SHORT_SEARCH: u64 = 350 * MILLISECOND;

/// A slice tests each block for unusual arguments only if that saves this many steps.
const WORTH_A_TEST: usize = 4;

pub type Outcome = std::result::Result<Solution, Failure>;

pub enum Failure {
    /// No tolerance would mend it.
    Fault(Error),
    OutOfReach,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

impl<'a> Problem<'a> {
    /// The cheapest program that was found, or an error that says what could be had instead.
    pub fn solve(&self, float: Float) -> Result<Solution> {
        match self.outcome(float) {
            Ok(solution) => Ok(solution.clone()),
            Err(Failure::Fault(error)) => Err(error.clone()),
            Err(Failure::OutOfReach) => Err(self.refusal(float)),
        }
    }

    fn outcome(&self, float: Float) -> &Outcome {
        self.outcomes[float as usize].get_or_init(|| {
            // Only a tolerance in ULPs can be easier for `f32` than for `f64`.
            let given = limits(&self.claim.tolerances);
            let is_unlikely = float == Float::F32
                && self.call.options.primitive.is_none()
                && given[Measure::Ulps as usize].is_infinite()
                && self.outcome(Float::F64).is_err();
            let allowance = if is_unlikely { SHORT_SEARCH } else { SEARCH };
            effort::apart(allowance, || {
                self.built(self.planner(float, false), self.range(float), given)
            })
        })
    }

    /// The text of `explain!`. `listing` shows a program's steps.
    pub fn explain(
        &self,
        solution: &Solution,
        float: Float,
        listing: impl Fn(&Program) -> String,
    ) -> String {
        let program = solution.program.clone();
        if let Some(fit) = &solution.fit {
            return self.explain_fit(&Fit { program, float, found: fit.found.clone() }, listing);
        }
        let notes: String = solution.notes.iter().map(|note| format!("  {note}\n")).collect();
        format!("{}:\n{notes}{}", float.name(), report::steps(&program, float, listing))
    }

    /// The first and last argument. An open end is infinite.
    fn range(&self, float: Float) -> Cell {
        let (written, is_open) = (ends(&self.claim.over, float), self.call.options.open_ends());
        [0, 1].map(|side| if is_open[side] { EVERY_FLOAT[side] } else { written[side] })
    }

    fn is_closed(&self) -> bool {
        self.call.options.open_ends() == [false; 2]
    }

    fn has_if(&self) -> bool {
        self.formula.nodes().iter().any(|node| matches!(node, Node::If { .. }))
    }

    /// Whether one polynomial or ratio could serve the call.
    fn is_plain(&self) -> bool {
        self.is_closed() && !self.has_if()
    }

    fn planner(&self, float: Float, is_trial: bool) -> Planner<'_> {
        let (fma, has_root_instruction) =
            (self.call.options.fma, self.call.options.primitive.is_none());
        Planner {
            problem: self,
            root: None,
            float,
            fma,
            has_root_instruction,
            is_trial,
            history: Default::default(),
        }
    }

    /// The call as it would be built with this range and these tolerances.
    fn built(&self, mut planner: Planner, range: Cell, limits: Limits) -> Outcome {
        let float = planner.float;
        let is_plain = self.is_plain() && range == self.range(float);
        let one_fit =
            |planner: &Planner| planner.single_fit(limits, None)?.ok_or(Failure::OutOfReach);
        let Some(term) = Term::read(&self.formula, float) else {
            return if is_plain && self.within.is_none() {
                one_fit(&planner)
            } else {
                Err(self.too_long().into())
            };
        };

        let job = planner.job(&term, range, limits);
        planner.root = is_plain.then(|| job.clone());

        let (stretches, mut solution) = match self.defined(&planner, &term, range) {
            Ok(stretches) => (stretches, None),
            // A fit's own enclosures are finer, and may settle what these could not.
            Err(_) if is_plain => {
                (vec![domain::Stretch { cell: range, is_defined: true }], Some(one_fit(&planner)?))
            }
            Err(error) => return Err(error.into()),
        };
        let bounds = self.bounds(float)?;
        if let Some(x) = bounds.and_then(|bounds| planner.leaves(&job, &stretches, bounds)) {
            return Err(Failure::leaving(self, x));
        }
        // A polynomial gains nothing here. And only a fit can keep an oddness that is not evident.
        let is_odd = || {
            Goal::new(&self.task(float, limits))
                .is_ok_and(|goal| shape::is_odd(&self.formula, &goal))
        };
        if solution.is_none()
            && is_plain
            && (self.as_written.is_some() || term.parity() != Some(Parity::Odd) && is_odd())
        {
            solution = planner.direct(&job);
        }
        let mut solution = solution
            .or_else(|| planner.on_stretches(&job, &stretches))
            .ok_or(Failure::OutOfReach)?;
        if let Some(bounds) = bounds {
            solution =
                planner.clamped(&job, &stretches, solution, bounds).ok_or(Failure::OutOfReach)?;
        }
        self.promised(&planner, &term, solution, bounds.unwrap_or(EVERY_FLOAT))
    }

    /// The stretches of the range. Only an open end may lead outside the domain.
    fn defined(&self, planner: &Planner, term: &Term, range: Cell) -> Result<Vec<domain::Stretch>> {
        let stretches = planner.stretches(term, range)?;
        let is_open = range.iter().any(|end| end.is_infinite());
        let gaps = stretches.iter().filter(|stretch| !stretch.is_defined);
        let is_nowhere = stretches.iter().all(|stretch| !stretch.is_defined);
        for gap in gaps {
            let written = gap.cell.into_iter().find(|end| end.is_finite() && range.contains(end));
            if let Some(x) =
                written.or((!is_open || is_nowhere).then(|| cells::middle(planner.float, gap.cell)))
            {
                return Err(planner
                    .at(term, x, |formula| formula.value(x))
                    .err()
                    .unwrap_or_else(|| self.in_doubt(x)));
            }
        }
        Ok(stretches)
    }

    /// The ends of `within`, rounded inwards.
    fn bounds(&self, float: Float) -> Result<Option<Cell>> {
        let Some(within) = &self.within else { return Ok(None) };
        let mut bounds = EVERY_FLOAT;
        for (side, end) in within.value.iter().enumerate() {
            let Some(end) = end else { continue };
            let nearest = end.round(float).clamp(-float.largest(), float.largest());
            let (rounded, inwards) = (Rational::from_float(nearest), 1 - 2 * side as i64);
            let is_outside = if side == 0 { rounded < *end } else { rounded > *end };
            bounds[side] = if is_outside { float.next(nearest, inwards) } else { nearest };
        }
        if bounds[0] > bounds[1] || bounds[0] == f64::INFINITY || bounds[1] == f64::NEG_INFINITY {
            let message = format!("this range holds no number of `{}`", float.name());
            return Err(Error::new(&within.place, message)
                .help("write the lower end first, and widen the range"));
        }
        Ok(Some(bounds))
    }

    /// Adds the exact points, and NaN for NaN.
    fn promised(
        &self,
        planner: &Planner,
        term: &Term,
        mut solution: Solution,
        [low, high]: Cell,
    ) -> Outcome {
        let float = planner.float;
        let value = |x: f64| planner.at(term, x, |formula| formula.value(x));
        let mut pins = self.pins(float, &value)?;
        if let (Some(pin), Some(within)) =
            (pins.iter().find(|pin| pin.value < low || pin.value > high), &self.within)
        {
            let message = format!(
                "the rounded value at {} is outside `within`",
                self.formula.location(pin.x)
            );
            return Err(Error::new(&within.place, message)
                .help("widen `within`, or remove that point from `exact_at`")
                .into());
        }
        if solution.fit.is_some() {
            return Ok(solution);
        }
        if term.parity() == Some(Parity::Odd) {
            let mirrored =
                pins.iter().filter(|pin| pin.x != 0.0 && (low..=high).contains(&-pin.value));
            pins.extend(
                mirrored
                    .map(|pin| super::pins::Pin { x: -pin.x, value: -pin.value })
                    .collect::<Vec<_>>(),
            );
        }
        let finished = |program: &Program| {
            promises::made_exact(program, &pins, float, planner.fma).and_then(promises::passing_nan)
        };
        solution.program = finished(&solution.program).ok_or(Failure::OutOfReach)?;
        let steps = |program: &Program| program.cost().operations;
        solution.usual =
            solution.usual.and_then(|(program, range)| Some((finished(&program)?, range)));
        solution.usual = solution
            .usual
            .filter(|usual| steps(&usual.0) + WORTH_A_TEST <= steps(&solution.program));
        Ok(solution)
    }

    fn too_long(&self) -> Error {
        Error::new(
            self.formula.place(),
            "this formula is too long for an open range, `if` or `within`",
        )
        .help("keep to about 100 operations, or give `over` both ends and leave those out")
    }
}

impl<'a> Planner<'a> {
    fn job(&self, term: &Term, range: Cell, limits: Limits) -> Job<'a> {
        let (term, variable) =
            (term.resolved(Hull::new(range)), &*self.problem.call.inputs[0].label);
        Job {
            term,
            variable,
            range,
            allowed: Allowed(limits),
            ceiling: MOST_MULTIPLIES,
            depth: 0,
            halvings: 0,
        }
    }

    /// Looks at the formula that applies at `x`. Without an `if`, that is the user's own, whose
    /// errors point at its parts.
    fn at<T>(&self, term: &Term, x: f64, look: impl FnOnce(&Formula) -> Result<T>) -> Result<T> {
        match self.problem.has_if() {
            true => look(&self.formula(&term.branch(x)).ok_or_else(|| self.problem.in_doubt(x))?),
            false => look(&self.problem.formula),
        }
    }

    /// NaN outside the domain, and a solution for each stretch inside it.
    fn on_stretches(&self, job: &Job, stretches: &[domain::Stretch]) -> Option<Solution> {
        let solve = |stretch: &domain::Stretch| match stretch.is_defined {
            true => self.solve(&job.on(stretch.cell)),
            false => Solution::number(f64::NAN, "outside the domain"),
        };
        if stretches.len() > 1 && job.folds() {
            return self.folded(job, |half| {
                self.on_stretches(half, &self.stretches(&half.term, half.range).ok()?)
            });
        }
        let (last, others) = stretches.split_last()?;
        others.iter().rev().try_fold(solve(last)?, |upper, stretch| {
            self.joined(job.variable, [solve(stretch)?, upper], stretch.cell[1])
        })
    }
}
