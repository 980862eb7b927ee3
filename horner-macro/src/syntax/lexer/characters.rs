//! Unicode has many look-alikes for each character of a formula. This turns them into one.

/// `text` with look-alikes made plain, invisible characters dropped and line breaks made `\n`.
pub fn plain(text: &str) -> String {
    // LaTeX writes a decimal comma as `{,}`, so that no space follows it.
    let text = (0..10).fold(text.to_string(), |text, digit| {
        text.replace(&format!("{digit}{{,}}"), &format!("{digit},"))
    });
    text.replace("\r\n", "\n").chars().filter_map(plain_character).collect()
}

fn plain_character(c: char) -> Option<char> {
    let counted_from = |first: char, plain: char, period: u32| {
        char::from_u32(plain as u32 + (c as u32 - first as u32) % period)
    };
    match c {
        ' '..='~' => Some(c),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        // MathML's invisible times.
        '\u{2062}' => Some(' '),
        '\u{2010}'..='\u{2015}' | '−' | '˗' | '⁃' | '➖' | '﹘' | '﹣' => Some('-'),
        '➕' | '﹢' => Some('+'),
        '∗' | '⁎' | '﹡' => Some('*'),
        '⋅' | '∙' | '•' => Some('·'),
        '⨯' | '✕' | '✖' => Some('×'),
        '⁄' | '∕' | '÷' => Some('/'),
        'ˆ' => Some('^'),
        '≔' => Some('='),
        '∆' => Some('Δ'),
        '！'..='～' => counted_from('！', '!', 94),
        // The mathematical alphabets: each has 26 capitals, then 26 small letters.
        '\u{1d400}'..='\u{1d6a3}' => counted_from('\u{1d400}', 'A', 52).map(|letter| {
            if letter > 'Z' { (letter as u8 - 26 - b'A' + b'a') as char } else { letter }
        }),
        'ℎ' => Some('h'),
        '𝛼'..='𝜔' => counted_from('𝛼', 'α', 25),
        '\u{1d7ce}'..='\u{1d7ff}' => counted_from('\u{1d7ce}', '0', 10),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    }
}
