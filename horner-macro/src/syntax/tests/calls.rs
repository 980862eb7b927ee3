//! Inputs, bindings, options and the choice of variable.

use super::*;
use crate::number::Float;
use crate::syntax::{Fma, Primitive, Range, Scheme};
use proc_macro2::{Delimiter, Group};
use quote::quote;

fn labels(input: TokenStream) -> Vec<String> {
    read(Macro::Poly, input).inputs.into_iter().map(|input| input.label).collect()
}

/// As `macro_rules!` passes on a fragment.
fn forwarded(source: &str) -> Group {
    Group::new(Delimiter::None, tokens(source))
}

#[test]
fn the_formulas_own_inputs_come_before_the_bindings() {
    assert_eq!(labels(tokens("b*t + a*x + b, x = 1, t = 2,")), ["b", "a", "x", "t"]);
}

#[test]
fn a_place_is_one_input_and_code_with_effects_is_not() {
    assert_eq!(labels(tokens("self.a*C[2] + self.a + C[2]")), ["self.a", "C[2]"]);
    assert_eq!(labels(tokens("{a} + {a} + C[f()] + C[f()]")), ["{a}", "{a}", "C[f()]", "C[f()]"]);
    assert_eq!(labels(tokens("r#type + 2type")), ["type"]);
}

#[test]
fn only_commas_between_bindings_separate_them() {
    for value in [
        "f::<A, B>(1, 2)",
        "<M<A, Vec<B>> as T<C, D>>::K",
        "f::<fn(A) -> B, C>()",
        "a as M<A, B>",
        "a as f64 <= b",
        "|a, b| a",
        "move || a",
        "a < b",
        "a << b",
        "a | b",
        "a? || b",
        "a > b && f::<Vec<A>, B>()",
        "if <P<A, B>>::K { 1.0 } else { 2.0 }",
        "|n: f64| -> W<A, B> { n }",
        "match <P<A, B>>::K { _ => [1, 2] }[0]",
        "a as &M<A, B>",
        "gen::<A, B>(dyn, try!(a))",
        "return <P<A, B>>::K",
    ] {
        let call = read(Macro::Poly, tokens(&format!("x*y, x = {value}, y = c > d")));
        assert_eq!(call.inputs.len(), 2, "{value}");
        assert_eq!(call.inputs[0].value.to_string(), tokens(value).to_string());
    }
}

