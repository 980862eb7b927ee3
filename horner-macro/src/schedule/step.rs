//! The kinds of step that a program is made of.
//!
//! A match on a step has no wildcard arm, so the compiler lists what a new kind needs. A new
//! [`Test`] or [`FloatStep`] needs only this file, its error in `check/bound/analysis.rs`, and its
//! method in the runtime.

use crate::syntax::Basis;
use std::ops::Neg;

/// An earlier step's result. Negating it costs no step: the instruction that reads it does that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Operand {
    pub step: usize,
    pub negated: bool,
}

impl Operand {
    pub fn negated_if(self, negate: bool) -> Self {
        Self { negated: self.negated != negate, ..self }
    }
}

impl Neg for Operand {
    type Output = Self;

    fn neg(self) -> Self {
        self.negated_if(true)
    }
}

/// One operation with its operands. In a walk, `V` is what the reader knows about each operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step<V = Operand> {
    Input(usize),
    /// An index into the program's constants.
    Constant(usize),
    Add(V, V),
    Mul(V, V),
    /// `a * b + c`, fused or not as the `fma` option says.
    MulAdd(V, V, V),
    Div(V, V),
    /// A Taylor coefficient, at this argument, of the polynomial in a Rust list.
    List(ListOrder, V),
    /// The first value if the test holds, and otherwise the second. Both are always computed.
    Select(Test<V>, V, V),
    Float(FloatStep<V>),
}

/// Which Rust list a step reads, and which order of its polynomial it gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ListOrder {
    pub basis: Basis,
    pub input: usize,
    pub order: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "approx"), allow(dead_code))]
pub enum Test<V> {
    Finite(V),
    /// `|a| > b`.
    Beyond(V, V),
    Less(V, V),
    AtMost(V, V),
}

/// A step that only floats have, and that is no part of a polynomial or a ratio.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "approx"), allow(dead_code))]
pub enum FloatStep<V> {
    /// The rounding error of `a + b`: the exact sum minus the rounded one.
    SumError(V, V),
    /// The rounding error of `a * b`.
    ProductError(V, V),
    Single(SingleStep, V),
    /// `a`, negated if the sign bit of `b` is set.
    FlipSign(V, V),
    /// `a`, negated if the last bit of `b` is set.
    FlipIfOdd(V, V),
}

/// A step on one float. Only the square root rounds.
///
/// A *counter* is a float `1.5·2^(p - 1) + n`, where `p` is the type's precision. Its last place is
/// worth 1, so its low bits are the whole number `n`. `bias` is 127 in `f32` and 1023 in `f64`.
/// A step gives some float, and has no other effect, if its operand is not what it asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(not(feature = "approx"), allow(dead_code))]
pub enum SingleStep {
    Abs,
    Sqrt,
    /// `2^(n - bias)`, of a counter with `n` from 1 to `2·bias`.
    PowerOfTwo,
    /// `2^(floor(n/2) - bias)`, of a counter with `n` from 2 to `4·bias + 1`.
    HalfPowerOfTwo,
    /// The power of two that takes a positive normal number to between √½ and √2, if that power is
    /// normal. The lower end is included, and both are rounded to the type.
    InverseBinade,
    /// The power of two that takes a positive normal number to at least 2 and less than 4.
    OppositeBinade,
    /// `n·2^(p - 1)`, of the normal number `2^n`.
    ExponentBits,
    /// `(n + bias)·2^(p - 1)`, of the same.
    BiasedBits,
    /// These two are constants. The operand only gives their type.
    Infinity,
    NotANumber,
}

/// Instructions, and the longest chain among them, on a machine with FMA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub operations: usize,
    pub depth: usize,
}

/// How one kind of step is written, and what it costs.
pub struct Description {
    /// The runtime's method. The first operand is its receiver, and the others are its arguments.
    pub method: &'static str,
    /// Whether that method takes its first argument by reference.
    pub borrows: bool,
    /// The line in `explain!`, with `{}` for each operand.
    pub text: &'static str,
    pub cost: Cost,
}

