//! Across the whole exponent range, skipping missing powers spoils nothing that the textbook's
//! steps get right, and a guard spoils nothing that is right without it.

use super::compiled;
use super::run::run;
use crate::number::Float;
use crate::syntax::Macro;
use fastrand::Rng;

/// A number as a significand and a power of two, which no product here can overflow. Its 53 bits
/// are plenty to tell a right result from one that lost digits to underflow.
#[derive(Clone, Copy)]
struct Wide(f64, i64);

impl Wide {
    fn new(x: f64, exponent: i64) -> Self {
        let (digits, shift, sign) = num_traits::float::FloatCore::integer_decode(x);
        let spare = digits.leading_zeros();
        let significand = f64::from(sign) * (digits << spare.min(63)) as f64 / 2f64.powi(63);
        Self(
            significand,
            if x == 0.0 { -1 << 40 } else { exponent + i64::from(shift) + 63 - i64::from(spare) },
        )
    }

    fn mul_add(self, x: Self, addend: Self) -> Self {
        let exponent = (self.1 + x.1).max(addend.1);
        let scaled = |value: Self| value.0 * 2f64.powi((value.1 - exponent).max(-1000) as i32);
        Self::new(scaled(Self(self.0 * x.0, self.1 + x.1)) + scaled(addend), exponent)
    }

    /// Whether `y` is within this relative distance, or is the infinity that this overflows to.
    fn is_close(self, y: f64, tolerance: f64, float: Float) -> bool {
        if y.is_infinite() {
            return self.1 > float.overflow_exponent() && y.signum() == self.0.signum();
        }
        let y = Self::new(y, 0);
        (y.0 * 2f64.powi((y.1 - self.1).clamp(-9, 9) as i32) / self.0 - 1.0).abs() <= tolerance
    }
}

/// The textbook triangle: the Taylor coefficients up to `order`, with a step for every power.
fn triangle<T: Copy>(
    ascending: &[f64],
    order: usize,
    number: impl Fn(f64) -> T,
    step: impl Fn(T, T) -> T,
) -> Vec<T> {
    let mut row = vec![number(0.0); order + 1];
    for &coefficient in ascending.iter().rev() {
        (1..=order).rev().for_each(|k| row[k] = step(row[k], row[k - 1]));
        row[0] = step(row[0], number(coefficient));
    }
    row
}

fn rounded(x: f64, float: Float) -> f64 {
    if float == Float::F32 { f64::from(x as f32) } else { x }
}

fn signed(rng: &mut Rng, log2: f64, float: Float) -> f64 {
    rounded(log2.exp2() * if rng.bool() { 1.0 } else { -1.0 }, float)
}

/// A few terms, with coefficients that are moderate, or alike, or anywhere in the type's range.
fn sparse(rng: &mut Rng, float: Float) -> (String, Vec<f64>) {
    let range = (float.overflow_exponent() - 2) as f64;
    let (common, own) = [(0.0, 12.0), (range - 8.0, 8.0), (0.0, range)][rng.usize(..3)];
    let common = common * (2.0 * rng.f64() - 1.0);
    let (stride, lowest) = (rng.usize(1..9), rng.usize(..9) * rng.usize(..2));
    let (mut ascending, mut terms) = (vec![0.0; lowest], Vec::new());
    for _ in 0..rng.usize(1..5) {
        let log2 = common + own * (2.0 * rng.f64() - 1.0);
        let coefficient = if rng.u8(..6) == 0 { 1.0 } else { signed(rng, log2, float) };
        terms.push(format!("({coefficient:e})*x^{}", ascending.len()));
        ascending.push(coefficient);
        ascending.resize(ascending.len() + stride * rng.usize(1..4) - 1, 0.0);
    }
    (terms.join(" + "), ascending)
}

/// An argument at which some power up to the 24th is near one end of the type's range.
fn argument(rng: &mut Rng, float: Float) -> f64 {
    let end = float.overflow_exponent() as f64 * (0.8 + 0.5 * rng.f64());
    let power = f64::from(rng.u8(2..25).min(rng.u8(2..25)));
    let log2 = end / if rng.bool() { power } else { -power };
    signed(rng, log2, float)
}

