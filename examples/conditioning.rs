//! Two polynomials whose terms cancel, and two options that keep their accuracy.
//!
//! ```text
//! cargo run --release --example conditioning
//! cargo run --release --example conditioning -- docs/conditioning.svg   # also draw the errors
//! ```
//!
//! The second is NIST's certified fit to Filippelli's data, from the Statistical Reference Datasets.

#[path = "common/explained.rs"]
mod explained;

use horner_runtime::{explain, verify};
use std::ops::RangeInclusive;

/// One way to evaluate a polynomial.
struct Form {
    name: &'static str,
    /// The bound on the error that the macro proves.
    proved: f64,
    /// The largest error that the oracle finds in a part of the range.
    found: fn(RangeInclusive<f64>) -> f64,
}

struct Problem {
    title: &'static str,
    over: RangeInclusive<f64>,
    forms: [Form; 3],
}

macro_rules! problem {
    ($title:literal, $float:ident, $low:literal..=$high:literal, $centre:literal, $formula:literal) => {
        Problem {
            title: $title,
            over: $low..=$high,
            forms: [
                problem!(@ $float, $low, $high, $formula, "as written", scheme = horner),
                problem!(@ $float, $low, $high, $formula, concat!("about = ", $centre), about = $centre),
                problem!(@ $float, $low, $high, $formula, "scheme = compensated", scheme = compensated),
            ],
        }
    };
    (@ $float:ident, $low:literal, $high:literal, $formula:literal, $name:expr, $($option:tt)*) => {
        Form {
            name: $name,
            proved: explained::proved_bound(explain!($formula; type = $float, over = $low..=$high, $($option)*)),
            found: |part| {
                let part = *part.start() as $float..=*part.end() as $float;
                verify!($formula; type = $float, over = part, $($option)*).max_error
            },
        }
    };
}

fn main() -> std::io::Result<()> {
    let problems = [
        problem!(
            "(x − 1)⁷ multiplied out, in f64",
            f64,
            0.99..=1.01,
            1,
            "x^7 - 7x^6 + 21x^5 - 35x^4 + 35x^3 - 21x^2 + 7x - 1"
        ),
        problem!(
            "Filip, in f32",
            f32,
            -8.781464495..=-3.13200249,
            -6,
            "-1467.48961422980 - 2772.17959193342x - 2316.37108160893x^2 - 1127.97394098372x^3
             - 354.478233703349x^4 - 75.1242017393757x^5 - 10.8753180355343x^6
             - 1.06221498588947x^7 - 0.670191154593408e-1x^8 - 0.246781078275479e-2x^9
             - 0.402962525080404e-4x^10"
        ),
    ];
    for Problem { title, over, forms } in &problems {
        println!(
            "{title}, over {over:?}\n  {:22} {:>12} {:>12}",
            "", "error found", "proved bound"
        );
        for Form { name, proved, found } in forms {
            let found = found(over.clone());
            println!("  {name:22} {found:12.1e} {proved:12.1e}");
            assert!(found <= *proved);
        }
        println!();
    }
    let Some(path) = std::env::args().nth(1) else { return Ok(()) };
    let panels: String =
        problems.iter().zip([60.0, 500.0]).map(|(problem, left)| panel(problem, left)).collect();
    let frame = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 900 370" font-family="sans-serif" font-size="12">"#;
    std::fs::write(
        path,
        format!("{frame}\n<rect width=\"900\" height=\"370\" fill=\"white\"/>\n{panels}</svg>\n"),
    )
}

/// Draws the error found along the range as a solid line, and the proved bound as a dashed one.
fn panel(Problem { title, over, forms }: &Problem, left: f64) -> String {
    const PARTS: usize = 40;
    const WIDTH: f64 = 370.0;
    let (low, high) = (*over.start(), *over.end());
    let edge = |part: usize| low + (high - low) * part as f64 / PARTS as f64;
    let top = forms[0].proved.log10().ceil() + 1.0;
    let bottom = forms.iter().map(|form| form.proved.log10().floor()).fold(top, f64::min) - 3.0;
    let y = |error: f64| 40.0 + 240.0 * ((top - error.log10()) / (top - bottom)).min(1.0);
    let text = |x: f64, y: f64, style: &str, text: &str| {
        format!("<text x=\"{x:.0}\" y=\"{y:.0}\" {style}>{text}</text>\n")
    };
    let rule = |y: f64, style: &str| format!("<path d=\"M{left} {y:.1}h{WIDTH}\" {style}/>\n");

    let mut svg = text(left, 24.0, "font-weight=\"bold\"", &format!("{title}: absolute error"));
    for exponent in (bottom as i32..=top as i32).step_by((top - bottom) as usize / 5) {
        let y = y(10f64.powi(exponent));
        svg += &(rule(y, "stroke=\"#ddd\"")
            + &text(left - 6.0, y + 4.0, "text-anchor=\"end\"", &format!("1e{exponent}")));
    }
    svg += &(text(left, 298.0, "", &format!("{low:.2}"))
        + &text(left + WIDTH, 298.0, "text-anchor=\"end\"", &format!("{high:.2}")));
    for (row, (form, colour)) in forms.iter().zip(["#c2410c", "#1d4ed8", "#15803d"]).enumerate() {
        let point = |part: usize| {
            let x = left + WIDTH * (part as f64 + 0.5) / PARTS as f64;
            format!("{x:.1},{:.1} ", y((form.found)(edge(part)..=edge(part + 1))))
        };
        let points: String = (0..PARTS).map(point).collect();
        svg += &format!(
            "<polyline points=\"{points}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"2\"/>\n"
        );
        svg += &rule(y(form.proved), &format!("stroke=\"{colour}\" stroke-dasharray=\"5 4\""));
        svg += &text(
            left,
            322.0 + 16.0 * row as f64,
            &format!("fill=\"{colour}\""),
            &format!("{}: proved {:.1e} (dashed)", form.name, form.proved),
        );
    }
    svg
}
