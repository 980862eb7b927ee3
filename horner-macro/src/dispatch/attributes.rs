//! The attributes of a dispatched item, and which of them its clones need.

use crate::tokens::{is_path, is_punct, is_word, split_at_commas, trees, visible};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// `#[...]`, which may have been written as an inner attribute.
pub struct Attribute {
    pound: TokenTree,
    brackets: Group,
}

impl Attribute {
    /// The outer or inner attributes with which `tokens` start, and the tokens after them.
    pub fn split(mut tokens: &[TokenTree]) -> (Vec<Self>, &[TokenTree]) {
        let mut attributes = Vec::new();
        while let [pound, TokenTree::Punct(_), TokenTree::Group(brackets), rest @ ..]
        | [pound, TokenTree::Group(brackets), rest @ ..] = tokens
        {
            if !is_punct(pound, "#") {
                break;
            }
            attributes.push(Self { pound: pound.clone(), brackets: brackets.clone() });
            tokens = rest;
        }
        (attributes, tokens)
    }

    pub fn contents(&self) -> Vec<TokenTree> {
        visible(&trees(self.brackets.stream()))
    }
}

impl ToTokens for Attribute {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend([self.pound.clone(), self.brackets.clone().into()]);
    }
}

/// These decide whether an item exists.
pub const CONDITIONS: &[&str] = &["cfg"];
pub const LINT_LEVELS: &[&str] = &["allow", "expect", "warn", "deny", "forbid"];
/// These change the code of a function's body.
pub const OF_THE_BODY: &[&str] = &["track_caller", "target_feature", "cold"];
/// The other attributes that are known to leave a function's body and signature alone.
const INERT: &[&str] = &[
    "automatically_derived",
    "clippy",
    "deprecated",
    "diagnostic",
    "doc",
    "export_name",
    "inline",
    "link_section",
    "must_use",
    "no_implicit_prelude",
    "no_mangle",
    "macro_use",
    "rustfmt",
    "unsafe",
];

/// One attribute, with any `cfg_attr` around it taken off.
struct Entry {
    /// The predicates of those `cfg_attr`s.
    predicates: Vec<TokenStream>,
    contents: Vec<TokenTree>,
}

impl Entry {
    fn is_any(&self, names: &[&str]) -> bool {
        names.iter().any(|name| is_word(self.contents.first(), name))
    }
}

fn entries(attributes: &[Attribute]) -> Vec<Entry> {
    fn add(contents: &[TokenTree], predicates: &[TokenStream], entries: &mut Vec<Entry>) {
        match visible(contents).as_slice() {
            [name, TokenTree::Group(list)] if is_word(name, "cfg_attr") => {
                if let [predicate, inner @ ..] = split_at_commas(&trees(list.stream())).as_slice() {
                    let predicates = [predicates, &[quote!(#(#predicate)*)]].concat();
                    inner.iter().for_each(|contents| add(contents, &predicates, entries));
                }
            }
            all => entries.push(Entry { predicates: predicates.to_vec(), contents: all.to_vec() }),
        }
    }
    let mut entries = Vec::new();
    attributes.iter().for_each(|a| add(&a.contents(), &[], &mut entries));
    entries
}

/// The attributes with these names, to be put on a clone. A lint that the user expects may fire in
/// only some copies of the function, so `expect` becomes `allow`.
pub fn select(attributes: &[Attribute], names: &[&[&str]]) -> TokenStream {
    let is_wanted = |entry: &Entry| names.iter().any(|names| entry.is_any(names));
    let write = |entry: Entry| {
        let contents = match entry.contents.as_slice() {
            [name, lints] if is_word(name, "expect") => quote!(allow #lints),
            all => quote!(#(#all)*),
        };
        match entry.predicates.as_slice() {
            [] => quote!(#[#contents]),
            predicates => quote!(#[cfg_attr(all(#(#predicates),*), #contents)]),
        }
    };
    entries(attributes).into_iter().filter(is_wanted).map(write).collect()
}

pub fn has(attributes: &[Attribute], name: &str) -> bool {
    entries(attributes).iter().any(|entry| entry.is_any(&[name]))
}

pub fn is_inline_always(attributes: &[Attribute]) -> bool {
    entries(attributes).iter().any(|entry| {
        matches!(entry.contents.as_slice(), [name, TokenTree::Group(how)]
            if is_word(name, "inline") && how.stream().to_string() == "always")
    })
}

/// Whether none of them can be a macro, such as `#[test]`, which might remove or rewrite the item.
pub fn are_all_known(attributes: &[Attribute]) -> bool {
    let known = [CONDITIONS, LINT_LEVELS, OF_THE_BODY, INERT];
    entries(attributes).iter().all(|entry| known.iter().any(|names| entry.is_any(names)))
}

/// Drops a `#[dispatch]` that is redundant, because the enclosing item has one.
pub fn remove_dispatch(attributes: &mut Vec<Attribute>) {
    attributes.retain(|attribute| {
        let contents = attribute.contents();
        !(is_path(&contents) && is_word(contents.last(), "dispatch"))
    });
}
