//! `#[dispatch]` on a module or an `impl`: each function in it that can be cloned is.

use super::emit::{Cloner, Home};
use super::function::Function;
use super::item::{Item, members};
use super::neighbours::{Neighbours, helpers, names_used};
use super::trait_impl::TraitImpl;
use crate::error::Result;
use crate::tokens::{is_word, regroup, rejoin};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

pub fn module(item: &Item) -> Result<TokenStream> {
    let block = item.block()?;
    let members = members(&block);
    let functions: Vec<_> = members.iter().map(|member| Function::from_member(member)).collect();
    let is_macro = |member: &&Vec<TokenTree>| member.iter().any(|t| is_word(t, "macro_rules"));
    let macros: Vec<_> = members.iter().filter(is_macro).flatten().cloned().collect();
    let names_in_macros = names_used(&macros);
    let neighbours = Neighbours {
        functions: &helpers(&functions, &block),
        names_in_macros: Some(&names_in_macros),
        methods: &[],
    };
    let write = |(member, function): (&Vec<TokenTree>, &Option<Function>)| {
        let dispatched = match (function, Item::parse_member(member)) {
            (Some(function), _) => Some(beside(function, Home::Module, &neighbours)),
            (_, Some(item)) if item.is("mod") => module(&item).ok(),
            (_, Some(item)) if item.is("impl") => implementation(&item, neighbours).ok(),
            _ => None,
        };
        dispatched.unwrap_or_else(|| rejoin(member))
    };
    Ok(with_members(item, &block, members.iter().zip(&functions).map(write).collect()))
}

/// `neighbours` are the functions of the module, if the `impl` is in a dispatched one.
pub fn implementation(item: &Item, neighbours: Neighbours) -> Result<TokenStream> {
    let block = item.block()?;
    let members = members(&block);
    let functions: Vec<_> = members.iter().map(|member| Function::from_member(member)).collect();
    let with_dispatchers = |write: &dyn Fn(&Function) -> TokenStream| {
        let members = members.iter().zip(&functions);
        let members = members.map(|(member, f)| f.as_ref().map_or_else(|| rejoin(member), write));
        with_members(item, &block, members.collect())
    };
    let Some(trait_impl) = TraitImpl::new(item) else {
        let neighbours = Neighbours { methods: &helpers(&functions, &block), ..neighbours };
        return Ok(with_dispatchers(&|function| beside(function, Home::InherentImpl, &neighbours)));
    };
    let path = trait_impl.path_to_clones();
    let (home, neighbours) = (Home::HiddenTrait(&path), &neighbours);
    let cloners: Vec<_> =
        functions.iter().flatten().map(|function| Cloner { function, home, neighbours }).collect();
    let dispatchers =
        with_dispatchers(&|function| Cloner { function, home, neighbours }.dispatcher());
    if cloners.is_empty() {
        return Ok(dispatchers);
    }
    Ok(trait_impl.with_hidden_trait(&dispatchers, &cloners, &members))
}

/// The dispatcher, followed by its clones.
fn beside(function: &Function, home: Home, neighbours: &Neighbours) -> TokenStream {
    let cloner = Cloner { function, home, neighbours };
    let (dispatcher, clones) = (cloner.dispatcher(), cloner.clones());
    quote!(#dispatcher #(#clones)*)
}

fn with_members(item: &Item, block: &Group, members: TokenStream) -> TokenStream {
    let Item { attributes, visibility, qualifiers, keyword, header, .. } = item;
    let block = regroup(block, members);
    quote!(#(#attributes)* #visibility #(#qualifiers)* #keyword #(#header)* #block)
}
