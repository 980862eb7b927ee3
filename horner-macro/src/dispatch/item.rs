//! An item, read only as far as its keyword, and a module's or an `impl`'s list of items.

use super::attributes::{self, Attribute};
use super::body;
use crate::error::{Error, Place, Result};
use crate::tokens::{as_block, is_group, is_punct, is_word, trees, unwrapped, visible};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// A function, module or `impl`.
pub struct Item {
    /// The outer attributes, then those inside the block, made outer.
    pub attributes: Vec<Attribute>,
    pub visibility: TokenStream,
    /// Such as `unsafe`, `const` and `extern "C"`.
    pub qualifiers: Vec<TokenTree>,
    /// `fn`, `mod` or `impl`.
    pub keyword: TokenTree,
    /// The tokens between the keyword and the block.
    pub header: Vec<TokenTree>,
    /// The block without its inner attributes, or the `;` that stands in its place.
    pub last: TokenTree,
}

impl Item {
    /// Gives `None` for any other kind of item.
    pub fn parse(tokens: &[TokenTree]) -> Option<Self> {
        let tokens = unwrapped(tokens);
        let (mut attributes, rest) = Attribute::split(&tokens);
        let (visibility, rest) = rest.split_at(visibility_length(rest));
        let visibility = visibility.iter().cloned().collect();
        let at = rest.iter().position(|token| !is_qualifier(token))?;
        let [keyword, header @ .., last] = &rest[at..] else { return None };
        if !["fn", "mod", "impl"].iter().any(|word| is_word(keyword, word)) {
            return None;
        }
        let last = match as_block(last) {
            Some(block) => {
                let (inner, block) = body::split_inner_attributes(&block);
                attributes.extend(Attribute::split(&trees(inner)).0);
                block.into()
            }
            None if is_punct(last, ";") => last.clone(),
            None => return None,
        };
        let (qualifiers, keyword, header) =
            (visible(&rest[..at]), keyword.clone(), header.to_vec());
        Some(Self { attributes, visibility, qualifiers, keyword, header, last })
    }

    /// Reads a member of a dispatched module or `impl`, unless it must stay as it is: another macro
    /// may be about to rewrite it, or it has chosen its own target features.
    pub fn parse_member(tokens: &[TokenTree]) -> Option<Self> {
        let mut item = Self::parse(tokens)?;
        attributes::remove_dispatch(&mut item.attributes);
        let has_features = attributes::has(&item.attributes, "target_feature");
        (attributes::are_all_known(&item.attributes) && !has_features).then_some(item)
    }

    pub fn is(&self, keyword: &str) -> bool {
        is_word(&self.keyword, keyword)
    }

    pub fn block(&self) -> Result<Group> {
        as_block(&self.last).ok_or_else(|| {
            Error::new(&Place::token(self.last.span()), "`#[dispatch]` needs a body to clone").help(
                if self.is("mod") {
                    "write the module inline, as `mod name { ... }`"
                } else {
                    "put it on each `impl` of the trait"
                },
            )
        })
    }
}

fn is_qualifier(token: &TokenTree) -> bool {
    visible(std::slice::from_ref(token)).iter().all(|token| {
        matches!(token, TokenTree::Literal(_))
            || ["const", "async", "unsafe", "extern"].iter().any(|word| is_word(token, word))
    })
}

/// How many of `tokens` are `pub`, `pub(crate)` or a forwarded `$visibility:vis`.
fn visibility_length(tokens: &[TokenTree]) -> usize {
    match visible(&tokens[..tokens.len().min(1)]).first() {
        Some(first) if is_word(first, "pub") => {
            1 + usize::from(is_group(tokens.get(1), Delimiter::Parenthesis))
        }
        Some(_) => 0,
        None => tokens.len().min(1),
    }
}

/// Splits a block into its items. An item that goes on after a block, as in `const P: Point =
/// Point { .. };`, comes in several pieces. None of those reads as an [`Item`], so all are kept.
pub fn members(block: &Group) -> Vec<Vec<TokenTree>> {
    let tokens = trees(block.stream());
    let mut members = Vec::new();
    let mut rest = tokens.as_slice();
    while !rest.is_empty() {
        let is_attribute = |pair: &&[TokenTree]| is_punct(&pair[0], "#");
        let (attributes, item) =
            rest.split_at(2 * rest.chunks_exact(2).take_while(is_attribute).count());
        // A `macro_rules!` may have forwarded a whole `$item:item` as one token.
        let forwarded = unwrapped(&item[..item.len().min(1)]);
        let is_whole =
            is_group(item.first(), Delimiter::None) && body::end_of_item(&forwarded).is_some();
        let length =
            if is_whole { 1 } else { body::end_of_item(item).map_or(item.len(), |end| end + 1) };
        members.push([attributes, if is_whole { &forwarded } else { &item[..length] }].concat());
        rest = &item[length..];
    }
    members
}
