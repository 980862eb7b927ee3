//! The syntax stage alone: a tree is judged by its exact value, term by term.

mod awkward_names;
mod calls;
mod formulas;
mod functions;
mod positions;
mod properties;
mod rewrites;
mod sources;

use super::{Call, Expr, ExprKind, Macro, parse};
use crate::number::Rational;
use proc_macro2::{Literal, TokenStream, TokenTree};

fn tokens(source: &str) -> TokenStream {
    source.parse().unwrap_or_else(|_| panic!("`{source}` does not lex as Rust"))
}

fn string(text: &str) -> TokenStream {
    TokenTree::from(Literal::string(text)).into()
}

fn ratio(numerator: i64, denominator: i64) -> Rational {
    Rational::new(numerator.into(), denominator.into())
}

fn read(kind: Macro, input: TokenStream) -> Call {
    let source = input.to_string();
    parse(kind, input).unwrap_or_else(|error| panic!("`{source}` is refused: {}", error.text()))
}

/// The formula's value where its inputs, in order, have the values `at`.
fn value(expr: &Expr, at: &[Rational]) -> Rational {
    match &expr.kind {
        ExprKind::Number(number) => number.clone(),
        ExprKind::Input(input) => at[*input].clone(),
        ExprKind::Function(..)
        | ExprKind::Pi
        | ExprKind::Extremum { .. }
        | ExprKind::If(_)
        | ExprKind::List(_) => {
            panic!("this has no rational value")
        }
        ExprKind::Negated(inner) => -&value(inner, at),
        ExprKind::Sum(terms) => terms.iter().fold(0.into(), |sum, term| &sum + &value(term, at)),
        ExprKind::Product(factors) => factors.iter().fold(1.into(), |product, factor| {
            let own = value(&factor.expr, at);
            &product * &if factor.divides { own.reciprocal().unwrap() } else { own }
        }),
        ExprKind::Power { base, exponent, .. } => {
            let exponent = value(exponent, at).to_i128().unwrap();
            let power = value(base, at).pow(exponent.unsigned_abs() as u64).unwrap();
            if exponent < 0 { power.reciprocal().unwrap() } else { power }
        }
    }
}

#[track_caller]
fn assert_refused(kind: Macro, input: TokenStream, expected: &str) {
    let source = input.to_string();
    let Err(error) = parse(kind, input) else { panic!("`{source}` is accepted") };
    assert!(error.text().contains(expected), "`{source}` gives: {}", error.text());
}

/// Each case is a formula and its value, as a fraction, where its inputs are 3, 5 and 7.
#[track_caller]
fn assert_values(form: fn(&str) -> TokenStream, cases: &[(&str, i64, i64)]) {
    for &(source, numerator, denominator) in cases {
        let formula = read(Macro::Poly, form(source)).formula;
        let found = value(&formula, &[3, 5, 7].map(Rational::from));
        assert_eq!(found, ratio(numerator, denominator), "{source}");
    }
}

#[track_caller]
fn assert_refusals(form: fn(&str) -> TokenStream, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_refused(Macro::Poly, form(source), expected);
    }
}
