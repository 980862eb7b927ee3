//! The annotated function, taken apart and checked.

use super::body;
use super::parameter::Parameter;
use crate::error::{Error, Place, Result};
use crate::tokens::{as_block, find_word, is_punct, is_word, trees, visible};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{AttrStyle, Attribute, Generics, Token, Visibility};

pub struct Function {
    /// The outer attributes, then the body's inner ones, made outer.
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    /// `unsafe` and `extern "C"`.
    pub qualifiers: Vec<TokenTree>,
    pub fn_token: Token![fn],
    pub name: Ident,
    pub generics: Generics,
    /// The parameters as written, for the clones.
    pub parameter_list: Group,
    pub parameters: Vec<Parameter>,
    /// The return type and the `where` clause.
    pub output_and_bounds: Vec<TokenTree>,
    /// The block, without its inner attributes.
    pub body: Group,
}

/// A function up to its parameters, and the tokens from there on.
struct Head {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    qualifiers: Vec<TokenTree>,
    fn_token: Token![fn],
    name: Ident,
    generics: Generics,
    rest: Vec<TokenTree>,
}

impl Head {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        let mut qualifiers = Vec::new();
        while !input.peek(Token![fn]) {
            qualifiers.push(input.parse()?);
        }
        Ok(Self {
            attributes,
            visibility,
            qualifiers: visible(&qualifiers),
            fn_token: input.parse()?,
            name: input.parse()?,
            generics: input.parse()?,
            rest: trees(input.parse()?),
        })
    }
}

impl Function {
    pub fn parse(item: TokenStream) -> Result<Self> {
        let Head { mut attributes, visibility, qualifiers, fn_token, name, generics, rest } =
            Head::parse.parse2(item).map_err(|_| not_a_function())?;
        let [TokenTree::Group(parameter_list), output_and_bounds @ .., last] = rest.as_slice()
        else {
            return Err(not_a_function());
        };
        if parameter_list.delimiter() != Delimiter::Parenthesis {
            return Err(not_a_function());
        }
        qualifiers.iter().try_for_each(check_qualifier)?;
        check_output(output_and_bounds)?;
        let block = as_block(last).ok_or_else(|| no_body(last))?;
        let (inner, body) = body::split_inner_attributes(&block);
        let inner = Attribute::parse_inner
            .parse2(inner)
            .map_err(|error| Error::new(&Place::token(error.span()), error.to_string()))?;
        attributes.extend(inner.into_iter().map(|a| Attribute { style: AttrStyle::Outer, ..a }));
        Ok(Self {
            attributes,
            visibility,
            qualifiers,
            fn_token,
            name,
            generics,
            parameters: Parameter::parse_list(parameter_list)?,
            parameter_list: parameter_list.clone(),
            output_and_bounds: output_and_bounds.to_vec(),
            body,
        })
    }

    /// Whether it needs the `impl` around it, which a nested function cannot see.
    pub fn uses_self(&self) -> bool {
        let mut signature = trees(self.generics.to_token_stream());
        signature.push(self.parameter_list.clone().into());
        signature.extend_from_slice(&self.output_and_bounds);
        self.parameters.iter().any(Parameter::is_receiver)
            || find_word(&signature, "Self").is_some()
            || body::names_outer_self(&self.body)
    }
}

fn not_a_function() -> Error {
    Error::new(&Place::token(Span::call_site()), "`#[dispatch]` goes on a function")
        .help("put it on each `fn` whose loop evaluates polynomials")
}

fn no_body(last: &TokenTree) -> Error {
    if !is_punct(last, ";") {
        return not_a_function();
    }
    Error::new(&Place::token(last.span()), "`#[dispatch]` needs a body to clone")
        .help("put it on the free function or inherent method that does the work")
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
