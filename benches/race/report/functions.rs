//! The tables of whole functions.

use super::headline::factor;
use super::{MANUAL, Section, cpu, figure, markdown, speedups, version};
use crate::rounds::{Results, Times};
use crate::suites::functions::{FUNCTION, Function, GROUPS, LIBRARIES, Measure, OURS, functions};

/// The points at which each error is measured.
const SAMPLES: usize = 1 << 20;

pub const SECTIONS: &[Section] = &[
    Section { page: "README.md", name: "function headline", text: headline },
    Section { page: MANUAL, name: "whole functions", text: table },
];

fn headline(Results { default, .. }: &Results) -> String {
    let row = |group: &str| {
        let members = functions().into_iter().filter(|function| function.group == group);
        // A relative error of 1e-6 is looser than the libraries', so it stays out of the mean.
        let is_like_for_like =
            |function: &Function| group != GROUPS[1] || matches!(function.measure, Measure::Ulp);
        let calls: Vec<_> =
            members.filter(is_like_for_like).map(|function| function.call).collect();
        let speedup = factor(speedups(default, FUNCTION, &calls, OURS, &LIBRARIES));
        vec![format!("{} functions {group}", calls.len()), speedup]
    };
    format!(
        "`approx!` on `f32` slices is this many times as fast as the faster of rten-vecmath and \
         glibc's libmvec,\non {}:\n\n{}",
        cpu(),
        markdown(&["Case", "Default build"], GROUPS.map(row)),
    )
}

fn table(Results { default, rounds, .. }: &Results) -> String {
    let header = ["Call", "`approx!`", LIBRARIES[0], LIBRARIES[1], "Times as fast"];
    format!(
        "Measured on {}, best of {rounds} rounds,\nwith {}.\n\n{}",
        cpu(),
        version("rustc"),
        markdown(&header, functions().iter().map(|function| row(function, default))),
    )
}

fn row(function: &Function, times: &Times) -> Vec<String> {
    let contenders = function.contenders();
    let cells = [OURS, LIBRARIES[0], LIBRARIES[1]].map(|name| {
        let Some((_, fill)) = contenders.iter().find(|(other, _)| *other == name) else {
            return figure(None);
        };
        let (time, error) =
            (figure(times.each(FUNCTION, function.call, name)), function.error(fill, SAMPLES));
        match function.measure {
            Measure::Ulp => format!("{time} ({error:.1} ULP)"),
            Measure::Absolute | Measure::Relative => format!("{time} ({error:.1e})"),
        }
    });
    let speedup = factor(speedups(times, FUNCTION, &[function.call], OURS, &LIBRARIES));
    [format!("`{}`", function.call)].into_iter().chain(cells).chain([speedup]).collect()
}
