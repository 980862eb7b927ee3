//! Run in exact arithmetic, every program equals the formula as written.

use super::{big, compile, whole};
use crate::schedule::{FloatStep, Operand, Part, Program, Step, Test};
use crate::syntax::{Expr, ExprKind, Macro};
use fastrand::Rng;
use num_rational::BigRational;
use num_traits::{CheckedDiv, Signed, ToPrimitive, Zero};

/// `None` where it divides by zero.
fn run(program: &Program, inputs: &[BigRational]) -> Option<Vec<BigRational>> {
    let mut values: Vec<Option<BigRational>> = Vec::new();
    let read = |values: &[Option<BigRational>], operand: Operand| {
        values[operand.step].clone().map(|value| if operand.negated { -value } else { value })
    };
    for step in &program.steps {
        let value = || match step.map(|operand| read(&values, operand)) {
            Step::Input(index) => Some(inputs[index].clone()),
            Step::Constant(index) if program.constants[index].part == Part::Low => Some(whole(0)),
            Step::Constant(index) => Some(big(&program.constants[index].magnitude)),
            Step::List(..) => None,
            Step::Add(a, b) => Some(a? + b?),
            Step::Mul(a, b) => Some(a? * b?),
            Step::MulAdd(a, b, c) => Some(a? * b? + c?),
            Step::Div(a, b) => a?.checked_div(&b?),
            Step::Float(FloatStep::SumError(..) | FloatStep::ProductError(..)) => Some(whole(0)),
            Step::Float(
                FloatStep::Single(..) | FloatStep::FlipSign(..) | FloatStep::FlipIfOdd(..),
            )
            | Step::Select(Test::Less(..) | Test::AtMost(..), ..) => {
                panic!("only `approx!` has this step")
            }
            Step::Select(Test::Finite(_), then, _) => then,
            Step::Select(Test::Beyond(a, b), then, otherwise) => {
                if a?.abs() > b? {
                    then
                } else {
                    otherwise
                }
            }
        };
        values.push(value());
    }
    program.outputs.iter().map(|&output| read(&values, output)).collect()
}

type Series = Vec<BigRational>;

fn product(a: &Series, b: &Series) -> Series {
    (0..a.len()).map(|k| (0..=k).map(|i| &a[i] * &b[k - i]).sum()).collect()
}

fn reciprocal(a: &Series) -> Option<Series> {
    let mut result = vec![whole(1).checked_div(&a[0])?];
    for k in 1..a.len() {
        result.push(-(1..=k).map(|i| &a[i] * &result[k - i]).sum::<BigRational>() / &a[0]);
    }
    Some(result)
}

/// The formula's Taylor series, straight from its tree.
fn series(expr: &Expr, inputs: &[Series], length: usize) -> Option<Series> {
    let constant = |value| [vec![value], vec![whole(0); length - 1]].concat();
    let of = |expr| series(expr, inputs, length);
    match &expr.kind {
        ExprKind::Number(value) => Some(constant(big(value))),
        ExprKind::Input(index) => Some(inputs[*index].clone()),
        ExprKind::Function(..)
        | ExprKind::Pi
        | ExprKind::Extremum { .. }
        | ExprKind::If(_)
        | ExprKind::List(_) => None,
        ExprKind::Negated(inner) => Some(of(inner)?.iter().map(|c| -c).collect()),
        ExprKind::Sum(terms) => terms.iter().try_fold(constant(whole(0)), |sum, term| {
            Some(sum.iter().zip(of(term)?).map(|(a, b)| a + b).collect())
        }),
        ExprKind::Product(factors) => factors.iter().try_fold(constant(whole(1)), |all, factor| {
            let own = of(&factor.expr)?;
            Some(product(&all, &if factor.divides { reciprocal(&own)? } else { own }))
        }),
        ExprKind::Power { base, exponent, .. } => {
            let (base, count) = (of(base)?, of(exponent)?[0].to_integer().to_u32()?);
            Some((0..count).fold(constant(whole(1)), |all, _| product(&all, &base)))
        }
    }
}

fn number(rng: &mut Rng) -> String {
    match rng.u8(..5) {
        0 | 1 => "1".to_owned(),
        2 => format!("({}/{})", rng.u8(1..9), rng.u8(1..9)),
        3 => format!("0.{}", rng.u8(1..99)),
        _ => rng.u8(..9).to_string(),
    }
}

