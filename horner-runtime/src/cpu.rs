//! What the CPU that runs the program can do.

use core::fmt;

/// The instruction set that `#[dispatch]` and the slice methods choose at run time.
///
/// ```
/// println!("running the {} code", horner_runtime::CpuLevel::detect());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CpuLevel {
    /// Whatever the build targets. It is the only level off x86-64, without SSE2, and without the
    /// `std` feature.
    Baseline,
    /// AVX2 and FMA.
    Avx2,
    /// AVX-512 F, BW, DQ and VL, on top of [`Avx2`](Self::Avx2). It needs Rust 1.89.
    Avx512,
}

impl CpuLevel {
    /// The highest level that this CPU supports. The answer is cached.
    ///
    /// The environment variable `HORNER_CPU_LEVEL`, set to `baseline` or `avx2`, lowers it, so that
    /// one machine can test each level. It is read once, and any other value is ignored.
    #[inline]
    #[must_use]
    pub fn detect() -> Self {
        #[cfg(detects_cpu)]
        return x86::level();
        #[cfg(not(detects_cpu))]
        Self::Baseline
    }
}

impl fmt::Display for CpuLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Baseline => "baseline",
            Self::Avx2 => "AVX2+FMA",
            Self::Avx512 => "AVX-512",
        })
    }
}

#[cfg(detects_cpu)]
pub use x86::FEATURES;
#[cfg(detects_cpu)]
pub(crate) use x86::with_features_of;

/// Without detection, a level's code is compiled only if the whole build has its features.
#[cfg(all(avx2_vectors, not(detects_cpu)))]
macro_rules! with_features_of {
    ($level:ident, $function:item) => {
        $function
    };
}
#[cfg(all(avx2_vectors, not(detects_cpu)))]
pub(crate) use with_features_of;

#[cfg(detects_cpu)]
mod x86 {
    use super::CpuLevel;
    use core::cell::Cell;
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

    /// Defines everything that names a level's features. `$test` asks the CPU for them.
    macro_rules! levels {
        ($($level:ident, $test:ident: [$($feature:tt)*];)*) => {
            /// The target features of each level above the baseline, lowest first.
            pub const FEATURES: &[&[&str]] = &[$(&[$($feature),*]),*];

            $(fn $test() -> bool {
                $(std::is_x86_feature_detected!($feature))&&*
            })*

            /// Compiles a function for a level. Call it only if `CpuLevel::detect` gives that level.
            macro_rules! with_features_of {
                $(($level, $function:item) => { $(#[target_feature(enable = $feature)])* $function };)*
            }
            pub(crate) use with_features_of;
        };
    }

    // The macro crate has these lists too, because an attribute has no path by which to reach this
    // crate. A test compares the two.
    levels! {
        Avx2, has_avx2: ["avx2" "fma"];
        Avx512, has_avx512: ["avx2" "fma" "avx512f" "avx512bw" "avx512dq" "avx512vl"];
    }

    static CACHED: AtomicU8 = AtomicU8::new(u8::MAX);

    #[inline]
    pub(super) fn level() -> CpuLevel {
        match CACHED.load(Relaxed) {
            2 => CpuLevel::Avx512,
            1 => CpuLevel::Avx2,
            0 => CpuLevel::Baseline,
            _ => ask_the_cpu(),
        }
    }

    #[cold]
    fn ask_the_cpu() -> CpuLevel {
        // Reading the environment may allocate, and the allocator may be dispatched itself.
        std::thread_local!(static IS_ASKING: Cell<bool> = const { Cell::new(false) });
        if IS_ASKING.replace(true) {
            return CpuLevel::Baseline;
        }
        let limit = std::env::var_os("HORNER_CPU_LEVEL").unwrap_or_default();
        let found = if limit == "baseline" || !has_avx2() {
            CpuLevel::Baseline
        } else if limit != "avx2" && cfg!(detects_avx512) && has_avx512() {
            CpuLevel::Avx512
        } else {
            CpuLevel::Avx2
        };
        // If another thread was first, its answer stands, so that the level never changes.
        let _ = CACHED.compare_exchange(u8::MAX, found as u8, Relaxed, Relaxed);
        level()
    }
}
