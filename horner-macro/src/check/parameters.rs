//! Which types can hold a program's numbers under the option `numbers`.

use super::class::{Class, Restriction};
use super::coefficients::unfit_element;
use crate::error::Result;
use crate::number::Rational;
use crate::schedule::Program;
use crate::syntax::{Call, Numbers, Primitive};

/// A restriction for each parameter type that cannot hold all of the numbers.
pub fn restrictions(call: &Call, program: &Program, numbers: &Numbers) -> Result<Vec<Restriction>> {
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
