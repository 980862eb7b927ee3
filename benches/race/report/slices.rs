//! The tables of `x in xs`.

use super::headline::factor;
use super::{
    FLOATS, Ratios, Section, cpu, fastest, figure, markdown, speedups, time_at_limit, version,
};
use crate::contenders::DISPATCHED;
use crate::rounds::Results;
use crate::suites::arrays::CLENSHAW;
use crate::suites::run_time::EVAL_SLICE;
use crate::suites::slices::{
    DEGREES, FORMULA, IN, LENGTHS, PEERS, RATIO, RATIO_TYPES, RECORD, RECORD_DEGREE, SHORT,
    SHORT_DEGREES, VEC, VEC_DEGREES, subject,
};

const PAGE: &str = "docs/slices.md";

pub const SECTIONS: &[Section] = &[
    Section { page: "README.md", name: "slice headline", text: headline },
    Section { page: PAGE, name: "formulas", text: formulas },
    Section { page: PAGE, name: "lists", text: lists },
    Section { page: PAGE, name: "short slices", text: short },
];

fn of_degrees(degrees: &[usize]) -> Vec<(usize, &'static str, String)> {
    let of_float =
        |float| degrees.iter().map(move |&degree| (degree, float, subject(degree, float)));
    FLOATS.into_iter().flat_map(of_float).collect()
}

fn names(degrees: &[usize]) -> Vec<String> {
    of_degrees(degrees).into_iter().map(|(_, _, name)| name).collect()
}

fn share(Results { default, .. }: &Results, race: &str, degree: usize, float: &str) -> Option<f64> {
    Some(time_at_limit(default, float, degree)? / default.each(race, &subject(degree, float), IN)?)
}

fn percent(share: Option<f64>) -> String {
    share.map_or(figure(None), |share| format!("{:.0}%", 100.0 * share))
}

fn headline(results @ Results { default, native, .. }: &Results) -> String {
    let high: Vec<_> = DEGREES.into_iter().filter(|&degree| degree >= 8).collect();
    let shares: Ratios = of_degrees(&high)
        .iter()
        .map(|&(degree, float, _)| share(results, FORMULA, degree, float))
        .collect();
    let row = |case: &str, peer: &str, race, degrees: &[usize], peers: &[&str]| {
        let [default, native] = [default, native]
            .map(|times| factor(speedups(times, race, &names(degrees), IN, peers)));
        vec![case.to_owned(), peer.to_owned(), default, native]
    };
    let rows = [
        row("A formula of degree 8 to 32", "the fastest Rust peer", FORMULA, &high, &PEERS),
        row(
            "A Chebyshev series in a `Vec`",
            "Clenshaw by hand",
            RECORD,
            &[RECORD_DEGREE],
            &[CLENSHAW],
        ),
    ];
    format!(
        "From degree 8 to 32, `x in` runs at {} of the FMA limit of one core of\n{}. \
         It is this many times as fast, as geometric means:\n\n{}",
        percent(shares.as_deref().map(super::geometric_mean)),
        cpu(),
        markdown(&["Case", "Against", "Default build", "`-C target-cpu=native`"], rows),
    )
}

fn formulas(results @ Results { default, native, rounds, .. }: &Results) -> String {
    let row = |(degree, float, name): (usize, &str, String)| {
        let peer = |times| match fastest(times, FORMULA, &name, &PEERS) {
            Some((time, peer)) => {
                format!("{} `{}`", figure(Some(time)), peer.trim_start_matches("polyeval::"))
            }
            None => figure(None),
        };
        vec![
            name.clone(),
            figure(default.each(FORMULA, &name, IN)),
            percent(share(results, FORMULA, degree, float)),
            figure(default.each(FORMULA, &name, DISPATCHED)),
            peer(default),
            figure(native.each(FORMULA, &name, IN)),
            peer(native),
        ]
    };
    #[rustfmt::skip]
    let header = [
        "Polynomial", "`x in`", "Of the limit", "A dispatched loop", "Fastest Rust peer",
        "Native `x in`", "Fastest native Rust peer",
    ];
    let [floats, vectors] = RATIO_TYPES.map(|name| figure(default.each(RATIO[0], RATIO[1], name)));
    format!(
        "Measured on {}, best of {rounds} rounds,\nwith {}.\n\n{}\n\
         In a dispatched loop, a ratio of two quintics takes {floats} in `f32`, and {vectors} in \
         `wide::f32x8`.\n",
        cpu(),
        version("rustc"),
        markdown(&header, of_degrees(&DEGREES).into_iter().map(row)),
    )
}

fn lists(results @ Results { default, native, .. }: &Results) -> String {
    let powers = of_degrees(&VEC_DEGREES).into_iter().map(|(degree, float, name)| {
        let [ours, method] = [IN, EVAL_SLICE].map(|which| figure(default.each(VEC, &name, which)));
        vec![name, ours, percent(share(results, VEC, degree, float)), method]
    });
    let records = names(&[RECORD_DEGREE]).into_iter().map(|name| {
        let cells = [(default, IN), (default, CLENSHAW), (native, CLENSHAW)]
            .map(|(times, which)| figure(times.each(RECORD, &name, which)));
        [name].into_iter().chain(cells).collect()
    });
    format!(
        "{}\n{}",
        markdown(&["`ascending` on a `Vec`", "`x in`", "Of the limit", "`eval_slice`"], powers),
        markdown(
            &["`chebyshev` on a `Vec`", "`x in`", "Clenshaw by hand", "Native, by hand"],
            records
        ),
    )
}

fn short(Results { default, .. }: &Results) -> String {
    let subjects = names(&SHORT_DEGREES);
    let header: Vec<&str> =
        ["Points"].into_iter().chain(subjects.iter().map(String::as_str)).collect();
    let row = |length: usize| {
        let cells = subjects.iter().map(|name| {
            let [ours, in_a_loop] = [IN, DISPATCHED]
                .map(|which| figure(default.each(SHORT, &format!("{length} of {name}"), which)));
            format!("{ours} ({in_a_loop})")
        });
        [length.to_string()].into_iter().chain(cells).collect()
    };
    markdown(&header, LENGTHS.map(row))
}
