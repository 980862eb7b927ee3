//! The options after the semicolon, and which macro takes which.

use super::arguments::Pair;
use super::spelling::nearest;
use crate::error::{Error, Place, Result, abridged};
use crate::limits;
use crate::number::Float;
use crate::syntax::lexeme::INTEGER_TYPES;
use crate::syntax::lexeme::{Lexeme, Name};
use crate::syntax::tree::{
    Expr, ExprKind, Fma, Given, Macro, Measure, Numbers, Options, Primitive, Range, Scheme,
};
use crate::syntax::{grammar, reading};
use crate::tokens::{self, starts_with};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::HashSet;

const OPTIONS: [&str; 14] = [
    "fma",
    "scheme",
    "order",
    "var",
    "about",
    "type",
    "over",
    "max_error",
    "max_rel_error",
    "max_ulp",
    "overflow",
    "exact_at",
    "numbers",
    "into",
];

const FMA: [(&str, Fma); 3] = [("auto", Fma::Auto), ("always", Fma::Always), ("never", Fma::Never)];

pub const SCHEMES: [(&str, Scheme); 5] = [
    ("horner", Scheme::Horner),
    ("estrin", Scheme::Estrin),
    ("latency", Scheme::Latency),
    ("compensated", Scheme::Compensated),
    ("triangle", Scheme::Triangle),
];

pub fn is_option(name: &str) -> bool {
    OPTIONS.contains(&name)
}

pub fn macro_name(kind: Macro) -> &'static str {
    match kind {
        Macro::Poly => "poly!",
        Macro::Derivs => "derivs!",
        Macro::Taylor => "taylor!",
        Macro::Coeffs => "coeffs!",
        Macro::Explain => "explain!",
        Macro::Verify => "verify!",
        Macro::Approx => "approx!",
    }
}

fn gives_derivatives(kind: Macro) -> bool {
    matches!(kind, Macro::Derivs | Macro::Taylor)
}

fn takes(kind: Macro, option: &str) -> bool {
    match option {
        "exact_at" => kind == Macro::Approx,
        "numbers" => !matches!(kind, Macro::Coeffs | Macro::Verify | Macro::Approx),
        "into" => !matches!(kind, Macro::Coeffs | Macro::Verify),
        "about" | "overflow" if kind == Macro::Approx => false,
        "var" | "about" | "type" => true,
        "order" => gives_derivatives(kind),
        _ => kind != Macro::Coeffs,
    }
}

/// Reads the options. The name that `var` gives is returned beside them, for `inputs` to look up.
pub fn parse(kind: Macro, pairs: &[Pair], formula: &[Lexeme]) -> Result<(Options, Option<Name>)> {
    let (mut options, mut var) = (Options::default(), None);
    let measure = |name: &str| Measure::ALL.into_iter().find(|measure| measure.option() == name);
    let has_tolerance = pairs.iter().any(|pair| measure(&pair.name.text).is_some());
    let mut seen = HashSet::new();
    for pair in pairs {
        check_name(kind, pair, formula)?;
        let name = &*pair.name.text;
        if !seen.insert(name) {
            return Err(Error::new(&pair.place, format!("the option `{name}` is given twice"))
                .help("remove one of them"));
        }
        let tokens = tokens::unwrapped(pair.value);
        let place = Place::of(&tokens);
        match name {
            "fma" => options.fma = choice(name, &tokens, &FMA)?,
            "scheme" => options.scheme = Some(Given { value: scheme(kind, &tokens)?, place }),
            "order" => options.order = Some(Given { value: order(&tokens)?, place }),
            "var" => var = Some(variable(&tokens)?),
            "about" => options.about = Some(number(kind, name, &tokens)?),
            "exact_at" => options.exact_at = points(&tokens)?,
            "type" => options.primitive = Some(Given { value: primitive(kind, &tokens)?, place }),
            "numbers" => options.numbers = Some(Given { value: numbers(&tokens)?, place }),
            "into" => options.into = Some(Given { value: outputs(pair.value)?, place }),
            "over" => {
                let value = range(kind, &tokens, kind == Macro::Verify && !has_tolerance)?;
                options.over = Some(Given { value, place });
            }
            "overflow" => {
                choice(name, &tokens, &[("guard", ())])?;
                options.guard = Some(pair.place.to(&place));
            }
            _ => options.tolerances.extend(measure(name).zip(Some(number(kind, name, &tokens)?))),
        }
    }
    let needs_range = match (options.tolerances.first(), kind) {
        (Some((measure, bound)), _) => Some((measure.option(), bound.place.clone())),
        (None, Macro::Verify | Macro::Approx) => Some((macro_name(kind), Place::of(&[]))),
        _ => None,
    };
    if let (Some((what, place)), None) = (needs_range, &options.over) {
        return Err(Error::new(&place, format!("`{what}` needs the range of the variable"))
            .help("add an option such as `over = -1.0..=1.0`"));
    }
    if kind == Macro::Approx && !has_tolerance {
        return Err(Error::new(&Place::of(&[]), "`approx!` needs a limit on its error")
            .help("add `max_error`, `max_rel_error` or `max_ulp`, as in `max_error = 1e-6`"));
    }
    Ok((options, var))
}

