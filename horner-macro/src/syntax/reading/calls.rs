//! A name before a bracket, which may be a factor or a function.

use super::letters::Names;
use crate::error::{Error, Result, abridged};
use crate::syntax::lexeme::{Kind, Lexeme, Lookup, POWER_FUNCTIONS, Symbol, is_power_function};
use crate::syntax::tree::{Basis, Function};

/// True for `sin(x)`, `Sin[x]` and `O(x^5)`. Any other single letter before `(` is a factor.
pub fn may_be_call(lexemes: &[Lexeme], at: usize) -> bool {
    let Some(name) = lexemes[at].name() else { return false };
    match lexemes.symbol(at + 1) {
        Some(Symbol::Open('(')) => name.text.chars().nth(1).is_some() || is_remainder(&name.text),
        Some(Symbol::Open('[')) => true,
        _ => false,
    }
}

fn is_remainder(name: &str) -> bool {
    matches!(name, "O" | "o")
}

/// Turns each function that the grammar knows into its symbol, and refuses any other call.
pub fn settle(lexemes: &mut [Lexeme], names: &Names) -> Result<()> {
    for at in 0..lexemes.len() {
        if !may_be_call(lexemes, at) {
            continue;
        }
        let name = lexemes[at].spelling();
        // `power` is also a likely name for a value.
        if POWER_FUNCTIONS.contains(&&*name) || is_power_function(&name) && !names.contains(&name) {
            lexemes[at].kind = Kind::Symbol(Symbol::PowFunction);
        } else if !names.contains(&name) {
            return Err(refusal(&lexemes[at]));
        }
    }
    Ok(())
}

fn refusal(function: &Lexeme) -> Error {
    let (name, place) = (abridged(&function.spelling()), &function.place);
    if is_remainder(&name) {
        let message = format!("`{name}(...)` is the remainder of a series, not a term");
        return Error::new(place, message)
            .help(format!("remove it; to multiply, write `{name}*(...)`"));
    }
    if Basis::named(&name).is_some() {
        return Error::new(place, format!("`{name}` needs a list and an argument"))
            .help(format!("write `{name}([1, 2, 3], x)`, or `{name}(c, x)` for an array"));
    }
    let approx =
        Function::named(&name).map_or("", |_| "to fit a polynomial to it, use `approx!`; ");
    Error::new(place, format!("`{name}` is called as a function, so this is not a polynomial"))
        .help(format!(
            "{approx}to multiply, write `{name}*(...)`; to use its value, bind it: `a = {name}(...)`"
        ))
}
