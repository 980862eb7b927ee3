//! The overflow check for integer results.
//!
//! Checking each step would refuse results that fit: `x^3 - y^3` may, where neither cube does. So
//! the steps wrap, and are repeated modulo a large prime. A result that has wrapped disagrees with
//! its residue, except for a chance of 2^-63. Without overflow checks, all of this is dead code.

/// Far from any power of two, so that no constant in common use is a multiple of it.
const PRIME: u128 = 0xB7E1_5162_8AED_2A6B;

/// An integer modulo `PRIME`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Residue(u64);

impl Residue {
    pub(crate) const ZERO: Self = Self(0);

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn of_unsigned(n: u128) -> Self {
        Self((n % PRIME) as u64)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn of_signed(n: i128) -> Self {
        Self(n.rem_euclid(PRIME as i128) as u64)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn negated(self) -> Self {
        Self::of_unsigned(PRIME - self.0 as u128)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn plus(self, other: Self) -> Self {
        Self::of_unsigned(self.0 as u128 + other.0 as u128)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn times(self, other: Self) -> Self {
        Self::of_unsigned(self.0 as u128 * other.0 as u128)
    }

    /// Panics if the true result's residue, `self`, is not that of the wrapped result. Like Rust's
    /// own arithmetic, it does so only in builds that check for overflow.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(crate) const fn assert_no_overflow(self, wrapped: Self) {
        let overflowed = self.0 != wrapped.0;
        debug_assert!(!overflowed, "the polynomial's value overflows its integer type");
        // Stable Rust has no `cfg` for a release build with `overflow-checks`. This sum panics there.
        let _ = u8::MAX + overflowed as u8;
    }
}
