//! The macros and the fallback agree, and the macros read what the fallback prints.

use crate::modular::Mod;
use fastrand::Rng;
use horner_runtime::{Polynomial, Scalar, coeffs, derivs, poly, taylor};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::{fmt::Debug, num::Wrapping};

#[rustfmt::skip::macros(assert_eq)]
fn assert_agreement<T: Scalar + Debug>(draw: impl Fn(&mut Rng) -> T) {
    let mut rng = Rng::with_seed(1247);
    let fixed = Polynomial::descending([1, 0, -7, 6, 4, 0, -2, -9].map(T::from_whole));
    for _ in 0..100 {
        let [a, b, c, d, x] = [(); 5].map(|()| draw(&mut rng));
        assert_eq!(poly!(x^7 - 7x^5 + 6x^4 + 4x^3 - 2x - 9), fixed.eval(x.clone()));
        assert_eq!(derivs!(x^7 - 7x^5 + 6x^4 + 4x^3 - 2x - 9; order = 9), fixed.derivs(x.clone()));
        assert_eq!(taylor!(x^7 - 7x^5 + 6x^4 + 4x^3 - 2x - 9), fixed.taylor(x.clone()));

        let zero = T::from_whole(0);
        let p = Polynomial::descending([&a, &zero, &b, &c, &d].map(T::clone));
        assert_eq!(poly!(a * x^4 + b * x^2 + c * x + d), p.eval(x.clone()));
        assert_eq!(derivs!(a * x^4 + b * x^2 + c * x + d; var = x), p.derivs(x.clone()));
        assert_eq!(taylor!(a * x^4 + b * x^2 + c * x + d; var = x), p.taylor(x.clone()));
    }
}

#[test]
fn the_macros_and_the_fallback_agree_on_exact_types() {
    assert_agreement(|rng| rng.i64(-99..=99));
    assert_agreement(|rng| Wrapping(rng.u32(..)));
    assert_agreement(|rng| BigInt::from(rng.i64(..)));
    assert_agreement(|rng| BigRational::new(rng.i64(-9..=9).into(), rng.i64(1..=9).into()));
    assert_agreement(|rng| Mod::<5>(rng.i64(0..5)));
}

/// The polynomial must print as the text, and the text must be read as the polynomial.
macro_rules! assert_reads_back {
    ($float:ident, $descending:expr, $text:literal) => {
        let p = Polynomial::descending($descending.map(|c: $float| c));
        assert_eq!(p.to_string(), $text);
        assert_eq!(Polynomial::ascending(coeffs!($text; type = $float)), p);
    };
}

#[test]
fn printed_floats_are_read_back_exactly() {
    assert_reads_back!(
        f64,
        [-1.0, 0.0, 0.1 + 0.2, -1e-7, 1e16],
        "-x^4 + 0.30000000000000004x^2 - 1e-7*x + 1e16"
    );
    assert_reads_back!(f64, [f64::MIN, 5e-324, 0.0], "-1.7976931348623157e308*x^2 + 5e-324*x");
    assert_reads_back!(f32, [f32::MAX, 0.1, -1e-45], "3.4028235e38*x^2 + 0.1x - 1e-45");
}

#[test]
fn printed_rationals_are_read_back_exactly() {
    let [a, b, c, x] = ["-1/3", "5/2", "-7/9", "11/13"].map(|n| n.parse::<BigRational>().unwrap());
    let p = Polynomial::descending([a, b, c]);
    assert_eq!(p.to_string(), "-1/3*x^2 + 5/2*x - 7/9");
    assert_eq!(poly!("-1/3*x^2 + 5/2*x - 7/9"), p.eval(x));
}
