//! The scorecard: ratios beside the targets that the project holds itself to. It is only printed.

use super::{
    FLOATS, Ratios, all_curves, all_dense, all_subjects, dense, figure, geometric_mean, markdown,
    over_races, published, speedups, time_at_limit,
};
use crate::case::key;
use crate::contenders::{
    BY_HAND, DISPATCHED, DISPATCHED_ESTRIN, MUL_ADD, PLAIN, RUST_PEERS, SEPARATE,
};
use crate::polynomials::{DEGREES, octic};
use crate::rounds::{Results, Times};
use crate::suites::approx::{APPROX, FITTED, FUNCTIONS, LIBRARIES, POLYNOMIALS};
use crate::suites::arrays::{
    ARRAY_CHAIN, ARRAY_EVAL, ARRAY_PEERS, CHEBYSHEV, CLENSHAW, DISPATCHED_EVAL, DISPATCHED_LIST,
    FOLD, LIST, POLY_ARRAY, POWERS,
};
use crate::suites::compiled::{CHAIN, COLLECT, FILL, UNALIGNED};
use crate::suites::curves::CURVE;
use crate::suites::foreign::{BOOST, GSL};
use crate::suites::helpers::{self, HELPER, IN_A_HELPER, IN_THE_LOOP};
use crate::suites::latency::{self, ESTRIN};
use crate::suites::octic::{COMPENSATED, DERIVATIVES, TWOFLOAT};
use crate::suites::profiles::{DEBUG, OPTIMISED};
use crate::suites::run_time::{
    EVAL, EVAL_SLICE, PEERS, POINT, POINT_CHAIN, POLYEVAL, SLICE, UNALIGNED_SLICE,
};

pub const LEGEND: &str = "\
A ratio is how many times faster horner is than the fastest Rust peer on each polynomial, unless the
row says otherwise. It is a geometric mean, with the range beside it. Within 3% of 1 is a tie.
The first two rows race like against like, so their ranges show the run's noise. If they stray more
than about 5% from 1, the machine was busy: run again, or add `--rounds 40`.
";

/// The same machine code at two addresses can differ by this much, so parity allows for it.
const TIE: f64 = 0.97;

#[derive(Clone, Copy)]
enum Target {
    AtLeast(f64),
    AtMost(f64),
    Parity,
    /// Shown for comparison.
    None,
}

fn shares_of_limit(times: &Times, race: &str, ours: &str) -> Ratios {
    let cases = FLOATS.into_iter().flat_map(|float| {
        DEGREES
            .into_iter()
            .zip(dense(float))
            .skip(1)
            .map(move |(degree, name)| (float, degree, name))
    });
    cases
        .map(|(float, degree, name)| {
            Some(time_at_limit(times, float, degree)? / times.each(race, &name, ours)?)
        })
        .collect()
}

/// How many times faster `approx!` is than Horner's rule could be at the FMA limit.
fn past_the_limit(times: &Times) -> Ratios {
    let speedup = |(name, degree)| {
        Some(time_at_limit(times, "f64", degree)? / times.each(APPROX, name, FITTED)?)
    };
    POLYNOMIALS.into_iter().map(speedup).collect()
}

/// Our code size over that of the hand-written chain, at each opt-level.
fn sizes(results: &Results, ours: &str) -> Ratios {
    over_races(&OPTIMISED, |profile| {
        let bytes = |float, contender| results.bytes.get(&key(profile, float, contender));
        FLOATS.iter().map(|float| Some(bytes(float, ours)? / bytes(float, BY_HAND)?)).collect()
    })
}

