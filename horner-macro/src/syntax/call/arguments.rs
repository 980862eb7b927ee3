//! Splits a call into its three parts: `formula, name = value, ...; option = value, ...`.

use crate::error::{Error, Place, Result, abridged};
use crate::syntax::lexeme::Name;
use crate::tokens::{self, is_punct, is_word};
use proc_macro2::TokenTree;

pub struct Arguments<'a> {
    pub formula: &'a [TokenTree],
    pub bindings: Vec<Pair<'a>>,
    pub options: Vec<Pair<'a>>,
}

/// A binding or an option: `name = value`. A binding may also be `name in value`.
pub struct Pair<'a> {
    pub name: Name,
    /// Where the name is.
    pub place: Place,
    pub value: &'a [TokenTree],
    pub is_slice: bool,
}

pub fn split(tokens: &[TokenTree]) -> Result<Arguments<'_>> {
    let (before, options) = split_at(tokens, ";");
    let (formula, bindings) = split_at(before, ",");
    let (options, excess) = split_at(options, ";");
    if !excess.is_empty() {
        let semicolon = &tokens[tokens.len() - excess.len() - 1];
        return Err(Error::new(&Place::token(semicolon.span()), "a call has only one semicolon")
            .help("separate the options with commas"));
    }
    let bindings = pairs(bindings, "a binding", "x = 2.0")?;
    Ok(Arguments { formula, bindings, options: pairs(options, "an option", "scheme = estrin")? })
}

fn split_at<'a>(tokens: &'a [TokenTree], separator: &str) -> (&'a [TokenTree], &'a [TokenTree]) {
    match tokens.iter().position(|token| is_punct(token, separator)) {
        Some(at) => (&tokens[..at], &tokens[at + 1..]),
        None => (tokens, &[]),
    }
}

fn pairs<'a>(tokens: &'a [TokenTree], what: &str, example: &str) -> Result<Vec<Pair<'a>>> {
    let usage = || format!("write a name and its value, as in `{example}`");
    let pair = |piece: &'a [TokenTree]| {
        let head = tokens::unwrapped(&piece[..piece.len().min(1)]);
        let ([TokenTree::Ident(ident)], true) = (&head[..], tokens::is_named(piece)) else {
            let (found, place) = match piece {
                [] => (",".into(), Place::of(tokens)),
                _ => (abridged(&tokens::label(piece)), Place::of(piece)),
            };
            let mut help = usage();
            if !piece.is_empty() && !piece.iter().any(|token| is_punct(token, "=")) {
                help += "\nhelp: for a list of coefficients, write `ascending(LIST, x)` as the formula, \
                         or `descending(LIST, x)` if the highest power comes first";
            }
            return Err(Error::new(&place, format!("expected {what}, found `{found}`")).help(help));
        };
        let (place, value) = (Place::token(ident.span()), &piece[2..]);
        if tokens::unwrapped(value).is_empty() {
            let message = format!("expected a value after `{ident} {}`", piece[1]);
            return Err(Error::new(&Place::of(piece), message).help(usage()));
        }
        Ok(Pair { name: Name::of(ident), place, value, is_slice: is_word(&piece[1], "in") })
    };
    tokens::split_at_commas(tokens).into_iter().map(pair).collect()
}
