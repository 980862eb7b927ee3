//! The options that cannot go with a Rust list, or with `numbers`.

use super::options::macro_name;
use crate::error::{Error, Place, Result, abridged};
use crate::syntax::tree::{Call, Macro, Scheme};

/// A Rust list's derivatives are written out inside its loop, so their number is kept small.
const HIGHEST_LIST_ORDER: u32 = 100;

pub fn check(call: &Call) -> Result<()> {
    check_lists(call)?;
    check_numbers(call)
}

/// Refuses whatever needs the length or the entries of a Rust list.
fn check_lists(call: &Call) -> Result<()> {
    let Some(list) = call.inputs.iter().find(|input| input.is_list) else { return Ok(()) };
    let (options, name) = (&call.options, abridged(&list.label));
    if let Some(order) = options.order.as_ref().filter(|order| order.value > HIGHEST_LIST_ORDER) {
        let message = format!("with a Rust list, `order` is at most {HIGHEST_LIST_ORDER}");
        return Err(Error::new(&order.place, message).help("use `Polynomial::derivs_into`"));
    }
    let scheme = options.scheme.as_ref().map(|scheme| scheme.value);
    let (needed_by, way_out) = match (call.kind, scheme, options.tolerances.first()) {
        (Macro::Derivs | Macro::Taylor, ..) if options.order.is_none() => {
            let message =
                format!("a macro cannot see the length of `{name}`, so `order` must be given");
            return Err(Error::new(&list.place, message)
                .help("say how many derivatives you want: `; order = 2`"));
        }
        (Macro::Verify, ..) => ("verify!", ", or check the call with `Oracle::check`"),
        (Macro::Coeffs | Macro::Explain | Macro::Approx, ..) => (macro_name(call.kind), ""),
        (.., Some((measure, _))) => {
            (measure.option(), ", or bound the error with `Polynomial::eval_with_bound`")
        }
        (_, Some(Scheme::Latency), _) => ("scheme = latency", ", or use `scheme = estrin`"),
        (_, Some(Scheme::Compensated), _) => {
            ("scheme = compensated", ", or use `Polynomial::eval_compensated`")
        }
        _ if options.about.is_some() => ("about", ", or use `Polynomial::shift`"),
        _ if options.guard.is_some() => ("overflow = guard", ""),
        _ => return Ok(()),
    };
    let message =
        format!("`{needed_by}` needs the entries of `{name}`, and a macro cannot see them");
    Err(Error::new(&list.place, message)
        .help(format!("write the list out, as in `[1, 0.5, 0.25]`{way_out}")))
}

/// Refuses whatever needs to know how a type rounds.
fn check_numbers(call: &Call) -> Result<()> {
    let options = &call.options;
    if options.numbers.is_none() {
        return Ok(());
    }
    let compensated = options.scheme.as_ref().filter(|scheme| scheme.value == Scheme::Compensated);
    let conflicts: [(&str, Option<&Place>); 5] = [
        ("type", options.primitive.as_ref().map(|given| &given.place)),
        ("a proof", options.tolerances.first().map(|(_, limit)| &limit.place)),
        ("over", options.over.as_ref().map(|given| &given.place)),
        ("scheme = compensated", compensated.map(|given| &given.place)),
        ("overflow = guard", options.guard.as_ref()),
    ];
    let Some((what, place)) = conflicts.into_iter().find_map(|(what, at)| Some((what, at?))) else {
        return Ok(());
    };
    let what = if what == "a proof" { what.to_owned() } else { format!("`{what}`") };
    let message = format!("{what} needs a built-in type, but `numbers` uses any type's operators");
    Err(Error::new(place, message).help("remove one of the two; `f32` and `f64` need no `numbers`"))
}
