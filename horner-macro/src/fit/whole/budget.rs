//! Shares a tolerance out among the calls of a composition, solves them, and proves the whole.
//!
//! The shares come from sample points, and may be wrong. Then the proof fails at some point, which
//! joins the samples for another try.

use super::cells::{Cell, Sweep, cut, extent, finite, middle, samples};
use super::composition::{Callee, Composition};
use super::planner::{Job, Planner, percent};
use super::running::{Allowed, Running};
use super::solution::{EVERY_FLOAT, Solution};
use super::term::Term;
use crate::fit::effort;
use crate::fit::enclose::Hull;
use crate::number::Float;
use crate::syntax::Measure;

/// How much of the tolerance to hand out at each try. The rest lets the proof use wider cells.
const AIMS: [f64; 4] = [0.96, 0.92, 0.85, 0.7];

/// No call is expected to do better than this many unit roundoffs.
const FLOOR: f64 = 1.6;

/// A call with no greater weight at any sample is taken to count only between them.
const UNSEEN: f64 = 1e-3;

/// A call is unlikely to take fewer multiplies than this.
const LEAST_CALL: usize = 3;

const MOST_CELLS: usize = 600;

/// What the errors at one argument come to, as shares of the tolerance.
struct Probe {
    x: f64,
    /// With exact calls. Infinite if the steps fail here.
    own: f64,
    /// For each call: what a relative error of 1 would add, and the size of its value.
    calls: Vec<(f64, f64)>,
}

impl Probe {
    fn with_relative(&self, error: f64) -> f64 {
        self.own + self.calls.iter().map(|call| call.0 * error).sum::<f64>()
    }

    fn fails(&self, float: Float) -> bool {
        self.with_relative(FLOOR * float.roundoff()) > 0.9
    }

    fn weight(&self, call: usize, measure: Measure) -> f64 {
        let (weight, size) = self.calls[call];
        if measure == Measure::Relative || size == 0.0 { weight } else { weight / size }
    }
}

