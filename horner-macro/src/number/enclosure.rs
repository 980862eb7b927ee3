//! What the crate's enclosures share.
//!
//! An *enclosure* is a midpoint and a radius. There are two types: the prover's `Interval`, in one
//! `f64`, and the fit's `Ball`, in two. Both keep one contract. The result of an operation contains
//! the exact result for all numbers in its operands. A field that is infinite or NaN means that
//! nothing is known, and so does every result computed from it.
//!
//! A radius is itself computed in `f64`, which rounds to nearest. The margins here make up for that.

/// Rounds `x` up far enough to cover its own rounding errors. `x` must have been computed from
/// non-negative numbers, without subtraction, in at most 60 operations. `products` counts the
/// multiplications and divisions among them, which may have underflowed.
pub fn up(x: f64, products: usize) -> f64 {
    const SMALLEST: f64 = f64::from_bits(1);
    x * (1.0 + 32.0 * f64::EPSILON) + products as f64 * SMALLEST
}

/// Rounds the result of one operation down far enough to cover its rounding, but not below zero.
pub fn down(x: f64) -> f64 {
    if x > 0.0 { f64::from_bits(x.to_bits() - 1) } else { 0.0 }
}

/// A factor that covers 30 such operations, for code too hot to call [`up`] unoptimised.
#[cfg(feature = "approx")]
pub const UP: f64 = 1.0 + 16.0 * f64::EPSILON;

/// More than the relative error of the few hundred roundings in a bound on a whole polynomial.
#[cfg(feature = "approx")]
pub const MARGIN: f64 = 1e-13;

/// Far more than underflow can take from one operation.
#[cfg(feature = "approx")]
pub const TINY: f64 = 1e-300;
