//! The text of `explain!`.

use crate::number::Float;
use crate::schedule::{Part, Program, Reading, Step};
use crate::syntax::{Call, Measure, Primitive, Scheme};

/// `in_scheme` gives the call's program in a scheme, unless that is too long. `bound` gives the text
/// of a program's error bound.
pub fn explain(
    call: &Call,
    program: &Program,
    in_scheme: impl Fn(Scheme) -> Option<Program>,
    bound: Option<impl Fn(&Program, Float, Measure) -> String>,
) -> String {
    let floats = match call.options.given_type() {
        _ if bound.is_none() => Vec::new(),
        Some(Primitive::Float(float)) => vec![float],
        _ => vec![Float::F64, Float::F32],
    };
    let chosen = call.options.given_scheme().unwrap_or(Scheme::Horner);
    let mut rows = vec![["  scheme", "steps", "depth"].map(String::from).to_vec()];
    let mut measures: Vec<Measure> = call.options.tolerances.iter().map(|given| given.0).collect();
    if measures.is_empty() {
        measures.push(Measure::Absolute);
    }
    let columns = measures.iter().flat_map(|&measure| floats.iter().map(move |&f| (f, measure)));
    rows[0].extend(columns.clone().map(|(float, measure)| heading(float, measure)));
    for (name, scheme) in Scheme::ALL.into_iter().filter(|&(_, scheme)| scheme != Scheme::Triangle)
    {
        let mut row = vec![format!("{} {name}", if scheme == chosen { '*' } else { ' ' })];
        match in_scheme(scheme) {
            Some(program) => {
                let cost = program.cost();
                row.extend([cost.operations, cost.depth].map(|count| count.to_string()));
                row.extend(columns.clone().filter_map(|(float, measure)| {
                    Some(bound.as_ref()?(&program, float, measure))
                }));
            }
            None => row.push("too many".to_owned()),
        }
        rows.push(row);
    }
    format!("{}\n{}", listing(call, program), table(&rows))
}

fn heading(float: Float, measure: Measure) -> String {
    let kind = match measure {
        Measure::Absolute => "error",
        Measure::Relative => "relative",
        Measure::Ulps => "ULP",
    };
    format!("{} {kind} bound", float.name())
}

fn table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| cell.chars().count())
            .max()
            .unwrap_or(0)
    };
    let cell = |(column, text): (usize, &String)| match column {
        0 => format!("{text:<0$}", width(0)),
        _ => format!("  {text:>0$}", width(column)),
    };
    rows.iter().map(|row| row.iter().enumerate().map(cell).collect::<String>() + "\n").collect()
}

/// The name of a step's result in a listing, and whether it is negated.
#[derive(Clone)]
struct Name(String, bool);

impl Reading for Name {
    fn negated(self) -> Self {
        Self(self.0, !self.1)
    }
}

/// Puts the operands in place of each `{}`. Adding a negated operand is shown as a subtraction.
fn filled(template: &str, operands: Vec<Name>) -> String {
    let (mut text, mut operands) = (String::new(), operands.into_iter());
    for piece in template.split("{}") {
        text += &match (operands.next(), piece.strip_suffix("+ ")) {
            (Some(Name(name, true)), Some(before)) => format!("{before}- {name}"),
            (Some(Name(name, true)), None) => format!("{piece}-{name}"),
            (Some(Name(name, false)), _) => format!("{piece}{name}"),
            (None, _) => piece.to_owned(),
        };
    }
    text
}

pub fn listing(call: &Call, program: &Program) -> String {
    // Temporaries get a stem that no input starts with, so that the listing cannot mislead.
    let is_free = |stem: &&str| {
        !call.inputs.iter().any(|input| {
            input.label.strip_prefix(*stem).is_some_and(|rest| rest.parse::<u32>().is_ok())
        })
    };
    let stem = ["t", "s"].into_iter().find(is_free).unwrap_or("#");
    let (mut text, mut count) = (String::new(), 0);
    let outputs = program.walk(|_, step| {
        let name = if let Step::Input(index) = step {
            call.inputs[index].label.clone()
        } else if let Step::Constant(index) = step {
            let constant = &program.constants[index];
            match constant.magnitude.to_string() {
                number if constant.part == Part::Low => format!("low_part({number})"),
                number if number.contains('/') => format!("({number})"),
                number => number,
            }
        } else {
            count += 1;
            text +=
                &format!("{stem}{count} = {}\n", filled(step.description().text, step.operands()));
            format!("{stem}{count}")
        };
        Name(name, false)
    });
    format!("{text}result: {}\n", filled(&vec!["{}"; outputs.len()].join(", "), outputs))
}
