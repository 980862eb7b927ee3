//! The text of `explain!`.

use crate::check::Proof;
use crate::number::Float;
use crate::schedule::{Part, Program, Reading, Step};
use crate::syntax::{Call, Measure, Primitive, Scheme};

/// `in_scheme` gives the call's program in a scheme, unless that is too long.
pub fn explain(
    call: &Call,
    program: &Program,
    in_scheme: impl Fn(Scheme) -> Option<Program>,
    proof: Option<Proof>,
) -> String {
    let floats = match call.options.given_type() {
        _ if proof.is_none() => Vec::new(),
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
    for (name, scheme) in Scheme::ALL.into_iter().filter(|entry| entry.1 != Scheme::Triangle) {
        let label = format!("{} {name}", if scheme == chosen { '*' } else { ' ' });
        let Some(program) = in_scheme(scheme) else {
            rows.push(vec![label, "too many".into()]);
            continue;
        };
        let counts = [program.cost().operations, program.cost().depth].map(|n| n.to_string());
        let bound = |(float, measure)| Some(proof?.best_bound(&program, float, measure));
        let bounds = columns.clone().filter_map(bound);
        rows.push([label].into_iter().chain(counts).chain(bounds).collect());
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
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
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
        let mut rests = call.inputs.iter().filter_map(|input| input.label.strip_prefix(*stem));
        rests.all(|rest| rest.parse::<u32>().is_err())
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
