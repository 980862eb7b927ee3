//! A formula as a tree that can be taken apart and rewritten.

use crate::error::Place;
use crate::fit::effort::{Work, spend};
use crate::fit::enclose::{
    Ball, Extended, Formula, Gap, Hull, LN_2, LN_10, Node, Unary, exp_of_multiple, ln_of_one_plus,
};
use crate::number::Float;
use crate::syntax::Function;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

/// A larger formula is only fitted directly.
const MOST_NODES: usize = 300;

pub const EXP: Unary = Unary::Named(Function::Exp);
pub const LN: Unary = Unary::Named(Function::Ln);
pub const SQRT: Unary = Unary::Named(Function::Sqrt);
pub const ABS: Unary = Unary::Named(Function::Abs);

pub fn is_power(function: Unary) -> bool {
    matches!(function, SQRT | Unary::Power(_) | Unary::Named(Function::Cbrt))
}

/// Whether it is a sine or a cosine.
pub fn is_periodic(function: Unary) -> bool {
    use Function::{Cos, Sin};
    matches!(function, Unary::Named(Sin | Cos) | Unary::OfPiTimes(Sin | Cos))
}

#[derive(Clone, PartialEq)]
pub struct Term(Rc<Kind>);

#[derive(PartialEq)]
pub enum Kind {
    Variable,
    Constant(Ball),
    Sum(Term, Term),
    Product(Term, Term),
    Quotient(Term, Term),
    /// Every exponential is `exp`, and every logarithm `ln`.
    Apply(Unary, Term),
    Larger(Term, Term),
    /// The first term where the condition holds, and the second elsewhere.
    If(AtMost, Term, Term),
    /// The first term as a function of the second. That function is to be evaluated in one piece,
    /// by a fit or a reduction.
    Through(Term, Term),
}

/// The condition that the variable, or its absolute value, is at most a number of the type.
#[derive(Clone, Copy, PartialEq)]
pub struct AtMost {
    pub of_abs: bool,
    pub bound: f64,
}

impl AtMost {
    /// The answer, if it is the same for all of `x`.
    pub fn holds(self, x: Hull) -> Option<bool> {
        let (x, bound) = (if self.of_abs { x.abs() } else { x }, Extended::from(self.bound));
        (x.high <= bound || x.low > bound).then_some(x.high <= bound)
    }
}

impl Term {
    pub fn new(kind: Kind) -> Self {
        Self(Rc::new(kind))
    }

    pub fn variable() -> Self {
        Self::new(Kind::Variable)
    }

    pub fn kind(&self) -> &Kind {
        &self.0
    }

    /// `None` if the formula is too large, or the bound of a condition cannot be rounded.
    pub fn read(formula: &Formula, float: Float) -> Option<Self> {
        // Each term with its number of nodes. A formula shares nodes, and a tree does not.
        let mut terms: Vec<(Self, usize)> = Vec::new();
        for &node in formula.nodes() {
            let mut size = 1;
            let mut at = |index: usize| {
                size += terms[index].1;
                terms[index].0.clone()
            };
            let term = match node {
                Node::Variable => Self::variable(),
                Node::Constant(value) => value.into(),
                Node::Negated(a) => -at(a),
                Node::Sum(a, b) => at(a) + at(b),
                Node::Product(a, b) => Self::new(Kind::Product(at(a), at(b))),
                // A hull cannot tell a vanishing value from zero, so none is left as a divisor, nor
                // as the argument of a logarithm, where an identity avoids that.
                Node::Quotient(a, b) => match at(b) {
                    divisor if matches!(divisor.kind(), Kind::Apply(EXP, _)) => {
                        at(a) * divisor.reciprocal()
                    }
                    divisor => at(a) / divisor,
                },
                Node::Larger(a, b) => at(a).larger(at(b)),
                Node::Unary(unary, a) => match unary {
                    Unary::Named(Function::Exp2) => (at(a) * LN_2).apply(EXP),
                    Unary::Named(Function::Log2) => at(a).apply(LN) / LN_2,
                    Unary::Named(Function::Log10) => at(a).apply(LN) / LN_10,
                    Unary::LnOfBase | LN => match at(a) {
                        u if matches!(u.kind(), Kind::Quotient(one, _) if one.is(1.0)) => {
                            -u.reciprocal().apply(LN)
                        }
                        u => u.apply(LN),
                    },
                    Unary::Power(power) if power == Ball::exact(0.5) => at(a).apply(SQRT),
                    _ => at(a).apply(unary),
                },
                Node::If { of_abs, or_equal, bound, below, above } => {
                    let bound = bound.rounded(float)?;
                    let bound = if or_equal { bound } else { float.next(bound, -1) };
                    Self::new(Kind::If(AtMost { of_abs, bound }, at(below), at(above)))
                }
            };
            terms.push((term, size.min(MOST_NODES)));
        }
        let (term, size) = terms.swap_remove(formula.result());
        (size < MOST_NODES).then_some(term)
    }

