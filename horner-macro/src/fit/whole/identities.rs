//! Exact identities that write one function in terms of others, or of itself on a smaller range.
//!
//! An identity fixes no coefficient and no accuracy. It only gives the composition something else
//! to try, and the running bound decides whether that will do.

use super::calculus::{Parity, parity_of};
use super::cells::Cell;
use super::reduction::KERNEL_FACTORS;
use super::term::{ABS, AtMost, EXP, Kind, LN, SQRT, Term, is_power};
use crate::fit::enclose::{Ball, LN_2, PI, Unary};
use crate::number::Float;
use crate::syntax::Function;

/// `factor * function(rate * x)`, or `factor * ln(1 + x)` if `adds_one`.
#[derive(Clone, Copy)]
pub struct Elementary {
    pub factor: Ball,
    pub function: Unary,
    pub rate: Ball,
    pub adds_one: bool,
}

impl Elementary {
    /// The function with as much of its argument as costs it nothing, and the rest of the argument.
    pub fn around(function: Unary, argument: &Term) -> (Self, Term) {
        let plain = Self { factor: Ball::ONE, function, rate: Ball::ONE, adds_one: false };
        if let Some(small) = argument.less_one().filter(|_| function == LN) {
            return (Self { adds_one: true, ..plain }, small.clone());
        }
        // An edge of the domain must stay at a float, unless the argument is exact.
        let (rate, inner) = argument.factored();
        let is_whole = function.domain() == EXP.domain() || inner.is_variable();
        match is_whole && function != LN && !is_power(function) {
            true => (Self { rate, ..plain }, inner),
            false => (plain, argument.clone()),
        }
    }

    /// The term in this form, if a composition would make one call of all of it.
    pub fn of(term: &Term) -> Option<Self> {
        let (factor, core) = term.factored();
        let Kind::Apply(function, argument) = core.kind() else { return None };
        let (this, argument) = Self::around(*function, argument);
        let is_one_call = argument.is_variable() && *function != ABS;
        (is_one_call && (factor == Ball::ONE || this.takes(factor)))
            .then_some(Self { factor, ..this })
    }

    pub fn takes(&self, factor: Ball) -> bool {
        let factors = if self.function == EXP { KERNEL_FACTORS } else { 1e-9..=1e9 };
        !is_power(self.function) && factors.contains(&factor.high.abs())
    }

    pub fn term(&self) -> Term {
        let argument = Term::variable() * self.rate + f64::from(u8::from(self.adds_one));
        argument.apply(self.function) * self.factor
    }

