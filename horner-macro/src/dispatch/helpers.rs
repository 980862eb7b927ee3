//! Helpers: the functions of a dispatched module or `impl` that others in it call.
//!
//! At each level a helper has a *direct entry*, which runs that level's clone without asking the
//! CPU. A clone calls its helpers' direct entries, so that they can be inlined into it. A call that
//! is not redirected reaches the helper's dispatcher, and gives the same result more slowly. So
//! wherever the meaning of a call is in doubt, it stays as it is.

use super::attributes::CONDITIONS;
use super::function::Function;
use super::level::Level;
use crate::tokens::{flattened, trees};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use std::collections::HashSet;
use syn::ext::IdentExt;

/// The helpers that a function can call directly.
#[derive(Clone, Copy, Default)]
pub struct Helpers<'a> {
    /// Those of its module.
    pub functions: &'a [&'a Function],
    /// Those of its inherent `impl`.
    pub methods: &'a [&'a Function],
    /// The names in its module's `macro_rules!`, which any function may use without showing it.
    pub names_in_macros: Option<&'a HashSet<String>>,
}

impl Helpers<'_> {
    pub fn contains(&self, function: &Function) -> bool {
        self.functions.iter().chain(self.methods).any(|helper| std::ptr::eq(*helper, function))
    }

    pub fn macros_mention(&self, name: &str) -> bool {
        self.names_in_macros.is_some_and(|names| names.contains(name))
    }

    /// Imports each function's direct entry under the function's name, for a block around the body.
    ///
    /// rustc then resolves the names, so whatever shadows a helper in the body shadows the import
    /// too. Only parameters are outside that block, so a name in the signature is not imported.
    pub fn imports(&self, caller: &Function, level: &Level) -> TokenStream {
        if self.functions.is_empty() {
            return TokenStream::new();
        }
        let in_body = names_used(caller.body.stream());
        let in_signature = names_used(caller.head.sig.to_token_stream());
        let is_wanted = |helper: &&&Function| {
            let name = helper.name().unraw().to_string();
            (in_body.contains(&name) || self.macros_mention(&name)) && !in_signature.contains(&name)
        };
        let import = |helper: &&Function| {
            let (conditions, name) = (helper.select(&[CONDITIONS]), unlinted(helper.name()));
            let entry = direct_entry(helper.name(), level);
            quote!(#conditions use self::#entry as #name;)
        };
        self.functions.iter().filter(is_wanted).map(import).collect()
    }
}

/// Whether the function is among the names used in its block, and can have a direct entry. Such an
/// entry would lack the ABI of an `extern` function and the warning of a deprecated one.
pub fn is_helper(function: &Function, names_used: &HashSet<String>) -> bool {
    names_used.contains(&function.name().unraw().to_string())
        && function.head.sig.abi.is_none()
        && !function.has("deprecated")
}

/// Every name in the tokens, at any depth, except where it is the name of a new function.
pub fn names_used(tokens: TokenStream) -> HashSet<String> {
    let mut names = HashSet::new();
    let mut after_fn = false;
    for token in flattened(&trees(tokens)) {
        if let (TokenTree::Ident(name), false) = (&token, after_fn) {
            names.insert(name.unraw().to_string());
        }
        after_fn = matches!(token, TokenTree::Ident(word) if word == "fn");
    }
    names
}

pub fn direct_entry(helper: &Ident, level: &Level) -> Ident {
    format_ident!("__horner_{}_{}_direct", helper, level.name, span = Span::call_site())
}

/// The name as the macro's own token, which lints ignore, at the user's position. It is raw,
/// because it may be a keyword in this crate's edition, as `gen` is.
pub fn unlinted(name: &Ident) -> Ident {
    Ident::new_raw(&name.unraw().to_string(), Span::call_site().located_at(name.span()))
}
