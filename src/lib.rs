//! Holds the tests, examples and benchmarks of the workspace. The library is `horner-runtime`.

/// `next_up` and `next_down` for tests on Rust 1.85, which lacks them. They take finite values.
pub trait NextFloat: Sized + std::ops::Neg<Output = Self> {
    fn next_up(self) -> Self;

    fn next_down(self) -> Self {
        -NextFloat::next_up(-self)
    }
}

macro_rules! next_float {
    ($($float:ident)*) => {$(
        impl NextFloat for $float {
            fn next_up(self) -> Self {
                let magnitude = self.abs().to_bits();
                if self < 0.0 { -Self::from_bits(magnitude - 1) } else { Self::from_bits(magnitude + 1) }
            }
        }
    )*};
}

next_float!(f32 f64);

/// Runs the code in the README and the manual as doctests.
macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme: "../README.md",
    accuracy: "../docs/accuracy.md",
    approx: "../docs/approx.md",
    dispatch: "../docs/dispatch.md",
    lists: "../docs/lists.md",
    notation: "../docs/notation.md",
    oracle: "../docs/oracle.md",
    recipes: "../docs/recipes.md",
    runtime: "../docs/runtime.md",
    schemes: "../docs/schemes.md",
    slices: "../docs/slices.md",
    types: "../docs/types.md",
}
