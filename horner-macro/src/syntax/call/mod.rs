//! The parts of a call around its formula: bindings, inputs and options.

pub mod arguments;
pub mod conflicts;
pub mod inputs;
pub mod options;
pub mod slices;
mod spelling;
