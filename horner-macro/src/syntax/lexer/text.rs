//! The lexer for a formula in a string.

use super::cursor::{Bracket, Lexer, enclosed, leading};
use super::latex;
use super::number::{self, Dialect};
use crate::error::{Error, Result, abridged};
use crate::limits;
use crate::syntax::lexeme::{Kind, Lexeme, Lookup, Name, POWER_FUNCTIONS, RustValue, Symbol};
use crate::syntax::lexeme::{
    continues_name, is_library_power, is_power_function, lowered, starts_name,
};
use crate::syntax::tree::{Basis, Comparison};
use proc_macro2::{Literal, Span};
use quote::quote_spanned;
use std::rc::Rc;

/// A spelling comes before any shorter one that starts it.
const SYMBOLS: [(&str, Symbol); 25] = [
    ("+", Symbol::Plus),
    ("-", Symbol::Minus),
    ("**", Symbol::Caret),
    ("*", Symbol::Times),
    ("^", Symbol::Caret),
    ("//", Symbol::Slash),
    ("/", Symbol::Slash),
    (".^", Symbol::Caret),
    (".*", Symbol::Times),
    ("./", Symbol::Slash),
    ("·", Symbol::TypesetTimes('·')),
    ("×", Symbol::TypesetTimes('×')),
    (",", Symbol::Comma),
    ("=", Symbol::Equals),
    (":=", Symbol::Equals),
    ("↦", Symbol::Equals),
    ("≈", Symbol::Equals),
    ("≡", Symbol::Equals),
    ("<=", Symbol::Compare(Comparison::LessOrEqual)),
    ("≤", Symbol::Compare(Comparison::LessOrEqual)),
    ("<", Symbol::Compare(Comparison::Less)),
    (">=", Symbol::Compare(Comparison::GreaterOrEqual)),
    ("≥", Symbol::Compare(Comparison::GreaterOrEqual)),
    (">", Symbol::Compare(Comparison::Greater)),
    ("::", Symbol::Other),
];

/// `functions` has the names, other than those of powers, whose arguments a comma separates.
pub fn lex(text: &Rc<str>, literal: Span, functions: &[&str]) -> Result<Vec<Lexeme>> {
    let mut lexer = Lexer::new(text, literal);
    while lexer.at < text.len() {
        lexer.step(functions)?;
    }
    Ok(lexer.out)
}

impl Lexer<'_> {
    fn step(&mut self, functions: &[&str]) -> Result<()> {
        let rest = self.rest();
        let c = rest.chars().next().unwrap_or(' ');
        match c {
            ' ' | '\n' => self.at += 1,
            '~' if self.is_latex => self.at += 1,
            '0'..='9' => self.number(rest)?,
            '.' if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => self.number(rest)?,
            '.' if rest.starts_with("..") => {
                self.symbol(Symbol::Other, leading(rest, |c| c == '.').len())
            }
            '.' if POWER_FUNCTIONS.contains(&leading(&rest[1..], continues_name)) => {
                self.symbol(Symbol::PowMethod, 1 + leading(&rest[1..], continues_name).len());
            }
            '(' | '[' | '{' => {
                let is_function = |name| {
                    is_power_function(name) || functions.contains(&name) || self.follows_path()
                };
                let bracket = match self.out.last().map(|last| &last.kind) {
                    Some(Kind::Name(name)) if is_function(&name.text) => Bracket::Arguments,
                    Some(Kind::Symbol(Symbol::PowFunction | Symbol::List(_))) => Bracket::Arguments,
                    _ if c == '[' && self.follows_list_name() => Bracket::Arguments,
                    Some(Kind::Symbol(Symbol::Frac)) => Bracket::Numerator,
                    _ => Bracket::Plain,
                };
                self.open.push(bracket);
                self.symbol(Symbol::Open(c), 1);
            }
            ')' | ']' | '}' => match self.open.pop() {
                Some(Bracket::Styling) if c == '}' => self.at += 1,
                Some(Bracket::Numerator) => {
                    self.symbol(Symbol::Close(c), 1);
                    self.bare_argument()?;
                }
                _ => self.symbol(Symbol::Close(c), 1),
            },
            '\\' => self.latex()?,
            '&' | '@' if self.continues_line() => self.at += 1,
            _ if starts_name(c) => self.name(),
            _ if lowered(c).is_some() => self.superscript()?,
            _ => self.operator(c)?,
        }
        Ok(())
    }

    /// Whether this `&` or `@` is Fortran's continuation mark, at the end or the start of a line.
    fn continues_line(&self) -> bool {
        self.rest()[1..].trim_start_matches(' ').starts_with('\n')
            || self.text[..self.at].trim_end_matches(' ').ends_with('\n')
    }

    /// Whether the last two lexemes are `ascending(` or its kin.
    fn follows_list_name(&self) -> bool {
        matches!(self.out.symbol(self.out.len().wrapping_sub(2)), Some(Symbol::List(_)))
    }

    /// Whether the last lexeme comes after `.` or `::`, as the name of a method does.
    fn follows_path(&self) -> bool {
        matches!(&self.out[..], [.., before, _] if matches!(before.written(), "." | "::"))
    }

    fn name(&mut self) {
        if let Some(length) = library_power(self.rest()) {
            return self.symbol(Symbol::PowFunction, length);
        }
        let word = leading(self.rest(), continues_name);
        let after = &self.rest()[word.len()..];
        if let Some(basis) =
            Basis::named(word).filter(|_| starts_with_two_arguments(after.trim_start()))
        {
            return self.symbol(Symbol::List(basis), word.len());
        }
        // LaTeX's `a_{12}` is the name `a_12`.
        let subscript = enclosed(after, '{', '}', continues_name).filter(|_| word.ends_with('_'));
        let length = word.len() + subscript.map_or(0, |inner| inner.len() + 2);
        let text = [word, subscript.unwrap_or("")].concat();
        let Ok(name) = self.name_of(&text, length) else {
            // The left side may be `self.y`.
            return self.symbol(Symbol::Other, length);
        };

        let index = enclosed(after, '[', ']', |c| c.is_ascii_digit());
        match index.and_then(|digits| Some((digits, digits.parse().ok()?))) {
            Some((digits, index)) => {
                let (array, index) = (name.ident, Literal::usize_unsuffixed(index));
                let label = format!("{word}[{index}]");
                let tokens = quote_spanned!(self.literal=> #array[#index]);
                let value = RustValue { identity: Some(label.clone()), label, tokens };
                self.push(Kind::Value(value), length + digits.len() + 2);
            }
            None => self.push(Kind::Name(name), length),
        }
    }

    /// Reads `⁻¹²` as `^`, `-` and `12`.
    fn superscript(&mut self) -> Result<()> {
        let raised = leading(self.rest(), |c| lowered(c).is_some());
        let place = self.next_bytes(raised.len());
        let exponent: String = raised.chars().filter_map(lowered).collect();
        let digits = exponent.strip_prefix(['+', '-']).unwrap_or(&exponent);
        if digits.is_empty() || digits.contains(['+', '-']) {
            return Err(Error::new(&place, "expected a whole number in this superscript")
                .help("write the power as in `x²` or `x^2`"));
        }
        let numeral = number::scan(digits, Dialect::Rust, &|_| place.clone())?;
        let sign = exponent.starts_with('-').then_some(Kind::Symbol(Symbol::Minus));
        for kind in [Some(Kind::Symbol(Symbol::Caret)), sign, Some(Kind::Number(numeral))] {
            self.out.extend(kind.map(|kind| Lexeme { kind, place: place.clone() }));
        }
        self.at += raised.len();
        Ok(())
    }

    fn operator(&mut self, c: char) -> Result<()> {
        let rest = self.rest();
        let known = SYMBOLS.into_iter().find(|(spelling, _)| rest.starts_with(spelling));
        let (spelling, symbol) = known.unwrap_or((&rest[..c.len_utf8()], Symbol::Other));
        if spelling == "//" && !self.is_julia_fraction() {
            return Err(Error::new(&self.next_bytes(2), "`//` is read only as in Julia's `1//2`")
                .help("remove a comment; write `/` to divide"));
        }
        self.symbol(symbol, spelling.len());
        Ok(())
    }

    /// Whether this `//` has whole numbers on both sides. If not, it may be a comment or floor
    /// division. Julia's `//` binds tighter than `/`, so it is not read after a `/`.
    fn is_julia_fraction(&self) -> bool {
        let Some(last) = self.out.len().checked_sub(1) else { return false };
        let (numerator, operator) = (self.out[last].number(), self.out.operator_before(last));
        let after = self.rest()[2..].trim_start_matches(' ');
        let denominator = leading(after, |c| c.is_ascii_digit());
        numerator.is_some_and(|numeral| numeral.is_digits())
            && !matches!(operator, Some(Symbol::Caret | Symbol::Slash))
            && !self.text[..self.at].trim_end_matches(' ').ends_with('\n')
            && !denominator.is_empty()
            && !after[denominator.len()..].trim_start().starts_with(|c| starts_name(c) || c == '.')
    }
}