#[test]
fn a_forwarded_fragment_keeps_its_grouping() {
    for (fragment, expected) in [("1 + 1", 6), ("x^2 + 1", 30), ("x", 9), ("f(1) + 1", 15)] {
        let fragment = forwarded(fragment);
        let formula = read(Macro::Poly, quote!(x * #fragment)).formula;
        assert_eq!(value(&formula, &[3.into(), 5.into()]), expected.into());
    }
    for whole in ["2 * x + 1", r#""2x + 1""#].map(forwarded) {
        assert_eq!(value(&read(Macro::Poly, quote!(#whole)).formula, &[3.into()]), 7.into());
    }
    let (ty, slice) = (forwarded("a::B"), forwarded("a + b"));
    assert_eq!(labels(quote!(#ty::MAX * #slice[0])), ["a::B::MAX", "(a + b)[0]"]);
}

#[test]
fn a_forwarded_value_cannot_hide_the_variable_from_a_derivative() {
    let hidden = forwarded("2 * x");
    assert_refused(Macro::Derivs, quote!(x^2 + #hidden), "a function of `x`");
    for constant in ["{ 2 * x }", "2 * point.x"].map(forwarded) {
        read(Macro::Derivs, quote!(x^2 + #constant));
    }
}

#[test]
fn forwarded_fragments_serve_as_names_and_values() {
    let [x, scheme, order, ty, range] = ["x", "estrin", "2", "f32", "-1.0..=2.0"].map(forwarded);
    let input = quote!(a * #x, #x = #order; var = #x, scheme = #scheme, order = #order,
        type = #ty, over = #range);
    let call = read(Macro::Derivs, input);
    assert_eq!(call.variable, Some(1));
    assert_eq!(call.options.scheme.unwrap().value, Scheme::Estrin);
    assert_eq!(call.options.order.unwrap().value, 2);
    assert_eq!(call.options.primitive.unwrap().value, Primitive::Float(Float::F32));
    assert!(matches!(call.options.over.unwrap().value, Range::Numbers(..)));
}

#[test]
fn numbers_in_options_are_exact() {
    let source = r#"x; fma = never, about = 1/3, over = -1..="0x1.8p0", max_error = 2^-4,"#;
    let options = read(Macro::Poly, tokens(source)).options;
    let Range::Numbers(low, high) = options.over.unwrap().value else { panic!() };
    let found = [&options.about.unwrap(), &low, &high, &options.tolerances[0].1];
    assert_eq!(
        found.map(|n| value(n, &[])),
        [ratio(1, 3), ratio(-1, 1), ratio(3, 2), ratio(1, 16)]
    );
    assert_eq!(options.fma, Fma::Never);
}

#[test]
fn only_verify_takes_a_range_known_at_run_time() {
    for range in ["0.0..=PI", "range()", "(a..=b)"] {
        let over = read(Macro::Verify, tokens(&format!("x; over = {range}"))).options.over;
        assert!(matches!(over.unwrap().value, Range::Rust(_)));
        assert_refused(Macro::Poly, tokens(&format!("x; over = {range}")), "`over` needs");
        let bounded = tokens(&format!("x; over = {range}, max_error = 1"));
        assert_refused(Macro::Verify, bounded, "`over` needs");
    }
}

#[test]
fn the_variable_is_the_only_small_name_or_the_only_name() {
    for (source, expected) in [
        ("A*t + self.b", Some("t")),
        ("T^2 + c[0]", Some("T")),
        ("K*θ, θ = a", Some("θ")),
        ("a*t; var = a", Some("a")),
        ("5", None),
    ] {
        let call = read(Macro::Derivs, tokens(source));
        assert_eq!(call.variable.map(|input| &*call.inputs[input].label), expected, "{source}");
    }
    assert_eq!(read(Macro::Poly, tokens("a*t")).variable, None);
    for source in ["a*t; about = 1", "A*T; over = 0..=1", "1/self.x; overflow = guard"] {
        assert_refused(Macro::Poly, tokens(source), "var = ");
    }
}

#[test]
fn each_macro_refuses_what_means_nothing_to_it() {
    for (kind, source, expected) in [
        (Macro::Poly, "x; order = 1", "means nothing"),
        (Macro::Explain, "x; scheme = triangle", "does not take `scheme = triangle`"),
        (Macro::Approx, "x; scheme = estrin", "one of `scheme = horner`, `scheme = latency`"),
        (Macro::Approx, "x; max_error = 1, type = f16", "`type` takes `f32`, `f64`"),
        (Macro::Approx, "x; max_error = 1, type = i16", "`type = f32`"),
        (Macro::Poly, "x; within = 0..=1", "means nothing"),
        (Macro::Poly, "x; over = 0..", "both its ends"),
        (Macro::Verify, "x; over = a..", "`over` needs"),
        (Macro::Coeffs, "x; fma = never", "means nothing"),
        (Macro::Coeffs, "A*x", "`A`"),
        (Macro::Coeffs, "x, x = 1", "remove the binding"),
        (Macro::Verify, "x", "over = "),
        (Macro::Verify, "x; over = 0..=1, type = u8", "type = f32"),
        (Macro::Verify, "x, x = 1; over = 0..=1", "remove the binding"),
        (Macro::Taylor, "x; order = 4097", "4,096"),
        (Macro::Taylor, "x; order = -1", "whole number"),
        (Macro::Poly, "x; over = 0.0..1.0", "`over = 0.0..=1.0`"),
        (Macro::Poly, "x; shceme = estrin", "`scheme`?"),
        (Macro::Poly, "x; scheme = Estrin", "`scheme = estrin`?"),
    ] {
        assert_refused(kind, tokens(source), expected);
    }
}

#[test]
fn a_binding_with_in_is_a_slice() {
    let source =
        "a*x*y, a = 2, x in &xs[..n], y in f::<A, B>(); var = x, order = 1, into = [p, &mut q]";
    let call = read(Macro::Derivs, tokens(source));
    let slices: Vec<_> = call.inputs.iter().map(|input| input.is_slice).collect();
    assert_eq!(slices, [false, true, true]);
    assert_eq!(call.inputs[1].value.to_string(), tokens("&xs[..n]").to_string());
    let outputs = call.options.into.unwrap().value;
    assert_eq!(outputs.iter().map(TokenStream::to_string).collect::<Vec<_>>(), ["p", "& mut q"]);
}

#[test]
fn slices_and_outputs_must_match() {
    for (kind, source, expected) in [
        (Macro::Poly, "x*y, x in a, y in b", "`into = &mut results`"),
        (Macro::Poly, "t^2; into = ys", "`, t in &points`"),
        (Macro::Poly, "x, x in a; into = [p, q]", "one result for each point, but `into` has 2"),
        (Macro::Poly, "x, x in a; into = []", "a list of slices"),
        (Macro::Poly, "x, x in", "after `x in`"),
        (Macro::Poly, "x; x in a", "`, x in ...`"),
        (Macro::Poly, "ascending(c, x), c in a", "`c = ...`"),
        (Macro::Derivs, "x^3, x in a; order = 1", "2 results for each point, but only one"),
        (Macro::Taylor, "x^3, x in a; order = 2, into = [p, q]", "3 results"),
        (Macro::Verify, "a*x, a in b; var = x, over = 0..=1", "does not run over a slice"),
        (Macro::Coeffs, "x; into = ys", "means nothing"),
    ] {
        assert_refused(kind, tokens(source), expected);
    }
}
