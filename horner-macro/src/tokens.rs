//! Rust tokens: questions about them, and how to pass them on.
//!
//! `macro_rules!` passes on a `$name:expr` or `$name:ty` inside a group with invisible delimiters,
//! here called a *fragment*. Always use [`rejoin`], not `collect`, to turn the user's tokens back
//! into a stream, or fragments lose their grouping.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};

pub fn trees(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

pub fn is_word<'a>(token: impl Into<Option<&'a TokenTree>>, word: &str) -> bool {
    matches!(token.into(), Some(TokenTree::Ident(ident)) if ident == word)
}

pub fn is_punct<'a>(token: impl Into<Option<&'a TokenTree>>, any_of: &str) -> bool {
    matches!(token.into(), Some(TokenTree::Punct(punct)) if any_of.contains(punct.as_char()))
}

pub fn as_group<'a>(
    token: impl Into<Option<&'a TokenTree>>,
    delimiter: Delimiter,
) -> Option<&'a Group> {
    let TokenTree::Group(group) = token.into()? else { return None };
    (group.delimiter() == delimiter).then_some(group)
}

pub fn is_group<'a>(token: impl Into<Option<&'a TokenTree>>, delimiter: Delimiter) -> bool {
    as_group(token, delimiter).is_some()
}

/// Whether the group itself holds this punctuation, not counting the groups inside it.
pub fn holds(group: &Group, punct: &str) -> bool {
    group.stream().into_iter().any(|token| is_punct(&token, punct))
}

/// Whether an entry of a list starts with `name =` or `name in`.
pub fn is_named(entry: &[TokenTree]) -> bool {
    is_word(entry.get(1), "in") || is_punct(entry.get(1), "=") && !starts_with(&entry[1..], "==")
}

/// Whether `tokens` start with an operator of several characters, written without gaps.
pub fn starts_with(tokens: &[TokenTree], operator: &str) -> bool {
    operator.char_indices().all(|(at, c)| {
        matches!(tokens.get(at), Some(TokenTree::Punct(punct))
            if punct.as_char() == c && (at + 1 == operator.len() || punct.spacing() == Spacing::Joint))
    })
}

/// The tokens with each fragment replaced by its contents.
fn visible(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let open = |token: &TokenTree| match as_group(token, Delimiter::None) {
        Some(fragment) => visible(&trees(fragment.stream())),
        None => vec![token.clone()],
    };
    tokens.iter().flat_map(open).collect()
}

/// The contents of `tokens` if they are a single fragment, and otherwise `tokens` themselves.
pub fn unwrapped(tokens: &[TokenTree]) -> Vec<TokenTree> {
    match tokens {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
            unwrapped(&trees(group.stream()))
        }
        _ => tokens.to_vec(),
    }
}

/// `tokens` in written order, each group followed by what it holds.
pub fn flattened(tokens: &[TokenTree]) -> impl Iterator<Item = TokenTree> {
    let mut pending: Vec<_> = tokens.iter().rev().cloned().collect();
    std::iter::from_fn(move || {
        let token = pending.pop()?;
        if let TokenTree::Group(group) = &token {
            pending.extend(trees(group.stream()).into_iter().rev());
        }
        Some(token)
    })
}

/// The token as a block, which may be a forwarded `$body:block`.
pub fn as_block(token: &TokenTree) -> Option<Group> {
    match visible(std::slice::from_ref(token)).as_slice() {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Brace => Some(group.clone()),
        _ => None,
    }
}

/// Splits a list of expressions at its commas. An entry may start with `name =` or `name in`.
pub fn split_at_commas(mut rest: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut entries = Vec::new();
    while !rest.is_empty() {
        let mut end = rest.iter().position(|token| is_punct(token, ",")).unwrap_or(rest.len());
        if end < rest.len() && may_go_on(&rest[..end]) {
            let start = if is_named(rest) { 2 } else { 0 };
            // What is not an expression ends at its first comma, and the compiler reports it.
            end = length_of_expression(&rest[start..]).map_or(end, |length| start + length);
        }
        entries.push(&rest[..end]);
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    entries
}

/// Whether a comma after `tokens` may belong to their expression. It can only be among a closure's
/// parameters, or after a `<` that is still open. Asking this first keeps syn off the usual path.
fn may_go_on(tokens: &[TokenTree]) -> bool {
    let mut open = 0_usize;
    for (at, token) in tokens.iter().enumerate() {
        let closes = is_punct(token, ">") && !is_punct(tokens[..at].last(), "-");
        open = (open + usize::from(is_punct(token, "<"))).saturating_sub(usize::from(closes));
    }
    open > 0 || tokens.iter().any(|token| is_punct(token, "|"))
}

/// How many of `tokens` make the expression that starts them, if a comma or nothing follows it.
fn length_of_expression(tokens: &[TokenTree]) -> Option<usize> {
    let remainder = |input: ParseStream| input.parse::<syn::Expr>().and_then(|_| input.parse());
    // What a bracket holds cannot move the end, so syn is spared it. That is quicker, and the
    // contents may be code that only the compiler can read.
    let outline = tokens.iter().map(|token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => quote!([a]),
        TokenTree::Group(group) if group.delimiter() != Delimiter::None => {
            Group::new(group.delimiter(), TokenStream::new()).into_token_stream()
        }
        token => token.to_token_stream(),
    });
    let after: TokenStream = remainder.parse2(outline.collect()).ok()?;
    let length = tokens.len().checked_sub(after.into_iter().count())?;
    tokens.get(length).is_none_or(|next| is_punct(next, ",")).then_some(length)
}

