//! `#[dispatch]` keeps a function's meaning, and fuses exactly where the CPU can.
//!
//! CI also runs this under qemu, as a CPU without AVX and as one with AVX2 only.
#![deny(warnings, clippy::pedantic, clippy::nursery)]

#[path = "common/machine.rs"]
mod machine;

use horner_runtime::{CpuLevel, dispatch, poly};
use machine::{BUILD_FUSES, fuses_when_dispatched};
use std::cell::RefCell;
use std::num::ParseFloatError;
use std::panic::Location;
use std::pin::Pin;
use std::rc::Rc;

/// 1 + 2⁻²⁷. Its square ends in 2⁻⁵⁴, which `x^2 - 1` keeps only if it is fused.
const X: f64 = 1.0 + 1.0 / 134_217_728.0;

fn was_fused(y: f64) -> bool {
    let (separate, fused) = (0x3e50_0000_0000_0000, 0x3e50_0000_0100_0000);
    assert!([separate, fused].contains(&y.to_bits()), "{y:e} is not X^2 - 1");
    y.to_bits() == fused
}

#[track_caller]
fn assert_dispatched(y: f64) {
    assert_eq!(was_fused(y), fuses_when_dispatched());
}

#[test]
fn a_function_fuses_exactly_where_the_cpu_can() {
    #[dispatch]
    fn f(x: f64) -> f64 {
        poly!(x ^ 2 - 1)
    }
    // The first call asks the CPU, and the second reads the cache.
    assert_dispatched(f(X));
    assert_dispatched(f(X));
}

#[test]
#[cfg(all(target_arch = "x86_64", not(target_feature = "avx2")))]
fn the_clone_that_runs_is_the_one_cpu_level_names() {
    #[dispatch]
    fn clone_name() -> &'static str {
        struct Marker;
        std::any::type_name::<Marker>()
    }
    let expected = match CpuLevel::detect() {
        CpuLevel::Avx512 => "avx512",
        CpuLevel::Avx2 => "avx2",
        _ => "baseline",
    };
    assert!(clone_name().contains(expected), "{}", clone_name());
}

#[test]
#[cfg(all(target_arch = "x86_64", not(target_feature = "avx2")))]
fn the_environment_lowers_the_level_and_never_raises_it() {
    #[dispatch]
    fn clone_name() -> &'static str {
        struct Marker;
        std::any::type_name::<Marker>()
    }
    if std::env::var_os("PRINT_THE_CLONE").is_some() {
        return println!("{}", clone_name());
    }
    let level_under = |limit: &str| {
        let mut this_test = std::process::Command::new(std::env::current_exe().unwrap());
        this_test.args(["the_environment_lowers", "--nocapture"]).env("PRINT_THE_CLONE", "1");
        let output = this_test.env("HORNER_CPU_LEVEL", limit).output().unwrap().stdout;
        let output = String::from_utf8(output).unwrap();
        ["baseline", "avx2", "avx512"].iter().position(|name| output.contains(name)).unwrap()
    };
    let highest = level_under("");
    assert!(highest > 0 || !fuses_when_dispatched());
    let levels = ["baseline", "avx2", "avx512", "unknown"].map(level_under);
    assert_eq!(levels, [0, highest.min(1), highest, highest]);
}

#[test]
fn explicit_fma_policies_give_the_same_bits_in_every_clone() {
    #[dispatch]
    fn f(x: f64) -> [f64; 2] {
        [poly!(x^2 - 1; fma = always), poly!(x^2 - 1; fma = never)]
    }
    assert_eq!(f(X).map(was_fused), [true, false], "on {}", CpuLevel::detect());
}

#[test]
fn closures_and_wrapped_or_renamed_macros_fuse_too() {
    use horner_runtime::poly as renamed;
    macro_rules! wrapped {
        ($x:expr) => {
            renamed!(x ^ 2 - 1, x = $x)
        };
    }
    #[dispatch]
    fn f(xs: &[f64]) -> Vec<f64> {
        xs.iter().map(|x| wrapped!(x)).collect()
    }
    f(&[X; 67]).into_iter().for_each(assert_dispatched);
}

