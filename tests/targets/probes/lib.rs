#![no_std]

use horner_runtime::{Polynomial, derivs, dispatch, poly};

macro_rules! export {
    ($($(#[$attribute:meta])* fn $name:ident $parameters:tt $(-> $output:ty)? $body:block)*) => {$(
        $(#[$attribute])*
        #[unsafe(no_mangle)]
        pub fn $name $parameters $(-> $output)? $body
    )*};
}

// Each of these stands twice, by a macro and by hand.
export! {
    fn quintic(x: f32) -> f32 {
        poly! { 0.17x^5 - 0.23x^4 + 0.31x^3 - 0.41x^2 + 0.53x - 0.61 }
    }
    fn quintic_by_hand(x: f32) -> f32 {
        ((((0.17 * x - 0.23) * x + 0.31) * x - 0.41) * x + 0.53) * x - 0.61
    }
    #[cfg(feature = "proof")]
    fn sine(x: f32) -> f32 {
        poly! { x - x^3/6 + x^5/120; over = -0.5..=0.5, max_error = 1e-6 }
    }
    fn sine_by_hand(x: f32) -> f32 {
        let square = x * x;
        ((square * (1.0 / 120.0) - 1.0 / 6.0) * square + 1.0) * x
    }
    fn typed(x: f32) -> f32 {
        poly! { (0.3x + 0.7) / (0.9x^2 + 1.1x + 1.3); type = f32 }
    }
    fn typed_by_hand(x: f32) -> f32 {
        (0.3 * x + 0.7) / ((0.9 * x + 1.1) * x + 1.3)
    }
    fn slope(x: f32) -> [f32; 2] {
        derivs! { 0.3x^2 + 0.7x + 0.9; order = 1 }
    }
    fn slope_by_hand(x: f32) -> [f32; 2] {
        let inner = 0.3 * x + 0.7;
        [inner * x + 0.9, 0.3 * x + inner]
    }
    fn method(x: f32) -> f32 {
        const { Polynomial::descending([0.3, 0.7, 0.9, 1.1]) }.eval(x)
    }
    fn method_by_hand(x: f32) -> f32 {
        ((0.3 * x + 0.7) * x + 0.9) * x + 1.1
    }
}

export! {
    fn loop_f32(xs: &mut [f32]) {
        xs.iter_mut().for_each(|x| *x = poly! { 0.3x^2 + 0.7x + 0.9, x = *x });
    }
    fn loop_f64(xs: &mut [f64]) {
        xs.iter_mut().for_each(|x| *x = poly! { 0.3x^2 + 0.7x + 0.9, x = *x });
    }
    fn slice_f32(coefficients: &[f32], xs: &[f32], ys: &mut [f32]) {
        Polynomial::ascending(coefficients).eval_slice(xs, ys);
    }
    fn each_point(xs: &mut [f32]) {
        poly! { ascending([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.1], x), x in xs };
    }
    fn slice_f64(coefficients: &[f64], xs: &[f64], ys: &mut [f64]) {
        Polynomial::ascending(coefficients).eval_slice(xs, ys);
    }
}

#[cfg(feature = "always")]
export! {
    fn always_f32(x: f32) -> f32 {
        poly! { 0.3x^2 + 0.7x + 0.9; fma = always }
    }
    #[dispatch]
    fn always_dispatched(x: f32, y: f64) -> ([f32; 2], [f64; 2]) {
        (
            [poly! { 0.3x^2 + 0.7; fma = always }, poly! { 0.3x^2 + 0.7; fma = always, type = f32 }],
            [poly! { 0.3y^2 + 0.7; fma = always }, poly! { 0.3y^2 + 0.7; fma = always, type = f64 }],
        )
    }
}

#[dispatch]
pub fn dispatched(x: f32) -> f32 {
    poly! { 0.3x^2 + 0.7x + 0.9 }
}

#[cfg(feature = "compensated")]
pub fn compensated(x: f64) -> f64 {
    poly! { 0.3x^2 + 0.7x + 0.9; scheme = compensated }
}

#[cfg(feature = "compensated-method")]
pub fn compensated_method(x: f64) -> f64 {
    Polynomial::ascending([0.3, 0.7]).eval_compensated(x)
}
