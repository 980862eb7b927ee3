//! What an expansion asks about its float type when it runs. The answers fold into constants.

use crate::arithmetic::{Arithmetic, Precision};

/// Whether `x` is an `f32` or a vector of them.
#[inline(always)]
pub fn is_single<T>(x: &impl Arithmetic<T>) -> bool {
    matches!(x.precision(), Some(Precision::Single))
}

/// Generic code learns only here that a range or a tolerance does not hold for its type.
/// `single` and `double` say why it does not in `f32` and in `f64`, and are empty where it does.
#[inline(always)]
#[track_caller]
pub fn require_proof<T>(x: &impl Arithmetic<T>, single: &str, double: &str) {
    let failure = match x.precision() {
        Some(Precision::Single) => single,
        Some(Precision::Double) => double,
        None => "`over` and `max_error` need `f32`, `f64` or a vector of one",
    };
    assert!(matches!(failure.as_bytes(), []), "{failure}");
}
