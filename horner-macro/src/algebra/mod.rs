//! Turns the expression tree into an exact polynomial, and applies `about`, `order` and `overflow`.
//!
//! The polynomial is a [`Sum`] of terms over *atoms*. An atom is an input, or a part of the formula
//! that stays whole: a sum in parentheses, called a *group*, a quotient, a product whose order
//! matters, or a Rust list's value.

mod expand;
mod form;
mod groups;
mod guard;
mod lists;
mod magnitudes;
mod ordered;
mod read;
pub mod sorted;
mod sum;

pub use form::{Atom, Form};
pub use guard::Guard;
pub use magnitudes::{Magnitudes, log2};
#[cfg(feature = "approx")]
pub use read::unclear_tower;
pub use sum::{AtomId, Budget, Monomial, Sum, power_of, with_power};

use crate::error::{Error, Place, Result};
use crate::limits::At;
use crate::number::Rational;
use crate::syntax::{Call, Expr, Measure, Range};
use expand::{Ratio, multiply_out, shift};
use read::Reader;

pub struct Polynomial {
    /// The atoms that `sum` refers to.
    pub form: Form,
    pub sum: Sum,
    /// The highest derivative wanted.
    pub order: u32,
    pub guard: Option<Guard>,
}

/// What a call claims: its range, and the tolerances that must all hold there.
pub struct Claim {
    pub over: [Rational; 2],
    pub tolerances: Vec<Tolerance>,
}

/// One of `max_error`, `max_rel_error` and `max_ulp`.
pub struct Tolerance {
    pub measure: Measure,
    pub limit: Rational,
    pub place: Place,
}

pub fn analyze(call: &Call) -> Result<Polynomial> {
    let mut reader = Reader::new(&call.inputs);
    if call.options.numbers.is_some() {
        reader.form = Form::with_order(call.inputs.len(), call.variable);
    }
    let mut sum = reader.polynomial(&call.formula)?;
    if let Some(about) = &call.options.about {
        sum = recentre(&mut reader, sum, call.variable, about)?;
    }
    let order = match &call.options.order {
        Some(order) => order.value,
        None if call.kind.has_orders() => degree(call, &mut reader.form, &sum)?,
        _ => 0,
    };
    if reader.form.has_ordered(&sum) {
        sum = ordered::factored(&mut reader, &sum, call.variable).at(&call.formula.place)?;
    }
    let guard = guarded(call, &mut reader, &sum, order)?;
    Ok(Polynomial { form: reader.form, sum, order, guard })
}

/// The elements of `coeffs!`: the coefficients of the powers of `x - about`, lowest first.
pub fn coefficients(call: &Call) -> Result<Vec<Rational>> {
    let place = &call.formula.place;
    let mut reader = Reader::new(&call.inputs);
    let sum = reader.polynomial(&call.formula)?;
    let centre = call.options.about.as_ref().map_or(Ok(0.into()), |about| reader.number(about))?;
    let x = call.variable.unwrap_or(0);
    if reader.form.divides_by(&sum, x) {
        return Err(Error::new(place, "a ratio has no single list of coefficients")
            .help("call `coeffs!` on the numerator and on the denominator"));
    }
    let plain = expanded(&mut reader, &sum, x, place)?.above;
    let shifted = shift(&plain, x, &centre, &mut reader.budget).at(place)?;
    let coefficient = |power| shifted.coefficient(&with_power(&Vec::new(), x, power));
    Ok((0..=shifted.degree(x)).map(coefficient).collect())
}

/// The value of a formula that has no inputs.
#[cfg(feature = "approx")]
pub fn number(expr: &Expr) -> Result<Rational> {
    Reader::new(&[]).number(expr)
}

/// `None` unless the call has an `over` whose ends are numbers.
pub fn claim(call: &Call) -> Result<Option<Claim>> {
    let Some(over) = &call.options.over else { return Ok(None) };
    let Range::Numbers(low, high) = &over.value else { return Ok(None) };
    let mut reader = Reader::new(&[]);
    let (low, high) = (reader.number(low)?, reader.number(high)?);
    if low > high {
        return Err(Error::new(&over.place, "this range is empty")
            .help(format!("write `over = {high}..={low}`")));
    }
    let mut tolerances = Vec::new();
    for (measure, expr) in &call.options.tolerances {
        let (limit, option) = (reader.number(expr)?, measure.option());
        if limit.is_negative() {
            let message = format!("`{option}` is a distance and cannot be negative");
            let help = format!("write `{option} = {}`", limit.abs());
            return Err(Error::new(&expr.place, message).help(help));
        }
        tolerances.push(Tolerance { measure: *measure, limit, place: expr.place.clone() });
    }
    Ok(Some(Claim { over: [low, high], tolerances }))
}

fn expanded(reader: &mut Reader, sum: &Sum, x: AtomId, place: &Place) -> Result<Ratio> {
    let ratio = multiply_out(&mut reader.form, sum, x, &mut reader.budget).at(place)?;
    if ratio.below.len() == 0 {
        return Err(Error::new(place, "multiplied out, the denominator is zero")
            .help("write a divisor that is not zero"));
    }
    Ok(ratio)
}

/// The same function in powers of `x - about`.
fn recentre(reader: &mut Reader, sum: Sum, x: Option<AtomId>, about: &Expr) -> Result<Sum> {
    let (centre, place) = (&reader.number(about)?, &about.place);
    let Some(x) = x else { return Ok(sum) };
    let Ratio { above, below } = expanded(reader, &sum, x, place)?;
    let Reader { form, budget, .. } = reader;
    let mut offset = Sum::power(x, 1);
    offset.add_term(-centre, Vec::new(), budget).at(place)?;
    let base = if centre.is_zero() { x } else { form.group(offset) };
    let mut rewrite =
        |side| shift(side, x, centre, budget).map(|sum| sum.renamed(x, base)).at(place);
    let (above, below) = (rewrite(&above)?, rewrite(&below)?);
    Ok(if below.is_one() { above } else { Sum::power(form.quotient(above, below), 1) })
}

/// The degree in the variable, which is the default `order`.
fn degree(call: &Call, form: &mut Form, sum: &Sum) -> Result<u32> {
    let Some(x) = call.variable else { return Ok(0) };
    if form.divides_by(sum, x) {
        let why = "the derivatives of a ratio never end, so `order` must be given";
        return Err(Error::new(&call.formula.place, why)
            .help("say how many derivatives you want: `; order = 2`"));
    }
    let degrees = sum.terms().filter_map(|(monomial, _)| form.degrees(monomial).get(&x).copied());
    let written = degrees.max().unwrap_or(0) as u32;
    if form.linear_base(sum, x).is_some() {
        return Ok(written);
    }
    // Leading terms may cancel, as in a Bernstein form of a lower degree. A form too large to
    // multiply out keeps the degree that it was written with.
    Ok(multiply_out(form, sum, x, &mut Budget::default())
        .map_or(written, |ratio| ratio.above.degree(x)))
}

fn guarded(call: &Call, reader: &mut Reader, sum: &Sum, order: u32) -> Result<Option<Guard>> {
    let Some(place) = &call.options.guard else { return Ok(None) };
    let Some(x) = call.variable.filter(|&x| reader.form.divides_by(sum, x)) else {
        let message = "`overflow = guard` is for a ratio, and nothing here divides by the variable";
        return Err(Error::new(place, message).help("remove the option"));
    };
    guard::guard(reader, sum, x, order).map(Some).at(place)
}
