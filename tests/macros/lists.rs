use horner_runtime::{Polynomial, Scalar, coeffs, derivs, explain, poly, taylor, verify};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use std::{borrow::Cow, rc::Rc};

/// The Taylor coefficient of that order, from the sum of the terms.
fn taylor_coefficient(ascending: &[BigRational], x: &BigRational, order: usize) -> BigRational {
    let choose = |k: usize| (0..order).fold(BigInt::from(1), |all, i| all * (k - i) / (i + 1));
    ascending.iter().enumerate().skip(order).map(|(k, c)| c * choose(k) * x.pow((k - order) as i32)).sum()
}

/// A Chebyshev series in powers, by the closed form of each polynomial's coefficients.
fn in_powers(series: &[BigRational]) -> Vec<BigRational> {
    let mut powers = vec![BigRational::from_whole(0); series.len()];
    for (n, c) in series.iter().enumerate() {
        let mut term = BigInt::from(1) << n.saturating_sub(1);
        for m in 0..=n / 2 {
            if m > 0 {
                term = -term * ((n - 2 * m + 2) * (n - 2 * m + 1)) / (4 * m * (n - m));
            }
            powers[n - 2 * m] += c * &term;
        }
    }
    powers
}

fn exact(x: f64) -> BigRational {
    BigRational::from_float(x).unwrap()
}

#[test]
fn a_written_list_gets_the_steps_of_the_same_formula() {
    assert_eq!(explain!(ascending([0.1, 1, 0, -1/6], x); over = 0..=1), explain!(0.1 + x - x^3/6; over = 0..=1));
    assert_eq!(explain!(descending([a, 0, 2,], x^2); scheme = latency), explain!(a*x^4 + 2; scheme = latency));
    assert_eq!(coeffs!(descending(&[1, 2], 2x - 1) * x), [0.0, 1.0, 2.0]);
    assert_eq!(poly!("ascending([1,250,3], x)", x = 2), 513);
}

#[test]
fn without_a_comma_the_three_are_ordinary_names() {
    let (ascending, chebyshev, x) = (2, 3, 5);
    assert_eq!(poly!(ascending + ascending(x + 1) + chebyshev*x), 29);
}

#[test]
fn any_rust_list_is_borrowed_and_evaluated_once() {
    struct Sensor { gains: Vec<f64> }
    static ROWS: [[f64; 3]; 2] = [[9.0; 3], [1.0, 2.0, 3.0]];
    let (sensor, row, x) = (Sensor { gains: ROWS[1].to_vec() }, &&ROWS[1], &10.0);
    let (shared, boxed, cow) = (Rc::<[f64]>::from(ROWS[1]), Box::new(ROWS[1]), Cow::from(&ROWS[1][..]));
    let mut calls = 0;
    let mut fresh = || { calls += 1; vec![0.0, 1.0, 2.0, 3.0] };
    macro_rules! forwarded { ($list:expr) => { poly!(ascending($list, x)) } }
    let values = [
        poly!(ascending(ROWS[1], x)), poly!(ascending(row, x)), poly!(ascending(sensor.gains, x)),
        poly!(ascending(shared, x)), poly!(ascending(boxed, x)), poly!(ascending(cow, x)),
        poly!(ascending(fresh().split_at(1).1, x)), poly!(ascending(c, x), c = &ROWS[1][..]),
        forwarded!(**row), forwarded!([1.0, 2.0, 3.0]), poly!("ascending(row, x)"),
    ];
    assert_eq!((values, calls, sensor.gains.len()), ([321.0; 11], 1, 3));
    assert_eq!(poly!(ascending([2.0; 3], x)), 222.0);
}

#[test]
fn every_length_scheme_and_order_is_exact_in_rationals() {
    let mut rng = fastrand::Rng::with_seed(1);
    let x = BigRational::new(3.into(), (-2).into());
    for length in (0..12).chain([31, 32, 33, 64, 65, 101]) {
        let c: Vec<_> = (0..length).map(|_| BigRational::from_whole(rng.i64(-9..9))).collect();
        let reversed: Vec<_> = c.iter().rev().cloned().collect();
        let orders = |c: &[BigRational]| [0, 1, 2, 3].map(|order| taylor_coefficient(c, &x, order));
        let [value, ..] = orders(&c);
        assert_eq!(taylor!(ascending(c, x); order = 3), orders(&c));
        assert_eq!(taylor!(descending(reversed, x); order = 3), orders(&c));
        assert_eq!(taylor!(chebyshev(c, x); order = 3), orders(&in_powers(&c)));
        assert_eq!(poly!(ascending(c, x); scheme = estrin), value);
        assert_eq!(poly!(descending(reversed, x); scheme = estrin), value);
    }
}

