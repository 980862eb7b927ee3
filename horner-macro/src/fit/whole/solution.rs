//! A proved program for one function on one range.

use super::cells::Cell;
use crate::check::four_digits;
use crate::fit::Fit;
use crate::fit::candidate::Cost;
use crate::fit::enclose::Hull;
use crate::fit::writer::{Writer, written};
use crate::schedule::{Operand, Program};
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
            written(|writer| {
                writer.is_usual = is_usual;
                write(writer)
            })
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

impl Writer {
    pub fn call(&mut self, solution: &Solution, argument: Operand) -> Operand {
        let usual = solution.usual.as_ref().filter(|_| self.is_usual);
        self.run(usual.map_or(&solution.program, |usual| &usual.0), argument)
    }
}
