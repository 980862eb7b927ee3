//! Names and Rust values: the lexemes whose values are known only at run time.

use crate::error::{Error, Place, Result, abridged};
use crate::tokens::{flattened, is_group, is_punct, label, printed, rejoin};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Name {
    /// Without any `r#`.
    pub text: String,
    pub ident: Ident,
    /// Tells apart names that are spelt alike but come from different macro expansions.
    pub context: Rc<str>,
    /// True for the `x` of the token `2x`, which Rust's lexer takes for a suffix of the number.
    pub is_suffix: bool,
}

/// Rust code that the macro passes on as one value, such as `self.gain` or `{offset(n)}`.
#[derive(Clone, Debug)]
pub struct RustValue {
    pub label: String,
    pub tokens: TokenStream,
    /// Two values with the same identity are evaluated once. Code that may have effects has none.
    pub identity: Option<String>,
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
        let text = crate::tokens::bare(ident);
        Self { text, ident: ident.clone(), context: context_of(ident.span()), is_suffix: false }
    }

    /// The error for `text`, which Rust does not allow as the name of a variable.
    pub fn refusal(text: &str, place: &Place) -> Error {
        Error::new(place, format!("`{}` cannot be a name here", abridged(text)))
            .help("use another name, and give its value after a comma: `a = ...`")
    }

    /// A name found in a string or after a number. It is looked up where that literal was written.
    pub fn in_literal(text: &str, place: &Place, context: Rc<str>) -> Result<Self> {
        let valid = text.starts_with(starts_name) && text.chars().all(continues_name);
        if !valid || matches!(text, "_" | "self" | "Self" | "super" | "crate") {
            return Err(Self::refusal(text, place));
        }
        let new = if is_keyword(text) { Ident::new_raw } else { Ident::new };
        Ok(Self { text: text.into(), ident: new(text, place.first), context, is_suffix: false })
    }
}

/// Text that identifies a span's syntax context. Stable Rust shows that only through `Debug`.
pub fn context_of(span: Span) -> Rc<str> {
    format!("{:?}", Span::call_site().resolved_at(span)).into()
}

// `Ident::new` panics on a letter newer than the compiler, so the compiler's own `std` must
// know the letter too.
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
