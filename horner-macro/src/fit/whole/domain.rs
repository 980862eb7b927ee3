//! Where in its range a formula is defined, and whether it has a pole there.

use super::calculus::Parity;
use super::cells::{Cell, count, finite, middle};
use super::far::Far;
use super::planner::Planner;
use super::term::{Kind, LN, Term};
use crate::error::Error;
use crate::fit::enclose::{Ball, Gap, Hull, Span, Unary, simplest};

const MOST_CELLS: usize = 1_500;

/// Floats at all of which the formula is defined, or at none.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub cell: Cell,
    pub is_defined: bool,
}

impl Planner<'_> {
    /// The stretches that make up `range`, from left to right. An infinite end goes with the
    /// largest float. The error is for a pole, or for a formula whose domain stays in doubt.
    pub fn stretches(&self, term: &Term, range: Cell) -> Result<Vec<Stretch>, Error> {
        let (float, mut stretches, mut doubts) = (self.float, Vec::<Stretch>::new(), Vec::new());
        let mut add = |[low, high]: Cell, is_defined: bool| match stretches.last_mut() {
            Some(last) if last.is_defined == is_defined => last.cell[1] = high,
            Some(last) if last.cell[1] == high => {}
            Some(last) => {
                let low = low.max(float.next(last.cell[1], 1));
                stretches.push(Stretch { cell: [low, high], is_defined });
            }
            None => stretches.push(Stretch { cell: [low, high], is_defined }),
        };
        // Two halves share a float, so that no pole can lie between them.
        let (mut pending, mut cells) = (vec![finite(float, range)], 0);
        while let Some(cell @ [low, high]) = pending.pop() {
            let (gap, centre) = (term.on(Hull::new(cell)).err(), middle(float, cell));
            let at = |x: f64| term.on(x.into()).err();
            cells += 1;
            match gap {
                None | Some(Gap::Outside) => add(cell, gap.is_none()),
                _ if cells > MOST_CELLS => return Err(self.problem.in_doubt(centre)),
                _ if count(float, cell) <= 1 => {
                    doubts.extend((gap == Some(Gap::Singular)).then_some(cell));
                    cell.into_iter().for_each(|x| add([x, x], at(x) != Some(Gap::Outside)));
                }
                // Terms that cancel can hide a divisor's sign on a whole run of floats.
                _ if [low, centre, high].into_iter().all(|x| at(x) == Some(Gap::Singular))
                    && (high - low <= 1e-6 * low.abs().max(1.0)) =>
                {
                    doubts.push(cell);
                    add(cell, true);
                }
                _ => pending.extend([[centre, high], [low, centre]]),
            }
        }
        let last = stretches.len() - 1;
        (stretches[0].cell[0], stretches[last].cell[1]) = (range[0], range[1]);

        let mut cleared = [f64::INFINITY, f64::NEG_INFINITY];
        for [low, high] in doubts {
            let is_inside =
                |it: &&Stretch| it.is_defined && it.cell[0] <= low && high <= it.cell[1];
            // An edge of the domain is no pole: the result there is the limit.
            let is_edge = |x: f64| term.on(x.into()).is_err() && self.is_edge(term, &stretches, x);
            if let Some(stretch) = stretches.iter().find(is_inside) {
                if !(cleared[0] <= low && high <= cleared[1] || is_edge(low) || is_edge(high)) {
                    cleared = self.removable(term, stretch.cell, [low, high])?;
                }
            }
        }
        Ok(stretches)
    }

    /// Whether the formula ends at `x`, or an `if` takes it elsewhere. A symmetric formula is solved
    /// on one side of zero, so the zero of `ln(abs(x))` is an edge too.
    fn is_edge(&self, term: &Term, stretches: &[Stretch], x: f64) -> bool {
        let [below, above] = [-1, 1].map(|by| self.float.next(x, by));
        stretches.iter().any(|stretch| stretch.cell.contains(&x))
            || term.branch(below) != term.branch(above)
            || x == 0.0 && is_logarithmic_at_zero(term)
    }

    /// A cell around `doubt` on which a Taylor expansion shows that the formula has no pole.
    fn removable(
        &self,
        term: &Term,
        [first, last]: Cell,
        [low, high]: Cell,
    ) -> Result<Cell, Error> {
        let room = 1e-6 * low.abs().max(1.0);
        let cell = [(low - room).max(first), (high + room).min(last)];
        let span = Span::new(cell[0], cell[1], simplest(cell[0], cell[1]));
        self.at(term, span.anchor, |formula| {
            formula
                .expand(&span, 12)
                .map(|_| cell)
                .map_err(|fault| formula.error(&fault, span.anchor))
        })
    }
}

/// Whether the term takes a logarithm of zero there, has no pole, and is alike on both sides.
fn is_logarithmic_at_zero(term: &Term) -> bool {
    let is_logarithm_of_zero =
        |kind: &Kind| matches!(kind, Kind::Apply(LN, a) if a.on(Hull::ZERO) == Ok(Hull::ZERO));
    let has_logarithm = term.find(&|kind| is_logarithm_of_zero(kind).then_some(())).is_some();
    let Some(parity) = term.parity().filter(|_| has_logarithm) else { return false };
    // Any pole outgrows this small power of 1/x. An odd term must go to zero by itself.
    let power = if parity == Parity::Even { 1.0 / 1024.0 } else { 0.0 };
    let x = Term::variable();
    let towards_zero = term.branch(0.0).of(&(Term::from(1.0) / x.clone()));
    Far::limit(&(towards_zero / x.apply(Unary::Power(Ball::exact(power)))))
        .is_some_and(Ball::is_zero)
}
