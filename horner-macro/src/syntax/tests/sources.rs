//! A special reading needs the whole text to fit its source, and what surrounds a formula is dropped.

use super::*;

#[test]
fn a_special_reading_is_taken_where_the_whole_text_fits() {
    assert_values(
        string,
        &[
            ("y = 3x2 + x", 30, 1),
            ("y = 0x2 + 3x + 1", 10, 1),
            ("y = x11 + 0x10", 177_147, 1),
            ("0.5L*x*x + 1.5F", 6, 1),
            ("1.5f*x^2 + 2.5f", 16, 1),
            ("0.5d2*x**2 + 1.5D-1*x^2", 9027, 20),
            ("1.5D-01x + 2x^2", 369, 20),
            ("1.5f1x^2 + 2x", 141, 1),
            ("1.5_rk*x**2 + 2.0_c_double**2 + 1._rk + 1.5d0_r8", 20, 1),
            ("1.5_dp x", 9, 2),
            ("0x1.8p0L*x^2", 27, 2),
            ("=2*A1^2-A1^2+-A1^3-(A1^2)", -27, 1),
            ("= -x^2 + 2x", -3, 1),
            (r"&= -x^2", -9, 1),
        ],
    );
    assert_values(tokens, &[("1.5_rk*x + 1", 11, 2)]);
}

#[test]
fn a_special_reading_is_refused_where_anything_else_does_not_fit() {
    let power = "a power or a name";
    assert_refusals(
        string,
        &[
            ("y = 3*x2 + x", power),
            ("y = 3x2 + x;", power),
            ("y = 3(x2 + 1)", power),
            ("y = 3x2 + b", power),
            ("y = x2/2", power),
            ("y = x2 + 1.5f", power),
            ("y = x x2", power),
            ("y = m*(x - x2) + y2", power),
            ("double y = x2 + 1", power),
            ("$y = 3x2$", power),
            ("y = 3*x + 0x80;", "hex"),
            ("y = 3x + 0x80", "hex"),
            ("y = x + 0x2", "hex"),
            ("x + 0X10", "hex"),
            ("0.5L I^2", "C's suffix"),
            ("0.5L*I^2", "C's suffix"),
            ("0.5F*x**2", "C's suffix"),
            ("0.5l·x", "C's suffix"),
            ("0.5L*x + 1.5d0", "C's suffix"),
            ("=0.5L*A1", "C's suffix"),
            ("0.5f x", "C's suffix"),
            ("0.5f(x + 1)", "C's suffix"),
            ("0,5f*x", "C's suffix"),
            (r"0.5f \cdot x", "C's suffix"),
            ("E(L) = 0.5L*I*I", "C's suffix"),
            ("0.5d2y", "`d2y`"),
            ("0.5d2 + 3x", "`d2`"),
            ("x²y + 1.5d-1", "`d`"),
            ("0.5f1 + 2.5x", "`f1`"),
            ("0.5f0 x", "`f0`"),
            ("2e1x + e1x", "`e1x`"),
            ("1.5_rk x", "`rk`"),
            ("1.5_rk*rk", "`rk`"),
            ("2_xy^2 + z", "`xy`"),
        ],
    );
    for bound in [r#""0.5d2y + d2y", d2y = a"#, r#""x + 0x80", x80 = a"#, "2e1x, e1x = a"] {
        assert_refused(Macro::Poly, tokens(bound), "unclear");
    }
}

#[test]
fn a_cell_cannot_negate_an_even_power() {
    for cell in ["=-A1^2+1", "=1+-A1^2", "=2*(-(A1+1)^4)", "=-2^2*A1", " = -POWER(A1,3)^(1+1)"] {
        assert_refused(Macro::Poly, string(cell), "spreadsheet");
    }
}

#[test]
fn the_sixth_column_is_refused_only_where_fortran_would_read_it_otherwise() {
    let full_line = format!("{}1.25", "x + ".repeat(16));
    for text in [
        "1 + 2*x + \n     -  4*x**3",
        "      y = 2*x*\n\n     -(x + 1)",
        "      1 + x\n     **2",
        "      1 +\n     14*x\n     2-x",
        "      1 +\n     .5*x",
        "      1 +\n     x x**2",
        &format!("      {full_line}\n     +5*x"),
    ] {
        assert_refused(Macro::Poly, string(text), "continuation mark");
    }
    assert_values(
        string,
        &[
            ("x**2\n     - 4*x\n     + 1", -2, 1),
            ("x**2 +\n     + 4*x", 21, 1),
            ("x**2 +\n     4*x", 21, 1),
            ("x**2 +\n     alpha", 14, 1),
            ("x**2 +\n    -4*x", -3, 1),
            ("x^2 +\n     -4x", -3, 1),
            ("x**2 + &\n     -4*x", -3, 1),
            ("p1 = x**2 +\n     25*x", 84, 1),
            ("y = (x**2 +\n     2.5*x)", 33, 2),
        ],
    );
}