#[rustfmt::skip]
pub fn table(results @ Results { default, native, profiles, .. }: &Results) -> String {
    use Target::{AtLeast, AtMost, Parity};
    let (doubles, singles, both) = (&dense("f64"), &dense("f32"), &all_dense());
    let (kernels, all, octic) = (&published(), &all_subjects(), &[octic().name]);
    let rust = &RUST_PEERS;
    let arrays = |races: &[&str], ours, peers: &[&str]| {
        over_races(races, |race| speedups(default, race, both, ours, peers))
    };
    let opt_levels = |ours| {
        over_races(&OPTIMISED, |profile| speedups(profiles, profile, &FLOATS, ours, &[BY_HAND]))
    };
    let rows = [
        ("plain `poly!` against `a * x + b`", "default", Parity,
            speedups(default, FILL, both, PLAIN, &[SEPARATE])),
        ("plain `poly!` against `mul_add`", "native", Parity,
            speedups(native, FILL, both, PLAIN, &[MUL_ADD])),
        ("`#[dispatch]`, `for` loop, dense `f64`", "default", AtLeast(2.5),
            speedups(default, FILL, doubles, DISPATCHED, rust)),
        ("the same, slices 16 bytes off a cache line", "default", Target::None,
            speedups(default, UNALIGNED, doubles, DISPATCHED, rust)),
        ("`#[dispatch]`, `for` loop, dense `f32`", "default", Target::None,
            speedups(default, FILL, singles, DISPATCHED, rust)),
        ("`#[dispatch]`, `for` loop, published kernels", "default", Target::None,
            speedups(default, FILL, kernels, DISPATCHED, rust)),
        ("`#[dispatch]`, `for` loop, all 20 polynomials", "default", AtLeast(3.0),
            speedups(default, FILL, all, DISPATCHED, rust)),
        ("the same", "native", Parity,
            speedups(native, FILL, all, DISPATCHED, rust)),
        ("the same against hand-written `a * x + b`", "default", Target::None,
            speedups(default, FILL, all, DISPATCHED, &[SEPARATE])),
        ("the same against Boost.Math built native", "default", Target::None,
            speedups(default, FILL, all, DISPATCHED, &[BOOST])),
        ("`#[dispatch]`, `.map(..).collect()`, dense `f64`", "default", AtLeast(2.0),
            speedups(default, COLLECT, doubles, DISPATCHED, rust)),
        ("`#[dispatch]`, `.map(..).collect()`, dense `f32`", "default", Target::None,
            speedups(default, COLLECT, singles, DISPATCHED, rust)),
        ("a helper in a dispatched module against the formula in the loop", "default", Parity,
            speedups(default, HELPER, &helpers::SUBJECTS, IN_A_HELPER, &[IN_THE_LOOP])),
        ("`#[dispatch]` against the FMA limit, degree 8 to 32", "default", AtLeast(0.9),
            shares_of_limit(default, FILL, DISPATCHED)),
        ("the same with `scheme = estrin`", "default", Target::None,
            shares_of_limit(default, FILL, DISPATCHED_ESTRIN)),
        ("`approx!`, four `f32` functions on their ranges, against `std` and `wide`", "default", AtLeast(8.0),
            speedups(default, APPROX, &FUNCTIONS, FITTED, &LIBRARIES)),
        ("the same", "native", AtLeast(3.0),
            speedups(native, APPROX, &FUNCTIONS, FITTED, &LIBRARIES)),
        ("`approx!` of three published polynomials against Horner's FMA limit", "default", AtLeast(1.15),
            past_the_limit(default)),
        ("dependent chain, `scheme = latency`, all 20", "default", Parity,
            speedups(default, CHAIN, all, PLAIN, rust)),
        ("the same under `#[dispatch]`", "default", Parity,
            speedups(default, CHAIN, all, DISPATCHED, rust)),
        ("`scheme = latency` against `estrin!`, degrees 5, 9, 13 and 24", "default", Parity,
            speedups(default, CHAIN, &latency::SUBJECTS, PLAIN, &[ESTRIN])),
        ("dependent chain, `scheme = latency`, all 20", "native", Parity,
            speedups(native, CHAIN, all, PLAIN, rust)),
        ("the same against Boost.Math", "native", Target::None,
            speedups(native, CHAIN, all, PLAIN, &[BOOST])),
        ("value and two derivatives against GSL, degree 8", "default", AtLeast(10.0),
            speedups(default, DERIVATIVES, octic, DISPATCHED, &[GSL])),
        ("time of compensated slices over plain ones, degree 8", "default", AtMost(10.0),
            speedups(default, FILL, octic, DISPATCHED, &[COMPENSATED])),
        ("compensated chain against twofloat, degree 8", "native", AtLeast(3.0),
            speedups(native, CHAIN, octic, COMPENSATED, &[TWOFLOAT])),
        ("`eval_slice`, dense `f64` and `f32`", "default", AtLeast(8.0),
            speedups(default, SLICE, both, EVAL_SLICE, &PEERS)),
        ("the same, slices 16 bytes off a cache line", "default", Target::None,
            speedups(default, UNALIGNED_SLICE, both, EVAL_SLICE, &PEERS)),
        ("`eval_slice`, dense `f64` and `f32`", "native", AtLeast(4.0),
            speedups(native, SLICE, both, EVAL_SLICE, &PEERS)),
        ("`eval_slice`, dense `f64`", "default", AtLeast(8.0),
            speedups(default, SLICE, doubles, EVAL_SLICE, &PEERS)),
        ("the same", "native", AtLeast(4.0),
            speedups(native, SLICE, doubles, EVAL_SLICE, &PEERS)),
        ("`eval_slice` against the FMA limit, degree 8 to 32", "default", AtLeast(0.9),
            shares_of_limit(default, SLICE, EVAL_SLICE)),
        ("`eval` against `polyeval::horner`, separate calls", "default", Parity,
            speedups(default, POINT, both, EVAL, &[POLYEVAL])),
        ("the same", "native", Parity,
            speedups(native, POINT, both, EVAL, &[POLYEVAL])),
        ("`eval` against `polyeval::horner`, dependent chain", "default", Parity,
            speedups(default, POINT_CHAIN, both, EVAL, &[POLYEVAL])),
        ("the same", "native", Parity,
            speedups(native, POINT_CHAIN, both, EVAL, &[POLYEVAL])),
        ("`ascending` on an array", "default", Parity,
            arrays(&POWERS, LIST, &ARRAY_PEERS)),
        ("the same under `#[dispatch]`", "default", AtLeast(2.5),
            arrays(&POWERS, DISPATCHED_LIST, &ARRAY_PEERS)),
        ("`eval` on an array against a fold", "default", Parity,
            arrays(&POWERS, ARRAY_EVAL, &[FOLD])),
        ("the same under `#[dispatch]`, the fold not", "default", AtLeast(2.0),
            arrays(&POWERS, DISPATCHED_EVAL, &[FOLD])),
        ("`chebyshev` on an array against Clenshaw by hand", "default", Target::None,
            arrays(&CHEBYSHEV, LIST, &[CLENSHAW])),
        ("the same under `#[dispatch]`, Clenshaw not", "default", AtLeast(2.5),
            arrays(&CHEBYSHEV, DISPATCHED_LIST, &[CLENSHAW])),
        ("an array's `scheme = estrin` against `poly_array`, dependent chain", "default", Parity,
            arrays(&ARRAY_CHAIN, LIST, &[POLY_ARRAY])),
        ("the same", "native", Parity,
            over_races(&ARRAY_CHAIN, |race| speedups(native, race, both, LIST, &[POLY_ARRAY]))),
        ("a glam curve with `numbers` against operators by hand", "default", Parity,
            speedups(default, CURVE, &all_curves(), PLAIN, &[BY_HAND])),
        ("time of `poly!` over the hand-written chain's, degree 8", "debug", AtMost(5.0),
            speedups(profiles, DEBUG, &FLOATS, BY_HAND, &[PLAIN])),
        ("time of `ascending` over a fold's", "debug", Target::None,
            speedups(profiles, DEBUG, &FLOATS, FOLD, &[LIST])),
        ("time of `eval` over a fold's", "debug", Target::None,
            speedups(profiles, DEBUG, &FLOATS, FOLD, &[ARRAY_EVAL])),
        ("`poly!` against the hand-written chain, degree 8", "each opt-level", Parity,
            opt_levels(PLAIN)),
        ("the same for `ascending` on a const array", "each opt-level", Parity,
            opt_levels(LIST)),
        ("the same for `eval` on a const array", "each opt-level", Parity,
            opt_levels(ARRAY_EVAL)),
        ("code size of `poly!` over the hand-written chain's", "each opt-level", AtMost(1.0),
            sizes(results, PLAIN)),
        ("the same for `ascending` on a const array", "each opt-level", AtMost(1.0),
            sizes(results, LIST)),
        ("the same for `eval` on a const array", "each opt-level", AtMost(1.0),
            sizes(results, ARRAY_EVAL)),
    ];
    markdown(&["Case", "Build", "Ratio", "Range", "Target", "Result"], rows.map(row))
}

