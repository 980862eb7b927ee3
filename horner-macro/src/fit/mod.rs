//! `approx!`: finds a cheap polynomial or ratio for a formula, and proves its whole error.
//!
//! [`enclose`] bounds the formula rigorously. [`search`] picks [`shape`]s for it, and for each a
//! [`ladder`] of rising degrees, fitted by [`minimax`] and [`adapted`] and turned into programs by
//! [`steps`]. A [`candidate`] whose estimate is good enough goes to the prover of the check stage,
//! by way of [`proof`]. [`promises`] then adds what a tolerance does not cover. If nothing is
//! proved, [`offer`] finds the tolerances that could be.
//! A range or a formula that one fit cannot cover cheaply is taken apart in [`whole`].
//!
//! Nothing here calls the host's `libm` or depends on time, so every machine finds the same program.

mod adapted;
mod candidate;
mod enclose;
mod goal;
mod ladder;
mod memo;
mod minimax;
mod offer;
mod pins;
mod promises;
mod proof;
mod report;
mod screen;
mod search;
mod shape;
mod simplex;
mod steps;
#[cfg(all(test, has_runtime))]
mod tests;
mod whole;
mod writer;

use crate::algebra::Claim;
use crate::check::ends;
use crate::error::{Error, Place, Result};
use crate::number::{Float, Rational};
use crate::schedule::{Program, Reading, Step};
use crate::syntax::{Call, Expr, ExprKind, Factor, Given, Measure, Scheme};
use candidate::Cost;
use enclose::{Ball, Formula};
use goal::{Goal, Limits, Reorder, Task, limits};
use pins::Pin;
use proof::Approximation;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

/// The driver's algebra and schedule, for a formula in the call's variable and with its options.
pub type Scheduler<'a> = &'a dyn Fn(&Expr) -> Option<Program>;

/// A fit with this many multiplies is near the limit of the search.
const LONG_FIT: usize = 24;

/// One call of `approx!`.
pub struct Problem<'a> {
    call: &'a Call,
    pub claim: Claim,
    /// The points of `exact_at`.
    points: Vec<Given<Rational>>,
    /// The ends of `within`. An open end is `None`.
    within: Option<Given<[Option<Rational>; 2]>>,
    formula: Formula,
    /// The step that `scheme = latency` adds.
    reorder: Box<Reorder<'a>>,
    /// What `poly!` would do, if the formula is a polynomial or a ratio.
    as_written: Option<Program>,
    /// For each type, the last resort of every search. It is the same at any tolerance, so a bound
    /// that it meets can be offered, and every looser one builds too.
    most_accurate: [OnceCell<Result<Vec<Rc<Approximation>>>>; 2],
    /// The searches so far, with their results.
    tried: RefCell<Vec<(Attempt, Result<Option<Fit>>)>>,
    /// About the microseconds that those searches have taken, unoptimised.
    spent: Cell<usize>,
    /// Whether the call builds in `f64`, once that is known.
    builds_in_f64: OnceCell<bool>,
}

/// The arguments of [`Problem::try_fit`].
type Attempt = (Float, Limits, Option<usize>);

/// A program for one type, which is proved to meet the call's tolerances.
#[derive(Clone)]
pub struct Fit {
    pub program: Program,
    float: Float,
    /// The polynomial or ratio in the program.
    found: Rc<Approximation>,
}

/// A program that is proved to meet the task, for use inside a larger one. It is quick to give up.
/// About the microseconds that it takes unoptimised are subtracted from `effort`.
fn kernel(task: &Task, effort: &Cell<usize>) -> Option<Program> {
    const SCREEN: usize = 8_000;
    effort.replace(effort.get().saturating_sub(SCREEN)).checked_sub(1)?;
    Goal::new(task).ok().filter(|goal| !goal.is_beyond_type)?;
    screen::screen(task)?;
    Some(search::quick_search(task, effort).ok()??.program)
}

impl<'a> Problem<'a> {
    pub fn new(
        call: &'a Call,
        claim: Claim,
        points: Vec<Given<Rational>>,
        within: Option<Given<[Option<Rational>; 2]>>,
        scheduler: Scheduler<'a>,
    ) -> Result<Self> {
        let place = &call.formula.place;
        let Some(variable) = call.inputs.first() else {
            return Err(Error::new(place, "`approx!` needs a variable, and this formula has none")
                .help("`pi` and `e` are the constants; to use one as a name, bind it: `, e = e`"));
        };
        let formula = Formula::new(&call.formula, &variable.label)?;
        let reorder = Box::new(move |program: &Program, float| {
            scheduler(&as_formula(program, float, place)?)
        });
        let (as_written, most_accurate) = (scheduler(&call.formula), Default::default());
        let (tried, spent, builds_in_f64) = Default::default();
        Ok(Self {
            call,
            claim,
            points,
            within,
            formula,
            reorder,
            as_written,
            most_accurate,
            tried,
            spent,
            builds_in_f64,
        })
    }

