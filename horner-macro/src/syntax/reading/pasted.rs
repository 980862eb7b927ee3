//! What only the whole of a pasted text can settle: its header, commas and lost superscripts.

use crate::error::{Error, Result, abridged};
use crate::syntax::lexeme::{Kind, Lexeme, Lookup, Name, Numeral, Symbol, spell};
use crate::syntax::lexer::number::{self, Dialect};
use std::collections::HashSet;

pub fn settle(mut lexemes: Vec<Lexeme>, bound: &HashSet<&str>) -> Result<Vec<Lexeme>> {
    let header: Vec<_> = lexemes.drain(..header_length(&lexemes)).collect();
    check_decimal_commas(&lexemes)?;
    (0..lexemes.len()).try_for_each(|at| check_typeset_number(&lexemes, at))?;
    restore_powers(lexemes, &header, bound)
}

/// How many lexemes a leading `y =`, `p(x) =` or `p[x_] :=` takes.
fn header_length(lexemes: &[Lexeme]) -> usize {
    let Some(equals) = lexemes.iter().position(|l| l.symbol() == Some(Symbol::Equals)) else {
        return 0;
    };
    let is_header = match &lexemes[..equals] {
        [name] => matches!(name.kind, Kind::Name(_) | Kind::Value(_)),
        [name, open, arguments @ .., close] => {
            name.name().is_some()
                && matches!(open.symbol(), Some(Symbol::Open(_)))
                && matches!(close.symbol(), Some(Symbol::Close(_)))
                && arguments.iter().all(|l| matches!(l.symbol(), None | Some(Symbol::Comma)))
        }
        _ => false,
    };
    if is_header { equals + 1 } else { 0 }
}

fn check_decimal_commas(lexemes: &[Lexeme]) -> Result<()> {
    let marked = |mark| {
        let numerals = lexemes.iter().filter_map(|lexeme| Some((lexeme, lexeme.number()?)));
        numerals.filter(move |(_, numeral)| numeral.mark == Some(mark))
    };
    let Some((first, numeral)) = marked(',').next() else { return Ok(()) };
    let text = abridged(&numeral.text);
    let (decimal, grouped) = (text.replace(',', "."), text.replace(',', ""));
    let why = if marked('.').next().is_some() {
        "the text has both decimal points and commas in its numbers"
    } else if marked(',').all(|(_, numeral)| may_group_thousands(numeral)) {
        "its comma may mark decimals or thousands"
    } else {
        return Ok(());
    };
    let or_grouped =
        if may_group_thousands(numeral) { format!(" or `{grouped}`") } else { "".into() };
    Err(Error::new(&first.place, format!("`{text}` is unclear: {why}"))
        .help(format!("write `{decimal}`{or_grouped}")))
}

fn may_group_thousands(numeral: &Numeral) -> bool {
    numeral.text.split_once(',').is_some_and(|(before, after)| {
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        before.len() <= 3 && !before.starts_with('0') && digits == 3
    })
}

