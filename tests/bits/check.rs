//! Compares `fma = always` and `fma = never` with the table. It needs only `core`, so the same code
//! runs as a test, as firmware and as a wasm module.

#[rustfmt::skip]
#[path = "table.rs"]
mod table;

use core::hint::black_box;
use horner_runtime::{approx, derivs, dispatch, poly};

/// `generate.py` has the same formulas.
macro_rules! formulas {
    ($x:ident; $($option:tt)+) => {{
        let [value, slope] = derivs! {
            x^5/120 + x^4/24 + x^3/6 + 0.5x^2 + 0.9x + 0.7, x = $x; order = 1, $($option)+
        };
        let cancelling = poly! { 3x^5 - 15x^4 + 30x^3 - 30x^2 + 15x - 3, x = $x; $($option)+ };
        let ratio = poly! { (0.3x^2 - 1.7x + 0.1) / (0.7x^2 + 0.2x + 2.3), x = $x; $($option)+ };
        [value, slope, cancelling, ratio]
    }};
}

/// Gives `$then!` each reduced function of the four arguments, under one policy.
macro_rules! reduced {
    ($then:ident, [$a:ident, $b:ident, $c:ident, $d:ident], $fma:ident) => {
        [
            $then! { exp($a); max_rel_error = 1e-6, fma = $fma },
            $then! { ln($b); max_rel_error = 1e-6, fma = $fma },
            $then! { sin($c); over = -1000..=1000, max_error = 1e-6, fma = $fma },
            $then! { acos($d); over = -1..=1, max_error = 2e-6, fma = $fma },
        ]
    };
}

/// The text of `reduced.txt`, from which `generate.py` takes the steps.
#[allow(dead_code)]
pub const LISTINGS: [[&str; 4]; 2] = {
    macro_rules! listing {
        ($($call:tt)*) => { horner_runtime::explain!(approx! { $($call)* }) };
    }
    [reduced!(listing, [x, x, x, x], always), reduced!(listing, [x, x, x, x], never)]
};

/// Defines a function that evaluates one step and the formulas, each under both policies.
macro_rules! evaluator {
    ($(#[$attribute:meta])* [$($head:tt)+] $float:ident, $($option:tt)*) => {
        $(#[$attribute])*
        $($head)+([a, x, b]: [$float; 3]) -> ([$float; 2], [[$float; 4]; 2]) {
            (
                [poly! { a*x + b, a = a, x = x, b = b; fma = always, $($option)* },
                 poly! { a*x + b, a = a, x = x, b = b; fma = never, $($option)* }],
                [formulas!(x; fma = always, $($option)*), formulas!(x; fma = never, $($option)*)],
            )
        }
    };
}

macro_rules! mismatches {
    ($name:ident, $float:ident, $steps:ident, $formulas:ident, $reduced:ident) => {
        /// How many rows of the table some way of evaluating gets wrong.
        pub fn $name() -> usize {
            evaluator!([fn plain] $float,);
            evaluator!(#[dispatch] [fn dispatched] $float,);
            evaluator!([const fn typed] $float, type = $float);
            evaluator!(#[dispatch] [fn dispatched_and_typed] $float, type = $float);
            let mut wrong = 0;
            for evaluate in [plain, dispatched, typed, dispatched_and_typed] {
                for &(operands, expected) in table::$steps {
                    let (steps, _) = evaluate(black_box(operands.map($float::from_bits)));
                    wrong += usize::from(steps.map($float::to_bits) != expected);
                }
                for &(x, expected) in table::$formulas {
                    let (_, values) = evaluate(black_box([$float::from_bits(x); 3]));
                    wrong += usize::from(values.map(|row| row.map($float::to_bits)) != expected);
                }
            }
            fn whole([a, b, c, d]: [$float; 4]) -> [[$float; 4]; 2] {
                [reduced!(approx, [a, b, c, d], always), reduced!(approx, [a, b, c, d], never)]
            }
            #[dispatch]
            fn whole_dispatched([a, b, c, d]: [$float; 4]) -> [[$float; 4]; 2] {
                [reduced!(approx, [a, b, c, d], always), reduced!(approx, [a, b, c, d], never)]
            }
            for evaluate in [whole, whole_dispatched] {
                for &(arguments, expected) in table::$reduced {
                    let values = evaluate(black_box(arguments.map($float::from_bits)));
                    wrong += usize::from(values.map(|row| row.map($float::to_bits)) != expected);
                }
            }
            let (compiled, _) = const {
                let [a, x, b] = table::$steps[0].0;
                typed([$float::from_bits(a), $float::from_bits(x), $float::from_bits(b)])
            };
            wrong + usize::from(compiled.map($float::to_bits) != table::$steps[0].1)
        }
    };
}

mismatches!(f32_mismatches, f32, F32_STEPS, F32_FORMULAS, F32_REDUCED);
mismatches!(f64_mismatches, f64, F64_STEPS, F64_FORMULAS, F64_REDUCED);
