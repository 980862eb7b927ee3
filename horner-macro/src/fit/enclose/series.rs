//! Truncated Taylor series with balls for coefficients, and the usual recurrences on them.
//!
//! Each recurrence holds at every point by itself. So if the coefficients of the operands contain
//! those at every point of an interval, the coefficients of the result do too.

use super::ball::Ball;

/// The first coefficients of a function, the lowest first.
#[derive(Clone, Debug)]
pub struct Series {
    /// If there are fewer than `terms`, the rest of those are exactly zero. Never empty.
    pub coefficients: Vec<Ball>,
    pub terms: usize,
}

/// The sum of `a[j] * b[k - j]` for each `j` from `first` on that both have.
fn convolve(a: &[Ball], b: &[Ball], first: usize, k: usize) -> Ball {
    let mut j = if k + 1 > b.len() + first { k + 1 - b.len() } else { first };
    let end = if k < a.len() { k + 1 } else { a.len() };
    if j >= end {
        return Ball::ZERO;
    }
    let mut sum = a[j] * b[k - j];
    while j + 1 < end {
        j += 1;
        sum = sum + a[j] * b[k - j];
    }
    sum
}

impl Series {
    pub fn new(coefficients: &[Ball], terms: usize) -> Self {
        Self { coefficients: coefficients[..coefficients.len().min(terms)].to_vec(), terms }
    }

    /// Builds a series in which `next` gives each coefficient from its index and the earlier ones.
    fn recurrence(&self, length: usize, mut next: impl FnMut(usize, &[Ball]) -> Ball) -> Self {
        let mut coefficients = vec![Ball::ZERO; length.min(self.terms)];
        let (slots, mut k) = (&mut coefficients[..], 0);
        while k < slots.len() {
            slots[k] = next(k, slots);
            k += 1;
        }
        Self { coefficients, terms: self.terms }
    }

    pub fn value(&self) -> Ball {
        self.coefficients[0]
    }

    pub fn plus(&self, other: &Self) -> Self {
        let (a, b) = (&self.coefficients[..], &other.coefficients[..]);
        self.recurrence(a.len().max(b.len()), |k, _| match (k < a.len(), k < b.len()) {
            (true, true) => a[k] + b[k],
            (true, false) => a[k],
            _ => b[k],
        })
    }

    pub fn plus_constant(&self, constant: Ball) -> Self {
        self.plus(&Self::new(&[constant], self.terms))
    }

    pub fn negated(&self) -> Self {
        let a = &self.coefficients[..];
        self.recurrence(a.len(), |k, _| -a[k])
    }

    pub fn times(&self, other: &Self) -> Self {
        let (a, b) = (&self.coefficients[..], &other.coefficients[..]);
        self.recurrence(a.len() + b.len() - 1, |k, _| convolve(a, b, 0, k))
    }

    pub fn scaled(&self, factor: Ball) -> Self {
        self.times(&Self::new(&[factor], self.terms))
    }

    pub fn over(&self, divisor: &Self) -> Self {
        let (a, b) = (&self.coefficients[..], &divisor.coefficients[..]);
        self.recurrence(if b.len() == 1 { a.len() } else { self.terms }, |k, quotient| {
            let above = if k < a.len() { a[k] } else { Ball::ZERO };
            (above - convolve(b, quotient, 1, k)) / b[0]
        })
    }

    /// Divides the series by t^`count`. The highest `count` coefficients of the result are unknown.
    pub fn lowered(&self, count: usize) -> Self {
        let a = &self.coefficients[..];
        self.recurrence(self.terms, |k, _| match a.get(k + count) {
            Some(&coefficient) => coefficient,
            None if k + count < self.terms => Ball::ZERO,
            None => Ball::UNKNOWN,
        })
    }

    /// The coefficients of `t` times the derivative. The one of index `k` is `k` times the original.
    fn slopes(&self) -> Vec<Ball> {
        let a = &self.coefficients[..];
        self.recurrence(a.len(), |k, _| a[k] * k as f64).coefficients
    }

    /// `g(self)`, given its value and the series of `g'(self)`.
    pub fn composed(&self, value: Ball, derivative: &Self) -> Self {
        let slopes = self.slopes();
        self.recurrence(self.terms, |k, _| match k {
            0 => value,
            _ => convolve(&slopes, &derivative.coefficients, 1, k) / k as f64,
        })
    }

    /// `exp(self)`, given its value.
    pub fn exp(&self, value: Ball) -> Self {
        let slopes = self.slopes();
        self.recurrence(self.terms, |k, exp| match k {
            0 => value,
            _ => convolve(&slopes, exp, 1, k) / k as f64,
        })
    }

    /// `self^power`, given its value. It follows from `self * y' = power * self' * y`.
    pub fn pow(&self, power: Ball, value: Ball) -> Self {
        let (a, slopes) = (&self.coefficients[..], self.slopes());
        self.recurrence(self.terms, |k, y| match k {
            0 => value,
            _ => {
                let weighted = convolve(&slopes, y, 1, k) * (power + Ball::ONE) / k as f64;
                (weighted - convolve(a, y, 1, k)) / a[0]
            }
        })
    }

    /// The sine and cosine of `self` if `sign` is -1, and the hyperbolic ones if it is 1, given
    /// their values.
    pub fn sin_cos(&self, sign: f64, [sin, cos]: [Ball; 2]) -> [Self; 2] {
        let (slopes, mut cosines) = (self.slopes(), vec![cos]);
        let sines = self.recurrence(self.terms, |k, sines| match k {
            0 => sin,
            _ => {
                cosines.push(convolve(&slopes, sines, 1, k) / (sign * k as f64));
                convolve(&slopes, &cosines, 1, k) / k as f64
            }
        });
        [sines, Self { coefficients: cosines, terms: self.terms }]
    }

    /// `tan(self)` if `sign` is 1 and `tanh(self)` if it is -1, given its value. The derivative is
    /// `1 + sign * y²`.
    pub fn tan(&self, sign: f64, value: Ball) -> Self {
        let (slopes, mut derivative) = (self.slopes(), Vec::new());
        self.recurrence(self.terms, |k, y| match k {
            0 => value,
            _ => {
                let one = if k == 1 { Ball::ONE } else { Ball::ZERO };
                derivative.push(one + convolve(y, y, 0, k - 1) * sign);
                convolve(&slopes, &derivative, 1, k) / k as f64
            }
        })
    }
}
