//! The powers of one value, each computed once.

use super::builder::Builder;
use super::step::Operand;

/// One term of a polynomial in one value: its power and its coefficient.
pub type Term = (u32, Operand);

/// What a scheme builds with: the builder, and the powers of the value `x` that it has so far.
pub struct Powers<'a> {
    pub builder: &'a mut Builder,
    /// Each exponent with its power, in ascending order. The first is `x` itself.
    pub known: &'a mut Vec<(u32, Operand)>,
}

impl Powers<'_> {
    /// `high * x^exponent + low`, which is the step that every scheme is made of.
    pub fn join(&mut self, high: Operand, exponent: u32, low: Operand) -> Operand {
        let power = self.get(exponent);
        self.builder.mul_add(high, power, low)
    }

    /// A new power is the product of two known ones if it can be, and of such products the one that
    /// is ready first. Otherwise it comes from repeated squaring.
    pub fn get(&mut self, exponent: u32) -> Operand {
        if let Some(power) = self.find(exponent) {
            return power;
        }
        let pairs = self.known[..first_from(self.known, exponent / 2 + 1)].iter().rev();
        let pairs = pairs.filter_map(|&(low, a)| Some((a, self.find(exponent - low)?)));
        let (a, b) = pairs
            .min_by_key(|&(a, b)| self.builder.depth(a).max(self.builder.depth(b)))
            .unwrap_or_else(|| {
                let part = if exponent & 1 == 0 { exponent / 2 } else { 1 };
                (self.get(part), self.get(exponent - part))
            });
        let power = self.builder.mul(a, b);
        self.known.insert(first_from(self.known, exponent), (exponent, power));
        power
    }

    fn find(&self, exponent: u32) -> Option<Operand> {
        let &(found, power) = self.known.get(first_from(self.known, exponent))?;
        (found == exponent).then_some(power)
    }
}

/// The index of the first term with at least this power. `terms` are in ascending order.
pub fn first_from(terms: &[Term], power: u32) -> usize {
    terms.partition_point(|term| term.0 < power)
}
