//! A program's constants as Rust literals.

use crate::number::Float;
use crate::schedule::{Constant, Part};
use crate::syntax::Primitive;
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

pub fn primitive_type(primitive: Primitive) -> TokenStream {
    let name = super::name(primitive.name());
    quote!(::core::primitive::#name)
}

/// The shortest decimal that reads back as `value`, which `float` must be able to hold.
pub fn decimal(value: f64, float: Float) -> TokenStream {
    if value.is_sign_negative() {
        // rust-analyzer cannot pass a negative literal on to a macro such as `debug_assert!`.
        let magnitude = decimal(-value, float);
        return quote!(-#magnitude);
    }
    if value.is_infinite() {
        let ty = primitive_type(Primitive::Float(float));
        return quote!(#ty::INFINITY);
    }
    let needs_exponent = value != 0.0 && !(1e-5..1e16).contains(&value);
    match float {
        Float::F32 if needs_exponent => format!("{:e}", value as f32).parse().unwrap_or_default(),
        Float::F64 if needs_exponent => format!("{value:e}").parse().unwrap_or_default(),
        Float::F32 => Literal::f32_unsuffixed(value as f32).into_token_stream(),
        Float::F64 => Literal::f64_unsuffixed(value).into_token_stream(),
    }
}

/// [`decimal`], for a place where nothing else says its type.
pub fn typed_decimal(value: f64, float: Float) -> TokenStream {
    if value.is_infinite() {
        return decimal(value, float);
    }
    format!("{}{}", decimal(value, float), float.name()).parse().unwrap_or_default()
}

/// A coefficient that the runtime's `Arithmetic::number` can take.
pub struct Usual {
    pub nearest: TokenStream,
    /// The numerator and the denominator, with a comma between them.
    pub exact: TokenStream,
}

impl Usual {
    pub fn of(Constant { magnitude, part, rounded }: &Constant, negated: bool) -> Option<Self> {
        let [single, double] = *rounded;
        let fits = magnitude.is_zero() || (single != 0.0 && single.is_finite());
        if *part == Part::Low || !fits || f64::from(double as f32) != single {
            return None;
        }
        let (above, below) = (magnitude.numerator().to_i128()?, magnitude.denominator().to_i128()?);
        let (double, above) = if negated { (-double, -above) } else { (double, above) };
        let (above, below) = (Literal::i128_unsuffixed(above), Literal::i128_unsuffixed(below));
        Some(Self { nearest: decimal(double, Float::F64), exact: quote!(#above, #below) })
    }
}

/// A call of `Arithmetic::exact_number`, which takes any constant.
pub fn exact_number(
    Constant { magnitude, part, rounded }: &Constant,
    negated: bool,
) -> TokenStream {
    let rounded = rounded.map(|value| if negated { -value } else { value });
    if *part == Part::Low {
        // Adding -0.0 changes nothing, so the optimiser drops it. It would keep an addition of 0.0.
        return for_floats_only(rounded.map(|low| if low == 0.0 { -0.0 } else { low }));
    }
    let above = if negated { -magnitude.numerator() } else { magnitude.numerator().clone() };
    call(rounded, &above, magnitude.denominator())
}

/// A call that gives one of these in `f32`, the other in `f64`, and zero in any other type.
pub fn for_floats_only(values: [f64; 2]) -> TokenStream {
    call(values, &0.into(), &1.into())
}

fn call([single, double]: [f64; 2], above: &BigInt, below: &BigInt) -> TokenStream {
    let (single, double) = (decimal(single, Float::F32), decimal(double, Float::F64));
    let (above, below) = (digits(above), digits(below));
    quote!(exact_number(#single, #double, &[#(#above),*], &[#(#below),*]))
}

/// The number as the runtime's `Digits`: in base 10³⁶, unless it fits an `i128`.
fn digits(n: &BigInt) -> Vec<Literal> {
    if let Some(whole) = n.to_i128() {
        return vec![Literal::i128_unsuffixed(whole)];
    }
    let (base, mut rest, mut digits) = (BigInt::from(10_i128.pow(36)), n.clone(), Vec::new());
    while !rest.is_zero() {
        digits.push(Literal::i128_unsuffixed((&rest % &base).to_i128().unwrap_or(0)));
        rest /= &base;
    }
    digits.reverse();
    digits
}
