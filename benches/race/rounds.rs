//! Runs every case many times over in each build, and keeps each one's best time.
//!
//! Other work on the machine only ever adds time, and comes in bursts. So short rounds, each a
//! fresh process under divan, give every case a share of the quiet moments.

use crate::case::{POINTS, key};
use crate::suites::{self, foreign, profiles};
use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

/// The variable that makes this program run one round.
pub const IN_A_ROUND: &str = "HORNER_RACE_ROUND";

/// The best time of each case in one build.
#[derive(Default)]
pub struct Times {
    nanoseconds: BTreeMap<String, f64>,
    allocating: BTreeSet<String>,
}

#[derive(Default)]
pub struct Results {
    pub default: Times,
    pub native: Times,
    /// The cases of `suites::profiles`, each in a build of its own.
    pub profiles: Times,
    /// The code size of each of those cases, by its key.
    pub bytes: BTreeMap<String, f64>,
    pub rounds: usize,
}

impl Times {
    /// Nanoseconds for a whole run, if the case ran.
    pub fn run(&self, race: &str, subject: &str, contender: &str) -> Option<f64> {
        self.nanoseconds.get(&key(race, subject, contender)).copied()
    }

    /// Nanoseconds per point or per call.
    pub fn each(&self, race: &str, subject: &str, contender: &str) -> Option<f64> {
        Some(self.run(race, subject, contender)? / POINTS as f64)
    }

    pub fn allocates(&self, race: &str, subject: &str, contender: &str) -> bool {
        self.allocating.contains(&key(race, subject, contender))
    }

    /// Every case and its nanoseconds a run, a line each.
    pub fn listing(&self) -> String {
        self.nanoseconds.iter().map(|(key, time)| format!("{key}\t{time:.1}\n")).collect()
    }

    fn record(&mut self, key: String, time: f64) {
        let best = self.nanoseconds.entry(key).or_insert(time);
        *best = best.min(time);
    }

    /// divan offers its results only as the table that it prints.
    fn absorb(&mut self, table: &str) {
        let mut latest = "";
        for line in table.lines() {
            if let Some((key, time)) = fastest_in_row(line) {
                self.record(key.to_owned(), time);
                latest = key;
            } else if line.contains("alloc:") {
                self.allocating.insert(latest.to_owned());
            }
        }
    }
}

/// Reads `├─ key   12.3 µs │ ...`.
fn fastest_in_row(line: &str) -> Option<(&str, f64)> {
    let cell = line.split_once("─ ")?.1.split('│').next()?.trim_end();
    let (rest, unit) = cell.rsplit_once(' ')?;
    let (key, number) = rest.rsplit_once(' ')?;
    let thousands = ["ps", "ns", "µs", "ms", "s"].iter().position(|&known| known == unit)?;
    Some((key.trim_end(), number.parse::<f64>().ok()? * 1e3_f64.powi(thousands as i32 - 1)))
}

pub fn run(rounds: usize, scratch: &Path) -> Result<Results, Box<dyn Error>> {
    if cfg!(target_feature = "avx") {
        return Err("unset RUSTFLAGS: the benchmark makes its own native build".into());
    }
    fs::create_dir_all(scratch)?;
    if suites::runs("foreign") {
        eprintln!("building the foreign peers");
        foreign::build(scratch)?;
    }
    let mut programs = Vec::new();
    if suites::ONLY.is_none() {
        eprintln!("building a small program in each profile");
        programs = profiles::build(&scratch.join("profiles"))?;
    }

    let mut default = Command::new(env::current_exe()?);
    default.arg("--bench");
    let mut native = Command::new(env!("CARGO"));
    native
        .args(["bench", "--quiet", "--bench", "race", "--target-dir"])
        .arg(scratch.join("native"));
    native.args((!cfg!(feature = "wide")).then_some("--no-default-features"));
    native.env_remove("CARGO_ENCODED_RUSTFLAGS").env("RUSTFLAGS", "-C target-cpu=native");

    eprintln!("timing {rounds} rounds; the first also compiles the native build");
    let bytes = programs.iter().flat_map(profiles::Program::sizes).collect();
    let mut results = Results { bytes, rounds, ..Results::default() };
    for round in 1..=rounds {
        results.default.absorb(&one_round(&mut default, scratch)?);
        results.native.absorb(&one_round(&mut native, scratch)?);
        for program in &programs {
            program.times()?.into_iter().for_each(|(key, time)| results.profiles.record(key, time));
        }
        eprint!("{round}{}", if round == rounds { "\n" } else { " " });
    }
    if results.default.nanoseconds.is_empty() {
        return Err("found no times in divan's table: has its layout changed?".into());
    }
    Ok(results)
}

fn one_round(command: &mut Command, libraries: &Path) -> Result<String, Box<dyn Error>> {
    command.env(IN_A_ROUND, "1").env(foreign::DIRECTORY, libraries).stdin(Stdio::null());
    let output = command.output()?;
    let table = String::from_utf8(output.stdout)?;
    if !output.status.success() {
        eprintln!("{}", String::from_utf8_lossy(&output.stderr));
        return Err(
            format!("a round failed at: {}", table.lines().last().unwrap_or("its start")).into()
        );
    }
    Ok(table)
}
