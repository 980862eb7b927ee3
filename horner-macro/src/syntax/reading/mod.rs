//! Settles or refuses each piece of a formula that can be read in two ways.
//!
//! Some sources give a piece a special meaning: to C, `0.5L` is a number, and on paper it is half
//! of `L`. [`sources`] decides once which sources the whole formula could have come from. The other
//! modules take a special reading only if its source is among those. Otherwise they refuse the
//! piece, and say how to write each reading.

mod calls;
mod cells;
mod commas;
mod conditions;
mod functions;
mod letters;
mod lines;
mod paths;
mod radix;
mod sources;
mod surroundings;
mod trendline;
mod typeset;

use super::grammar;
use super::lexeme::{Lexeme, Symbol};
use super::lexer::{characters, text, tokens};
use super::tree::{ExprKind, Macro};
use crate::error::{Error, Place, Result};
use crate::tokens::unwrapped;
use letters::Names;
use proc_macro2::{Span, TokenTree};
use sources::Sources;
use std::collections::HashSet;
use std::rc::Rc;
use surroundings::Surroundings;

/// The lexemes of a formula, given as tokens or as a string. `bound` has the bindings' names.
pub fn read(kind: Macro, formula: &[TokenTree], bound: &HashSet<&str>) -> Result<Vec<Lexeme>> {
    let formula = unwrapped(formula);
    let Some((string, literal)) = as_string(&formula) else {
        return Ok(settle(kind, tokens::lex(kind, &formula)?, &Surroundings::default(), bound)?.0);
    };
    let text: Rc<str> = characters::plain(&string).into();
    let read_text = |text: &Rc<str>| {
        let mut lexemes = text::lex(text, literal, &[])?;
        // The comma of `max(0,5)` is a decimal mark if `max` is a factor.
        let extrema = functions::extrema_called(kind, &lexemes, bound);
        if !extrema.is_empty() {
            lexemes = text::lex(text, literal, &extrema)?;
        }
        let (lexemes, surroundings) = surroundings::remove(lexemes, text, bound);
        settle(kind, lexemes, &surroundings, bound)
    };
    let is_fortran = |text: String| {
        read_text(&text.into()).is_ok_and(|(lexemes, sources)| {
            let inputs = vec![ExprKind::Input(0); lexemes.len()];
            sources.fortran
                && grammar::parse(Macro::Poly, &lexemes, &inputs, &Place::token(literal)).is_ok()
        })
    };
    lines::check(&text, |bytes| Place::in_string(literal, &text, bytes), is_fortran)?;
    Ok(read_text(&text)?.0)
}

fn settle(
    kind: Macro,
    mut lexemes: Vec<Lexeme>,
    surroundings: &Surroundings,
    bound: &HashSet<&str>,
) -> Result<(Vec<Lexeme>, Sources)> {
    let is_approx = kind == Macro::Approx;
    if is_approx && surroundings.is_string {
        lexemes = paths::join(&lexemes)?;
        conditions::settle_keywords(&mut lexemes, bound);
    }
    let is_stray = |lexeme: &&Lexeme| match lexeme.symbol() {
        Some(Symbol::Compare(_)) => !is_approx,
        symbol => symbol == Some(Symbol::Other),
    };
    if let Some(stray) = lexemes.iter().find(is_stray) {
        return Err(text::stray(stray));
    }
    if is_approx {
        lexemes = conditions::mark_ends(lexemes);
        functions::settle_calls(&mut lexemes, bound)?;
    }
    let names = certain_names(&lexemes, surroundings, bound);
    calls::settle(&mut lexemes, &names)?;
    commas::check(&lexemes, surroundings)?;
    refuse_first(&lexemes, |at| typeset::refusal(&lexemes, at, bound))?;

    let sources = Sources::of(&lexemes, surroundings, bound);
    letters::check(&lexemes, &names, &sources)?;
    if surroundings.is_string {
        radix::check(&lexemes, &sources, bound)?;
        if sources.cell {
            refuse_first(&lexemes, |at| cells::refusal(&lexemes, at))?;
        }
        lexemes = trendline::restore_powers(&lexemes, surroundings, &sources, bound)?;
    }
    if is_approx {
        functions::settle_constants(&mut lexemes, bound);
    }
    Ok((lexemes, sources))
}

/// Fails with the first error that `refusal` gives for a position in the formula.
fn refuse_first(lexemes: &[Lexeme], refusal: impl Fn(usize) -> Option<Error>) -> Result<()> {
    (0..lexemes.len()).find_map(refusal).map_or(Ok(()), Err)
}

/// The names that are bound, are parameters, or stand somewhere with no other reading.
fn certain_names(lexemes: &[Lexeme], surroundings: &Surroundings, bound: &HashSet<&str>) -> Names {
    let is_certain =
        |at: &usize| !calls::may_be_call(lexemes, *at) && !letters::is_doubtful(lexemes, *at);
    let written = (0..lexemes.len()).filter(is_certain).filter_map(|at| lexemes[at].name());
    let names = written.map(|name| &*name.text).chain(bound.iter().copied());
    names.map(String::from).chain(surroundings.parameters.iter().cloned()).collect()
}

/// The text and the span of a formula that is one string literal.
fn as_string(formula: &[TokenTree]) -> Option<(String, Span)> {
    let [TokenTree::Literal(literal)] = formula else { return None };
    let syn::Lit::Str(string) = syn::Lit::new(literal.clone()) else { return None };
    string.suffix().is_empty().then(|| (string.value(), literal.span()))
}
