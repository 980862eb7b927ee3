//! `#[dispatch]`: a function becomes one clone for each CPU level, and a dispatcher that picks one.
//!
//! The expansion names no path into `horner-runtime`, because the user may have renamed that crate.

mod as_closures;
mod as_functions;
mod attributes;
mod body;
mod fragments;
mod function;
mod group;
mod helpers;
mod level;
mod lone;
mod member;
mod methods;

use crate::tokens::trees;
use function::{Function, refusal};
use helpers::Helpers;
use member::Member;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{ItemMod, TraitItemFn};

/// Expands the attribute. Without `detect` the CPU cannot be asked, so the item is only checked.
pub fn expand(arguments: TokenStream, item: TokenStream, detect: bool) -> TokenStream {
    match dispatched(&arguments, &item) {
        Ok(Some(items)) if detect => {
            let wanted = level::clones_are_wanted();
            quote!(#[cfg(not(#wanted))] #item #[cfg(#wanted)] #items)
        }
        Ok(_) => item,
        // The item stays, so that its callers add no errors of their own.
        Err(error) => {
            let error = error.into_compile_error();
            quote!(#error #item)
        }
    }
}

/// What replaces the item in a build that has clones, or `None` if it stays as it is. Code that does
/// not parse stays, so that rustc or the editor reports it in its own words.
fn dispatched(arguments: &TokenStream, item: &TokenStream) -> syn::Result<Option<TokenStream>> {
    if !arguments.is_empty() {
        let help = "write `#[dispatch]`: it always clones for the baseline, AVX2+FMA and AVX-512";
        return Err(refusal(arguments, "takes no arguments", help));
    }
    let helpers = Helpers::default();
    match Member::parse(&trees(item.clone())) {
        Some(Member::Function(head, body)) => {
            let Some(function) = Function::new(*head, &body)? else { return Ok(None) };
            Ok(Some(as_functions::dispatched(&function, lone::home(&function), &helpers)))
        }
        Some(Member::Module(head, block)) => Ok(group::module(&head, &block)),
        Some(Member::Impl(head, block)) => Ok(group::implementation(&head, &block, helpers)),
        Some(Member::Other(item)) => Err(misplaced(item)),
        None => Ok(None),
    }
}

fn misplaced(item: TokenStream) -> syn::Error {
    let no_body = "needs a body to clone";
    if let Ok(declaration) = syn::parse2::<TraitItemFn>(item.clone()) {
        refusal(&declaration.semi_token, no_body, "put it on each `impl` of the trait")
    } else if let Ok(module) = syn::parse2::<ItemMod>(item) {
        refusal(&module.semi, no_body, "write the module inline, as `mod name { ... }`")
    } else {
        let help = "put it on the item that holds the loop which evaluates polynomials";
        refusal(&TokenStream::new(), "goes on a function, an `impl` or an inline module", help)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn without_detection_the_item_is_unchanged() {
        let item = quote! { fn twice(x: f64) -> f64 { x + x } };
        assert_eq!(expand(quote!(), item.clone(), false).to_string(), item.to_string());
    }

    #[test]
    fn without_detection_the_item_is_still_checked() {
        let expansion = expand(quote!(), quote! { async fn wait() {} }, false);
        assert!(expansion.to_string().contains("compile_error"));
    }

    #[test]
    fn an_item_that_does_not_parse_is_unchanged() {
        for item in [quote! { fn f(x: f64) { x. } }, quote! { mod m { fn f() {} fn g( ) } }] {
            assert_eq!(expand(quote!(), item.clone(), true).to_string(), item.to_string());
        }
    }

    #[test]
    fn a_naked_function_is_refused_alone_and_kept_in_a_module() {
        let naked = quote! { #[unsafe(naked)] extern "C" fn f() { naked_asm!("ret") } };
        assert!(expand(quote!(), naked.clone(), true).to_string().contains("a naked function"));
        let module = expand(quote!(), quote!(mod m { #naked }), true).to_string();
        assert!(module.ends_with(&quote!(mod m { #naked }).to_string()), "{module}");
    }

    /// Every way to leave out one token, at any depth, or everything from one token on.
    fn damaged(tokens: TokenStream) -> Vec<TokenStream> {
        let tokens = trees(tokens);
        let mut results = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..at], &tokens[at + 1..]);
            results.extend([quote!(#(#before)* #(#after)*), quote!(#(#before)*)]);
            if let proc_macro2::TokenTree::Group(group) = token {
                let inner = damaged(group.stream()).into_iter();
                let inner = inner.map(|contents| fragments::regroup(group, contents));
                results.extend(inner.map(|group| quote!(#(#before)* #group #(#after)*)));
            }
        }
        results
    }

    #[test]
    fn an_item_with_any_token_missing_never_panics() {
        let items = [
            quote! {
                #[inline] pub unsafe extern "C" fn f<'a, T: Fn() -> u8>(&'a self, (a, b): (T, T)) -> u8
                where T: Copy { #![allow(unused)] fn g() {} 1 }
            },
            quote! { mod m { #[cfg_attr(a, cfg(b))] fn f() { f() } macro_rules! m {} } },
            quote! { impl S { fn f(&mut self) { self.g(Self::g, m!()) } fn g(&self, a: A) {} } },
            quote! {
                impl<T> A<&T> for B<'_> where T: C { type D = u8; fn f(self: Box<Self>) -> Self::D {} }
            },
        ];
        for item in items.into_iter().flat_map(damaged) {
            assert_eq!(expand(quote!(), item.clone(), true).is_empty(), item.is_empty());
        }
    }
}
