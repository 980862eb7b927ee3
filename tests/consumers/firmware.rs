//! No `std`, no allocator, and its own panic handler: it links only if nothing brings those in.

#![no_std]
#![no_main]

use core::hint::black_box;
use renamed::{Polynomial, derivs, dispatch, poly};

#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

/// The prebuilt `core` refers to it, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

#[dispatch]
#[rustfmt::skip]
fn calibrate(x: f32) -> [f32; 2] {
    derivs!(0.5x^2 + 3x + 1; order = 1, scheme = compensated, over = 0.0..=4.0, max_error = 1e-5)
}

#[unsafe(no_mangle)]
#[rustfmt::skip]
extern "C" fn main() -> i32 {
    assert_eq!(calibrate(black_box(2.0)), [9.0, 5.0]);
    assert_eq!(poly!(x^2 - 3x + 2, x = black_box(5_u16)), 12);

    let mut samples = [2.0_f32; 9];
    Polynomial::descending(black_box(&[0.5, 3.0, 1.0][..])).eval_in_place(&mut samples);
    assert_eq!(samples, [9.0; 9]);

    let h = black_box(1.0 / f64::from(1 << 30));
    assert_eq!(poly!(x^2 - 1, x = 1.0 + h; fma = always), 2.0 * h + h * h);
    0
}
