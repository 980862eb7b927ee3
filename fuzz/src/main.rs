//! Feeds text to the whole macro pipeline, which must neither panic nor hang.
//! `docs/notation.md` has the command.
#![no_main]
// `#[dispatch]` and the fitting use the rest of these modules.
#![allow(dead_code)]

include!("stages.rs");
mod calls;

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
