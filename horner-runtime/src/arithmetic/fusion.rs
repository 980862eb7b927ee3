//! When a multiply-add is fused, and by what.

use super::Arithmetic;

/// A rounded product, then a rounded sum.
pub const SEPARATE: u8 = 0;
/// One rounding, in code that is compiled for an FMA instruction.
pub const HARDWARE: u8 = 1;
/// One rounding, in code that is not.
pub const EMULATED: u8 = 2;

/// One of the three constants above, as a type.
pub struct Fma<const HOW: u8>;

/// A way to carry out multiply-adds, and the types into which it lifts `f32` and `f64`.
pub trait Fusion {
    const FUSES: bool;
    type Single: Arithmetic<f32> + Copy;
    type Double: Arithmetic<f64> + Copy;
}

/// `fma = auto`, outside a function that enables FMA for itself.
pub(crate) type AsBuilt = Fma<{ auto(false) }>;

/// Whether the whole build may use an FMA instruction. Only `std` offers a portable way to one.
const BUILT_FOR_FMA: bool = cfg!(all(
    feature = "std",
    any(
        target_feature = "fma",
        all(target_arch = "aarch64", target_feature = "neon"),
        all(target_arch = "loongarch64", target_feature = "d"),
        all(target_arch = "riscv64", target_os = "linux"),
        target_arch = "powerpc64",
        target_arch = "s390x",
    )
));

/// `fma = auto`. `in_clone` says that the calling function enables FMA for itself.
pub const fn auto(in_clone: bool) -> u8 {
    if BUILT_FOR_FMA || (in_clone && cfg!(feature = "std")) { HARDWARE } else { SEPARATE }
}

/// `fma = always`.
pub const fn always(in_clone: bool) -> u8 {
    if auto(in_clone) == HARDWARE { HARDWARE } else { EMULATED }
}

/// Defines `a * b + c` with one rounding, as a `const fn` and as a faster plain one.
/// `IN_HARDWARE` says that the caller is compiled for an FMA instruction.
macro_rules! fused_multiply_adds {
    ($float:ident: $plain:ident, $constant:ident, $software:path, $emulate:path) => {
        #[inline(always)]
        pub(super) fn $plain<const IN_HARDWARE: bool>(a: $float, b: $float, c: $float) -> $float {
            if IN_HARDWARE { $constant::<true>(a, b, c) } else { $emulate(a, b, c) }
        }

        #[inline(always)]
        pub(super) const fn $constant<const IN_HARDWARE: bool>(
            a: $float,
            b: $float,
            c: $float,
        ) -> $float {
            #[cfg(feature = "std")]
            if IN_HARDWARE {
                return a.mul_add(b, c);
            }
            $software(a, b, c)
        }
    };
}

use super::software_fma as software;
fused_multiply_adds!(f32: fma_f32, const_fma_f32, software::fma_f32, software::fma_f32);
fused_multiply_adds!(f64: fma_f64, const_fma_f64, software::fma_f64, emulate_f64);

/// Outside `const`, something faster than our software may be at hand.
#[inline]
fn emulate_f64(a: f64, b: f64, c: f64) -> f64 {
    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    if crate::CpuLevel::detect() != crate::CpuLevel::Baseline {
        #[target_feature(enable = "fma")]
        fn instruction(a: f64, b: f64, c: f64) -> f64 {
            a.mul_add(b, c)
        }
        #[allow(unsafe_code)]
        // SAFETY: every level above the baseline has FMA.
        return unsafe { instruction(a, b, c) };
    }
    #[cfg(all(feature = "libm", not(feature = "std")))]
    return libm::fma(a, b, c);
    #[cfg(not(all(feature = "libm", not(feature = "std"))))]
    software::fma_f64(a, b, c)
}
