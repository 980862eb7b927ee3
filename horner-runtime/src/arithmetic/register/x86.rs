//! SSE2, AVX2 and AVX-512.
#![allow(clippy::incompatible_msrv)] // AVX-512 is compiled only by a Rust that has it.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

/// The body of `in_order`. Only a function that enables a register's feature may name it in `asm!`.
#[cfg(not(miri))]
macro_rules! in_order {
    ($value:ident: $raw:ty, $class:ident, $feature:literal) => {{
        #[inline]
        #[target_feature(enable = $feature)]
        unsafe fn keep(mut value: $raw) -> $raw {
            // SAFETY: the statement is empty.
            unsafe {
                core::arch::asm!("/* {} */", inout($class) value, options(nomem, nostack, preserves_flags));
            }
            value
        }
        keep($value)
    }};
}

#[cfg(avx2_vectors)]
macro_rules! with_features {
    ($level:ident) => {
        #[inline(always)]
        fn with_features<B>(work: impl FnOnce() -> B) -> B {
            crate::cpu::with_features_of! { $level, #[inline] unsafe fn call<B>(work: impl FnOnce() -> B) -> B { work() } }
            // SAFETY: the type is used only on a CPU of this level.
            unsafe { call(work) }
        }
    };
}

/// `are_within` by the extremes of the floats' top 32 bits, which takes two instructions a vector.
///
/// Among floats of one sign, these words are ordered as the magnitudes are, with NaN above infinity.
/// The positive floats are the greatest as signed words, and the negative ones as unsigned words.
#[cfg(avx2_vectors)]
macro_rules! are_within_by_words {
    ($lane:ident, $to_words:ident, |$words:ident| $top_bits:expr) => {
        #[inline(always)]
        fn are_within<const N: usize>(vectors: &[Self; N], low: $lane, high: $lane) -> bool {
            const REST: usize = 8 * size_of::<$lane>() - 32;
            // The greatest word that shows a magnitude to be at most that of `end`, and the least
            // that shows it to be at least that.
            let at_most = |end: $lane| ((end.abs().to_bits() + 1) >> REST) as i32 - 1;
            let at_least = |end: $lane| end.abs().to_bits().div_ceil(1 << REST) as i32;
            // SAFETY: the type is used only on a CPU that has these instructions.
            unsafe {
                let [mut signed_min, mut signed_max, mut unsigned_min, mut unsigned_max] =
                    [$to_words(vectors[0].0); 4];
                for vector in vectors {
                    let words = $to_words(vector.0);
                    signed_min = _mm256_min_epi32(signed_min, words);
                    signed_max = _mm256_max_epi32(signed_max, words);
                    unsigned_min = _mm256_min_epu32(unsigned_min, words);
                    unsigned_max = _mm256_max_epu32(unsigned_max, words);
                }
                let sign = _mm256_set1_epi32(i32::MIN);
                let too_low = if low > 0.0 {
                    _mm256_cmpgt_epi32(_mm256_set1_epi32(at_least(low)), signed_min)
                } else {
                    _mm256_cmpgt_epi32(
                        _mm256_xor_si256(unsigned_max, sign),
                        _mm256_set1_epi32(at_most(low)),
                    )
                };
                let too_high = if high < 0.0 {
                    _mm256_cmpgt_epi32(
                        _mm256_set1_epi32(at_least(high)),
                        _mm256_xor_si256(unsigned_min, sign),
                    )
                } else {
                    _mm256_cmpgt_epi32(signed_max, _mm256_set1_epi32(at_most(high)))
                };
                let $words = _mm256_or_si256(too_low, too_high);
                $top_bits == 0
            }
        }
    };
}

/// `are_within` by comparisons that each clear bits of one mask.
#[cfg(avx512_vectors)]
macro_rules! are_within_by_masks {
    ($lane:ident, $compare:ident) => {
        #[inline(always)]
        fn are_within<const N: usize>(vectors: &[Self; N], low: $lane, high: $lane) -> bool {
            let (low, high, mut all) = (Self::splat(low).0, Self::splat(high).0, !0);
            for vector in vectors {
                // SAFETY: the type is used only on a CPU that has these instructions.
                all &= unsafe {
                    $compare::<_CMP_LE_OQ>(
                        $compare::<_CMP_LE_OQ>(!0, low, vector.0),
                        vector.0,
                        high,
                    )
                };
            }
            all == !0
        }
    };
}

register! {
    Single(__m128) = [f32; 4], count = 2 * size_of::<usize>(), has_fma = cfg!(target_feature = "fma"),
    splat = _mm_set1_ps;
    add(a, b) = _mm_add_ps(a, b);
    sub(a, b) = _mm_sub_ps(a, b);
    mul(a, b) = _mm_mul_ps(a, b);
    div(a, b) = _mm_div_ps(a, b);
    and(a, b) = _mm_and_ps(a, b);
    xor(a, b) = _mm_xor_ps(a, b);
    min(a, b) = _mm_min_ps(a, b);
    max(a, b) = _mm_max_ps(a, b);
    sqrt(a) = _mm_sqrt_ps(a);
    sub_bits(a, b) = bits!(_mm_sub_epi32(bits!(a), bits!(b)));
    shift_left(a; places) = bits!(_mm_sll_epi32(bits!(a), _mm_cvtsi32_si128(places as i32)));
    shift_right(a; places) = bits!(_mm_srl_epi32(bits!(a), _mm_cvtsi32_si128(places as i32)));
    from_integer(a) = _mm_cvtepi32_ps(bits!(a));
    #[cfg(target_feature = "fma")]
    fused(a, b, c) = _mm_fmadd_ps(a, b, c);
    if_less(a, b, c, d) = _mm_xor_ps(d, _mm_and_ps(_mm_cmplt_ps(a, b), _mm_xor_ps(c, d)));
    if_at_most(a, b, c, d) = _mm_xor_ps(d, _mm_and_ps(_mm_cmple_ps(a, b), _mm_xor_ps(c, d)));
    #[cfg(not(miri))]
    in_order(a) = in_order!(a: __m128, xmm_reg, "sse2");
}

register! {
    Double(__m128d) = [f64; 2], count = 2 * size_of::<usize>(), has_fma = cfg!(target_feature = "fma"),
    splat = _mm_set1_pd;
    add(a, b) = _mm_add_pd(a, b);
    sub(a, b) = _mm_sub_pd(a, b);
    mul(a, b) = _mm_mul_pd(a, b);
    div(a, b) = _mm_div_pd(a, b);
    and(a, b) = _mm_and_pd(a, b);
    xor(a, b) = _mm_xor_pd(a, b);
    min(a, b) = _mm_min_pd(a, b);
    max(a, b) = _mm_max_pd(a, b);
    sqrt(a) = _mm_sqrt_pd(a);
    sub_bits(a, b) = bits!(_mm_sub_epi64(bits!(a), bits!(b)));
    shift_left(a; places) = bits!(_mm_sll_epi64(bits!(a), _mm_cvtsi32_si128(places as i32)));
    shift_right(a; places) = bits!(_mm_srl_epi64(bits!(a), _mm_cvtsi32_si128(places as i32)));
    #[cfg(target_feature = "fma")]
    fused(a, b, c) = _mm_fmadd_pd(a, b, c);
    if_less(a, b, c, d) = _mm_xor_pd(d, _mm_and_pd(_mm_cmplt_pd(a, b), _mm_xor_pd(c, d)));
    if_at_most(a, b, c, d) = _mm_xor_pd(d, _mm_and_pd(_mm_cmple_pd(a, b), _mm_xor_pd(c, d)));
    #[cfg(not(miri))]
    in_order(a) = in_order!(a: __m128d, xmm_reg, "sse2");
}

#[cfg(avx2_vectors)]
register! {
    Avx2Single(__m256) = [f32; 8], count = 16, has_fma = true,
    splat = _mm256_set1_ps;
    add(a, b) = _mm256_add_ps(a, b);
    sub(a, b) = _mm256_sub_ps(a, b);
    mul(a, b) = _mm256_mul_ps(a, b);
    div(a, b) = _mm256_div_ps(a, b);
    and(a, b) = _mm256_and_ps(a, b);
    xor(a, b) = _mm256_xor_ps(a, b);
    min(a, b) = _mm256_min_ps(a, b);
    max(a, b) = _mm256_max_ps(a, b);
    sqrt(a) = _mm256_sqrt_ps(a);
    sub_bits(a, b) = bits!(_mm256_sub_epi32(bits!(a), bits!(b)));
    shift_left(a; places) = bits!(_mm256_sll_epi32(bits!(a), _mm_cvtsi32_si128(places as i32)));
    shift_right(a; places) = bits!(_mm256_srl_epi32(bits!(a), _mm_cvtsi32_si128(places as i32)));
    from_integer(a) = _mm256_cvtepi32_ps(bits!(a));
    fused(a, b, c) = _mm256_fmadd_ps(a, b, c);
    if_less(a, b, c, d) = _mm256_blendv_ps(d, c, _mm256_cmp_ps::<_CMP_LT_OQ>(a, b));
    if_at_most(a, b, c, d) = _mm256_blendv_ps(d, c, _mm256_cmp_ps::<_CMP_LE_OQ>(a, b));
    #[cfg(not(miri))]
    in_order(a) = in_order!(a: __m256, ymm_reg, "avx");
    { with_features!(Avx2); are_within_by_words!(f32, _mm256_castps_si256, |words| _mm256_movemask_ps(_mm256_castsi256_ps(words))); }
}

#[cfg(avx2_vectors)]
register! {
    Avx2Double(__m256d) = [f64; 4], count = 16, has_fma = true,
    splat = _mm256_set1_pd;
    add(a, b) = _mm256_add_pd(a, b);
    sub(a, b) = _mm256_sub_pd(a, b);
    mul(a, b) = _mm256_mul_pd(a, b);
    div(a, b) = _mm256_div_pd(a, b);
    and(a, b) = _mm256_and_pd(a, b);
    xor(a, b) = _mm256_xor_pd(a, b);
    min(a, b) = _mm256_min_pd(a, b);
    max(a, b) = _mm256_max_pd(a, b);
    sqrt(a) = _mm256_sqrt_pd(a);
    sub_bits(a, b) = bits!(_mm256_sub_epi64(bits!(a), bits!(b)));
    shift_left(a; places) = bits!(_mm256_sll_epi64(bits!(a), _mm_cvtsi32_si128(places as i32)));
    shift_right(a; places) = bits!(_mm256_srl_epi64(bits!(a), _mm_cvtsi32_si128(places as i32)));
    fused(a, b, c) = _mm256_fmadd_pd(a, b, c);
    if_less(a, b, c, d) = _mm256_blendv_pd(d, c, _mm256_cmp_pd::<_CMP_LT_OQ>(a, b));
    if_at_most(a, b, c, d) = _mm256_blendv_pd(d, c, _mm256_cmp_pd::<_CMP_LE_OQ>(a, b));
    #[cfg(not(miri))]
    in_order(a) = in_order!(a: __m256d, ymm_reg, "avx");
    { with_features!(Avx2); are_within_by_words!(f64, _mm256_castpd_si256, |words| _mm256_movemask_pd(_mm256_castsi256_pd(words))); }
}

#[cfg(avx512_vectors)]
register! {
    Avx512Single(__m512) = [f32; 16], count = 32, has_fma = true,
    splat = _mm512_set1_ps;
    add(a, b) = _mm512_add_ps(a, b);
    sub(a, b) = _mm512_sub_ps(a, b);
    mul(a, b) = _mm512_mul_ps(a, b);
    div(a, b) = _mm512_div_ps(a, b);
    and(a, b) = _mm512_and_ps(a, b);
    xor(a, b) = _mm512_xor_ps(a, b);
    min(a, b) = _mm512_min_ps(a, b);
    max(a, b) = _mm512_max_ps(a, b);
    sqrt(a) = _mm512_sqrt_ps(a);
    sub_bits(a, b) = bits!(_mm512_sub_epi32(bits!(a), bits!(b)));
    shift_left(a; places) = bits!(_mm512_sll_epi32(bits!(a), _mm_cvtsi32_si128(places as i32)));
    shift_right(a; places) = bits!(_mm512_srl_epi32(bits!(a), _mm_cvtsi32_si128(places as i32)));
    from_integer(a) = _mm512_cvtepi32_ps(bits!(a));
    fused(a, b, c) = _mm512_fmadd_ps(a, b, c);
    if_less(a, b, c, d) = _mm512_mask_blend_ps(_mm512_cmp_ps_mask::<_CMP_LT_OQ>(a, b), d, c);
    if_at_most(a, b, c, d) = _mm512_mask_blend_ps(_mm512_cmp_ps_mask::<_CMP_LE_OQ>(a, b), d, c);
    #[cfg(not(miri))]
    in_order(a) = in_order!(a: __m512, zmm_reg, "avx512f");
    { with_features!(Avx512); are_within_by_masks!(f32, _mm512_mask_cmp_ps_mask); }
}

#[cfg(avx512_vectors)]
register! {
    Avx512Double(__m512d) = [f64; 8], count = 32, has_fma = true,
    splat = _mm512_set1_pd;
    add(a, b) = _mm512_add_pd(a, b);
    sub(a, b) = _mm512_sub_pd(a, b);
    mul(a, b) = _mm512_mul_pd(a, b);
    div(a, b) = _mm512_div_pd(a, b);
    and(a, b) = _mm512_and_pd(a, b);
    xor(a, b) = _mm512_xor_pd(a, b);
    min(a, b) = _mm512_min_pd(a, b);
    max(a, b) = _mm512_max_pd(a, b);
    sqrt(a) = _mm512_sqrt_pd(a);
    sub_bits(a, b) = bits!(_mm512_sub_epi64(bits!(a), bits!(b)));
    shift_left(a; places) = bits!(_mm512_sll_epi64(bits!(a), _mm_cvtsi32_si128(places as i32)));
    shift_right(a; places) = bits!(_mm512_srl_epi64(bits!(a), _mm_cvtsi32_si128(places as i32)));
    fused(a, b, c) = _mm512_fmadd_pd(a, b, c);
    if_less(a, b, c, d) = _mm512_mask_blend_pd(_mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b), d, c);
    if_at_most(a, b, c, d) = _mm512_mask_blend_pd(_mm512_cmp_pd_mask::<_CMP_LE_OQ>(a, b), d, c);
    #[cfg(not(miri))]
    in_order(a) = in_order!(a: __m512d, zmm_reg, "avx512f");
    { with_features!(Avx512); are_within_by_masks!(f64, _mm512_mask_cmp_pd_mask); }
}
