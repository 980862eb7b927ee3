//! What a term does as its variable `x` goes to plus infinity: its limit, and the line that it nears.
//!
//! The other infinity, and an edge of the domain, are brought here by a change of variable.

use super::term::{ABS, EXP, Kind, LN, SQRT, Term};
use crate::fit::enclose::{Ball, PI, TWO_OVER_ROOT_PI, Unary};
use crate::syntax::Function;
use std::cell::Cell;
use std::cmp::Ordering;

/// How many terms one analysis may look at. Nested exponentials could otherwise take very long.
const FUEL: usize = 3_000;

/// The term is exactly `slope·x + offset + rest`. The parts of the line are subtracted by algebra,
/// so the rest can be enclosed where it is far below one ULP of the term.
pub struct Line {
    pub slope: Ball,
    pub offset: Ball,
    pub rest: Term,
}

impl Line {
    pub fn level(offset: Ball, rest: Term) -> Self {
        Self { slope: Ball::ZERO, offset, rest }
    }

    fn straight(&self) -> Term {
        Term::variable() * self.slope + self.offset
    }

    pub fn term(&self) -> Term {
        self.straight() + self.rest.clone()
    }
}

/// The function `exp(exponent)·x^power·ln(x)^logs`. An exponent that is not zero goes to an
/// infinity at least as fast as a power of `x`.
#[derive(Clone)]
struct Scale {
    exponent: Term,
    power: f64,
    logs: f64,
}

/// The term over `scale` comes as near to the ball `lead` as one likes, and stays there. If the
/// ball holds zero, the scale is only an upper bound.
#[derive(Clone)]
struct Growth {
    scale: Scale,
    lead: Ball,
}

fn level(lead: Ball) -> Growth {
    Growth { scale: Scale::of_power(0.0), lead }
}

/// The sum, in which multiples of one term cancel.
fn merged(a: &Term, b: &Term) -> Term {
    match (a.factored(), b.factored()) {
        ((p, a), (q, b)) if a == b && p == -q => 0.0.into(),
        ((p, a), (q, b)) if a == b => a * (p + q),
        _ => a.clone() + b.clone(),
    }
}

fn power_of_x(power: f64) -> Term {
    let base = if power < 0.0 { Term::from(1.0) / Term::variable() } else { Term::variable() };
    if power.fract() != 0.0 || power.abs() > 8.0 {
        return Term::variable().apply(Unary::Power(Ball::exact(power)));
    }
    (0..power.abs() as u32).fold(1.0.into(), |product: Term, _| product * base.clone())
}

impl Scale {
    fn of_power(power: f64) -> Self {
        Self { exponent: 0.0.into(), power, logs: 0.0 }
    }

    fn times(&self, other: &Self) -> Self {
        // Powers such as thirds are rounded, and must still cancel.
        let sum = |a: f64, b: f64| if (a + b).abs() <= a.abs() * 1e-15 { 0.0 } else { a + b };
        Self {
            exponent: merged(&self.exponent, &other.exponent),
            power: sum(self.power, other.power),
            logs: sum(self.logs, other.logs),
        }
    }

    fn raised(&self, power: Ball) -> Self {
        let exponent = self.exponent.clone() * power;
        Self { exponent, power: self.power * power.high, logs: self.logs * power.high }
    }

    fn over(&self, other: &Self) -> Self {
        self.times(&other.raised(-Ball::ONE))
    }
}

pub struct Far {
    fuel: Cell<usize>,
}

impl Far {
    /// The limit, which is infinite with a radius of zero, or else a narrow ball. `None` if there
    /// is none, or it cannot be found.
    pub fn limit(term: &Term) -> Option<Ball> {
        let far = Self { fuel: FUEL.into() };
        let limit = far.limit_of(&far.growth(term)?)?;
        (limit.radius <= limit.high.abs() * 1e-20 + 1e-290).then_some(limit)
    }

    /// If the term has a finite limit, that is the offset.
    pub fn line(term: &Term) -> Line {
        let line = Self { fuel: FUEL.into() }.split(term);
        match Self::limit(&line.rest).filter(|limit| limit.is_known()) {
            Some(limit) => Line { offset: line.offset + limit, rest: line.rest - limit, ..line },
            None => line,
        }
    }

