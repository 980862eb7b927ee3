//! Reads the assembly of the clones in `loops.rs`.

use super::{cargo, passes};
use std::path::Path;

const LOOPS: [&str; 8] =
    ["lone", "module", "mapping", "large_helper", "method", "trait", "ndarray", "rayon"];

/// Each function's mangled name and instructions.
fn functions(opt_level: &str) -> Vec<(String, String)> {
    let listing = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("loops-{opt_level}.s"));
    let emit = format!("--emit=asm={}", listing.display());
    let level = format!("-Copt-level={opt_level}");
    let arguments = ["rustc", "--release", "--", &emit, &level, "-Ccodegen-units=1"];
    passes(cargo("loops", 2024, &["std", "macros", "dispatch", "ndarray", "rayon"], &arguments));
    let listing = std::fs::read_to_string(listing).unwrap();
    let function = |text: &str| {
        let (name, rest) = text.split_once(":\n")?;
        Some((name.to_owned(), rest.split_once(".cfi_endproc")?.0.to_owned()))
    };
    listing.split(",@function\n").filter_map(function).collect()
}

#[test]
fn every_clone_of_a_loop_has_packed_fma_of_its_own_width() {
    for opt_level in ["2", "3"] {
        let functions = functions(opt_level);
        let has_avx512 = functions.iter().any(|(name, _)| name.contains("avx512"));
        assert_eq!(has_avx512, compiler_minor_version() >= 89);
        let levels = [("avx2", "%ymm"), ("avx512", "%zmm")];
        for (level, register) in &levels[..1 + usize::from(has_avx512)] {
            for kernel in LOOPS.map(|name| format!("{name}_loop")) {
                let is_clone = |name: &str| name.contains(&kernel) && name.contains(level);
                let clone = functions.iter().find(|(name, _)| is_clone(name));
                let (_, code) = clone.unwrap_or_else(|| panic!("{kernel} has no {level} clone"));
                let is_packed_fma = |line: &str| line.contains("vfmadd") && line.contains(register);
                assert!(
                    code.lines().any(is_packed_fma),
                    "{kernel}, opt-level {opt_level}:\n{code}"
                );
            }
        }
    }
}

fn compiler_minor_version() -> u32 {
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    let version = std::process::Command::new(rustc).arg("--version").output().unwrap().stdout;
    String::from_utf8(version).unwrap().split('.').nth(1).unwrap().parse().unwrap()
}
