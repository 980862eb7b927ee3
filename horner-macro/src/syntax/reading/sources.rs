//! Which sources the whole of a formula could have come from.

use super::surroundings::Surroundings;
use crate::syntax::lexeme::{Kind, Lexeme, Lookup, Numeral, Symbol};
use std::collections::HashSet;

/// Each field is true unless the formula has something that the source never writes.
pub struct Sources {
    /// C and its kin, where `1.5L` and `1.5F` are numbers.
    pub c: bool,
    /// Any code that writes `*` for every product, whatever its powers look like. There `1.5f`,
    /// `1.5d-7`, `1.5_rk` and Rust's `1e_3` are numbers.
    pub code: bool,
    /// Fortran, where a character in the sixth column continues the line above.
    pub fortran: bool,
    /// Julia, where `1.5f0` is a number and `2x` is a product.
    pub julia: bool,
    /// A spreadsheet's cell, where `-A1^2` is (−A1)².
    pub cell: bool,
    /// A chart's trendline, where `x3` is x³.
    pub trendline: bool,
}

impl Sources {
    pub fn of(lexemes: &[Lexeme], surroundings: &Surroundings, bound: &HashSet<&str>) -> Self {
        // Each of these is the second factor of a product that has no `*`.
        let juxtaposed = || {
            let follows_operand = |at: &usize| lexemes[at - 1].ends_operand();
            let factors = (1..lexemes.len()).filter(|at| lexemes[*at].starts_operand());
            factors.filter(follows_operand).filter(|at| !ends_power_of_ten(&lexemes[..*at]))
        };
        let has = |wanted: fn(&Lexeme) -> bool| lexemes.iter().any(wanted);

        let writes_every_operator = !surroundings.is_latex && juxtaposed().next().is_none();
        let code = writes_every_operator && !surroundings.starts_with_equals;
        let has_c_operators = code && !has(is_foreign_to_c_and_fortran);
        Self {
            c: has_c_operators && !has(is_foreign_to_c),
            code,
            fortran: has_c_operators,
            julia: !surroundings.is_latex && juxtaposed().all(|at| is_julia_product(lexemes, at)),
            cell: writes_every_operator && surroundings.starts_with_equals,
            trendline: surroundings.is_like_a_chart_label
                && (0..lexemes.len()).all(|at| fits_a_trendline(lexemes, at, bound)),
        }
    }
}

/// Whether `lexemes` end as `1.5×10⁻⁷` does. No name can merge with such a number, so a missing `*`
/// after it does not show how the formula writes its other products.
fn ends_power_of_ten(lexemes: &[Lexeme]) -> bool {
    let raised = lexemes.iter().rev().take(3).take_while(|lexeme| lexeme.is_superscript()).count();
    let before = &lexemes[..lexemes.len() - raised];
    raised > 0
        && matches!(before, [.., times, ten] if times.written() == "×" && ten.written() == "10")
}

fn is_foreign_to_c_and_fortran(lexeme: &Lexeme) -> bool {
    match lexeme.symbol() {
        Some(Symbol::Caret) => lexeme.written() != "**",
        Some(Symbol::TypesetTimes(_) | Symbol::PowMethod | Symbol::Open('[' | '{')) => true,
        _ => false,
    }
}

/// Fortran's `**`, `1.5d0` and `1.5_rk`.
fn is_foreign_to_c(lexeme: &Lexeme) -> bool {
    let is_fortran = |number: &Numeral| {
        number.exponent_letter.is_some_and(|at| number.text[at..].starts_with(['d', 'D']))
            || number.suffix.is_some_and(|at| number.text[at..].starts_with('_'))
    };
    lexeme.symbol() == Some(Symbol::Caret) || lexeme.number().is_some_and(is_fortran)
}

/// Julia leaves out `*` only right after a number. Its code in `Float32` has no bare `2.5x`,
/// which would make the result a `Float64`.
fn is_julia_product(lexemes: &[Lexeme], at: usize) -> bool {
    let is_coefficient = lexemes.number(at - 1).is_some_and(|number| {
        number.is_digits()
            || number.exponent_letter.is_some_and(|at| number.text[at..].starts_with('f'))
    });
    is_coefficient && lexemes[at - 1].touches(&lexemes[at])
}

/// A trendline is a sum of terms such as `2.5x3`, and has no `x0` or `x1`.
fn fits_a_trendline(lexemes: &[Lexeme], at: usize, bound: &HashSet<&str>) -> bool {
    let ends_term = matches!(lexemes.symbol(at + 1), Some(Symbol::Plus | Symbol::Minus))
        || at + 1 == lexemes.len();
    match &lexemes[at].kind {
        Kind::Symbol(Symbol::Plus | Symbol::Minus) => true,
        Kind::Number(number) => {
            number.text.chars().all(|c| c.is_ascii_digit() || ".,eE+-".contains(c))
        }
        Kind::Name(name) => {
            let is_power = lost_power(&lexemes[at]).is_some() && !bound.contains(&*name.text);
            ends_term && (name.text == "x" || is_power)
        }
        _ => false,
    }
}

/// The power that a trendline means by this lexeme: 3 for `x3`.
pub fn lost_power(lexeme: &Lexeme) -> Option<u64> {
    let ("x", digits) = stem_and_digits(&lexeme.name()?.text)? else { return None };
    (digits != "1" && !digits.starts_with('0')).then(|| digits.parse().unwrap_or(u64::MAX))
}

/// Splits `x3` into `x` and `3`.
pub fn stem_and_digits(name: &str) -> Option<(&str, &str)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.len() < name.len()).then(|| name.split_at(stem.len()))
}
