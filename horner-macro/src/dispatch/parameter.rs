//! A function's parameters, as the dispatcher declares them and passes them on.

use crate::error::{Error, Place, Result};
use crate::tokens::{is_punct, is_word, position_outside_angles, trees, visible};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

pub struct Parameter {
    /// Its `#[cfg]` attributes, which the argument needs too.
    conditions: TokenStream,
    /// The parameter with a plain name in place of its pattern.
    declaration: TokenStream,
    name: Ident,
}

impl Parameter {
    pub fn parse_list(list: &Group) -> Result<Vec<Self>> {
        let tokens = trees(list.stream());
        let mut rest = tokens.as_slice();
        let mut parameters = Vec::new();
        while !rest.is_empty() {
            let end = position_outside_angles(rest, |token| is_punct(token, ","));
            let end = end.unwrap_or(rest.len());
            parameters.push(Self::parse(&rest[..end], &parameters)?);
            rest = rest.get(end + 1..).unwrap_or_default();
        }
        Ok(parameters)
    }

    fn parse(mut tokens: &[TokenTree], earlier: &[Self]) -> Result<Self> {
        let mut conditions = TokenStream::new();
        while let [pound, TokenTree::Group(attribute), rest @ ..] = tokens
            && is_punct(pound, "#")
        {
            if visible(&trees(attribute.stream())).first().is_some_and(|t| is_word(t, "cfg")) {
                conditions.extend(quote!(#pound #attribute));
            }
            tokens = rest;
        }
        let (pattern, colon_and_type) = tokens.split_at(end_of_pattern(tokens));
        let pattern = visible(pattern);
        let binding = match pattern.as_slice() {
            [first, rest @ ..] if is_word(first, "mut") => rest,
            all => all,
        };
        if let [.., TokenTree::Ident(name)] = binding
            && name == "self"
        {
            let declaration = quote!(#(#binding)* #(#colon_and_type)*);
            return Ok(Self { conditions, declaration, name: name.clone() });
        }
        if colon_and_type.is_empty() {
            return Err(Error::new(
                &Place::of(tokens),
                "`#[dispatch]` cannot pass this parameter on",
            )
            .help("write it as `name: Type`"));
        }
        // The user's name is kept where there is one, because rustdoc and editors show it.
        let mut name = match binding {
            [TokenTree::Ident(name)] if name != "_" && earlier.iter().all(|p| p.name != *name) => {
                name.clone()
            }
            _ => format_ident!("__argument{}", earlier.len()),
        };
        name.set_span(Span::mixed_site());
        Ok(Self { conditions, declaration: quote!(#name #(#colon_and_type)*), name })
    }

    pub fn is_receiver(&self) -> bool {
        self.name == "self"
    }

    pub fn declaration(&self) -> TokenStream {
        let Self { conditions, declaration, .. } = self;
        quote!(#conditions #declaration)
    }

    pub fn argument(&self) -> TokenStream {
        let Self { conditions, name, .. } = self;
        quote!(#conditions #name)
    }
}

/// The index of the first `:` that is not half of a `::`, or the length.
fn end_of_pattern(tokens: &[TokenTree]) -> usize {
    let mut at = 0;
    loop {
        match &tokens[at..] {
            [] => return at,
            [TokenTree::Punct(first), second, ..]
                if first.as_char() == ':'
                    && first.spacing() == proc_macro2::Spacing::Joint
                    && is_punct(second, ":") =>
            {
                at += 2;
            }
            [first, ..] if is_punct(first, ":") => return at,
            _ => at += 1,
        }
    }
}