fn check_against_the_textbook(float: Float, highest_order: usize) {
    let rng = &mut Rng::with_seed(1);
    let mut compared = 0;
    for _ in 0..CASES {
        let ((formula, ascending), order) = (sparse(rng, float), rng.usize(..=highest_order));
        let scheme = ["", "", ", scheme = triangle"][rng.usize(..3)];
        let source = format!("{formula}; order = {order}{scheme}");
        let (kind, fused) = ([Macro::Taylor, Macro::Derivs][rng.usize(..2)], rng.bool());
        let (_, program) = compiled(kind, &source);
        for _ in 0..40 {
            let x = argument(rng, float);
            let round = |value| rounded(value, float);
            let plain =
                triangle(&ascending, order, round, |sum, next| round(round(sum * x) + next));
            let wide = |ascending: &[f64], x: f64| {
                let step = |sum: Wide, next| sum.mul_add(Wide::new(x, 0), next);
                triangle(ascending, order, |c| Wide::new(c, 0), step)
            };
            let magnitudes: Vec<f64> = ascending.iter().map(|c| c.abs()).collect();
            let (exact, size) = (wide(&ascending, x), wide(&magnitudes, x.abs()));
            let found = run(&program, &[x], float, fused);
            for k in 0..=order {
                let factorial = (1..=k).filter(|_| kind == Macro::Derivs).product::<usize>() as f64;
                let exact_k = exact[k].mul_add(Wide::new(factorial, 0), Wide::new(0.0, 0));
                let plain_k = round(plain[k] * factorial);
                let is_normal = exact[k].1 >= float.least_exponent() + float.precision();
                let is_telling = is_normal && size[k].1 <= exact[k].1 + 1;
                // In a triangle that overflows, two infinities can meet with either sign.
                let is_settled = plain_k.is_finite() || order == 0;
                let is_right =
                    |y, roundings: f64| exact_k.is_close(y, roundings * float.roundoff(), float);
                if is_telling && is_settled && is_right(plain_k, 16.0) {
                    assert!(
                        is_right(found[k], 128.0),
                        "{source} at {x:e}: {found:?}, not {plain_k:e} in order {k}"
                    );
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 15 * CASES, "only {compared} results were telling");
}

const CASES: usize = 400;

#[test]
fn a_value_that_plain_horner_gets_right_is_right() {
    Float::ALL.into_iter().for_each(|float| check_against_the_textbook(float, 0));
}

#[test]
fn a_derivative_that_the_plain_triangle_gets_right_is_right() {
    Float::ALL.into_iter().for_each(|float| check_against_the_textbook(float, 8));
}

#[test]
fn a_guard_spoils_no_result_that_is_right_without_it() {
    let (rng, float) = (&mut Rng::with_seed(1), Float::F32);
    let (mut kept, mut rescued) = (0, 0);
    for _ in 0..CASES {
        let [(above, top), (below, bottom)] = [(); 2].map(|()| sparse(rng, float));
        // `a` will be zero.
        let [first, second] = [(); 2].map(|()| if rng.u8(..4) == 0 { "a*x^99 + " } else { "" });
        let source = format!("x^0*a^0*({first}{above}) / ({second}{below}); var = x");
        if !bottom[1..].iter().any(|&c| c != 0.0) {
            continue;
        }
        let [plain, guarded] = ["", ", overflow = guard"]
            .map(|option| compiled(Macro::Poly, &format!("{source}{option}")).1);
        for _ in 0..40 {
            let x = argument(rng, float);
            let [top, bottom] = [&top, &bottom].map(|ascending| {
                let step = |sum: Wide, next| sum.mul_add(Wide::new(x, 0), next);
                triangle(ascending, 0, |c| Wide::new(c, 0), step)[0]
            });
            let exact = Wide::new(top.0 / bottom.0, top.1 - bottom.1);
            let [without, with] = [&plain, &guarded].map(|p| run(p, &[x, 0.0], float, false)[0]);
            let is_right =
                |y, roundings: f64| exact.is_close(y, roundings * float.roundoff(), float);
            if is_right(without, 16.0) && exact.1 > -120 {
                assert!(is_right(with, 256.0), "{source} at {x:e}: {with:e}, not {without:e}");
                kept += 1;
            } else if is_right(with, 256.0) {
                rescued += 1;
            }
        }
    }
    assert!(kept > 10 * CASES && rescued > 2 * CASES, "{kept} kept, {rescued} rescued");
}
