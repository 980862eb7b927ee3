//! A shape and its fitted core to a program.
//!
//! The steps are given one by one. The general schedule would fuse each `y² - α` of an adapted form
//! into a multiply of its own, and so undo the saving.

use super::adapted::{Adapted, Probe, adapt};
use super::enclose::Ball;
use super::goal::Goal;
use super::minimax::{Ratio, Target};
use super::shape::{Factor, Layer, Shape};
use crate::number::Rational;
use crate::schedule::{Builder, Operand, Program, is_unit};

/// A core in the variable `(x - centre) * scale`, or its square. The scale is 1, which costs
/// nothing, unless the type could then not hold a coefficient.
pub struct Core {
    pub ratio: Ratio,
    scale: f64,
}

impl Core {
    pub const ZERO: Self =
        Self { ratio: Ratio { above: Vec::new(), below: Vec::new() }, scale: 1.0 };

    /// `ratio` is in the shape's own variable. The denominator gets a leading 1, to save a multiply.
    pub fn new(ratio: &Ratio, shape: &Shape, goal: &Goal) -> Self {
        let in_scale = |scale: f64| {
            let step = Ball::exact(1.0 / stretch(shape, scale));
            let stretched = |side: &[Ball]| -> Vec<Ball> {
                let powers = std::iter::successors(Some(Ball::ONE), |&power| Some(power * step));
                side.iter().zip(powers).map(|(&coefficient, power)| coefficient * power).collect()
            };
            let (above, below) = (stretched(&ratio.above), stretched(&ratio.below));
            let leading = below[below.len() - 1].middle();
            let divided = |side: Vec<Ball>| side.iter().map(|&c| c / leading).collect();
            Self { ratio: Ratio { above: divided(above), below: divided(below) }, scale }
        };
        let plain = in_scale(1.0);
        let comfortable = goal.float.least_normal() * 1e4..goal.float.largest() / 1e4;
        let fits =
            |(new, old): (&Ball, &Ball)| old.high == 0.0 || comfortable.contains(&new.high.abs());
        let (new, old) = (&plain.ratio, ratio);
        if new.above.iter().zip(&old.above).chain(new.below.iter().zip(&old.below)).all(fits) {
            plain
        } else {
            in_scale(1.0 / shape.unit)
        }
    }
}

/// The core's variable at this scale, as a multiple of the shape's.
fn stretch(shape: &Shape, scale: f64) -> f64 {
    let stretch = shape.unit * scale;
    if shape.is_symmetric { stretch * stretch } else { stretch }
}

/// By Horner's rule, above and below.
pub fn plain(shape: &Shape, core: &Core, goal: &Goal) -> Option<Program> {
    let mut steps = Steps::new(shape, core, goal);
    let v = steps.variable(0.0);
    let value = steps.quotient(&core.ratio.above, &core.ratio.below, v);
    steps.finish(value)
}

/// A polynomial plus a proper fraction. That saves a multiply, and the two parts may cancel.
pub fn divided_out(shape: &Shape, core: &Core, goal: &Goal) -> Option<Program> {
    let (mut rest, below) = (core.ratio.above.clone(), &core.ratio.below);
    let degree = below.len() - 1;
    if degree == 0 || rest.len() <= degree {
        return None;
    }
    for top in (degree..rest.len()).rev() {
        for k in 0..degree {
            rest[top - degree + k] = rest[top - degree + k] - rest[top] * below[k];
        }
    }
    let mut steps = Steps::new(shape, core, goal);
    let v = steps.variable(0.0);
    let (whole, fraction) =
        (steps.horner(&rest[degree..], v), steps.quotient(&rest[..degree], below, v));
    let value = steps.builder.add(whole, fraction);
    steps.finish(value)
}

