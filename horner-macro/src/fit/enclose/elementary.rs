//! The elementary functions of a ball, from their power series. The host's `libm` is never called:
//! it differs between machines and promises no error bound.
//!
//! Each function is rigorous for any ball, and accurate for a narrow one. A monotone function takes
//! a wide ball by its two ends.

use super::ball::{Ball, exponent};
use crate::fit::effort::{Work, spend};
use crate::number::Float;
use crate::number::enclosure::TINY;
use std::f64::consts;

const fn constant(high: f64, low: f64) -> Ball {
    Ball { high, low, radius: high * 2e-32 }
}

pub const PI: Ball = constant(consts::PI, 1.2246467991473532e-16);
pub const LN_2: Ball = constant(consts::LN_2, 2.3190468138462996e-17);
pub const LN_10: Ball = constant(consts::LN_10, -2.1707562233822494e-16);
pub const TWO_OVER_ROOT_PI: Ball = constant(consts::FRAC_2_SQRT_PI, 1.533545961316588e-17);

/// What `PI`'s two parts leave out.
pub const PI_REST: Ball = Ball::around(-2.9947698097183397e-33, 1e-48);

/// `first` and the terms after it, where term `k` is term `k - 1` times `factor * above / below`
/// and `fraction(k)` is `[above, below]`. Once `|factor * above / below|` is at most a half, it
/// must stay so: then the last term taken bounds all the others together.
fn series(first: Ball, factor: Ball, fraction: fn(f64) -> [f64; 2]) -> Ball {
    let (mut sum, mut term, mut k) = (first, first, 1.0);
    let size = factor.largest();
    while k < 400.0 && term.is_known() {
        let [above, below] = fraction(k);
        let last = term.largest();
        if size * above <= 0.49 * below && last <= 1e-33 * sum.largest() + 1e3 * TINY {
            spend(Work::SeriesTerm, k as usize);
            return sum.widened(last);
        }
        term = term * factor / below;
        if above != 1.0 {
            term = term * above;
        }
        sum = sum + term;
        k += 1.0;
    }
    Ball::UNKNOWN
}

fn monotone(x: Ball, function: impl Fn(Ball) -> Ball) -> Ball {
    if !x.is_known() {
        return Ball::UNKNOWN;
    }
    if x.radius <= x.high.abs() * 1e-20 {
        return function(x);
    }
    let [bottom, top] = x.ends();
    function(bottom).hull(function(top))
}

/// For an odd function that is given for positive numbers.
fn odd(x: Ball, function: fn(Ball) -> Ball) -> Ball {
    monotone(x, |x| if x.high < 0.0 { -function(-x) } else { function(x) })
}

pub fn exp(x: Ball) -> Ball {
    monotone(x, |x| {
        if x.is_zero() {
            return Ball::ONE;
        }
        if x.least() > 680.0 {
            return if x.high < 0.0 { Ball::around(0.0, 1e-295) } else { Ball::UNKNOWN };
        }
        let twos = (x.high / consts::LN_2).round().clamp(-1000.0, 1000.0);
        series(Ball::ONE, x - LN_2 * twos, |k| [1.0, k]) * Float::power_of_two(twos as i64)
    })
}

/// `z + z³/3 + z⁵/5 + ...` if `square` is `z²`, and `atan(z)` if it is `-z²`.
fn odd_reciprocals(z: Ball, square: Ball) -> Ball {
    if square.largest() > 0.4 {
        return Ball::UNKNOWN;
    }
    series(z, square, |k| [2.0 * k - 1.0, 2.0 * k + 1.0])
}

pub fn ln(x: Ball) -> Ball {
    if !x.is_positive() {
        return Ball::UNKNOWN;
    }
    monotone(x, |x| {
        let twos = exponent(x.high * consts::SQRT_2);
        let near_one = if twos == 0 { x } else { x * Float::power_of_two(-twos) };
        let z = (near_one - Ball::ONE) / (near_one + Ball::ONE);
        odd_reciprocals(z, z * z) * 2.0 + LN_2 * twos as f64
    })
}

