//! Lehmer's GCD (Knuth, TAOCP volume 2, algorithm 4.5.2 L).

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_one() || b.is_one() {
        return BigInt::one();
    }
    let (mut a, mut b) = (a.abs(), b.abs());
    if a < b {
        std::mem::swap(&mut a, &mut b);
    }
    while !b.is_zero() {
        if let (Some(mut a), Some(mut b)) = (a.to_u128(), b.to_u128()) {
            while b != 0 {
                (a, b) = (b, a % b);
            }
            return a.into();
        }
        (a, b) = match leading_steps(&a, &b) {
            [_, 0, _, _] => (b.clone(), a % b),
            [p, q, r, s] => (&a * p + &b * q, &a * r + &b * s),
        };
    }
    a
}

/// Runs Euclid's algorithm on the leading bits for as long as they decide each quotient, and gives
/// the matrix that applies those steps to the whole numbers.
fn leading_steps(a: &BigInt, b: &BigInt) -> [i128; 4] {
    let shift = a.bits() - 120;
    let [mut a, mut b] = [a, b].map(|n| (n >> shift).to_i128().unwrap_or(0));
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while b + r != 0 && b + s != 0 {
        let quotient = (a + p) / (b + r);
        if quotient != (a + q) / (b + s) {
            break;
        }
        (p, q, r, s) = (r, s, p - quotient * r, q - quotient * s);
        (a, b) = (b, a - quotient * b);
    }
    [p, q, r, s]
}

#[test]
fn agrees_with_the_binary_gcd() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut draw = || {
        let bytes: Vec<u8> = (0..rng.usize(..70)).map(|_| rng.u8(..)).collect();
        BigInt::from_signed_bytes_le(&bytes)
    };
    for _ in 0..500 {
        let common = draw();
        let (a, b) = (draw() * &common, draw() * &common);
        assert_eq!(gcd(&a, &b), num_integer::Integer::gcd(&a, &b));
    }
}
