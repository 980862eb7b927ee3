//! The macros, called as a user calls them.

// rustfmt would space `x^2` out as an exclusive or.
#[rustfmt::skip]
mod accuracy;
#[rustfmt::skip]
mod derivatives;
#[rustfmt::skip]
mod engine;
#[rustfmt::skip]
mod extremes;
#[rustfmt::skip]
mod lists;
#[rustfmt::skip]
mod numbers;
#[rustfmt::skip]
mod types;
#[rustfmt::skip]
mod values;
