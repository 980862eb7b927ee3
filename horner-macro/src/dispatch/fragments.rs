//! Fragments: the `$e:expr`, `$t:ty` and so on that a `macro_rules!` has put into the item.
//!
//! A fragment stands in a group with invisible delimiters. rustc honours those only while no
//! procedural macro has taken the tokens around them apart. After that, `$e * 2` reads as
//! `a + b * 2`. So the user's tokens are passed on as whole, unopened groups wherever they can be,
//! and whatever is printed from a syntax tree goes through [`Ungroup`] first.

use crate::tokens::{flattened, is_group, is_punct, is_word, trees};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Type, parse_quote};

/// Replaces each forwarded expression and type by its contents. When syn prints an expression, it
/// adds the parentheses that the tree's shape needs.
pub struct Ungroup;

impl VisitMut for Ungroup {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        visit_mut::visit_expr_mut(self, expression);
        if let Expr::Group(group) = expression {
            let (attributes, inner) = (&group.attrs, &group.expr);
            *expression = match attributes.as_slice() {
                [] => (**inner).clone(),
                _ => parse_quote!(#(#attributes)* (#inner)),
            };
        }
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        if let Type::Group(group) = ty {
            *ty = match &*group.elem {
                inner @ (Type::TraitObject(_) | Type::ImplTrait(_)) => parse_quote!((#inner)),
                inner => inner.clone(),
            };
        }
    }
}

pub fn is_fragment(token: &TokenTree) -> bool {
    is_group(token, Delimiter::None)
}

/// How many fragments, at any depth, could change their meaning if they lost their delimiters.
pub fn count_compound(tokens: TokenStream) -> usize {
    let is_compound = |token: &TokenTree| match token {
        TokenTree::Group(group) if is_fragment(token) => match trees(group.stream()).as_slice() {
            // A fragment that was forwarded twice stands in two groups, and the inner one counts.
            [] | [_] => false,
            [mark, TokenTree::Ident(_)] => !is_punct(mark, "'"),
            // A negative number keeps its group in an expression, and needs none in a pattern.
            [mark, TokenTree::Literal(_)] => !is_punct(mark, "-"),
            _ => true,
        },
        _ => false,
    };
    flattened(&trees(tokens)).filter(is_compound).count()
}

/// Whether one of the words stands in the tokens, at any depth and inside any fragment.
pub fn mentions(tokens: TokenStream, words: &[&str]) -> bool {
    flattened(&trees(tokens)).any(|token| words.iter().any(|word| is_word(&token, word)))
}

/// A group like `original` around other contents.
pub fn regroup(original: &Group, contents: TokenStream) -> Group {
    let mut group = Group::new(original.delimiter(), contents);
    group.set_span(original.span());
    group
}
