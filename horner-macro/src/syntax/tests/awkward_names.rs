//! Random formulas whose names look like powers, suffixes and exponents are read rightly or refused.

use super::*;
use fastrand::Rng;

const NAMES: [&str; 12] = ["x", "x2", "x3", "y", "L", "F", "f", "d", "d2y", "e", "e1", "f0"];

/// How a source writes a sum of terms. In each template, `#` stands for what it wraps.
struct Style {
    whole: &'static str,
    coefficient: &'static str,
    after_coefficient: &'static str,
    times: &'static str,
    square: &'static str,
}

const fn style(
    whole: &'static str,
    coefficient: &'static str,
    [after_coefficient, times]: [&'static str; 2],
    square: &'static str,
) -> Style {
    Style { whole, coefficient, after_coefficient, times, square }
}

/// A style that leaves out `*` ends in a term that shows it. `0.5L` alone is a valid line of C,
/// and `2.5x2` one of a trendline, so nothing could tell that they were meant otherwise.
const STYLES: [Style; 11] = [
    style("y = #;", "#", ["*", "*"], "#*#"),
    style("return #;", "#f", [" * ", " * "], "powf(#, 2)"),
    style("long double y = #;", "#L", ["*", "*"], "pow(#, 2)"),
    style("y = #", "#d0", ["*", "*"], "#**2"),
    style("y = #", "#_rk", ["*", "*"], "#**2"),
    style("y = #", "#", ["*", "*"], "#**2"),
    style("y = #", "#f0", ["*", "*"], "#^2"),
    style("=#", "#", ["*", "*"], "#^2"),
    style("y = # + 0.0 z", "#", [" ", " "], "#^2"),
    style("y = # + 0.0z", "#", ["", " "], "#²"),
    style(r"\[ y = # \]", "#", ["", r"\,"], "#^{2}"),
];

/// Any values do, if no misreading can match the true sum by chance.
fn value_of(name: &str) -> Rational {
    let index = NAMES.iter().position(|known| *known == name).unwrap_or(NAMES.len());
    Rational::from(1_000_003 + 7_919 * (index as i64).pow(3))
}

/// A formula's text, its value, and the names in it.
fn random_formula(style: &Style, rng: &mut Rng) -> (String, Rational, Vec<&'static str>) {
    let (mut text, mut sum, mut names) = (String::new(), Rational::from(0), Vec::new());
    for _ in 0..rng.usize(1..4) {
        let halves = 2 * rng.i64(0..20) + 1;
        let mut term = ratio(halves, 2);
        text += if text.is_empty() { "" } else { " + " };
        text += &style.coefficient.replace('#', &format!("{}.5", halves / 2));
        for factor in 0..rng.usize(1..3) {
            let (name, is_squared) = (rng.choice(NAMES).unwrap(), rng.u8(..4) == 0);
            text += if factor == 0 { style.after_coefficient } else { style.times };
            text += &if is_squared { style.square } else { "#" }.replace('#', name);
            term = &term * &value_of(name).pow(1 + u64::from(is_squared)).unwrap();
            names.push(name);
        }
        sum = &sum + &term;
    }
    names.sort();
    names.dedup();
    (style.whole.replace('#', &text), sum, names)
}

#[test]
fn a_formula_with_awkward_names_is_read_rightly_or_refused() {
    let mut rng = Rng::with_seed(5);
    for style in &STYLES {
        let mut accepted = 0;
        for _ in 0..300 {
            let (text, expected, mut bound) = random_formula(style, &mut rng);
            // To every source `2.5e1` is a number, unless `e1` is known to be a name.
            let is_bound = rng.bool();
            bound.retain(|name| is_bound || *name == "e1");
            let bindings: String = bound.iter().map(|name| format!(", {name} = {name}")).collect();
            match parse(Macro::Poly, tokens(&format!("{text:?}{bindings}"))) {
                Ok(call) => {
                    let at: Vec<_> =
                        call.inputs.iter().map(|input| value_of(&input.label)).collect();
                    assert_eq!(value(&call.formula, &at), expected, "{text}{bindings}");
                    accepted += 1;
                }
                Err(error) => assert!(error.text().contains("unclear"), "{text}: {}", error.text()),
            }
        }
        assert!(accepted >= 60, "only {accepted} are read in the style `{}`", style.whole);
    }
}
