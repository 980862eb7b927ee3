//! `#[dispatch]` where the clones are closures: in traits, in their `impl`s, and on one method.

use super::{X, assert_dispatched};
use horner_runtime::{Scalar, dispatch, poly};
use std::cell::RefCell;
use std::fmt::Display;
use std::ops::{Index, IndexMut};
use std::panic::Location;

#[test]
fn a_default_method_and_one_method_of_an_impl_fuse() {
    trait Curve<T: Scalar> {
        #[dispatch]
        fn by_default(&self, x: T) -> T {
            poly!(10x - 1)
        }
        #[dispatch]
        fn by_default_without_self(x: T) -> T {
            poly!(10x - 1)
        }
        fn written(&self, x: T) -> T;
        fn written_without_self(x: T) -> T;
    }
    impl<T: Scalar> Curve<T> for u8 {
        #[dispatch]
        fn written(&self, x: T) -> T {
            poly!(10x - 1)
        }
        #[dispatch]
        fn written_without_self(x: T) -> T {
            [x].map(|x| poly!(10x - 1)).into_iter().next().unwrap()
        }
    }
    assert_dispatched(0_u8.by_default(X));
    assert_dispatched(0_u8.written(X));
    assert_dispatched(u8::by_default_without_self(X));
    assert_dispatched(u8::written_without_self(X));
}

#[test]
fn a_function_without_self_may_use_the_lifetimes_and_constants_of_its_impl() {
    struct Table<'a, const LENGTH: usize>(&'a str);
    impl<'a, const LENGTH: usize> Table<'a, LENGTH> {
        #[dispatch]
        fn same(text: &'a str) -> &'a str {
            text
        }
        #[dispatch]
        fn length() -> usize {
            LENGTH
        }
    }
    assert_eq!((Table::<3>::same(Table::<3>("a").0), Table::<3>::length()), ("a", 3));
}

#[test]
fn a_signature_may_use_self_in_any_way() {
    struct Once<'a, T>(&'a T);
    #[dispatch]
    impl<T> Iterator for Once<'_, T> {
        type Item = u8;
        fn next(&mut self) -> Option<Self::Item> {
            None
        }
        fn count(self) -> usize
        where
            Self: Sized,
        {
            size_of_val(self.0)
        }
    }
    trait Lend {
        type Loan<'l>
        where
            Self: 'l;
        fn lend(&self) -> Self::Loan<'_>;
    }
    #[dispatch]
    impl<'a> Lend for &'a str {
        type Loan<'l>
            = std::str::Chars<'l>
        where
            'a: 'l;
        fn lend(&self) -> Self::Loan<'_> {
            self.chars()
        }
    }
    struct Pair([u8; 2]);
    impl Pair {
        const LENGTH: usize = 2;
    }
    #[dispatch]
    impl From<[u8; 2]> for Pair {
        fn from(bytes: [u8; Self::LENGTH]) -> Self {
            Self(bytes)
        }
    }
    #[dispatch]
    impl Index<usize> for Pair {
        type Output = u8;
        fn index(&self, at: usize) -> &Self::Output {
            &self.0[at]
        }
    }
    #[dispatch]
    impl IndexMut<usize> for Pair {
        fn index_mut(&mut self, at: usize) -> &mut Self::Output {
            &mut self.0[at]
        }
    }
    let mut pair = Pair::from([4, 5]);
    pair[0] += 2;
    assert_eq!((Once(&0_u32).count(), "abc".lend().count(), pair[0]), (4, 3, 6));
}

struct Noisy<'a>(u8, &'a RefCell<Vec<u8>>);

impl Drop for Noisy<'_> {
    fn drop(&mut self) {
        self.1.borrow_mut().push(self.0);
    }
}