    /// The same function, for Taylor expansions and fits. `None` if it has an `if`.
    pub fn formula(&self, place: &Place, variable: &str) -> Option<Formula> {
        fn push(term: &Term, x: usize, to: &mut dyn FnMut(Node) -> Option<usize>) -> Option<usize> {
            let node = match term.kind() {
                Kind::Variable => return Some(x),
                Kind::Constant(value) => Node::Constant(*value),
                Kind::Sum(a, b) => Node::Sum(push(a, x, to)?, push(b, x, to)?),
                Kind::Product(a, b) => Node::Product(push(a, x, to)?, push(b, x, to)?),
                Kind::Quotient(a, b) => Node::Quotient(push(a, x, to)?, push(b, x, to)?),
                Kind::Apply(unary, a) => Node::Unary(*unary, push(a, x, to)?),
                Kind::Larger(a, b) => Node::Larger(push(a, x, to)?, push(b, x, to)?),
                Kind::Through(function, a) => return push(function, push(a, x, to)?, to),
                Kind::If(..) => return None,
            };
            to(node)
        }
        Formula::of_nodes(place, variable, |to| push(self, to(Node::Variable)?, to))
    }

    pub fn constant(&self) -> Option<Ball> {
        if let Kind::Constant(value) = self.kind() { Some(*value) } else { None }
    }

