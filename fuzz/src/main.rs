//! Feeds text to the whole macro pipeline, which must neither panic nor hang.
//! `docs/notation.md` has the command.
#![no_main]
// `#[dispatch]` and the fitting use the rest of these modules.
#![allow(dead_code)]

// A proc-macro crate cannot be linked, so its modules are compiled in.
#[path = "../../horner-macro/src/algebra/mod.rs"]
mod algebra;
mod calls;
#[path = "../../horner-macro/src/check/mod.rs"]
mod check;
#[path = "../../horner-macro/src/emit/mod.rs"]
mod emit;
#[path = "../../horner-macro/src/error.rs"]
mod error;
#[path = "../../horner-macro/src/expand/mod.rs"]
mod expand;
#[path = "../../horner-macro/src/limits.rs"]
mod limits;
#[path = "../../horner-macro/src/number/mod.rs"]
mod number;
#[path = "../../horner-macro/src/schedule/mod.rs"]
mod schedule;
#[path = "../../horner-macro/src/syntax/mod.rs"]
mod syntax;
#[path = "../../horner-macro/src/tokens.rs"]
mod tokens;

use quote::quote;
use syntax::Macro;

const MACROS: [Macro; 7] = [
    Macro::Poly,
    Macro::Derivs,
    Macro::Taylor,
    Macro::Coeffs,
    Macro::Explain,
    Macro::Verify,
    Macro::Approx,
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    calls::for_each(data, &MACROS, |kind, input| {
        if let Err(error) = expand::expand(kind, &quote!(horner), input) {
            error.to_compile_error();
        }
    });
});
