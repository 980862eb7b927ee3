//! Clones as functions, which are declared in the same scope as the user's function or inside it.
//!
//! Unlike closures, they can be called by name from other clones, and can track their caller.

use super::as_closures;
use super::attributes::{self, CONDITIONS, LINT_LEVELS, OF_THE_CODE};
use super::body::{self, Features};
use super::fragments::{mentions, regroup};
use super::function::{Function, forwarded_name};
use super::helpers::{Helpers, direct_entry};
use super::level::{LEVELS, Level, clones_are_wanted};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::parse::Parser;
use syn::{Attribute, FnArg, GenericParam, Safety, Signature};

/// Where a function's clones are declared.
#[derive(Clone, Copy, PartialEq)]
pub enum Home {
    /// Inside the dispatcher, where they cannot use `Self` or an `impl`'s generic parameters.
    Nested,
    Module,
    InherentImpl,
}

/// False if a generic parameter has a `cfg`: a call must list them all, and cannot put one there.
pub fn can_clone(function: &Function) -> bool {
    let generics = &function.head.sig.generics;
    let types = generics.type_params().map(|parameter| &parameter.attrs);
    let constants = generics.const_params().map(|parameter| &parameter.attrs);
    types.chain(constants).all(|attributes| !attributes::has(attributes, "cfg"))
}

/// The dispatcher and its clones. They are closures unless functions are possible and have a `home`.
pub fn dispatched(function: &Function, home: Option<Home>, helpers: &Helpers) -> TokenStream {
    let Some(home) = home.filter(|_| can_clone(function)) else {
        return as_closures::dispatched(function, helpers);
    };
    let cloner = Cloner { function, home, helpers, forwarding: function.forwarding_signature() };
    let clones: TokenStream = LEVELS.iter().map(|level| cloner.functions_of(level)).collect();
    let call = |level: &Level| cloner.call(&cloner.clone_name(level));
    let mut head = function.head.clone();
    head.sig = cloner.forwarding.clone();
    if home == Home::Nested {
        return function.dispatcher(&head, &clones, &call);
    }
    // A lint that is expected in the body fires in the clones, and not in the dispatcher.
    for attribute in std::mem::take(&mut head.attrs) {
        if attribute.path().is_ident("expect") {
            let allowed = attributes::select(&[attribute], &[LINT_LEVELS]);
            head.attrs.extend(Attribute::parse_outer.parse2(allowed).unwrap_or_default());
        } else {
            head.attrs.push(attribute);
        }
    }
    let dispatcher = function.dispatcher(&head, &TokenStream::new(), &call);
    quote!(#dispatcher #clones)
}

struct Cloner<'a> {
    function: &'a Function,
    home: Home,
    helpers: &'a Helpers<'a>,
    forwarding: Signature,
}

