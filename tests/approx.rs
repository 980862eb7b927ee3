//! `approx!` as a user calls it, against the standard library's functions.

use horner_runtime::{approx, dispatch, explain};

/// 2,001 evenly spaced points.
fn points(low: f64, high: f64) -> impl Iterator<Item = f64> {
    (0..=2000).map(move |i| (low + (high - low) * f64::from(i) / 2000.0).min(high))
}

#[test]
fn each_type_gets_its_own_fit() {
    for x in points(-0.785, 0.785) {
        let (single, double) = (x as f32, x);
        let y = approx! { sin(single); over = -pi/4..=pi/4, max_ulp = 1 };
        assert!((f64::from(y) - f64::from(single).sin()).abs() <= 1.2e-7 * x.abs());
        let y = approx! { sin(double); over = -pi/4..=pi/4, max_ulp = 1 };
        assert!((y - x.sin()).abs() <= 4.5e-16 * x.abs());
    }
}

#[test]
fn a_tolerance_beyond_f32_does_not_trouble_f64() {
    for x in points(0.0, 1.0) {
        assert!((approx! { e^x; over = 0..=1, max_error = 1e-13 } - x.exp()).abs() <= 1.01e-13);
    }
}

#[test]
fn a_dispatched_loop_keeps_the_bound() {
    #[dispatch]
    fn squash(xs: &mut [f32]) {
        for x in xs {
            *x = approx! { tanh(x), x = *x; over = -9..=9, max_error = 2e-5 };
        }
    }
    let xs: Vec<f32> = points(-9.0, 9.0).map(|x| x as f32).collect();
    let mut ys = xs.clone();
    squash(&mut ys);
    for (&x, y) in xs.iter().zip(ys) {
        assert!((f64::from(y) - f64::from(x).tanh()).abs() <= 2e-5, "at {x}");
    }
}

#[test]
#[cfg(feature = "wide")]
fn a_vector_gets_the_fit_of_its_lanes() {
    let lanes = [1.0, 1.3, 1.7, 2.0];
    let (single, double) = (wide::f32x4::from(lanes.map(|x| x as f32)), wide::f64x4::from(lanes));
    let single = approx! { log2(single); over = 1..=2, max_error = 1e-5 }.to_array();
    let double = approx! { log2(double); over = 1..=2, max_error = 1e-12 }.to_array();
    for (lane, x) in lanes.into_iter().enumerate() {
        assert!((single[lane] - (x as f32).log2()).abs() <= 1.02e-5);
        assert!((double[lane] - f64::log2(x)).abs() <= 1.01e-12);
    }
}

#[test]
fn all_tolerances_hold_together() {
    for x in points(-1.0, 3.0) {
        let y = approx! { exp(x) - 1; over = -1..=3, max_error = 1e-6, max_rel_error = 2e-7 };
        assert!((y - x.exp_m1()).abs() <= f64::min(1e-6, 2e-7 * x.exp_m1().abs()), "at {x}");
    }
}

#[test]
fn a_formula_may_be_text_and_a_name_may_be_bound() {
    let x = 0.3_f64;
    let y = approx!("2 sin(pi x)^2 + cos(x)"; over = 0..=0.5, max_error = 1e-9);
    assert!((y - (2.0 * (std::f64::consts::PI * x).sin().powi(2) + x.cos())).abs() <= 1e-9);
    let y = approx! { sqrt(1 - e^2), e = x; over = 0..=0.5, max_error = 1e-9 };
    assert!((y - (1.0 - x * x).sqrt()).abs() <= 1e-9);
}

#[test]
fn a_written_list_may_stand_in_the_formula() {
    for x in points(0.0, 1.0) {
        let y = approx! { chebyshev([1, 2, 3, 4], cos(x)); over = 0..=1, max_error = 1e-9 };
        let cosines = 1.0 + 2.0 * x.cos() + 3.0 * (2.0 * x).cos() + 4.0 * (3.0 * x).cos();
        assert!((y - cosines).abs() <= 1e-9);
        let y = approx! {
            ascending([1, 2], exp(x)) / descending([1, 0, 3], x); over = 0..=1, max_error = 1e-9
        };
        assert!((y - (1.0 + 2.0 * x.exp()) / (x * x + 3.0)).abs() <= 1e-9);
    }
}