/// The length of the `Math.pow` or `std::pow` that starts `text`.
fn library_power(text: &str) -> Option<usize> {
    const LONGEST: usize = 32;
    let in_path = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b':');
    let (path, after) = text.split_at(text.bytes().take(LONGEST).take_while(in_path).count());
    // With one argument, `np.pow(2)` is the square of a variable `np`.
    (is_library_power(path) && starts_with_two_arguments(after.trim_start())).then_some(path.len())
}

fn starts_with_two_arguments(text: &str) -> bool {
    let (mut depth, mut previous) = (0, b' ');
    for byte in text.bytes() {
        match byte {
            b'(' => depth += 1,
            b')' if depth > 0 => depth -= 1,
            b',' if depth == 1 && previous != b'\\' => return true,
            _ => {}
        }
        if depth == 0 || depth > limits::NESTING {
            break;
        }
        previous = byte;
    }
    false
}

/// The error for a [`Symbol::Other`] inside the formula.
pub fn stray(lexeme: &Lexeme) -> Error {
    let written = lexeme.written();
    let c = written.chars().next().unwrap_or(' ');
    let help = match c {
        '\\' => return latex::unknown(lexeme),
        _ if starts_name(c) => return Name::refusal(written, &lexeme.place),
        '\u{ad}' => "a soft hyphen may be a minus sign or nothing: write `-`, or remove it",
        '…' | '⋯' => "write out every term",
        '.' if written.len() > 1 => "write out every term",
        '.' | ':' => {
            "give a Rust value a name, and bind it after the string, as in `a = self.gain`"
        }
        ';' => "paste one formula; bindings and options go after the string",
        '₀'..='₉' => "write the name with plain digits, as in `a0`",
        '¼'..='¾' | '⅐'..='⅞' => "write the fraction with a slash, as in `(1/2)`",
        '─' => "write the fraction on one line, as in `(a + b)/(c + d)`",
        _ => "write it with only numbers, names, `+ - * / ^` and parentheses",
    };
    let shown = if c.is_ascii_graphic() {
        format!("`{}`", abridged(written))
    } else if c.escape_debug().len() == 1 {
        format!("`{c}` (U+{:04X})", c as u32)
    } else {
        format!("the invisible character U+{:04X}", c as u32)
    };
    Error::new(&lexeme.place, format!("{shown} is not part of a polynomial")).help(help)
}
