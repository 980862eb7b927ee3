//! Exact rational numbers, the float formats, and what enclosures of numbers share.
//!
//! `num-rational` would do, but its binary GCD takes seconds on numbers within our limits in an
//! unoptimised build, which is how cargo builds macros.

pub mod enclosure;
mod float;
mod gcd;
mod round;
mod rounding;

use crate::limits::{self, Limit};
pub use float::{Float, binade, exponent};
use gcd::gcd;
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};
pub use rounding::Rounds;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

/// The limit on digits, in bits. A digit is log2(10) bits.
const MOST_BITS: u64 = limits::DIGITS as u64 * 3_321_928 / 1_000_000 + 1;

/// In lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational {
    numerator: BigInt,
    denominator: BigInt,
}

impl Rational {
    /// `denominator` must not be zero.
    pub fn new(numerator: BigInt, denominator: BigInt) -> Self {
        let common = gcd(&numerator, &denominator);
        let common = if denominator.is_negative() { -common } else { common };
        Self { numerator: divide(numerator, &common), denominator: divide(denominator, &common) }
    }

    /// The exact value of text that the format `{:e}` wrote, such as `-1.25e-3`.
    pub fn from_scientific(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once('e')?;
        let places = mantissa.split_once('.').map_or(0, |(_, places)| places.len() as i64);
        let digits = mantissa.replace('.', "").parse().ok()?;
        Self::scaled(digits, 10, exponent.parse::<i64>().ok()? - places).ok()
    }

    /// `digits * base^exponent`, which is how every notation writes a number.
    pub fn scaled(digits: BigInt, base: u32, exponent: i64) -> Result<Self, Limit> {
        if digits.is_zero() {
            return Ok(digits.into());
        }
        let power = checked_pow(&base.into(), exponent.unsigned_abs())?;
        let value = if exponent < 0 { Self::new(digits, power) } else { (digits * power).into() };
        value.limited()
    }

    /// This number, unless it has too many digits.
    pub fn limited(self) -> Result<Self, Limit> {
        let too_long = |n: &BigInt| match n.bits().cmp(&MOST_BITS) {
            Ordering::Equal => n.abs() >= BigInt::from(10).pow(limits::DIGITS as u32),
            order => order.is_gt(),
        };
        if too_long(&self.numerator) || too_long(&self.denominator) {
            return Err(Limit::Digits);
        }
        Ok(self)
    }

    pub fn pow(&self, exponent: u64) -> Result<Self, Limit> {
        let numerator = checked_pow(&self.numerator, exponent)?;
        Self { numerator, denominator: checked_pow(&self.denominator, exponent)? }.limited()
    }

    pub fn reciprocal(&self) -> Option<Self> {
        let numerator = &self.denominator * self.numerator.signum();
        (!self.is_zero()).then(|| Self { numerator, denominator: self.numerator.abs() })
    }

    pub fn numerator(&self) -> &BigInt {
        &self.numerator
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    pub fn abs(&self) -> Self {
        Self { numerator: self.numerator.abs(), denominator: self.denominator.clone() }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.numerator.is_negative()
    }

    pub fn is_whole(&self) -> bool {
        self.denominator.is_one()
    }

    /// Whether this is 1 or -1.
    pub fn is_unit(&self) -> bool {
        self.is_whole() && self.numerator.magnitude().is_one()
    }

    pub fn to_i128(&self) -> Option<i128> {
        if self.is_whole() { self.numerator.to_i128() } else { None }
    }

    /// The size in machine words, by which the cost of arithmetic grows.
    pub fn words(&self) -> u64 {
        1 + (self.numerator.bits() + self.denominator.bits()) / 64
    }

    /// `[-]digits[/digits]`.
    pub fn to_fraction(&self) -> String {
        if self.is_whole() {
            self.numerator.to_string()
        } else {
            format!("{}/{}", self.numerator, self.denominator)
        }
    }
}

/// Turns the ascending coefficients of `p(x)` into those of `p(x + c)`, by repeated synthetic
/// division. `add_multiple(a, b)` must add `b * c` to `a`.
pub fn taylor_shift<T>(coefficients: &mut [T], mut add_multiple: impl FnMut(&mut T, &T)) {
    // Slice patterns make no calls, which counts because the macro runs unoptimised.
    let mut unfinished = coefficients;
    while let [_, _, ..] = unfinished {
        let mut rest = &mut *unfinished;
        while let [lower @ .., high] = rest {
            if let [.., low] = lower {
                add_multiple(low, high);
            }
            rest = lower;
        }
        let [_, higher @ ..] = unfinished else { break };
        unfinished = higher;
    }
}

fn divide(n: BigInt, by: &BigInt) -> BigInt {
    if by.is_one() { n } else { n / by }
}

/// Fails without computing the power if that is sure to have too many digits.
fn checked_pow(base: &BigInt, exponent: u64) -> Result<BigInt, Limit> {
    if base.bits() <= 1 {
        return Ok(base.pow(exponent.min(2 + exponent % 2) as u32));
    }
    if exponent.saturating_mul(base.bits() - 1) > MOST_BITS {
        return Err(Limit::Digits);
    }
    Ok(base.pow(exponent as u32))
}

impl From<BigInt> for Rational {
    fn from(numerator: BigInt) -> Self {
        Self { numerator, denominator: BigInt::one() }
    }
}

impl From<i64> for Rational {
    fn from(n: i64) -> Self {
        BigInt::from(n).into()
    }
}

// The sum and product keep their GCDs small as in Knuth, TAOCP volume 2, section 4.5.1.
impl Add for &Rational {
    type Output = Rational;

