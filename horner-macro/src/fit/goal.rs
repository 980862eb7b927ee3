//! What a fit aims for in one type, and the points at which candidates are compared.

use super::enclose::{Ball, Cover, Precision};
use crate::algebra::Tolerance;
use crate::check::Deviation;
use crate::number::Float;
use crate::syntax::Measure;

/// The points spread over the range. The cover adds more where the formula changes fast.
const SAMPLES: usize = 160;

/// The share of a tolerance that the enclosures may use up.
const ENCLOSURE_SHARE: f64 = 1.0 / 512.0;

#[derive(Clone, Copy)]
pub struct Sample {
    pub x: f64,
    pub value: Ball,
    /// The largest error that meets every tolerance here.
    pub allowed: f64,
}

pub struct Goal {
    pub float: Float,
    pub range: [f64; 2],
    /// By `Measure`, and infinite if not given. None is below what rounding the result alone takes.
    limits: [f64; 3],
    /// Whether a tolerance had to be raised to that level.
    pub is_beyond_type: bool,
}

impl Goal {
    /// `size` is about the formula's largest value.
    pub fn new(tolerances: &[Tolerance], float: Float, range: [f64; 2], size: f64) -> Self {
        let mut goal = Self { float, range, limits: [f64::INFINITY; 3], is_beyond_type: false };
        for Tolerance { measure, limit, .. } in tolerances {
            let least = match measure {
                Measure::Absolute => (float.ulp(size * 0.99) / 2.0).max(1e-280),
                Measure::Relative => float.ulp(1.0) / 4.0,
                Measure::Ulps => 0.5,
            };
            goal.is_beyond_type |= limit.rounded_down() < least;
            goal.limits[*measure as usize] = limit.rounded_down().clamp(least, least * 1e18);
        }
        goal
    }

    pub fn allowed(&self, value: f64) -> f64 {
        let [absolute, relative, ulps] = self.limits;
        absolute
            .min(relative * value.abs().max(self.float.least_normal()))
            .min(ulps * self.float.ulp(value))
    }

    pub fn precision(&self) -> Precision {
        let [absolute, relative, ulps] = self.limits;
        let relative = relative.min(ulps * self.float.ulp(1.0) / 2.0);
        Precision { absolute: absolute * ENCLOSURE_SHARE, relative: relative * ENCLOSURE_SHARE }
    }

    /// About the share of the tolerances that this deviation uses up, at most.
    pub fn share(&self, deviation: Deviation) -> f64 {
        let Precision { absolute, relative } = self.precision();
        // A tolerance that is not given makes a quotient zero or NaN, and `max` passes over NaN.
        (deviation.absolute / absolute).max(deviation.relative / relative) * ENCLOSURE_SHARE
    }

    pub fn samples(&self, cover: &Cover) -> Vec<Sample> {
        let [low, high] = self.range;
        // Like Chebyshev's points, these crowd at the ends. The quarter step puts the mirror image
        // of each between two others, so that a symmetric formula gets no point twice.
        let spread = (0..SAMPLES).map(|index| {
            let t = (index as f64 + 0.25) / SAMPLES as f64;
            low + (high - low) * t * t * (3.0 - 2.0 * t)
        });
        let is_narrow = |&(from, to): &(f64, f64)| to - from < (high - low) / 32.0;
        let narrow: Vec<_> = cover
            .pieces
            .iter()
            .map(|piece| (piece.span.low, piece.span.high))
            .filter(is_narrow)
            .collect();
        let each = (SAMPLES / narrow.len().max(1)).clamp(1, 4);
        let crowded = narrow.iter().step_by(narrow.len() / SAMPLES + 1).flat_map(|&(from, to)| {
            (0..each).map(move |index| from + (to - from) * index as f64 / each as f64)
        });
        let sample = |x: f64| {
            let x = self.float.round(x).clamp(low, high);
            let value = cover.value(x).middle();
            Sample { x, value, allowed: self.allowed(value.high) }
        };
        [low, high].into_iter().chain(spread).chain(crowded).map(sample).collect()
    }
}
