//! A proved program for one function on one range, and the means to write one.

use super::cells::Cell;
use crate::check::four_digits;
use crate::fit::Fit;
use crate::fit::candidate::Cost;
use crate::fit::enclose::Hull;
use crate::number::Rational;
use crate::schedule::{Builder, FloatStep, Operand, Program, SingleStep, Step, Test};
use std::rc::Rc;

pub const EVERY_FLOAT: Cell = [f64::NEG_INFINITY, f64::INFINITY];

#[derive(Clone)]
pub struct Solution {
    pub program: Program,
    /// A program without the steps that only rare arguments need, and the arguments at which it
    /// gives the bits of the full one.
    pub usual: Option<(Program, Cell)>,
    /// Contains every result but NaN.
    pub values: Hull,
    /// How it works, for `explain!`.
    pub notes: Vec<String>,
    /// Whether it is an infinity or NaN, which few arguments lead to.
    pub is_rare: bool,
    /// Whether it is one polynomial or ratio.
    pub is_single: bool,
    /// Given if this is one polynomial or ratio for the whole call.
    pub fit: Option<Rc<Fit>>,
}

impl Solution {
    /// For one polynomial or ratio.
    pub fn of(program: Program) -> Self {
        let Cost { multiplies, divisions, .. } = Cost::of(&program);
        let note = format!(
            "a {} that costs {multiplies}",
            if divisions > 0 { "ratio" } else { "polynomial" }
        );
        Self {
            program,
            usual: None,
            values: Hull::ALL,
            notes: vec![note],
            is_rare: false,
            is_single: true,
            fit: None,
        }
    }

    /// `write` is called once for the full program, and once more if there is a `usual` range.
    pub fn written(
        usual: Option<Cell>,
        values: Hull,
        notes: Vec<String>,
        write: impl Fn(&mut Writer) -> Operand,
    ) -> Option<Self> {
        let program = |is_usual| {
            let mut builder = Builder::without_merging();
            let mut writer = Writer { x: builder.input(0), builder, is_usual };
            let result = write(&mut writer);
            writer.builder.finish(&[result]).ok()
        };
        let usual = usual.filter(|usual| usual[0] <= usual[1] && *usual != EVERY_FLOAT);
        let usual = usual.and_then(|usual| Some((program(true)?, usual)));
        Some(Self {
            program: program(false)?,
            usual,
            values,
            notes,
            is_rare: false,
            is_single: false,
            fit: None,
        })
    }

    /// One number, which may be infinite or NaN.
    pub fn number(value: f64, why: &str) -> Option<Self> {
        let values = if value.is_nan() { Hull::EMPTY } else { value.into() };
        let note = format!(
            "{} ({why})",
            if value.is_finite() { four_digits(value) } else { value.to_string() }
        );
        let solution = Self::written(None, values, vec![note], |writer| writer.number(value))?;
        Some(Self { is_rare: !value.is_finite(), ..solution })
    }

    pub fn cost(&self) -> Cost {
        Cost::of(&self.program)
    }

    pub fn usual_range(&self) -> Cell {
        self.usual.as_ref().map_or(EVERY_FLOAT, |usual| usual.1)
    }

    /// The notes, below a line that says what this solution is for.
    pub fn notes_under(&self, heading: String) -> Vec<String> {
        match &self.notes[..] {
            [only] => vec![format!("{heading}: {only}")],
            notes => {
                let indented = notes.iter().map(|note| format!("  {note}"));
                [format!("{heading}:")].into_iter().chain(indented).collect()
            }
        }
    }
}

impl From<Fit> for Solution {
    fn from(fit: Fit) -> Self {
        let solution = Self::of(fit.program.clone());
        Self { fit: Some(Rc::new(fit)), ..solution }
    }
}

/// Writes steps exactly as they are given, so that they round as their proof says.
pub struct Writer {
    pub builder: Builder,
    pub x: Operand,
    /// Whether this is the program for the usual arguments.
    pub is_usual: bool,
}

impl Writer {
    /// A number that the type holds.
    pub fn number(&mut self, value: f64) -> Operand {
        if value.is_finite() {
            return self.builder.constant(&Rational::from_float(value));
        }
        let step = if value.is_nan() { SingleStep::NotANumber } else { SingleStep::Infinity };
        self.single(step, self.x).negated_if(value < 0.0)
    }

    pub fn single(&mut self, step: SingleStep, a: Operand) -> Operand {
        self.builder.step(Step::Float(FloatStep::Single(step, a)))
    }

    pub fn plus(&mut self, a: Operand, number: f64) -> Operand {
        let number = self.number(number);
        self.builder.add(a, number)
    }

    /// `a * factor + addend`.
    pub fn scaled(&mut self, a: Operand, factor: f64, addend: Operand) -> Operand {
        let factor = self.number(factor);
        self.builder.mul_add(a, factor, addend)
    }

    /// `then` where `a < bound`, and `otherwise` elsewhere.
    pub fn if_less(&mut self, a: Operand, bound: f64, [then, otherwise]: [f64; 2]) -> Operand {
        let [bound, then, otherwise] = [bound, then, otherwise].map(|value| self.number(value));
        self.builder.select(Test::Less(a, bound), then, otherwise)
    }

    /// `a`, moved into the range. An infinite end costs no step, and NaN stays.
    pub fn clamped(&mut self, mut a: Operand, [low, high]: Cell) -> Operand {
        if low.is_finite() {
            let low = self.number(low);
            a = self.builder.select(Test::Less(a, low), low, a);
        }
        if high.is_finite() {
            let high = self.number(high);
            a = self.builder.select(Test::Less(high, a), high, a);
        }
        a
    }

    pub fn call(&mut self, solution: &Solution, argument: Operand) -> Operand {
        let usual = solution.usual.as_ref().filter(|_| self.is_usual);
        self.builder.splice(usual.map_or(&solution.program, |usual| &usual.0), &[argument])[0]
    }
}
