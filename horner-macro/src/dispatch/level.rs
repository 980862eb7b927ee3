//! The instruction sets that a function is cloned for, and the code that asks the CPU for its own.

use proc_macro2::TokenStream;
use quote::quote;

/// An instruction set to clone for. These match `CpuLevel` in `horner-runtime`.
pub struct Level {
    pub name: &'static str,
    /// The number that is cached for this level. Zero means that the CPU has not been asked yet.
    pub code: u8,
    pub features: &'static [&'static str],
}

const AVX512: Level = Level {
    name: "avx512",
    code: 3,
    features: &["avx2", "fma", "avx512f", "avx512bw", "avx512dq", "avx512vl"],
};
const AVX2: Level = Level { name: "avx2", code: 2, features: &["avx2", "fma"] };
const BASELINE: Level = Level { name: "baseline", code: 1, features: &[] };

/// The levels, best first. The AVX-512 target features are stable from Rust 1.89.
pub const LEVELS: &[Level] =
    if cfg!(rust_1_89) { &[AVX512, AVX2, BASELINE] } else { &[AVX2, BASELINE] };

impl Level {
    pub fn is_baseline(&self) -> bool {
        self.features.is_empty()
    }

    /// A `cfg` predicate that holds if the build lacks one of this level's features.
    fn is_lacking(&self) -> TokenStream {
        let features = self.features;
        quote!(not(all(#(target_feature = #features),*)))
    }

    /// The attribute that drops this level's code from a build that has its features anyway.
    pub fn condition(&self) -> Option<TokenStream> {
        let is_lacking = self.is_lacking();
        (!self.is_baseline()).then(|| quote!(#[cfg(#is_lacking)]))
    }
}

/// A `cfg` predicate that holds in the builds that get clones.
///
/// Kernels and firmware turn SSE2 off, and must not touch vector registers. Clippy gets the item as
/// it was written, because it would lint the private clones of a public function by other rules.
pub fn clones_are_wanted() -> TokenStream {
    let is_lacking = LEVELS[0].is_lacking();
    quote!(all(target_arch = "x86_64", target_feature = "sse2", #is_lacking, not(clippy)))
}

/// An expression for the code of the CPU's level. After the first time it is one load.
pub fn detected() -> TokenStream {
    let tests = LEVELS.iter().filter(|level| !level.is_baseline()).map(|level| {
        let Level { code, features, .. } = level;
        quote!(if #(__horner_std::is_x86_feature_detected!(#features))&&* { #code })
    });
    let baseline = BASELINE.code;
    let atomic = quote!(::core::sync::atomic);
    quote!({
        static __HORNER_LEVEL: #atomic::AtomicU8 = #atomic::AtomicU8::new(0);
        #[cold]
        #[inline(never)]
        fn __horner_ask_the_cpu() -> ::core::primitive::u8 {
            // The calling crate may be `no_std`, though the program has `std`.
            extern crate std as __horner_std;
            let __horner_level = #(#tests else)* { #baseline };
            __HORNER_LEVEL.store(__horner_level, #atomic::Ordering::Relaxed);
            __horner_level
        }
        match __HORNER_LEVEL.load(#atomic::Ordering::Relaxed) {
            0 => __horner_ask_the_cpu(),
            __horner_level => __horner_level,
        }
    })
}

#[cfg(all(test, target_arch = "x86_64"))]
#[cfg(has_runtime)]
#[test]
fn the_levels_have_the_features_that_the_runtime_detects() {
    let ours = [AVX2, AVX512].map(|level| level.features);
    assert_eq!(ours, horner_runtime::__private::FEATURES);
}
