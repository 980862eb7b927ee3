//! A comma in a number, which may mark decimals or separate thousands.

use super::surroundings::Surroundings;
use crate::error::{Error, Result, abridged};
use crate::syntax::lexeme::{Lexeme, Numeral, Symbol, place_of, spell};

/// The lexer reads every such comma as a decimal mark. That stands if one of them cannot separate
/// thousands, and the formula has no decimal point.
pub fn check(lexemes: &[Lexeme], surroundings: &Surroundings) -> Result<()> {
    let has_mark =
        |lexeme: &Lexeme, mark| lexeme.number().is_some_and(|number| number.mark == Some(mark));
    let Some(at) = lexemes.iter().position(|lexeme| has_mark(lexeme, ',')) else { return Ok(()) };
    let has_points = lexemes.iter().any(|lexeme| has_mark(lexeme, '.'));
    let has_decimal_comma = (lexemes.iter().chain(&surroundings.r_squared))
        .filter(|lexeme| has_mark(lexeme, ','))
        .any(|lexeme| !lexeme.number().is_some_and(may_group_thousands));
    if has_decimal_comma && !has_points {
        return Ok(());
    }

    // The lexer has cut `1,250,000.5` into several lexemes.
    let goes_on = |pair: &&[Lexeme]| {
        pair[0].touches(&pair[1])
            && (pair[1].number().is_some() || pair[1].symbol() == Some(Symbol::Comma))
    };
    let number = &lexemes[at..=at + lexemes[at..].windows(2).take_while(goes_on).count()];
    let (place, text) = (place_of(number), spell(number));
    let (decimal, grouped) = (text.replace(',', "."), text.replace(',', ""));
    let may_be_grouped = number[0].number().is_some_and(may_group_thousands);
    Err(match (may_be_grouped, number.len()) {
        (true, 1) => {
            let readings = [("a decimal number", decimal), ("a number in the thousands", grouped)];
            Error::unclear(&place, &text, &readings)
        }
        (true, _) => Error::new(&place, format!("`{text}` has commas between its thousands"))
            .help(format!("write `{grouped}`")),
        (false, _) => {
            let (place, text) = (&number[0].place, abridged(number[0].written()));
            let why = "the text has both decimal points and commas in its numbers";
            Error::new(place, format!("`{text}` is unclear: {why}"))
                .help(format!("write `{}`", text.replace(',', ".")))
        }
    })
}

fn may_group_thousands(numeral: &Numeral) -> bool {
    numeral.text.split_once(',').is_some_and(|(before, after)| {
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        before.len() <= 3 && !before.starts_with('0') && digits == 3
    })
}