impl Planner<'_> {
    /// `term` is the job's own, or equal to it. Where its steps cancel, a *hole* in the range is
    /// solved in another way.
    pub fn composed(&self, job: &Job, term: &Term, may_have_hole: bool) -> Option<Solution> {
        let fresh = || Composition::new(term, self.float, self.has_root_instruction);
        let mut plain = fresh();
        let own = Solution::written(None, Hull::ALL, Vec::new(), |writer| plain.write(writer))?;
        let fitted = plain.calls.iter().filter(|call| !call.is_instruction).count();
        let spare = job.ceiling.checked_sub(own.cost().multiplies + LEAST_CALL * fitted)?;
        let points = samples(self.float, job.range);
        let mut probes: Vec<Probe> =
            points.into_iter().map(|x| self.probe(job, &mut plain, x)).collect();
        // Two holes need two pieces.
        let between = probes.split(|probe| probe.fails(self.float)).skip(1).collect::<Vec<_>>();
        if let Some((_, inner)) = between.split_last().filter(|_| may_have_hole) {
            if let Some(easy) = inner.iter().find(|run| run.len() > 3) {
                return self.split_at(job, easy[easy.len() / 2].x);
            }
        }
        for aim in AIMS {
            if !may_have_hole && probes.iter().any(|probe| probe.fails(self.float)) {
                return None;
            }
            let hole = self.hole(job, &mut plain, &mut probes)?;
            let is_outside = |x: f64| hole.is_none_or(|[low, high]| x < low || x > high);
            let kept: Vec<&Probe> = probes.iter().filter(|probe| is_outside(probe.x)).collect();
            let mut cells = vec![job.range];
            let (mut spare, mut inside) = (spare, None);
            if let Some([low, high]) = hole {
                let solution = self.kernel(&Job {
                    ceiling: spare.min(self.short(job) + 4),
                    ..job.on([low, high])
                })?;
                spare = spare.checked_sub(solution.cost().multiplies)?;
                inside = Some((solution, [low, high]));
                let below = cut(self.float, job.range, self.float.next(low, -1))[0];
                cells = vec![below, cut(self.float, job.range, high)[1]];
                cells.retain(|cell| cell[0] <= cell[1]);
            }
            let mut composition = fresh();
            let shares = self.share_out(job, &mut composition, &kept, aim)?;
            let own = kept.iter().fold(0.0, |most, probe| probe.own.max(most));
            let mut notes = vec![format!(
                "{}, whose own steps round ({})",
                term.text(job.variable),
                percent(own)
            )];
            self.place_calls(&mut composition, &kept, &cells)?;
            notes.extend(self.solve_calls(job, &mut composition, spare, &shares)?);

            let mut values = Hull::EMPTY;
            let holds = |cell| {
                let result = self.analysed(&composition, cell).filter(|it| self.meets(job, it));
                result.inspect(|it| values = values.union(it.computed)).is_some()
            };
            let Some(failure) = self.sweep(Sweep::thorough(self.float, MOST_CELLS), &cells, holds)
            else {
                let usual = self.usual(&composition, &cells);
                let solution =
                    Solution::written(usual, values, notes, |writer| composition.write(writer))?;
                return match inside {
                    Some((inside, hole)) => self.filled(job, solution, inside, hole),
                    None => Some(solution),
                };
            };
            // If the cells ran out, the bound must leave room for wide ones, on which it is looser.
            let x = middle(self.float, failure);
            let wide = [x, 4.0 * x].map(|end| end.clamp(job.range[0], job.range[1]));
            let on_wide =
                self.probe_on(job, &mut plain, x, [wide[0].min(wide[1]), wide[0].max(wide[1])]);
            let is_usable = failure[0] < failure[1] && !on_wide.fails(self.float);
            let probe = if is_usable { on_wide } else { self.probe(job, &mut plain, x) };
            probes.insert(probes.partition_point(|other| other.x < probe.x), probe);
        }
        None
    }

    fn analysed(&self, composition: &Composition, cell: Cell) -> Option<Running> {
        effort::check()?;
        composition.result(&composition.analyse(cell))
    }

    /// A result that overflows is within the tolerance of the largest float, as is allowed.
    fn meets(&self, job: &Job, result: &Running) -> bool {
        result.share(self.float, job.allowed) <= 1.0
            && result.ideal.largest() <= self.float.largest().into()
            && (result.is_finite(self.float) || job.allowed.absolute().is_infinite())
    }

    fn probe(&self, job: &Job, composition: &mut Composition, x: f64) -> Probe {
        self.probe_on(job, composition, x, [x, x])
    }

    fn probe_on(&self, job: &Job, composition: &mut Composition, x: f64, cell: Cell) -> Probe {
        let share = |composition: &Composition| {
            let result = self.analysed(composition, cell);
            let result = result.filter(|it| it.ideal.largest() <= self.float.largest().into());
            result.map_or(f64::INFINITY, |result| result.share(self.float, job.allowed))
        };
        let (own, values, error) =
            (share(composition), composition.analyse(cell), self.float.roundoff());
        let calls = 0..composition.calls.len();
        let call = |index: usize| {
            let call = &composition.calls[index];
            let image = values[call.operand].and_then(|argument| call.image(argument.ideal));
            let Some(image) = image.filter(|_| own.is_finite() && !call.is_instruction) else {
                return (0.0, 0.0);
            };
            composition.calls[index].error.1 = error;
            let weight = (share(composition) - own).max(0.0) / error;
            composition.calls[index].error.1 = 0.0;
            (weight, image.largest().nearest().max(self.float.least_normal()))
        };
        Probe { x, own, calls: calls.map(call).collect() }
    }

    /// The floats on which the steps cannot meet the tolerance, with some room around them.
    /// The outer `None` is for a hole that would take in the whole range.
    fn hole(
        &self,
        job: &Job,
        composition: &mut Composition,
        probes: &mut Vec<Probe>,
    ) -> Option<Option<Cell>> {
        let floor = FLOOR * self.float.roundoff();
        let fails = |probe: &Probe| probe.fails(self.float);
        let Some(first) = probes.iter().position(fails) else { return Some(None) };
        // Beside the hole, a call should not have to be much finer than the tolerance.
        let relative = job.allowed.relative(self.float);
        let modest = if relative.is_finite() {
            (relative / 2.0).max(2.5 * self.float.roundoff())
        } else {
            2.0 * floor
        };
        // A sine over many periods is far easier to an absolute tolerance.
        let periodic = |call: &Callee| call.function.periodic().is_some() && relative.is_infinite();
        let sines: Vec<usize> = (0..composition.calls.len())
            .filter(|&call| periodic(&composition.calls[call]))
            .collect();
        let is_easy = |probe: &Probe| {
            probe.with_relative(modest) <= 0.85
                && sines.iter().all(|&call| probe.weight(call, Measure::Absolute) * modest <= 0.5)
        };
        let mut edge = |from: usize, upwards: bool| {
            let mut outwards: Vec<&Probe> = match upwards {
                true => probes[from..].iter().collect(),
                false => probes[..=from].iter().rev().collect(),
            };
            let Some(easy) = outwards.iter().position(|probe| is_easy(probe)) else {
                return outwards.pop().map(|probe| (probe.x, None));
            };
            let (mut hard, mut easy) =
                (outwards[easy.checked_sub(1)?].x, self.probe(job, composition, outwards[easy].x));
            for _ in 0..12 {
                let x = middle(self.float, [hard.min(easy.x), hard.max(easy.x)]);
                if (hard - easy.x).abs() <= 0.02 * hard.abs() || x == hard || x == easy.x {
                    break;
                }
                match self.probe(job, composition, x) {
                    probe if is_easy(&probe) => easy = probe,
                    _ => hard = x,
                }
            }
            Some((self.float.next(easy.x, if upwards { -1 } else { 1 }), Some(easy)))
        };
        let last = probes.iter().rposition(fails)?;
        let ((low, below), (high, above)) = (edge(first, false)?, edge(last, true)?);
        probes.extend(below.into_iter().chain(above));
        probes.sort_by(|a, b| a.x.total_cmp(&b.x));
        ([low, high] != job.range).then_some(Some([low, high]))
    }

    /// `solution` outside the hole, and another inside it.
    fn filled(
        &self,
        job: &Job,
        mut solution: Solution,
        mut inside: Solution,
        [low, high]: Cell,
    ) -> Option<Solution> {
        if low > job.range[0] {
            let outside = solution.clone();
            solution.notes = vec!["as on the other side".to_owned()];
            inside = self.joined(job.variable, [outside, inside], self.float.next(low, -1))?;
        }
        if high < job.range[1] {
            self.joined(job.variable, [inside, solution], high)
        } else {
            Some(inside)
        }
    }

    /// Sets the error that each call may have, and gives the share of the tolerance that it takes.
    fn share_out(
        &self,
        job: &Job,
        composition: &mut Composition,
        probes: &[&Probe],
        aim: f64,
    ) -> Option<Vec<f64>> {
        let most =
            |of: &dyn Fn(&Probe) -> f64| probes.iter().fold(0.0, |most, probe| of(probe).max(most));
        // Each call's measure, the least error that it can have, and its greatest weight.
        let plan = |call: usize| {
            let [absolute, relative] = [Measure::Absolute, Measure::Relative]
                .map(|measure| most(&|probe| probe.weight(call, measure)));
            let (size, floor) = (most(&|probe| probe.calls[call].1), FLOOR * self.float.roundoff());
            // An absolute tolerance is easier to meet, unless it would be far tighter at the top.
            match absolute * size <= 2.0 * relative && relative > UNSEEN {
                true => (Measure::Absolute, floor * size * 0.5, absolute),
                false => (Measure::Relative, floor, relative),
            }
        };
        let plans: Vec<_> = (0..composition.calls.len()).map(plan).collect();
        // Every call gets its least error, and `extra` of the tolerance where it counts for most.
        let mut extra = 1.0_f64;
        for probe in probes {
            let (mut used, mut slope) = (probe.own, 0.0);
            for (call, &(measure, floor, greatest)) in
                plans.iter().enumerate().filter(|it| it.1.2 > 0.0)
            {
                used += probe.weight(call, measure) * floor;
                slope += probe.weight(call, measure) / greatest;
            }
            extra = extra.min((aim - used).max(0.0) / slope.max(1e-9));
        }
        let set = |(call, (measure, floor, greatest)): (&mut Callee, (Measure, f64, f64))| {
            let most = match measure {
                Measure::Relative if greatest > UNSEEN => 0.05,
                Measure::Relative => (job.allowed.relative(self.float).min(job.allowed.absolute())
                    / 4.0)
                    .clamp(2.0 * floor, 0.05),
                _ => floor * 1e18,
            };
            let error = (floor + extra / greatest).min(most);
            call.error = (measure, error);
            (error > 0.0).then_some(error * greatest)
        };
        composition.calls.iter_mut().zip(plans).map(set).collect()
    }

    /// Sets the range of each call's argument, and a clamp where rounding may leave the domain.
    fn place_calls(
        &self,
        composition: &mut Composition,
        probes: &[&Probe],
        cells: &[Cell],
    ) -> Option<()> {
        let analyses: Vec<_> =
            probes.iter().map(|probe| composition.analyse([probe.x; 2])).collect();

        for call in &mut composition.calls {
            let seen = analyses.iter().filter_map(|values| values[call.operand]);
            let (ideal, computed) = seen.fold((Hull::EMPTY, Hull::EMPTY), |all, value| {
                (all.0.union(value.ideal), all.1.union(value.computed))
            });
            let ideal = Some(ideal).filter(|&seen| seen != Hull::EMPTY)?;
            let mut range = extent(self.float, &call.argument, cells, ideal)?.union(computed);
            if !call.argument.is_variable() {
                range = range.stretched(1e-3);
            }
            let [low, high] = computed.rounded(self.float);
            call.range =
                finite(self.float, range.clamped(Hull::new(call.domain)).rounded(self.float));
            call.clamp = [
                if low < call.domain[0] { call.domain[0] } else { f64::NEG_INFINITY },
                if high > call.domain[1] { call.domain[1] } else { f64::INFINITY },
            ];
        }
        Some(())
    }

    /// `spare` is how many multiplies the calls may take beyond the least. Gives their notes.
    fn solve_calls(
        &self,
        job: &Job,
        composition: &mut Composition,
        mut spare: usize,
        shares: &[f64],
    ) -> Option<Vec<String>> {
        let mut notes = Vec::new();
        for (call, &share) in
            composition.calls.iter_mut().zip(shares).filter(|it| !it.0.is_instruction)
        {
            let allowed = Allowed::only(call.error.0, call.error.1);
            let part =
                job.part(call.function.clone(), "v", call.range, allowed, spare + LEAST_CALL);
            let solution = if call.is_kernel { self.kernel(&part) } else { self.solve(&part) }?;
            spare = (spare + LEAST_CALL).checked_sub(solution.cost().multiplies)?;
            notes.extend(solution.notes_under(part.heading(share)));
            call.solution = Some(solution);
        }
        Some(notes)
    }

    /// The arguments around 1 at which every call gets an argument that is usual for it.
    fn usual(&self, composition: &Composition, cells: &[Cell]) -> Option<Cell> {
        let calls = composition
            .calls
            .iter()
            .filter_map(|call| Some((call, call.solution.as_ref()?.usual_range())));
        let special: Vec<_> = calls.filter(|call| call.1 != EVERY_FLOAT).collect();
        let holds = |cell| {
            let values = composition.analyse(cell);
            special.iter().all(|(call, usual)| {
                values[call.operand]
                    .is_some_and(|argument| argument.computed.is_inside(Hull::new(*usual)))
            })
        };
        let (float, [low, high]) = (self.float, *cells.last().filter(|_| !special.is_empty())?);
        let (start, narrowest) = (1.0_f64.clamp(low, high), 1 << (float.precision() - 4));
        let sweep = |from_high, cell| {
            self.sweep(Sweep { float, from_high, narrowest, most_cells: 60 }, &[cell], holds)
        };
        let least = sweep(true, [low, start]).map_or(low, |failure| float.next(failure[1], 1));
        Some([
            least,
            sweep(false, [start, high]).map_or(high, |failure| float.next(failure[0], -1)),
        ])
    }
}
