//! The words of the notation, which both lexers produce and the grammar reads.

use super::numeral::Numeral;
use crate::error::{Error, Place, Result};
use crate::tokens::{flattened, is_group, is_punct, label, printed, rejoin};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use std::rc::Rc;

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
}

/// The functions and methods that are read as powers.
pub const POWER_FUNCTIONS: [&str; 4] = ["pow", "powf", "powi", "powl"];

#[derive(Clone, Debug)]
pub struct Name {
    /// Without any `r#`.
    pub text: String,
    pub ident: Ident,
    /// Tells apart names that are spelt alike but come from different macro expansions.
    pub context: Rc<str>,
}

/// Rust code that the notation does not look into.
#[derive(Clone, Debug)]
pub struct RustValue {
    pub label: String,
    pub tokens: TokenStream,
    /// Equal for two mentions of one place. Code that may have effects has none.
    pub identity: Option<String>,
}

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

/// Keeps a message short, however long the input that it quotes.
pub fn abridged(text: &str) -> String {
    const MOST: usize = 48;
    match text.char_indices().nth(MOST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

impl RustValue {
    pub fn of(tokens: &[TokenTree]) -> Self {
        // A call, a block or a macro may have effects.
        let may_have_effects = flattened(tokens).any(|token| {
            is_group(&token, Delimiter::Parenthesis)
                || is_group(&token, Delimiter::Brace)
                || is_punct(&token, "!")
        });
        let identity = (!may_have_effects).then(|| {
            let names = flattened(tokens).filter(|token| matches!(token, TokenTree::Ident(_)));
            names.fold(printed(tokens), |identity, name| identity + &context_of(name.span()))
        });
        Self { label: label(tokens), tokens: rejoin(tokens), identity }
    }
}

impl Name {
    pub fn of(ident: &Ident) -> Self {
        let text = ident.to_string();
        let text = if let Some(bare) = text.strip_prefix("r#") { bare.into() } else { text };
        Self { text, ident: ident.clone(), context: context_of(ident.span()) }
    }

    /// A name found inside a literal, which resolves where that literal was written.
    pub fn in_literal(text: &str, place: &Place, context: Rc<str>) -> Result<Self> {
        let valid = text.starts_with(starts_name) && text.chars().all(continues_name);
        if !valid || matches!(text, "_" | "self" | "Self" | "super" | "crate") {
            return Err(Error::new(place, format!("`{}` cannot be a name here", abridged(text)))
                .help("use another name, and give its value after a comma: `a = ...`"));
        }
        let new = if is_keyword(text) { Ident::new_raw } else { Ident::new };
        Ok(Self { text: text.into(), ident: new(text, place.first), context })
    }
}

/// Stable Rust shows a span's syntax context only in its `Debug` text.
pub fn context_of(span: Span) -> Rc<str> {
    format!("{:?}", Span::call_site().resolved_at(span)).into()
}

// `Ident::new` panics on a letter newer than the compiler, so `std` must know the letter too.
pub fn starts_name(c: char) -> bool {
    c == '_' || c.is_alphabetic() && unicode_ident::is_xid_start(c)
}

pub fn continues_name(c: char) -> bool {
    let accent = matches!(c, '\u{300}'..='\u{36f}');
    c == '_' || accent || c.is_alphanumeric() && unicode_ident::is_xid_continue(c)
}

/// The keywords of any edition that can be written as raw identifiers.
pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else \
        enum extern false final fn for gen if impl in let loop macro match mod move mut override \
        priv pub ref return static struct trait true try type typeof unsafe unsized use virtual \
        where while yield";
    word.len() > 1 && KEYWORDS.split(' ').any(|keyword| keyword == word)
}
