use horner_runtime::{coeffs, derivs, poly};

const C: [f64; 2] = [1.0, 2.0];

fn main() {
    let (x, single) = (2.0_f64, 2.0_f32);
    poly!(x; 1.0, 2.0);
    poly!(x, [1.0, 2.0]);
    poly!(C, x);
    poly!(ascending(C));
    poly!(ascending(1.0, x));
    poly!(ascending(C, x) + C);
    poly!(ascending(C, x); over = 0..=1, max_error = 1e-9);
    poly!(ascending(C, x); scheme = latency);
    poly!(chebyshev(C, x); about = 0);
    coeffs!(chebyshev(C, x));
    derivs!(ascending(C, x));
    derivs!(ascending(C, x); order = 1, var = C);
    poly!(ascending(C, single));
    poly!(ascending(single, x));
}
