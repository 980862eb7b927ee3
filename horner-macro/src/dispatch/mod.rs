//! `#[dispatch]`: a function becomes one clone for each CPU level, and a dispatcher that picks one.
//!
//! The expansion names no path into `horner-runtime`, because the user may have renamed that crate.

mod attributes;
mod body;
mod emit;
mod function;
mod generics;
mod group;
mod item;
mod level;
mod neighbours;
mod parameter;
mod trait_impl;

use crate::error::{Error, Place, Result};
use crate::tokens::trees;
use emit::{Cloner, Home};
use function::Function;
use item::Item;
use neighbours::Neighbours;
use proc_macro2::{Span, TokenStream};
use quote::quote;

/// Expands the attribute. Without `detect` the CPU cannot be asked, so the item is only checked.
pub fn expand(arguments: TokenStream, item: TokenStream, detect: bool) -> TokenStream {
    match refuse_arguments(arguments).and_then(|()| dispatched(&item)) {
        Ok(items) if detect => {
            let wanted = level::clones_are_wanted();
            quote!(#[cfg(not(#wanted))] #item #(#[cfg(#wanted)] #items)*)
        }
        Ok(_) => item,
        // The item stays, so that its callers add no errors of their own.
        Err(error) => {
            let error = error.to_compile_error();
            quote!(#error #item)
        }
    }
}

/// The items that replace this one in a build that has clones.
fn dispatched(item: &TokenStream) -> Result<Vec<TokenStream>> {
    let item = Item::parse(&trees(item.clone())).ok_or_else(misplaced)?;
    let neighbours = Neighbours::default();
    if item.is("mod") {
        return Ok(vec![group::module(&item)?]);
    } else if item.is("impl") {
        return Ok(vec![group::implementation(&item, neighbours)?]);
    }
    let function = &Function::new(item)?;
    let uses_self = function.uses_self();
    let home = if uses_self { Home::BesideLoneMethod } else { Home::Nested };
    let cloner = Cloner { function, home, neighbours: &neighbours };
    let mut items = vec![cloner.dispatcher()];
    if uses_self {
        items.extend(cloner.clones());
    }
    Ok(items)
}

fn misplaced() -> Error {
    let message = "`#[dispatch]` goes on a function, an `impl` or an inline module";
    Error::new(&Place::token(Span::call_site()), message)
        .help("put it on the item that holds the loop which evaluates polynomials")
}

fn refuse_arguments(arguments: TokenStream) -> Result<()> {
    if arguments.is_empty() {
        return Ok(());
    }
    let place = Place::of(&trees(arguments));
    Err(Error::new(&place, "`#[dispatch]` takes no arguments")
        .help("write `#[dispatch]`: it always clones for the baseline, AVX2+FMA and AVX-512"))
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

    /// Every way to leave out one token, at any depth, or everything from one token on.
    fn damaged(tokens: TokenStream) -> Vec<TokenStream> {
        let tokens = trees(tokens);
        let mut results = Vec::new();
        for (at, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..at], &tokens[at + 1..]);
            results.extend([quote!(#(#before)* #(#after)*), quote!(#(#before)*)]);
            if let proc_macro2::TokenTree::Group(group) = token {
                let inner = damaged(group.stream()).into_iter();
                let inner = inner.map(|contents| crate::tokens::regroup(group, contents));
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
            assert!(!expand(quote!(), item, true).is_empty());
        }
    }
}
