//! The body of one clone, and how it tells the macros inside whether to fuse.
//!
//! Each `poly!` expansion matches `false` against the pattern `__HORNER_FUSED`. That pattern is a
//! fresh binding unless a constant of the name is in scope. So declaring the constant reaches every
//! macro in the block, however it was renamed or wrapped.

use super::attributes;
use super::fragments::regroup;
use super::function::Function;
use super::helpers::Helpers;
use super::level::Level;
use super::methods;
use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Block, Expr, ImplItemFn, Item, ItemFn, Macro, Stmt, TraitItemFn};

/// How a body comes to be compiled with its level's target features.
#[derive(Clone, Copy, PartialEq)]
pub enum Features {
    /// It is written in a function that has them. Its closures then have them too.
    Declared,
    /// It is inlined into such a function.
    ByInlining,
}

/// The statements of the function's clone for this level.
pub fn of_clone(
    function: &Function,
    helpers: &Helpers,
    level: &Level,
    features: Features,
) -> TokenStream {
    let mut block = function.body.clone();
    let mut closure_support = None;
    if let Some(mut statements) = function.statements.clone() {
        let has_calls = methods::redirect(&mut statements, function, helpers.methods, level);
        let (mut nested, mut closures) = (NestedFunctions::default(), Closures::default());
        for statement in statements.iter_mut().filter(|_| !level.is_baseline()) {
            nested.visit_stmt_mut(statement);
            if features == Features::ByInlining {
                closures.visit_stmt_mut(statement);
            }
        }
        if has_calls || nested.has_changed || closures.has_changed {
            block = regroup(&block, quote!(#(#statements)*));
        }
        closure_support = closures.has_changed.then(|| Closures::support(level));
    }
    let (fusion, imports) =
        (declare_fusion(!level.is_baseline()), helpers.imports(function, level));
    // The user's own braces carry the edition, which decides when temporaries are dropped. Without
    // the parentheses, rustc would call those braces needless.
    quote!(#fusion #imports #closure_support (#block))
}

/// If `fused` is false, the macros fuse only where the whole build has FMA.
fn declare_fusion(fused: bool) -> TokenStream {
    let value = if fused { quote!(true) } else { quote!(::core::cfg!(target_feature = "fma")) };
    quote!(const __HORNER_FUSED: ::core::primitive::bool = #value;)
}

/// A nested `fn` sees the clone's constant but lacks its features, so it gets a constant of its
/// own. An item under an attribute that may be a macro is left as written, like any macro's input.
#[derive(Default)]
struct NestedFunctions {
    has_changed: bool,
}

impl NestedFunctions {
    fn mark(&mut self, attributes: &[Attribute], block: &mut Block) {
        if attributes::are_all_known(attributes) {
            block.stmts.insert(0, Stmt::Item(Item::Verbatim(declare_fusion(false))));
            self.has_changed = true;
        }
    }
}

impl VisitMut for NestedFunctions {
    fn visit_item_mut(&mut self, item: &mut Item) {
        match item {
            Item::Impl(item) if !attributes::are_all_known(&item.attrs) => {}
            Item::Trait(item) if !attributes::are_all_known(&item.attrs) => {}
            // A module does not see the constant.
            Item::Mod(_) => {}
            _ => visit_mut::visit_item_mut(self, item),
        }
    }

    fn visit_item_fn_mut(&mut self, function: &mut ItemFn) {
        self.mark(&function.attrs, &mut function.block);
    }

    fn visit_impl_item_fn_mut(&mut self, function: &mut ImplItemFn) {
        self.mark(&function.attrs, &mut function.block);
    }

    fn visit_trait_item_fn_mut(&mut self, function: &mut TraitItemFn) {
        if let Some(block) = &mut function.default {
            self.mark(&function.attrs, block);
        }
    }
}

/// Gives the level's features to closures that do not inherit them.
///
/// A closure that is not inlined, such as one that rayon runs, would otherwise have narrow vectors
/// and a call for each fused step. So its body is passed to a function that has the features.
#[derive(Default)]
struct Closures {
    /// Whether the closure being visited holds a macro, a loop or a closure. Others gain nothing.
    may_gain: bool,
    has_changed: bool,
}

impl Closures {
    fn support(level: &Level) -> TokenStream {
        let enable = level.enable();
        quote! {
            #[inline]
            #enable
            unsafe fn __horner_closure<__R>(__body: impl ::core::ops::FnOnce() -> __R) -> __R {
                __body()
            }
            #[inline(always)]
            fn __horner_enter_closure<__R>(
                _: ::core::marker::PhantomData<__R>,
                __body: impl ::core::ops::FnOnce() -> __R,
            ) -> __R {
                // This is sound because only this level's clone makes the closures that call it.
                unsafe { __horner_closure(__body) }
            }
            fn __horner_value_of<__R>(_: ::core::marker::PhantomData<__R>) -> __R {
                loop {}
            }
        }
    }
}

impl VisitMut for Closures {
    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_macro_mut(&mut self, _: &mut Macro) {
        self.may_gain = true;
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        let is_closure = matches!(expression, Expr::Closure(_));
        self.may_gain &= !is_closure;
        visit_mut::visit_expr_mut(self, expression);
        match expression {
            Expr::Closure(closure) if self.may_gain && closure.asyncness.is_none() => {
                // The `return` never runs. It hands the type that the context expects to the inner
                // closure, so that the body's result is coerced as it was.
                let body = &closure.body;
                *closure.body = Expr::Verbatim(quote!({
                    let __horner_result = ::core::marker::PhantomData;
                    if false {
                        return __horner_value_of(__horner_result);
                    }
                    __horner_enter_closure(__horner_result, #[inline(always)] || #body)
                }));
                self.has_changed = true;
            }
            _ => {}
        }
        self.may_gain |=
            is_closure || matches!(expression, Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_));
    }
}
