//! Runs the cases that `forwarding.rs` writes.

#![allow(unused_parens, unused_braces)]

use renamed::{derivs, poly};

const A: i64 = 3;
const B: i64 = 5;
const C: i64 = 14;

/// An endless table in which each entry is its own index.
struct Indices;

impl std::ops::Index<i64> for Indices {
    type Output = i64;

    fn index(&self, index: i64) -> &i64 {
        Box::leak(Box::new(index))
    }
}

/// Its two values may print alike, and differ only in how they group.
macro_rules! difference {
    ($first:expr, $second:expr) => {
        poly!($first - $second)
    };
}

fn main() {
    include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../forwarded_cases.rs"));
}
