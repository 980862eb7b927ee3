//! What only `approx!` reads. The expected values come from rustc's reading of the same text.

use super::*;
use crate::syntax::{Comparison, Function, Range};
use proc_macro2::{Delimiter, Group};
use quote::quote;

fn approx(formula: TokenStream) -> Call {
    read(Macro::Approx, quote!(#formula; max_error = 1))
}

#[track_caller]
fn assert_approx_refuses(formula: TokenStream, expected: &str) {
    assert_refused(Macro::Approx, quote!(#formula; max_error = 1), expected);
}

/// The tree's value in `f64`.
fn at(expr: &Expr, x: f64) -> f64 {
    let of = |expr| at(expr, x);
    match &expr.kind {
        ExprKind::Number(number) => number.rounded()[crate::number::Float::F64 as usize],
        ExprKind::Input(index) => [x][*index],
        ExprKind::Pi => std::f64::consts::PI,
        ExprKind::Negated(inner) => -of(inner),
        ExprKind::Sum(terms) => terms.iter().map(of).sum(),
        ExprKind::Product(factors) => factors
            .iter()
            .map(|f| if f.divides { 1.0 / of(&f.expr) } else { of(&f.expr) })
            .product(),
        ExprKind::Power { base, exponent, .. } => of(base).powf(of(exponent)),
        ExprKind::Extremum { is_max: true, operands } => of(&operands[0]).max(of(&operands[1])),
        ExprKind::Extremum { operands, .. } => of(&operands[0]).min(of(&operands[1])),
        ExprKind::If(choice) => {
            let left = if choice.condition.of_abs { x.abs() } else { x };
            let right = of(&choice.condition.bound);
            let holds = match choice.condition.comparison {
                Comparison::Less => left < right,
                Comparison::LessOrEqual => left <= right,
                Comparison::Greater => left > right,
                Comparison::GreaterOrEqual => left >= right,
            };
            of(if holds { &choice.then } else { &choice.otherwise })
        }
        ExprKind::Function(function, argument) => (match function {
            Function::Exp => f64::exp,
            Function::Ln => f64::ln,
            Function::Log2 => f64::log2,
            Function::Log10 => f64::log10,
            Function::Sqrt => f64::sqrt,
            Function::Sin => f64::sin,
            Function::Abs => f64::abs,
            Function::Asinh => f64::asinh,
            _ => panic!("no test here calls {function:?}"),
        })(of(argument)),
        ExprKind::List(_) => panic!("no test here writes a list"),
    }
}

/// `formula` may go on with bindings.
#[track_caller]
fn assert_means(formula: TokenStream, expected: impl Fn(f64) -> f64) {
    let call = approx(formula.clone());
    for x in [-2.0, -0.5, 0.25, 0.5, 1.0, 3.0] {
        let (found, expected) = (at(&call.formula, x), expected(x));
        let agrees = (found - expected).abs() <= 1e-14 * expected.abs();
        assert!(agrees || found.is_nan() && expected.is_nan(), "{formula} at {x} is {found}");
    }
}

/// Each is read as tokens and as a string.
macro_rules! assert_read_as_rust {
    ($x:ident: $($formula:expr),* $(,)?) => {$(
        for form in [tokens, string] {
            assert_means(form(stringify!($formula)), |$x: f64| $formula);
        }
    )*};
}

#[test]
#[allow(clippy::manual_clamp)]
fn methods_mean_what_they_do_in_rust() {
    assert_read_as_rust!(x:
        1.0 / (1.0 + (-x).exp()),
        -x.abs().powf(2.4).powi(2),
        -2.0_f64.sqrt() * x / 3.0 * x.asinh(),
        x.ln_1p() + 3.0 * x.exp_m1(),
        2.0 / x.recip() - x.to_degrees().to_radians().sin(),
        x.log(3.0) + x.hypot(x + 2.0),
        x.mul_add(x - 2.0, 5.0,) * x.midpoint(7.0),
        x.clamp(0.3,2.0) + x.min(0.4) * x.max(-1.0),
        f64::max(f64::exp(x), 2.0) + f64::powi(x, 3) + f64::mul_add(x, 2.0, 3.5),
    );
}

#[test]
fn constants_have_the_values_that_rust_rounds() {
    macro_rules! check {
        ($($name:ident)*) => { assert_read_as_rust!(x: $(x / core::f64::consts::$name),*) };
    }
    check!(PI TAU E FRAC_PI_2 FRAC_PI_3 FRAC_PI_4 FRAC_PI_6 FRAC_PI_8 FRAC_1_PI FRAC_2_PI
        FRAC_2_SQRT_PI SQRT_2 FRAC_1_SQRT_2 LN_2 LN_10 LOG2_E LOG10_E LOG2_10 LOG10_2);
    assert_read_as_rust!(x: x * f64::EPSILON, x.max(f64::MIN_POSITIVE), x.max(f64::MIN), x.min(f64::MAX));
    assert_means(tokens("x * ::std::f32::consts::PI"), |x| x * std::f64::consts::PI);
    assert_means(tokens("x * f32::MAX"), |x| x * f64::from(f32::MAX));
}

#[test]
fn pi_stays_a_factor_of_the_whole_angle() {
    for source in ["f32::consts::TAU * x", "x.to_radians()", "x * (pi/2)"] {
        let ExprKind::Product(factors) = approx(tokens(source)).formula.kind else { panic!() };
        assert!(factors.iter().any(|factor| matches!(factor.expr.kind, ExprKind::Pi)), "{source}");
    }
}

#[test]
fn conditions_mean_what_they_do_in_rust() {
    assert_read_as_rust!(x:
        if x <= 0.5 { x } else if x < 3.0 { 5.0 } else { x.ln() },
        if 0.5 <= x { 1.0 } else if -0.5 > x { 2.0 } else { 3.0 },
        if 1.0 < x.abs() { 1.0 } else if 0.25 >= x { 2.0 } else { 3.0 },
        2.0 * if x.abs() >= 2.0_f64.sqrt() { x } else { 7.0 } + 1.0,
        (if x > 0.25 { if x > 1.0 { 1.0 } else { x } } else { -x }).exp(),
    );
    let expected = |x: f64| if x.abs() <= 0.5 { 12.0 * x } else { x * x };
    assert_means(tokens("if abs(x) <= 1/2 { 12x } else { x^2 }"), expected);
    assert_means(string(r"y = if abs(x) ≤ \frac{1}{2} {12x} else {x^{2}}"), expected);
}

#[test]
fn fragments_serve_as_receivers_constants_and_branches() {
    let [x, pi, branch] = ["x", "core::f32::consts::PI", "{ 2.0 }"]
        .map(|source| Group::new(Delimiter::None, tokens(source)));
    assert_means(quote!(if #x < 1 #branch else { #x.exp() * #pi }), |x| {
        if x < 1.0 { 2.0 } else { x.exp() * std::f64::consts::PI }
    });
}

#[test]
fn a_new_function_may_still_name_the_variable() {
    for form in [tokens, string] {
        assert_means(form("max(min(1,2*x), 0) + abs(x)"), |x| (2.0 * x).clamp(0.0, 1.0) + x.abs());
        assert_means(form("abs(abs + 2)"), |x| x * (x + 2.0));
        assert_means(form("min/60"), |x| x / 60.0);
    }
    assert_means(string("max(1,5 + max)"), |x| x * (1.5 + x));
    assert_means(string("2 if"), |x| 2.0 * x);
    assert_means(tokens("max(3), max = y"), |x| 3.0 * x);
}

#[test]
fn what_cannot_be_read_is_explained() {
    for (source, expected) in [
        ("x.sin_cos()", "two values"),
        ("x.floor()", "a jump"),
        ("x.atan2(2.0)", "(a / b).atan()"),
        ("f32::signum(x)", "if x < 0"),
        ("x.secant()", "no method `secant`"),
        ("x.log()", "`x.log(base)`"),
        ("max(x)", "`max(x, other)`"),
        ("if x < 1 { x }", "and an `else`"),
        ("if x { 1 } else { 2 }", "expected `<`"),
        ("if x < 1 { 1 } else 2", "expected `{` or `if`"),
        ("if 2x < 1 { 1 } else { 2 }", "compare the variable"),
        ("if x < x^2 { 1 } else { 2 }", "compare the variable"),
        ("if 0 < x < 1 { 1 } else { 2 }", "`else if`"),
        ("x < 1", "write a choice"),
    ] {
        assert_approx_refuses(tokens(source), expected);
        assert_approx_refuses(string(source), expected);
    }
    for (source, expected) in [
        ("if x > 0 && x < 1 { 1 } else { 2 }", "`else if`"),
        ("if x == 0 { 1 } else { 2 }", "one comparison"),
        ("libm::expf(x)", "write the formula out"),
        ("exp(n as f32)", "in a binding"),
        ("sin(PI * x)", "`, PI = core::f64::consts::PI`"),
        ("x * consts::E", "write `core::f64::consts::E`"),
    ] {
        assert_approx_refuses(tokens(source), expected);
    }
    assert_refused(Macro::Poly, tokens("if x < 1 { 1 } else { 2 }"), "not part of a polynomial");
    assert_refused(Macro::Poly, string("x <= 1"), "not part of a polynomial");
}

#[test]
fn two_slips_are_refused_with_both_readings() {
    for (source, expected) in [
        ("3x^1/2.2", "`x^(1/2.2)` or `x/2.2`"),
        ("(x+1)^1/3", "`(x+1)^(1/3)` or `(x+1)/3`"),
        ("e^-2x", "`e^(-2x)` or `e^-2*x`"),
        ("1 + e^0.5x^2", "`e^(0.5x^2)` or `e^0.5*x^2`"),
    ] {
        assert_approx_refuses(tokens(source), expected);
        assert_approx_refuses(string(source), expected);
    }
    assert_approx_refuses(tokens("x^1/G, G = 2.2"), "`x^(1/G)`");
    for source in
        ["x^2/2", "2^-3x", "e^-x sin(x)", "e^-2*x", "x^-1/2", "x^(1)/2", "2^1/x", "x^1/1", "e^x x"]
    {
        approx(tokens(source));
    }
    assert_means(string("e²x + e^{2}x"), |x| 2.0 * 2.0_f64.exp() * x);
    read(Macro::Poly, tokens("x^1/2 + e^2x"));
}

#[test]
fn a_name_bound_to_a_number_is_that_number() {
    assert_means(tokens("B^2/T + k, B = -3, k = 1.0 / 4.0"), |t| 9.0 / t + 0.25);
    assert_means(tokens("if x < A { A x } else { 2A }, A = 0.5_f32, x = 7.0"), |x| {
        if x < 0.5 { 0.5 * x } else { 1.0 }
    });
    assert_means(tokens("x*w, w = 2*pi"), |x| x * std::f64::consts::TAU);
    for (kind, source, variable) in [
        (Macro::Approx, "exp(x), x = 2.0; max_error = 1", "2.0"),
        (Macro::Approx, "a*b, a = 2.0, b = 3.0; var = b, max_error = 1", "3.0"),
        (Macro::Approx, "k*X, k = 2, X in xs, END = 4; over = 0..=END, max_error = 1", "xs"),
        (Macro::Poly, "a*T, a = 2; over = 0..=1, max_error = 1", "T"),
        (Macro::Explain, "a*t, a = 2; over = 0..=1", "t"),
    ] {
        let call = read(kind, tokens(source));
        let values: Vec<_> = call.inputs.iter().map(|input| input.value.to_string()).collect();
        assert_eq!((values, call.variable), (vec![variable.to_owned()], Some(0)), "{source}");
    }
    assert_eq!(read(Macro::Poly, tokens("a*T, a = 2")).inputs.len(), 2);
    assert_approx_refuses(tokens("exp(x/B)"), "`, B = 2.5`");
    assert_approx_refuses(tokens("exp(x*k)"), "`, k = 2.5`");
    assert_approx_refuses(tokens("x - K*sin(x), K = e"), "cannot see the value of `K`");
    assert_approx_refuses(tokens("x*A, A = 1, B = 2"), "does not use it");
}

#[test]
fn a_range_may_be_open() {
    let numbers = |ends: [Option<&Expr>; 2]| ends.map(|end| end.map(|end| at(end, 0.0)));
    for (range, expected) in
        [("2..", [Some(2.0), None]), ("..=-0.5", [None, Some(-0.5)]), ("(..)", [None, None])]
    {
        let source = format!("x; over = {range}, within = {range}, max_error = 1");
        let options = read(Macro::Approx, tokens(&source)).options;
        let Range::Open(low, high) = options.over.unwrap().value else { panic!("{range}") };
        assert_eq!(numbers([low.as_deref(), high.as_deref()]), expected);
        assert_eq!(numbers(options.within.unwrap().value.each_ref().map(Option::as_ref)), expected);
    }
    assert!(matches!(approx(tokens("x")).options.over.unwrap().value, Range::Open(None, None)));
    for (options, expected) in [
        ("over = ..0", "`over = ..=0`"),
        ("within = 0..1", "`within = 0..=1`"),
        ("over = 0..=", "both its ends"),
        ("over = 0..=f32::INFINITY", "`over = 0..`"),
        ("exact_at = [0, 1, 2, 3, 4]", "four points"),
    ] {
        assert_refused(Macro::Approx, tokens(&format!("x; max_error = 1, {options}")), expected);
    }
    let four = read(Macro::Approx, tokens("x; max_error = 1, exact_at = [0, 1, 2, max(3, 1)]"));
    assert_eq!(
        four.options.exact_at.iter().map(|point| at(point, 0.0)).collect::<Vec<_>>(),
        [0.0, 1.0, 2.0, 3.0]
    );
}
