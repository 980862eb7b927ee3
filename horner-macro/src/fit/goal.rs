//! What a fit aims for in one type, and the points at which candidates are compared.

use super::enclose::{Ball, Cover, Formula, Precision};
use crate::algebra::Tolerance;
use crate::check::Deviation;
use crate::error::{Error, Result};
use crate::number::Float;
use crate::schedule::Program;
use crate::syntax::{Fma, Measure};

/// The points spread over the range. The cover adds more where the formula changes fast.
const SAMPLES: usize = 160;

/// The share of a tolerance that the enclosures may use up.
const ENCLOSURE_SHARE: f64 = 1.0 / 512.0;

/// The tolerance in each [`Measure`], which is infinite if none is given.
pub type Limits = [f64; 3];

pub fn limits(tolerances: &[Tolerance]) -> Limits {
    let mut limits = [f64::INFINITY; 3];
    tolerances.iter().for_each(|given| limits[given.measure as usize] = given.limit.rounded_down());
    limits
}

/// Gives the same polynomials as a program does, in the order with the shortest chain.
pub type Reorder<'a> = dyn Fn(&Program, Float) -> Option<Program> + 'a;

/// What one search is asked for.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub formula: &'a Formula,
    pub float: Float,
    /// The first and last argument. The type holds both.
    pub range: [f64; 2],
    pub limits: Limits,
    pub fma: Fma,
    /// Given under `scheme = latency`.
    pub reorder: Option<&'a Reorder<'a>>,
    /// The most multiplies that the program may take.
    pub ceiling: Option<usize>,
    /// What `poly!` would do, if the formula is a polynomial or a ratio.
    pub as_written: Option<&'a Program>,
}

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
    /// About the formula's largest value.
    pub size: f64,
    /// The task's limits, each raised to the error of rounding the result alone.
    limits: Limits,
    /// Whether a limit had to be raised.
    pub is_beyond_type: bool,
}

impl Goal {
    pub fn new(&Task { formula, float, range, mut limits, .. }: &Task) -> Result<Self> {
        let ([low, high], mut size) = (range, f64::MIN_POSITIVE);
        for share in [0.0, 1.0, 0.5, 0.14, 0.33, 0.71, 0.88] {
            let x = (low * (1.0 - share) + high * share).clamp(low, high);
            size = size.max(formula.value(x)?.high.abs());
            if size > float.largest() {
                let message =
                    format!("this is too large for `{}` at {}", float.name(), formula.location(x));
                return Err(Error::new(formula.place(), message).help("narrow `over`"));
            }
        }
        let mut is_beyond_type = false;
        for (limit, measure) in
            limits.iter_mut().zip(Measure::ALL).filter(|(limit, _)| limit.is_finite())
        {
            let least = match measure {
                Measure::Absolute => (float.ulp(size * 0.99) / 2.0).max(1e-280),
                Measure::Relative => float.ulp(1.0) / 4.0,
                Measure::Ulps => 0.5,
            };
            is_beyond_type |= *limit < least;
            *limit = limit.clamp(least, least * 1e18);
        }
        Ok(Self { float, range, size, limits, is_beyond_type })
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

    /// The two ends of the range, and `count` points between them.
    pub fn spread(&self, count: usize) -> impl Iterator<Item = f64> + use<> {
        let [low, high] = self.range;
        // Like Chebyshev's points, these crowd at the ends. The quarter step puts the mirror image
        // of each between two others, so that a symmetric formula gets no point twice.
        self.range.into_iter().chain((0..count).map(move |index| {
            let t = (index as f64 + 0.25) / count as f64;
            low + (high - low) * t * t * (3.0 - 2.0 * t)
        }))
    }

    pub fn samples(&self, cover: &Cover) -> Vec<Sample> {
        let [low, high] = self.range;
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
        self.spread(SAMPLES).chain(crowded).map(sample).collect()
    }
}
