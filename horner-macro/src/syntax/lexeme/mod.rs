//! Lexemes: the numbers, names and symbols that both lexers produce and the grammar reads.

mod library;
mod lookup;
mod name;
mod numeral;

pub use library::{Constant, Meaning, Method};
pub use lookup::Lookup;
pub use name::{Name, RustValue, context_of, continues_name, is_keyword, starts_name};
pub use numeral::{INTEGER_TYPES, Numeral, Scaled, without_leading_zeros};

use super::tree::{Basis, Comparison, Function};
use crate::error::{Error, Place, Result, abridged};

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub kind: Kind,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Number(Numeral),
    Name(Name),
    Value(RustValue),
    Symbol(Symbol),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Plus,
    Minus,
    Times,
    /// `×` or `·`, which may also be part of a typeset number.
    TypesetTimes(char),
    Slash,
    Caret,
    Open(char),
    Close(char),
    Comma,
    Equals,
    /// `pow` or one of its kin, before its two arguments.
    PowFunction,
    /// `.powi`, before its one argument.
    PowMethod,
    /// LaTeX's `\frac`.
    Frac,
    /// TeX's `\over`.
    Over,
    /// `ascending` or its kin, before a list and an argument.
    List(Basis),
    /// This and all the following but `Other` are only in `approx!`.
    Function(Function),
    Pi,
    E,
    /// `core::f32::consts::PI`.
    Constant(Constant),
    /// `.exp`, between its receiver and its arguments.
    Method(Method),
    /// `f32::exp` or `max`, before the receiver and the other arguments.
    MethodCall(Method),
    If,
    Compare(Comparison),
    /// Marks where a condition ends. It is not written.
    Then,
    Else,
    /// Any other character or LaTeX command in a string. It may stand only around the formula.
    Other,
}

/// The symbol for a constant or a method of `f32` or `f64`, if `path` leads to one of those types.
/// `is_called` says whether arguments follow it.
pub fn float_symbol(path: &str, is_called: bool, place: &Place) -> Result<Option<Symbol>> {
    Ok(match (Constant::at(path), library::float_item(path)) {
        (Some(constant), _) => Some(Symbol::Constant(constant)),
        (_, Some(name)) if is_called && !is_power_function(name) => {
            Some(Symbol::MethodCall(Method::named(name, place)?))
        }
        _ => None,
    })
}

/// The names that always mean a power, as a function or as a method.
pub const POWER_FUNCTIONS: [&str; 4] = ["pow", "powf", "powi", "powl"];