fn listed<'a>(words: impl Iterator<Item = &'a str>) -> String {
    words.map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ")
}

fn check_name(kind: Macro, pair: &Pair, formula: &[Lexeme]) -> Result<()> {
    let (name, macro_name) = (&*pair.name.text, macro_name(kind));
    if pair.is_slice {
        let message = format!("`{name} in` makes a binding, and only options follow the semicolon");
        let help = match is_option(name) {
            true => format!("write `{name} = ...`"),
            false => format!("a binding follows a comma, before any semicolon: `, {name} in ...`"),
        };
        return Err(Error::new(&pair.place, message).help(help));
    }
    if is_option(name) && takes(kind, name) {
        return Ok(());
    }
    let own = || OPTIONS.into_iter().filter(|option| takes(kind, option));
    let list = format!("`{macro_name}` takes {}", listed(own()));
    let (message, help) = if is_option(name) {
        (format!("the option `{name}` means nothing for `{macro_name}`"), list)
    } else if formula.iter().filter_map(Lexeme::name).any(|used| used.text == name) {
        (
            format!("`{name}` is a name in the formula, not an option"),
            format!("a binding follows a comma, before any semicolon: `, {name} = ...`"),
        )
    } else {
        let meant = nearest(name, own()).map(|meant| format!("did you mean `{meant}`?"));
        (format!("there is no option `{name}`"), meant.unwrap_or(list))
    };
    Err(Error::new(&pair.place, message).help(help))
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

fn scheme(kind: Macro, tokens: &[TokenTree]) -> Result<Scheme> {
    let scheme = choice("scheme", tokens, &SCHEMES)?;
    if kind == Macro::Approx && !matches!(scheme, Scheme::Horner | Scheme::Latency) {
        return Err(Error::new(&Place::of(tokens), "`approx!` chooses its own scheme").help(
            "remove the option, or write `scheme = latency` for the shortest chain of steps",
        ));
    }
    if scheme == Scheme::Triangle && !gives_derivatives(kind) {
        let message =
            format!("`triangle` computes derivatives, and `{}` gives none", macro_name(kind));
        return Err(Error::new(&Place::of(tokens), message)
            .help("use `derivs!` or `taylor!`, or write `scheme = horner`"));
    }
    Ok(scheme)
}

fn primitive(kind: Macro, tokens: &[TokenTree]) -> Result<Primitive> {
    let floats = Float::ALL.map(|float| (float.name(), Primitive::Float(float)));
    let integers = INTEGER_TYPES.map(|name| (name, Primitive::Integer(name)));
    match choice("type", tokens, &[&floats[..], &integers].concat())? {
        Primitive::Integer(name) if kind == Macro::Verify => Err(Error::new(
            &Place::of(tokens),
            format!("`verify!` measures rounding, and `{name}` has none"),
        )
        .help("write `type = f32` or `type = f64`")),
        primitive => Ok(primitive),
    }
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

fn order(tokens: &[TokenTree]) -> Result<u32> {
    let (expr, help) =
        (number(Macro::Derivs, "order", tokens)?, "write the highest derivative: `order = 2`");
    let message = match &expr.kind {
        ExprKind::Number(order) if order.is_whole() => match order.to_i128() {
            Some(order) if order <= limits::DEGREE.into() => return Ok(order as u32),
            _ => "`order` is over the limit of 4,096",
        },
        _ => "`order` must be a whole number, zero or more",
    };
    Err(Error::new(&expr.place, message).help(help))
}

/// The value of `exact_at`: `a` or `[a, b]`.
fn points(tokens: &[TokenTree]) -> Result<Vec<Expr>> {
    let listed: Vec<_> = match tokens {
        [TokenTree::Group(list)] if list.delimiter() == Delimiter::Bracket => {
            list.stream().into_iter().collect()
        }
        _ => tokens.to_vec(),
    };
    let points = tokens::split_at_commas(&listed);
    if !(1..=2).contains(&points.len()) || points.iter().any(|point| point.is_empty()) {
        return Err(Error::new(&Place::of(tokens), "`exact_at` takes one point or two")
            .help("write `exact_at = 0` or `exact_at = [0, 1]`"));
    }
    points.into_iter().map(|point| number(Macro::Approx, "exact_at", point)).collect()
}

/// The value of `into`: `ys` or `[a, b]`.
fn outputs(tokens: &[TokenTree]) -> Result<Vec<TokenStream>> {
    let listed = match &tokens::unwrapped(tokens)[..] {
        [TokenTree::Group(list)] if list.delimiter() == Delimiter::Bracket => {
            tokens::trees(list.stream())
        }
        _ => return Ok(vec![tokens::rejoin(tokens)]),
    };
    let outputs = tokens::split_at_commas(&listed);
    let has_length = listed.iter().any(|token| tokens::is_punct(token, ";"));
    if has_length || outputs.is_empty() || outputs.iter().any(|output| output.is_empty()) {
        return Err(Error::new(&Place::of(tokens), "`into` takes a slice, or a list of slices")
            .help("write `into = &mut ys`, or `into = [&mut values, &mut slopes]`"));
    }
    Ok(outputs.into_iter().map(tokens::rejoin).collect())
}

/// An option's value that is a constant formula, such as `1/3`.
fn number(kind: Macro, option: &str, tokens: &[TokenTree]) -> Result<Expr> {
    let lexemes = reading::read(kind, tokens, &HashSet::new())?;
    if let Some(input) = lexemes.iter().find(|l| l.symbol().is_none() && l.number().is_none()) {
        let name = abridged(&input.spelling());
        let message =
            format!("`{option}` needs a number, and a macro cannot see the value of `{name}`");
        return Err(
            Error::new(&input.place, message).help("write the number out, as in `0.25` or `1/3`")
        );
    }
    grammar::parse(&lexemes, &[], &Place::of(tokens))
}

/// The value of `over`. If `may_be_rust`, any Rust expression with a name in it will do.
fn range(kind: Macro, tokens: &[TokenTree], may_be_rust: bool) -> Result<Range> {
    if let [TokenTree::Group(group)] = tokens {
        let inner = tokens::unwrapped(&tokens::trees(group.stream()));
        if group.delimiter() == Delimiter::Parenthesis && inner.len() > 1 {
            return range(kind, &inner, may_be_rust);
        }
    }
    let as_rust = || Range::Rust(tokens::rejoin(tokens));
    let malformed = |help: String| {
        Error::new(&Place::of(tokens), "`over` needs a range that includes both its ends")
            .help(help)
    };
    let example = || malformed("write one such as `over = -1.0..=1.0`".into());
    let Some(dots) = (0..tokens.len()).find(|&at| starts_with(&tokens[at..], "..")) else {
        return if may_be_rust && has_names(tokens) { Ok(as_rust()) } else { Err(example()) };
    };
    let inclusive = starts_with(&tokens[dots..], "..=");
    let operator = if inclusive || starts_with(&tokens[dots..], "...") { 3 } else { 2 };
    let (low, high) = (&tokens[..dots], &tokens[dots + operator..]);
    if low.is_empty() || high.is_empty() {
        return Err(example());
    }
    if !inclusive {
        let [low, high] = [low, high].map(|end| abridged(&tokens::label(end)));
        return Err(malformed(format!("write `over = {low}..={high}`")));
    }
    match number(kind, "over", low)
        .and_then(|low| Ok(Range::Numbers(low.into(), number(kind, "over", high)?.into())))
    {
        Err(_) if may_be_rust && has_names(tokens) => Ok(as_rust()),
        numbers => numbers,
    }
}

fn has_names(tokens: &[TokenTree]) -> bool {
    tokens::flattened(tokens).any(|token| matches!(token, TokenTree::Ident(_)))
}

/// The macro or option that needs a variable, if any does.
pub fn needs_variable(kind: Macro, options: &Options) -> Option<&'static str> {
    let needs = [
        (!matches!(kind, Macro::Poly | Macro::Explain), macro_name(kind)),
        (options.about.is_some(), "about"),
        (options.over.is_some(), "over"),
        (options.guard.is_some(), "overflow"),
        (options.numbers.is_some(), "numbers"),
    ];
    needs.into_iter().find_map(|(needed, name)| needed.then_some(name))
}
