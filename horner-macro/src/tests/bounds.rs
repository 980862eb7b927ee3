//! The oracle finds no error above a proved bound, and does find one above a bound made smaller.

use super::{compiled, run::run, whole};
use crate::check::{Prover, ends};
use crate::number::{Float, Rational};
use crate::schedule::Program;
use crate::syntax::{Fma, Macro};
use fastrand::Rng;
use horner_runtime::{Polynomial, oracle::Oracle};
use num_rational::BigRational;

/// The largest error of any output at `x`.
fn error_at(program: &Program, oracles: &[Oracle], x: f64, float: Float, fused: bool) -> f64 {
    let errors =
        run(program, &[x], float, fused).into_iter().zip(oracles).map(|(y, oracle)| match float {
            Float::F32 => oracle.error_at(x as f32, y as f32),
            Float::F64 => oracle.error_at(x, y),
        });
    errors.fold(0.0, f64::max)
}

/// A random polynomial times 10^`scale`, plain or as a product with close roots.
fn polynomial(rng: &mut Rng, scale: i32) -> (String, Oracle) {
    let decimal = |digits: i64, exponent: i32| whole(digits) * whole(10).pow(exponent);
    let mut ascending: Vec<BigRational> = Vec::new();
    let mut text = String::new();
    if rng.u8(..4) == 0 {
        ascending.push(decimal(1, scale));
        text = format!("1e{scale}");
        for _ in 0..rng.u8(1..5) {
            let root = rng.i64(8..13);
            text += &format!("*(x - {root}e-1)");
            ascending.insert(0, whole(0));
            (1..ascending.len()).for_each(|k| {
                ascending[k - 1] = &ascending[k - 1] - &ascending[k] * decimal(root, -1)
            });
        }
    } else {
        for k in 0..=rng.u8(1..8) {
            let (digits, exponent) = if k > 1 && rng.u8(..4) == 0 {
                (0, 0)
            } else {
                (rng.i64(-999..999) | 1, scale - rng.i32(1..4))
            };
            text += &format!("{}({digits}e{exponent})*x^{k}", if k > 0 { " + " } else { "" });
            ascending.push(decimal(digits, exponent));
        }
    }
    (text, Oracle::new(&Polynomial::ascending(ascending)))
}

/// The largest error found, as a share of the bound, if there is one.
fn share_of_bound(rng: &mut Rng, float: Float) -> Option<(f64, String)> {
    let extreme = if float == Float::F32 { [-41, -37, 33, 36] } else { [-319, -306, 295, 305] };
    let scale = if rng.u8(..4) == 0 { extreme[rng.usize(..4)] } else { 0 };
    let (mut formula, mut oracle) = polynomial(rng, scale);
    let mut options = ["horner", "estrin", "latency", "compensated"][rng.usize(..4)].to_owned();
    if rng.u8(..4) == 0 {
        let (below, divisor) = polynomial(rng, 0);
        (formula, oracle) = (format!("({formula}) / ({below})"), oracle.divided_by(&divisor));
        options += if rng.bool() { ", overflow = guard" } else { "" };
    }
    options += ["", "", ", about = 0", ", about = 1.1"][rng.usize(..4)];
    let order = if rng.u8(..5) == 0 { rng.usize(1..3) } else { 0 };
    if order > 0 && rng.bool() {
        options = "triangle".to_owned();
    }
    let source = format!("{formula}; order = {order}, scheme = {options}");
    let (_, program) = compiled(Macro::Derivs, &source);
    let oracles: Vec<Oracle> = (0..=order).map(|k| oracle.derivative(k)).collect();

    let low = [1.0, rng.f64() * 6.0 - 3.0, rng.f64() * 1e-7, 40.0][rng.usize(..4)];
    let over = [low, low + low.abs() * [1e-5, 1e-2, 1.0][rng.usize(..3)]].map(Rational::from_float);
    let [low, high] = ends(&over, float);
    let (fma, fusions) = match rng.u8(..3) {
        0 => (Fma::Never, &[false][..]),
        1 => (Fma::Always, &[true][..]),
        _ => (Fma::Auto, &[false, true][..]),
    };
    let prover = Prover::new(&program, float, fma);
    let enough = 1.5 * prover.at(low).max(prover.at(high));
    let bound = Some(prover.over(&over, enough).error).filter(|bound| bound.is_finite())?;
    let points = [low, high].into_iter().chain((0..6).map(|_| low + (high - low) * rng.f64()));
    let errors = points
        .flat_map(|x| fusions.iter().map(move |&fusion| (x, fusion)))
        .map(|(x, fusion)| error_at(&program, &oracles, x, float, fusion));
    Some((errors.fold(0.0, f64::max) / bound, format!("{source} over {low:e}..={high:e}, {fma:?}")))
}

fn check(float: Float) {
    let rng = &mut Rng::with_seed(1);
    let shares: Vec<(f64, String)> = (0..1500).filter_map(|_| share_of_bound(rng, float)).collect();
    assert!(shares.len() > 1200, "only {} bounds were proved", shares.len());
    let exceeding = |bound: f64| shares.iter().find(|(share, _)| *share > bound);
    assert_eq!(exceeding(1.0), None);
    assert!(exceeding(0.95).is_some(), "a bound 5% too small would pass this test");
}

#[test]
fn bounds_hold_in_f32() {
    check(Float::F32);
}

#[test]
fn bounds_hold_in_f64() {
    check(Float::F64);
}
