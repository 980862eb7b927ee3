//! Letters after digits, which may be part of the number or a name: `2d-1`, `0.5L`, `1.5 E-7`.

use super::sources::Sources;
use super::typeset::times_power_of_ten;
use crate::error::{Error, Result, abridged};
use crate::syntax::lexeme::{
    Kind, Lexeme, Lookup, Numeral, Symbol, unclear, without_leading_zeros,
};
use std::collections::HashSet;
use std::ops::Range;

/// The names that are certainly names, and not a function or part of a number.
pub type Names = HashSet<String>;

const WITH_EXPONENT: &str = "a number with an exponent";

/// Fortran's usual names for a precision, as in `1.0_dp`. Nobody means them as factors.
const USUAL_KINDS: [&str; 7] = ["sp", "dp", "qp", "wp", "real32", "real64", "real128"];

/// Refuses each letter that has two readings.
pub fn check(lexemes: &[Lexeme], names: &Names, sources: &Sources) -> Result<()> {
    // In a formula with no other name, such as `0.5f + 1`, the letter is likely the variable.
    let has_no_name = !lexemes.iter().any(Lexeme::is_input);
    let judge = Judge { lexemes, names, sources, lacks_variable: has_no_name && lexemes.len() > 1 };
    super::refuse_first(lexemes, |at| match &lexemes[at].kind {
        Kind::Name(name) => judge.name(at, &name.text),
        Kind::Number(numeral) => judge.exponent(at, numeral).or_else(|| judge.suffix(at, numeral)),
        _ => None,
    })
}

/// Whether the lexeme is a name that may instead belong to the number before it.
pub fn is_doubtful(lexemes: &[Lexeme], at: usize) -> bool {
    lexemes[at].name().is_some_and(|name| doubt(lexemes, at, &name.text).is_some())
}

/// What else a name after a number may be.
#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    /// An exponent, with the sign and digits that follow: `1.5 E-7`, `3b-2`.
    SignedExponent,
    /// A whole exponent: `1.5 E7`, or `2d0` among tokens.
    Exponent,
    /// C's suffix, among tokens: `1.5f`.
    Suffix,
}

fn doubt(lexemes: &[Lexeme], at: usize, name: &str) -> Option<Doubt> {
    // The exponent letters of C, Fortran, Julia, Maxima and Sollya.
    let digits = name.strip_prefix(['e', 'E', 'd', 'D', 'q', 'Q', 'f', 'F', 'b', 'B'])?;
    let mantissa =
        lexemes.number(at.wrapping_sub(1)).filter(|_| !lexemes[at - 1].is_superscript())?;
    let joined = |at: usize| lexemes[at - 1].touches(&lexemes[at]);
    // Tables put spaces around an `E`, and around no other letter.
    let is_e = name.starts_with(['e', 'E']);
    if !digits.is_empty() {
        let is_exponent = digits.bytes().all(|byte| byte.is_ascii_digit()) && (is_e || joined(at));
        return is_exponent.then_some(Doubt::Exponent);
    }
    if lexemes.number(at + 2).is_some_and(|size| size.mark.is_none())
        && lexemes[at + 1].is_sign()
        && (is_e || joined(at + 1) && joined(at + 2))
    {
        return Some(Doubt::SignedExponent);
    }
    let is_float = mantissa.mark.is_some() || mantissa.exponent_letter.is_some();
    (matches!(name, "f" | "F") && is_float && !lexemes.is_raised(at) && joined(at))
        .then_some(Doubt::Suffix)
}

/// Each method gives the error for the lexeme at `at`, if it has two readings.
struct Judge<'a> {
    lexemes: &'a [Lexeme],
    names: &'a Names,
    sources: &'a Sources,
    lacks_variable: bool,
}

