//! Fragments: the `$e:expr`, `$t:ty` and so on that a `macro_rules!` has put into the item.
//!
//! A fragment stands in a group with invisible delimiters. rustc honours those only while no
//! procedural macro has taken the tokens around them apart. After that, `$e * 2` reads as
//! `a + b * 2`. So the user's tokens are passed on as whole, unopened groups wherever they can be,
//! and whatever is printed from a syntax tree goes through [`Ungroup`] first.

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
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None)
}

/// The contents of a fragment. Any other token gives itself.
pub fn opened(token: &TokenTree) -> Vec<TokenTree> {
    match token {
        TokenTree::Group(group) if is_fragment(token) => match trees(group.stream()).as_slice() {
            [only] => opened(only),
            all => all.to_vec(),
        },
        _ => vec![token.clone()],
    }
}

/// How many fragments, at any depth, could change their meaning if they lost their delimiters.
pub fn count_compound(tokens: TokenStream) -> usize {
    let is_compound = |token: &TokenTree| match opened(token).as_slice() {
        [] | [_] => false,
        [TokenTree::Punct(mark), TokenTree::Ident(_)] => mark.as_char() != '\'',
        // A negative number keeps its group in an expression, and needs none in a pattern.
        [TokenTree::Punct(mark), TokenTree::Literal(_)] => mark.as_char() != '-',
        _ => true,
    };
    // A fragment that was forwarded twice stands in two groups, and counts once.
    let is_outer =
        |group: &Group| matches!(trees(group.stream()).as_slice(), [only] if is_fragment(only));
    let counts = |token: &TokenTree| {
        matches!(token, TokenTree::Group(group) if is_fragment(token) && !is_outer(group))
            && is_compound(token)
    };
    flattened(tokens).filter(counts).count()
}

pub fn trees(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

/// The tokens in written order, each group followed by what it holds.
pub fn flattened(tokens: TokenStream) -> impl Iterator<Item = TokenTree> {
    let mut pending = vec![tokens.into_iter()];
    std::iter::from_fn(move || {
        loop {
            let Some(token) = pending.last_mut()?.next() else {
                pending.pop();
                continue;
            };
            if let TokenTree::Group(group) = &token {
                pending.push(group.stream().into_iter());
            }
            return Some(token);
        }
    })
}

/// Whether one of the words stands in the tokens, at any depth.
pub fn mentions(tokens: TokenStream, words: &[&str]) -> bool {
    flattened(tokens)
        .any(|token| matches!(token, TokenTree::Ident(name) if words.contains(&&*name.to_string())))
}

pub fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

/// A group like `original` around other contents.
pub fn regroup(original: &Group, contents: TokenStream) -> Group {
    let mut group = Group::new(original.delimiter(), contents);
    group.set_span(original.span());
    group
}
