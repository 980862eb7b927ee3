//! Proofs by halving. A *cell* is all the floats of one type from a first to a last.
//!
//! A cell is halved by its number of floats, so a range of many powers of ten is halved by exponent.

use super::term::Term;
use crate::check::halve_worst;
use crate::fit::enclose::{Extended, Hull};
use crate::number::Float;

pub type Cell = [f64; 2];

/// The float in the middle, or zero if that is inside.
pub fn middle(float: Float, [low, high]: Cell) -> f64 {
    if low < 0.0 && high > 0.0 {
        return 0.0;
    }
    float.at_rank(float.rank(low) + (count(float, [low, high]) / 2) as i64)
}

/// How many floats come after the first.
pub fn count(float: Float, [low, high]: Cell) -> u64 {
    float.rank(high).abs_diff(float.rank(low))
}

/// The cell in two, with `last` as the last float of the first part.
pub fn cut(float: Float, [low, high]: Cell, last: f64) -> [Cell; 2] {
    [[low, last], [float.next(last, 1), high]]
}

/// Without its infinite ends.
pub fn finite(float: Float, cell: Cell) -> Cell {
    cell.map(|end| end.clamp(-float.largest(), float.largest()))
}

/// How far to halve, and from which end.
#[derive(Clone, Copy)]
pub struct Sweep {
    pub float: Float,
    pub from_high: bool,
    /// A cell with no more floats than this after its first is not halved.
    pub narrowest: u64,
    pub most_cells: usize,
}

impl Sweep {
    /// From the low end, and down to single floats.
    pub fn thorough(float: Float, most_cells: usize) -> Self {
        Self { float, from_high: false, narrowest: 0, most_cells }
    }

    /// The first cell on which `holds` could not be shown. It holds on every float before that.
    pub fn first_failure(
        self,
        cells: &[Cell],
        mut holds: impl FnMut(Cell) -> bool,
    ) -> Option<Cell> {
        let first = cells.iter().map(|&cell| (cell, !holds(cell))).collect();
        let rank = |&(cell, fails): &(Cell, bool)| {
            (fails, if self.from_high { cell[0] } else { -cell[0] })
        };
        let cells = halve_worst(first, rank, |&(cell, fails), cells| {
            (fails && count(self.float, cell) > self.narrowest && cells < self.most_cells).then(
                || cut(self.float, cell, middle(self.float, cell)).map(|half| (half, !holds(half))),
            )
        });
        cells.last().filter(|last| last.1).map(|last| last.0)
    }
}

/// Points of a finite cell at which to look first: evenly spread among its floats, and in value.
pub fn samples(float: Float, [low, high]: Cell) -> Vec<f64> {
    let (first, step) = (i128::from(float.rank(low)), i128::from(count(float, [low, high])));
    let by_rank = (1..8).map(|k| float.at_rank((first + step * k / 8) as i64));
    let by_value = |[from, to]: Cell| {
        let shares = (1..12).map(|k| (f64::from(k) + 0.13) / 12.0);
        shares.map(move |share| float.round(from * (1.0 - share) + to * share))
    };
    let near_one = [low.max(-3.0), high.min(3.0)];
    let mut points: Vec<f64> = by_rank.chain(by_value([low, high])).collect();
    points.extend(by_value(near_one).filter(|_| high - low > 8.0).chain([low, 0.0, high]));
    points.retain(|x| (low..=high).contains(x));
    points.sort_by(f64::total_cmp);
    points.dedup();
    points
}

/// Contains the term's values on the cells, and little more than `seen`, which it does take.
pub fn extent(float: Float, term: &Term, cells: &[Cell], mut seen: Hull) -> Option<Hull> {
    let enclosed = |cell: Cell| (cell, term.on(Hull::new(cell)).ok());
    let room = |seen: Hull| match seen.has_zero() {
        true => seen.widened(seen.largest() * 0.01),
        false => seen.stretched(0.01),
    };
    let start = room(seen);
    let excess = |(_, values): &(Cell, Option<Hull>)| {
        values.map_or(Extended::INFINITY, |values| {
            (values.high + -start.high).max(start.low + -values.low)
        })
    };
    let first = cells.iter().map(|&cell| enclosed(cell)).collect();
    let pieces = halve_worst(first, excess, |&(cell, values), pieces| {
        let is_close = values.is_some_and(|values| values.is_inside(room(seen)));
        (!is_close && count(float, cell) > 0 && pieces < 100).then(|| {
            let middle = middle(float, cell);
            seen = term.on(middle.into()).map_or(seen, |value| seen.union(value));
            cut(float, cell, middle).map(enclosed)
        })
    });
    pieces.into_iter().try_fold(seen, |all, (_, values)| Some(all.union(values?)))
}
