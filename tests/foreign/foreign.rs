//! Other crates' types, by the option `numbers` or as a `Float`.

use fixed::types::{I16F16, U8F24};
use glam::{DVec2, Mat2, Vec2, Vec3};
use horner_runtime::{derivs, poly};
use num_dual::{Dual2_64, Dual64};
use std::num::Saturating;

#[test]
fn a_bezier_curve_and_its_derivatives_match_de_casteljau() {
    let p = [[1.0, 2.0], [3.0, 8.0], [-4.0, 6.0], [16.0, 0.5]].map(DVec2::from);
    let t = 0.25;
    let [a, b, c] = [0, 1, 2].map(|i| p[i].lerp(p[i + 1], t));
    let (d, e) = (a.lerp(b, t), b.lerp(c, t));
    let jerk = 6.0 * (p[3] - 3.0 * p[2] + 3.0 * p[1] - p[0]);
    let orders = derivs! {
        p[0]*(1 - t)^3 + 3p[1]*(1 - t)^2*t + 3p[2]*(1 - t)*t^2 + p[3]*t^3; order = 4, numbers = f64
    };
    assert_eq!(orders, [d.lerp(e, t), 3.0 * (e - d), 6.0 * (a - 2.0 * b + c), jerk, DVec2::ZERO]);
}

#[test]
fn a_list_of_vectors_works_in_every_basis() {
    let (c, t) = (vec![Vec3::X, Vec3::Y, Vec3::Z], 0.25_f32);
    assert_eq!(poly! { ascending(c, t); numbers = f32 }, Vec3::new(1.0, 0.25, 0.0625));
    assert_eq!(
        poly! { descending(c, t); numbers = f32, scheme = estrin },
        Vec3::new(0.0625, 0.25, 1.0)
    );
    assert_eq!(
        derivs! { chebyshev(c, t); numbers = f32, order = 1 },
        [Vec3::new(1.0, 0.25, -0.875), Vec3::new(0.0, 1.0, 1.0)]
    );
}

#[test]
fn values_multiply_in_written_order() {
    let (turn, v, t) = (Mat2::from_cols(Vec2::Y, -Vec2::X), Vec2::new(3.0, 1.0), 2.0_f32);
    assert_eq!(poly! { turn*v*t + Vec2::ONE; var = t, numbers = f32 }, Vec2::new(-1.0, 7.0));
}

#[test]
fn a_constant_order_is_a_vector_even_if_the_variable_is_a_scalar() {
    let (a, t) = (Vec2::new(1.0, 2.0), 5.0_f32);
    assert_eq!(
        derivs! { a + 3t; var = t, numbers = f32 },
        [Vec2::new(16.0, 17.0), Vec2::splat(3.0)]
    );
}

#[test]
fn the_manuals_two_traps_have_their_ways_out() {
    let (x, number) = (I16F16::from_num(100), I16F16::from_num::<f64>);
    assert_eq!(poly! { x^3/1000000; numbers = number }, 0);
    assert_eq!(poly! { u^3, u = x / 100; numbers = number }, 1);

    let (a, b, x) = (Saturating(3_u32), Saturating(20_u32), Saturating(2_u32));
    assert_eq!(poly! { x^2 - a*x + b; var = x, numbers = Saturating::<u32> }.0, 20);
    assert_eq!(poly! { x^2 - 3x + 20, x = i64::from(x.0); numbers = |n: i64| n }, 18);
}

#[test]
fn a_coefficient_scales_a_fixed_point_product_before_it_can_overflow() {
    let [a, b, x] = [1024, 512, 1].map(I16F16::from_num);
    assert_eq!(poly! { a*b/256 + x; var = x, numbers = I16F16::from_num::<f64> }, 2049);
}

#[test]
fn fixed_point_gets_its_own_roundings() {
    let (x, number) = (I16F16::from_num(-1.75), I16F16::from_num::<f64>);
    let by_hand = (x * number(0.3) + number(-0.7)) * x + number(2.0);
    assert_eq!(poly! { 0.3x^2 - 0.7x + 2; numbers = I16F16::from_num::<f64> }, by_hand);
}

#[test]
fn unsigned_fixed_point_subtracts_values_without_negating_them() {
    let [a, b, x] = [9.0, 1.5, 2.0].map(U8F24::from_num);
    assert_eq!(poly! { a - b*x; var = x, numbers = U8F24::from_num::<u8> }, 6);
}

#[test]
fn a_fixed_point_ratio_is_differentiated_without_a_reciprocal() {
    // 1/x is beyond the range of the type here.
    let (a, x) = (I16F16::DELTA, I16F16::DELTA);
    assert_eq!(derivs! { (a + x) / x; var = x, order = 0, numbers = I16F16::from_num::<i32> }, [2]);
    let x = I16F16::from_num(3);
    assert_eq!(
        derivs! { x / (x + 1); order = 1, numbers = I16F16::from_num::<i32> },
        [0.75, 0.0625]
    );
}

#[test]
fn a_dual_number_carries_the_derivative() {
    let x = Dual64::new(2.0, 1.0);
    let y = poly! { 7 - 3x + x^3/2 - (1 - x)^2; numbers = f64 };
    assert_eq!((y.re, y.eps), (4.0, 1.0));

    let x = Dual2_64::new(2.0, 1.0, 0.0);
    let y = poly! { chebyshev([1, 2, 3, 4], x); numbers = f64 };
    assert_eq!((y.re, y.v1, y.v2), (130.0, 206.0, 204.0));
}

#[test]
fn constant_orders_of_a_dual_number_are_dual_numbers() {
    let orders = derivs! { 3x^2 + 1, x = Dual64::new(2.0, 1.0); order = 3, numbers = f64 };
    assert_eq!(orders.map(|y| (y.re, y.eps)), [(13.0, 12.0), (12.0, 6.0), (6.0, 0.0), (0.0, 0.0)]);
}

#[test]
fn a_float_coarser_than_f32_gets_the_nearest_coefficient_that_it_has() {
    fn offset<T: num_traits::Float>(x: T) -> T {
        poly! { 3(x - 0.1) }
    }
    fn tiny<T: num_traits::Float>(x: T) -> T {
        poly! { 1e-9x }
    }
    fn huge<T: num_traits::Float>(x: T) -> T {
        poly! { 1e6x }
    }
    assert_eq!(offset(half::f16::from_f64(0.1)), half::f16::ZERO);
    assert_eq!(offset(half::bf16::from_f64(0.1)), half::bf16::ZERO);
    assert!(std::panic::catch_unwind(|| huge(half::f16::ONE)).is_err());
    assert!(std::panic::catch_unwind(|| tiny(half::f16::ONE)).is_err());
}
