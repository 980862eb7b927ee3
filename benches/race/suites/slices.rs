//! `x in xs`, against a dispatched loop and the peers, at every kind of degree and length.

use super::arrays::CLENSHAW;
use super::run_time::EVAL_SLICE;
use crate::case::{Buffer, Case, POINTS, Real, Sample, key};
use crate::contenders::{DISPATCHED, Fill, estrin, estrin_fma, fast, fill, horner_fma};
use horner_runtime::{Polynomial, dispatch, poly};
use std::hint::black_box;

pub const IN: &str = "x in";
pub const PEERS: [&str; 4] =
    ["polyeval::horner_fma!", "polyeval::estrin!", "polyeval::estrin_fma!", "fast_polynomial"];

pub const FORMULA: &str = "formula on a slice";
pub const DEGREES: [usize; 9] = [2, 3, 5, 8, 9, 13, 17, 24, 32];
pub const VEC: &str = "Vec on a slice";
pub const VEC_DEGREES: [usize; 3] = [8, 16, 32];
pub const RECORD: &str = "Chebyshev record on a slice";
pub const RECORD_DEGREE: usize = 12;
pub const SHORT: &str = "formula on a short slice";
pub const SHORT_DEGREES: [usize; 3] = [3, 8, 17];
pub const LENGTHS: [usize; 10] = [1, 2, 3, 4, 7, 8, 16, 31, 33, 64];
pub const RATIO: [&str; 2] = ["ratio under #[dispatch]", "degree 5 f32"];
pub const RATIO_TYPES: [&str; 2] = ["f32", "f32x8"];

pub fn subject(degree: usize, float: &str) -> String {
    format!("degree {degree} {float}")
}

