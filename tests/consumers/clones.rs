//! Reads the assembly of the clones in `fixtures/loops.rs`.

use super::assembly::functions;
use super::{cargo, passes};
use std::path::Path;

const LOOPS: [&str; 12] = [
    "lone",
    "module",
    "mapping",
    "large_helper",
    "method",
    "trait",
    "default",
    "one_method",
    "ndarray",
    "rayon",
    "ascending",
    "chebyshev",
];

#[test]
fn every_clone_of_a_loop_has_packed_arithmetic_of_its_own_width() {
    for opt_level in ["2", "3"] {
        let functions =
            functions("loops", &["std", "macros", "dispatch", "ndarray", "rayon"], opt_level, &[]);
        let has_avx512 = functions.iter().any(|(name, _)| name.contains("avx512"));
        assert_eq!(has_avx512, compiler_minor_version() >= 89);
        let mut kernels = LOOPS.map(|name| (format!("{name}_loop"), "vfmadd")).to_vec();
        if opt_level == "3" {
            kernels.push(("hidden_eval".to_owned(), "vmulpd"));
        }
        let levels = [("avx2", "%ymm"), ("avx512", "%zmm")];
        for (level, register) in &levels[..1 + usize::from(has_avx512)] {
            for (kernel, instruction) in &kernels {
                let is_clone = |name: &str| name.contains(kernel) && name.contains(level);
                let clone = functions.iter().find(|(name, _)| is_clone(name));
                let (_, code) = clone.unwrap_or_else(|| panic!("{kernel} has no {level} clone"));
                let is_packed = |line: &str| line.contains(instruction) && line.contains(register);
                assert!(code.lines().any(is_packed), "{kernel}, opt-level {opt_level}:\n{code}");
            }
            let is_packed = |line: &str| line.contains("vfmadd") && line.contains(register);
            let mut closures = functions.iter().filter(|(name, _)| name.contains("threaded"));
            assert!(closures.any(|(_, code)| code.lines().any(is_packed)), "threaded, {level}");
        }
    }
}

#[test]
fn a_debug_build_has_the_instruction_in_each_clone_and_calls_no_intrinsic() {
    let listing = Path::new(env!("CARGO_TARGET_TMPDIR")).join("debug-clones.s");
    let emit = format!("--emit=asm={}", listing.display());
    let arguments = ["rustc", "--", &emit, "-Ccodegen-units=1"];
    passes(cargo("awkward", 2024, &["macros", "dispatch", "oracle"], &arguments));
    let listing = std::fs::read_to_string(listing).unwrap();
    assert!(listing.contains("\tvfmadd213s") && !listing.contains("_mm_fmadd"));
}

fn compiler_minor_version() -> u32 {
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    let version = std::process::Command::new(rustc).arg("--version").output().unwrap().stdout;
    String::from_utf8(version).unwrap().split('.').nth(1).unwrap().parse().unwrap()
}

#[test]
fn names_sections_and_lints_are_as_without_the_attribute() {
    let features = ["std", "macros", "dispatch"];
    let listing = Path::new(env!("CARGO_TARGET_TMPDIR")).join("unchanged.s");
    let emit = format!("--emit=asm={}", listing.display());
    passes(cargo("unchanged", 2021, &features, &["rustc", "--", &emit, "-Ccodegen-units=1"]));

    // Each function that holds an FMA instruction is a clone of one with a `link_section`.
    let listing = std::fs::read_to_string(listing).unwrap();
    let fused = listing.split("\t.section\t").filter(|section| section.contains("\tvfmadd"));
    let names: Vec<_> = fused.filter_map(|section| section.split(',').next()).collect();
    assert!(names.len() >= 3 && names.iter().all(|name| *name == ".text.fast"), "{names:?}");

    let ignoring = ["rustc", "--profile=check", "--", "--cfg=ignores_results"];
    let errors = cargo("unchanged", 2021, &features, &ignoring).unwrap_err();
    assert_eq!(errors.matches("that must be used").count(), 2, "{errors}");
}