    fn spend(&self) -> Option<()> {
        self.fuel.set(self.fuel.get().checked_sub(1)?);
        Some(())
    }

    /// Whether the scale goes to infinity, stays 1, or goes to zero.
    fn trend(&self, scale: &Scale) -> Option<Ordering> {
        if scale.exponent.is(0.0) {
            return (scale.power, scale.logs).partial_cmp(&(0.0, 0.0));
        }
        let growth = self.growth(&scale.exponent)?;
        let is_fast = growth.scale.power > 0.0 || !growth.scale.exponent.is(0.0);
        let limit = self.limit_of(&growth).filter(|limit| is_fast && limit.high.is_infinite())?;
        limit.high.partial_cmp(&0.0)
    }

    /// Contains all that the term comes near to in the end.
    fn limit_of(&self, growth: &Growth) -> Option<Ball> {
        match self.trend(&growth.scale)? {
            Ordering::Less => Some(Ball::ZERO),
            Ordering::Equal => Some(growth.lead),
            Ordering::Greater => (growth.lead.least() > 0.0)
                .then(|| Ball::exact(f64::INFINITY.copysign(growth.lead.high))),
        }
    }

    fn growth(&self, term: &Term) -> Option<Growth> {
        self.spend()?;
        let growth = match term.kind() {
            Kind::Variable => Growth { scale: Scale::of_power(1.0), lead: Ball::ONE },
            Kind::Constant(value) => level(*value),
            Kind::Sum(a, b) => {
                let (a, b) = (self.growth(a)?, self.growth(b)?);
                let sum = match self.trend(&a.scale.over(&b.scale))? {
                    Ordering::Greater => a,
                    Ordering::Less => b,
                    Ordering::Equal => Growth { lead: a.lead + b.lead, ..a },
                };
                // Where the leading parts cancel, what is left of them decides.
                let line = sum.lead.is_zero().then(|| self.split(term).term());
                line.filter(|line| line != term).and_then(|line| self.growth(&line)).unwrap_or(sum)
            }
            Kind::Product(a, b) => {
                let (a, b) = (self.growth(a)?, self.growth(b)?);
                Growth { scale: a.scale.times(&b.scale), lead: a.lead * b.lead }
            }
            Kind::Quotient(a, b) => {
                let (a, b) = (self.growth(a)?, self.growth(b)?);
                Growth { scale: a.scale.over(&b.scale), lead: a.lead / b.lead }
            }
            Kind::Larger(a, b) => {
                let lead = self.growth(&(a.clone() - b.clone()))?.lead;
                self.growth(if lead.is_positive() {
                    a
                } else {
                    lead.is_negative().then_some(b)?
                })?
            }
            Kind::Apply(function, argument) => self.applied(*function, argument)?,
            Kind::Through(function, argument) => self.growth(&function.of(argument))?,
            Kind::If(..) => return None,
        };
        growth.lead.is_known().then_some(growth)
    }