#[test]
fn what_surrounds_a_formula_is_dropped() {
    let around = [
        r"{\displaystyle f(x)=#}",
        r"{\displaystyle f(x)=#.}",
        r"{\textstyle #\,,}",
        r"{\displaystyle {\begin{aligned}{\mathit {He}}_{3}(x)&=#\\\end{aligned}}}",
        r"$$ # $$.",
        r"\begin{align*} y &= # \\ \end{align*}",
        r"T_{3}(x)&=# \\",
        r"T_{n+1}(x) =& #,",
        r"\Delta T = #",
        r"\hat{y}_1 = #",
        r"\bar\theta_{\text{out}} \approx #",
        r"V_\mathrm{out}\left(x\right) = #",
        r"\text{y = } #",
        "P₃′(x) = #.",
        "p'(x) := #",
        "return #;",
        "return (#);",
        "double v = #;",
        "static const float32_t v = #;",
        "Scalar v = #;",
        r"#\text{,}",
        "let mut y: f64 = #;",
        "real(dp) :: y = #",
        "self.out[i + 1] = #",
        "p->y = #;",
        "=#",
        r"f\{x\} = #",
        "y = #\nR² = 0.9981",
        "y = #\r\nR2 = 1\n",
        "f(x) = #, r^2 = 0,99",
        "y = #\nR² = -0.25",
        "y = # R² = 0.99",
    ];
    for around in around {
        let [first, second] =
            ["2*x^2 + 1", "-3*x + 22 + 2*x"].map(|inner| around.replace('#', inner));
        assert_values(string, &[(&first, 19, 1), (&second, 19, 1)]);
    }
    assert_values(
        string,
        &[
            ("y = 2x3 - 3x2 + 5\nR² = 0.9981", 32, 1),
            ("y = 2x2 + 5R² = 0.9981", 23, 1),
            ("y = 1,250x + 3,125\nR² = 0,9981", 55, 8),
            ("0,5x + 1.", 5, 2),
            (r"{\displaystyle x + 1 \over 2}", 2, 1),
            (r"{\displaystyle x + 1}^2", 16, 1),
        ],
    );
}

#[test]
fn an_equation_is_not_its_right_side() {
    let sides = "2y, y^2, y², -y, a y, y/2, y + 1, y(x + 1), y +, y -, y *, y /, y =, y <, y !, \
        (y), y_ - z, 5, e1: y^2, 2R^2, x^2 + R^2, A = 3 R^2, y = x - 3R^2, y = z";
    for left in sides.split(", ") {
        for right in ["x + 1", "x + 1;", "4", "0"] {
            assert_refused(Macro::Poly, string(&format!("{left}= {right}")), "help");
        }
    }
    assert_refusals(
        string,
        &[("1 + x . . .", "`.`"), ("1 + x, ...", "every term"), (r"x \\ + 1", r"`\\`")],
    );
}

#[test]
fn latex_may_leave_out_braces_and_spell_greek() {
    assert_values(
        string,
        &[
            (r"\frac12\theta^2 + 1", 11, 2),
            (r"\frac 1 {4}x + \tfrac{x}2 + \frac x6 + \frac{\frac12}2", 3, 1),
            (r"\frac\alpha2 + \frac3\alpha", 5, 2),
            (r"0{,}5x + 1{,}250", 11, 4),
            (r"\beta_0 + \beta_1x + β_1 \beta_{0}", 53, 1),
        ],
    );
    let call =
        read(Macro::Poly, string(r"\alpha\rho\sigma\omega\Gamma\Sigma\Omega\varphi\epsilon"));
    assert_eq!(call.inputs.iter().map(|input| &*input.label).collect::<String>(), "αρσωΓΣΩφε");
    assert_refusals(
        string,
        &[
            (r"2\frac12", "mixed number"),
            ("1{,}250x", "thousands"),
            (r"\phi + \varphi", "both the name"),
        ],
    );
}

#[test]
fn a_librarys_power_function_is_a_power() {
    let functions =
        "Math.pow Math.Pow MathF.Pow math.pow np.power std::pow f64::powi libm::powf power POWER";
    for function in functions.split(' ') {
        let source = format!("2 * {function}(x + 1,2) + {function}(2,3)");
        assert_values(tokens, &[(&source, 40, 1)]);
        assert_values(string, &[(&source, 40, 1)]);
    }
    for form in [tokens, string] {
        assert_values(form, &[("np.pow(2) + pow(2, 1)", 11, 1), ("power(power + 1)", 12, 1)]);
        assert_refused(Macro::Poly, form("n.pow(2, m)"), "help");
    }
}

#[test]
fn tokens_take_an_underscore_wherever_rust_does() {
    for literal in ["12.5e-1", "125E+2f64", "125.0f32", "125.", "125u8", "125e1"] {
        let expected = value(&read(Macro::Poly, tokens(literal)).formula, &[]);
        for at in 1..=literal.len() {
            let (before, after) = literal.split_at(at);
            for source in ["_", "__"].map(|gap| format!("{before}{gap}{after}")) {
                // Rust's lexer says where one may stand: the result is one number of the same type.
                let suffix = |text| match syn::parse_str(text) {
                    Ok(syn::Lit::Float(number)) => Some(number.suffix().to_string()),
                    Ok(syn::Lit::Int(number)) => Some(number.suffix().to_string()),
                    _ => None,
                };
                if suffix(&source) == suffix(literal)
                    && !(before.ends_with(['e', 'E']) && after.starts_with(['+', '-']))
                {
                    let formula = read(Macro::Poly, tokens(&format!("{source} * x"))).formula;
                    assert_eq!(value(&formula, &[1.into()]), expected, "{source}");
                }
            }
        }
    }
    assert_values(tokens, &[("2.810_099_e-1", 2_810_099, 10_000_000), ("1.0_8_f64", 27, 25)]);
    assert_refusals(tokens, &[("2e_1 + 3e_2", "`2*e_1`"), ("2e_1 x", "`2*e_1`")]);
    assert_values(string, &[("2e_1", 6, 1)]);
}
