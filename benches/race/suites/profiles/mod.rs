//! Time and code size in a debug build and at each opt-level, against the hand-written chain.
//!
//! The loops are in `program.rs`, which cargo builds as a user's crate.

use super::arrays::{ARRAY_EVAL, FOLD, LIST};
use crate::case::key;
use crate::contenders::{BY_HAND, PLAIN};
use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// cargo's `dev` profile as it comes, with debug info.
pub const DEBUG: &str = "debug";
/// The `release` profile with each of these settings.
pub const OPTIMISED: [&str; 5] =
    ["opt-level = 1", "opt-level = 2", "opt-level = 3", r#"opt-level = "s""#, r#"opt-level = "z""#];

/// The contender behind each function of the program.
const FUNCTIONS: [(&str, &str); 5] =
    [("formula", PLAIN), ("list", LIST), ("eval", ARRAY_EVAL), ("chain", BY_HAND), ("fold", FOLD)];

/// The program, as built in one profile. The profile's name is that of its race.
pub struct Program {
    profile: &'static str,
    path: PathBuf,
}

pub fn build(folder: &Path) -> Result<Vec<Program>, Box<dyn Error>> {
    let root = env!("CARGO_MANIFEST_DIR");
    let manifest = format!(
        r#"
        package = {{ name = "program", edition = "2024" }}
        workspace = {{}}
        bin = [{{ name = "program", path = '{root}/benches/race/suites/profiles/program.rs' }}]
        dependencies.horner-runtime = {{ path = '{root}/horner-runtime' }}
        "#
    );
    fs::create_dir_all(folder)?;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::copy(Path::new(root).join("Cargo.lock"), folder.join("Cargo.lock"))?;
    let mut programs = Vec::new();
    for (index, profile) in [DEBUG].into_iter().chain(OPTIMISED).enumerate() {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--target-dir", "target"]).current_dir(folder);
        // The opt-levels share one profile, so that they share one build of the macro.
        let output = if profile == DEBUG {
            "target/debug"
        } else {
            cargo.args(["--release", "--config", &format!("profile.release.{profile}")]);
            "target/release"
        };
        output_of(&mut cargo)?;
        let file = |stem: &str| format!("{stem}{}", env::consts::EXE_SUFFIX);
        let path = folder.join(file(&format!("program-{index}")));
        fs::copy(folder.join(output).join(file("program")), &path)?;
        programs.push(Program { profile, path });
    }
    Ok(programs)
}

impl Program {
    /// Each case's key and its nanoseconds for a run.
    pub fn times(&self) -> Result<Vec<(String, f64)>, Box<dyn Error>> {
        let read = |line: &str| {
            let (function, time) = line.split_once(' ')?;
            Some((self.key(function)?, time.parse().ok()?))
        };
        let output = output_of(&mut Command::new(&self.path))?;
        Ok(output
            .lines()
            .map(read)
            .collect::<Option<_>>()
            .ok_or("cannot read a profile's times")?)
    }

    /// The bytes of each case's function, without any that it calls. Empty if there is no `nm`.
    pub fn sizes(&self) -> BTreeMap<String, f64> {
        let symbols = output_of(Command::new("nm").args(["-P", "-t", "d"]).arg(&self.path));
        let read = |line: &str| {
            let fields: Vec<_> = line.split_whitespace().collect();
            let [function, _kind, _address, size] = fields[..] else { return None };
            Some((self.key(function)?, size.parse().ok()?))
        };
        symbols.unwrap_or_default().lines().filter_map(read).collect()
    }

    /// The key of a function such as `formula_f64`.
    fn key(&self, function: &str) -> Option<String> {
        let (name, float) = function.split_once('_')?;
        let (_, contender) = FUNCTIONS.iter().find(|(known, _)| *known == name)?;
        Some(key(self.profile, float, contender))
    }
}

fn output_of(command: &mut Command) -> Result<String, Box<dyn Error>> {
    let output = command.output()?;
    if !output.status.success() {
        eprintln!("{}", String::from_utf8_lossy(&output.stderr));
        return Err(format!("{command:?} failed").into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
