//! What each spelling means, and which have no single meaning.

use super::*;

#[test]
fn both_forms_share_one_grammar() {
    let cases = [
        ("3x^4 + 6x^2 + x + 12", 312, 1),
        ("-x^2 + 1", -8, 1),
        ("2^-3*x", 3, 8),
        ("1/2x^2", 9, 2),
        ("x + -1/2x", 3, 2),
        ("x^3/6", 9, 2),
        ("x/2*3y", 45, 2),
        ("x - -x * -2", -3, 1),
        ("x(x(x + 5) - 6)", 54, 1),
        ("(x - 1)(x - 5)", -4, 1),
        ("2[x + 1]", 8, 1),
        ("xy + xy(x + 1)", 21, 1),
        ("a x^2 + b", 82, 1),
        ("3*x**4 - x.^2 + x.*x./9", 235, 1),
        ("-x.powi(2).powi(2) + 2.0.powi(3)", -73, 1),
        ("pow(x + 1, 2) + powf(2,3) + 2pow(x, 2)", 42, 1),
        ("1_000 + 6.0_f64*x + 2u8 + 12. + .5", 2065, 2),
        ("2.5E-01x + 1e2 + 1.0_dp", 407, 4),
        ("3d^2 + 2d + 1", 34, 1),
        ("3f^2 + 2f", 33, 1),
        ("3b^2+3b-2", 34, 1),
        ("3θ^2 + 2θ", 33, 1),
        ("c[0]*x + c[1] + c[0]", 25, 1),
        ("1.5 e - 7 + e^2", 13, 2),
    ];
    assert_values(tokens, &cases);
    assert_values(string, &cases);
}

#[test]
fn tokens_take_rust_literals_and_values() {
    assert_values(
        tokens,
        &[
            ("0x10 + 0b11*x + 0o7", 32, 1),
            ("0.125_8", 1258, 10_000),
            ("self.gain*x^2 + self.gain.powi(2)", 84, 1),
            ("2C[1] + f64::EPSILON*self.0", 41, 1),
            ("{f(1)} + {f(1)}", 8, 1),
            ("x2*x + x", 20, 1),
            ("0.5f^2 + 0.5f", 6, 1),
        ],
    );
}

#[test]
fn strings_take_what_other_tools_print() {
    assert_values(
        string,
        &[
            ("W(x) = 3x⁴ − 6x² + x + 12;", 204, 1),
            ("p[x_] := x¹⁰ – x⁰", 59_048, 1),
            ("0.5·x² + 2⋅x + 3×x + 3·2^2", 63, 2),
            ("1.5×10⁻¹x + 1.5*^-1 + 1.5d-1 + 1.5D0 + 1.5f0", 15, 4),
            ("(1.5f*x + 2.0E-1F)*x + 1.0L", 151, 10),
            ("1.0f+2.0f*x-1.0f-2.0f", 4, 1),
            ("0x1.8p-3*x^0x1p1 + 0X.8P+1f", 43, 16),
            ("x^7 + 0x^6 + 0x", 2187, 1),
            ("1//2*x + 3 // 4", 9, 4),
            ("      x**2 -\n     @ 1", 8, 1),
            (
                r"$x \mapsto \text{0.5}\color{LightGray}{ + \text{0.0}\,x} - \text{2.0}\,x^{2}$",
                -35,
                2,
            ),
            ("std::pow(x, 2)", 9, 1),
            (r"\[ 2~x + 1 \]", 7, 1),
            ("1d-1*x", 3, 10),
            ("x**2 &\n & + 1", 10, 1),
            ("3e^2 + 2e + 1e-01", 331, 10),
            ("y = 2x3 + 0x2 - x + 1", 52, 1),
            ("y = 0,25x2 + 1,250", 7, 2),
            ("1234,500x", 7407, 2),
            ("c0 + c1*t", 38, 1),
            ("type^2", 9, 1),
            ("𝑥² + ２𝑥 ∗ ｘˆ2", 63, 1),
            (r"$\displaystyle -\frac{x^{2}}{4} + 2\,\left(x + 1\right) \cdot 3 \times 2$", 183, 4),
            (r"2\frac{x}{4} + a_{1} x + a_1", 43, 2),
            (r"$${{5\,x^3}\over{2}}-{{1}\over{2}}$$", 67, 1),
        ],
    );
}

