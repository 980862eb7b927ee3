//! Which macro takes which option, and what each needs of the rest of the call, in one table.

use super::arguments::Pair;
use super::spelling::nearest;
use crate::error::{Error, Place, Result, abridged, listed};
use crate::syntax::lexeme::Lexeme;
use crate::syntax::tree::Macro::{self, Approx, Coeffs, Derivs, Explain, Poly, Taylor, Verify};
use crate::syntax::tree::{Given, Input, Options, Primitive};
use crate::tokens::{label, unwrapped};
use Need::{BuiltInType, Entries, FloatType, ListOrder, Proof, Range, Tolerance, Variable};

/// What a macro or an option needs of the rest of the call.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    /// It must know which name is the variable.
    Variable,
    /// It must see the value of everything but the variable.
    Proof,
    /// It needs `over`.
    Range,
    /// It needs `max_error` or one of its kin.
    Tolerance,
    /// It refuses an integer as `type`.
    FloatType,
    /// It must know how the type rounds, so it refuses `numbers`.
    BuiltInType,
    /// It refuses a Rust list, whose entries it cannot see. The text adds another way out.
    Entries(&'static str),
    /// With a Rust list, it needs `order`.
    ListOrder,
}

const ALL: &[Macro] = &[Poly, Derivs, Taylor, Coeffs, Explain, Verify, Approx];
const NOT_COEFFS: &[Macro] = &[Poly, Derivs, Taylor, Explain, Verify, Approx];
const NOT_APPROX: &[Macro] = &[Poly, Derivs, Taylor, Coeffs, Explain, Verify];
const AS_WRITTEN: &[Macro] = &[Poly, Derivs, Taylor, Explain, Verify];

const OF_A_TOLERANCE: &[Need] = &[
    Range,
    Proof,
    BuiltInType,
    Entries(", or bound the error with `Polynomial::eval_with_bound`"),
];

/// A macro, an option, or an option with one value; the macros that take it; and what it needs.
/// A value that has no row of its own goes wherever its option does.
#[rustfmt::skip]
const RULES: &[(&str, &[Macro], &[Need])] = &[
    ("derivs!",  &[Derivs],  &[Variable, ListOrder]),
    ("taylor!",  &[Taylor],  &[Variable, ListOrder]),
    ("coeffs!",  &[Coeffs],  &[Variable, Entries("")]),
    ("explain!", &[Explain], &[Entries("")]),
    ("verify!",  &[Verify],  &[Variable, Range, FloatType, Entries(", or check the call with `Oracle::check`")]),
    ("approx!",  &[Approx],  &[Variable, Proof, Tolerance, FloatType, Entries("")]),

    ("fma",           NOT_COEFFS,        &[]),
    ("scheme",        NOT_COEFFS,        &[]),
    ("order",         &[Derivs, Taylor], &[]),
    ("var",           ALL,               &[]),
    ("about",         NOT_APPROX,        &[Variable, Entries(", or use `Polynomial::shift`")]),
    ("type",          ALL,               &[BuiltInType]),
    ("over",          NOT_COEFFS,        &[Variable, BuiltInType]),
    // `explain!` shows the bounds on a range, even if no tolerance is given.
    ("over",          &[Explain],        &[Proof]),
    ("max_error",     NOT_COEFFS,        OF_A_TOLERANCE),
    ("max_rel_error", NOT_COEFFS,        OF_A_TOLERANCE),
    ("max_ulp",       NOT_COEFFS,        OF_A_TOLERANCE),
    ("overflow",      AS_WRITTEN,        &[Variable, BuiltInType, Entries("")]),
    ("exact_at",      &[Approx],         &[]),
    ("within",        &[Approx],         &[]),
    ("numbers",       &[Poly, Derivs, Taylor, Explain],         &[Variable]),
    ("into",          &[Poly, Derivs, Taylor, Explain, Approx], &[]),

    ("scheme = horner",      NOT_COEFFS,        &[]),
    ("scheme = estrin",      AS_WRITTEN,        &[]),
    ("scheme = latency",     NOT_COEFFS,        &[Entries(", or use `scheme = estrin`")]),
    ("scheme = compensated", AS_WRITTEN,        &[BuiltInType, Entries(", or use `Polynomial::eval_compensated`")]),
    ("scheme = triangle",    &[Derivs, Taylor], &[]),
];

/// A Rust list's derivatives are written out inside its loop, so their number is kept small.
const HIGHEST_LIST_ORDER: u32 = 100;

/// The names of the rules that `kind` takes.
fn taken_by(kind: Macro) -> impl Iterator<Item = &'static str> {
    RULES.iter().filter(move |rule| rule.1.contains(&kind)).map(|rule| rule.0)
}

/// Whether any macro has an option of this name.
pub fn is_option(name: &str) -> bool {
    RULES.iter().any(|rule| rule.0 == name)
}

