//! The extended Horner triangle, for any program.
//!
//! Each value becomes its Taylor series in the variable, cut to the order. On Horner's rule that is
//! the textbook triangle: the series of `x` is `[x, 1]`, so entry k of `a*x + c` is `a[k]*x + a[k-1]`.
//! On a factored form or a ratio it is the product or quotient rule, so nothing is multiplied out.

use super::builder::{Builder, ONE, ZERO, is_unit, is_zero};
use super::operators::Sources;
use super::orders::Orders;
use super::program::Program;
use super::step::{ListOrder, Operand, Step};
use crate::limits::Limited;

/// Entries past the end are zero.
type Series = Vec<Operand>;

fn entry(series: &[Operand], k: usize) -> Operand {
    series.get(k).copied().unwrap_or(ZERO)
}

/// The Taylor coefficients of the program's one output, up to the highest order wanted.
pub fn taylor(builder: &mut Builder, program: &Program, orders: &Orders) -> Limited<Series> {
    let Orders { variable, by_operators, .. } = *orders;
    let length = orders.polynomial.order as usize + 1;
    let sources = by_operators.then(|| Sources::of_steps(program, variable));
    let outputs = program.walk(|at, step: Step<Series>| {
        let keeps_order = sources.as_ref().is_some_and(|sources| sources[at].value);
        let mut rules = Rules { builder, length, keeps_order, may_use_reciprocal: !by_operators };
        let series = match step {
            Step::Input(index) if Some(index) == variable => Ok(vec![builder.input(index), ONE]),
            Step::Input(index) => Ok(vec![builder.input(index)]),
            Step::Constant(index) => {
                let constant = &program.constants[index];
                Ok(vec![builder.part(&constant.magnitude, constant.part)])
            }
            Step::Add(a, b) => rules.mul_add(&a, &[ONE], &b),
            Step::Mul(a, b) => rules.mul_add(&a, &b, &[]),
            Step::MulAdd(a, b, c) => rules.mul_add(&a, &b, &c),
            Step::Div(a, b) => rules.divide(&a, &b),
            Step::List(list, x) => rules.compose(list, &x),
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

/// Works out the series of one step from those of its operands.
struct Rules<'a> {
    builder: &'a mut Builder,
    length: usize,
    /// True if the factors may be matrices, so that `(a*b)'` must be `a'*b + a*b'` in this order.
    keeps_order: bool,
    may_use_reciprocal: bool,
}

impl Rules<'_> {
    fn mul_add(&mut self, a: &[Operand], b: &[Operand], c: &[Operand]) -> Limited<Series> {
        let mut series = Series::new();
        for k in 0..(a.len() + b.len() - 1).max(c.len()).min(self.length) {
            self.builder.check()?;
            let indices = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
            // Products that cost nothing go first, so that the others fuse onto them.
            let is_free = |&(a, b): &(Operand, Operand)| {
                is_unit(a)
                    || is_unit(b)
                    || (self.builder.is_constant(a) && self.builder.is_constant(b))
            };
            let (free, rest): (Vec<_>, _) = indices.map(|i| (a[i], b[k - i])).partition(is_free);
            series.push(self.add_products(entry(c, k), &[free, rest].concat()));
        }
        Ok(series)
    }

    /// The chain rule: the sum of `p[k] * (x - x[0])^k`, where `p[k]` is order k of the list.
    fn compose(&mut self, list: ListOrder, x: &[Operand]) -> Limited<Series> {
        let offset = [&[ZERO], &x[1..]].concat();
        let (mut series, mut power) = (Series::new(), vec![ONE]);
        for order in 0..if x.len() == 1 { 1 } else { self.length as u32 } {
            let coefficient = self.builder.step(Step::List(ListOrder { order, ..list }, x[0]));
            series = self.mul_add(&[coefficient], &power, &series)?;
            power = self.mul_add(&power, &offset, &[])?;
        }
        Ok(series)
    }

    /// From `a = q*b`: `q[k] = (a[k] - q[k-1]*b[1] - ... - q[0]*b[k]) / b[0]`, with one division in
    /// all if a reciprocal may be used.
    fn divide(&mut self, a: &[Operand], b: &[Operand]) -> Limited<Series> {
        let length = if b.len() == 1 { a.len() } else { self.length };
        let reciprocal =
            (length > 1 && self.may_use_reciprocal).then(|| self.builder.div(ONE, b[0]));
        let mut series = Series::new();
        for k in 0..length {
            self.builder.check()?;
            let lower = (1..b.len().min(k + 1)).rev().map(|j| (series[k - j], -b[j]));
            let rest = self.add_products(entry(a, k), &lower.collect::<Vec<_>>());
            series.push(match reciprocal {
                Some(reciprocal) => self.builder.mul(rest, reciprocal),
                None => self.builder.div(rest, b[0]),
            });
        }
        Ok(series)
    }

    fn add_products(&mut self, start: Operand, products: &[(Operand, Operand)]) -> Operand {
        products.iter().fold(start, |sum, &(a, b)| {
            if self.keeps_order && is_zero(sum) {
                self.builder.mul_in_order(a, b)
            } else {
                self.builder.mul_add(a, b, sum)
            }
        })
    }
}