    /// Other ways to write this on `range`, the cheaper ones first.
    pub fn identities(&self, float: Float, range: Cell) -> Vec<Term> {
        use Function::*;
        let (x, number, parity) =
            (Term::variable, |value: f64| Term::from(value), parity_of(self.function));
        if parity.is_some() && range[0] < 0.0 {
            return Vec::new();
        }
        // A symmetric function is written for the argument `u`, which is not negative.
        let is_mirrored = parity.is_some() && self.rate.high < 0.0;
        let rate = if is_mirrored { -self.rate } else { self.rate };
        let factor =
            if is_mirrored && parity == Some(Parity::Odd) { -self.factor } else { self.factor };
        let (u, named) = (|| x() * rate, |function| x().apply(Unary::Named(function)));
        let (square, root) = (|a: Term| a.clone() * a, |a: Term| a.apply(SQRT));
        // Either branch is exact on both sides of the bound, so the bound may be rounded.
        let if_at_most = |bound: f64, then: Term, otherwise: Term| {
            let condition = AtMost { of_abs: false, bound: float.round(bound / rate.high) };
            Term::new(Kind::If(condition, then, otherwise))
        };
        // acos(a) = 2·asin(√((1 - a)/2)), which is smooth in the root.
        let arc = |a: Term| {
            root(number(1.0) - a).through(named(Asin).of(&(x() * Ball::exact(0.5).sqrt())) * 2.0)
        };
        let by_logarithm = |power: Ball| (x().apply(LN) * power).apply(EXP);
        let terms = match self.function {
            Unary::Named(Tanh) => vec![number(1.0) - number(2.0) / ((u() * 2.0).apply(EXP) + 1.0)],
            Unary::Named(function @ (Sinh | Cosh)) => {
                let half = x().through(u().apply(EXP) * 0.5);
                vec![half.clone() + number(if function == Sinh { -0.25 } else { 0.25 }) / half]
            }
            Unary::Named(Atan) => {
                let small = (-(-u()).larger(-1.0) / u().larger(1.0)).through(named(Atan));
                vec![
                    (number(1.0) - number(2.0) / (u() + 1.0)).through(named(Atan)) + PI * 0.25,
                    if_at_most(1.0, small.clone(), -small + PI * 0.5),
                ]
            }
            Unary::Named(Asin) => {
                let small =
                    if_at_most(0.5, u(), root(number(0.5) - u() * 0.5)).through(named(Asin));
                vec![-arc(u()) + PI * 0.5, if_at_most(0.5, small.clone(), small * -2.0 + PI * 0.5)]
            }
            Unary::Named(Acos) => {
                let (near, far) = (arc(u().apply(ABS)), -arc(u().apply(ABS)) + PI);
                vec![if rate.high > 0.0 {
                    if_at_most(0.0, far, near)
                } else {
                    if_at_most(0.0, near, far)
                }]
            }
            Unary::Named(Asinh) => {
                // The second form does not overflow.
                let quarter = root(square(number(1.0) / u()) + 1.0) * 0.25 + 0.25;
                vec![
                    (u() + root(square(u()) + 1.0)).apply(LN),
                    (u() * quarter).apply(LN) + LN_2 * 2.0,
                ]
            }
            Unary::Named(Acosh) => vec![
                (u() + root((u() - 1.0) * (u() + 1.0))).apply(LN),
                named(Asinh).of(&root(u() * 0.5 - 0.5)) * 2.0,
            ],
            Unary::Named(Atanh) => vec![(u() * 2.0 / (number(1.0) - u()) + 1.0).apply(LN) * 0.5],
            Unary::Named(Ln) if self.adds_one && range[0] > -0.6 && range[1] < 1.5 => {
                return vec![(x() / (x() + 2.0)).through(named(Atanh) * (factor * 2.0))];
            }
            Unary::Named(Erfc) => {
                vec![(-square(u())).apply(EXP) * x().through(u().apply(Unary::ScaledErfc))]
            }
            Unary::Named(Tan) => vec![named(Sin).of(&u()) / named(Cos).of(&u())],
            Unary::OfPiTimes(Tan) => {
                vec![u().apply(Unary::OfPiTimes(Sin)) / u().apply(Unary::OfPiTimes(Cos))]
            }
            Unary::Named(Cbrt) => vec![by_logarithm(Ball::ONE / 3.0)],
            Unary::Named(Sqrt) => vec![by_logarithm(Ball::exact(0.5))],
            Unary::Power(power) => {
                // A whole part that is multiplied out leaves a power that magnifies errors less.
                let size = if power.high < 0.0 { -power } else { power };
                let (whole, fraction) = (size.high.floor(), size - Ball::exact(size.high.floor()));
                let is_half = fraction == Ball::exact(0.5);
                let start = x().apply(if is_half { SQRT } else { Unary::Power(fraction) });
                let product = (0..whole.min(4.0) as u32).fold(start, |product, _| product * x());
                let product = if power.high < 0.0 { number(1.0) / product } else { product };
                let is_split = whole <= 4.0 && (whole > 0.0 || is_half) && fraction.is_positive();
                is_split.then_some(product).into_iter().chain([by_logarithm(power)]).collect()
            }
            Unary::Named(Exp | Exp2 | Ln | Log2 | Log10 | Sin | Cos | Erf | Abs)
            | Unary::OfPiTimes(_)
            | Unary::LnOfBase
            | Unary::ScaledErfc => Vec::new(),
        };
        terms.into_iter().map(|term| term * factor).collect()
    }
}

