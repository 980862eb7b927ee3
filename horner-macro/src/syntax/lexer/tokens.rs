//! The lexer for a formula written as Rust tokens.

use super::number::{self, Dialect};
use crate::error::{Error, Place, Result, abridged};
use crate::limits::{self, Limit};
use crate::syntax::lexeme::{Kind, Lexeme, Method, Name, POWER_FUNCTIONS, RustValue, Symbol};
use crate::syntax::lexeme::{closing, context_of, float_symbol, is_keyword, is_library_power};
use crate::syntax::tree::{Basis, Comparison, Macro};
use crate::tokens::{self, as_group, holds, is_group, is_punct, is_word, starts_with};
use proc_macro2::{Delimiter, Group, Ident, Literal, Spacing, TokenTree};

pub fn lex(kind: Macro, tokens: &[TokenTree]) -> Result<Vec<Lexeme>> {
    let (out, is_approx) = (Vec::with_capacity(2 * tokens.len()), kind == Macro::Approx);
    let mut lexer = Lexer { out, depth: 0, is_approx, expects_branch: false };
    lexer.all(tokens)?;
    Ok(lexer.out)
}

struct Lexer {
    out: Vec<Lexeme>,
    depth: usize,
    /// Only `approx!` reads conditions, and the methods and constants of Rust's floats.
    is_approx: bool,
    /// True after `if` or `else`. The next braces then hold a formula, and not a Rust value.
    expects_branch: bool,
}

type Reader = fn(&mut Lexer, &[TokenTree]) -> Result<()>;

/// Each method that takes `rest` reads from its start, and returns how many tokens it used.
impl Lexer {
    fn all(&mut self, mut rest: &[TokenTree]) -> Result<()> {
        while let Some(token) = rest.first() {
            if let Some((symbol, used)) = self.approx_symbol(rest)? {
                self.expects_branch |= matches!(symbol, Symbol::If | Symbol::Else);
                self.push(Kind::Symbol(symbol), Place::of(&rest[..used]));
                rest = &rest[used..];
                continue;
            }
            let used = match token {
                TokenTree::Punct(punct) => self.punct(punct.as_char(), rest),
                TokenTree::Literal(literal) => self.literal("", literal, rest),
                TokenTree::Ident(ident) => self.ident(ident, rest),
                TokenTree::Group(group) => self.group(group, rest),
            };
            rest = &rest[used?..];
        }
        Ok(())
    }

    fn push(&mut self, kind: Kind, place: Place) {
        self.out.push(Lexeme { kind, place });
    }

    /// The symbol that starts `rest` and its length in tokens, if it is one that only `approx!` has.
    fn approx_symbol(&self, rest: &[TokenTree]) -> Result<Option<(Symbol, usize)>> {
        if !self.is_approx {
            return Ok(None);
        }
        let comparison = Comparison::ALL.into_iter().find(|entry| starts_with(rest, entry.0));
        if let Some((operator, comparison)) = comparison {
            return Ok(Some((Symbol::Compare(comparison), operator.len())));
        }
        Ok(match rest {
            [word, ..] if is_word(word, "if") => Some((Symbol::If, 1)),
            [word, ..] if is_word(word, "else") => Some((Symbol::Else, 1)),
            [_, TokenTree::Ident(name), ..] if is_method(rest) && !is_power_method(rest) => {
                let method = Method::named(&tokens::bare(name), &Place::token(name.span()))?;
                Some((Symbol::Method(method), 2))
            }
            _ => {
                let mut used = usize::from(!starts_with(rest, "::"));
                while used + 2 < rest.len() && starts_with(&rest[used..], "::") {
                    used += 3;
                }
                if used < 2 && !is_group(rest.first(), Delimiter::None) {
                    return Ok(None);
                }
                let path = tokens::label(&rest[..used]).replace(' ', "");
                let is_called = is_group(rest.get(used), Delimiter::Parenthesis);
                float_symbol(&path, is_called, &Place::of(&rest[..used]))?.zip(Some(used))
            }
        })
    }

