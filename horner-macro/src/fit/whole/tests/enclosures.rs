//! Hulls, limits and lines hold the exact values, and little else.

use super::super::far::Far;
use super::{contains, exactly, read};
use crate::fit::enclose::{Ball, Extended, Gap, Hull, Span, Unary};
use crate::fit::tests::reference::{self, big, distance, product, quotient, sum};
use crate::syntax::Function;
use fastrand::Rng;

fn random_number(rng: &mut Rng) -> Extended {
    let digits = if rng.bool() { 1.0 + rng.f64() } else { f64::from(rng.u8(..4)) };
    let twos = rng.choice([0, 1, 52, 60, 3000]).unwrap();
    Extended::scaled(if rng.bool() { digits } else { -digits }, rng.i64(-twos..=twos))
}

#[test]
fn arithmetic_rounds_outwards_and_keeps_exact_results() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let [a, b, c, d] = [(); 4].map(|()| random_number(&mut rng));
        let (x, y) = (Hull::point(a).union(Hull::point(b)), Hull::point(c).union(Hull::point(d)));
        for (a, c) in [(a, c), (a, d), (b, c), (b, d)].map(|(a, c)| (exactly(a), exactly(c))) {
            assert!(contains(x * y, &product(&a, &c)), "{x:?} * {y:?}");
            assert!(x.over(y).is_none_or(|it| contains(it, &quotient(&a, &c))), "{x:?} / {y:?}");
            assert!(
                contains(x + y, &a.add_full_prec(&c)) || a.is_zero() || c.is_zero(),
                "{x:?} + {y:?}"
            );
        }
    }
    let [one, three] = [1.0, 3.0].map(Hull::from);
    assert_eq!((three * three - one).over(Hull::from(4.0)), Some(Hull::from(2.0)));
    assert_ne!(one + Hull::from(1e-300), one);
}

#[test]
fn each_function_is_enclosed_at_every_size_of_argument() {
    let sizes = [5e-324, 1e-200, 8e-25, 9e-25, 1e-9, 0.3, 1.0 - 1e-16, 1.0, 1.0 + 3e-16, 1.99, 2.0];
    let sizes = [&sizes[..], &[9.5, 26.0, 745.0, 1e6, 1.2e24, 1.3e24, f64::MAX]].concat();
    for (name, function) in Function::ALL {
        let (expr, term) = read(&format!("{name}(x)"));
        // The reference is slow or out of its range further out.
        let farthest = match function {
            Function::Erf | Function::Erfc => 26.0,
            Function::Exp | Function::Exp2 | Function::Sinh | Function::Cosh | Function::Tanh => {
                1e6
            }
            Function::Sin | Function::Cos | Function::Tan => 1e6,
            _ => f64::MAX,
        };
        for x in sizes.iter().flat_map(|&x| [x, -x]).filter(|x| x.abs() <= farthest) {
            let exact = reference::value(&expr, x);
            match term.on(x.into()) {
                Ok(values) => {
                    let room = (values.largest() * 1e-15 * (400.0 + x.abs().min(1e6)))
                        .max(Extended::power_of_two(-3000));
                    assert!(contains(values, &exact), "{name}({x:e}): {values:?}");
                    assert!(values.high + -values.low <= room, "{name}({x:e}): {values:?}");
                }
                Err(Gap::Outside) => assert!(exact.is_nan(), "{name}({x:e})"),
                Err(_) => assert!(exact.is_inf() || exact.is_nan(), "{name}({x:e})"),
            }
        }
    }
}

/// An overflow in `f64` is told from the largest float by these few ULPs.
#[test]
fn a_large_power_is_enclosed_to_a_few_ulps() {
    for (formula, x) in [("2^x", 1023.9), ("10^(-x)", 300.1), ("x^1.5", 3e205), ("x^-0.3", 1e-300)]
    {
        let (expr, term) = read(formula);
        let values = term.on(x.into()).unwrap();
        assert!(contains(values, &reference::value(&expr, x)), "{formula}");
        assert!(values.high + -values.low <= values.largest() * 1e-15, "{formula}: {values:?}");
    }
}