    /// The cheapest fit of at most `ceiling` multiplies. `limits` must have the call's measures.
    /// An error is a fault that no tolerance mends, such as a pole.
    pub fn try_fit(
        &self,
        float: Float,
        limits: Limits,
        ceiling: Option<usize>,
    ) -> Result<Option<Fit>> {
        let attempt = (float, limits, ceiling);
        if let Some((_, result)) = self.tried.borrow().iter().find(|tried| tried.0 == attempt) {
            return result.clone();
        }
        let result = self.search(attempt);
        self.tried.borrow_mut().push((attempt, result.clone()));
        result
    }

    fn search(&self, (float, limits, ceiling): Attempt) -> Result<Option<Fit>> {
        let task = &Task { ceiling, ..self.task(float, limits) };
        let (goal, mut pins) = (Goal::new(task)?, self.pins(float, &|x| self.formula.value(x))?);
        // The screen can misjudge a ratio of twenty terms or more, which might beat a long program.
        let may_screen = ceiling.is_some_and(|most| !(20..=LONG_FIT + 6).contains(&most));
        if may_screen && self.as_written.is_none() && screen::screen(task).is_none() {
            return Ok(None);
        }
        let mut found =
            if pins.is_empty() { Ok(None) } else { search::search(task, &pins, &self.spent) };
        // Beyond the type, the search would only repeat the last resort.
        let is_last_resort = goal.is_beyond_type && self.claim.tolerances.len() == 1;
        if matches!(found, Ok(None)) && !is_last_resort {
            found = search::search(task, &[], &self.spent);
        }
        // The most accurate fit is a long one, so it is not worth finding for a low ceiling.
        if matches!(found, Ok(None))
            && !is_last_resort
            && ceiling.is_some_and(|most| most < LONG_FIT)
        {
            return Ok(None);
        }
        let found = match found {
            Ok(Some(found)) => Rc::new(found),
            failure => match (self.last_resort(task), failure) {
                (Ok(Some(found)), _) => found,
                (_, Err(error)) => return Err(error),
                (Err(error), _) if is_last_resort => return Err(error),
                _ => return Ok(None),
            },
        };

        let mut program = Some(found.program.clone());
        if found.mirror.as_ref().is_some_and(|mirror| mirror.meets(task, limits)) {
            program = promises::made_odd(&found.program);
        }
        if !pins.is_empty() && shape::is_odd(&self.formula, &goal) {
            let mirrored = |pin: &Pin| {
                Some(Pin { x: -pin.x, value: self.formula.value(-pin.x).ok()?.rounded(float)? })
            };
            pins.extend(pins.iter().filter_map(mirrored).collect::<Vec<_>>());
        }
        let program =
            program.and_then(|program| promises::made_exact(&program, &pins, float, task.fma));
        Ok(program.and_then(promises::passing_nan).map(|program| Fit { program, float, found }))
    }

    /// Why no single fit can be proved at these limits, if the formula cannot even be enclosed.
    fn fault(&self, float: Float, limits: Limits) -> Option<Error> {
        let goal = Goal::new(&self.task(float, limits)).ok()?;
        enclose::Cover::new(&self.formula, goal.range, goal.precision(), goal.size).err()
    }

    /// The bounds of the most accurate single fit, in the measures of the call's tolerances.
    fn best_bounds(&self, float: Float) -> Option<Limits> {
        let task = &self.task(float, limits(&self.claim.tolerances));
        let bounds = |found: &Rc<Approximation>| {
            Measure::ALL.map(|measure| {
                let limit = task.limits[measure as usize];
                // A little room keeps the proof short, here and when the user asks for this bound.
                let enough = |at_suspect: f64| {
                    limit.is_finite().then(|| (at_suspect * 1.1).max(limit).min(f64::MAX))
                };
                found.bound(task, measure, enough).map_or(f64::INFINITY, |bound| bound.error)
            })
        };
        let first = self.claim.tolerances[0].measure as usize;
        self.most_accurate(task)
            .iter()
            .flatten()
            .map(bounds)
            .min_by(|a, b| a[first].total_cmp(&b[first]))
    }