/// Whether a function of this name raises its first argument to the power of its second.
pub fn is_power_function(name: &str) -> bool {
    POWER_FUNCTIONS.iter().chain(&["power"]).any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether `path` is such a function in a well-known library, as `Math.pow` and `f64::powi` are.
pub fn is_library_power(path: &str) -> bool {
    const LIBRARIES: &str =
        "Math MathF Mathf StrictMath java lang math np numpy jnp torch std libm f32 f64";
    let Some((library, function)) = path.rsplit_once(['.', ':']) else { return false };
    let mut segments = library.split(['.', ':']).filter(|segment| !segment.is_empty());
    is_power_function(function)
        && segments.all(|segment| LIBRARIES.split(' ').any(|known| known == segment))
}

impl Lexeme {
    pub fn symbol(&self) -> Option<Symbol> {
        if let Kind::Symbol(symbol) = self.kind { Some(symbol) } else { None }
    }

    pub fn name(&self) -> Option<&Name> {
        if let Kind::Name(name) = &self.kind { Some(name) } else { None }
    }

    pub fn number(&self) -> Option<&Numeral> {
        if let Kind::Number(numeral) = &self.kind { Some(numeral) } else { None }
    }

    /// Whether this is a name or a Rust value.
    pub fn is_input(&self) -> bool {
        matches!(self.kind, Kind::Name(_) | Kind::Value(_))
    }

    /// Whether this is a whole operand by itself.
    fn is_leaf(&self) -> bool {
        matches!(self.symbol(), None | Some(Symbol::Pi | Symbol::E | Symbol::Constant(_)))
    }

    pub fn starts_operand(&self) -> bool {
        use Symbol::{Frac, Function, If, List, MethodCall, Open, PowFunction};
        let Some(symbol) = self.symbol() else { return true };
        matches!(symbol, Open(_) | PowFunction | Frac | List(_) | Function(_) | MethodCall(_) | If)
            || self.is_leaf()
    }

    pub fn ends_operand(&self) -> bool {
        self.is_leaf() || matches!(self.symbol(), Some(Symbol::Close(_)))
    }

    pub fn is_sign(&self) -> bool {
        matches!(self.symbol(), Some(Symbol::Plus | Symbol::Minus))
    }

    /// The text that this came from, if it is in a string. Otherwise it is empty.
    pub fn written(&self) -> &str {
        self.place.text().unwrap_or("")
    }

    /// Whether this is one of the lexemes that stand for a superscript such as `⁻⁷`.
    pub fn is_superscript(&self) -> bool {
        self.written().starts_with(|c| lowered(c).is_some())
    }

    /// Whether it is known that no gap stands between this and `next`.
    ///
    /// rust-analyzer gives every token one position, and so may a macro that writes the call. No
    /// token then seems to end where the next starts, so nothing is refused for touching.
    pub fn touches(&self, next: &Self) -> bool {
        if let (Some((_, own)), Some((_, next))) = (&self.place.piece, &next.place.piece) {
            return own.end >= next.start;
        }
        if next.name().is_some_and(|name| name.is_suffix) {
            return true;
        }
        let (start, end) = (self.place.last.start(), self.place.last.end());
        start != end && end == next.place.first.start()
    }

    /// How a message shows it. Unlike [`Self::written`], this is the same for every spelling.
    pub fn spelling(&self) -> String {
        match &self.kind {
            Kind::Number(numeral) => numeral.text.clone(),
            Kind::Name(name) => name.text.clone(),
            Kind::Value(value) => value.label.clone(),
            Kind::Symbol(symbol) => match symbol {
                Symbol::TypesetTimes(c) | Symbol::Open(c) | Symbol::Close(c) => c.to_string(),
                Symbol::Plus => "+".into(),
                Symbol::Minus => "-".into(),
                Symbol::Times => "*".into(),
                Symbol::Slash => "/".into(),
                Symbol::Caret => "^".into(),
                Symbol::Comma => ",".into(),
                Symbol::Equals => "=".into(),
                Symbol::PowFunction => "pow".into(),
                Symbol::PowMethod => ".powi".into(),
                Symbol::Frac => r"\frac".into(),
                Symbol::Over => r"\over".into(),
                Symbol::Function(function) => function.name().into(),
                Symbol::List(basis) => basis.name().into(),
                Symbol::Pi => "pi".into(),
                Symbol::E => "e".into(),
                Symbol::Constant(constant) => constant.path(),
                Symbol::Method(method) => format!(".{}", method.definition().0),
                Symbol::MethodCall(method) => format!("f64::{}", method.definition().0),
                Symbol::If => "if".into(),
                Symbol::Compare(comparison) => comparison.name().into(),
                Symbol::Then => "{".into(),
                Symbol::Else => "else".into(),
                Symbol::Other => self.written().into(),
            },
        }
    }
}

/// From the first of `lexemes` to the last. There must be one.
pub fn place_of(lexemes: &[Lexeme]) -> Place {
    lexemes[0].place.to(&lexemes[lexemes.len() - 1].place)
}

/// One or more lexemes as a message quotes them: text that reads back as the same lexemes.
pub fn spell(lexemes: &[Lexeme]) -> String {
    if let Some(text) = place_of(lexemes).text() {
        return abridged(&text.replace('\n', " "));
    }
    let is_keyword = |lexeme: &Lexeme| matches!(lexeme.symbol(), Some(Symbol::If | Symbol::Else));
    let mut text = lexemes[0].spelling();
    for pair in lexemes.windows(2) {
        // The brace that follows stands for `Then` too.
        let word =
            if pair[1].symbol() == Some(Symbol::Then) { " ".into() } else { pair[1].spelling() };
        let are_words = pair[0].symbol().is_none()
            && matches!(pair[1].symbol(), None | Some(Symbol::PowFunction));
        if pair[1].is_sign() && pair[0].ends_operand() && !pair[0].touches(&pair[1]) {
            text.extend([" ", &word, " "]);
        } else if pair.iter().any(is_keyword) || are_words && !pair[0].touches(&pair[1]) {
            text.extend([" ", &word]);
        } else {
            text += &word;
        }
    }
    abridged(&text)
}

/// The bracket that closes `open`.
pub fn closing(open: char) -> char {
    match open {
        '[' => ']',
        '{' => '}',
        _ => ')',
    }
}

/// The digit or sign of which `c` is the superscript.
pub fn lowered(c: char) -> Option<char> {
    match c {
        '¹' => Some('1'),
        '²' => Some('2'),
        '³' => Some('3'),
        '⁰' | '⁴'..='⁹' => char::from_digit(c as u32 - '⁰' as u32, 10),
        '⁺' => Some('+'),
        '⁻' => Some('-'),
        _ => None,
    }
}

/// The error for lexemes that have several readings.
pub fn unclear(piece: &[Lexeme], readings: &[(&str, String)]) -> Error {
    Error::unclear(&place_of(piece), &spell(piece), readings)
}
