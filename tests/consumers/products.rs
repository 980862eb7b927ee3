//! Random formulas in matrices, against the same Rust with explicit parentheses. The cases are
//! written out and compiled into `fixtures/matrices.rs`.

use super::{cargo, passes};
use fastrand::Rng;
use std::path::Path;

/// The same matrix as a formula and as plain Rust.
struct Written {
    formula: String,
    rust: String,
}

fn joined(parts: Vec<Written>, operators: &[&str], rng: &mut Rng) -> Written {
    let join = |a: Written, b: Written| {
        let operator = rng.choice(operators).unwrap();
        Written {
            formula: format!("{} {operator} {}", a.formula, b.formula),
            rust: format!("({} {operator} {})", a.rust, b.rust),
        }
    };
    parts.into_iter().reduce(join).unwrap()
}

fn sum(depth: u32, rng: &mut Rng) -> Written {
    let terms = (0..rng.usize(2..5 - depth as usize)).map(|_| term(depth, rng)).collect();
    joined(terms, &["+", "+", "-"], rng)
}

/// One to three matrices, with scalars anywhere among them.
fn term(depth: u32, rng: &mut Rng) -> Written {
    let mut factors: Vec<_> = (0..rng.usize(1..4)).map(|_| matrix(depth, rng)).collect();
    let scalars = [("t", "t"), ("t^2", "(t * t)"), ("3", "n(3)"), ("(1 - t)", "(n(1) - t)")];
    for (formula, rust) in scalars {
        if rng.u8(..4) == 0 {
            let scalar = Written { formula: formula.into(), rust: rust.into() };
            factors.insert(rng.usize(..=factors.len()), scalar);
        }
    }
    joined(factors, &["*"], rng)
}

fn matrix(depth: u32, rng: &mut Rng) -> Written {
    let base = match rng.u8(..12) {
        0 if depth == 0 => sum(depth + 1, rng),
        1 if depth == 0 => term(depth + 1, rng),
        _ => {
            let name = rng.choice(["p", "p", "q", "q", "r"]).unwrap();
            Written { formula: name.into(), rust: name.into() }
        }
    };
    let Written { formula, rust } = base;
    let formula = if formula.len() > 1 { format!("({formula})") } else { formula };
    match rng.u8(..8) {
        0 => Written { formula: format!("{formula}^2"), rust: format!("({rust} * {rust})") },
        _ => Written { formula, rust },
    }
}

#[test]
fn matrices_multiply_in_written_order() {
    let mut rng = Rng::with_seed(1);
    let options =
        ["", ", scheme = horner", ", scheme = estrin", ", scheme = latency", ", about = 2"];
    let case = |option| {
        let Written { formula, rust } = sum(0, &mut rng);
        format!("check!([{formula} + r*t] [{option}] |p, q, r, t| {rust} + r * t);\n")
    };
    let cases: String = options.iter().cycle().take(100).map(case).collect();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("consumers");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("matrix_cases.rs"), format!("{{\n{cases}}}")).unwrap();
    passes(cargo("matrices", 2024, &["macros", "dispatch"], &["run"]));
}
