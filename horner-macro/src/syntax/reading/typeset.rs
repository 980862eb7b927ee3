//! Numbers as they are printed on paper, which copying or typing may have changed: `1.5×10⁻⁷`.

use crate::error::Error;
use crate::syntax::lexeme::{Lexeme, Lookup, Symbol, spell, unclear, without_leading_zeros};
use std::collections::HashSet;
use std::ops::Range;

/// The error for the piece that starts with a number at `at`, if it has two readings.
pub fn refusal(lexemes: &[Lexeme], at: usize, bound: &HashSet<&str>) -> Option<Error> {
    lexemes.number(at)?;
    match lexemes.symbol(at + 1) {
        Some(Symbol::TypesetTimes(_)) => divided_power_of_ten(lexemes, at)
            .or_else(|| lost_superscript(lexemes, at))
            .or_else(|| raised_point(lexemes, at)),
        _ => letter_as_times(lexemes, at, bound),
    }
}

/// How to write `piece`, which starts with a number, if it means that number times 10^`exponent`.
pub fn times_power_of_ten(lexemes: &[Lexeme], piece: Range<usize>, exponent: &str) -> String {
    let mantissa = spell(&lexemes[piece.start..=piece.start]);
    if lexemes.is_exponent(piece.start) {
        return format!("{mantissa}*10^{exponent}");
    }
    if !lexemes.number(piece.start).is_some_and(|number| number.is_plain()) {
        return lexemes.grouped(piece, format!("{mantissa}*10^{exponent}"));
    }
    // Beside a name `e`, `2e-1` would be unclear in its turn, and `2e-01` is not.
    let (sign, digits) = exponent.split_at(usize::from(exponent.starts_with(['+', '-'])));
    let is_in_the_way = |at: usize| {
        let name = lexemes[at].name().filter(|_| !piece.contains(&at));
        name.is_some_and(|name| name.text == "e" || name.text == format!("e{exponent}"))
    };
    let zero = if (0..lexemes.len()).any(is_in_the_way) { "0" } else { "" };
    // Rust's lexer would split `5.e-1` at the point.
    let fraction = if mantissa.ends_with('.') { "0" } else { "" };
    format!("{mantissa}{fraction}e{sign}{zero}{digits}")
}

/// `x/1.5×10⁻⁷`.
fn divided_power_of_ten(lexemes: &[Lexeme], at: usize) -> Option<Error> {
    let is_power_of_ten =
        lexemes.number(at + 2)?.text == "10" && lexemes.symbol(at + 3) == Some(Symbol::Caret);
    if !is_power_of_ten || lexemes.operator_before(at) != Some(Symbol::Slash) {
        return None;
    }
    let end = lexemes.end_of_operand(at + 4)?;
    let product = format!("{}*{}", spell(&lexemes[at..=at]), spell(&lexemes[at + 2..end]));
    let readings = [
        ("a divisor with its power of ten", format!("({product})")),
        ("a divisor and a factor above the slash", product),
    ];
    Some(unclear(&lexemes[at..end], &readings))
}

/// `1.5×107` and `1.5×10-7`.
fn lost_superscript(lexemes: &[Lexeme], at: usize) -> Option<Error> {
    let ten = lexemes.number(at + 2).filter(|ten| ten.is_digits())?;
    let (exponent, end, rest) = match ten.text.strip_prefix("10")? {
        _ if lexemes.symbol(at + 3) == Some(Symbol::Caret) => return None,
        "" => {
            let (sign, digits) = signed_digits(lexemes, at + 3)?;
            (format!("{sign}{digits}"), at + 5, format!(" {sign} {digits}"))
        }
        digits => (digits.to_string(), at + 3, String::new()),
    };
    let product = format!("{}*{}{rest}", spell(&lexemes[at..=at]), ten.text);
    let power = times_power_of_ten(lexemes, at..end, &exponent);
    let readings =
        [("a power of ten that has lost its superscript", power), ("a plain product", product)];
    Some(unclear(&lexemes[at..end], &readings))
}

/// The sign at `at`, and the whole number after it.
fn signed_digits(lexemes: &[Lexeme], at: usize) -> Option<(String, &str)> {
    let digits = lexemes.number(at + 1).filter(|number| number.is_digits())?;
    lexemes[at].is_sign().then(|| (lexemes[at].spelling(), without_leading_zeros(&digits.text)))
}

/// `2·5`, which is 2.5 in older British print.
fn raised_point(lexemes: &[Lexeme], at: usize) -> Option<Error> {
    let (left, right) = (lexemes.number(at)?, lexemes.number(at + 2)?);
    let piece = &lexemes[at..at + 3];
    let may_be_point = lexemes.symbol(at + 1) == Some(Symbol::TypesetTimes('·'))
        && piece.windows(2).all(|pair| pair[0].touches(&pair[1]))
        && !lexemes.is_exponent(at)
        && lexemes.symbol(at + 3) != Some(Symbol::Caret)
        && left.is_digits()
        && right.mark.is_none();
    let (left, right) = (&left.text, &right.text);
    may_be_point.then(|| {
        let product = format!("{left}*{}", without_leading_zeros(right));
        unclear(piece, &[("a decimal number", format!("{left}.{right}")), ("a product", product)])
    })
}

/// `2.5x10^-3`, `2.5 x 10^-3` and `2.5x10-3`, where the letter `x` may stand for `×`.
fn letter_as_times(lexemes: &[Lexeme], at: usize, bound: &HashSet<&str>) -> Option<Error> {
    let name = &*lexemes.get(at + 1)?.name()?.text;
    let ten = match name {
        "x10" | "X10" if !bound.contains(name) => at + 1,
        "x" | "X" if lexemes.number(at + 2)?.text == "10" => at + 2,
        _ => return None,
    };
    let is_raised = lexemes.symbol(ten + 1) == Some(Symbol::Caret);
    let (end, exponent) = if is_raised {
        let end = lexemes.end_of_operand(ten + 2)?;
        let inside = lexemes[ten + 2..end]
            .iter()
            .filter(|l| !matches!(l.symbol(), Some(Symbol::Open(_) | Symbol::Close(_))));
        (end, inside.map(Lexeme::spelling).collect())
    } else {
        let (sign, digits) = signed_digits(lexemes, ten + 1)?;
        let is_attached = sign == "-" && lexemes[ten].touches(&lexemes[ten + 1]);
        (ten + 3, is_attached.then(|| sign + digits)?)
    };
    let (is_name, is_pasted) = (ten == at + 1, lexemes[at].place.text().is_some());
    // Among tokens `x10` is an ordinary name, except that a name cannot have a negative power.
    let is_ordinary = is_name && !is_pasted && !(is_raised && exponent.starts_with('-'));
    if is_ordinary || name == "X10" && !is_raised || exponent.parse::<i64>().is_err() {
        return None;
    }

    let (piece, mantissa, letter) = (&lexemes[at..end], spell(&lexemes[at..=at]), &name[..1]);
    let power = times_power_of_ten(lexemes, at..end, &exponent);
    let mut readings = vec![("a number times a power of ten", power)];
    if !is_raised {
        readings.push(("a power", format!("{mantissa}*{letter}^10 - {}", &exponent[1..])));
    } else if !is_name || exponent.starts_with('-') {
        let product = format!("{mantissa}*{letter}*10^{exponent}");
        readings.push(("a product with the letter as a name", product));
        return Some(unclear(piece, &readings));
    }
    let error = unclear(piece, &readings);
    Some(if is_name { error.or_name(name) } else { error })
}