    /// The text of `explain!` for a single fit.
    fn explain_fit(&self, fit: &Fit, listing: impl Fn(&Program) -> String) -> String {
        let Fit { program, float, found } = fit;
        let task = &self.task(*float, limits(&self.claim.tolerances));
        let bounds = self.claim.tolerances.iter().map(|given| report::bounds(found, task, given));
        report::choice(found, program, *float, &self.call.inputs[0].label, listing)
            + &bounds.collect::<String>()
    }

    fn task(&self, float: Float, limits: Limits) -> Task<'_> {
        let (options, range) = (&self.call.options, ends(&self.claim.over, float));
        let for_latency =
            options.scheme.as_ref().is_some_and(|given| given.value == Scheme::Latency);
        let (reorder, as_written) =
            (for_latency.then_some(&*self.reorder), self.as_written.as_ref());
        Task {
            formula: &self.formula,
            float,
            range,
            limits,
            fma: options.fma,
            reorder,
            ceiling: None,
            as_written,
        }
    }

    fn most_accurate(&self, task: &Task) -> &Result<Vec<Rc<Approximation>>> {
        self.most_accurate[task.float as usize]
            .get_or_init(|| Ok(search::most_accurate(task)?.into_iter().map(Rc::new).collect()))
    }

    fn last_resort(&self, task: &Task) -> Result<Option<Rc<Approximation>>> {
        let serves = |found: &&Rc<Approximation>| {
            task.ceiling.is_none_or(|most| Cost::of(&found.program).multiplies <= most)
                && found.meets(task, task.limits)
        };
        Ok(self.most_accurate(task).as_ref().map_err(Error::clone)?.iter().find(serves).cloned())
    }

    fn pins(&self, float: Float, value_at: &dyn Fn(f64) -> Result<Ball>) -> Result<Vec<Pin>> {
        let [low, high] = ends(&self.claim.over, float);
        let pin = |Given { value, place }: &Given<Rational>| {
            let x = value.round(float);
            let at = self.formula.location(x);
            if x < low || x > high {
                return Err(Error::new(place, format!("{at} is outside `over`"))
                    .help("widen `over`, or remove this point"));
            }
            let value = value_at(x)?.rounded(float).ok_or_else(|| {
                let message = format!(
                    "the value at {at} is too close to zero or to a tie to be rounded for certain"
                );
                Error::new(place, message).help("remove this point")
            })?;
            Ok(Pin { x, value })
        };
        self.points.iter().map(pin).collect()
    }
}

/// The formula that a program evaluates, with its constants as the type rounds them.
fn as_formula(program: &Program, float: Float, place: &Place) -> Option<Expr> {
    let node = |kind| Expr { kind, place: place.clone() };
    let product = |a, b, divides| {
        ExprKind::Product(vec![Factor { divides: false, expr: a }, Factor { divides, expr: b }])
    };
    let mut outputs = program.walk(|_, step: Step<Option<Expr>>| {
        Some(node(match step {
            Step::Input(index) => ExprKind::Input(index),
            Step::Constant(index) => {
                let rounded = program.constants[index].rounded[float as usize];
                ExprKind::Number(rounded.is_finite().then(|| Rational::from_float(rounded))?)
            }
            Step::Add(a, b) => ExprKind::Sum(vec![a?, b?]),
            Step::Mul(a, b) => product(a?, b?, false),
            Step::MulAdd(a, b, c) => ExprKind::Sum(vec![node(product(a?, b?, false)), c?]),
            Step::Div(a, b) => product(a?, b?, true),
            Step::List(..) | Step::Select(..) | Step::Float(_) => return None,
        }))
    });
    outputs.pop()?
}

impl Reading for Expr {
    fn negated(self) -> Self {
        Self { place: self.place.clone(), kind: ExprKind::Negated(self.into()) }
    }
}

/// For a formula that has no names, a number that each of `floats` rounds as it would round the
/// formula's exact value.
pub fn number(expr: &Expr, floats: &[Float]) -> Result<Rational> {
    let value = Formula::number(expr)?;
    if let Some(float) = floats.iter().find(|&&float| value.rounded(float).is_none()) {
        let message = format!(
            "this cannot be worked out closely enough to round it to `{}`, as an end of a range or an exact point must be",
            float.name()
        );
        return Err(Error::new(&expr.place, message).help("write the number itself"));
    }
    Ok(&Rational::from_float(value.high) + &Rational::from_float(value.low))
}
