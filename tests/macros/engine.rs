//! The steps of each kind of number, where the commoner tests do not reach them.

use horner_runtime::{Polynomial, Scalar, poly};
use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{Float, ToPrimitive};
use std::panic::{UnwindSafe, catch_unwind};
use twofloat::TwoFloat;

fn panic_message<T: std::fmt::Debug>(work: impl FnOnce() -> T + UnwindSafe) -> String {
    *catch_unwind(work).unwrap_err().downcast::<String>().unwrap()
}

#[test]
fn coefficients_of_any_length_and_sign_reach_exact_types() {
    let (x, ten) = (BigInt::from(1), BigInt::from(10));
    let values = [poly!(x - 2^63 - 2), poly!(x - 10^30 - 8), poly!(x - 3*10^37 - 4*10^18 - 6), poly!(x - 10^80 - 7*10^40 - 10^20 - 3)];
    let expected = [(BigInt::from(1) << 63) + 1, ten.pow(30) + 7, 3 * ten.pow(37) + 4 * ten.pow(18) + 5, ten.pow(80) + 7 * ten.pow(40) + ten.pow(20) + 2];
    assert_eq!(values.map(|value| -value), expected);
    assert_eq!(poly!(x/(10^50 + 1), x = BigRational::from_whole(1)).recip().to_integer(), ten.pow(50) + 1);
    assert_eq!(poly!((10^40 + 7)*x - 10^40*y, x = 2_u16, y = 2), 14);
    assert_eq!(poly!((2^130 + 7)*x, x = std::num::Wrapping(2_u128)).0, 14);
}

#[test]
fn generic_code_names_the_coefficient_or_the_division_that_its_type_lacks() {
    fn tiny<T: Scalar>(x: T) -> T { poly!(x - 1/(10^50 + 7)) }
    fn ratio<T: Scalar>(x: T) -> T { poly!(1/x) }
    let coefficient = format!("cannot hold the coefficient -1/1{}7", "0".repeat(49));
    for message in [panic_message(|| tiny(1_f32)), panic_message(|| tiny(1_u8)), panic_message(|| tiny(BigInt::from(1))), panic_message(|| tiny(Complex::new(1_f32, 0.0)))] {
        assert!(message.ends_with(&coefficient), "{message}");
    }
    for message in [panic_message(|| ratio(1_u8)), panic_message(|| ratio(BigRational::from_whole(0)))] {
        assert!(message.starts_with("cannot divide in"), "{message}");
    }
}

#[test]
fn an_exact_type_ignores_compensation_and_the_guard() {
    let x = BigRational::from_whole(3);
    assert_eq!(poly!((0.1x^2 - x) / (x + 1); scheme = compensated, overflow = guard), BigRational::new((-21).into(), 40.into()));
}

#[test]
fn a_compensated_complex_value_keeps_its_digits_near_a_root() {
    for z in [Complex::new(1.0003, 0.0007), Complex::new(0.9991, -0.0002)] {
        let exact = |x: f64| BigRational::from_float(x).unwrap();
        let cube = Complex::new(exact(z.re - 1.0), exact(z.im)).powu(3);
        let cube = Complex::new(cube.re.to_f64().unwrap(), cube.im.to_f64().unwrap());
        let values = [poly!(z^3 - 3z^2 + 3z - 1; scheme = compensated, fma = never), poly!(z^3 - 3z^2 + 3z - 1; scheme = compensated, fma = always)];
        assert!(values.iter().all(|value| (value / cube - 1.0).norm() < 1e-15), "{values:?} at {z}");
        assert!((poly!(z^3 - 3z^2 + 3z - 1) / cube - 1.0).norm() > 1e-10);
    }
}

#[test]
fn a_complex_ratio_is_finite_where_either_part_is_huge() {
    for z in [Complex::new(1e200, 0.0), Complex::new(0.0, -1e200)] {
        assert_eq!(poly!((4z^2 + 1) / (2z^2 + 3); overflow = guard), Complex::new(2.0, 0.0));
        assert_eq!(poly!(z / w, w = z * 2.0), Complex::new(0.5, 0.0));
    }
    let (z, w) = (Complex::new(7.0, 1.0), Complex::new(2.0, 1.0));
    assert_eq!([poly!(z / w), Scalar::quotient(z, w).unwrap()], [Complex::new(3.0, -1.0); 2]);
}

