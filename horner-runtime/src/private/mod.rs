//! What the macros' expansions call. Not public API: any of it may change in any release.

mod checks;
mod class;
#[cfg(feature = "macros")]
mod gates;
mod lists;
mod numbers;
mod probe;
mod slices;

pub use crate::arithmetic::fusion::{Fma, SEPARATE, always, auto, const_always, const_auto};
pub use crate::arithmetic::{Arithmetic, Checked, Fusion, Length};
#[cfg(detects_cpu)]
pub use crate::cpu::FEATURES;
#[cfg(feature = "oracle")]
pub use crate::oracle::formula::{Op, verify};
pub use crate::slices::{Kernel, Outline, Points, Slices, run as run_slices};
pub use checks::{is_single, require_proof};
pub use class::*;
pub use lists::{InBlocks, Shape, empty_list, fold};
pub use numbers::*;
pub use probe::{Peek, Probe, copy, same_items, same_items_mut, same_type};
pub use slices::{MutableSlice, SharedSlice, common_length};
#[cfg(feature = "macros")]
pub use {
    crate::__horner_refuse_x87 as refuse_x87, crate::__horner_with_oracle as with_oracle,
    horner_macro::expand,
};
