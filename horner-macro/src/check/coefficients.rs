//! Whether a type can hold a coefficient, and the error if it cannot.

use super::restrictions::Class;
use crate::error::{Error, Place};
use crate::number::{Float, Rational};
use crate::syntax::{Call, Expr, ExprKind, Primitive};

/// The digits before and after the point of a decimal that the user wrote as a token. `None` if
/// printing the two integers with a point between them would give another number, as for `1.05`.
pub fn plain_decimal(call: &Call, value: &Rational) -> Option<(u64, u128)> {
    if value.is_whole() || written_at(&call.formula, value)?.piece.is_some() {
        return None;
    }
    let shown = value.to_string();
    let (whole, places) = shown.split_once('.').filter(|(_, places)| !places.starts_with('0'))?;
    Some((whole.parse().ok()?, places.parse().ok()?))
}

/// The error for an element of `coeffs!` that the type cannot hold. Unlike a coefficient of
/// `poly!`, which may wrap on the way to a result, an integer element must be in range.
pub fn unfit_element(call: &Call, value: &Rational, primitive: Primitive) -> Option<Error> {
    unfit_coefficient(call, value, value.rounded(), primitive.into()).or_else(|| {
        let Primitive::Integer(name) = primitive else { return None };
        let (signed, width) = (name.starts_with('i'), name[1..].parse().unwrap_or(64));
        let magnitude =
            if value.is_negative() { !value.numerator() } else { value.numerator().clone() };
        let why = match (value.is_negative(), signed) {
            (true, false) => ": it is negative, and the type is unsigned",
            _ if magnitude.bits() + u64::from(signed) > width => "",
            _ => return None,
        };
        let fault = format!("is out of range for `{name}`{why}");
        Some(about_coefficient(call, value, &fault).help("choose a type that holds it"))
    })
}

pub fn unfit_coefficient(
    call: &Call,
    value: &Rational,
    rounded: [f64; 2],
    class: Class,
) -> Option<Error> {
    let is_lost = |rounded: f64| !value.is_zero() && (rounded == 0.0 || rounded.is_infinite());
    let refuse = |fault: &str, help: &str| Some(about_coefficient(call, value, fault).help(help));
    match class {
        Class::Integer if !value.is_whole() => refuse(
            "is not whole, so an integer type cannot hold it",
            "evaluate in a float, or multiply through and divide the result",
        ),
        Class::Float(float) if is_lost(rounded[float as usize]) => {
            let result = if rounded[float as usize] == 0.0 { "zero" } else { "infinity" };
            let wider =
                if is_lost(value.round(Float::F64)) { "" } else { "evaluate in `f64`, or " };
            let help = format!("{wider}rescale the variable");
            refuse(&format!("rounds to {result} in `{}`", float.name()), &help)
        }
        _ => None,
    }
}

fn about_coefficient(call: &Call, value: &Rational, fault: &str) -> Error {
    if let Some(place) = written_at(&call.formula, &value.abs()) {
        return Error::new(place, format!("the coefficient {value} {fault}"));
    }
    Error::new(&call.formula.place, format!("a coefficient works out to {value}, which {fault}"))
}

fn written_at<'a>(expr: &'a Expr, magnitude: &Rational) -> Option<&'a Place> {
    let is_it = |expr: &Expr| matches!(&expr.kind, ExprKind::Number(value) if value == magnitude);
    Some(&expr.find(&is_it)?.place)
}
