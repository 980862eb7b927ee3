//! Prints the extended Horner table of a polynomial at a point, in exact fractions. From it come the
//! quotient, the remainder, the derivatives, the shifted polynomial and a root's multiplicity.
//!
//! ```text
//! cargo run --example triangle                        # x^4 + 5x^3 - 6x^2 - 7x + 6 at 2
//! cargo run --example triangle -- 4 -4 1 0 at 1/2     # the highest power first
//! ```

use horner_runtime::Polynomial;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use std::process::ExitCode;

const DEFAULT: &str = "1 5 -6 -7 6 at 2";
const USAGE: &str = "usage: triangle COEFFICIENT... at POINT
Give the highest power first. A number is whole (-7), a fraction (1/3) or a decimal (0.25).";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let line = if arguments.is_empty() { DEFAULT.into() } else { arguments.join(" ") };
    match parse(&line) {
        Ok((descending, point)) => {
            show(&Polynomial::descending(descending), &point);
            ExitCode::SUCCESS
        }
        Err(problem) => {
            eprintln!("error: {problem}\n{USAGE}");
            ExitCode::FAILURE
        }
    }
}

fn parse(line: &str) -> Result<(Vec<BigRational>, BigRational), String> {
    let number = |word: &&str| exact(word).ok_or_else(|| format!("`{word}` is not a number"));
    match &line.split_whitespace().collect::<Vec<_>>()[..] {
        [coefficients @ .., "at", point] if !coefficients.is_empty() => {
            Ok((coefficients.iter().map(number).collect::<Result<_, _>>()?, number(point)?))
        }
        _ => Err("expected coefficients, then `at` and a point".into()),
    }
}

/// Reads a whole number, a fraction or a decimal, without rounding.
fn exact(word: &str) -> Option<BigRational> {
    let Some((whole, decimals)) = word.split_once('.') else { return word.parse().ok() };
    let digits: BigInt = format!("{whole}{decimals}").parse().ok()?;
    let scale = num_traits::pow(BigInt::from(10), decimals.len());
    decimals.bytes().all(|byte| byte.is_ascii_digit()).then(|| BigRational::new(digits, scale))
}

fn show(p: &Polynomial<Vec<BigRational>>, c: &BigRational) {
    let divisor = format!("x {} {}", if c.is_negative() { '+' } else { '-' }, c.abs());
    let (quotient, remainder) = p.div_linear(c.clone());
    let mut derivs = vec![BigRational::zero(); p.degree().unwrap_or(0) + 1];
    p.derivs_into(c.clone(), &mut derivs);
    let derivs: Vec<String> = derivs.iter().map(BigRational::to_string).collect();

    println!("p(x) = {p}, divided by {divisor} again and again:\n");
    println!("{}\n", p.triangle(c.clone()));
    println!("quotient      {quotient}");
    println!("remainder     {remainder}");
    println!("p, p', ...    {}", derivs.join(", "));
    println!(
        "shifted       {}",
        p.shift(c.clone()).to_string().replace('x', &format!("({divisor})"))
    );
    match p.multiplicity(c.clone()) {
        Some(0) => println!("multiplicity  0: {c} is not a root"),
        Some(times) => println!("multiplicity  {times}"),
        None => println!("multiplicity  none: every point is a root of the zero polynomial"),
    }
}
