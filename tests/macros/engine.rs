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
    assert_eq!([1.0, 1e200, -1e200].map(guarded), [3.0, -2.0, -2.0]);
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

/// A user's type that rounds, as `f32` does.
#[derive(Clone, Debug, PartialEq)]
struct Reading(f32);

macro_rules! operators { ($($name:ident $method:ident),*) => {$(
    impl std::ops::$name for Reading {
        type Output = Self;
        fn $method(self, other: Self) -> Self { Self(self.0.$method(other.0)) }
    }
)*} }
operators!(Add add, Sub sub, Mul mul);

impl Scalar for Reading {
    fn from_whole(n: i64) -> Self { Self(n as f32) }
    fn quotient(dividend: Self, divisor: Self) -> Option<Self> { Some(Self(dividend.0 / divisor.0)) }
}

#[test]
fn a_users_float_recovers_lost_sums_and_keeps_a_guarded_ratio_as_written() {
    assert_eq!(Polynomial::descending([1e8, 1.0, -1e8].map(Reading)).eval_compensated(Reading(1.0)), Reading(1.0));
    assert_eq!(poly!((x^2 + 1) / (x^2 + 2), x = Reading(0.0); overflow = guard), Reading(0.5));
    assert_eq!(poly!((10^45 + 1)/10^20 * x, x = Reading(1.0)), Reading(1e25));
}

#[test]
fn signs_survive_in_zeros_typed_integers_and_messages() {
    fn long<T: Scalar>(x: T) -> T { poly!(x - (10^40 + 7)/3) }
    assert_eq!(poly!(-x, x = 0.0_f64).to_bits(), (-0.0_f64).to_bits());
    assert_eq!(poly!(x - y, x = 7, y = 2; type = u8), 5);
    assert!(panic_message(|| long(1_i8)).ends_with(&format!("-1{}7/3", "0".repeat(39))));
}

#[test]
fn generic_code_gets_the_proof_and_the_fusion_of_its_own_type() {
    fn proved<T: Scalar>(x: T) -> T { poly!(x^2 + 0.1; over = 0..=1, max_error = 1e-15) }
    assert_eq!(proved(0.0_f64), 0.1);
    assert!(panic_message(|| proved(0.5_f32)).contains("in `f32`"));
    #[cfg(feature = "wide")]
    {
        assert!(panic_message(|| proved(wide::f32x4::ONE)).contains("in `f32`"));
        assert_eq!(poly!(10x - 1, x = wide::f64x2::splat(0.1); fma = always).to_array(), [2f64.powi(-54); 2]);
    }
}

#[test]
fn one_infinite_part_of_a_complex_value_does_not_spoil_the_other() {
    let far = Complex::new(1.0, f64::INFINITY);
    assert_eq!(Polynomial::descending([far, 0.0.into(), 0.0.into()]).derivs::<3>(1.0.into())[2], Complex::new(2.0, f64::INFINITY));
    for far in [far, Complex::new(f64::INFINITY, 1.0)] {
        assert_eq!(poly!(far + 2; scheme = compensated), far + 2.0);
    }
    assert_eq!(poly!(2 - z, z = Complex::new(1.0_f64, 0.0)).im.to_bits(), (-0.0_f64).to_bits());
}
