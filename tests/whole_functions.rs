//! `approx!` on whole functions as a user calls it, against the standard library.

use horner_runtime::{approx, dispatch, explain};

/// Floats of every size and kind.
fn every_kind() -> Vec<f32> {
    let by_bits = (0..=u32::MAX).step_by(1_000_003).map(f32::from_bits);
    let special =
        [0.0, -0.0, 1.0, -1.0, f32::MAX, f32::MIN, f32::INFINITY, f32::NEG_INFINITY, f32::NAN];
    by_bits.chain(special).chain((-1100..=1100).map(|k| k as f32 / 10.0)).collect()
}

#[track_caller]
fn assert_relative(name: &str, found: impl Fn(f32) -> f32, exact: fn(f64) -> f64, limit: f64) {
    for x in every_kind() {
        let (found, exact) = (found(x), exact(x.into()));
        let is_close =
            (f64::from(found) - exact).abs() <= limit * exact.abs().max(f32::MIN_POSITIVE.into());
        let is_special = !(exact as f32).is_finite()
            && (found == exact as f32 || found.is_nan() && exact.is_nan());
        assert!(
            if (exact as f32).is_finite() { is_close } else { is_special },
            "{name}({x:e}) gave {found:e}, not {exact:e}"
        );
    }
}

#[test]
fn every_float_gets_the_value_or_the_limit() {
    assert_relative("exp", |x| approx! { exp(x); max_rel_error = 3e-7 }, f64::exp, 3e-7);
    assert_relative("log2", |x| approx! { log2(x); max_rel_error = 1e-6 }, f64::log2, 1e-6);
    assert_relative("cbrt", |x| approx! { cbrt(x); max_rel_error = 1e-5 }, f64::cbrt, 1e-5);
    assert_relative("asin", |x| approx! { asin(x); max_rel_error = 1e-6 }, f64::asin, 1e-6);
    assert_relative("exp_m1", |x| approx! { x.exp_m1(); max_rel_error = 1e-6 }, f64::exp_m1, 1e-6);
    assert_relative("atanh", |x| approx! { atanh(x); max_rel_error = 1e-4 }, f64::atanh, 1e-4);
}

/// Compares bits, but takes any NaN for any other.
fn bits(x: f32) -> Option<u32> {
    (!x.is_nan()).then(|| x.to_bits())
}

/// Every form of the call gives the bits of the scalar one.
macro_rules! in_every_form {
    ($($name:ident, $x:ident: $function:ident, $limit:literal;)*) => {$(
        #[test]
        fn $name() {
            #[dispatch]
            fn scalar($x: f32) -> f32 {
                approx! { $function($x); max_rel_error = $limit }
            }
            #[dispatch]
            fn generic<T: num_traits::Float>($x: T) -> T {
                approx! { $function($x); max_rel_error = $limit }
            }
            let mut ys = every_kind();
            approx! { $function($x), $x in &mut ys; max_rel_error = $limit };
            for (x, y) in every_kind().into_iter().zip(ys) {
                assert_eq!([bits(y), bits(generic(x))], [bits(scalar(x)); 2], "at {x:e}");
            }
            #[cfg(feature = "wide")]
            for lanes in every_kind().chunks_exact(8) {
                #[dispatch]
                fn vector($x: wide::f32x8) -> wide::f32x8 {
                    approx! { $function($x); max_rel_error = $limit }
                }
                let lanes: [f32; 8] = lanes.try_into().unwrap();
                assert_eq!(vector(lanes.into()).to_array().map(bits), lanes.map(scalar).map(bits));
            }
        }
    )*};
}

in_every_form! {
    exp_has_the_same_bits_in_every_form, x: exp, 3e-7;
    acos_has_the_same_bits_in_every_form, x: acos, 1e-4;
    cbrt_has_the_same_bits_in_every_form, x: cbrt, 1e-5;
}

/// Under an absolute tolerance, a logarithm takes other steps on the bits.
#[test]
fn a_coarse_logarithm_holds_in_every_binade_of_a_slice() {
    macro_rules! check {
        ($float:ident, $($options:tt)*) => {{
            #[dispatch]
            fn scalar(x: $float) -> $float {
                approx! { ln(x); max_error = 1e-4, $($options)* }
            }
            let next = |x: &$float| Some(x * 1.37).filter(|x| x.is_finite());
            let xs: Vec<_> = std::iter::successors(Some($float::MIN_POSITIVE), next).collect();
            let mut ys = xs.clone();
            approx! { ln(x), x in &mut ys; max_error = 1e-4, $($options)* };
            for (x, y) in xs.into_iter().zip(ys) {
                assert!((f64::from(y) - f64::from(x).ln()).abs() <= 1e-4, "at {x:e}");
                assert_eq!(y.to_bits(), scalar(x).to_bits(), "at {x:e}");
            }
        }};
    }
    check!(f32, over = f32::MIN_POSITIVE..=f32::MAX);
    check!(f64, over = f64::MIN_POSITIVE..=f64::MAX);
}

#[test]
fn whole_functions_work_in_const() {
    const VALUES: [f64; 4] = [
        approx! { exp(x), x = -740.0; max_rel_error = 1e-9, type = f64 },
        approx! { ln(x), x = 1e300; max_rel_error = 1e-9, type = f64 },
        approx! { cos(x), x = 100.0; over = -360..=360, max_error = 1e-9, type = f64 },
        approx! { acos(x), x = -0.99; max_error = 1e-9, type = f64 },
    ];
    let exact = [(-740.0_f64).exp(), 1e300_f64.ln(), 100_f64.cos(), (-0.99_f64).acos()];
    for (found, exact) in VALUES.into_iter().zip(exact) {
        assert!((found - exact).abs() <= 1e-9 * exact.abs().max(1.0), "{found} for {exact}");
    }
}

#[test]
fn a_sine_within_its_range_does_not_wrap_in_16_bits() {
    for phase in (-40_000..40_000).map(|k| k as f32 / 4096.0) {
        let sine = approx! {
            32767*sin(2*pi*phase); over = -10..=10, max_error = 4, within = -32767..=32767
        };
        let exact = 32767.0 * (std::f64::consts::TAU * f64::from(phase)).sin();
        assert!(sine.abs() <= 32767.0 && (f64::from(sine) - exact).abs() <= 4.0, "at {phase}");
    }
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "`x` is outside `over = ..=0`")]
fn a_written_end_is_checked_in_a_debug_build_and_an_open_one_is_not() {
    let exp = |x: f32| approx! { exp(x); over = ..=0, max_rel_error = 1e-4 };
    assert_eq!(exp(f32::NEG_INFINITY), 0.0);
    exp(0.5);
}

#[test]
fn explain_shows_the_pieces_the_reduction_and_the_shares() {
    let text = explain!(approx! { tanh(x); max_ulp = 4, type = f32 });
    for part in [
        "put abs(x) for x",
        "the tail 1.0",
        "exp(2.0*v) over",
        "reduce v = 0.3466*n + r",
        "%): a polynomial",
    ] {
        assert!(text.contains(part), "{text}");
    }
}
