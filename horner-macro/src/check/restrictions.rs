//! The reasons why a call cannot be evaluated in some types.
//!
//! The macro seldom knows the argument's type. So it gives a reason for each class of types that
//! is ruled out, and the expansion has the compiler report the one that applies.

use super::advice::Alternatives;
use super::class::{Class, Restriction};
use super::coefficients::{plain_decimal, unfit_coefficient};
use super::{parameters, proof};
use crate::algebra::Claim;
use crate::error::{Error, Result};
use crate::number::Float;
use crate::schedule::{Constant, Part, Program, Step};
use crate::syntax::{Call, Primitive};

/// If the type is `known`, the list is empty, and a restriction on that type is returned as the error.
pub fn restrictions(
    call: &Call,
    program: &Program,
    claim: Option<&Claim>,
    known: Option<Primitive>,
    alternatives: Alternatives,
) -> Result<Vec<Restriction>> {
    if let Some(numbers) = &call.options.numbers {
        return parameters::restrictions(call, program, &numbers.value);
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
            let (constant, decimal) = coefficients
                .clone()
                .filter(|constant| !constant.magnitude.is_whole())
                .take(32)
                .find_map(|constant| Some((constant, plain_decimal(call, &constant.magnitude)?)))?;
            Some(Restriction { class, error: unfit(constant)?, decimal: Some(decimal) })
        };
        match class {
            Class::Float(float) => any_unfit()
                .or_else(|| proof::failure(call, program, claim?, float, alternatives).map(other)),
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
        return restriction(primitive.into())
            .map_or(Ok(Vec::new()), |restriction| Err(restriction.error));
    }
    let classes = [
        Class::Float(Float::F32),
        Class::Float(Float::F64),
        Class::Integer,
        Class::ComplexOrRational,
    ];
    Ok(classes.into_iter().filter_map(restriction).collect())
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
