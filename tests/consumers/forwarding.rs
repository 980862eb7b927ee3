//! Random expressions that `macro_rules!` passes on, against the same Rust with parentheses.
//! Only rustc can show this, so the cases are written out and compiled into `fixtures/forwarded.rs`.

use super::{cargo, passes};
use fastrand::Rng;
use std::path::Path;

/// Each place where a call holds Rust code, and the plain Rust that it should equal. `#` is code
/// with `$p` and `$q` in it, and `@` is that code with their bare tokens, which do not group.
const USES: [(&str, &str); 7] = [
    ("poly!(3x + 1, x = #)", "3 * (#) + 1"),
    ("poly!(x - y, y = @, x = #; type = i64)", "(#) - (@)"),
    ("derivs!(k*x, k = #, x = 2_i64; var = x)[1]", "#"),
    ("poly!(3*{#} + 1)", "3 * (#) + 1"),
    ("poly!(x + 1, x = poly!(3y, y = #))", "3 * (#) + 1"),
    ("difference!(#, @)", "(#) - (@)"),
    ("poly!(Indices[#] - Indices[@])", "(#) - (@)"),
];

fn expression(operands: &[&str], rng: &mut Rng) -> String {
    let mut text = rng.choice(operands).unwrap().to_string();
    for _ in 0..rng.usize(1..3) {
        text += rng.choice([" + ", " - ", " * ", " | ", " & ", " * -"]).unwrap();
        text += rng.choice(operands).unwrap();
    }
    text
}

fn case((call, plain): (&str, &str), rng: &mut Rng) -> String {
    let [p, q] = [(); 2].map(|()| expression(&["A", "B", "C", "-B"], rng));
    let operands = ["$p", "$q", "A", "$p as u8 as i64", "$p.abs()", "!$q", "(C * $q)", "{ -$p }"];
    // Code with brackets or `!` is never taken to equal other code, so half of it has none.
    let operands = &operands[..if rng.bool() { 4 } else { 8 }];
    let code = format!("B * {}", expression(operands, rng));
    let ungrouped = code.replace("$p", "$($p_tokens)*").replace("$q", "$($q_tokens)*");
    let [call, plain] = [call, plain].map(|text| text.replace('#', &code).replace('@', &ungrouped));
    let plain = plain.replace("$($p_tokens)*", &p).replace("$($q_tokens)*", &q);
    let plain = plain.replace("$p", &format!("({p})")).replace("$q", &format!("({q})"));
    format!(
        "{{
            macro_rules! wrapper {{
                ($p:expr, $q:expr, [$($p_tokens:tt)*], [$($q_tokens:tt)*]) => {{ {call} }};
            }}
            assert_eq!(wrapper!({p}, {q}, [{p}], [{q}]), {plain}, \"{{}}\", {call:?});
        }}\n"
    )
}

#[test]
fn a_forwarded_expression_keeps_its_grouping() {
    let mut rng = Rng::with_seed(1);
    let cases: String = USES.iter().cycle().take(140).map(|uses| case(*uses, &mut rng)).collect();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("consumers");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("forwarded_cases.rs"), format!("{{\n{cases}}}")).unwrap();
    passes(cargo("forwarded", 2024, &["macros", "dispatch"], &["run"]));
}
