// A proc-macro crate cannot be linked, so its modules are compiled into each target.

#[path = "../../horner-macro/src/algebra/mod.rs"]
mod algebra;
#[path = "../../horner-macro/src/check/mod.rs"]
mod check;
#[path = "../../horner-macro/src/emit/mod.rs"]
mod emit;
#[path = "../../horner-macro/src/error.rs"]
mod error;
#[path = "../../horner-macro/src/expand/mod.rs"]
mod expand;
#[cfg(feature = "approx")]
#[path = "../../horner-macro/src/fit/mod.rs"]
mod fit;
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
