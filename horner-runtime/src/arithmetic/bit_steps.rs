//! The steps by which `approx!` reduces a range and joins pieces. None of them rounds, except the
//! square root. The macro crate's `schedule/step.rs` says what each must give, and for which values.

/// A step on one float, or on two. A step on one ignores the second.
#[derive(Clone, Copy)]
pub enum BitStep {
    Abs,
    Sqrt,
    FlipSign,
    FlipIfOdd,
    PowerOfTwo,
    HalfPowerOfTwo,
    InverseBinade,
    OppositeBinade,
    ExponentBits,
    BiasedBits,
    Infinity,
    NotANumber,
}

/// Defines a method for each step, from `bit_step` and `if_below`: as `const fn`, or in a trait.
macro_rules! named_bit_steps {
    ($($qualifiers:tt)*) => {
        unary_bit_step!([$($qualifiers)*] abs Abs);
        unary_bit_step!([$($qualifiers)*] sqrt Sqrt);
        unary_bit_step!([$($qualifiers)*] power_of_two PowerOfTwo);
        unary_bit_step!([$($qualifiers)*] half_power_of_two HalfPowerOfTwo);
        unary_bit_step!([$($qualifiers)*] inverse_binade InverseBinade);
        unary_bit_step!([$($qualifiers)*] opposite_binade OppositeBinade);
        unary_bit_step!([$($qualifiers)*] exponent_bits ExponentBits);
        unary_bit_step!([$($qualifiers)*] biased_bits BiasedBits);
        unary_bit_step!([$($qualifiers)*] infinity Infinity);
        unary_bit_step!([$($qualifiers)*] not_a_number NotANumber);
        #[inline(always)]
        $($qualifiers)* fn flip_sign(self, by: Self) -> Self {
            self.bit_step(BitStep::FlipSign, by)
        }
        #[inline(always)]
        $($qualifiers)* fn flip_if_odd(self, by: Self) -> Self {
            self.bit_step(BitStep::FlipIfOdd, by)
        }
        #[inline(always)]
        $($qualifiers)* fn if_less(self, limit: Self, then: Self, otherwise: Self) -> Self {
            self.if_below(false, limit, then, otherwise)
        }
        #[inline(always)]
        $($qualifiers)* fn if_at_most(self, limit: Self, then: Self, otherwise: Self) -> Self {
            self.if_below(true, limit, then, otherwise)
        }
        /// `self` if it is less than `other`, and otherwise `other`.
        #[inline(always)]
        $($qualifiers)* fn lesser(self, other: Self) -> Self {
            self.copy().if_less(other.copy(), self, other)
        }
        /// `self` if it is greater than `other`, and otherwise `other`.
        #[inline(always)]
        $($qualifiers)* fn greater(self, other: Self) -> Self {
            other.copy().if_less(self.copy(), self, other)
        }
    };
}

/// Defines the method of a step on one float.
macro_rules! unary_bit_step {
    ([$($qualifiers:tt)*] $method:ident $step:ident) => {
        #[inline(always)]
        $($qualifiers)* fn $method(self) -> Self {
            let ignored = self.copy();
            self.bit_step(BitStep::$step, ignored)
        }
    };
}

/// For a type that `approx!` refuses before it takes any step.
macro_rules! no_bit_steps {
    () => {
        fn bit_step(self, _: $crate::arithmetic::BitStep, _: Self) -> Self {
            unreachable!("`approx!` needs `f32`, `f64` or a vector of one")
        }

        fn if_below(self, _: bool, _: Self, _: Self, _: Self) -> Self {
            unreachable!("`approx!` needs `f32`, `f64` or a vector of one")
        }
    };
}

/// The constants of `on_bits!`, for the same steps on vectors.
pub struct Layout<F> {
    pub fraction: u32,
    pub inverter: F,
    pub base: F,
    pub base_with_bias: F,
}

