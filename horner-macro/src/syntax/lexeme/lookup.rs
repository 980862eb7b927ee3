//! Questions about the lexemes around a position.

use super::{Lexeme, Numeral, Symbol};
use crate::limits;
use std::ops::Range;

/// A lookup that runs off either end of the formula finds nothing.
pub trait Lookup {
    fn symbol(&self, at: usize) -> Option<Symbol>;
    fn number(&self, at: usize) -> Option<&Numeral>;

    /// The symbol before the operand that starts at `at`, looking past the operand's signs.
    fn operator_before(&self, at: usize) -> Option<Symbol>;

    /// Whether the operand that starts at `at` follows a `^`.
    fn is_exponent(&self, at: usize) -> bool {
        self.operator_before(at) == Some(Symbol::Caret)
    }

    /// Whether a power follows the lexeme at `at`.
    fn is_raised(&self, at: usize) -> bool {
        matches!(self.symbol(at + 1), Some(Symbol::Caret | Symbol::PowMethod))
    }

    /// The position after the number, name, call or bracket at `at`, which may have signs.
    fn end_of_operand(&self, at: usize) -> Option<usize>;

    /// `text`, in parentheses if it needs them to stay whole when it is written in place of `piece`.
    fn grouped(&self, piece: Range<usize>, text: String) -> String {
        let follows_operator =
            matches!(self.operator_before(piece.start), Some(Symbol::Slash | Symbol::Caret));
        if follows_operator || self.is_raised(piece.end - 1) { format!("({text})") } else { text }
    }
}

impl Lookup for [Lexeme] {
    fn symbol(&self, at: usize) -> Option<Symbol> {
        self.get(at)?.symbol()
    }

    fn number(&self, at: usize) -> Option<&Numeral> {
        self.get(at)?.number()
    }

    fn operator_before(&self, at: usize) -> Option<Symbol> {
        self[..at].iter().rev().find(|lexeme| !lexeme.is_sign())?.symbol()
    }

    fn end_of_operand(&self, at: usize) -> Option<usize> {
        let (mut depth, mut signs) = (0_usize, 0);
        for (at, lexeme) in self.iter().enumerate().skip(at) {
            match lexeme.symbol() {
                Some(Symbol::Open(_)) => depth += 1,
                Some(Symbol::Close(_)) => depth = depth.checked_sub(1)?,
                _ if depth > 0 || lexeme.starts_operand() => {}
                _ if lexeme.is_sign() => signs += 1,
                _ => return None,
            }
            // The grammar refuses deeper nesting. Giving up here keeps many lookups quick.
            if depth > limits::NESTING || signs > limits::NESTING {
                return None;
            }
            if depth == 0 && lexeme.ends_operand() {
                return Some(at + 1);
            }
        }
        None
    }
}
