//! One sine kernel under each scheme: its steps, its error and its speed.
//!
//! ```text
//! cargo run --release --example sine
//! ```
//!
//! The coefficients are fdlibm's, for |x| ≤ π/4, as musl has them in `src/math/__sin.c`.

mod common;

use horner_runtime::oracle::Report;
use horner_runtime::{dispatch, explain, poly, verify};
use std::hint::black_box;

/// Calls a macro with the kernel as its formula: `sine!(explain!(; scheme = estrin))`.
///
/// An `x` that is written inside a `macro_rules!` cannot see the caller's variables, so a call that
/// evaluates the kernel binds it with `x = ...`.
macro_rules! sine {
    ($evaluate:ident!($($rest:tt)*)) => {
        $evaluate! {
            x - 1.66666666666666324348e-1x^3 + 8.33333333332248946124e-3x^5
                - 1.98412698298579493134e-4x^7 + 2.75573137070700676789e-6x^9
                - 2.50507602534068634195e-8x^11 + 1.58969099521155010221e-10x^13
            $($rest)*
        }
    };
}

struct Scheme {
    name: &'static str,
    steps: &'static str,
    unfused: Report,
    fused: Report,
    /// Evaluates independent points. Its time depends on the number of steps.
    fill: fn(&[f64], &mut [f64]),
    /// Computes sin(sin(sin(...))). Its time depends on the longest chain of dependent steps.
    iterate: fn(f64, usize) -> f64,
}

macro_rules! scheme {
    ($scheme:ident) => {{
        #[dispatch]
        fn fill(xs: &[f64], ys: &mut [f64]) {
            for (y, angle) in ys.iter_mut().zip(xs) {
                *y = sine!(poly!(, x = angle; scheme = $scheme));
            }
        }
        #[dispatch]
        fn iterate(start: f64, times: usize) -> f64 {
            (0..times).fold(start, |angle, _| sine!(poly!(, x = angle; scheme = $scheme)))
        }
        Scheme {
            name: stringify!($scheme),
            steps: sine!(explain!(; scheme = $scheme)),
            unfused: sine!(verify!(; scheme = $scheme, fma = never, over = -0.7854..=0.7854)),
            fused: sine!(verify!(; scheme = $scheme, fma = always, over = -0.7854..=0.7854)),
            fill,
            iterate,
        }
    }};
}

fn main() {
    const POINTS: usize = 1024;
    const PASSES: usize = 100;
    let schemes = [scheme!(horner), scheme!(estrin), scheme!(latency), scheme!(compensated)];
    for Scheme { name, steps, .. } in &schemes {
        println!("── scheme = {name} ──\n{steps}\n");
    }

    // This builds only because the macro proves the bound, for every `f64` in the range.
    let half =
        sine!(poly!(, x = std::f64::consts::FRAC_PI_6; over = -0.7854..=0.7854, max_ulp = 1));
    println!("sin(π/6) = {half}, proved to be within 1 ULP of the polynomial\n");

    common::print_conditions();
    println!("Errors are from the exact polynomial, in ULP. Times are in nanoseconds a point.\n");
    println!("{:12} {:>8} {:>8} {:>8} {:>8}", "scheme", "unfused", "fused", "slice", "chain");
    let xs: Vec<f64> = (0..POINTS).map(|i| 1.57 * (i as f64 / POINTS as f64 - 0.5)).collect();
    let mut ys = vec![0.0; POINTS];
    for Scheme { name, unfused, fused, fill, iterate, .. } in schemes {
        let slice = common::nanoseconds_each(PASSES * POINTS, || {
            (0..PASSES).for_each(|_| fill(black_box(&xs), black_box(&mut ys)));
        });
        assert!(xs.iter().zip(&ys).all(|(x, y)| (x.sin() - y).abs() < 1e-15));
        let chain = common::nanoseconds_each(POINTS, || {
            black_box(iterate(black_box(0.75), POINTS));
        });
        let (unfused, fused) = (unfused.max_ulp, fused.max_ulp);
        println!("{name:12} {unfused:8.3} {fused:8.3} {slice:8.2} {chain:8.2}");
    }
}
