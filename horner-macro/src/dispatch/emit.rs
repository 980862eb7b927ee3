//! The clones of one function, and the dispatcher that takes its place and calls one of them.

use super::attributes::{self, Attribute, CONDITIONS, LINT_LEVELS, OF_THE_BODY};
use super::function::Function;
use super::level::{self, LEVELS, Level};
use super::neighbours::Neighbours;
use crate::tokens::is_word;
use crate::tokens::regroup;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// Where a function's clones are declared.
#[derive(Clone, Copy)]
pub enum Home<'a> {
    /// Inside the dispatcher. This works anywhere, but the clones cannot use `Self`.
    Nested,
    /// Beside a method that has `#[dispatch]` on itself.
    BesideLoneMethod,
    Module,
    InherentImpl,
    /// In a hidden trait, whose methods are reached by this path.
    HiddenTrait(&'a TokenStream),
}

impl Home<'_> {
    /// What stands before a clone's name in a call.
    fn path(self) -> TokenStream {
        match self {
            Self::Nested => TokenStream::new(),
            Self::Module => quote!(self::),
            Self::BesideLoneMethod | Self::InherentImpl => quote!(Self::),
            Self::HiddenTrait(path) => quote!(#path::),
        }
    }
}

pub struct Cloner<'a> {
    pub function: &'a Function,
    pub home: Home<'a>,
    pub neighbours: &'a Neighbours<'a>,
}

