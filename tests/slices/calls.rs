//! `x in xs` and `into`, against the scalar call under `#[dispatch]`.

use crate::LONGEST;
use horner_runtime::{Scalar, approx, derivs, dispatch, poly, taylor};
use num_complex::Complex;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The lanes of the widest vector, and so the number of ways in which a slice can be aligned.
const OFFSETS: usize = 16;

/// Defines a test of one call in each float type. Before the `=>` stand the variable and the other
/// values that the call needs.
macro_rules! same_bits {
    ($name:ident: $($call:tt)*) => {
        mod $name {
            use super::*;
            same_bits!(f32 $($call)*);
            same_bits!(f64 $($call)*);
        }
    };
    ($float:ident $x:ident $(, $value:ident: $type:ty = $init:expr)* => $macro:ident!([$($formula:tt)*] $($options:tt)*)) => {
        #[test]
        fn $float() {
            type F = $float;
            #[dispatch]
            fn scalar($x: F) -> F {
                $(let $value: $type = $init;)*
                $macro!($($formula)* $($options)*)
            }
            fn slice(points: &mut [F]) {
                $(let $value: $type = $init;)*
                $macro!($($formula)*, $x in points $($options)*)
            }
            let mut rng = fastrand::Rng::with_seed(1);
            let xs: Vec<F> = (0..LONGEST + OFFSETS).map(|_| rng.$float() * 4.0 - 2.0).collect();
            let ys: Vec<F> = xs.iter().map(|&x| scalar(x)).collect();
            // Without vectors, the length and the alignment are of no account.
            let (offsets, longest) = if cfg!(debug_assertions) { (2, 20) } else { (OFFSETS, LONGEST) };
            for start in 0..offsets {
                for end in start..=start + longest {
                    let mut points = xs.clone();
                    slice(&mut points[start..end]);
                    let expected = [&xs[..start], &ys[start..end], &xs[end..]].concat();
                    let wrong = points.iter().zip(expected).position(|(a, b)| a.to_bits() != b.to_bits());
                    assert_eq!(wrong, None, "{start}..{end}");
                }
            }
        }
    };
}

fn table<F: From<f32>>(length: u8) -> Vec<F> {
    (0..length).map(|k| F::from(1.0 / (f32::from(k) - 2.5))).collect()
}

same_bits!(a_short_chain: x => poly!([0.1x^3 - 0.7x + 0.3]));
same_bits!(a_long_chain: x => poly!([0.1x^19 - 0.3x^12 + 0.7x^9 + x^5/3 - 0.9x^4 - 1.1x + 0.3]));
same_bits!(unfused: x => poly!([0.1x^3 - 0.7x + 0.3]; fma = never));
same_bits!(always_fused: x => poly!([0.1x^3 - 0.7x + 0.3]; fma = always));
same_bits!(by_estrin: x => poly!([0.1x^3 - 0.7x + 0.3]; scheme = estrin));
same_bits!(compensated: x => poly!([x^3 - 3x^2 + 3x - 1.1]; scheme = compensated));
same_bits!(a_ratio: x => poly!([(x^3 + 0.1)/(x^2 + 0.3x + 1)]));
same_bits!(other_values: x, a: F = 0.3, b: F = -1.7 => poly!([(a^2 + b)*x^2 - b*x + a]));
same_bits!(an_array: x, c: [F; 4] = [0.3, -0.1, 0.7, 0.9] => poly!([descending(c, x)]));
same_bits!(a_vec: x, c: Vec<F> = table(13) => poly!([ascending(c, x)]));
same_bits!(an_empty_vec: x, c: Vec<F> = table(0) => poly!([ascending(c, x) + x]));
same_bits!(a_vec_by_estrin: x, c: Vec<F> = table(37) => poly!([ascending(c, x)]; scheme = estrin));
same_bits!(a_chebyshev_record: x, c: Vec<F> = table(9) => poly!([chebyshev(c, x/2)]));
same_bits!(a_fit: x => approx!([exp(x)]; over = -2..=2, max_error = 1e-4));