#[test]
fn a_nested_function_fuses_only_if_it_is_dispatched_itself() {
    #[dispatch]
    fn outer(x: f64) -> [f64; 4] {
        struct Local;
        impl Local {
            fn method(x: f64) -> (Self, f64) {
                #![allow(unused_variables)]
                (Self, poly!(x ^ 2 - 1))
            }
        }
        fn plain(x: f64) -> f64 {
            poly!(x ^ 2 - 1)
        }
        #[dispatch]
        fn dispatched(x: f64) -> f64 {
            poly!(x ^ 2 - 1)
        }
        [plain(x), Local::method(x).1, dispatched(x), poly!(x ^ 2 - 1)]
    }
    assert_eq!(
        outer(X).map(was_fused),
        [BUILD_FUSES, BUILD_FUSES, fuses_when_dispatched(), fuses_when_dispatched()]
    );
}

#[test]
fn generic_parameters_reach_the_clones() {
    #[dispatch]
    fn f<'a, 'b: 'a, T, const N: usize, Unused: ?Sized>(
        x: &'a &'b T,
        then: impl Fn(T) -> Result<T, ()>,
    ) -> (T, usize, &'static str)
    where
        T: horner_runtime::Scalar,
    {
        (then(poly!(x ^ 2 - 1, x = T::clone(x))).unwrap(), N, std::any::type_name::<Unused>())
    }
    let (y, n, unused) = f::<f64, 7, str>(&&X, Ok);
    assert_dispatched(y);
    assert_eq!((n, unused), (7, "str"));
}

#[test]
fn parameters_may_be_patterns() {
    #[dispatch]
    fn f(
        (a, b): (i32, i32),
        mut sum: i32,
        _: u8,
        _unused: u8,
        std::num::Wrapping::<i32>(c): std::num::Wrapping<i32>,
        #[cfg(any())] absent: Missing,
        &[d, ..]: &[i32; 1 + 2],
        r#type: Result<i32, i32>,
    ) -> i32 {
        sum += a - b + c * d;
        sum + r#type.unwrap()
    }
    assert_eq!(f((7, 2), 100, 0, 0, std::num::Wrapping(3), &[4, 0, 0], Ok(1000)), 1117);
}

#[test]
fn arguments_drop_once_and_in_the_usual_order() {
    struct Noisy<'a>(u8, &'a RefCell<Vec<u8>>);
    impl Drop for Noisy<'_> {
        fn drop(&mut self) {
            self.1.borrow_mut().push(self.0);
        }
    }
    #[dispatch]
    fn f(_first: Noisy, _: Noisy, (_third, _): (Noisy, Noisy)) {}
    let log = RefCell::default();
    f(Noisy(1, &log), Noisy(2, &log), (Noisy(3, &log), Noisy(4, &log)));
    assert_eq!(*log.borrow(), [3, 4, 2, 1]);
}

struct Point<T>(T);

impl<T: horner_runtime::Scalar + Copy> Point<T> {
    #[dispatch]
    fn new(x: T) -> Self {
        Self(poly!(x ^ 2 - 1))
    }

    #[dispatch]
    fn without_self(x: T) -> T
    where
        Self: Sized,
    {
        poly!(x ^ 2 - 1)
    }

    #[dispatch]
    #[expect(unused_variables)]
    fn shared<U: Copy>(&self, unused: U) -> T {
        poly!(x ^ 2 - 1, x = self.0)
    }

    #[dispatch]
    fn exclusive(&mut self) -> &T {
        self.0 = poly!(x ^ 2 - 1, x = self.0);
        &self.0
    }

    #[dispatch]
    fn owned(mut self) -> T {
        *self.exclusive()
    }

    #[dispatch]
    fn counted(self: Rc<Self>) -> T {
        poly!(x ^ 2 - 1, x = self.0)
    }

    #[dispatch]
    fn pinned(self: Pin<&mut Self>) -> T {
        poly!(x ^ 2 - 1, x = self.0)
    }

