//! The instruction sets that a function is cloned for, and the code that asks the CPU for its own.

use proc_macro2::TokenStream;
use quote::quote;

/// An instruction set to clone for. These match `CpuLevel` in `horner-runtime`.
pub struct Level {
    /// As `HORNER_CPU_LEVEL` spells it.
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

    /// The attribute that compiles a function for this level.
    pub fn enable(&self) -> Option<TokenStream> {
        let features = self.features.join(",");
        (!self.is_baseline()).then(|| quote!(#[target_feature(enable = #features)]))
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
///
/// It follows `CpuLevel::detect`, which an attribute has no path to call.
pub fn detected() -> TokenStream {
    let tests =
        LEVELS.iter().filter(|level| !level.is_baseline()).enumerate().map(|(at, level)| {
            let Level { code, features, .. } = level;
            let lower = LEVELS[at + 1..].iter().map(|lower| lower.name);
            quote! {
                if #(__horner_limit != #lower &&)*
                    #(__horner_std::is_x86_feature_detected!(#features))&&* { #code }
            }
        });
    let baseline = BASELINE.code;
    let (atomic, cell) = (quote!(::core::sync::atomic), quote!(::core::cell::Cell));
    let relaxed = quote!(#atomic::Ordering::Relaxed);
    quote!({
        static __HORNER_LEVEL: #atomic::AtomicU8 = #atomic::AtomicU8::new(0);
        #[cold]
        #[inline(never)]
        fn __horner_ask_the_cpu() -> ::core::primitive::u8 {
            // The calling crate may be `no_std`, though the program has `std`.
            extern crate std as __horner_std;
            // Reading the environment may allocate, and the allocator may call this function.
            __horner_std::thread_local! {
                static __HORNER_IS_ASKING: #cell<::core::primitive::bool> =
                    const { #cell::new(false) };
            }
            if __HORNER_IS_ASKING.replace(true) {
                return #baseline;
            }
            let __horner_limit = __horner_std::env::var_os("HORNER_CPU_LEVEL").unwrap_or_default();
            let __horner_level = #(#tests else)* { #baseline };
            // If another thread was first, its answer stands, so that the level never changes.
            let _ = __HORNER_LEVEL.compare_exchange(0, __horner_level, #relaxed, #relaxed);
            __HORNER_LEVEL.load(#relaxed)
        }
        match __HORNER_LEVEL.load(#relaxed) {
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
