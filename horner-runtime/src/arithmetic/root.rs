//! The square root, by the target's instruction wherever there is a route to it: `core` has none.
//! Every route rounds correctly, so the features of a build do not change a result.
#![allow(unsafe_code, unreachable_code)]

macro_rules! root {
    (
        $name:ident, $float:ident, $has_fpu:meta, $software:path,
        x86: $x86:ident $splat:ident $first:ident, neon: $neon:ident $dup:ident $lane:ident,
        risc: $risc:literal
    ) => {
        #[inline(always)]
        pub fn $name(a: $float) -> $float {
            #[cfg(feature = "std")]
            return a.sqrt();
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            // SAFETY: the build has SSE2.
            return unsafe {
                use core::arch::x86_64::{$first, $splat, $x86};
                $first($x86($splat(a)))
            };
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            // SAFETY: the build has NEON.
            return unsafe {
                use core::arch::aarch64::{$dup, $lane, $neon};
                $lane::<0>($neon($dup(a)))
            };
            #[cfg(all($has_fpu, any(target_arch = "riscv32", target_arch = "riscv64", target_arch = "loongarch64")))]
            // SAFETY: the build has this instruction, which touches only its operands and the
            // status flags.
            return unsafe {
                let root;
                core::arch::asm!(
                    concat!($risc, " {}, {}"), lateout(freg) root, in(freg) a,
                    options(pure, nomem, nostack),
                );
                root
            };
            // On Cortex-M, `asm!` takes no operands in float registers. Only `f32` gets here.
            #[cfg(all($has_fpu, target_arch = "arm"))]
            // SAFETY: the build has this instruction, and every register that it changes is declared.
            return unsafe {
                let mut root = a;
                core::arch::asm!(
                    "vmov s15, {0}", "vsqrt.f32 s15, s15", "vmov {0}, s15",
                    inout(reg) root, out("s15") _, options(pure, nomem, nostack),
                );
                root
            };
            $software(a)
        }
    };
}

root! {
    single, f32, fma_f32, super::bit_steps::single::software_root,
    x86: _mm_sqrt_ps _mm_set1_ps _mm_cvtss_f32, neon: vsqrt_f32 vdup_n_f32 vget_lane_f32,
    risc: "fsqrt.s"
}
root! {
    double, f64, fma_f64, super::bit_steps::double::software_root,
    x86: _mm_sqrt_pd _mm_set1_pd _mm_cvtsd_f64, neon: vsqrt_f64 vdup_n_f64 vget_lane_f64,
    risc: "fsqrt.d"
}