/// A function on every float has a short program for blocks that hold no special point.
macro_rules! same_bits_on_every_float {
    ($name:ident, $float:ident, $function:ident) => {
        #[test]
        fn $name() {
            #[dispatch]
            fn scalar(x: $float) -> $float {
                approx!($function(x); max_ulp = 4, type = $float)
            }
            let tiny = [0.0, $float::from_bits(1), $float::MIN_POSITIVE / 3.0, $float::MIN_POSITIVE];
            let limits = [87.4, 88.7, 88.8, 103.0, 708.5, 709.7, 709.8, 744.0];
            let special = tiny.iter().chain(&limits).chain(&[$float::MAX, $float::INFINITY, $float::NAN]);
            let special: Vec<$float> = special.flat_map(|&x| [x, -x]).collect();
            let mut rng = fastrand::Rng::with_seed(1);
            for length in 0..=LONGEST {
                let mut xs: Vec<$float> = (0..length + OFFSETS).map(|_| rng.$float() * 80.0).collect();
                for _ in 0..length % 4 {
                    xs[rng.usize(..length + OFFSETS)] = special[rng.usize(..special.len())];
                }
                let (xs, mut ys) = (&xs[length % OFFSETS..][..length], vec![0.0; length]);
                approx!($function(x), x in xs; into = &mut ys, max_ulp = 4, type = $float);
                for (&x, y) in xs.iter().zip(ys) {
                    let expected = scalar(x);
                    assert!(y.to_bits() == expected.to_bits() || y.is_nan() && expected.is_nan(), "{x:e}");
                }
            }
        }
    };
}

same_bits_on_every_float!(exp_of_every_f32, f32, exp);
same_bits_on_every_float!(exp_of_every_f64, f64, exp);
same_bits_on_every_float!(ln_of_every_f32, f32, ln);
same_bits_on_every_float!(ln_of_every_f64, f64, ln);

#[test]
fn several_slices_run_side_by_side_into_one_for_each_order() {
    for length in 0..=LONGEST {
        let xs: Vec<f64> = (0..length).map(|i| i as f64 - 7.0).collect();
        let scales: Vec<f64> = (0..length).map(|i| (i % 5) as f64).collect();
        let [mut value, mut slope, mut half] = [(); 3].map(|()| vec![f64::NAN; length]);
        taylor!(a*x^3 + x, x in &xs, a in &scales; var = x, order = 2, into = [&mut value, &mut slope, &mut half]);
        for (i, (x, a)) in xs.iter().zip(&scales).enumerate() {
            let expected = [a * x * x * x + x, 3.0 * a * x * x + 1.0, 3.0 * a * x];
            assert_eq!([value[i], slope[i], half[i]], expected, "{i} of {length}");
        }
    }
}

#[test]
fn a_chebyshev_record_gives_position_and_speed() {
    let (record, times) = (vec![1.0_f64, 2.0, 3.0], [0.5; 70]);
    let (mut position, mut speed) = ([0.0; 70], vec![0.0; 70]);
    derivs!(chebyshev(record, t), t in &times; order = 1, into = [&mut position, &mut speed]);
    // The polynomial is 6t² + 2t - 2.
    assert_eq!((position, speed), ([0.5; 70], vec![8.0; 70]));
}

#[test]
fn a_slice_is_found_behind_any_pointer_and_is_not_moved() {
    fn twice(xs: &mut [f32]) {
        poly!(2x, x in xs);
        poly!(x + 1, x in xs; type = f32);
    }
    let (mut boxed, mut owned): (Box<[f32]>, _) = (Box::new([3.0]), vec![3.0, 5.0]);
    twice(&mut boxed);
    poly!(x^2, x in &mut boxed);
    poly!(x^2, x in owned);
    poly!(x - 1, x in owned[1..]);
    let cell = std::cell::RefCell::new([0.0]);
    poly!(2x, x in boxed.to_vec(); into = cell.borrow_mut());
    assert_eq!((&*boxed, &*owned, cell.take()), (&[49.0][..], &[9.0, 24.0][..], [98.0]));
}

