//! A function's body, and how it tells the macros inside whether to fuse.
//!
//! Each `poly!` expansion matches `false` against the pattern `__HORNER_FUSED`. That pattern is a
//! fresh binding unless a constant of the name is in scope. So declaring the constant reaches every
//! macro in the block, however it was renamed or wrapped.

use crate::tokens::{as_block, is_punct, is_word, position_outside_angles, regroup, rejoin, trees};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

const FUSED: &str = "__HORNER_FUSED";

/// The block with the constant declared, and then `preamble`. If `fused` is false, the macros
/// fuse only where the whole build has FMA.
pub fn declare_fusion(block: &Group, fused: bool, preamble: &TokenStream) -> Group {
    let (attributes, block) = split_inner_attributes(block);
    let block = without_declaration(block);
    let statements = rewrite(&block, &mut mark_nested_function).unwrap_or(block.clone()).stream();
    let name = Ident::new(FUSED, Span::call_site());
    let value = if fused { quote!(true) } else { quote!(::core::cfg!(target_feature = "fma")) };
    let declaration = quote!(const #name: ::core::primitive::bool = #value;);
    regroup(&block, quote!(#attributes #declaration #preamble #statements))
}

/// Drops the constant that an enclosing `#[dispatch]` has put in.
fn without_declaration(block: Group) -> Group {
    let tokens = trees(block.stream());
    match tokens.iter().position(|token| is_punct(token, ";")) {
        Some(end) if is_word(tokens.get(1), FUSED) => regroup(&block, rejoin(&tokens[end + 1..])),
        _ => block,
    }
}

/// A nested `fn` sees the clone's constant but lacks its features, so it gets a constant of its own.
fn mark_nested_function(tokens: &[TokenTree]) -> Edit {
    let [keyword, TokenTree::Ident(_), ..] = tokens else { return Edit::Descend };
    let end = is_word(keyword, "fn").then(|| end_of_item(tokens)).flatten();
    match end.and_then(|end| Some((end, as_block(&tokens[end])?))) {
        Some((end, block)) => {
            Edit::Replace(end, declare_fusion(&block, false, &TokenStream::new()).into())
        }
        None => Edit::Descend,
    }
}

/// What [`rewrite`] does at one position. The numbers are offsets from that position.
pub enum Edit {
    /// Keep this token, and look inside it if it is a group.
    Descend,
    /// Keep everything up to and including the token at this offset, without looking inside.
    Skip(usize),
    /// The same, but replace that last token.
    Replace(usize, TokenTree),
}

/// Edits a group at any depth. `edit` gets the tokens from each position to the end of their group.
/// Gives `None` if nothing changed, so that the user's own tokens can be passed on untouched.
pub fn rewrite(group: &Group, edit: &mut dyn FnMut(&[TokenTree]) -> Edit) -> Option<Group> {
    let mut tokens = trees(group.stream());
    let mut changed = false;
    let mut at = 0;
    while at < tokens.len() {
        let (offset, replacement) = match (edit(&tokens[at..]), &tokens[at]) {
            (Edit::Descend, TokenTree::Group(inner)) => (0, rewrite(inner, edit).map(Into::into)),
            (Edit::Descend, _) => (0, None),
            (Edit::Skip(offset), _) => (offset, None),
            (Edit::Replace(offset, token), _) => (offset, Some(token)),
        };
        at += offset;
        if let Some(replacement) = replacement {
            tokens[at] = replacement;
            changed = true;
        }
        at += 1;
    }
    changed.then(|| regroup(group, rejoin(&tokens)))
}

/// The index of the `;` or the block that ends the item with which `tokens` start.
pub fn end_of_item(tokens: &[TokenTree]) -> Option<usize> {
    // In a constant's value `<` may be an operator, so a `;` counts even after an unmatched one.
    let semicolon = tokens.iter().position(|token| is_punct(token, ";"));
    let before = &tokens[..semicolon.unwrap_or(tokens.len())];
    position_outside_angles(before, |token| as_block(token).is_some()).or(semicolon)
}

/// If `tokens` start with an item that has a `Self` of its own, the index of its last token.
pub fn end_of_item_with_own_self(tokens: &[TokenTree]) -> Option<usize> {
    let is_union =
        is_word(tokens.first(), "union") && matches!(tokens.get(1), Some(TokenTree::Ident(_)));
    let keywords = ["impl", "trait", "struct", "enum"];
    (is_union || keywords.iter().any(|keyword| is_word(tokens.first(), keyword)))
        .then(|| end_of_item(tokens).unwrap_or(0))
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

/// Whether the block uses the `Self` of the `impl` around it.
pub fn names_outer_self(block: &Group) -> bool {
    let mut found = false;
    rewrite(block, &mut |tokens| {
        found |= is_word(tokens.first(), "Self");
        end_of_item_with_own_self(tokens).map_or(Edit::Descend, Edit::Skip)
    });
    found
}
