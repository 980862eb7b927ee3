//! A spreadsheet's cell, where a leading minus binds tighter than a power.

use super::sources::Sources;
use crate::error::Result;
use crate::syntax::lexeme::{Lexeme, Lookup, Symbol, spell, unclear};

/// Refuses `=-A1^2`. With an odd power both readings agree, so `=-A1^3` is read.
pub fn check(lexemes: &[Lexeme], sources: &Sources) -> Result<()> {
    if !sources.cell {
        return Ok(());
    }
    for minus in 0..lexemes.len() {
        let negates = lexemes.symbol(minus) == Some(Symbol::Minus)
            && (minus == 0 || !lexemes[minus - 1].ends_operand());
        let Some(caret) = negates.then(|| lexemes.end_of_operand(minus + 1)).flatten() else {
            continue;
        };
        let is_odd = lexemes.number(caret + 1).is_some_and(|power| {
            power.is_digits() && power.text.ends_with(['1', '3', '5', '7', '9'])
        });
        if lexemes.symbol(caret) != Some(Symbol::Caret) || is_odd {
            continue;
        }
        let Some(end) = lexemes.end_of_operand(caret + 1) else { continue };
        let (base, power) = (spell(&lexemes[minus + 1..caret]), spell(&lexemes[caret..end]));
        let readings = [
            ("a power of the negated value, as in a spreadsheet,", format!("(-{base}){power}")),
            ("a negated power", format!("-({base}{power})")),
        ];
        let piece = &lexemes[minus..end];
        return Err(unclear(piece, &readings));
    }
    Ok(())
}
