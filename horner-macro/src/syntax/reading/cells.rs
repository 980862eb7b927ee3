//! A spreadsheet's cell, where a leading minus binds tighter than a power.

use crate::error::Error;
use crate::syntax::lexeme::{Lexeme, Lookup, Symbol, spell, unclear};

/// The error for `=-A1^2`, with its sign at `minus`. With an odd power both readings agree, so
/// `=-A1^3` is read.
pub fn refusal(lexemes: &[Lexeme], minus: usize) -> Option<Error> {
    let negates = lexemes.symbol(minus) == Some(Symbol::Minus)
        && (minus == 0 || !lexemes[minus - 1].ends_operand());
    let caret = negates.then(|| lexemes.end_of_operand(minus + 1))??;
    let digits = lexemes.number(caret + 1).filter(|power| power.is_digits());
    let is_odd = digits.is_some_and(|power| power.text.ends_with(['1', '3', '5', '7', '9']));
    if lexemes.symbol(caret) != Some(Symbol::Caret) || is_odd {
        return None;
    }
    let end = lexemes.end_of_operand(caret + 1)?;
    let (base, power) = (spell(&lexemes[minus + 1..caret]), spell(&lexemes[caret..end]));
    let readings = [
        ("a power of the negated value, as in a spreadsheet,", format!("(-{base}){power}")),
        ("a negated power", format!("-({base}{power})")),
    ];
    Some(unclear(&lexemes[minus..end], &readings))
}