pub fn sqrt(x: Ball) -> Ball {
    monotone(x, |x| if x.is_negative() { Ball::ZERO } else { x.sqrt() })
}

/// The powers of the numbers in `x` that are not negative.
pub fn pow(x: Ball, power: Ball) -> Ball {
    if x.is_positive() || !power.is_positive() {
        return monotone(x, |x| exp(ln(x) * power));
    }
    if x.is_zero() {
        return x;
    }
    Ball::ZERO.hull(exp(ln(Ball::exact(x.largest().max(1e-290))) * power))
}

pub fn cbrt(x: Ball) -> Ball {
    odd(x, |x| {
        let root = pow(x, Ball::ONE / 3.0);
        if x.is_positive() { root } else { root.hull(-root) }
    })
}

/// The sine and the cosine of `quarters` right angles plus `rest`.
fn turned(quarters: f64, rest: Ball) -> [Ball; 2] {
    let (middle, square) = (rest.middle(), rest.middle() * rest.middle());
    if rest.radius > 1.0 || quarters.abs() > 1e15 {
        return [Ball::around(0.0, 1.0); 2];
    }
    let sin = series(middle, -square, |k| [1.0, 2.0 * k * (2.0 * k + 1.0)]);
    let cos = series(Ball::ONE, -square, |k| [1.0, 2.0 * k * (2.0 * k - 1.0)]);
    // Neither has a slope above 1.
    let (sin, cos) = (sin.widened(rest.radius), cos.widened(rest.radius));
    match quarters as i64 & 3 {
        0 => [sin, cos],
        1 => [cos, -sin],
        2 => [-sin, -cos],
        _ => [-cos, sin],
    }
}

pub fn sin_cos(x: Ball) -> [Ball; 2] {
    if !x.is_known() {
        return [Ball::UNKNOWN; 2];
    }
    let quarters = (x.high / consts::FRAC_PI_2).round();
    let parts = [Ball::exact(PI.high), Ball::exact(PI.low), PI_REST];
    turned(quarters, parts.iter().fold(x, |rest, &part| rest - part * (quarters / 2.0)))
}

/// The sine and the cosine of `pi * x`, exact where `2x` is whole.
pub fn sin_cos_pi(x: Ball) -> [Ball; 2] {
    if !x.is_known() {
        return [Ball::UNKNOWN; 2];
    }
    let quarters = (x.high * 2.0).round();
    turned(quarters, (x - Ball::exact(quarters / 2.0)) * PI)
}

/// The tangent of half the angle whose tangent is `x`.
fn halved(x: Ball) -> Ball {
    x / (Ball::ONE + (Ball::ONE + x * x).sqrt())
}

pub fn atan(x: Ball) -> Ball {
    odd(x, |x| {
        let up_to_one = |x| {
            let z = halved(halved(x));
            odd_reciprocals(z, -(z * z)) * 4.0
        };
        if x.high > 1.0 && x.is_positive() {
            PI * 0.5 - up_to_one(Ball::ONE / x)
        } else {
            up_to_one(x)
        }
    })
}

/// For the numbers in `x` from -1 to 1.
pub fn asin(x: Ball) -> Ball {
    odd(x, |x| {
        let x = if (x - Ball::ONE).is_positive() { Ball::ONE } else { x };
        atan(x / (Ball::ONE + sqrt((Ball::ONE - x) * (Ball::ONE + x)))) * 2.0
    })
}

/// For the numbers in `x` from -1 to 1.
pub fn acos(x: Ball) -> Ball {
    asin(sqrt((Ball::ONE - x) * 0.5)) * 2.0
}

pub fn sinh(x: Ball) -> Ball {
    odd(x, |x| {
        if x.high < 1.0 {
            return series(x, x * x, |k| [1.0, 2.0 * k * (2.0 * k + 1.0)]);
        }
        (exp(x) - exp(-x)) * 0.5
    })
}

