//! The parts of a call around its formula: bindings, inputs and options.

pub mod arguments;
pub mod inputs;
pub mod numbers;
pub mod options;
pub mod rules;
pub mod slices;
mod spelling;
