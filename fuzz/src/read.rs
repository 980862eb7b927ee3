//! Feeds text to the syntax stage alone, which is far quicker than the whole pipeline. It must
//! neither panic nor hang, and each of its errors must say what to do.
#![no_main]
// The later stages use the rest of these modules.
#![allow(dead_code, unused_imports)]

mod calls;
#[path = "../../horner-macro/src/error.rs"]
mod error;
#[path = "../../horner-macro/src/limits.rs"]
mod limits;
#[path = "../../horner-macro/src/number/mod.rs"]
mod number;
#[path = "../../horner-macro/src/syntax/mod.rs"]
mod syntax;
#[path = "../../horner-macro/src/tokens.rs"]
mod tokens;

use syntax::Macro;

const MACROS: [Macro; 5] =
    [Macro::Poly, Macro::Derivs, Macro::Coeffs, Macro::Verify, Macro::Approx];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    calls::for_each(data, &MACROS, |kind, input| {
        if let Err(error) = syntax::parse(kind, input) {
            assert!(error.text().contains("\nhelp: "), "{}", error.text());
        }
    });
});
