//! Text whose meaning depends on its lines and columns, which the lexer would not see.

use crate::error::{Error, Place, Result};
use std::ops::Range;

/// `place` locates bytes of `text`.
pub fn check(text: &str, place: impl Fn(Range<usize>) -> Place) -> Result<()> {
    let mut start = text.len() - text.trim_start().len();
    for (index, line) in text.trim().split_inclusive('\n').enumerate() {
        let (content, goes_on) = (line.trim(), line.ends_with('\n'));
        let indent = line.len() - line.trim_start().len();
        let refusal = if goes_on && holds_only_integers(content) {
            Some((0..content.len(), "the exponents of the line below"))
        } else if index > 0 && starts_with_continuation_mark(content, indent) {
            Some((0..1, "Fortran's mark for a line that goes on"))
        } else {
            fraction_bar(content, goes_on).map(|bar| (bar, "two signs, a dash or a fraction bar"))
        };
        if let Some((bytes, what)) = refusal {
            let place = place(start + indent + bytes.start..start + indent + bytes.end);
            return Err(Error::new(&place, format!("this is unclear: it may be {what}"))
                .help("write the formula on one line, as in `x^2 - (x + 1)/2`"));
        }
        start += line.len();
    }
    Ok(())
}

/// NumPy's `poly1d`, SymPy's `pprint` and Maxima print exponents on a line of their own.
fn holds_only_integers(line: &str) -> bool {
    !line.is_empty() && line.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b' '))
}

/// Fixed-form Fortran takes any character in the sixth column. These would read as arithmetic.
fn starts_with_continuation_mark(line: &str, indent: usize) -> bool {
    let in_sixth_column = indent == 5;
    match line.as_bytes() {
        [b'0'..=b'9', b' ', b' ', ..] => true,
        [b'0'..=b'9', b' ', ..] => in_sixth_column,
        [b'*' | b'-' | b'/', ..] => {
            in_sixth_column && line[1..].trim_start().starts_with(['+', '-'])
        }
        _ => false,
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