#[test]
fn a_curve_can_keep_black_and_white() {
    let curve = |x: f32| approx! { x^2.2; over = 0..=1, max_error = 1e-3, exact_at = [0, 1] };
    assert_eq!([curve(0.0), curve(1.0)], [0.0, 1.0]);
}

#[test]
fn it_works_in_const() {
    const ROOT: f64 = approx! { sqrt(x), x = 2.0; over = 1..=4, max_error = 1e-9, type = f64 };
    assert!((ROOT - 2.0_f64.sqrt()).abs() <= 1e-9);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "`x` is outside `over = 0..=1`")]
fn an_argument_outside_the_range_panics_in_a_debug_build() {
    let x = 1.5_f64;
    approx! { exp(x); over = 0..=1, max_error = 1e-6 };
}

#[test]
fn nan_gives_nan_in_every_build() {
    let x = f32::NAN;
    assert!(approx! { tanh(x), x = x.clamp(-9.0, 9.0); over = -9..=9, max_error = 2e-5 }.is_nan());
    // A constant is close enough here, and the next call chooses its value at 0 by a select.
    assert!(approx! { cos(x); over = 0..=0.1, max_error = 0.1 }.is_nan());
    assert!(approx! { 10^(x/20); over = -100..=0, max_rel_error = 1e-3, exact_at = 0 }.is_nan());
    const IN_CONST: f64 =
        approx! { exp(x), x = f64::NAN; over = 0..=1, max_error = 1e-6, type = f64 };
    assert!(IN_CONST.is_nan());
}

#[test]
#[cfg(feature = "wide")]
fn a_lane_of_nan_hides_no_other_lane_from_the_range_check() {
    let exp = |last: f32| {
        let x = wide::f32x4::from([0.5, f32::NAN, 0.0, last]);
        approx! { exp(x); over = 0..=1, max_error = 1e-4 }.to_array().map(f32::is_nan)
    };
    assert_eq!(exp(1.0), [false, true, false, false]);
    for outside in [1.5, f32::INFINITY] {
        assert_eq!(std::panic::catch_unwind(|| exp(outside)).is_err(), cfg!(debug_assertions));
    }
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "`x` is outside `over = 0..=1`: it is NaN")]
fn poly_says_that_its_argument_is_nan() {
    horner_runtime::poly!(x^2, x = f64::NAN; over = 0..=1);
}

/// The best line to `exp` on 0 to 1 has the slope `e - 1`, and misses by 0.1059.
#[test]
fn explain_shows_the_formula_its_steps_and_both_errors() {
    let text = explain!(approx! { exp(x); over = 0..=1, max_error = 0.2, type = f32 });
    let lines: Vec<&str> = text.lines().collect();
    assert!(lines[0].starts_with("f32: 1.71") && lines[0].contains("*x + 0.89"), "{text}");
    assert!(lines[1].starts_with("t1 = 1.71"), "{text}");
    assert!(text.contains("max_error: 1.1e-1 (approximation 1.1e-1, rounding 1."), "{text}");

    let text = explain!(horner_runtime::approx! { exp(x); over = 0..=1, max_error = 1e-12 });
    assert!(text.starts_with("f64: ") && text.contains("more than `f32` can give"), "{text}");
}

#[test]
fn a_line_of_rust_is_fitted_as_it_stands() {
    for x in points(0.25, 1.0) {
        let exact = (core::f64::consts::TAU * x).sin().powi(2) + x.ln_1p().sqrt() / x.asinh();
        let y = approx! {
            (core::f64::consts::TAU * x).sin().powi(2) + x.ln_1p().sqrt() / x.asinh();
            over = 0.25..=1, max_error = 1e-5, type = f64
        };
        assert!((y - exact).abs() <= 1e-5);
    }
}

#[test]
fn a_name_bound_to_a_number_takes_part_in_the_fit() {
    for t in points(0.0, 3.0) {
        let y = approx! { exp(-t/tau), tau = 2.5, END = 3; over = 0..=END, max_error = 1e-6 };
        assert!((y - (-t / 2.5).exp()).abs() <= 1e-6);
    }
}
