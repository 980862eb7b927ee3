//! Settles or refuses each piece of a formula that can be read in two ways.

mod calls;
mod functions;
mod letters;
mod lines;
mod pasted;

use crate::error::{Place, Result};
use crate::syntax::lexeme::Lexeme;
use crate::syntax::lexer::{characters, text, tokens};
use crate::syntax::tree::Macro;
use crate::tokens::unwrapped;
use proc_macro2::TokenTree;
use std::collections::HashSet;
use std::rc::Rc;

/// The names that are certainly names, and not a function or part of a number.
type Names = HashSet<String>;

/// The lexemes of a formula, given as tokens or as a string. `bound` has the bindings' names.
pub fn read(kind: Macro, formula: &[TokenTree], bound: &HashSet<&str>) -> Result<Vec<Lexeme>> {
    let formula = unwrapped(formula);
    let mut lexemes = match as_string(&formula) {
        Some(string) => {
            let text: Rc<str> = characters::plain(&string.value()).into();
            lines::check(&text, |bytes| Place::in_string(string.span(), &text, bytes))?;
            pasted::settle(text::lex(&text, string.span())?, bound)?
        }
        None => tokens::lex(&formula)?,
    };
    if kind == Macro::Approx {
        functions::settle_calls(&mut lexemes, bound)?;
    }
    let names = certain_names(&lexemes, bound);
    calls::settle(&mut lexemes, &names)?;
    letters::check(&lexemes, &names)?;
    if kind == Macro::Approx {
        functions::settle_constants(&mut lexemes, bound);
    }
    Ok(lexemes)
}

/// The names that are bound, or that stand somewhere with no other reading.
fn certain_names(lexemes: &[Lexeme], bound: &HashSet<&str>) -> Names {
    let is_certain =
        |at: &usize| !calls::may_be_call(lexemes, *at) && !letters::is_doubtful(lexemes, *at);
    let written = (0..lexemes.len()).filter(is_certain).filter_map(|at| lexemes[at].name());
    written.map(|name| &*name.text).chain(bound.iter().copied()).map(String::from).collect()
}

fn as_string(formula: &[TokenTree]) -> Option<syn::LitStr> {
    let [TokenTree::Literal(literal)] = formula else { return None };
    if !literal.to_string().starts_with(['"', 'r']) {
        return None;
    }
    match syn::Lit::new(literal.clone()) {
        syn::Lit::Str(string) if string.suffix().is_empty() => Some(string),
        _ => None,
    }
}