/// Joins tokens into a stream again, so that every fragment keeps its grouping, at any depth.
///
/// rustc ignores the invisible group of a fragment that a procedural macro has taken out of its
/// stream, which would turn `$e * 2` into `a + b * 2`. So such a fragment gets real parentheses
/// if a neighbour could split it. Fragments inside the groups of `tokens` were never taken out,
/// so rustc still honours them, and those groups are passed on untouched.
pub fn rejoin(tokens: &[TokenTree]) -> TokenStream {
    let protect = |(at, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) if needs_parentheses(group, &tokens[..at], &tokens[at + 1..]) => {
            Group::new(Delimiter::Parenthesis, group.stream()).into()
        }
        _ => token.clone(),
    };
    tokens.iter().enumerate().map(protect).collect()
}

fn needs_parentheses(group: &Group, before: &[TokenTree], after: &[TokenTree]) -> bool {
    const OPERATORS: &str = "+-*/%^&|!<>=.?@";
    // `&mut` and `&raw const` are operators too. After the others, a struct's `{` would end the
    // expression.
    const PREFIXES: [&str; 6] = ["mut", "const", "if", "while", "match", "in"];
    if group.delimiter() != Delimiter::None {
        return false;
    }
    let (previous, next) = (before.last(), after.first());
    let is_operand = is_punct(previous, OPERATORS)
        || PREFIXES.iter().any(|word| is_word(previous, word))
        || is_punct(next, OPERATORS)
        || is_word(next, "as")
        || is_group(next, Delimiter::Parenthesis)
        || is_group(next, Delimiter::Bracket);
    // In `n as $ty < 2`, a bare type would take the `<` for the start of its arguments.
    is_operand && is_compound(group) || is_word(previous, "as") && is_punct(next, "<")
}

/// Whether the fragment is more than one token, lifetime or path.
fn is_compound(fragment: &Group) -> bool {
    let tokens = visible(&trees(fragment.stream()));
    let is_lifetime = tokens.len() == 2 && is_punct(&tokens[0], "'");
    tokens.len() > 1
        && !is_lifetime
        && syn::parse2::<syn::TypePath>(tokens.into_iter().collect()).is_err()
}

/// The identifier's text without any `r#`.
pub fn bare(ident: &Ident) -> String {
    let text = ident.to_string();
    if let Some(bare) = text.strip_prefix("r#") { bare.into() } else { text }
}

/// The tokens as text. Printing hides fragments, so parentheses show their grouping at every depth.
pub fn printed(tokens: &[TokenTree]) -> String {
    fn with_parentheses(tokens: &[TokenTree]) -> TokenStream {
        let descend = |token| match token {
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), with_parentheses(&trees(group.stream()))).into()
            }
            token => token,
        };
        rejoin(tokens).into_iter().map(descend).collect()
    }
    with_parentheses(tokens).to_string()
}

/// The tokens as a message shows them: without the extra spaces that some compilers print.
pub fn label(tokens: &[TokenTree]) -> String {
    let mut label = String::new();
    for word in printed(tokens).split_whitespace() {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let tight = label.is_empty()
            || label.ends_with(['.', ':', '(', '[', '{', '!'])
            || word == "!" && label.ends_with(is_word)
            || word.starts_with(['.', ':', ',', ';', ')', ']', '}'])
            || word.starts_with(['(', '['])
                && label.ends_with(|c| is_word(c) || c == ']' || c == ')');
        label += if tight { "" } else { " " };
        label += word;
    }
    label
}
