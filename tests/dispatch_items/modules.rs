//! `#[dispatch]` on a module keeps the meaning of every call, and fuses in helpers.

use super::{X, assert_dispatched};
use horner_runtime::dispatch;

#[dispatch]
mod kernels {
    //! Inner attributes stay.
    #![allow(clippy::redundant_closure)]

    use horner_runtime::{Scalar, poly};
    use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

    pub static CALLS: AtomicU32 = AtomicU32::new(0);
    pub const LIMITS: [bool; 2] = [1 < 2, if 3 < 2 { X.is_nan() } else { false }];
    const X: f64 = unit(super::X);

    pub struct Gain(pub f64);

    const fn unit(x: f64) -> f64 {
        x
    }

    fn residual<T: Scalar>(x: T) -> T {
        poly! { 10x - 1 }
    }

    #[inline(always)]
    fn inlined(x: f64) -> f64 {
        poly! { 10x - 1 }
    }

    #[cfg_attr(all(), inline(never), track_caller)]
    unsafe fn outlined(x: *const f64) -> (f64, u32) {
        (poly! { 10x - 1, x = unsafe { *x } }, std::panic::Location::caller().line())
    }

    extern "C" fn foreign(x: f64) -> f64 {
        residual(x)
    }

    macro_rules! by_macro {
        ($x:expr) => {
            inlined($x)
        };
    }

    #[horner_runtime::dispatch]
    pub fn every_kind_of_call(x: f64) -> [f64; 8] {
        let (pointer, with_abi): (fn(f64) -> f64, extern "C" fn(f64) -> f64) = (residual, foreign);
        let ((outlined_value, line), here) = (unsafe { outlined(&x) }, line!());
        assert_eq!(line, here);
        let [mapped] = [x].map(residual);
        let [in_closure] = [x].map(|x| residual::<f64>(x));
        let by_path = self::residual(x);
        let others = [pointer(x), with_abi(x)];
        [
            residual(x),
            by_macro!(x),
            outlined_value,
            mapped,
            in_closure,
            by_path,
            others[0],
            others[1],
        ]
    }

    pub fn lazy(xs: &[f64]) -> impl Iterator<Item = f64> {
        xs.iter().map(|&x| residual(x))
    }

    pub fn count() -> u32 {
        static OWN: AtomicU32 = AtomicU32::new(0);
        CALLS.fetch_add(1, Relaxed);
        OWN.fetch_add(1, Relaxed)
    }

    pub fn count_twice() -> [u32; 2] {
        [count(), count()]
    }

    pub fn is_even(n: u32) -> bool {
        n == 0 || is_odd(n - 1)
    }

    fn is_odd(n: u32) -> bool {
        n != 0 && is_even(n - 1)
    }

    impl Gain {
        pub fn at(&self, x: f64) -> f64 {
            self.0 * residual(x)
        }
    }

    impl From<f64> for Gain {
        fn from(x: f64) -> Self {
            Self(residual(x))
        }
    }

    pub mod inner {
        pub fn at(x: f64) -> f64 {
            horner_runtime::poly! { 10x - 1 }
        }
    }

    #[test]
    fn a_test_inside_the_module_runs() {
        super::assert_dispatched(residual(X));
    }
}

#[test]
fn a_helper_fuses_however_it_is_called() {
    kernels::every_kind_of_call(X).into_iter().for_each(assert_dispatched);
    kernels::lazy(&[X]).for_each(assert_dispatched);
}

#[test]
fn impls_and_modules_inside_a_module_are_dispatched() {
    assert_dispatched(kernels::Gain(1.0).at(X));
    assert_dispatched(kernels::Gain::from(X).0);
    assert_dispatched(kernels::inner::at(X));
}

#[test]
fn statics_stay_single_and_constants_keep_their_values() {
    assert_eq!((kernels::count(), kernels::count_twice(), kernels::count()), (0, [1, 2], 3));
    assert_eq!(kernels::CALLS.load(std::sync::atomic::Ordering::Relaxed), 4);
    assert_eq!(kernels::LIMITS, [true, false]);
}

