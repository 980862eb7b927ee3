//! Whole numbers in a string that C would read in another radix: `010` and `0x80`.

use super::sources::{Sources, lost_power};
use crate::error::{Error, Result};
use crate::syntax::lexeme::{Lexeme, Lookup, unclear, without_leading_zeros};
use std::collections::HashSet;

pub fn check(lexemes: &[Lexeme], sources: &Sources, bound: &HashSet<&str>) -> Result<()> {
    let mut zero_terms = Vec::new();
    for (at, lexeme) in lexemes.iter().enumerate().filter(|(_, lexeme)| lexeme.number().is_some()) {
        // After another number, the digits are more likely a group of thousands. The grammar says so.
        if lexemes.number(at.wrapping_sub(1)).is_none() {
            check_octal(lexeme)?;
        }
        zero_terms.extend(hex_value(lexemes, at).map(|value| (at, value)));
    }
    if zero_terms.is_empty() {
        return Ok(());
    }

    // The lexer read `0x2` as zero times `x2`. That stands if the other terms show that the
    // text is written so, and the power is one that a trendline may have.
    let is_coefficient = |at: &usize| {
        lexemes.number(*at).is_some() && lexemes.get(at + 1).is_some_and(Lexeme::starts_operand)
    };
    let has_coefficients = (0..lexemes.len()).filter(is_coefficient).count() > zero_terms.len();
    let other_terms =
        (0..lexemes.len()).filter(|at| hex_value(lexemes, at.wrapping_sub(1)).is_none());
    let degree = other_terms.filter_map(|at| lost_power(&lexemes[at])).max().unwrap_or(0);
    for (at, value) in zero_terms {
        let (piece, name) = (&lexemes[at..at + 2], lexemes[at + 1].written());
        let is_likely = |power| power < degree || power < 10 && has_coefficients;
        let is_power = sources.trendline && lost_power(&piece[1]).is_some_and(is_likely);
        if is_power || has_coefficients && bound.contains(name) {
            continue;
        }
        let term = if bound.contains(name) {
            format!("0*{name}")
        } else {
            format!("0*{}^{}", &name[..1], without_leading_zeros(&name[1..]))
        };
        let readings = [("a hex number", value.to_string()), ("a term that is zero", term)];
        return Err(unclear(piece, &readings));
    }
    Ok(())
}

/// What C would make of a `0` at `at` and a name such as `x80` right after it.
fn hex_value(lexemes: &[Lexeme], at: usize) -> Option<u64> {
    let (zero, name) = (lexemes.get(at)?, lexemes.get(at + 1)?);
    let digits = name.written().strip_prefix(['x', 'X'])?;
    (zero.written() == "0" && zero.touches(name)).then(|| u64::from_str_radix(digits, 16).ok())?
}

fn check_octal(lexeme: &Lexeme) -> Result<()> {
    let written = lexeme.written();
    let decimal = written.trim_start_matches(['0', '_']);
    let is_whole = written.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
    if !is_whole || !written.starts_with('0') || decimal.len() < 2 {
        return Ok(());
    }
    let mut readings = vec![("a decimal number", decimal.to_string())];
    readings
        .extend(u128::from_str_radix(decimal, 8).map(|value| ("an octal one", value.to_string())));
    readings.push(("a fraction that has lost its point", format!("0.{written}")));
    Err(Error::unclear(&lexeme.place, written, &readings))
}
