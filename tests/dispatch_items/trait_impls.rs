//! `#[dispatch]` on a trait's whole `impl`, whatever its generics and signatures.

use super::{X, assert_dispatched};
use horner_runtime::{dispatch, poly};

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
