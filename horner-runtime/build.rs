//! Finds out what the code cannot ask by `cfg` on stable Rust: the compiler's version, whether it
//! optimises, and which floats the target can fuse. This is the one list of such targets.

use std::env;

fn setting(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

fn has_feature(name: &str) -> bool {
    setting("CARGO_CFG_TARGET_FEATURE").split(',').any(|feature| feature == name)
}

/// Whether every CPU of the target has an FMA instruction that we can reach, for `[f32, f64]`.
fn fused_floats() -> [bool; 2] {
    let target = setting("TARGET");
    let cpu = target.split('-').next().unwrap_or_default();
    match setting("CARGO_CFG_TARGET_ARCH").as_str() {
        "x86" | "x86_64" => [has_feature("fma"); 2],
        "aarch64" | "arm64ec" => [has_feature("neon"); 2],
        "loongarch64" => [has_feature("f"), has_feature("d")],
        // Stable Rust hides the float features of these two, so the target's name has to tell.
        "arm" => {
            let is_cortex_m = ["thumbv7em", "thumbv8m.main"].contains(&cpu);
            [is_cortex_m && target.ends_with("eabihf"), false]
        }
        "riscv32" | "riscv64" => {
            let extensions = cpu.get("riscv64".len()..).unwrap_or_default();
            let is_general = extensions.starts_with('g')
                || extensions.starts_with("a23")
                || target.ends_with("android");
            [is_general || extensions.starts_with("imaf"), is_general]
        }
        // Only `std` reaches the instruction on these.
        "powerpc64" | "s390x" => [env::var_os("CARGO_FEATURE_STD").is_some(); 2],
        _ => [false; 2],
    }
}

/// Whether floats live in the x87's 80-bit registers. UEFI has no SSE2 either, but uses software.
fn uses_x87() -> bool {
    setting("CARGO_CFG_TARGET_ARCH") == "x86"
        && !has_feature("sse2")
        && setting("CARGO_CFG_TARGET_OS") != "uefi"
}

/// An unknown compiler counts as the oldest, whose code every compiler accepts.
fn minor_version() -> Option<u32> {
    let output = std::process::Command::new(setting("RUSTC")).arg("--version").output().ok()?;
    String::from_utf8(output.stdout).ok()?.split('.').nth(1)?.parse().ok()
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let ([single, double], version) = (fused_floats(), minor_version().unwrap_or(0));
    let has_std = env::var_os("CARGO_FEATURE_STD").is_some();
    // Kernels and firmware turn SSE2 off, and must not touch vector registers.
    let detects = has_std && setting("CARGO_CFG_TARGET_ARCH") == "x86_64" && has_feature("sse2");
    let has_avx2 = setting("CARGO_CFG_TARGET_ARCH") == "x86_64" && has_feature("avx2") && double;
    let has_avx512 =
        has_avx2 && ["avx512f", "avx512bw", "avx512dq", "avx512vl"].map(has_feature) == [true; 4];
    for (name, holds) in [
        ("fma_f32", single),
        ("fma_f64", double),
        ("const_mul_add", has_std && version >= 94),
        ("detects_cpu", detects),
        ("detects_avx512", detects && version >= 89),
        ("avx2_vectors", detects || has_avx2),
        ("avx512_vectors", (detects || has_avx512) && version >= 89),
        ("optimised_for_size", ["s", "z"].contains(&&*setting("OPT_LEVEL"))),
        ("smallest", setting("OPT_LEVEL") == "z"),
        ("hints_selects", version >= 88),
        ("unoptimised", setting("OPT_LEVEL") == "0"),
        ("x87", uses_x87()),
    ] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if holds {
            println!("cargo::rustc-cfg={name}");
        }
    }
}
