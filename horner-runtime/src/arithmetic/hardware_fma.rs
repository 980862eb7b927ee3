//! The FMA instruction of each target, by a route that needs no `std`.
//!
//! `core::arch` is preferred, because the optimiser can vectorise it, which it cannot do to `asm!`.
//! `build.rs` lists the targets, and sets `fma_f32` and `fma_f64` for them.
//!
//! Each function computes `a * b + c`. The caller must know that the CPU has the instruction.
#![allow(unsafe_code)]

/// `mul_add` is the instruction if the whole build has it. In a `#[dispatch]` clone it would be a
/// call to the platform's `fma` wherever it is not inlined, so it is not used there.
#[cfg(all(feature = "std", fma_f64))]
mod route {
    #[inline(always)]
    pub unsafe fn fma_f32(a: f32, b: f32, c: f32) -> f32 {
        a.mul_add(b, c)
    }

    #[inline(always)]
    pub unsafe fn fma_f64(a: f64, b: f64, c: f64) -> f64 {
        a.mul_add(b, c)
    }
}

#[cfg(not(all(feature = "std", fma_f64)))]
mod route {
    macro_rules! instruction {
        (
            $name:ident, $float:ty, $has_it:meta,
            x86: $x86:ident on $vector:ident of $lanes:literal as [$($lane:tt)*] or $vex:literal,
            neon: $neon:ident, $splat:ident,
            risc: $risc:literal
        ) => {
            /// A debug build vectorises nothing, and would make two slow calls for the intrinsic.
            #[cfg(all(detects_cpu, unoptimised))]
            #[inline(always)]
            pub unsafe fn $name(mut a: $float, b: $float, c: $float) -> $float {
                // SAFETY: the caller knows that the CPU has this instruction, which touches only
                // its operands and the status flags.
                unsafe {
                    core::arch::asm!(
                        concat!($vex, " {}, {}, {}"),
                        inout(xmm_reg) a, in(xmm_reg) b, in(xmm_reg) c,
                        options(pure, nomem, nostack),
                    );
                }
                a
            }

            #[cfg(any(detects_cpu, all($has_it, any(target_arch = "x86", target_arch = "x86_64"))))]
            #[cfg(not(all(detects_cpu, unoptimised)))]
            #[inline]
            #[target_feature(enable = "fma")]
            pub unsafe fn $name(a: $float, b: $float, c: $float) -> $float {
                #[cfg(target_arch = "x86")]
                use core::arch::x86::{$vector, $x86};
                #[cfg(target_arch = "x86_64")]
                use core::arch::x86_64::{$vector, $x86};
                use core::mem::transmute;
                // The arrays are written out. `[a; 4]` is a loop, which keeps this function from being
                // inlined at opt-level "z".
                type Lanes = [$float; $lanes];
                // SAFETY: the vector is an array of floats, and this function enables FMA.
                unsafe {
                    transmute::<$vector, Lanes>($x86(
                        transmute::<Lanes, $vector>([$((a, $lane).0),*]),
                        transmute::<Lanes, $vector>([$((b, $lane).0),*]),
                        transmute::<Lanes, $vector>([$((c, $lane).0),*]),
                    ))[0]
                }
            }

            #[cfg(all($has_it, any(target_arch = "aarch64", target_arch = "arm64ec")))]
            #[inline(always)]
            pub unsafe fn $name(a: $float, b: $float, c: $float) -> $float {
                use core::arch::aarch64::{$neon, $splat};
                // SAFETY: the build has NEON.
                unsafe { $neon::<0>(c, a, $splat(b)) }
            }

            #[cfg(all(
                $has_it,
                any(target_arch = "riscv32", target_arch = "riscv64", target_arch = "loongarch64")
            ))]
            #[inline(always)]
            pub unsafe fn $name(a: $float, b: $float, c: $float) -> $float {
                let result;
                // SAFETY: the build has this instruction, which touches only its operands and the
                // status flags.
                unsafe {
                    core::arch::asm!(
                        concat!($risc, " {}, {}, {}, {}"),
                        lateout(freg) result, in(freg) a, in(freg) b, in(freg) c,
                        options(pure, nomem, nostack),
                    );
                }
                result
            }
        };
    }

    instruction! {
        fma_f32, f32, fma_f32,
        x86: _mm_fmadd_ss on __m128 of 4 as [0 1 2 3] or "vfmadd213ss",
        neon: vfmas_lane_f32, vdup_n_f32,
        risc: "fmadd.s"
    }
    instruction! {
        fma_f64, f64, fma_f64,
        x86: _mm_fmadd_sd on __m128d of 2 as [0 1] or "vfmadd213sd",
        neon: vfmad_lane_f64, vdup_n_f64,
        risc: "fmadd.d"
    }

    /// On Cortex-M, `asm!` takes no operands in float registers, so they go through integer ones.
    /// That is slower than not fusing, but far faster than emulating.
    #[cfg(all(fma_f32, target_arch = "arm"))]
    #[inline(always)]
    pub unsafe fn fma_f32(a: f32, b: f32, mut c: f32) -> f32 {
        // SAFETY: the build has this instruction, and every register that it changes is declared.
        unsafe {
            core::arch::asm!(
                "vmov s13, s14, {a}, {b}",
                "vmov s15, {c}",
                "vfma.f32 s15, s13, s14",
                "vmov {c}, s15",
                a = in(reg) a, b = in(reg) b, c = inout(reg) c,
                out("s13") _, out("s14") _, out("s15") _,
                options(pure, nomem, nostack),
            );
        }
        c
    }
}

#[cfg(any(detects_cpu, fma_f32))]
pub use route::fma_f32;
#[cfg(any(detects_cpu, fma_f64))]
pub use route::fma_f64;
