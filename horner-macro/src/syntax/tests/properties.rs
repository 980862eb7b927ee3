//! Random polynomials read back in every style, and random input never panics.

use super::*;
use fastrand::Rng;

/// Coefficients are multiples of 1/64, which every style can write exactly.
const UNIT: i64 = 64;

/// Writes one term from the size of its coefficient, in units, and its power.
type Style = fn(i64, usize) -> String;

fn decimal(units: i64) -> f64 {
    units as f64 / UNIT as f64
}

fn superscript(power: impl ToString) -> String {
    let raised = |c| "-0123456789".find(c).and_then(|at| "⁻⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(at)).unwrap();
    power.to_string().chars().map(raised).collect()
}

fn with_exponent(units: i64, marker: &str) -> String {
    format!("{:e}", decimal(units)).replace('e', marker)
}

/// These lex as Rust too.
const PLAIN_STYLES: [Style; 7] = [
    |c, k| format!("{:?}x^{k}", decimal(c)),
    |c, k| format!("{c}*x**{k}/{UNIT}"),
    |c, k| format!("{c}/{UNIT}x^{k}"),
    |c, k| format!("{:?}_f64 * x.powi({k})", decimal(c)),
    |c, k| format!("({c}.0/{UNIT}.0)*pow(x, {k})"),
    |c, k| format!("{c} * 2^(-6) * x.^{k}"),
    |c, k| format!("{:E}{}", decimal(c), "*x".repeat(k)),
];

const PASTED_STYLES: [Style; 11] = [
    |c, k| format!("{}·x{}", decimal(c), superscript(k)),
    |c, k| format!("{c}000×10{}x{}/{UNIT}", superscript(-3), superscript(k)),
    |c, k| format!(r"\frac{{{c} x^{{{k}}}}}{{{UNIT}}}"),
    |c, k| format!(r"{{{{{c}\,x^{{{k}}}}}\over{{{UNIT}}}}}"),
    |c, k| format!("{} x^{k}", with_exponent(c, "*^")),
    |c, k| format!("{}*x**{k}", format!("{:.6}D0", decimal(c)).trim_start_matches('0')),
    |c, k| format!("{}f*powf(x, {k})", with_exponent(c, "e")),
    |c, k| format!("0x{:x}.{:x}p-2 * x^0x{k:x}p0", c / 16, c % 16),
    |c, k| format!("{c}//{UNIT}*x^{k}"),
    |c, k| format!("{:.6}x^{k}", decimal(c)).replace('.', ","),
    |c, k| match k {
        0 | 1 => format!("{:E}{}", decimal(c), "x".repeat(k)),
        _ => format!("{:E}x{k}", decimal(c)),
    },
];

fn random_polynomial(rng: &mut Rng) -> Vec<i64> {
    let coefficient = |rng: &mut Rng| if rng.u8(..5) == 0 { 0 } else { rng.i64(-99_999..99_999) };
    (0..rng.usize(1..14)).map(|_| coefficient(rng)).collect()
}

fn written(ascending: &[i64], style: Style, rng: &mut Rng) -> String {
    let term =
        |(k, &c): (usize, &i64)| format!("{} {}", if c < 0 { '-' } else { '+' }, style(c.abs(), k));
    let mut terms: Vec<_> = ascending.iter().enumerate().map(term).collect();
    rng.shuffle(&mut terms);
    terms.join(" ")
}

/// The point is so large that each coefficient has digits of its own in the value.
#[track_caller]
fn assert_reads_as(input: TokenStream, ascending: &[i64]) {
    let (source, x) = (input.to_string(), Rational::from(1 << 40));
    let sum = |sum: Rational, &c: &i64| &(&sum * &x) + &ratio(c, UNIT);
    let expected = ascending.iter().rev().fold(0.into(), sum);
    assert_eq!(value(&read(Macro::Poly, input).formula, &[x]), expected, "{source}");
}

#[test]
fn a_polynomial_reads_back_in_every_style() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..100 {
        let polynomial = random_polynomial(&mut rng);
        for style in PLAIN_STYLES {
            assert_reads_as(tokens(&written(&polynomial, style, &mut rng)), &polynomial);
        }
        for style in PLAIN_STYLES.into_iter().chain(PASTED_STYLES) {
            let text = format!("y = {}", written(&polynomial, style, &mut rng));
            assert_reads_as(string(&text), &polynomial);
        }
    }
}

