//! The result of the syntax stage: one macro call, read and checked.

use super::lexeme::INTEGER_TYPES;
use super::words::words;
use crate::error::Place;
use crate::number::{Float, Rational};
use proc_macro2::TokenStream;

words! {
    pub enum Macro {
        Poly = "poly!",
        Derivs = "derivs!",
        Taylor = "taylor!",
        Coeffs = "coeffs!",
        Explain = "explain!",
        Verify = "verify!",
        Approx = "approx!",
    }
}

impl Macro {
    /// Whether it gives the derivatives too, as an array.
    pub fn has_orders(self) -> bool {
        matches!(self, Self::Derivs | Self::Taylor)
    }
}

#[derive(Clone, Debug)]
pub struct Call {
    pub kind: Macro,
    pub formula: Expr,
    /// In the order in which they are evaluated: the values from scope, then the bindings.
    /// A call that needs a proof has no input but its variable.
    pub inputs: Vec<Input>,
    /// The input that is the variable, if the macro or an option needs one and the formula has one.
    pub variable: Option<usize>,
    pub options: Options,
}

/// A value known only at run time: a name from scope, a binding, or a Rust value.
#[derive(Clone, Debug)]
pub struct Input {
    /// How messages and `explain!` show it: `x`, `self.gain`, `{offset(n)}`.
    pub label: String,
    /// The Rust expression that gives it, with the user's spans.
    pub value: TokenStream,
    pub place: Place,
    /// True for a Rust list of coefficients, and false for a single value.
    pub is_list: bool,
    /// True for a binding `name in EXPR`. The value is then a slice of points.
    pub is_slice: bool,
}

impl Input {
    /// A single value.
    pub fn new(label: String, value: TokenStream, place: &Place) -> Self {
        Self { label, value, place: place.clone(), is_list: false, is_slice: false }
    }
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub place: Place,
}

/// Sums and products are flat, so that the tree is only as deep as the input nests.
#[derive(Clone, Debug)]
pub enum ExprKind {
    Number(Rational),
    /// An index into [`Call::inputs`].
    Input(usize),
    Negated(Box<Expr>),
    /// Two or more terms. A sum inside anything else was written in parentheses.
    Sum(Vec<Expr>),
    /// Two or more factors, taken from left to right. The first is never a divisor.
    Product(Vec<Factor>),
    Power {
        base: Box<Expr>,
        exponent: Box<Expr>,
        /// True for `a^b^c` without parentheses, which is stored as `a^(b^c)`. The algebra refuses
        /// it as unclear, unless it passes a size limit first.
        tower: bool,
    },
    /// Only in `approx!`, where `e` is read as `exp(1)`.
    #[cfg_attr(not(feature = "approx"), allow(dead_code))]
    Function(Function, Box<Expr>),
    /// Only in `approx!`.
    Pi,
    /// `min` or `max`. Only in `approx!`.
    #[cfg_attr(not(feature = "approx"), allow(dead_code))]
    Extremum {
        is_max: bool,
        operands: Box<[Expr; 2]>,
    },
    /// Only in `approx!`.
    If(Box<If>),
    List(Box<List>),
}

impl Expr {
    /// The product of one factor or more. A lone factor is returned as it is.
    pub fn product(factors: Vec<Factor>, place: Place) -> Self {
        match <[Factor; 1]>::try_from(factors) {
            Ok([only]) => only.expr,
            Err(factors) => Self { kind: ExprKind::Product(factors), place },
        }
    }

    /// The expressions directly inside this one, without an exponent.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Number(_) | ExprKind::Input(_) | ExprKind::Pi => Vec::new(),
            ExprKind::Negated(inner)
            | ExprKind::Power { base: inner, .. }
            | ExprKind::Function(_, inner) => vec![inner],
            ExprKind::Sum(terms) => terms.iter().collect(),
            ExprKind::Product(factors) => factors.iter().map(|factor| &factor.expr).collect(),
            ExprKind::Extremum { operands, .. } => operands.iter().collect(),
            ExprKind::If(choice) => vec![&choice.condition.bound, &choice.then, &choice.otherwise],
            ExprKind::List(list) => list.written().iter().chain([&list.argument]).collect(),
        }
    }

    /// The first expression that is `wanted`: this one, or else one inside its [parts](Self::parts).
    pub fn find(&self, wanted: &dyn Fn(&Self) -> bool) -> Option<&Self> {
        if wanted(self) {
            Some(self)
        } else {
            self.parts().into_iter().find_map(|part| part.find(wanted))
        }
    }
}

/// `if condition { then } else { otherwise }`.
#[derive(Clone, Debug)]
pub struct If {
    pub condition: Condition,
    pub then: Expr,
    pub otherwise: Expr,
}

/// Compares the variable, on the left, with `bound`, which has no inputs.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "approx"), allow(dead_code))]
pub struct Condition {
    /// True if it is the variable's absolute value that is compared.
    pub of_abs: bool,
    pub comparison: Comparison,
    pub bound: Expr,
}

words! {
    /// An operator comes before any shorter one that starts it, so that a lexer can try them in order.
    pub enum Comparison {
        LessOrEqual = "<=",
        Less = "<",
        GreaterOrEqual = ">=",
        Greater = ">",
    }
}

