//! `approx!` in a user's crate.

use super::assembly::{functions, instructions, is_call};
use super::cargo;

#[test]
fn approx_without_its_feature_names_it() {
    let errors = cargo("fitted", 2024, &["macros", "dispatch", "std"], &["check"]).unwrap_err();
    assert!(errors.contains("feature `approx`"), "{errors}");
}

/// The best polynomial for `exp` there has degree 6, so five multiplies take adapted coefficients.
#[test]
fn a_fit_has_no_call_no_branch_and_no_spare_multiply() {
    for level in ["1", "2", "3", "s", "z"] {
        let functions = functions("fitted", &["approx", "std"], level, &[]);
        for (name, expected) in [("fitted_odd", 5), ("fitted_ratio", 7), ("fitted_adapted", 5)] {
            let code = &functions[name];
            let is_straight =
                instructions(code).all(|line| !is_call(line) && !line.starts_with('j'));
            let multiplies = instructions(code)
                .filter(|line| line.starts_with("mul") || line.starts_with("div"));
            assert!(is_straight && multiplies.count() <= expected, "at opt-level {level}: {code}");
        }
    }
}

#[test]
fn a_whole_function_has_no_branch_and_vectorises() {
    for level in ["1", "2", "3", "s", "z"] {
        let functions = functions("fitted", &["approx", "std"], level, &[]);
        for name in ["exp", "ln", "sin", "tanh", "acos"] {
            let (alone, in_loop) =
                (&functions[&format!("whole_{name}")], &functions[&format!("whole_{name}_loop")]);
            let is_straight =
                instructions(alone).all(|line| !is_call(line) && !line.starts_with('j'));
            assert!(is_straight, "at opt-level {level}: {alone}");
            let is_packed = instructions(in_loop).any(|line| line.starts_with("mulp"));
            assert!(is_packed || !["2", "3"].contains(&level), "at opt-level {level}: {in_loop}");
        }
    }
}
