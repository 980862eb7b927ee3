//! The values that each function takes on a [`Hull`], however large or small its ends are.
//!
//! A moderate end goes through the enclosures of [`elementary`]. For the others, each function has
//! the first term of its expansion at zero or at infinity, with a bound on the rest.

use super::ball::Ball;
use super::elementary::{self, LN_2, LN_10, PI, TWO_OVER_ROOT_PI};
use super::extended::{Extended, FARTHEST};
use super::functions::Unary;
use super::hull::Hull;
use super::series::Series;
use crate::syntax::Function;

/// Why a function has no enclosure on a hull.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gap {
    /// It is defined nowhere on the hull, not even as a limit.
    Outside,
    /// A part of the hull may be outside its domain.
    Partly,
    /// It may be infinite somewhere.
    Singular,
}

/// Numbers within two to this power, and above its reciprocal, are worked out as balls.
const MODERATE: i64 = 80;

/// More than the share by which the first term of an expansion misses, beyond the moderate numbers.
const NEGLECTED: f64 = 1e-17;

impl Unary {
    /// The closed range of arguments at which the function has a value or a limit.
    pub fn domain(self) -> Hull {
        use Function::{Acos, Acosh, Asin, Atanh, Ln, Log2, Log10, Sqrt};
        match self {
            Self::Named(Ln | Log2 | Log10 | Sqrt) | Self::Power(_) | Self::LnOfBase => {
                Hull::new([0.0, f64::INFINITY])
            }
            Self::Named(Asin | Acos | Atanh) => Hull::new([-1.0, 1.0]),
            Self::Named(Acosh) => Hull::new([1.0, f64::INFINITY]),
            _ => Hull::ALL,
        }
    }

    pub fn at(self, x: Ball) -> Ball {
        self.of(&Series::new(&[x], 1)).value()
    }

    pub fn image(self, x: Hull) -> Result<Hull, Gap> {
        use Function::*;
        let domain = self.domain();
        if x.high < domain.low || x.low > domain.high {
            return Err(Gap::Outside);
        } else if !x.is_inside(domain) {
            return Err(Gap::Partly);
        }
        let function = match self {
            Self::Named(function) => function,
            Self::OfPiTimes(function) => return circular(self, function, x, x),
            Self::Power(power) => return raised(x, power),
            Self::LnOfBase => Ln,
            Self::ScaledErfc => return Ok(monotone(-x, &|x| scaled_erfc(-x))),
        };
        let rising = |at: &dyn Fn(Extended) -> Hull| monotone(x, at);
        Ok(match function {
            Abs => x.abs(),
            Exp => exp(x),
            Exp2 => exp_of_multiple(LN_2, x),
            Ln => ln(x)?,
            Log2 => ln(x)? * (Ball::ONE / LN_2).into(),
            Log10 => ln(x)? * (Ball::ONE / LN_10).into(),
            Sqrt => rising(&sqrt),
            Sin | Cos | Tan => circular(self, function, x, x * (Ball::ONE / PI).into())?,
            Cosh => monotone(x.abs(), &|x| {
                let x = Hull::point(x);
                ((exp(x) + exp(-x)) * 0.5.into()).larger(Hull::ONE)
            }),
            Acos => monotone(-x, &|x| self.at(ball(-x)).into()).larger(Hull::ZERO),
            Erfc => monotone(-x, &|x| erfc(-x)).clamped(Hull::new([0.0, 2.0])),
            Acosh => rising(&|x| large_or(self, x)).larger(Hull::ZERO),
            Atanh if x.largest() == Extended::ONE => return Err(Gap::Singular),
            Tanh | Erf => rising(&|x| odd(self, x)).clamped(Hull::new([-1.0, 1.0])),
            Cbrt | Asin | Atan | Sinh | Asinh | Atanh => rising(&|x| odd(self, x)),
        })
    }
}