macro_rules! on_bits {
    ($module:ident, $float:ident, $bits:ident) => {
        pub mod $module {
            use super::BitStep;

            const FRACTION: u32 = $float::MANTISSA_DIGITS - 1;
            const SIGN: $bits = 1 << ($bits::BITS - 1);
            const EXPONENT: $bits = $float::INFINITY.to_bits();
            const ONE: $bits = (1.0 as $float).to_bits();
            /// Subtracting a float's bits from this negates its exponent, with a borrow from √2 up.
            const INVERTER: $bits =
                ONE + core::$float::consts::FRAC_1_SQRT_2.to_bits() + (1 << FRACTION) - 1;
            /// A float whose last place is worth 2^FRACTION.
            const BASE: $bits = ONE + ((2 * FRACTION as $bits) << FRACTION);

            pub const LAYOUT: super::Layout<$float> = super::Layout {
                fraction: FRACTION,
                inverter: $float::from_bits(INVERTER),
                base: $float::from_bits(BASE),
                base_with_bias: $float::from_bits(BASE | (ONE >> FRACTION)),
            };

            #[inline(always)]
            pub const fn step(step: BitStep, a: $float, b: $float) -> $float {
                let (x, y) = (a.to_bits(), b.to_bits());
                $float::from_bits(match step {
                    BitStep::Abs => return a.abs(),
                    BitStep::Sqrt => return software_root(a),
                    BitStep::FlipSign => x ^ (y & SIGN),
                    BitStep::FlipIfOdd => x ^ (y << ($bits::BITS - 1)),
                    BitStep::PowerOfTwo => x << FRACTION,
                    BitStep::HalfPowerOfTwo => (x << (FRACTION - 1)) & EXPONENT,
                    BitStep::InverseBinade => INVERTER.wrapping_sub(x) & (SIGN | EXPONENT),
                    BitStep::OppositeBinade => !x & EXPONENT,
                    BitStep::BiasedBits if $bits::BITS == 32 => return x as i32 as $float,
                    BitStep::ExponentBits if $bits::BITS == 32 => {
                        return x.wrapping_sub(ONE) as i32 as $float;
                    }
                    // Before AVX-512, vectors cannot convert 64-bit integers. So the exponent
                    // becomes the low bits of `BASE`.
                    BitStep::ExponentBits => {
                        return $float::from_bits(BASE | (x >> FRACTION)) - LAYOUT.base_with_bias;
                    }
                    BitStep::BiasedBits => {
                        return $float::from_bits(BASE | (x >> FRACTION)) - LAYOUT.base;
                    }
                    BitStep::Infinity => EXPONENT,
                    BitStep::NotANumber => $float::NAN.to_bits(),
                })
            }

            /// The correctly rounded root, for a target whose instruction we cannot reach.
            pub const fn software_root(a: $float) -> $float {
                if a < 0.0 {
                    return $float::NAN;
                }
                if a == 0.0 || !a.is_finite() {
                    return a;
                }
                // With the significand as a whole number, a = digits * 2^(scale - BIAS).
                const BIAS: i32 = ($float::MAX_EXP - 1) + FRACTION as i32;
                let (field, fraction) = (a.to_bits() >> FRACTION, a.to_bits() % (1 << FRACTION));
                let (digits, scale) = match field {
                    0 => (fraction as u128, 1),
                    _ => ((fraction | 1 << FRACTION) as u128, field as i32),
                };
                // The shift leaves an even exponent, and a root of 63 bits. A remainder sets the
                // last bit, so that the conversion rounds as it would round the exact root.
                let most = digits.leading_zeros() as i32 - 2;
                let shift = most - ((scale - BIAS - most) & 1);
                let root = (digits << shift).isqrt();
                let root = root as u64 | (root * root != digits << shift) as u64;
                let exponent = (scale - BIAS - shift) / 2 + 64 + $float::MAX_EXP - 1;
                root as $float / (1_u128 << 64) as $float
                    * $float::from_bits((exponent as $bits) << FRACTION)
            }
        }
    };
}

on_bits!(single, f32, u32);
on_bits!(double, f64, u64);

#[test]
fn the_software_root_has_the_bits_of_the_instruction() {
    extern crate std;
    let mut rng = fastrand::Rng::with_seed(1);
    let edges = [0, 1, 2, 3, 4, u64::MAX >> 1, 0x7ff << 52, (0x7ff << 52) - 1, 1 << 52, 1 << 63];
    let random = (0..100_000).map(|_| rng.u64(..) >> (rng.u32(..64) * u32::from(rng.bool())));
    for bits in edges.into_iter().chain(random) {
        let (a, b) = (f64::from_bits(bits), f32::from_bits(bits as u32));
        let pairs = [
            (double::software_root(a), a.sqrt()),
            (single::software_root(b).into(), b.sqrt().into()),
        ];
        for (found, exact) in pairs {
            assert!(
                found.to_bits() == exact.to_bits() || found.is_nan() && exact.is_nan(),
                "{bits:#x}"
            );
        }
    }
}
