//! The generic parameters of a function or an `impl`.

use super::attributes::Attribute;
use crate::tokens::{is_punct, is_word, position_outside_angles, split_list, visible};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// Each parameter as written, with its attributes and bounds.
pub struct Generics(pub Vec<Vec<TokenTree>>);

impl Generics {
    /// The parameters with which `tokens` start, if any, and the tokens after them.
    pub fn split(tokens: &[TokenTree]) -> Option<(Self, &[TokenTree])> {
        if !is_punct(tokens.first(), "<") {
            return Some((Self(Vec::new()), tokens));
        }
        let end = position_outside_angles(tokens, |token| is_punct(token, ">"))?;
        let parameters = split_list(&tokens[1..end]).into_iter().map(<[_]>::to_vec).collect();
        Some((Self(parameters), &tokens[end + 1..]))
    }

    /// The parameters' names as the arguments of a path. `for_lifetime` is given each lifetime,
    /// and says what stands for it, if anything.
    pub fn arguments(&self, for_lifetime: fn(TokenStream) -> Option<TokenStream>) -> TokenStream {
        let mut arguments = TokenStream::new();
        for parameter in &self.0 {
            let tokens = visible(parameter);
            let (_, rest) = Attribute::split(&tokens);
            let name = match rest {
                [mark, name, ..] if is_punct(mark, "'") => for_lifetime(quote!(#mark #name)),
                [keyword, name, ..] if is_word(keyword, "const") => Some(quote!(#name)),
                _ => rest.first().map(ToTokens::to_token_stream),
            };
            arguments.extend(name.map(|name| quote!(#name,)));
        }
        quote!(<#arguments>)
    }
}

impl ToTokens for Generics {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let parameters = self.0.iter().map(|parameter| quote!(#(#parameter)*));
        tokens.extend((!self.0.is_empty()).then(|| quote!(<#(#parameters),*>)));
    }
}
