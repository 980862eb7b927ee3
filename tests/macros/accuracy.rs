#[allow(unused_imports)]
use horner_tests_and_examples::NextFloat;
use horner_runtime::{derivs, poly, verify};

#[test]
fn compensation_is_twice_the_precision_rounded_once() {
    macro_rules! quintic { ($($options:tt)*) => {
        verify!(x^5 - 0.5x^4 + 0.1x^3 - 0.01x^2 + 0.0005x - 0.00001; $($options)*).max_ulp
    } }
    assert!(quintic!(over = 0.101..=0.2) > 1e8);
    assert!(quintic!(over = 0.101..=0.2, scheme = compensated, fma = always) < 0.501);
    assert!(quintic!(over = 0.101..=0.2, scheme = compensated, fma = never) < 0.501);
    assert!(quintic!(over = 0.12..=0.2, scheme = compensated, type = f32) < 0.51);
    assert!(quintic!(over = 0.101..=0.2, about = 0.1) < 8.0);
}

#[test]
fn compensation_covers_ratios_and_derivatives() {
    assert!(verify!((x^2 - 0.2x + 0.01) / (x^2 - 0.3x + 0.0226); over = 0.11..=0.2, scheme = compensated).max_ulp < 0.501);
    let h = 2f64.powi(-20);
    assert_eq!(derivs!(x^4 - 4x^3 + 6x^2 - 4x + 1, x = 1.0 + h; order = 1, scheme = compensated), [h.powi(4), 4.0 * h.powi(3)]);
}

#[test]
fn a_correction_that_is_not_finite_is_dropped() {
    // Splitting the argument for Dekker's product overflows.
    assert_eq!(poly!(x/4 + 1, x = f64::MAX; scheme = compensated, fma = never), f64::MAX / 4.0);
}

#[test]
fn the_ends_of_a_range_are_inside_it_as_the_type_rounds_them() {
    assert_eq!(poly!(2x, x = 0.1_f32; over = -0.1..=0.1, max_error = 1e-30), 0.2);
}

#[test]
fn a_guarded_ratio_is_proved_over_the_whole_line() {
    assert_eq!(poly!((3x^4 + 1) / (x^4 + 2), x = 1e200_f64; overflow = guard, over = -1e300..=1e300, max_error = 1e-14), 3.0);
}

#[test]
fn an_argument_outside_the_range_panics_in_debug_only() {
    for x in [1.0_f64.next_up(), -0.5, f64::NAN] {
        let result = std::panic::catch_unwind(|| derivs!(x^2; over = 0.0..=1.0, max_error = 1e-15));
        assert_eq!(result.is_err(), cfg!(debug_assertions));
    }
}

#[test]
fn verify_takes_rust_values_and_ranges() {
    let gain = 0.3;
    let report = verify!(gain*x^2 + 1; var = x, over = 0.0..=std::f64::consts::PI);
    assert!(0.4 < report.max_ulp && report.max_ulp < 2.0, "{report}");
}

#[test]
fn a_sine_kernel_is_within_one_ulp_through_its_root() {
    macro_rules! sine { ($macro:ident, $($rest:tt)*) => {
        $macro!(
            x - x^3/6 + x^5/120 - x^7/5040 + x^9/362880 - x^11/39916800 + x^13/6227020800
            $($rest)*, over = -0.785..=0.785, max_ulp = 1, max_rel_error = 1.2e-7
        )
    } }
    assert_eq!(sine!(poly, , x = 1e-300_f64; fma = always), 1e-300);
    assert_eq!(sine!(poly, , x = 1e-40_f32; fma = auto), 1e-40);
    assert!(sine!(verify, ; type = f32).max_ulp > 0.5);
}

#[test]
fn one_rounding_is_proved_to_be_half_an_ulp() {
    let x = 3.0_f64;
    assert_eq!(poly!(x^2; over = -1e100..=1e100, max_ulp = 0.5), 9.0);
    assert_eq!(poly!(5x - 1; over = 0.0..=9.0, max_ulp = 0.5, fma = always), 14.0);
}

#[test]
fn a_relative_bound_passes_through_the_roots_of_factors() {
    let x = 3.0_f64;
    assert_eq!(poly!(x(x - 1)(x - 2); over = -1.0..=4.0, max_rel_error = 1e-15), 6.0);
    assert_eq!(poly!(x^2 - 2x + 1; about = 1, over = 0.0..=4.0, max_ulp = 4), 4.0);
    assert_eq!(derivs!(x^3; over = -4.0..=4.0, max_ulp = 4), [27.0, 27.0, 18.0, 6.0]);
}