#[test]
fn both_forms_refuse_what_has_two_readings() {
    let cases = [
        ("(x + 1)/2x", "`(x + 1)/2*x` or `(x + 1)/(2*x)`"),
        ("x*1/2x", "above the slash"),
        ("1/2^3x", "above the slash"),
        ("1/2x/3y", "above the slash"),
        ("1 000", "`1000` or `1*000`"),
        ("x 5", "`x^5` or `x*5`"),
        ("(x + 1)2", "expected an operator"),
        ("1.234(5)*x", "uncertainty"),
        ("sin(x)", "function"),
        ("x + O(x^5)", "remainder"),
        ("3b-2 + x", "`3*2^-2` or `3*b - 2`"),
        ("3b2*x", "dyadic"),
        ("1.5b-7*x", "`1.5e-7`"),
        ("1.5f-7*x", "`1.5e-7` or `1.5*f - 7`"),
        ("1.5 E-7*x", "`1.5e-7`"),
        ("1.5 E7*x", "`1.5e7`"),
        ("2e2*e2", "`2e02` or `2*e2`"),
        ("e^2+2e+1", "`2e+01` or `2*e + 1`"),
        ("3d^2+2d+1", "`2*d + 1`"),
        ("2d-1", "`2*d - 1`"),
        ("0.5f + 1", "`0.5*f`"),
        ("1.0_8*x", "Fortran kind"),
        ("1.011_2 * 2^(3) * x", "binary"),
        ("1.0_k*x", "Fortran kind or a product"),
        ("0x3ff00000*x", "bit pattern"),
    ];
    assert_refusals(tokens, &cases);
    assert_refusals(string, &cases);
}

#[test]
fn tokens_refuse_what_the_rust_lexer_has_split() {
    assert_refusals(
        tokens,
        &[
            ("5.e-1*x + e", "exponent"),
            ("2.5D-1*x", "`2.5e-1`"),
            ("2d0*x", "`2e0`"),
            ("0x1p-3*x", "hex float"),
            ("1.5f*x", "C's suffix"),
            ("x.sin()", "`{x.sin()}`"),
            ("f64::sqrt(2.0)*x", "is a call"),
            ("m!(x)", "`{m!(x)}`"),
            ("n as f64", "braces"),
            ("*x + 1", "expected a number"),
        ],
    );
}

#[test]
fn strings_refuse_what_copying_has_damaged() {
    assert_refusals(
        string,
        &[
            ("6x5 − 15x4", "x^5"),
            ("y = 2x1 + 3x2", "a power or a name"),
            ("y = x^3 + x2", "a power or a name"),
            ("y = 1.5x10-7", "a power or a name"),
            ("t2 + t", "t^2"),
            ("p(t) = t2 + 1", "t^2"),
            ("1,250x + 3", "`1.250` or `1250`"),
            ("0,5x + 1.5", "both decimal points and commas"),
            ("1,250,000x + 0,5", "unexpected `,`"),
            ("1.5×10-7x", "`1.5e-7`"),
            ("1.5×107x", "`1.5e7`"),
            ("x/1.5×10⁻⁷", "above the slash"),
            ("2·5x", "`2.5` or `2*5`"),
            ("1.5e - 7", "`1.5e-7`"),
            ("3e^2+2e+1", "`2*e + 1`"),
            ("1.5f32*x", "Julia"),
            ("1e-3f^2 + 2e-3f", "`2e-3*f`"),
            ("010*x", "octal"),
            ("0x1.8*x", "bit pattern"),
            (r"2\frac{1}{2}x", "mixed number"),
            ("x--1", "fraction bar"),
            ("    x\ny + -\n    2", "fraction bar"),
            ("   2\n3 x + 1", "exponents of the line below"),
            ("x\u{ad}1", "soft hyphen"),
            ("0.5g + 1.5f", "`1.5*f`"),
            ("2w + 1.5l", "`1.5*l`"),
            ("3c+2d-1", "`2*d - 1`"),
            ("y ~ x + 1", "`~`"),
            (r"2\(x + 1\)", "not part of a polynomial"),
            ("x//2", "Julia"),
            ("x/1//2", "Julia"),
            ("      x**3+2*x*\n     1   *2", "a line that goes on"),
            ("      x**3\n     * + 2", "a line that goes on"),
            ("x + 1 // 2 terms", "Julia"),
            ("x^2 + 1 = 0", "unexpected `=`"),
            ("Sin[x]", "function"),
            ("1 + x + O[x]^2", "remainder"),
            ("1 + x + ...", "every term"),
            ("(x + 1]", "never closed"),
            ("_ + 1", "cannot be a name"),
            ("y =", "expected a polynomial"),
        ],
    );
}

