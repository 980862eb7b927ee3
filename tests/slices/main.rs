//! Calls and methods on slices. These also run under emulation, so they stay quick.
//!
//! An unoptimised build uses no vectors, so CI runs them optimised too.

mod calls;
mod driver;
#[path = "../common/machine.rs"]
mod machine;
mod methods;

use horner_runtime::CpuLevel;

/// Past two whole blocks of the widest vectors, so that every kind of tail is met.
const LONGEST: usize = 300;

#[test]
fn the_level_is_that_of_the_cpu_unless_the_environment_lowers_it() {
    let level = CpuLevel::detect();
    assert_eq!(level != CpuLevel::Baseline, machine::is_above_baseline());
    if std::env::var("HORNER_CPU_LEVEL").is_ok_and(|level| level == "avx2") {
        assert_ne!(level, CpuLevel::Avx512);
    }
}

/// Runs this file's other tests again, in a process for each value.
#[cfg(target_arch = "x86_64")]
#[test]
fn every_level_of_this_machine_passes() {
    for level in ["baseline", "avx2", "no such level"] {
        let output = std::process::Command::new(std::env::current_exe().unwrap())
            .args(["--skip", "every_level_of_this_machine_passes"])
            .env("HORNER_CPU_LEVEL", level)
            .output()
            .unwrap();
        assert!(output.status.success(), "{level}: {}", String::from_utf8_lossy(&output.stdout));
    }
}
