//! Builds the expression tree from the lexemes.
//!
//! ```text
//! sum     = term { ("+" | "-") term }
//! term    = signs power { ("*" | "/") signs power | power }
//! power   = method [ "^" signs power ]
//! method  = primary { ".powi" "(" sum ")" | "." name "(" [ sum { "," sum } ] ")" }
//! primary = number | input | "(" sum ")" | "pow" "(" sum "," sum ")" | "\frac" group group
//!         | function group | "pi" | "e" | constant | basis "(" list "," sum ")"
//!         | ("min" | "max" | "f64::" name) "(" sum { "," sum } ")" | choice
//! choice  = "if" sum comparison sum "{" sum "}" "else" ( choice | "{" sum "}" )
//! list    = "[" [ sum { "," sum } ] "]" | input
//! ```
//!
//! Errors are built in [`mistakes`], so that the recursive functions' stack frames stay small.

mod conditions;
mod lists;
mod methods;
mod mistakes;

use super::lexeme::{Kind, Lexeme, Lookup, Numeral, Symbol, closing};
use super::tree::{Expr, ExprKind, Factor, Function, Macro};
use crate::error::{Error, Place, Result};
use crate::limits::{self, At, Limit};
use crate::number::Rational;

/// The most work that a formula's numbers may take, in multiplications of machine words. It allows
/// about 400 numbers like `1e9999`, or 10,000 like `1e1900`.
const MOST_WORK: u64 = 100_000_000;

/// `mentions` has the meaning of each name and Rust value, in written order: an input, or the number
/// that the name is bound to. If the formula is empty, the error points at `whole`.
pub fn parse(
    kind: Macro,
    lexemes: &[Lexeme],
    mentions: &[ExprKind],
    whole: &Place,
) -> Result<Expr> {
    if lexemes.is_empty() {
        return Err(Error::new(whole, "expected a polynomial").help("write one such as `3x^2 + 1`"));
    }
    let is_approx = kind == Macro::Approx;
    let mut parser = Parser { is_approx, lexemes, mentions, terms: 1, ..Parser::default() };
    let formula = parser.sum().map_err(|error| *error)?;
    if parser.at < lexemes.len() { Err(*parser.unexpected()) } else { Ok(*formula) }
}

/// Both sides are boxed, so that deep nesting fits a small stack.
type Parsed<T = Box<Expr>> = std::result::Result<T, Box<Error>>;

#[derive(Default)]
struct Parser<'a> {
    is_approx: bool,
    lexemes: &'a [Lexeme],
    /// The meanings of the names and Rust values that have not been read yet.
    mentions: &'a [ExprKind],
    inputs_read: usize,
    at: usize,
    depth: usize,
    /// The length of the longest chain of method calls in the current operand.
    methods: usize,
    terms: usize,
    work: u64,
}

