//! A ratio rewritten for huge arguments, as `x^excess` times a ratio in `z = 1/x`.
//!
//! Each group is reversed where it stands, `(x - 3)^2` becoming `x^2 * (1 - 3z)^2`, so that a
//! factored form stays factored.

use super::expand::{Ratio, multiply_out};
use super::form::{Atom, Form};
use super::magnitudes::{Magnitudes, exp2_up};
use super::read::Reader;
use super::sum::{AtomId, Budget, Monomial, Sum, merged};
use crate::limits::{Limit, Limited};
use std::collections::HashMap;

pub struct Guard {
    /// The atom `z`.
    pub reciprocal: AtomId,
    /// The ratio divided by `x^excess`, in `z`.
    pub far: Sum,
    pub excess: i64,
    /// Sums in `far` that may underflow to zero, as one does whose leading coefficient turns out to
    /// be zero at run time. `far` is then wrong.
    pub may_underflow: Vec<Sum>,
    /// A magnitude of `x` beyond which `far` is known to be accurate. Nearer to a root, rounding
    /// `1/x` costs digits that the ratio as written keeps.
    pub accurate_beyond: Option<f64>,
    /// True if the ratio as written cannot overflow before `accurate_beyond`, and `far` is never NaN
    /// after it.
    pub needs_no_fallback: bool,
}

/// Logarithms between minus and plus this are well within the range of every float type.
const MODERATE: f64 = 120.0;

pub fn guard(reader: &mut Reader, written: &Sum, x: AtomId, order: u32) -> Limited<Guard> {
    let Reader { form, budget, .. } = reader;
    let z = form.quotient(Sum::constant(1.into()), Sum::power(x, 1));
    let mut reversal = Reversal { z, atoms: HashMap::new(), may_underflow: Vec::new() };
    let (mut is_factored, mut quotients) = (false, 0);
    for id in form.needed([written]) {
        let replacement = match form.atom(id).clone() {
            _ if !form.depends(id, x) => continue,
            Atom::Input => (1, None),
            Atom::List { .. } => unreachable!("a guard refuses a Rust list"),
            Atom::Product(..) => unreachable!("a guard refuses `numbers`"),
            Atom::Group(inner) => {
                is_factored = true;
                let (degree, inner) = reversal.reverse(&inner, budget)?;
                (degree, Some(form.group(inner)))
            }
            Atom::Quotient(above, below) => {
                quotients += 1;
                let (above, below) =
                    (reversal.reverse(&above, budget)?, reversal.reverse(&below, budget)?);
                (above.0 - below.0, Some(form.quotient(above.1, below.1)))
            }
        };
        reversal.atoms.insert(id, replacement);
    }
    let (excess, far) = reversal.reverse(written, budget)?;
    let mut may_underflow = reversal.may_underflow;
    let sides = if is_factored { None } else { sides(form, written, x) };
    let log_threshold = sides.as_ref().and_then(|sides| log_threshold(sides, order, excess));
    if excess > 0 && !may_underflow.contains(&far) {
        may_underflow.push(far.clone());
    }
    let is_one_quotient =
        quotients == 1 && written.atoms().next().is_some_and(|id| *written == Sum::power(id, 1));
    let is_moderate = |(sides, log_x): ([Magnitudes; 2], f64)| {
        let mut terms = sides.iter().flat_map(|side| &side.0);
        terms.all(|&(power, size)| size + f64::from(power) * (log_x + 0.1) < MODERATE - 8.0)
    };
    let needs_no_fallback =
        order == 0 && is_one_quotient && sides.zip(log_threshold).is_some_and(is_moderate);
    let accurate_beyond = log_threshold.map(exp2_up);
    Ok(Guard { reciprocal: z, far, excess, may_underflow, accurate_beyond, needs_no_fallback })
}

/// The numerator and the denominator, multiplied out, if all their coefficients are numbers.
fn sides(form: &mut Form, written: &Sum, x: AtomId) -> Option<[Magnitudes; 2]> {
    let Ratio { above, below } = multiply_out(form, written, x, &mut Budget::default()).ok()?;
    if above.atoms().chain(below.atoms()).any(|atom| atom != x) {
        return None;
    }
    Some([Magnitudes::of(&above)?, Magnitudes::of(&below)?])
}

/// The logarithm of a magnitude beyond which the leading term of each side is at least twice all
/// its others. There the far form is close to the ratio of the leading coefficients.
fn log_threshold(sides: &[Magnitudes; 2], order: u32, excess: i64) -> Option<f64> {
    let limit = sides[0].leading().1 - sides[1].leading().1;
    // The derivatives of `z` underflow early, and a large factor would make that show.
    let largest = if order > 0 && excess < 0 { 4.0 } else { MODERATE };
    let dominates = |log_x: &f64| sides.iter().all(|side| side.share_of_lower_terms(*log_x) <= 0.5);
    let eighths = (0..8).map(|eighth| f64::from(eighth) / 8.0);
    let mut candidates = eighths.chain((1..MODERATE as u32).map(f64::from));
    candidates.find(dominates).filter(|_| (-MODERATE..=largest).contains(&limit))
}

struct Reversal {
    z: AtomId,
    /// What each atom that depends on `x` becomes: a power of `x` times another atom, or times 1.
    atoms: HashMap<AtomId, (i64, Option<AtomId>)>,
    may_underflow: Vec<Sum>,
}

impl Reversal {
    /// The sum's degree, and the sum divided by that power of `x`.
    fn reverse(&mut self, sum: &Sum, budget: &mut Budget) -> Limited<(i64, Sum)> {
        let replaced = |atom| self.atoms.get(&atom).copied().unwrap_or((0, Some(atom)));
        let degree = |monomial: &Monomial| {
            monomial.iter().map(|&(atom, power)| replaced(atom).0 * i64::from(power)).sum::<i64>()
        };
        let highest = sum.terms().map(|(monomial, _)| degree(monomial)).max().unwrap_or(0);
        let mut result = Sum::default();
        for (monomial, coefficient) in sum.terms() {
            let factors =
                monomial.iter().filter_map(|&(atom, power)| Some((replaced(atom).1?, power)));
            let padding = u32::try_from(highest - degree(monomial)).map_err(|_| Limit::Degree)?;
            let monomial = merged(factors.chain([(self.z, padding)]).collect())?;
            result.add_term(coefficient.clone(), monomial, budget)?;
        }
        // The leading coefficient can be zero if it has a run-time factor, or terms that can cancel.
        let leading: Vec<&Monomial> =
            sum.terms().map(|term| term.0).filter(|term| degree(term) == highest).collect();
        let is_unknown = |factor: &(AtomId, u32)| !self.atoms.contains_key(&factor.0);
        let may_vanish =
            leading.len() > 1 || leading.iter().any(|term| term.iter().any(is_unknown));
        if may_vanish && leading.len() < sum.len() {
            self.may_underflow.push(result.clone());
        }
        Ok((highest, result))
    }
}
