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

/// Another version may derive other steps. `SNAPSHOTS=overwrite` then renews the file, and
/// `generate.py` the table.
#[test]
fn the_table_was_worked_out_from_todays_steps() {
    let listings = check::LISTINGS.concat().join("\n");
    if std::env::var("SNAPSHOTS").is_ok_and(|value| value == "overwrite") {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/bits/reduced.txt");
        return std::fs::write(path, listings).unwrap();
    }
    assert_eq!(listings, include_str!("reduced.txt"));
}
