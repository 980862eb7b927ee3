//! A function's body, and how it tells the macros inside whether to fuse.
//!
//! Each `poly!` expansion matches `false` against the pattern `__HORNER_FUSED`. That is a fresh
//! binding unless a constant of the name is in scope, so declaring one reaches every macro in the
//! block, however it was renamed or wrapped.

use crate::tokens::{as_block, is_punct, is_word, position_outside_angles, regroup, rejoin, trees};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

const FUSED: &str = "__HORNER_FUSED";

/// The body for a clone that enables FMA.
pub fn fused(block: &Group) -> Group {
    declare_fusion(block, &quote!(true))
}

/// The body for a function that has only the build's features.
pub fn as_built(block: &Group) -> Group {
    declare_fusion(block, &quote!(::core::cfg!(target_feature = "fma")))
}

fn declare_fusion(block: &Group, value: &TokenStream) -> Group {
    let (attributes, block) = split_inner_attributes(block);
    let block = without_declaration(block);
    let statements = mark_nested_functions(&block).unwrap_or(block.clone()).stream();
    let name = Ident::new(FUSED, Span::call_site());
    regroup(&block, quote!(#attributes const #name: ::core::primitive::bool = #value; #statements))
}

/// Drops the constant that an enclosing `#[dispatch]` has put in.
fn without_declaration(block: Group) -> Group {
    let tokens = trees(block.stream());
    match (tokens.get(1), tokens.iter().position(|token| is_punct(token, ";"))) {
        (Some(name), Some(end)) if is_word(name, FUSED) => {
            regroup(&block, rejoin(&tokens[end + 1..]))
        }
        _ => block,
    }
}

/// A nested `fn` sees the clone's constant but not its features, so it gets a constant of its own.
/// Gives `None` if there is no such function: tokens are safest left untouched.
fn mark_nested_functions(group: &Group) -> Option<Group> {
    let mut tokens = trees(group.stream());
    let mut changed = false;
    let mut at = 0;
    while at < tokens.len() {
        let marked = if let Some((offset, block)) = function_body(&tokens[at..]) {
            at += offset;
            Some(as_built(&block))
        } else if let TokenTree::Group(inner) = &tokens[at] {
            mark_nested_functions(inner)
        } else {
            None
        };
        if let Some(marked) = marked {
            tokens[at] = marked.into();
            changed = true;
        }
        at += 1;
    }
    changed.then(|| regroup(group, rejoin(&tokens)))
}

/// If the tokens start with `fn name`, its body and that body's index.
fn function_body(tokens: &[TokenTree]) -> Option<(usize, Group)> {
    let [keyword, TokenTree::Ident(_), ..] = tokens else { return None };
    let end = is_word(keyword, "fn").then(|| end_of_item(tokens))??;
    Some((end, as_block(&tokens[end])?))
}

fn end_of_item(tokens: &[TokenTree]) -> Option<usize> {
    position_outside_angles(tokens, |token| is_punct(token, ";") || as_block(token).is_some())
}

/// The leading `#![...]` attributes, and the block without them.
pub fn split_inner_attributes(block: &Group) -> (TokenStream, Group) {
    let tokens = trees(block.stream());
    let is_attribute = |t: &&[TokenTree]| is_punct(&t[0], "#") && is_punct(&t[1], "!");
    match tokens.split_at(3 * tokens.chunks_exact(3).take_while(is_attribute).count()) {
        ([], _) => (TokenStream::new(), block.clone()),
        (attributes, rest) => (quote!(#(#attributes)*), regroup(block, rejoin(rest))),
    }
}

/// Whether `Self` stands anywhere but in a nested item, which has a `Self` of its own.
pub fn names_outer_self(group: &Group) -> bool {
    let tokens = trees(group.stream());
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        if ["impl", "trait", "struct", "enum"].iter().any(|keyword| is_word(token, keyword)) {
            at += end_of_item(&tokens[at..]).unwrap_or(0);
        } else if is_word(token, "Self")
            || matches!(token, TokenTree::Group(inner) if names_outer_self(inner))
        {
            return true;
        }
        at += 1;
    }
    false
}
