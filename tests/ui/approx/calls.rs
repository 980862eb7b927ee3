use horner_runtime::{approx, poly};

fn main() {
    let (x, k, n) = (0.5_f64, 2.0_f64, 3_i32);
    approx! { x^1/2.2; over = 0..=1, max_error = 1e-3 };
    approx! { exp(x); over = 0..=1 };
    approx! { log(x); over = 1..=2, max_error = 1e-6 };
    approx! { sec(x); over = 1..=2, max_error = 1e-6 };
    approx! { sin x; over = 1..=2, max_error = 1e-6 };
    approx! { e^x^2; over = 1..=2, max_error = 1e-6 };
    approx! { exp(k*x); var = x, over = 0..=1, max_error = 1e-6 };
    approx! { sin(e); over = 0..=1, max_error = 1e-6 };
    approx! { exp(x); over = 0..=ln(0), max_error = 1e-6 };
    approx! { exp(x); over = 0..=1, max_error = 1e-6, scheme = compensated };
    approx! { exp(x); over = 0..=1, max_error = 1e-6, about = 1 };
    approx! { exp(x); over = 0..=1, max_error = 1e-6, exact_at = 2 };
    approx! { exp(x); over = 0..=1, max_error = 1e-6, exact_at = [0, 0.25, 0.5, 0.75, 1] };
    approx! { exp(n); over = 0..=1, max_error = 1e-6 };
    poly! { x^2; exact_at = 0 };
    approx! { e^-2x; over = 0..=1, max_error = 1e-6 };
    approx! { x.sin_cos(); over = 0..=1, max_error = 1e-6 };
    approx! { if 2x < 1 { x } else { 1 }; over = 0..=1, max_error = 1e-6 };
}
