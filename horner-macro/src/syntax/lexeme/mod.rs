//! The words of the notation, which both lexers produce and the grammar reads.

mod name;
mod numeral;

pub use name::{Name, RustValue, context_of, continues_name, is_keyword, starts_name};
pub use numeral::{INTEGER_TYPES, Numeral, Scaled};

use super::tree::Function;
use crate::error::{Place, abridged};

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub kind: Kind,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Number(Numeral),
    Name(Name),
    Value(RustValue),
    Symbol(Symbol),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Plus,
    Minus,
    Times,
    /// `×` or `·`, which may also be part of a typeset number.
    TypesetTimes(char),
    Slash,
    Caret,
    Open(char),
    Close(char),
    Comma,
    Equals,
    /// `pow`, before its two arguments.
    PowFunction,
    /// `.powi`, before its one argument.
    PowMethod,
    /// LaTeX's `\frac`.
    Frac,
    /// TeX's `\over`.
    Over,
    /// This and the two constants are only in `approx!`.
    Function(Function),
    Pi,
    E,
}

/// The functions and methods that are read as powers.
pub const POWER_FUNCTIONS: [&str; 4] = ["pow", "powf", "powi", "powl"];

impl Lexeme {
    pub fn symbol(&self) -> Option<Symbol> {
        if let Kind::Symbol(symbol) = self.kind { Some(symbol) } else { None }
    }

    pub fn name(&self) -> Option<&Name> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }

    pub fn number(&self) -> Option<&Numeral> {
        if let Kind::Number(numeral) = &self.kind { Some(numeral) } else { None }
    }

    pub fn starts_operand(&self) -> bool {
        matches!(
            self.symbol(),
            None | Some(
                Symbol::Open(_)
                    | Symbol::PowFunction
                    | Symbol::Frac
                    | Symbol::Function(_)
                    | Symbol::Pi
                    | Symbol::E
            )
        )
    }

    /// Whether no gap can be seen between this and `next`.
    pub fn touches(&self, next: &Self) -> bool {
        if let (Some((_, own)), Some((_, next))) = (&self.place.piece, &next.place.piece) {
            return own.end >= next.start;
        }
        // A literal's suffix has the span of the whole literal.
        let start = next.place.first.start();
        self.place.last.end() == start || self.place.last.start() == start
    }

    pub fn spelling(&self) -> String {
        match &self.kind {
            Kind::Number(numeral) => numeral.text.clone(),
            Kind::Name(name) => name.text.clone(),
            Kind::Value(value) => value.label.clone(),
            Kind::Symbol(symbol) => match symbol {
                Symbol::TypesetTimes(c) | Symbol::Open(c) | Symbol::Close(c) => c.to_string(),
                Symbol::Plus => "+".into(),
                Symbol::Minus => "-".into(),
                Symbol::Times => "*".into(),
                Symbol::Slash => "/".into(),
                Symbol::Caret => "^".into(),
                Symbol::Comma => ",".into(),
                Symbol::Equals => "=".into(),
                Symbol::PowFunction => "pow".into(),
                Symbol::PowMethod => ".powi".into(),
                Symbol::Frac => r"\frac".into(),
                Symbol::Over => r"\over".into(),
                Symbol::Function(function) => function.name().into(),
                Symbol::Pi => "pi".into(),
                Symbol::E => "e".into(),
            },
        }
    }
}

/// Lookups that run off either end of the formula find nothing.
pub trait Lookup {
    fn symbol(&self, at: usize) -> Option<Symbol>;
    fn number(&self, at: usize) -> Option<&Numeral>;
}

impl Lookup for [Lexeme] {
    fn symbol(&self, at: usize) -> Option<Symbol> {
        self.get(at)?.symbol()
    }

    fn number(&self, at: usize) -> Option<&Numeral> {
        self.get(at)?.number()
    }
}

/// A run of lexemes as a message quotes it.
pub fn spell(lexemes: &[Lexeme]) -> String {
    let mut text = String::new();
    let mut after_operand = false;
    for lexeme in lexemes {
        let word = lexeme.spelling();
        match lexeme.symbol() {
            Some(Symbol::Plus | Symbol::Minus) if after_operand => text += &format!(" {word} "),
            None if text.ends_with(char::is_alphabetic) => text += &format!(" {word}"),
            _ => text += &word,
        }
        after_operand = matches!(lexeme.symbol(), None | Some(Symbol::Close(_)));
    }
    abridged(&text)
}
