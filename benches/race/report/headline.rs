//! The few figures that the README shows.

use super::{FLOATS, Ratios, all_dense, all_subjects, cpu, geometric_mean, markdown, speedups};
use crate::contenders::{BY_HAND, DISPATCHED, PLAIN, RUST_PEERS};
use crate::rounds::Results;
use crate::suites::arrays::{ARRAY_PEERS, DISPATCHED_LIST, POWERS};
use crate::suites::compiled::FILL;
use crate::suites::profiles::DEBUG;
use crate::suites::run_time::{EVAL_SLICE, PEERS, SLICE};

pub fn table(Results { default, native, profiles, .. }: &Results) -> String {
    let row = |case: &str, peer: &str, race, subjects: &[String], ours, peers: &[&str]| {
        let [default, native] =
            [default, native].map(|times| factor(speedups(times, race, subjects, ours, peers)));
        vec![case.to_owned(), peer.to_owned(), default, native]
    };
    let [_, hidden] = POWERS;
    #[rustfmt::skip]
    let rows = [
        row("A formula under `#[dispatch]`", "the fastest Rust peer",
            FILL, &all_subjects(), DISPATCHED, &RUST_PEERS),
        row("A table of coefficients under `#[dispatch]`", "a fold or `polyeval::horner_array`",
            hidden, &all_dense(), DISPATCHED_LIST, &ARRAY_PEERS),
        row("`Polynomial::eval_slice`", "the fastest Rust peer",
            SLICE, &all_dense(), EVAL_SLICE, &PEERS),
    ];
    let header = ["Case", "Against", "Default build", "`-C target-cpu=native`"];
    format!(
        "How many times as fast horner is on slices, in release builds, as geometric means on one \
         core of\n{}:\n\n{}\n\
         In a debug build on that CPU, `poly!` takes {} the time of a hand-written chain.\n",
        cpu(),
        markdown(&header, rows),
        factor(speedups(profiles, DEBUG, &FLOATS, BY_HAND, &[PLAIN])),
    )
}

/// Two significant digits, which is about what a second run would repeat.
pub fn factor(ratios: Ratios) -> String {
    match ratios.as_deref().map(geometric_mean) {
        Some(mean) if mean < 0.995 => format!("{mean:.2}x"),
        Some(mean) if mean < 9.95 => format!("{mean:.1}x"),
        Some(mean) => format!("{mean:.0}x"),
        None => super::figure(None),
    }
}
