//! The methods and constants of Rust's floats that `approx!` reads.

use crate::error::{Error, Place, Result, abridged, listed};
use crate::syntax::tree::Function::{self, Exp, Ln, Log2, Log10, Sqrt};
use Meaning::{Max, Min, Number, Of, Operand, Pi, Ratio, Square, Sum};

/// The exact value of a method or a constant.
///
/// A formula means its exact value too, so `x.ln_1p()` loses nothing by becoming `ln(1 + x)`.
#[derive(Clone, Copy)]
pub enum Meaning {
    Number(f64),
    Pi,
    /// The method's receiver, at 0, or one of its arguments. A meaning uses each of them once.
    Operand(usize),
    Of(Function, &'static Self),
    Square(&'static Self),
    Sum(&'static [Self]),
    /// The factors above the slash, of which there must be one, and those below it.
    Ratio(&'static [Self], &'static [Self]),
    Min(&'static [Self; 2]),
    Max(&'static [Self; 2]),
}

const X: Meaning = Operand(0);

/// The methods that are not a [`Function`], each with the parameters that follow `self`.
const METHODS: [(&str, &[&str], Meaning); 12] = [
    ("ln_1p", &[], Of(Ln, &Sum(&[Number(1.0), X]))),
    ("exp_m1", &[], Sum(&[Of(Exp, &X), Number(-1.0)])),
    ("recip", &[], Ratio(&[Number(1.0)], &[X])),
    ("to_radians", &[], Ratio(&[X, Pi], &[Number(180.0)])),
    ("to_degrees", &[], Ratio(&[X, Number(180.0)], &[Pi])),
    ("log", &["base"], Ratio(&[Of(Ln, &X)], &[Of(Ln, &Operand(1))])),
    ("hypot", &["other"], Of(Sqrt, &Sum(&[Square(&X), Square(&Operand(1))]))),
    ("midpoint", &["other"], Ratio(&[Sum(&[X, Operand(1)])], &[Number(2.0)])),
    ("min", &["other"], Min(&[X, Operand(1)])),
    ("max", &["other"], Max(&[X, Operand(1)])),
    ("mul_add", &["factor", "term"], Sum(&[Ratio(&[X, Operand(1)], &[]), Operand(2)])),
    ("clamp", &["low", "high"], Min(&[Max(&[X, Operand(1)]), Operand(2)])),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Function(Function),
    /// An index into the table of methods.
    Listed(usize),
}

impl Method {
    pub fn named(name: &str, place: &Place) -> Result<Self> {
        let listed = METHODS.iter().position(|entry| entry.0 == name).map(Self::Listed);
        listed.or(Function::named(name).map(Self::Function)).ok_or_else(|| refusal(name, place))
    }

    /// Its name, the parameters that follow `self`, and its value.
    pub fn definition(self) -> (&'static str, &'static [&'static str], Meaning) {
        match self {
            Self::Function(function) => (function.name(), &[], Of(function, &X)),
            Self::Listed(index) => METHODS[index],
        }
    }
}

fn refusal(method: &str, place: &Place) -> Error {
    let message = format!("`approx!` has no method `{}`", abridged(method));
    let because = |reason| Error::new(place, format!("{message}, because {reason}"));
    match method {
        "sin_cos" => because("it gives two values")
            .help("call `approx!` once with `x.sin()`, and once with `x.cos()`"),
        "atan2" => because("it needs the signs of two values")
            .help("where `b` is positive, `a.atan2(b)` is `(a / b).atan()`"),
        "signum" | "copysign" => because("it tells -0.0 from 0.0")
            .help("choose the sign with a condition: `if x < 0 { -1 } else { 1 }`"),
        "floor" | "ceil" | "round" | "round_ties_even" | "trunc" | "fract" | "rem_euclid"
        | "div_euclid" => because("it has a jump at every step of its argument").help(format!(
            "apply it to the result, or to the argument in a binding: `, x = t.{method}(...)`"
        )),
        "abs_sub" => Error::new(place, message).help("`a.abs_sub(b)` is `(a - b).max(0.0)`"),
        _ => Error::new(place, message).help(format!(
            "it has `powi`, `powf`, {}, and each of its functions, such as `exp`",
            listed(METHODS.map(|entry| entry.0))
        )),
    }
}

/// What follows `f32::` or `f64::` in `path`, which may start with `core::` or `std::`.
pub fn float_item(path: &str) -> Option<&str> {
    let path = without_crate(path);
    path.strip_prefix("f32::").or(path.strip_prefix("f64::"))
}

fn without_crate(path: &str) -> &str {
    let absolute = path.strip_prefix("::").unwrap_or(path);
    absolute.strip_prefix("core::").or(absolute.strip_prefix("std::")).unwrap_or(path)
}

const CONSTANTS: [(&str, Meaning); 27] = [
    ("consts::PI", Pi),
    ("consts::TAU", Ratio(&[Number(2.0), Pi], &[])),
    ("consts::E", Of(Exp, &Number(1.0))),
    ("consts::FRAC_PI_2", Ratio(&[Pi], &[Number(2.0)])),
    ("consts::FRAC_PI_3", Ratio(&[Pi], &[Number(3.0)])),
    ("consts::FRAC_PI_4", Ratio(&[Pi], &[Number(4.0)])),
    ("consts::FRAC_PI_6", Ratio(&[Pi], &[Number(6.0)])),
    ("consts::FRAC_PI_8", Ratio(&[Pi], &[Number(8.0)])),
    ("consts::FRAC_1_PI", Ratio(&[Number(1.0)], &[Pi])),
    ("consts::FRAC_2_PI", Ratio(&[Number(2.0)], &[Pi])),
    ("consts::FRAC_2_SQRT_PI", Ratio(&[Number(2.0)], &[Of(Sqrt, &Pi)])),
    ("consts::SQRT_2", Of(Sqrt, &Number(2.0))),
    ("consts::FRAC_1_SQRT_2", Ratio(&[Number(1.0)], &[Of(Sqrt, &Number(2.0))])),
    ("consts::LN_2", Of(Ln, &Number(2.0))),
    ("consts::LN_10", Of(Ln, &Number(10.0))),
    ("consts::LOG2_E", Ratio(&[Number(1.0)], &[Of(Ln, &Number(2.0))])),
    ("consts::LOG10_E", Ratio(&[Number(1.0)], &[Of(Ln, &Number(10.0))])),
    ("consts::LOG2_10", Of(Log2, &Number(10.0))),
    ("consts::LOG10_2", Of(Log10, &Number(2.0))),
    ("f32::EPSILON", Number(f32::EPSILON as f64)),
    ("f32::MIN_POSITIVE", Number(f32::MIN_POSITIVE as f64)),
    ("f32::MAX", Number(f32::MAX as f64)),
    ("f32::MIN", Number(f32::MIN as f64)),
    ("f64::EPSILON", Number(f64::EPSILON)),
    ("f64::MIN_POSITIVE", Number(f64::MIN_POSITIVE)),
    ("f64::MAX", Number(f64::MAX)),
    ("f64::MIN", Number(f64::MIN)),
];

/// An index into the table of constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constant(usize);

impl Constant {
    /// The constant at a path such as `core::f32::consts::PI` or `f64::EPSILON`.
    pub fn at(path: &str) -> Option<Self> {
        let names = [float_item(path)?, without_crate(path)];
        CONSTANTS.iter().position(|entry| names.contains(&entry.0)).map(Self)
    }

    /// The constant that `PI` or `consts::PI` probably is. A macro cannot see what was imported.
    pub fn likely_meant_by(name: &str) -> Option<Self> {
        Self::at(&format!("f64::consts::{}", name.rsplit("::").next()?))
    }

    pub fn path(self) -> String {
        let name = CONSTANTS[self.0].0;
        if name.starts_with("consts") { format!("core::f64::{name}") } else { name.into() }
    }

    pub fn meaning(self) -> Meaning {
        CONSTANTS[self.0].1
    }
}
