//! Where the oracle looks.

use super::estimate::Estimator;
use super::integers::IntegerPolynomial;
use crate::PrimitiveFloat;
use core::{iter, ops::RangeInclusive};
use num_bigint::{BigInt, Sign};
use std::vec::Vec;

const EVEN_STEPS: usize = 512;
const RANDOM_POINTS: usize = 1024;
/// How many points are drawn with every float equally likely, so that all magnitudes are tried.
const RANDOM_FLOATS: usize = 64;
/// Up to this degree every root is found. Past it, roots are separated by evenly spaced points, so
/// close ones may be missed.
const MOST_DERIVATIVES: usize = 32;

/// A finite range that is not empty.
#[derive(Clone, Copy)]
pub(super) struct Span<F> {
    pub(super) low: F,
    pub(super) high: F,
}

impl<F: PrimitiveFloat> Span<F> {
    #[track_caller]
    pub(super) fn new(range: RangeInclusive<F>) -> Self {
        let (low, high) = range.into_inner();
        let (from, to): (f64, f64) = (low.into(), high.into());
        assert!(
            from.is_finite() && to.is_finite(),
            "the oracle needs a range with finite ends, not {from:?}..={to:?}"
        );
        assert!(from <= to, "the range {from:?}..={to:?} is empty: write {to:?}..={from:?}");
        Self { low, high }
    }

    pub(super) fn ranks(self) -> RangeInclusive<i64> {
        F::__rank(self.low)..=F::__rank(self.high)
    }

    /// A float's rank is its position among all floats. Both zeros have rank 0, which stands for
    /// +0.0, so -0.0 must be tried separately.
    pub(super) fn holds_zero(self) -> bool {
        self.ranks().contains(&0)
    }

    /// Narrows to two neighbouring floats. `reached` must fail at `low` and hold at `high`.
    pub(super) fn bisect(self, reached: impl Fn(F) -> bool) -> Self {
        let (mut low, mut high) = self.ranks().into_inner();
        while low + 1 < high {
            let middle = ((i128::from(low) + i128::from(high)) / 2) as i64;
            *(if reached(F::__at_rank(middle)) { &mut high } else { &mut low }) = middle;
        }
        Self { low: F::__at_rank(low), high: F::__at_rank(high) }
    }

    /// The points at which to check a function with this numerator, in order.
    pub(super) fn samples(self, numerator: &IntegerPolynomial) -> Vec<F> {
        let (low, high) = self.ranks().into_inner();
        let mut random = SplitMix64(0);
        let mut ranks: Vec<i64> = self.even_points(EVEN_STEPS).map(F::__rank).collect();
        ranks.extend((0..RANDOM_POINTS).map(|_| F::__rank(self.at(random.fraction()))));
        ranks.extend(
            (0..RANDOM_FLOATS)
                .map(|_| low.wrapping_add_unsigned(random.next() % (high.abs_diff(low) + 1))),
        );
        // Cancellation grows towards a root, so step away from each by ever larger distances.
        let distances = (0..3).chain((2..F::__DIGITS).step_by(3).map(|k| (1_i64 << k) - 1));
        for centre in self.roots_and_turns(numerator).into_iter().map(F::__rank).chain([low, high])
        {
            let around = |d| [centre.saturating_sub(d), centre.saturating_add(d)];
            ranks.extend(distances.clone().flat_map(around));
        }
        ranks.retain(|rank| self.ranks().contains(rank));
        if !self.holds_zero() {
            return Self::in_order(ranks);
        }
        ranks.push(0);
        let mut samples = Self::in_order(ranks);
        samples.insert(samples.partition_point(|&x| F::__rank(x) < 0), F::__nearest(-0.0));
        samples
    }

    /// A float beside each sign change of `p` and of `p'`. The latter finds the roots of even
    /// multiplicity, and the near misses.
    ///
    /// Between two roots of its derivative a polynomial is monotonic, so the roots of each
    /// derivative, from the highest down, separate those of the next.
    fn roots_and_turns(self, p: &IntegerPolynomial) -> Vec<F> {
        let derivatives: Vec<_> = iter::successors(Some(p.clone()), |p| Some(p.derivative()))
            .take(p.degree().min(MOST_DERIVATIVES))
            .collect();
        let steps = if p.degree() > MOST_DERIVATIVES { EVEN_STEPS } else { 1 };
        let (mut roots, mut turns) = (Vec::<Self>::new(), Vec::new());
        for p in derivatives.iter().rev() {
            let fences = roots.iter().flat_map(|root| [root.low, root.high]);
            let fences =
                Self::in_order(fences.chain(self.even_points(steps)).map(F::__rank).collect());
            turns = core::mem::replace(&mut roots, Self::sign_changes(p, &fences));
        }
        roots.iter().chain(&turns).map(|root| root.high).collect()
    }

    fn sign_changes(p: &IntegerPolynomial, fences: &[F]) -> Vec<Self> {
        let bits = p.coefficients().iter().map(BigInt::bits).max().unwrap_or(0);
        let estimator = Estimator::new(p, &(BigInt::from(1) << bits));
        let sign = |x: F| match estimator.at(x.into()) {
            estimate if estimate.value > estimate.slack => Sign::Plus,
            estimate if estimate.value < -estimate.slack => Sign::Minus,
            _ => p.sign_at(x.into()),
        };
        let signs: Vec<Sign> = fences.iter().map(|x| sign(*x)).collect();
        (fences.windows(2).zip(signs.windows(2)))
            .filter(|(_, signs)| signs[0] != signs[1] && signs[0] != Sign::NoSign)
            .map(|(x, signs)| Self { low: x[0], high: x[1] }.bisect(|x| sign(x) != signs[0]))
            .collect()
    }

    fn even_points(self, steps: usize) -> impl Iterator<Item = F> {
        (0..=steps).map(move |i| self.at(i as f64 / steps as f64))
    }

    /// Takes a weighted mean of the ends, because their difference may overflow.
    fn at(self, fraction: f64) -> F {
        let (low, high): (f64, f64) = (self.low.into(), self.high.into());
        F::__nearest((low * (1.0 - fraction) + high * fraction).clamp(low, high))
    }

    fn in_order(mut ranks: Vec<i64>) -> Vec<F> {
        ranks.sort_unstable();
        ranks.dedup();
        ranks.into_iter().map(F::__at_rank).collect()
    }
}

/// Steele, Lea and Flood's random generator. It is written out here because a dependency could
/// change its sequence, and with it every report.
struct SplitMix64(u64);

impl SplitMix64 {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ (z >> 31)
    }

    fn fraction(&mut self) -> f64 {
        self.next() as f64 / u64::MAX as f64
    }
}