#[test]
fn a_binding_makes_a_doubtful_name_a_name() {
    for (source, expected) in
        [(r#""6x5", x5 = a"#, 18), ("2 e - 7, e = a", -1), ("ab(2), ab = a", 6)]
    {
        let formula = read(Macro::Poly, tokens(source)).formula;
        assert_eq!(value(&formula, &[3.into()]), expected.into(), "{source}");
    }
}

#[test]
fn only_powers_without_brackets_make_a_tower() {
    let is_tower = |source| {
        let formula = read(Macro::Poly, string(source)).formula;
        matches!(formula.kind, ExprKind::Power { tower: true, .. })
    };
    assert_eq!(["x^2^3", "x^-2^3", "x^2²", "x^2.powi(3)"].map(is_tower), [true; 4]);
    assert_eq!(["x^(2^3)", "(x^2)^3", "x.powi(2)^3", "pow(x, 2^3)"].map(is_tower), [false; 4]);
}

#[test]
fn the_deepest_nesting_fits_a_small_stack() {
    let check = || {
        for (open, close) in
            [("1 - x*-(", ")^1"), ("x^-(", ")"), ("pow(1 + 2*", ", 1)"), ("x^", "")]
        {
            let nested = |depth| format!("{}x{}", open.repeat(depth), close.repeat(depth));
            for form in [tokens, string] {
                read(Macro::Poly, form(&nested(256)));
                assert_refused(Macro::Poly, form(&nested(258)), "limit of 256");
            }
        }
        for (open, close) in [("max(1, -", ")"), ("(", ".ln_1p())"), ("if x < 1 { 1 } else ", "")] {
            let nested = |depth| format!("{}{{x}}{}", open.repeat(depth), close.repeat(depth));
            let [deep, too_deep] = [250, 258].map(nested).map(|text| string(&text));
            read(Macro::Approx, quote::quote!(#deep; max_error = 1));
            assert_refused(Macro::Approx, quote::quote!(#too_deep; max_error = 1), "limit of 256");
        }
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn written_sizes_are_limited() {
    let sum = |terms| vec!["2x"; terms].join(" + ");
    read(Macro::Poly, tokens(&sum(10_000)));
    read(Macro::Poly, string(&"9".repeat(10_000)));
    assert_refusals(
        string,
        &[
            (&sum(10_001), "more terms"),
            (&"9".repeat(10_001), "10,000 digits"),
            (&["1e9999"; 5_000].join("+"), "thousands of digits"),
            ("1e999999999x", "10,000 digits"),
            ("0x1p-99999999999999999999", "10,000 digits"),
            (&"(".repeat(10_000), "limit of 256"),
            (&("- ".repeat(10_000) + "x"), "limit of 256"),
            (&format!("x{}", ".powi(1)".repeat(10_000)), "limit of 256"),
            (
                &("(".repeat(100) + "x" + &(".powi(1)".repeat(100) + ")").repeat(100)),
                "limit of 256",
            ),
        ],
    );
}