impl Comparison {
    /// The comparison that says the same with its two sides swapped.
    pub fn swapped(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }
}

/// `ascending(entries, argument)` and its kin.
#[derive(Clone, Debug)]
pub struct List {
    /// A written list is never `Descending`: the grammar reverses it.
    pub basis: Basis,
    pub entries: Entries,
    pub argument: Expr,
}

impl List {
    /// The entries that the macro can see.
    pub fn written(&self) -> &[Expr] {
        if let Entries::Written(entries) = &self.entries { entries } else { &[] }
    }
}

#[derive(Clone, Debug)]
pub enum Entries {
    Written(Vec<Expr>),
    /// An index into [`Call::inputs`].
    Rust(usize),
}

words! {
    /// What a list's entries multiply.
    pub enum Basis {
        Ascending = "ascending",
        Descending = "descending",
        Chebyshev = "chebyshev",
    }
}

words! {
    pub enum Function {
        Exp = "exp",
        Exp2 = "exp2",
        Ln = "ln",
        Log2 = "log2",
        Log10 = "log10",
        Sqrt = "sqrt",
        Cbrt = "cbrt",
        Sin = "sin",
        Cos = "cos",
        Tan = "tan",
        Asin = "asin",
        Acos = "acos",
        Atan = "atan",
        Sinh = "sinh",
        Cosh = "cosh",
        Tanh = "tanh",
        Erf = "erf",
        Abs = "abs",
        Erfc = "erfc",
        Asinh = "asinh",
        Acosh = "acosh",
        Atanh = "atanh",
    }
}

#[derive(Clone, Debug)]
pub struct Factor {
    pub divides: bool,
    pub expr: Expr,
}

/// An option's value, and where it was written.
#[derive(Clone, Debug)]
pub struct Given<T> {
    pub value: T,
    pub place: Place,
}

/// A number, such as the `1/3` of `about = 1/3`, is kept as an expression for the algebra to work out.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub fma: Fma,
    pub scheme: Option<Given<Scheme>>,
    pub order: Option<Given<u32>>,
    pub about: Option<Expr>,
    pub primitive: Option<Given<Primitive>>,
    pub over: Option<Given<Range>>,
    /// `max_error`, `max_rel_error` and `max_ulp`, in the order written.
    pub tolerances: Vec<(Measure, Expr)>,
    /// The arguments at which `approx!` must give the correctly rounded value.
    pub exact_at: Vec<Expr>,
    /// The least and the greatest result that `approx!` may give. An open end is `None`.
    pub within: Option<Given<[Option<Expr>; 2]>>,
    /// Where `overflow = guard` was written.
    pub guard: Option<Place>,
    pub numbers: Option<Given<Numbers>>,
    /// The slices that take the results, as Rust expressions: one for each output.
    pub into: Option<Given<Vec<TokenStream>>>,
}

impl Options {
    pub fn given_scheme(&self) -> Option<Scheme> {
        self.scheme.as_ref().map(|given| given.value)
    }

    pub fn given_type(&self) -> Option<Primitive> {
        self.primitive.as_ref().map(|given| given.value)
    }

    /// Whether the lower end of `over` is open, and whether the upper one is.
    pub fn open_ends(&self) -> [bool; 2] {
        match self.over.as_ref().map(|over| &over.value) {
            Some(Range::Open(low, high)) => [low.is_none(), high.is_none()],
            _ => [false; 2],
        }
    }
}

/// How the formula's numbers are made when the steps are Rust's own operators.
#[derive(Clone, Debug)]
pub enum Numbers {
    Float(Float),
    /// A Rust function from a primitive.
    Function(TokenStream),
}

/// What an error is measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Absolute,
    /// Relative to the exact value or the least normal number, whichever is larger.
    Relative,
    /// In units of the last place of the exact value.
    Ulps,
}

impl Measure {
    pub const ALL: [Self; 3] = [Self::Absolute, Self::Relative, Self::Ulps];

    /// The option that gives a tolerance in this measure.
    pub fn option(self) -> &'static str {
        match self {
            Self::Absolute => "max_error",
            Self::Relative => "max_rel_error",
            Self::Ulps => "max_ulp",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fma {
    #[default]
    Auto,
    Always,
    Never,
}

words! {
    pub enum Scheme {
        Horner = "horner",
        Estrin = "estrin",
        Latency = "latency",
        Compensated = "compensated",
        Triangle = "triangle",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Float(Float),
    /// By name: `u8`, `isize`.
    Integer(&'static str),
}

impl Primitive {
    pub fn all() -> impl Iterator<Item = Self> {
        Float::ALL.into_iter().map(Self::Float).chain(INTEGER_TYPES.map(Self::Integer))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Float(float) => float.name(),
            Self::Integer(name) => name,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Range {
    /// `low..=high`.
    Numbers(Box<Expr>, Box<Expr>),
    /// For `approx!` only: at least one end is left open. A call without `over` has both open.
    Open(Option<Box<Expr>>, Option<Box<Expr>>),
    /// For `verify!` without a tolerance only: any Rust expression of type `RangeInclusive`.
    Rust(TokenStream),
}