/// The needs of one call, each with the name and the place of what has it.
pub struct Needs(Vec<(Need, &'static str, Place)>);

impl Needs {
    /// Refuses each option, and each value in the table, that `kind` does not take.
    pub fn of(kind: Macro, options: &[Pair], formula: &[Lexeme]) -> Result<Self> {
        let mut needs = Self(Vec::new());
        needs.add(kind, kind.name(), &Place::of(&[]));
        for (at, pair) in options.iter().enumerate() {
            let (name, value) = (&*pair.name.text, unwrapped(pair.value));
            let place = Place::of(&value);
            if pair.is_slice || !needs.add(kind, name, &place) {
                return Err(refused_option(kind, pair, formula));
            }
            if options[..at].iter().any(|earlier| earlier.name.text == name) {
                return Err(Error::new(&pair.place, format!("the option `{name}` is given twice"))
                    .help("remove one of them"));
            }
            let [_] = value[..] else { continue };
            let with_value = format!("{name} = {}", label(&value));
            if is_option(&with_value) && !needs.add(kind, &with_value, &place) {
                let others = taken_by(kind).filter(|rule| rule.starts_with(&format!("{name} = ")));
                let message = format!("`{}` does not take `{with_value}`", kind.name());
                return Err(Error::new(&place, message)
                    .help(format!("remove the option, or write one of {}", listed(others))));
            }
        }
        Ok(needs)
    }

    /// Adds the needs of the rules called `name`, and says whether `kind` takes any such rule.
    fn add(&mut self, kind: Macro, name: &str, place: &Place) -> bool {
        let rules = RULES.iter().filter(|rule| rule.0 == name && rule.1.contains(&kind));
        for &(name, _, needs) in rules.clone() {
            self.0.extend(needs.iter().map(|&need| (need, name, place.clone())));
        }
        rules.count() > 0
    }

    /// The macro, or else the first option, that has this need.
    pub fn first_with(&self, need: Need) -> Option<&'static str> {
        self.0.iter().find(|entry| entry.0 == need).map(|entry| entry.1)
    }

    /// Refuses the first need that is not met. `Variable` and `Proof` are met later, from the inputs.
    pub fn check(&self, options: &Options, inputs: &[Input]) -> Result<()> {
        let list = inputs.iter().find(|input| input.is_list);
        self.0.iter().find_map(|need| unmet(need, options, list)).map_or(Ok(()), Err)
    }
}

/// The error for a need that the options, or the call's first Rust `list`, do not meet.
fn unmet(need: &(Need, &str, Place), options: &Options, list: Option<&Input>) -> Option<Error> {
    let (need, name, place) = need;
    let needs = |place: &Place, what: &str| Error::new(place, format!("`{name}` needs {what}"));
    let list = list.map(|list| (abridged(&list.label), &list.place));
    Some(match (need, list) {
        (Range, _) if options.over.is_none() => needs(place, "the range of the variable")
            .help("add an option such as `over = -1.0..=1.0`"),
        (Tolerance, _) if options.tolerances.is_empty() => needs(place, "a limit on its error")
            .help("add `max_error`, `max_rel_error` or `max_ulp`, as in `max_error = 1e-6`"),
        (FloatType, _) => {
            let Given { value, place } = options.primitive.as_ref()?;
            let Primitive::Integer(integer) = value else { return None };
            needs(place, &format!("`f32` or `f64`, not `{integer}`"))
                .help("write `type = f32` or `type = f64`")
        }
        (BuiltInType, _) if options.numbers.is_some() => {
            needs(place, "a built-in type, but `numbers` uses any type's operators")
                .help("remove one of the two; `f32` and `f64` need no `numbers`")
        }
        (Entries(way_out), Some((list, place))) => {
            needs(place, &format!("the entries of `{list}`, and a macro cannot see them"))
                .help(format!("write the list out, as in `[1, 0.5, 0.25]`{way_out}"))
        }
        (ListOrder, Some((list, place))) if options.order.is_none() => {
            let why =
                format!("a macro cannot see the length of `{list}`, so `order` must be given");
            Error::new(place, why).help("say how many derivatives you want: `; order = 2`")
        }
        (ListOrder, Some(_)) => {
            let order = options.order.as_ref().filter(|order| order.value > HIGHEST_LIST_ORDER)?;
            let message = format!("with a Rust list, `order` is at most {HIGHEST_LIST_ORDER}");
            Error::new(&order.place, message).help("use `Polynomial::derivs_into`")
        }
        _ => return None,
    })
}

fn refused_option(kind: Macro, pair: &Pair, formula: &[Lexeme]) -> Error {
    let (name, macro_name) = (&*pair.name.text, kind.name());
    let mut own: Vec<_> = taken_by(kind).filter(|rule| !rule.contains(['!', '='])).collect();
    own.dedup();
    let list = format!("`{macro_name}` takes {}", listed(own.iter().copied()));
    let is_in_formula = formula.iter().filter_map(Lexeme::name).any(|used| used.text == name);
    let error = |message| Error::new(&pair.place, message);
    if own.contains(&name) {
        error(format!("`in` makes a binding, and `{name}` is an option"))
            .help(format!("write `{name} = ...`"))
    } else if is_option(name) {
        error(format!("the option `{name}` means nothing for `{macro_name}`")).help(list)
    } else if is_in_formula {
        let binding = format!(", {name} {} ...", if pair.is_slice { "in" } else { "=" });
        error(format!("`{name}` is a name in the formula, not an option"))
            .help(format!("a binding follows a comma, before any semicolon: `{binding}`"))
    } else {
        let meant = nearest(name, own).map(|meant| format!("did you mean `{meant}`?"));
        error(format!("there is no option `{name}`")).help(meant.unwrap_or(list))
    }
}