#[test]
fn helpers_may_call_each_other_recursively() {
    assert_eq!([6, 7].map(kernels::is_even), [true, false]);
}

mod elsewhere {
    pub fn value() -> i32 {
        7
    }
}

#[dispatch]
mod shadows {
    pub struct Holder {
        pub value: fn() -> i32,
    }

    fn value() -> i32 {
        1
    }

    #[cfg(any())]
    fn chosen() -> Missing {}

    #[cfg(test)]
    const fn chosen() -> i32 {
        10
    }

    #[cfg_attr(all(), cfg(any()))]
    fn chosen() -> Missing {}

    pub fn by_parameter(value: impl Fn() -> i32) -> i32 {
        value()
    }

    pub fn by_pattern(Holder { r#value }: Holder) -> i32 {
        value()
    }

    pub fn by_local() -> [i32; 2] {
        let before = value();
        let value = || 4;
        [before, value()]
    }

    pub fn by_closure_parameter() -> i32 {
        [|| 5].map(|value| value())[0]
    }

    pub fn by_nested_item() -> i32 {
        fn value() -> i32 {
            6
        }
        value()
    }

    pub fn by_import() -> i32 {
        use super::elsewhere::value;
        value()
    }

    pub fn by_glob() -> i32 {
        use super::elsewhere::*;
        value()
    }

    pub fn by_field() -> [i32; 2] {
        [(Holder { value: || 8 }.value)(), (Holder { value }.value)()]
    }

    pub fn as_text() -> &'static str {
        stringify!(value())
    }

    pub fn by_condition() -> i32 {
        chosen()
    }
}

#[test]
fn whatever_shadows_a_helper_is_called_instead() {
    assert_eq!(shadows::by_parameter(|| 2), 2);
    assert_eq!(shadows::by_pattern(shadows::Holder { value: || 3 }), 3);
    assert_eq!(shadows::by_local(), [1, 4]);
    assert_eq!(shadows::by_closure_parameter(), 5);
    assert_eq!(shadows::by_nested_item(), 6);
    assert_eq!([shadows::by_import(), shadows::by_glob()], [7, 7]);
    assert_eq!(shadows::by_field(), [8, 1]);
    assert_eq!(shadows::as_text(), "value()");
    assert_eq!(shadows::by_condition(), 10);
}

#[test]
fn a_module_may_come_from_macro_rules() {
    macro_rules! module {
        ($vis:vis $name:ident, $e:expr, $trait:path, $t:ty, $($item:item)*) => {
            #[dispatch]
            mod generated {
                pub const DOUBLED: i32 = $e * 2;
                $(#[inline] $item)*
                $vis fn $name(x: $t) -> $t {
                    helper(x)
                }
                pub struct Wrapper(pub $t);
                impl $trait for Wrapper {
                    fn from(x: $t) -> Self {
                        Self(helper(x))
                    }
                }
            }
        };
    }
    module! {
        pub run, 3 + 4, std::convert::From<f64>, f64,
        const fn unit(x: f64) -> f64 { x }
        fn helper(x: f64) -> f64 { horner_runtime::poly! { 10x - 1, x = unit(x) } }
    }
    assert_eq!(generated::DOUBLED, 14);
    assert_dispatched(generated::run(X));
    assert_dispatched(generated::Wrapper::from(X).0);
}

#[forbid(unsafe_code, unused, nonstandard_style, unsafe_op_in_unsafe_fn, unused_qualifications)]
#[no_implicit_prelude]
mod strict {
    #[::horner_runtime::dispatch]
    pub mod kernels {
        pub struct Curve(pub f64);

        fn helper(x: f64) -> f64 {
            ::horner_runtime::poly! { 10x - 1 }
        }

        impl Curve {
            fn at(&self) -> f64 {
                helper(self.0)
            }

            fn update(&mut self) {
                self.0 = self.at();
            }
        }

        impl ::core::ops::Neg for Curve {
            type Output = f64;

            fn neg(mut self) -> f64 {
                self.update();
                self.0
            }
        }
    }
}

#[test]
fn forbidden_lints_and_a_missing_prelude_do_no_harm() {
    assert_dispatched(-strict::kernels::Curve(X));
}
