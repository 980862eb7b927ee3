//! `eval_compensated` and `eval_with_bound`, against the oracle.

use fastrand::Rng;
use horner_runtime::{Polynomial, oracle::Oracle};

macro_rules! for_float {
    ($module:ident, $float:ident) => {
        mod $module {
            use super::*;

            const LEAST: i32 = $float::MIN_EXP - $float::MANTISSA_DIGITS as i32;

            fn near(rng: &mut Rng, exponent: i32) -> $float {
                let half = exponent / 2;
                let scale = |exponent| $float::powi(2.0, exponent);
                (rng.$float() * 2.0 - 1.0) * scale(half) * scale(exponent - half)
            }

            /// (x - r₁)(x - r₂)…, with the roots so close together that it cancels badly at them.
            fn clustered(rng: &mut Rng, centre: $float) -> Vec<$float> {
                let mut descending = vec![1.0];
                for _ in 0..rng.usize(2..7) {
                    let root = centre + near(rng, -8);
                    descending.push(0.0);
                    for i in (1..descending.len()).rev() {
                        descending[i] -= root * descending[i - 1];
                    }
                }
                descending
            }

            /// The true error and the bound, in ordinary, cancelling, underflowing and overflowing
            /// cases.
            fn errors_and_bounds() -> impl Iterator<Item = (f64, f64)> {
                let mut rng = Rng::with_seed(1963);
                (0..5000).map(move |case| {
                    let (size, reach) = match case % 5 {
                        0 => (LEAST + rng.i32(0..60), 4),
                        1 => ($float::MAX_EXP - rng.i32(1..8), 1),
                        2 => (rng.i32(LEAST..$float::MAX_EXP), 40),
                        _ => (0, 2),
                    };
                    let exponent = rng.i32(-reach..=reach);
                    let x = near(&mut rng, exponent);
                    let p = Polynomial::descending(match case % 5 {
                        3 => clustered(&mut rng, x),
                        _ => (0..rng.usize(1..10)).map(|_| near(&mut rng, size)).collect(),
                    });
                    let (value, bound) = p.eval_with_bound(x);
                    assert_eq!(value.to_bits(), p.eval(x).to_bits(), "{p} at {x:e}");
                    (Oracle::new(&p).error_at(x, value), f64::from(bound))
                })
            }

            #[test]
            fn the_bound_holds_the_error() {
                for (case, (error, bound)) in errors_and_bounds().enumerate() {
                    assert!(error <= bound, "case {case}: {error:e} > {bound:e}");
                }
            }

            #[test]
            fn a_bound_a_fifth_smaller_would_not() {
                assert!(errors_and_bounds().any(|(error, bound)| error > 0.8 * bound));
            }

            #[test]
            fn the_bound_covers_a_product_that_underflows() {
                let (tiny, x) = (3.0 * $float::from_bits(1), 1000.5);
                let p = Polynomial::descending([tiny, 0.0, 0.0, 0.0]);
                let (value, bound) = p.eval_with_bound(x);
                let error = Oracle::new(&p).error_at(x, value);
                assert!(0.0 < error && error <= f64::from(bound) && bound < value / 100.0);
            }

            #[test]
            fn the_bound_is_infinite_where_the_value_is_not_finite() {
                let p = Polynomial::descending([$float::MAX, -$float::MAX, 1.0]);
                for x in [3.0, $float::INFINITY, $float::NAN] {
                    assert_eq!(p.eval_with_bound(x).1, $float::INFINITY);
                }
                assert_eq!(
                    Polynomial::ascending([$float::NAN]).eval_with_bound(2.0).1,
                    $float::INFINITY
                );
            }

            /// Graillat, Langlois and Louvet's bound: u·|p(x)| + (2nu)²·Σ|aᵢxⁱ|.
            #[test]
            fn compensation_doubles_the_precision() {
                let mut rng = Rng::with_seed(2005);
                let unit = f64::from($float::EPSILON) / 2.0;
                for _ in 0..1000 {
                    let x = near(&mut rng, 2);
                    let descending = clustered(&mut rng, x);
                    let size = (descending.iter())
                        .fold(0.0, |sum, a| sum * f64::from(x.abs()) + f64::from(a.abs()));
                    let gamma = 2.0 * descending.len() as f64 * unit;
                    let p = Polynomial::descending(descending);
                    let value = p.eval_compensated(x);
                    let allowed = unit * f64::from(value.abs()) + gamma * gamma * size;
                    assert!(Oracle::new(&p).error_at(x, value) <= allowed, "{p} at {x}");
                }
            }

            #[test]
            fn compensation_gives_the_plain_value_where_its_correction_overflows() {
                let p = Polynomial::descending([$float::MAX / 2.0, 0.0]);
                assert_eq!(p.eval_compensated(0.5), $float::MAX / 4.0);
                assert_eq!(p.eval_compensated(-4.0), $float::NEG_INFINITY);
            }
        }
    };
}

for_float!(single, f32);
for_float!(double, f64);

#[test]
fn compensation_keeps_the_sign_of_zero() {
    let line = Polynomial::descending([2.0_f64, -0.0]);
    assert_eq!(
        [-0.0, 0.0].map(|x| line.eval_compensated(x).to_bits()),
        [-0.0, 0.0].map(f64::to_bits)
    );
}
