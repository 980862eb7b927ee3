//! The procedural macros behind `horner-runtime`. Depend on that crate, which documents them.
//!
//! Only this file sees `proc_macro`, so every stage can be tested as ordinary code.

mod algebra;
mod check;
mod dispatch;
mod emit;
mod error;
mod expand;
#[cfg(feature = "approx")]
mod fit;
mod limits;
mod manual;
mod number;
mod schedule;
mod syntax;
#[cfg(all(test, has_runtime))]
mod tests;
mod tokens;

use proc_macro::TokenStream;
use syntax::Macro;

/// Takes a macro's name, the runtime crate's `$crate`, and the user's input.
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let kind = match tokens.next().map(|name| name.to_string()).as_deref() {
        Some("derivs") => Macro::Derivs,
        Some("taylor") => Macro::Taylor,
        Some("coeffs") => Macro::Coeffs,
        Some("explain") => Macro::Explain,
        Some("approx") => Macro::Approx,
        Some("verify") => Macro::Verify,
        _ => Macro::Poly,
    };
    let krate = tokens.next().into_iter().collect::<TokenStream>().into();
    let expanded = expand::expand(kind, &krate, tokens.collect::<TokenStream>().into());
    expanded.unwrap_or_else(|error| error.to_compile_error()).into()
}

/// Takes the name of a page of the manual, and gives its text for `#[doc]`.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    let text = manual::page(&name.to_string())
        .unwrap_or_else(|error| format!("The page `docs/{name}.md` cannot be read: {error}."));
    proc_macro::TokenTree::from(proc_macro::Literal::string(&text)).into()
}

// The runtime crate documents this where it re-exports it.
#[proc_macro_attribute]
pub fn dispatch(arguments: TokenStream, item: TokenStream) -> TokenStream {
    dispatch::expand(arguments.into(), item.into(), true).into()
}

/// `#[dispatch]` without the `std` feature: the CPU cannot be asked, so the function stays as it is.
#[proc_macro_attribute]
pub fn dispatch_without_std(arguments: TokenStream, item: TokenStream) -> TokenStream {
    dispatch::expand(arguments.into(), item.into(), false).into()
}
