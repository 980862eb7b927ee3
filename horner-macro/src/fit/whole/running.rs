//! A running error bound on one cell, which carries an error through arithmetic and functions.
//!
//! The prover of the check stage follows a polynomial's cancellation closely, on a modest range.
//! This one takes cells of many powers of ten, and steps whose own error is proved elsewhere.

use super::term::{EXP, Kind, LN, SQRT, Term};
use crate::fit::enclose::{Ball, Extended, Hull, Unary};
use crate::fit::goal::Limits;
use crate::number::enclosure::UP;
use crate::number::{Float, Rounds};
use crate::syntax::Measure;
use std::ops::Neg;

/// The tolerances, by [`Measure`]. One that is not given is infinite.
#[derive(Clone, Copy, PartialEq)]
pub struct Allowed(pub Limits);

impl Allowed {
    pub const NONE: Self = Self([f64::INFINITY; 3]);

    pub fn only(measure: Measure, limit: f64) -> Self {
        let mut allowed = Self::NONE;
        allowed.0[measure as usize] = limit;
        allowed
    }

    pub fn absolute(self) -> f64 {
        self.0[Measure::Absolute as usize]
    }

    /// A relative error that meets the relative tolerance and the one in ULPs.
    pub fn relative(self, float: Float) -> f64 {
        let [_, relative, ulps] = self.0;
        relative.min(ulps * float.roundoff())
    }
}

/// At every float of the cell, the computed value is in `computed` and the exact one in `ideal`,
/// and they differ by at most `absolute + relative * |exact|`.
#[derive(Clone, Copy)]
pub struct Running {
    pub ideal: Hull,
    pub computed: Hull,
    pub absolute: Extended,
    pub relative: f64,
}

/// Two relative errors, one after the other.
fn compounded(a: f64, b: f64) -> f64 {
    if a < f64::INFINITY && b < f64::INFINITY { (a + b + a * b) * UP } else { f64::INFINITY }
}

/// At least `exp(x) - 1`.
pub fn growth(x: f64) -> f64 {
    if x <= 1.0 { compounded(x, 0.0) * (1.0 + x) } else { f64::INFINITY }
}

/// At least `x/(1 - x)`, and so at least `|ln(1 ± x)|`.
pub fn shrinkage(x: f64) -> f64 {
    if x < 0.5 { x / (1.0 - x) * UP } else { f64::INFINITY }
}

/// At least `x`, and zero only if `x` is.
fn plain(x: Extended) -> f64 {
    if x.is_zero() { 0.0 } else { x.nearest().max(1e-300) }
}

/// The gap between the type's numbers at this size.
fn ulp(float: Float, size: Extended) -> Extended {
    Extended::scaled(1.0, (size.twos + 1 - float.precision()).max(float.least_exponent()))
}

impl Running {
    pub fn exact(values: Hull) -> Self {
        Self { ideal: values, computed: values, absolute: Extended::ZERO, relative: 0.0 }
    }

    /// A number, which the type rounds.
    pub fn number(float: Float, value: Ball) -> Self {
        let rounded = float.round(value.high);
        let (ideal, error) =
            (Hull::from(value), Hull::from(value - Ball::exact(rounded)).largest());
        let number = Self { computed: rounded.into(), ..Self::exact(ideal) };
        match ideal.has_zero() {
            true => Self { absolute: error, ..number },
            false => Self { relative: plain(error / ideal.least()), ..number },
        }
    }

    pub fn largest_error(&self) -> Extended {
        self.absolute + self.ideal.largest() * self.relative
    }

    fn largest_relative_error(&self) -> f64 {
        compounded(self.relative, plain(self.absolute / self.ideal.least()))
    }

    pub fn is_finite(&self, float: Float) -> bool {
        self.computed.largest() <= float.largest().into()
    }

    /// The largest share of any tolerance that the error uses up.
    pub fn share(&self, float: Float, Allowed([absolute, relative, ulps]): Allowed) -> f64 {
        let (least, largest) = (self.ideal.least(), self.ideal.largest());
        // The unit of a measure is at least `unit` on the cell, and at least `part` of the value.
        let share = |limit: f64, unit: Extended, part: f64| {
            let size = (largest / unit).min(Extended::ONE / part.into());
            plain((self.absolute / unit + size * self.relative) / limit.into())
        };
        let measures = [
            (absolute, Extended::ONE, 0.0),
            (relative, least.max(float.least_normal().into()), 1.0),
            (ulps, ulp(float, least), float.roundoff()),
        ];
        let given = measures.into_iter().filter(|measure| measure.0.is_finite());
        given.fold(0.0, |most, (limit, unit, part)| share(limit, unit, part).max(most))
    }

