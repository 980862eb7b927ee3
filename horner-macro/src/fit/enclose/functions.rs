//! The Taylor series of each function that a formula may call, and where it is defined.

use super::ball::Ball;
use super::elementary::{self, LN_2, LN_10, PI, TWO_OVER_ROOT_PI};
use super::series::Series;
use crate::syntax::Function;

/// A function of one value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Named(Function),
    /// `sin`, `cos` or `tan` of `pi` times the argument. Kept apart so that their zeros are exact.
    OfPiTimes(Function),
    /// A power that is not whole.
    Power(Ball),
    /// The logarithm of the base of a power whose exponent varies.
    LnOfBase,
    /// `exp(x²)·erfc(x)`, which falls only as fast as `1/x`.
    ScaledErfc,
}

impl Unary {
    /// What the function needs of its argument, if no number in `argument` meets that need.
    pub fn unmet_need(self, argument: Ball) -> Option<String> {
        use Function::{Acos, Acosh, Asin, Atanh, Ln, Log2, Log10, Sqrt};
        let not_positive = argument.is_negative() || argument.is_zero();
        let beyond_one =
            (argument - Ball::ONE).is_positive() || (argument + Ball::ONE).is_negative();
        Some(match self {
            Self::Named(function @ (Ln | Log2 | Log10)) if not_positive => {
                format!("`{}` needs a positive argument", function.name())
            }
            Self::Named(Sqrt) if argument.is_negative() => {
                "`sqrt` needs an argument that is not negative".to_owned()
            }
            Self::Named(function @ (Asin | Acos)) if beyond_one => {
                format!("`{}` needs an argument from -1 to 1", function.name())
            }
            Self::Named(Atanh) if beyond_one => {
                "`atanh` needs an argument between -1 and 1".to_owned()
            }
            Self::Named(Acosh) if (argument - Ball::ONE).is_negative() => {
                "`acosh` needs an argument of at least 1".to_owned()
            }
            Self::Power(_) if argument.is_negative() => {
                "a power that is not whole needs a base that is not negative".to_owned()
            }
            Self::LnOfBase if not_positive => {
                "a power that varies needs a positive base".to_owned()
            }
            _ => return None,
        })
    }

    /// Where the argument may leave the domain, only the value can be known, and that covers the
    /// part inside the domain.
    pub fn of(self, u: &Series) -> Series {
        match self {
            Self::Named(function) => named(function, u),
            Self::OfPiTimes(function) => {
                circular(function, &u.scaled(PI), elementary::sin_cos_pi(u.value()))
            }
            Self::Power(power) => u.pow(power, elementary::pow(u.value(), power)),
            Self::LnOfBase => named(Function::Ln, u),
            Self::ScaledErfc => scaled_erfc(u),
        }
    }
}

/// The function `w` is `2/√π` times the integral of `exp(-t² - 2xt)` over positive `t`. So every
/// derivative is monotone, and lies between its values at the two ends of a ball. Those follow from
/// `w' = 2x·w - 2/√π`, which cancels too much to be used on a wide ball.
fn scaled_erfc(u: &Series) -> Series {
    let at = |x: Ball| {
        let value = if x.high < 2.0 {
            elementary::erfc(x) * elementary::exp(x * x)
        } else {
            elementary::scaled_erfc(x)
        };
        let (mut coefficients, mut before) = (vec![value], TWO_OVER_ROOT_PI * -0.5);
        for k in 1..u.terms {
            coefficients.push((x * coefficients[k - 1] + before) * 2.0 / k as f64);
            before = coefficients[k - 1];
        }
        coefficients
    };
    let [bottom, top] = u.value().ends();
    let mut coefficients = at(bottom);
    if u.value().radius > 0.0 {
        coefficients = coefficients.into_iter().zip(at(top)).map(|(a, b)| a.hull(b)).collect();
    }
    let mut change = u.clone();
    change.coefficients[0] = Ball::ZERO;
    let zero = Series::new(&[Ball::ZERO], u.terms);
    coefficients.into_iter().rev().fold(zero, |sum, next| sum.times(&change).plus_constant(next))
}

fn named(function: Function, u: &Series) -> Series {
    let x = u.value();
    let reciprocal = |of: &Series| Series::new(&[Ball::ONE], u.terms).over(of);
    let reciprocal_root =
        |of: Series| of.pow(Ball::exact(-0.5), Ball::ONE / elementary::sqrt(of.value()));
    let asin_slope = || reciprocal_root(u.times(u).negated().plus_constant(Ball::ONE));
    let square_less_one = || u.plus_constant(-Ball::ONE).times(&u.plus_constant(Ball::ONE));
    let erf_slope = || named(Function::Exp, &u.times(u).negated()).scaled(TWO_OVER_ROOT_PI);
    match function {
        Function::Exp => u.exp(elementary::exp(x)),
        Function::Exp2 => named(Function::Exp, &u.scaled(LN_2)),
        Function::Ln => u.composed(elementary::ln(x), &reciprocal(u)),
        Function::Log2 => named(Function::Ln, u).scaled(Ball::ONE / LN_2),
        Function::Log10 => named(Function::Ln, u).scaled(Ball::ONE / LN_10),
        Function::Sqrt => u.pow(Ball::exact(0.5), elementary::sqrt(x)),
        Function::Cbrt => u.pow(Ball::ONE / 3.0, elementary::cbrt(x)),
        Function::Sin | Function::Cos | Function::Tan => {
            circular(function, u, elementary::sin_cos(x))
        }
        Function::Asin => u.composed(elementary::asin(x), &asin_slope()),
        Function::Acos => u.composed(elementary::acos(x), &asin_slope().negated()),
        Function::Atan => {
            u.composed(elementary::atan(x), &reciprocal(&u.times(u).plus_constant(Ball::ONE)))
        }
        Function::Sinh | Function::Cosh => {
            let [sinh, cosh] = u.sin_cos(1.0, [elementary::sinh(x), elementary::cosh(x)]);
            if function == Function::Sinh { sinh } else { cosh }
        }
        Function::Tanh => u.tan(-1.0, elementary::tanh(x)),
        Function::Erf => u.composed(elementary::erf(x), &erf_slope()),
        Function::Erfc => u.composed(elementary::erfc(x), &erf_slope().negated()),
        Function::Asinh => {
            u.composed(elementary::asinh(x), &reciprocal_root(u.times(u).plus_constant(Ball::ONE)))
        }
        Function::Acosh => u.composed(elementary::acosh(x), &reciprocal_root(square_less_one())),
        Function::Atanh => {
            u.composed(elementary::atanh(x), &reciprocal(&square_less_one()).negated())
        }
        Function::Abs if x.is_positive() => u.composed(x, &Series::new(&[Ball::ONE], u.terms)),
        Function::Abs if x.is_negative() => named(Function::Abs, &u.negated()),
        // Where the argument may be zero, the derivatives may not exist.
        Function::Abs => {
            u.composed(elementary::abs(x), &Series::new(&vec![Ball::UNKNOWN; u.terms], u.terms))
        }
    }
}

fn circular(function: Function, angle: &Series, [sin, cos]: [Ball; 2]) -> Series {
    if function == Function::Tan {
        return angle.tan(1.0, sin / cos);
    }
    let [sin, cos] = angle.sin_cos(-1.0, [sin, cos]);
    if function == Function::Sin { sin } else { cos }
}
