//! Letters that may be a name or something else: part of a number, or a function.

use super::Names;
use crate::error::{Error, Place, Result, abridged};
use crate::syntax::lexeme::{Kind, Lexeme, Lookup, Numeral, Symbol};

pub fn is_doubtful(lexemes: &[Lexeme], at: usize) -> bool {
    lexemes[at].name().is_some_and(|name| doubt(lexemes, at, &name.text).is_some())
}

/// Refuses each letter with two readings.
pub fn check(lexemes: &[Lexeme], names: &Names) -> Result<()> {
    for (at, lexeme) in lexemes.iter().enumerate() {
        let Some(name) = lexeme.name() else { continue };
        let Some(doubt) = doubt(lexemes, at, &name.text) else { continue };
        if doubt == Doubt::FortranExponent || !names.contains(&name.text) {
            return Err(refusal(lexemes, at, doubt));
        }
    }
    check_numbers(lexemes, names)
}

/// What else a name may be.
#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    /// `1.5 E-7`, `3b-2`: the name, a sign and digits.
    SignedExponent,
    /// `2.5D-1`, which Rust's lexer splits. As in a string, a `D` elsewhere does not settle it.
    FortranExponent,
    /// `2d0`, `1.5 E7`: the name alone.
    Exponent,
    /// C's `1.5f`.
    Suffix,
}

fn doubt(lexemes: &[Lexeme], at: usize, name: &str) -> Option<Doubt> {
    let next = lexemes.symbol(at + 1);
    // The exponent letters of C, Fortran, Julia, Maxima and Sollya.
    let digits = name.strip_prefix(['e', 'E', 'd', 'D', 'q', 'Q', 'f', 'F', 'b', 'B'])?;
    let mantissa = lexemes.number(at.wrapping_sub(1))?;
    let joined = |at: usize| lexemes[at - 1].touches(&lexemes[at]);
    let is_e = name.starts_with(['e', 'E']);
    if !digits.is_empty() {
        let is_exponent = digits.bytes().all(|byte| byte.is_ascii_digit()) && (is_e || joined(at));
        return is_exponent.then_some(Doubt::Exponent);
    }
    if matches!(next, Some(Symbol::Plus | Symbol::Minus))
        && lexemes.number(at + 2).is_some_and(|size| size.mark.is_none())
        && (is_e || joined(at + 1) && joined(at + 2))
    {
        let is_fortran = matches!(name, "d" | "D") && joined(at);
        return Some(if is_fortran { Doubt::FortranExponent } else { Doubt::SignedExponent });
    }
    let is_float = mantissa.mark.is_some() || mantissa.letter.is_some();
    let raised = matches!(next, Some(Symbol::Caret | Symbol::PowMethod));
    (matches!(name, "f" | "F") && is_float && !raised && joined(at)).then_some(Doubt::Suffix)
}

fn refusal(lexemes: &[Lexeme], at: usize, doubt: Doubt) -> Error {
    let word = |at: usize| abridged(&lexemes[at].spelling());
    let name = word(at);
    let (last, rest) = match doubt {
        Doubt::Suffix | Doubt::Exponent => (at, String::new()),
        Doubt::SignedExponent | Doubt::FortranExponent => {
            (at + 2, format!(" {} {}", word(at + 1), word(at + 2)))
        }
    };
    let number = word(at - 1);
    let tail = format!("{name}{rest}").replace(' ', "");
    let exponent = &tail[1..];
    let (what, as_number) = if doubt == Doubt::Suffix {
        ("C's suffix", number.clone())
    } else if name.starts_with(['b', 'B']) && !number.contains('.') {
        ("the exponent of Sollya's dyadic notation", format!("{number}*2^{exponent}"))
    } else {
        ("an exponent", format!("{number}e{exponent}"))
    };
    let place = lexemes[at - 1].place.to(&lexemes[last].place);
    let readings = [as_number, format!("{number}*{name}{rest}")];
    unclear(&place, &format!("{number}{tail}"), &name, what, readings)
}

/// Refuses the numbers whose own letters may be names.
fn check_numbers(lexemes: &[Lexeme], names: &Names) -> Result<()> {
    let is_constant = lexemes.iter().all(|l| matches!(l.kind, Kind::Number(_) | Kind::Symbol(_)));
    // The numbers that stand right before a name, as none does in C or Fortran.
    let coefficients = || {
        let before_names = lexemes.windows(2).filter(|pair| pair[1].name().is_some());
        before_names.filter_map(|pair| pair[0].number()).filter(|number| !number.c_suffix)
    };
    let juxtaposes = coefficients().next().is_some();
    let juxtaposes_decimals = coefficients().any(|number| number.mark.is_some());
    for lexeme in lexemes {
        let Some(numeral) = lexeme.number() else { continue };
        check_exponent(lexeme, numeral, names, is_constant || juxtaposes)?;
        if numeral.c_suffix && lexemes.len() > 1 {
            let is_long = numeral.text.ends_with(['l', 'L']);
            let unlike_c = is_constant || juxtaposes_decimals || is_long && juxtaposes;
            check_suffix(lexeme, numeral, names, unlike_c)?;
        }
    }
    Ok(())
}

/// Refuses a number whose exponent may be a name: the `2e+1` of `3e^2+2e+1`.
fn check_exponent(
    lexeme: &Lexeme,
    numeral: &Numeral,
    names: &Names,
    unlike_fortran: bool,
) -> Result<()> {
    let Some(at) = numeral.letter else { return Ok(()) };
    let (mantissa, tail) = numeral.text.split_at(at);
    let (letter, exponent) = tail.split_at(1);
    let digits = exponent.trim_start_matches(['+', '-']);
    let sign = &exponent[..exponent.len() - digits.len()];
    // Fortran is written `2d1` and printed `2D+01`.
    let d_is_likelier = matches!(letter, "d" | "D")
        && numeral.mark.is_none()
        && (sign == "+" || sign == "-" && unlike_fortran);
    // Nobody adds `05`.
    let may_be_sum = !digits.starts_with('0') && (names.contains(letter) || d_is_likelier);
    if !may_be_sum && !names.contains(tail) {
        return Ok(());
    }
    let (mantissa, digits) = (abridged(mantissa), abridged(digits));
    let (name, rest) = match sign {
        "" => (abridged(tail), String::new()),
        _ => (letter.into(), format!(" {sign} {digits}")),
    };
    let readings = [format!("{mantissa}e{sign}0{digits}"), format!("{mantissa}*{name}{rest}")];
    Err(unclear(&lexeme.place, &numeral.text, &name, "an exponent", readings))
}

/// Refuses `0.5f` where `f` is a name elsewhere, or where the rest does not look like C.
fn check_suffix(lexeme: &Lexeme, numeral: &Numeral, names: &Names, unlike_c: bool) -> Result<()> {
    let (number, letter) = numeral.text.split_at(numeral.text.len() - 1);
    if !unlike_c && !names.contains(letter) {
        return Ok(());
    }
    let number = abridged(number);
    let readings = [number.clone(), format!("{number}*{letter}")];
    Err(unclear(&lexeme.place, &numeral.text, letter, "C's suffix", readings))
}

fn unclear(place: &Place, written: &str, name: &str, what: &str, readings: [String; 2]) -> Error {
    let ([number, product], written) = (readings, abridged(written));
    Error::new(place, format!("`{written}` is unclear: `{name}` may be {what} or a name"))
        .help(format!("write `{number}` or `{product}`"))
}
