//! Complex numbers.

use super::{Arithmetic, Digits, Fusion, Scalar};
use core::marker::PhantomData;
use num_complex::Complex;

struct Lifted<T, F> {
    z: Complex<T>,
    /// True for a coefficient. Its imaginary part is never multiplied or added, which saves work
    /// and keeps an infinite part of the other operand from meeting a zero.
    is_real: bool,
    fusion: PhantomData<F>,
}

macro_rules! complex {
    ($($float:ident $precision:ident),*) => {$(
        impl Scalar for Complex<$float> { inlined! {
            fn from_whole(n: i64) -> Self {
                Self::new(n as $float, 0.0)
            }

            fn quotient(a: Self, b: Self) -> Option<Self> {
                Some(Lifted::<$float, ()>::smith_quotient(a, b))
            }

            fn __lift<F: Fusion>(z: Self) -> impl Arithmetic<Self> {
                Lifted::<$float, F>::new(z)
            }
        }}

        impl<F> Lifted<$float, F> { inlined! {
            fn of(re: $float, im: $float) -> Self {
                Self { z: Complex { re, im }, is_real: false, fusion: PhantomData }
            }

            /// Smith's method. The textbook formula squares the divisor, and so overflows early.
            fn smith_quotient(a: Complex<$float>, b: Complex<$float>) -> Complex<$float> {
                let turn = |z: Complex<$float>| Complex::new(z.im, -z.re);
                let (a, b) = if b.re.abs() < b.im.abs() { (turn(a), turn(b)) } else { (a, b) };
                let slope = b.im / b.re;
                Complex::new(a.re + a.im * slope, a.im - a.re * slope) / (b.re + b.im * slope)
            }
        }}

        impl<F: Fusion> Lifted<$float, F> { inlined! {
            fn part(x: $float) -> F::$precision {
                Arithmetic::new(x)
            }

            fn fma(a: $float, b: $float, c: $float) -> $float {
                Self::part(a).mul_add(&Self::part(b), Self::part(c)).output()
            }

            /// What rounding takes from `p * q + r * s`.
            fn dot_error(p: $float, q: $float, r: $float, s: $float) -> $float {
                let [p, q, r, s] = [Self::part(p), Self::part(q), Self::part(r), Self::part(s)];
                let products = p.product_error(&q).add(r.product_error(&s));
                products.add(p.mul(&q).sum_error(r.mul(&s))).output()
            }
        }}

        impl<F: Fusion> Arithmetic<Complex<$float>> for Lifted<$float, F> { inlined! {
            fn new(z: Complex<$float>) -> Self {
                Self::of(z.re, z.im)
            }

            fn real_input(&self, z: Complex<$float>) -> Self {
                Self { is_real: true, ..Self::new(z) }
            }

            fn output(self) -> Complex<$float> {
                self.z
            }

            fn copy(&self) -> Self {
                Self { ..*self }
            }

            #[track_caller]
            fn exact_number(&self, single: f32, double: f64, above: &Digits, below: &Digits) -> Self {
                let re = Self::part(0.0).exact_number(single, double, above, below).output();
                self.real_input(Complex { re, im: 0.0 })
            }

            fn neg(self) -> Self {
                Self::of(-self.z.re, -self.z.im)
            }

            fn add(self, other: Self) -> Self {
                let (a, b) = (self.z, other.z);
                let im = if other.is_real { a.im } else if self.is_real { b.im } else { a.im + b.im };
                Self::of(a.re + b.re, im)
            }

            fn mul(self, factor: &Self) -> Self {
                let (a, b) = (self.z, factor.z);
                if factor.is_real {
                    Self::of(a.re * b.re, a.im * b.re)
                } else if self.is_real {
                    Self::of(b.re * a.re, b.im * a.re)
                } else {
                    Self::of(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re)
                }
            }

            fn div(self, divisor: &Self) -> Self {
                Self::new(Self::smith_quotient(self.z, divisor.z))
            }

            fn mul_add(self, factor: &Self, addend: Self) -> Self {
                let (a, b) = if self.is_real { (factor.z, self.z) } else { (self.z, factor.z) };
                let re = Self::fma(a.re, b.re, addend.z.re);
                let im = if addend.is_real { a.im * b.re } else { Self::fma(a.im, b.re, addend.z.im) };
                if self.is_real || factor.is_real {
                    Self::of(re, im)
                } else {
                    Self::of(Self::fma(-a.im, b.im, re), Self::fma(a.re, b.im, im))
                }
            }

            fn product_error(self, factor: &Self) -> Self {
                let (a, b) = (self.z, factor.z);
                Self::of(Self::dot_error(a.re, b.re, -a.im, b.im), Self::dot_error(a.re, b.im, a.im, b.re))
            }

            fn if_finite(self, then: Self, otherwise: Self) -> Self {
                Self::new(if self.z.re.is_finite() && self.z.im.is_finite() { then.z } else { otherwise.z })
            }

            fn if_beyond(self, limit: Self, then: Self, otherwise: Self) -> Self {
                Self::new(if self.z.re.abs().max(self.z.im.abs()) > limit.z.re { then.z } else { otherwise.z })
            }
        } no_bit_steps!(); }
    )*};
}

complex!(f32 Single, f64 Double);
