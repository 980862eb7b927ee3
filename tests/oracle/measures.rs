//! What the oracle measures, and where it looks.

use crate::oracle;
use horner_runtime::{Polynomial, oracle::Oracle};
#[allow(unused_imports)]
use horner_tests_and_examples::NextFloat;
use num_rational::BigRational;

const HEADLINE: [f64; 5] = [3.0, 0.0, 6.0, 1.0, 12.0];

fn max_ulp_of_chain(descending: &[f64]) -> f64 {
    let chain = |x: f64| descending.iter().fold(0.0, |sum, a| sum * x + a);
    oracle(&HEADLINE).check(0.0..=2.0, chain).max_ulp
}

fn samples_of(descending: &[f64], over: std::ops::RangeInclusive<f64>) -> Vec<f64> {
    let mut samples = Vec::new();
    let report = oracle(descending).check_slice(over, |xs, _| samples = xs.to_vec());
    assert_eq!(report.samples, samples.len() as u64);
    samples
}

#[test]
fn a_sound_chain_passes() {
    assert!((0.5..4.0).contains(&max_ulp_of_chain(&HEADLINE)));
}

#[test]
fn a_skipped_zero_is_caught() {
    assert!(max_ulp_of_chain(&[3.0, 6.0, 1.0, 12.0]) > 1e12);
}

#[test]
fn a_reversed_list_is_caught() {
    assert!(max_ulp_of_chain(&[12.0, 1.0, 6.0, 0.0, 3.0]) > 1e12);
}

#[test]
fn a_coefficient_off_by_a_few_ulps_is_caught() {
    let off = f64::from_bits(12_f64.to_bits() + 4);
    assert!(max_ulp_of_chain(&[3.0, 0.0, 6.0, 1.0, off]) > 4.0);
}

#[test]
fn one_correctly_rounded_operation_is_within_half_an_ulp() {
    let third = BigRational::new(1.into(), 3.into());
    let oracle = Oracle::new(&Polynomial::descending([third, BigRational::default()]));
    let reports = [
        oracle.check(-7.0..=9.0, |x: f32| x / 3.0),
        oracle.check(-1e-320..=1e-320, |x: f64| x / 3.0),
        oracle.check(f64::MIN..=f64::MAX, |x| x / 3.0),
    ];
    assert_eq!(reports.map(|report| report.max_ulp), [1.0 / 3.0; 3]);
}

#[test]
fn an_ulp_is_that_of_the_exact_value() {
    let ulps = |exact: f64, y: f64| oracle(&[exact]).check(5.0..=5.0, |_| y).max_ulp;
    assert_eq!(ulps(2.0, 2_f64.next_down()), 0.5);
    assert_eq!(ulps(2_f64.next_down(), 2.0), 1.0);
    assert_eq!(ulps(0.0, -f64::from_bits(3)), 3.0);
}

#[test]
fn exact_values_are_the_sum_of_the_terms() {
    let mut rng = fastrand::Rng::with_seed(1819);
    let exact = |x: f64| BigRational::from_float(x).unwrap();
    for _ in 0..100 {
        let mut draw = || f64::from(rng.i32(-2..=2)) * rng.f64() * 2_f64.powi(rng.i32(-70..70));
        let (ascending, x) = ([(); 6].map(|()| draw()), draw());
        let sum = (0..).zip(ascending).map(|(power, a)| exact(a) * exact(x).pow(power)).sum();
        assert_eq!(Oracle::new(&Polynomial::ascending(ascending)).value_at(x), Some(sum));
    }
}

#[test]
fn derivatives_of_a_ratio_are_exact() {
    let reciprocal = oracle(&[1.0]).divided_by(&oracle(&[2.0, 0.0]));
    let at_three = |order| reciprocal.derivative(order).value_at(3.0).unwrap().to_string();
    assert_eq!([0, 1, 2, 3].map(at_three), ["1/6", "-1/18", "1/27", "-1/27"]);
}

#[test]
fn each_derivative_gets_its_own_report() {
    let forgot_the_factorial = |x: f64| [x * x, 2.0 * x, 1.0, 0.0];
    let reports = oracle(&[1.0, 0.0, 0.0]).check_derivs(2.0..=3.0, forgot_the_factorial);
    assert_eq!(reports.map(|report| report.max_ulp <= 0.5), [true, true, false, true]);
}

#[test]
fn samples_hold_the_ends_stay_inside_and_never_change() {
    let samples = samples_of(&HEADLINE, 0.1..=0.7);
    assert!(samples.is_sorted() && samples.len() > 1000);
    assert_eq!((samples[0], samples[samples.len() - 1]), (0.1, 0.7));
    assert_eq!(samples, samples_of(&HEADLINE, 0.1..=0.7));
}

#[test]
fn roots_of_odd_and_even_multiplicity_are_sampled_in_a_wide_range() {
    // (x² - 2)²(x - 3)
    let samples = samples_of(&[1.0, -3.0, -4.0, 12.0, 4.0, -12.0], -1e9..=1e12);
    for root in [-2_f64.sqrt(), 2_f64.sqrt(), 3.0] {
        assert!([root.next_down(), root, root.next_up()].iter().all(|x| samples.contains(x)));
    }
}

#[test]
fn both_of_two_close_roots_are_sampled() {
    let (a, b) = (1.0 + 2_f64.powi(-24), 1.0 + 3.0 * 2_f64.powi(-24));
    let samples = samples_of(&[1.0, -(a + b), a * b], -10.3..=10.0);
    assert!(samples.contains(&a) && samples.contains(&b));
}

#[test]
fn the_plot_shows_where_the_error_lies() {
    let report = oracle(&[1.0, 0.0]).check(1.0..=2.0, |x| if x > 1.75 { x + 0.5 } else { x });
    let bar = format!("│{}{}│", " ".repeat(36), "█".repeat(12));
    assert!(report.to_string().contains(&bar), "{report}");
}
