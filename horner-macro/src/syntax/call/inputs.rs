//! Finds a formula's inputs, which are the values that it needs at run time, and its variable.
//!
//! Two names are one input if they are spelt alike and have the same syntax context, which is how
//! Rust keeps the `x` in a macro's body apart from its caller's.

use super::arguments::Pair;
use super::numbers::BoundNumbers;
use super::rules::{Need, Needs, is_option};
use super::spelling::nearest;
use crate::error::{Error, Place, Result, abridged};
use crate::syntax::lexeme::{Constant, Kind, Lexeme, Lookup, Name, Symbol};
use crate::syntax::tree::{ExprKind, Input, Macro};
use crate::tokens::{flattened, is_group, is_punct, rejoin, unwrapped};
use proc_macro2::{Delimiter, TokenTree};
use quote::ToTokens;
use std::collections::{HashMap, HashSet};

pub struct Inputs<'a> {
    /// The names and Rust values that the formula takes from scope, then the bindings.
    pub all: Vec<Input>,
    /// For each name and Rust value in the formula, in written order, its index in `all`.
    pub mentions: Vec<usize>,
    /// For each input, whether the formula uses it.
    is_mentioned: Vec<bool>,
    /// The name of each input that has one.
    names: Vec<Option<&'a Name>>,
    bindings: &'a [Pair<'a>],
}

/// A name's text and syntax context.
type Key<'a> = (&'a str, &'a str);

fn key(name: &Name) -> Key<'_> {
    (&name.text, &name.context)
}

/// What tells an input apart from others. Rust code that may have effects is new each time.
fn identity(lexeme: &Lexeme) -> Option<Key<'_>> {
    let Kind::Value(value) = &lexeme.kind else { return lexeme.name().map(key) };
    Some(("", value.identity.as_deref()?))
}

