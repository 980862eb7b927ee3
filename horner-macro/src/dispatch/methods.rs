//! Redirects `self.name(..)` and `Self::name` to a helper's direct entry. Functions are redirected
//! by imports instead, but no import can rename a method.

use super::attributes::CONDITIONS;
use super::fragments::{is_fragment, mentions, regroup};
use super::function::Function;
use super::helpers::{direct_entry, unlinted};
use super::level::Level;
use crate::tokens::{is_group, is_punct, trees};
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprMethodCall, ExprPath, Item, Macro, ReceiverKind, Stmt};

/// The macros inside which calls are redirected. Any other may use its tokens as text.
const OUR_MACROS: [&str; 4] = ["poly", "derivs", "taylor", "approx"];

/// Redirects the calls in one clone's statements, and tells whether there were any.
pub fn redirect(
    statements: &mut Vec<Stmt>,
    caller: &Function,
    helpers: &[&Function],
    level: &Level,
) -> bool {
    if helpers.is_empty() {
        return false;
    }
    let brings_trait = |token| matches!(token, TokenTree::Group(group) if mentions(group.stream(), &["use", "trait"]));
    let has_inner_traits = caller.body.stream().into_iter().any(brings_trait);
    let checks = TokenStream::new();
    let mut calls = Calls { caller, helpers, level, checks, has_inner_traits, has_changed: false };
    statements.iter_mut().for_each(|statement| calls.visit_stmt_mut(statement));
    statements.insert(0, Stmt::Item(Item::Verbatim(calls.checks)));
    calls.has_changed
}

struct Calls<'a> {
    caller: &'a Function,
    helpers: &'a [&'a Function],
    level: &'a Level,
    /// Code that fails to compile if one of the redirected calls meant a trait's method.
    checks: TokenStream,
    /// Whether a block inside the body may bring in a trait that those checks cannot see.
    has_inner_traits: bool,
    has_changed: bool,
}

impl VisitMut for Calls<'_> {
    /// A nested item has a `Self` of its own, or none.
    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_expr_method_call_mut(&mut self, call: &mut ExprMethodCall) {
        if matches!(&*call.receiver, Expr::Path(receiver) if receiver.path.is_ident("self")) {
            self.redirect_method_call(&mut call.method);
        }
        visit_mut::visit_expr_method_call_mut(self, call);
    }

    fn visit_expr_path_mut(&mut self, expression: &mut ExprPath) {
        let segments = &mut expression.path.segments;
        if expression.qself.is_none() && segments.len() == 2 && segments[0].ident == "Self" {
            self.redirect_path(&mut segments[1].ident);
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        let is_ours = |name: &Ident| OUR_MACROS.iter().any(|ours| name == ours);
        if call.path.segments.last().is_some_and(|last| is_ours(&last.ident))
            && !mentions(call.tokens.clone(), &["impl", "trait", "macro_rules"])
        {
            call.tokens = self.in_formula(call.tokens.clone());
        }
    }
}

impl<'a> Calls<'a> {
    /// A formula is not Rust, so its calls are found among its tokens. Tokens that stand beside a
    /// fragment are left alone, since the fragment would be read as a part of the formula.
    fn in_formula(&mut self, original: TokenStream) -> TokenStream {
        let mut tokens = trees(original.clone());
        if tokens.iter().any(is_fragment) {
            return original;
        }
        for at in 0..tokens.len() {
            let (before, [token, after @ ..]) = tokens.split_at_mut(at) else { continue };
            let next = after.first();
            let is_called = is_group(next, Delimiter::Parenthesis) || is_punct(next, ":");
            match (&*before, token) {
                ([.., TokenTree::Ident(_), bang], _) if is_punct(bang, "!") => {}
                (_, TokenTree::Group(group)) => {
                    *group = regroup(group, self.in_formula(group.stream()));
                }
                ([.., TokenTree::Ident(owner), dot], TokenTree::Ident(name))
                    if owner == "self" && is_punct(dot, ".") && is_called =>
                {
                    self.redirect_method_call(name);
                }
                ([.., TokenTree::Ident(owner), first, second], TokenTree::Ident(name))
                    if owner == "Self" && is_punct(first, ":") && is_punct(second, ":") =>
                {
                    self.redirect_path(name);
                }
                _ => {}
            }
        }
        tokens.into_iter().collect()
    }

    /// Renames the `name` of `Self::name`, if that is a helper.
    fn redirect_path(&mut self, name: &mut Ident) {
        if self.helper(name).is_some() {
            let span = name.span();
            *name = direct_entry(name, self.level);
            name.set_span(span);
            self.has_changed = true;
        }
    }

    /// The same for the `name` of `self.name(..)`.
    fn redirect_method_call(&mut self, name: &mut Ident) {
        if self.helper(name).is_some_and(|helper| self.is_reached_from_self(helper, name)) {
            self.redirect_path(name);
        }
    }

    /// The helper of this name, unless it has a `cfg` that the caller lacks. It may then be absent,
    /// and the call may mean another method.
    fn helper(&self, name: &Ident) -> Option<&'a Function> {
        let conditions = |function: &Function| function.select(&[CONDITIONS]).to_string();
        let exists = |needed: String| needed.is_empty() || needed == conditions(self.caller);
        let mut named = self.helpers.iter().copied().filter(|helper| helper.name() == name);
        named.find(|helper| exists(conditions(helper)))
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
        let with_borrows = |ty: TokenStream| vec![quote!(#ty), quote!(&#ty), quote!(&mut #ty)];
        let tried_first = match (from, to) {
            (from, to) if from == to => return true,
            _ if self.has_inner_traits => return false,
            (Value, Shared) => vec![quote!(Self)],
            (Value, Exclusive) => vec![quote!(Self), quote!(&Self)],
            (Shared, Value) => with_borrows(quote!(&Self)),
            (Exclusive, Value) => with_borrows(quote!(&mut Self)),
            (Exclusive, Shared) => [with_borrows(quote!(&mut Self)), vec![quote!(Self)]].concat(),
            _ => return false,
        };
        if self.level.is_baseline() {
            self.checks.extend(no_trait_method(&unlinted(name), &tried_first));
        }
        true
    }
}

/// How a method takes `self`.
#[derive(PartialEq)]
enum Receiver {
    Value,
    Shared,
    Exclusive,
    /// With a written type, such as `self: Rc<Self>`.
    Typed(String),
}

impl Receiver {
    fn of(function: &Function) -> Option<Self> {
        match &function.head.sig.receiver()?.kind {
            ReceiverKind::Value => Some(Self::Value),
            ReceiverKind::Reference(_, _, None) => Some(Self::Shared),
            ReceiverKind::Reference(_, _, Some(_)) => Some(Self::Exclusive),
            ReceiverKind::Typed(_, ty) => Some(Self::Typed(ty.to_token_stream().to_string())),
            _ => None,
        }
    }
}

/// Code that never runs, and compiles only if no trait has this method for one of these receivers.
fn no_trait_method(name: &Ident, receivers: &[TokenStream]) -> TokenStream {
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
        #(__Any::<#receivers>::__value().#name();)*
    };)
}
