//! A number as it was written.

use crate::limits::Limit;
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
    /// Where in `text` the letter of a decimal exponent is. It could be a name.
    pub letter: Option<usize>,
    /// Whether `text` ends in C's `f` or `L`, which could be a name too.
    pub c_suffix: bool,
}

/// `digits * base^exponent`, not yet worked out, since a few characters can ask for much work.
#[derive(Clone, Debug)]
pub struct Scaled {
    pub digits: BigInt,
    pub base: u32,
    pub exponent: i64,
}

impl Scaled {
    pub fn exact(&self) -> std::result::Result<Rational, Limit> {
        match self.exponent {
            0 => Rational::from(self.digits.clone()).limited(),
            exponent => Rational::scaled(self.digits.clone(), self.base, exponent),
        }
    }
}

impl Numeral {
    /// Nothing but decimal digits.
    pub fn is_digits(&self) -> bool {
        self.text.bytes().all(|byte| byte.is_ascii_digit())
    }
}
