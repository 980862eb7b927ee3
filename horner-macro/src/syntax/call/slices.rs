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
        let into = if call.kind.has_orders() {
            "[&mut values, &mut slopes], order = 1"
        } else {
            "&mut results"
        };
        return Err(Error::new(&second.place, message)
            .help(format!("after a semicolon, write `into = {into}`")));
    }
    match &call.options.order {
        Some(order) => check_outputs(call, order.value as usize + 1),
        // The order is then the degree, which only the algebra knows.
        None if call.kind.has_orders() => Ok(()),
        None => check_outputs(call, 1),
    }
}

/// Refuses a call over slices unless it has one slice for each of its `results`.
pub fn check_outputs(call: &Call, results: usize) -> Result<()> {
    let Some(first) = call.inputs.iter().find(|input| input.is_slice) else { return Ok(()) };
    let into = call.options.into.as_ref();
    let (given, place) = into.map_or((1, &first.place), |into| (into.value.len(), &into.place));
    if given == results {
        return Ok(());
    }
    let count = |n, noun| if n == 1 { format!("one {noun}") } else { format!("{n} {noun}s") };
    let found = into.map(|_| format!("`into` has {}", count(given, "slice")));
    let found = found.unwrap_or("only one can replace the point".into());
    let (name, gives) = (call.kind.name(), count(results, "result"));
    let message = format!("`{name}` gives {gives} for each point, but {found}");
    let help = if call.kind.has_orders() {
        "give one slice for each order, as in `order = 1, into = [&mut values, &mut slopes]`"
    } else {
        "write `into = &mut ys`"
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
