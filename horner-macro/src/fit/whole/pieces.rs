//! Solutions that choose among others: pieces, tails, and a fold by symmetry.
//!
//! Every piece is computed at every argument, and a select keeps one. So there is no branch.

use super::calculus::Parity;
use super::cells::{Cell, Sweep, count, cut, finite};
use super::far::{Far, Line};
use super::planner::{Job, Planner};
use super::running::Running;
use super::solution::{EVERY_FLOAT, Solution};
use super::term::{ABS, Kind, Term};
use crate::fit::enclose::{Ball, Extended, Hull};
use crate::number::{Float, Rounds};
use crate::schedule::{FloatStep, SingleStep, Step, Test};

/// A constant tail that starts this far out is left out of the program for usual arguments.
const RARE: f64 = 64.0;

/// A tail that nothing calls for must take this share of the range, to be worth trying.
const WORTHWHILE: f64 = 0.1;

const MOST_CELLS: usize = 200;

const BEYOND_FLOATS: Hull = Hull { low: Extended::power_of_two(1100), high: Extended::INFINITY };

/// A solution on the floats from one end of a range to `start`.
struct Tail {
    solution: Solution,
    start: f64,
    /// What it gives at an infinite argument, or at an edge of the domain.
    at_end: f64,
}

impl Planner<'_> {
    /// The shortest text that the type reads as `x`.
    fn text(&self, x: f64) -> String {
        if self.float == Float::F32 { format!("{:?}", x as f32) } else { format!("{x:?}") }
    }

    /// `lower` up to `last`, and `upper` after that.
    pub fn joined(&self, x: &str, [lower, upper]: [Solution; 2], last: f64) -> Option<Solution> {
        let first = self.float.next(last, 1);
        // NaN fails every comparison, and so goes to the main piece, whose arithmetic passes it on.
        let is_upper_main = upper.cost() >= lower.cost();
        let (main, other) = if is_upper_main { (&upper, &lower) } else { (&lower, &upper) };
        let is_rare = other.is_rare || (other.cost().multiplies == 0 && last.abs() >= RARE);
        let ([a, b], [c, d]) = (lower.usual_range(), upper.usual_range());
        let usual = match (is_rare, is_upper_main) {
            (true, true) => [c.max(first), d],
            (true, false) => [a, b.min(last)],
            _ if b >= last && c <= first => [a.min(first), d.max(last)],
            _ => [a.max(c), b.min(d)],
        };
        // The shorter number is likely the user's own. Zero also suits a CPU that flushes subnormals.
        let is_strict = self.text(first).len() < self.text(last).len() && first.is_finite();
        let bound = if is_strict { first } else { last };
        let signs = if is_strict { ["<", ">="] } else { ["<=", ">"] };
        let [below, above] = signs.map(|sign| format!("if {x} {sign} {}", self.text(bound)));
        let notes = match (is_upper_main, other.notes.len()) {
            (true, 1) => [lower.notes_under(below), upper.notes.clone()],
            (false, 1) => [upper.notes_under(above), lower.notes.clone()],
            _ => [lower.notes_under(below), upper.notes_under(above)],
        };
        Solution::written(Some(usual), lower.values.union(upper.values), notes.concat(), |writer| {
            let (x, value) = (writer.x, writer.call(main, writer.x));
            if is_rare && writer.is_usual {
                return value;
            }
            let (instead, bound) = (writer.call(other, x), writer.number(bound));
            let (a, b) = if is_upper_main { (x, bound) } else { (bound, x) };
            let test =
                if is_strict == is_upper_main { Test::Less(a, b) } else { Test::AtMost(a, b) };
            writer.builder.select(test, instead, value)
        })
    }

    /// One solution up to `last`, and another after it.
    pub fn in_two(&self, job: &Job, last: f64) -> Option<Solution> {
        let [lower, upper] = cut(self.float, job.range, last);
        let lower = self.solve(&job.on(lower))?;
        let ceiling = job.ceiling.checked_sub(lower.cost().multiplies)?;
        self.joined(job.variable, [lower, self.solve(&Job { ceiling, ..job.on(upper) })?], last)
    }

    /// The last float before the first `if` of the term takes its other branch.
    pub fn jump(&self, job: &Job) -> Option<f64> {
        let condition =
            job.term.find(&|kind| if let Kind::If(it, ..) = kind { Some(*it) } else { None })?;
        let is_left = condition.of_abs && job.range[0] < -condition.bound;
        Some(if is_left { self.float.next(-condition.bound, -1) } else { condition.bound })
    }

    /// The last float before an `abs` or a `max` of the term goes the other way.
    pub fn corner(&self, job: &Job) -> Option<f64> {
        let sign = job.term.find(&|kind| match kind {
            Kind::Apply(ABS, a) => Some(a.clone()),
            Kind::Larger(a, b) => Some(a.clone() - b.clone()),
            _ => None,
        })?;
        let sign = if sign.on(job.range[0].into()).ok()?.has_positives() { -sign } else { sign };
        let holds = |cell| sign.on(Hull::new(cell)).is_ok_and(|sign| !sign.has_positives());
        let [after, _] =
            self.sweep(Sweep::thorough(self.float, MOST_CELLS), &[job.range], holds)?;
        (after > job.range[0]).then(|| self.float.next(after, -1))
    }

    /// For a symmetric term whose range has negative numbers: `solve` on their absolute values.
    pub fn folded(&self, job: &Job, solve: impl Fn(&Job) -> Option<Solution>) -> Option<Solution> {
        let (is_odd, [low, high]) = (job.term.parity()? == Parity::Odd, job.range);
        let range = [(-high).max(0.0), high.max(-low)];
        let half = solve(&job.on(range))?;
        let [least, most] = half.usual_range();
        let usual = if least <= range[0] { [-most, most] } else { [least, most] };
        let x = job.variable;
        let sign = if is_odd {
            format!(", and negate the result if {x} is negative")
        } else {
            String::new()
        };
        let notes = [vec![format!("put abs({x}) for {x}{sign}")], half.notes.clone()].concat();
        let values = if is_odd { half.values.union(-half.values) } else { half.values };
        Solution::written(Some(usual), values, notes, |writer| {
            let size = writer.single(SingleStep::Abs, writer.x);
            let value = writer.call(&half, size);
            if !is_odd {
                return value;
            }
            writer.builder.step(Step::Float(FloatStep::FlipSign(value, writer.x)))
        })
    }

    /// The term near one end of the range, as a function of a variable that goes to plus infinity.
    fn towards(&self, job: &Job, is_high: bool) -> Term {
        let (end, x) = (job.range[usize::from(is_high)], Term::variable());
        let outwards = if is_high { 1.0 } else { -1.0 };
        if end.is_infinite() {
            return job.term.resolved(BEYOND_FLOATS * outwards.into()).of(&(x * outwards));
        }
        let last_gap = Hull::from(end).union(self.float.next(end, -outwards as i64).into());
        job.term.resolved(last_gap).of(&(Term::from(-outwards) / x + end))
    }

    /// The value or the limit at one end of the range. It may be infinite.
    pub fn end_value(&self, job: &Job, is_high: bool) -> Option<Ball> {
        let end = job.range[usize::from(is_high)];
        let formula = end.is_finite().then(|| self.formula(&job.term.resolved(end.into())));
        let value = formula.flatten().and_then(|formula| formula.value(end).ok());
        // A wide ball is what a root gives beside an edge of its domain that is not exact.
        value.or_else(|| Far::limit(&self.towards(job, is_high)))
    }

    /// The line that the term nears on one side of zero, in the job's own variable.
    pub fn line(&self, job: &Job, is_high: bool) -> Line {
        let (outwards, x) = (if is_high { 1.0 } else { -1.0 }, Term::variable());
        let line = Far::line(&self.towards(&job.on(EVERY_FLOAT), is_high));
        Line { slope: line.slope * outwards, rest: line.rest.of(&(x * outwards)), ..line }
    }

    /// A solution for what is left of the range after a tail, or a single end, is taken from it.
    /// `None` also if that end has nothing to take.
    pub fn trimmed(&self, job: &Job, is_high: bool) -> Option<Solution> {
        let (float, side) = (self.float, usize::from(is_high));
        let (end, inwards) = (job.range[side], if is_high { -1 } else { 1 });
        let is_special = end.is_infinite() || job.term.on(end.into()).is_err();
        let mut inner = job.range;
        let mut limit = None;
        if is_special {
            limit = Some(self.end_value(job, is_high)?);
            inner[side] = float.next(end, inwards);
        }
        let tail =
            (inner[0] <= inner[1]).then(|| self.tail(&job.on(inner), is_high, limit)).flatten();
        let point = match limit {
            Some(limit) => Some(self.rounded_limit(job, limit)?),
            None => None,
        };
        let (solution, start) = match (tail, point) {
            (Some(tail), point) if point.is_none_or(|value| value == tail.at_end) => {
                (tail.solution, tail.start)
            }
            (_, point) => (Solution::number(point?, "the limit")?, end),
        };
        inner[side] = float.next(start, inwards);
        if inner[0] > inner[1] || start == job.range[1 - side] {
            return Some(solution);
        }
        if start == end
            && inner[side].abs() < float.largest()
            && job.term.on(inner[side].into()).is_err()
        {
            return None;
        }
        let ceiling = job.ceiling.checked_sub(solution.cost().multiplies)?;
        let rest = self.solve(&Job { ceiling, ..job.on(inner) })?;
        match is_high {
            true => self.joined(job.variable, [rest, solution], inner[1]),
            false => self.joined(job.variable, [solution, rest], start),
        }
    }

    /// The float that stands for a limit, if it meets the tolerance.
    pub fn rounded_limit(&self, job: &Job, limit: Ball) -> Option<f64> {
        let rounded = self.float.round(limit.high);
        let is_met = match rounded.is_finite() {
            true => Running::number(self.float, limit).share(self.float, job.allowed) <= 1.0,
            false => limit.high.is_infinite() || job.allowed.absolute().is_infinite(),
        };
        is_met.then_some(rounded)
    }

    /// The floats at one end on which the result is infinite, a constant, or on a line.
    /// `limit` is given if the floats just beyond that end need special steps anyway.
    fn tail(&self, job: &Job, is_high: bool, limit: Option<Ball>) -> Option<Tail> {
        let (float, range) = (self.float, finite(self.float, job.range));
        let end = range[usize::from(is_high)];
        let value = job.term.on(end.into());
        let extent = |narrowest, holds: &dyn Fn(Cell) -> bool| {
            let sweep = Sweep { float, from_high: is_high, narrowest, most_cells: MOST_CELLS };
            holds([end, end]).then(|| match self.sweep(sweep, &[range], holds) {
                None => range[usize::from(!is_high)],
                Some([_, last]) if is_high => float.next(last, 1).min(end),
                Some([first, _]) => float.next(first, -1).max(end),
            })
        };

        if let Some(value) = value.ok().filter(|value| {
            value.least() > (float.largest() * 0.75).into()
                && value.largest() > float.largest().into()
        }) {
            // Infinity is right beyond the largest float, and allowed within the tolerance of it.
            let least = float.largest() * (1.0 - job.allowed.relative(float).min(0.25) / 2.0);
            let at_end = if value.has_positives() { f64::INFINITY } else { f64::NEG_INFINITY };
            let beyond = Hull::new([least, f64::INFINITY]) * at_end.signum().into();
            let holds = |cell| job.term.on(Hull::new(cell)).is_ok_and(|it| it.is_inside(beyond));
            let start = extent(0, &holds).filter(|_| job.allowed.absolute().is_infinite())?;
            return Some(Tail { solution: Solution::number(at_end, "overflow")?, start, at_end });
        }

        let is_outwards = if is_high { end > 0.0 } else { end < 0.0 };
        let is_root = value == Ok(Hull::ZERO) && job.term.has_root();
        let is_edge = limit.is_some() && end.abs() < float.largest();
        let line = match limit.filter(|limit| limit.is_known()) {
            Some(limit) if is_edge => Line::level(limit, job.term.clone() - limit),
            _ if is_root => Line::level(Ball::ZERO, job.term.clone()),
            _ if is_edge || !is_outwards => return None,
            _ => self.line(job, is_high),
        };
        let resolved = job.term.resolved(if is_high { BEYOND_FLOATS } else { -BEYOND_FLOATS });
        let holds = |cell: Cell| {
            // The line was found for one sign of the variable, and one way of each `abs` and `max`.
            let x = Hull::new(cell);
            let applies = is_edge
                || is_root
                || (!x.has_zero()
                    && x.has_positives() == is_high
                    && job.term.resolved(x) == resolved
                    && job.term.on(x).is_ok());
            applies && self.on_line(&line, x).is_some_and(|it| it.share(float, job.allowed) <= 1.0)
        };
        let start = extent(1 << (float.precision() - 8), &holds)?;
        let is_wide = (end - start).abs() >= WORTHWHILE * (range[1] - range[0]);
        if !(limit.is_some() || is_root || is_wide) || count(float, range) == 0 && limit.is_none() {
            return None;
        }
        let [slope, offset] = [line.slope, line.offset].map(|value| float.round(value.high));
        let note = format!("the tail {}", (Term::variable() * slope + offset).text(job.variable));
        let ends = Hull::from(start).union(job.range[usize::from(is_high)].into());
        let values = if slope == 0.0 {
            offset.into()
        } else {
            self.on_line(&line, ends).map_or(Hull::ALL, |it| it.computed)
        };
        let values = if slope != 0.0 && limit.is_some() {
            values.union((slope * end * f64::INFINITY).into())
        } else {
            values
        };
        let solution = Solution::written(None, values, vec![note], |writer| {
            let offset = writer.number(offset);
            writer.scaled(writer.x, slope, offset)
        })?;
        let at_end = if slope == 0.0 { offset } else { slope.signum() * end * f64::INFINITY };
        Some(Tail { solution, start, at_end })
    }

    /// The error of the line's steps against the whole term.
    fn on_line(&self, line: &Line, x: Hull) -> Option<Running> {
        let (float, rest) = (self.float, line.rest.on(x).ok()?);
        let [slope, offset] = [line.slope, line.offset].map(|value| Running::number(float, value));
        let x = Running::exact(x);
        let mut value = x.times(&slope).perhaps_rounded(float, slope.product_rounds(&x));
        let is_finite = value.is_finite(float);
        let has_sum = !line.slope.is_zero() && !line.offset.is_zero();
        value = match has_sum {
            true => value.rounded_sum(&offset, float),
            false => value.plus(&offset).rounded(float, Rounds::Never),
        };
        value.absolute = value.absolute + rest.largest() + rest.largest() * value.relative;
        (is_finite && value.is_finite(float))
            .then(|| Running { ideal: value.ideal + rest, ..value })
    }
}
