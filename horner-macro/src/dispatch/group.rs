//! `#[dispatch]` on a module or an `impl`: each function in it that can be cloned is.
//!
//! Both give `None` if syn cannot read the block.

use super::as_functions::{self, Home, dispatched};
use super::attributes;
use super::fragments::{mentions, regroup};
use super::function::Function;
use super::helpers::{Helpers, is_helper, names_used};
use super::member::{Member, with_block};
use proc_macro2::{Group, TokenStream};
use quote::{ToTokens, quote};
use syn::{ImplItemFn, ItemImpl, ItemMod};

pub fn module(head: &ItemMod, block: &Group) -> Option<TokenStream> {
    let (attributes, members) = Member::parse_all(block)?;
    let functions: Vec<_> = members.iter().map(clonable).collect();
    let macros = members.iter().filter_map(|member| match member {
        Member::Other(item) if mentions(item.clone(), &["macro_rules"]) => Some(item.clone()),
        _ => None,
    });
    let names_in_macros = names_used(macros.collect());
    let helpers = Helpers {
        functions: &helpers_among(&functions, block),
        methods: &[],
        names_in_macros: Some(&names_in_macros),
    };
    let members = members.iter().zip(&functions).map(|(member, function)| {
        let dispatched = match (member, function) {
            (_, Some(function)) => Some(dispatched(function, Some(Home::Module), &helpers)),
            (Member::Module(head, block), _) => attributes::of_member(&head.attrs)
                .and_then(|attrs| module(&ItemMod { attrs, ..head.clone() }, block)),
            (Member::Impl(head, block), _) => {
                attributes::of_member(&head.attrs).and_then(|attrs| {
                    implementation(&ItemImpl { attrs, ..head.clone() }, block, helpers)
                })
            }
            _ => None,
        };
        dispatched.unwrap_or_else(|| member.to_token_stream())
    });
    Some(with_block(head, &regroup(block, quote!(#attributes #(#members)*))))
}

/// `helpers` are those of the module, if the `impl` is in a dispatched one.
pub fn implementation(head: &ItemImpl, block: &Group, helpers: Helpers) -> Option<TokenStream> {
    let (attributes, members) = Member::parse_all(block)?;
    let functions: Vec<_> = members.iter().map(clonable).collect();
    let home = head.trait_.is_none().then_some(Home::InherentImpl);
    let methods = if home.is_some() { helpers_among(&functions, block) } else { Vec::new() };
    let helpers = Helpers { methods: &methods, ..helpers };
    let members = members.iter().zip(&functions).map(|(member, function)| match function {
        Some(function) => dispatched(function, home, &helpers),
        None => member.to_token_stream(),
    });
    Some(with_block(head, &regroup(block, quote!(#attributes #(#members)*))))
}

/// The member, if it is a function that can be cloned.
fn clonable(member: &Member) -> Option<Function> {
    let Member::Function(head, body) = member else { return None };
    let attrs = attributes::of_member(&head.attrs)?;
    Function::new(ImplItemFn { attrs, ..ImplItemFn::clone(head) }, body).ok()?
}

fn helpers_among<'a>(functions: &'a [Option<Function>], block: &Group) -> Vec<&'a Function> {
    let names = names_used(block.stream());
    let functions = functions.iter().flatten();
    functions.filter(|f| as_functions::can_clone(f) && is_helper(f, &names)).collect()
}
