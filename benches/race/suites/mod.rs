//! The races. A case's key is `race / subject / contender`.

pub mod approx;
pub mod arrays;
pub mod calls;
pub mod compiled;
pub mod curves;
pub mod foreign;
pub mod helpers;
pub mod latency;
pub mod limit;
pub mod octic;
pub mod profiles;
pub mod run_time;

use crate::case::Case;

/// The cases that do `POINTS` evaluations or calls in a run.
pub fn small_cases() -> Vec<Case> {
    [
        approx::cases,
        arrays::cases,
        calls::cases,
        compiled::cases,
        curves::cases,
        foreign::cases,
        helpers::cases,
        latency::cases,
        limit::cases,
        octic::cases,
        run_time::cases,
    ]
    .iter()
    .flat_map(|cases| cases())
    .collect()
}
