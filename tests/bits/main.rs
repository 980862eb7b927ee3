//! `fma = always` and `fma = never` give the bits of exact arithmetic, on whichever target runs this.

mod check;

#[test]
fn f32_has_the_bits_of_the_table() {
    assert_eq!(check::f32_mismatches(), 0);
}

#[test]
fn f64_has_the_bits_of_the_table() {
    assert_eq!(check::f64_mismatches(), 0);
}
