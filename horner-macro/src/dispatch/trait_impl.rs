//! The clones of a trait's methods.
//!
//! The user's `impl` can hold no extra methods, and an inherent `impl` is not allowed for another
//! crate's type. So the clones go into a hidden trait, which has the same generic parameters as the
//! `impl` and is implemented for the same type.

use super::attributes::{self, CONDITIONS, LINT_LEVELS};
use super::emit::Cloner;
use super::generics::Generics;
use super::item::Item;
use super::neighbours::ours;
use super::parameter::before_colon;
use crate::tokens::{
    flattened, is_punct, is_word, position_outside_angles, regroup, split_list, starts_with, trees,
    visible,
};
use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// `impl<generics> trait_path for self_type bounds`, with a name for each elided lifetime.
pub struct TraitImpl<'a> {
    item: &'a Item,
    generics: Generics,
    trait_path: Vec<TokenTree>,
    self_type: TokenStream,
    /// The `where` clause.
    bounds: Vec<TokenTree>,
}

impl<'a> TraitImpl<'a> {
    /// Gives `None` for an inherent `impl`.
    pub fn new(item: &'a Item) -> Option<Self> {
        let (mut generics, header) = Generics::split(&item.header)?;
        let end = header.iter().position(|token| is_word(token, "where"));
        let (types, bounds) = header.split_at(end.unwrap_or(header.len()));
        // In an inherent `impl`, `for` can only introduce lifetimes, as in `dyn for<'a> Fn(&'a T)`.
        let at = position_outside_angles(types, |token| is_word(token, "for"))?;
        if is_punct(types.get(at + 1), "<") && is_punct(types.get(at + 2), "'") {
            return None;
        }
        let trait_path = name_lifetimes(&visible(&types[..at]), &mut generics);
        let self_type = name_lifetimes(&visible(&types[at + 1..]), &mut generics);
        let self_type = quote!(#(#self_type)*);
        let mut this = Self { item, generics, trait_path, self_type, bounds: with_implied(bounds) };
        this.trait_path = trees(this.with_concrete_self(&this.trait_path, &[]));
        Some(this)
    }

    /// The path by which the user's `impl` calls the clones.
    pub fn path_to_clones(&self) -> TokenStream {
        let arguments = self.generics.arguments(|_| Some(quote!('_)));
        quote!(<Self as __HornerClones #arguments>)
    }

    /// The user's `impl`, the hidden trait and its `impl`, in a scope of their own.
    pub fn with_hidden_trait(
        &self,
        dispatchers: &TokenStream,
        cloners: &[Cloner],
        members: &[Vec<TokenTree>],
    ) -> TokenStream {
        let Self { generics, trait_path, self_type, bounds, .. } = self;
        // `Self::Output` in a clone must find a type of that name in the hidden trait. That trait
        // repeats the `impl`'s associated types, unless a signature names one of a supertrait. Only
        // then does it extend the user's trait, whose own bounds it may be unable to state.
        let mut types: Vec<_> = members.iter().filter_map(|m| AssociatedType::new(m)).collect();
        let declares =
            |pair: &&[TokenTree]| is_word(&pair[0], "type") || is_word(&pair[0], "const");
        let declared = members.iter().flat_map(|member| member.windows(2).find(declares));
        let names: Vec<_> = declared.map(|pair| pair[1].to_string()).collect();
        let is_inherited = |tokens: &[TokenTree]| {
            after_self(tokens).is_some_and(|name| !names.contains(&name.to_string()))
        };
        let needs_supertrait = cloners.iter().any(|cloner| {
            flattened(&cloner.function.signature()).collect::<Vec<_>>().windows(4).any(is_inherited)
        });
        let supertrait = needs_supertrait.then(|| {
            types.clear();
            quote!(: #(#trait_path)*)
        });
        let type_declarations = types.iter().map(|t| &t.declaration);
        let type_definitions = types.iter().flat_map(|t| t.definition);

        let declarations = cloners.iter().map(|cloner| {
            let signature = trees(cloner.function.forwarding_signature());
            cloner.declarations(&self.with_concrete_self(&signature, &names))
        });
        let clones = cloners.iter().flat_map(Cloner::clones);
        let concrete_bounds = self.with_concrete_self(bounds, &names);
        let parameters = self.with_concrete_self(&trees(quote!(#generics)), &names);
        let arguments = generics.arguments(Some);
        let attributes = attributes::select(&self.item.attributes, &[CONDITIONS, LINT_LEVELS]);
        // A trait's methods are in scope in its own `impl` without an import, but not in ours.
        let trait_name = trait_path.split(|token| is_punct(token, "<")).next().unwrap_or_default();
        let end = trait_name.iter().rposition(|token| !is_punct(token, ":")).map_or(0, |at| at + 1);
        let trait_name = trait_name[..end].iter().map(|token| match token {
            TokenTree::Ident(name) if name != "$crate" => ours(name).into(),
            _ => token.clone(),
        });
        quote! {
            #attributes
            const _: () = {
                use #(#trait_name)* as _;
                trait __HornerClones #parameters #supertrait #concrete_bounds {
                    #(#type_declarations)* #(#declarations)*
                }
                impl #generics __HornerClones #arguments for #self_type #(#bounds)* {
                    #(#type_definitions)* #(#clones)*
                }
                #dispatchers
            };
        }
    }

    /// Writes the implementing type for `Self`. In a trait's declaration `Self` is any type, so
    /// `Vec<Self>` and the like would not compile there. `names` are the `impl`'s own types and
    /// constants.
    fn with_concrete_self(&self, tokens: &[TokenTree], names: &[String]) -> TokenStream {
        let Self { trait_path, self_type, .. } = self;
        let mut in_receiver = false;
        let replace = |(at, token): (usize, &TokenTree)| {
            // The receiver's type, as in `self: Box<Self>`, must go on naming `Self`.
            in_receiver = is_word(token, "self") && !starts_with(&tokens[at + 1..], "::")
                || in_receiver && !is_punct(token, ",");
            match (token, after_self(&tokens[at..])) {
                _ if in_receiver => quote!(#token),
                (TokenTree::Group(group), _) => {
                    let contents = self.with_concrete_self(&trees(group.stream()), names);
                    TokenTree::from(regroup(group, contents)).into()
                }
                (_, Some(name)) if names.contains(&name.to_string()) => {
                    quote!(<#self_type as #(#trait_path)*>)
                }
                // `&Self` stays: the type's own lifetimes would make an elided one ambiguous.
                (_, None) if is_word(token, "Self") && !ends_in_bare_reference(&tokens[..at]) => {
                    quote!((#self_type))
                }
                _ => quote!(#token),
            }
        };
        tokens.iter().enumerate().map(replace).collect()
    }
}

fn ends_in_bare_reference(tokens: &[TokenTree]) -> bool {
    is_punct(tokens.iter().nth_back(usize::from(is_word(tokens.last(), "mut"))), "&")
}

/// The `where` clause, with `T: 'a` added for each bound on `&'a T`. An `impl` for a reference
/// implies that, but a trait's declaration has to state it.
fn with_implied(clause: &[TokenTree]) -> Vec<TokenTree> {
    let [keyword, predicates @ ..] = clause else { return Vec::new() };
    let mut implied = TokenStream::new();
    for predicate in split_list(predicates) {
        if let [and, tick, name, referent @ ..] = before_colon(predicate) {
            if is_punct(and, "&") && is_punct(tick, "'") {
                let referent = &referent[usize::from(is_word(referent.first(), "mut"))..];
                implied.extend(quote!(#(#referent)*: #tick #name,));
            }
        }
    }
    trees(quote!(#keyword #implied #(#predicates)*))
}

/// The `Name` of a leading `Self::Name`.
fn after_self(tokens: &[TokenTree]) -> Option<&TokenTree> {
    tokens.get(3).filter(|_| is_word(&tokens[0], "Self") && starts_with(&tokens[1..], "::"))
}

/// Gives each `'_` and bare `&` a lifetime of its own, so that the type can be written again
/// elsewhere. Those in `Fn(&T)` and `fn(&T)` belong to that signature, and are left alone.
fn name_lifetimes(tokens: &[TokenTree], generics: &mut Generics) -> Vec<TokenTree> {
    let mut named = Vec::new();
    let mut in_signature = false;
    for (at, token) in tokens.iter().enumerate() {
        let is_anonymous = is_word(token, "_") && is_punct(named.last(), "'");
        let is_bare = is_punct(token, "&") && !is_punct(tokens.get(at + 1), "'");
        match token {
            TokenTree::Group(group) if !in_signature => {
                in_signature = group.delimiter() == Delimiter::Parenthesis
                    && matches!(named.last(), Some(TokenTree::Ident(name)) if name != "mut")
                    && !is_punct(named.iter().nth_back(1), "'");
                let contents = trees(group.stream());
                let contents =
                    if in_signature { contents } else { name_lifetimes(&contents, generics) };
                named.push(regroup(group, contents.into_iter().collect()).into());
            }
            _ if (is_anonymous || is_bare) && !in_signature => {
                let ident = format_ident!("__elided{}", generics.0.len());
                let lifetime: Vec<TokenTree> =
                    vec![Punct::new('\'', Spacing::Joint).into(), ident.into()];
                if is_bare {
                    named.extend(quote!(#token #(#lifetime)*));
                } else {
                    named.extend_from_slice(&lifetime[1..]);
                }
                generics.0.insert(0, lifetime);
            }
            _ => {
                in_signature &= !is_punct(token, ",");
                named.push(token.clone());
            }
        }
    }
    named
}

/// `type Name<..> = Type where ..;` in the user's `impl`.
struct AssociatedType<'a> {
    definition: &'a [TokenTree],
    /// The same without its value, for the hidden trait.
    declaration: TokenStream,
}

impl<'a> AssociatedType<'a> {
    fn new(definition: &'a [TokenTree]) -> Option<Self> {
        definition.iter().find(|&token| is_word(token, "type"))?;
        let equals = position_outside_angles(definition, |token| is_punct(token, "="))?;
        let end = definition.iter().position(|t| is_word(t, "where") || is_punct(t, ";"))?;
        let (head, bounds) = (&definition[..equals.min(end)], &definition[end..]);
        // The `where` clause is also allowed before the `=`.
        let bounds =
            if end < equals { &definition[end..equals] } else { &bounds[..bounds.len() - 1] };
        let declaration = quote!(#(#head)*: ?::core::marker::Sized #(#bounds)*;);
        Some(Self { definition, declaration })
    }
}
