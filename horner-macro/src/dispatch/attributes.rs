//! The attributes of a dispatched item, and which of them its clones need.

use crate::tokens::{is_punct, trees};
use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token};

/// These decide whether an item exists.
pub const CONDITIONS: &[&str] = &["cfg"];
pub const LINT_LEVELS: &[&str] = &["allow", "expect", "warn", "deny", "forbid"];
/// These change the machine code of a function's body, or where it is put.
pub const OF_THE_CODE: &[&str] = &["target_feature", "cold", "link_section"];
/// The other attributes that are known to leave a function's body and signature alone.
const INERT: &[&str] = &[
    "automatically_derived",
    "clippy",
    "deprecated",
    "diagnostic",
    "doc",
    "export_name",
    "inline",
    "macro_use",
    "must_use",
    "no_implicit_prelude",
    "no_mangle",
    "rustfmt",
    "track_caller",
];

/// One attribute, with any `cfg_attr` and `unsafe(..)` around it taken off.
struct Entry {
    /// The predicates of those `cfg_attr`s.
    predicates: Vec<TokenStream>,
    /// The first name of its path.
    name: String,
    meta: Meta,
}

impl Entry {
    fn is_any(&self, names: &[&[&str]]) -> bool {
        names.iter().any(|names| names.contains(&self.name.as_str()))
    }

    /// What stands in its parentheses.
    fn arguments(&self) -> TokenStream {
        self.meta.require_list().map(|list| list.tokens.clone()).unwrap_or_default()
    }
}

fn entries(attributes: &[Attribute]) -> Vec<Entry> {
    fn add(meta: Meta, predicates: &[TokenStream], entries: &mut Vec<Entry>) {
        let name = meta.path().segments.first().map(|first| first.ident.to_string());
        let entry = Entry { predicates: predicates.to_vec(), name: name.unwrap_or_default(), meta };
        let mut predicates = predicates.to_vec();
        let inner = match entry.name.as_str() {
            "unsafe" => entry.arguments(),
            "cfg_attr" => {
                let mut tokens = trees(entry.arguments()).into_iter();
                predicates.push(tokens.by_ref().take_while(|t| !is_punct(t, ",")).collect());
                tokens.collect()
            }
            _ => return entries.push(entry),
        };
        match Punctuated::<Meta, Token![,]>::parse_terminated.parse2(inner) {
            Ok(inner) => inner.into_iter().for_each(|meta| add(meta, &predicates, entries)),
            Err(_) => entries.push(entry),
        }
    }
    let mut entries = Vec::new();
    attributes.iter().for_each(|attribute| add(attribute.meta.clone(), &[], &mut entries));
    entries
}

/// The attributes with these names, to be put on a clone. A lint that the user expects may fire in
/// only some copies of the function, so `expect` becomes `allow`.
pub fn select(attributes: &[Attribute], names: &[&[&str]]) -> TokenStream {
    let write = |entry: Entry| {
        let (meta, arguments) = (&entry.meta, entry.arguments());
        let contents = match entry.name.as_str() {
            "expect" => quote!(allow(#arguments)),
            "link_section" => quote!(unsafe(#meta)),
            _ => quote!(#meta),
        };
        match entry.predicates.as_slice() {
            [] => quote!(#[#contents]),
            predicates => quote!(#[cfg_attr(all(#(#predicates),*), #contents)]),
        }
    };
    entries(attributes).into_iter().filter(|entry| entry.is_any(names)).map(write).collect()
}

/// A `cfg` predicate that holds where these attributes remove what they are on, if they can.
pub fn is_removed(attributes: &[Attribute]) -> Option<TokenStream> {
    let removes = |entry: &Entry| {
        let (predicates, condition) = (&entry.predicates, entry.arguments());
        quote!(all(#(#predicates,)* not(#condition)))
    };
    let entries = entries(attributes);
    let ways: Vec<_> = entries.iter().filter(|e| e.is_any(&[CONDITIONS])).map(removes).collect();
    (!ways.is_empty()).then(|| quote!(any(#(#ways),*)))
}

pub fn has(attributes: &[Attribute], name: &str) -> bool {
    entries(attributes).iter().any(|entry| entry.name == name)
}

pub fn is_inline_always(attributes: &[Attribute]) -> bool {
    let is_it = |entry: &Entry| entry.name == "inline" && entry.arguments().to_string() == "always";
    entries(attributes).iter().any(is_it)
}

/// Whether none of them can be a macro, such as `#[test]`, which might remove or rewrite the item.
pub fn are_all_known(attributes: &[Attribute]) -> bool {
    let known = [CONDITIONS, LINT_LEVELS, OF_THE_CODE, INERT];
    entries(attributes).iter().all(|entry| entry.is_any(&known))
}

/// The attributes of an item inside a dispatched one, without a redundant `#[dispatch]`. Gives
/// `None` if the item must stay as it is: another macro may be about to rewrite it, or it has
/// chosen its own target features.
pub fn of_member(attributes: &[Attribute]) -> Option<Vec<Attribute>> {
    let is_dispatch = |attribute: &&Attribute| {
        matches!(&attribute.meta, Meta::Path(path)
            if path.segments.last().is_some_and(|last| last.ident == "dispatch"))
    };
    let others: Vec<_> = attributes.iter().filter(|a| !is_dispatch(a)).cloned().collect();
    (are_all_known(&others) && !has(&others, "target_feature")).then_some(others)
}
