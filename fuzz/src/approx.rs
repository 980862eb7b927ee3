//! Feeds calls of `approx!` to the grammar and the fit, which must neither panic nor hang.
//! `docs/approx.md` has the command.
//!
//! Few random texts are calls, so the bytes choose among the grammar's rules. An input that starts
//! with `!` is taken as text.
#![no_main]
// `#[dispatch]` uses the rest of these modules.
#![allow(dead_code)]

include!("stages.rs");
mod calls;

use proc_macro2::TokenStream;
use quote::quote;
use syntax::{Function, Macro};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if data.starts_with(b"!") {
        return calls::for_each(data, &[Macro::Approx], expand_or_refuse);
    }
    let mut choices = Choices(data.iter());
    let text = choices.call();
    if std::env::var_os("SHOW_CALLS").is_some() {
        println!("{text}");
    }
    let call: TokenStream = text.parse().expect("tokens");
    match choices.byte() % 8 {
        1 => expand_or_refuse(Macro::Explain, quote!(approx!(#call))),
        _ => expand_or_refuse(Macro::Approx, call),
    }
    proc_macro2::extra::invalidate_current_thread_spans();
});

fn expand_or_refuse(kind: Macro, input: TokenStream) {
    if let Err(error) = expand::expand(kind, &quote!(horner), input) {
        error.to_compile_error();
    }
}

struct Choices<'a>(std::slice::Iter<'a, u8>);

impl Choices<'_> {
    fn byte(&mut self) -> usize {
        self.0.next().map_or(0, |&byte| byte.into())
    }

    fn among<'a>(&mut self, words: &[&'a str]) -> &'a str {
        words[self.byte() % words.len()]
    }

    fn number(&mut self) -> String {
        let sign = self.among(&["", "", "-"]);
        match self.byte() % 8 {
            0..3 => format!("{sign}{}", self.byte() % 5),
            3..5 => format!("{sign}{}", self.byte() as f64 / 20.0),
            5 => format!("{sign}{}", self.among(&["pi", "e", "(pi/2)", "(1/3)", "1e38", "1e308"])),
            6 => format!("{sign}1e{}", self.byte() as i32 % 81 - 40),
            _ => format!("{sign}1e{}", (self.byte() as i32 - 128) * 3),
        }
    }

    fn formula(&mut self, depth: usize) -> String {
        match if depth == 0 { self.byte() % 2 } else { self.byte() % 11 } {
            0 => "x".to_owned(),
            1 => format!("({})", self.number()),
            2..5 => {
                let name = Function::ALL[self.byte() % Function::ALL.len()].0;
                format!("{name}({})", self.formula(depth - 1))
            }
            8 => {
                let method = self.among(&["ln_1p", "exp_m1", "recip", "to_radians", "abs"]);
                format!("({}).{method}()", self.formula(depth - 1))
            }
            9 => {
                let method = self.among(&["min", "max", "hypot", "log", "powf"]);
                format!("({}).{method}({})", self.formula(depth - 1), self.formula(depth - 1))
            }
            10 => {
                let (left, operator) =
                    (self.among(&["x", "abs(x)"]), self.among(&["<", "<=", ">", ">="]));
                let (bound, then, otherwise) =
                    (self.number(), self.formula(depth - 1), self.formula(depth - 1));
                format!("if {left} {operator} {bound} {{ {then} }} else {{ {otherwise} }}")
            }
            _ => {
                let (left, operator) =
                    (self.formula(depth - 1), self.among(&["+", "-", "*", "/", "^"]));
                format!("({left} {operator} {})", self.formula(depth - 1))
            }
        }
    }

    fn call(&mut self) -> String {
        let (formula, low, width) = (self.formula(5), self.number(), self.number());
        let range = match self.byte() % 8 {
            5 => format!("{low}.."),
            6 => format!("..={low}"),
            7 => "..".to_owned(),
            _ => format!("{low}..={low} + {}", width.trim_start_matches('-')),
        };
        let mut call = format!("{formula}; over = {range}");
        call += self.among(&["", "", "", "", ", within = 0..", ", within = -1..=1"]);
        let tolerances = 1 + self.byte() % 7;
        for (bit, option) in ["max_error", "max_rel_error", "max_ulp"].into_iter().enumerate() {
            if tolerances >> bit & 1 == 1 {
                let exponent = if bit == 2 { 3 } else { 0 }
                    - self.byte() as i32 % if bit == 2 { 5 } else { 18 };
                call += &format!(", {option} = 2e{exponent}");
            }
        }
        call += self.among(&["", ", type = f32", ", type = f64"]);
        call += self.among(&["", "", ", fma = always", ", fma = never"]);
        call += self.among(&["", "", "", ", scheme = latency"]);
        match self.byte() % 6 {
            1 => call + &format!(", exact_at = {}", self.number()),
            2 => call + &format!(", exact_at = [{low}, {}]", self.number()),
            3 => call + &format!(", exact_at = [{low}, 0, 1, {}]", self.number()),
            _ => call,
        }
    }
}
