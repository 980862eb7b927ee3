//! The machine's limit: independent FMAs on the widest registers, with no loads or stores.

use crate::case::Case;

pub const LIMIT: [&str; 2] = ["limit", "FMA"];
/// FMAs per point in one run: so many that starting and finishing do not count.
pub const STEPS: usize = 192;

#[cfg(not(target_arch = "x86_64"))]
pub fn cases() -> Vec<Case> {
    Vec::new()
}

#[cfg(target_arch = "x86_64")]
pub fn cases() -> Vec<Case> {
    use crate::case::{POINTS, key};
    use horner_runtime::CpuLevel;
    use std::arch::x86_64::*;
    use std::hint::black_box;

    /// Enough to hide the latency of two FMA units, and few enough for AVX2's 16 registers.
    const CHAINS: usize = 12;

    macro_rules! spin {
        ($features:literal, $lanes:literal, $splat:ident, $fma:ident) => {{
            #[target_feature(enable = $features)]
            #[allow(unsafe_op_in_unsafe_fn)] // The intrinsics are unsafe on Rust 1.85.
            unsafe fn spin() {
                let half = black_box($splat(0.5));
                let mut chains = black_box([half; CHAINS]);
                for _ in 0..black_box(STEPS * POINTS / ($lanes * CHAINS)) {
                    for chain in &mut chains {
                        *chain = $fma(*chain, half, half);
                    }
                }
                black_box(chains);
            }
            spin as unsafe fn()
        }};
    }

    let spins = match CpuLevel::detect() {
        // These intrinsics need Rust 1.89, as the feature `wide` does.
        #[cfg(feature = "wide")]
        #[allow(clippy::incompatible_msrv)]
        CpuLevel::Avx512 => [
            ("f64", spin!("avx512f", 8, _mm512_set1_pd, _mm512_fmadd_pd)),
            ("f32", spin!("avx512f", 16, _mm512_set1_ps, _mm512_fmadd_ps)),
        ],
        CpuLevel::Avx2 => [
            ("f64", spin!("avx2,fma", 4, _mm256_set1_pd, _mm256_fmadd_pd)),
            ("f32", spin!("avx2,fma", 8, _mm256_set1_ps, _mm256_fmadd_ps)),
        ],
        _ => return Vec::new(),
    };
    let case = |(float, spin): (&str, unsafe fn())| {
        // SAFETY: the CPU's level has the features of the loop chosen for it.
        Case::new(key(LIMIT[0], float, LIMIT[1]), move |b| b.bench_local(|| unsafe { spin() }))
    };
    spins.map(case).into()
}
