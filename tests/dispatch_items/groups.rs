//! `#[dispatch]` on a module or an `impl` keeps the meaning of every call, and fuses in helpers.

use super::{X, assert_dispatched};
use horner_runtime::{dispatch, poly};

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

#[derive(Clone, Copy)]
struct Curve<T> {
    gain: T,
    at: fn(T) -> T,
}

#[dispatch]
impl<T> Curve<T>
where
    T: horner_runtime::Scalar + Copy,
{
    const NAME: &str = "curve";

    const fn new(gain: T) -> Self {
        Self { gain, at: |x| x }
    }

    fn shape(x: T) -> T {
        poly! { 10x - 1 }
    }

    fn at(&self, x: T) -> T {
        self.gain * Self::shape(x)
    }

    fn into_value<U: Into<T>>(self, x: U) -> T {
        self.at(x.into())
    }

    fn every_kind_of_call(&mut self, x: T) -> [T; 5] {
        let [mapped] = [x].map(Self::shape);
        let in_formula = poly! { y, y = self.at(x) };
        [self.at(x), Self::at(self, x), self.into_value::<T>(x), mapped, in_formula]
    }

    fn lookalikes(&self, x: T) -> (T, T, u8, &'static str) {
        struct Inner;
        impl Inner {
            fn at(&self) -> u8 {
                Self::shape()
            }
            fn shape() -> u8 {
                9
            }
            fn run(&self) -> u8 {
                self.at()
            }
        }
        let field = self.at;
        ((self.at)(x), field(x), Inner.run(), stringify!(self.at(x)))
    }

    #[cfg(any())]
    fn clone(&self) -> Missing {}

    #[allow(clippy::clone_on_copy)]
    fn copy(&self) -> Self {
        self.clone()
    }
}

#[test]
fn a_method_fuses_however_it_is_called() {
    Curve::new(1.0).copy().every_kind_of_call(X).into_iter().for_each(assert_dispatched);
    assert_eq!(Curve::<f64>::NAME, "curve");
}

#[test]
fn fields_inner_impls_and_macro_text_are_not_redirected() {
    assert_eq!(Curve::new(1.0).lookalikes(3.0), (3.0, 3.0, 9, "self.at(x)"));
}

#[test]
fn a_smart_pointer_keeps_its_own_method() {
    struct Counted;
    #[dispatch]
    impl Counted {
        fn clone(&self) -> u8 {
            1
        }
        fn both(self: std::rc::Rc<Self>) -> (usize, u8) {
            (std::rc::Rc::strong_count(&self.clone()), Self::clone(&self))
        }
    }
    assert_eq!(std::rc::Rc::new(Counted).both(), (2, 1));
}

#[test]
fn an_unsized_type_may_call_a_shared_method_from_an_exclusive_one() {
    struct Block<T: ?Sized>(T);
    #[dispatch]
    impl Block<[f64]> {
        fn at(&self, index: usize) -> f64 {
            poly! { 10x - 1, x = self.0[index] }
        }
        fn update(&mut self) {
            self.0[0] = self.at(0);
        }
    }
    let block: &mut Block<[f64]> = &mut Block([X]);
    block.update();
    assert_dispatched(block.0[0]);
}

mod traits {
    pub trait Node {
        type Sample;
    }

    pub trait Effect: Node {
        fn process(&mut self, block: &mut [Self::Sample]);
    }

    pub trait Shape<A> {
        const SCALE: f64;
        type View<'a>
        where
            Self: 'a;
        fn view<'a>(&'a self, argument: A) -> Self::View<'a>;
        fn boxed(self: Box<Self>, others: Vec<Box<Self>>, argument: A) -> f64;
    }
}

struct Clip<T, const N: usize>([T; N]);

impl<T, const N: usize> traits::Node for Clip<T, N> {
    type Sample = T;
}

#[dispatch]
impl<T, const N: usize> traits::Effect for Clip<T, N>
where
    T: horner_runtime::Scalar + Copy,
{
    fn process(&mut self, block: &mut [Self::Sample]) {
        for (x, &gain) in block.iter_mut().zip(&self.0) {
            *x = gain * poly! { 10x - 1, x = *x };
        }
    }
}