#[test]
fn each_expression_is_evaluated_once_and_values_before_the_slice_is_borrowed() {
    let (mut xs, calls) = ([2.0, 3.0], std::cell::Cell::new(0));
    let count = || calls.set(calls.get() + 1);
    poly!(x + a, x in { count(); &mut xs }, a = { count(); xs[0] });
    poly!(x + 1, x in &mut xs; numbers = { count(); |n: f64| n });
    assert_eq!((xs, calls.get()), ([5.0, 6.0], 3));
}

#[test]
fn generic_code_gets_the_bits_of_the_float_that_it_is_given() {
    fn scalar<T: Scalar>(xs: &mut [T]) {
        poly!(10x - 1, x in xs);
    }
    fn float<T: num_traits::Float>(xs: &mut [T]) {
        poly!(10x - 1, x in xs);
    }
    let fused = crate::machine::fuses_when_dispatched();
    let (mut a, mut b, mut c) = ([0.1_f64; 75], [0.1_f64; 75], [0.1_f32; 75]);
    scalar(&mut a);
    float(&mut b);
    float(&mut c);
    assert_eq!([a, b], [[if fused { f64::EPSILON / 4.0 } else { 0.0 }; 75]; 2]);
    assert_eq!(c, [if fused { f32::EPSILON / 8.0 } else { 0.0 }; 75]);
}

#[test]
fn other_types_take_a_plain_loop() {
    let (mut whole, mut complex) = ([3_i32, -4], [Complex::new(1.0, 2.0)]);
    poly!(x^2 + 1, x in &mut whole);
    poly!(x - 1, x in &mut whole; type = i32);
    poly!(z^2 + 1, z in &mut complex);
    assert_eq!((whole, complex), ([9, 16], [Complex::new(-2.0, 4.0)]));

    let (a, b, times) = ([1.0_f32, 2.0], 3.0_f32, [2.0_f32, -1.0]);
    let (mut value, mut slope) = ([0.0; 2], [0.0; 2]);
    derivs!(a + b*t^2, a in &a, t in &times; var = t, order = 1, numbers = f32, into = [&mut value, &mut slope]);
    assert_eq!((value, slope), ([13.0, 5.0], [12.0, -6.0]));
}

#[test]
fn a_ratio_is_guarded_against_overflow_in_each_lane() {
    let mut xs: Vec<f32> = (0..90).map(|i| if i % 7 == 0 { 1e30 } else { 3.0 }).collect();
    poly!((2x^2 + 2)/(x^2 + 1), x in &mut xs; overflow = guard);
    assert_eq!(xs, [2.0; 90]);
}

#[test]
fn unequal_lengths_panic_before_anything_is_written() {
    let (xs, mut values, mut slopes) = ([1.0; 100], [0.0; 100], [0.0; 99]);
    let call = || derivs!(x^2, x in &xs; order = 1, into = [&mut values, &mut slopes]);
    let message = catch_unwind(AssertUnwindSafe(call)).unwrap_err().downcast::<String>().unwrap();
    assert_eq!(*message, "the slices differ in length: one has 100 items, and another has 99");
    assert_eq!((values, slopes), ([0.0; 100], [0.0; 99]));
}

#[cfg(debug_assertions)]
#[test]
#[should_panic(expected = "is outside `over")]
fn a_point_outside_the_range_panics_in_a_debug_build() {
    let mut xs = [0.5_f32; 100];
    xs[70] = 2.0;
    poly!(x^2 + 1, x in &mut xs; over = 0..=1, max_error = 1e-6);
}
