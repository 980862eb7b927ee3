//! A stopwatch for the examples. `cargo bench --bench race` is the careful measurement.

use std::time::{Duration, Instant};

/// Runs `work` many times, and returns its shortest time in nanoseconds, divided by `items`.
pub fn nanoseconds_each(items: usize, mut work: impl FnMut()) -> f64 {
    let (start, mut best) = (Instant::now(), Duration::MAX);
    while start.elapsed() < Duration::from_millis(100) || best == Duration::MAX {
        let run = Instant::now();
        work();
        best = best.min(run.elapsed());
    }
    best.as_secs_f64() * 1e9 / items as f64
}

/// Says which code `#[dispatch]` chose, and warns that a debug build's times are not real.
pub fn print_conditions() {
    println!("CPU level: {}", horner_runtime::CpuLevel::detect());
    if cfg!(debug_assertions) {
        println!("This is a debug build: add --release for real times.");
    }
}
