//! What stands around a pasted formula and is no part of it: `y =`, `return`, `$`, a closing `;`.

use crate::syntax::lexeme::{Kind, Lexeme, Lookup, Symbol};
use std::collections::HashSet;

/// The words that may always stand before the name of a result.
const DECLARATIONS: &str = "auto const constexpr decimal double final float half int let local \
    long mut private public real short signed static unsigned val var volatile";

/// The LaTeX commands that decorate a name, as in `\hat{y}`.
const ACCENTS: &str = r"\bar \ddot \dot \hat \mathbf \mathcal \overline \tilde \widehat \widetilde";

/// What the text around a formula tells about it. For tokens, that is nothing.
#[derive(Default)]
pub struct Surroundings {
    /// The `x` of `p(x) =`.
    pub parameters: Vec<String>,
    /// The number in a trendline's `R² = 0.998`.
    pub r_squared: Option<Lexeme>,
    pub is_string: bool,
    pub is_latex: bool,
    /// Whether the left side is a bare `=`, as in a spreadsheet's cell.
    pub starts_with_equals: bool,
    /// Whether the text starts with `y =`, and is neither LaTeX nor a statement.
    pub is_like_a_chart_label: bool,
}

/// Splits the lexemes of `text` into the formula and what stood around it.
pub fn remove(
    lexemes: Vec<Lexeme>,
    text: &str,
    bound: &HashSet<&str>,
) -> (Vec<Lexeme>, Surroundings) {
    let text = text.trim();
    let is_latex = text.contains('\\') || text.starts_with('$');
    let starts_with_y =
        matches!(&lexemes[..], [y, equals, ..] if y.written() == "y" && equals.written() == "=");
    let mut surroundings = Surroundings {
        is_string: true,
        is_latex,
        starts_with_equals: text.starts_with('='),
        is_like_a_chart_label: starts_with_y && !is_latex && !text.ends_with([';', '$']),
        ..Surroundings::default()
    };

    let mut rest = trimmed(&lexemes);
    // Wikipedia puts everything in `{\displaystyle ...}`, and an aligned block in more braces.
    // One pair stays, because `\over` needs it.
    let mut braces = None;
    for _ in 0..2 {
        if rest.symbol(0) == Some(Symbol::Open('{'))
            && rest.end_of_operand(0) == Some(rest.len())
            && rest.symbol(rest.len() - 1) == Some(Symbol::Close('}'))
        {
            braces = Some([&rest[0], &rest[rest.len() - 1]]);
            rest = trimmed(&rest[1..rest.len() - 1]);
        }
    }
    if let Some((formula, value)) = split_off_r_squared(rest, starts_with_y) {
        (rest, surroundings.r_squared) = (formula, Some(value.clone()));
    }
    if let Some(equals) = rest.iter().position(|lexeme| lexeme.symbol() == Some(Symbol::Equals)) {
        let is_aligned = equals > 0 && rest[equals - 1].written() == "&";
        if let Some(parameters) =
            parameters_of_result(&rest[..equals - usize::from(is_aligned)], text.ends_with(';'))
        {
            let names = parameters.iter().filter_map(Lexeme::name);
            surroundings.parameters = names.map(|name| name.text.clone()).collect();
            rest = trimmed(&rest[equals + 1..]);
        }
    } else if starts_with_return(rest) && !bound.contains("return") {
        rest = &rest[1..];
    }

    let mut formula = rest.to_vec();
    // In `3x + 1.` the point may only end the sentence, so it is no sign of decimal points.
    match formula.last_mut().map(|last| &mut last.kind) {
        Some(Kind::Number(last)) if last.text.ends_with('.') => {
            last.text.pop();
            last.mark = None;
        }
        _ => {}
    }
    if let Some([open, close]) = braces {
        formula.insert(0, open.clone());
        formula.push(close.clone());
    }
    (formula, surroundings)
}

/// `lexemes` without the delimiters of LaTeX's math mode, and without closing punctuation.
fn trimmed(lexemes: &[Lexeme]) -> &[Lexeme] {
    let opens =
        |word: &str| matches!(word, "$" | "&" | r"\(" | r"\[") || word.starts_with(r"\begin{");
    let closes = |word: &str| {
        matches!(word, "$" | r"\)" | r"\]" | r"\\" | r"\nonumber" | ";" | "," | ".")
            || word.starts_with(r"\end{")
    };
    let rest = &lexemes[lexemes.iter().take_while(|lexeme| opens(lexeme.written())).count()..];
    let closers = rest.iter().rev().take_while(|lexeme| closes(lexeme.written()));
    // `. . .` stands for more terms, so it stays and is refused.
    match closers.clone().filter(|lexeme| lexeme.written() == ".").count() {
        0 | 1 => &rest[..rest.len() - closers.count()],
        _ => rest,
    }
}

