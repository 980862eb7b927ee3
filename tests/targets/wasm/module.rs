//! Each export counts the wrong results of one check.

#![no_main]

#[path = "../../bits/check.rs"]
mod check;

use horner_runtime::{Polynomial, approx, poly};
use std::hint::black_box;

#[unsafe(no_mangle)]
extern "C" fn wrong_bits() -> usize {
    check::f32_mismatches() + check::f64_mismatches()
}

/// wasm has no FMA, so the slice forms must match the scalar ones at every length and offset.
macro_rules! wrong_slices {
    ($name:ident, $float:ty) => {
        #[unsafe(no_mangle)]
        extern "C" fn $name() -> usize {
            let coefficients: &[$float] = black_box(&[0.1, -0.7, 0.3, 1.9, -2.3, 0.6]);
            let points: Vec<_> = (0..304_u16).map(|i| <$float>::from(i) / 137.0 - 1.0).collect();
            let is_wrong = |&(start, length): &(usize, usize)| {
                let (xs, mut ys) = (&points[start..][..length], vec![0.0; length]);
                let differ = |ys: &[$float], f: &dyn Fn($float) -> $float| {
                    !xs.iter().map(|&x| f(x).to_bits()).eq(ys.iter().map(|y| y.to_bits()))
                };
                Polynomial::descending(coefficients).eval_slice(xs, &mut ys);
                let mut wrong =
                    differ(&ys, &|x| coefficients.iter().fold(0.0, |sum, c| sum * x + c));
                poly! { 0.1x^17 - 0.7x^4 + x^3/3 - x + 0.3, x in xs; into = &mut ys };
                wrong |= differ(&ys, &|x| poly! { 0.1x^17 - 0.7x^4 + x^3/3 - x + 0.3 });
                poly! { chebyshev(coefficients, x), x in xs; into = &mut ys };
                wrong |= differ(&ys, &|x| poly! { chebyshev(coefficients, x) });
                poly! { (x^3 + 0.1)/(x^2 + 2), x in xs; into = &mut ys, overflow = guard };
                wrong | differ(&ys, &|x| poly! { (x^3 + 0.1)/(x^2 + 2); overflow = guard })
            };
            let slices = (0..4).flat_map(|start| (0..=300).map(move |length| (start, length)));
            slices.filter(is_wrong).count()
        }
    };
}

wrong_slices!(wrong_f32_slices, f32);
wrong_slices!(wrong_f64_slices, f64);

/// Functions on every float, with special points in some blocks and none in others.
macro_rules! wrong_functions {
    ($float:ident: $($function:ident)*) => {{
        let special = [0.0, -1.0, $float::from_bits(1), -100.0, -720.0, $float::INFINITY, $float::NAN];
        let point = |i: u16| if i % 71 == 0 { special[usize::from(i / 71) % 7] } else { $float::from(i) / 13.0 };
        let (xs, mut ys): (Vec<_>, _) = ((0..1003).map(point).collect(), vec![0.0; 1003]);
        let mut wrong = 0;
        $(
            approx! { $function(x), x in &xs; into = &mut ys, max_ulp = 4, type = $float };
            for (&x, y) in xs.iter().zip(&ys) {
                let expected = approx! { $function(x); max_ulp = 4, type = $float };
                wrong += usize::from(y.to_bits() != expected.to_bits() && !(y.is_nan() && expected.is_nan()));
            }
        )*
        wrong
    }};
}

#[unsafe(no_mangle)]
extern "C" fn wrong_functions() -> usize {
    wrong_functions!(f32: exp ln) + wrong_functions!(f64: exp ln)
}