impl Cloner<'_> {
    pub fn dispatcher(&self) -> TokenStream {
        let Function { item, name, body, .. } = self.function;
        let (visibility, qualifiers, keyword) = (&item.visibility, &item.qualifiers, &item.keyword);
        let is_nested = matches!(self.home, Home::Nested);
        // A lint that is expected in the body fires in the clones, which only a nested home covers.
        let attributes = item.attributes.iter().map(|attribute| {
            if is_word(attribute.contents().first(), "expect") && !is_nested {
                attributes::select(std::slice::from_ref(attribute), &[LINT_LEVELS])
            } else {
                attribute.to_token_stream()
            }
        });
        let nested = if is_nested { self.clones() } else { Vec::new() };
        let detected = level::detected();
        let arms = LEVELS.iter().map(|level| {
            let (condition, code) = (level.condition(), level.code);
            let pattern = if level.is_baseline() { quote!(_) } else { quote!(#code) };
            let call = self.call(&self.clone_name(level));
            quote!(#condition #pattern => #call,)
        });
        // The `unsafe` is sound because a clone is called only after the CPU has reported its
        // features. It holds none of the user's code, and lints ignore it as another crate's.
        let block = regroup(body, quote!(#(#nested)* unsafe { match #detected { #(#arms)* } }));
        let signature = self.function.forwarding_signature();
        quote!(#(#attributes)* #visibility #(#qualifiers)* #keyword #name #signature #block)
    }

    /// One function for each level, or two for a helper.
    pub fn clones(&self) -> Vec<TokenStream> {
        let is_helper = self.neighbours.is_helper(self.function, self.home);
        let write = |level| if is_helper { self.helper(level) } else { self.plain_clone(level) };
        LEVELS.iter().map(write).collect()
    }

    /// The clones' declarations for a hidden trait, given the signature as that trait must see it.
    pub fn declarations(&self, signature: &TokenStream) -> TokenStream {
        let declare = |level: &Level| {
            let attributes = attributes::select(self.attributes(), &[CONDITIONS, LINT_LEVELS]);
            let (condition, unsafety) = (level.condition(), self.clone_unsafety(level));
            let name = self.clone_name(level);
            quote!(#condition #attributes #unsafety fn #name #signature;)
        };
        LEVELS.iter().map(declare).collect()
    }

    fn plain_clone(&self, level: &Level) -> TokenStream {
        // The baseline stays out of line, so that the dispatcher is small enough to inline.
        let inline = level.is_baseline().then(|| quote!(#[inline(never)]));
        let (head, code) = (self.clone_head(level), self.user_code(level));
        quote!(#inline #head #code)
    }

    /// A helper is a function that its neighbours call. At each level it has a *direct entry*
    /// beside its clone: a function without target features, which calls the clone without asking
    /// the CPU. Only clones of that level name it. Unlike a clone, it can be passed to `map`.
    fn helper(&self, level: &Level) -> TokenStream {
        let name = &self.function.name;
        let (clone, direct) = (self.clone_name(level), direct_entry(name, level));
        let clone_head = self.clone_head(level);
        let direct_head = self.head(level, self.function.qualifier("unsafe").is_some(), &direct);
        let (code, signature) = (self.user_code(level), self.function.forwarding_signature());
        if attributes::is_inline_always(self.attributes()) && !level.is_baseline() {
            // Rust refuses `inline(always)` beside target features, so the two swap roles.
            let call = self.call(&direct);
            return quote! {
                #[inline(always)] #direct_head #code
                #clone_head #signature { unsafe { #call } }
            };
        }
        let inline = if attributes::has(self.attributes(), "inline") {
            attributes::select(self.attributes(), &[&["inline"]])
        } else {
            quote!(#[inline])
        };
        // The call that never runs makes the dispatcher count as used whenever this entry is.
        let (call, unused_call) = (self.call(&clone), self.call(name));
        quote! {
            #inline #clone_head #code
            #[inline(always)] #direct_head #signature {
                unsafe { if false { #unused_call } else { #call } }
            }
        }
    }

    /// The signature and body as written, but for the calls to neighbours.
    fn user_code(&self, level: &Level) -> TokenStream {
        let signature = self.function.signature();
        let body = self.neighbours.body(self.function, level);
        quote!(#(#signature)* #body)
    }

    /// A clone's attributes, and its declaration as far as the name.
    fn clone_head(&self, level: &Level) -> TokenStream {
        let features = level.features.join(",");
        let enable = (!level.is_baseline()).then(|| quote!(#[target_feature(enable = #features)]));
        let head = self.head(level, self.clone_unsafety(level).is_some(), &self.clone_name(level));
        quote!(#enable #head)
    }

    fn head(&self, level: &Level, is_unsafe: bool, name: &Ident) -> TokenStream {
        let attributes = match self.home {
            Home::Nested => attributes::select(self.attributes(), &[OF_THE_BODY]),
            _ => attributes::select(self.attributes(), &[OF_THE_BODY, CONDITIONS, LINT_LEVELS]),
        };
        let (condition, unsafety) = (level.condition(), is_unsafe.then(|| quote!(unsafe)));
        quote!(#condition #attributes #unsafety fn #name)
    }

    /// A function with target features must be `unsafe` in a trait, and anywhere before Rust 1.86.
    /// That permits nothing new in the user's body, because the baseline, which has the same body
    /// and is in every build, stays safe.
    fn clone_unsafety(&self, level: &Level) -> Option<TokenStream> {
        let may_be_safe = cfg!(rust_1_86) && !matches!(self.home, Home::HiddenTrait(_));
        let is_required = !level.is_baseline() && !may_be_safe;
        (is_required || self.function.qualifier("unsafe").is_some()).then(|| quote!(unsafe))
    }

    fn call(&self, name: &Ident) -> TokenStream {
        let (path, arguments) = (self.home.path(), self.function.forwarded_arguments());
        quote!(#path #name #arguments)
    }

    fn clone_name(&self, level: &Level) -> Ident {
        let (name, level, span) = (&self.function.name, level.name, Span::call_site());
        match self.home {
            Home::Nested => format_ident!("__horner_{level}", span = span),
            // An attribute cannot see that it is in a trait's `impl`, which allows no extra methods.
            // rustc's error for that quotes this name, so the name gives the advice.
            Home::BesideLoneMethod => {
                format_ident!("__move_dispatch_from_{}_to_its_impl_{level}", name, span = span)
            }
            _ => format_ident!("__horner_{}_{level}", name, span = span),
        }
    }

    fn attributes(&self) -> &[Attribute] {
        &self.function.item.attributes
    }
}

/// The name by which the clones of one level call a helper.
pub fn direct_entry(helper: &Ident, level: &Level) -> Ident {
    format_ident!("__horner_{}_{}_direct", helper, level.name, span = Span::call_site())
}