#[test]
fn a_wide_hull_holds_the_extremes_inside_it() {
    let mut rng = Rng::with_seed(2);
    for formula in [
        "sin(x)",
        "cos(x)",
        "sin(pi*x)",
        "cos(pi*x)",
        "tan(x)",
        "cosh(x)",
        "abs(x)^2.5",
        "ln(1 + x^2)",
        "exp(-3x)",
        "abs(x)^-1.5",
    ] {
        let (expr, term) = read(formula);
        for _ in 0..30 {
            let (low, width) = (20.0 * rng.f64() - 10.0, 4.0 * rng.f64());
            let Ok(values) = term.on(Hull::new([low, low + width])) else { continue };
            for x in (0..=6).map(|k| low + width * (f64::from(k) / 6.0)) {
                assert!(contains(values, &reference::value(&expr, x)), "{formula} at {x}");
            }
        }
    }
    assert_eq!(read("tan(x)").1.on(Hull::new([1.5, 1.6])), Err(Gap::Singular));
}

#[test]
fn the_scaled_error_function_stays_within_its_taylor_polynomial() {
    let (expr, term) =
        (read("exp(x^2)*erfc(x)").0, super::Term::variable().apply(Unary::ScaledErfc));
    let formula = term.formula(&expr.place, "x").unwrap();
    for [low, high] in [[-1.0, -0.5], [0.0, 0.5], [1.75, 2.25], [8.0, 10.0], [24.0, 26.0]] {
        let span = Span::new(low, high, low.midpoint(high));
        let polynomial = formula.expand(&span, 9).unwrap().polynomial(&span);
        for x in [low, high, low * 0.3 + high * 0.7] {
            let value = crate::fit::enclose::polynomial(&polynomial, span.t(x));
            let error =
                distance(&sum(&big(value.high), &big(value.low)), &reference::value(&expr, x));
            assert!(error <= value.radius && value.radius < 1e-4 * value.high, "at {x}: {value:?}");
        }
    }
}

#[test]
fn limits_are_those_of_the_textbook() {
    let infinity = Some(f64::INFINITY);
    for (formula, expected) in [
        ("x/(1 + x)", Some(1.0)),
        ("x^100*exp(-x)", Some(0.0)),
        ("ln(x)/x^0.001", Some(0.0)),
        ("x^0.001/ln(x)", infinity),
        ("(1 + 1/x)^x", Some(std::f64::consts::E)),
        ("x*sin(3/x)", Some(3.0)),
        ("sinh(x)/cosh(x)", Some(1.0)),
        ("x*(1 - erf(x))", Some(0.0)),
        ("ln(1 + exp(2x))/x", Some(2.0)),
        ("ln(1 + exp(x)) - x", Some(0.0)),
        ("tanh(x/1e280)", Some(1.0)),
        ("x + sin(x)", infinity),
        ("sin(x)/x", Some(0.0)),
        ("sin(x)", None),
        ("x*sin(x)", None),
        ("exp(sin(x))", None),
    ] {
        assert_eq!(Far::limit(&read(formula).1).map(|limit| limit.high), expected, "{formula}");
    }
}

#[test]
fn a_line_and_its_rest_add_up_to_the_formula() {
    for (formula, slope, offset) in [
        ("x/2*(1 + erf(x/sqrt(2)))", 1.0, 0.0),
        ("x/(1 + exp(-x))", 1.0, 0.0),
        ("x/(1 + exp(x))", 0.0, 0.0),
        ("x*tanh(ln(1 + exp(x)))", 1.0, 0.0),
        ("ln(3 + exp(2x + 1))", 2.0, 1.0),
        ("sqrt(4x^2 + 1)", 2.0, 0.0),
        ("x^2/(x + 1)", 1.0, -1.0),
        ("exp(x)/(2 + 4exp(x))", 0.0, 0.25),
        ("atan(x - 7)/pi + erfc(3 - x)", 0.0, 2.5),
    ] {
        let (expr, term) = read(formula);
        let line = Far::line(&term);
        assert_eq!((line.slope, line.offset.high), (Ball::exact(slope), offset), "{formula}");
        for x in [0.25, 2.0, 6.5, 9.0] {
            let values = line.term().on(x.into()).unwrap();
            assert!(contains(values, &reference::value(&expr, x)), "{formula} at {x}");
        }
    }
}
