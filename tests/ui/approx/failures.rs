use horner_runtime::approx;

fn main() {
    let (x, single) = (0.5_f64, 0.5_f32);
    approx! { x + tan(x); over = 0..=2, max_error = 1e-3 };
    approx! { 1 + 1/(x - 0.3); over = 0..=1, max_error = 1e-3 };
    approx! { x*ln(x); over = -1..=1, max_error = 1e-3 };
    approx! { asin(2x); over = 0..=1, max_error = 1e-3 };
    approx! { x^1.5; over = -1..=1, max_error = 1e-3 };
    approx! { cos(x); over = 0..=2, max_rel_error = 1e-3 };
    approx! { exp(single); over = 0..=100, max_error = 1e-3 };
    approx! { exp(single); over = 0..=1, max_error = 1e-8 };
    approx! { 1/(1 + exp(-single)); max_ulp = 6, type = f32 };
}

fn fixed_point() {
    #[derive(Clone)]
    struct Fixed(i32);
    let x = Fixed(1);
    approx! { sin(x); over = -1..=1, max_error = 1e-3 };
}

fn doubtful_end(x: f32) {
    approx! { exp(x); over = 0..=1 + sin(1e16), max_error = 1e-5 };
}
