//! The text of `explain!`.

use crate::algebra::Claim;
use crate::check::{Alternatives, Change, Prover, location, rounded_up};
use crate::number::Float;
use crate::schedule::{Op, Operand, Part, Program};
use crate::syntax::{Call, Measure, Primitive, SCHEMES, Scheme};

pub fn explain(
    call: &Call,
    program: &Program,
    claim: Option<&Claim>,
    alternatives: Alternatives,
) -> String {
    let floats = match call.options.primitive.as_ref().map(|given| given.value) {
        _ if claim.is_none() => Vec::new(),
        Some(Primitive::Float(float)) => vec![float],
        _ => vec![Float::F64, Float::F32],
    };
    let chosen = call.options.scheme.as_ref().map_or(Scheme::Horner, |given| given.value);
    let mut rows = vec![["  scheme", "steps", "depth"].map(String::from).to_vec()];
    let mut measures: Vec<Measure> = call.options.tolerances.iter().map(|given| given.0).collect();
    if measures.is_empty() {
        measures.push(Measure::Absolute);
    }
    let columns = measures.iter().flat_map(|&measure| floats.iter().map(move |&f| (f, measure)));
    rows[0].extend(columns.clone().map(|(float, measure)| heading(float, measure)));
    for (name, scheme) in SCHEMES.into_iter().filter(|&(_, scheme)| scheme != Scheme::Triangle) {
        let mut row = vec![format!("{} {name}", if scheme == chosen { '*' } else { ' ' })];
        match alternatives(&[Change::Scheme(scheme)]) {
            Some(program) => {
                let cost = program.cost();
                row.extend([cost.operations, cost.depth].map(|count| count.to_string()));
                row.extend(columns.clone().filter_map(|(float, measure)| {
                    Some(bound(call, &program, claim?, float, measure))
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

fn bound(call: &Call, program: &Program, claim: &Claim, float: Float, measure: Measure) -> String {
    let bound =
        Prover::new(program, float, call.options.fma).measuring(measure).over(&claim.over, 0.0);
    if bound.error.is_finite() {
        rounded_up(bound.error, measure)
    } else {
        format!("none near {}", location(call, &bound))
    }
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

pub fn listing(call: &Call, program: &Program) -> String {
    // Temporaries get a stem that no input starts with, so that the listing cannot mislead.
    let is_free = |stem: &&str| {
        !call.inputs.iter().any(|input| {
            input.label.strip_prefix(*stem).is_some_and(|rest| rest.parse::<u32>().is_ok())
        })
    };
    let stem = ["t", "s"].into_iter().find(is_free).unwrap_or("#");
    let (mut names, mut text, mut count) = (Vec::<String>::new(), String::new(), 0);
    let signed = |names: &[String], operand: Operand| {
        format!("{}{}", if operand.negated { "-" } else { "" }, names[operand.step])
    };
    for step in &program.steps {
        let operand = |index: usize| signed(&names, step.operands[index]);
        let added = |index: usize| {
            format!(
                "{} {}",
                if step.operands[index].negated { '-' } else { '+' },
                names[step.operands[index].step]
            )
        };
        let (is_step, value) = match step.op {
            Op::Input(index) => (false, call.inputs[index].label.clone()),
            Op::Constant(index) => {
                let constant = &program.constants[index];
                let number = constant.magnitude.to_string();
                (
                    false,
                    match constant.part {
                        Part::Low => format!("low_part({number})"),
                        _ if number.contains('/') => format!("({number})"),
                        _ => number,
                    },
                )
            }
            Op::List { .. } => unreachable!("`explain!` refuses a Rust list"),
            Op::Add => (true, format!("{} {}", operand(0), added(1))),
            Op::Mul => (true, format!("{} * {}", operand(0), operand(1))),
            Op::MulAdd => (true, format!("{} * {} {}", operand(0), operand(1), added(2))),
            Op::Div => (true, format!("{} / {}", operand(0), operand(1))),
            Op::SumError => (true, format!("rounding_error({} {})", operand(0), added(1))),
            Op::ProductError => (true, format!("rounding_error({} * {})", operand(0), operand(1))),
            Op::IfFinite => (
                true,
                format!("if {} is finite then {} else {}", operand(0), operand(1), operand(2)),
            ),
            Op::IfBeyond => (
                true,
                format!(
                    "if |{}| > {} then {} else {}",
                    operand(0),
                    operand(1),
                    operand(2),
                    operand(3)
                ),
            ),
        };
        if is_step {
            count += 1;
            text += &format!("{stem}{count} = {value}\n");
        }
        names.push(if is_step { format!("{stem}{count}") } else { value });
    }
    let outputs: Vec<String> =
        program.outputs.iter().map(|&output| signed(&names, output)).collect();
    format!("{text}result: {}\n", outputs.join(", "))
}
