//! The lexer for a formula in a string.

use super::characters::lowered;
use super::number::{self, Dialect};
use crate::error::{Error, Place, Result, abridged};
use crate::syntax::lexeme::{Kind, Lexeme, Name, POWER_FUNCTIONS, RustValue, Symbol};
use crate::syntax::lexeme::{context_of, continues_name, starts_name};
use proc_macro2::{Literal, Span};
use quote::quote_spanned;
use std::ops::Range;
use std::rc::Rc;

/// Longer spellings come before their prefixes.
const SYMBOLS: [(&str, Symbol); 16] = [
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
];

pub fn lex(text: &Rc<str>, literal: Span) -> Result<Vec<Lexeme>> {
    let (context, is_latex) = (context_of(literal), text.contains('\\'));
    let mut lexer =
        Lexer { text, literal, context, is_latex, at: 0, open: Vec::new(), out: Vec::new() };
    // Around the formula may stand LaTeX's `$` or `\(`, and the `;` or `$` that ends a statement.
    let inner = text.trim_start_matches([' ', '\n', '$']);
    let inner = inner.strip_prefix(r"\(").or(inner.strip_prefix(r"\[")).unwrap_or(inner);
    lexer.at = text.len() - inner.len();
    let inner = inner.trim_end_matches([' ', '\n', ';', '$']);
    let inner = inner.strip_suffix(r"\)").or(inner.strip_suffix(r"\]")).unwrap_or(inner);
    let end = lexer.at + inner.len();
    while lexer.at < end {
        lexer.step()?;
    }
    Ok(lexer.out)
}

struct Lexer<'a> {
    text: &'a Rc<str>,
    literal: Span,
    context: Rc<str>,
    is_latex: bool,
    at: usize,
    open: Vec<Bracket>,
    out: Vec<Lexeme>,
}

#[derive(PartialEq)]
enum Bracket {
    Plain,
    /// Holds `pow`'s arguments, so a comma in it separates them.
    Arguments,
    /// Holds what LaTeX sets in another font or colour, and groups nothing.
    Styling,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn place(&self, bytes: Range<usize>) -> Place {
        Place::in_string(self.literal, self.text, bytes)
    }

    fn next_bytes(&self, length: usize) -> Place {
        self.place(self.at..self.at + length)
    }

    fn push(&mut self, kind: Kind, length: usize) {
        self.out.push(Lexeme { kind, place: self.next_bytes(length) });
        self.at += length;
    }

    fn step(&mut self) -> Result<()> {
        let rest = self.rest();
        let c = rest.chars().next().unwrap_or(' ');
        match c {
            ' ' | '\n' => self.at += 1,
            '~' if self.is_latex => self.at += 1,
            '0'..='9' => self.number()?,
            '.' if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => self.number()?,
            '.' if POWER_FUNCTIONS.contains(&leading(&rest[1..], continues_name)) => {
                let length = 1 + leading(&rest[1..], continues_name).len();
                self.push(Kind::Symbol(Symbol::PowMethod), length);
            }
            '(' | '[' | '{' => {
                let callee = self.out.last().and_then(Lexeme::name);
                let is_pow = callee.is_some_and(|name| POWER_FUNCTIONS.contains(&&*name.text));
                self.open.push(if is_pow { Bracket::Arguments } else { Bracket::Plain });
                self.push(Kind::Symbol(Symbol::Open(c)), 1);
            }
            ')' | ']' | '}' => match self.open.pop() {
                Some(Bracket::Styling) if c == '}' => self.at += 1,
                _ => self.push(Kind::Symbol(Symbol::Close(c)), 1),
            },
            '\\' => self.latex()?,
            '&' | '@' if self.continues_line() => self.at += 1,
            _ if starts_name(c) => self.name()?,
            _ if lowered(c).is_some() => self.superscript()?,
            _ => self.symbol(c)?,
        }
        Ok(())
    }

    /// Fortran marks the end of a line that goes on, or the start of the next.
    fn continues_line(&self) -> bool {
        self.rest()[1..].trim_start_matches(' ').starts_with('\n')
            || self.text[..self.at].trim_end_matches(' ').ends_with('\n')
    }

    fn number(&mut self) -> Result<()> {
        let dialect =
            Dialect::Pasted { decimal_comma: self.open.last() != Some(&Bracket::Arguments) };
        let numeral = number::scan(self.rest(), dialect, &|length| self.next_bytes(length))?;
        let length = numeral.text.len();
        self.push(Kind::Number(numeral), length);
        Ok(())
    }

    fn name(&mut self) -> Result<()> {
        if self.rest().starts_with("std::pow") {
            self.at += "std::".len();
        }
        let word = leading(self.rest(), continues_name);
        let after = &self.rest()[word.len()..];
        // LaTeX's `a_{12}` is the name `a_12`.
        let subscript = enclosed(after, '{', '}', continues_name).filter(|_| word.ends_with('_'));
        let length = word.len() + subscript.map_or(0, |inner| inner.len() + 2);
        let text = [word, subscript.unwrap_or("")].concat();
        let name = Name::in_literal(&text, &self.next_bytes(length), self.context.clone())?;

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
        Ok(())
    }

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

