//! `ascending(LIST, arg)`, `descending(LIST, arg)` and `chebyshev(LIST, arg)`.

use super::{Parsed, Parser};
use crate::limits::{self, Limit};
use crate::syntax::lexeme::Symbol;
use crate::syntax::tree::{Basis, Entries, Expr, ExprKind, List};

impl Parser<'_> {
    pub(super) fn list(&mut self, mut basis: Basis) -> Parsed {
        let (start, open) = (self.skip(), self.open()?);
        let usage = format!("write `{0}([1, 2, 3], x)`, or `{0}(c, x)` for an array", basis.name());
        let entries = match (self.peek(), self.mentions) {
            (Some(Symbol::Open('[')), _) => {
                let mut entries = self.written_entries()?;
                if basis == Basis::Descending {
                    entries.reverse();
                    basis = Basis::Ascending;
                }
                Entries::Written(entries)
            }
            (None, [ExprKind::Input(input), rest @ ..])
                if self.lexemes[self.at].number().is_none() =>
            {
                (self.mentions, self.at) = (rest, self.at + 1);
                Entries::Rust(*input)
            }
            _ => return Err(self.expected("a list", &usage)),
        };
        if !self.take(Symbol::Comma) {
            return Err(self.expected("`,` and the argument", &usage));
        }
        let argument = *self.sum()?;
        self.take(Symbol::Comma);
        self.close(open)?;
        Ok(self.node(start, ExprKind::List(List { basis, entries, argument }.into())))
    }

    fn written_entries(&mut self) -> Parsed<Vec<Expr>> {
        let (open, mut entries) = (self.open()?, Vec::new());
        while self.peek() != Some(Symbol::Close(']')) {
            entries.push(*self.sum()?);
            if entries.len() > limits::DEGREE as usize + 1 {
                return Err(self.past(Limit::Degree));
            }
            if !self.take(Symbol::Comma) {
                break;
            }
        }
        self.close(open)?;
        Ok(entries)
    }
}
