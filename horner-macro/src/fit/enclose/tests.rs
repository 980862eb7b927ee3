//! Every enclosure contains the big-float reference, and is about as narrow as it should be.

use super::ball::{Ball, polynomial};
use super::cover::{Cover, Precision};
use super::distance::Distance;
use super::formula::Formula;
use super::taylor::Span;
use crate::expand::approx::scheduled;
use crate::fit::tests::reference::{self, big, distance, product, quotient, sum};
use crate::fit::tests::{call, random_formula};
use crate::number::Float;
use crate::syntax::Expr;
use astro_float::BigFloat;
use fastrand::Rng;

fn middle(ball: Ball) -> BigFloat {
    sum(&big(ball.high), &big(ball.low))
}

/// How far `exact` is from the middle, as a share of the radius.
fn share(ball: Ball, exact: &BigFloat) -> f64 {
    let distance = distance(&middle(ball), exact);
    // The reference itself is good to some 70 digits, which counts where a ball is exact.
    if distance <= 1e-60 * ball.high.abs().max(1e-10) { 0.0 } else { distance / ball.radius }
}

fn formula(source: &str) -> (Expr, Formula) {
    let expr = call(&format!("{source}; over = 0..=1, max_error = 1")).formula;
    let formula = Formula::new(&expr, "x").unwrap();
    (expr, formula)
}

#[test]
fn arithmetic_contains_the_results_at_the_ends_of_its_operands() {
    let mut rng = Rng::with_seed(1);
    let mut ball = |near: f64| {
        let high = if rng.u8(..4) == 0 {
            -near
        } else {
            (rng.f64() - 0.5) * f64::from(rng.i32(-40..40)).exp2()
        };
        let low = if rng.bool() { 0.0 } else { high * (rng.f64() - 0.5) * 1e-16 };
        let radius = high.abs() * rng.choice([0.0, 0.0, 1e-31, 1e-16, 0.3]).unwrap();
        Ball { high, low, radius }
    };
    for _ in 0..1500 {
        let a = ball(1.0);
        let b = ball(a.high);
        for (a_side, b_side) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
            let x = sum(&middle(a), &big(a.radius * a_side));
            let y = sum(&middle(b), &big(b.radius * b_side));
            assert!(share(a + b, &sum(&x, &y)) <= 1.0, "{a:?} + {b:?}");
            assert!(share(a * b, &product(&x, &y)) <= 1.0, "{a:?} * {b:?}");
            assert!(share(a / b, &quotient(&x, &y)) <= 1.0, "{a:?} / {b:?}");
        }
    }
}

/// Each function, and a range in its domain.
const FUNCTIONS: [(&str, f64, f64); 29] = [
    ("exp(x)", -30.0, 30.0),
    ("exp2(x)", -30.0, 30.0),
    ("ln(x)", 0.01, 30.0),
    ("log2(x)", 0.01, 30.0),
    ("log10(x)", 0.01, 30.0),
    ("sqrt(x)", 0.0, 30.0),
    ("cbrt(x)", -30.0, 30.0),
    ("sin(x)", -1000.0, 1000.0),
    ("cos(x)", -10.0, 10.0),
    ("tan(x)", -1.5, 1.5),
    ("asin(x)", -1.0, 1.0),
    ("acos(x)", -1.0, 1.0),
    ("atan(x)", -5.0, 5.0),
    ("sinh(x)", -4.0, 4.0),
    ("cosh(x)", -4.0, 4.0),
    ("tanh(x)", -4.0, 4.0),
    ("erf(x)", -9.5, 9.5),
    ("x^2.4", 0.0, 5.0),
    ("x^-0.3", 0.01, 5.0),
    ("x^-3", 0.01, 5.0),
    ("x^x + e^x", 0.01, 5.0),
    ("sin(pi*x)", -3.0, 3.0),
    ("cos(x*pi/3)", -9.0, 9.0),
    ("tan(pi*x)", -0.45, 0.45),
    ("erfc(x)", -9.5, 9.5),
    ("asinh(x)", -5.0, 5.0),
    ("acosh(x)", 1.0, 5.0),
    ("atanh(x)", -0.99, 0.99),
    ("abs(x^3 - 2)", -3.0, 3.0),
];

#[test]
fn each_function_is_enclosed_to_twenty_six_digits() {
    let mut rng = Rng::with_seed(2);
    for (source, low, high) in FUNCTIONS {
        let (expr, formula) = formula(source);
        let inside = (0..12).map(|_| low + (high - low) * rng.f64());
        for x in [low, high, 1.0, 1e-20].into_iter().chain(inside) {
            let x = x.clamp(low, high);
            let ball = formula.value(x).unwrap();
            assert!(share(ball, &reference::value(&expr, x)) <= 1.0, "{source} at {x}");
            assert!(ball.radius <= 1e-26 * ball.high.abs() + 1e-290, "{source} at {x}: {ball:?}");
        }
    }
}

/// Where the textbook formulas cancel, overflow or change their method.
#[test]
fn tails_and_edges_keep_their_relative_accuracy() {
    let (above_one, below_one) = (1.0 + f64::EPSILON, 1.0 - f64::EPSILON / 2.0);
    for (source, points) in [
        ("erfc(x)", &[-12.0, 1.999, 2.0, 3.0, 4.0, 6.0, 9.1, 14.0, 20.0, 25.0, 26.0, 27.5][..]),
        ("asinh(x)", &[1e-200, -1e-9, below_one, 1.0, 1e9, -1e200]),
        ("acosh(x)", &[above_one, 1.0 + 1e-9, 3.0, 1e200]),
        ("atanh(x)", &[1e-200, -1e-9, 0.249, 0.25, below_one, -below_one]),
    ] {
        let (expr, formula) = formula(source);
        for &x in points {
            let ball = formula.value(x).unwrap();
            let missed = distance(&middle(ball), &reference::value(&expr, x));
            assert!(missed <= ball.radius, "{source} at {x}: {ball:?} is off by {missed}");
            assert!(ball.radius <= 1e-26 * ball.high.abs() + 1e-298, "{source} at {x}: {ball:?}");
        }
    }
    for (source, outside) in [("acosh(x)", 0.99), ("atanh(x)", 1.0), ("atanh(x)", -1.5)] {
        assert!(formula(source).1.value(outside).is_err(), "{source} at {outside}");
    }
}

