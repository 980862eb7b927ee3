//! Four curves from neural networks and graphics, each fitted and proved by `approx!`: the formula
//! that it chose, the error beside the proved bound, and the speed beside `std`.
//!
//! ```text
//! cargo run --release --example activations
//! ```

mod common;

use horner_runtime::{approx, dispatch, explain};
use std::hint::black_box;

struct Curve {
    name: &'static str,
    range: [f32; 2],
    explained: &'static str,
    fitted: fn(&[f32], &mut [f32]),
    with_std: fn(&[f32], &mut [f32]),
    /// In `f64`, which is exact enough to measure an `f32` against.
    reference: fn(f64) -> f64,
}

macro_rules! curve {
    ($name:literal, $x:ident in $low:literal..=$high:literal, $error:literal, { $($formula:tt)* }, $rust:expr) => {{
        #[dispatch]
        fn fitted(xs: &[f32], ys: &mut [f32]) {
            for (y, &$x) in ys.iter_mut().zip(xs) {
                *y = approx! { $($formula)*; over = $low..=$high, max_error = $error };
            }
        }
        Curve {
            name: $name,
            range: [$low, $high],
            explained: explain!(approx! {
                $($formula)*; over = $low..=$high, max_error = $error, type = f32
            }),
            fitted,
            with_std: |xs, ys| ys.iter_mut().zip(xs).for_each(|(y, &$x)| *y = $rust),
            reference: |$x| $rust,
        }
    }};
}

impl Curve {
    /// The number after `max_error:` in the text of `explain!`.
    fn proved_bound(&self) -> f64 {
        let (_, rest) = self.explained.split_once("max_error: ").expect("a line for the bound");
        rest.split(' ').next().and_then(|bound| bound.parse().ok()).expect("a number")
    }

    fn points(&self, count: usize) -> Vec<f32> {
        let [low, high] = self.range;
        (0..count).map(|i| (low + (high - low) * i as f32 / (count - 1) as f32).min(high)).collect()
    }

    /// Each column shows the span of the errors in its part of the range.
    fn plot_errors(&self) {
        const COLUMNS: usize = 72;
        const POINTS_EACH: usize = 2000;
        const ROWS_EACH_SIDE: i32 = 5;
        let (xs, bound) = (self.points(COLUMNS * POINTS_EACH), self.proved_bound());
        let mut ys = vec![0.0; xs.len()];
        (self.fitted)(&xs, &mut ys);
        let error = |(&x, &y): (&f32, &f32)| f64::from(y) - (self.reference)(x.into());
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
        let [low, high] = self.range;
        println!("{:10}{low:<36}{high:>36}", "");
        let largest = errors.iter().fold(0.0, |largest, error| error.abs().max(largest));
        assert!(largest <= bound);
        println!("Largest error found: {largest:.2e}. The dashed lines are the proved bound.");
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
        curve!("tanh", x in -9.0..=9.0, 2e-5, { tanh(x) }, x.tanh()),
        curve!(
            "GELU, in its usual form with tanh", x in -5.0..=5.0, 1e-4,
            { x/2*(1 + tanh(sqrt(2/pi)*(x + 0.044715x^3))) },
            x / 2.0 * (1.0 + (0.797_884_6 * (x + 0.044715 * x * x * x)).tanh())
        ),
        curve!(
            "sRGB to linear, above its straight part", x in 0.04045..=1.0, 5e-5,
            { ((x + 0.055)/1.055)^2.4 },
            ((x + 0.055) / 1.055).powf(2.4)
        ),
        curve!(
            "Linear to sRGB, above its straight part", x in 0.0031308..=1.0, 1e-4,
            { 1.055x^(1/2.4) - 0.055 },
            1.055 * x.powf(1.0 / 2.4) - 0.055
        ),
    ];
    common::print_conditions();
    println!("std takes every argument and is nearly exact. approx! takes only its range.");
    for curve in curves {
        let is_step = |line: &&str| line.contains(" = ") || line.starts_with("result");
        println!("\n── {} ──", curve.name);
        curve.explained.lines().filter(|line| !is_step(line)).for_each(|line| println!("{line}"));
        curve.plot_errors();
        curve.time();
    }
}
