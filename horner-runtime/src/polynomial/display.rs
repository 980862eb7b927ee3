//! A polynomial in the notation that `poly!` reads.
//!
//! `Scalar` has no order and there may be no allocator, so a coefficient is printed twice: once to
//! learn its sign and shape from the text, and once for the reader.

use super::{Coefficients, Polynomial};
use crate::Scalar;
use core::fmt::{self, Display, Write};

/// Writes the terms from the highest power down, as `poly!("…")` reads them.
///
/// Integers, rationals and finite floats read back exactly, unless a precision (`{:.3}`) rounds
/// them. A width pads the whole text, which stands on the left unless an alignment is given.
///
/// ```
/// let p = horner_runtime::Polynomial::descending([-1.0, 0.0, 2.5, -1e-7, 1.0]);
/// assert_eq!(p.to_string(), "-x^4 + 2.5x^2 - 1e-7*x + 1");
/// ```
impl<S: Coefficients<Scalar: Scalar + Display>> Display for Polynomial<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (precision, mut length) = (f.precision(), CharacterCount(0));
        let Some(width) = f.width() else { return self.write_terms(f, precision) };
        self.write_terms(&mut length, precision)?;
        let padding = width.saturating_sub(length.0);
        let before = match f.align() {
            None | Some(fmt::Alignment::Left) => 0,
            Some(fmt::Alignment::Center) => padding / 2,
            Some(fmt::Alignment::Right) => padding,
        };
        (0..before).try_for_each(|_| f.write_char(f.fill()))?;
        self.write_terms(f, precision)?;
        (before..padding).try_for_each(|_| f.write_char(f.fill()))
    }
}

impl<S: Coefficients<Scalar: Scalar + Display>> Polynomial<S> {
    fn write_terms(&self, out: &mut dyn Write, precision: Option<usize>) -> fmt::Result {
        let Some(degree) = self.degree() else { return out.write_str("0") };
        let zero = S::Scalar::from_whole(0);
        for (power, a) in (0..=degree).rev().zip(self.terms()).filter(|(_, a)| **a != zero) {
            write_term(out, &Number::new(a, precision), power, power == degree)?;
        }
        Ok(())
    }
}

struct CharacterCount(usize);

impl Write for CharacterCount {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0 += text.chars().count();
        Ok(())
    }
}

fn write_term(out: &mut dyn Write, number: &dyn Display, power: usize, first: bool) -> fmt::Result {
    let mut text = Text::default();
    write!(text, "{number}")?;
    out.write_str(match (first, text.negative && text.shape != Shape::Sum) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    })?;
    match text.shape {
        Shape::One if power > 0 => {}
        Shape::Sum => write!(out, "({number})")?,
        _ => write!(Unsigned { out, sign_ahead: text.negative }, "{number}")?,
    }
    // `1/3x` and `1e-7x` would be read rightly by the macro, but not by every person.
    if power > 0 && text.shape == Shape::Factor {
        out.write_char('*')?;
    }
    match power {
        0 => Ok(()),
        1 => out.write_char('x'),
        _ => write!(out, "x^{power}"),
    }
}

/// A scalar as its type prints it, but a huge or tiny float with an exponent.
pub(super) struct Number<'a, T> {
    value: &'a T,
    precision: Option<usize>,
}

impl<'a, T> Number<'a, T> {
    pub(super) fn new(value: &'a T, precision: Option<usize>) -> Self {
        Self { value, precision }
    }
}

impl<T: Scalar + Display> Display for Number<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (T::__scientific(self.value), self.precision) {
            (Some(value), Some(precision)) => write!(f, "{value:.precision$e}"),
            (Some(value), None) => write!(f, "{value:e}"),
            (None, Some(precision)) => write!(f, "{:.precision$}", self.value),
            (None, None) => write!(f, "{}", self.value),
        }
    }
}

/// The kind of text that follows a number's sign. Each further character can only change it to a
/// later variant.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    #[default]
    Empty,
    One,
    /// `2.5`
    Decimal,
    /// `1/3`, `1e-7`
    Factor,
    /// `1+2i`
    Sum,
}

/// Takes in a number's text and keeps only what decides the punctuation around it.
#[derive(Default)]
struct Text {
    negative: bool,
    shape: Shape,
    previous: Option<char>,
}

impl Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            self.negative |= self.previous.is_none() && character == '-';
            self.shape = self.shape.max(match (self.previous, character) {
                (None, '-') => Shape::Empty,
                (_, '1') if self.shape == Shape::Empty => Shape::One,
                (_, '0'..='9' | '.') => Shape::Decimal,
                (Some('e' | 'E'), '+' | '-') => Shape::Factor,
                (_, '+' | '-' | ' ') => Shape::Sum,
                _ => Shape::Factor,
            });
            self.previous = Some(character);
        }
        Ok(())
    }
}

/// Passes a number's text on without its minus sign.
struct Unsigned<'a> {
    out: &'a mut dyn Write,
    sign_ahead: bool,
}

impl Write for Unsigned<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        match text.strip_prefix('-') {
            Some(rest) if self.sign_ahead => {
                self.sign_ahead = false;
                self.out.write_str(rest)
            }
            _ => self.out.write_str(text),
        }
    }
}
