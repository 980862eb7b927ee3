//! Adapted coefficients, after Knuth and Eve: the same polynomial in fewer multiplies.
//!
//! Put `y = v - shift` and `s = y²`. The odd part of `p` is `y` times a polynomial in `s`. For each
//! real root `α` of that, `p = q·(s - α) + γ`, which takes two degrees for one multiply. The other
//! roots serve for `q` in turn. The rounding error depends wildly on the shift and on the order of
//! the roots, so both are searched for.

use super::effort::{Work, spend};
use super::enclose::{Ball, power_above};
use crate::number::taylor_shift;

/// `((innermost(y)·(s - α) + γ)·(s - α) + γ)...`
pub struct Adapted {
    pub shift: f64,
    pub innermost: Vec<Ball>,
    /// Each `α` with its `γ`, the outermost first.
    pub levels: Vec<(f64, Ball)>,
}

/// A point of the range, and how much an error there counts.
#[derive(Clone, Copy)]
pub struct Probe {
    pub at: f64,
    pub weight: f64,
}

/// The coefficients of `p(y + by)`.
pub fn shifted(coefficients: &[Ball], by: Ball) -> Vec<Ball> {
    let mut shifted = coefficients.to_vec();
    taylor_shift(&mut shifted, |low, high| *low = *low + *high * by);
    shifted
}

/// For each number of multiplies that can be saved, the form that promises the least rounding
/// error. The two functions give the nearest shift and the nearest root that the type can hold.
pub fn adapt(
    coefficients: &[Ball],
    probes: &[Probe],
    round_shift: impl Fn(f64) -> f64,
    round: impl Fn(f64) -> f64,
) -> Vec<Adapted> {
    spend(Work::Adaptation, coefficients.len() * coefficients.len());
    let ends = probes.iter().map(|probe| probe.at);
    let (low, high) = (ends.clone().fold(f64::MAX, f64::min), ends.fold(f64::MIN, f64::max));
    // Shifts of a few bits, from a little below the range to a little above.
    let step = power_above(high - low) / 32.0;
    let middle = (low.midpoint(high) / step).round();
    let mut best: Vec<(f64, f64, Vec<f64>)> = Vec::new();
    for index in -24..=24 {
        let shift = round_shift((middle + f64::from(index)) * step);
        let p: Vec<f64> =
            shifted(coefficients, Ball::exact(shift)).iter().map(|c| c.high).collect();
        let (roots, errors) = ordered_roots(p, probes, shift);
        for (count, &error) in errors.iter().enumerate() {
            if count == best.len() {
                best.push((f64::INFINITY, 0.0, Vec::new()));
            }
            if error < best[count].0 {
                best[count] = (error, shift, roots[..=count].to_vec());
            }
        }
    }
    // The first root only pays for the square.
    let saving = best.iter().filter(|(_, _, roots)| roots.len() > 1);
    let divide = |(_, shift, roots): &(f64, f64, Vec<f64>)| {
        let (mut rest, mut levels) = (shifted(coefficients, Ball::exact(*shift)), Vec::new());
        for root in roots.iter().map(|&root| round(root)) {
            for k in (2..rest.len()).rev() {
                rest[k - 2] = rest[k - 2] + rest[k] * root;
            }
            // The remainder's term in `y` is only what rounding the root left, and is dropped.
            levels.push((root, rest[0]));
            rest.drain(..2);
        }
        Adapted { shift: *shift, innermost: rest, levels }
    };
    saving.map(divide).collect()
}

/// The roots in a good order, outermost first, and a measure of the rounding error if the first one,
/// two, three... are used. Each is the one that would be best if it were the last.
fn ordered_roots(mut p: Vec<f64>, probes: &[Probe], shift: f64) -> (Vec<f64>, Vec<f64>) {
    let reach = probes.iter().fold(0.0_f64, |reach, probe| reach.max((probe.at - shift).abs()));
    let odd: Vec<f64> = p.iter().skip(1).step_by(2).copied().collect();
    // Far beyond the range, a root makes `γ` cancel.
    let mut unused = real_roots(&odd, 64.0 * reach * reach);
    // For each probe: the error so far, and the factor by which the next level's will count.
    let mut state: Vec<(f64, f64)> = probes.iter().map(|probe| (0.0, probe.weight)).collect();
    let (mut roots, mut errors) = (Vec::new(), Vec::new());
    while p.len() > 3 {
        let mut best = None;
        let mut least = f64::INFINITY;
        for (index, &root) in unused.iter().enumerate() {
            let mut divided = p.clone();
            for k in (2..p.len()).rev() {
                divided[k - 2] += divided[k] * root;
            }
            let (constant, q) = (divided[0], divided.split_off(2));
            let sizes: Vec<f64> = q.iter().map(|coefficient| coefficient.abs()).collect();
            let (mut next, mut worst) = (state.clone(), 0.0_f64);
            for (probe, (error, factor)) in probes.iter().zip(&mut next) {
                let y = probe.at - shift;
                let (inner, gap) = (value(&q, y).abs(), (y * y - root).abs());
                *error +=
                    *factor * (inner * (3.0 * gap + 2.0 * y * y + root.abs()) + constant.abs());
                *factor *= gap;
                worst = worst.max(*error + *factor * 2.0 * value(&sizes, y.abs()));
            }
            if worst < least {
                (best, least) = (Some((index, q, next)), worst);
            }
        }
        let Some((index, q, next)) = best else { break };
        (p, state) = (q, next);
        roots.push(unused.remove(index));
        errors.push(least);
    }
    (roots, errors)
}

fn value(coefficients: &[f64], x: f64) -> f64 {
    let (mut value, mut index) = (0.0, coefficients.len());
    while index > 0 {
        index -= 1;
        value = value * x + coefficients[index];
    }
    value
}

/// The simple roots within `±limit`, ascending. There is at most one between two of the derivative's.
fn real_roots(coefficients: &[f64], limit: f64) -> Vec<f64> {
    if coefficients.len() < 2 {
        return Vec::new();
    }
    let derivative: Vec<f64> =
        (1..coefficients.len()).map(|k| k as f64 * coefficients[k]).collect();
    let fences = [&[-limit][..], &real_roots(&derivative, limit), &[limit]].concat();
    let root = |pair: &[f64]| {
        let (mut low, mut high) = (pair[0], pair[1]);
        let rises = value(coefficients, low) < 0.0;
        if rises == (value(coefficients, high) < 0.0) {
            return None;
        }
        // Newton's method, with a bisection whenever it leaves the bracket.
        let mut x = low.midpoint(high);
        for _ in 0..80 {
            let height = value(coefficients, x);
            if (height < 0.0) == rises {
                low = x
            } else {
                high = x
            }
            let newton = x - height / value(&derivative, x);
            if (newton - x).abs() <= x.abs() * 1e-10 {
                return Some(newton);
            }
            x = if low < newton && newton < high { newton } else { low.midpoint(high) };
        }
        Some(x)
    };
    fences.windows(2).filter_map(root).collect()
}
