//! Text whose meaning depends on its lines and columns, which the lexer does not see.

use crate::error::{Error, Place, Result};
use std::ops::Range;

/// Fixed-form Fortran continues a line if the next one has any character after this many spaces.
const MARK_INDENT: usize = 5;

/// Fixed-form Fortran has this many columns for code, and may end them in the middle of a number.
const FULL_LINE: usize = 66;

/// `place` locates bytes of `text`. `is_fortran` says whether a text is a valid Fortran formula.
pub fn check(
    text: &str,
    place: impl Fn(Range<usize>) -> Place,
    is_fortran: impl Fn(String) -> bool,
) -> Result<()> {
    let refuse = |bytes, what: &str, help: &str| {
        Err(Error::new(&place(bytes), format!("this is unclear: it may be {what}")).help(help))
    };
    let refuse_mark = |at: usize| {
        let what = "part of the formula, or Fortran's continuation mark for a line that goes on";
        refuse(at..at + 1, what, "join the lines, and leave out each continuation mark")
    };
    const ON_ONE_LINE: &str = "put the formula on one line, as in `x^2 - (x + 1)/2`";

    let mut start = text.len() - text.trim_start().len();
    // The text as fixed-form Fortran would read it, and the first mark that makes a difference.
    let (mut joined, mut first_mark) = (String::new(), None);
    let mut above = "";
    for line in text.trim().split_inclusive('\n') {
        let (content, goes_on) = (line.trim(), line.ends_with('\n'));
        let indent = line.len() - line.trim_start().len();
        let at = start + indent;
        start += line.len();
        if content.is_empty() {
            continue;
        }
        if goes_on && holds_only_integers(content) {
            return refuse(at..at + content.len(), "the exponents of the line below", ON_ONE_LINE);
        }
        if let Some(bar) = fraction_bar(content, goes_on) {
            let what = "two signs, a dash or a fraction bar";
            return refuse(at + bar.start..at + bar.end, what, ON_ONE_LINE);
        }
        if !above.is_empty() && starts_with_numbered_mark(content, indent) {
            return refuse_mark(at);
        }
        if indent == MARK_INDENT && may_start_with_mark(content, above, text) {
            let splits_word = above.len() >= FULL_LINE
                && above.ends_with(is_in_word)
                && content[1..].starts_with(is_in_word);
            // A `+` that splits no number means the same in both readings.
            if splits_word || !content.starts_with('+') {
                first_mark.get_or_insert(at);
            }
            joined.extend([if splits_word { "" } else { " " }, &content[1..]]);
        } else {
            joined.extend(["\n", content]);
        }
        above = content;
    }
    match first_mark {
        Some(at) if is_fortran(joined) => refuse_mark(at),
        _ => Ok(()),
    }
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '.'
}

/// NumPy's `poly1d`, SymPy's `pprint` and Maxima print exponents on a line of their own.
fn holds_only_integers(line: &str) -> bool {
    line.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b' '))
}

/// A digit that stands apart at the start of a line, as when continuation lines are numbered.
fn starts_with_numbered_mark(line: &str, indent: usize) -> bool {
    match line.as_bytes() {
        [b'0'..=b'9', b' ', b' ', ..] => true,
        [b'0'..=b'9', b' ', ..] => indent == MARK_INDENT,
        _ => false,
    }
}

/// Whether the first character of a line, which is in the sixth column, may be a continuation mark.
fn may_start_with_mark(line: &str, above: &str, text: &str) -> bool {
    match line.as_bytes() {
        // The lexer skips `&` and `@`, and to Fortran a zero is no mark.
        _ if above.ends_with('&') => false,
        [b'&' | b'@' | b'0', ..] => false,
        // Numbered marks start at 1. Other numbers may just line up under what follows `y = (`.
        [b'2'..=b'9' | b'.', ..] => {
            let start = text.trim_start_matches('\n').get(..MARK_INDENT).unwrap_or("");
            !start.ends_with('(') && !start.ends_with("= ")
        }
        [b'1', ..] => true,
        [first, second, ..] if first.is_ascii_alphabetic() => *second == b' ',
        [first, ..] => first.is_ascii_punctuation(),
        [] => false,
    }
}

/// A run of dashes, or the short bar of `+ -` with its denominator on the next line.
fn fraction_bar(line: &str, goes_on: bool) -> Option<Range<usize>> {
    if let Some(start) = line.find("--") {
        return Some(start..line.len() - line[start..].trim_start_matches('-').len());
    }
    let before = line.strip_suffix('-')?;
    (goes_on && before.trim_end().ends_with(['+', '-'])).then_some(before.len()..line.len())
}
