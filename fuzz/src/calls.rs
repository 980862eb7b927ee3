//! Turns the fuzzer's bytes into macro calls.
//!
//! The first byte picks the macro. The formula runs to the first `#`, and the rest is bindings and
//! options.

use crate::syntax::Macro;
use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use quote::quote;

/// Runs `check` on the call with its formula as a string, as tokens, and as tokens in which each
/// `[...]` is a fragment that `macro_rules!` has passed on.
pub fn for_each(data: &[u8], macros: &[Macro], check: impl Fn(Macro, TokenStream)) {
    let [first, text @ ..] = data else { return };
    let Ok(text) = std::str::from_utf8(text) else { return };
    let kind = macros[usize::from(*first) % macros.len()];
    let (formula, rest) = text.split_once('#').unwrap_or((text, ""));
    let (string, rest) =
        (Literal::string(formula), rest.parse::<TokenStream>().unwrap_or_default());
    check(kind, quote!(#string #rest));
    if let Ok(formula) = formula.parse::<TokenStream>() {
        check(kind, quote!(#formula #rest));
        if text.contains('[') {
            check(kind, with_fragments(quote!(#formula #rest)));
        }
    }
    // Otherwise the text of every input is kept, for the positions of its spans.
    proc_macro2::extra::invalidate_current_thread_spans();
}

fn with_fragments(tokens: TokenStream) -> TokenStream {
    let convert = |token| match token {
        TokenTree::Group(group) => {
            let is_fragment = group.delimiter() == Delimiter::Bracket;
            let delimiter = if is_fragment { Delimiter::None } else { group.delimiter() };
            Group::new(delimiter, with_fragments(group.stream())).into()
        }
        token => token,
    };
    tokens.into_iter().map(convert).collect()
}
