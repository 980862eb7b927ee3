//! A formula's value in astro-float's arithmetic, which shares no code with the fit.

use crate::syntax::{Comparison, Condition, Expr, ExprKind, Function};
use astro_float::{BigFloat, Consts, Radix, RoundingMode};
use std::cell::RefCell;

const BITS: usize = 256;
const NEAREST: RoundingMode = RoundingMode::ToEven;

thread_local! {
    static CONSTANTS: RefCell<Consts> = RefCell::new(Consts::new().unwrap());
}

fn with_constants(function: impl FnOnce(&mut Consts) -> BigFloat) -> BigFloat {
    CONSTANTS.with_borrow_mut(function)
}

pub fn big(x: f64) -> BigFloat {
    // astro-float reads a subnormal number as half of its value.
    if x.is_subnormal() {
        return quotient(&big(x * 2_f64.powi(64)), &big(2_f64.powi(64)));
    }
    BigFloat::from_f64(x, BITS)
}

pub fn sum(a: &BigFloat, b: &BigFloat) -> BigFloat {
    a.add(b, BITS, NEAREST)
}

pub fn product(a: &BigFloat, b: &BigFloat) -> BigFloat {
    a.mul(b, BITS, NEAREST)
}

pub fn quotient(a: &BigFloat, b: &BigFloat) -> BigFloat {
    a.div(b, BITS, NEAREST)
}

/// `|a - b|`, to the precision of `f64`.
pub fn distance(a: &BigFloat, b: &BigFloat) -> f64 {
    let difference = a.sub(b, BITS, NEAREST);
    let (words, _, _, exponent, _) = difference.as_raw_parts().expect("the reference is finite");
    let top = words.last().map_or(0.0, |&word| word as f64 / (astro_float::Word::MAX as f64));
    top * f64::from(exponent).exp2()
}

pub fn value(expr: &Expr, x: f64) -> BigFloat {
    let of = |expr| value(expr, x);
    let whole = |n: &num_bigint::BigInt| {
        with_constants(|constants| {
            BigFloat::parse(&n.to_string(), Radix::Dec, BITS, NEAREST, constants)
        })
    };
    match &expr.kind {
        ExprKind::Number(number) => {
            quotient(&whole(number.numerator()), &whole(number.denominator()))
        }
        ExprKind::Pi => with_constants(|constants| constants.pi(BITS, NEAREST)),
        ExprKind::Input(_) => big(x),
        ExprKind::Negated(inner) => of(inner).neg(),
        ExprKind::Sum(terms) => terms.iter().fold(big(0.0), |all, term| sum(&all, &of(term))),
        ExprKind::Product(factors) => factors.iter().fold(big(1.0), |all, factor| {
            if factor.divides {
                quotient(&all, &of(&factor.expr))
            } else {
                product(&all, &of(&factor.expr))
            }
        }),
        ExprKind::Power { base, exponent, .. } => power(&of(base), &of(exponent)),
        ExprKind::Extremum { is_max: true, operands } => of(&operands[0]).max(&of(&operands[1])),
        ExprKind::Extremum { operands, .. } => of(&operands[0]).min(&of(&operands[1])),
        // The bound is exact here, so a test must use one that its type can hold.
        ExprKind::If(choice) => {
            let Condition { of_abs, comparison, bound } = &choice.condition;
            let (left, right) = (big(if *of_abs { x.abs() } else { x }), of(bound));
            let holds = match comparison {
                Comparison::Less => left < right,
                Comparison::LessOrEqual => left <= right,
                Comparison::Greater => left > right,
                Comparison::GreaterOrEqual => left >= right,
            };
            of(if holds { &choice.then } else { &choice.otherwise })
        }
        ExprKind::List(_) => panic!("no test here writes a list"),
        ExprKind::Function(function, argument) => call(*function, &of(argument)),
    }
}

/// A whole power may have a negative base.
fn power(base: &BigFloat, exponent: &BigFloat) -> BigFloat {
    if exponent.is_int() && distance(exponent, &big(0.0)) < 100.0 {
        let power = base.powi(distance(exponent, &big(0.0)).round() as usize, BITS, NEAREST);
        return if exponent.is_negative() { quotient(&big(1.0), &power) } else { power };
    }
    if base.is_zero() {
        return big(if exponent.is_negative() { f64::INFINITY } else { 0.0 });
    }
    call(Function::Exp, &product(&call(Function::Ln, base), exponent))
}

fn call(function: Function, x: &BigFloat) -> BigFloat {
    let logarithm = |base| quotient(&call(Function::Ln, x), &call(Function::Ln, &big(base)));
    let method = match function {
        Function::Erf | Function::Erfc if x.is_nan() || x.is_inf() => return astro_float::NAN,
        Function::Exp2 => return power(&big(2.0), x),
        Function::Log2 => return logarithm(2.0),
        Function::Log10 => return logarithm(10.0),
        Function::Sqrt => return x.sqrt(BITS, NEAREST),
        Function::Cbrt => return x.cbrt(BITS, NEAREST),
        Function::Erf if distance(x, &big(0.0)) > 10.0 => return x.signum(),
        Function::Erf => return erf(x, BITS),
        Function::Erfc => return erfc(x),
        Function::Abs => return x.abs(),
        Function::Asinh => BigFloat::asinh,
        Function::Acosh => BigFloat::acosh,
        Function::Atanh => BigFloat::atanh,
        Function::Exp => BigFloat::exp,
        Function::Ln => BigFloat::ln,
        Function::Sin => BigFloat::sin,
        Function::Cos => BigFloat::cos,
        Function::Tan => BigFloat::tan,
        Function::Asin => BigFloat::asin,
        Function::Acos => BigFloat::acos,
        Function::Atan => BigFloat::atan,
        Function::Sinh => BigFloat::sinh,
        Function::Cosh => BigFloat::cosh,
        Function::Tanh => BigFloat::tanh,
    };
    with_constants(|constants| method(x, BITS, RoundingMode::None, constants))
}

/// erfc(x) is about 2^(-1.44x²), so the subtraction needs that many more bits.
fn erfc(x: &BigFloat) -> BigFloat {
    let size = distance(x, &big(0.0));
    if size > if x.is_negative() { 13.0 } else { 28.0 } {
        return sum(&big(1.0), &x.signum().neg());
    }
    sum(&big(1.0), &erf(x, BITS + (1.5 * size * size) as usize).neg())
}

/// By Maclaurin's alternating series, which is not the one that the fit uses. Its terms grow to
/// about 2^(1.44x²) before they cancel, so it works with that many more than `bits`.
fn erf(x: &BigFloat, bits: usize) -> BigFloat {
    let more = bits + 64 + (1.5 * distance(x, &big(0.0)).powi(2)) as usize;
    let step = x.mul(x, more, NEAREST).neg();
    let (mut term, mut total, mut k) = (x.clone(), x.clone(), 0.0);
    let negligible = x.exponent().map(|exponent| exponent - bits as i32);
    while !term.is_zero() && term.exponent() > negligible {
        k += 1.0;
        term = term.mul(&step, more, NEAREST).div(&big(k), more, NEAREST);
        total = total.add(&term.div(&big(2.0 * k + 1.0), more, NEAREST), more, NEAREST);
    }
    let pi = with_constants(|constants| constants.pi(more, NEAREST));
    total.mul(&big(2.0), more, NEAREST).div(&pi.sqrt(more, NEAREST), more, NEAREST)
}
