//! The rules for a call that runs over slices, with `x in xs` and `into`.

use crate::error::{Error, Result, abridged};
use crate::syntax::lexeme::continues_name;
use crate::syntax::tree::{Call, Macro};

pub fn check(call: &Call) -> Result<()> {
    let slices: Vec<_> = call.inputs.iter().filter(|input| input.is_slice).collect();
    let Some(first) = slices.first() else { return check_nothing_is_written(call) };
    let (name, macro_name) = (abridged(&first.label), call.kind.name());
    if matches!(call.kind, Macro::Coeffs | Macro::Verify) {
        return Err(Error::new(&first.place, format!("`{macro_name}` does not run over a slice"))
            .help(format!("remove the binding, or bind one value: `{name} = ...`")));
    }
    if let Some(list) = slices.iter().find(|input| input.is_list) {
        let name = abridged(&list.label);
        let message = format!("`{name}` is a list of coefficients, and `in` is for points");
        return Err(Error::new(&list.place, message).help(format!("write `{name} = ...`")));
    }
    if let (None, Some(second)) = (&call.options.into, slices.get(1)) {
        let message = "with several slices, the results need a slice of their own";
        return Err(Error::new(&second.place, message)
            .help(format!("after a semicolon, write `into = {}`", example(call))));
    }
    match &call.options.order {
        Some(order) => check_outputs(call, order.value as usize + 1),
        // The order is then the degree, which only the algebra knows.
        None if matches!(call.kind, Macro::Derivs | Macro::Taylor) => Ok(()),
        None => check_outputs(call, 1),
    }
}

/// Refuses a call over slices unless it has one slice for each of its `results`.
pub fn check_outputs(call: &Call, results: usize) -> Result<()> {
    let Some(first) = call.inputs.iter().find(|input| input.is_slice) else { return Ok(()) };
    let (given, place, found) = match &call.options.into {
        Some(into) => {
            (into.value.len(), &into.place, format!("`into` has {}", slices(into.value.len())))
        }
        None => (1, &first.place, "only one can replace the point".into()),
    };
    if given == results {
        return Ok(());
    }
    let gives = if results == 1 { "one result".into() } else { format!("{results} results") };
    let message = format!("`{}` gives {gives} for each point, but {found}", call.kind.name());
    let help = match call.kind {
        Macro::Derivs | Macro::Taylor => {
            "give one slice for each order, as in `order = 1, into = [&mut values, &mut slopes]`"
        }
        _ => "write `into = &mut ys`",
    };
    Err(Error::new(place, message).help(help))
}

fn check_nothing_is_written(call: &Call) -> Result<()> {
    let Some(into) = &call.options.into else { return Ok(()) };
    let points = call.variable.or(call.inputs.iter().position(|input| !input.is_list));
    let label = points.map(|input| &*call.inputs[input].label);
    let name = label.filter(|label| label.chars().all(continues_name)).unwrap_or("x");
    let message = "`into` takes the results for a slice of points, and there is none";
    Err(Error::new(&into.place, message)
        .help(format!("bind one before the semicolon: `, {} in &points`", abridged(name))))
}

fn example(call: &Call) -> &'static str {
    match call.kind {
        Macro::Derivs | Macro::Taylor => "[&mut values, &mut slopes], order = 1",
        _ => "&mut results",
    }
}

fn slices(count: usize) -> String {
    if count == 1 { "one slice".into() } else { format!("{count} slices") }
}