#[dispatch]
impl<A: Into<usize>> traits::Shape<A> for [f64] {
    const SCALE: f64 = 1.0;
    type View<'a> = (&'a f64, f64);

    fn view<'a>(&'a self, argument: A) -> Self::View<'a> {
        let x = &self[argument.into()];
        (x, poly! { 10x - 1 })
    }

    fn boxed(self: Box<Self>, others: Vec<Box<Self>>, argument: A) -> f64 {
        let view: Self::View<'_> = others[0].view(argument);
        self[0] * view.1 * <Self as traits::Shape<A>>::SCALE
    }
}

struct Pair<'a, T> {
    x: T,
    label: &'a str,
}

struct Sum<T> {
    value: T,
}

#[dispatch]
impl<T: horner_runtime::Scalar + Copy> std::ops::Add<&T> for &Pair<'_, T> {
    type Output = Sum<T>;

    fn add(self, other: &T) -> Self::Output {
        Self::Output { value: poly! { 10x - 1, x = self.x } + *other }
    }
}

#[dispatch]
impl PartialEq for Pair<'_, f64> {
    fn eq(&self, other: &Self) -> bool {
        self.label == other.label
    }
}

#[test]
fn trait_impls_are_dispatched_whatever_their_generics_and_associated_types() {
    let mut block = [X];
    (&mut Clip([1.0]) as &mut dyn traits::Effect<Sample = f64>).process(&mut block);
    assert_dispatched(block[0]);
    assert_dispatched(traits::Shape::boxed(Box::<[f64]>::from([1.0]), vec![[X].into()], 0_u8));
    let pair = Pair { x: X, label: "a" };
    assert_dispatched((&pair + &0.0).value);
    assert!(pair == Pair { x: 2.0, label: "a" });
}

#[test]
fn signatures_may_use_self_and_implied_bounds_in_any_way() {
    use std::ops::{Deref, DerefMut, Mul, Sub};
    struct Wrapper<'a, T>(T, &'a str);
    trait Label {
        const LENGTH: usize;
        fn label(this: &Self) -> (&str, [u8; 2]);
    }
    #[dispatch]
    impl Label for Wrapper<'_, u8> {
        const LENGTH: usize = 2;
        fn label(this: &Self) -> (&str, [u8; 2]) {
            (this.1, [this.0; 2].map(|byte| byte + Self::LENGTH as u8))
        }
    }
    #[dispatch]
    impl<'a, T> Sub for &'a Wrapper<'_, T>
    where
        &'a T: Sub<Output = T>,
    {
        type Output = T;
        fn sub(self, other: Self) -> T {
            &self.0 - &other.0
        }
    }
    #[dispatch]
    impl Mul<Self> for Wrapper<'_, u8> {
        type Output = u8;
        fn mul(self, other: Self) -> Self::Output {
            self.0 * other.0
        }
    }
    impl<T> Deref for Wrapper<'_, T> {
        type Target = T;
        fn deref(&self) -> &T {
            &self.0
        }
    }
    #[dispatch]
    impl<T> DerefMut for Wrapper<'_, T> {
        fn deref_mut(&mut self) -> &mut Self::Target {
            &mut self.0
        }
    }
    let (mut a, b) = (Wrapper(0_u8, "a"), Wrapper(3, "b"));
    *a = 7;
    assert_eq!(Label::label(&a), ("a", [9, 9]));
    assert_eq!((&a - &b, a * b), (4, 21));
}

#[test]
fn a_blanket_impl_and_one_for_a_trait_object_are_dispatched() {
    trait Apply {
        fn apply(&self) -> f64;
    }
    trait Twice {
        fn twice(&self) -> [f64; 2];
    }
    #[dispatch]
    impl Apply for dyn Fn(&f64) -> &f64 + '_ {
        fn apply(&self) -> f64 {
            poly! { 10x - 1, x = self(&X) }
        }
    }
    #[dispatch]
    impl<A: Apply + ?Sized> Twice for A {
        fn twice(&self) -> [f64; 2] {
            [self.apply(), poly! { 10x - 1, x = X }]
        }
    }
    let same: &dyn Fn(&f64) -> &f64 = &|x| x;
    same.twice().into_iter().for_each(assert_dispatched);
}

#[test]
fn a_trait_method_may_call_an_inherent_method_of_the_same_name() {
    trait Doubled {
        fn at(&self, x: f64) -> f64;
    }
    #[dispatch]
    impl Doubled for Curve<f64> {
        fn at(&self, x: f64) -> f64 {
            2.0 * self.at(x)
        }
    }
    assert_eq!(Doubled::at(&Curve::new(1.0), 3.0), 58.0);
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