impl Parser<'_> {
    fn peek(&self) -> Option<Symbol> {
        self.lexemes.symbol(self.at)
    }

    fn take(&mut self, symbol: Symbol) -> bool {
        let found = self.peek() == Some(symbol);
        self.at += usize::from(found);
        found
    }

    /// Moves past the next lexeme, and gives its position.
    fn skip(&mut self) -> usize {
        self.at += 1;
        self.at - 1
    }

    /// From the lexeme at `start` to the last one read.
    fn since(&self, start: usize) -> Place {
        self.lexemes[start].place.to(&self.lexemes[self.at - 1].place)
    }

    fn node(&self, start: usize, kind: ExprKind) -> Box<Expr> {
        Box::new(Expr { kind, place: self.since(start) })
    }

    /// Counts the lexeme just read as one more level of nesting.
    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > limits::NESTING { Err(self.past(Limit::Nesting)) } else { Ok(()) }
    }

    fn sum(&mut self) -> Parsed {
        let start = self.at;
        let first = self.term()?;
        if !self.is_at_sign() {
            return Ok(first);
        }
        let mut terms = vec![*first];
        while self.is_at_sign() {
            self.terms += 1;
            if self.terms > limits::TERMS {
                self.at += 1;
                return Err(self.past(Limit::Terms));
            }
            terms.push(*self.term()?);
        }
        Ok(self.node(start, ExprKind::Sum(terms)))
    }

    fn is_at_sign(&self) -> bool {
        matches!(self.peek(), Some(Symbol::Plus | Symbol::Minus))
    }

    /// Reads a run of signs, and says whether it negates. Two are usual, as in `a + -b`. Each
    /// further one counts as a level of nesting.
    fn signs(&mut self) -> Parsed<bool> {
        let (start, mut negative) = (self.at, false);
        while self.is_at_sign() {
            negative ^= self.peek() == Some(Symbol::Minus);
            self.at += 1;
            if self.depth + (self.at - start).saturating_sub(2) > limits::NESTING {
                return Err(self.past(Limit::Nesting));
            }
        }
        Ok(negative)
    }

    fn negated_if(&self, negative: bool, start: usize, expr: Box<Expr>) -> Box<Expr> {
        if negative { self.node(start, ExprKind::Negated(expr)) } else { expr }
    }

    fn term(&mut self) -> Parsed {
        let signs = self.at;
        let negative = self.signs()?;
        let start = self.at;
        let first = self.power()?;
        let product = if self.is_at_sign() { first } else { self.product(start, *first)? };
        Ok(self.negated_if(negative, signs, product))
    }

    fn product(&mut self, start: usize, first: Expr) -> Parsed {
        let mut factors = vec![Factor { divides: false, expr: first }];
        let mut slash = None;
        loop {
            let operator = self.at;
            let divides = self.peek() == Some(Symbol::Slash);
            if divides || matches!(self.peek(), Some(Symbol::Times | Symbol::TypesetTimes(_))) {
                self.at += 1;
            } else if self.lexemes.get(self.at).is_some_and(Lexeme::starts_operand) {
                self.check_juxtaposition()?;
            } else {
                break;
            }
            let is_juxtaposed = self.at == operator;
            let expr = self.signed_power()?;
            if let Some(slash) = slash.filter(|_| is_juxtaposed) {
                self.check_leading_fraction(start, slash, operator)?;
            }
            slash = divides.then_some(operator);
            factors.push(Factor { divides, expr: *expr });
        }
        if self.is_approx {
            factors = methods::with_pi_exposed(factors);
        }
        Ok(Box::new(Expr::product(factors, self.since(start))))
    }

    fn signed_power(&mut self) -> Parsed {
        let start = self.at;
        let negative = self.signs()?;
        let power = self.power()?;
        Ok(self.negated_if(negative, start, power))
    }

    fn power(&mut self) -> Parsed {
        let (start, depth) = (self.at, self.depth);
        let methods_beside = std::mem::take(&mut self.methods);
        let mut base = self.primary()?;
        // The `2` of `x^2.powi(3)` or `x^2^3` is both an exponent and a base.
        let tower = self.lexemes.is_exponent(start);
        while let Some(symbol @ (Symbol::PowMethod | Symbol::Method(_))) = self.peek() {
            self.at += 1;
            base = self.method(start, base, symbol)?;
            self.descend()?;
            // A closing bracket lowers `depth`, but a method after it still makes the tree deeper.
            self.methods += 1;
            if self.methods > limits::NESTING {
                return Err(self.past(Limit::Nesting));
            }
        }
        if self.take(Symbol::Caret) {
            if tower {
                self.descend()?;
            }
            let operand = self.at;
            let exponent = self.signed_power()?;
            self.check_end_of_exponent(start, operand, &exponent)?;
            base = self.raised(start, base, exponent, self.has_bare_power(operand));
        }
        (self.depth, self.methods) = (depth, self.methods.max(methods_beside));
        Ok(base)
    }

    /// Whether the lexemes read since `start` hold a power outside any brackets.
    fn has_bare_power(&self, start: usize) -> bool {
        let mut depth = 0;
        self.lexemes[start..self.at].iter().any(|lexeme| {
            match lexeme.symbol() {
                Some(Symbol::Open(_)) => depth += 1,
                Some(Symbol::Close(_)) => depth -= 1,
                Some(Symbol::Caret | Symbol::PowMethod) => return depth == 0,
                _ => {}
            }
            false
        })
    }

    fn raised(&self, start: usize, base: Box<Expr>, exponent: Box<Expr>, tower: bool) -> Box<Expr> {
        self.node(start, ExprKind::Power { base, exponent, tower })
    }

    fn divided(&self, start: usize, above: Expr, below: Expr) -> Box<Expr> {
        let factors =
            vec![Factor { divides: false, expr: above }, Factor { divides: true, expr: below }];
        self.node(start, ExprKind::Product(factors))
    }

    fn primary(&mut self) -> Parsed {
        match self.peek() {
            Some(Symbol::Open(_)) => self.group(),
            Some(Symbol::PowFunction) => self.pow_call(),
            Some(Symbol::Frac) => self.frac(),
            Some(Symbol::List(basis)) => self.list(basis),
            Some(Symbol::Function(function)) => self.call(function),
            Some(Symbol::MethodCall(method)) => self.method_call(method),
            Some(Symbol::If) => self.choice(),
            _ => self.leaf(),
        }
    }

    fn leaf(&mut self) -> Parsed {
        let Some(lexeme) = self.lexemes.get(self.at) else { return Err(self.missing_operand()) };
        let kind = match (&lexeme.kind, self.mentions) {
            (Kind::Number(numeral), _) => ExprKind::Number(self.exact(numeral, &lexeme.place)?),
            (Kind::Name(_) | Kind::Value(_), [meaning, rest @ ..]) => {
                self.mentions = rest;
                self.inputs_read += usize::from(matches!(meaning, ExprKind::Input(_)));
                meaning.clone()
            }
            (Kind::Symbol(Symbol::Constant(constant)), _) => {
                methods::written_out(constant.meaning(), &mut [], &lexeme.place).kind
            }
            (Kind::Symbol(Symbol::Pi), _) => ExprKind::Pi,
            (Kind::Symbol(Symbol::E), _) => {
                let one = Expr { kind: ExprKind::Number(1.into()), place: lexeme.place.clone() };
                ExprKind::Function(Function::Exp, one.into())
            }
            _ => return Err(self.missing_operand()),
        };
        self.at += 1;
        Ok(Box::new(Expr { kind, place: lexeme.place.clone() }))
    }

    fn exact(&mut self, numeral: &Numeral, place: &Place) -> Parsed<Rational> {
        let number = numeral.value.exact().at(place)?;
        self.work += number.words().pow(2);
        if self.work > MOST_WORK {
            let help = "write fewer numbers with thousands of digits";
            return Err(Limit::Work.at(place).help(help).into());
        }
        Ok(number)
    }

    fn group(&mut self) -> Parsed {
        let start = self.open()?;
        let mut inner = self.sum()?;
        if self.take(Symbol::Over) {
            let below = self.sum()?;
            inner = self.divided(start, *inner, *below);
        }
        self.close(start)?;
        inner.place = self.since(start);
        Ok(inner)
    }

    fn pow_call(&mut self) -> Parsed {
        let (start, open) = (self.skip(), self.open()?);
        let base = self.sum()?;
        if !self.take(Symbol::Comma) {
            return Err(self.expected("`,` and a power", "write `pow(x, 4)`"));
        }
        let exponent = self.sum()?;
        self.close(open)?;
        Ok(self.raised(start, base, exponent, false))
    }

    fn call(&mut self, function: Function) -> Parsed {
        let (start, argument) = (self.skip(), self.group()?);
        Ok(self.node(start, ExprKind::Function(function, argument)))
    }

    fn frac(&mut self) -> Parsed {
        let (start, above, below) = (self.skip(), self.group()?, self.group()?);
        Ok(self.divided(start, *above, *below))
    }

    /// Reads an opening bracket, and gives its position.
    fn open(&mut self) -> Parsed<usize> {
        if !matches!(self.peek(), Some(Symbol::Open(_))) {
            let help = r"write the arguments in brackets, as in `\frac{1}{2}` or `x.powi(2)`";
            return Err(self.expected("a bracket", help));
        }
        self.at += 1;
        self.descend()?;
        Ok(self.at - 1)
    }

    fn close(&mut self, open: usize) -> Parsed<()> {
        let Some(Symbol::Open(bracket)) = self.lexemes.symbol(open) else {
            unreachable!("`open` gave this position")
        };
        let close = closing(bracket);
        self.depth -= 1;
        if self.take(Symbol::Close(close)) {
            return Ok(());
        }
        if !matches!(self.peek(), None | Some(Symbol::Close(_))) {
            return Err(self.unexpected());
        }
        let open = &self.lexemes[open];
        let message = format!("this `{}` is never closed", open.spelling());
        Err(Error::new(&open.place, message).help(format!("add the missing `{close}`")).into())
    }
}
