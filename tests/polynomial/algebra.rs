//! Identities that hold in every exact type, on seeded random polynomials.

use crate::modular::Mod;
use fastrand::Rng;
use horner_runtime::{Polynomial, Scalar};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::{fmt::Debug, num::Wrapping};

/// Ascending coefficients and a point. The degrees pass the primes 2 and 5.
fn cases<T>(draw: fn(&mut Rng) -> T) -> impl Iterator<Item = (Vec<T>, T)> {
    let mut rng = Rng::with_seed(1969);
    (0..60).map(move |case| ((0..case % 12).map(|_| draw(&mut rng)).collect(), draw(&mut rng)))
}

fn whole<T: Scalar>(rng: &mut Rng) -> T {
    T::from_whole(rng.i64(-6..=6))
}

fn ratio(rng: &mut Rng) -> BigRational {
    BigRational::new(rng.i64(-9..=9).into(), rng.i64(1..=9).into())
}

fn sum_of_terms<T: Scalar>(ascending: &[T], x: &T) -> T {
    let term = |(power, a): (usize, &T)| (0..power).fold(a.clone(), |term, _| term * x.clone());
    ascending.iter().enumerate().map(term).fold(T::from_whole(0), T::add)
}

fn differentiate<T: Scalar>(ascending: &[T]) -> Vec<T> {
    (0..).zip(ascending).skip(1).map(|(power, a)| T::from_whole(power) * a.clone()).collect()
}

/// q·(x - c) + r
fn times_linear_plus<T: Scalar>(q: &[T], c: &T, r: T) -> Vec<T> {
    let mut product = [&[r], q].concat();
    for (entry, a) in product.iter_mut().zip(q) {
        *entry = entry.clone() - c.clone() * a.clone();
    }
    product
}

fn derivatives_are_those_of_the_terms<T: Scalar + Debug>(draw: fn(&mut Rng) -> T) {
    for (mut ascending, x) in cases(draw) {
        let p = Polynomial::descending(ascending.iter().rev().cloned().collect::<Vec<_>>());
        assert_eq!(p.eval(x.clone()), sum_of_terms(&ascending, &x));
        assert_eq!(p.eval_compensated(x.clone()), sum_of_terms(&ascending, &x));
        let (derivs, taylor) = (p.derivs::<9>(x.clone()), p.taylor::<9>(x.clone()));
        let mut factorial = 1;
        for (next_order, (derivative, coefficient)) in (1..).zip(derivs.into_iter().zip(taylor)) {
            assert_eq!(derivative, sum_of_terms(&ascending, &x), "{p:?} at {x:?}");
            assert_eq!(derivative, coefficient * T::from_whole(factorial), "{p:?} at {x:?}");
            (ascending, factorial) = (differentiate(&ascending), factorial * next_order);
        }
    }
}

fn quotient_times_divisor_plus_remainder_is_the_dividend<T: Scalar + Debug>(
    draw: fn(&mut Rng) -> T,
) {
    for (ascending, c) in cases(draw) {
        let p = Polynomial::ascending(ascending);
        let (q, r) = p.div_linear(c.clone());
        assert_eq!(Polynomial::ascending(times_linear_plus(&q.to_ascending(), &c, r)), p);
    }
}

fn a_shift_moves_the_argument_and_comes_back<T: Scalar + Debug>(draw: fn(&mut Rng) -> T) {
    for (ascending, c) in cases(draw) {
        let (p, x) = (Polynomial::ascending(&ascending), T::from_whole(3));
        let shifted = p.shift(c.clone());
        assert_eq!(shifted.eval(x.clone() - c.clone()), sum_of_terms(&ascending, &x));
        assert_eq!(shifted.shift(T::from_whole(0) - c), p);
    }
}

fn the_triangles_edge_rebuilds_the_polynomial<T: Scalar + Debug>(draw: fn(&mut Rng) -> T) {
    for (ascending, c) in cases(draw) {
        let p = Polynomial::ascending(ascending);
        let table = p.triangle(c.clone());
        let edge = table.rows().filter_map(<[T]>::last);
        let rebuilt = edge.rfold(Vec::new(), |q, r| times_linear_plus(&q, &c, r.clone()));
        assert_eq!(Polynomial::ascending(rebuilt), p);
    }
}

fn a_planted_root_has_its_multiplicity<T: Scalar + Debug>(draw: fn(&mut Rng) -> T) {
    let zero = T::from_whole(0);
    for (mut ascending, c) in cases(draw).filter(|(p, c)| sum_of_terms(p, c) != zero) {
        for planted in 0..10 {
            assert_eq!(Polynomial::ascending(&ascending).multiplicity(c.clone()), Some(planted));
            ascending = times_linear_plus(&ascending, &c, zero.clone());
        }
    }
}

macro_rules! in_each_type {
    ($($property:ident),*) => {$(
        mod $property {
            use super::*;

            #[test]
            fn in_integers() {
                $property(whole::<i64>);
                $property(whole::<BigInt>);
                $property(whole::<Wrapping<u8>>);
            }

            #[test]
            fn in_rationals() {
                $property(ratio);
            }

            #[test]
            fn modulo_a_prime() {
                $property(whole::<Mod<2>>);
                $property(whole::<Mod<5>>);
                $property(whole::<Mod<1_000_003>>);
            }
        }
    )*};
}

in_each_type!(
    derivatives_are_those_of_the_terms,
    quotient_times_divisor_plus_remainder_is_the_dividend,
    a_shift_moves_the_argument_and_comes_back,
    the_triangles_edge_rebuilds_the_polynomial,
    a_planted_root_has_its_multiplicity
);

#[test]
fn a_root_is_counted_where_every_derivative_vanishes() {
    let p = Polynomial::descending([1, 0, 0, 0, 0, -2].map(Mod::<5>::from_whole)); // (x - 2)⁵
    assert_eq!(p.derivs(Mod(2)), [const { Mod(0) }; 7]);
    assert_eq!(p.multiplicity(Mod(2)), Some(5));
}

#[test]
fn the_derivative_is_a_polynomial_in_either_order_and_any_storage() {
    use std::{borrow::Cow, rc::Rc, sync::Arc};
    let (ascending, expected) = ([5, -3, 0, 2], Polynomial::descending([6, 0, -3]));
    assert_eq!(
        Polynomial::descending([0, 2, 0, -3, 5]).derivative().into_inner(),
        [-3, 0, 6, 0, 0]
    );
    assert_eq!(Polynomial::ascending(Rc::new(ascending)).derivative(), expected);
    assert_eq!(Polynomial::ascending(Arc::<[i32]>::from(ascending)).derivative(), expected);
    assert_eq!(Polynomial::ascending(Cow::from(&ascending[..])).derivative(), expected);
    assert_eq!(Polynomial::ascending([7.0]).derivative().degree(), None);
}

#[test]
fn a_derivative_that_overflows_panics_in_debug_even_if_its_power_wraps() {
    let mut ascending = [0_u8; 258];
    ascending[257] = 1;
    let derivative = std::panic::catch_unwind(|| Polynomial::ascending(ascending).derivative());
    assert_eq!(derivative.is_err(), cfg!(debug_assertions));
}
