//! Turns the times into the manual's tables and chart, the README's headline, and a scorecard.

mod chart;
mod functions;
mod headline;
mod slices;
mod tables;
mod targets;

use crate::polynomials::{DEGREES, published_f32, published_f64};
use crate::rounds::{Results, Times};
use crate::suites::curves::BEZIER;
use crate::suites::{ONLY, runs};
use horner_runtime::CpuLevel;
use std::error::Error;
use std::ops::Range;
use std::path::Path;
use std::process::Command;
use std::{fs, io};

const FLOATS: [&str; 2] = ["f64", "f32"];
const CHART: &str = "performance.svg";
const MANUAL: &str = "docs/performance.md";

/// Markdown for a page, and the name that marks its place there.
struct Section {
    page: &'static str,
    name: &'static str,
    text: fn(&Results) -> String,
}

/// The sections that the suites which run can fill.
fn sections() -> Vec<&'static Section> {
    let mut sections = Vec::new();
    if const { runs("slices") } {
        sections.extend(slices::SECTIONS);
    }
    if const { runs("functions") } {
        sections.extend(functions::SECTIONS);
    }
    if const { ONLY.is_none() } {
        sections.extend(SECTIONS);
    }
    sections
}

/// These draw on several suites, so they need a whole run.
const SECTIONS: &[Section] = &[
    Section { page: "README.md", name: "headline", text: headline::table },
    Section { page: MANUAL, name: "machine", text: machine },
    Section { page: MANUAL, name: "slices", text: tables::slices },
    Section { page: MANUAL, name: "chains", text: tables::chains },
    Section { page: MANUAL, name: "arrays", text: tables::arrays },
    Section { page: MANUAL, name: "chebyshev", text: tables::chebyshev },
    Section { page: MANUAL, name: "array chains", text: tables::array_chains },
    Section { page: MANUAL, name: "curves", text: tables::curves },
    Section { page: MANUAL, name: "functions", text: tables::functions },
    Section { page: MANUAL, name: "run time", text: tables::run_time },
    Section { page: MANUAL, name: "octic", text: tables::octic },
    Section { page: MANUAL, name: "profiles", text: tables::profiles },
    Section { page: MANUAL, name: "limit", text: |results| tables::limit(&results.default) },
    Section { page: MANUAL, name: "calls", text: |results| tables::calls(&results.default) },
    Section { page: MANUAL, name: "scaling", text: |results| tables::scaling(&results.default) },
];

impl Section {
    /// What stands between `<!-- name -->` and `<!-- end -->` in the page's text.
    fn place(&self, text: &str) -> Result<Range<usize>, String> {
        let marker = format!("<!-- {} -->\n", self.name);
        let missing = || format!("{} has no place for the section `{}`", self.page, self.name);
        let start = text.find(&marker).ok_or_else(missing)? + marker.len();
        Ok(start..start + text[start..].find("<!-- end -->").ok_or_else(missing)?)
    }
}

pub fn print(results: &Results, scratch: &Path) -> io::Result<()> {
    for Section { name, text, .. } in sections() {
        println!("## {name}\n\n{}", text(results));
    }
    if const { ONLY.is_none() } {
        println!("## targets\n\n{}\n{}", targets::LEGEND, targets::table(results));
        fs::write(scratch.join(CHART), chart::draw(&results.default))?;
    }
    fs::write(scratch.join("default.tsv"), results.default.listing())?;
    fs::write(scratch.join("native.tsv"), results.native.listing())?;
    fs::write(scratch.join("profiles.tsv"), results.profiles.listing())?;
    println!("Every case's time, and the chart of a whole run, are in {}", scratch.display());
    Ok(())
}

/// Finds a missing marker before the minutes of timing, and not after.
pub fn check_markers(root: &Path) -> Result<(), Box<dyn Error>> {
    for section in sections() {
        section.place(&fs::read_to_string(root.join(section.page))?)?;
    }
    Ok(())
}

