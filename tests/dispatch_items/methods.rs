//! `#[dispatch]` on an inherent `impl` keeps the meaning of every call between its methods.

use super::{X, assert_dispatched};
use horner_runtime::{dispatch, poly};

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