fn starts_with_return(lexemes: &[Lexeme]) -> bool {
    let [word, next, ..] = lexemes else { return false };
    word.written() == "return" && (next.starts_operand() || next.is_sign())
}

/// The formula before a trendline's `R² = 0.998`, and that number.
fn split_off_r_squared(lexemes: &[Lexeme], starts_with_y: bool) -> Option<(&[Lexeme], &Lexeme)> {
    let (rest, value) = match lexemes {
        [rest @ .., equals, minus, value] if equals.written() == "=" && minus.is_sign() => {
            (rest, value)
        }
        [rest @ .., equals, value] if equals.written() == "=" => (rest, value),
        _ => return None,
    };
    value.number()?;
    let start = rest.iter().rposition(|lexeme| lexeme.name().is_some())?;
    let label: String = rest[start..].iter().map(Lexeme::spelling).collect();
    if start == 0 || !matches!(&*label.to_uppercase(), "R2" | "R^2" | "R^{2}") {
        return None;
    }
    let formula = trimmed(&rest[..start]);
    let (text, bytes) = rest[start].place.piece.as_ref()?;
    let before = &text[..bytes.start];
    let is_set_apart = formula.len() < start || before.trim_end_matches(' ').ends_with('\n');
    // A label whose line break was lost. `y = x - 3R^2 = 0` is an equation instead.
    let is_like_a_label = matches!(value.written().as_bytes(), [b'0', b'.' | b',', _, _, ..]);
    let follows_trendline = starts_with_y && before.contains('x') && is_like_a_label;
    (is_set_apart || follows_trendline).then_some((formula, value))
}

/// The parameters of a left side that only names the result, as `y`, `T_{3}(x)` and `double v` do.
/// `None` for the left side of an equation, such as `2y`, `a y` or `y^2`.
fn parameters_of_result(left: &[Lexeme], is_statement: bool) -> Option<&[Lexeme]> {
    if left.is_empty() {
        return Some(left);
    }
    let left = without_declaration(left, is_statement);
    match &left[length_of_name(left)?..] {
        [] => Some(&[]),
        [open, parameters @ .., close]
            if matches!((open.written(), close.written()), ("(", ")") | ("{", "}")) =>
        {
            let is_list =
                parameters.iter().all(|l| matches!(l.symbol(), None | Some(Symbol::Comma)));
            is_list.then_some(parameters)
        }
        // An index, or Mathematica's `p[x_]`.
        [open, index @ .., close] if open.written() == "[" && close.written() == "]" => Some(index),
        _ => None,
    }
}

/// `left` without the `const double` of C, the `: f64` of Rust or the `real(8) ::` of Fortran.
fn without_declaration(left: &[Lexeme], is_statement: bool) -> &[Lexeme] {
    let left = left.rsplit(|lexeme| lexeme.written() == "::").next().unwrap_or(left);
    let left = match left {
        [name @ .., colon, ty] if colon.written() == ":" && ty.name().is_some() => name,
        _ => left,
    };
    let is_prefix = |pair: &&[Lexeme]| {
        let word = pair[0].name().map_or("", |name| &name.text);
        // In a statement, any longer word is a type. A short one may be a factor: `k y = 1;`.
        let declares = word.chars().count() > 2 && (is_statement || word.ends_with("_t"))
            || DECLARATIONS.split(' ').any(|known| known == word);
        // `\Delta T` is one quantity.
        (declares || matches!(word, "Δ" | "δ")) && pair[1].symbol().is_none()
    };
    &left[left.windows(2).take_while(is_prefix).count()..]
}

/// How many lexemes make up the name that starts `left`, with its accents, subscripts and fields.
fn length_of_name(left: &[Lexeme]) -> Option<usize> {
    let is_decoration = |lexeme: &&Lexeme| {
        lexeme.written() == "{" || ACCENTS.split(' ').any(|accent| accent == lexeme.written())
    };
    let mut at = left.iter().take_while(is_decoration).count();
    let head = left.get(at)?;
    if !head.is_input() && head.written() != "self" {
        return None;
    }
    at += 1;
    loop {
        let written = |ahead: usize| left.get(at + ahead).map_or("", Lexeme::written);
        let is_operand = |ahead: usize| left.get(at + ahead).is_some_and(|l| l.symbol().is_none());
        at = match (written(0), written(1)) {
            ("", _) => return Some(at),
            // A subscript that the lexer could not make part of the name: `T_{n+1}`.
            (word, _)
                if left[at - 1].written().ends_with('_') && (word == "{" || is_operand(0)) =>
            {
                left.end_of_operand(at)?
            }
            (".", _) if is_operand(1) => at + 2,
            ("-", ">") if is_operand(2) => at + 3,
            (word, _)
                if word.starts_with(|c| matches!(c, '}' | '_' | '\'' | '′' | '″' | '₀'..='ₜ')) =>
            {
                at + 1
            }
            _ => return Some(at),
        };
    }
}
