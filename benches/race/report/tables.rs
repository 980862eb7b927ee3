//! The manual's tables of times.

use super::{
    FLOATS, all_curves, all_dense, all_subjects, dense, fastest, figure, markdown, time_at_limit,
};
use crate::case::key;
use crate::contenders::{BY_HAND, DISPATCHED, DISPATCHED_ESTRIN, PLAIN, RUST_PEERS};
use crate::polynomials::DEGREES;
use crate::rounds::{Results, Times};
use crate::suites::approx::{APPROX, FITTED, FUNCTIONS, LIBRARIES};
use crate::suites::arrays::{
    ARRAY_CHAIN, ARRAY_EVAL, ARRAY_PEERS, CHEBYSHEV, CLENSHAW, DISPATCHED_EVAL, DISPATCHED_LIST,
    FOLD, LIST, POLY_ARRAY, POWERS,
};
use crate::suites::calls::{EMPTY_CALL, LENGTHS, SHORT};
use crate::suites::compiled::{CHAIN, FILL};
use crate::suites::curves::CURVE;
use crate::suites::foreign::{BOOST, GSL};
use crate::suites::octic::{COMPENSATED, DERIVATIVES, TWOFLOAT};
use crate::suites::profiles::{DEBUG, OPTIMISED};
use crate::suites::run_time::{
    COEFFICIENT_COUNTS, COPY, EVAL_SLICE, MANY_COEFFICIENTS, MANY_POINTS, PEERS, POINT_COUNTS,
    POLYEVAL, SLICE,
};

