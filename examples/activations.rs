//! Functions from neural networks and graphics, each derived and proved by `approx!`: how it works,
//! its error beside the tolerance, and its speed beside `std`.
//!
//! ```text
//! cargo run --release --example activations
//! ```

mod common;

use horner_runtime::{approx, explain};
use std::hint::black_box;

struct Curve {
    name: &'static str,
    /// The arguments that are plotted and timed.
    shown: [f32; 2],
    tolerance: f64,
    is_relative: bool,
    explained: &'static str,
    fitted: fn(&[f32], &mut [f32]),
    with_std: fn(&[f32], &mut [f32]),
    /// In `f64`, which is exact enough to measure an `f32` against.
    reference: fn(f64) -> f64,
}

/// The formula is in Rust's spelling, so the same text serves `approx!`, `std` and the reference.
macro_rules! curve {
    (
        $name:literal, $x:ident in $shown:expr, { $($formula:tt)* },
        $measure:ident = $tolerance:literal, $($option:tt)*
    ) => {
        Curve {
            name: $name,
            shown: $shown,
            tolerance: $tolerance,
            is_relative: stringify!($measure) == "max_rel_error",
            explained: explain!(approx! { $($formula)*; $measure = $tolerance, type = f32, $($option)* }),
            fitted: |xs, ys| approx! {
                $($formula)*, $x in xs; into = ys, $measure = $tolerance, type = f32, $($option)*
            },
            with_std: |xs, ys| ys.iter_mut().zip(xs).for_each(|(y, &$x)| *y = $($formula)*),
            reference: |$x| $($formula)*,
        }
    };
}

impl Curve {
    fn points(&self, count: usize) -> Vec<f32> {
        let [low, high] = self.shown;
        (0..count).map(|i| (low + (high - low) * i as f32 / (count - 1) as f32).min(high)).collect()
    }

    /// Each column shows the span of the errors in its part of the range.
    fn plot_errors(&self) {
        const COLUMNS: usize = 72;
        const POINTS_EACH: usize = 2000;
        const ROWS_EACH_SIDE: i32 = 5;
        let (xs, bound) = (self.points(COLUMNS * POINTS_EACH), self.tolerance);
        let mut ys = vec![0.0; xs.len()];
        (self.fitted)(&xs, &mut ys);
        let error = |(&x, &y): (&f32, &f32)| {
            let exact = (self.reference)(x.into());
            (f64::from(y) - exact) / if self.is_relative { exact } else { 1.0 }
        };
        let errors: Vec<f64> = xs.iter().zip(&ys).map(error).collect();
        let row_of = |error: &f64| (error / bound * f64::from(ROWS_EACH_SIDE)).round() as i32;
        for row in (-ROWS_EACH_SIDE..=ROWS_EACH_SIDE).rev() {
            let (label, blank) = match row {
                0 => ("0".to_owned(), ' '),
                _ if row.abs() < ROWS_EACH_SIDE => (String::new(), ' '),
                _ => (format!("{:+e}", bound.copysign(row.into())), '-'),
            };
            let mark = |column: &[f64]| {
                if column.iter().any(|error| row_of(error) == row) { '*' } else { blank }
            };
            println!("{label:>8} |{}", errors.chunks(POINTS_EACH).map(mark).collect::<String>());
        }
        let [low, high] = self.shown;
        println!("{:10}{low:<36}{high:>36}", "");
        let largest = errors.iter().fold(0.0, |largest, error| error.abs().max(largest));
        assert!(largest <= bound);
        println!("Largest error found: {largest:.2e}. The dashed lines are the proved tolerance.");
    }

    fn time(&self) {
        const PASSES: usize = 100;
        let xs = self.points(1024);
        let mut ys = vec![0.0; xs.len()];
        let [fitted, with_std] = [self.fitted, self.with_std].map(|fill| {
            common::nanoseconds_each(PASSES * xs.len(), || {
                (0..PASSES).for_each(|_| fill(black_box(&xs), black_box(&mut ys)));
            })
        });
        let ratio = with_std / fitted;
        println!(
            "Nanoseconds a point: approx! {fitted:.3}, std {with_std:.2}, {ratio:.1} times as long."
        );
    }
}

fn main() {
    let curves = [
        curve!("exp, on every float", x in [-87.0, 88.0], { x.exp() }, max_rel_error = 1e-6, within = 0..),
        curve!(
            "The sigmoid, on every float", x in [-20.0, 20.0], { 1.0 / (1.0 + (-x).exp()) },
            max_error = 1e-5, within = 0..=1
        ),
        curve!(
            "GELU in its usual form with tanh, on every float", x in [-6.0, 6.0],
            { x / 2.0 * (1.0 + (0.797_884_6 * (x + 0.044715 * x * x * x)).tanh()) },
            max_error = 1e-4,
        ),
        curve!(
            "sRGB to linear", x in [0.0, 1.0],
            { if x <= 0.04045 { x / 12.92 } else { ((x + 0.055) / 1.055).powf(2.4) } },
            max_error = 5e-5, over = 0..=1, within = 0..=1
        ),
        curve!(
            "Linear to sRGB", x in [0.0, 1.0],
            { if x <= 0.0031308 { 12.92 * x } else { 1.055 * x.powf(1.0 / 2.4) - 0.055 } },
            max_error = 1e-4, over = 0..=1, within = 0..=1
        ),
    ];
    common::print_conditions();
    println!("std is nearly exact. approx! is as accurate as it was asked to be.");
    for curve in curves {
        let is_step = |line: &&str| line.starts_with('t') || line.starts_with("result");
        println!("\n── {} ──", curve.name);
        curve.explained.lines().filter(|line| !is_step(line)).for_each(|line| println!("{line}"));
        curve.plot_errors();
        curve.time();
    }
}
