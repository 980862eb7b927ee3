//! Sweeps of every `f32` in a range.

use crate::oracle;
use horner_runtime::{Polynomial, oracle::Oracle};
use horner_tests_and_examples::NextFloat;

/// A sweep of `count` floats must find what measuring each of them exactly finds.
#[track_caller]
fn assert_sweep_is_exhaustive(
    oracle: &Oracle,
    low: f32,
    count: usize,
    f: impl Fn(f32) -> f32 + Sync,
) {
    let xs: Vec<f32> =
        std::iter::successors(Some(low), |x| Some(NextFloat::next_up(*x))).take(count).collect();
    let report = oracle.sweep(low..=xs[count - 1], &f);
    let (mut max_error, mut max_ulp) = (0_f64, 0_f64);
    for x in xs {
        let error = oracle.error_at(x, f(x));
        let size = oracle.error_at(x, 0.0).max(f32::MIN_POSITIVE.into());
        max_error = max_error.max(error);
        max_ulp = max_ulp.max(error / (size.log2().floor() - 23.0).exp2());
    }
    assert_eq!(report.samples, count as u64);
    for (found, largest) in [(report.max_error, max_error), (report.max_ulp, max_ulp)] {
        assert!((0.9999 * largest..=largest).contains(&found), "{found:e}, not {largest:e}");
    }
}

#[test]
fn a_sweep_finds_the_worst_point_of_a_benign_polynomial() {
    let p = Polynomial::descending([0.3_f32, -0.7, 0.1, 0.9]);
    assert_sweep_is_exhaustive(&Oracle::new(&p), 0.999, 20_000, |x| p.eval(x));
}

#[test]
fn a_sweep_finds_the_worst_point_where_f64_cancels_too() {
    let p = Polynomial::descending([1.0_f32, -5.0, 10.0, -10.0, 5.0, -1.0]);
    assert_sweep_is_exhaustive(&Oracle::new(&p), 0.9999, 3000, |x| p.eval(x));
}

#[test]
fn a_sweep_crosses_zero_and_the_subnormals() {
    let ratio = oracle(&[1.0, 0.0]).divided_by(&oracle(&[1.0, 3.0]));
    assert_sweep_is_exhaustive(&ratio, -1e-42, 2000, |x| x / (x + 3.0));
}

#[test]
fn a_sweep_finds_one_bad_float_among_many() {
    let (line, bad) = (oracle(&[2.0, 0.0]), 1.003_141_5_f32);
    let report = line.sweep(1.0..=1.01, |x| if x == bad { (2.0 * x).next_up() } else { 2.0 * x });
    assert_eq!((report.max_ulp, report.worst_input), (1.0, bad.into()));
    let report = line.sweep(1.0..=1.01, |x| if x == bad { f32::NAN } else { 2.0 * x });
    assert_eq!((report.max_ulp, report.worst_input), (f64::INFINITY, bad.into()));
}

#[test]
fn a_fault_at_negative_zero_alone_is_found() {
    let line = oracle(&[2.0, 0.0]);
    let faulty = |x: f32| if x.to_bits() == (-0.0_f32).to_bits() { f32::NAN } else { 2.0 * x };
    for report in [
        line.sweep(-1e-44..=1e-44, faulty),
        line.sweep(0.0..=0.0, faulty),
        line.check(-0.3..=1.0, faulty),
    ] {
        assert!(report.max_ulp.is_infinite() && report.worst_input.is_sign_negative());
    }
}
