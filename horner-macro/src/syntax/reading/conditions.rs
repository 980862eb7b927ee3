//! `if` and `else` in `approx!`, where names and braces have other readings too.

use crate::syntax::lexeme::{Kind, Lexeme, Lookup, Symbol};
use std::collections::HashSet;

/// In a string, `if` or `else` alone may name the variable. They are keywords if the text has both,
/// or has a comparison.
pub fn settle_keywords(lexemes: &mut [Lexeme], bound: &HashSet<&str>) {
    let keyword = |lexeme: &Lexeme| match &*lexeme.name()?.text {
        name if bound.contains(name) => None,
        "if" => Some(Symbol::If),
        "else" => Some(Symbol::Else),
        _ => None,
    };
    let has = |wanted| lexemes.iter().any(|lexeme| keyword(lexeme) == Some(wanted));
    let compares = lexemes.iter().any(|lexeme| matches!(lexeme.symbol(), Some(Symbol::Compare(_))));
    if compares || has(Symbol::If) && has(Symbol::Else) {
        for lexeme in lexemes {
            if let Some(symbol) = keyword(lexeme) {
                lexeme.kind = Kind::Symbol(symbol);
            }
        }
    }
}

/// Puts a [`Symbol::Then`] before the braces that each `else` follows. Without it, the `1 { x }` of
/// `if x < 1 { x }` would be a product.
pub fn mark_ends(lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
    let (mut open, mut starts_branch) = (Vec::new(), vec![false; lexemes.len()]);
    for at in 0..lexemes.len() {
        match lexemes.symbol(at) {
            Some(Symbol::Open('{')) => open.push(at),
            Some(Symbol::Close('}')) => {
                if let Some(start) = open.pop() {
                    starts_branch[start] = lexemes.symbol(at + 1) == Some(Symbol::Else);
                }
            }
            _ => {}
        }
    }
    let mut marked = Vec::with_capacity(lexemes.len());
    for (lexeme, starts_branch) in lexemes.into_iter().zip(starts_branch) {
        if starts_branch {
            marked.push(Lexeme { kind: Kind::Symbol(Symbol::Then), place: lexeme.place.clone() });
        }
        marked.push(lexeme);
    }
    marked
}