    /// After the computed value is rounded.
    pub fn rounded(mut self, float: Float, rounds: Rounds) -> Self {
        let (size, normal) = (self.computed.largest(), Extended::from(float.least_normal()));
        if rounds.normal_results() && size > normal {
            // A power of two is not rounded, and the numbers below it have the finer spacing.
            let half_ulp = ulp(float, size * (1.0 - f64::EPSILON)) * 0.5;
            let on_narrow_cell = plain(half_ulp / self.ideal.least());
            if on_narrow_cell <= float.roundoff() {
                self.relative = (self.relative + on_narrow_cell) * UP;
            } else {
                self.relative = compounded(self.relative, float.roundoff());
                self.absolute = self.absolute + self.absolute * float.roundoff();
            }
        }
        if rounds.subnormal_results() && self.computed.least() < normal {
            self.absolute = self.absolute + (ulp(float, Extended::ZERO) * 0.5).min(size);
        }
        Self { computed: Hull::new(self.computed.rounded(float)), ..self }
    }

    /// The same for a product that may go into a fused multiply-add as it is.
    pub fn perhaps_rounded(self, float: Float, rounds: Rounds) -> Self {
        let rounded = self.rounded(float, rounds);
        Self { computed: rounded.computed.union(self.computed), ..rounded }
    }

    /// The sum, before it is rounded.
    pub fn plus(&self, other: &Self) -> Self {
        let (a, b) = (self.ideal, other.ideal);
        let mut sum = Self { computed: self.computed + other.computed, ..Self::exact(a + b) };
        sum.absolute = self.absolute + other.absolute;
        let may_cancel =
            (a.has_negatives() || b.has_negatives()) && (a.has_positives() || b.has_positives());
        for (part, rest) in [(self, b), (other, a)] {
            if part.relative == 0.0 {
                continue;
            }
            // Two bounds on |part/sum|: for a narrow cell, and for a wide one.
            let apart = rest.over(part.ideal).map_or(Hull::ALL, |ratio| ratio + Hull::ONE);
            let weight =
                (part.ideal.largest() / sum.ideal.least()).min(Extended::ONE / apart.least());
            if !may_cancel || weight <= 2.0.into() {
                sum.relative = compounded(sum.relative, plain(weight * part.relative));
            } else {
                sum.absolute = sum.absolute + part.ideal.largest() * part.relative;
            }
        }
        if !may_cancel {
            sum.relative = sum.relative.min(self.relative.max(other.relative));
        }
        sum
    }

    /// The sum, after it is rounded.
    pub fn rounded_sum(&self, other: &Self, float: Float) -> Self {
        let sum = self.plus(other).rounded(float, Rounds::IfNormal);
        // Less than half a ULP cannot take a finite number past the largest float. A hull cannot
        // show that in `f64`, because its own ends are rounded outwards.
        let (largest, sizes) = (float.largest(), [self, other].map(|it| it.computed.largest()));
        let is_finite = sizes[0].min(sizes[1]) < ulp(float, largest.into()) * 0.25
            && sizes[0].max(sizes[1]) <= largest.into();
        let floats = if is_finite { Hull::new([-largest, largest]) } else { Hull::ALL };
        Self { computed: sum.computed.clamped(floats), ..sum }
    }

    /// The product, before it is rounded.
    pub fn times(&self, other: &Self) -> Self {
        let carried = self.ideal.largest() * other.absolute * compounded(1.0 + self.relative, 0.0);
        Self {
            ideal: self.ideal * other.ideal,
            computed: self.computed * other.computed,
            absolute: self.absolute * other.computed.largest() + carried,
            relative: compounded(self.relative, other.relative),
        }
    }

    /// Which results a product with `other` rounds.
    pub fn product_rounds(&self, other: &Self) -> Rounds {
        let number = |Hull { low, high }: Hull| (low == high).then(|| low.nearest());
        Rounds::of_product(number(self.computed), number(other.computed))
    }