/// A heading, a build, and the contenders whose best time it shows.
type Column<'a> = (&'a str, &'a Times, &'a [&'a str]);

fn race_table(race: &str, first: &str, subjects: &[String], columns: &[Column]) -> String {
    let header: Vec<&str> = [first].into_iter().chain(columns.iter().map(|c| c.0)).collect();
    let row = |subject: &String| {
        let cells = columns.iter().map(|&(_, times, contenders)| {
            match fastest(times, race, subject, contenders) {
                Some((time, name)) if contenders.len() > 1 => {
                    format!("{} `{}`", figure(Some(time)), name.trim_start_matches("polyeval::"))
                }
                best => figure(best.map(|(time, _)| time)),
            }
        });
        [subject.clone()].into_iter().chain(cells).collect()
    };
    markdown(&header, subjects.iter().map(row))
}

/// The race on hidden arrays. Those on `const` ones differ too little to be worth a second table.
fn array_table([_, hidden]: [&str; 2], columns: &[Column]) -> String {
    race_table(hidden, "Array", &all_dense(), columns)
}

fn macro_table(race: &str, Results { default, native, .. }: &Results) -> String {
    let columns: [Column; 6] = [
        ("`#[dispatch]`", default, &[DISPATCHED]),
        ("Plain `poly!`", default, &[PLAIN]),
        ("Fastest Rust peer", default, &RUST_PEERS),
        ("Native `poly!`", native, &[PLAIN]),
        ("Fastest native Rust peer", native, &RUST_PEERS),
        (BOOST, native, &[BOOST]),
    ];
    race_table(race, "Polynomial", &all_subjects(), &columns)
}

pub fn slices(results: &Results) -> String {
    macro_table(FILL, results)
}

pub fn chains(results: &Results) -> String {
    macro_table(CHAIN, results)
}

pub fn run_time(Results { default, native, .. }: &Results) -> String {
    let columns: [Column; 5] = [
        ("`eval_slice`", default, &[EVAL_SLICE]),
        ("Fastest Rust peer", default, &PEERS),
        ("Native `eval_slice`", native, &[EVAL_SLICE]),
        ("Fastest native Rust peer", native, &PEERS),
        (GSL, native, &[GSL]),
    ];
    race_table(SLICE, "Polynomial", &all_dense(), &columns)
}

pub fn arrays(Results { default, .. }: &Results) -> String {
    let columns: [Column; 5] = [
        ("`ascending`, `#[dispatch]`", default, &[DISPATCHED_LIST]),
        ("`eval`, `#[dispatch]`", default, &[DISPATCHED_EVAL]),
        ("Plain `ascending`", default, &[LIST]),
        ("Plain `eval`", default, &[ARRAY_EVAL]),
        ("Fastest Rust peer", default, &ARRAY_PEERS),
    ];
    array_table(POWERS, &columns)
}

pub fn chebyshev(Results { default, .. }: &Results) -> String {
    let columns: [Column; 3] = [
        ("`chebyshev`, `#[dispatch]`", default, &[DISPATCHED_LIST]),
        ("Plain `chebyshev`", default, &[LIST]),
        ("Clenshaw by hand", default, &[CLENSHAW]),
    ];
    array_table(CHEBYSHEV, &columns)
}

pub fn array_chains(Results { default, native, .. }: &Results) -> String {
    let columns: [Column; 4] = [
        ("`scheme = estrin`", default, &[LIST]),
        ("`poly_array`", default, &[POLY_ARRAY]),
        ("Native `scheme = estrin`", native, &[LIST]),
        ("Native `poly_array`", native, &[POLY_ARRAY]),
    ];
    array_table(ARRAY_CHAIN, &columns)
}

pub fn curves(Results { default, .. }: &Results) -> String {
    let columns: [Column; 2] = [("`numbers`", default, &[PLAIN]), ("By hand", default, &[BY_HAND])];
    race_table(CURVE, "Curve", &all_curves(), &columns)
}

pub fn functions(Results { default, native, .. }: &Results) -> String {
    let (standard, wide) = LIBRARIES.split_at(1);
    let columns: [Column; 5] = [
        ("`approx!`", default, &[FITTED]),
        ("`std`", default, standard),
        ("`wide`", default, wide),
        ("Native `approx!`", native, &[FITTED]),
        ("Native `wide`", native, wide),
    ];
    race_table(APPROX, "Function", &FUNCTIONS.map(String::from), &columns)
}

pub fn octic(Results { default, native, .. }: &Results) -> String {
    let subject = crate::polynomials::octic().name;
    let rows = [
        ("The value, on slices", FILL, DISPATCHED),
        ("The value and two derivatives, on slices", DERIVATIVES, DISPATCHED),
        ("The same by GSL", DERIVATIVES, GSL),
        ("`scheme = compensated`, on slices", FILL, COMPENSATED),
        ("`scheme = compensated`, as a dependent chain", CHAIN, COMPENSATED),
        ("The same by twofloat", CHAIN, TWOFLOAT),
    ];
    let rows = rows.map(|(label, race, contender)| {
        let [default, native] =
            [default, native].map(|times| figure(times.each(race, &subject, contender)));
        vec![label.to_owned(), default, native]
    });
    markdown(&["Case", "Default build", "Native build"], rows)
}

pub fn profiles(Results { profiles, bytes, .. }: &Results) -> String {
    let row = |profile, float| {
        let times = [PLAIN, BY_HAND, LIST, ARRAY_EVAL, FOLD]
            .map(|name| profiles.each(profile, float, name));
        let sizes = [PLAIN, BY_HAND].map(|name| bytes.get(&key(profile, float, name)).copied());
        let label = format!("{profile}, {float}");
        [label].into_iter().chain(times.map(figure)).chain(sizes.map(figure)).collect()
    };
    let rows = [DEBUG]
        .into_iter()
        .chain(OPTIMISED)
        .flat_map(|profile| FLOATS.map(|float| row(profile, float)));
    let header = [
        "Build",
        "`poly!`",
        "Chain by hand",
        "`ascending`",
        "`eval`",
        "Fold",
        "Bytes, `poly!`",
        "Bytes, by hand",
    ];
    markdown(&header, rows)
}

pub fn limit(times: &Times) -> String {
    let mut rows = Vec::new();
    for float in FLOATS {
        for (degree, subject) in DEGREES.into_iter().zip(dense(float)) {
            let limit = time_at_limit(times, float, degree);
            let share = |race, ours| match limit.zip(times.each(race, &subject, ours)) {
                Some((limit, time)) => format!("{:.0}%", 100.0 * limit / time),
                None => figure(None),
            };
            let [horner, estrin] = [DISPATCHED, DISPATCHED_ESTRIN].map(|ours| share(FILL, ours));
            let run_time = share(SLICE, EVAL_SLICE);
            rows.push(vec![subject, figure(limit), horner, estrin, run_time]);
        }
    }
    let estrin = "The same with `scheme = estrin`";
    markdown(&["Polynomial", "Limit, ns a point", "`#[dispatch]`", estrin, "`eval_slice`"], rows)
}

pub fn calls(times: &Times) -> String {
    let [plain, dispatched] =
        [PLAIN, DISPATCHED].map(|name| figure(times.each(EMPTY_CALL[0], EMPTY_CALL[1], name)));
    let lengths = LENGTHS.map(|length| length.to_string());
    let wins_from = |ours, theirs| {
        let wins = |n: &&String| times.each(SHORT, n, ours) < times.each(SHORT, n, theirs);
        let shortest = lengths.iter().rev().take_while(wins).last();
        shortest.map_or("at no length here".to_owned(), |length| format!("from length {length} up"))
    };
    let columns: [Column; 4] = [
        ("`#[dispatch]`", times, &[DISPATCHED]),
        ("Plain `poly!`", times, &[PLAIN]),
        ("`eval_slice`", times, &[EVAL_SLICE]),
        ("`polyeval::horner`", times, &[POLYEVAL]),
    ];
    format!(
        "Calling an empty function takes {plain} ns, and {dispatched} ns under `#[dispatch]`.\n\
         At degree 8, `#[dispatch]` beats plain `poly!` {},\n\
         and `eval_slice` beats `polyeval::horner` {}.\n\n{}",
        wins_from(DISPATCHED, PLAIN),
        wins_from(EVAL_SLICE, POLYEVAL),
        race_table(SHORT, "Length", &lengths, &columns),
    )
}

pub fn scaling(times: &Times) -> String {
    let rows = [
        ("points, at degree 8", MANY_POINTS, POINT_COUNTS, EVAL_SLICE),
        ("points", MANY_POINTS, POINT_COUNTS, COPY),
        ("coefficients, at 64 points", MANY_COEFFICIENTS, COEFFICIENT_COUNTS, EVAL_SLICE),
    ];
    let rows = rows.map(|(what, race, counts, method)| {
        let counts = counts.map(|count| count.to_string());
        let [few, many] = [0, 1].map(|i| times.run(race, &counts[i], method).map(|t| t / 1e6));
        let allocates = counts.iter().any(|count| times.allocates(race, count, method));
        vec![
            format!("`{method}`"),
            format!("{} to {} {what}", counts[0], counts[1]),
            format!("{} to {}", figure(few), figure(many)),
            figure(few.zip(many).map(|(few, many)| many / few)),
            if allocates { "yes" } else { "no" }.to_owned(),
        ]
    });
    markdown(&["Method", "Size", "Milliseconds", "Growth", "Allocates"], rows)
}
