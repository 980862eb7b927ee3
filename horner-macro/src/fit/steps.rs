//! A shape and its fitted core to a program.

use super::adapted::{Adapted, Probe, adapt};
use super::enclose::Ball;
use super::goal::Goal;
use super::minimax::{Ratio, Target};
use super::shape::{Factor, Layer, Shape};
use super::writer::{Writer, written};
use crate::number::Float;
use crate::schedule::{Operand, Program, Step, is_unit};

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
    in_layers(shape, core, goal, 0.0, |steps, v| {
        steps.quotient(&core.ratio.above, &core.ratio.below, v)
    })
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
    in_layers(shape, core, goal, 0.0, |steps, v| {
        let (whole, fraction) =
            (steps.horner(&rest[degree..], v), steps.quotient(&rest[..degree], below, v));
        steps.writer.builder.add(whole, fraction)
    })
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
        in_layers(shape, core, goal, shift, |steps, y| {
            let (square, value) = (steps.writer.builder.mul(y, y), steps.horner(&innermost, y));
            levels.iter().rev().fold(value, |value, &(root, constant)| {
                let (factor, constant) = (steps.minus(square, root), steps.number(constant.high));
                steps.writer.builder.mul_add(value, factor, constant)
            })
        })
    };
    let forms = adapt(&core.ratio.above, &probes, round_shift, |root| goal.float.round(root));
    forms.into_iter().filter_map(program).collect()
}

/// The shape's layers around what `write_core` makes of the core's variable less `shift`. `None` if
/// the type cannot hold a coefficient.
fn in_layers(
    shape: &Shape,
    core: &Core,
    goal: &Goal,
    shift: f64,
    write_core: impl FnOnce(&mut Steps, Operand) -> Operand,
) -> Option<Program> {
    let program = written(|writer| {
        let mut steps = Steps { writer, float: goal.float };
        let v = steps.variable(shape, core.scale, shift);
        let value = write_core(&mut steps, v);
        steps.layers(&shape.layers, value)
    });
    // Infinity is written as a step on floats, and a polynomial has no other.
    program.filter(|program| !program.steps.iter().any(|step| matches!(step, Step::Float(_))))
}

/// Writes polynomials, and rounds their coefficients to the type.
struct Steps<'a> {
    writer: &'a mut Writer,
    float: Float,
}

impl Steps<'_> {
    fn number(&mut self, value: f64) -> Operand {
        self.writer.number(self.float.round(value))
    }

    fn minus(&mut self, a: Operand, number: f64) -> Operand {
        self.writer.plus(a, self.float.round(-number))
    }

    fn variable(
        &mut self,
        &Shape { centre, is_symmetric, .. }: &Shape,
        scale: f64,
        shift: f64,
    ) -> Operand {
        let offset =
            self.minus(self.writer.x, if is_symmetric { centre } else { centre + shift / scale });
        let scale = self.number(scale);
        let u = self.writer.builder.mul(offset, scale);
        if !is_symmetric {
            return u;
        }
        let square = self.writer.builder.mul(u, u);
        self.minus(square, shift)
    }

    fn horner(&mut self, coefficients: &[Ball], v: Operand) -> Operand {
        let zero = self.number(0.0);
        coefficients.iter().rev().fold(zero, |value, coefficient| {
            let coefficient = self.number(coefficient.high);
            self.writer.builder.mul_add(value, v, coefficient)
        })
    }

    fn quotient(&mut self, above: &[Ball], below: &[Ball], v: Operand) -> Operand {
        let above = self.horner(above, v);
        if below.len() < 2 {
            return above;
        }
        let below = self.horner(below, v);
        self.writer.builder.div(above, below)
    }

    fn factor(&mut self, factor: Factor) -> Operand {
        match factor {
            Factor::Root(root) => self.minus(self.writer.x, root),
            Factor::Pair(a, b) => {
                let (a, b) = (self.minus(self.writer.x, a), self.minus(self.writer.x, b));
                self.writer.builder.mul(a, b)
            }
        }
    }

    fn layers(&mut self, mut layers: &[Layer], mut value: Operand) -> Operand {
        while let [outer @ .., Layer { constant, factor, trim }] = layers {
            layers = outer;
            let (mut factor, mut addend) = (self.factor(*factor), self.number(*constant));
            match outer {
                // `x + x³·q` costs no more than `x·(1 + x²·q)`, and rounds the large term only once.
                [rest @ .., last]
                    if is_unit(addend) && [last.constant, last.trim, *trim] == [0.0; 3] =>
                {
                    let leading = self.factor(last.factor);
                    factor = self.writer.builder.mul(leading, factor);
                    (addend, layers) = (leading.negated_if(addend.negated), rest);
                }
                _ => {
                    let trim = self.number(*trim);
                    addend = self.writer.builder.mul_add(trim, factor, addend);
                }
            }
            value = self.writer.builder.mul_add(value, factor, addend);
        }
        value
    }
}