pub fn write_docs(results: &Results, root: &Path) -> Result<(), Box<dyn Error>> {
    for section in sections() {
        let path = root.join(section.page);
        let mut page = fs::read_to_string(&path)?;
        page.replace_range(section.place(&page)?, &format!("\n{}\n", (section.text)(results)));
        fs::write(path, page)?;
    }
    if const { ONLY.is_none() } {
        fs::write(root.join(MANUAL).with_file_name(CHART), chart::draw(&results.default))?;
    }
    Ok(())
}

fn cpu() -> String {
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name| {
        let mut fields = cpuinfo.lines().filter_map(|line| line.split_once(':'));
        fields.find(|(key, _)| key.trim() == name).map_or("unknown", |(_, value)| value.trim())
    };
    let (cpu, family, model) = (field("model name"), field("cpu family"), field("model"));
    format!("{cpu} (family {family}, model {model}) at the {} level", CpuLevel::detect())
}

fn version(program: &str) -> String {
    let output = Command::new(program).arg("--version").output().ok();
    let text = output.and_then(|output| String::from_utf8(output.stdout).ok());
    text.and_then(|text| text.lines().next().map(str::to_owned)).unwrap_or(format!("no {program}"))
}

fn machine(Results { rounds, .. }: &Results) -> String {
    let (cpu, rustc, gcc) = (cpu(), version("rustc"), version("g++"));
    format!("Measured on {cpu}, best of {rounds} rounds,\nwith {rustc} and {gcc}.\n")
}

/// The names of the dense subjects of one float type.
fn dense(float: &str) -> Vec<String> {
    DEGREES.map(|degree| format!("degree {degree} {float}")).into()
}

fn all_dense() -> Vec<String> {
    [dense("f64"), dense("f32")].concat()
}

fn published() -> Vec<String> {
    let doubles = published_f64().into_iter().map(|subject| subject.name);
    doubles.chain(published_f32().into_iter().map(|subject| subject.name)).collect()
}

fn all_subjects() -> Vec<String> {
    [all_dense(), published()].concat()
}

fn all_curves() -> Vec<String> {
    let of_type = |float| [vec![format!("{BEZIER} {float}")], dense(float)].concat();
    FLOATS.map(of_type).concat()
}

/// The least time per point among these contenders, and whose it is.
fn fastest<'a>(times: &Times, race: &str, subject: &str, of: &[&'a str]) -> Option<(f64, &'a str)> {
    let entries = of.iter().filter_map(|&name| Some((times.each(race, subject, name)?, name)));
    entries.min_by(|a, b| a.0.total_cmp(&b.0))
}

/// One ratio per subject, or nothing if a contender did not run.
type Ratios = Option<Vec<f64>>;

/// How many times faster `ours` is than the fastest of `peers`.
fn speedups(
    times: &Times,
    race: &str,
    subjects: &[impl AsRef<str>],
    ours: &str,
    peers: &[&str],
) -> Ratios {
    let speedup = |s| Some(fastest(times, race, s, peers)?.0 / times.each(race, s, ours)?);
    subjects.iter().map(|subject| speedup(subject.as_ref())).collect()
}

/// The ratios of several races as one list.
fn over_races(races: &[&str], ratios: impl Fn(&str) -> Ratios) -> Ratios {
    Some(races.iter().map(|race| ratios(race)).collect::<Option<Vec<_>>>()?.concat())
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// The time per point of `degree` FMAs at the machine's limit.
fn time_at_limit(times: &Times, float: &str, degree: usize) -> Option<f64> {
    use crate::suites::limit::{LIMIT, STEPS};
    Some(times.each(LIMIT[0], float, LIMIT[1])? * degree as f64 / STEPS as f64)
}

fn markdown(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows = rows.into_iter().map(|row| format!("| {} |\n", row.join(" | ")));
    let head = format!("| {} |\n|{}\n", header.join(" | "), "---|".repeat(header.len()));
    head + &rows.collect::<String>()
}

/// Three significant digits, or a dash for a case that did not run.
fn figure(value: Option<f64>) -> String {
    value.map_or("–".to_owned(), |value| {
        let decimals = (2.0 - value.abs().log10().floor()).clamp(0.0, 3.0) as usize;
        format!("{value:.decimals$}")
    })
}
