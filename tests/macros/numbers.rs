use horner_runtime::{derivs, poly, taylor};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::ops::{Add, Mul};

macro_rules! operator {
    ($name:ident $method:ident: $($left:ident, $right:ty => $result:ident |$a:ident, $b:ident| $value:expr;)*) => {$(
        impl $name<$right> for $left {
            type Output = $result;
            fn $method(self, $b: $right) -> $result { let $a = self; $result($value) }
        }
    )*};
}

/// It has only `V + V` and `V * f64`, and is not `Copy`.
#[derive(Clone, Debug, PartialEq)]
struct Vector(f64);
operator!(Add add: Vector, Vector => Vector |a, b| a.0 + b.0;);
operator!(Mul mul: Vector, f64 => Vector |a, b| a.0 * b;);

/// It has only its own `+` and `*`, and those with a number on the right.
#[derive(Clone, Debug, PartialEq)]
struct Argument(f64);
operator!(Add add: Argument, Argument => Argument |a, b| a.0 + b.0; Argument, f64 => Argument |a, b| a.0 + b;);
operator!(Mul mul: Argument, Argument => Argument |a, b| a.0 * b.0; Argument, f64 => Argument |a, b| a.0 * b;);

#[test]
fn a_vector_needs_only_a_sum_and_a_product_by_a_scalar() {
    let (plain, t) = ([3.0, -5.0, 7.0], 0.25);
    let p = plain.map(Vector);
    macro_rules! agree { ($p:ident: $($formula:tt)*) => {
        assert_eq!(derivs!($($formula)*; order = 3, var = t, numbers = f64), { let $p = plain; derivs!($($formula)*; order = 3, var = t).map(Vector) })
    } }
    agree!(p: p[0]*(1 - t)^2 + 2p[1]*(1 - t)*t + p[2]*t^2);
    agree!(p: t^2*p[0]/2 + p[1]);
    agree!(p: chebyshev([p[0], p[1], p[2]], t));
    assert_eq!(taylor!(chebyshev(p, 1 - t); order = 3, numbers = f64), taylor!(chebyshev(plain, 1 - t); order = 3).map(Vector));
}

#[test]
fn a_scalar_that_is_written_after_a_vector_stays_there() {
    let (a, b, list) = (Vector(3.0), Vector(5.0), [Vector(3.0), Vector(5.0)]);
    let (t, s, start) = (2.0, 7.0, 0.5);
    macro_rules! value { ($($formula:tt)*) => { poly!($($formula)*; var = t, numbers = f64).0 } }
    assert_eq!([value!((a + b*t)*s), value!(a*s + b*s*t), value!(ascending(list, t)*s)], [91.0; 3]);
    assert_eq!(value!(a*(1 - t)*(1 - s) + b*t*s), 88.0);
    assert_eq!(value!(a*s^2 + ascending([a, b], s*t)), 220.0);
    assert_eq!([value!(a + (t - start)*b), value!(a + b*(t - start))], [10.5; 2]);
    assert_eq!(value!((1 + s*t)*b), 75.0);
}

#[test]
fn a_scalar_before_a_vector_is_swapped_if_only_that_product_exists() {
    let (a, b, s, t) = (Vector(3.0), Vector(5.0), 7.0, 2.0);
    assert_eq!(poly!(s*a + s*b*t; var = t, numbers = f64), Vector(91.0));
    assert_eq!(derivs!(a*s + (s + t)^2*b; var = t, numbers = f64), [426.0, 90.0, 10.0].map(Vector));
    // The product of two literals still takes its type from the variable.
    assert_eq!(poly!(k*s*x, k = 2.0, s = 3.0, x = -1.0_f32; var = x, numbers = f32).abs(), 6.0);
}

#[test]
fn a_common_first_or_last_factor_is_multiplied_once() {
    static PRODUCTS: std::sync::atomic::AtomicU8 = std::sync::atomic::AtomicU8::new(0);
    use std::sync::atomic::Ordering::Relaxed;
    #[derive(Clone)] struct Counted(f64);
    operator!(Add add: Counted, Counted => Counted |a, b| a.0 + b.0;);
    operator!(Mul mul: Counted, f64 => Counted |a, b| a.0 * b; Counted, Counted => Counted |a, b| { PRODUCTS.fetch_add(1, Relaxed); a.0 * b.0 };);
    let ([p, q, r, s], t) = ([2.0, 3.0, 5.0, 7.0].map(Counted), 10.0);
    macro_rules! counted { ($($formula:tt)*) => { (poly!($($formula)*; var = t, numbers = f64).0, PRODUCTS.swap(0, Relaxed)) } }
    assert_eq!([counted!(p*q + p*r*t), counted!(q*p + r*p*t), counted!(q*p + p*r*t)], [(106.0, 1), (106.0, 1), (106.0, 2)]);
    assert_eq!(counted!(p*s^3 + q*s^2*t + r*s + p), (2193.0, 3));
}