    #[dispatch]
    #[cfg(any())]
    fn absent(&self) -> Missing {}
}

#[test]
fn methods_take_every_kind_of_receiver() {
    assert_dispatched(Point::new(X).0);
    assert_dispatched(Point::without_self(X));
    assert_dispatched(Point(X).shared(()));
    assert_dispatched(*Point(X).exclusive());
    assert_dispatched(Point(X).owned());
    assert_dispatched(Rc::new(Point(X)).counted());
    assert_dispatched(Pin::new(&mut Point(X)).pinned());
}

#[test]
fn a_trait_function_that_needs_no_self_is_dispatched() {
    trait Curve {
        fn at(x: f64) -> f64;
    }
    impl Curve for () {
        #[dispatch]
        fn at(x: f64) -> f64 {
            poly!(x ^ 2 - 1)
        }
    }
    assert_dispatched(<()>::at(X));
}

#[test]
fn an_unsafe_exported_function_keeps_its_symbol_and_abi() {
    #[dispatch]
    #[unsafe(no_mangle)]
    unsafe extern "C" fn horner_test_export(x: *const f64) -> f64 {
        poly!(x ^ 2 - 1, x = unsafe { *x })
    }
    unsafe extern "C" {
        #[link_name = "horner_test_export"]
        fn imported(x: *const f64) -> f64;
    }
    assert_dispatched(unsafe { imported(&X) });
}

#[test]
fn attributes_keep_their_meaning() {
    /// Documented.
    #[dispatch]
    #[inline]
    #[must_use]
    #[track_caller]
    #[expect(unused_mut)]
    #[allow(clippy::mixed_attributes_style)]
    fn caller_line(mut offset: u32) -> u32 {
        //! Documented inside.
        #![allow(unused_variables)]
        let unused = 0;
        Location::caller().line() + offset
    }
    assert_eq!(caller_line(0), line!());
}

#[test]
fn recursion_and_early_exits_work() {
    #[dispatch]
    fn sum(texts: &[&str]) -> Result<f64, ParseFloatError> {
        let [first, rest @ ..] = texts else { return Ok(0.0) };
        Ok(poly!(x ^ 2 - 1, x = first.parse::<f64>()?) + sum(rest)?)
    }
    assert_eq!(sum(&["2", "3"]), Ok(11.0));
    assert!(sum(&["2", "three"]).is_err());
}

#[test]
fn a_function_may_come_from_macro_rules() {
    macro_rules! from_fragments {
        ($(#[$meta:meta])* $vis:vis fn $name:ident<$life:lifetime>($x:pat, $t:ty) $body:block) => {
            #[dispatch]
            $(#[$meta])* $vis fn $name<$life>($x: &$life $t, _: &$life ()) -> $t $body
        };
    }
    macro_rules! from_item {
        ($item:item) => {
            #[dispatch]
            $item
        };
    }
    from_fragments!(#[inline] fn fragments<'a>(&x, f64) { poly!(x^2 - 1) });
    from_item!(
        fn item(x: f64) -> f64 {
            poly!(x ^ 2 - 1)
        }
    );
    assert_dispatched(fragments(&X, &()));
    assert_dispatched(item(X));
}

#[test]
fn a_forwarded_expression_keeps_its_precedence() {
    macro_rules! doubled {
        ($e:expr) => {{
            #[dispatch]
            fn untouched() -> i32 {
                $e * 2
            }
            #[dispatch]
            fn rewritten() -> i32 {
                const fn nested() -> i32 {
                    2 * $e
                }
                $e * nested()
            }
            [untouched(), rewritten()]
        }};
    }
    assert_eq!(doubled!(3 + 4), [14, 98]);
}

#[forbid(unsafe_code, unused, nonstandard_style)]
#[no_implicit_prelude]
mod hostile {
    #[::horner_runtime::dispatch]
    pub fn f(x: f64) -> f64 {
        ::horner_runtime::poly!(x ^ 2 - 1)
    }
}

#[test]
fn forbidden_unsafe_code_and_a_missing_prelude_do_no_harm() {
    assert_dispatched(hostile::f(X));
}
