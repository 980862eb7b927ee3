//! A function, taken apart and checked.

use super::body;
use super::generics::Generics;
use super::item::Item;
use super::parameter::Parameter;
use crate::error::{Error, Place, Result};
use crate::tokens::{find_word, is_word, trees, visible};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;

pub struct Function {
    pub item: Item,
    pub name: Ident,
    pub generics: Generics,
    /// The parameters as written, patterns included.
    pub parameter_list: Group,
    pub parameters: Vec<Parameter>,
    /// The return type and the `where` clause.
    pub output_and_bounds: Vec<TokenTree>,
    pub body: Group,
}

impl Function {
    /// Fails, with the reason, if the function cannot be cloned.
    pub fn new(item: Item) -> Result<Self> {
        let (name, rest) = item.header.split_first().ok_or_else(super::misplaced)?;
        let (generics, rest) = Generics::split(rest).ok_or_else(super::misplaced)?;
        let name = visible(std::slice::from_ref(name));
        let ([TokenTree::Ident(name)], [TokenTree::Group(list), output_and_bounds @ ..]) =
            (name.as_slice(), rest)
        else {
            return Err(super::misplaced());
        };
        if list.delimiter() != Delimiter::Parenthesis {
            return Err(super::misplaced());
        }
        item.qualifiers.iter().try_for_each(check_qualifier)?;
        check_output(output_and_bounds)?;
        Ok(Self {
            name: name.clone(),
            generics,
            body: item.block()?,
            parameters: Parameter::parse_list(list)?,
            parameter_list: list.clone(),
            output_and_bounds: output_and_bounds.to_vec(),
            item,
        })
    }

    /// A member of a dispatched module or `impl`, if it is a function that can be cloned.
    pub fn from_member(tokens: &[TokenTree]) -> Option<Self> {
        Self::new(Item::parse_member(tokens).filter(|item| item.is("fn"))?).ok()
    }

    pub fn qualifier(&self, word: &str) -> Option<&TokenTree> {
        self.item.qualifiers.iter().find(|qualifier| is_word(*qualifier, word))
    }

    /// Everything between the name and the body.
    pub fn signature(&self) -> Vec<TokenTree> {
        let Self { generics, parameter_list, output_and_bounds, .. } = self;
        trees(quote!(#generics #parameter_list #(#output_and_bounds)*))
    }

    /// The same with a plain name for each parameter, for a function that only passes them on.
    pub fn forwarding_signature(&self) -> TokenStream {
        let Self { generics, output_and_bounds, .. } = self;
        let parameters = self.parameters.iter().map(Parameter::declaration);
        let mut list = Group::new(Delimiter::Parenthesis, quote!(#(#parameters),*));
        list.set_span(self.parameter_list.span());
        quote!(#generics #list #(#output_and_bounds)*)
    }

    /// What follows a function's name in a call that passes on the parameters of that signature.
    pub fn forwarded_arguments(&self) -> TokenStream {
        // Lifetimes are left to inference, because late-bound ones may not be named.
        let generics = self.generics.arguments(|_| None);
        let arguments = self.parameters.iter().map(Parameter::argument);
        quote!(::#generics(#(#arguments),*))
    }

    /// Whether it needs the `impl` around it, which a nested function cannot see.
    pub fn uses_self(&self) -> bool {
        self.parameters.iter().any(Parameter::is_receiver)
            || find_word(&self.signature(), "Self").is_some()
            || body::names_outer_self(&self.body)
    }
}

fn check_qualifier(qualifier: &TokenTree) -> Result<()> {
    let (message, help) = if is_word(qualifier, "async") {
        (
            "`#[dispatch]` cannot clone an `async fn`: its body runs later, outside the clone",
            "move the loop into a plain `#[dispatch] fn` and call that",
        )
    } else if is_word(qualifier, "const") {
        (
            "`#[dispatch]` cannot clone a `const fn`: it asks the CPU at run time",
            "remove `const`, or call this from a plain `#[dispatch] fn`",
        )
    } else {
        return Ok(());
    };
    Err(Error::new(&Place::token(qualifier.span()), message).help(help))
}

fn check_output(output_and_bounds: &[TokenTree]) -> Result<()> {
    let output = output_and_bounds.split(|token| is_word(token, "where")).next();
    let output = output.and_then(|output| output.get("->".len()..)).unwrap_or_default();
    if find_word(output, "impl").is_none() {
        return Ok(());
    }
    let message = "`#[dispatch]` cannot return `impl Trait`: each clone would return its own type";
    Err(Error::new(&Place::of(output), message)
        .help("finish the work inside, and return a named type such as `Vec<f64>`"))
}