/// The term with each `a² - c` as `(a - √c)·(a + √c)`, which does not cancel beside its roots.
pub fn factored_squares(term: &Term) -> Term {
    let Kind::Sum(first, second) = term.kind() else { return term.mapped(factored_squares) };
    let factored = [(first, second), (second, first)].into_iter().find_map(|(square, constant)| {
        let (factor, square) = square.factored();
        let Kind::Product(a, b) = square.kind() else { return None };
        let root =
            Some(-constant.constant()? / factor).filter(|it| a == b && it.is_positive())?.sqrt();
        Some((a.clone() - root) * (a.clone() + root) * factor)
    });
    factored.unwrap_or_else(|| term.mapped(factored_squares))
}

/// The term with factors taken out of its logarithms and powers, where it is defined. Their
/// arguments then cannot overflow or underflow, as `x/440` does beside zero.
pub fn separated_factors(term: &Term) -> Term {
    let (outer, core) = term.factored();
    let Kind::Apply(function, argument) = core.kind() else {
        return term.mapped(separated_factors);
    };
    let inner = separated_factors(argument);
    let (size, rest) = without_size(&inner);
    let (of_size, ln) =
        (Term::from(size).apply(*function), |a: &Term| a.clone().apply(ABS).apply(LN));
    let separated = match (*function, rest.kind()) {
        (LN, Kind::Product(a, b)) if a == b => ln(a) * (outer * 2.0),
        (LN, Kind::Product(a, b)) if !a.is(-1.0) => ln(a) * outer + ln(b) * outer,
        (LN, Kind::Quotient(a, b)) => ln(a) * outer - ln(b) * outer,
        (LN, _) if size != Ball::ONE => rest.apply(LN) * outer,
        (power, _) if size != Ball::ONE && is_power(power) => {
            return rest.apply(power) * (of_size * outer);
        }
        _ if inner == *argument => return term.clone(),
        _ => return inner.apply(*function) * outer,
    };
    separated + of_size * outer
}

/// A positive number and a term, whose product is this term. `1 + 255x` gives 255 and `1/255 + x`.
fn without_size(term: &Term) -> (Ball, Term) {
    let (factor, rest) = match term.kind() {
        Kind::Sum(a, b) => {
            let [(first, a), (second, b)] = [a, b].map(Term::factored);
            match (a.is(1.0), b.is(1.0)) {
                (true, false) if second.least() > 1.0 => (second, b + first / second),
                (false, true) if first.least() > 1.0 => (first, a + second / first),
                _ => (Ball::ONE, term.clone()),
            }
        }
        _ => term.factored(),
    };
    match factor {
        _ if factor.is_positive() => (factor, rest),
        _ if factor.is_negative() => (-factor, -rest),
        _ => (Ball::ONE, term.clone()),
    }
}

/// Any term as one fit in another variable, or as the exponential of one.
pub fn changes_of_variable(term: &Term, [low, high]: Cell, sign: Option<f64>) -> Vec<Term> {
    let x = Term::variable;
    /// The term in the square root of its variable.
    fn in_root(term: &Term) -> Term {
        match term.kind() {
            Kind::Variable => term.clone() * term.clone(),
            Kind::Apply(SQRT, a) if a.is_variable() => a.clone(),
            Kind::Apply(Unary::Power(power), a) if a.is_variable() => {
                a.clone().apply(Unary::Power(*power * 2.0))
            }
            _ => term.mapped(in_root),
        }
    }
    let (mut terms, reciprocal) = (Vec::new(), Term::from(1.0) / x());
    if let Some(sign) = sign {
        terms.push(x().through((term.clone() * sign).apply(LN)).apply(EXP) * sign);
    }
    if low >= 0.0 && high > 16.0 * low && high < 1e9 {
        terms.push(x().apply(SQRT).through(in_root(term)));
    }
    if low * high > 0.0
        && (4.0..1e9).contains(&(high / low).max(low / high))
        && low.abs().min(high.abs()) > 1e-3
    {
        terms.push(reciprocal.clone().through(term.of(&reciprocal)));
    }
    terms
}
