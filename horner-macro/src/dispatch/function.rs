//! A function that can be cloned, and the dispatcher that takes its place.

use super::attributes::{self, CONDITIONS, LINT_LEVELS};
use super::fragments::{Ungroup, count_compound, mentions, regroup};
use super::level::{self, LEVELS, Level};
use super::member::with_block;
use crate::tokens::{flattened, is_punct, trees};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::VisitMut;
use syn::{AttrStyle, Attribute, Block, FnArg, ImplItemFn, Pat, ReturnType, Signature, Stmt};

pub struct Function {
    /// All but the body. Its attributes include the body's inner ones.
    pub head: ImplItemFn,
    pub body: Group,
    /// The body's statements, unless printing them again could change their meaning.
    pub statements: Option<Vec<Stmt>>,
}

impl Function {
    /// Fails, with the reason, for a kind of function that cannot be cloned. Gives `None` for one
    /// whose body must stay as it is.
    pub fn new(mut head: ImplItemFn, body: &Group) -> syn::Result<Option<Self>> {
        refuse_unclonable(&head)?;
        if has_unique_item(body) {
            return Ok(None);
        }
        let parser =
            |input: ParseStream| Ok((Attribute::parse_inner(input)?, Block::parse_within(input)?));
        // syn keeps the group of a forwarded expression or type, but not that of a statement or a
        // pattern. Counting the groups shows whether one was lost.
        let fragments = count_compound(body.stream());
        let parsed = parser.parse2(body.stream()).ok().filter(|(inner, statements)| {
            fragments == 0 || fragments == count_compound(quote!(#(#inner)* #(#statements)*))
        });
        let Some((inner, mut statements)) = parsed else {
            let has_inner = matches!(&trees(body.stream())[..], [a, b, ..] if is_punct(a, "#") && is_punct(b, "!"));
            let function = Self { head, body: body.clone(), statements: None };
            return Ok((fragments > 0 && !has_inner).then_some(function));
        };
        statements.iter_mut().for_each(|statement| Ungroup.visit_stmt_mut(statement));
        let body =
            if inner.is_empty() { body.clone() } else { regroup(body, quote!(#(#statements)*)) };
        head.attrs.extend(inner.into_iter().map(|a| Attribute { style: AttrStyle::Outer, ..a }));
        Ok(Some(Self { head, body, statements: Some(statements) }))
    }

    pub fn name(&self) -> &Ident {
        &self.head.sig.ident
    }

    pub fn has(&self, attribute: &str) -> bool {
        attributes::has(&self.head.attrs, attribute)
    }

    pub fn select(&self, names: &[&[&str]]) -> TokenStream {
        attributes::select(&self.head.attrs, names)
    }

    /// The signature of a function that only passes its parameters on, so has no patterns.
    pub fn forwarding_signature(&self) -> Signature {
        let mut signature = self.head.sig.clone();
        for (at, parameter) in signature.inputs.iter_mut().enumerate() {
            let name = forwarded_name(parameter, at);
            let attributes = match parameter {
                FnArg::Receiver(receiver) => {
                    receiver.mutability = None;
                    &mut receiver.attrs
                }
                FnArg::Typed(typed) => {
                    *typed.pat = Pat::Verbatim(name.into_token_stream());
                    &mut typed.attrs
                }
            };
            let kept = attributes::select(attributes, &[CONDITIONS, LINT_LEVELS]);
            *attributes = Attribute::parse_outer.parse2(kept).unwrap_or_default();
        }
        signature
    }

    /// The function under its own name. After `preamble`, it runs `call` for the CPU's level.
    pub fn dispatcher(
        &self,
        head: &ImplItemFn,
        preamble: &TokenStream,
        call: &dyn Fn(&Level) -> TokenStream,
    ) -> TokenStream {
        let arm = |level: &Level| {
            let (condition, code, call) = (level.condition(), level.code, call(level));
            let pattern = if level.is_baseline() { quote!(_) } else { quote!(#code) };
            quote!(#condition #pattern => #call,)
        };
        let (detected, arms) = (level::detected(), LEVELS.iter().map(arm));
        with_block(head, &regroup(&self.body, quote!(#preamble match #detected { #(#arms)* })))
    }
}

/// The parameter's name in a forwarding signature. The user's own is kept where there is one,
/// because rustdoc and editors show it.
pub fn forwarded_name(parameter: &FnArg, position: usize) -> Ident {
    match parameter {
        FnArg::Receiver(receiver) => Ident::new("self", receiver.self_token.span),
        FnArg::Typed(typed) => match &*typed.pat {
            Pat::Ident(binding) => binding.ident.clone(),
            _ => format_ident!("__argument{position}"),
        },
    }
}

/// Whether the body declares something that the linker sees, and so would see once for each clone.
fn has_unique_item(body: &Group) -> bool {
    let mut after_pound = false;
    flattened(&trees(body.stream())).any(|token| {
        let is_attribute = std::mem::replace(&mut after_pound, is_punct(&token, "#"));
        matches!(token, TokenTree::Group(group)
            if is_attribute && group.delimiter() == Delimiter::Bracket
                && mentions(group.stream(), &["used", "link_section", "no_mangle", "export_name"]))
    })
}

fn refuse_unclonable(head: &ImplItemFn) -> syn::Result<()> {
    const MOVE_THE_LOOP: &str = "move the loop into a plain `#[dispatch] fn` and call that";
    let Signature { asyncness, constness, variadic, ident, output, .. } = &head.sig;
    let refuse = |place: &dyn ToTokens, message, help| Err(refusal(place, message, help));
    match output {
        _ if asyncness.is_some() => {
            let message = "cannot clone an `async fn`: its body runs later, outside the clone";
            refuse(asyncness, message, MOVE_THE_LOOP)
        }
        _ if constness.is_some() => {
            let help = "remove `const`, or call this from a plain `#[dispatch] fn`";
            refuse(constness, "cannot clone a `const fn`: it asks the CPU at run time", help)
        }
        _ if variadic.is_some() => {
            refuse(variadic, "cannot pass variadic arguments on to a clone", MOVE_THE_LOOP)
        }
        _ if attributes::has(&head.attrs, "naked") => {
            let message = "cannot clone a naked function: its body is only assembly";
            refuse(ident, message, "remove `#[dispatch]`")
        }
        ReturnType::Type(_, ty) if mentions(ty.to_token_stream(), &["impl"]) => {
            let help = "finish the work inside, and return a named type such as `Vec<f64>`";
            refuse(ty, "cannot return `impl Trait`: each clone would return its own type", help)
        }
        _ => Ok(()),
    }
}

/// An error that underlines `place`, and whose message goes on from the attribute's name.
pub fn refusal(place: &dyn ToTokens, message: &str, help: &str) -> syn::Error {
    syn::Error::new_spanned(place, format!("`#[dispatch]` {message}\nhelp: {help}"))
}