impl Cloner<'_> {
    /// The level's clone, and the direct entry if the function is a helper.
    fn functions_of(&self, level: &Level) -> TokenStream {
        let Self { function, helpers, .. } = self;
        let (clone, is_helper) = (self.clone_name(level), helpers.contains(function));
        let inline = match (is_helper, function.has("inline")) {
            (true, true) => function.select(&[&["inline"]]),
            (true, false) => quote!(#[inline]),
            // The baseline stays out of line, so that the dispatcher is small enough to inline.
            (false, _) if level.is_baseline() => quote!(#[inline(never)]),
            (false, _) => TokenStream::new(),
        };
        // On a function with target features, Rust refuses `inline(always)`, and warns that an
        // `unsafe` block around an intrinsic is needless. In both cases the body goes into a
        // function without features, which is inlined into the clone.
        let is_always_inlined = is_helper && attributes::is_inline_always(&function.head.attrs);
        let has_unsafe =
            || helpers.macros_mention("unsafe") || mentions(function.body.stream(), &["unsafe"]);
        let is_apart = !level.is_baseline()
            && !function.has("target_feature")
            && (is_always_inlined || has_unsafe());
        let inline = (!(is_apart && is_always_inlined)).then_some(inline);
        let (enable, of_the_code) = (level.enable(), function.select(&[OF_THE_CODE]));
        let clone_attributes = quote!(#inline #enable #of_the_code);
        // A function with target features must be `unsafe` before Rust 1.86. That permits nothing
        // new in the user's body, because the baseline has the same body and stays safe.
        let is_unsafe = !level.is_baseline() && !cfg!(rust_1_86);

        let own_head = |is_unsafe, name| self.head(level, &function.head.sig, is_unsafe, name);
        let forwarding_head = |is_unsafe, name| self.head(level, &self.forwarding, is_unsafe, name);
        let features = if is_apart { Features::ByInlining } else { Features::Declared };
        let body = regroup(&function.body, body::of_clone(function, helpers, level, features));
        let code = format_ident!("{clone}_body");
        let mut functions = if is_apart {
            let (inner, outer) = (own_head(false, &code), forwarding_head(is_unsafe, &clone));
            let call = self.call(&code);
            quote!(#[inline(always)] #inner #body #clone_attributes #outer { #call })
        } else {
            let head = own_head(is_unsafe, &clone);
            quote!(#clone_attributes #head #body)
        };
        if is_helper {
            // An ignored result is reported once, in the baseline.
            let must_use = level.is_baseline().then(|| function.select(&[&["must_use"]]));
            let entry = direct_entry(function.name(), level);
            let head = forwarding_head(false, &entry);
            let call = self.call(if is_apart && is_always_inlined { &code } else { &clone });
            // The call that never runs makes the dispatcher count as used whenever this entry is.
            let unused = self.call(function.name());
            functions.extend(
                quote!(#[inline(always)] #must_use #head { if false { #unused } else { #call } }),
            );
        }
        functions
    }

    /// The signature under a new name, with the attributes that every function of a level needs.
    fn head(&self, level: &Level, like: &Signature, is_unsafe: bool, name: &Ident) -> TokenStream {
        let inherited: &[&[&str]] = match self.home {
            Home::Nested => &[&["track_caller"]],
            Home::Module | Home::InherentImpl => &[&["track_caller"], CONDITIONS, LINT_LEVELS],
        };
        let (condition, attributes) = (level.condition(), self.function.select(inherited));
        let unsafety =
            (is_unsafe || matches!(like.safety, Safety::Unsafe(_))).then(|| quote!(unsafe));
        // The clones beside a lone method are outside the `cfg` that covers its dispatcher.
        let wanted = (self.home == Home::InherentImpl).then(clones_are_wanted).into_iter();
        let condition = quote!(#(#[cfg(#wanted)])* #condition);
        let Signature { generics, inputs, output, .. } = like;
        let bounds = &generics.where_clause;
        quote!(#condition #attributes #unsafety fn #name #generics(#inputs) #output #bounds)
    }

    /// Passes on the parameters of the forwarding signature.
    ///
    /// The `unsafe` is sound because a clone is called only after the CPU has reported its features.
    /// It holds none of the user's code, and lints ignore it as another crate's.
    fn call(&self, name: &Ident) -> TokenStream {
        let path = match self.home {
            Home::Nested => TokenStream::new(),
            Home::Module => quote!(self::),
            Home::InherentImpl => quote!(Self::),
        };
        // Lifetimes are left to inference, because late-bound ones may not be named.
        let generics = self.forwarding.generics.params.iter().filter_map(|generic| match generic {
            GenericParam::Type(parameter) => Some(&parameter.ident),
            GenericParam::Const(parameter) => Some(&parameter.ident),
            GenericParam::Lifetime(_) => None,
        });
        let arguments = self.function.head.sig.inputs.iter().enumerate().map(|(at, parameter)| {
            let conditions = match parameter {
                FnArg::Receiver(receiver) => attributes::select(&receiver.attrs, &[CONDITIONS]),
                FnArg::Typed(typed) => attributes::select(&typed.attrs, &[CONDITIONS]),
            };
            let name = forwarded_name(parameter, at);
            quote!(#conditions #name)
        });
        quote!(unsafe { #path #name::<#(#generics),*>(#(#arguments),*) })
    }

    fn clone_name(&self, level: &Level) -> Ident {
        let (name, level, span) = (self.function.name(), level.name, Span::call_site());
        match self.home {
            Home::Nested => format_ident!("__horner_{level}", span = span),
            _ => format_ident!("__horner_{}_{level}", name, span = span),
        }
    }
}