#[test]
fn a_corner_is_within_its_remainder() {
    for (anchor, terms) in [(0.0, 1), (0.0, 4), (0.1, 4), (-0.05, 9)] {
        assert!(share_of_remainder("abs(x)", Span::new(-0.1, 0.2, anchor), terms).is_some());
    }
}

/// The largest share of its remainder that the formula uses on the span, if it can be enclosed.
/// Few terms make the remainder large enough to see.
fn share_of_remainder(source: &str, span: Span, terms: usize) -> Option<f64> {
    let (expr, formula) = formula(source);
    let coefficients = formula.expand(&span, terms).ok()?.polynomial(&span);
    let mut worst = 0.0_f64;
    for x in [span.low, span.high, span.low * 0.3 + span.high * 0.7] {
        let exact = reference::value(&expr, x);
        if !exact.is_nan() {
            worst = worst.max(share(polynomial(&coefficients, span.t(x)), &exact));
        }
    }
    assert!(worst <= 1.0, "{source} with {terms} terms on {span:?} is off by {worst} remainders");
    Some(worst)
}

#[test]
fn each_taylor_polynomial_is_within_its_remainder() {
    let mut rng = Rng::with_seed(3);
    for (source, low, high) in FUNCTIONS {
        let mut most = 0.0_f64;
        for terms in [1, 2, 3, 6, 9, 17] {
            let from = if terms == 6 { low } else { low + (high - low) * rng.f64() };
            let to = (from + 0.2 * rng.f64()).min(high);
            let span = Span::new(from, to, if terms == 3 { from } else { from.midpoint(to) });
            most = most.max(share_of_remainder(source, span, terms).unwrap_or(0.0));
        }
        assert!(most > 0.4, "the remainders of {source} are loose: {most}");
    }
}

#[test]
fn a_removable_singularity_is_within_its_remainder() {
    for (source, at) in [
        ("sin(x)/x", 0.0),
        ("1/x*tan(x)", 0.0),
        ("(exp(x) - 1 - x)/x^2", 0.0),
        ("x/(exp(x) - 1)", 0.0),
        ("ln(x)/(x - 1)", 1.0),
        ("sin(pi*x)/(x - 3)", 3.0),
    ] {
        for terms in [3, 5, 12] {
            let span = Span::new(at - 0.1, at + 0.2, at);
            assert!(share_of_remainder(source, span, terms).is_some(), "{source}");
        }
    }
    for pole in ["sin(x)/x^2", "cos(x)/x", "(x + 1e-30)/x"] {
        assert_eq!(share_of_remainder(pole, Span::new(-0.1, 0.2, 0.0), 9), None, "{pole}");
    }
}

#[test]
fn random_formulas_are_within_their_remainders() {
    let rounds = std::env::var("ROUNDS").map_or(150, |rounds| rounds.parse().unwrap());
    let mut rng = Rng::with_seed(4);
    let enclosed = (0..rounds).filter_map(|_| {
        let source = random_formula(&mut rng, 3);
        let (low, width) = (rng.f64() * 2.0 - 0.5, rng.f64().powi(4));
        share_of_remainder(
            &source,
            Span::new(low, low + width, low + width / 2.0),
            rng.usize(1..12),
        )
    });
    assert!(enclosed.count() > rounds / 3);
}

/// A coarse cover makes each part of the bound count: the remainders, and the change within a cell.
#[test]
fn the_distance_from_a_program_holds_on_any_part_of_the_range() {
    let mut rng = Rng::with_seed(5);
    for (function, stand_in, range) in [
        ("sin(x)", "x - x^3/6", [-1.0, 2.0]),
        ("tanh(x)", "x*(15 + x^2)/(15 + 6x^2)", [-3.0, 3.0]),
        ("1/(1 + 25x^2)", "1/(1 + 25x^2)", [-1.0, 1.0]),
        ("sqrt(x + 0.01)", "0.1 + x", [0.0, 1.0]),
        ("ln(x)", "2(x - 1)/(x + 1)", [0.1, 4.0]),
    ] {
        let (f, formula) = formula(function);
        let p = call(&format!("{stand_in}; over = 0..=1, max_error = 1"));
        let precision = Precision { absolute: 0.05, relative: 0.05 };
        let cover = Cover::new(&formula, range, precision, 1.0).unwrap();
        let bounds = Distance::new(&cover, &scheduled(&p, &p.formula).unwrap(), Float::F64);
        for round in 0..30 {
            let low = range[0] + (range[1] - range[0]) * rng.f64();
            let high = (low + f64::from(round % 3) * 0.1).min(range[1]);
            let bound = bounds.on(low, high);
            for x in [low, high] {
                let exact = reference::value(&f, x);
                let missed = distance(&exact, &reference::value(&p.formula, x));
                let size = distance(&exact, &big(0.0));
                assert!(missed <= bound.absolute.min(bound.relative * size), "{function} at {x}");
                assert!(low < high || bound.absolute <= missed + 0.051, "{function} at {x}");
            }
        }
    }
}