#[test]
fn a_real_coefficient_puts_no_zero_into_a_complex_step() {
    let show = |z: Complex<f64>| format!("{:?}", (z.re, z.im));
    let (z, far) = (Complex::new(1.0, -0.0), Complex::new(1.0, f64::INFINITY));
    assert_eq!([poly!(z + 2), poly!(3z), poly!(2z + 1)].map(show), ["(3.0, -0.0)"; 3]);
    assert_eq!([poly!(3far), poly!(3far; scheme = compensated), Polynomial::ascending([1.0, 2.0]).eval_at(far)].map(show), ["(3.0, inf)"; 3]);
}

#[test]
fn a_float_finer_than_f64_gets_all_the_digits() {
    fn steps<T: Float>(x: T) -> [T; 4] {
        [poly!(x - 1 - 2^-70), poly!(x*(x - 1 - 2^-70)), poly!(x^2 + 1 - (2 + 2^-69)x + 2^-69; fma = always), poly!(x^2 - 1 - 2^-69; scheme = compensated)]
    }
    let near_one = TwoFloat::from(1) + 2f64.powi(-70);
    assert!(steps(near_one).iter().all(|y| y.abs() < 1e-30), "{:?}", steps(near_one));
    assert_eq!(steps(TwoFloat::from(3))[3], TwoFloat::from(8) - 2f64.powi(-69));
    assert_eq!(steps(TwoFloat::from(3))[2].hi(), 4.0);
}

#[test]
fn float_alone_has_the_guard_the_range_check_and_compensation_of_the_primitive() {
    fn guarded<T: Float>(x: T) -> T { poly!((4x^2 - 1) / (-2x^2 + 3); overflow = guard) }
    fn compensated<T: Float>(x: T) -> T { poly!(x^2 - 1; scheme = compensated) }
    fn ranged<T: Float>(x: T) -> T { poly!(x^2; over = 1..=2) }
    assert_eq!([1.0, 1e200].map(guarded), [3.0, -2.0]);
    assert_eq!([1.0 + 2f32.powi(-14), f32::INFINITY].map(compensated), [2f32.powi(-13) + 2f32.powi(-28), f32::INFINITY]);
    let panics = [0.5, 1.0, 2.0, 2.5].map(|x| catch_unwind(|| ranged(x)).is_err());
    assert_eq!(panics, [true, false, false, true].map(|outside| outside && cfg!(debug_assertions)));
    assert!(panic_message(|| ranged(TwoFloat::from(1))).contains("need `f32`, `f64`"));
}

#[cfg(feature = "wide")]
#[test]
fn each_unfused_lane_gets_the_bits_of_the_scalar_and_its_range_check() {
    use wide::f32x4;
    fn steps<T: Scalar>(x: T) -> [T; 3] {
        let quotient = T::quotient(x.clone(), T::from_whole(3)).unwrap();
        [poly!(-x; fma = never), poly!(0.3x^2 - x*y + 0.7, y = quotient; fma = never), poly!(0.1x^2 - 0.009; fma = never, scheme = compensated)]
    }
    let lanes = [0.0, 0.3, -1.7, f32::INFINITY];
    let by_lane = [0, 1, 2].map(|step| lanes.map(|x| steps(x)[step]));
    assert_eq!(format!("{:?}", steps(f32x4::from(lanes)).map(f32x4::to_array)), format!("{by_lane:?}"));
    let panics = [0.5, 1.5, 2.5].map(|last| catch_unwind(|| poly!(x^2, x = f32x4::from([1.0, 2.0, 1.0, last]); over = 1..=2, max_error = 1e-6)).is_err());
    assert_eq!(panics, [true, false, true].map(|outside| outside && cfg!(debug_assertions)));
}
