//! Builds each file of `fixtures/` as a crate of its own, with cargo, as a user would.
//! The modules beside this file hold the tests that drive those builds.

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod approximations;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod assembly;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod clones;
mod forwarding;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod overhead;
mod products;
#[cfg(all(target_os = "linux", target_arch = "x86_64", feature = "wide"))]
mod slices;

use std::path::Path;
use std::process::Command;
use std::sync::Mutex;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Runs cargo on a crate made of `source`, and gives its errors if it fails.
fn cargo(source: &str, edition: u32, features: &[&str], arguments: &[&str]) -> Result<(), String> {
    // Tests may share a folder, and one must not rewrite it while cargo reads it for another.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("consumers");
    let name = format!("{source}-{edition}-{}", features.join("-"));
    let folder = scratch.join(&name);
    let (others, features): (Vec<&str>, Vec<_>) =
        features.iter().partition(|name| ["ndarray", "rayon"].contains(name));
    let crates = features.iter().filter(|name| name.starts_with("num-") || **name == "wide");
    let crates = crates.chain(&others);
    let crates: String = crates.map(|name| format!("dependencies.{name} = \"*\"\n")).collect();
    let manifest = format!(
        r#"
        package = {{ name = "{name}", edition = "{edition}" }}
        workspace = {{}}
        bin = [{{ name = "{name}", path = '{ROOT}/tests/consumers/fixtures/{source}.rs' }}]
        profile.dev = {{ panic = "abort", debug = false }}
        {crates}

        [dependencies.renamed]
        package = "horner-runtime"
        path = '{ROOT}/horner-runtime'
        default-features = false
        features = {features:?}
        "#
    );
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let mut command = Command::new(env!("CARGO"));
    command.args(arguments).current_dir(folder).env("CARGO_TARGET_DIR", scratch.join("target"));
    let output = command.output().unwrap();
    if output.status.success() {
        Ok(())
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into())
    }
}

#[track_caller]
fn passes(result: Result<(), String>) {
    result.unwrap_or_else(|errors| panic!("{errors}"));
}

#[test]
fn an_awkward_crate_runs_and_gets_no_lint_in_any_edition() {
    // Clippy is a component that a toolchain may lack. CI's has it.
    let clippy = Command::new(env!("CARGO")).args(["clippy", "--version"]).output();
    let has_clippy = clippy.is_ok_and(|output| output.status.success());
    for edition in [2018, 2021, 2024] {
        for command in ["run"].into_iter().chain(has_clippy.then_some("clippy")) {
            passes(cargo("awkward", edition, &["macros", "dispatch", "oracle"], &[command]));
        }
    }
}

#[test]
fn generic_code_is_told_of_num_traits_only_if_that_is_off() {
    for (features, is_off) in
        [(&["macros", "num-traits"][..], true), (&["macros", "num-traits", "std"], false)]
    {
        let errors = cargo("unbounded", 2024, features, &["check"]).unwrap_err();
        assert!(errors.contains("cannot be evaluated in `T`"), "{errors}");
        assert_eq!(errors.contains("turn on the feature `num-traits`"), is_off, "{errors}");
    }
}

#[test]
fn verify_without_the_oracle_names_the_feature() {
    let errors = cargo("awkward", 2024, &["macros", "dispatch", "std"], &["check"]).unwrap_err();
    assert!(errors.contains("feature `oracle`"), "{errors}");
}

#[cfg(target_os = "linux")]
#[test]
fn firmware_always_fuses_with_or_without_libm() {
    passes(cargo("firmware", 2024, &["macros", "dispatch"], &["run"]));
    passes(cargo("firmware", 2024, &["macros", "dispatch", "libm"], &["run"]));
}

#[cfg(all(target_os = "linux", target_arch = "x86_64", feature = "wide"))]
#[test]
fn an_optimised_expansion_has_no_call_and_no_branch() {
    let listing = Path::new(env!("CARGO_TARGET_TMPDIR")).join("straight.s");
    let emit = format!("--emit=asm={}", listing.display());
    let flags = "--config=target.'cfg(all())'.rustflags=['-Ctarget-cpu=haswell']";
    let arguments =
        ["rustc", "--release", "--target=host-tuple", flags, "--", &emit, "-Ccodegen-units=1"];
    passes(cargo(
        "straight",
        2024,
        &["std", "macros", "num-traits", "num-complex", "wide"],
        &arguments,
    ));
    let listing = std::fs::read_to_string(listing).unwrap();
    let functions: Vec<_> = listing
        .split("\nstraight_")
        .skip(1)
        .filter_map(|rest| rest.split(".cfi_endproc").next())
        .collect();
    assert_eq!(functions.len(), 15);
    for function in &functions {
        assert!(!function.contains("\n\tcall") && !function.contains("\n\tj"), "{function}");
    }
    let headline = functions.iter().find(|function| function.starts_with("headline")).unwrap();
    assert_eq!((headline.matches("\tvmul").count(), headline.matches("\tvfmadd").count()), (1, 3));
}
