//! A crate of its own, built once for each cargo profile. It checks and times one polynomial in
//! five spellings, and prints each function's name and its least nanoseconds for a run.
//!
//! It does without divan, which would have to be built for each profile too.

use horner_runtime::{Polynomial, poly};
use std::hint::black_box;
use std::time::Instant;

const POINTS: usize = 1024;

/// The loop is a `while`, since in a debug build iterators would take most of the time.
macro_rules! loops {
    ($float:ident, $x:ident: $($name:ident = $value:expr;)*) => {{
        $(
            #[unsafe(export_name = concat!(stringify!($name), "_", stringify!($float)))]
            fn $name(xs: &[$float; POINTS], ys: &mut [$float; POINTS]) {
                let mut i = 0;
                while i < POINTS {
                    let $x = xs[i];
                    ys[i] = $value;
                    i += 1;
                }
            }
        )*
        [$((stringify!($name), $name as fn(&_, &mut _))),*]
    }};
}

macro_rules! race {
    ($float:ident) => {{
        const C: [$float; 9] = [0.5, -0.333, 0.25, -0.2, 0.167, -0.143, 0.125, -0.111, 0.1];
        let loops = loops! { $float, x:
            formula = poly! {
                0.5 - 0.333x + 0.25x^2 - 0.2x^3 + 0.167x^4 - 0.143x^5 + 0.125x^6 - 0.111x^7 + 0.1x^8
            };
            list = poly!(ascending(C, x));
            eval = const { Polynomial::ascending(C) }.eval(x);
            chain = (((((((0.1 * x - 0.111) * x + 0.125) * x - 0.143) * x + 0.167) * x - 0.2) * x
                + 0.25) * x - 0.333) * x + 0.5;
            fold = C[..8].iter().rfold(C[8], |y, c| y * x + c);
        };
        let xs = Aligned(std::array::from_fn(|i| i as $float / POINTS as $float));
        for (name, fill) in loops {
            let mut ys = Aligned([0.0; POINTS]);
            let time = least_time(|| black_box(fill)(&xs.0, &mut ys.0));
            for (x, y) in xs.0.iter().zip(ys.0) {
                let sum: $float = (0..).zip(C).map(|(k, c)| c * x.powi(k)).sum();
                assert!((y - sum).abs() < 16.0 * $float::EPSILON, "{name} gave {y}, not {sum}");
            }
            println!("{name}_{} {time}", stringify!($float));
        }
    }};
}

#[repr(align(64))]
struct Aligned<T>([T; POINTS]);

fn least_time(mut run: impl FnMut()) -> f64 {
    const RUNS: u32 = 16;
    let (start, mut least) = (Instant::now(), f64::INFINITY);
    while start.elapsed().as_millis() < 3 || least.is_infinite() {
        let sample = Instant::now();
        (0..RUNS).for_each(|_| run());
        least = least.min(sample.elapsed().as_secs_f64() * 1e9 / f64::from(RUNS));
    }
    least
}

fn main() {
    race!(f64);
    race!(f32);
}
