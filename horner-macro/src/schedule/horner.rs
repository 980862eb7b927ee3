//! Horner's rule, stepping over missing powers with powers of `x` that are computed once.
//!
//! The exponents of those powers form an *addition chain*: each is the sum of two earlier ones, so
//! that each power takes one multiplication.

use super::builder::ZERO;
use super::powers::{Powers, Term};
use super::step::Operand;
use super::strides::Strides;
use crate::algebra::{AtomId, sorted};
use std::collections::HashMap;

/// The distance between two neighbouring powers of a polynomial.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gap {
    pub width: u32,
    /// The longest stride that may be taken in it.
    pub longest: u32,
}

/// Each gap, in ascending order, and how often it occurs.
pub type Gaps = Vec<(Gap, usize)>;

/// `terms` are in ascending order. `chain` holds the exponents to step by.
pub fn evaluate(powers: &mut Powers, chain: &[u32], strides: Strides, terms: &[Term]) -> Operand {
    let Some((&(mut power, mut value), lower)) = terms.split_last() else { return ZERO };
    for &(next_power, coefficient) in lower.iter().rev().chain([&(0, ZERO)]) {
        while power > next_power {
            let most = strides.down_to(next_power).min(power - next_power);
            let stride = chain[chain.partition_point(|&exponent| exponent <= most) - 1];
            power -= stride;
            let addend = if power == next_power { coefficient } else { ZERO };
            value = powers.join(value, stride, addend);
        }
    }
    value
}

/// An addition chain for each atom. `beam` is the width of the search if there is one wide gap.
/// Several wide gaps share that width, which bounds the time.
pub fn addition_chains(gaps: HashMap<AtomId, Gaps>, beam: usize) -> HashMap<AtomId, Vec<u32>> {
    let wide_gaps = gaps.values().flatten().filter(|(gap, _)| gap.width > 8).count();
    let beam_width = (beam / wide_gaps.max(1)).max(1);
    gaps.into_iter().map(|(base, gaps)| (base, addition_chain(&gaps, beam_width))).collect()
}

/// A beam search for the chain that takes the fewest multiplications, its own and the steps'
/// together. Of equal chains it takes the one that ends lowest, which is the last to overflow.
fn addition_chain(gaps: &Gaps, beam_width: usize) -> Vec<u32> {
    let highest = gaps.iter().map(|(gap, _)| gap.longest).max().unwrap_or(1);
    let fewest_steps: usize =
        gaps.iter().map(|(gap, count)| count * gap.width.div_ceil(gap.longest) as usize).sum();
    let mut best = (cost(&[1], gaps), vec![1]);
    let mut beam = vec![best.clone()];
    while beam.first().is_some_and(|(_, chain)| chain.len() + fewest_steps < best.0) {
        let mut longer = Vec::new();
        for (_, chain) in &beam {
            let last = chain[chain.len() - 1];
            for next in chain.iter().map(|exponent| last + exponent).filter(|&next| next <= highest)
            {
                let chain = [&chain[..], &[next]].concat();
                longer.push((cost(&chain, gaps), chain));
            }
        }
        sorted::sort_by_key(&mut longer, |(cost, chain)| (*cost, chain[chain.len() - 1]));
        longer.truncate(beam_width);
        beam = longer;
        if let Some(first) = beam.first().filter(|first| first.0 < best.0) {
            best = first.clone();
        }
    }
    best.1
}

fn cost(chain: &[u32], gaps: &Gaps) -> usize {
    let mut total = chain.len() - 1;
    for (gap, count) in gaps {
        let mut rest = gap.width;
        for &exponent in chain.iter().rev() {
            if exponent <= gap.longest {
                total += count * (rest / exponent) as usize;
                rest %= exponent;
            }
        }
    }
    total
}