/// A polynomial's coefficients from the constant up, and each contender's code for it.
type Formula<T> = (Vec<T>, Vec<(&'static str, Fill<T>)>);

/// A formula for each group of coefficients, which has those of the earlier groups too.
macro_rules! formulas {
    ($float:ident, $all:ident, [$($c:literal)*] [$($more:literal)*] $($rest:tt)*) => {
        $all.push(formulas!($float: $($c,)* $($more),*));
        formulas!($float, $all, [$($c)* $($more)*] $($rest)*);
    };
    ($float:ident, $all:ident, $done:tt) => {};
    ($float:ident: $($c:literal),*) => {{
        #[dispatch]
        fn dispatched(xs: &[$float], ys: &mut [$float]) {
            for (y, &x) in ys.iter_mut().zip(xs) {
                *y = poly!(ascending([$($c),*], x));
            }
        }
        (vec![$($c),*], vec![
            (IN, |xs, ys| poly!(ascending([$($c),*], x), x in xs; into = ys)),
            (DISPATCHED, dispatched),
            (PEERS[0], |xs, ys| fill(xs, ys, |x| horner_fma!(x; $($c),*))),
            (PEERS[1], |xs, ys| fill(xs, ys, |x| estrin!(x; $($c),*))),
            (PEERS[2], |xs, ys| fill(xs, ys, |x| estrin_fma!(x; $($c),*))),
            (PEERS[3], |xs, ys| fill(xs, ys, |x| fast!(x; $($c),*))),
        ])
    }};
}

/// The series of (x - ln(1 + x)) / x², to three digits, at each of `DEGREES`.
macro_rules! cases_of {
    ($float:ident) => {{
        let mut all: Vec<Formula<$float>> = Vec::new();
        formulas!($float, all, []
            [0.5 -0.333 0.25] [-0.2] [0.167 -0.143] [0.125 -0.111 0.1] [-0.0909]
            [0.0833 -0.0769 0.0714 -0.0667] [0.0625 -0.0588 0.0556 -0.0526]
            [0.05 -0.0476 0.0455 -0.0435 0.0417 -0.04 0.0385]
            [-0.037 0.0357 -0.0345 0.0333 -0.0323 0.0312 -0.0303 0.0294]
        );
        let longest = all[all.len() - 1].0.clone();
        let mut cases = formula_cases(all, stringify!($float));
        cases.extend(list_cases(longest.leak(), stringify!($float)));
        cases
    }};
}

pub fn cases() -> Vec<Case> {
    let mut cases = cases_of!(f64);
    cases.extend(cases_of!(f32));
    #[cfg(feature = "wide")]
    cases.extend(ratio_cases());
    cases
}

fn sample<T: Real>(reference: impl Fn(T) -> T) -> Sample<T> {
    let [low, high] = [0.25, 0.95].map(|end| T::from(end).expect("a float"));
    Sample::new(&(low..high), reference)
}

fn sum_of_powers<T: Real>(ascending: &[T]) -> Sample<T> {
    sample(|x: T| (0..).zip(ascending).fold(T::zero(), |sum, (k, &c)| sum + c * x.powi(k)))
}

fn formula_cases<T: Real>(formulas: Vec<Formula<T>>, float: &str) -> Vec<Case> {
    let mut cases = Vec::new();
    for (coefficients, contenders) in formulas {
        let degree = coefficients.len() - 1;
        let name = subject(degree, float);
        for (contender, fill) in contenders {
            let sample = sum_of_powers(&coefficients);
            if SHORT_DEGREES.contains(&degree) && [IN, DISPATCHED].contains(&contender) {
                cases.extend(LENGTHS.map(|length| {
                    short(
                        key(SHORT, &format!("{length} of {name}"), contender),
                        &sample,
                        length,
                        fill,
                    )
                }));
            }
            cases.push(Case::matching(key(FORMULA, &name, contender), sample, 0, fill));
        }
    }
    cases
}

fn short<T: Real>(key: String, sample: &Sample<T>, length: usize, fill: Fill<T>) -> Case {
    let points = sample.xs.clone();
    Case::new(key, move |bencher| {
        let mut memory = Buffer::new(&points, 0);
        let (xs, ys) = memory.split_at_mut(POINTS / 4);
        let (xs, ys) = (&xs[..length], &mut ys[..length]);
        bencher.bench_local(|| (0..POINTS).for_each(|_| fill(black_box(xs), black_box(ys))));
    })
}

/// Lists whose length the compiler cannot see.
fn list_cases<T: Real + horner_runtime::Scalar>(
    coefficients: &'static [T],
    float: &str,
) -> Vec<Case> {
    let mut cases = Vec::new();
    for degree in VEC_DEGREES {
        let (c, name) = (black_box(&coefficients[..=degree]), subject(degree, float));
        cases.push(Case::matching(key(VEC, &name, IN), sum_of_powers(c), 0, move |xs, ys| {
            poly!(ascending(c, x), x in xs; into = ys);
        }));
        cases.push(Case::matching(
            key(VEC, &name, EVAL_SLICE),
            sum_of_powers(c),
            0,
            move |xs, ys| {
                Polynomial::ascending(c).eval_slice(xs, ys);
            },
        ));
    }

    let (c, name) = (black_box(&coefficients[..=RECORD_DEGREE]), subject(RECORD_DEGREE, float));
    let term = |x: T, k: u8| (T::from(k).expect("a float") * x.acos()).cos();
    let by_cosines =
        || sample(|x| (0..).zip(c).fold(T::zero(), |sum, (k, &c)| sum + c * term(x, k)));
    cases.push(Case::matching(key(RECORD, &name, IN), by_cosines(), 0, move |xs, ys| {
        poly!(chebyshev(c, x), x in xs; into = ys);
    }));
    cases.push(Case::matching(key(RECORD, &name, CLENSHAW), by_cosines(), 0, move |xs, ys| {
        fill(xs, ys, |x| {
            let step = |(next, after): (T, T), &c: &T| ((x + x) * next + (c - after), next);
            let (next, after) = c[1..].iter().rfold((T::zero(), T::zero()), step);
            x * next + (c[0] - after)
        });
    }));
    cases
}

#[cfg(feature = "wide")]
fn ratio_cases() -> [Case; 2] {
    macro_rules! ratio {
        ($x:expr) => {
            poly! { (0.1x^5 + 0.2x^4 + 0.3x^3 + 0.4x^2 + 0.5x + 0.6)
            / (0.7x^5 + 0.6x^4 + 0.5x^3 + 0.4x^2 + 0.3x + 0.2), x = $x }
        };
    }
    #[dispatch]
    fn floats(xs: &[f32], ys: &mut [f32]) {
        for (y, &x) in ys.iter_mut().zip(xs) {
            *y = ratio!(x);
        }
    }
    #[dispatch]
    fn vectors(xs: &[f32], ys: &mut [f32]) {
        for (ys, xs) in ys.chunks_exact_mut(8).zip(xs.chunks_exact(8)) {
            let x = wide::f32x8::from(<[f32; 8]>::try_from(xs).expect("eight floats"));
            ys.copy_from_slice(&ratio!(x).to_array());
        }
    }
    let fold = |list: [f32; 6], x: f32| list.iter().fold(0.0, |sum, c| sum * x + c);
    let reference =
        |x| fold([0.1, 0.2, 0.3, 0.4, 0.5, 0.6], x) / fold([0.7, 0.6, 0.5, 0.4, 0.3, 0.2], x);
    let case = |name, fill: Fill<f32>| {
        Case::matching(key(RATIO[0], RATIO[1], name), sample(reference), 0, fill)
    };
    [case(RATIO_TYPES[0], floats), case(RATIO_TYPES[1], vectors)]
}
