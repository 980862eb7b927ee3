//! `approx!` on slices under `#[dispatch]`: functions against `std` and `wide`, and published
//! polynomials in adapted form, which the report sets against Horner's rule at the FMA limit.

use crate::case::{Buffer, Case, POINTS, key};
use crate::contenders::{Fill, fill};
use crate::polynomials::published_f64;
use horner_runtime::{approx, dispatch};
use std::hint::black_box;

pub const APPROX: &str = "approx";
pub const FITTED: &str = "approx!";
pub const LIBRARIES: [&str; 3] = ["std", "wide f32x8", "wide f32x16"];
pub const FUNCTIONS: [&str; 4] = ["sin", "exp", "ln", "atan"];
/// Each with its degree.
pub const POLYNOMIALS: [(&str, usize); 3] =
    [("Filip f64", 10), ("type K f64", 10), ("type K inverse f64", 9)];

macro_rules! fitted {
    ($float:ident, |$x:ident| $($call:tt)*) => {{
        #[dispatch]
        fn fitted(xs: &[$float], ys: &mut [$float]) {
            for (y, &$x) in ys.iter_mut().zip(xs) {
                *y = approx! { $($call)* };
            }
        }
        fitted as Fill<$float>
    }};
}

#[cfg(feature = "wide")]
macro_rules! in_lanes {
    ($vector:ident, $lanes:literal, $function:ident) => {
        |xs, ys| {
            for (y, x) in ys.chunks_exact_mut($lanes).zip(xs.chunks_exact($lanes)) {
                let lanes: [f32; $lanes] = x.try_into().expect("a whole chunk");
                y.copy_from_slice(&wide::$vector::from(lanes).$function().to_array());
            }
        }
    };
}

macro_rules! function {
    ($function:ident, $low:literal..=$high:literal, $($tolerance:tt)*) => {{
        let fills: &[Fill<f32>] = &[
            fitted!(f32, |x| $function(x); over = $low..=$high, $($tolerance)*),
            |xs, ys| fill(xs, ys, f32::$function),
            #[cfg(feature = "wide")]
            in_lanes!(f32x8, 8, $function),
            #[cfg(feature = "wide")]
            in_lanes!(f32x16, 16, $function),
        ];
        function_cases(stringify!($function), [$low, $high], f64::$function, fills)
    }};
}

/// `fills` has ours, and then those of `LIBRARIES`.
fn function_cases(
    name: &str,
    [low, high]: [f32; 2],
    reference: fn(f64) -> f64,
    fills: &[Fill<f32>],
) -> Vec<Case> {
    let case = |(contender, &fill): (&str, &Fill<f32>)| {
        Case::new(key(APPROX, name, contender), move |bencher| {
            let point = |i| low + (high - low) * ((i % POINTS) as f32 + 0.5) / POINTS as f32;
            let mut memory = Buffer::new(&(0..2 * POINTS).map(point).collect::<Vec<_>>(), 0);
            let (xs, ys) = memory.split_at_mut(POINTS);
            fill(xs, ys);
            for (&x, &y) in xs.iter().zip(&*ys) {
                let expected = reference(x.into());
                assert!(
                    (f64::from(y) - expected).abs() <= 1e-6 * expected.abs().max(1.0),
                    "at {x}"
                );
            }
            bencher.bench_local(|| fill(black_box(xs), black_box(ys)));
        })
    };
    [FITTED].into_iter().chain(LIBRARIES).zip(fills).map(case).collect()
}

pub fn cases() -> Vec<Case> {
    let functions = [
        function!(sin, -1.571..=1.571, max_error = 1e-6),
        function!(exp, -1.0..=1.0, max_rel_error = 1e-6),
        function!(ln, 1.0..=2.0, max_error = 1e-6),
        function!(atan, -1.0..=1.0, max_error = 1e-6),
    ];
    // The sources of these are in `polynomials.rs`.
    let polynomials = [
        fitted!(f64, |x| -1467.48961422980 - 2772.17959193342x - 2316.37108160893x^2
            - 1127.97394098372x^3 - 354.478233703349x^4 - 75.1242017393757x^5
            - 10.8753180355343x^6 - 1.06221498588947x^7 - 0.670191154593408e-1x^8
            - 0.246781078275479e-2x^9 - 0.402962525080404e-4x^10;
            over = -8.781464495..=-3.13200249, max_error = 1e-9),
        fitted!(f64, |x| 0.394501280250e-1x + 0.236223735980e-4x^2 - 0.328589067840e-6x^3
            - 0.499048287770e-8x^4 - 0.675090591730e-10x^5 - 0.574103274280e-12x^6
            - 0.310888728940e-14x^7 - 0.104516093650e-16x^8 - 0.198892668780e-19x^9
            - 0.163226974860e-22x^10;
            over = -270..=0, max_error = 1e-9),
        fitted!(f64, |x| 2.508355e1x + 7.860106e-2x^2 - 2.503131e-1x^3 + 8.315270e-2x^4
            - 1.228034e-2x^5 + 9.804036e-4x^6 - 4.413030e-5x^7 + 1.057734e-6x^8 - 1.052755e-8x^9;
            over = 0..=20.644, max_error = 1e-9),
    ];
    let subjects = published_f64();
    let adapted = POLYNOMIALS.into_iter().zip(polynomials).map(|((name, _), fill)| {
        let subject = subjects.iter().find(|subject| subject.name == name).expect("a subject");
        Case::filling(key(APPROX, name, FITTED), subject, 0, fill)
    });
    functions.into_iter().flatten().chain(adapted).collect()
}
