//! How close the proved bounds are to the errors that the oracle finds, on published kernels.
//!
//! ```text
//! cargo run --release --example bounds            # at sampled points
//! cargo run --release --example bounds -- sweep   # also the f32 kernels at every f32
//! ```

// The benchmark's kernels. That file calls `contenders::subject!`, defined below, for each one.
#[allow(dead_code)]
#[path = "../benches/race/polynomials.rs"]
mod polynomials;

mod contenders {
    use horner_runtime::oracle::{Oracle, Report};
    use std::ops::RangeInclusive;

    /// A kernel, and the range in which it is used.
    pub struct Subject<F> {
        pub name: &'static str,
        pub over: RangeInclusive<F>,
        pub oracle: fn() -> Oracle,
        /// Unfused, then fused.
        pub variants: [Variant<F>; 2],
    }

    pub struct Variant<F> {
        /// The text of `explain!`, which has the proved bound on the absolute error.
        pub explained: &'static str,
        pub explained_in_ulps: &'static str,
        /// Measures the error at sampled points.
        pub sample: fn() -> Report,
        pub evaluate: fn(F) -> F,
    }

    macro_rules! subject {
        ($name:literal, $float:ident, $low:literal..$high:literal, iterated: $_:literal,
            [$($k:literal: $c:literal),*] $(/ [$($j:literal: $d:literal),*])?) => {
            subject!(@ $name, $float, $low, $high, x,
                (0 $(+ $c * x^$k)*) $(/ (0 $(+ $d * x^$j)*))?;
                crate::exactly(&[$(($k, stringify!($c))),*])
                    $(.divided_by(&crate::exactly(&[$(($j, stringify!($d))),*])))?)
        };
        (@ $name:literal, $float:ident, $low:literal, $high:literal, $x:ident, $above:tt $(/ $below:tt)?; $oracle:expr) => {
            Subject {
                name: $name,
                over: $low..=$high,
                oracle: || $oracle,
                variants: [
                    subject!(@ never, $float, $low, $high, $x, $above $(/ $below)?),
                    subject!(@ always, $float, $low, $high, $x, $above $(/ $below)?),
                ],
            }
        };
        (@ $fma:ident, $float:ident, $low:literal, $high:literal, $x:ident, $($formula:tt)*) => {
            crate::contenders::Variant {
                explained: horner_runtime::explain!($($formula)*; fma = $fma, type = $float, over = $low..=$high),
                explained_in_ulps: horner_runtime::explain!($($formula)*; fma = $fma, type = $float, over = $low..=$high, max_ulp = 1),
                sample: || horner_runtime::verify!($($formula)*; fma = $fma, type = $float, over = $low..=$high),
                evaluate: |$x| horner_runtime::poly!($($formula)*; fma = $fma, type = $float),
            }
        };
    }
    pub(crate) use subject;
}

#[path = "common/explained.rs"]
mod explained;

use contenders::{Subject, Variant};
use explained::proved_bound;
use horner_runtime::Polynomial;
use horner_runtime::oracle::{Oracle, Report};
use num_rational::BigRational;

/// The oracle for a polynomial whose terms are each a power and a coefficient in decimal.
fn exactly(terms: &[(usize, &str)]) -> Oracle {
    let ten = BigRational::from_integer(10.into());
    let mut ascending = vec![BigRational::default(); terms[terms.len() - 1].0 + 1];
    for &(power, text) in terms {
        let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let places = digits.split_once('.').map_or(0, |(_, places)| places.len() as i32);
        let whole: BigRational = digits.replace(['.', ' '], "").parse().unwrap();
        ascending[power] = whole * ten.pow(exponent.parse::<i32>().unwrap() - places);
    }
    Oracle::new(&Polynomial::ascending(ascending))
}

#[derive(Clone, Copy, Debug)]
enum Unit {
    Absolute,
    Ulps,
}

impl Unit {
    fn bound_and_found<F>(self, variant: &Variant<F>, report: &Report) -> (f64, f64) {
        match self {
            Self::Absolute => (proved_bound(variant.explained), report.max_error),
            Self::Ulps => (proved_bound(variant.explained_in_ulps), report.max_ulp),
        }
    }
}

/// Prints a row for each kernel, and gives each bound divided by the error found. A kernel whose
/// terms cancel to zero has no bound in ULPs, and so no ratio.
fn sampled<F>(subjects: Vec<Subject<F>>, unit: Unit) -> Vec<f64> {
    let mut ratios = Vec::new();
    for Subject { name, variants, .. } in subjects {
        print!("{name:16}");
        for variant in variants {
            let (bound, found) = unit.bound_and_found(&variant, &(variant.sample)());
            print!(" {bound:9.1e} {found:9.1e} {:5.2}", bound / found);
            ratios.extend(bound.is_finite().then_some(bound / found));
        }
        println!();
    }
    ratios
}

/// Prints the table, and returns the least, median and greatest ratio of bound to error found.
fn sharpness(unit: Unit) -> [f64; 3] {
    println!("{:16} {:>25} {:>25}", format!("{unit:?}"), "unfused", "fused");
    println!("{:16}{}", "kernel", "    proved     found ratio".repeat(2));
    let mut ratios =
        [sampled(polynomials::published_f64(), unit), sampled(polynomials::published_f32(), unit)]
            .concat();
    ratios.sort_by(f64::total_cmp);
    [0, ratios.len() / 2, ratios.len() - 1].map(|index| ratios[index])
}

fn main() {
    for unit in [Unit::Absolute, Unit::Ulps] {
        let [least, median, greatest] = sharpness(unit);
        println!("ratios from {least:.2} to {greatest:.2}, median {median:.2}\n");
    }
    if std::env::args().any(|argument| argument == "sweep") {
        for Subject { name, over, oracle, variants } in polynomials::published_f32() {
            for (variant, fusion) in variants.iter().zip(["unfused", "fused"]) {
                let report = oracle().sweep(over.clone(), variant.evaluate);
                for unit in [Unit::Absolute, Unit::Ulps] {
                    let (bound, found) = unit.bound_and_found(variant, &report);
                    println!("{name}, {fusion}, {unit:?}: proved {bound:.1e}, found {found:.2e}");
                    assert!(found <= bound);
                }
            }
        }
    }
}

#[test]
fn bounds_hold_and_are_sharp() {
    for unit in [Unit::Absolute, Unit::Ulps] {
        let [least, median, greatest] = sharpness(unit);
        assert!(least >= 1.0 && median <= 2.0 && greatest <= 16.0, "{least} {median} {greatest}");
    }
}
