//! Dependent chains at degrees that are not powers of two, where `scheme = latency` has the most
//! freedom to differ from Estrin's scheme.

use crate::case::{Case, key};
use crate::contenders::{PLAIN, Subject, chain, estrin, ours, parts, strided, theirs};
use crate::suites::compiled::CHAIN;

pub const SUBJECTS: [&str; 4] = ["degree 5 f64", "degree 9 f64", "degree 13 f64", "degree 24 f64"];
pub const ESTRIN: &str = "polyeval::estrin!";

/// A subject with these two contenders only, since each contender adds to the build's time.
macro_rules! subject {
    ($name:expr, $terms:tt) => {
        Subject::<f64> {
            name: $name.to_owned(),
            domain: 0.25..0.95,
            iterated: true,
            parts: parts!($terms),
            fills: Vec::new(),
            collects: Vec::new(),
            chains: vec![
                (PLAIN, |xs| chain(xs, true, |x| ours!(x, latency, $terms))),
                (ESTRIN, |xs| chain(xs, true, |x| theirs!(x, estrin, $terms))),
            ],
        }
    };
}

pub fn cases() -> Vec<Case> {
    // The same series as the other dense polynomials.
    let subjects = [
        subject! { SUBJECTS[0], [
            0: 0.5, 1: -0.333, 2: 0.25, 3: -0.2, 4: 0.167, 5: -0.143
        ] },
        subject! { SUBJECTS[1], [
            0: 0.5, 1: -0.333, 2: 0.25, 3: -0.2, 4: 0.167, 5: -0.143, 6: 0.125, 7: -0.111, 8: 0.1,
            9: -0.0909
        ] },
        subject! { SUBJECTS[2], [
            0: 0.5, 1: -0.333, 2: 0.25, 3: -0.2, 4: 0.167, 5: -0.143, 6: 0.125, 7: -0.111, 8: 0.1,
            9: -0.0909, 10: 0.0833, 11: -0.0769, 12: 0.0714, 13: -0.0667
        ] },
        subject! { SUBJECTS[3], [
            0: 0.5, 1: -0.333, 2: 0.25, 3: -0.2, 4: 0.167, 5: -0.143, 6: 0.125, 7: -0.111, 8: 0.1,
            9: -0.0909, 10: 0.0833, 11: -0.0769, 12: 0.0714, 13: -0.0667, 14: 0.0625, 15: -0.0588,
            16: 0.0556, 17: -0.0526, 18: 0.05, 19: -0.0476, 20: 0.0455, 21: -0.0435, 22: 0.0417,
            23: -0.04, 24: 0.0385
        ] },
    ];
    let mut cases = Vec::new();
    for subject in &subjects {
        for &(name, chain) in &subject.chains {
            cases.push(Case::chaining(key(CHAIN, &subject.name, name), subject, chain));
        }
    }
    cases
}