pub fn cosh(x: Ball) -> Ball {
    (exp(x) + exp(-x)) * 0.5
}

pub fn tanh(x: Ball) -> Ball {
    odd(x, |x| {
        if x.high < 1.0 {
            let sinh = sinh(x);
            return sinh / (Ball::ONE + sinh * sinh).sqrt();
        }
        let decayed = exp(x * -2.0);
        (Ball::ONE - decayed) / (Ball::ONE + decayed)
    })
}

pub fn erf(x: Ball) -> Ball {
    odd(x, |x| {
        // 1 - erf(9) is below 5e-37.
        if x.least() > 9.0 {
            return Ball::around(1.0, 1e-36);
        }
        // This series has no negative terms, so nothing cancels.
        series(x, x * x * 2.0, |k| [1.0, 2.0 * k + 1.0]) * exp(-(x * x)) * TWO_OVER_ROOT_PI
    })
}

pub fn erfc(x: Ball) -> Ball {
    monotone(x, |x| {
        // Up to here, the subtraction loses less than three digits.
        if x.high < 2.0 {
            return Ball::ONE - erf(x);
        }
        // erfc(27) is below 1e-318.
        if x.least() > 27.0 {
            return Ball::around(0.0, TINY);
        }
        scaled_erfc(x) * exp(-(x * x))
    })
}

/// `exp(x²)·erfc(x)`, for a narrow ball from 2 up. It does not underflow where `erfc` does.
///
/// With `w = 1/(2x²)`, Laplace's continued fraction gives `√π·x` times this value as
/// `1/(1 + w/(1 + 2w/(1 + 3w/...)))`. All its terms are positive, so the value lies between any two
/// successive convergents. The number of terms therefore decides only how narrow the result is.
pub fn scaled_erfc(x: Ball) -> Ball {
    if !x.is_positive() || x.high < 2.0 {
        return Ball::UNKNOWN;
    }
    let reciprocal = Ball::ONE / x;
    let w = reciprocal * reciprocal * 0.5;
    // Each convergent is a numerator and a denominator.
    let (mut before, mut last) = ([Ball::ZERO, Ball::ONE], [Ball::ONE, Ball::ONE]);
    let terms = (20.0 + 160.0 / x.high + 1200.0 * w.high) as u32;
    spend(Work::SeriesTerm, terms as usize);
    for k in 1..terms {
        let term = w * f64::from(k);
        (before, last) = (last, [last[0] + term * before[0], last[1] + term * before[1]]);
    }
    (before[0] / before[1]).hull(last[0] / last[1]) * reciprocal * TWO_OVER_ROOT_PI * 0.5
}

pub fn asinh(x: Ball) -> Ball {
    odd(x, |x| {
        if x.high < 1.0 {
            // The formula for half an angle also gives tanh(a/2) from sinh(a).
            return atanh(halved(x)) * 2.0;
        }
        // This is ln(x + √(x² + 1)), without a square that could overflow.
        let reciprocal = Ball::ONE / x;
        ln(x) + ln(Ball::ONE + (Ball::ONE + reciprocal * reciprocal).sqrt())
    })
}

/// For the numbers in `x` from 1 up.
pub fn acosh(x: Ball) -> Ball {
    asinh(sqrt((x - Ball::ONE) * 0.5)) * 2.0
}

pub fn atanh(x: Ball) -> Ball {
    odd(x, |x| {
        if x.high < 0.25 {
            return odd_reciprocals(x, x * x);
        }
        ln((Ball::ONE + x) / (Ball::ONE - x)) * 0.5
    })
}

/// For any ball, but narrow only for one that contains zero.
pub fn abs(x: Ball) -> Ball {
    let half = x.largest() * 0.5;
    if x.is_zero() { x } else { Ball::around(half, half + TINY) }
}
