//! One `approx!` of each kind, for the tests in `approximations.rs`.

use renamed::approx;

#[unsafe(no_mangle)]
fn fitted_odd(x: f32) -> f32 {
    approx! { sin(x); over = -pi/4..=pi/4, max_ulp = 1 }
}

#[unsafe(no_mangle)]
fn fitted_ratio(x: f32) -> f32 {
    approx! { tanh(x); over = -9..=9, max_error = 2e-5 }
}

#[unsafe(no_mangle)]
fn fitted_adapted(x: f64) -> f64 {
    approx! { exp(x); over = 0..=1, max_error = 1e-7 }
}

fn main() {
    let functions = (fitted_odd as fn(_) -> _, fitted_ratio as fn(_) -> _, fitted_adapted as fn(_) -> _);
    std::hint::black_box(functions);
}