    fn applied(&self, unary: Unary, argument: &Term) -> Option<Growth> {
        use Function::*;
        let (inner, u) = (self.growth(argument)?, || argument.clone());
        let raised = |power: Ball| {
            let is_sound = inner.lead.least() > 0.0 || power.is_positive();
            is_sound
                .then(|| Growth { scale: inner.scale.raised(power), lead: unary.at(inner.lead) })
        };
        let function = match unary {
            Unary::Power(power) => return raised(power),
            SQRT => return raised(Ball::exact(0.5)),
            ABS => return raised(Ball::ONE),
            Unary::Named(Cbrt) => return raised(Ball::ONE / 3.0),
            Unary::Named(function) | Unary::OfPiTimes(function) => function,
            Unary::LnOfBase => Ln,
            Unary::ScaledErfc => return None,
        };
        let Some(limit) = self.limit_of(&inner) else {
            return matches!(function, Sin | Cos).then(|| level(Ball::around(0.0, 1.0)));
        };
        let (sign, is_far) = (limit.high.signum(), limit.high.is_infinite());
        let instead = |term: Term| self.growth(&term);
        match function {
            Ln if limit == Ball::ONE => instead(u() - 1.0),
            Ln if is_far || limit.is_zero() => match inner.scale {
                _ if !inner.lead.is_positive() => None,
                Scale { exponent, .. } if !exponent.is(0.0) => instead(exponent),
                Scale { power, .. } => (power != 0.0).then(|| Growth {
                    scale: Scale { logs: 1.0, ..Scale::of_power(0.0) },
                    lead: Ball::exact(power).widened(power.abs() * 1e-15),
                }),
            },
            Atanh if limit == Ball::exact(sign) => {
                instead((Term::from(1.0) - u() * sign).apply(LN) * (-0.5 * sign))
            }
            Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh | Erf if limit.is_zero() => {
                let slope = match unary {
                    Unary::OfPiTimes(_) => PI,
                    _ if function == Erf => TWO_OVER_ROOT_PI,
                    _ => Ball::ONE,
                };
                Some(Growth { lead: inner.lead * slope, ..inner })
            }
            _ if !is_far => Some(level(unary.at(limit))),
            Exp => Some(Growth {
                scale: Scale { exponent: u(), ..Scale::of_power(0.0) },
                lead: Ball::ONE,
            }),
            Sinh => instead((u() * sign).apply(EXP) * (0.5 * sign)),
            Cosh => instead((u() * sign).apply(EXP) * 0.5),
            Asinh | Acosh => instead((u() * sign).apply(LN) * sign),
            Tanh | Erf => Some(level(Ball::exact(sign))),
            Atan => Some(level(PI * (0.5 * sign))),
            Erfc if sign < 0.0 => Some(level(Ball::exact(2.0))),
            Erfc => instead((-(u() * u())).apply(EXP) / u() * (TWO_OVER_ROOT_PI * 0.5)),
            Sin | Cos => Some(level(Ball::around(0.0, 1.0))),
            Tan | Asin | Acos | Atanh | Ln | Exp2 | Log2 | Log10 | Sqrt | Cbrt | Abs => None,
        }
    }

    /// The scale of a term that goes to an infinity, and its sign.
    fn infinite(&self, term: &Term) -> Option<(Scale, f64)> {
        let growth = self.growth(term)?;
        let limit = self.limit_of(&growth).filter(|limit| limit.high.is_infinite())?;
        Some((Scale { logs: 0.0, ..growth.scale }, limit.high.signum()))
    }

    fn vanishes(&self, term: &Term) -> bool {
        self.growth(term).and_then(|growth| self.limit_of(&growth)).is_some_and(Ball::is_zero)
    }

    /// The term over `scale`, for a positive `x`, with the scale taken into its sums and roots.
    fn divided(&self, term: &Term, scale: &Scale) -> Term {
        let Scale { exponent, power, .. } = scale;
        match term.kind() {
            _ if exponent.is(0.0) && *power == 0.0 => term.clone(),
            Kind::Sum(a, b) => self.divided(a, scale) + self.divided(b, scale),
            Kind::Quotient(a, b) if b.constant().is_some() => self.divided(a, scale) / b.clone(),
            Kind::Product(a, b) if self.spend().is_some() => {
                let own = self.infinite(a).map_or(Scale::of_power(0.0), |found| found.0);
                // Only whole powers are shared out, since their differences are exact.
                let own = if (own.power + power).fract() == 0.0 && power.fract() == 0.0 {
                    own
                } else {
                    Scale::of_power(0.0)
                };
                self.divided(a, &own) * self.divided(b, &scale.over(&own))
            }
            Kind::Variable if power.fract() == 0.0 => {
                (-exponent.clone()).apply(EXP) * power_of_x(1.0 - power)
            }
            Kind::Apply(EXP, u) => merged(u, &-exponent.clone()).apply(EXP) * power_of_x(-power),
            Kind::Apply(Unary::Named(function @ (Function::Sinh | Function::Cosh)), u) => {
                let [up, down] =
                    [u.clone(), -u.clone()].map(|u| self.divided(&u.apply(EXP), scale));
                (if *function == Function::Sinh { up - down } else { up + down }) * 0.5
            }
            Kind::Apply(SQRT, u) => self.divided(u, &scale.raised(Ball::exact(2.0))).apply(SQRT),
            _ => term.clone() * (-exponent.clone()).apply(EXP) * power_of_x(-power),
        }
    }

