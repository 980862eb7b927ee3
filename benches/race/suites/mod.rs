//! The races. A case's key is `race / subject / contender`.

pub mod approx;
pub mod arrays;
pub mod calls;
pub mod compiled;
pub mod curves;
pub mod foreign;
pub mod functions;
pub mod helpers;
pub mod latency;
pub mod limit;
pub mod octic;
pub mod profiles;
pub mod run_time;
pub mod slices;

use crate::case::Case;

/// The one suite to run, if `HORNER_SUITE` named one. It is read while compiling, so that no other
/// suite is compiled to machine code.
pub const ONLY: Option<&str> = option_env!("HORNER_SUITE");

pub const fn runs(suite: &str) -> bool {
    let Some(only) = ONLY else { return true };
    let (mut a, mut b) = (only.as_bytes(), suite.as_bytes());
    while let ([x, a_rest @ ..], [y, b_rest @ ..]) = (a, b) {
        if *x != *y {
            return false;
        }
        (a, b) = (a_rest, b_rest);
    }
    a.is_empty() && b.is_empty()
}

macro_rules! suites {
    ($($suite:ident)*) => {
        /// The suites that can run alone.
        pub const NAMES: &[&str] = &[$(stringify!($suite)),*];

        /// The cases that do `POINTS` evaluations or calls in a run.
        pub fn small_cases() -> Vec<Case> {
            let mut cases = limit::cases();
            $(if const { runs(stringify!($suite)) } {
                cases.extend($suite::cases());
            })*
            cases
        }
    };
}

suites!(approx arrays calls compiled curves foreign functions helpers latency octic run_time slices);

pub fn large_cases() -> Vec<Case> {
    if const { runs("run_time") } { run_time::scaling_cases() } else { Vec::new() }
}
