use horner_runtime::{Scalar, derivs, poly};
use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::Float;
use std::num::Wrapping;
use std::panic::catch_unwind;

#[test]
fn an_integer_result_is_exact_where_it_fits_and_panics_or_wraps_elsewhere() {
    macro_rules! every_value_of { ($($int:ident)*) => {$(
        for x in $int::MIN..=$int::MAX {
            let exact = (i64::from(x) - 100) * (i64::from(x) - 103) * 2 - 1;
            let expected = $int::try_from(exact).ok().or((!cfg!(debug_assertions)).then_some(exact as $int));
            assert_eq!(catch_unwind(|| poly!(2x^2 - 406x + 20599)).ok(), expected);
            assert_eq!(catch_unwind(|| poly!(2x^2 - 406x + 20599; type = $int)).ok(), expected);
            assert_eq!(poly!(2x^2 - 406x + 20599, x = Wrapping(x)).0, exact as $int);
        }
    )*} }
    every_value_of!(u8 i8);
}

#[test]
fn neither_steps_nor_coefficients_have_to_fit() {
    let (x, y) = (1_i64 << 62, (1_i64 << 62) - 1);
    assert_eq!(poly!(x^3 - x^2*y - x^2 + 7), 7);
    assert_eq!(poly!(x^2 - y^2), i64::MAX);
    assert_eq!(poly!(1e60x - 3e60 + 5, x = 3_u8), 5);
    assert_eq!(poly!(340282366920938463463374607431768211455x, x = 1_u128), u128::MAX);
}

#[test]
fn a_typed_call_is_const() {
    const fn triangle(n: u32) -> [u32; 2] {
        derivs!(n^2 - 3n + 2; type = u32, order = 1, scheme = compensated)
    }
    const WHOLE: [u32; 2] = triangle(5);
    const FUSED: f64 = poly!(x^2 - 1, x = &(1.0 + 1.0 / (1 << 30) as f64); type = f64, fma = always);
    const RATIO: f32 = poly!(x / (x + 1), x = 3.0; type = f32, overflow = guard, scheme = compensated);
    assert_eq!((WHOLE, FUSED, RATIO), ([12, 7], 2f64.powi(-29) + 2f64.powi(-60), 0.75));
}

fn third<T: Scalar>(x: T) -> T {
    poly!(x^2/3 + 1e40)
}

#[test]
fn exact_types_get_exact_coefficients() {
    let big = BigInt::from(10).pow(40);
    assert_eq!(third(BigRational::from_whole(2)), BigRational::new(4.into(), 3.into()) + &big);
    assert_eq!(poly!((x - 1e40)^2 - 1, x = &big + 3_i32), 8.into());
}

#[test]
fn a_users_float_gets_a_fraction_whose_digits_overflow_it() {
    #[derive(Clone, Debug, PartialEq)]
    struct Volts(f32);
    macro_rules! operators { ($($name:ident $method:ident),*) => {$(
        impl std::ops::$name for Volts {
            type Output = Self;
            fn $method(self, other: Self) -> Self { Self(self.0.$method(other.0)) }
        }
    )*} }
    operators!(Add add, Sub sub, Mul mul);
    impl Scalar for Volts {
        fn from_whole(n: i64) -> Self { Self(n as f32) }
        fn quotient(dividend: Self, divisor: Self) -> Option<Self> { Some(Self(dividend.0 / divisor.0)) }
    }
    assert_eq!(poly!(-1.2345678901234567e-23x, x = Volts(2.0)), Volts(-2.469_135_8e-23));
    assert_eq!(poly!(0.1666666666666666574148081281236954964697361x, x = Volts(1.0)), Volts(1.0 / 6.0));
    assert!(catch_unwind(|| poly!(1e-60x, x = Volts(1.0))).is_err());
    assert!(catch_unwind(|| poly!(1e60x, x = Volts(1.0))).is_err());
}

#[test]
fn generic_code_panics_on_a_coefficient_that_its_type_cannot_hold() {
    let message = |result: std::thread::Result<()>| *result.unwrap_err().downcast::<String>().unwrap();
    assert!(message(catch_unwind(|| assert_eq!(third(3_i64), 0))).contains("`i64` cannot hold the coefficient 1/3"));
    assert!(message(catch_unwind(|| assert_eq!(third(3_f32), 0.0))).contains("`f32` cannot hold the coefficient 1000"));
}

#[test]
fn generic_code_panics_on_a_bound_that_its_type_does_not_meet() {
    fn proved<T: Float>(x: T) -> T {
        poly!(x^2 + 0.1; over = 0.0..=1.0, max_error = 1e-15)
    }
    assert_eq!(proved(0.5_f64), 0.35);
    assert!(catch_unwind(|| proved(0.5_f32)).is_err());
}

#[test]
fn float_alone_gives_the_bits_of_the_primitive() {
    macro_rules! both { ($x:expr) => {
        [poly!(16777217.0000000001x^2 - x/3, x = $x; fma = always), poly!((x - 0.1)^3, x = $x; scheme = compensated)]
    } }
    fn generic<T: Float>(x: &T) -> [T; 2] {
        both!(x)
    }
    assert_eq!(generic(&0.1_f32), both!(0.1_f32));
    assert_eq!(generic(&0.1_f64), both!(0.1_f64));
}

#[test]
fn a_complex_argument_keeps_real_coefficients_real() {
    let z = Complex::new(2.0_f64, -3.0);
    let expected = z * z * z * 0.5 - z * 4.0 + 7.0;
    assert_eq!([poly!(z^3/2 - 4z + 7), poly!(z^3/2 - 4z + 7; fma = always, scheme = estrin), poly!(z^3/2 - 4z + 7; scheme = compensated)], [expected; 3]);
    assert_eq!(poly!(2z + 1, z = Complex::new(f64::INFINITY, 1.0)), Complex::new(f64::INFINITY, 2.0));
    assert_eq!(poly!((z^2 + 1) / (z - 1), z = Complex::new(1.0_f32, 2.0)), Complex::new(2.0, 1.0));
}

#[test]
#[cfg(feature = "wide")]
fn each_lane_of_a_vector_gets_the_bits_of_the_scalar() {
    macro_rules! schemes { ($($scheme:ident)*) => {$(
        let lanes = [0.3_f64, -1.7, 1e200, 0.1];
        let kernel = |x| poly!((x^3/3 - (x - 0.1)^2) / (x^3 + 2); scheme = $scheme, fma = always, overflow = guard);
        let x = wide::f64x4::from(lanes);
        let vector = poly!((x^3/3 - (x - 0.1)^2) / (x^3 + 2); scheme = $scheme, fma = always, overflow = guard);
        assert_eq!(vector.to_array(), lanes.map(kernel));
    )*} }
    schemes!(horner estrin latency compensated);
}
