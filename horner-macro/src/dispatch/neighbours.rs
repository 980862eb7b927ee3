//! Makes a clone call its neighbours' clones, so that they can be inlined into it.
//!
//! A call that is not redirected reaches the neighbour's dispatcher, and gives the same result more
//! slowly. So wherever the meaning of a call is in doubt, it stays as it is.

use super::attributes::{self, CONDITIONS};
use super::body::{self, Edit};
use super::emit::{Home, direct_entry};
use super::function::Function;
use super::level::Level;
use super::parameter::Receiver;
use crate::tokens::{
    bare, flattened, is_group, is_punct, is_word, regroup, split_at_commas, starts_with, trees,
};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use std::collections::HashSet;

/// The macros inside which method calls are redirected. Any other may use its tokens as text.
const OUR_MACROS: [&str; 4] = ["poly", "derivs", "taylor", "approx"];

/// The helpers that a function can call directly.
#[derive(Clone, Copy, Default)]
pub struct Neighbours<'a> {
    /// Those of its module.
    pub functions: &'a [&'a Function],
    /// The names in that module's `macro_rules!`, which any function may use without showing it.
    pub names_in_macros: Option<&'a HashSet<String>>,
    /// Those of its inherent `impl`.
    pub methods: &'a [&'a Function],
}

/// Every name in the tokens, at any depth, except where it is the name of a new function.
pub fn names_used(tokens: &[TokenTree]) -> HashSet<String> {
    let mut names = HashSet::new();
    let mut after_fn = false;
    for token in flattened(tokens) {
        if let (TokenTree::Ident(name), false) = (&token, after_fn) {
            names.insert(bare(name));
        }
        after_fn = is_word(&token, "fn");
    }
    names
}

fn is_among(function: &Function, names: &HashSet<String>) -> bool {
    names.contains(&bare(&function.name))
}

/// Those of a block's functions that may be called from inside it, and can have a direct entry.
/// Such an entry would lack the ABI of an `extern` function and the warning of a deprecated one.
pub fn helpers<'a>(functions: &'a [Option<Function>], block: &Group) -> Vec<&'a Function> {
    let names = names_used(&trees(block.stream()));
    let is_helper = |function: &&Function| {
        is_among(function, &names)
            && function.qualifier("extern").is_none()
            && !attributes::has(&function.item.attributes, "deprecated")
    };
    functions.iter().flatten().filter(is_helper).collect()
}

impl Neighbours<'_> {
    pub fn is_helper(&self, function: &Function, home: Home) -> bool {
        let helpers = if matches!(home, Home::Module) { self.functions } else { self.methods };
        helpers.iter().any(|helper| std::ptr::eq(*helper, function))
    }

    /// The body of the function's clone for this level.
    pub fn body(&self, function: &Function, level: &Level) -> Group {
        let mut calls = MethodCalls::new(function, self.methods, level);
        let block = body::rewrite(&function.body, &mut |tokens| calls.redirect(tokens));
        let block = block.as_ref().unwrap_or(&function.body);
        let block = body::declare_fusion(block, !level.is_baseline(), &calls.checks);
        match self.imports(function, level) {
            imports if imports.is_empty() => block,
            imports => regroup(&block, quote!(#imports #block)),
        }
    }

    /// Imports each helper's direct entry under the helper's name, for a block around the body.
    ///
    /// rustc then resolves the names, so whatever shadows a helper in the body shadows the import
    /// too. Only parameters are outside that block, so a name in the signature is not imported.
    fn imports(&self, function: &Function, level: &Level) -> TokenStream {
        if self.functions.is_empty() {
            return TokenStream::new();
        }
        let in_body = names_used(&trees(function.body.stream()));
        let in_signature = names_used(&function.signature());
        let is_wanted = |helper: &&&Function| {
            (is_among(helper, &in_body)
                || self.names_in_macros.is_some_and(|n| is_among(helper, n)))
                && !is_among(helper, &in_signature)
        };
        let import = |helper: &&Function| {
            let conditions = attributes::select(&helper.item.attributes, &[CONDITIONS]);
            let (entry, name) = (direct_entry(&helper.name, level), ours(&helper.name));
            quote!(#conditions use self::#entry as #name;)
        };
        self.functions.iter().filter(is_wanted).map(import).collect()
    }
}

/// The name as the macro's own token, which lints ignore, at the user's position.
pub fn ours(name: &Ident) -> Ident {
    let mut ours = name.clone();
    ours.set_span(Span::call_site().located_at(name.span()));
    ours
}

/// Redirects `self.name(..)` and `Self::name` in one clone. No import can rename a method.
struct MethodCalls<'a> {
    caller: &'a Function,
    helpers: &'a [&'a Function],
    level: &'a Level,
    /// Code that fails to compile if one of the redirected calls meant a trait's method.
    checks: TokenStream,
    /// Whether a block inside the body may bring in a trait that those checks cannot see.
    has_inner_traits: bool,
}