/// The image under a function that never falls. An infinite end is taken as far out as numbers go,
/// and the function's enclosure there must hold for all that lies beyond.
fn monotone(x: Hull, at: &dyn Fn(Extended) -> Hull) -> Hull {
    let first = at(x.low);
    Hull { low: first.low, high: if x.low == x.high { first.high } else { at(x.high).high } }
}

/// For a number that is not large.
fn ball(x: Extended) -> Ball {
    if x.twos < -900 && !x.is_zero() { Ball::around(0.0, 1e-270) } else { Ball::exact(x.nearest()) }
}

fn exp(x: Hull) -> Hull {
    monotone(x, &|x| {
        // The exponent of the result is then beyond FARTHEST/16.
        if x.twos >= 36 {
            let (far, near) = (FARTHEST / 16, -FARTHEST / 16);
            return match x.digits > 0.0 {
                true => Hull { low: Extended::power_of_two(far), high: Extended::INFINITY },
                false => Hull { low: Extended::ZERO, high: Extended::power_of_two(near) },
            };
        }
        exp_of_ball(ball(x)).clamped(side_of_one(Hull::point(x)))
    })
}

fn exp_of_ball(x: Ball) -> Hull {
    let twos = (x.high / LN_2.high).round();
    Hull::scaled(elementary::exp(x - LN_2 * twos), twos as i64)
}

/// What the sign of `x` says about `exp(x)`.
fn side_of_one(x: Hull) -> Hull {
    let high = if x.has_positives() { f64::INFINITY } else { 1.0 };
    Hull::new([if x.has_negatives() { 0.0 } else { 1.0 }, high])
}

/// `exp(rate·x)`.
pub fn exp_of_multiple(rate: Ball, x: Hull) -> Hull {
    exp_of_product(rate, x, x, ball)
}

/// `exp(rate·f(x))`, for a monotone `f` whose values are in `values`. A product of 700 that is rounded
/// to 53 bits moves the result by 700 ULPs of `f64`, so the ends are multiplied as balls.
fn exp_of_product(rate: Ball, values: Hull, x: Hull, f: fn(Extended) -> Ball) -> Hull {
    let product = values * rate.into();
    let is_moderate = values.largest().twos.abs() < MODERATE;
    if !(is_moderate && (1..30).contains(&product.largest().twos)) {
        return exp(product);
    }
    let at = |end| exp_of_ball(f(end) * rate);
    let ends = if x.low == x.high { at(x.low) } else { at(x.low).union(at(x.high)) };
    ends.clamped(side_of_one(product))
}

/// For a finite number above zero.
fn ln_as_ball(x: Extended) -> Ball {
    match x.twos {
        -1 => elementary::ln(ball(x)),
        twos => elementary::ln(Ball::exact(x.digits)) + LN_2 * twos as f64,
    }
}

fn ln(x: Hull) -> Result<Hull, Gap> {
    let at = |x: Extended| match x.is_finite() {
        true => ln_as_ball(x).into(),
        false => Hull::new([1e9, f64::INFINITY]),
    };
    if x.has_zero() { Err(Gap::Singular) } else { Ok(monotone(x, &at)) }
}

/// `ln(1 + x)`, which keeps its digits where `x` is too small to be added to 1.
pub fn ln_of_one_plus(x: Hull) -> Result<Hull, Gap> {
    let sum = Unary::Named(Function::Ln).image(x + Hull::ONE)?;
    // x/(1 + x) <= ln(1 + x) <= x, and all three rise with x.
    let least = Hull::point(x.low);
    let low = least.over(least + Hull::ONE).map_or(sum.low, |bound| bound.low);
    Ok(Hull { low: sum.low.max(low), high: sum.high.min(x.high) })
}

fn sqrt(x: Extended) -> Hull {
    if x.is_zero() {
        return Hull::ZERO;
    } else if !x.is_finite() {
        return Hull { low: Extended::power_of_two(FARTHEST / 2), high: x };
    }
    Hull::scaled(Ball::exact(x.digits * (1 + (x.twos & 1)) as f64).sqrt(), x.twos >> 1)
}

