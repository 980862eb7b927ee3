//! The extended Horner triangle, for any program.
//!
//! Each value becomes its Taylor series in the variable, cut to the order. On Horner's rule that is
//! the textbook triangle: the series of `x` is `[x, 1]`, so entry k of `a*x + c` is `a[k]*x + a[k-1]`.
//! On a factored form or a ratio it is the product or quotient rule, so nothing is multiplied out.

use super::builder::{Builder, ONE, ZERO, is_unit, is_zero};
use super::operators::Sources;
use super::program::Program;
use super::step::{ListOrder, Operand, Step};
use crate::limits::Limit;

/// Entries past the end are zero.
type Series = Vec<Operand>;

fn entry(series: &[Operand], k: usize) -> Operand {
    series.get(k).copied().unwrap_or(ZERO)
}

/// How the series of one step is worked out.
#[derive(Clone, Copy)]
struct Rules {
    length: usize,
    /// True if the factors may be matrices, so that `(a*b)'` must be `a'*b + a*b'` in this order.
    keeps_order: bool,
    may_use_reciprocal: bool,
}

impl Rules {
    fn mul_add(self, builder: &mut Builder, a: Operand, b: Operand, c: Operand) -> Operand {
        if self.keeps_order && is_zero(c) {
            builder.mul_in_order(a, b)
        } else {
            builder.mul_add(a, b, c)
        }
    }
}

/// The first `length` Taylor coefficients of the program's one output.
pub fn taylor(
    builder: &mut Builder,
    program: &Program,
    variable: Option<usize>,
    length: usize,
    by_operators: bool,
) -> Result<Series, Limit> {
    let sources = by_operators.then(|| Sources::of_steps(program, variable));
    let outputs = program.walk(|at, step: Step<Series>| {
        let keeps_order = sources.as_ref().is_some_and(|sources| sources[at].value);
        let rules = Rules { length, keeps_order, may_use_reciprocal: !by_operators };
        let series = match step {
            Step::Input(index) if Some(index) == variable => Ok(vec![builder.input(index), ONE]),
            Step::Input(index) => Ok(vec![builder.input(index)]),
            Step::Constant(index) => {
                let constant = &program.constants[index];
                Ok(vec![builder.part(&constant.magnitude, constant.part)])
            }
            Step::Add(a, b) => mul_add(builder, &a, &[ONE], &b, rules),
            Step::Mul(a, b) => mul_add(builder, &a, &b, &[], rules),
            Step::MulAdd(a, b, c) => mul_add(builder, &a, &b, &c, rules),
            Step::Div(a, b) => divide(builder, &a, &b, rules),
            Step::List(list, x) => compose(builder, list, &x, rules),
            Step::Select(..) | Step::Float(_) => {
                unreachable!("guards and compensation are added after the derivatives")
            }
        };
        // The builder remembers a limit that was passed, and reports it below.
        let mut series = series.unwrap_or_else(|_| vec![ZERO]);
        series.truncate(length);
        series
    });
    builder.check().map(|()| (0..length).map(|k| entry(&outputs[0], k)).collect())
}

fn mul_add(
    builder: &mut Builder,
    a: &[Operand],
    b: &[Operand],
    c: &[Operand],
    rules: Rules,
) -> Result<Series, Limit> {
    let mut series = Series::new();
    for k in 0..(a.len() + b.len() - 1).max(c.len()).min(rules.length) {
        builder.check()?;
        let indices = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
        // Products that cost nothing go first, so that the others fuse onto them.
        let (free, rest): (Vec<_>, Vec<_>) =
            indices.map(|i| (a[i], b[k - i])).partition(|&(a, b)| {
                is_unit(a) || is_unit(b) || (builder.is_constant(a) && builder.is_constant(b))
            });
        series.push(
            free.iter()
                .chain(&rest)
                .fold(entry(c, k), |sum, &(a, b)| rules.mul_add(builder, a, b, sum)),
        );
    }
    Ok(series)
}

/// The chain rule: the sum of `p[k] * (x - x[0])^k`, where `p[k]` is order k of the list.
fn compose(
    builder: &mut Builder,
    list: ListOrder,
    x: &[Operand],
    rules: Rules,
) -> Result<Series, Limit> {
    let offset = [&[ZERO], &x[1..]].concat();
    let (mut series, mut power) = (Series::new(), vec![ONE]);
    for order in 0..if x.len() == 1 { 1 } else { rules.length as u32 } {
        let coefficient = builder.step(Step::List(ListOrder { order, ..list }, x[0]));
        series = mul_add(builder, &[coefficient], &power, &series, rules)?;
        power = mul_add(builder, &power, &offset, &[], rules)?;
    }
    Ok(series)
}

/// From `a = q*b`: `q[k] = (a[k] - q[k-1]*b[1] - ... - q[0]*b[k]) / b[0]`, with one division in all
/// if a reciprocal may be used.
fn divide(
    builder: &mut Builder,
    a: &[Operand],
    b: &[Operand],
    rules: Rules,
) -> Result<Series, Limit> {
    let length = if b.len() == 1 { a.len() } else { rules.length };
    let reciprocal = (length > 1 && rules.may_use_reciprocal).then(|| builder.div(ONE, b[0]));
    let mut series = Series::new();
    for k in 0..length {
        builder.check()?;
        let lower = (1..b.len().min(k + 1)).rev();
        let rest =
            lower.fold(entry(a, k), |rest, j| rules.mul_add(builder, series[k - j], -b[j], rest));
        series.push(match reciprocal {
            Some(reciprocal) => builder.mul(rest, reciprocal),
            None => builder.div(rest, b[0]),
        });
    }
    Ok(series)
}