    fn latex(&mut self) -> Result<()> {
        let after = &self.rest()[1..];
        let command = match leading(after, |c| c.is_ascii_alphabetic()) {
            "" => &after[..after.chars().next().map_or(0, char::len_utf8)],
            word => word,
        };
        let length = 1 + command.len();
        if let Some(arguments) = self.styling(command, &after[command.len()..]) {
            self.open.push(Bracket::Styling);
            self.at += length + arguments;
            return Ok(());
        }
        let symbol = match command {
            "frac" | "dfrac" | "tfrac" => Symbol::Frac,
            "over" => Symbol::Over,
            "cdot" => Symbol::TypesetTimes('·'),
            "times" => Symbol::TypesetTimes('×'),
            "mapsto" => Symbol::Equals,
            // These are brackets: the next step reads them without the backslash.
            "{" | "}" => {
                self.at += 1;
                return Ok(());
            }
            "," | ";" | ":" | "!" | " " | "\n" | "quad" | "qquad" | "thinspace"
            | "displaystyle" | "textstyle" | "left" | "right" | "big" | "bigl" | "bigr" | "Big"
            | "Bigl" | "Bigr" | "bigg" | "biggl" | "biggr" | "Bigg" | "Biggl" | "Biggr" => {
                self.at += length;
                return Ok(());
            }
            _ => {
                let message = format!("`\\{}` is not part of a polynomial", abridged(command));
                return Err(Error::new(&self.next_bytes(length), message).help(
                    r"the LaTeX that is read is `\frac`, `\cdot`, `\times`, brackets and spacing",
                ));
            }
        };
        self.push(Kind::Symbol(symbol), length);
        Ok(())
    }

    /// For `\text{` or `\color{grey}{`, how many bytes after the command the styled part starts.
    fn styling(&self, command: &str, after: &str) -> Option<usize> {
        let colour = match command {
            "text" | "mathrm" => 0,
            "color" => enclosed(after, '{', '}', char::is_alphanumeric)?.len() + 2,
            _ => return None,
        };
        // After a caret the braces do group.
        let raised = self.out.last().and_then(Lexeme::symbol) == Some(Symbol::Caret);
        (after[colour..].starts_with('{') && !raised).then_some(colour + 1)
    }

    fn symbol(&mut self, c: char) -> Result<()> {
        let rest = self.rest();
        let Some(&(spelling, symbol)) = SYMBOLS.iter().find(|(text, _)| rest.starts_with(text))
        else {
            return Err(self.stray(c));
        };
        if spelling == "//" && !self.is_julia_fraction() {
            return Err(Error::new(&self.next_bytes(2), "`//` is read only as in Julia's `1//2`")
                .help("remove a comment; write `/` to divide"));
        }
        self.push(Kind::Symbol(symbol), spelling.len());
        Ok(())
    }

    /// Whole numbers on both sides, or it may be a comment or floor division. Julia's `//` binds
    /// tighter than `/`, so it is not read after one.
    fn is_julia_fraction(&self) -> bool {
        let mut before = self.out.iter().rev();
        let numerator = before.next().and_then(Lexeme::number);
        let operator = before
            .map(Lexeme::symbol)
            .find(|symbol| !matches!(symbol, Some(Symbol::Plus | Symbol::Minus)));
        let after = self.rest()[2..].trim_start_matches(' ');
        let denominator = leading(after, |c| c.is_ascii_digit());
        numerator.is_some_and(|numeral| numeral.is_digits())
            && !matches!(operator, Some(Some(Symbol::Caret | Symbol::Slash)))
            && !self.text[..self.at].trim_end_matches(' ').ends_with('\n')
            && !denominator.is_empty()
            && !after[denominator.len()..].trim_start().starts_with(|c| starts_name(c) || c == '.')
    }

    fn stray(&self, c: char) -> Error {
        let help = match c {
            '\u{ad}' => "a soft hyphen may be a minus sign or nothing: write `-`, or remove it",
            '…' | '⋯' => "write out every term",
            '.' if self.rest().starts_with("..") => "write out every term",
            '.' | ':' => "give a Rust value a name, and bind it after the string: `a = self.gain`",
            ';' => "paste one formula; bindings and options go after the string",
            '₀'..='₉' => "write a name with plain digits: `a0`",
            '¼'..='¾' | '⅐'..='⅞' => "write a fraction with a slash: `1/2`",
            '─' => "write the fraction on one line: `(a)/(b)`",
            _ => "write it with only numbers, names, `+ - * / ^` and parentheses",
        };
        let shown = if c.is_ascii_graphic() {
            format!("`{c}`")
        } else if c.escape_debug().len() == 1 {
            format!("`{c}` (U+{:04X})", c as u32)
        } else {
            format!("the invisible character U+{:04X}", c as u32)
        };
        let place = self.next_bytes(c.len_utf8());
        Error::new(&place, format!("{shown} is not part of a polynomial")).help(help)
    }
}

fn leading(text: &str, wanted: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !wanted(c)).unwrap_or(text.len())]
}

/// The run of `wanted` characters in the brackets that start `text`.
fn enclosed(text: &str, open: char, close: char, wanted: impl Fn(char) -> bool) -> Option<&str> {
    let inside = text.strip_prefix(open)?;
    let inner = leading(inside, wanted);
    inside[inner.len()..].starts_with(close).then_some(inner)
}
