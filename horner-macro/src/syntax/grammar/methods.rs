//! Rust's float methods and constants, written out in the tree's own operations.

use super::{Parsed, Parser};
use crate::error::{Error, Place};
use crate::number::Rational;
use crate::syntax::lexeme::{Meaning, Method, Symbol};
use crate::syntax::tree::{Expr, ExprKind, Factor};

impl Parser<'_> {
    /// Reads the arguments of the method `symbol`, whose receiver starts at `start`.
    pub(super) fn method(&mut self, start: usize, receiver: Box<Expr>, symbol: Symbol) -> Parsed {
        let Symbol::Method(method) = symbol else {
            let exponent = self.group()?;
            return Ok(self.raised(start, receiver, exponent, false));
        };
        let operands = self.arguments(vec![*receiver])?;
        self.applied(start, method, operands, true)
    }

    /// Reads `max(a, b)` or `f64::exp(a)`.
    pub(super) fn method_call(&mut self, method: Method) -> Parsed {
        let (start, operands) = (self.skip(), self.arguments(Vec::new())?);
        self.applied(start, method, operands, false)
    }

    fn arguments(&mut self, mut operands: Vec<Expr>) -> Parsed<Vec<Expr>> {
        let open = self.open()?;
        while !matches!(self.peek(), Some(Symbol::Close(_))) {
            operands.push(*self.sum()?);
            if !self.take(Symbol::Comma) {
                break;
            }
        }
        self.close(open)?;
        Ok(operands)
    }

    /// This is apart from reading the arguments, so that the recursion's stack frames stay small.
    fn applied(
        &self,
        start: usize,
        method: Method,
        operands: Vec<Expr>,
        has_receiver: bool,
    ) -> Parsed {
        let (place, (name, parameters, meaning)) = (self.since(start), method.definition());
        if operands.len() == 1 + parameters.len() {
            let mut operands: Vec<_> = operands.into_iter().map(Some).collect();
            return Ok(Box::new(written_out(meaning, &mut operands, &place)));
        }
        let all = [&["x"], parameters].concat().join(", ");
        let usage = match name {
            _ if has_receiver => format!("x.{name}({})", parameters.join(", ")),
            "min" | "max" => format!("{name}({all})"),
            _ => format!("f64::{name}({all})"),
        };
        let message = format!("`{name}` has the wrong number of arguments");
        Err(Error::new(&place, message).help(format!("call it as in `{usage}`")).into())
    }
}

/// The tree for `meaning`, with `operands` moved into it. Its other nodes all point at `place`.
pub fn written_out(meaning: Meaning, operands: &mut [Option<Expr>], place: &Place) -> Expr {
    let mut inner = |meaning: &Meaning| written_out(*meaning, operands, place);
    let kind = match meaning {
        Meaning::Number(value) => ExprKind::Number(Rational::from_float(value)),
        Meaning::Pi => ExprKind::Pi,
        Meaning::Operand(at) => return operands[at].take().expect("each operand is used once"),
        Meaning::Of(function, argument) => ExprKind::Function(function, inner(argument).into()),
        Meaning::Square(base) => {
            let exponent = inner(&Meaning::Number(2.0)).into();
            ExprKind::Power { base: inner(base).into(), exponent, tower: false }
        }
        Meaning::Sum(terms) => ExprKind::Sum(terms.iter().map(inner).collect()),
        Meaning::Ratio(above, below) => {
            let factor = |(at, factor)| Factor { divides: at >= above.len(), expr: inner(factor) };
            let factors = above.iter().chain(below).enumerate().map(factor).collect();
            return Expr::product(with_pi_exposed(factors), place.clone());
        }
        Meaning::Min([a, b]) | Meaning::Max([a, b]) => {
            let is_max = matches!(meaning, Meaning::Max(_));
            ExprKind::Extremum { is_max, operands: [inner(a), inner(b)].into() }
        }
    };
    Expr { kind, place: place.clone() }
}

/// Merges each factor such as `TAU` or `(2*pi)` into the product around it. The fit finds the exact
/// zeros of `sin(TAU * x)` only if `pi` is a factor of the whole argument.
pub fn with_pi_exposed(factors: Vec<Factor>) -> Vec<Factor> {
    let is_pi = |factor: &Factor| matches!(factor.expr.kind, ExprKind::Pi);
    let is_number =
        |factor: &Factor| matches!(&factor.expr.kind, ExprKind::Number(n) if !n.is_zero());
    let is_multiple_of_pi =
        |all: &[Factor]| all.iter().any(is_pi) && all.iter().all(|f| is_pi(f) || is_number(f));
    let (mut merged, is_alone) = (Vec::with_capacity(factors.len()), factors.len() == 1);
    for Factor { divides, expr } in factors {
        let moved_out = |factor: Factor| Factor { divides: factor.divides != divides, ..factor };
        match expr.kind {
            ExprKind::Product(inner) if !is_alone && is_multiple_of_pi(&inner) => {
                merged.extend(inner.into_iter().map(moved_out));
            }
            _ => merged.push(Factor { divides, expr }),
        }
    }
    merged
}
