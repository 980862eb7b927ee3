//! Reads the assembly of the slice call in `fixtures/sliced.rs`.

use super::assembly::{functions_in_profile, instructions, is_call};

/// At that opt-level: the slice call's code for AVX2, and that of the two dispatched loops.
fn avx2_code(opt_level: &str) -> [String; 3] {
    let functions =
        functions_in_profile("sliced", &["std", "macros", "dispatch", "wide"], opt_level);
    ["slices", "own_loop", "wide_ratio"].map(|part| {
        let found = functions.iter().find(|(name, _)| name.contains(part) && name.contains("avx2"));
        found.unwrap_or_else(|| panic!("{part} has no code for AVX2")).1.clone()
    })
}

/// The register that each packed multiply-add writes, in order.
fn sums(code: &str) -> Vec<&str> {
    let steps = instructions(code).filter(|line| line.starts_with("vfmadd"));
    steps
        .filter_map(|line| line.rsplit(", ").next().filter(|sum| sum.starts_with("%ymm")))
        .collect()
}

#[test]
fn an_optimised_call_takes_eight_vectors_through_each_step_in_turn() {
    for opt_level in ["1", "2", "3"] {
        let [code, _, ratio] = avx2_code(opt_level);
        let sums = sums(&code);
        // One block of eight vectors, and one single vector.
        assert_eq!(sums.len(), 17 * 9, "opt-level {opt_level}:\n{code}");
        // Only the single vector's steps should follow their own sum. Chain after chain, 144 would.
        let waits = |pair: &&[&str]| pair[0] == pair[1];
        assert!(sums.windows(2).filter(waits).count() < 30, "opt-level {opt_level}:\n{code}");
        assert!(!code.contains("vfmadd213ss"), "opt-level {opt_level}:\n{code}");

        // rustc packs lanes into vectors only at this level.
        if opt_level == "3" {
            let mut steps =
                ratio.lines().filter(|line| line.contains("vdiv") || line.contains("vfmadd"));
            assert!(ratio.contains("vdivps") && steps.all(|line| line.contains("%ymm")), "{ratio}");
            assert!(!ratio.contains("vshuf") && !ratio.contains("vunpck"), "{ratio}");
        }
    }
}

#[test]
fn a_build_for_size_has_each_step_once_and_stays_near_a_loop() {
    for opt_level in ["s", "z"] {
        let [call, own_loop, _] = avx2_code(opt_level);
        for code in [&call, &own_loop] {
            assert_eq!(code.matches("\tvfmadd").count(), 17, "opt-level {opt_level}:\n{code}");
        }
        assert!(!instructions(&own_loop).any(is_call), "opt-level {opt_level}:\n{own_loop}");
        // At "s" the call has vectors, and so needs code for one that is not full.
        let spare = if opt_level == "s" { 120 } else { 30 };
        let [ours, theirs] = [&call, &own_loop].map(|code| instructions(code).count());
        assert!(ours <= theirs + spare, "opt-level {opt_level}: {ours} against {theirs}");
    }
}
