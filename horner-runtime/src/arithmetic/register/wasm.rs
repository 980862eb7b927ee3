//! WebAssembly's `simd128`. It has no FMA, and the engine picks the order of the instructions.

use core::arch::wasm32::*;

register! {
    Single(v128) = [f32; 4], count = 16, has_fma = false,
    splat = f32x4_splat;
    add(a, b) = f32x4_add(a, b);
    sub(a, b) = f32x4_sub(a, b);
    mul(a, b) = f32x4_mul(a, b);
    div(a, b) = f32x4_div(a, b);
    and(a, b) = v128_and(a, b);
    xor(a, b) = v128_xor(a, b);
    min(a, b) = f32x4_pmin(b, a);
    max(a, b) = f32x4_pmax(b, a);
    sqrt(a) = f32x4_sqrt(a);
    sub_bits(a, b) = u32x4_sub(a, b);
    shift_left(a; places) = u32x4_shl(a, places);
    shift_right(a; places) = u32x4_shr(a, places);
    from_integer(a) = f32x4_convert_i32x4(a);
    if_less(a, b, c, d) = v128_bitselect(c, d, f32x4_lt(a, b));
    if_at_most(a, b, c, d) = v128_bitselect(c, d, f32x4_le(a, b));
}

register! {
    Double(v128) = [f64; 2], count = 16, has_fma = false,
    splat = f64x2_splat;
    add(a, b) = f64x2_add(a, b);
    sub(a, b) = f64x2_sub(a, b);
    mul(a, b) = f64x2_mul(a, b);
    div(a, b) = f64x2_div(a, b);
    and(a, b) = v128_and(a, b);
    xor(a, b) = v128_xor(a, b);
    min(a, b) = f64x2_pmin(b, a);
    max(a, b) = f64x2_pmax(b, a);
    sqrt(a) = f64x2_sqrt(a);
    sub_bits(a, b) = u64x2_sub(a, b);
    shift_left(a; places) = u64x2_shl(a, places);
    shift_right(a; places) = u64x2_shr(a, places);
    if_less(a, b, c, d) = v128_bitselect(c, d, f64x2_lt(a, b));
    if_at_most(a, b, c, d) = v128_bitselect(c, d, f64x2_le(a, b));
}
