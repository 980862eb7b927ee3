//! `#[dispatch]` on one function. The attribute cannot see whether that stands in a module, an
//! `impl` or a trait, so it picks a form of clones that is valid in all of them.

use super::as_functions::Home;
use super::fragments::mentions;
use super::function::Function;
use crate::tokens::{flattened, is_punct, trees};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{GenericParam, Visibility};

/// Where clones that are functions can be declared, if anywhere.
pub fn home(function: &Function) -> Option<Home> {
    let (signature, body) = (&function.head.sig, &function.body);
    let tokens = quote!(#signature #body);
    // A closure can neither track its caller nor declare target features.
    let needs_functions = function.has("track_caller") || function.has("target_feature");
    if signature.receiver().is_some() || mentions(tokens.clone(), &["Self"]) {
        // A trait's methods have no visibility, so a method that has one is in an inherent `impl`.
        let is_inherent = !matches!(function.head.vis, Visibility::Inherited);
        return (needs_functions && is_inherent).then_some(Home::InherentImpl);
    }
    (needs_functions || !may_name_outer_generics(function, tokens)).then_some(Home::Nested)
}

/// Whether the tokens hold a lifetime or a capitalised name that could be a generic parameter of an
/// `impl` or a trait around the function. A needless "yes" is harmless, since closures always work.
fn may_name_outer_generics(function: &Function, tokens: TokenStream) -> bool {
    const PRELUDE: [&str; 9] =
        ["Box", "Err", "None", "Ok", "Option", "Result", "Some", "String", "Vec"];
    let own = function.head.sig.generics.params.iter().map(|parameter| match parameter {
        GenericParam::Lifetime(parameter) => parameter.lifetime.to_string(),
        GenericParam::Type(parameter) => parameter.ident.to_string(),
        GenericParam::Const(parameter) => parameter.ident.to_string(),
    });
    let others = PRELUDE.into_iter().chain(["'static", "'_"]).map(String::from);
    let mut known: Vec<_> = own.chain(others).collect();
    let tokens: Vec<_> = flattened(&trees(tokens)).collect();
    tokens.windows(3).any(|window| {
        let [earlier, previous, TokenTree::Ident(name)] = window else { return false };
        let name = name.to_string();
        match previous {
            _ if is_punct(previous, "'") => !known.contains(&format!("'{name}")),
            _ if is_punct(earlier, ":") && is_punct(previous, ":") => false,
            TokenTree::Ident(word) if word == "struct" || word == "enum" => {
                known.push(name);
                false
            }
            _ => name.starts_with(char::is_uppercase) && !known.contains(&name),
        }
    })
}
