//! The names that mean something only in `approx!`: the functions, `pi` and `e`.

use super::calls::may_be_call;
use crate::error::{Error, Result, abridged};
use crate::syntax::lexeme::{Kind, Lexeme, Lookup, Symbol, is_power_function};
use crate::syntax::tree::Function;
use std::collections::HashSet;

/// Turns each call into its function's symbol, and refuses one that is not known. A name that is
/// `bound` stays a name.
pub fn settle_calls(lexemes: &mut [Lexeme], bound: &HashSet<&str>) -> Result<()> {
    for at in 0..lexemes.len() {
        let Some(name) = lexemes[at].name().map(|name| &*name.text) else { continue };
        if bound.contains(name) || is_power_function(name) {
            continue;
        }
        let is_bracketed = matches!(lexemes.symbol(at + 1), Some(Symbol::Open(_)));
        let is_unknown_call = may_be_call(lexemes, at)
            && !lexemes.iter().enumerate().any(|(other, lexeme)| {
                lexeme.name().is_some_and(|same| same.text == name) && !may_be_call(lexemes, other)
            });
        let function = Function::named(name).filter(|known| is_unknown_call || is_reserved(*known));
        let (message, help) = match (function, name) {
            (Some(function), _) if is_bracketed => {
                lexemes[at].kind = Kind::Symbol(Symbol::Function(function));
                continue;
            }
            (Some(_), _) => (
                format!("`{name}` needs its argument in parentheses"),
                format!("write `{name}(x)`, and for its square `{name}(x)^2`"),
            ),
            (None, "log") if is_bracketed => (
                "`log` is unclear: its base may be e or 10".to_owned(),
                "write `ln`, `log10` or `log2`".to_owned(),
            ),
            (None, "pi") if is_bracketed => {
                lexemes[at].kind = Kind::Symbol(Symbol::Pi);
                continue;
            }
            _ if is_unknown_call => {
                let known = Function::ALL.map(|(name, _)| format!("`{name}`")).join(", ");
                (
                    format!("`approx!` has no function `{}`", abridged(name)),
                    format!("it has {known}"),
                )
            }
            _ => continue,
        };
        return Err(Error::new(&lexemes[at].place, message).help(help));
    }
    Ok(())
}

/// This comes last, so that an `e` which may be part of a number is refused as any name would be.
pub fn settle_constants(lexemes: &mut [Lexeme], bound: &HashSet<&str>) {
    for lexeme in lexemes {
        let symbol = match lexeme.name().map(|name| &*name.text) {
            Some(name) if bound.contains(name) => continue,
            Some("pi" | "π") => Symbol::Pi,
            Some("e") => Symbol::E,
            _ => continue,
        };
        lexeme.kind = Kind::Symbol(symbol);
    }
}

/// Whether the function's name always means the function, unless it is bound. The other names are
/// functions only if each use of them is a call, so they may also name the variable.
fn is_reserved(function: Function) -> bool {
    use Function::{Abs, Acosh, Asinh, Atanh, Erfc};
    !matches!(function, Abs | Erfc | Asinh | Acosh | Atanh)
}