#[cfg(has_runtime)]
#[test]
fn what_a_polynomial_displays_reads_back_to_its_bits() {
    use crate::algebra::coefficients;
    use crate::number::Float;
    use horner_runtime::Polynomial;
    let read_back = |text: String| coefficients(&read(Macro::Coeffs, string(&text))).unwrap();
    let mut rng = Rng::with_seed(4);
    for _ in 0..200 {
        let mut units = random_polynomial(&mut rng);
        units.push(rng.choice([1, -1, i64::MIN, i64::MAX]).unwrap());
        let exact: Vec<_> = units.iter().map(|&c| Rational::from(c)).collect();
        assert_eq!(read_back(Polynomial::ascending(&units[..]).to_string()), exact);

        let any_size = |&c: &i64| match c % 3 {
            0 => decimal(c),
            _ => f64::from_bits(rng.u64(1..f64::INFINITY.to_bits())).copysign(c as f64),
        };
        let floats: Vec<_> = units.iter().map(any_size).collect();
        let found = read_back(Polynomial::ascending(&floats[..]).to_string());
        assert_eq!(found.iter().map(|c| c.round(Float::F64)).collect::<Vec<_>>(), floats);
    }
}

#[test]
fn spaces_dashes_and_invisible_characters_change_nothing() {
    let spaces = ["\t", "\r\n", "\u{a0}", "\u{2009}", "\u{202f}", "\u{3000}", " \u{200b} "];
    let mut rng = Rng::with_seed(2);
    for _ in 0..40 {
        let polynomial = random_polynomial(&mut rng);
        for style in PLAIN_STYLES.into_iter().chain(PASTED_STYLES) {
            let text = format!("y = {}", written(&polynomial, style, &mut rng));
            let damaged = |c| match c {
                '-' => rng.choice(["−", "–", "—", "‐", "－"]).unwrap().into(),
                '+' => format!("{}+", rng.choice(spaces).unwrap()),
                _ if rng.u8(..8) == 0 => format!("\u{200b}{c}"),
                _ => c.to_string(),
            };
            let text: String = text.chars().map(damaged).collect();
            assert_reads_as(string(&format!("\u{feff}\r\n\n{text}\r\n \r\n")), &polynomial);
        }
    }
}

#[test]
fn random_input_never_panics() {
    let pieces: Vec<_> = r#"x y e d f b O x2 pow .powi self _ as type 0 1 2 10 1.5 0x 1e 0x1p . ,
        ; = + - * ** / // ^ ( ) [ ] { } \frac \over \ ² ⁻ × · θ 𝑥 ́ ! :: < > | & $ ..= "x" 'a'
        over var order about scheme (x) (2) [0] {1} {x} (x,2)"#
        .split_whitespace()
        .chain([" ", " ", " ", "\n"])
        .collect();
    let kinds = [Macro::Poly, Macro::Derivs, Macro::Coeffs, Macro::Verify];
    let mut rng = Rng::with_seed(3);
    for _ in 0..40_000 {
        let text: String = (0..rng.usize(..9)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let sources = [text.clone(), format!("x, {text}"), format!("x; over = {text}")];
        let as_tokens = sources.iter().filter_map(|source| source.parse().ok());
        for input in as_tokens.chain([string(&text)]) {
            if let Err(error) = parse(rng.choice(kinds).unwrap(), input) {
                assert!(error.text().contains("\nhelp: "), "{text}");
            }
        }
    }
}