    /// The quotient, before it is rounded. `None` if the divisor may be zero.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let (ideal, computed) = (Hull::ONE.over(divisor.ideal)?, Hull::ONE.over(divisor.computed)?);
        let relative = shrinkage(divisor.largest_relative_error());
        Some(Self {
            ideal: self.ideal.over(divisor.ideal)?,
            computed: self.computed.over(divisor.computed)?,
            ..self.times(&Self { ideal, computed, absolute: Extended::ZERO, relative })
        })
    }

    pub fn abs(&self) -> Self {
        Self { ideal: self.ideal.abs(), computed: self.computed.abs(), ..*self }
    }

    /// The larger of the two. It is off by no more than the operand that is off by most.
    pub fn larger(&self, other: &Self) -> Self {
        for (a, b) in [(self, other), (other, self)] {
            if a.ideal.low >= b.ideal.high && a.computed.low >= b.computed.high {
                return *a;
            }
        }
        let exact = Self::exact(self.ideal.larger(other.ideal));
        let absolute = self.largest_error().max(other.largest_error());
        Self { computed: self.computed.larger(other.computed), absolute, ..exact }
    }

    /// `function` of this value, if it were worked out exactly from the computed argument.
    /// `ideal` is its image of the ideal one.
    pub fn through(&self, function: &Term, slope: Option<&Term>, ideal: Hull) -> Option<Self> {
        let mut result = Self::exact(ideal);
        if self.absolute.is_zero() && self.relative == 0.0 {
            return Some(result);
        }
        let (factor, core) = function.factored();
        let reach = self.ideal.union(self.computed);
        let in_logarithm = shrinkage(self.largest_relative_error());
        let power = |power: Ball| growth(power.largest() * in_logarithm * UP);
        // For these three functions, the same bound holds on a cell of any width.
        match core.kind() {
            Kind::Apply(EXP, inner) if inner.factored().1.is_variable() => {
                result.relative =
                    growth(plain(self.largest_error() * inner.factored().0.largest()));
            }
            Kind::Apply(LN, inner) if inner.is_variable() => {
                result.absolute = Extended::from(in_logarithm) * factor.largest();
            }
            // The slope of ln(1 + v) is at most 1, and v times the slope is at most the value.
            Kind::Apply(LN, inner)
                if inner.less_one().is_some_and(Term::is_variable) && !reach.has_negatives() =>
            {
                let absolute = self.absolute * (1.0 + shrinkage(self.relative)) * factor.largest();
                (result.absolute, result.relative) = (absolute, shrinkage(self.relative));
            }
            Kind::Apply(unary @ (SQRT | Unary::Power(_)), inner)
                if inner.is_variable() && in_logarithm < 1e-3 =>
            {
                result.relative =
                    power(if let Unary::Power(p) = unary { *p } else { Ball::exact(0.5) });
            }
            _ => result = self.by_slope(function, slope, ideal)?,
        }
        result.computed = ideal.stretched(result.relative).widened(result.absolute);
        (result.relative < 0.5 && result.absolute.is_finite()).then_some(result)
    }

    /// The error by the mean value theorem. Where the slope has no bound, as at the end of a root,
    /// the error is still at most the width of the image.
    fn by_slope(&self, function: &Term, slope: Option<&Term>, ideal: Hull) -> Option<Self> {
        let reach = self.ideal.union(self.computed);
        let Some((slope, steepest)) = slope.and_then(|it| Some((it, it.on(reach).ok()?.largest())))
        else {
            let image = function.on(reach).ok()?;
            return Some(Self { absolute: image.high + -image.low, ..Self::exact(ideal) });
        };
        // At least |argument/value|. If the function is zero at zero, its slope also bounds that.
        let mut weight = self.ideal.largest() / ideal.least();
        if self.ideal.least() < self.ideal.largest() * 0.5 || ideal.has_zero() {
            let from_zero = slope.on(self.ideal.union(Hull::ZERO)).unwrap_or(Hull::ALL);
            if function.on(Hull::ZERO) == Ok(Hull::ZERO) {
                weight = weight.min(Extended::ONE / from_zero.least());
            }
        }
        let (absolute, relative) = match weight * steepest <= 4.0.into() {
            true => (self.absolute, plain(weight * steepest * self.relative)),
            false => (self.largest_error(), 0.0),
        };
        Some(Self { absolute: absolute * steepest, relative, ..Self::exact(ideal) })
    }

    /// After the computed value is replaced by an approximation that is within `limit` of it.
    pub fn approximated(mut self, float: Float, measure: Measure, limit: f64) -> Self {
        let (size, normal) = (self.computed.largest(), Extended::from(float.least_normal()));
        // A relative error is taken against the least normal number, if that is larger.
        let (absolute, relative) = match measure {
            Measure::Absolute => (limit.into(), 0.0),
            _ if size <= normal * 1.001 => (size.max(normal) * limit, 0.0),
            _ if self.computed.least() < normal => (normal * limit, limit),
            _ => (Extended::ZERO, limit),
        };
        self.absolute = self.absolute + self.absolute * relative + absolute;
        self.relative = compounded(self.relative, relative);
        Self { computed: self.computed.stretched(relative).widened(absolute), ..self }
    }
}

impl Neg for Running {
    type Output = Self;

    fn neg(self) -> Self {
        Self { ideal: -self.ideal, computed: -self.computed, ..self }
    }
}
