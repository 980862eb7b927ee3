//! `approx!`: finds a cheap polynomial or ratio for a formula, and proves its whole error.
//!
//! [`enclose`] bounds the formula rigorously. [`search`] picks [`shape`]s for it, and for each a
//! [`ladder`] of rising degrees, fitted by [`minimax`] and [`adapted`] and turned into programs by
//! [`steps`]. A [`candidate`] whose estimate is good enough goes to the prover of the check stage.
//!
//! Nothing here calls the host's `libm` or depends on time, so every machine finds the same program.

mod adapted;
mod candidate;
mod enclose;
mod goal;
mod ladder;
mod minimax;
mod pins;
mod report;
mod search;
mod shape;
mod simplex;
mod steps;
#[cfg(all(test, has_runtime))]
mod tests;

use crate::algebra::Claim;
use crate::check::{Deviation, Prover, ends};
use crate::error::{Error, Result};
use crate::number::{Float, Rational};
use crate::schedule::{Program, Reading, Step};
use crate::syntax::{Call, Expr, ExprKind, Factor, Fma, Given, Measure};
use enclose::{Distance, Formula};
use pins::Pin;

/// The driver's algebra and schedule, for a formula in the call's variable and with its options.
pub type Scheduler<'a> = &'a dyn Fn(&Expr) -> Option<Program>;

/// One call of `approx!`.
pub struct Problem<'a> {
    call: &'a Call,
    pub claim: Claim,
    /// The points of `exact_at`.
    points: Vec<Given<Rational>>,
    formula: Formula,
    scheduler: Scheduler<'a>,
    /// What `poly!` would do, if the formula is a polynomial or a ratio.
    as_written: Option<Program>,
}

/// A program for one type. One that leaves this module is proved to meet the call's tolerances.
pub struct Fit {
    pub program: Program,
    float: Float,
    /// `None` if the program is the formula as written.
    distance: Option<Distance>,
}

impl Fit {
    fn exact(program: Program, float: Float) -> Self {
        Self { program, float, distance: None }
    }

    fn deviation(&self, low: f64, high: f64) -> Deviation {
        self.distance.as_ref().map_or(Deviation::NONE, |distance| distance.on(low, high))
    }

    /// Of the rounding alone, until it is given the deviation.
    fn prover(&self, fma: Fma, measure: Measure) -> Prover<'_> {
        Prover::new(&self.program, self.float, fma).measuring(measure)
    }
}

impl<'a> Problem<'a> {
    pub fn new(
        call: &'a Call,
        claim: Claim,
        points: Vec<Given<Rational>>,
        scheduler: Scheduler<'a>,
    ) -> Result<Self> {
        let place = &call.formula.place;
        let Some(variable) = call.inputs.first() else {
            return Err(Error::new(place, "`approx!` needs a variable, and this formula has none")
                .help("`pi` and `e` are the constants; to use one as a name, bind it: `, e = e`"));
        };
        let formula = Formula::new(&call.formula, &variable.label)?;
        Ok(Self { call, claim, points, formula, scheduler, as_written: scheduler(&call.formula) })
    }

    pub fn fit(&self, float: Float) -> Result<Fit> {
        search::search(self, float)
    }

    /// The first and last argument, and about the formula's largest value between them.
    fn range_and_size(&self, float: Float) -> Result<([f64; 2], f64)> {
        let [low, high] = ends(&self.claim.over, float);
        let mut size = f64::MIN_POSITIVE;
        for share in [0.0, 1.0, 0.5, 0.14, 0.33, 0.71, 0.88] {
            let x = (low * (1.0 - share) + high * share).clamp(low, high);
            let value = self.formula.value(x)?.high.abs();
            if value > float.largest() {
                let (name, at) = (float.name(), self.formula.location(x));
                let message = format!("this is too large for `{name}` at {at}");
                return Err(Error::new(self.formula.place(), message).help("narrow `over`"));
            }
            size = size.max(value);
        }
        Ok(([low, high], size))
    }

    fn pins(&self, float: Float) -> Result<Vec<Pin>> {
        let [low, high] = ends(&self.claim.over, float);
        let pin = |Given { value, place }: &Given<Rational>| {
            let x = value.round(float);
            let at = self.formula.location(x);
            if x < low || x > high {
                return Err(Error::new(place, format!("{at} is outside `over`"))
                    .help("widen `over`, or remove this point"));
            }
            let value = self.formula.value(x)?.rounded(float).ok_or_else(|| {
                let message = format!(
                    "the value at {at} is too close to zero or to a tie to be rounded for certain"
                );
                Error::new(place, message).help("remove this point")
            })?;
            Ok(Pin { x, value })
        };
        self.points.iter().map(pin).collect()
    }

    /// The same polynomials, in the order that the call's `scheme` gives them.
    fn rescheduled(&self, program: &Program, float: Float) -> Option<Program> {
        let node = |kind| Expr { kind, place: self.call.formula.place.clone() };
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
        (self.scheduler)(&outputs.pop()??)
    }
}

impl Reading for Expr {
    fn negated(self) -> Self {
        Self { place: self.place.clone(), kind: ExprKind::Negated(self.into()) }
    }
}

/// The value of a formula that has no names, to about 30 digits.
pub fn number(expr: &Expr) -> Result<Rational> {
    let value = Formula::number(expr)?;
    Ok(&Rational::from_float(value.high) + &Rational::from_float(value.low))
}