#[test]
fn an_array_gets_the_bits_of_a_slice_and_of_a_typed_call() {
    fn check<const N: usize>() {
        let mut rng = fastrand::Rng::with_seed(N as u64);
        let (array, x): ([f64; N], _) = (std::array::from_fn(|_| rng.f64() - 0.5), 0.9);
        macro_rules! all { ($c:ident; $($options:tt)*) => {[
            poly!(ascending($c, x); $($options)*), poly!(descending($c, x); scheme = estrin, $($options)*),
            derivs!(chebyshev($c, x); order = 2, $($options)*)[2], derivs!(descending($c, x); order = 1, $($options)*)[1],
        ]} }
        let slice = &array[..];
        assert_eq!(all!(array;), all!(slice;));
        assert_eq!(all!(array;), all!(array; type = f64));
        assert_eq!(all!(array;)[0], Polynomial::ascending(slice).eval(x));
    }
    [check::<0>, check::<1>, check::<2>, check::<9>, check::<33>, check::<70>].iter().for_each(|check| check());
}

#[test]
fn chebyshev_series_and_their_derivatives_keep_their_digits_up_to_degree_100() {
    let mut rng = fastrand::Rng::with_seed(1);
    for degree in [1_usize, 5, 30, 100] {
        let c: Vec<f64> = (0..=degree).map(|_| f64::from(rng.i32(-999..999)) / 1024.0).collect();
        let powers = in_powers(&c.iter().map(|&c| exact(c)).collect::<Vec<_>>());
        for t in [-1.0, -0.7, 0.3, 0.999] {
            for (order, got) in taylor!(chebyshev(c, t); order = 2).into_iter().enumerate() {
                // On -1..=1, each order of a term of degree n is at most n² times the one before.
                let allowed = f64::EPSILON * (degree as f64 + 1.0).powi(2 + 2 * order as i32);
                let error = (exact(got) - taylor_coefficient(&powers, &exact(t), order)).abs();
                assert!(error.to_f64().unwrap() < allowed, "degree {degree}, order {order} at {t}");
            }
        }
    }
}

#[test]
fn a_written_chebyshev_series_matches_a_held_one_up_to_degree_100() {
    macro_rules! both { ($($c:literal)*) => { both!([$($c,)* $($c,)* $($c,)* $($c,)* $($c,)* 7]) }; ([$($c:tt)*]) => {{
        let (held, x) = ([$($c)*].map(BigRational::from_whole), BigRational::new(2.into(), 3.into()));
        let expected = [0, 1, 2].map(|order| taylor_coefficient(&in_powers(&held), &x, order));
        assert_eq!((held.len(), taylor!(chebyshev([$($c)*], x); order = 2)), (101, expected));
        assert!(verify!(chebyshev([$($c)*], x); over = 0.5..=0.5).max_error < 1e-12);
    }} }
    both!(3 1 4 1 5 9 2 6 0 0 5 8 9 7 9 3 2 3 8 4);
}

#[test]
fn a_written_chebyshev_series_can_be_proved_and_turned_into_powers() {
    assert_eq!(coeffs!(chebyshev([0, 0, 0, 0, 1], x)), [1.0, 0.0, -8.0, 0.0, 8.0]);
    assert_eq!(explain!(chebyshev([1, 0, 1], x); about = 0), explain!(2x^2));
    let y = poly!(chebyshev([2.532/2, 1.13, 0.271, 0.0443, 0.00547], x), x = 0.5_f64; over = -1..=1, max_error = 1e-15);
    assert!((y - (1.266 + 0.565 - 0.1355 - 0.0443 - 0.002735)).abs() < 1e-15);
}

#[test]
fn derivatives_follow_the_argument_and_a_ratio() {
    let (p, q, x) = ([1.0, 2.0, 3.0], [4.0, 1.0], 2.0_f64);
    assert_eq!(derivs!(x * ascending(p, x^2 - x) / ascending(q, x^2); order = 3),
               derivs!(x * (1 + 2(x^2 - x) + 3(x^2 - x)^2) / (4 + x^2); order = 3));
    assert_eq!(derivs!(x * ascending(p, 2); order = 1), [34.0, 17.0]);
}

#[test]
fn no_zero_of_ours_multiplies_an_infinite_argument() {
    let (c, x) = ([1.0, 2.0], f64::INFINITY);
    assert_eq!(derivs!(ascending(c, x); order = 2), [x, 2.0, 0.0]);
    assert_eq!([poly!(ascending(c, x); scheme = estrin), poly!(chebyshev(c, x))], [x; 2]);
}

#[test]
fn lists_work_in_const_and_in_every_kind_of_type() {
    const fn slope(c: &[u8; 3], x: u8) -> [u8; 2] { derivs!(descending(c, x); order = 1, type = u8) }
    const SLOPE: [u8; 2] = slope(&[1, 2, 3], 10);
    const SERIES: f32 = poly!(chebyshev(c, 1/2), c = [1.0, 2.0, 3.0]; type = f32);
    fn generic<T: num_traits::Float>(c: &[T], x: T) -> T { poly!(ascending(c, x) / 2) }
    assert_eq!((SLOPE, SERIES, generic(&[1.0, 3.0], 5.0_f32)), ([123, 22], 0.5, 8.0));
    let overflowed = std::panic::catch_unwind(|| poly!(ascending([1_u8; 3], x), x = 16));
    assert_eq!(overflowed.is_err(), cfg!(debug_assertions));
}

#[test]
fn the_fma_option_reaches_a_list() {
    let (c, x) = ([-1.0, 10.0], 0.1_f64);
    assert_eq!([poly!(ascending(c, x); fma = always), poly!(ascending(c, x); fma = never)], [2f64.powi(-54), 0.0]);
}