impl<'a> MethodCalls<'a> {
    fn new(caller: &'a Function, helpers: &'a [&'a Function], level: &'a Level) -> Self {
        let mut blocks = trees(caller.body.stream());
        blocks.retain(|token| !helpers.is_empty() && matches!(token, TokenTree::Group(_)));
        let has_inner_traits =
            flattened(&blocks).any(|t| is_word(&t, "use") || is_word(&t, "trait"));
        Self { caller, helpers, level, checks: TokenStream::new(), has_inner_traits }
    }

    fn redirect(&mut self, tokens: &[TokenTree]) -> Edit {
        if self.helpers.is_empty() {
            return Edit::Skip(tokens.len() - 1);
        }
        if let Some(end) = body::end_of_item_with_own_self(tokens).or(end_of_foreign_macro(tokens))
        {
            return Edit::Skip(end);
        }
        let is_path = is_word(&tokens[0], "Self") && starts_with(&tokens[1..], "::");
        let is_call = is_word(&tokens[0], "self")
            && is_punct(tokens.get(1), ".")
            && tokens.len() > 3
            && (is_group(&tokens[3], Delimiter::Parenthesis) || starts_with(&tokens[3..], "::"));
        let offset = if is_path { 3 } else { 2 };
        let (true, Some(TokenTree::Ident(name))) = (is_path || is_call, tokens.get(offset)) else {
            return Edit::Descend;
        };
        let helper = self.helpers.iter().find(|h| h.name == *name && self.exists_with_caller(h));
        if !helper.is_some_and(|helper| is_path || self.is_reached_from_self(helper, name)) {
            return Edit::Descend;
        }
        let mut entry = direct_entry(name, self.level);
        entry.set_span(name.span());
        Edit::Replace(offset, entry.into())
    }

    /// A helper under a `cfg` of its own may be absent, and the call may then mean another method.
    fn exists_with_caller(&self, helper: &Function) -> bool {
        let conditions = |f: &Function| attributes::select(&f.item.attributes, &[CONDITIONS]);
        let needed = conditions(helper);
        needed.is_empty() || needed.to_string() == conditions(self.caller).to_string()
    }

    /// Whether `self.name(..)` calls this helper, or else fails one of the checks.
    ///
    /// rustc tries a list of receiver types, starting with that of `self`, and prefers an inherent
    /// method only among those that take the same type. So when a `&mut self` method calls a `&self`
    /// helper, a trait's `&mut self` method of that name would win. A macro cannot see traits. It
    /// can declare one with the same method, which makes a call ambiguous if there is another.
    fn is_reached_from_self(&mut self, helper: &Function, name: &Ident) -> bool {
        use Receiver::{Exclusive, Shared, Value};
        let (Some(from), Some(to)) = (Receiver::of(self.caller), Receiver::of(helper)) else {
            return false;
        };
        let tried_first = match (from, to) {
            (from, to) if from == to => return true,
            _ if self.has_inner_traits => return false,
            (Value, Shared) => quote!(Self),
            (Value, Exclusive) => quote!(Self, &Self),
            (Shared, Value) => quote!(&Self, &&Self, &mut &Self),
            (Exclusive, Value) => quote!(&mut Self, &&mut Self, &mut &mut Self),
            (Exclusive, Shared) => quote!(&mut Self, &&mut Self, &mut &mut Self, Self),
            _ => return false,
        };
        if self.level.is_baseline() {
            self.checks.extend(no_trait_method(&ours(name), &split_at_commas(&trees(tried_first))));
        }
        true
    }
}

/// Code that never runs, and compiles only if no trait has this method for one of these receivers.
fn no_trait_method(name: &Ident, receivers: &[&[TokenTree]]) -> TokenStream {
    quote!(if false {
        // rustc's error quotes this name.
        trait __DispatchNeedsThisCallWrittenWithAPath: ::core::marker::Sized {
            fn #name(self) {}
        }
        impl<__T> __DispatchNeedsThisCallWrittenWithAPath for __T {}
        // `__Any::<T>::value()` has the type `T`, or `()` if that is unsized.
        struct __Any<__T: ?::core::marker::Sized>(__T);
        impl<__T> __Any<__T> {
            fn __value() -> __T { loop {} }
        }
        trait __Unsized {
            fn __value() {}
        }
        impl<__T: ?::core::marker::Sized> __Unsized for __Any<__T> {}
        #(__Any::<#(#receivers)*>::__value().#name();)*
    })
}

/// If `tokens` start with a `macro_rules!` or a call of another crate's macro, the index of its end.
fn end_of_foreign_macro(tokens: &[TokenTree]) -> Option<usize> {
    let [TokenTree::Ident(name), bang, next, ..] = tokens else { return None };
    // After these keywords, `!` is a negation.
    let mut transparent = OUR_MACROS.iter().chain(&["if", "while"]);
    if !is_punct(bang, "!") || transparent.any(|word| name == word) {
        return None;
    }
    match next {
        TokenTree::Group(_) => Some(2),
        _ => (name == "macro_rules" && tokens.len() > 3).then_some(3),
    }
}
