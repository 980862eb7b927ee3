//! What the grammar refuses, and what to write instead.

use super::{Parsed, Parser, conditions};
use crate::error::Error;
use crate::limits::Limit;
use crate::syntax::lexeme::{Kind, Lexeme, Lookup, Symbol, spell, unclear, without_leading_zeros};
use crate::syntax::tree::{Expr, ExprKind};

impl Parser<'_> {
    /// Checks the operand that is about to be read, which follows another with no operator.
    pub(super) fn check_juxtaposition(&self) -> Parsed<()> {
        let (lexemes, at) = (self.lexemes, self.at);
        if lexemes.number(at).is_some() {
            return Err(self.number_without_operator().into());
        }
        let Some(number) = lexemes.number(at - 1).filter(|_| !lexemes.is_exponent(at - 1)) else {
            return Ok(());
        };
        let holds_digits = |open| {
            lexemes.number(open + 1).is_some_and(|numeral| numeral.is_digits())
                && matches!(lexemes.symbol(open + 2), Some(Symbol::Close(_)))
        };
        let is_fraction = |at| {
            lexemes.symbol(at) == Some(Symbol::Frac) && holds_digits(at + 1) && holds_digits(at + 4)
        };
        let end = match self.peek() {
            Some(Symbol::Open('(')) if number.mark.is_some() && holds_digits(at) => at + 3,
            _ if is_fraction(at) => at + 7,
            Some(Symbol::Open('{'))
                if is_fraction(at + 1) && lexemes.end_of_operand(at) == Some(at + 9) =>
            {
                at + 9
            }
            _ => return Ok(()),
        };
        let (piece, number, rest) = (&lexemes[at - 1..end], &number.text, spell(&lexemes[at..end]));
        let as_number = match self.peek() {
            Some(Symbol::Open('(')) => ("a number with its uncertainty", number.clone()),
            _ => ("a mixed number", format!("({number} + {rest})")),
        };
        let readings = [as_number, ("a product", format!("{number}*{rest}"))];
        Err(unclear(piece, &readings).into())
    }

    /// The error for `1 000`, `x 5` or `(x + 1)2`.
    fn number_without_operator(&self) -> Error {
        let (lexemes, at) = (self.lexemes, self.at);
        let piece = &lexemes[at - 1..=at];
        let (before, number) = (spell(&piece[..1]), spell(&piece[1..]));
        // Joining is offered only where it cannot run into another exponent.
        let may_join = lexemes.number(at).is_some_and(|numeral| numeral.is_plain())
            && !lexemes.is_exponent(at - 1)
            && !lexemes.is_raised(at);
        let (is_whole, short) = (!number.contains(['.', ',']), without_leading_zeros(&number));
        let joined = match &piece[0].kind {
            Kind::Number(first)
                if may_join && first.is_plain() && (is_whole || first.mark.is_none()) =>
            {
                ("one number", format!("{before}{number}"))
            }
            Kind::Name(_) if may_join && is_whole => ("a power", format!("{before}^{short}")),
            _ => {
                let message = format!("expected an operator before `{number}`");
                return Error::new(&piece[1].place, message)
                    .help(format!("put `*`, `+` or `-` before `{number}`"));
            }
        };
        let readings = [joined, ("a product", format!("{before}*{short}"))];
        unclear(piece, &readings)
    }

    /// Checks the operand from `next` on, which followed a divisor with no operator. Only a leading
    /// fraction of two numbers allows that, as in `1/2x`.
    pub(super) fn check_leading_fraction(
        &self,
        start: usize,
        slash: usize,
        next: usize,
    ) -> Parsed<()> {
        let is_number = |at| self.lexemes.number(at).is_some();
        if next == start + 3 && is_number(start) && is_number(start + 2) {
            return Ok(());
        }
        let [above, below, last] =
            [start..slash, slash + 1..next, next..self.at].map(|range| spell(&self.lexemes[range]));
        let message = format!("it is unclear whether `{last}` is above the slash or below");
        Err(Error::new(&self.since(start), message)
            .help(format!("write `{above}/{below}*{last}` or `{above}/({below}*{last})`"))
            .into())
    }

    /// Refuses `x^1/2.2` and `e^-2x` in `approx!`, where the exponent was probably meant to go on.
    /// The power that was just read starts at `start`, and its exponent at `operand`.
    pub(super) fn check_end_of_exponent(
        &mut self,
        start: usize,
        operand: usize,
        exponent: &Expr,
    ) -> Parsed<()> {
        let (lexemes, next) = (self.lexemes, self.at);
        // A bracket or a superscript shows where the exponent ends.
        let [signs @ .., last] = &lexemes[operand..next] else { return Ok(()) };
        if !self.is_approx || last.is_superscript() || !signs.iter().all(Lexeme::is_sign) {
            return Ok(());
        }
        // If the lexeme at `at` is a name, it is the next one to be read.
        let is_name = |at: usize| lexemes.get(at).and_then(Lexeme::name).is_some();
        let names_variable = matches!(self.mentions, [ExprKind::Input(_), ..]);
        let is_one =
            |expr: &Expr| matches!(&expr.kind, ExprKind::Number(value) if *value == 1.into());
        let is_root = last.number().is_some()
            && is_one(exponent)
            && self.peek() == Some(Symbol::Slash)
            && (lexemes.number(next + 1).is_some() || is_name(next + 1) && !names_variable);
        let unsigned = if let ExprKind::Negated(inner) = &exponent.kind { inner } else { exponent };
        let is_rate = lexemes.symbol(start) == Some(Symbol::E)
            && operand == start + 2
            && last.symbol().is_none()
            && !matches!(unsigned.kind, ExprKind::Input(_))
            && is_name(next)
            && names_variable;
        if !is_root && !is_rate {
            return Ok(());
        }
        let rest = next + usize::from(is_root);
        let before = (self.mentions, self.inputs_read);
        self.at = rest;
        if is_one(&*self.power()?) {
            // Both readings of `x^1/1` agree.
            ((self.mentions, self.inputs_read), self.at) = (before, next);
            return Ok(());
        }
        let [base, short, long, rest] =
            [start..operand - 1, operand..next, operand..self.at, rest..self.at]
                .map(|range| spell(&lexemes[range]));
        let readings = if is_root {
            [("a root", format!("{base}^({long})")), ("a quotient", format!("{base}/{rest}"))]
        } else {
            [("an exponential", format!("e^({long})")), ("a product", format!("e^{short}*{rest}"))]
        };
        Err(unclear(&lexemes[start..self.at], &readings).into())
    }

    /// The error for passing a limit with the lexeme just read.
    pub(super) fn past(&self, limit: Limit) -> Box<Error> {
        limit.at(&self.lexemes[self.at - 1].place).into()
    }

    pub(super) fn missing_operand(&self) -> Box<Error> {
        let help = match self.peek() {
            Some(Symbol::Times) => "a reference needs no `*` here; for a power, write `^` or `**`",
            _ => "add what is missing, or remove the operator",
        };
        self.expected("a number, a name or `(`", help)
    }

    pub(super) fn expected(&self, what: &str, help: &str) -> Box<Error> {
        let (relation, at) = match self.lexemes.get(self.at) {
            Some(_) => ("before", self.at),
            None => ("after", self.at - 1),
        };
        let message = format!("expected {what} {relation} `{}`", spell(&self.lexemes[at..=at]));
        Error::new(&self.lexemes[at].place, message).help(help).into()
    }

    /// The error for a symbol that cannot follow a complete sum.
    pub(super) fn unexpected(&self) -> Box<Error> {
        let lexeme = &self.lexemes[self.at];
        let help = match lexeme.symbol() {
            Some(Symbol::Close(_)) => "remove it, or add the bracket that it closes",
            Some(Symbol::Equals) => {
                "an equation is not read; a left side may only name the result, as `y =` and `p(x) =` do"
            }
            Some(Symbol::Compare(_) | Symbol::Then | Symbol::Else) => conditions::USAGE,
            Some(Symbol::Over) => r"put braces around the fraction, as in `{a \over b}`",
            _ => "write one polynomial, with no separators in its numbers",
        };
        Error::new(&lexeme.place, format!("unexpected `{}`", lexeme.spelling())).help(help).into()
    }
}