impl<'a> Inputs<'a> {
    pub fn of(lexemes: &'a [Lexeme], bindings: &'a [Pair<'a>]) -> Result<Self> {
        let bound = bound_names(lexemes, bindings)?;
        let binding = |at: usize| bound.get(&identity(&lexemes[at])?);
        let uses: Vec<usize> = (0..lexemes.len()).filter(|&at| lexemes[at].is_input()).collect();
        let (mut all, mut names, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        // The bindings are numbered last, so their mentions are filled in further down.
        let mut mentions = vec![0; uses.len()];
        for (mention, &at) in mentions.iter_mut().zip(&uses) {
            if binding(at).is_some() {
                continue;
            }
            let (lexeme, new) = (&lexemes[at], all.len());
            *mention = identity(lexeme).map_or(new, |id| *known.entry(id).or_insert(new));
            if *mention == new {
                let value = match &lexeme.kind {
                    Kind::Value(value) => value.tokens.clone(),
                    _ => lexeme.name().map(|name| &name.ident).into_token_stream(),
                };
                all.push(Input::new(lexeme.spelling(), value, &lexeme.place));
                names.push(lexeme.name());
            }
        }
        let from_scope = all.len();
        for Pair { name, place, value, is_slice } in bindings {
            let input = Input::new(name.text.clone(), rejoin(value), place);
            all.push(Input { is_slice: *is_slice, ..input });
            names.push(Some(name));
        }
        let is_list =
            |at: usize| matches!(lexemes.symbol(at.wrapping_sub(2)), Some(Symbol::List(_)));
        let mut is_mentioned = vec![false; all.len()];
        for (mention, &at) in mentions.iter_mut().zip(&uses) {
            *mention = binding(at).map_or(*mention, |binding| from_scope + binding);
            is_mentioned[*mention] = true;
            all[*mention].is_list |= is_list(at);
        }
        for (&input, at) in mentions.iter().zip(uses) {
            if all[input].is_list != is_list(at) {
                let name = abridged(&all[input].label);
                let message = format!("`{name}` is used both as a list and as a value");
                let help = format!("for one entry, write `{name}[0]`");
                return Err(Error::new(&lexemes[at].place, message).help(help));
            }
        }
        Ok(Self { all, mentions, is_mentioned, names, bindings })
    }

    /// The index of the binding that gives this input.
    fn binding_index(&self, input: usize) -> Option<usize> {
        (input + self.bindings.len()).checked_sub(self.all.len())
    }

    pub fn binding_of(&self, input: usize) -> Option<&'a Pair<'a>> {
        self.bindings.get(self.binding_index(input)?)
    }

    /// The inputs that could be the variable: those that are in the formula, have a name and
    /// are not lists.
    fn named(&self) -> impl Iterator<Item = (usize, &'a Name)> {
        let named =
            self.names.iter().enumerate().filter_map(|(input, name)| Some((input, (*name)?)));
        named.filter(|&(input, _)| !self.all[input].is_list && self.is_mentioned[input])
    }

    pub fn check_bindings_are_used(&self, numbers: &BoundNumbers) -> Result<()> {
        let is_in_option =
            |input| self.binding_index(input).is_some_and(|at| numbers.used.contains(&at));
        let unused =
            (0..self.all.len()).find(|&input| !self.is_mentioned[input] && !is_in_option(input));
        let Some(Pair { name, place, .. }) = unused.and_then(|input| self.binding_of(input)) else {
            return Ok(());
        };
        let name = &name.text;
        if is_option(name) {
            let message = format!("`{name}` is an option, so it follows a semicolon");
            return Err(Error::new(place, message)
                .help(format!("write `; {name} = ...` after the formula and its bindings")));
        }
        let unbound = self.named().filter(|(input, _)| self.binding_of(*input).is_none());
        let help = match nearest(name, unbound.map(|(_, name)| &*name.text)) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "remove the binding; the value of one binding cannot use another".into(),
        };
        Err(Error::new(place, format!("`{name}` is bound, but the formula does not use it"))
            .help(help))
    }

    /// The input that `var = name` means.
    pub fn named_variable(&self, var: &Name) -> Result<Option<usize>> {
        let spelt_alike: Vec<_> = self.named().filter(|(_, name)| name.text == var.text).collect();
        let exact = spelt_alike.iter().find(|(_, name)| name.context == var.context);
        let name = &var.text;
        let choices = || self.how_to_choose(&self.named().collect::<Vec<_>>());
        let (message, help) = match (exact, &spelt_alike[..]) {
            (Some((input, _)), _) | (None, [(input, _)]) => return Ok(Some(*input)),
            _ if self.mentions.is_empty() => return Ok(None),
            (None, []) if self.all.iter().any(|input| input.is_list && input.label == *name) => {
                (format!("the variable cannot be the list `{name}`"), choices())
            }
            (None, []) => (format!("the formula has no name `{name}`"), choices()),
            _ => (
                format!("the formula has several names `{name}`, each from a different macro"),
                "give the variable a name of its own".into(),
            ),
        };
        Err(Error::new(&Place::token(var.ident.span()), message).help(help))
    }

    /// The variable when `var` is not given: the only name with no capital letter, or else the
    /// only name. A name that is bound to a number counts only if all the inputs are so bound.
    pub fn evident_variable(
        &self,
        needs: &Needs,
        numbers: &BoundNumbers,
        formula: &Place,
    ) -> Result<Option<usize>> {
        let Some(needed_by) = needs.first_with(Need::Variable) else { return Ok(None) };
        let is_number = |input| self.number(input, numbers).is_some();
        let has_only_numbers = self.mentions.iter().all(|&input| is_number(input));
        let named: Vec<_> =
            self.named().filter(|named| has_only_numbers || !is_number(named.0)).collect();
        let mut small = named.clone();
        small.retain(|(_, name)| !name.text.contains(char::is_uppercase));
        match (&small[..], &named[..], needs.first_with(Need::Proof)) {
            ([(input, _)], ..) | (_, [(input, _)], _) => Ok(Some(*input)),
            _ if self.mentions.is_empty() => Ok(None),
            (_, [(_, first), (_, second), ..], Some(needed_by)) if !has_only_numbers => {
                let [first, second] = [first, second].map(|name| abridged(&name.text));
                let other = if first == "x" { &second } else { &first };
                let why = format!("a macro cannot see the value of `{first}` or `{second}`");
                let help = "bind each name but the variable to its number";
                Err(Error::new(formula, format!("`{needed_by}` allows one variable, and {why}"))
                    .help(format!("{help}, as in `, {other} = 2.5`")))
            }
            _ => {
                let message = format!("`{needed_by}` needs to know which name is the variable");
                Err(Error::new(formula, message).help(self.how_to_choose(&named)))
            }
        }
    }

    fn number<'n>(&self, input: usize, numbers: &'n BoundNumbers) -> Option<&'n ExprKind> {
        numbers.value(self.binding_index(input)?)
    }

    /// The meaning of each mention in a proof, where the variable is the only input.
    pub fn mentions_in_proof(
        &self,
        needed_by: &str,
        variable: Option<usize>,
        numbers: &BoundNumbers,
    ) -> Result<Vec<ExprKind>> {
        let meaning = |&input: &usize| match self.number(input, numbers) {
            _ if Some(input) == variable => Ok(ExprKind::Input(0)),
            Some(number) => Ok(number.clone()),
            None => Err(self.unseen(needed_by, input)),
        };
        self.mentions.iter().map(meaning).collect()
    }

    fn unseen(&self, needed_by: &str, input: usize) -> Error {
        let (name, is_approx) =
            (abridged(&self.all[input].label), needed_by == Macro::Approx.name());
        let constant = Constant::likely_meant_by(&name).filter(|_| is_approx).map(Constant::path);
        let mut help = match (self.names[input], constant) {
            (Some(_), Some(path)) => format!("bind it to its number, as in `, {name} = {path}`"),
            (Some(_), None) => format!("bind it to its number, as in `, {name} = 2.5`"),
            (None, Some(path)) => format!("for Rust's constant, write `{path}`"),
            (None, None) => "write the number out".into(),
        };
        if !is_approx {
            help += "\nhelp: if it is known only at run time, use `Polynomial::eval_with_bound`";
        }
        let message =
            format!("`{needed_by}` needs a proof, and a macro cannot see the value of `{name}`");
        Error::new(&self.all[input].place, message).help(help)
    }

    /// A `2 * x` that a macro passed on as `$e` is one Rust value. `derivs!` would silently
    /// differentiate it as a constant, so it is refused.
    pub fn check_variable_is_not_hidden(&self, variable: usize) -> Result<()> {
        let Some(name) = self.names[variable] else { return Ok(()) };
        let is_variable = |pair: &[TokenTree]| {
            matches!(&pair[1], TokenTree::Ident(ident) if key(&Name::of(ident)) == key(name))
                && !is_punct(pair.first(), ".")
        };
        for input in &self.all[..self.all.len() - self.bindings.len()] {
            let tokens: Vec<_> = input.value.clone().into_iter().collect();
            if !input.is_list
                && is_group(tokens.first(), Delimiter::None)
                && !is_group(unwrapped(&tokens).first(), Delimiter::Brace)
                && flattened(&tokens).collect::<Vec<_>>().windows(2).any(is_variable)
            {
                let (value, name) = (abridged(&input.label), &name.text);
                let message =
                    format!("`{value}` is unclear: it may be a constant or a function of `{name}`");
                return Err(Error::new(&input.place, message)
                    .help("forward a formula as `$($formula:tt)*`, or put a constant in braces"));
            }
        }
        Ok(())
    }

    fn how_to_choose(&self, named: &[(usize, &Name)]) -> String {
        const SHOWN: usize = 6;
        let choices: Vec<_> =
            named.iter().take(SHOWN).map(|(_, name)| format!("`var = {}`", name.text)).collect();
        match (&choices[..], self.all.first()) {
            ([], Some(value)) => {
                format!("give it a name: `x^2, x = {}; var = x`", abridged(&value.label))
            }
            _ => format!("after a semicolon, write {}", choices.join(" or ")),
        }
    }
}

/// The index of the binding for each bound name. A binding applies to the names of its own syntax
/// context. If the formula has none, it applies to any name that is spelt like it.
fn bound_names<'a>(
    lexemes: &'a [Lexeme],
    bindings: &'a [Pair<'a>],
) -> Result<HashMap<Key<'a>, usize>> {
    let mut bound = HashMap::new();
    if bindings.is_empty() {
        return Ok(bound);
    }
    let written: HashSet<Key> = lexemes.iter().filter_map(Lexeme::name).map(key).collect();
    let mut by_text = HashMap::new();
    for (index, Pair { name, place, .. }) in bindings.iter().enumerate() {
        if bound.insert(key(name), index).is_some() {
            return Err(Error::new(place, format!("`{}` is bound twice", name.text))
                .help("remove one of the bindings"));
        }
        if !written.contains(&key(name)) {
            by_text.entry(&*name.text).or_insert(index);
        }
    }
    for name in written {
        if let Some(&index) = by_text.get(name.0) {
            bound.entry(name).or_insert(index);
        }
    }
    Ok(bound)
}
