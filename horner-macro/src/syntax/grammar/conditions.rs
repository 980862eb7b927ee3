//! `if x < a { ... } else { ... }`.

use super::{Parsed, Parser};
use crate::error::Error;
use crate::syntax::lexeme::Symbol;
use crate::syntax::tree::{Condition, Expr, ExprKind, Function, If};

pub const USAGE: &str = "write a choice as in `if x < 1 { x } else { 1 }`";

impl Parser<'_> {
    pub(super) fn choice(&mut self) -> Parsed {
        let start = self.skip();
        self.descend()?;
        let condition = *self.condition()?;
        let then = *self.group()?;
        // A condition ends only before braces that `else` follows.
        self.at += 1;
        let otherwise = match self.peek() {
            Some(Symbol::If) => *self.choice()?,
            Some(Symbol::Open('{')) => *self.group()?,
            _ => return Err(self.expected("`{` or `if`", USAGE)),
        };
        self.depth -= 1;
        Ok(self.node(start, ExprKind::If(If { condition, then, otherwise }.into())))
    }

    fn condition(&mut self) -> Parsed<Box<Condition>> {
        let (start, inputs_before) = (self.at, self.inputs_read);
        let left = self.sum()?;
        let Some(Symbol::Compare(comparison)) = self.peek() else {
            return Err(self.expected("`<`, `<=`, `>` or `>=`", USAGE));
        };
        self.at += 1;
        let right = self.sum()?;
        if self.peek() != Some(Symbol::Then) {
            return Err(self.unfinished_condition(start));
        }
        let sides = match (variable_or_abs(&left), variable_or_abs(&right)) {
            _ if self.inputs_read != inputs_before + 1 => None,
            (Some(of_abs), _) => Some((of_abs, comparison, right)),
            (_, Some(of_abs)) => Some((of_abs, comparison.swapped(), left)),
            _ => None,
        };
        let Some((of_abs, comparison, bound)) = sides else {
            let message = "a condition must compare the variable, or its `abs`, with a number";
            return Err(Error::new(&self.since(start), message)
                .help("solve it for the variable, as in `x < 0.5` or `abs(x) < pi/4`")
                .into());
        };
        self.at += 1;
        Ok(Box::new(Condition { of_abs, comparison, bound: *bound }))
    }

    fn unfinished_condition(&self, start: usize) -> Box<Error> {
        let (message, help) = match self.peek() {
            Some(Symbol::Compare(_)) => {
                ("a condition is one comparison", "test the other end in an `else if`")
            }
            _ => ("this `if` needs a branch in braces, and an `else`", USAGE),
        };
        Error::new(&self.since(start - 1), message).help(help).into()
    }
}

/// `Some(false)` for the variable, and `Some(true)` for its absolute value.
fn variable_or_abs(side: &Expr) -> Option<bool> {
    match &side.kind {
        ExprKind::Input(_) => Some(false),
        ExprKind::Function(Function::Abs, inner) => variable_or_abs(inner).map(|_| true),
        _ => None,
    }
}
