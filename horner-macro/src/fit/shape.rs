//! What is known about a candidate before any fit: its symmetry, its zeros and its exact points.
//!
//! A candidate is `c₁ + f₁·(c₂ + f₂·(... core))`. Each constant `c` with its factor `f` is a *layer*.
//! The *core* is the polynomial or ratio that is fitted, in `x - centre` or its square. So an odd
//! function has the one layer `0 + x·core(x²)`, and `exact_at = a` gives `f(a) + (x - a)·core`.

use super::effort::{Work, spend};
use super::enclose::{Ball, Formula, power_above, simplest};
use super::goal::{Goal, Sample};
use super::minimax::Target;

#[derive(Clone, Copy, PartialEq)]
pub enum Factor {
    /// `x - root`.
    Root(f64),
    /// `(x - a)(x - b)`, for two points that mirror each other. They may be the same.
    Pair(f64, f64),
}

impl Factor {
    pub fn roots(self) -> Vec<f64> {
        match self {
            Self::Root(root) => vec![root],
            Self::Pair(a, b) => vec![a, b],
        }
    }

    fn at(self, x: f64) -> Ball {
        let from = |root| Ball::exact(x) - Ball::exact(root);
        match self {
            Self::Root(root) => from(root),
            Self::Pair(a, b) => from(a) * from(b),
        }
    }
}

/// `(constant + factor·trim) + factor·inner`.
#[derive(Clone, Copy)]
pub struct Layer {
    pub constant: f64,
    pub factor: Factor,
    /// Usually zero. A power of two here takes most of the value out of the steps that round. A tiny
    /// number steers the rounding when nothing else makes a second point exact.
    pub trim: f64,
}

#[derive(Clone)]
pub struct Shape {
    /// The outermost first.
    pub layers: Vec<Layer>,
    pub centre: f64,
    /// Whether the core is a function of the square.
    pub is_symmetric: bool,
    /// The core is fitted in `(x - centre) / unit`, which this power of two keeps within ±1.
    pub unit: f64,
}

impl Shape {
    pub fn new(centre: f64, is_symmetric: bool, goal: &Goal) -> Self {
        let [low, high] = goal.range;
        let unit = power_above((high - centre).max(centre - low).max(goal.float.least_normal()));
        Self { layers: Vec::new(), centre, is_symmetric, unit }
    }

    /// With one more layer, whose factor is zero at `root` and keeps the symmetry.
    pub fn layered(&self, constant: f64, root: f64, goal: &Goal) -> Self {
        let mirror = goal.float.round(self.centre - (root - self.centre));
        let factor =
            if self.is_symmetric { Factor::Pair(root, mirror) } else { Factor::Root(root) };
        self.with(constant, factor)
    }

    fn with(&self, constant: f64, factor: Factor) -> Self {
        let mut shape = self.clone();
        shape.layers.push(Layer { constant, factor, trim: 0.0 });
        shape
    }

    /// With `trim` for that of the innermost layer.
    pub fn trimmed(&self, trim: f64) -> Self {
        let mut shape = self.clone();
        if let Some(layer) = shape.layers.last_mut() {
            layer.trim = trim;
        }
        shape
    }

    /// Whether the centre is near the middle of the range.
    pub fn is_balanced(&self, goal: &Goal) -> bool {
        let [low, high] = goal.range;
        (self.centre - goal.float.round(low.midpoint(high))).abs() <= (high - low) / 8.0
    }

    /// How many of the factors' roots are at `x`. If any is, the core has no effect there.
    pub fn order_at(&self, x: f64) -> usize {
        self.layers.iter().flat_map(|layer| layer.factor.roots()).filter(|&root| root == x).count()
    }

    /// With a zero of at least this order, unless a constant is in the way.
    pub fn through_zero(mut self, (root, order): (f64, usize), goal: &Goal) -> Option<Self> {
        while self.order_at(root) < order {
            if self.layers.iter().any(|layer| layer.constant != 0.0) {
                return None;
            }
            self = self.layered(0.0, root, goal);
        }
        Some(self)
    }

