//! `exact_at`: points at which the computed result is the correctly rounded value.
//!
//! Each point gets a layer whose factor is zero there, so that the core cannot disturb it. Whether
//! the result is right is always decided by running the steps. Where no such fit is found,
//! [`super::promises`] puts the value in with a select.

use super::enclose::Ball;
use super::goal::Goal;
use super::shape::Shape;
use super::steps::{self, Core};
use crate::number::{Float, Rational};
use crate::schedule::{Program, Reading, Step};
use crate::syntax::Fma;

/// An argument, and the result that it must give. The type holds both.
#[derive(Clone, Copy)]
pub struct Pin {
    pub x: f64,
    pub value: f64,
}

impl Pin {
    pub fn is_met(&self, program: &Program, float: Float, fma: Fma) -> bool {
        let holds = |fused| run(program, self.x, float, fused) == Some(self.value);
        (fma == Fma::Always || holds(false)) && (fma == Fma::Never || holds(true))
    }
}

/// `shape`, with layers that meet every pin.
pub fn pinned(mut shape: Shape, pins: &[Pin], goal: &Goal, fma: Fma) -> Option<Shape> {
    for (done, pin) in pins.iter().enumerate() {
        if shape.order_at(pin.x) > 0 {
            continue;
        }
        let meets_pins = |shape: &Shape| {
            let program = steps::plain(shape, &Core::ZERO, goal);
            program.is_some_and(|p| pins[..=done].iter().all(|pin| pin.is_met(&p, goal.float, fma)))
        };
        // The outer layers round, so the constant that is right in exact arithmetic may miss.
        let (offset, factor) = shape.offset_and_factor(pin.x);
        let ideal = (Ball::exact(pin.value) - offset) / factor;
        let nearest = goal.float.round(ideal.high);
        let nudged = [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0]
            .map(|ulps| goal.float.round(nearest + ulps * goal.float.ulp(nearest)));
        let simple = nudged.iter().map(|&constant| shape.layered(constant, pin.x, goal));
        let trimmed = [0.0, 0.25, -0.25, 0.5, -0.5].into_iter().flat_map(|ulps| {
            let (shape, aside) = (&shape, ulps * goal.float.ulp(nearest));
            nudged.into_iter().map(move |constant| {
                let trim = goal.float.round((ideal - Ball::exact(constant)).high + aside);
                shape.trimmed(trim).layered(constant, pin.x, goal)
            })
        });
        let found = simple.chain(trimmed).find(meets_pins);
        shape = found?;
    }
    Some(shape)
}

impl Reading for Rational {
    fn negated(self) -> Self {
        -&self
    }
}

/// What the program computes at `x`, unless a step is not finite.
fn run(program: &Program, x: f64, float: Float, fused: bool) -> Option<f64> {
    let exact = |value: f64| value.is_finite().then(|| Rational::from_float(value));
    let mut outputs = program.walk(|_, step: Step<Option<Rational>>| {
        let value = match step {
            Step::Input(_) => return exact(x),
            Step::Constant(index) => {
                return exact(program.constants[index].rounded[float as usize]);
            }
            Step::Add(a, b) => &a? + &b?,
            Step::Mul(a, b) => &a? * &b?,
            Step::MulAdd(a, b, c) if fused => &(&a? * &b?) + &c?,
            Step::MulAdd(a, b, c) => &exact((&a? * &b?).round(float))? + &c?,
            Step::Div(a, b) => &a? * &b?.reciprocal()?,
            Step::List(..) | Step::Select(..) | Step::Float(_) => return None,
        };
        exact(value.round(float))
    });
    Some(outputs.pop()??.round(float))
}
