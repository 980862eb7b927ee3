//! Formulas without inputs: the value of an option, and a binding such as `B = 3950.0`.

use super::arguments::Pair;
use crate::error::{Error, Place, Result, abridged};
use crate::syntax::lexeme::{Constant, Lexeme};
use crate::syntax::tree::{Expr, ExprKind, Macro};
use crate::syntax::{grammar, reading};
use proc_macro2::TokenTree;
use std::collections::HashSet;

/// A longer binding is not taken for a number, because each use of its name copies it.
const MOST_LEXEMES: usize = 64;

/// The bindings whose values the macro can see.
pub struct BoundNumbers<'a> {
    kind: Macro,
    bindings: &'a [Pair<'a>],
    /// For each binding, its value if that is a number.
    values: Vec<Option<ExprKind>>,
    /// The bindings that an option has used, by index.
    pub used: HashSet<usize>,
}

impl<'a> BoundNumbers<'a> {
    pub fn among(kind: Macro, bindings: &'a [Pair<'a>]) -> Self {
        // A binding is Rust code, so an `e` there is the user's variable and not Euler's number.
        let names = bindings.iter().map(|pair| &*pair.name.text).chain(["e"]).collect();
        let value = |pair: &Pair| {
            let lexemes = reading::read(kind, pair.value, &names).ok()?;
            // With no meanings for names, the grammar refuses any formula that has one.
            let is_candidate = !pair.is_slice && lexemes.len() <= MOST_LEXEMES;
            Some(is_candidate.then(|| grammar::parse(kind, &lexemes, &[], &pair.place))?.ok()?.kind)
        };
        Self { kind, bindings, values: bindings.iter().map(value).collect(), used: HashSet::new() }
    }

    /// The number that the binding with this index gives.
    pub fn value(&self, binding: usize) -> Option<&ExprKind> {
        self.values.get(binding)?.as_ref()
    }

    /// Reads an option's value that is a constant formula, such as `1/3`.
    pub fn read(&mut self, option: &str, tokens: &[TokenTree]) -> Result<Expr> {
        let names = self.bindings.iter().map(|pair| &*pair.name.text);
        let lexemes = reading::read(self.kind, tokens, &names.clone().collect())?;
        let mut mentions = Vec::new();
        for lexeme in lexemes.iter().filter(|lexeme| lexeme.is_input()) {
            let binding = lexeme.name().and_then(|name| names.clone().position(|n| n == name.text));
            let value = binding.and_then(|binding| self.value(binding));
            mentions.push(value.ok_or_else(|| self.unseen(option, lexeme))?.clone());
            self.used.extend(binding);
        }
        grammar::parse(self.kind, &lexemes, &mentions, &Place::of(tokens))
    }

    fn unseen(&self, option: &str, lexeme: &Lexeme) -> Error {
        let (name, is_approx) = (abridged(&lexeme.spelling()), self.kind == Macro::Approx);
        let is_open_end = name.ends_with("INFINITY") && matches!(option, "over" | "within");
        let help = match Constant::likely_meant_by(&name).map(Constant::path) {
            Some(path) if is_approx => format!("for Rust's constant, write `{path}`"),
            _ if is_approx && is_open_end => {
                format!("leave that end open, as in `{option} = 0..` or `{option} = ..=0`")
            }
            _ => "write the number out, as in `0.25` or `1/3`".into(),
        };
        let message =
            format!("`{option}` needs a number, and a macro cannot see the value of `{name}`");
        Error::new(&lexeme.place, message).help(help)
    }
}