#[test]
fn a_constant_derivative_is_finite_where_the_value_overflows() {
    let x = Argument(f64::MAX);
    assert_eq!(derivs!(x^3 + 1; order = 4, numbers = f64)[2..], [f64::INFINITY, 6.0, 0.0].map(Argument));
}

#[test]
fn a_number_stands_on_the_right() {
    let x = &Argument(3.0);
    assert_eq!(poly!(5 - 2x^3; numbers = f64), Argument(-49.0));
    assert_eq!(derivs!(5 + 2x^2; order = 3, numbers = f64), [23.0, 12.0, 4.0, 0.0].map(Argument));
    assert_eq!(derivs!(2x + 1, x = f64::INFINITY; order = 2, numbers = f64), [f64::INFINITY, 2.0, 0.0]);
}

#[test]
fn units_check_as_in_horner_by_hand() {
    #[derive(Clone, Debug, PartialEq)] struct Metres(f64);
    #[derive(Clone)] struct Speed(f64);
    #[derive(Clone)] struct Acceleration(f64);
    #[derive(Clone)] struct Seconds(f64);
    operator!(Add add: Metres, Metres => Metres |a, b| a.0 + b.0; Speed, Speed => Speed |a, b| a.0 + b.0;);
    operator!(Mul mul: Speed, Seconds => Metres |a, b| a.0 * b.0; Acceleration, Seconds => Speed |a, b| a.0 * b.0;
        Acceleration, f64 => Acceleration |a, b| a.0 * b;);
    let (s, v, a, t) = (Metres(1.0), Speed(2.0), Acceleration(3.0), Seconds(4.0));
    assert_eq!(poly!(s + v*t + a*t^2/2; var = t, numbers = f64), Metres(33.0));
}

#[test]
fn every_sign_survives_the_rewriting_into_operators() {
    let [a, b, x] = [2, -7, 3].map(|n| BigRational::from_integer(n.into()));
    let number = |n: i64| BigRational::from_integer(n.into());
    macro_rules! agree { ($($scheme:ident)*) => {$(
        agree!($scheme: -a*x^3 - b*x - 4 - a);
        agree!($scheme: a - x*(b - x)^2*(1 - x) - x^5);
        agree!($scheme: -(x - a) / (-x^2 - b) - 3/(x + 2));
    )*}; ($scheme:ident: $($formula:tt)*) => {
        assert_eq!(derivs!($($formula)*; var = x, order = 3, scheme = $scheme, numbers = number), derivs!($($formula)*; var = x, order = 3));
    } }
    agree!(triangle horner estrin latency);
}

#[test]
fn the_function_gets_signed_numbers_in_its_own_parameter_type() {
    let (seen, x) = (std::cell::RefCell::new(Vec::new()), BigInt::from(2));
    let y = poly!(3x^2 - 128x + 127; numbers = |n: i8| { seen.borrow_mut().push(n); BigInt::from(n) });
    assert_eq!((y, seen.take()), ((-117).into(), vec![3, -128, 127]));
    assert_eq!(poly!(x + 2^128 - 1; numbers = |n: u128| BigInt::from(n)), BigInt::from(u128::MAX) + 2);
    // Rounded once: by way of `f64` this would be a tie, and round down.
    assert_eq!(poly!(16777217.0000000001x, x = 1.0; numbers = |n: f32| f64::from(n)), 16_777_218.0);
}

#[test]
fn it_fuses_only_when_told_to() {
    #[horner_runtime::dispatch]
    fn by_default(x: f64) -> f64 { poly!(10x - 1; numbers = f64) }
    let (c, x) = ([-1.0_f64, 10.0], 0.1_f64);
    let fused = [poly!(10x - 1; numbers = f64, fma = always), poly!(ascending(c, x); numbers = f64, fma = always), -poly!(1 - 10x; numbers = f64, fma = always)];
    assert_eq!((by_default(x), fused), (0.0, [2f64.powi(-54); 3]));
}

#[test]
#[should_panic(expected = "the list is empty")]
fn an_empty_list_panics() {
    let c: Vec<Vector> = Vec::new();
    poly!(ascending(c, t), t = 0.5; numbers = f64);
}