    pub fn is(&self, number: f64) -> bool {
        self.constant() == Some(Ball::exact(number))
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.kind(), Kind::Variable)
    }

    pub fn apply(self, function: Unary) -> Self {
        let value = self.constant().filter(|&x| function.unmet_need(x).is_none());
        match value.map(|x| function.at(x)).filter(|value| value.is_known()) {
            Some(value) => value.into(),
            None => Self::new(Kind::Apply(function, self)),
        }
    }

    fn reciprocal(self) -> Self {
        match self.kind() {
            Kind::Apply(EXP, u) => (-u.clone()).apply(EXP),
            Kind::Quotient(a, b) => b.clone() / a.clone(),
            _ => Self::from(1.0) / self,
        }
    }

    pub fn larger(self, other: impl Into<Self>) -> Self {
        Self::new(Kind::Larger(self, other.into()))
    }

    pub fn through(self, function: Self) -> Self {
        Self::new(Kind::Through(function, self))
    }

    /// The terms directly inside this one that are in the same variable.
    pub fn parts(&self) -> Vec<&Self> {
        match self.kind() {
            Kind::Variable | Kind::Constant(_) => Vec::new(),
            Kind::Apply(_, a) | Kind::Through(_, a) => vec![a],
            Kind::Sum(a, b)
            | Kind::Product(a, b)
            | Kind::Quotient(a, b)
            | Kind::Larger(a, b)
            | Kind::If(_, a, b) => vec![a, b],
        }
    }

    /// What `found` gives for this term or the first one inside it.
    pub fn find<T>(&self, found: &impl Fn(&Kind) -> Option<T>) -> Option<T> {
        found(self.kind()).or_else(|| self.parts().into_iter().find_map(|part| part.find(found)))
    }

    /// The same operation on changed [parts](Self::parts).
    pub fn mapped(&self, change: impl Fn(&Self) -> Self) -> Self {
        match self.kind() {
            Kind::Variable | Kind::Constant(_) => self.clone(),
            Kind::Sum(a, b) => change(a) + change(b),
            Kind::Product(a, b) => change(a) * change(b),
            Kind::Quotient(a, b) => change(a) / change(b),
            Kind::Apply(function, a) => change(a).apply(*function),
            Kind::Larger(a, b) => change(a).larger(change(b)),
            Kind::If(condition, a, b) => Self::new(Kind::If(*condition, change(a), change(b))),
            Kind::Through(function, a) => change(a).through(function.clone()),
        }
    }

    /// With `x` in place of the variable. The term must have no `if`.
    pub fn of(&self, x: &Self) -> Self {
        if self.is_variable() { x.clone() } else { self.mapped(|part| part.of(x)) }
    }

    /// A number and a term with no constant factor, whose product is this term.
    pub fn factored(&self) -> (Ball, Self) {
        // The division comes last, so that `6x/6` gives exactly 1.
        fn fraction(term: &Term) -> (Ball, Ball, Term) {
            match term.kind() {
                Kind::Constant(value) => (*value, Ball::ONE, 1.0.into()),
                Kind::Product(a, b) => {
                    let (a, b) = (fraction(a), fraction(b));
                    (a.0 * b.0, a.1 * b.1, a.2 * b.2)
                }
                Kind::Quotient(a, b) => {
                    let (a, b) = (fraction(a), fraction(b));
                    (a.0 * b.1, a.1 * b.0, a.2 / b.2)
                }
                _ => (Ball::ONE, Ball::ONE, term.clone()),
            }
        }
        let (above, below, rest) = fraction(self);
        (if below == Ball::ONE { above } else { above / below }, rest)
    }

    /// `u`, if this is `1 + u`.
    pub fn less_one(&self) -> Option<&Self> {
        let Kind::Sum(a, b) = self.kind() else { return None };
        [(a, b), (b, a)].into_iter().find(|pair| pair.0.is(1.0)).map(|pair| pair.1)
    }

    /// Contains the term's value at every number in `x`.
    pub fn on(&self, x: Hull) -> Result<Hull, Gap> {
        spend(Work::EnclosedNode, 1);
        // One operand that is outside its domain settles the matter, whatever the other does.
        let both = |a: &Self, b: &Self| match (a.on(x), b.on(x)) {
            (_, Err(Gap::Outside)) => Err(Gap::Outside),
            (a, b) => Ok((a?, b?)),
        };
        match self.kind() {
            Kind::Variable => Ok(x),
            Kind::Constant(value) => Ok((*value).into()),
            Kind::Sum(a, b) => both(a, b).map(|(a, b)| a + b),
            Kind::Product(a, b) if a == b => a.on(x).map(Hull::squared),
            Kind::Product(a, b) => both(a, b).map(|(a, b)| a * b),
            Kind::Quotient(a, b) => both(a, b).and_then(|(a, b)| a.over(b).ok_or(Gap::Singular)),
            Kind::Larger(a, b) => both(a, b).map(|(a, b)| a.larger(b)),
            Kind::Apply(EXP, a) => {
                let (rate, inner) = a.factored();
                Ok(exp_of_multiple(rate, inner.on(x)?))
            }
            Kind::Apply(function, a) => match a.less_one().filter(|_| *function == LN) {
                Some(small) => ln_of_one_plus(small.on(x)?),
                None => function.image(a.on(x)?),
            },
            Kind::Through(function, a) => function.on(a.on(x)?),
            Kind::If(condition, a, b) => match condition.holds(x) {
                Some(holds) => if holds { a } else { b }.on(x),
                None => match (a.on(x), b.on(x)) {
                    (Ok(a), Ok(b)) => Ok(a.union(b)),
                    _ => Err(Gap::Partly),
                },
            },
        }
    }

    /// Without its `if`s, as they go at `x`.
    pub fn branch(&self, x: f64) -> Self {
        match self.kind() {
            Kind::If(condition, a, b) => {
                if condition.holds(x.into()) == Some(true) { a } else { b }.branch(x)
            }
            _ => self.mapped(|part| part.branch(x)),
        }
    }

    /// Whether it has no `if`, `abs` or `max`.
    pub fn is_smooth(&self) -> bool {
        self.find(&|kind| {
            matches!(kind, Kind::If(..) | Kind::Larger(..) | Kind::Apply(ABS, _)).then_some(())
        })
        .is_none()
    }

    /// The first sine or cosine in it.
    pub fn periodic(&self) -> Option<Function> {
        self.find(&|kind| match kind {
            Kind::Apply(unary @ (Unary::Named(it) | Unary::OfPiTimes(it)), _)
                if is_periodic(*unary) =>
            {
                Some(*it)
            }
            _ => None,
        })
    }

    /// Whether it has a root, or a power that is not whole.
    pub fn has_root(&self) -> bool {
        self.find(&|kind| {
            matches!(kind, Kind::Apply(function, _) if is_power(*function)).then_some(())
        })
        .is_some()
    }

    /// The same function on `x`, without each `if`, `abs` and `max` that goes one way there.
    pub fn resolved(&self, x: Hull) -> Self {
        let by_sign = |sign: &Self, positive: &Self, negative: &Self| match sign.on(x) {
            Ok(sign) if !sign.has_negatives() => Some(positive.resolved(x)),
            Ok(sign) if !sign.has_positives() => Some(negative.resolved(x)),
            _ => None,
        };
        let choice = match self.kind() {
            Kind::If(condition, a, b) => {
                condition.holds(x).map(|holds| if holds { a } else { b }.resolved(x))
            }
            Kind::Apply(function, a) if *function == ABS => by_sign(a, a, &-a.clone()),
            Kind::Larger(a, b) => by_sign(&(a.clone() - b.clone()), a, b),
            _ => None,
        };
        choice.unwrap_or_else(|| self.mapped(|part| part.resolved(x)))
    }
}

