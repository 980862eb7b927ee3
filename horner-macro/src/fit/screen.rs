//! A quick look at a task, which rules out most that no fit can meet.
//!
//! It takes a few values of the formula and encloses nothing. No fit can do better on the whole
//! range than the best one does on those points.

use super::candidate::DIVISION;
use super::goal::{Goal, Sample, Task};
use super::ladder::{fewest_multiplies, ratio_could_fit};
use super::shape::{Shape, short_middle, symmetric};
use crate::number::{Float, exponent};

const SAMPLES: usize = 56;

/// About the fewest multiplies that a fit could take, erring low. `None` if it finds that no fit
/// is within the task's ceiling, or that the formula has no value somewhere.
pub fn screen(task: &Task) -> Option<usize> {
    let goal = &Goal::new(task).ok()?;
    let [low, high] = task.range;
    // A function such as `ln` changes most among the small numbers, which an even spread misses.
    let (far, near) = if high > -low { (high, low) } else { (low, high) };
    let octaves = if far * near > 0.0 { exponent(far) - exponent(near) } else { 12 };
    let small = (1..8).map(|k| far * Float::power_of_two((-octaves * k / 8).max(-1000)));
    let sample = |x: f64| {
        let x = task.float.round(x).clamp(low, high);
        let value = task.formula.value(x).ok()?.middle();
        Some(Sample { x, value, allowed: goal.allowed(value.high) })
    };
    let mut samples: Vec<Sample> =
        goal.spread(SAMPLES).chain(small).map(sample).collect::<Option<_>>()?;
    // At a zero a relative error has a weight that would swamp the others.
    samples.retain(|sample| sample.value.high != 0.0);
    if samples.len() < SAMPLES / 2 {
        return Some(0);
    }

    let centres = [0.0, task.float.round(low.midpoint(high))];
    let mut shapes: Vec<Shape> = centres
        .into_iter()
        .find_map(|centre| symmetric(task.formula, centre, goal))
        .into_iter()
        .collect();
    if shapes.first().is_none_or(|shape| !shape.is_balanced(goal)) {
        shapes.push(Shape::new(short_middle(goal), false, goal));
    }
    let targets: Vec<_> = shapes.iter().map(|shape| (shape, shape.targets(&samples))).collect();
    let polynomials =
        targets.iter().filter_map(|(shape, targets)| fewest_multiplies(shape, targets));
    let ceiling = task.ceiling.unwrap_or(usize::MAX);
    polynomials.min().filter(|&multiplies| multiplies <= ceiling).or_else(|| {
        let could_fit =
            targets.iter().any(|(shape, targets)| ratio_could_fit(shape, targets, task.ceiling));
        could_fit.then_some(DIVISION.min(ceiling))
    })
}
