//! One written number, read exactly.

use crate::error::{Error, Place, Result, abridged};
use crate::limits::{self, Limit};
use crate::syntax::lexeme::{INTEGER_TYPES, Numeral, Scaled, continues_name};
use num_bigint::BigInt;

/// Fortran's usual names for a precision, as in `1.0_dp`.
const FORTRAN_KINDS: [&str; 7] = ["sp", "dp", "qp", "wp", "real32", "real64", "real128"];

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Rust,
    Pasted { decimal_comma: bool },
}

/// Reads the number that starts `text`. `place` locates the first so many bytes.
pub fn scan(text: &str, dialect: Dialect, place: &dyn Fn(usize) -> Place) -> Result<Numeral> {
    let scanner = Scanner { text, at: 0, dialect, place };
    match (text.as_bytes(), dialect) {
        ([b'0', b'x', ..], Dialect::Rust) => scanner.rust_radix(16),
        ([b'0', b'o', ..], Dialect::Rust) => scanner.rust_radix(8),
        ([b'0', b'b', ..], Dialect::Rust) => scanner.rust_radix(2),
        ([b'0', b'x' | b'X', ..], _) => scanner.pasted_hex(),
        _ => scanner.decimal(),
    }
}

#[derive(Clone, Copy)]
struct Scanner<'a> {
    text: &'a str,
    at: usize,
    dialect: Dialect,
    place: &'a dyn Fn(usize) -> Place,
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self, ahead: usize) -> u8 {
        let bytes = self.text.as_bytes();
        if self.at + ahead < bytes.len() { bytes[self.at + ahead] } else { 0 }
    }

    /// The run of letters and digits that follows.
    fn word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c| !continues_name(c)).unwrap_or(rest.len())]
    }

    fn written(&self) -> String {
        abridged(&self.text[..self.at])
    }

    fn error(&self, message: String) -> Error {
        Error::new(&(self.place)(self.at), message)
    }

    /// Digits, and the underscores between them.
    fn digits(&mut self, radix: u32) -> &'a str {
        let start = self.at;
        let mut ahead = 0;
        loop {
            match self.peek(ahead) {
                b'_' if self.at > start || self.dialect == Dialect::Rust => ahead += 1,
                byte if (byte as char).is_digit(radix) => {
                    self.at += ahead + 1;
                    ahead = 0;
                }
                _ => return &self.text[start..self.at],
            }
        }
    }

    /// Takes a marker of `length` bytes if a signed whole number follows it.
    fn exponent(&mut self, length: usize) -> Option<i64> {
        let sign = self.peek(length);
        let length = length + usize::from(matches!(sign, b'+' | b'-'));
        if !self.peek(length).is_ascii_digit() {
            return None;
        }
        self.at += length;
        // Far past the limit on digits, and far from overflow.
        let size = self.digits(10).replace('_', "").parse::<u32>().unwrap_or(u32::MAX);
        Some(if sign == b'-' { -i64::from(size) } else { size.into() })
    }

    /// `whole.fraction` in radix 16, times a power of two; in any other, times a power of ten.
    fn value(&self, whole: &str, fraction: &str, radix: u32, exponent: i64) -> Result<Scaled> {
        let fraction = fraction.replace('_', "");
        let digits = whole.replace('_', "") + &fraction;
        if digits.len() > limits::DIGITS {
            return Err(Limit::Digits.at(&(self.place)(self.at)));
        }
        let digits = match u64::from_str_radix(&digits, radix) {
            Ok(small) => small.into(),
            Err(_) => BigInt::parse_bytes(digits.as_bytes(), radix)
                .ok_or_else(|| self.error(format!("`{}` has no digits", self.written())))?,
        };
        let (base, per_digit) = if radix == 16 { (2, 4) } else { (10, 1) };
        Ok(Scaled { digits, base, exponent: exponent - per_digit * fraction.len() as i64 })
    }

    fn finish(self, value: Scaled, mark: Option<char>, letter: Option<usize>) -> Numeral {
        Numeral { value, text: self.text[..self.at].into(), mark, letter, c_suffix: false }
    }

    fn decimal(mut self) -> Result<Numeral> {
        let pasted = self.dialect != Dialect::Rust;
        let whole = self.digits(10);
        let comma = self.dialect == Dialect::Pasted { decimal_comma: true };
        let mark = match self.peek(0) {
            b'.' if !self.rest().starts_with(".pow") => Some('.'),
            b',' if comma && self.peek(1).is_ascii_digit() => Some(','),
            _ => None,
        };
        self.at += usize::from(mark.is_some());
        let fraction = if mark.is_some() { self.digits(10) } else { "" };

        let mantissa_end = self.at;
        let exponent = match self.peek(0) {
            b'e' | b'E' => self.exponent(1),
            b'd' | b'D' if pasted => self.exponent(1),
            b'f' if pasted && self.peek(1).is_ascii_digit() => self.julia_exponent()?,
            b'*' if pasted && self.peek(1) == b'^' => self.exponent(2),
            _ => None,
        };
        let letter = exponent.map(|_| mantissa_end).filter(|&at| &self.text[at..=at] != "*");
        self.refuse_subscript()?;
        if pasted && mark.is_none() && exponent.is_none() {
            self.refuse_octal(whole)?;
        }
        let value = self.value(whole, fraction, 10, exponent.unwrap_or(0))?;

        let c_suffix = pasted && (mark.is_some() || exponent.is_some()) && self.c_suffix();
        self.type_suffix()?;
        Ok(Numeral { c_suffix, ..self.finish(value, mark, letter) })
    }

    /// `1.5f0`. `f64` is Rust's suffix, since no `Float32` is that large.
    fn julia_exponent(&mut self) -> Result<Option<i64>> {
        match self.word() {
            "f64" => Ok(None),
            "f32" => {
                let number = self.written();
                self.at += 3;
                Err(self
                    .error(format!(
                        "`{number}f32` is unclear: Rust reads {number}, and Julia {number}e32"
                    ))
                    .help(format!("write `{number}` or `{number}e32`")))
            }
            _ => Ok(self.exponent(1)),
        }
    }

    /// Takes C's `f` or `L`. Before a power it is a name, and `1.5f-7` may be Julia's.
    fn c_suffix(&mut self) -> bool {
        if !matches!(self.word(), "f" | "F" | "l" | "L") {
            return false;
        }
        let after = self.rest()[1..].trim_start();
        let raised = ["^", "**", ".^", ".pow"].iter().any(|power| after.starts_with(power))
            || after.starts_with(|c| super::characters::lowered(c).is_some());
        let mut julia = *self;
        let is_exponent = self.rest().starts_with("f-")
            && julia.exponent(1).is_some()
            && !matches!(julia.peek(0), b'.' | b'e' | b'E');
        let is_suffix = !raised && !is_exponent;
        self.at += usize::from(is_suffix);
        is_suffix
    }

    /// Skips a suffix that only names a type. Any other is left to be read as a name.
    fn type_suffix(&mut self) -> Result<()> {
        if !matches!(self.peek(0), b'_' | b'f' | b'i' | b'u') {
            return Ok(());
        }
        let word = self.word();
        let bare = word.trim_start_matches('_');
        let joined = bare.len() < word.len();
        if matches!(bare, "f32" | "f64" | "")
            || INTEGER_TYPES.contains(&bare)
            || joined && FORTRAN_KINDS.contains(&bare)
        {
            self.at += word.len();
        } else if joined {
            let (number, bare) = (self.written(), abridged(bare));
            self.at += word.len();
            return Err(self
                .error(format!("`{}` is unclear: `{bare}` may be a type or a name", self.written()))
                .help(format!("write `{number}` or `{number}*{bare}`")));
        }
        Ok(())
    }

    /// `1.0_8` is 1 to Fortran and 1.08 to Rust, and Sollya's `1.1_2` is binary.
    fn refuse_subscript(&self) -> Result<()> {
        let Some((number, subscript @ ("2" | "4" | "8" | "10" | "16"))) =
            self.text[..self.at].split_once('_')
        else {
            return Ok(());
        };
        let binary = subscript == "2" && number.chars().all(|c| matches!(c, '0' | '1' | '.'));
        let in_threes = number.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3);
        if self.dialect == Dialect::Rust && in_threes && !binary {
            return Ok(());
        }
        let number = abridged(number);
        let (what, instead) = match binary {
            true => ("mark a binary number", "print it in decimal or hex,".into()),
            false => ("be a Fortran kind", format!("write `{number}`,")),
        };
        let message = format!(
            "`{number}_{subscript}` is unclear: `_{subscript}` may {what}, or be more digits"
        );
        Err(self.error(message).help(format!("{instead} or write `{number}{subscript}`")))
    }

    fn refuse_octal(&self, digits: &str) -> Result<()> {
        let bare = digits.trim_start_matches('0');
        if bare.len() == digits.len() || bare.len() < 2 {
            return Ok(());
        }
        let (written, bare) = (self.written(), abridged(bare));
        Err(self
            .error(format!("`{written}` is unclear: it may be octal, or have lost its point"))
            .help(format!("write `{bare}` or `0.{written}`, or convert it to decimal")))
    }

    /// Rust's `0x`, `0o` and `0b` integers.
    fn rust_radix(mut self, radix: u32) -> Result<Numeral> {
        self.at = 2;
        let digits = self.digits(radix);
        self.type_suffix()?;
        if !self.rest().is_empty() {
            self.at = self.text.len();
            return Err(self
                .error(format!("Rust cuts a hex float short, and `{}` may be one", self.written()))
                .help("put the formula in a string, or write `*` between a number and a name"));
        }
        if radix == 16 && digits.replace('_', "").len() >= 8 {
            return Err(self.bit_pattern());
        }
        Ok(self.finish(self.value(digits, "", radix, 0)?, None, None))
    }

    /// A hex float, or else the zero of `0x^6` or of a trendline's `0x2`.
    fn pasted_hex(mut self) -> Result<Numeral> {
        let zero = self;
        self.at = 2;
        let whole = self.digits(16);
        let pointed = self.peek(0) == b'.';
        self.at += usize::from(pointed);
        let fraction = self.digits(16);
        if matches!(self.peek(0), b'p' | b'P')
            && whole.len() + fraction.len() > 0
            && let Some(exponent) = self.exponent(1)
        {
            let value = self.value(whole, fraction, 16, exponent)?;
            let c_suffix = self.c_suffix();
            return Ok(Numeral { c_suffix, ..self.finish(value, None, None) });
        }
        let could_be_power = whole.len() <= 4 && whole.bytes().all(|byte| byte.is_ascii_digit());
        if could_be_power && fraction.is_empty() {
            return Ok(Self { at: 1, ..zero }.finish(self.value("0", "", 10, 0)?, None, None));
        }
        Err(self.bit_pattern())
    }

    fn bit_pattern(&self) -> Error {
        self.error(format!(
            "`{}` is unclear: it may be a hex number or the bit pattern of a float",
            self.written()
        ))
        .help("write it in decimal, or in a string as a hex float with its `p`: `0x1.8p-3`")
    }
}
