//! The driver, with kernels written by hand: which program a block takes, and each step on bits.

use crate::LONGEST;
use horner_runtime::__private::{
    Arithmetic, Fma, Kernel, Outline, Points, Probe, SEPARATE, Slices, run_slices,
};

/// Defines a kernel on `$float` that does not fuse.
macro_rules! kernel {
    ($name:ident: $float:ident, $outline:expr; $(fn $method:ident($($point:ident),*) $body:block)*) => {
        struct $name;

        impl Kernel<$float> for $name {
            type AtBaseline = Fma<SEPARATE>;
            type AboveBaseline = Fma<SEPARATE>;
            const OUTLINES: [Outline; 2] = [$outline; 2];
            $(#[inline(always)]
            fn $method<A: Arithmetic<$float>>(&self, points: &mut impl Points<A>) {
                let [$($point),*] = std::array::from_fn(|input| points.read(input));
                points.write(0, $body);
            })*
        }
    };
}

macro_rules! for_float {
    ($module:ident, $float:ident) => {
        mod $module {
            use super::*;

            fn lifted(x: $float) -> impl Arithmetic<$float> {
                Probe::of(&x).horner_lift::<Fma<SEPARATE>>(x)
            }

            fn run<const IN: usize>(kernel: &impl Kernel<$float>, points: [&[$float]; IN]) -> Vec<$float> {
                let mut results = vec![0.0; points[0].len()];
                run_slices(&lifted(0.0), kernel, Slices { inputs: points.map(Some), outputs: [&mut results] });
                results
            }

            /// The usual program gives 1 and the full one 2, so the results show which ran.
            macro_rules! check_range {
                ($low:expr, $high:expr) => {{
                    const RANGE: [f64; 2] = [$low as $float as f64, $high as $float as f64];
                    kernel! {
                        Marker: $float, Outline::new(9, 9, 2).with_usual(RANGE[0].to_bits(), RANGE[1].to_bits());
                        fn run(x) { x.input(2.0) }
                        fn run_usual(x) { x.input(1.0) }
                    }
                    check_range(&Marker, RANGE.map(|end| end as $float));
                }};
            }

            fn check_range(kernel: &impl Kernel<$float>, [low, high]: [$float; 2]) {
                let inside = low / 2.0 + high / 2.0;
                let usual = run(kernel, [&[inside; LONGEST]]);
                // An unoptimised build has no blocks.
                assert!(usual[0] == 1.0 || cfg!(debug_assertions), "{low} to {high}");
                let neighbours = [low, high].into_iter().flat_map(|end| {
                    [1, -1].map(|step| $float::from_bits(end.to_bits().wrapping_add_signed(step)))
                });
                let others = [0.0, $float::from_bits(1), 1.0, $float::MAX, $float::INFINITY, $float::NAN];
                let unusual = neighbours.chain(others).flat_map(|x| [x, -x]);
                for x in unusual.filter(|x| !(low..=high).contains(x)) {
                    for at in (0..LONGEST).step_by(if cfg!(debug_assertions) { 100 } else { 1 }) {
                        let mut points = [inside; LONGEST];
                        points[at] = x;
                        let results = run(kernel, [&points]);
                        assert_eq!(results[at], 2.0, "{x:e} at {at}, for {low} to {high}");
                        // No block is longer than this, and every other block stays usual.
                        let is_near = |i: usize| i.abs_diff(at) < 128;
                        assert!((0..LONGEST).all(|i| results[i] == usual[i] || is_near(i) && results[i] == 2.0));
                    }
                }
            }

            #[test]
            fn only_a_block_with_an_unusual_point_leaves_the_usual_program() {
                check_range!(-87.3, 88.7);
                check_range!($float::MIN_POSITIVE, $float::MAX);
                check_range!(0.3, 0.7);
                check_range!(-0.7, -0.3);
                check_range!(0.0, 5.0);
                check_range!(-5.0, 0.0);
            }

            #[test]
            fn each_step_gives_each_lane_the_bits_of_the_scalar() {
                let mut rng = fastrand::Rng::with_seed(1);
                let edges = [0.0, -0.0, 1.0, -1.0, $float::INFINITY, $float::NAN, $float::from_bits(1)];
                let mut random = || -> Vec<$float> {
                    let mut one = |_| match rng.bool() {
                        true => edges[rng.usize(..edges.len())],
                        false => $float::from_bits(rng.u64(..) as _),
                    };
                    (0..1003).map(&mut one).collect()
                };
                let (xs, ys) = (random(), random());
                macro_rules! check {
                    ($a:ident, $b:ident => $step:expr) => {{
                        kernel! { Step: $float, Outline::new(1, 1, 2); fn run($a, $b) { let _ = &$b; $step } }
                        for ((x, y), found) in xs.iter().zip(&ys).zip(run(&Step, [&xs, &ys])) {
                            let ($a, $b) = (lifted(*x), lifted(*y));
                            let _ = &$b;
                            let expected = $step.output();
                            let agree = found.to_bits() == expected.to_bits() || found.is_nan() && expected.is_nan();
                            assert!(agree, "{} of {x:e} and {y:e}", stringify!($step));
                        }
                    }};
                }
                check!(a, b => a.abs());
                check!(a, b => a.neg());
                check!(a, b => a.sqrt());
                check!(a, b => a.flip_sign(b));
                check!(a, b => a.flip_if_odd(b));
                check!(a, b => a.power_of_two());
                check!(a, b => a.half_power_of_two());
                check!(a, b => a.inverse_binade());
                check!(a, b => a.exponent_bits());
                check!(a, b => a.infinity());
                check!(a, b => a.not_a_number());
                check!(a, b => a.lesser(b));
                check!(a, b => a.greater(b));
                check!(a, b => a.copy().if_less(b, a.input(1.0), a.input(2.0)));
                check!(a, b => a.copy().if_at_most(b, a.input(1.0), a.input(2.0)));
                check!(a, b => a.copy().if_beyond(b, a.input(1.0), a.input(2.0)));
                check!(a, b => a.copy().if_finite(b, a.input(2.0)));
            }
        }
    };
}

for_float!(single, f32);
for_float!(double, f64);