/// Refuses `1.5×10-7` and `1.5×107`, whose exponent has dropped, `x/1.5×10⁻⁷`, and `2·5`.
fn check_typeset_number(lexemes: &[Lexeme], at: usize) -> Result<()> {
    let (Some(left), Some(Symbol::TypesetTimes(times)), Some(right)) =
        (lexemes.number(at), lexemes.symbol(at + 1), lexemes.number(at + 2))
    else {
        return Ok(());
    };
    let before = lexemes.symbol(at.wrapping_sub(1));
    let (a, b) = (abridged(&left.text), abridged(&right.text));
    let refuse = |last: usize, why: &str, help: String| {
        let written: String = lexemes[at..=last].iter().map(Lexeme::spelling).collect();
        let message = format!("`{}` is unclear: {why}", abridged(&written));
        Err(Error::new(&lexemes[at].place.to(&lexemes[last].place), message).help(help))
    };
    const DROPPED: &str = "an exponent may have lost its superscript";
    if lexemes.symbol(at + 3) == Some(Symbol::Caret) {
        let sign = matches!(before, Some(Symbol::Plus | Symbol::Minus));
        if b == "10"
            && lexemes.symbol(at.wrapping_sub(1 + usize::from(sign))) == Some(Symbol::Slash)
        {
            let help = format!("use parentheses, `/({a}*10^n)`, or write `/{a} * 10^n`");
            return refuse(at + 2, "the power of ten may be above the slash or below", help);
        }
    } else if let Some(exponent) = b.strip_prefix("10").filter(|_| right.is_digits()) {
        if !exponent.is_empty() {
            return refuse(at + 2, DROPPED, format!("write `{a}e{exponent}` or `{a}*{b}`"));
        }
        if let (Some(sign @ (Symbol::Plus | Symbol::Minus)), Some(size)) =
            (lexemes.symbol(at + 3), lexemes.number(at + 4))
        {
            let (sign, size) = (if sign == Symbol::Plus { '+' } else { '-' }, abridged(&size.text));
            let help = format!("write `{a}e{sign}{size}` or `{a}*10 {sign} {size}`");
            return refuse(at + 4, DROPPED, help);
        }
    }
    let tight = lexemes[at].touches(&lexemes[at + 1]) && lexemes[at + 1].touches(&lexemes[at + 2]);
    let is_exponent =
        before == Some(Symbol::Caret) || lexemes.symbol(at + 3) == Some(Symbol::Caret);
    if times == '·' && tight && !is_exponent && left.is_digits() && right.mark.is_none() {
        let help = format!("write `{a}.{b}` or `{a}*{b}`");
        return refuse(at + 2, "the dot may be a decimal point or a product", help);
    }
    Ok(())
}

/// `x3` as `x` and `3`.
fn stem_and_digits(name: &str) -> Option<(&str, &str)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem.len() < name.len()).then(|| name.split_at(stem.len()))
}

/// Reads a trendline's `x3` as a power, and refuses any other name that may have been one.
fn restore_powers(
    lexemes: Vec<Lexeme>,
    header: &[Lexeme],
    bound: &HashSet<&str>,
) -> Result<Vec<Lexeme>> {
    let arguments = header.iter().skip(1);
    let names: HashSet<&str> =
        lexemes.iter().chain(arguments).filter_map(|l| Some(&*l.name()?.text)).collect();
    let trendline = header.len() == 2
        && spell(&header[..1]) == "y"
        && (0..lexemes.len()).all(|at| fits_a_trendline(&lexemes, at, bound));

    let mut restored = Vec::with_capacity(lexemes.len());
    for lexeme in &lexemes {
        let split = lexeme.name().filter(|name| !bound.contains(&*name.text)).and_then(|name| {
            let (stem, digits) = stem_and_digits(&name.text)?;
            (stem == "x" || names.contains(stem)).then_some((name, stem, digits))
        });
        let Some((name, stem, digits)) = split else {
            restored.push(lexeme.clone());
            continue;
        };
        let place = &lexeme.place;
        if stem != "x" || !trendline {
            let (text, power) = (abridged(&name.text), abridged(&format!("{stem}^{digits}")));
            return Err(Error::new(
                place,
                format!("`{text}` is unclear: it may be a power or a name"),
            )
            .help(format!(
                "write `{power}`, or bind the name after the string: `{text} = {text}`"
            )));
        }
        let base = Name::in_literal(stem, place, name.context.clone())?;
        let exponent = number::scan(digits, Dialect::Rust, &|_| place.clone())?;
        let power = [Kind::Name(base), Kind::Symbol(Symbol::Caret), Kind::Number(exponent)];
        restored.extend(power.map(|kind| Lexeme { kind, place: place.clone() }));
    }
    Ok(restored)
}

/// A trendline has no `x0` or `x1`, and has lost all of its superscripts or none.
fn fits_a_trendline(lexemes: &[Lexeme], at: usize, bound: &HashSet<&str>) -> bool {
    let Some(name) = lexemes[at].name() else { return true };
    let raised = matches!(lexemes.symbol(at + 1), Some(Symbol::Caret | Symbol::PowMethod));
    match stem_and_digits(&name.text) {
        Some(("x", digits)) => {
            // In `1.5x10-7` the `x` may be a times sign.
            let power_of_ten = digits == "10"
                && lexemes.symbol(at + 1) == Some(Symbol::Minus)
                && lexemes[at].touches(&lexemes[at + 1]);
            let numbered = digits == "1" || digits.starts_with('0') || bound.contains(&*name.text);
            !(raised || numbered || power_of_ten)
        }
        _ => !(raised && name.text == "x"),
    }
}
