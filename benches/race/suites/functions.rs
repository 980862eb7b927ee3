//! Whole functions on `f32` slices: `approx!` with `x in`, against the tuned vector libraries.

use crate::case::{Buffer, Case, POINTS, key};
use crate::contenders::Fill;
use horner_runtime::approx;
use std::hint::black_box;

pub const FUNCTION: &str = "whole function";
pub const OURS: &str = "approx!";
pub const LIBRARIES: [&str; 2] = ["rten-vecmath", "libmvec"];
pub const GROUPS: [&str; 3] = ["on a wide range", "on every float", "on a wide range, to 1e-4"];

/// How an error is stated.
#[derive(Clone, Copy)]
pub enum Measure {
    Ulp,
    Absolute,
    Relative,
}

type Contender = (&'static str, Box<dyn Fn(&[f32], &mut [f32]) + Send + Sync>);

pub struct Function {
    /// The input of `approx!`.
    pub call: &'static str,
    pub group: &'static str,
    pub measure: Measure,
    curve: &'static Curve,
    ours: Fill<f32>,
}

/// A function, where it is sampled, and the libraries' names for it.
struct Curve {
    reference: fn(f64) -> f64,
    /// The point that lies this fraction of the way through the samples.
    point: fn(f64) -> f64,
    rten: Option<Fill<f32>>,
    libmvec: Option<&'static str>,
}

#[cfg(feature = "rten")]
macro_rules! rten {
    ($operation:expr) => {
        Some(|xs, ys| {
            use {rten_simd::SimdUnaryOp, rten_vecmath::*, std::mem::MaybeUninit};
            // SAFETY: the two have one layout, and `map` writes only initialised values.
            let ys = unsafe { &mut *(ys as *mut [f32] as *mut [MaybeUninit<f32>]) };
            $operation.map(xs, ys);
        })
    };
}

#[cfg(not(feature = "rten"))]
macro_rules! rten {
    ($operation:expr) => {
        None
    };
}

macro_rules! curves {
    ($($name:ident: $reference:expr, $point:expr, $rten:expr, $libmvec:expr;)*) => {
        $(static $name: Curve = Curve { reference: $reference, point: $point, rten: $rten, libmvec: $libmvec };)*
    };
}

curves! {
    EXP: f64::exp, |t| 175.0 * t - 87.0, rten!(Exp {}), Some("expf");
    LN: f64::ln, |t| 10_f64.powf(60.0 * t - 30.0), rten!(Ln {}), Some("logf");
    SIN: f64::sin, |t| 2000.0 * t - 1000.0, rten!(Sin::new()), Some("sinf");
    SIGMOID: |x| 1.0 / (1.0 + (-x).exp()), |t| 160.0 * t - 80.0, rten!(Sigmoid {}), None;
    ATAN: f64::atan, |t| 1000.0 * (2.0 * t - 1.0).powi(5), None, Some("atanf");
    ACOS: f64::acos, |t| 2.0 * t - 1.0, None, Some("acosf");
    TANH: f64::tanh, |t| 20.0 * t - 10.0, rten!(Tanh {}), Some("tanhf");
}

pub fn functions() -> Vec<Function> {
    macro_rules! function {
        ($group:literal, $curve:ident, $measure:ident, $call:literal: $x:ident => [$($formula:tt)*] $($options:tt)*) => {
            Function {
                call: $call,
                group: GROUPS[$group],
                measure: Measure::$measure,
                curve: &$curve,
                ours: |xs, ys| approx!($($formula)*, $x in xs; into = ys, $($options)*),
            }
        };
    }
    vec![
        function!(0, EXP, Ulp, "exp(x); over = -87..=88, max_ulp = 3":
            x => [exp(x)] over = -87..=88, max_ulp = 3),
        function!(0, LN, Ulp, "ln(x); over = 1e-30..=1e30, max_ulp = 4":
            x => [ln(x)] over = 1e-30..=1e30, max_ulp = 4),
        function!(0, SIN, Absolute, "sin(x); over = -1000..=1000, max_error = 1e-6":
            x => [sin(x)] over = -1000..=1000, max_error = 1e-6),
        function!(0, SIGMOID, Absolute, "1/(1 + exp(-x)); over = -80..=80, max_error = 1e-6":
            x => [1/(1 + exp(-x))] over = -80..=80, max_error = 1e-6),
        function!(0, ATAN, Absolute, "atan(x); over = -1000..=1000, max_error = 1e-6":
            x => [atan(x)] over = -1000..=1000, max_error = 1e-6),
        function!(0, ACOS, Absolute, "acos(x); over = -1..=1, max_error = 1e-6":
            x => [acos(x)] over = -1..=1, max_error = 1e-6),
        function!(1, EXP, Ulp, "exp(x); max_ulp = 3": x => [exp(x)] max_ulp = 3),
        function!(1, LN, Ulp, "ln(x); max_ulp = 4": x => [ln(x)] max_ulp = 4),
        function!(1, TANH, Ulp, "tanh(x); max_ulp = 3": x => [tanh(x)] max_ulp = 3),
        function!(1, TANH, Relative, "tanh(x); max_rel_error = 1e-6":
            x => [tanh(x)] max_rel_error = 1e-6),
        function!(2, EXP, Relative, "exp(x); over = -87..=88, max_rel_error = 1e-4":
            x => [exp(x)] over = -87..=88, max_rel_error = 1e-4),
        function!(2, LN, Absolute, "ln(x); over = 1e-30..=1e30, max_error = 1e-4":
            x => [ln(x)] over = 1e-30..=1e30, max_error = 1e-4),
    ]
}

impl Function {
    /// Ours, and then each library that has the function and is installed.
    pub fn contenders(&self) -> Vec<Contender> {
        let mut all: Vec<Contender> = vec![(OURS, Box::new(self.ours))];
        all.extend(self.curve.rten.map(|fill| (LIBRARIES[0], Box::new(fill) as _)));
        all.extend(self.curve.libmvec.and_then(libmvec));
        all
    }

    fn points(&self, count: usize) -> Vec<f32> {
        (0..count).map(|i| (self.curve.point)((i as f64 + 0.5) / count as f64) as f32).collect()
    }

    /// The largest error of `fill` against `f64`, at `count` points across the timed range.
    pub fn error(&self, fill: &dyn Fn(&[f32], &mut [f32]), count: usize) -> f64 {
        let (xs, mut ys) = (self.points(count), vec![f32::NAN; count]);
        fill(&xs, &mut ys);
        let errors = xs.iter().zip(ys).map(|(&x, y)| {
            let exact = (self.curve.reference)(x.into());
            let unit = match self.measure {
                Measure::Ulp => (exact.abs().log2().floor().max(-126.0) - 23.0).exp2(),
                Measure::Absolute => 1.0,
                Measure::Relative => exact.abs(),
            };
            (f64::from(y) - exact).abs() / unit
        });
        // This order puts NaN above every number.
        errors.map(f64::abs).max_by(f64::total_cmp).unwrap_or(0.0)
    }
}

pub fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for function in &*functions().leak() {
        cases.extend(function.contenders().into_iter().map(|(name, fill)| {
            Case::new(key(FUNCTION, function.call, name), move |bencher| {
                let loose = if matches!(function.measure, Measure::Ulp) { 100.0 } else { 1e-3 };
                assert!(function.error(&fill, POINTS) < loose);
                let mut memory = Buffer::new(&function.points(POINTS).repeat(2), 0);
                let (xs, ys) = memory.split_at_mut(POINTS);
                bencher.bench_local(|| fill(black_box(xs), black_box(ys)));
            })
        }));
    }
    cases
}

