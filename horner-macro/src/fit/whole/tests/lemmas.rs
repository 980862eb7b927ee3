//! Each lemma holds at its edges, and some error comes close to each bound.

use super::super::composition::Composition;
use super::super::identities::{Elementary, separated_factors};
use super::super::reduction::{Period, Reduction};
use super::super::running::Running;
use super::super::solution::Solution;
use super::{contains, exactly, read};
use crate::fit::enclose::{Ball, Extended, Hull, LN_2};
use crate::fit::tests::reference::{self, big, distance, product, sum};
use crate::number::Float::{self, F32, F64};
use crate::schedule::SingleStep;
use crate::syntax::{Fma, Function, Measure};
use crate::tests::run::run;
use astro_float::BigFloat;
use fastrand::Rng;

fn single(step: SingleStep, x: f64, float: Float) -> f64 {
    let solution =
        Solution::written(None, Hull::ALL, Vec::new(), |writer| writer.single(step, writer.x));
    run(&solution.unwrap().program, &[x], float, false)[0]
}

#[test]
fn the_steps_on_bits_give_what_they_state_for_every_exponent() {
    for (float, bias, root) in [(F32, 127, f64::from(0.5_f32.sqrt())), (F64, 1023, 0.5_f64.sqrt())]
    {
        let (in_bits, two_to) = (Float::power_of_two(float.precision() - 1), Float::power_of_two);
        for n in 1..=2 * bias {
            let (counter, power) = (1.5 * in_bits + n as f64, two_to(n - bias));
            assert_eq!(single(SingleStep::PowerOfTwo, counter, float), power);
            for doubled in [counter + n as f64, counter + n as f64 + 1.0] {
                assert_eq!(single(SingleStep::HalfPowerOfTwo, doubled, float), power);
            }
            assert_eq!(single(SingleStep::ExponentBits, power, float), (n - bias) as f64 * in_bits);
            assert_eq!(single(SingleStep::BiasedBits, power, float), n as f64 * in_bits);
            for m in [1.0, float.next(2.0, -1)] {
                assert_eq!(single(SingleStep::OppositeBinade, m * power, float), 2.0 / power);
            }
            for m in [root, 1.0, float.next(2.0 * root, -1)] {
                if n < 2 * bias && m * power >= float.least_normal() {
                    assert_eq!(single(SingleStep::InverseBinade, m * power, float), 1.0 / power);
                }
            }
        }
    }
}

#[test]
fn a_reduction_is_within_its_bounds_at_ties_zeros_and_ends() {
    let (mut rng, mut closest) = (Rng::with_seed(1), [0.0_f64; 3]);
    let periods = [
        ("ln(2)", LN_2.into()),
        ("pi", Period::half_turn(Ball::ONE)),
        ("-ln(2)/0.375", (-LN_2 / 0.375).into()),
        ("0.5", Ball::exact(0.5).into()),
        ("-4pi", Period::half_turn(Ball::exact(-0.25))),
        ("pi/3", Period::half_turn(Ball::exact(3.0))),
    ];
    for round in 0..360 {
        let (text, period) = periods[round % periods.len()];
        let exact_period = reference::value(&read(&format!("{text} + 0*x")).0, 0.0);
        let (float, fma) =
            (Float::ALL[rng.usize(..2)], rng.choice([Fma::Auto, Fma::Always]).unwrap());
        let (largest, is_halfway) =
            (rng.choice([3.0, 88.0, 745.0, 4e4]).unwrap(), rng.u8(..3) == 0);
        let Some(reduction) =
            Reduction::new((float, fma), period, largest, rng.usize(1..=5), is_halfway)
        else {
            continue;
        };
        let period = period.whole;
        let [counter, r] = [0, 1].map(|output| {
            Solution::written(None, Hull::ALL, Vec::new(), |writer| {
                reduction.write(writer, 0.0)[output]
            })
            .unwrap()
            .program
        });
        let most = (largest / period.high.abs() * 2.0) as i32;
        for point in 0..60 {
            // Whole and half multiples of the period are the zeros and the ties.
            let x = match point % 4 {
                0 => largest * (2.0 * rng.f64() - 1.0),
                1 => period.high * rng.f64().powi(8),
                2 => f64::from(most - rng.i32(0..4)) * period.high / 2.0,
                _ => f64::from(rng.i32(-most..=most)) * period.high / 2.0,
            };
            let x = float.next(float.round(x), rng.i64(-2..=2)).clamp(-largest, largest);
            let fused = fma == Fma::Always || rng.bool();
            let k = run(&counter, &[x], float, fused)[0] - 0.75 / float.roundoff();
            let (n, found) =
                (k + f64::from(u8::from(is_halfway)) / 2.0, run(&r, &[x], float, fused)[0]);
            let exact = sum(&big(x), &product(&big(-n), &exact_period));
            let (size, error) = (distance(&exact, &big(0.0)), distance(&exact, &big(found)));
            let by_parts = reduction.relative * size + reduction.per_period * n.abs();
            let shares = [
                size.max(found.abs()) / reduction.reach,
                error / reduction.error,
                error / by_parts,
            ];
            assert!(k.fract() == 0.0 && n.abs() <= reduction.most, "round {round} at {x:e}");
            assert!(!shares.iter().any(|&share| share > 1.0), "round {round} at {x:e}: {shares:?}");
            closest = [0, 1, 2].map(|bound| closest[bound].max(shares[bound]));
        }
    }
    assert!(closest.iter().all(|&share| share > 0.9), "{closest:?}");
}

