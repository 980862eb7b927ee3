//! Reads one written number exactly.
//!
//! Letters that some source writes in a number are taken into it, as in `1.5d-7` and `0.5L`. The
//! numeral records where they are, and `reading` later decides whether they may be a name instead.

use crate::error::{Error, Place, Result, abridged};
use crate::limits::{self, Limit};
use crate::syntax::lexeme::{INTEGER_TYPES, Numeral, Scaled, continues_name, lowered};
use num_bigint::BigInt;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// A literal token.
    Rust,
    /// A number in a string.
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

    /// An error that quotes what has been scanned, and goes on with `fault`.
    fn error(&self, fault: &str) -> Error {
        Error::new(&(self.place)(self.at), format!("`{}` {fault}", self.written()))
    }

    fn unclear(&self, readings: &[(&str, String)]) -> Error {
        Error::unclear(&(self.place)(self.at), &self.written(), readings)
    }

    /// Takes digits, and the underscores between them.
    fn digits(&mut self, radix: u32) -> &'a str {
        let start = self.at;
        loop {
            let may_skip = self.at > start || self.dialect == Dialect::Rust;
            let gap = if may_skip { self.underscores(0) } else { 0 };
            if !(self.peek(gap) as char).is_digit(radix) {
                return &self.text[start..self.at];
            }
            self.at += gap + 1;
        }
    }

    /// How many underscores stand `ahead` bytes from here.
    fn underscores(&self, ahead: usize) -> usize {
        let mut count = 0;
        while self.peek(ahead + count) == b'_' {
            count += 1;
        }
        count
    }

    /// Takes an exponent whose marker has `length` bytes, if a whole number follows the marker.
    fn exponent(&mut self, length: usize) -> Option<i64> {
        let sign = self.peek(length);
        let length = length + usize::from(matches!(sign, b'+' | b'-'));
        // Rust allows `1e_3`. In a string, `e_3` is a name with a subscript.
        let gap = if self.dialect == Dialect::Rust { self.underscores(length) } else { 0 };
        if !self.peek(length + gap).is_ascii_digit() {
            return None;
        }
        self.at += length;
        // A larger exponent is far past the limit on digits anyway, and this one cannot overflow.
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
                .ok_or_else(|| self.error("has no digits"))?,
        };
        let (base, per_digit) = if radix == 16 { (2, 4) } else { (10, 1) };
        Ok(Scaled { digits, base, exponent: exponent - per_digit * fraction.len() as i64 })
    }

    /// The numeral that has been scanned, with no mark, exponent letter or suffix noted.
    fn finish(self, value: Scaled) -> Numeral {
        let text = self.text[..self.at].into();
        Numeral { value, text, mark: None, exponent_letter: None, suffix: None }
    }

    fn decimal(mut self) -> Result<Numeral> {
        let pasted = self.dialect != Dialect::Rust;
        let whole = self.digits(10);
        if self.peek(self.underscores(0)) == b'.' {
            self.at += self.underscores(0);
        }
        let comma = self.dialect == Dialect::Pasted { decimal_comma: true };
        let mark = match self.peek(0) {
            b'.' if !self.rest().starts_with(".pow") => Some('.'),
            b',' if comma && self.peek(1).is_ascii_digit() => Some(','),
            _ => None,
        };
        self.at += usize::from(mark.is_some());
        let fraction = if mark.is_some() { self.digits(10) } else { "" };

        // Rust allows `2.5_e-1`.
        let gap = self.underscores(0);
        let letter = self.at + gap;
        let exponent = match self.peek(0) {
            _ if matches!(self.peek(gap), b'e' | b'E') => self.exponent(gap + 1),
            b'd' | b'D' if pasted => self.exponent(1),
            b'f' if pasted && self.peek(1).is_ascii_digit() => self.julia_exponent()?,
            b'*' if pasted && self.peek(1) == b'^' => self.exponent(2),
            _ => None,
        };
        let exponent_letter = exponent.map(|_| letter).filter(|&at| &self.text[at..=at] != "*");
        let value = self.value(whole, fraction, 10, exponent.unwrap_or(0))?;

        let (end, is_float) = (self.at, mark.is_some() || exponent.is_some());
        let mut suffix = None;
        if !self.rust_suffix() {
            self.refuse_subscript()?;
            suffix = (pasted && is_float && self.c_suffix() || self.fortran_kind()).then_some(end);
        }
        Ok(Numeral { mark, exponent_letter, suffix, ..self.finish(value) })
    }

    /// Julia's `1.5f0`. But `f64` is Rust's suffix, since no `Float32` is as large as 1e64.
    fn julia_exponent(&mut self) -> Result<Option<i64>> {
        match self.word() {
            "f64" => Ok(None),
            "f32" => {
                let number = self.written();
                self.at += 3;
                let as_julia = ("Julia's with an exponent", format!("{number}e32"));
                Err(self.unclear(&[("Rust's number with its type", number), as_julia]))
            }
            _ => Ok(self.exponent(1)),
        }
    }

    /// Takes C's `f` or `L`. It is left to be a name before a power, and in Julia's `1.5f-7`.
    fn c_suffix(&mut self) -> bool {
        if !matches!(self.word(), "f" | "F" | "l" | "L") {
            return false;
        }
        let after = self.rest()[1..].trim_start();
        let raised = ["^", "**", ".^", ".pow"].iter().any(|power| after.starts_with(power))
            || after.starts_with(|c| lowered(c).is_some());
        let mut julia = *self;
        let is_exponent = self.rest().starts_with("f-")
            && julia.exponent(1).is_some()
            && !matches!(julia.peek(0), b'.' | b'e' | b'E');
        let is_suffix = !raised && !is_exponent;
        self.at += usize::from(is_suffix);
        is_suffix
    }

    /// Takes what Rust allows after the digits: underscores, the name of a number type, or both.
    fn rust_suffix(&mut self) -> bool {
        if !matches!(self.peek(0), b'_' | b'f' | b'i' | b'u') {
            return false;
        }
        let word = self.word();
        let ty = word.trim_start_matches('_');
        let is_suffix = matches!(ty, "f32" | "f64" | "") || INTEGER_TYPES.contains(&ty);
        self.at += if is_suffix { word.len() } else { 0 };
        is_suffix
    }

    /// Takes the name of a Fortran kind, as in `1.5_rk`.
    fn fortran_kind(&mut self) -> bool {
        let is_kind = self.peek(0) == b'_';
        self.at += if is_kind { self.word().len() } else { 0 };
        is_kind
    }

    /// `1.0_8` is 1 to Fortran and 1.08 to Rust, and Sollya's `1.1_2` is binary.
    fn refuse_subscript(&self) -> Result<()> {
        let Some((number, subscript @ ("2" | "4" | "8" | "10" | "16"))) =
            self.text[..self.at].split_once('_')
        else {
            return Ok(());
        };
        if number.ends_with(['e', 'E', '+', '-']) {
            return Ok(());
        }
        let fraction = number.split_once('.').map_or("", |(_, fraction)| fraction);
        let binary =
            BigInt::parse_bytes(number.replace('.', "").as_bytes(), 2).filter(|_| subscript == "2");
        let special = match binary {
            Some(digits) if fraction.is_empty() => ("a binary number", digits.to_string()),
            Some(digits) => ("a binary number", format!("({digits}/2^{})", fraction.len())),
            // Rust programmers group digits in threes.
            None if self.dialect == Dialect::Rust && fraction.len() == 3 => return Ok(()),
            None => ("a number with a Fortran kind", number.into()),
        };
        Err(self.unclear(&[special, ("one run of digits", format!("{number}{subscript}"))]))
    }

    /// Rust's `0x`, `0o` and `0b` integers.
    fn rust_radix(mut self, radix: u32) -> Result<Numeral> {
        self.at = 2;
        let digits = self.digits(radix);
        self.rust_suffix();
        if !self.rest().is_empty() {
            self.at = self.text.len();
            return Err(self
                .error("may be the start of a hex float, which Rust's lexer splits")
                .help("put the formula in a string, or write `*` between a number and a name"));
        }
        if radix == 16 && digits.replace('_', "").len() >= 8 {
            return Err(self.bit_pattern());
        }
        Ok(self.finish(self.value(digits, "", radix, 0)?))
    }

    /// A hex float. Failing that, only the `0` of `0x^6` or `0x2`, which `reading` then judges.
    fn pasted_hex(mut self) -> Result<Numeral> {
        let zero = self;
        self.at = 2;
        let whole = self.digits(16);
        let pointed = self.peek(0) == b'.';
        self.at += usize::from(pointed);
        let fraction = self.digits(16);
        let is_float = matches!(self.peek(0), b'p' | b'P') && whole.len() + fraction.len() > 0;
        if let Some(exponent) = is_float.then(|| self.exponent(1)).flatten() {
            let (value, end) = (self.value(whole, fraction, 16, exponent)?, self.at);
            let suffix = self.c_suffix().then_some(end);
            return Ok(Numeral { suffix, ..self.finish(value) });
        }
        let could_be_power = whole.len() <= 4 && whole.bytes().all(|byte| byte.is_ascii_digit());
        if could_be_power && fraction.is_empty() {
            return Ok(Self { at: 1, ..zero }.finish(self.value("0", "", 10, 0)?));
        }
        Err(self.bit_pattern())
    }

    fn bit_pattern(&self) -> Error {
        self.error("is unclear: it may be a hex number or the bit pattern of a float")
            .help("use decimal, or in a string a hex float with its `p`, as in `0x1.8p-3`")
    }
}