fn row((case, build, target, ratios): (&str, &str, Target, Ratios)) -> Vec<String> {
    let mean = ratios.as_deref().map(geometric_mean);
    let range = ratios.filter(|ratios| ratios.len() > 1).map_or(String::new(), |ratios| {
        let end = |pick: fn(f64, f64) -> f64| figure(ratios.iter().copied().reduce(pick));
        format!("{} to {}", end(f64::min), end(f64::max))
    });
    let goal = match target {
        Target::AtLeast(bound) => format!("≥ {bound}"),
        Target::AtMost(bound) => format!("≤ {bound}"),
        Target::Parity => "≥ 1".to_owned(),
        Target::None => String::new(),
    };
    let result = match (target, mean) {
        (_, None) => "not run",
        (Target::None, _) => "",
        (Target::AtLeast(bound), Some(mean)) if mean >= bound => "met",
        (Target::AtMost(bound), Some(mean)) if mean <= bound => "met",
        (Target::Parity, Some(mean)) if mean >= 1.0 / TIE => "met",
        (Target::Parity, Some(mean)) if mean >= TIE => "tie",
        _ => "**missed**",
    };
    let ratio = match (target, mean) {
        // Three digits would not show which side of the target it is on.
        (Target::AtLeast(bound), Some(mean)) if (mean - bound).abs() < 0.005 => {
            format!("{mean:.4}")
        }
        _ => figure(mean),
    };
    vec![case.to_owned(), build.to_owned(), ratio, range, goal, result.to_owned()]
}
