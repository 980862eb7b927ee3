//! Converts a type K thermocouple's voltages to temperatures, in `f32` alone.

#![no_std]
#![no_main]

use core::ffi::CStr;
use core::hint::black_box;
use horner_runtime::poly;

/// NIST's ITS-90 inverse polynomial for 0 to 500 °C. The build fails unless rounding is proved to
/// stay below a hundredth of a degree.
fn celsius(millivolts: f32) -> f32 {
    poly! {
        25.08355v + 7.860106e-2v^2 - 0.2503131v^3 + 8.315270e-2v^4 - 1.228034e-2v^5
            + 9.804036e-4v^6 - 4.413030e-5v^7 + 1.057734e-6v^8 - 1.052755e-8v^9,
        v = millivolts;
        over = 0.0..=16.4, max_error = 0.01
    }
}

/// Voltages from NIST's reference table, with their temperatures.
const READINGS: [(f32, f32); 4] =
    [(4.096, 100.0), (8.138, 200.0), (12.209, 300.0), (16.397, 400.0)];

#[unsafe(no_mangle)]
fn main() -> bool {
    READINGS.iter().all(|&(millivolts, expected)| {
        let temperature = celsius(black_box(millivolts));
        print_tenths((temperature * 10.0 + 0.5) as u32);
        (temperature - expected).abs() < 0.1
    })
}

/// Prints without `core::fmt`, which would be larger than the rest of the program.
fn print_tenths(tenths: u32) {
    let digit = |place: u32| b'0' + (tenths / place % 10) as u8;
    let text = [digit(1000), digit(100), digit(10), b'.', digit(1), b' ', b'C', b'\n', 0];
    board::print(CStr::from_bytes_until_nul(&text).unwrap_or_default());
}
