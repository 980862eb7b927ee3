//! The names that mean something only in `approx!`: the functions, `pi` and `e`.

use super::calls::may_be_call;
use crate::error::{Error, Result, abridged, listed};
use crate::syntax::lexeme::{Kind, Lexeme, Lookup, Method, Symbol, is_power_function};
use crate::syntax::tree::{Function, Macro};
use std::collections::HashSet;

const EXTREMA: [&str; 2] = ["min", "max"];

/// Those of `min` and `max` that the formula calls as functions.
pub fn extrema_called(kind: Macro, lexemes: &[Lexeme], bound: &HashSet<&str>) -> Vec<&'static str> {
    let is_function = |name: &&str| {
        kind == Macro::Approx && !bound.contains(name) && is_only_called(lexemes, name)
    };
    EXTREMA.into_iter().filter(is_function).collect()
}

/// Whether the formula has this name, and each use of it looks like a call.
fn is_only_called(lexemes: &[Lexeme], name: &str) -> bool {
    let is_use = |at: &usize| lexemes[*at].name().is_some_and(|used| used.text == name);
    let mut uses = (0..lexemes.len()).filter(is_use).peekable();
    uses.peek().is_some() && uses.all(|at| may_be_call(lexemes, at))
}

/// Turns each call into its function's symbol, and refuses one that is not known. A name that is
/// `bound` stays a name.
pub fn settle_calls(lexemes: &mut [Lexeme], bound: &HashSet<&str>) -> Result<()> {
    let plain = (0..lexemes.len()).filter(|at| !may_be_call(lexemes, *at));
    let factors: HashSet<String> =
        plain.filter_map(|at| Some(lexemes[at].name()?.text.clone())).collect();
    for at in 0..lexemes.len() {
        let Some(name) = lexemes[at].name().map(|name| &*name.text) else { continue };
        let is_bracketed = matches!(lexemes.symbol(at + 1), Some(Symbol::Open(_)));
        let (is_call, place) = (!factors.contains(name), &lexemes[at].place);
        let refuse = |message: &str, help: &str| Err(Error::new(place, message).help(help));
        let function = Function::named(name).filter(|known| is_call || is_reserved(*known));
        let symbol = match (function, name) {
            _ if bound.contains(name) || is_power_function(name) => continue,
            _ if is_call && EXTREMA.contains(&name) => {
                Symbol::MethodCall(Method::named(name, place)?)
            }
            (Some(function), _) if is_bracketed => Symbol::Function(function),
            (None, "pi") if is_bracketed => Symbol::Pi,
            (Some(_), _) => {
                let help = format!("write `{name}(x)`, and for its square `{name}(x)^2`");
                return refuse(&format!("`{name}` needs its argument in parentheses"), &help);
            }
            (None, "log") if is_bracketed => {
                let help = "write `ln`, `log10` or `log2`";
                return refuse("`log` is unclear: its base may be e or 10", help);
            }
            _ if is_call => {
                let names = Function::ALL.map(|(name, _)| name);
                let help = format!("it has {}", listed(names.into_iter().chain(EXTREMA)));
                return refuse(&format!("`approx!` has no function `{}`", abridged(name)), &help);
            }
            _ => continue,
        };
        lexemes[at].kind = Kind::Symbol(symbol);
    }
    Ok(())
}

/// Turns `pi` and `e` into their symbols. This runs last, so that an `e` which may be part of a
/// number is refused as any name would be.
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
