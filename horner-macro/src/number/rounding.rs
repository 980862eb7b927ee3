//! The model of rounding: which results an operation rounds, and by how much.
//!
//! The prover, the running bound of a whole function and the search's estimate all use it.

use super::{Float, binade};

/// Which of its results an operation may have to round.
#[derive(Clone, Copy, PartialEq)]
pub enum Rounds {
    Never,
    /// A sum is exact wherever it is subnormal, and a square root is never subnormal.
    IfNormal,
    /// A product with a power of two below 1.
    IfSubnormal,
    Anywhere,
}

impl Rounds {
    /// For a product. A factor is given if its computed value is one known number.
    pub fn of_product(a: Option<f64>, b: Option<f64>) -> Self {
        let is_power_of_two = |factor: &f64| factor.is_normal() && binade(*factor) == factor.abs();
        match a.filter(is_power_of_two).or(b.filter(is_power_of_two)).map(f64::abs) {
            Some(1.0..) => Self::Never,
            Some(_) => Self::IfSubnormal,
            None => Self::Anywhere,
        }
    }

    pub fn normal_results(self) -> bool {
        matches!(self, Self::IfNormal | Self::Anywhere)
    }

    pub fn subnormal_results(self) -> bool {
        matches!(self, Self::IfSubnormal | Self::Anywhere)
    }

    /// At least the error of rounding a normal result of at most `largest`.
    pub fn normal_error(self, float: Float, largest: f64) -> f64 {
        if !self.normal_results() {
            return 0.0;
        }
        let half_ulp = binade(largest) * float.roundoff();
        // Just above a power of two, that power itself is a nearer float.
        half_ulp.min((largest - binade(largest)).max(half_ulp / 2.0))
    }
}
