//! The classes of types, and the reason why a call rules one out.

use crate::error::Error;
use crate::number::Float;
use crate::syntax::Primitive;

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