/// The error over its bound.
fn share(value: &Running, computed: &BigFloat, exact: &BigFloat) -> f64 {
    let bound = sum(&exactly(value.absolute), &product(&big(value.relative), &exact.abs()));
    let error = sum(computed, &exact.neg());
    assert!(contains(value.ideal, exact), "{exact} is not in {:?}", value.ideal);
    assert!(contains(value.computed, computed), "{computed} is not in {:?}", value.computed);
    if error.is_zero() { 0.0 } else { distance(&reference::quotient(&error, &bound), &big(0.0)) }
}

fn random_arithmetic(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return rng.choice(["x", "x", "(x + 0.75)", "(0.1*x)", "(3 - x)"]).unwrap().to_owned();
    }
    let (a, b) = (random_arithmetic(rng, depth - 1), random_arithmetic(rng, depth - 1));
    match rng.u8(..7) {
        0 => format!("sqrt(abs({a}))"),
        1 => format!("max({a}, {b})"),
        2 => format!("({a})^2"),
        operator => format!("({a} {} {b})", ["+", "-", "*", "/"][usize::from(operator) - 3]),
    }
}

#[test]
fn the_running_bound_covers_arithmetic_on_narrow_wide_and_subnormal_cells() {
    let (mut rng, mut tight) = (Rng::with_seed(2), 0);
    for _ in 0..400 {
        let (depth, float) = (rng.usize(1..=2), Float::ALL[rng.usize(..2)]);
        let formula = random_arithmetic(&mut rng, depth);
        let (expr, term) = read(&format!("{formula} + 0"));
        let composition = Composition::new(&term, float, true);
        let written =
            Solution::written(None, Hull::ALL, Vec::new(), |writer| composition.write(writer));
        let start =
            rng.choice([1.0, 3.0, -0.75, 1e9, 1e-20, float.least_normal().max(1e-40)]).unwrap();
        let (first, count) = (
            float.rank(float.round(start * (0.5 + rng.f64()))),
            1 << rng.i64(4..float.precision() + 3),
        );
        let values = composition.analyse([first, first + count].map(|rank| float.at_rank(rank)));
        let Some(bound) = composition.result(&values).filter(|it| it.is_finite(float)) else {
            continue;
        };
        let mut worst = 0.0_f64;
        for x in (0..16).map(|_| float.at_rank(first + rng.i64(0..=count))).collect::<Vec<_>>() {
            let computed = run(&written.as_ref().unwrap().program, &[x], float, rng.bool())[0];
            // The reference rounds at 256 bits, so it may fall just outside an exact hull.
            let loosened = Running {
                ideal: bound.ideal.stretched(1e-60),
                absolute: bound.absolute + bound.ideal.largest() * 1e-60,
                ..bound
            };
            worst = worst.max(share(&loosened, &big(computed), &reference::value(&expr, x)));
            assert!(worst <= 1.0, "`{formula}` in {float:?} at {x:e}: {worst}");
        }
        tight += usize::from(worst > 0.9);
    }
    assert!(tight > 20, "{tight}");
}

