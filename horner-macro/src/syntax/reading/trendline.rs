//! A name that ends in digits, which may be a power whose superscript was lost in copying.

use super::sources::{Sources, stem_and_digits};
use super::surroundings::Surroundings;
use crate::error::{Error, Result};
use crate::syntax::lexeme::{Kind, Lexeme, Lookup, Name, Symbol, without_leading_zeros};
use crate::syntax::lexer::number::{self, Dialect};
use std::collections::HashSet;

/// Reads a trendline's `x3` as a power. In any other text, refuses `x3`, and `t3` beside `t`.
pub fn restore_powers(
    lexemes: &[Lexeme],
    surroundings: &Surroundings,
    sources: &Sources,
    bound: &HashSet<&str>,
) -> Result<Vec<Lexeme>> {
    let written = lexemes.iter().filter_map(Lexeme::name).map(|name| &name.text);
    let stems: HashSet<&str> =
        written.chain(&surroundings.parameters).map(String::as_str).chain(["x"]).collect();

    let mut restored = Vec::with_capacity(lexemes.len());
    for (at, lexeme) in lexemes.iter().enumerate() {
        let split = lexeme.name().filter(|name| !bound.contains(&*name.text)).and_then(|name| {
            let (stem, digits) = stem_and_digits(&name.text)?;
            stems.contains(stem).then_some((name, stem, digits))
        });
        let Some((name, stem, digits)) = split else {
            restored.push(lexeme.clone());
            continue;
        };
        let place = &lexeme.place;
        if !sources.trendline {
            let power =
                lexemes.grouped(at..at + 1, format!("{stem}^{}", without_leading_zeros(digits)));
            return Err(
                Error::unclear(place, &name.text, &[("a power", power)]).or_name(&name.text)
            );
        }
        let base = Name::in_literal(stem, place, name.context.clone())?;
        let exponent = number::scan(digits, Dialect::Rust, &|_| place.clone())?;
        let power = [Kind::Name(base), Kind::Symbol(Symbol::Caret), Kind::Number(exponent)];
        restored.extend(power.map(|kind| Lexeme { kind, place: place.clone() }));
    }
    Ok(restored)
}
