//! A function's parameters, as the dispatcher declares them and passes them on.

use super::attributes::{self, Attribute, CONDITIONS};
use super::function::Function;
use crate::error::{Error, Place, Result};
use crate::tokens::{is_punct, is_word, split_list, starts_with, trees, visible};
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

pub struct Parameter {
    /// Its `#[cfg]` attributes, which the argument needs too.
    conditions: TokenStream,
    /// The parameter with a plain name in place of its pattern.
    declaration: TokenStream,
    name: Ident,
}

/// How a method takes `self`.
#[derive(PartialEq)]
pub enum Receiver {
    Value,
    Shared,
    Exclusive,
    /// With a written type, such as `self: Rc<Self>`.
    Typed(String),
}

impl Receiver {
    pub fn of(function: &Function) -> Option<Self> {
        let first = function.parameters.first().filter(|first| first.is_receiver())?;
        let tokens = trees(first.declaration.clone());
        Some(if tokens.iter().any(|token| is_punct(token, ":")) {
            Self::Typed(first.declaration.to_string())
        } else if tokens.len() == 1 {
            Self::Value
        } else if tokens.iter().any(|token| is_word(token, "mut")) {
            Self::Exclusive
        } else {
            Self::Shared
        })
    }
}

impl Parameter {
    pub fn parse_list(list: &Group) -> Result<Vec<Self>> {
        let mut parameters = Vec::new();
        for tokens in split_list(&trees(list.stream())) {
            parameters.push(Self::parse(tokens, &parameters)?);
        }
        Ok(parameters)
    }

    fn parse(tokens: &[TokenTree], earlier: &[Self]) -> Result<Self> {
        let (attributes, tokens) = Attribute::split(tokens);
        let conditions = attributes::select(&attributes, &[CONDITIONS]);
        let (pattern, colon_and_type) = tokens.split_at(before_colon(tokens).len());
        let pattern = visible(pattern);
        let binding = match pattern.as_slice() {
            [first, rest @ ..] if is_word(first, "mut") => rest,
            all => all,
        };
        if let (true, [.., TokenTree::Ident(name)]) = (is_word(binding.last(), "self"), binding) {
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

/// The tokens before the first `:` that is not half of a `::`, or all of them.
pub fn before_colon(tokens: &[TokenTree]) -> &[TokenTree] {
    let mut at = 0;
    while at < tokens.len() {
        if starts_with(&tokens[at..], "::") {
            at += 1;
        } else if is_punct(&tokens[at], ":") {
            break;
        }
        at += 1;
    }
    &tokens[..at]
}