#[test]
fn an_error_is_carried_through_each_function() {
    let mut rng = Rng::with_seed(3);
    let named = Function::ALL.map(|(name, _)| format!("{name}(x)"));
    let others =
        ["3exp(-2x)", "-5ln(x)", "ln(1 + x)", "x^2.4", "x^-0.3", "sin(pi*x)"].map(str::to_owned);
    for formula in named.iter().chain(&others) {
        let ((expr, term), mut worst) = (read(formula), 0.0_f64);
        for _ in 0..12 {
            let x = rng.choice([1e-5, 0.4, 0.9, 1.3, 4.1]).unwrap();
            let (absolute, relative) =
                rng.choice([(1e-9, 0.0), (0.0, 1e-6), (1e-9, 1e-7)]).unwrap();
            let moved = x + (absolute + relative * x) * rng.choice([0.9999, -0.9999]).unwrap();
            let ideal = Hull::new([x * rng.choice([1.0, 1.0, 0.01]).unwrap(), x]);
            let argument = Running {
                ideal,
                computed: ideal.union(moved.into()),
                absolute: absolute.into(),
                relative,
            };
            let Ok(image) = term.on(ideal) else { continue };
            let value = argument.through(&term, term.slope().as_ref(), image).unwrap();
            worst = worst.max(share(
                &value,
                &reference::value(&expr, moved),
                &reference::value(&expr, x),
            ));
        }
        assert!((0.9..=1.0).contains(&worst), "{formula}: {worst}");
    }
}

#[test]
fn a_relative_error_is_taken_against_the_least_normal_number() {
    let normal = F32.least_normal();
    for (values, absolute, relative) in [
        ([0.0, normal], 1e-3 * normal, 0.0),
        ([normal / 2.0, 1.0], 1e-3 * normal, 1e-3),
        ([normal, 1.0], 0.0, 1e-3),
    ] {
        let value = Running::exact(Hull::new(values)).approximated(F32, Measure::Relative, 1e-3);
        assert!(
            value.absolute >= Extended::from(absolute) && value.relative >= relative,
            "{values:?}"
        );
    }
}

#[test]
fn every_identity_equals_its_function() {
    let mut checked = 0;
    let named =
        Function::ALL.map(|(name, _)| [format!("{name}(x)"), format!("3{name}(-0.75x)")]).concat();
    let others = ["x^2.4", "x^1.5", "x^-2.5", "2ln(1 + x)", "tan(pi*x)"].map(str::to_owned);
    for formula in named.iter().chain(&others) {
        let (expr, term) = read(formula);
        let Some(elementary) = Elementary::of(&term) else { continue };
        for x in [-2.0, -0.3, 0.01, 0.45, 0.7, 1.4, 5.25] {
            let exact = reference::value(&expr, x);
            for identity in elementary.identities(F32, [x, x]).iter().filter(|_| !exact.is_nan()) {
                let values = identity.on(x.into()).unwrap();
                let is_narrow = values.high + -values.low <= values.largest() * 1e-11;
                assert!(contains(values, &exact) && is_narrow, "{formula} at {x}");
                checked += 1;
            }
        }
    }
    assert!(checked > 100, "{checked}");
}

/// A rewriting that read each argument twice would take 2⁶⁰ steps here.
#[test]
fn a_factor_is_taken_out_under_sixty_calls() {
    let nested = |inner: &str| read(&format!("{}{inner}{}", "atan(".repeat(60), ")".repeat(60))).1;
    assert_eq!(separated_factors(&nested("sqrt(4x)")).text("x"), nested("2*sqrt(x)").text("x"));
}
