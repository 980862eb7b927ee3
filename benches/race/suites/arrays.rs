//! Coefficients in an array: lists and `Polynomial::eval` against loops written by hand.
//!
//! Each race is run twice: on a `const` array, and on one that is hidden from the compiler.

use crate::case::{Case, Real, Sample, key};
use crate::contenders::Subject;
use std::hint::black_box;

/// Each pair names the race on a `const` array, then that on a hidden one.
pub const POWERS: [&str; 2] = ["const array", "hidden array"];
pub const CHEBYSHEV: [&str; 2] = ["const Chebyshev", "hidden Chebyshev"];
pub const ARRAY_CHAIN: [&str; 2] = ["const array chain", "hidden array chain"];

pub const LIST: &str = "list";
pub const DISPATCHED_LIST: &str = "list, #[dispatch]";
pub const ARRAY_EVAL: &str = "eval";
pub const DISPATCHED_EVAL: &str = "eval, #[dispatch]";
pub const FOLD: &str = "fold";
pub const ARRAY_PEERS: [&str; 2] = [FOLD, "polyeval::horner_array"];
pub const CLENSHAW: &str = "Clenshaw";
pub const POLY_ARRAY: &str = "fast_polynomial::poly_array";

/// Defines loops over a slice. Each runs on its argument if `HIDDEN`, and else on a constant.
macro_rules! loops {
    ($($(#[$attribute:meta])? $name:ident($table:ident, $x:ident) = $value:expr;)*) => {$(
        $(#[$attribute])?
        fn $name<const N: usize, const HIDDEN: bool>(table: &Table<N>, xs: &[T], ys: &mut [T]) {
            let $table = if HIDDEN { table } else { &Table::SERIES };
            for (y, &$x) in ys.iter_mut().zip(xs) {
                *y = $value;
            }
        }
    )*};
}

/// The same, for dependent chains.
macro_rules! chains {
    ($($name:ident($table:ident, $x:ident) = $value:expr;)*) => {$(
        fn $name<const N: usize, const HIDDEN: bool>(table: &Table<N>, xs: &[T]) -> T {
            let $table = if HIDDEN { table } else { &Table::SERIES };
            crate::contenders::chain(xs, true, #[inline(always)] |$x| $value)
        }
    )*};
}

macro_rules! races {
    ($module:ident, $float:ident) => {
        mod $module {
            use super::*;
            use horner_runtime::{Polynomial, dispatch, poly};

            type T = $float;
            type Fill<const N: usize> = fn(&Table<N>, &[T], &mut [T]);
            type Chain<const N: usize> = fn(&Table<N>, &[T]) -> T;

            struct Table<const N: usize> {
                array: [T; N],
                polynomial: Polynomial<[T; N]>,
            }

            impl<const N: usize> Table<N> {
                /// The series of (x - ln(1 + x)) / x², as in the other dense polynomials.
                const SERIES: Self = {
                    let (mut array, mut k) = ([0.0; N], 0);
                    while k < N {
                        array[k] = if k % 2 == 0 { 1.0 } else { -1.0 } / (k + 2) as T;
                        k += 1;
                    }
                    Self { array, polynomial: Polynomial::ascending(array) }
                };
            }

            loops! {
                list(table, x) = poly!(ascending(table.array, x));
                #[dispatch] dispatched_list(table, x) = poly!(ascending(table.array, x));
                eval(table, x) = table.polynomial.eval(x);
                #[dispatch] dispatched_eval(table, x) = table.polynomial.eval(x);
                fold(table, x) =
                    table.array[..N - 1].iter().rfold(table.array[N - 1], |y, c| y * x + c);
                horner_array(table, x) = polyeval::horner_array(x, &table.array);
                series(table, x) = poly!(chebyshev(table.array, x));
                #[dispatch] dispatched_series(table, x) = poly!(chebyshev(table.array, x));
                clenshaw(table, x) = {
                    let (mut next, mut after_next) = (table.array[N - 1], 0.0);
                    for c in table.array[1..N - 1].iter().rev() {
                        (next, after_next) = (2.0 * x * next + (c - after_next), next);
                    }
                    x * next + (table.array[0] - after_next)
                };
            }

            chains! {
                estrin(table, x) = poly!(ascending(table.array, x); scheme = estrin);
                poly_array(table, x) = fast_polynomial::poly_array(x, &table.array);
            }

            fn cases_of<const N: usize, const HIDDEN: bool>() -> Vec<Case> {
                let powers: [(&str, Fill<N>); 6] = [
                    (LIST, list::<N, HIDDEN>),
                    (DISPATCHED_LIST, dispatched_list::<N, HIDDEN>),
                    (ARRAY_EVAL, eval::<N, HIDDEN>),
                    (DISPATCHED_EVAL, dispatched_eval::<N, HIDDEN>),
                    (ARRAY_PEERS[0], fold::<N, HIDDEN>),
                    (ARRAY_PEERS[1], horner_array::<N, HIDDEN>),
                ];
                let chebyshev: [(&str, Fill<N>); 3] = [
                    (LIST, series::<N, HIDDEN>),
                    (DISPATCHED_LIST, dispatched_series::<N, HIDDEN>),
                    (CLENSHAW, clenshaw::<N, HIDDEN>),
                ];
                let chains: [(&str, Chain<N>); 2] =
                    [(LIST, estrin::<N, HIDDEN>), (POLY_ARRAY, poly_array::<N, HIDDEN>)];
                let table: &Table<N> = Box::leak(Box::new(Table::SERIES));
                let subject = subject(&table.array, stringify!($float));
                let key =
                    |races: [&str; 2], name| key(races[usize::from(HIDDEN)], &subject.name, name);
                let on_table =
                    |fill: Fill<N>| move |xs: &[T], ys: &mut [T]| fill(black_box(table), xs, ys);
                let mut cases = Vec::new();
                cases.extend(powers.map(|(name, fill)| {
                    Case::filling(key(POWERS, name), &subject, 0, on_table(fill))
                }));
                cases.extend(chebyshev.map(|(name, fill)| {
                    Case::matching(key(CHEBYSHEV, name), by_cosines(&subject), 0, on_table(fill))
                }));
                cases.extend(chains.map(|(name, chain)| {
                    let chain = move |xs: &[T]| chain(black_box(table), xs);
                    Case::chaining(key(ARRAY_CHAIN, name), &subject, chain)
                }));
                cases
            }

            pub fn cases<const HIDDEN: bool>() -> Vec<Case> {
                let degrees = [
                    cases_of::<5, HIDDEN>(),
                    cases_of::<9, HIDDEN>(),
                    cases_of::<17, HIDDEN>(),
                    cases_of::<33, HIDDEN>(),
                ];
                degrees.into_iter().flatten().collect()
            }
        }
    };
}

races!(doubles, f64);
races!(singles, f32);

fn subject<T: Real>(ascending: &[T], float: &str) -> Subject<T> {
    let [start, end] = [0.25, 0.95].map(|end| T::from(end).expect("a float"));
    Subject {
        name: format!("degree {} {float}", ascending.len() - 1),
        domain: start..end,
        iterated: true,
        parts: vec![(0..).zip(ascending.iter().copied()).collect()],
        fills: Vec::new(),
        collects: Vec::new(),
        chains: Vec::new(),
    }
}

/// The subject's coefficients as a Chebyshev series, from `T_k(x) = cos(k * acos(x))`.
fn by_cosines<T: Real>(subject: &Subject<T>) -> Sample<T> {
    Sample::new(&subject.domain, |x| {
        let term = |&(k, c): &(u32, T)| c * (T::from(k).expect("a float") * x.acos()).cos();
        subject.parts[0].iter().map(term).fold(T::zero(), T::add)
    })
}

pub fn cases() -> Vec<Case> {
    let races = [
        doubles::cases::<false>(),
        doubles::cases::<true>(),
        singles::cases::<false>(),
        singles::cases::<true>(),
    ];
    races.into_iter().flatten().collect()
}