impl Judge<'_> {
    /// A name that the lexer found after a number. It is a name if it is certainly one elsewhere.
    fn name(&self, at: usize, name: &str) -> Option<Error> {
        let lexemes = self.lexemes;
        let doubt = doubt(lexemes, at, name)?;
        // Rust's lexer splits Fortran's `2.5D-1`. It is refused beside a name `D`, as in a string.
        let is_fortran = doubt == Doubt::SignedExponent
            && matches!(name, "d" | "D")
            && lexemes[at - 1].touches(&lexemes[at]);
        if self.names.contains(name) && !is_fortran {
            return None;
        }
        let (end, exponent, rest) = if doubt == Doubt::SignedExponent {
            let (sign, size) = (lexemes[at + 1].spelling(), lexemes[at + 2].spelling());
            let size = without_leading_zeros(&size);
            (at + 3, format!("{sign}{size}"), format!(" {sign} {size}"))
        } else {
            (at + 1, name[1..].to_string(), String::new())
        };
        let (piece, number) = (at - 1..end, lexemes[at - 1].spelling());
        let as_number = if doubt == Doubt::Suffix {
            ("a number with C's suffix", number.clone())
        } else if name.starts_with(['b', 'B']) && !number.contains('.') {
            let dyadic = lexemes.grouped(piece.clone(), format!("{number}*2^{exponent}"));
            ("Sollya's dyadic notation", dyadic)
        } else {
            (WITH_EXPONENT, times_power_of_ten(lexemes, piece.clone(), &exponent))
        };
        Some(self.unclear(piece, as_number, name, format!("{number}*{name}{rest}")))
    }

    /// A number whose exponent may start a name: the `2e+1` of `3e^2+2e+1`, or `0.5d2y`.
    fn exponent(&self, at: usize, numeral: &Numeral) -> Option<Error> {
        let (mantissa, tail) = numeral.text.split_at(numeral.exponent_letter?);
        let (letter, exponent) = tail.split_at(1);
        let digits = exponent.trim_start_matches(['+', '-']);
        let sign = &exponent[..exponent.len() - digits.len()];
        // Nobody adds `05`.
        let is_padded = digits.starts_with('0');
        if is_padded && !sign.is_empty() {
            return None;
        }
        // With no sign, the name would take in the digits and any letters after them.
        let touches = |next: &&Lexeme| sign.is_empty() && self.lexemes[at].touches(next);
        let next = self.lexemes.get(at + 1).filter(touches);
        let more = next.and_then(Lexeme::name).map_or("", |name| &name.text);
        let name = if sign.is_empty() { format!("{tail}{more}") } else { letter.to_string() };

        let is_fortran = matches!(letter, "d" | "D");
        let fits_source = match letter {
            _ if is_fortran => self.sources.code && numeral.mark != Some(','),
            "f" => self.sources.julia && numeral.mark != Some(','),
            _ if exponent.starts_with('_') => self.sources.code && !self.lacks_variable,
            _ => true,
        };
        // Fortran is written `2d1` and printed `2D+01`, so `2d+1` is more likely a sum.
        let has_no_name = self.lacks_variable || self.lexemes.len() == 1;
        let is_likely_a_sum =
            is_fortran && numeral.mark.is_none() && (sign == "+" || sign == "-" && has_no_name);
        let is_name = [&*name, tail].iter().any(|name| self.names.contains(*name))
            || !is_padded && self.names.contains(letter);
        if fits_source && !is_likely_a_sum && !is_name {
            return None;
        }

        let times = if more.is_empty() { "" } else { "*" };
        let as_number = format!("{mantissa}e{sign}0{digits}{times}{more}");
        let rest = if sign.is_empty() { String::new() } else { format!(" {sign} {digits}") };
        let piece = at..at + 1 + usize::from(!more.is_empty());
        let product = format!("{mantissa}*{name}{rest}");
        Some(self.unclear(piece, (WITH_EXPONENT, as_number), &name, product))
    }

    /// A number that ends in C's `f` or `L`, or in a Fortran kind such as `_rk`.
    fn suffix(&self, at: usize, numeral: &Numeral) -> Option<Error> {
        let (number, suffix) = numeral.text.split_at(numeral.suffix?);
        let name = suffix.trim_start_matches('_');
        let (what, is_suffix) = if name.len() < suffix.len() {
            // `2_x` and `2_xy^2` are more likely products.
            let is_like_a_kind = name.chars().nth(1).is_some() && !self.names.contains(name);
            let fits_source =
                if self.lexemes.is_raised(at) { self.sources.fortran } else { self.sources.code };
            let is_kind = USUAL_KINDS.contains(&name) || is_like_a_kind && fits_source;
            ("a number with a Fortran kind", is_kind)
        } else {
            let fits_source = if name == "f" { self.sources.code } else { self.sources.c };
            let is_hex = number.starts_with("0x") || number.starts_with("0X");
            let is_like_c = fits_source && !self.lacks_variable && numeral.mark != Some(',');
            ("a number with C's suffix", is_hex || is_like_c)
        };
        if is_suffix && !self.names.contains(suffix) {
            return None;
        }
        Some(self.unclear(at..at + 1, (what, number.into()), name, format!("{number}*{name}")))
    }

    fn unclear(
        &self,
        piece: Range<usize>,
        as_number: (&str, String),
        name: &str,
        mut product: String,
    ) -> Error {
        // Before a bracket, a longer name would look like a function.
        if name.len() > 1 && matches!(self.lexemes.symbol(piece.end), Some(Symbol::Open(_))) {
            product.push('*');
        }
        let with_name = format!("a product with the name `{}`", abridged(name));
        let piece = &self.lexemes[piece];
        unclear(piece, &[as_number, (&with_name, product)])
    }
}
