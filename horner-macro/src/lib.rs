//! The procedural macros behind `horner-runtime`. Depend on that crate, which documents them.
//!
//! Only this file sees `proc_macro`, so every stage can be tested as ordinary code.

#[cfg(feature = "macros")]
mod algebra;
#[cfg(feature = "macros")]
mod check;
#[cfg(feature = "dispatch")]
mod dispatch;
#[cfg(feature = "macros")]
mod emit;
#[cfg(feature = "macros")]
mod error;
#[cfg(feature = "macros")]
mod expand;
#[cfg(feature = "approx")]
mod fit;
#[cfg(feature = "macros")]
mod limits;
#[cfg(feature = "macros")]
mod manual;
#[cfg(feature = "macros")]
mod number;
#[cfg(feature = "macros")]
mod schedule;
#[cfg(feature = "macros")]
mod syntax;
#[cfg(all(test, has_runtime, feature = "macros"))]
mod tests;
// The attribute uses only some of these helpers.
#[cfg_attr(not(feature = "macros"), allow(dead_code))]
mod tokens;

#[cfg(any(feature = "macros", feature = "dispatch"))]
use proc_macro::TokenStream;

/// Takes a macro's name, the runtime crate's `$crate`, and the user's input.
#[cfg(feature = "macros")]
#[doc(hidden)]
#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    use syntax::Macro;

    let mut tokens = input.into_iter();
    let kind = tokens.next().and_then(|name| Macro::named(&format!("{name}!")));
    let kind = kind.unwrap_or(Macro::Poly);
    let krate = tokens.next().into_iter().collect::<TokenStream>().into();
    let expanded = expand::expand(kind, &krate, tokens.collect::<TokenStream>().into());
    expanded.unwrap_or_else(|error| error.to_compile_error()).into()
}

/// Takes the name of a page of the manual, and gives its text for `#[doc]`.
#[cfg(feature = "macros")]
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    let text = manual::page(&name.to_string())
        .unwrap_or_else(|error| format!("The page `docs/{name}.md` cannot be read: {error}."));
    proc_macro::TokenTree::from(proc_macro::Literal::string(&text)).into()
}

// The runtime crate documents this where it re-exports it.
#[cfg(feature = "dispatch")]
#[proc_macro_attribute]
pub fn dispatch(arguments: TokenStream, item: TokenStream) -> TokenStream {
    dispatch::expand(arguments.into(), item.into(), true).into()
}

/// `#[dispatch]` without the `std` feature: the CPU cannot be asked, so the function stays as it is.
#[cfg(feature = "dispatch")]
#[proc_macro_attribute]
pub fn dispatch_without_std(arguments: TokenStream, item: TokenStream) -> TokenStream {
    dispatch::expand(arguments.into(), item.into(), false).into()
}
