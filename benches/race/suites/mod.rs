//! The races. A case's key is `race / subject / contender`.

pub mod approx;
pub mod calls;
pub mod compiled;
pub mod foreign;
pub mod helpers;
pub mod latency;
pub mod limit;
pub mod octic;
pub mod run_time;

use crate::case::Case;

/// The cases that do `POINTS` evaluations or calls in a run.
pub fn small_cases() -> Vec<Case> {
    [
        approx::cases,
        calls::cases,
        compiled::cases,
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
