//! How a polynomial and its table print.

use horner_runtime::Polynomial;
use num_complex::Complex;
use num_rational::BigRational;

#[test]
fn zeros_and_unit_coefficients_are_left_out() {
    let text = |descending: &[i32]| Polynomial::descending(descending).to_string();
    assert_eq!(text(&[0, 1, 0, -1, 11, -1]), "x^4 - x^2 + 11x - 1");
    assert_eq!(text(&[-1, 0]), "-x");
    assert_eq!(text(&[-10, i32::MIN, 1]), "-10x^2 - 2147483648x + 1");
    assert_eq!(text(&[0, 0]), "0");
}

#[test]
fn huge_and_tiny_floats_get_an_exponent_and_a_star() {
    let p = Polynomial::descending([f64::MAX, -5e-324, 0.1, -1e-7]);
    assert_eq!(p.to_string(), "1.7976931348623157e308*x^3 - 5e-324*x^2 + 0.1x - 1e-7");
    assert_eq!(Polynomial::descending([1e-40_f32, 0.1]).to_string(), "1e-40*x + 0.1");
}

#[test]
fn a_precision_applies_to_each_coefficient() {
    let p = Polynomial::descending([1.0 / 3.0, -2e-9 / 3.0, 1.0]);
    assert_eq!(format!("{p:.2}"), "0.33x^2 - 6.67e-10*x + 1.00");
}

#[test]
fn a_fraction_is_set_off_from_the_variable() {
    let p =
        Polynomial::descending(["-1/3", "2", "-7/2"].map(|c| c.parse::<BigRational>().unwrap()));
    assert_eq!(p.to_string(), "-1/3*x^2 + 2x - 7/2");
}

#[test]
fn a_complex_coefficient_keeps_its_signs_in_parentheses() {
    let p = Polynomial::descending([Complex::new(1.0, -2.0), Complex::new(-3.0, 4.0)]);
    assert_eq!(p.to_string(), "(1-2i)x + (-3+4i)");
}

#[test]
fn the_table_lines_up_its_last_digits() {
    let expected = [
        "    |    2      0     -5",
        "-10 |         -20    200",
        "----+--------------------",
        "    |    2    -20   [195]",
        "-10 |         -20",
        "----+-------------",
        "    |    2   [-40]",
        "-10 |",
        "----+------",
        "    |   [2]",
    ];
    assert_eq!(Polynomial::descending([2, 0, -5]).triangle(-10).to_string(), expected.join("\n"));
}

#[test]
fn a_product_that_overflows_is_shown_as_its_factors() {
    let table = Polynomial::descending([100_i8, -120]).triangle(2).to_string();
    assert!(table.contains("2*100") && table.contains("[80]"), "{table}");
}

#[test]
fn a_width_pads_the_whole_text() {
    let p = Polynomial::descending([2.5, -1.0]);
    assert_eq!(
        format!("{p:10}|{p:>10}|{p:·^15.2}|{p:3}"),
        "2.5x - 1  |  2.5x - 1|·2.50x - 1.00··|2.5x - 1"
    );
}