impl From<Ball> for Term {
    fn from(value: Ball) -> Self {
        Self::new(Kind::Constant(value))
    }
}

impl From<f64> for Term {
    fn from(value: f64) -> Self {
        Ball::exact(value).into()
    }
}

/// The result of an operation on two constants, if it is known.
fn folded(a: &Term, b: &Term, operation: fn(Ball, Ball) -> Ball) -> Option<Term> {
    Some(operation(a.constant()?, b.constant()?)).filter(|value| value.is_known()).map(Term::from)
}

impl<T: Into<Term>> Add<T> for Term {
    type Output = Self;

    fn add(self, other: T) -> Self {
        match other.into() {
            other if other.is(0.0) => self,
            other if self.is(0.0) => other,
            other => folded(&self, &other, Ball::add)
                .unwrap_or_else(|| Self::new(Kind::Sum(self, other))),
        }
    }
}

impl<T: Into<Term>> Sub<T> for Term {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + -other.into()
    }
}

impl<T: Into<Term>> Mul<T> for Term {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        match other.into() {
            other if other.is(1.0) || self.is(0.0) => self,
            other if self.is(1.0) || other.is(0.0) => other,
            other if self.is(-1.0) => -other,
            other if other.is(-1.0) => -self,
            other => folded(&self, &other, |a, b| a * b)
                .unwrap_or_else(|| Self::new(Kind::Product(self, other))),
        }
    }
}

impl<T: Into<Term>> Div<T> for Term {
    type Output = Self;

    fn div(self, divisor: T) -> Self {
        match divisor.into() {
            divisor if divisor.is(1.0) => self,
            divisor => folded(&self, &divisor, |a, b| a / b)
                .unwrap_or_else(|| Self::new(Kind::Quotient(self, divisor))),
        }
    }
}

impl Neg for Term {
    type Output = Self;

    fn neg(self) -> Self {
        match self.kind() {
            Kind::Constant(value) => (-*value).into(),
            Kind::Product(sign, term) if sign.is(-1.0) => term.clone(),
            _ => Self::new(Kind::Product((-1.0).into(), self)),
        }
    }
}
