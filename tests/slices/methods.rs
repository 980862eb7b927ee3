//! The slice methods of `Polynomial`.

use crate::{LONGEST, machine};
use horner_runtime::Polynomial;

/// Low and high degrees run in blocks of different sizes.
const DEGREES: [usize; 2] = [5, 14];

macro_rules! for_float {
    ($module:ident, $float:ident) => {
        mod $module {
            use super::*;

            fn random(seed: u64, count: usize) -> Vec<$float> {
                let mut rng = fastrand::Rng::with_seed(seed);
                (0..count).map(|_| rng.$float() * 2.0 - 1.0).collect()
            }

            fn bits(values: &[$float]) -> Vec<impl Eq + std::fmt::Debug + use<>> {
                values.iter().map(|y| y.to_bits()).collect()
            }

            /// Horner's rule by hand, fused where the kernel is.
            fn by_hand(descending: &[$float], xs: &[$float]) -> Vec<$float> {
                let fused = machine::fuses_when_dispatched();
                let step = |sum: $float, x, a| if fused { sum.mul_add(x, a) } else { sum * x + a };
                let at = |x: &$float| descending.iter().copied().reduce(|sum, a| step(sum, *x, a));
                xs.iter().filter_map(at).collect()
            }

            #[test]
            fn every_point_of_every_length_gets_the_bits_of_horners_rule() {
                for degree in DEGREES {
                    let (descending, xs) = (random(1, degree + 1), random(2, LONGEST));
                    let (p, expected) =
                        (Polynomial::descending(&descending), by_hand(&descending, &xs));
                    for start in 0..=LONGEST {
                        let mut ys = vec![$float::NAN; LONGEST - start];
                        p.eval_slice(&xs[start..], &mut ys);
                        assert_eq!(bits(&ys), bits(&expected[start..]), "{} points", ys.len());
                    }
                }
            }

            #[test]
            fn in_place_no_point_is_evaluated_twice_and_no_neighbour_touched() {
                for degree in DEGREES {
                    let (descending, xs) = (random(3, degree + 1), random(4, LONGEST + 2));
                    let (p, values) =
                        (Polynomial::descending(&descending), by_hand(&descending, &xs));
                    for end in 1..=LONGEST {
                        let mut points = xs.clone();
                        p.eval_in_place(&mut points[1..end]);
                        let expected = [&xs[..1], &values[1..end], &xs[end..]].concat();
                        assert_eq!(bits(&points), bits(&expected), "{} points", end - 1);
                    }
                }
            }

            #[test]
            fn both_orders_agree_at_every_degree() {
                let xs = random(5, 141);
                for degree in 0..=33 {
                    let descending = random(degree as u64, degree + 1);
                    let ascending: Vec<_> = descending.iter().rev().copied().collect();
                    for p in
                        [Polynomial::ascending(&ascending), Polynomial::descending(&descending)]
                    {
                        let mut ys = vec![$float::NAN; xs.len()];
                        p.eval_slice(&xs, &mut ys);
                        assert_eq!(bits(&ys), bits(&by_hand(&descending, &xs)), "degree {degree}");
                    }
                }
            }

            #[test]
            fn infinity_meets_no_leading_zero_and_nan_stays_in_its_lane() {
                let mut points = [3.0, $float::INFINITY, $float::NAN, $float::NEG_INFINITY, 0.5];
                Polynomial::ascending([1.0, 2.0, 0.0, -0.0]).eval_in_place(&mut points);
                assert_eq!(format!("{points:?}"), "[7.0, inf, NaN, -inf, 2.0]");
            }

            #[test]
            fn the_zero_polynomial_fills_with_zeros() {
                let mut ys = [$float::NAN; 70];
                Polynomial::ascending([]).eval_slice(&[$float::INFINITY; 70], &mut ys);
                assert_eq!(ys, [0.0; 70]);
            }

            #[test]
            fn a_hundred_thousand_coefficients_need_no_more_stack() {
                let mut points = [1.0, -1.0, 0.0];
                Polynomial::ascending(vec![1.0 as $float; 100_001]).eval_in_place(&mut points);
                assert_eq!(points, [100_001.0, 1.0, 1.0]);
            }
        }
    };
}

for_float!(single, f32);
for_float!(double, f64);

#[test]
fn other_types_take_the_same_methods() {
    let p = Polynomial::descending([1_i64, -3, 2]);
    let (mut xs, mut ys) = ([-2, 5, 10], [0; 3]);
    p.eval_slice(&xs, &mut ys);
    p.eval_in_place(&mut xs);
    assert_eq!([xs, ys], [[12, 12, 72]; 2]);
}

#[test]
#[should_panic(expected = "got 2 points, but room for 3 values")]
fn unequal_lengths_panic() {
    Polynomial::ascending([1.0, 2.0]).eval_slice(&[1.0, 2.0], &mut [0.0; 3]);
}