#[test]
fn a_method_drops_its_values_in_the_order_of_plain_rust() {
    struct Both<'a>(Noisy<'a>, #[expect(dead_code)] Noisy<'a>);
    macro_rules! method {
        ($(#[$attribute:meta])* $name:ident) => {
            impl Both<'_> {
                $(#[$attribute])*
                fn $name(self, _a: Noisy, _: Noisy, (_b, _): (Noisy, Noisy), ref _c: Noisy) -> u8 {
                    let _local = Noisy(8, self.0.1);
                    Noisy(9, self.0.1).0
                }
            }
        };
    }
    method!(
        #[allow(clippy::toplevel_ref_arg)]
        plain
    );
    method!(
        #[dispatch]
        #[allow(clippy::toplevel_ref_arg)]
        dispatched
    );
    let log = RefCell::default();
    let n = |number| Noisy(number, &log);
    Both(n(1), n(2)).plain(n(3), n(4), (n(5), n(6)), n(7));
    let expected = log.take();
    Both(n(1), n(2)).dispatched(n(3), n(4), (n(5), n(6)), n(7));
    assert_eq!((expected.len(), log.take()), (9, expected));
}

#[test]
fn parameters_and_generic_parameters_may_have_conditions() {
    struct Gain;
    #[dispatch]
    impl Gain {
        fn at<#[cfg(any())] Absent, #[cfg(test)] T: Scalar>(
            &self,
            #[cfg_attr(test, cfg(any()))] absent: Absent,
            #[cfg(test)] x: T,
        ) -> T {
            poly!(10x - 1)
        }
        fn through(&self) -> f64 {
            self.at(X)
        }
    }
    #[dispatch]
    fn lone<#[cfg(any())] const ABSENT: usize>(x: f64) -> f64 {
        poly!(10x - 1)
    }
    assert_dispatched(Gain.through());
    assert_dispatched(lone(X));
}

#[test]
fn a_method_tracks_its_caller_and_fuses() {
    trait Place {
        fn of_trait(&self) -> (u32, f64);
    }
    struct Here(f64);
    #[dispatch]
    impl Place for Here {
        #[track_caller]
        fn of_trait(&self) -> (u32, f64) {
            (Location::caller().line(), poly!(10x - 1, x = self.0))
        }
    }
    impl Here {
        #[dispatch]
        #[track_caller]
        pub fn public(&self) -> (u32, f64) {
            (Location::caller().line(), poly!(10x - 1, x = self.0))
        }
    }
    for ((line, y), here) in [(Here(X).of_trait(), line!()), (Here(X).public(), line!())] {
        assert_eq!(line, here);
        assert_dispatched(y);
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn a_method_keeps_its_own_target_features() {
    use std::arch::x86_64::{_mm_cvtsd_f64, _mm_floor_pd, _mm_set1_pd};
    struct Point(f64);
    impl Point {
        #[dispatch]
        #[target_feature(enable = "sse4.1")]
        #[allow(unused_unsafe)] // Newer compilers need none here.
        unsafe fn at(&self) -> [f64; 2] {
            let floor = unsafe { _mm_cvtsd_f64(_mm_floor_pd(_mm_set1_pd(self.0 + 2.0))) };
            [floor, poly!(10x - 1, x = self.0)]
        }
    }
    assert!(is_x86_feature_detected!("sse4.1"));
    let [floor, y] = unsafe { Point(X).at() };
    assert_eq!(floor, 2.0);
    assert_dispatched(y);
}

#[test]
fn closures_in_a_method_keep_their_coercions_borrows_and_exits() {
    struct Text(String);
    impl Text {
        #[dispatch]
        fn run(&mut self) -> (String, Option<u8>, f64) {
            let boxed: &dyn Fn(bool) -> Box<dyn Display> =
                &|number| if number { Box::new(1) } else { Box::new(format!("{number}")) };
            let lent: fn(&mut Self) -> &mut str = |this| {
                assert!(!this.0.is_empty());
                &mut this.0
            };
            lent(self).make_ascii_uppercase();
            let parsed = |text: &str| {
                for word in text.split(' ') {
                    if word.len() == 1 {
                        return word.parse().ok();
                    }
                }
                Some(text.find('!')? as u8)
            };
            let text = Some(&self.0).filter(|_| boxed(true).to_string() == "1");
            let text = text.unwrap_or_else(|| panic!("no text"));
            let y = std::thread::scope(|s| s.spawn(|| poly!(10x - 1, x = X)).join().unwrap());
            (format!("{text} {}", boxed(false)), parsed(text), y)
        }

        #[dispatch]
        fn fail(&self) -> ! {
            panic!("{}", self.0)
        }
    }
    let (text, number, y) = Text("ab 7".into()).run();
    assert_eq!((text.as_str(), number), ("AB 7 false", Some(7)));
    assert_dispatched(y);
    assert!(std::panic::catch_unwind(|| Text(String::new()).fail()).is_err());
}
