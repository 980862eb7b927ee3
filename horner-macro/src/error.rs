//! An error message, and the place in the user's input that it points at.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote_spanned;
use std::ops::Range;
use std::rc::Rc;

pub type Result<T> = std::result::Result<T, Error>;

/// A run of tokens, or a piece of a string literal.
#[derive(Clone, Debug)]
pub struct Place {
    /// The spans of the first and last tokens. Stable Rust cannot join them into one.
    pub first: Span,
    pub last: Span,
    /// In a string, its text and the bytes of the piece. No span can point inside a literal.
    pub piece: Option<(Rc<str>, Range<usize>)>,
}

impl Place {
    pub fn token(span: Span) -> Self {
        Self { first: span, last: span, piece: None }
    }

    /// From the first of `tokens` to the last, or the whole call if there are none.
    pub fn of(tokens: &[TokenTree]) -> Self {
        match (tokens.first(), tokens.last()) {
            (Some(first), Some(last)) => Self { last: last.span(), ..Self::token(first.span()) },
            _ => Self::token(Span::call_site()),
        }
    }

    pub fn in_string(literal: Span, text: &Rc<str>, bytes: Range<usize>) -> Self {
        Self { piece: Some((Rc::clone(text), bytes)), ..Self::token(literal) }
    }

    /// The text at this place, if it is in a string.
    pub fn text(&self) -> Option<&str> {
        let (text, bytes) = self.piece.as_ref()?;
        text.get(bytes.clone())
    }

    /// From the start of this place to the end of `end`.
    pub fn to(&self, end: &Self) -> Self {
        let piece = match (&self.piece, &end.piece) {
            (Some((text, from)), Some((_, to))) => Some((Rc::clone(text), from.start..to.end)),
            _ => None,
        };
        Self { first: self.first, last: end.last, piece }
    }

    /// Two lines for a message: the text around the piece, and carets under the piece.
    fn excerpt(&self) -> Option<String> {
        const CONTEXT: usize = 28;
        let (text, bytes) = self.piece.as_ref()?;
        let visible = |c: char| if c.is_whitespace() || c.is_control() { ' ' } else { c };
        let before = text.get(..bytes.start)?.chars().rev().take(CONTEXT);
        let before: String = before.collect::<Vec<_>>().into_iter().rev().map(visible).collect();
        let before = before.trim_start();
        let width = text.get(bytes.clone())?.chars().count().clamp(1, 2 * CONTEXT);
        let rest: String = text[bytes.start..].chars().take(width + CONTEXT).map(visible).collect();
        let indent = " ".repeat(before.chars().count());
        Some(format!("  {before}{}\n  {indent}{}", rest.trim_end(), "^".repeat(width)))
    }
}

#[derive(Clone, Debug)]
pub struct Error {
    place: Place,
    message: String,
    help: Option<String>,
}

impl Error {
    pub fn new(place: &Place, message: impl Into<String>) -> Self {
        Self { place: place.clone(), message: message.into(), help: None }
    }

    /// For a piece with several readings. Each is its meaning, and the text that says just that
    /// when it is written in place of the piece.
    pub fn unclear(place: &Place, written: &str, readings: &[(&str, String)]) -> Self {
        let meanings = readings.iter().map(|(meaning, _)| meaning.to_string());
        let rewrites = readings.iter().map(|(_, text)| format!("`{}`", abridged(text)));
        let message = format!("`{}` is unclear: it may be {}", abridged(written), either(meanings));
        Self::new(place, message).help(format!("write {}", either(rewrites)))
    }

    /// Adds a reading to an [unclear](Self::unclear) piece of a string: it is, or holds, this name.
    pub fn or_name(self, name: &str) -> Self {
        let bind = format!(", or bind the name after the string: `{0} = {0}`", abridged(name));
        let help = self.help.map(|help| help + &bind);
        Self { message: self.message + " or a name", help, ..self }
    }

    /// Adds a line that says what to write instead.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The span at which the error starts.
    pub fn span(&self) -> Span {
        self.place.first
    }

    #[cfg(feature = "approx")]
    pub fn moved_to(self, place: &Place) -> Self {
        Self { place: place.clone(), ..self }
    }

    #[cfg(any(test, feature = "approx"))]
    pub fn place(&self) -> &Place {
        &self.place
    }

    pub fn text(&self) -> String {
        let help = self.help.as_ref().map(|help| format!("help: {help}"));
        let lines = [Some(self.message.clone()), self.place.excerpt(), help];
        lines.into_iter().flatten().collect::<Vec<_>>().join("\n")
    }

    /// A `compile_error!` that rustc underlines from the first token of the place to the last.
    pub fn to_compile_error(&self) -> TokenStream {
        let text = self.text();
        let mut tokens = quote_spanned!(self.place.first=> ::core::compile_error!);
        tokens.extend(quote_spanned!(self.place.last=> { #text }));
        tokens
    }
}

/// The words in backticks, with commas between them.
pub fn listed<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    words.into_iter().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ")
}

/// Joins choices as in "a, b or c".
fn either(choices: impl Iterator<Item = String>) -> String {
    let choices: Vec<_> = choices.collect();
    match choices.split_last() {
        Some((last, others @ [_, ..])) => format!("{} or {last}", others.join(", ")),
        _ => choices.concat(),
    }
}

/// Cuts long text short, for a message that quotes it.
pub fn abridged(text: &str) -> String {
    const MOST: usize = 48;
    match text.char_indices().nth(MOST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}
