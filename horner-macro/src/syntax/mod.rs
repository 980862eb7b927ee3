//! The first stage: reads a macro call into an expression tree, with its inputs and options.
//!
//! [`call`] splits the call into a formula, bindings and options. [`lexer`] turns the formula into
//! [`lexeme`]s, [`reading`] settles or refuses whatever can be read in two ways, and [`grammar`]
//! builds the [`tree`].

mod call;
mod grammar;
mod lexeme;
mod lexer;
mod reading;
#[cfg(test)]
mod tests;
mod tree;
mod words;

pub use call::slices::check_outputs;
pub use tree::*;

use crate::error::{Error, Place, Result, abridged};
use crate::tokens::unwrapped;
use call::inputs::Inputs;
use call::numbers::BoundNumbers;
use call::rules::{Need, Needs};
use call::{arguments, options, slices};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

pub fn parse(kind: Macro, input: TokenStream) -> Result<Call> {
    let tokens: Vec<_> = input.into_iter().collect();
    let arguments = arguments::split(&tokens)?;
    let (bindings, place) = (&arguments.bindings[..], Place::of(arguments.formula));
    let bound = bindings.iter().map(|binding| &*binding.name.text).collect();
    let lexemes = reading::read(kind, arguments.formula, &bound)?;
    let inputs = Inputs::of(&lexemes, bindings)?;

    let needs = Needs::of(kind, &arguments.options, &lexemes)?;
    let proved_for = needs.first_with(Need::Proof);
    // Without a proof a binding is only Rust code, and so is the binding of a lone variable.
    let may_be_numbers = proved_for.is_some() && inputs.all.len() > 1;
    let mut numbers = BoundNumbers::among(kind, if may_be_numbers { bindings } else { &[] });
    let (options, var) = options::parse(kind, &arguments.options, &mut numbers)?;
    inputs.check_bindings_are_used(&numbers)?;
    needs.check(&options, &inputs.all)?;

    let variable = match var {
        Some(var) => inputs.named_variable(&var)?,
        None => inputs.evident_variable(&needs, &numbers, &place)?,
    };
    let mentions = match proved_for {
        Some(needed_by) => inputs.mentions_in_proof(needed_by, variable, &numbers)?,
        None => inputs.mentions.iter().map(|&input| ExprKind::Input(input)).collect(),
    };
    let formula = grammar::parse(kind, &lexemes, &mentions, &place)?;
    check_inputs(kind, &inputs, variable)?;
    match variable {
        _ if !kind.has_orders() => {}
        Some(variable) => inputs.check_variable_is_not_hidden(variable)?,
        None => check_no_argument_is_forwarded(arguments.formula)?,
    }
    let (mut inputs, mut variable) = (inputs.all, variable);
    if proved_for.is_some() {
        inputs = variable.map(|input| inputs.swap_remove(input)).into_iter().collect();
        variable = variable.map(|_| 0);
    }
    let call = Call { kind, formula, inputs, variable, options };
    slices::check(&call).map(|()| call)
}

/// A user's macro may write `derivs!($x^2)` and be given a number for `$x`. The formula is then a
/// constant, and its derivatives would silently be zero.
fn check_no_argument_is_forwarded(formula: &[TokenTree]) -> Result<()> {
    let mut pending = unwrapped(formula).to_vec();
    while let Some(token) = pending.pop() {
        let TokenTree::Group(group) = token else { continue };
        if group.delimiter() == Delimiter::None {
            let message =
                "a macro passed on this number in place of a name, so the formula has no variable";
            return Err(Error::new(&Place::token(group.span()), message)
                .help("bind it to a name: `derivs!(x^2, x = $x)`"));
        }
        pending.extend(group.stream());
    }
    Ok(())
}

/// Refuses the values that a macro cannot use: `coeffs!` evaluates nothing, and `verify!` chooses
/// the values of its variable.
fn check_inputs(kind: Macro, inputs: &Inputs, variable: Option<usize>) -> Result<()> {
    for (index, input) in inputs.all.iter().enumerate() {
        let (is_variable, is_bound) = (variable == Some(index), inputs.binding_of(index).is_some());
        let name = abridged(&input.label);
        let why = match kind {
            _ if input.is_list => continue,
            Macro::Coeffs if !is_variable => {
                let message = format!(
                    "`coeffs!` gives constants, and a macro cannot see the value of `{name}`"
                );
                return Err(Error::new(&input.place, message).help("write the number out"));
            }
            Macro::Coeffs if is_bound => "`coeffs!` does not evaluate the formula",
            Macro::Verify if is_variable && is_bound => "`verify!` samples it from `over`",
            _ => continue,
        };
        let message = format!("`{name}` cannot be bound: {why}");
        return Err(Error::new(&input.place, message).help("remove the binding"));
    }
    Ok(())
}
