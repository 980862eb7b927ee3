//! The methods and constants of Rust's floats that `approx!` reads.

use crate::error::{Error, Place, Result, abridged, listed};
use crate::syntax::tree::Function::{self, Exp, Ln, Log2, Log10, Sqrt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Function(Function),
    Ln1p,
    ExpM1,
    Recip,
    ToRadians,
    ToDegrees,
    Log,
    Hypot,
    Midpoint,
    Min,
    Max,
    MulAdd,
    Clamp,
}

/// The methods that are not a [`Function`], each with the parameters that follow `self`.
const METHODS: [(&str, Method, &[&str]); 12] = [
    ("ln_1p", Method::Ln1p, &[]),
    ("exp_m1", Method::ExpM1, &[]),
    ("recip", Method::Recip, &[]),
    ("to_radians", Method::ToRadians, &[]),
    ("to_degrees", Method::ToDegrees, &[]),
    ("log", Method::Log, &["base"]),
    ("hypot", Method::Hypot, &["other"]),
    ("midpoint", Method::Midpoint, &["other"]),
    ("min", Method::Min, &["other"]),
    ("max", Method::Max, &["other"]),
    ("mul_add", Method::MulAdd, &["factor", "term"]),
    ("clamp", Method::Clamp, &["low", "high"]),
];

impl Method {
    pub fn named(name: &str, place: &Place) -> Result<Self> {
        let own = METHODS.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
        own.or(Function::named(name).map(Self::Function)).ok_or_else(|| refusal(name, place))
    }

    /// Its name, and the parameters that follow `self`.
    pub fn signature(self) -> (&'static str, &'static [&'static str]) {
        if let Self::Function(function) = self {
            return (function.name(), &[]);
        }
        let entry = METHODS.iter().find(|entry| entry.1 == self);
        entry.map_or(("", &[]), |entry| (entry.0, entry.2))
    }
}

fn refusal(method: &str, place: &Place) -> Error {
    let (reason, help) = match method {
        "sin_cos" => (
            ", because it gives two values",
            "call `approx!` once with `x.sin()`, and once with `x.cos()`".into(),
        ),
        "atan2" => (
            ", because it needs the signs of two values",
            "where `b` is positive, `a.atan2(b)` is `(a / b).atan()`".into(),
        ),
        "signum" | "copysign" => (
            ", because it tells -0.0 from 0.0",
            "choose the sign with a condition: `if x < 0 { -1 } else { 1 }`".into(),
        ),
        "abs_sub" => ("", "`a.abs_sub(b)` is `(a - b).max(0.0)`".into()),
        "floor" | "ceil" | "round" | "round_ties_even" | "trunc" | "fract" | "rem_euclid"
        | "div_euclid" => (
            ", because it has a jump at every step of its argument",
            format!(
                "apply it to the result, or to the argument in a binding: `, x = t.{method}(...)`"
            ),
        ),
        _ => {
            let names = listed(METHODS.map(|entry| entry.0));
            (
                "",
                format!("it has `powi`, `powf`, {names}, and each of its functions, such as `exp`"),
            )
        }
    };
    Error::new(place, format!("`approx!` has no method `{}`{reason}", abridged(method))).help(help)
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

/// A factor of a constant's exact value.
#[derive(Clone, Copy)]
pub enum Part {
    Number(f64),
    Pi,
    Of(Function, &'static Part),
}

/// Each constant's name, the factors above the slash, and those below it.
const CONSTANTS: [(&str, &[Part], &[Part]); 27] = {
    use Part::{Number, Of, Pi};
    [
        ("consts::PI", &[Pi], &[]),
        ("consts::TAU", &[Number(2.0), Pi], &[]),
        ("consts::E", &[Of(Exp, &Number(1.0))], &[]),
        ("consts::FRAC_PI_2", &[Pi], &[Number(2.0)]),
        ("consts::FRAC_PI_3", &[Pi], &[Number(3.0)]),
        ("consts::FRAC_PI_4", &[Pi], &[Number(4.0)]),
        ("consts::FRAC_PI_6", &[Pi], &[Number(6.0)]),
        ("consts::FRAC_PI_8", &[Pi], &[Number(8.0)]),
        ("consts::FRAC_1_PI", &[Number(1.0)], &[Pi]),
        ("consts::FRAC_2_PI", &[Number(2.0)], &[Pi]),
        ("consts::FRAC_2_SQRT_PI", &[Number(2.0)], &[Of(Sqrt, &Pi)]),
        ("consts::SQRT_2", &[Of(Sqrt, &Number(2.0))], &[]),
        ("consts::FRAC_1_SQRT_2", &[Number(1.0)], &[Of(Sqrt, &Number(2.0))]),
        ("consts::LN_2", &[Of(Ln, &Number(2.0))], &[]),
        ("consts::LN_10", &[Of(Ln, &Number(10.0))], &[]),
        ("consts::LOG2_E", &[Number(1.0)], &[Of(Ln, &Number(2.0))]),
        ("consts::LOG10_E", &[Number(1.0)], &[Of(Ln, &Number(10.0))]),
        ("consts::LOG2_10", &[Of(Log2, &Number(10.0))], &[]),
        ("consts::LOG10_2", &[Of(Log10, &Number(2.0))], &[]),
        ("f32::EPSILON", &[Number(f32::EPSILON as f64)], &[]),
        ("f32::MIN_POSITIVE", &[Number(f32::MIN_POSITIVE as f64)], &[]),
        ("f32::MAX", &[Number(f32::MAX as f64)], &[]),
        ("f32::MIN", &[Number(f32::MIN as f64)], &[]),
        ("f64::EPSILON", &[Number(f64::EPSILON)], &[]),
        ("f64::MIN_POSITIVE", &[Number(f64::MIN_POSITIVE)], &[]),
        ("f64::MAX", &[Number(f64::MAX)], &[]),
        ("f64::MIN", &[Number(f64::MIN)], &[]),
    ]
};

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

    /// The factors above the slash, and those below it.
    pub fn parts(self) -> [&'static [Part]; 2] {
        [CONSTANTS[self.0].1, CONSTANTS[self.0].2]
    }
}
