//! `#[dispatch]` keeps the meaning of what other macros give and take, and of items in a body.

use super::{X, assert_dispatched};
use horner_runtime::{dispatch, poly};
use std::fmt::Display;

/// Runs `$body` in a dispatched method that also calls a helper, so that the attribute has a reason
/// to rewrite it. Its fragments are those of the macro that calls this one.
macro_rules! beside_a_helper {
    ($($body:tt)*) => {{
        struct Probe;
        #[dispatch]
        impl Probe {
            fn helper() -> f64 {
                X
            }
            fn run() -> (f64, i32) {
                let y = poly!(10x - 1, x = Self::helper());
                (y, { $($body)* })
            }
        }
        let (y, value) = Probe::run();
        assert_dispatched(y);
        value
    }};
}

#[test]
fn a_forwarded_literal_is_one_value_in_patterns_and_expressions() {
    macro_rules! with {
        ($n:literal) => {
            beside_a_helper!(match std::hint::black_box(-1) {
                $n..=0 => $n.pow(2),
                _ => 0,
            })
        };
    }
    assert_eq!(with!(-5_i32), 25);
}

#[test]
fn a_forwarded_expression_keeps_its_grouping() {
    #[derive(PartialEq)]
    struct Unit {}
    macro_rules! with {
        ($sum:expr, $unit:expr, $function:expr) => {
            beside_a_helper!(if $unit == $unit { -$sum * 2 + $function($sum) } else { 0 })
        };
    }
    assert_eq!(with!(3 + 4, Unit {}, |n: i32| n * 100), 686);
}

#[test]
fn forwarded_statements_and_patterns_keep_their_extent() {
    macro_rules! statements {
        ($result:expr, $($statement:stmt),*) => {
            beside_a_helper!($($statement)* $result * 2)
        };
    }
    macro_rules! pattern {
        ($pattern:pat) => {
            beside_a_helper!(match std::hint::black_box(2) {
                n @ $pattern => n,
                _ => 0,
            })
        };
    }
    assert_eq!(statements!(a + 1, let mut a = 3, a *= 5), 32);
    assert_eq!(pattern!(2 | 5), 2);
}

#[test]
fn a_forwarded_type_is_one_type_in_a_body_and_a_signature() {
    macro_rules! with {
        ($object:ty, $number:ty, $path:path, $length:expr, $low:literal) => {{
            struct Offset<const N: i32>;
            trait Show {
                fn show(&self, value: &$object) -> (String, f64);
            }
            #[dispatch]
            impl Show for Offset<$low> {
                fn show(&self, value: &$object) -> (String, f64) {
                    (value.to_string(), poly!(10x - 1, x = X))
                }
            }
            #[dispatch]
            fn size(_: &$object, bytes: [u8; $length * 2], _: Offset<$low>) -> (usize, f64) {
                (bytes.len(), poly!(10x - 1, x = X))
            }
            let ((text, y), (size, z)) = (Offset.show(&7), size(&0, [0; 6], Offset));
            [y, z].into_iter().for_each(assert_dispatched);
            let in_body = beside_a_helper! {
                let value: &$object = &12;
                let $path { 0: length } = <$path>::default();
                i32::from((value.to_string().len() as $number < 3) && length == 0)
            };
            (text, size, in_body)
        }};
    }
    let results = with!(dyn Display + Send, u8, std::num::Wrapping<u8>, 1 + 2, -1);
    assert_eq!(results, ("7".into(), 6, 1));
}

#[test]
fn a_forwarded_expression_in_a_formula_stays_one_value() {
    const LARGE: f64 = 1e17;
    struct Point(f64);
    macro_rules! with {
        ($e:expr) => {
            #[dispatch]
            impl Point {
                fn helper(&self) -> f64 {
                    self.0
                }
                fn sums(&self) -> [f64; 2] {
                    [poly!(x + $e, x = self.helper()), poly!(2(x + $e), x = self.helper())]
                }
            }
        };
    }
    // In floats this is zero. Read as a formula, it would be one.
    with!(LARGE + 1.0 - LARGE);
    assert_eq!(Point(3.0).sums(), [3.0, 6.0]);
}

#[test]
fn the_input_of_another_macro_is_left_as_written() {
    macro_rules! closure {
        (fn $name:ident($parameter:ident) { $value:expr }) => {
            let $name = |$parameter: i32| $value;
        };
    }
    #[dispatch]
    fn run() -> (i32, &'static str) {
        fn nested() -> i32 {
            3
        }
        closure! { fn square(x) { x * x } }
        (square(nested()), stringify! { fn go() { 1 } })
    }
    assert_eq!(run(), (9, stringify! { fn go() { 1 } }));
}

#[test]
#[cfg(target_os = "linux")]
fn an_item_that_the_linker_sees_stays_single() {
    use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
    static RUNS: AtomicU8 = AtomicU8::new(0);
    extern "C" fn count() {
        RUNS.fetch_add(1, Relaxed);
    }
    #[dispatch]
    fn registers() {
        #[used]
        #[unsafe(link_section = ".init_array")]
        static HOOK: extern "C" fn() = count;
    }
    #[dispatch]
    fn exports() -> u8 {
        #[unsafe(no_mangle)]
        static HORNER_TEST_SYMBOL: u8 = 7;
        HORNER_TEST_SYMBOL
    }
    registers();
    assert_eq!((RUNS.load(Relaxed), exports()), (1, 7));
}
