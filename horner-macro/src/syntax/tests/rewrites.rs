//! Each rewrite that a message suggests is read, and means what the message says.

use super::*;
use crate::error::Error;
use crate::number::Float;
use crate::syntax::lexer::characters::plain;

/// `source` with each rewrite from the error's help in place of the piece that the error marks.
fn rewritten(source: &str, error: &Error) -> Vec<String> {
    let (text, place) = (error.text(), error.place());
    let (source, piece) = match &place.piece {
        Some((_, bytes)) => (plain(source), bytes.clone()),
        None => (source.into(), place.first.byte_range().start..place.last.byte_range().end),
    };
    let help = text.split_once("help: write ").map_or("", |(_, help)| help);
    let help = help.split(", or bind").next().unwrap_or(help);
    let rewrites = help.split('`').skip(1).step_by(2);
    rewrites.map(|text| [&source[..piece.start], text, &source[piece.end..]].concat()).collect()
}

/// Each case is a formula, then each meaning in its message with the value that this has where
/// the names, in order, are 3, 5 and 7.
fn assert_rewrites(form: fn(&str) -> TokenStream, cases: &[(&str, &[(&str, f64)])]) {
    for (source, readings) in cases {
        let Err(error) = parse(Macro::Poly, form(source)) else { panic!("`{source}` is accepted") };
        let (text, rewrites) = (error.text(), rewritten(source, &error));
        assert_eq!(rewrites.len(), readings.len(), "{text}");
        let mut message = text.lines().next().unwrap();
        for (rewrite, (meaning, expected)) in rewrites.iter().zip(*readings) {
            message =
                message.split_once(meaning).unwrap_or_else(|| panic!("no {meaning}: {text}")).1;
            let call = read(Macro::Poly, form(rewrite));
            crate::algebra::analyze(&call)
                .unwrap_or_else(|error| panic!("{rewrite}: {}", error.text()));
            let found = value(&call.formula, &[3, 5, 7].map(Rational::from)).round(Float::F64);
            assert_eq!(found, *expected, "`{source}` as `{rewrite}`");
        }
    }
}

#[test]
fn in_both_forms() {
    let cases: &[(_, &[_])] = &[
        ("(x + 1)/2x", &[("above", 6.0), ("below", 4.0 / 6.0)]),
        ("a1 b/c a1", &[("above", 45.0 / 7.0), ("below", 5.0 / 7.0)]),
        ("1 050 + x", &[("one number", 1053.0), ("product", 53.0)]),
        ("x 2", &[("power", 9.0), ("product", 6.0)]),
        ("1.25(5)*x", &[("uncertainty", 3.75), ("product", 18.75)]),
        ("3b-2 + 1", &[("dyadic", 1.75), ("name `b`", 8.0)]),
        ("6/3b-2", &[("dyadic", 8.0), ("name `b`", 4.0)]),
        ("3b2*2", &[("dyadic", 24.0), ("name `b2`", 18.0)]),
        ("1.5f-1", &[("exponent", 0.15), ("name `f`", 3.5)]),
        ("1.5 E-1", &[("exponent", 0.15), ("name `E`", 3.5)]),
        ("5. E1", &[("exponent", 50.0), ("name `E1`", 15.0)]),
        ("6/1e1 E1", &[("exponent", 0.06), ("name `E1`", 1.8)]),
        ("e + 2d-1 + 2x", &[("exponent", 13.2), ("name `d`", 26.0)]),
        ("2e2*e2", &[("exponent", 600.0), ("name `e2`", 18.0)]),
        ("e1x + 2e1x^2", &[("exponent", 503.0), ("name `e1x`", 21.0)]),
        ("e^2+2e+1", &[("exponent", 29.0), ("name `e`", 16.0)]),
        ("0.5f + 1", &[("suffix", 1.5), ("name `f`", 2.5)]),
        ("1.5_k + 1", &[("kind", 2.5), ("name `k`", 5.5)]),
        ("1.0_8", &[("kind", 1.0), ("digits", 1.08)]),
        ("1/1.011_2", &[("binary", 8.0 / 11.0), ("digits", 10_000.0 / 10_112.0)]),
        ("2.5x10^-3 * 2", &[("power of ten", 0.005), ("product", 0.015)]),
        ("2.5 x 10^(-3)", &[("power of ten", 0.0025), ("product", 0.0075)]),
        ("2.5 x 10-3", &[("power of ten", 0.0025), ("power", 147_619.5)]),
    ];
    assert_rewrites(tokens, cases);
    assert_rewrites(string, cases);
}