fn sum(rng: &mut Rng, most: usize, mut term: impl FnMut(&mut Rng) -> String) -> String {
    (0..rng.usize(1..=most))
        .map(|_| format!(" {} {}", if rng.bool() { '-' } else { '+' }, term(rng)))
        .fold("0".to_owned(), |sum, term| sum + &term)
}

fn sparse(rng: &mut Rng) -> String {
    let (stride, offset) = (rng.u32(1..4), rng.u32(..3));
    sum(rng, 9, |rng| format!("{}*x^{}", number(rng), offset + stride * rng.u32(..12)))
}

fn factored(rng: &mut Rng) -> String {
    nested(rng, 2)
}

fn nested(rng: &mut Rng, depth: u32) -> String {
    let factor = |rng: &mut Rng| match rng.u8(..if depth > 0 { 6 } else { 4 }) {
        0 => number(rng),
        1 => format!("x^{}", rng.u8(1..3)),
        2 => format!("(x - {})^{}", ["1", "0.1"][rng.usize(..2)], rng.u8(1..3)),
        3 => "(1 - x)".to_owned(),
        _ => format!("({})", nested(rng, depth - 1)),
    };
    sum(rng, 3, |rng| (0..rng.u8(1..3)).map(|_| factor(rng)).collect::<Vec<_>>().join("*"))
}

fn multivariate(rng: &mut Rng) -> String {
    let monomial = |rng: &mut Rng| {
        ["x", "y", "z", "(y - x)"]
            .map(|name| format!("{name}^{}", rng.u8(..4) * rng.u8(..2)))
            .join("*")
    };
    sum(rng, 10, |rng| format!("{}*{}", number(rng), monomial(rng)))
}

fn ratio(rng: &mut Rng) -> String {
    let outside = ["", "x + x*", "2 - "][rng.usize(..3)];
    format!("{outside}({}) / (3x^5 + {})", nested(rng, 1), nested(rng, 1))
}

fn check(seed: u64, formula: fn(&mut Rng) -> String, extra_options: &[&str]) {
    let rng = &mut Rng::with_seed(seed);
    let mut compared = 0;
    for _ in 0..500 {
        let (kind, order) =
            [(Macro::Poly, 0), (Macro::Derivs, rng.usize(..5)), (Macro::Taylor, 2)][rng.usize(..3)];
        let schemes = [
            "",
            ", scheme = horner",
            ", scheme = estrin",
            ", scheme = latency",
            ", scheme = compensated",
            ", scheme = triangle",
        ];
        let scheme = schemes[rng.usize(..if kind == Macro::Poly { 5 } else { 6 })];
        let orders = if kind == Macro::Poly { String::new() } else { format!(", order = {order}") };
        let extra = extra_options[rng.usize(..extra_options.len())];
        let source = format!("{} + 0*x; var = x{scheme}{orders}{extra}", formula(rng));
        let (call, program) = match compile(kind, &source) {
            Ok(compiled) => compiled,
            Err(error) if error.text().contains("for a ratio") => continue,
            Err(error) => panic!("`{source}` is refused: {}", error.text()),
        };
        let point: Vec<_> = call
            .inputs
            .iter()
            .map(|_| whole(rng.i64(-30..30) * rng.i64(1..3).pow(8)) / whole(7))
            .collect();
        let inputs = point.iter().enumerate().map(|(index, value)| {
            let mut series = vec![value.clone(), whole((Some(index) == call.variable).into())];
            series.resize(order + 1, whole(0));
            series
        });
        let Some(mut expected) = series(&call.formula, &inputs.collect::<Vec<_>>(), order + 1)
        else {
            continue;
        };
        if kind == Macro::Derivs {
            expected.iter_mut().zip(0..).for_each(|(entry, k)| *entry *= whole((1..=k).product()));
        }
        assert_eq!(
            run(&program, &point).as_ref(),
            Some(&expected),
            "{kind:?} {source} at {point:?}"
        );
        compared += usize::from(!expected[0].is_zero());
    }
    assert!(compared > 350, "only {compared} cases were telling");
}

#[test]
fn sparse_polynomials() {
    check(1, sparse, &["", "", "", ", about = 0.3"]);
}

#[test]
fn factored_forms() {
    check(2, factored, &["", "", ", about = 0", ", about = -2"]);
}

#[test]
fn several_variables() {
    check(3, multivariate, &["", "", ", about = 1/3"]);
}

#[test]
fn ratios() {
    check(4, ratio, &["", ", overflow = guard", ", about = 1", ", about = 0.5, overflow = guard"]);
}
