//! Tokens without positions, as rust-analyzer and some macros give them.

use super::*;
use proc_macro2::Span;

fn all_at(span: Span, source: &str) -> TokenStream {
    let moved = |mut token: TokenTree| {
        token.set_span(span);
        token
    };
    tokens(source).into_iter().map(moved).collect()
}

/// Outside a macro, `call_site` starts and ends at one position, as every span of rust-analyzer does.
fn without_positions(source: &str) -> TokenStream {
    all_at(Span::call_site(), source)
}

fn at_one_token(source: &str) -> TokenStream {
    all_at(tokens("generated").into_iter().next().unwrap().span(), source)
}

#[test]
fn nothing_is_refused_for_positions_that_are_unknown() {
    let cases = [
        ("2a + 3b - 1", 20, 1),
        ("d^2 + 2d + 1", 16, 1),
        ("2.5 f + 2 d0", 35, 2),
        ("2e1 x + e1x", 65, 1),
    ];
    for form in [tokens, without_positions, at_one_token] {
        assert_values(form, &cases);
    }
}

#[test]
fn an_operator_of_two_characters_needs_no_position() {
    // rust-analyzer hands these on as if they had the gaps.
    assert_values(without_positions, &[("x * * 2 + x . ^ 2 + x . * x . / 9", 19, 1)]);
    assert_refusals(tokens, &[("x * *y", "a reference needs no `*`")]);
}

#[test]
fn a_literals_suffix_needs_no_position() {
    assert_refusals(without_positions, &[("2d0*x", "exponent"), ("1.5f*x", "C's suffix")]);
}