    /// Every rule here is an identity for positive `x`. Growth only picks among them.
    fn split(&self, term: &Term) -> Line {
        let line = self.spend().and_then(|()| match term.kind() {
            Kind::Variable => Some(Line { slope: Ball::ONE, offset: Ball::ZERO, rest: 0.0.into() }),
            Kind::Constant(value) => Some(Line::level(*value, 0.0.into())),
            Kind::Sum(a, b) => {
                let (a, b) = (self.split(a), self.split(b));
                let rest = merged(&a.rest, &b.rest);
                Some(Line { slope: a.slope + b.slope, offset: a.offset + b.offset, rest })
            }
            Kind::Product(first, second) => {
                let (a, b) = (self.split(first), self.split(second));
                (a.slope.is_zero() || b.slope.is_zero()).then(|| Line {
                    slope: a.slope * b.offset + a.offset * b.slope,
                    offset: a.offset * b.offset,
                    rest: a.rest.clone() * b.term() + a.straight() * b.rest,
                })
            }
            Kind::Quotient(above, below) => self.split_quotient(term, above, below),
            Kind::Apply(function, argument) => self.split_function(*function, argument),
            Kind::Larger(..) | Kind::If(..) | Kind::Through(..) => None,
        });
        line.unwrap_or_else(|| Line::level(Ball::ZERO, term.clone()))
    }

    fn split_quotient(&self, term: &Term, above: &Term, below: &Term) -> Option<Line> {
        let scale = self.infinite(below).map_or(Scale::of_power(0.0), |found| found.0);
        let (above, below) = (self.divided(above, &scale), self.divided(below, &scale));
        if self.vanishes(term) && (scale.power != 0.0 || !scale.exponent.is(0.0)) {
            return (!scale.exponent.is(0.0)).then(|| Line::level(Ball::ZERO, above / below));
        }
        let (a, b) = (self.split(&above), self.split(&below));
        (b.slope.is_zero() && b.offset.least() > 0.0).then(|| Line {
            slope: a.slope / b.offset,
            offset: a.offset / b.offset,
            rest: (a.rest.clone() - a.straight() * b.rest / b.offset) / below,
        })
    }

    fn split_function(&self, function: Unary, argument: &Term) -> Option<Line> {
        let Some((scale, sign)) = self.infinite(argument) else {
            let inner = Some(function).filter(|&it| it == SQRT).map(|_| self.split(argument))?;
            let (root, whole) = (inner.offset.sqrt(), argument.clone().apply(SQRT));
            return (inner.slope.is_zero() && inner.offset.is_positive())
                .then(|| Line::level(root, inner.rest / (whole + root)));
        };
        let (size, named) = (argument.clone() * sign, Unary::Named);
        let below = |limit: Ball, gap: Term| Some(Line::level(limit * sign, gap * -sign));
        match function {
            Unary::Named(Function::Tanh) => {
                let decayed = (size * -2.0).apply(EXP);
                below(Ball::ONE, decayed.clone() * 2.0 / (decayed + 1.0))
            }
            Unary::Named(Function::Erf) => below(Ball::ONE, size.apply(named(Function::Erfc))),
            Unary::Named(Function::Erfc) if sign < 0.0 => {
                Some(Line::level(Ball::exact(2.0), -size.apply(function)))
            }
            Unary::Named(Function::Atan) => {
                let sum = (size.clone() * size.clone() + 1.0).apply(SQRT) + size;
                below(PI * 0.5, (Term::from(1.0) / sum).apply(function) * 2.0)
            }
            LN if !scale.exponent.is(0.0) => {
                let scale = Scale { power: 0.0, ..scale };
                let line = self.split(&scale.exponent);
                Some(Line { rest: line.rest + self.divided(argument, &scale).apply(LN), ..line })
            }
            SQRT if scale.power == 2.0 && scale.exponent.is(0.0) => {
                Some(self.split(&(Term::variable() * self.divided(argument, &scale).apply(SQRT))))
            }
            _ => None,
        }
    }
}