impl<V> Step<V> {
    /// The same step on other operands. `f` gets them in order.
    pub fn map<W>(self, mut f: impl FnMut(V) -> W) -> Step<W> {
        match self {
            Self::Input(index) => Step::Input(index),
            Self::Constant(index) => Step::Constant(index),
            Self::Add(a, b) => Step::Add(f(a), f(b)),
            Self::Mul(a, b) => Step::Mul(f(a), f(b)),
            Self::MulAdd(a, b, c) => Step::MulAdd(f(a), f(b), f(c)),
            Self::Div(a, b) => Step::Div(f(a), f(b)),
            Self::List(list, x) => Step::List(list, f(x)),
            Self::Select(test, a, b) => Step::Select(test.map(&mut f), f(a), f(b)),
            Self::Float(step) => Step::Float(match step {
                FloatStep::SumError(a, b) => FloatStep::SumError(f(a), f(b)),
                FloatStep::ProductError(a, b) => FloatStep::ProductError(f(a), f(b)),
                FloatStep::Single(step, a) => FloatStep::Single(step, f(a)),
                FloatStep::FlipSign(a, b) => FloatStep::FlipSign(f(a), f(b)),
                FloatStep::FlipIfOdd(a, b) => FloatStep::FlipIfOdd(f(a), f(b)),
            }),
        }
    }

    pub fn operands(self) -> Vec<V> {
        let mut operands = Vec::new();
        self.map(|operand| operands.push(operand));
        operands
    }

    pub fn description(&self) -> Description {
        let (method, borrows, text, operations, depth) = match self {
            Self::Input(_) | Self::Constant(_) => ("", false, "", 0, 0),
            Self::Add(..) => ("add", false, "{} + {}", 1, 1),
            Self::Mul(..) => ("mul", true, "{} * {}", 1, 1),
            Self::MulAdd(..) => ("mul_add", true, "{} * {} + {}", 1, 1),
            Self::Div(..) => ("div", true, "{} / {}", 1, 1),
            Self::List(..) => ("", false, "list({})", 1, 1),
            Self::Select(Test::Finite(_), ..) => {
                ("if_finite", false, "if {} is finite then {} else {}", 1, 1)
            }
            Self::Select(Test::Beyond(..), ..) => {
                ("if_beyond", false, "if |{}| > {} then {} else {}", 1, 1)
            }
            Self::Select(Test::Less(..), ..) => {
                ("if_less", false, "if {} < {} then {} else {}", 1, 1)
            }
            Self::Select(Test::AtMost(..), ..) => {
                ("if_at_most", false, "if {} <= {} then {} else {}", 1, 1)
            }
            Self::Float(FloatStep::FlipSign(..)) => {
                ("flip_sign", false, "{} with the sign flipped by {}", 1, 1)
            }
            Self::Float(FloatStep::FlipIfOdd(..)) => {
                ("flip_if_odd", false, "{} with the sign flipped if {} is odd", 1, 1)
            }
            Self::Float(FloatStep::Single(step, _)) => {
                let (method, text) = match step {
                    SingleStep::Abs => ("abs", "|{}|"),
                    SingleStep::Sqrt => ("sqrt", "sqrt({})"),
                    SingleStep::PowerOfTwo => ("power_of_two", "power_of_two({})"),
                    SingleStep::HalfPowerOfTwo => ("half_power_of_two", "half_power_of_two({})"),
                    SingleStep::InverseBinade => ("inverse_binade", "inverse_binade({})"),
                    SingleStep::OppositeBinade => ("opposite_binade", "opposite_binade({})"),
                    SingleStep::BiasedBits => ("biased_bits", "biased_bits({})"),
                    SingleStep::ExponentBits => ("exponent_bits", "exponent_bits({})"),
                    SingleStep::Infinity => ("infinity", "infinity, in the type of {}"),
                    SingleStep::NotANumber => ("not_a_number", "NaN, in the type of {}"),
                };
                (method, false, text, 1, 1)
            }
            Self::Float(FloatStep::SumError(..)) => {
                ("sum_error", false, "rounding_error({} + {})", 5, 5)
            }
            Self::Float(FloatStep::ProductError(..)) => {
                ("product_error", true, "rounding_error({} * {})", 1, 2)
            }
        };
        Description { method, borrows, text, cost: Cost { operations, depth } }
    }
}

impl<V> Test<V> {
    pub fn map<W>(self, mut f: impl FnMut(V) -> W) -> Test<W> {
        match self {
            Self::Finite(a) => Test::Finite(f(a)),
            Self::Beyond(a, b) => Test::Beyond(f(a), f(b)),
            Self::Less(a, b) => Test::Less(f(a), f(b)),
            Self::AtMost(a, b) => Test::AtMost(f(a), f(b)),
        }
    }
}
