//! The sizes past which input is refused, so that no macro call can hang a build.

use crate::error::{self, Error, Place};

pub const DEGREE: u32 = 4_096;
pub const NESTING: usize = 256;
pub const DIGITS: usize = 10_000;
pub const TERMS: usize = 10_000;
pub const OPERATIONS: usize = 100_000;

/// Which limit the input has passed. [`Limit::at`] makes the error, once the place is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Degree,
    Nesting,
    Digits,
    Terms,
    Operations,
    Work,
}

pub type Limited<T> = Result<T, Limit>;

pub trait At<T> {
    /// Reports a limit that was passed as an error at `place`.
    fn at(self, place: &Place) -> error::Result<T>;
}

impl<T> At<T> for Limited<T> {
    fn at(self, place: &Place) -> error::Result<T> {
        self.map_err(|limit| limit.at(place))
    }
}

impl Limit {
    pub fn at(self, place: &Place) -> Error {
        let run_time = "put the coefficients in a `Polynomial`, which has no limits";
        let (message, help) = match self {
            Self::Degree => ("the degree is over the limit of 4,096", run_time),
            Self::Nesting => (
                "this nests deeper than the limit of 256",
                "write the terms as a sum; the macro nests them itself",
            ),
            Self::Digits => (
                "a number that is written or computed here is over the limit of 10,000 digits",
                "check the exponents, or round the number",
            ),
            Self::Terms => ("there are more terms than the limit of 10,000", run_time),
            Self::Operations => (
                "the generated code would have more operations than the limit of 100,000",
                "ask for a lower `order`, or put the coefficients in a `Polynomial`",
            ),
            Self::Work => (
                "working this out exactly is too much work: the limits are 10,000 terms, and \
                 the time of about 100,000 operations on small numbers",
                "leave the polynomial factored, or use `Polynomial::shift` at run time",
            ),
        };
        Error::new(place, message).help(help)
    }
}
