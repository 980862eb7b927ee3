//! The assembly of a crate in `fixtures/`.

use super::{cargo, passes};
use std::collections::HashMap;
use std::path::Path;

/// Each function's code, by its mangled name, in a release build of the crate at that opt-level.
pub fn functions(
    source: &str,
    features: &[&str],
    opt_level: &str,
    flags: &[&str],
) -> HashMap<String, String> {
    build(source, features, &["--release"], opt_level, flags)
}

/// The same, but the runtime crate has that opt-level too, as it does when a profile sets it.
#[cfg(feature = "wide")]
pub fn functions_in_profile(
    source: &str,
    features: &[&str],
    opt_level: &str,
) -> HashMap<String, String> {
    let value = if opt_level.parse::<u8>().is_ok() {
        opt_level.to_owned()
    } else {
        format!("'{opt_level}'")
    };
    let setting = format!("--config=profile.release.package.horner-runtime.opt-level={value}");
    build(source, features, &["--release", &setting], opt_level, &[])
}

fn build(
    source: &str,
    features: &[&str],
    profile: &[&str],
    opt_level: &str,
    flags: &[&str],
) -> HashMap<String, String> {
    let file = format!("{source}-{opt_level}{}.s", flags.concat());
    let listing = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    let (emit, level) =
        (format!("--emit=asm={}", listing.display()), format!("-Copt-level={opt_level}"));
    let arguments = ["--", &emit, &level, "-Ccodegen-units=1"];
    passes(cargo(source, 2024, features, &[&["rustc"], profile, &arguments, flags].concat()));
    let listing = std::fs::read_to_string(listing).unwrap();
    let function = |text: &str| {
        let (name, rest) = text.split_once(":\n").filter(|(name, _)| !name.contains('\n'))?;
        Some((name.to_owned(), rest.split_once(".cfi_endproc")?.0.to_owned()))
    };
    let mut functions: HashMap<_, _> = listing.split(",@function\n").filter_map(function).collect();
    // Of two functions with the same code, one is only another name for the other.
    for line in listing.lines() {
        let alias = line.strip_prefix(".set ").and_then(|names| names.split_once(", "));
        if let Some((name, original)) = alias.or_else(|| line.split_once(" = ")) {
            functions.extend(functions.get(original).cloned().map(|code| (name.to_owned(), code)));
        }
    }
    functions
}

pub fn instructions(code: &str) -> impl Iterator<Item = &str> {
    code.lines().filter_map(|line| line.strip_prefix('\t')).filter(|line| !line.starts_with('.'))
}

/// A jump to another function is a call too.
pub fn is_call(instruction: &str) -> bool {
    instruction.starts_with("call") || (instruction.starts_with('j') && !instruction.contains(".L"))
}