fn raised(x: Hull, power: Ball) -> Result<Hull, Gap> {
    if !x.has_zero() || !power.is_positive() {
        return Ok(exp_of_product(power, ln(x)?, x, ln_as_ball));
    }
    let top = if x.high.is_zero() { Hull::ZERO } else { raised(Hull::point(x.high), power)? };
    Ok(top.union(Hull::ZERO))
}

/// An odd function that is not periodic, or a periodic one at a number that is not large.
fn odd(function: Unary, x: Extended) -> Hull {
    let (point, small) = (Hull::point(x), Extended::power_of_two(-MODERATE).nearest());
    match function {
        _ if x.is_zero() => Hull::ZERO,
        _ if x.digits < 0.0 => -odd(function, -x),
        Unary::Named(Function::Cbrt) => raised(point, Ball::ONE / 3.0).unwrap_or(Hull::ALL),
        Unary::Named(Function::Sinh) if x.twos >= 0 => (exp(point) - exp(-point)) * 0.5.into(),
        // Near zero, each of the others is its slope times x, less a share of about x².
        _ if x.twos < -MODERATE => {
            point * Hull::scaled(function.at(Ball::exact(small)), MODERATE).stretched(NEGLECTED)
        }
        _ => large_or(function, x),
    }
}

/// A function that tends to a limit, or to `ln(2x)`, at a positive number.
fn large_or(function: Unary, x: Extended) -> Hull {
    match function {
        _ if x.twos < MODERATE => function.at(ball(x)).into(),
        Unary::Named(Function::Asinh | Function::Acosh) => {
            ln(Hull::point(x) * 2.0.into()).unwrap_or(Hull::ALL).stretched(NEGLECTED)
        }
        _ => function.at(ball(Extended::power_of_two(MODERATE))).widened(NEGLECTED).into(),
    }
}

fn erfc(x: Extended) -> Hull {
    if x.nearest() < 2.0 {
        return Hull::ONE - odd(Unary::Named(Function::Erf), x);
    }
    scaled_erfc(x) * exp(-far_out(x).squared())
}

/// The number, or if it is infinite, all that lies beyond the largest finite one.
fn far_out(x: Extended) -> Hull {
    Hull { low: x.min(Extended::power_of_two(FARTHEST)), high: x }
}

fn scaled_erfc(x: Extended) -> Hull {
    if x.nearest() < -20.0 {
        return Hull { low: Extended::ONE, high: Extended::INFINITY };
    } else if x.twos < MODERATE {
        return Unary::ScaledErfc.at(ball(x)).into();
    }
    // It is a little below 1/(x√π), by a share of at most 1/(2x²).
    Hull::from(TWO_OVER_ROOT_PI * 0.5).over(far_out(x)).unwrap_or(Hull::ALL).stretched(NEGLECTED)
}

/// `half_turns` holds the same angles as `x`, in multiples of π.
fn circular(unary: Unary, function: Function, x: Hull, half_turns: Hull) -> Result<Hull, Gap> {
    let [from, to] = half_turns.rounded(crate::number::Float::F64);
    let whole = Hull::new([-1.0, 1.0]);
    // The extremes and the poles are at whole numbers plus this. An even number gives a maximum.
    let offset = if function == Function::Cos { 0.0 } else { 0.5 };
    let (first, last) = ((from - offset).ceil(), (to - offset).floor());
    let is_vast = from.abs().max(to.abs()) > 1e14;
    if function == Function::Tan && (is_vast || first <= last) {
        return Err(Gap::Singular);
    } else if is_vast || first < last {
        return Ok(whole);
    }
    let at = |x| if function == Function::Cos { unary.at(ball(x)).into() } else { odd(unary, x) };
    let ends = if x.low == x.high { at(x.low) } else { at(x.low).union(at(x.high)) };
    Ok(match function {
        Function::Tan => ends,
        _ if first > last => ends.clamped(whole),
        _ => ends.union((if first % 2.0 == 0.0 { 1.0 } else { -1.0 }).into()).clamped(whole),
    })
}
