//! Shamir's secret sharing, in a prime field that implements `Scalar`.
//!
//! The secret is the constant term of a random polynomial of degree 2, and each share is its value
//! at one point. Any three shares determine the polynomial. Two say nothing about the secret.
//!
//! This shows the mathematics only. Real use needs a cryptographic random generator and
//! constant-time arithmetic.

use horner_runtime::{Scalar, poly};
use std::ops::{Add, Mul, Sub};

const PRIME: i64 = (1 << 61) - 1;

/// An integer modulo [`PRIME`].
#[derive(Clone, Copy, Debug, PartialEq)]
struct Field(i64);

impl Scalar for Field {
    fn from_whole(n: i64) -> Self {
        Self(n.rem_euclid(PRIME))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Field {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                let exact = i128::from(self.0).$method(i128::from(other.0));
                Self(exact.rem_euclid(PRIME.into()) as i64)
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul);

impl Field {
    /// By Fermat's little theorem, the inverse is the power `PRIME - 2`.
    fn inverse(self) -> Self {
        (0..i64::BITS).rev().fold(Self(1), |power, bit| {
            if (PRIME - 2) >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }
}

#[derive(Clone, Copy)]
struct Share {
    x: Field,
    y: Field,
}

/// Makes a share for each holder, of which any `needed` recover the secret.
fn split(secret: Field, needed: usize, holders: i64) -> Vec<Share> {
    let mut coefficients = vec![secret];
    coefficients.resize_with(needed, || Field(fastrand::i64(0..PRIME)));
    // A list takes one step for each entry, whatever its value. `Polynomial::eval` skips leading
    // zeros, so its time would depend on the coefficients, which must stay secret.
    let share = |x: Field| Share { x, y: poly! { ascending(coefficients, x) } };
    (1..=holders).map(Field).map(share).collect()
}

/// The value at zero of the polynomial through the shares, by Lagrange's interpolation.
fn combine(shares: &[Share]) -> Field {
    let term = |share: &Share| {
        let others = shares.iter().filter(|other| other.x != share.x);
        others.fold(share.y, |term, other| term * other.x * (other.x - share.x).inverse())
    };
    shares.iter().map(term).fold(Field(0), Field::add)
}

fn main() {
    let secret = Field(18_190_701);
    let shares = split(secret, 3, 5);
    println!("secret: {}", secret.0);
    for Share { x, y } in &shares {
        println!("share {}: {}", x.0, y.0);
    }

    let recovered = combine(&[shares[0], shares[2], shares[4]]);
    println!("shares 1, 3 and 5 give {}", recovered.0);
    println!("shares 1 and 3 give    {}", combine(&[shares[0], shares[2]]).0);
    assert_eq!(recovered, secret);
}