    /// What to do about Rust code that a formula cannot hold. `otherwise` is for a polynomial.
    fn help_for_rust(&self, otherwise: &str) -> String {
        match (self.is_approx, self.expects_branch) {
            (true, true) => {
                "a condition is one comparison, by `<`, `<=`, `>` or `>=`; for more, write `else if`"
            }
            (true, false) => "work out the argument in a binding, as in `exp(x), x = n as f32`",
            (false, _) => otherwise,
        }
        .into()
    }

    fn punct(&mut self, c: char, rest: &[TokenTree]) -> Result<usize> {
        let (symbol, used) = match (c, rest.get(1)) {
            ('+', _) => (Symbol::Plus, 1),
            ('-', _) => (Symbol::Minus, 1),
            ('*', _) if is_joined_to(rest, "*") => (Symbol::Caret, 2),
            ('*', _) => (Symbol::Times, 1),
            ('/', _) => (Symbol::Slash, 1),
            ('^', _) => (Symbol::Caret, 1),
            (',', _) => (Symbol::Comma, 1),
            ('.', _) if is_joined_to(rest, "^") => (Symbol::Caret, 2),
            ('.', _) if is_joined_to(rest, "*") => (Symbol::Times, 2),
            ('.', _) if is_joined_to(rest, "/") => (Symbol::Slash, 2),
            ('.', _) if is_power_method(rest) => (Symbol::PowMethod, 2),
            ('.', Some(TokenTree::Literal(digits))) => {
                return Ok(1 + self.literal(".", digits, &rest[1..])?);
            }
            _ => return Err(self.stray(c, rest)),
        };
        self.push(Kind::Symbol(symbol), Place::of(&rest[..used]));
        Ok(used)
    }

    fn stray(&self, c: char, rest: &[TokenTree]) -> Error {
        let before = self.out.last().filter(|_| !is_group(rest.get(2), Delimiter::Parenthesis));
        let number = before.filter(|lexeme| lexeme.number().is_some());
        if let ('.', Some(number), Some(TokenTree::Ident(word))) = (c, number, rest.get(1)) {
            let (digits, word) = (abridged(&number.spelling()), abridged(&word.to_string()));
            let message =
                format!("Rust reads `{digits}.{word}` as a field, not as an exponent or a product");
            return Error::new(&number.place.to(&Place::of(&rest[..2])), message)
                .help(format!("write `{digits}.0{word}`, or put the formula in a string"));
        }
        let help = match c {
            '=' if !self.expects_branch => {
                "write only the right-hand side; a binding follows a comma: `x^2, x = 2.0`".into()
            }
            _ => {
                self.help_for_rust("put Rust code in braces, `{...}`, and pasted text in a string")
            }
        };
        Error::new(&Place::of(&rest[..1]), format!("`{c}` is not part of a polynomial")).help(help)
    }

    /// `point` is `.` if the user wrote `.5`, which Rust's lexer splits into two tokens.
    fn literal(&mut self, point: &str, literal: &Literal, rest: &[TokenTree]) -> Result<usize> {
        let place = Place::token(literal.span());
        let mut text = literal.to_string();
        // Only another procedural macro can make a negative literal.
        if text.starts_with('-') {
            self.push(Kind::Symbol(Symbol::Minus), place.clone());
            text.remove(0);
        }
        if !text.starts_with(|c: char| c.is_ascii_digit()) {
            let message = format!("expected a number, found `{}`", abridged(&text));
            return Err(Error::new(&place, message).help("a string must hold the whole formula"));
        }
        text.insert_str(0, point);
        let numeral = number::scan(&text, Dialect::Rust, &|_| place.clone())?;
        let suffix = &text[numeral.text.len()..];
        self.push(Kind::Number(numeral), place.clone());
        if suffix.is_empty() {
            return Ok(1);
        }
        let name = Name::in_literal(suffix, &place, context_of(place.first))?;
        self.name(Name { is_suffix: true, ..name }, place, rest)
    }

