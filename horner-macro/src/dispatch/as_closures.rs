//! Clones as closures, for a function that has no place to declare other functions like itself.
//!
//! A trait's `impl` can hold no extra methods, and a nested `fn` cannot use `Self` or the generic
//! parameters around it. A closure can. Each clone is a closure that is always inlined into a small
//! generic function, which has the level's target features.

use super::attributes::{self, OF_THE_CODE};
use super::body::{self, Features};
use super::function::{Function, forwarded_name};
use super::helpers::Helpers;
use super::level::{LEVELS, Level};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::{FnArg, PatType, ReturnType};

pub fn dispatched(function: &Function, helpers: &Helpers) -> TokenStream {
    let body = |level: &Level| body::of_clone(function, helpers, level, Features::ByInlining);
    if function.has("track_caller") {
        // A closure does not know its caller's location, so these clones stay in the function.
        let in_place = |level: &Level| {
            let body = body(level);
            quote!({ #body })
        };
        return function.dispatcher(&function.head, &TokenStream::new(), &in_place);
    }

    // The parameters are passed as arguments, not captured. So they are dropped in their usual
    // order, and the optimiser still knows that a `&mut` overlaps no other.
    let signature = &function.head.sig;
    let (mut preamble, mut names, mut patterns) = (TokenStream::new(), Vec::new(), Vec::new());
    for (at, parameter) in signature.inputs.iter().enumerate() {
        let FnArg::Typed(PatType { attrs, pat, .. }) = parameter else { continue };
        let name = forwarded_name(parameter, at);
        patterns.push(quote!(#(#attrs)* #pat));
        // A bound such as `FnOnce(A)` can have no `cfg`, so `()` stands for a removed parameter.
        if let Some(is_removed) = attributes::is_removed(attrs) {
            let passed = format_ident!("__horner_argument{at}");
            preamble.extend(quote! {
                #[cfg(#is_removed)] let #passed = ();
                #[cfg(not(#is_removed))] let #passed = #name;
            });
            patterns.push(quote! { #[cfg(#is_removed)] () });
            names.push(passed);
        } else {
            names.push(name);
        }
    }
    preamble.extend(LEVELS.iter().map(|level| entry(function, level, names.len())));

    let mut head = function.head.clone();
    head.sig = function.forwarding_signature();
    // `self` cannot name a closure's parameter. It is captured whole, so it is still dropped last.
    let capture = signature.receiver().map(|receiver| {
        head.sig.inputs[0] = FnArg::Receiver(receiver.clone());
        let name = receiver.self_token;
        quote!(let _ = &#name;)
    });
    let output = match &signature.output {
        ReturnType::Default => quote!(()),
        ReturnType::Type(_, output) => quote!(#output),
    };
    function.dispatcher(&head, &preamble, &|level| {
        let (entry, body) = (entry_name(level), body(level));
        quote!(#entry(
            #(#names,)*
            #[inline(always)] move |#(#patterns),*| -> #output { #capture #body },
        ))
    })
}

/// A function that calls a closure with `count` arguments, compiled for this level.
fn entry(function: &Function, level: &Level, count: usize) -> TokenStream {
    let types: Vec<_> = (0..count).map(|at| format_ident!("__A{at}")).collect();
    let names: Vec<_> = (0..count).map(|at| format_ident!("__argument{at}")).collect();
    let signature = quote! {
        <#(#types,)* __R>(
            #(#names: #types,)*
            __body: impl ::core::ops::FnOnce(#(#types),*) -> __R,
        ) -> __R
    };
    let (entry, clone) = (entry_name(level), format_ident!("__horner_{}", level.name));
    let (condition, attributes) = (level.condition(), function.select(&[OF_THE_CODE]));
    // The baseline stays out of line, so that the dispatcher is small enough to inline.
    let placement = level.enable().unwrap_or_else(|| quote!(#[inline(never)]));
    // The entry keeps the user's code out of the `unsafe` block. That block is sound because the
    // dispatcher calls the entry only after the CPU has reported the level's features.
    quote! {
        #condition #attributes #placement
        unsafe fn #clone #signature { __body(#(#names),*) }
        #condition #[inline(always)]
        fn #entry #signature { unsafe { #clone(#(#names,)* __body) } }
    }
}

fn entry_name(level: &Level) -> Ident {
    format_ident!("__horner_enter_{}", level.name)
}