#[test]
fn among_tokens() {
    let cases: &[(_, &[_])] = &[
        ("5.e-1", &[("exponent", 0.5)]),
        ("5.x", &[("product", 15.0)]),
        ("2e_1 + 1", &[("exponent", 21.0), ("name `e_1`", 7.0)]),
    ];
    assert_rewrites(tokens, cases);
}

#[test]
fn in_a_string() {
    let cases: &[(_, &[_])] = &[
        ("y = 3*x2 + 1;", &[("power", 28.0)]),
        ("x2^2", &[("power", 81.0)]),
        ("y = 3*x + 0x80;", &[("hex", 137.0), ("zero", 9.0)]),
        ("010*x", &[("decimal", 30.0), ("octal", 24.0), ("fraction", 0.03)]),
        ("0.5L I^2", &[("suffix", 4.5), ("name `L`", 37.5)]),
        ("0.5d2y", &[("exponent", 150.0), ("name `d2y`", 1.5)]),
        ("0.5f1 + 2.5x", &[("exponent", 12.5), ("name `f1`", 14.0)]),
        ("1.5f32", &[("Rust", 1.5), ("Julia", 1.5e32)]),
        ("=-A1^2+1", &[("spreadsheet", 10.0), ("negated power", -8.0)]),
        ("=2*-(A1+1)^2", &[("spreadsheet", 32.0), ("negated power", -32.0)]),
        ("1,250x", &[("decimal", 3.75), ("thousands", 3750.0)]),
        ("1,250,000x", &[("thousands", 3_750_000.0)]),
        ("1,250.5", &[("thousands", 1250.5)]),
        ("0,5x + 1.5", &[("commas", 3.0)]),
        ("1.5×10-1x", &[("superscript", 0.45), ("product", 12.0)]),
        ("1.5×102", &[("superscript", 150.0), ("product", 153.0)]),
        ("x²×102", &[("superscript", 900.0), ("product", 918.0)]),
        ("x/1.5×10⁻¹", &[("its power of ten", 20.0), ("above", 0.2)]),
        ("2·050", &[("decimal", 2.05), ("product", 100.0)]),
        ("2.5x10⁻³k", &[("power of ten", 0.0075), ("product", 0.0375)]),
        ("2.5x10^{3}", &[("power of ten", 2500.0)]),
        ("y = 1.5x10-1", &[("power of ten", 0.15), ("power", 88_572.5)]),
        (r"2{\frac {1}{2}}x", &[("mixed number", 7.5), ("product", 3.0)]),
        (r"2\frac12x", &[("mixed number", 7.5), ("product", 3.0)]),
        (r"x^2/\frac{1}{2}x", &[("above", 54.0), ("below", 6.0)]),
    ];
    assert_rewrites(string, cases);
}

#[test]
fn a_suggested_binding_is_read_as_the_name() {
    for (text, expected) in [("6x5", 18), ("2x10^3", 54), ("2x10-3", 3)] {
        let error = parse(Macro::Poly, string(text)).unwrap_err().text();
        let binding = error.split('`').nth_back(1).unwrap();
        let formula = read(Macro::Poly, tokens(&format!("{text:?}, {binding}"))).formula;
        assert_eq!(value(&formula, &[3.into()]), expected.into(), "{error}");
    }
}

#[test]
fn following_the_help_always_ends_in_a_formula_that_is_read() {
    let pieces = "0.5L, 1.5f, 2d-1, 0.5d2y, 2e+1, 1.5 E-7, 3b-2, 1.5f1, 1.5_k, 1.0_8, 1.01_2, 010, 0x80, \
        1 050, 1,250, 0,5, 2·5, 1.5×107, 1.5×10-7, 1.5×10⁻⁷, 2.5x10^-3, 2 x 10^3, 1.5(2), x2, x 2, e, d, 2.5";
    let pieces: Vec<_> = pieces.split(", ").collect();
    let uses = ["#", "-#", "#*t", "# t", "#t^2", "t/#", "t^2*#", "(#)^2", "#(t + 1)"];
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..1_500 {
        let mut term = || rng.choice(uses).unwrap().replace('#', rng.choice(&pieces).unwrap());
        let first = format!("{} + {}", term(), term());
        let (mut source, mut steps) = (first.clone(), 0);
        while let Err(error) = parse(Macro::Poly, string(&source)) {
            let rewrites = rewritten(&source, &error);
            // The help for a call is to bind it, which is no rewrite.
            if ["`x2` is called", "`x80` is called"]
                .iter()
                .any(|call| error.text().starts_with(call))
            {
                break;
            }
            steps += 1;
            assert!(!rewrites.is_empty() && steps < 8, "{first} became {source}: {}", error.text());
            source = rng.choice(rewrites).unwrap();
        }
    }
}
