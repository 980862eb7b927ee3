//! Reads the assembly of `fixtures/pairs.rs`, to show that an expansion costs what a hand-written
//! chain does.

use super::assembly::{functions, instructions, is_call};

#[test]
fn at_every_opt_level_a_polynomial_has_no_call_and_is_no_longer_than_by_hand() {
    for level in ["1", "2", "3", "s", "z"] {
        let features = ["std", "macros", "dispatch", "num-traits"];
        let ours = functions("pairs", &features, level, &[]);
        let by_hand = functions("pairs", &features, level, &["--cfg=by_hand"]);
        let pairs: Vec<_> = by_hand.iter().filter(|(name, _)| name.starts_with("pair_")).collect();
        assert!(pairs.len() >= 12, "only {} pairs were found", pairs.len());
        for (name, hand_code) in pairs {
            let code = &ours[name];
            assert!(
                !instructions(code).any(is_call)
                    && instructions(code).count() <= instructions(hand_code).count(),
                "{name} at opt-level {level}:\n{code}\nby hand:\n{hand_code}"
            );
        }
    }
}

#[test]
fn an_unoptimised_chain_has_no_call_either() {
    let ours = functions("pairs", &["std", "macros", "dispatch", "num-traits"], "0", &[]);
    for name in ["pair_single", "pair_long", "pair_typed", "pair_ratio", "pair_cold_pieces"] {
        assert!(!instructions(&ours[name]).any(is_call), "{name}:\n{}", ours[name]);
    }
}