    fn add(self, other: Self) -> Rational {
        if self.is_whole() && other.is_whole() {
            return (&self.numerator + &other.numerator).into();
        }
        let shared = gcd(&self.denominator, &other.denominator);
        let own = divide(self.denominator.clone(), &shared);
        let others = divide(other.denominator.clone(), &shared);
        let sum = &self.numerator * others + &other.numerator * &own;
        let common = gcd(&sum, &shared);
        let denominator = own * divide(other.denominator.clone(), &common);
        Rational { numerator: divide(sum, &common), denominator }
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: Self) -> Rational {
        if self.is_unit() || other.is_unit() {
            let (unit, rest) = if self.is_unit() { (self, other) } else { (other, self) };
            return if unit.is_negative() { -rest } else { rest.clone() };
        }
        let up = gcd(&self.numerator, &other.denominator);
        let down = gcd(&other.numerator, &self.denominator);
        Rational {
            numerator: divide(self.numerator.clone(), &up) * divide(other.numerator.clone(), &down),
            denominator: divide(self.denominator.clone(), &down)
                * divide(other.denominator.clone(), &up),
        }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        Rational { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// As a person would write it: `12`, `0.25`, `1e50`, `1/3`. Past 24 digits, cut short with `…`.
impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 24;
        if self.is_zero() {
            return f.write_str("0");
        }
        // Enough decimal places for one digit more than is shown, however large or small this is.
        let magnitude =
            (self.numerator.bits() as i64 - self.denominator.bits() as i64) * 30_103 / 100_000;
        let places = SHOWN as i64 + 3 - magnitude;
        let power = BigInt::from(10).pow(places.unsigned_abs() as u32);
        let (above, below) = if places < 0 {
            (self.numerator.abs(), &self.denominator * power)
        } else {
            (self.numerator.abs() * power, self.denominator.clone())
        };
        let (all, rest) = num_integer::Integer::div_rem(&above, &below);
        let all = all.to_string();
        let exponent = all.len() as i64 - 1 - places;
        let digits = all.trim_end_matches('0');
        let exact = rest.is_zero() && digits.len() <= SHOWN;
        if !exact && self.words() <= 2 {
            return f.write_str(&self.to_fraction());
        }
        let (digits, cut) = if exact { (digits, "") } else { (&all[..SHOWN], "…") };
        f.write_str(if self.is_negative() { "-" } else { "" })?;
        let whole = (exponent + 1).max(0) as usize;
        match exponent {
            -4..0 => write!(f, "0.{}{digits}{cut}", "0".repeat((-exponent - 1) as usize)),
            0..16 if digits.len() <= whole => write!(f, "{digits:0<whole$}"),
            0..16 => write!(f, "{}.{}{cut}", &digits[..whole], &digits[whole..]),
            _ if digits.len() == 1 => write!(f, "{digits}e{exponent}"),
            _ => write!(f, "{}.{}{cut}e{exponent}", &digits[..1], &digits[1..]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_stays_in_lowest_terms() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let [a, c] = [(); 2].map(|()| rng.i64(-40..40));
            let [b, d] = [(); 2].map(|()| rng.i64(1..40));
            let q = |n: i64, d: i64| Rational::new(n.into(), d.into());
            assert_eq!(&q(a, b) + &q(c, d), q(a * d + c * b, b * d));
            assert_eq!(&q(a, b) * &q(-c, -d), q(a * c, b * d));
        }
    }

    #[test]
    fn numbers_print_as_people_write_them() {
        let shown = |digits: i64, exponent| {
            Rational::scaled(digits.into(), 10, exponent).unwrap().to_string()
        };
        assert_eq!(
            [shown(12, 2), shown(-25, -2), shown(1, 50), shown(15, -51), shown(125, -1)],
            ["1200", "-0.25", "1e50", "1.5e-50", "12.5"]
        );
        assert_eq!(Rational::new(2.into(), 6.into()).to_string(), "1/3");
        assert_eq!(
            Rational::from(2).pow(200).unwrap().to_string(),
            "1.60693804425899027554196…e60"
        );
    }

    #[test]
    fn the_digit_limit_is_exact() {
        assert!(Rational::scaled(9.into(), 10, 9_999).is_ok());
        assert_eq!(Rational::scaled(1.into(), 10, 10_000), Err(Limit::Digits));
        assert_eq!(Rational::from(-1).pow(u64::MAX), Ok((-1).into()));
    }
}
