//! Feeds text to the whole macro pipeline, which must neither panic nor hang.
//!
//! The first byte picks the macro. The formula runs to the first `#`, and is tried as a string and
//! as tokens; the rest is bindings and options. `docs/notation.md` has the command.
#![no_main]

// A proc-macro crate cannot be linked, so its modules are compiled in.
#[path = "../../horner-macro/src/algebra/mod.rs"]
mod algebra;
#[path = "../../horner-macro/src/check/mod.rs"]
mod check;
#[path = "../../horner-macro/src/emit/mod.rs"]
mod emit;
#[path = "../../horner-macro/src/error.rs"]
mod error;
#[path = "../../horner-macro/src/expand.rs"]
mod expand;
#[path = "../../horner-macro/src/limits.rs"]
mod limits;
#[path = "../../horner-macro/src/number/mod.rs"]
mod number;
#[path = "../../horner-macro/src/schedule/mod.rs"]
mod schedule;
#[path = "../../horner-macro/src/syntax/mod.rs"]
mod syntax;
#[path = "../../horner-macro/src/tokens.rs"]
mod tokens;

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syntax::Macro;

const MACROS: [Macro; 6] =
    [Macro::Poly, Macro::Derivs, Macro::Taylor, Macro::Coeffs, Macro::Explain, Macro::Verify];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [first, rest @ ..] = data
        && let Ok(text) = str::from_utf8(rest)
    {
        expand_both_forms(MACROS[usize::from(*first) % MACROS.len()], text);
        // Otherwise the text of every input is kept, for the positions of its spans.
        proc_macro2::extra::invalidate_current_thread_spans();
    }
});

fn expand_both_forms(kind: Macro, text: &str) {
    let (formula, rest) = text.split_once('#').unwrap_or((text, ""));
    let rest: TokenStream = rest.parse().unwrap_or_default();
    let string = Literal::string(formula);
    for formula in [Ok(quote!(#string)), formula.parse()].into_iter().flatten() {
        if let Err(error) = expand::expand(kind, &quote!(horner), quote!(#formula #rest)) {
            error.to_compile_error();
        }
    }
}
