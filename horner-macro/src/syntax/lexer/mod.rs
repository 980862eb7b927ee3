//! Tokens or text to lexemes. Each piece is read alone; `reading` then judges the whole formula.

pub mod characters;
mod cursor;
mod latex;
pub mod number;
pub mod text;
pub mod tokens;
