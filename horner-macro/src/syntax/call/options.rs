//! Reads the values of the options after the semicolon.

use super::arguments::Pair;
use super::numbers::BoundNumbers;
use super::spelling::nearest;
use crate::error::{Error, Place, Result, abridged, listed};
use crate::limits;
use crate::number::Float;
use crate::syntax::lexeme::{INTEGER_TYPES, Name};
use crate::syntax::tree::{
    Expr, ExprKind, Fma, Given, Macro, Measure, Numbers, Options, Primitive, Range, Scheme,
};
use crate::tokens::{self, starts_with};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

const MOST_EXACT_POINTS: usize = 4;

const FMA: [(&str, Fma); 3] = [("auto", Fma::Auto), ("always", Fma::Always), ("never", Fma::Never)];

/// Reads options that `kind` is known to take. The name that `var` gives is returned beside them,
/// for `inputs` to look up.
pub fn parse(
    kind: Macro,
    pairs: &[Pair],
    known: &mut BoundNumbers,
) -> Result<(Options, Option<Name>)> {
    let (mut options, mut var) = (Options::default(), None);
    let measure = |name: &str| Measure::ALL.into_iter().find(|measure| measure.option() == name);
    let has_tolerance = pairs.iter().any(|pair| measure(&pair.name.text).is_some());
    for pair in pairs {
        let (name, tokens) = (&*pair.name.text, &tokens::unwrapped(pair.value));
        let place = Place::of(tokens);
        match name {
            "fma" => options.fma = choice(name, tokens, &FMA)?,
            "scheme" => {
                options.scheme = Some(Given { value: choice(name, tokens, &Scheme::ALL)?, place })
            }
            "order" => {
                options.order = Some(Given { value: order(known.read(name, tokens)?)?, place })
            }
            "var" => var = Some(variable(tokens)?),
            "about" => options.about = Some(known.read(name, tokens)?),
            "exact_at" => options.exact_at = points(tokens, known)?,
            "type" => options.primitive = Some(Given { value: primitive(tokens)?, place }),
            "numbers" => options.numbers = Some(Given { value: numbers(tokens)?, place }),
            "into" => options.into = Some(Given { value: outputs(pair.value)?, place }),
            "within" => options.within = Some(Given { value: ends(name, tokens, known)?, place }),
            "over" => {
                let value = match range(kind, tokens, known) {
                    Err(_) if kind == Macro::Verify && !has_tolerance && may_be_rust(tokens) => {
                        Range::Rust(tokens::rejoin(&without_parentheses(tokens)))
                    }
                    range => range?,
                };
                options.over = Some(Given { value, place });
            }
            "overflow" => {
                choice(name, tokens, &[("guard", ())])?;
                options.guard = Some(pair.place.to(&place));
            }
            _ => options.tolerances.extend(measure(name).zip(Some(known.read(name, tokens)?))),
        }
    }
    if kind == Macro::Approx {
        options.over.get_or_insert(Given { value: Range::Open(None, None), place: Place::of(&[]) });
    }
    Ok((options, var))
}

fn choice<T: Copy>(option: &str, tokens: &[TokenTree], values: &[(&str, T)]) -> Result<T> {
    let written = tokens::label(tokens);
    if let Some((_, value)) = values.iter().find(|(word, _)| *word == written) {
        return Ok(*value);
    }
    let words = || values.iter().map(|(word, _)| *word);
    let help = match nearest(written.trim_matches('"'), words()) {
        Some(meant) => format!("did you mean `{option} = {meant}`?"),
        None => format!("`{option}` takes {}", listed(words())),
    };
    let message = format!("`{}` is not a value of `{option}`", abridged(&written));
    Err(Error::new(&Place::of(tokens), message).help(help))
}

fn primitive(tokens: &[TokenTree]) -> Result<Primitive> {
    let mut types: Vec<_> = Primitive::all().map(|ty| (ty.name(), ty)).collect();
    // For a mistake such as `f16`, suggest only floats, although `i16` is spelt more like it.
    if tokens::label(tokens).contains('f') {
        types.truncate(Float::ALL.len());
    }
    choice("type", tokens, &types)
}

fn numbers(tokens: &[TokenTree]) -> Result<Numbers> {
    let written = tokens::label(tokens);
    if let Some(float) = Float::ALL.into_iter().find(|float| float.name() == written) {
        return Ok(Numbers::Float(float));
    }
    if INTEGER_TYPES.contains(&&*written) || matches!(tokens, [TokenTree::Literal(_)]) {
        let message =
            format!("`numbers` takes `f32`, `f64` or a function, not `{}`", abridged(&written));
        return Err(Error::new(&Place::of(tokens), message)
            .help("for whole numbers, write a function such as `numbers = |n: i64| n`"));
    }
    Ok(Numbers::Function(tokens::rejoin(tokens)))
}

fn variable(tokens: &[TokenTree]) -> Result<Name> {
    match tokens {
        [TokenTree::Ident(ident)] => Ok(Name::of(ident)),
        _ => Err(Error::new(&Place::of(tokens), "`var` must be a name")
            .help("bind any other value to one: `x^2, x = self.t; var = x`")),
    }
}

