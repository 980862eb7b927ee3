//! Tells the crate the compiler's version, which decides the target features that it may name,
//! and whether its tests can use the runtime crate.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(rust_1_86, rust_1_89, has_runtime)");
    // Only a published package has this file. It cannot depend on the runtime crate, which
    // depends on it.
    if !std::path::Path::new("Cargo.toml.orig").exists() {
        println!("cargo::rustc-cfg=has_runtime");
    }
    let rustc = std::env::var_os("RUSTC").expect("cargo names the compiler");
    let output = std::process::Command::new(rustc).arg("--version").output();
    let version = output.map(|output| output.stdout).unwrap_or_default();
    let minor = String::from_utf8_lossy(&version).split('.').nth(1).and_then(|n| n.parse().ok());
    // An unknown compiler is treated as the oldest, whose code every compiler accepts.
    for since in [86, 89] {
        if minor.unwrap_or(0) >= since {
            println!("cargo::rustc-cfg=rust_1_{since}");
        }
    }
}