    fn ident(&mut self, ident: &Ident, rest: &[TokenTree]) -> Result<usize> {
        let (name, place) = (Name::of(ident), Place::token(ident.span()));
        if name.text == "_" || is_keyword(&name.text) && *ident == name.text {
            return Err(Error::new(&place, format!("`{ident}` is not part of a polynomial"))
                .help(self.help_for_rust("put Rust code in braces: `{n as f64}`")));
        }
        self.name(name, place, rest)
    }

    fn name(&mut self, name: Name, place: Place, rest: &[TokenTree]) -> Result<usize> {
        if let (Some(basis), Some(call)) = (Basis::named(&name.text), two_arguments(rest.get(1))) {
            self.push(Kind::Symbol(Symbol::List(basis)), place);
            return Ok(1 + self.bracketed('(', call, Self::list_and_argument)?);
        }
        match self.accessors(&rest[1..]) {
            0 if !is_punct(rest.get(1), "!") => {
                self.push(Kind::Name(name), place);
                Ok(1)
            }
            _ => self.value(name.ident.into(), rest),
        }
    }

    /// Reads `LIST, argument`. A list that is not written out in brackets is any Rust expression.
    fn list_and_argument(&mut self, arguments: &[TokenTree]) -> Result<()> {
        let written = tokens::split_at_commas(arguments)[0];
        let list = tokens::unwrapped(written);
        let borrowed =
            if is_punct(list.first(), "&") { tokens::unwrapped(&list[1..]) } else { list.clone() };
        match (&list[..], &borrowed[..]) {
            (_, [TokenTree::Group(group)])
                if group.delimiter() == Delimiter::Bracket && !holds(group, ";") =>
            {
                self.all(&borrowed)?;
            }
            ([] | [TokenTree::Ident(_) | TokenTree::Literal(_)], _) => self.all(&list)?,
            _ => self.push(Kind::Value(RustValue::of(written)), Place::of(written)),
        }
        self.all(&arguments[written.len()..])
    }

    /// Reads a Rust value: `head`, in place of the first token, and the paths, fields and indices
    /// after it.
    fn value(&mut self, head: TokenTree, rest: &[TokenTree]) -> Result<usize> {
        let used = 1 + self.accessors(&rest[1..]);
        let mut tokens = [&[head], &rest[1..used]].concat();
        let is_macro = is_punct(rest.get(used), "!") && rest.len() > used + 1;
        let is_call = is_group(rest.get(used), Delimiter::Parenthesis)
            && matches!(tokens[used - 1], TokenTree::Ident(_));
        if is_call && is_power_call(&tokens, &rest[used]) {
            self.push(Kind::Symbol(Symbol::PowFunction), Place::of(&tokens));
            return Ok(used);
        }
        if is_macro || is_call {
            tokens.extend_from_slice(&rest[used..=used + usize::from(is_macro)]);
            let call = abridged(&tokens::label(&tokens));
            if self.is_approx {
                let message = format!("`approx!` cannot see what `{call}` computes");
                return Err(Error::new(&Place::of(&tokens), message)
                    .help("write the formula out, as in `exp(x)` or `x.exp()`"));
            }
            let message = format!("`{call}` is a call, which a polynomial cannot hold");
            return Err(Error::new(&Place::of(&tokens), message)
                .help(format!("to use its value, write `{{{call}}}`; to multiply, write `*`")));
        }
        self.push(Kind::Value(RustValue::of(&tokens)), Place::of(&tokens));
        Ok(used)
    }

    fn group(&mut self, group: &Group, rest: &[TokenTree]) -> Result<usize> {
        if let Some(branch) = self.expects_branch.then(|| tokens::as_block(&rest[0])).flatten() {
            self.expects_branch = false;
            return self.bracketed('{', &branch, Self::all);
        }
        match group.delimiter() {
            Delimiter::Brace => self.value(rest[0].clone(), rest),
            Delimiter::Parenthesis => self.bracketed('(', group, Self::all),
            Delimiter::Bracket => self.bracketed('[', group, Self::all),
            Delimiter::None => self.forwarded(group, rest),
        }
    }

