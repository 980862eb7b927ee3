//! The LaTeX commands in a string.

use super::cursor::{Bracket, Lexer, enclosed, leading};
use crate::error::{Error, Result, abridged};
use crate::syntax::lexeme::{Kind, Lexeme, Symbol, continues_name};

/// The commands for α to ω, in Unicode's order. `varsigma` is the final sigma, ς.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho varsigma sigma tau upsilon phi chi psi omega";

/// The commands that only change spacing or size.
const LAYOUT: &str = ", ; : ! quad qquad thinspace displaystyle textstyle left right big bigl \
    bigr Big Bigl Bigr bigg biggl biggr Bigg Biggl Biggr";

/// The name of the command after a backslash: a run of letters, or any one other character.
fn command(after: &str) -> &str {
    match leading(after, |c| c.is_ascii_alphabetic()) {
        "" => &after[..after.chars().next().map_or(0, char::len_utf8)],
        word => word,
    }
}

fn greek_letter(command: &str) -> Option<char> {
    let position = |name: &str| GREEK.split(' ').position(|known| known == name);
    let (first, index) = match command.strip_prefix(|c: char| c.is_ascii_uppercase()) {
        Some(rest) => ('Α', position(&(command[..1].to_lowercase() + rest))?),
        None => ('α', position(command).or_else(|| position(command.strip_prefix("var")?))?),
    };
    char::from_u32(first as u32 + index as u32).filter(|letter| letter.is_alphabetic())
}

impl<'a> Lexer<'a> {
    /// Reads the command that starts at a backslash.
    pub(super) fn latex(&mut self) -> Result<()> {
        let command = command(&self.rest()[1..]);
        let length = 1 + command.len();
        let after = &self.rest()[length..];
        if let Some(arguments) = self.styling(command, after) {
            self.open.push(Bracket::Styling);
            self.at += length + arguments;
            return Ok(());
        }
        match command {
            "frac" | "dfrac" | "tfrac" => {
                self.symbol(Symbol::Frac, length);
                if self.bare_argument()? {
                    self.bare_argument()?;
                }
            }
            "over" => self.symbol(Symbol::Over, length),
            "cdot" => self.symbol(Symbol::TypesetTimes('·'), length),
            "times" => self.symbol(Symbol::TypesetTimes('×'), length),
            "mapsto" | "approx" | "equiv" | "coloneqq" => self.symbol(Symbol::Equals, length),
            // These are brackets: the next step reads them without the backslash.
            "{" | "}" => self.at += 1,
            " " | "\n" => self.at += length,
            "begin" | "end" => {
                let environment = enclosed(after, '{', '}', |c| c.is_alphabetic() || c == '*');
                self.symbol(Symbol::Other, length + environment.map_or(0, |name| name.len() + 2));
            }
            _ if LAYOUT.split(' ').any(|known| known == command) => self.at += length,
            _ => match greek_letter(command) {
                Some(letter) => self.greek(letter, command)?,
                None => self.symbol(Symbol::Other, length),
            },
        }
        Ok(())
    }

    /// For `\text{` or `\color{grey}{`, how many bytes after the command the styled part starts.
    fn styling(&self, command: &str, after: &str) -> Option<usize> {
        let colour = match command {
            "text" | "mathrm" | "mathit" | "operatorname" => 0,
            "color" => enclosed(after, '{', '}', char::is_alphanumeric)?.len() + 2,
            _ => return None,
        };
        // After a caret the braces do group.
        let raised = self.out.last().and_then(Lexeme::symbol) == Some(Symbol::Caret);
        let styled = after[colour..].trim_start_matches(' ').strip_prefix('{')?;
        (!raised).then_some(after.len() - styled.len())
    }

    /// Reads `\beta` as the name `β`, and `\beta_1` or `\beta_{1}` as `β_1`.
    fn greek(&mut self, letter: char, command: &'a str) -> Result<()> {
        let mut length = 1 + command.len();
        if *self.greek.entry(letter).or_insert(command) != command {
            let other = self.greek[&letter];
            let message = format!(r"`\{command}` and `\{other}` are both the name `{letter}`");
            return Err(Error::new(&self.next_bytes(length), message)
                .help("use one command if they are one value, and another name if they are two"));
        }
        let mut name = letter.to_string();
        if let Some(after) = self.rest()[length..].strip_prefix('_') {
            // As in TeX, `\beta_1x` is β₁ times x.
            let braced = enclosed(after, '{', '}', continues_name);
            let subscript =
                braced.unwrap_or_else(|| match leading(after, |c| c.is_ascii_digit()) {
                    "" if after.starts_with(|c: char| c.is_ascii_alphabetic()) => &after[..1],
                    digits => digits,
                });
            length += 1 + subscript.len() + braced.map_or(0, |_| 2);
            name = format!("{name}_{subscript}");
        }
        let name = self.name_of(&name, length)?;
        self.push(Kind::Name(name), length);
        Ok(())
    }

    /// Reads an argument of `\frac` that has no braces, which TeX allows for one digit or letter,
    /// and says whether there was one. The grammar gets it in braces.
    pub(super) fn bare_argument(&mut self) -> Result<bool> {
        self.at += leading(self.rest(), |c| matches!(c, ' ' | '\n')).len();
        let (rest, start) = (self.rest(), self.at);
        match rest.chars().next() {
            Some('0'..='9') => self.number(&rest[..1])?,
            Some('a'..='z' | 'A'..='Z') => self.push(Kind::Name(self.name_of(&rest[..1], 1)?), 1),
            Some('\\') if greek_letter(command(&rest[1..])).is_some() => self.latex()?,
            _ => return Ok(false),
        }
        let place = self.place(start..self.at);
        let brace = |symbol| Lexeme { kind: Kind::Symbol(symbol), place: place.clone() };
        self.out.insert(self.out.len() - 1, brace(Symbol::Open('{')));
        self.out.push(brace(Symbol::Close('}')));
        Ok(true)
    }
}

/// The error for a command that has no place in a formula.
pub fn unknown(command: &Lexeme) -> Error {
    let message = format!("`{}` is not part of a polynomial", abridged(command.written()));
    Error::new(&command.place, message)
        .help(r"the LaTeX that is read is `\frac`, `\cdot`, `\times`, Greek letters, brackets and spacing")
}
