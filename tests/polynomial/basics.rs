//! Construction, comparison and worked examples.

use horner_runtime::Polynomial;
use num_complex::Complex;
#[cfg(feature = "wide")]
use wide::f32x4;

#[test]
fn every_storage_holds_the_same_polynomial() {
    const ARRAY: Polynomial<[f64; 5]> = Polynomial::descending([3.0, 0.0, 6.0, 1.0, 12.0]);
    static BORROWED: Polynomial<&[f64; 6]> =
        Polynomial::ascending(&[12.0, 1.0, 6.0, 0.0, 3.0, 0.0]);
    let mut list = vec![0.0, -0.0, 3.0, 0.0, 6.0, 1.0, 12.0];
    assert_eq!(ARRAY.eval(2.0), 86.0);
    assert_eq!(ARRAY, BORROWED);
    assert_eq!(ARRAY, Polynomial::descending(&list));
    assert_eq!(ARRAY, Polynomial::descending(&list[..]));
    assert_eq!(ARRAY, Polynomial::descending(&mut list[..]));
    assert_eq!(ARRAY, Polynomial::descending(list.clone().into_boxed_slice()));
    assert_eq!(ARRAY, Polynomial::descending(list));
}

#[test]
fn order_and_low_zeros_tell_polynomials_apart() {
    assert_ne!(Polynomial::ascending([1, 2]), Polynomial::descending([1, 2]));
    assert_ne!(Polynomial::descending([1, 2]), Polynomial::descending([1, 2, 0]));
}

#[test]
fn the_argument_type_is_inferred_from_the_coefficients() {
    let p = Polynomial::ascending([1_i64, 3]);
    assert_eq!(p.eval("2".parse().unwrap()), 7);
    assert_eq!(p.eval(2_u8.into()), 7);
}

#[test]
fn empty_and_all_zeros_are_the_zero_polynomial() {
    for zeros in [&[][..], &[0.0, -0.0]] {
        let p = Polynomial::ascending(zeros);
        assert_eq!((p.degree(), p.multiplicity(2.0)), (None, None));
        assert_eq!((p.eval(f64::NAN), p.eval_compensated(2.0)), (0.0, 0.0));
        assert_eq!((p.derivs(2.0), p.eval_with_bound(2.0)), ([0.0; 2], (0.0, 0.0)));
        assert_eq!(p.div_linear(2.0), (p.shift(2.0), 0.0));
        assert!(p.to_ascending().is_empty());
    }
}

#[test]
fn infinity_meets_no_leading_zero() {
    const INF: f64 = f64::INFINITY;
    let p = Polynomial::descending([0.0, 3.0, 0.0, 1.0]);
    assert_eq!((p.eval(INF), p.eval_compensated(INF)), (INF, INF));
    assert_eq!(p.derivs(INF), [INF, INF, 6.0, 0.0]);
}

#[test]
fn kaspars_examples_come_out_as_published() {
    assert_eq!(Polynomial::descending([1, 2, -3, 8, -7, 11]).derivs(2), [69, 133, 236]);
    let shifted = Polynomial::descending([1, 0, -7, 6, 4, -1, -2, -9]).shift(2);
    assert_eq!(shifted.to_ascending(), [15, 122, 279, 332, 216, 77, 14, 1]);
}

#[test]
fn a_finite_derivative_survives_an_infinite_factorial() {
    let mut ascending = [0.0_f32; 41];
    ascending[40] = 2_f32.powi(-100);
    let derivs: [f32; 43] = Polynomial::ascending(ascending).derivs(0.5);
    let expected = 8.159_152_832_478_977e47 * 2_f64.powi(-100);
    assert!((f64::from(derivs[40]) / expected - 1.0).abs() < 1e-6, "{}", derivs[40]);
    assert_eq!(derivs[41..], [0.0; 2]);
}

#[test]
fn a_zero_derivative_survives_an_infinite_factorial() {
    let mut ascending = vec![0.0; 202];
    ascending[201] = 1.0;
    assert_eq!(Polynomial::ascending(ascending).derivs::<201>(0.0), [0.0; 201]);
}

#[test]
fn a_high_multiplicity_is_counted() {
    let mut ascending = vec![0.0; 300];
    ascending.extend([2.0, 5.0]);
    assert_eq!(Polynomial::ascending(ascending).multiplicity(0.0), Some(300));
}

#[test]
#[should_panic(expected = "the quotient has 2 coefficients, but the slice holds 1")]
fn a_quotient_needs_room() {
    Polynomial::ascending([1, 2, 3]).div_linear_into(2, &mut [0]);
}

#[test]
fn real_coefficients_evaluate_at_complex_points_and_vectors() {
    let p = Polynomial::descending([1.0, -2.0, 5.0]);
    assert_eq!(p.eval_at(Complex::new(1.0_f32, 2.0)), Complex::new(0.0, 0.0));
    #[cfg(feature = "wide")]
    assert_eq!(p.eval_at(f32x4::from([2.0, 3.0, -2.0, 0.5])).to_array(), [5.0, 8.0, 13.0, 4.25]);
}

#[test]
fn a_real_coefficient_has_no_imaginary_zero_to_meet_infinity() {
    let far = Complex::new(f64::INFINITY, 3.0);
    assert_eq!(Polynomial::descending([2.0, 1.0]).eval_at(far), Complex::new(f64::INFINITY, 6.0));
}

#[test]
fn complex_coefficients_keep_their_imaginary_parts() {
    let (i, one) = (Complex::new(0.0, 1.0), Complex::new(1.0, 0.0));
    let square = Polynomial::descending([i, 2.0 * one, -i]); // i(x - i)²
    assert_eq!(square.derivs(2.0 * one), [4.0 + 3.0 * i, 2.0 + 4.0 * i, 2.0 * i]);
    assert_eq!(square.eval(2.0 * one), 4.0 + 3.0 * i);
    assert_eq!(square.multiplicity(i), Some(2));
}

#[test]
fn an_array_gets_the_bits_of_a_slice_whatever_zeros_lead_it() {
    fn check<const N: usize>() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let zero = if round % 2 == 0 { 0.0 } else { -0.0 };
            let c: [f64; N] =
                std::array::from_fn(|_| if rng.bool() { zero } else { rng.f64() - 0.5 });
            for x in [-1.1, f64::INFINITY] {
                let array = [Polynomial::ascending(c).eval(x), Polynomial::descending(c).eval(x)];
                let slice =
                    [Polynomial::ascending(&c[..]).eval(x), Polynomial::descending(&c[..]).eval(x)];
                assert_eq!(format!("{array:?}"), format!("{slice:?}"), "{c:?} at {x}");
            }
        }
    }
    for check in [check::<0>, check::<1>, check::<4>, check::<64>, check::<67>] {
        check();
    }
}
