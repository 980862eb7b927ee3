//! The clones, and the dispatcher that takes the function's place.

use super::body;
use super::function::Function;
use super::parameter::Parameter;
use crate::tokens::{is_word, regroup};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, GenericParam, Meta};

/// An instruction set to clone for. These match `CpuLevel` in `horner-runtime`.
struct Level {
    name: &'static str,
    /// Stands for it in the cache, where zero means that the CPU has not been asked.
    code: u8,
    features: &'static [&'static str],
}

const AVX512: Level = Level {
    name: "avx512",
    code: 3,
    features: &["avx2", "fma", "avx512f", "avx512bw", "avx512dq", "avx512vl"],
};
const AVX2: Level = Level { name: "avx2", code: 2, features: &["avx2", "fma"] };
const BASELINE: Level = Level { name: "baseline", code: 1, features: &[] };

/// Attributes that describe the code of a body, and so belong on each clone.
const OF_THE_BODY: [&str; 3] = ["track_caller", "target_feature", "cold"];
/// Attributes that a nested clone inherits, and a sibling must be given.
const OF_THE_SCOPE: [&str; 6] = ["cfg", "allow", "expect", "warn", "deny", "forbid"];

impl Level {
    /// A `cfg` predicate: the build does not have all these features already.
    fn is_lacking(&self) -> TokenStream {
        let features = self.features;
        quote!(not(all(#(target_feature = #features),*)))
    }

    /// The attribute that drops this level's code where the baseline would be the same.
    fn condition(&self) -> Option<TokenStream> {
        let is_lacking = self.is_lacking();
        (!self.features.is_empty()).then(|| quote!(#[cfg(#is_lacking)]))
    }
}

/// Where the clones stand.
#[derive(Clone, Copy, PartialEq)]
enum Home {
    /// Inside the dispatcher, which works anywhere but cannot see `Self`.
    Nested,
    /// Beside it, as hidden methods.
    Sibling,
}

pub fn dispatched(function: &Function, original: &TokenStream) -> TokenStream {
    let is_lacking = AVX512.is_lacking();
    // Kernels and firmware turn SSE2 off, and must not touch vector registers. Clippy sees the
    // function as written: it would judge the private clones of a public one by other rules.
    let worthwhile =
        quote!(all(target_arch = "x86_64", target_feature = "sse2", #is_lacking, not(clippy)));
    let home = if function.uses_self() { Home::Sibling } else { Home::Nested };
    let clones = [AVX512, AVX2, BASELINE].map(|level| clone(function, &level, home));
    let (nested, siblings) = match home {
        Home::Nested => (clones.as_slice(), [].as_slice()),
        Home::Sibling => ([].as_slice(), clones.as_slice()),
    };
    let dispatcher = dispatcher(function, nested, home);
    quote! {
        #[cfg(not(#worthwhile))] #original
        #[cfg(#worthwhile)] #dispatcher
        #(#[cfg(#worthwhile)] #[doc(hidden)] #siblings)*
    }
}

fn dispatcher(function: &Function, nested: &[TokenStream], home: Home) -> TokenStream {
    let Function { visibility, qualifiers, fn_token, name, generics, output_and_bounds, .. } =
        function;
    let attributes = function.attributes.iter().map(|attribute| adapted(attribute, home));
    let parameters = function.parameters.iter().map(Parameter::declaration);
    let parameters = regroup(&function.parameter_list, quote!(#(#parameters),*));
    let level = cached_level();
    let arms = [AVX512, AVX2].map(|level| {
        let (condition, code, call) = (level.condition(), level.code, call(function, &level, home));
        quote!(#condition #code => #call,)
    });
    let baseline = call(function, &BASELINE, home);
    // The `unsafe` is sound because a clone is called only once the CPU has shown its features. It
    // holds none of the user's code, and lints pass over it as a foreign macro's.
    let block = quote! {
        #(#nested)*
        unsafe { match #level { #(#arms)* _ => #baseline } }
    };
    let block = regroup(&function.body, block);
    quote! {
        #(#attributes)* #visibility #(#qualifiers)* #fn_token #name #generics #parameters
        #(#output_and_bounds)* #block
    }
}

/// An expression for the code of the CPU's level: one load, after the first time.
fn cached_level() -> TokenStream {
    let tests = [AVX512, AVX2].map(|Level { code, features, .. }| {
        quote!(if #(__horner_std::is_x86_feature_detected!(#features))&&* { #code })
    });
    let baseline = BASELINE.code;
    let atomic = quote!(::core::sync::atomic);
    quote!({
        static __HORNER_LEVEL: #atomic::AtomicU8 = #atomic::AtomicU8::new(0);
        #[cold]
        #[inline(never)]
        fn __horner_ask_the_cpu() -> ::core::primitive::u8 {
            // The caller may be `no_std`, though the program has `std`.
            extern crate std as __horner_std;
            let __horner_level = #(#tests else)* { #baseline };
            __HORNER_LEVEL.store(__horner_level, #atomic::Ordering::Relaxed);
            __horner_level
        }
        match __HORNER_LEVEL.load(#atomic::Ordering::Relaxed) {
            0 => __horner_ask_the_cpu(),
            __horner_level => __horner_level,
        }
    })
}

fn clone(function: &Function, level: &Level, home: Home) -> TokenStream {
    let Function { generics, parameter_list, output_and_bounds, .. } = function;
    let is_any = |attribute: &Attribute, names: &[&str]| {
        names.iter().any(|name| attribute.path().is_ident(name))
    };
    let attributes = (function.attributes.iter())
        .filter(|a| is_any(a, &OF_THE_BODY) || (home == Home::Sibling && is_any(a, &OF_THE_SCOPE)))
        .map(|attribute| adapted(attribute, home));
    let (code_generation, block) = match level.features.join(",").as_str() {
        // Kept out of line, so that the dispatcher is small enough to inline.
        "" => (quote!(#[inline(never)]), body::as_built(&function.body)),
        features => (quote!(#[target_feature(enable = #features)]), body::fused(&function.body)),
    };
    let unsafety = function.qualifiers.iter().find(|qualifier| is_word(*qualifier, "unsafe"));
    let (condition, name) = (level.condition(), clone_name(function, level, home));
    quote! {
        #condition #code_generation #(#attributes)*
        #unsafety fn #name #generics #parameter_list #(#output_and_bounds)* #block
    }
}

fn call(function: &Function, level: &Level, home: Home) -> TokenStream {
    let owner = (home == Home::Sibling).then(|| quote!(Self::));
    let name = clone_name(function, level, home);
    // Lifetimes are left to inference: late-bound ones may not be named.
    let generics = function.generics.params.iter().filter_map(|parameter| match parameter {
        GenericParam::Type(parameter) => Some(&parameter.ident),
        GenericParam::Const(parameter) => Some(&parameter.ident),
        GenericParam::Lifetime(_) => None,
    });
    let arguments = function.parameters.iter().map(Parameter::argument);
    quote!(#owner #name::<#(#generics),*>(#(#arguments),*))
}

fn clone_name(function: &Function, level: &Level, home: Home) -> Ident {
    let (name, level, span) = (&function.name, level.name, Span::call_site());
    match home {
        Home::Nested => format_ident!("__horner_{level}", span = span),
        // An attribute cannot see that it is in a trait's `impl`, where siblings are not allowed.
        // rustc's error quotes this name, so the name gives the advice.
        Home::Sibling => {
            format_ident!("__move_{}_to_an_inherent_impl_to_dispatch_{level}", name, span = span)
        }
    }
}

/// Among siblings a lint fires in the dispatcher or in the clones, so neither can `expect` it.
fn adapted(attribute: &Attribute, home: Home) -> TokenStream {
    match &attribute.meta {
        Meta::List(list) if home == Home::Sibling && list.path.is_ident("expect") => {
            let lints = &list.tokens;
            quote!(#[allow(#lints)])
        }
        _ => attribute.to_token_stream(),
    }
}
