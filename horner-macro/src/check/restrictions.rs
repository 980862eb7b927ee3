//! The reasons why a call cannot be evaluated in some types.
//!
//! The macro seldom knows the argument's type. So it gives a reason for each class of types that
//! is ruled out, and the expansion has the compiler report the one that applies.

use super::coefficients::{plain_decimal, unfit_coefficient, unfit_element};
use super::proof::Proof;
use crate::error::{Error, Result};
use crate::number::{Float, Rational};
use crate::schedule::{Constant, Part, Program, Step};
use crate::syntax::{Call, Numbers, Primitive};

/// A call works either in all the types of a class or in none. A vector is in the class of its lanes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Float(Float),
    Integer,
    ComplexOrRational,
    /// Not the argument's type, but that of the parameter of the `numbers` function.
    Parameter(Primitive),
}

impl From<Primitive> for Class {
    fn from(primitive: Primitive) -> Self {
        match primitive {
            Primitive::Float(float) => Self::Float(float),
            Primitive::Integer(_) => Self::Integer,
        }
    }
}

/// A class of types that is ruled out, and the error to report if the argument has such a type.
pub struct Restriction {
    pub class: Class,
    pub error: Error,
    /// The digits before and after the point, if the error is that this decimal is not whole.
    pub decimal: Option<(u64, u128)>,
}

/// If the type is `known`, the list is empty, and a restriction on that type is returned as the error.
pub fn restrictions(
    call: &Call,
    program: &Program,
    proof: Option<Proof>,
    known: Option<Primitive>,
) -> Result<Vec<Restriction>> {
    if let Some(numbers) = &call.options.numbers {
        return of_parameter(call, program, &numbers.value);
    }
    let coefficients = program.constants.iter().filter(|constant| constant.part != Part::Low);
    let restriction = |class: Class| {
        let other = |error| Restriction { class, error, decimal: None };
        let unfit = |constant: &Constant| {
            unfit_coefficient(call, &constant.magnitude, constant.rounded, class)
        };
        let any_unfit = || coefficients.clone().find_map(unfit).map(other);
        let any_decimal = || {
            // Each look-up walks the whole formula, so looking up all would take quadratic time.
            let fractions = coefficients.clone().filter(|constant| !constant.magnitude.is_whole());
            fractions.take(32).find_map(|constant| {
                let decimal = Some(plain_decimal(call, &constant.magnitude)?);
                Some(Restriction { class, error: unfit(constant)?, decimal })
            })
        };
        match class {
            Class::Float(float) => {
                any_unfit().or_else(|| proof?.failure(program, float).map(other))
            }
            Class::Integer => needs_a_float(call)
                .or_else(|| division(call, program))
                .map(other)
                .or_else(any_decimal)
                .or_else(any_unfit),
            Class::ComplexOrRational => needs_a_float(call).map(other),
            Class::Parameter(_) => None,
        }
    };
    if let Some(primitive) = known {
        return restriction(primitive.into()).map_or(Ok(Vec::new()), |found| Err(found.error));
    }
    let floats = Float::ALL.into_iter().map(Class::Float);
    Ok(floats.chain([Class::Integer, Class::ComplexOrRational]).filter_map(restriction).collect())
}

/// Under `numbers`: a restriction for each parameter type that cannot hold all of the numbers.
fn of_parameter(call: &Call, program: &Program, numbers: &Numbers) -> Result<Vec<Restriction>> {
    let all: Vec<Rational> =
        program.operands().filter_map(|operand| program.number(operand)).collect();
    // A type that holds these four holds every number. Reporting only these lets types share messages.
    let suspects = [
        all.iter().find(|number| !number.is_whole()),
        all.iter().min(),
        all.iter().max(),
        all.iter().filter(|number| !number.is_zero()).min_by_key(|number| number.abs()),
    ];
    let error = |ty| suspects.iter().flatten().find_map(|number| unfit_element(call, number, ty));
    if let &Numbers::Float(float) = numbers {
        return error(Primitive::Float(float)).map_or(Ok(Vec::new()), Err);
    }
    let restriction =
        |ty| Some(Restriction { class: Class::Parameter(ty), error: error(ty)?, decimal: None });
    Ok(Primitive::all().filter_map(restriction).collect())
}

fn needs_a_float(call: &Call) -> Option<Error> {
    let over = call.options.over.as_ref()?;
    let option = call.options.tolerances.first().map_or("max_error", |given| given.0.option());
    let message = format!("`over` and `{option}` need `f32`, `f64` or a vector of one");
    Some(Error::new(&over.place, message).help("remove them, or evaluate in a float"))
}

fn division(call: &Call, program: &Program) -> Option<Error> {
    let message = "a ratio cannot be evaluated in an integer type, where it would not be whole";
    let help = "evaluate in a float, or write `poly!(numerator) / poly!(denominator)` to truncate";
    let divides = program.steps.iter().any(|step| matches!(step, Step::Div(..)));
    divides.then(|| Error::new(&call.formula.place, message).help(help))
}
