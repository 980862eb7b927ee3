use horner_runtime::{derivs, poly};

fn main() {
    let (x, single, gain) = (1.0_f64, 1.0_f32, 2.0_f64);
    poly!(x^4 - 4x^3 + 6x^2 - 4x + 1; over = 0.9..=1.1, max_error = 1e-18);
    poly!(3single^2 + 0.1; over = 0.0..=1.0, max_error = 1e-9);
    poly!(3x^2 + 0.1; over = 0.0..=1.0, max_error = 1e-20);
    derivs!(100x^3 + 0.1x; over = 0.0..=1.0, max_error = 3e-14, order = 2);
    poly!(1 / (x - 0.3); over = 0.0..=1.0, max_error = 1.0);
    poly!(single^4; over = 0.0..=1e10, max_error = 1e38);
    poly!(gain * x^2; var = x, over = 0.0..=1.0, max_error = 1e-9);
    poly!(x^2; over = 1.0..=0.0, max_error = 1e-9);
    poly!(x^2; over = 0.0..=1.0, max_error = -1e-9);
    poly!(x/3 + 1; over = 0.0..=1.0, max_error = 1e-9, max_ulp = 0.49);
    poly!(x^2 - 2; over = 0.0..=2.0, max_rel_error = 1e-10);
    poly!(x^2 - 2x + 1; over = 1.01..=1.1, max_rel_error = 1e-15);
    const GAIN: f64 = 2.0;
    poly!(GAIN * x^2; over = 0.0..=1.0, max_ulp = 1);
}
