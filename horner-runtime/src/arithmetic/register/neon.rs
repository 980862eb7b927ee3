//! NEON.

use core::arch::aarch64::*;

/// The body of `in_order`.
#[cfg(not(miri))]
macro_rules! in_order {
    ($value:ident) => {{
        let mut value = $value;
        core::arch::asm!("/* {:v} */", inout(vreg) value, options(nomem, nostack, preserves_flags));
        value
    }};
}

register! {
    Single(float32x4_t) = [f32; 4], count = 32, has_fma = true,
    splat = vdupq_n_f32;
    add(a, b) = vaddq_f32(a, b);
    sub(a, b) = vsubq_f32(a, b);
    mul(a, b) = vmulq_f32(a, b);
    div(a, b) = vdivq_f32(a, b);
    and(a, b) = bits!(vandq_u32(bits!(a), bits!(b)));
    xor(a, b) = bits!(veorq_u32(bits!(a), bits!(b)));
    sub_bits(a, b) = bits!(vsubq_u32(bits!(a), bits!(b)));
    sqrt(a) = vsqrtq_f32(a);
    shift_left(a; places) = bits!(vshlq_u32(bits!(a), vdupq_n_s32(places as i32)));
    shift_right(a; places) = bits!(vshlq_u32(bits!(a), vdupq_n_s32(-(places as i32))));
    from_integer(a) = vcvtq_f32_s32(bits!(a));
    fused(a, b, c) = vfmaq_f32(c, a, b);
    if_less(a, b, c, d) = vbslq_f32(vcltq_f32(a, b), c, d);
    if_at_most(a, b, c, d) = vbslq_f32(vcleq_f32(a, b), c, d);
    #[cfg(not(miri))]
    in_order(a) = in_order!(a);
}

register! {
    Double(float64x2_t) = [f64; 2], count = 32, has_fma = true,
    splat = vdupq_n_f64;
    add(a, b) = vaddq_f64(a, b);
    sub(a, b) = vsubq_f64(a, b);
    mul(a, b) = vmulq_f64(a, b);
    div(a, b) = vdivq_f64(a, b);
    and(a, b) = bits!(vandq_u64(bits!(a), bits!(b)));
    xor(a, b) = bits!(veorq_u64(bits!(a), bits!(b)));
    sub_bits(a, b) = bits!(vsubq_u64(bits!(a), bits!(b)));
    sqrt(a) = vsqrtq_f64(a);
    shift_left(a; places) = bits!(vshlq_u64(bits!(a), vdupq_n_s64(places as i64)));
    shift_right(a; places) = bits!(vshlq_u64(bits!(a), vdupq_n_s64(-(places as i64))));
    fused(a, b, c) = vfmaq_f64(c, a, b);
    if_less(a, b, c, d) = vbslq_f64(vcltq_f64(a, b), c, d);
    if_at_most(a, b, c, d) = vbslq_f64(vcleq_f64(a, b), c, d);
    #[cfg(not(miri))]
    in_order(a) = in_order!(a);
}
