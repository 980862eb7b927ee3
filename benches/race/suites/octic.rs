//! The races run at degree 8 only: derivatives, and evaluation in twice the precision.

use super::compiled::{CHAIN, FILL};
use crate::case::{Buffer, Case, POINTS, Sample, assert_close, key};
use crate::contenders::{DISPATCHED, chain};
use crate::polynomials::octic;
use horner_runtime::{derivs, dispatch, poly};
use std::hint::black_box;
use twofloat::TwoFloat;

pub const DERIVATIVES: &str = "derivatives";
pub const COMPENSATED: &str = "compensated";
pub const TWOFLOAT: &str = "twofloat";

/// Applies a macro to the polynomial of [`octic`].
macro_rules! on_octic {
    ($evaluate:ident, $x:ident; $($option:tt)+) => {
        $evaluate!(
            0.5 - 0.333x + 0.25x^2 - 0.2x^3 + 0.167x^4 - 0.143x^5 + 0.125x^6 - 0.111x^7 + 0.1x^8,
            x = $x; $($option)+
        )
    };
}

#[dispatch]
fn derivatives(xs: &[f64], values: &mut [f64], slopes: &mut [f64], bends: &mut [f64]) {
    for (((&x, value), slope), bend) in xs.iter().zip(values).zip(slopes).zip(bends) {
        [*value, *slope, *bend] = on_octic!(derivs, x; order = 2);
    }
}

#[dispatch]
fn compensated(xs: &[f64], ys: &mut [f64]) {
    for (y, &x) in ys.iter_mut().zip(xs) {
        *y = on_octic!(poly, x; scheme = compensated);
    }
}

pub fn cases() -> Vec<Case> {
    let subject = octic();
    let key = |race, contender| key(race, &subject.name, contender);
    let c: [f64; 9] = subject.coefficients().try_into().expect("degree 8");
    vec![
        differentiating(DISPATCHED, derivatives),
        Case::filling(key(FILL, COMPENSATED), &subject, 0, compensated),
        Case::chaining(key(CHAIN, COMPENSATED), &subject, |xs| {
            chain(xs, true, |x| on_octic!(poly, x; scheme = compensated))
        }),
        Case::chaining(key(CHAIN, TWOFLOAT), &subject, move |xs| {
            chain(xs, true, |x| c[..8].iter().rfold(TwoFloat::from(c[8]), |y, &c| y * x + c).hi())
        }),
    ]
}

/// Times a function that fills three slices: the value and two derivatives.
pub fn differentiating(
    contender: &str,
    fill: impl Fn(&[f64], &mut [f64], &mut [f64], &mut [f64]) + Send + Sync + 'static,
) -> Case {
    let subject = octic();
    let sample = Sample::of(&subject);
    Case::new(key(DERIVATIVES, &subject.name, contender), move |bencher| {
        let mut memory = Buffer::new(&sample.xs.repeat(4), 0);
        let mut copies = memory.chunks_exact_mut(POINTS);
        let [xs, values, slopes, bends] = [(); 4].map(|()| copies.next().expect("four copies"));
        fill(xs, values, slopes, bends);
        sample.check(values);
        let term = |&(k, c): &(u32, f64)| {
            c * f64::from(k) * (f64::from(k) - 1.0) * xs[0].powi(k as i32 - 2)
        };
        assert_close(bends[0], subject.parts[0].iter().map(term).sum());
        bencher.bench_local(|| {
            fill(black_box(xs), black_box(values), black_box(slopes), black_box(bends));
        });
    })
}
