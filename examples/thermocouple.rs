//! Converts a type K thermocouple's voltages to temperatures, from -270 to 1372 °C, with NIST's
//! piecewise polynomials.
//!
//! ```text
//! cargo run --release --example thermocouple
//! ```
//!
//! The coefficients and table values are from the NIST ITS-90 Thermocouple Database, `type_k.tab`.
//! Voltages are in millivolts, with the reference junction at 0 °C.

mod common;

use horner_runtime::{derivs, dispatch, poly};
use std::hint::black_box;

// The reference function, from °C to millivolts. Every list has its constant term first.
#[rustfmt::skip]
const BELOW_ZERO: [f64; 11] = [
    0.0, 0.394501280250e-1, 0.236223735980e-4, -0.328589067840e-6, -0.499048287770e-8,
    -0.675090591730e-10, -0.574103274280e-12, -0.310888728940e-14, -0.104516093650e-16,
    -0.198892668780e-19, -0.163226974860e-22,
];
#[rustfmt::skip]
const ABOVE_ZERO: [f64; 10] = [
    -0.176004136860e-1, 0.389212049750e-1, 0.185587700320e-4, -0.994575928740e-7,
    0.318409457190e-9, -0.560728448890e-12, 0.560750590590e-15, -0.320207200030e-18,
    0.971511471520e-22, -0.121047212750e-25,
];

// Its approximate inverse, from millivolts to °C. The pieces start at -200, 0 and 500 °C.
#[rustfmt::skip]
const COLD: [f64; 9] = [
    0.0, 25.173462, -1.1662878, -1.0833638, -0.89773540, -0.37342377, -8.6632643e-2,
    -1.0450598e-2, -5.1920577e-4,
];
#[rustfmt::skip]
const WARM: [f64; 10] = [
    0.0, 25.08355, 7.860106e-2, -0.2503131, 8.315270e-2, -1.228034e-2, 9.804036e-4,
    -4.413030e-5, 1.057734e-6, -1.052755e-8,
];
const HOT: [f64; 7] =
    [-131.8058, 48.30222, -1.646031, 5.464731e-2, -9.650715e-4, 8.802193e-6, -3.110810e-8];

// The voltage at which each piece of the inverse starts.
const COLD_FROM: f64 = -5.891;
const WARM_FROM: f64 = 0.0;
const HOT_FROM: f64 = 20.644;

/// The voltage at `t` °C.
fn millivolts(t: f64) -> f64 {
    if t <= 0.0 {
        return poly! { ascending(BELOW_ZERO, t) };
    }
    let bump = 0.1185976 * poly! { -0.1183432e-3(t - 126.9686)^2 }.exp();
    poly! { ascending(ABOVE_ZERO, t) + bump }
}

/// The temperature at `v` millivolts, or `None` outside the thermocouple's range.
fn celsius(v: f64) -> Option<f64> {
    match v {
        -6.458..COLD_FROM => Some(by_newton(v)),
        COLD_FROM..=54.886 => Some(inverse::at(v)),
        _ => None,
    }
}

/// NIST has no inverse below -200 °C, so this solves the reference function by Newton's method.
fn by_newton(v: f64) -> f64 {
    (0..8).fold(-200.0, |t, _| {
        let [value, slope] = derivs! { ascending(BELOW_ZERO, t); order = 1 };
        t - (value - v) / slope
    })
}

/// From -200 to 1372 °C. Each point picks its own piece, so this loop is written out. With
/// `#[dispatch]` on the module, `at` is vectorised in the loop of `fill`.
#[dispatch]
mod inverse {
    use super::{COLD, HOT, HOT_FROM, WARM, WARM_FROM, poly};

    #[inline(always)]
    pub fn at(v: f64) -> f64 {
        match v {
            ..WARM_FROM => poly! { ascending(COLD, v) },
            WARM_FROM..HOT_FROM => poly! { ascending(WARM, v) },
            _ => poly! { ascending(HOT, v) },
        }
    }

