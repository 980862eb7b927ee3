//! A number as it was written.

use crate::limits::Limited;
use crate::number::Rational;
use num_bigint::BigInt;

pub const INTEGER_TYPES: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

#[derive(Clone, Debug)]
pub struct Numeral {
    pub value: Scaled,
    /// As written, with any suffix.
    pub text: String,
    /// The decimal point or comma.
    pub mark: Option<char>,
    /// Where in `text` the letter of a decimal exponent is: the `d` of `1.5d-7`.
    pub exponent_letter: Option<usize>,
    /// Where in `text` a suffix starts that may be a name: C's `f` or `L`, or Fortran's `_rk`.
    pub suffix: Option<usize>,
}

/// `digits * base^exponent`. It is worked out only on request, since `1e9999` takes much work.
#[derive(Clone, Debug)]
pub struct Scaled {
    pub digits: BigInt,
    pub base: u32,
    pub exponent: i64,
}

impl Scaled {
    pub fn exact(&self) -> Limited<Rational> {
        match self.exponent {
            0 => Rational::from(self.digits.clone()).limited(),
            exponent => Rational::scaled(self.digits.clone(), self.base, exponent),
        }
    }
}

impl Numeral {
    /// Whether it is written with decimal digits alone.
    pub fn is_digits(&self) -> bool {
        self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// Whether it has no exponent, radix or suffix, so that more digits or an exponent can follow.
    pub fn is_plain(&self) -> bool {
        self.text.bytes().all(|byte| byte.is_ascii_digit() || b".,_".contains(&byte))
    }
}

/// `7` for `007`. A message suggests numbers so, because `010` in a string may be octal.
pub fn without_leading_zeros(number: &str) -> &str {
    let rest = number.trim_start_matches('0');
    if rest.starts_with(|c: char| c.is_ascii_digit()) { rest } else { number }
}
