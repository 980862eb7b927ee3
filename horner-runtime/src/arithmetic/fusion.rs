//! When a multiply-add is fused, and by what.

use super::{Arithmetic, software_fma};

/// A rounded product, then a rounded sum.
pub const SEPARATE: u8 = 0;
/// One rounding, in code that is compiled for an FMA instruction.
pub const HARDWARE: u8 = 1;
/// One rounding, in code that may not be.
pub const EMULATED: u8 = 2;

/// One of the three constants above, as a type.
pub struct Fma<const HOW: u8>;

/// A way to carry out multiply-adds, and the types into which it lifts `f32` and `f64`.
pub trait Fusion {
    const FUSES: bool;
    /// Whether the code is compiled for an FMA instruction.
    const IN_HARDWARE: bool = false;
    type Single: Arithmetic<f32> + Copy;
    type Double: Arithmetic<f64> + Copy;
}

/// `fma = auto`, outside a function that enables FMA for itself.
pub(crate) type AsBuilt = Fma<{ auto(false) }>;

/// `fma = auto`. `in_clone` says that the calling function enables FMA for itself, and runs only on
/// a CPU that has it. A target that can fuse only `f32` does not fuse unasked.
pub const fn auto(in_clone: bool) -> u8 {
    if cfg!(fma_f64) || (in_clone && cfg!(detects_cpu)) { HARDWARE } else { SEPARATE }
}

/// `fma = always`.
pub const fn always(in_clone: bool) -> u8 {
    if auto(in_clone) == HARDWARE { HARDWARE } else { EMULATED }
}

/// `fma = auto` with the `type` option, whose steps are `const fn`. Those can reach the
/// instruction only by `mul_add`, which needs `std`, and is `const` from Rust 1.94.
pub const fn const_auto(in_clone: bool) -> u8 {
    if cfg!(const_mul_add) { auto(in_clone) } else { SEPARATE }
}

/// `fma = always` with the `type` option. An unoptimised clone does not inline `mul_add`, which
/// would then call the platform's `fma`.
pub const fn const_always(in_clone: bool) -> u8 {
    let is_inlined = !cfg!(any(unoptimised, debug_assertions));
    if const_auto(in_clone && is_inlined) == HARDWARE { HARDWARE } else { EMULATED }
}

/// Defines `a * b + c` with one rounding, as a plain function and as a `const fn`.
/// `IN_HARDWARE` says that the caller is compiled for an FMA instruction.
macro_rules! fused_multiply_adds {
    ($float:ident: $name:ident, $constant:ident, $emulate:path) => {
        #[inline(always)]
        pub(super) fn $name<const IN_HARDWARE: bool>(a: $float, b: $float, c: $float) -> $float {
            #[cfg(any(detects_cpu, $name))]
            #[allow(unsafe_code)]
            if const { IN_HARDWARE || cfg!($name) } {
                // SAFETY: the whole build has the instruction, or else the caller is a clone or a
                // slice kernel, which runs only after the CPU has reported it.
                return unsafe { super::hardware_fma::$name(a, b, c) };
            }
            $emulate(a, b, c)
        }

        #[inline(always)]
        pub(super) const fn $constant<const IN_HARDWARE: bool>(
            a: $float,
            b: $float,
            c: $float,
        ) -> $float {
            #[cfg(const_mul_add)]
            #[allow(clippy::incompatible_msrv)]
            if IN_HARDWARE {
                return a.mul_add(b, c);
            }
            software_fma::$name(a, b, c)
        }
    };
}

fused_multiply_adds!(f32: fma_f32, const_fma_f32, software_fma::fma_f32);
fused_multiply_adds!(f64: fma_f64, const_fma_f64, emulate_f64);

/// Outside `const`, something faster than our software may be available.
#[inline]
fn emulate_f64(a: f64, b: f64, c: f64) -> f64 {
    #[cfg(detects_cpu)]
    #[allow(unsafe_code)]
    if crate::CpuLevel::detect() != crate::CpuLevel::Baseline {
        // SAFETY: every level above the baseline has FMA.
        return unsafe { super::hardware_fma::fma_f64(a, b, c) };
    }
    #[cfg(all(feature = "libm", not(feature = "std")))]
    return libm::fma(a, b, c);
    #[cfg(not(all(feature = "libm", not(feature = "std"))))]
    software_fma::fma_f64(a, b, c)
}
