//! `#[dispatch]` on modules, `impl`s and traits, and among other macros.
#![deny(warnings)]

#[path = "../common/machine.rs"]
mod machine;
mod methods;
mod modules;
mod tokens;
mod trait_impls;
mod traits;

/// `10x - 1` at 0.1 is zero if the product is rounded, and 2⁻⁵⁴ if it is fused.
const X: f64 = 0.1;

#[track_caller]
fn assert_dispatched(y: f64) {
    assert_eq!(y, if machine::fuses_when_dispatched() { f64::EPSILON / 4.0 } else { 0.0 });
}
