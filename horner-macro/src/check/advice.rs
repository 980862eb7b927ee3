//! Finds the changes to a call's options that would make a failed proof succeed.

use super::bound::{Prover, ends};
use super::proof::Proof;
use crate::number::{Float, Rational};
use crate::schedule::Program;
use crate::syntax::{Fma, Scheme};
use std::fmt;

/// An option that could be added to a call, or replace one that it has.
#[derive(Clone, PartialEq)]
pub enum Change {
    About(Rational),
    AlwaysFuse,
    Scheme(Scheme),
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::About(centre) => write!(f, "about = {centre}"),
            Self::AlwaysFuse => f.write_str("fma = always"),
            Self::Scheme(scheme) => write!(f, "scheme = {}", scheme.name()),
        }
    }
}

impl Proof<'_> {
    /// The text of each change that is proved to meet the claim, the cheapest at run time first.
    /// `worst` is the argument at which the proof failed.
    pub(super) fn remedies(&self, program: &Program, float: Float, worst: f64) -> Vec<String> {
        // Most alternatives fail at `worst` too, which shows far sooner than a whole proof.
        let is_met = |program: &Program, float: Float, fma: Fma| {
            self.claim.tolerances.iter().all(|tolerance| {
                let prover = Prover::new(program, float, fma).measuring(tolerance.measure);
                prover.proves(ends(&self.claim.over, float), tolerance.limit.rounded_down(), worst)
            })
        };
        let (fma, alternatives) = (self.call.options.fma, self.alternatives);
        let changes = [
            Change::About(round_centre(&self.claim.over)),
            Change::AlwaysFuse,
            Change::Scheme(Scheme::Compensated),
        ];
        let attempt = |chosen: &[Change], float: Float| {
            let fma = if chosen.contains(&Change::AlwaysFuse) { Fma::Always } else { fma };
            let names: Vec<String> = chosen.iter().map(Change::to_string).collect();
            is_met(&alternatives(chosen)?, float, fma).then(|| format!("`{}`", names.join(", ")))
        };
        let mut remedies: Vec<String> =
            changes.chunks(1).filter_map(|one| attempt(one, float)).collect();
        if float == Float::F32 && is_met(program, Float::F64, fma) {
            remedies.push("`f64`".to_owned());
        }
        if remedies.is_empty() {
            remedies.extend(attempt(&changes[..2], float).or_else(|| attempt(&changes, float)));
        }
        if remedies.is_empty() && float == Float::F32 {
            let in_f64 = changes.chunks(1).find_map(|one| attempt(one, Float::F64));
            remedies.extend(in_f64.map(|one| format!("`f64` with {one}")));
        }
        remedies
    }
}

/// The shortest decimal in the middle fifth of the range.
fn round_centre(over: &[Rational; 2]) -> Rational {
    let [low, high] = ends(over, Float::F64);
    let (middle, slack) = (low.midpoint(high), high / 10.0 - low / 10.0);
    if middle.abs() <= slack {
        return 0.into();
    }
    let mut shortened = (0..17).map(|places| format!("{middle:.places$e}"));
    let is_near =
        |text: &String| text.parse().is_ok_and(|value: f64| (value - middle).abs() <= slack);
    let decimal = shortened.find(is_near).and_then(|text| Rational::from_scientific(&text));
    decimal.unwrap_or_else(|| Rational::from_float(middle))
}
