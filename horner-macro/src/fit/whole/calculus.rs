//! The derivative and the symmetry of a term, and its text for `explain!`.

use super::term::{ABS, EXP, Kind, SQRT, Term};
use crate::check::four_digits;
use crate::fit::enclose::{Ball, LN_2, LN_10, PI, TWO_OVER_ROOT_PI, Unary};
use crate::syntax::Function;

#[derive(Clone, Copy, PartialEq)]
pub enum Parity {
    Even,
    Odd,
}

/// The function's own symmetry.
pub fn parity_of(function: Unary) -> Option<Parity> {
    use Function::*;
    let (Unary::Named(function) | Unary::OfPiTimes(function)) = function else { return None };
    match function {
        Cos | Cosh | Abs => Some(Parity::Even),
        Sin | Tan | Asin | Atan | Sinh | Tanh | Erf | Asinh | Atanh | Cbrt => Some(Parity::Odd),
        Exp | Exp2 | Ln | Log2 | Log10 | Sqrt | Acos | Erfc | Acosh => None,
    }
}

/// The derivative of a function, in its own argument.
fn slope_of(function: Unary) -> Term {
    use Function::*;
    let (x, one) = (Term::variable, || Term::from(1.0));
    let (named, square) = (|function| x().apply(Unary::Named(function)), |a: Term| a.clone() * a);
    let function = match function {
        Unary::Named(function) => function,
        Unary::LnOfBase => Ln,
        Unary::ScaledErfc => return x() * x().apply(function) * 2.0 - TWO_OVER_ROOT_PI,
        Unary::OfPiTimes(function) => return slope_of(Unary::Named(function)).of(&(x() * PI)) * PI,
        Unary::Power(power) => return x().apply(Unary::Power(power - Ball::ONE)) * power,
    };
    match function {
        Exp => named(Exp),
        Exp2 => named(Exp2) * LN_2,
        Ln => one() / x(),
        Log2 => one() / x() / LN_2,
        Log10 => one() / x() / LN_10,
        Sqrt => Term::from(0.5) / named(Sqrt),
        Cbrt => one() / square(named(Cbrt)) / 3.0,
        Sin => named(Cos),
        Cos => -named(Sin),
        Tan => square(named(Tan)) + 1.0,
        Asin => one() / (one() - square(x())).apply(SQRT),
        Acos => -slope_of(Unary::Named(Asin)),
        Atan => one() / (square(x()) + 1.0),
        Sinh => named(Cosh),
        Cosh => named(Sinh),
        Tanh => one() / square(named(Cosh)),
        Erf => (-square(x())).apply(EXP) * TWO_OVER_ROOT_PI,
        Erfc => -slope_of(Unary::Named(Erf)),
        Asinh => one() / (square(x()) + 1.0).apply(SQRT),
        Acosh => one() / (square(x()) - 1.0).apply(SQRT),
        Atanh => one() / (one() - square(x())),
        Abs => x() / x().apply(ABS),
    }
}

impl Term {
    /// `None` if the term has a corner or a jump that is written with `max` or `if`.
    pub fn slope(&self) -> Option<Self> {
        Some(match self.kind() {
            Kind::Variable => 1.0.into(),
            Kind::Constant(_) => 0.0.into(),
            Kind::Sum(a, b) => a.slope()? + b.slope()?,
            Kind::Product(a, b) => a.slope()? * b.clone() + a.clone() * b.slope()?,
            Kind::Quotient(a, b) => (a.slope()? - self.clone() * b.slope()?) / b.clone(),
            Kind::Apply(function, a) => slope_of(*function).of(a) * a.slope()?,
            Kind::Through(function, a) => function.of(a).slope()?,
            Kind::Larger(..) | Kind::If(..) => return None,
        })
    }

    /// The symmetry about zero that follows from those of the parts.
    pub fn parity(&self) -> Option<Parity> {
        use Parity::{Even, Odd};
        let shared = |a: &Self, b: &Self| a.parity().filter(|&own| b.parity() == Some(own));
        match self.kind() {
            Kind::Variable => Some(Odd),
            Kind::Constant(_) => Some(Even),
            Kind::Sum(a, b) => shared(a, b),
            Kind::Product(a, b) | Kind::Quotient(a, b) => {
                Some(if a.parity()? == b.parity()? { Even } else { Odd })
            }
            Kind::Apply(_, a) | Kind::Through(_, a) if a.parity()? == Even => Some(Even),
            Kind::Apply(function, _) => parity_of(*function),
            Kind::Through(function, _) => function.parity(),
            Kind::Larger(a, b) => shared(a, b).filter(|&parity| parity == Even),
            Kind::If(condition, a, b) => shared(a, b).filter(|_| condition.of_abs),
        }
    }

    /// With each number to four digits.
    pub fn text(&self, x: &str) -> String {
        let enclosed = |term: &Self, also_products: bool| match term.kind() {
            Kind::Sum(..) | Kind::If(..) => format!("({})", term.text(x)),
            Kind::Product(..) | Kind::Quotient(..) if also_products => {
                format!("({})", term.text(x))
            }
            _ => term.text(x),
        };
        match self.kind() {
            Kind::Variable => x.to_owned(),
            Kind::Constant(value) => four_digits(value.high + 0.0),
            Kind::Sum(a, b) => format!("{} + {}", a.text(x), b.text(x)).replace("+ -", "- "),
            Kind::Product(a, b) if a.is(-1.0) => format!("-{}", enclosed(b, false)),
            Kind::Product(a, b) if a == b => format!("{}^2", enclosed(a, true)),
            Kind::Product(a, b) if b.constant().is_some() && a.constant().is_none() => {
                (b.clone() * a.clone()).text(x)
            }
            Kind::Product(a, b) => format!("{}*{}", enclosed(a, false), enclosed(b, false)),
            Kind::Quotient(a, b) => format!("{}/{}", enclosed(a, false), enclosed(b, true)),
            Kind::Apply(Unary::Named(function), a) => format!("{}({})", function.name(), a.text(x)),
            Kind::Apply(Unary::OfPiTimes(function), a) => {
                format!("{}(pi*{})", function.name(), enclosed(a, false))
            }
            Kind::Apply(Unary::Power(power), a) => {
                format!("{}^{}", enclosed(a, true), four_digits(power.high))
            }
            Kind::Apply(Unary::LnOfBase, a) => format!("ln({})", a.text(x)),
            Kind::Apply(Unary::ScaledErfc, a) => format!("erfcx({})", a.text(x)),
            Kind::Larger(a, b) => format!("max({}, {})", a.text(x), b.text(x)),
            Kind::Through(function, a) => function.text(&enclosed(a, true)),
            Kind::If(condition, a, b) => {
                let left = if condition.of_abs { format!("abs({x})") } else { x.to_owned() };
                let bound = four_digits(condition.bound);
                format!("if {left} <= {bound} {{ {} }} else {{ {} }}", a.text(x), b.text(x))
            }
        }
    }
}
