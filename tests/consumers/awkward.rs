//! A crate that makes every assumption of an expansion false. It is built in each edition.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, unused, rust_2018_idioms, unused_qualifications, unused_results)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

/// The dependency is renamed, and reached through a re-export under other names.
mod facade {
    pub use renamed::{
        coeffs, derivs, dispatch as cloned, explain, poly as evaluate, taylor, verify,
    };
}

#[rustfmt::skip]
mod shadowed {
    #[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
    mod names {
        pub mod core {}
        pub mod std {}
        pub mod horner_runtime {}
        pub struct Option;
        pub struct Some;
        pub struct None;
        pub struct u32;
        pub struct i128;
        pub trait Copy {}
        pub trait Clone {}
        pub trait Sized {}
        pub const t0: () = ();
        pub const site: () = ();
    }
    #[allow(unused_imports, clippy::wildcard_imports)]
    use self::names::*;
    use crate::facade::{cloned, coeffs, derivs, evaluate, explain, taylor, verify};

    #[allow(unused_macros)]
    macro_rules! debug_assert { ($($t:tt)*) => { "not the real one" }; }

    pub const PI_AND_MORE: [f64; 2] = coeffs!(3.141592653589793x + 2.718281828459045);
    pub const SIZES: [usize; 2] = coeffs!(3x + 2; type = usize);
    pub const TEXT: &str = explain!(3x^2 + 1);

    pub const fn typed(x: f32) -> f32 {
        evaluate!(3.14159265x^2 - (x - 0.1); type = f32, over = 0.0..=2.0, max_error = 1e-5)
    }

    pub fn whole(n: u64) -> [u64; 3] {
        taylor!(n^2 - 3n + 1000000007)
    }

    #[cloned]
    pub fn ratio(xs: &mut [f64], gain: f64) {
        for x in xs {
            let [y, slope] = derivs!({gain}*x^2 / (x + 0.5), x = *x; order = 1, overflow = guard);
            *x = evaluate!(y + slope/3; scheme = compensated, fma = always);
        }
    }

    pub fn by_operators(list: &[f64], t: f64) -> [f64; 2] {
        derivs!(3.14159265t^2 + chebyshev(list, 1 - t); order = 1, numbers = f64)
    }

    pub fn ulps() -> f64 {
        verify!("1.4142135623730951x² + 1"; over = 0.0..=1.0).max_ulp
    }
}

fn main() {
    let mut xs = [0.5];
    shadowed::ratio(&mut xs, 4.0);
    assert!((xs[0] - 2.0).abs() < 1e-15);
    assert!((shadowed::typed(2.0) - 10.666_371).abs() < 1e-5);
    assert!((shadowed::PI_AND_MORE[1] - std::f64::consts::PI).abs() < 1e-20);
    assert_eq!((shadowed::whole(5), shadowed::SIZES), ([1_000_000_017, 7, 1], [2, 3]));
    assert!((shadowed::by_operators(&[1.0, 2.0], 0.0)[1] + 2.0).abs() < 1e-15);
    assert!(shadowed::TEXT.contains("horner") && shadowed::ulps() < 2.0);
}
