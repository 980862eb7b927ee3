//! A position in a string, and the lexemes read so far. `text` and `latex` both advance it.

use super::number::{self, Dialect};
use crate::error::{Place, Result};
use crate::syntax::lexeme::{Kind, Lexeme, Name, Symbol, context_of};
use proc_macro2::Span;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

pub struct Lexer<'a> {
    pub text: &'a Rc<str>,
    pub literal: Span,
    context: Rc<str>,
    pub is_latex: bool,
    pub at: usize,
    /// The brackets that are open at `at`, innermost last.
    pub open: Vec<Bracket>,
    /// The command that gave each Greek letter. Both `\phi` and `\varphi` give φ.
    pub greek: HashMap<char, &'a str>,
    pub out: Vec<Lexeme>,
}

#[derive(PartialEq)]
pub enum Bracket {
    Plain,
    /// Holds a function's arguments or a list's entries, so a comma in it separates them.
    Arguments,
    /// Holds the first argument of `\frac`. The second may have no braces.
    Numerator,
    /// Holds what LaTeX sets in another font or colour, and groups nothing.
    Styling,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a Rc<str>, literal: Span) -> Self {
        let (context, is_latex) = (context_of(literal), text.contains('\\'));
        let (open, greek, out) = (Vec::new(), HashMap::new(), Vec::new());
        Self { text, literal, context, is_latex, at: 0, open, greek, out }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn place(&self, bytes: Range<usize>) -> Place {
        Place::in_string(self.literal, self.text, bytes)
    }

    pub fn next_bytes(&self, length: usize) -> Place {
        self.place(self.at..self.at + length)
    }

    pub fn push(&mut self, kind: Kind, length: usize) {
        self.out.push(Lexeme { kind, place: self.next_bytes(length) });
        self.at += length;
    }

    pub fn symbol(&mut self, symbol: Symbol, length: usize) {
        self.push(Kind::Symbol(symbol), length);
    }

    /// The name `text`, which the next `length` bytes stand for.
    pub fn name_of(&self, text: &str, length: usize) -> Result<Name> {
        Name::in_literal(text, &self.next_bytes(length), self.context.clone())
    }

    /// Reads the number that starts `text`, which is the rest of the string or the start of it.
    pub fn number(&mut self, text: &str) -> Result<()> {
        let dialect =
            Dialect::Pasted { decimal_comma: self.open.last() != Some(&Bracket::Arguments) };
        let numeral = number::scan(text, dialect, &|length| self.next_bytes(length))?;
        let length = numeral.text.len();
        self.push(Kind::Number(numeral), length);
        Ok(())
    }
}

/// The run of `wanted` characters that starts `text`.
pub fn leading(text: &str, wanted: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !wanted(c)).unwrap_or(text.len())]
}

/// The run of `wanted` characters in the brackets that start `text`.
pub fn enclosed(
    text: &str,
    open: char,
    close: char,
    wanted: impl Fn(char) -> bool,
) -> Option<&str> {
    let inside = text.strip_prefix(open)?;
    let inner = leading(inside, wanted);
    inside[inner.len()..].starts_with(close).then_some(inner)
}