fn order(expr: Expr) -> Result<u32> {
    let message = match &expr.kind {
        ExprKind::Number(order) if order.is_whole() => match order.to_i128() {
            Some(order) if order <= limits::DEGREE.into() => return Ok(order as u32),
            _ => "`order` is over the limit of 4,096",
        },
        _ => "`order` must be a whole number, zero or more",
    };
    Err(Error::new(&expr.place, message).help("write the highest derivative: `order = 2`"))
}

/// The entries of `[a, b]`, or else the one value. `None` if an entry is missing, or for `[a; 2]`.
fn one_or_several(tokens: &[TokenTree]) -> Option<Vec<Vec<TokenTree>>> {
    let listed = match &tokens::unwrapped(tokens)[..] {
        [TokenTree::Group(list)] if list.delimiter() == Delimiter::Bracket => {
            tokens::trees(list.stream())
        }
        _ => return Some(vec![tokens.to_vec()]),
    };
    let entries = tokens::split_at_commas(&listed);
    let has_length = listed.iter().any(|token| tokens::is_punct(token, ";"));
    let is_list = !has_length && !entries.is_empty() && entries.iter().all(|e| !e.is_empty());
    is_list.then(|| entries.into_iter().map(<[_]>::to_vec).collect())
}

/// The value of `exact_at`.
fn points(tokens: &[TokenTree], known: &mut BoundNumbers) -> Result<Vec<Expr>> {
    let Some(points) = one_or_several(tokens).filter(|points| points.len() <= MOST_EXACT_POINTS)
    else {
        return Err(Error::new(&Place::of(tokens), "`exact_at` takes from one to four points")
            .help("write `exact_at = 0` or `exact_at = [0, 0.5, 1]`"));
    };
    points.iter().map(|point| known.read("exact_at", point)).collect()
}

/// The value of `into`.
fn outputs(tokens: &[TokenTree]) -> Result<Vec<TokenStream>> {
    let Some(outputs) = one_or_several(tokens) else {
        return Err(Error::new(&Place::of(tokens), "`into` takes a slice, or a list of slices")
            .help("write `into = &mut ys`, or `into = [&mut values, &mut slopes]`"));
    };
    Ok(outputs.iter().map(|output| tokens::rejoin(output)).collect())
}

/// The value of `over`. Only `approx!` may leave an end open.
fn range(kind: Macro, tokens: &[TokenTree], known: &mut BoundNumbers) -> Result<Range> {
    match ends("over", tokens, known)?.map(|end| end.map(Box::new)) {
        [Some(low), Some(high)] => Ok(Range::Numbers(low, high)),
        [low, high] if kind == Macro::Approx => Ok(Range::Open(low, high)),
        _ => Err(malformed_range("over", tokens, None)),
    }
}

/// The ends of `a..=b`, `a..`, `..=b` or `..`.
fn ends(option: &str, tokens: &[TokenTree], known: &mut BoundNumbers) -> Result<[Option<Expr>; 2]> {
    let tokens = &without_parentheses(tokens);
    let Some((low, operator, high)) = split_range(tokens) else {
        return Err(malformed_range(option, tokens, None));
    };
    if operator != if high.is_empty() { ".." } else { "..=" } {
        return Err(malformed_range(option, tokens, (!high.is_empty()).then_some([low, high])));
    }
    let mut read =
        |end: &[TokenTree]| (!end.is_empty()).then(|| known.read(option, end)).transpose();
    Ok([read(low)?, read(high)?])
}

fn split_range(tokens: &[TokenTree]) -> Option<(&[TokenTree], &'static str, &[TokenTree])> {
    (0..tokens.len()).find_map(|at| {
        let operator =
            ["..=", "...", ".."].into_iter().find(|dots| starts_with(&tokens[at..], dots))?;
        Some((&tokens[..at], operator, &tokens[at + operator.len()..]))
    })
}

/// If only the operator is wrong, `ends` has the two ends as written, and the help repeats them.
fn malformed_range(option: &str, tokens: &[TokenTree], ends: Option<[&[TokenTree]; 2]>) -> Error {
    let help = match ends.map(|ends| ends.map(|end| abridged(&tokens::label(end)))) {
        Some([low, high]) => format!("write `{option} = {low}..={high}`"),
        None => format!("write one such as `{option} = -1.0..=1.0`"),
    };
    Error::new(&Place::of(tokens), format!("`{option}` needs a range that includes both its ends"))
        .help(help)
}

fn without_parentheses(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut tokens = tokens.to_vec();
    while let [TokenTree::Group(group)] = &tokens[..] {
        let inner = tokens::unwrapped(&tokens::trees(group.stream()));
        if group.delimiter() != Delimiter::Parenthesis || inner.len() < 2 {
            break;
        }
        tokens = inner;
    }
    tokens
}

/// Whether the tokens have a name in them, and may be a Rust expression of type `RangeInclusive`.
fn may_be_rust(tokens: &[TokenTree]) -> bool {
    let is_inclusive = |(low, operator, high): (&[TokenTree], &str, &[TokenTree])| {
        operator == "..=" && !low.is_empty() && !high.is_empty()
    };
    tokens::flattened(tokens).any(|token| matches!(token, TokenTree::Ident(_)))
        && split_range(&without_parentheses(tokens)).is_none_or(is_inclusive)
}
