//! Rust's float methods and constants, written out in the tree's own operations.
//!
//! A formula means its exact value, so `x.ln_1p()` loses nothing by becoming `ln(1 + x)`.

use super::{Parsed, Parser};
use crate::error::{Error, Place};
use crate::number::Rational;
use crate::syntax::lexeme::{Constant, Method, Part, Symbol};
use crate::syntax::tree::{Expr, ExprKind, Factor, Function};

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
        let start = self.at;
        self.at += 1;
        let operands = self.arguments(Vec::new())?;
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

    fn applied(
        &self,
        start: usize,
        method: Method,
        operands: Vec<Expr>,
        has_receiver: bool,
    ) -> Parsed {
        let (place, (name, parameters)) = (self.since(start), method.signature());
        if operands.len() == 1 + parameters.len() {
            return Ok(Box::new(Nodes(&place).method(method, operands)));
        }
        let all = [&["x"], parameters].concat().join(", ");
        let usage = match method {
            _ if has_receiver => format!("x.{name}({})", parameters.join(", ")),
            Method::Min | Method::Max => format!("{name}({all})"),
            _ => format!("f64::{name}({all})"),
        };
        Err(Error::new(&place, format!("`{name}` has the wrong number of arguments"))
            .help(format!("call it as in `{usage}`"))
            .into())
    }
}

pub fn constant(constant: Constant, place: &Place) -> ExprKind {
    let nodes = Nodes(place);
    let [above, below] = constant.parts().map(|parts| parts.iter().map(|part| nodes.part(part)));
    nodes.ratio(above, below).kind
}

/// Merges each factor such as `TAU` or `(2*pi)` into the product around it. The fit finds the exact
/// zeros of `sin(TAU * x)` only if `pi` is a factor of the whole argument.
pub fn with_pi_exposed(factors: Vec<Factor>) -> Vec<Factor> {
    let is_pi = |factor: &Factor| matches!(factor.expr.kind, ExprKind::Pi);
    let is_number =
        |factor: &Factor| matches!(&factor.expr.kind, ExprKind::Number(n) if !n.is_zero());
    let (mut merged, is_alone) = (Vec::with_capacity(factors.len()), factors.len() == 1);
    for Factor { divides, expr } in factors {
        match expr.kind {
            ExprKind::Product(inner)
                if !is_alone
                    && inner.iter().any(is_pi)
                    && inner.iter().all(|f| is_pi(f) || is_number(f)) =>
            {
                merged.extend(
                    inner.into_iter().map(|f| Factor { divides: f.divides != divides, ..f }),
                );
            }
            _ => merged.push(Factor { divides, expr }),
        }
    }
    merged
}

/// Makes nodes that all point at one place.
struct Nodes<'a>(&'a Place);

impl Nodes<'_> {
    /// `operands` has the receiver, and then one value for each of the method's parameters.
    fn method(&self, method: Method, operands: Vec<Expr>) -> Expr {
        let mut operands = operands.into_iter();
        let mut next = || operands.next().expect("the operands were counted");
        let (x, number) = (next(), |value| self.part(&Part::Number(value)));
        let sum = |a, b| self.node(ExprKind::Sum(vec![a, b]));
        let extremum =
            |is_max, a, b| self.node(ExprKind::Extremum { is_max, operands: [a, b].into() });
        let square = |base: Expr| {
            self.node(ExprKind::Power {
                base: base.into(),
                exponent: number(2.0).into(),
                tower: false,
            })
        };
        match method {
            Method::Function(function) => self.call(function, x),
            Method::Ln1p => self.call(Function::Ln, sum(number(1.0), x)),
            Method::ExpM1 => sum(self.call(Function::Exp, x), number(-1.0)),
            Method::Recip => self.ratio([number(1.0)], [x]),
            Method::ToRadians => self.ratio([x, self.part(&Part::Pi)], [number(180.0)]),
            Method::ToDegrees => self.ratio([x, number(180.0)], [self.part(&Part::Pi)]),
            Method::Log => {
                self.ratio([self.call(Function::Ln, x)], [self.call(Function::Ln, next())])
            }
            Method::Hypot => self.call(Function::Sqrt, sum(square(x), square(next()))),
            Method::Midpoint => self.ratio([sum(x, next())], [number(2.0)]),
            Method::Min => extremum(false, x, next()),
            Method::Max => extremum(true, x, next()),
            Method::MulAdd => sum(self.ratio([x, next()], []), next()),
            Method::Clamp => extremum(false, extremum(true, x, next()), next()),
        }
    }

    fn part(&self, part: &Part) -> Expr {
        match *part {
            Part::Number(value) => self.node(ExprKind::Number(Rational::from_float(value))),
            Part::Pi => self.node(ExprKind::Pi),
            Part::Of(function, argument) => self.call(function, self.part(argument)),
        }
    }

    /// `above` must not be empty.
    fn ratio(
        &self,
        above: impl IntoIterator<Item = Expr>,
        below: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        let above = above.into_iter().map(|expr| Factor { divides: false, expr });
        let below = below.into_iter().map(|expr| Factor { divides: true, expr });
        Expr::product(with_pi_exposed(above.chain(below).collect()), self.0.clone())
    }

    fn call(&self, function: Function, argument: Expr) -> Expr {
        self.node(ExprKind::Function(function, argument.into()))
    }

    fn node(&self, kind: ExprKind) -> Expr {
        Expr { kind, place: self.0.clone() }
    }
}
