//! Curves with glam's vectors as coefficients: the option `numbers` against operators by hand.

use crate::case::{Case, POINTS, assert_close, key};
use crate::contenders::{BY_HAND, PLAIN, fill};
use glam::{DVec3, Vec3};
use horner_runtime::poly;
use std::hint::black_box;

pub const CURVE: &str = "curve";
/// A cubic Bézier curve from its control points. The other subjects are arrays in powers.
pub const BEZIER: &str = "cubic Bézier";

macro_rules! curves {
    ($vector:ident, $float:ident) => {{
        type Fill<const N: usize> = fn(&[$vector; N], &[$float], &mut [$vector]);

        /// `weight` gives the factor of a coefficient, from its index and `t`.
        fn race<const N: usize>(
            name: &str,
            weight: fn(i32, $float) -> $float,
            [ours, by_hand]: [Fill<N>; 2],
        ) -> [Case; 2] {
            let subject = format!("{name} {}", stringify!($float));
            [(PLAIN, ours), (BY_HAND, by_hand)].map(|(contender, fill)| {
                Case::new(key(CURVE, &subject, contender), move |bencher| {
                    let point = |k| $vector::new(1.0, -2.0, k as $float) / (k + 3) as $float;
                    let p: [$vector; N] = std::array::from_fn(point);
                    let ts: Vec<_> = (0..POINTS).map(|i| i as $float / POINTS as $float).collect();
                    let mut ys = vec![$vector::ZERO; POINTS];
                    fill(&p, &ts, &mut ys);
                    for (&t, y) in ts.iter().zip(&ys) {
                        let sum: $vector = (0..).zip(p).map(|(k, c)| c * weight(k, t)).sum();
                        (0..3).for_each(|axis| assert_close(y[axis], sum[axis]));
                    }
                    bencher.bench_local(|| fill(black_box(&p), black_box(&ts), black_box(&mut ys)));
                })
            })
        }

        fn in_powers<const N: usize>() -> [Case; 2] {
            let fills: [Fill<N>; 2] = [
                |p, ts, ys| fill(ts, ys, |t| poly!(ascending(p, t); numbers = $float)),
                |p, ts, ys| fill(ts, ys, |t| p[..N - 1].iter().rfold(p[N - 1], |y, &c| y * t + c)),
            ];
            race(&format!("degree {}", N - 1), |k, t| t.powi(k), fills)
        }

        let bezier: [Fill<4>; 2] = [
            |p, ts, ys| fill(ts, ys, |t| poly! {
                p[0]*(1 - t)^3 + 3p[1]*(1 - t)^2*t + 3p[2]*(1 - t)*t^2 + p[3]*t^3;
                var = t, numbers = $float
            }),
            |p, ts, ys| fill(ts, ys, |t| {
                let s = 1.0 - t;
                p[0] * (s * s * s) + (p[1] * (3.0 * s * s) + (p[2] * (3.0 * s) + p[3] * t) * t) * t
            }),
        ];
        let bernstein = |k: i32, t: $float| {
            [1.0, 3.0, 3.0, 1.0][k as usize] * (1.0 - t).powi(3 - k) * t.powi(k)
        };
        [
            race(BEZIER, bernstein, bezier),
            in_powers::<5>(),
            in_powers::<9>(),
            in_powers::<17>(),
            in_powers::<33>(),
        ]
    }};
}

pub fn cases() -> Vec<Case> {
    [curves!(DVec3, f64), curves!(Vec3, f32)].into_iter().flatten().flatten().collect()
}