#[cfg(not(target_arch = "x86_64"))]
fn libmvec(_: &str) -> Option<Contender> {
    None
}

/// glibc's version of the function for the widest vectors of the CPU's level, on whole vectors.
#[cfg(target_arch = "x86_64")]
fn libmvec(function: &str) -> Option<Contender> {
    use horner_runtime::CpuLevel;
    use std::arch::x86_64::*;

    // SAFETY: loading glibc's own library runs no code that needs care.
    let library = Box::leak(Box::new(unsafe { libloading::Library::new("libmvec.so.1") }.ok()?));
    macro_rules! in_vectors {
        ($features:literal, $vector:ident, $prefix:literal) => {{
            #[allow(improper_ctypes_definitions)]
            type Routine = unsafe extern "C" fn($vector) -> $vector;
            #[target_feature(enable = $features)]
            #[allow(unsafe_op_in_unsafe_fn)]
            unsafe fn fill(routine: Routine, xs: &[f32], ys: &mut [f32]) {
                let lanes = size_of::<$vector>() / size_of::<f32>();
                for (y, x) in ys.chunks_exact_mut(lanes).zip(xs.chunks_exact(lanes)) {
                    let result = routine(x.as_ptr().cast::<$vector>().read_unaligned());
                    y.as_mut_ptr().cast::<$vector>().write_unaligned(result);
                }
            }
            let symbol = format!("{}{function}", $prefix);
            // SAFETY: the vector function ABI gives this name that signature.
            let routine = *unsafe { library.get::<Routine>(symbol.as_bytes()) }.ok()?;
            // SAFETY: the CPU's level has these features.
            Some((LIBRARIES[1], Box::new(move |xs, ys| unsafe { fill(routine, xs, ys) })))
        }};
    }
    match CpuLevel::detect() {
        // This type needs Rust 1.89, as the feature `wide` does.
        #[cfg(feature = "wide")]
        #[allow(clippy::incompatible_msrv)]
        CpuLevel::Avx512 => in_vectors!("avx512f", __m512, "_ZGVeN16v_"),
        CpuLevel::Avx2 => in_vectors!("avx2,fma", __m256, "_ZGVdN8v_"),
        _ => None,
    }
}