    pub fn fill(voltages: &[f64], temperatures: &mut [f64]) {
        for (t, &v) in temperatures.iter_mut().zip(voltages) {
            *t = at(v);
        }
    }
}

/// From 0 to 500 °C, which is a single piece. `in` then runs the loop, and needs no attribute.
fn fill_warm(voltages: &[f64], temperatures: &mut [f64]) {
    poly! { ascending(WARM, v), v in voltages; into = temperatures };
}

/// The loop that `inverse::fill` and `fill_warm` replace.
fn fill_by_hand(voltages: &[f64], temperatures: &mut [f64]) {
    for (t, &v) in temperatures.iter_mut().zip(voltages) {
        let fold = |list: &[f64]| list.iter().copied().rev().reduce(|sum, c| sum * v + c).unwrap();
        *t = match v {
            ..WARM_FROM => fold(&COLD),
            WARM_FROM..HOT_FROM => fold(&WARM),
            _ => fold(&HOT),
        };
    }
}

/// Entries of NIST's table, as °C and millivolts.
#[rustfmt::skip]
const TABLE: [(f64, f64); 16] = [
    (-270.0, -6.458), (-250.0, -6.404), (-200.0, -5.891), (-150.0, -4.913),
    (-100.0, -3.554), (-50.0, -1.889), (0.0, 0.0), (100.0, 4.096),
    (150.0, 6.138), (300.0, 12.209), (450.0, 18.516), (500.0, 20.644),
    (750.0, 31.213), (1000.0, 41.276), (1200.0, 48.838), (1372.0, 54.886),
];

/// The table's voltages are rounded to a microvolt.
const TABLE_ERROR: f64 = 0.0005;
/// NIST's limit on the error of its inverse, in °C.
const INVERSE_ERROR: f64 = 0.06;

fn check_against_table() {
    println!("{:>18} {:>22}", "NIST's table", "each from the other");
    println!("{:>9} {:>8} {:>12} {:>9}", "°C", "mV", "°C", "mV");
    for (listed_t, listed_v) in TABLE {
        let (t, v) = (celsius(listed_v).expect("the table is in range"), millivolts(listed_t));
        println!("{listed_t:9} {listed_v:8.3} {t:12.3} {v:9.4}");
        assert!((v - listed_v).abs() <= TABLE_ERROR);
        // The curve is nearly flat at -270 °C, where half a microvolt is most of a degree.
        let slope = millivolts(listed_t + 0.5) - millivolts(listed_t - 0.5);
        assert!((t - listed_t).abs() <= INVERSE_ERROR + TABLE_ERROR / slope);
    }
}

/// Times `fill` against the hand-written loop, on a ramp of temperatures.
fn print_times(name: &str, fill: fn(&[f64], &mut [f64]), from: f64, to: f64) {
    const SAMPLES: usize = 1024;
    const PASSES: usize = 100;
    let ramp = |i: usize| from + (to - from) * (i as f64 + 0.5) / SAMPLES as f64;
    let voltages: Vec<f64> = (0..SAMPLES).map(|i| millivolts(ramp(i))).collect();
    let mut temperatures = vec![0.0; SAMPLES];
    let [by_hand, ours] = [fill_by_hand, fill].map(|fill| {
        common::nanoseconds_each(PASSES * SAMPLES, || {
            (0..PASSES).for_each(|_| fill(black_box(&voltages), black_box(&mut temperatures)));
        })
    });
    assert!(temperatures.iter().enumerate().all(|(i, t)| (t - ramp(i)).abs() <= INVERSE_ERROR));
    println!("From {from} to {to} °C:");
    println!("  {:25}{by_hand:.2} ns a sample", "hand-written loop");
    println!("  {name:25}{ours:.2} ns a sample, {:.1}x as fast", by_hand / ours);
}

fn main() {
    check_against_table();
    println!();
    common::print_conditions();
    print_times("poly! with `v in`", fill_warm, 0.0, 500.0);
    print_times("poly! under #[dispatch]", inverse::fill, -200.0, 1372.0);
}
