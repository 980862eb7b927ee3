use horner_runtime::{poly, verify};

fn main() {
    let (a, x) = (2_i128, 3_i128);
    poly!(x/2 + 1; numbers = |n: i64| i128::from(n));
    poly!(x^2 - 1; numbers = |n: u64| i128::from(n));
    poly!(300x; numbers = |n: i8| i128::from(n));
    poly!(2x; numbers = |n: bool| i128::from(n));
    poly!(1e50x; numbers = f32);
    poly!(2x; numbers = i64);
    poly!(a*x; numbers = f64);
    poly!(2x; numbers = f64, scheme = compensated);
    poly!(2x; numbers = f64, over = 0..=1, max_error = 1);
    poly!(2x; numbers = f64, type = f64);
    verify!(2x; numbers = f64, over = 0..=1);
}
