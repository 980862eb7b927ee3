//! What the tests expect of this build and this CPU. Nothing here asks the library.

/// Whether every CPU of the target has FMA, among the targets on which the tests run.
pub const BUILD_FUSES: bool = cfg!(any(target_feature = "fma", target_arch = "aarch64"));

/// Whether a dispatched function or a slice call runs at a level above the baseline.
pub fn is_above_baseline() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && !std::env::var("HORNER_CPU_LEVEL").is_ok_and(|level| level == "baseline");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

pub fn fuses_when_dispatched() -> bool {
    BUILD_FUSES || is_above_baseline()
}
