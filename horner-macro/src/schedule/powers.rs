//! The powers of one value, each computed once.

use super::builder::Builder;
use super::step::Operand;
use std::collections::BTreeMap;

/// One term of a polynomial in one value: its power and its coefficient.
pub type Term = (u32, Operand);

pub struct Powers(BTreeMap<u32, Operand>);

impl Powers {
    pub fn new(base: Operand) -> Self {
        let mut powers = BTreeMap::new();
        powers.insert(1, base);
        Self(powers)
    }

    pub fn known(&self) -> impl Iterator<Item = (u32, Operand)> {
        self.0.iter().map(|(&exponent, &power)| (exponent, power))
    }

    /// A new power is the product of two known ones if it can be, and of such products the one that
    /// is ready first. Otherwise it comes from repeated squaring.
    pub fn get(&mut self, builder: &mut Builder, exponent: u32) -> Operand {
        if let Some(&power) = self.0.get(&exponent) {
            return power;
        }
        let pairs = self.0.range(..=exponent / 2).rev();
        let pairs = pairs.filter_map(|(low, &a)| Some((a, *self.0.get(&(exponent - low))?)));
        let (a, b) = pairs
            .min_by_key(|&(a, b)| builder.depth(a).max(builder.depth(b)))
            .unwrap_or_else(|| {
                let part = if exponent & 1 == 0 { exponent / 2 } else { 1 };
                (self.get(builder, part), self.get(builder, exponent - part))
            });
        *self.0.entry(exponent).or_insert(builder.mul(a, b))
    }
}