    /// Reads a fragment that `macro_rules!` passed on. It is notation if it has a `^` or only
    /// arithmetic on numbers, and otherwise one Rust value.
    fn forwarded(&mut self, group: &Group, rest: &[TokenTree]) -> Result<usize> {
        let inner = tokens::unwrapped(&rest[..1]);
        if let [TokenTree::Ident(ident)] = &inner[..] {
            return self.ident(ident, rest);
        }
        if starts_with(&rest[1..], "::") {
            return self.value(rest[0].clone(), rest);
        }
        if self.accessors(&rest[1..]) > 0 {
            // In `$e[0]`, the index applies to the whole of `$e`.
            let mut visible = Group::new(Delimiter::Parenthesis, group.stream());
            visible.set_span(group.span());
            return self.value(visible.into(), rest);
        }
        let is_rust = tokens::flattened(&inner).any(|token| match token {
            TokenTree::Punct(punct) => !"+-*/.".contains(punct.as_char()),
            token => matches!(token, TokenTree::Ident(_)),
        });
        if is_rust && !tokens::flattened(&inner).any(|token| is_punct(&token, "^")) {
            return self.value(rest[0].clone(), rest);
        }
        self.bracketed('(', group, Self::all)
    }

    /// How many of `tokens` are `::path`, `.field` or `[index]`.
    fn accessors(&self, tokens: &[TokenTree]) -> usize {
        let mut rest = tokens;
        loop {
            let length = match rest {
                [TokenTree::Group(index), ..] if index.delimiter() == Delimiter::Bracket => 1,
                [TokenTree::Punct(dot), TokenTree::Ident(_) | TokenTree::Literal(_), ..]
                    if dot.as_char() == '.'
                        && !is_power_method(rest)
                        && !(self.is_approx && is_method(rest)) =>
                {
                    2
                }
                [_, TokenTree::Punct(_), TokenTree::Ident(_), ..] if starts_with(rest, "::") => 3,
                _ => return tokens.len() - rest.len(),
            };
            rest = &rest[length..];
        }
    }

    fn bracketed(&mut self, open: char, group: &Group, read_contents: Reader) -> Result<usize> {
        let start = Place::token(group.span_open());
        if self.depth == limits::NESTING {
            return Err(Limit::Nesting.at(&start));
        }
        self.depth += 1;
        self.push(Kind::Symbol(Symbol::Open(open)), start);
        read_contents(self, &tokens::trees(group.stream()))?;
        self.push(Kind::Symbol(Symbol::Close(closing(open))), Place::token(group.span_close()));
        self.depth -= 1;
        Ok(1)
    }
}

/// Whether `second` follows the first token with no gap, as in `**` and `.^`.
///
/// These are not Rust's operators, so rust-analyzer forgets that they were joined. It gives every
/// token one position, and then no gap is found either.
fn is_joined_to(tokens: &[TokenTree], second: &str) -> bool {
    let [TokenTree::Punct(first), next, ..] = tokens else { return false };
    is_punct(next, second)
        && (first.spacing() == Spacing::Joint || first.span().end() == next.span().start())
}

/// Whether `tokens` start with `.name(...)`.
fn is_method(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [dot, TokenTree::Ident(_), arguments, ..]
        if is_punct(dot, ".") && is_group(arguments, Delimiter::Parenthesis))
}

/// Whether `tokens` start with `.powi(n)` or its kin. With two arguments it is no method.
fn is_power_method(tokens: &[TokenTree]) -> bool {
    let [_, method, arguments, ..] = tokens else { return false };
    POWER_FUNCTIONS.iter().any(|name| is_word(method, name))
        && as_group(arguments, Delimiter::Parenthesis).is_some_and(|group| !holds(group, ","))
}

/// Whether this is `Math.pow(x, 2)` or its kin.
fn is_power_call(path: &[TokenTree], arguments: &TokenTree) -> bool {
    two_arguments(Some(arguments)).is_some()
        && is_library_power(&tokens::label(path).replace(' ', ""))
}

/// The token, if it is parentheses around two arguments or more.
fn two_arguments(token: Option<&TokenTree>) -> Option<&Group> {
    as_group(token, Delimiter::Parenthesis).filter(|group| holds(group, ","))
}
