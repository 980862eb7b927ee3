//! Correctly rounded multiply-adds that need no hardware.
//!
//! A platform's own `fma` and `fmaf` are avoided: some misround (compiler-builtins issue 1262,
//! Julia issue 43088), and `fma = always` promises the same bits everywhere.

/// The product is exact in `f64`. Rounding the sum to odd makes the second rounding harmless.
#[inline]
pub(crate) const fn fma_f32(a: f32, b: f32, c: f32) -> f32 {
    let (product, c) = (a as f64 * b as f64, c as f64);
    let sum = product + c;
    // Knuth's TwoSum gives what the sum lost to rounding.
    let from_c = sum - product;
    let lost = (product - (sum - from_c)) + (c - from_c);
    // False for NaN, which is what `lost` is when the sum is not finite.
    let inexact = lost.abs() > 0.0;
    let overshot = inexact && (lost < 0.0) != (sum < 0.0);
    f64::from_bits((sum.to_bits() - overshot as u64) | inexact as u64) as f32
}

pub(crate) const fn fma_f64(a: f64, b: f64, c: f64) -> f64 {
    if a == 0.0 || b == 0.0 || !a.is_finite() || !b.is_finite() {
        return a * b + c;
    }
    if c == 0.0 {
        return a * b;
    }
    if !c.is_finite() {
        return c;
    }
    let ((a_digits, a_scale), (b_digits, b_scale)) = (unpack(a), unpack(b));
    let (c_digits, c_scale) = unpack(c);
    // Both terms start near bit 125, so one loses bits only when it is too small to cancel the other.
    let (product, product_scale) = ((a_digits * b_digits) << 20, a_scale + b_scale - 20);
    let (addend, addend_scale) = (c_digits << 73, c_scale - 73);
    let scale = if product_scale > addend_scale { product_scale } else { addend_scale };
    let sum = align(product, scale - product_scale, (a < 0.0) != (b < 0.0))
        + align(addend, scale - addend_scale, c < 0.0);
    match sum {
        0 => 0.0,
        1.. => round(sum.unsigned_abs(), scale),
        _ => -round(sum.unsigned_abs(), scale),
    }
}

/// `|x|` as `digits * 2^scale`, with exactly 53 digits.
const fn unpack(x: f64) -> (u128, i32) {
    let bits = x.abs().to_bits();
    let biased = (bits >> 52) as i32;
    if biased == 0 {
        let shift = bits.leading_zeros() as i32 - 11;
        ((bits << shift) as u128, -1074 - shift)
    } else {
        ((bits & ((1 << 52) - 1) | 1 << 52) as u128, biased - 1075)
    }
}

/// Shifts right, leaving the last bit set if anything fell off.
const fn align(digits: u128, shift: i32, negative: bool) -> i128 {
    let kept = if shift < 128 { digits >> shift } else { 0 };
    let kept = (kept | ((digits.trailing_zeros() as i32) < shift) as u128) as i128;
    if negative { -kept } else { kept }
}

/// The `f64` nearest to `digits * 2^scale`, ties to even.
const fn round(digits: u128, scale: i32) -> f64 {
    let mut excess = 128 - digits.leading_zeros() as i32 - 53;
    if scale + excess < -1074 {
        excess = -1074 - scale;
    }
    let kept = match excess {
        ..=0 => digits << -excess,
        1..128 => (digits + (1 << (excess - 1)) - 1 + ((digits >> excess) & 1)) >> excess,
        _ => 0,
    };
    // The leading digit adds one to the exponent field, and a carry out of it one more.
    let bits = (((scale + excess + 1074) as u64) << 52) + kept as u64;
    if bits < f64::INFINITY.to_bits() { f64::from_bits(bits) } else { f64::INFINITY }
}

#[cfg(test)]
mod tests {
    use super::{fma_f32, fma_f64};

    macro_rules! agrees_with_mul_add {
        ($test:ident, $software:ident, $float:ident, $bits:ident) => {
            #[test]
            fn $test() {
                let mut rng = fastrand::Rng::with_seed(1);
                let edges = [
                    0.0,
                    -0.0,
                    1.0,
                    $float::MAX,
                    $float::MIN_POSITIVE,
                    $float::from_bits(1),
                    $float::INFINITY,
                    $float::NAN,
                ];
                // Short significands make ties common.
                let mut draw = || match rng.u8(..8) {
                    0 => edges[rng.usize(..edges.len())],
                    1..4 => $float::from_bits(rng.$bits(..)),
                    _ => $float::from_bits(
                        rng.$bits(..) & (!0 << rng.u32(..$float::MANTISSA_DIGITS)),
                    ),
                };
                for _ in 0..100_000 {
                    let (a, b) = (draw(), draw());
                    let p = a * b;
                    let beside = $float::from_bits(p.to_bits() ^ 1);
                    for c in [draw(), -p, -beside, p * 0.37, p * 1e7, p * -1e16, p * 1e-16] {
                        let (got, want) = ($software(a, b, c), a.mul_add(b, c));
                        let same =
                            got.to_bits() == want.to_bits() || (got.is_nan() && want.is_nan());
                        assert!(same, "{a:e} * {b:e} + {c:e}: {got:e}, not {want:e}");
                    }
                }
            }
        };
    }
    agrees_with_mul_add!(f32_agrees_with_the_platform, fma_f32, f32, u32);
    agrees_with_mul_add!(f64_agrees_with_the_platform, fma_f64, f64, u64);

    #[test]
    fn a_near_tie_is_not_rounded_twice() {
        // (1 + 2^-12)^2 is halfway between two f32, and 2^-80 is too small to show in an f64 sum.
        let a = 1.0 + 2f32.powi(-12);
        assert_eq!(fma_f32(a, a, 2f32.powi(-80)), 1.0 + 2f32.powi(-11) + 2f32.powi(-23));
    }
}