    /// The candidate's value at `x` is the first of these plus the second times the core's.
    pub fn offset_and_factor(&self, x: f64) -> (Ball, Ball) {
        self.layers.iter().fold((Ball::ZERO, Ball::ONE), |(offset, product), layer| {
            let inner = product * layer.factor.at(x);
            (offset + product * layer.constant + inner * layer.trim, inner)
        })
    }

    /// What the core must come close to.
    pub fn targets(&self, samples: &[Sample]) -> Vec<Target> {
        spend(Work::SampledStep, samples.len() * 4 * (1 + self.layers.len()));
        let target = |sample: &Sample| {
            let (offset, factor) = self.offset_and_factor(sample.x);
            let u = (Factor::Root(self.centre).at(sample.x) * (1.0 / self.unit)).middle();
            let value = (sample.value - offset) / factor;
            let at = if self.is_symmetric { (u * u).middle() } else { u };
            let weight = factor.high.abs() / sample.allowed;
            value.is_known().then_some(Target { at, value: value.middle(), weight })
        };
        samples.iter().filter_map(target).collect()
    }

    /// The multiplies that any candidate of this shape has besides its core's.
    pub fn multiplies(&self) -> usize {
        self.layers.len() + usize::from(self.is_symmetric)
    }
}

/// A number of few bits near the middle of the range.
pub fn short_middle(goal: &Goal) -> f64 {
    let [low, high] = goal.range;
    let margin = high * 0.45 - low * 0.45;
    goal.float.round(simplest(low + margin, high - margin))
}

/// The shape for a formula that is even or odd about `centre`, perhaps but for a constant or a
/// linear term: the sigmoid is odd about ½, and GELU is even less `x/2`.
///
/// A few values decide. If they mislead, the fit or the proof fails and other shapes remain.
pub fn symmetric(formula: &Formula, centre: f64, goal: &Goal) -> Option<Shape> {
    let [low, high] = goal.range;
    let reach = (high - centre).max(centre - low);
    let middle = formula.value(centre).ok()?;
    let (mut is_odd, mut is_even, mut is_tilted, mut slope) = (true, true, true, None);
    for share in [0.97, 0.61, 0.23] {
        let right = centre + reach * share;
        let (distance, left) = (right - centre, centre - (right - centre));
        let (left, right) = (formula.value(left).ok()?, formula.value(right).ok()?);
        // The slack is for a centre such as `pi/2`, which the type has rounded.
        let size = left.high.abs().max(right.high.abs()).max(middle.high.abs());
        let slack = (goal.allowed(size) / 2.0).min(size * 1e-5);
        let slope = *slope.get_or_insert((right - left) / (2.0 * distance));
        is_odd &= (left + right - middle * 2.0).high.abs() <= slack;
        is_even &= (right - left).high.abs() <= slack;
        is_tilted &= (right - left - slope * (2.0 * distance)).high.abs() <= slack;
        if !is_odd && !is_tilted {
            return None;
        }
    }
    let even = Shape::new(centre, true, goal);
    let constant = if middle.least() > 0.0 { goal.float.round(middle.high) } else { 0.0 };
    let odd = even.with(constant, Factor::Root(centre));
    Some(match (is_even, is_odd) {
        (true, _) => even,
        (_, true) => odd,
        _ => odd.with(goal.float.round(slope?.high), Factor::Root(centre)),
    })
}

/// Whether the range is symmetric about zero, and the formula seems to be odd there.
pub fn is_odd(formula: &Formula, goal: &Goal) -> bool {
    let has_only_the_factor_x =
        |shape: Shape| matches!(shape.layers[..], [Layer { constant: 0.0, .. }]);
    goal.range[0] == -goal.range[1]
        && symmetric(formula, 0.0, goal).is_some_and(has_only_the_factor_x)
}
