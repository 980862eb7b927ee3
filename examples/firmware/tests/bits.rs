//! The table of bits, on the Cortex-M4F.

#![no_std]
#![no_main]

#[path = "../../../tests/bits/check.rs"]
mod check;

#[unsafe(no_mangle)]
fn main() -> bool {
    let agrees = check::f32_mismatches() + check::f64_mismatches() == 0;
    board::print(if agrees { c"the bits match the table\n" } else { c"the bits differ\n" });
    agrees
}
