//! Remembers the latest results, since `#[dispatch]` expands the same call once for each clone.

use super::Problem;
use crate::error::{Error, Place, Result};
use crate::number::Float;
use crate::schedule::Program;
use std::cell::RefCell;

/// An editor keeps the macro loaded for days, so only this many are kept.
const MOST_ENTRIES: usize = 256;

/// The program, and perhaps a shorter one with the arguments at which it gives the same bits.
#[derive(Clone)]
pub struct Derived {
    pub program: Program,
    pub usual: Option<(Program, [f64; 2])>,
}

/// A span is valid only in its own expansion, so a refusal keeps the index of its place.
type Outcome = std::result::Result<Derived, (Error, usize)>;

thread_local! {
    static ENTRIES: RefCell<Vec<(String, Outcome)>> = const { RefCell::new(Vec::new()) };
}

impl Problem<'_> {
    /// The result of [`Problem::solve`], which runs only if no equal call was seen.
    pub fn derived(&self, float: Float) -> Result<Derived> {
        let (key, places) = (self.key(float), self.places());
        let known = ENTRIES.with_borrow(|all| Some(all.iter().find(|it| it.0 == key)?.1.clone()));
        if let Some(outcome) = known {
            return outcome.map_err(|(error, index)| error.moved_to(places[index]));
        }
        let result = self.solve(float).map(|it| Derived { program: it.program, usual: it.usual });
        // Spans cannot be compared, but their texts can.
        let index = |error: &Error| {
            let own = format!("{:?}", error.place());
            places.iter().position(|place| format!("{place:?}") == own)
        };
        let outcome = match &result {
            Ok(derived) => Some(Ok(derived.clone())),
            Err(error) => index(error).map(|index| Err((error.clone(), index))),
        };
        ENTRIES.with_borrow_mut(|all| {
            all.drain(..all.len().saturating_sub(MOST_ENTRIES));
            all.extend(outcome.map(|outcome| (key, outcome)));
        });
        result
    }

    /// All that a result and its message depend on.
    fn key(&self, float: Float) -> String {
        let (options, formula) = (&self.call.options, &self.formula);
        let tolerances: Vec<_> =
            self.claim.tolerances.iter().map(|it| (it.measure, &it.limit)).collect();
        let points: Vec<_> = self.points.iter().map(|point| &point.value).collect();
        let given = (
            &self.claim.over,
            options.open_ends(),
            tolerances,
            points,
            self.within.as_ref().map(|it| &it.value),
        );
        let style = (
            float,
            options.fma,
            options.scheme.as_ref().map(|it| it.value),
            options.primitive.is_some(),
        );
        let function =
            (formula.nodes(), formula.result(), &self.call.inputs[0].label, &self.as_written);
        format!("{function:?} {given:?} {style:?}")
    }

    /// The places of the refusals that are slow to work out.
    fn places(&self) -> Vec<&Place> {
        let tolerances = self.claim.tolerances.iter().map(|it| &it.place);
        let over = self.call.options.over.iter().map(|over| &over.place);
        tolerances.chain(over).chain([self.formula.place()]).collect()
    }
}
