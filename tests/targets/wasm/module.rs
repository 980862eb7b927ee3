//! Each export counts the wrong results of one check.

#![no_main]

#[path = "../../bits/check.rs"]
mod check;

use horner_runtime::Polynomial;
use std::hint::black_box;

#[unsafe(no_mangle)]
extern "C" fn wrong_bits() -> usize {
    check::f32_mismatches() + check::f64_mismatches()
}

/// wasm has no FMA, so `eval_slice` must match the unfused fold at every length.
macro_rules! wrong_slices {
    ($name:ident, $float:ty) => {
        #[unsafe(no_mangle)]
        extern "C" fn $name() -> usize {
            let coefficients: &[$float] = black_box(&[0.1, -0.7, 0.3, 1.9, -2.3, 0.6]);
            let is_wrong = |length: &u8| {
                let xs: Vec<_> = (0..*length).map(|i| <$float>::from(i) / 37.0 - 1.0).collect();
                let mut ys = vec![0.0; xs.len()];
                Polynomial::descending(coefficients).eval_slice(&xs, &mut ys);
                let fold = |x| coefficients.iter().fold(0.0, |sum, c| sum * x + c);
                !xs.into_iter().map(fold).eq(ys)
            };
            (0..100).filter(is_wrong).count()
        }
    };
}

wrong_slices!(wrong_f32_slices, f32);
wrong_slices!(wrong_f64_slices, f64);