/// With adapted coefficients, for a core that is a polynomial.
pub fn adapted(shape: &Shape, core: &Core, targets: &[Target], goal: &Goal) -> Vec<Program> {
    // The two ends come first among the targets.
    let chosen =
        targets.iter().take(2).chain(targets.iter().step_by(targets.len() / 8 + 1).skip(1));
    let stretch = stretch(shape, core.scale);
    let probes: Vec<Probe> = chosen
        .map(|target| Probe { at: target.at.high * stretch, weight: target.weight })
        .collect();
    // Without a square, the shift merges with the centre, and the type must hold their sum.
    let origin = if shape.is_symmetric { 0.0 } else { shape.centre * core.scale };
    let round_shift = |shift| goal.float.round(origin + shift) - origin;
    let program = |Adapted { shift, innermost, levels }: Adapted| {
        let mut steps = Steps::new(shape, core, goal);
        let y = steps.variable(shift);
        let (square, mut value) = (steps.builder.mul(y, y), steps.horner(&innermost, y));
        for &(root, constant) in levels.iter().rev() {
            let (factor, constant) = (steps.minus(square, root), steps.number(constant.high));
            value = steps.builder.mul_add(value, factor, constant);
        }
        steps.finish(value)
    };
    let forms = adapt(&core.ratio.above, &probes, round_shift, |root| goal.float.round(root));
    forms.into_iter().filter_map(program).collect()
}

struct Steps<'a> {
    builder: Builder,
    x: Operand,
    shape: &'a Shape,
    scale: f64,
    goal: &'a Goal,
    has_overflowed: bool,
}

impl<'a> Steps<'a> {
    fn new(shape: &'a Shape, core: &Core, goal: &'a Goal) -> Self {
        let mut builder = Builder::without_merging();
        let x = builder.input(0);
        Self { builder, x, shape, scale: core.scale, goal, has_overflowed: false }
    }

    fn number(&mut self, value: f64) -> Operand {
        let value = self.goal.float.round(value);
        self.has_overflowed |= !value.is_finite();
        self.builder.constant(&Rational::from_float(if value.is_finite() { value } else { 0.0 }))
    }

    fn minus(&mut self, a: Operand, number: f64) -> Operand {
        let number = self.number(-number);
        self.builder.add(a, number)
    }

    /// The core's variable, less `shift`.
    fn variable(&mut self, shift: f64) -> Operand {
        let Shape { centre, is_symmetric, .. } = *self.shape;
        let offset =
            self.minus(self.x, if is_symmetric { centre } else { centre + shift / self.scale });
        let scale = self.number(self.scale);
        let u = self.builder.mul(offset, scale);
        if !is_symmetric {
            return u;
        }
        let square = self.builder.mul(u, u);
        self.minus(square, shift)
    }

    fn horner(&mut self, coefficients: &[Ball], v: Operand) -> Operand {
        let zero = self.number(0.0);
        coefficients.iter().rev().fold(zero, |value, coefficient| {
            let coefficient = self.number(coefficient.high);
            self.builder.mul_add(value, v, coefficient)
        })
    }

    fn quotient(&mut self, above: &[Ball], below: &[Ball], v: Operand) -> Operand {
        let above = self.horner(above, v);
        if below.len() < 2 {
            return above;
        }
        let below = self.horner(below, v);
        self.builder.div(above, below)
    }

    fn factor(&mut self, factor: Factor) -> Operand {
        match factor {
            Factor::Root(root) => self.minus(self.x, root),
            Factor::Pair(a, b) => {
                let (a, b) = (self.minus(self.x, a), self.minus(self.x, b));
                self.builder.mul(a, b)
            }
        }
    }

    /// Puts the layers around the core.
    fn finish(mut self, mut value: Operand) -> Option<Program> {
        let mut layers = &self.shape.layers[..];
        while let [outer @ .., Layer { constant, factor, trim }] = layers {
            layers = outer;
            let (mut factor, mut addend) = (self.factor(*factor), self.number(*constant));
            match outer {
                // `x + x³·q` costs no more than `x·(1 + x²·q)`, and rounds the large term only once.
                [rest @ .., last]
                    if is_unit(addend) && [last.constant, last.trim, *trim] == [0.0; 3] =>
                {
                    let leading = self.factor(last.factor);
                    factor = self.builder.mul(leading, factor);
                    (addend, layers) = (leading.negated_if(addend.negated), rest);
                }
                _ => {
                    let trim = self.number(*trim);
                    addend = self.builder.mul_add(trim, factor, addend);
                }
            }
            value = self.builder.mul_add(value, factor, addend);
        }
        self.builder.finish(&[value]).ok().filter(|_| !self.has_overflowed)
    }
}
