//! A proof takes the result of another proof as its input.

use super::{big, compiled, run::run, whole};
use crate::check::{Deviation, Prover, Quantity};
use crate::number::{Float, Rational};
use crate::schedule::{Builder, Program};
use crate::syntax::{Fma, Macro, Measure};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

/// The cubic with these ascending coefficients, in tenths.
fn cubic(tenths: [i64; 4]) -> Program {
    let [a, b, c, d] = tenths;
    compiled(Macro::Poly, &format!("({a} + ({b})*x + ({c})*x^2 + ({d})*x^3)/10")).1
}

fn exactly(tenths: [i64; 4], x: &BigRational) -> BigRational {
    tenths.iter().rev().fold(whole(0), |sum, &tenths| sum * x + whole(tenths) / whole(10))
}

#[test]
fn the_range_and_error_of_one_program_carry_through_the_next() {
    let (mut rng, mut closest) = (fastrand::Rng::with_seed(1), [0.0_f64; 2]);
    for round in 0..60 {
        // A relative bound must pass through the zero that both cubics then have.
        let measure = Measure::ALL[round % 3];
        let [inner, outer] = [(); 2].map(|()| match measure {
            Measure::Absolute => [(); 4].map(|()| rng.i64(-30..30) | 1),
            _ => [0, rng.i64(11..30), rng.i64(0..2), rng.i64(1..4)],
        });
        let (programs, mut builder) = ([inner, outer].map(cubic), Builder::new());
        let mut quantity = Quantity { range: [-1.0, 0.75], error: Deviation::NONE };
        let mut outputs = vec![builder.input(0)];
        for program in &programs {
            let prover = Prover::new(program, Float::F32, Fma::Never).measuring(measure);
            (quantity, outputs) =
                (prover.through(quantity, 0.0), builder.splice(program, &outputs));
        }
        let (both, Quantity { range, error }) = (builder.finish(&outputs).unwrap(), quantity);
        for x in [-1.0, 0.75, 0.0, 1e-42, -1e-20]
            .into_iter()
            .chain((0..40).map(|_| rng.f32() * 1.75 - 1.0))
        {
            let rational = |x: f64| big(&Rational::from_float(x));
            let exact = exactly(outer, &exactly(inner, &rational(x.into())));
            let computed = rational(run(&both, &[x.into()], Float::F32, false)[0]);
            let [missed, exact] = [(computed - &exact).abs(), exact].map(|n| n.to_f64().unwrap());
            let size = exact.abs().max(f32::MIN_POSITIVE.into());
            let share = missed / error.absolute.min(error.relative * size);
            assert!(
                share <= 1.0 && range[0] <= exact && exact <= range[1],
                "{inner:?} {outer:?} {x}"
            );
            let kind = usize::from(measure == Measure::Absolute);
            closest[kind] = closest[kind].max(share);
        }
    }
    assert!(closest.iter().all(|&share| share > 0.2), "the bounds are loose: {closest:?}");
}

#[test]
fn an_input_error_is_multiplied_by_the_slope() {
    let error = Deviation { absolute: 1e-6, relative: f64::INFINITY };
    let square = compiled(Macro::Poly, "-x^2").1;
    let output = Prover::new(&square, Float::F64, Fma::Auto)
        .through(Quantity { range: [2.0, 3.0], error }, 0.0);
    assert!((6e-6..6.2e-6).contains(&output.error.absolute), "{output:?}");
    assert!((-9.01..=-9.0).contains(&output.range[0]) && (-4.0..-3.99).contains(&output.range[1]));
}
