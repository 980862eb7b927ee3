//! Enums whose variants the user writes as words, such as the functions and the schemes.

/// Declares such an enum from one list, in which each variant stands beside its word.
macro_rules! words {
    ($(#[$doc:meta])* pub enum $name:ident { $($variant:ident = $word:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant,)*
        }

        #[allow(dead_code, reason = "few of these enums need all three")]
        impl $name {
            /// Each word with its variant, in the order of the variants.
            pub const ALL: [(&str, Self); [$($word),*].len()] = [$(($word, Self::$variant)),*];

            pub fn named(word: &str) -> Option<Self> {
                match word {
                    $($word => Some(Self::$variant),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                Self::ALL[self as usize].0
            }
        }
    };
}

pub(super) use words;
