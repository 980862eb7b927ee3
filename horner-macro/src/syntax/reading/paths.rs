//! Rust's methods and constants in a string for `approx!`, where `.` and `::` are lexemes too.

use crate::error::Result;
use crate::syntax::lexeme::{Kind, Lexeme, Lookup, Method, Symbol, float_symbol, place_of};

/// Makes one symbol of each `.exp` and `f64::consts::PI`. Any other path is left to be refused.
pub fn join(mut rest: &[Lexeme]) -> Result<Vec<Lexeme>> {
    let mut joined = Vec::with_capacity(rest.len());
    while let Some(first) = rest.first() {
        let is_separator = |pair: &&[Lexeme]| pair[0].written() == "::";
        let is_method = first.written() == "." && rest.get(1).and_then(Lexeme::name).is_some();
        let segments = rest[1..].chunks_exact(2).take_while(is_separator).count();
        let (piece, after) = rest.split_at(if is_method { 2 } else { 1 + 2 * segments });
        let (place, is_called) = (place_of(piece), after.symbol(0) == Some(Symbol::Open('(')));
        let path: String = piece.iter().map(Lexeme::written).collect();
        let symbol = match piece {
            [_] => None,
            [_, name] if is_called => {
                Some(Symbol::Method(Method::named(name.written(), &name.place)?))
            }
            _ => float_symbol(&path, is_called, &place)?,
        };
        match symbol {
            Some(symbol) => joined.push(Lexeme { kind: Kind::Symbol(symbol), place }),
            None => joined.extend_from_slice(piece),
        }
        rest = after;
    }
    Ok(joined)
}
