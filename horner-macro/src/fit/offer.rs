//! The error for tolerances that cannot be met, with the tightest ones that can.
//!
//! An offer is only ever made after the very same call has been tried with it.

use super::goal::{Limits, limits};
use crate::algebra::Tolerance;
use crate::check::rounded_up;
use crate::error::Error;
use crate::number::{Float, Rational};
use crate::syntax::Measure;

/// A bound within this many ULPs is blamed on the type, and a larger one on the range.
const FEW_ULPS: f64 = 16.0;

/// A call whose tolerances were not met.
pub struct Refusal<'a> {
    pub tolerances: &'a [Tolerance],
    pub float: Float,
    /// About the formula's largest value.
    pub size: f64,
    /// Limits that are known to build, and infinite where there are none.
    pub known: Limits,
    /// True if those are the bounds of the most accurate fit, and false if they were guessed.
    pub is_likely_best: bool,
    /// Whether the call builds in a type with other limits.
    pub builds: &'a dyn Fn(Float, Limits) -> bool,
}

/// A tolerance that is offered in place of the one of the same measure.
type Offer<'a> = (&'a Tolerance, String);

impl Refusal<'_> {
    pub fn error(&self) -> Error {
        let (name, given) = (self.float.name(), limits(self.tolerances));
        let (offers, mut remedies) = (self.tightest(), Vec::new());
        // A ULP of `f64` is a different tolerance, so that type is no remedy for one.
        let has_ulps = given[Measure::Ulps as usize].is_finite();
        if self.float == Float::F32 && !has_ulps && (self.builds)(Float::F64, given) {
            remedies.push("use `f64`".to_owned());
        }
        let Tolerance { measure, limit, place } =
            offers.first().map_or(&self.tolerances[0], |offer| offer.0);
        let asked = format!("`{} = {limit}`", measure.option());
        let best = offers.first().map(|offer| &offer.1);
        let is_few_ulps = |best: &String| value(best) <= FEW_ULPS * self.ulp(*measure);
        if !best.is_some_and(is_few_ulps) {
            remedies.push("narrow `over`".to_owned());
        }
        let bound = if self.is_likely_best { "the best bound" } else { "the best bound found" };
        let message = match best {
            None => format!(
                "the range is too wide, or the function varies too much, for {asked} in `{name}`"
            ),
            Some(best) if is_few_ulps(best) || limit.rounded_down() < self.ulp(*measure) => {
                format!("{asked} is more than `{name}` can give here: {bound} is {best}")
            }
            Some(best) => {
                format!("the range is too wide for {asked} in `{name}`: {bound} is {best}")
            }
        };
        let options: Vec<String> =
            offers.iter().map(|(old, new)| format!("{} = {new}", old.measure.option())).collect();
        let verb =
            if remedies.last().is_some_and(|last| last.starts_with("use")) { "" } else { "use " };
        remedies.extend(best.map(|_| format!("{verb}`{}`", options.join(", "))));
        Error::new(place, message).help(remedies.join(", or "))
    }

    /// One ULP of the largest value, in that measure.
    fn ulp(&self, measure: Measure) -> f64 {
        [self.float.ulp(self.size), self.float.ulp(1.0), 1.0][measure as usize]
    }

    /// Tolerances that build, while half of them do not. Empty if all that build are absurd.
    fn tightest(&self) -> Vec<Offer<'_>> {
        // An error of more than half the value leaves not one bit right.
        let loosest = |measure| self.ulp(measure) / self.float.ulp(1.0) / 2.0;
        let start =
            |old: &Tolerance| self.known[old.measure as usize].min(loosest(old.measure) / 1.01);
        let offers = |share: f64| -> Vec<Offer> {
            let raised =
                self.tolerances.iter().filter(|old| start(old) * share > old.limit.rounded_down());
            raised.map(|old| (old, rounded_up(start(old) * share, old.measure))).collect()
        };
        let builds = |share: f64| {
            let (offers, mut changed) = (offers(share), limits(self.tolerances));
            offers.iter().for_each(|(old, new)| changed[old.measure as usize] = value(new));
            !offers.is_empty() && (self.builds)(self.float, changed)
        };
        if !builds(1.0) {
            return Vec::new();
        }
        // At a share of `fails`, the tolerances are those given, or are below half a ULP.
        let floor = |old: &Tolerance| {
            old.limit.rounded_down().max(self.ulp(old.measure) / 2.0) / start(old)
        };
        let mut fails = offers(1.0).iter().fold(1.0, |least, offer| floor(offer.0).min(least));
        // If the known limits are the best, one try at a little over half of them shows that.
        let (mut works, mut share) = (1.0, if self.is_likely_best { 0.56 } else { fails.sqrt() });
        while fails < works * 0.55 {
            *(if builds(share) { &mut works } else { &mut fails }) = share;
            share = (works * fails).sqrt();
        }
        offers(works)
    }
}

/// The limit that the call will have when the user writes this text.
pub fn value(text: &str) -> f64 {
    let exact =
        Rational::from_scientific(text).or_else(|| Rational::from_scientific(&format!("{text}e0")));
    exact.map_or(f64::INFINITY, |exact| exact.rounded_down())
}
