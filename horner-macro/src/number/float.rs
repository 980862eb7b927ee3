//! The two float formats, and the exponent and ULP of a number in them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Float {
    F32,
    F64,
}

impl Float {
    pub const ALL: [Self; 2] = [Self::F32, Self::F64];

    /// The one of the two that belongs to this type.
    fn pick<T>(self, for_f32: T, for_f64: T) -> T {
        if let Self::F32 = self { for_f32 } else { for_f64 }
    }

    pub fn name(self) -> &'static str {
        self.pick("f32", "f64")
    }

    /// Bits in the significand.
    pub fn precision(self) -> i64 {
        self.pick(24, 53)
    }

    /// The smallest subnormal is two to this power.
    pub fn least_exponent(self) -> i64 {
        self.pick(-149, -1074)
    }

    /// Two to this power is the first that overflows.
    pub fn overflow_exponent(self) -> i64 {
        self.pick(128, 1024)
    }

    /// The least positive number, which is subnormal.
    pub fn smallest(self) -> f64 {
        Self::power_of_two(self.least_exponent())
    }

    /// The number of this type that is nearest to `x`.
    pub fn round(self, x: f64) -> f64 {
        if self == Self::F32 { (x as f32).into() } else { x }
    }

    pub fn least_normal(self) -> f64 {
        Self::power_of_two(self.least_exponent() + self.precision() - 1)
    }

    /// The largest relative error of rounding to a normal number.
    pub fn roundoff(self) -> f64 {
        Self::power_of_two(-self.precision())
    }

    /// The gap between this type's numbers near `x`.
    pub fn ulp(self, x: f64) -> f64 {
        (binade(x) * (2.0 * self.roundoff())).max(self.smallest())
    }

    pub fn largest(self) -> f64 {
        self.pick(f32::MAX as f64, f64::MAX)
    }

    /// The place of a number of this type among all of them, in order. Both zeros are at 0.
    #[cfg(feature = "approx")]
    pub fn rank(self, x: f64) -> i64 {
        let bits = self.pick((x as f32).abs().to_bits().into(), x.abs().to_bits());
        if x < 0.0 { -(bits as i64) } else { bits as i64 }
    }

    /// A rank beyond that of infinity gives infinity.
    #[cfg(feature = "approx")]
    pub fn at_rank(self, rank: i64) -> f64 {
        let bits = rank.abs().min(self.rank(f64::INFINITY));
        let size = self.pick(f32::from_bits(bits as u32).into(), f64::from_bits(bits as u64));
        if rank < 0 { -size } else { size }
    }

    /// The number that is `steps` places above `x`.
    #[cfg(feature = "approx")]
    pub fn next(self, x: f64, steps: i64) -> f64 {
        self.at_rank(self.rank(x) + steps)
    }

    /// Two to the power `exponent`, which `f64` must be able to hold.
    pub fn power_of_two(exponent: i64) -> f64 {
        f64::from_bits(if exponent < -1022 {
            1 << (exponent + 1074)
        } else {
            ((exponent + 1023) as u64) << 52
        })
    }
}

/// The largest power of two that is not above `|x|`, or zero if `x` is subnormal.
pub fn binade(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & 0x7ff << 52)
}

/// The exponent of [`binade`]. It is -1023 for zero and the subnormals, and 1024 for infinity.
pub fn exponent(x: f64) -> i64 {
    (x.to_bits() >> 52 & 0x7ff) as i64 - 1023
}
