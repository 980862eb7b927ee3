//! Reads items with syn, without opening the block that ends each one.
//!
//! A block that needs no change can then be passed on exactly as it came.

use super::fragments::{Ungroup, is_fragment, regroup};
use crate::tokens::{is_punct, trees, unwrapped};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{ImplItem, ImplItemFn, Item, ItemImpl, ItemMod};

/// The item that has the attribute, or one of the items inside it.
pub enum Member {
    /// syn's type for a method can hold any function.
    Function(Box<ImplItemFn>, Group),
    Module(ItemMod, Group),
    Impl(ItemImpl, Group),
    Other(TokenStream),
}

impl Member {
    /// Gives `None` unless the tokens are exactly one item.
    pub fn parse(tokens: &[TokenTree]) -> Option<Self> {
        // The last token may be a forwarded `$item:item` or `$body:block`.
        let mut tokens = tokens.to_vec();
        while tokens.last().is_some_and(is_fragment) {
            let last = tokens.split_off(tokens.len() - 1);
            tokens.extend(unwrapped(&last));
        }
        let block = match tokens.last_mut()? {
            TokenTree::Group(block) if block.delimiter() == Delimiter::Brace => {
                Some(std::mem::replace(block, regroup(block, TokenStream::new())))
            }
            last if is_punct(&*last, ";") => None,
            _ => return None,
        };
        let head = quote!(#(#tokens)*);
        let other = |parsed: &dyn ToTokens, block: Option<Group>| {
            let has_fragment = tokens.iter().any(is_fragment);
            let head = if has_fragment { quote!(#parsed) } else { quote!(#(#tokens)*) };
            Self::Other(block.map_or_else(|| head.clone(), |block| with_block(&head, &block)))
        };
        if let Ok(mut item) = syn::parse2::<ImplItem>(head.clone()) {
            Ungroup.visit_impl_item_mut(&mut item);
            return Some(match (item, block) {
                (ImplItem::Fn(head), Some(block)) => Self::Function(head.into(), block),
                (item, block) => other(&item, block),
            });
        }
        let mut item = syn::parse2::<Item>(head).ok()?;
        Ungroup.visit_item_mut(&mut item);
        Some(match (item, block) {
            (Item::Mod(head), Some(block)) => Self::Module(head, block),
            (Item::Impl(head), Some(block)) => Self::Impl(head, block),
            (item, block) => other(&item, block),
        })
    }

    /// The inner attributes and the items of a module's or an `impl`'s block.
    pub fn parse_all(block: &Group) -> Option<(TokenStream, Vec<Self>)> {
        let tokens = trees(block.stream());
        let is_inner_attribute = |t: &&[TokenTree]| is_punct(&t[0], "#") && is_punct(&t[1], "!");
        let (attributes, tokens) =
            tokens.split_at(3 * tokens.chunks_exact(3).take_while(is_inner_attribute).count());
        let (mut members, mut start) = (Vec::new(), 0);
        for (at, token) in tokens.iter().enumerate() {
            let item = &tokens[start..=at];
            members.push(match Self::parse(item) {
                Some(member) => member,
                None if !is_punct(token, ";") => continue,
                // An item that syn cannot read need not stop the others, if it can be passed on.
                None if item.iter().any(is_fragment) => return None,
                None => Self::Other(quote!(#(#item)*)),
            });
            start = at + 1;
        }
        (start == tokens.len()).then(|| (quote!(#(#attributes)*), members))
    }
}

/// The item as it was written.
impl ToTokens for Member {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Function(head, block) => with_block(head, block),
            Self::Module(head, block) => with_block(head, block),
            Self::Impl(head, block) => with_block(head, block),
            Self::Other(item) => item.clone(),
        });
    }
}

/// An item that ends in a block, with `block` in that one's place.
pub fn with_block(head: &dyn ToTokens, block: &Group) -> TokenStream {
    let mut tokens = trees(head.to_token_stream());
    tokens.pop();
    quote!(#(#tokens)* #block)
}
