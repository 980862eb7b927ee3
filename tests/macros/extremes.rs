//! Results near the ends of the exponent range, and the sign of zero.

use horner_runtime::{derivs, poly, verify};

#[track_caller]
fn assert_close(found: f32, expected: f32) {
    assert!((found / expected - 1.0).abs() < 1e-5, "{found:e}, not {expected:e}");
}

#[test]
fn a_shared_power_does_not_vanish_before_its_term() {
    assert_close(poly!(1e20x ^ 8 + 1e20x ^ 4, x = 1e-12_f32), 1e-28);
    assert_close(derivs!(x^128, x = 0.35_f32; order = 20)[20], 1.672_667_5e-8);
}

#[test]
fn a_shared_power_does_not_overflow_before_its_derivatives() {
    let found = derivs!(1e-20x^16, x = 1000_f32; order = 3);
    found.into_iter().zip([1e28, 1.6e26, 2.4e24, 3.36e22]).for_each(|(a, b)| assert_close(a, b));
}

#[test]
fn two_large_coefficients_of_a_derivative_do_not_overflow_when_added() {
    // The third derivative's coefficients are 3.0e38 and 2.9e38.
    let (x, falling) = (0.9_f32, |n: f64| n * (n - 1.0) * (n - 2.0));
    let exact = 3.1e32 * (falling(100.0) * f64::from(x) + falling(99.0)) * f64::from(x).powi(96);
    assert_close(derivs!(3.1e32x^100 + 3.1e32x^99; order = 3)[3], exact as f32);
}

#[test]
fn a_guard_keeps_a_result_that_needs_none() {
    assert_eq!(
        poly!((a*x^8 + x^2 + 1)/(x^2 + 2), a = 0.0_f32, x = 1e8; var = x, overflow = guard),
        1.0
    );
    assert_eq!(poly!((x^2 - 9)/(x^2 + 1), x = 3.0_f64; overflow = guard), 0.0);
    assert!(verify!((x - 3)/(x + 1); overflow = guard, over = 2.0..=100.0).max_ulp < 6.0);
}

#[test]
fn a_guard_gives_no_number_where_both_forms_fail() {
    assert!(
        poly!((a*x^8 + x^2 + 1)/(x^2 + 2), a = 0.0_f32, x = 1e25; var = x, overflow = guard)
            .is_nan()
    );
}

#[test]
fn a_guarded_ratio_that_truly_overflows_is_infinite() {
    let x = -1e200_f64;
    assert_eq!(poly!((x^4 + 1)/(x^2 + 1); overflow = guard), f64::INFINITY);
    assert_eq!(poly!((x - 1)^5/(x^2 + 1); overflow = guard), f64::NEG_INFINITY);
}

#[test]
fn parentheses_stay_where_no_terms_merge_across_them() {
    let (x, y) = (1e9_f64, 1e9_f64);
    assert_eq!(
        [
            poly!((x ^ 2 - y ^ 2) + 1),
            poly!(1 - (x * y - y ^ 2)),
            poly!((x ^ 2 - y ^ 2) + (x - y + 1))
        ],
        [1.0; 3]
    );
    assert_eq!(poly!((x ^ 2 + 1) - (x ^ 2 + y), x = f64::INFINITY), 1.0 - 1e9);
}

#[test]
fn compensation_keeps_the_sign_of_zero() {
    macro_rules! both { ($($formula:tt)*) => {
        [poly!($($formula)*; scheme = compensated), poly!($($formula)*)].map(f64::to_bits)
    } }
    for z in [-0.0_f64, 0.0] {
        let all = [
            both!(x + x ^ 3 / 3, x = z),
            both!(2x, x = z),
            both!(-0.1x ^ 2, x = z),
            both!(x / (x + 3), x = z),
            both!(-(x - 1), x = z + 1.0),
        ];
        assert!(all.iter().all(|[compensated, plain]| compensated == plain), "{all:x?}");
    }
    assert!(poly!(2x, x = -0.0_f32; scheme = compensated).is_sign_negative());
}
