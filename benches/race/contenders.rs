//! Every way to evaluate a polynomial whose coefficients the compiler can see.
//!
//! The peers get the form that an expert would give them: `x^lowest * P(x^stride)`, with no zero
//! coefficient, and one division for a ratio.

use num_traits::Float;
use std::hint::black_box;
use std::ops::Range;

pub type Fill<T> = fn(&[T], &mut [T]);
pub type Collect<T> = fn(&[T]) -> Vec<T>;
pub type Chain<T> = fn(&[T]) -> T;

pub const PLAIN: &str = "poly!";
pub const DISPATCHED: &str = "#[dispatch]";
pub const DISPATCHED_ESTRIN: &str = "#[dispatch], estrin";
pub const BY_HAND: &str = "by hand";
pub const SEPARATE: &str = "a * x + b";
pub const MUL_ADD: &str = "mul_add";
pub const RUST_PEERS: [&str; 7] = [
    SEPARATE,
    MUL_ADD,
    "polyeval::horner!",
    "polyeval::horner_fma!",
    "polyeval::estrin!",
    "polyeval::estrin_fma!",
    "fast_polynomial",
];

/// One polynomial or ratio, and each contender's code for it.
pub struct Subject<T> {
    /// With its float type.
    pub name: String,
    pub domain: Range<T>,
    /// Whether a chain feeds each value back as the next argument.
    pub iterated: bool,
    /// `(power, coefficient)`, ascending: the numerator, then any denominator.
    pub parts: Vec<Vec<(u32, T)>>,
    pub fills: Vec<(&'static str, Fill<T>)>,
    /// Only for iterated subjects, the dense ones: each entry adds to the build's time.
    pub collects: Vec<(&'static str, Collect<T>)>,
    pub chains: Vec<(&'static str, Chain<T>)>,
}

impl<T: Float> Subject<T> {
    /// The sum of the terms, which every contender must come close to before it is timed.
    pub fn reference(&self, x: T) -> T {
        let sum = |terms: &Vec<(u32, T)>| {
            terms.iter().fold(T::zero(), |sum, &(power, c)| sum + c * x.powi(power as i32))
        };
        self.parts.iter().map(sum).reduce(|above, below| above / below).expect("a numerator")
    }

    pub fn coefficients(&self) -> Vec<T> {
        self.parts[0].iter().map(|&(_, coefficient)| coefficient).collect()
    }
}

#[inline(always)]
pub fn fill<T: Copy, Y>(xs: &[T], ys: &mut [Y], p: impl Fn(T) -> Y) {
    for (y, &x) in ys.iter_mut().zip(xs) {
        *y = p(x);
    }
}

/// One evaluation per point, each waiting for the last. A polynomial that would leave its domain
/// if iterated waits through `x + y * 0` instead.
#[inline(always)]
pub fn chain<T: Float>(xs: &[T], iterated: bool, p: impl Fn(T) -> T) -> T {
    let zero = black_box(T::zero());
    let mut y = xs[0];
    for &x in xs {
        y = p(if iterated { y } else { x + y * zero });
    }
    y
}

/// `x^lowest * p(x^stride)`, for terms at these powers. The tests on them fold away.
#[inline(always)]
pub fn strided<T: Float>(x: T, powers: &[u32], p: impl Fn(T) -> T) -> T {
    let value = p(if powers[1] - powers[0] == 2 { x * x } else { x });
    match powers[0] {
        0 => value,
        1 => x * value,
        2 => x * x * value,
        3 => x * x * x * value,
        _ => unreachable!("no polynomial here starts higher"),
    }
}

macro_rules! separate {
    ($x:ident; $c:literal) => { $c };
    ($x:ident; $c:literal, $($rest:literal),+) => {
        separate!($x; $($rest),+) * $x + $c
    };
}

macro_rules! mul_add {
    ($x:ident; $c:literal) => { $c };
    ($x:ident; $c:literal, $($rest:literal),+) => {
        num_traits::Float::mul_add(mul_add!($x; $($rest),+), $x, $c)
    };
}

macro_rules! fast {
    ($x:ident; $($c:literal),+) => { fast_polynomial::poly_array($x, &[$($c),+]) };
}

/// A peer's macro, applied to the terms.
macro_rules! theirs {
    ($x:ident, $peer:ident, [$($power:tt: $c:literal),+]) => {
        strided($x, &[$($power),+], #[inline(always)] |u| $peer!(u; $($c),+))
    };
    ($x:ident, $peer:ident, $above:tt / $below:tt) => {
        theirs!($x, $peer, $above)
            / theirs!($x, $peer, $below)
    };
}

macro_rules! ours {
    ($x:ident, $scheme:ident, [$($power:tt: $c:literal),+]) => {
        horner_runtime::poly!(0 $(+ $c * $x^$power)+; scheme = $scheme)
    };
    ($x:ident, $scheme:ident, [$($p:tt: $a:literal),+] / [$($q:tt: $b:literal),+]) => {
        horner_runtime::poly!((0 $(+ $a * $x^$p)+) / (0 $(+ $b * $x^$q)+); scheme = $scheme)
    };
}

macro_rules! subject {
    ($name:literal, $float:ident, $domain:expr, iterated: $iterated:literal, $($terms:tt)+) => {{
        use $crate::contenders::*;

        #[horner_runtime::dispatch]
        fn dispatched_fill(xs: &[$float], ys: &mut [$float]) {
            for (y, &x) in ys.iter_mut().zip(xs) {
                *y = ours!(x, horner, $($terms)+);
            }
        }
        #[horner_runtime::dispatch]
        fn estrin_fill(xs: &[$float], ys: &mut [$float]) {
            for (y, &x) in ys.iter_mut().zip(xs) {
                *y = ours!(x, estrin, $($terms)+);
            }
        }
        #[horner_runtime::dispatch]
        fn dispatched_collect(xs: &[$float]) -> Vec<$float> {
            xs.iter().map(|&x| ours!(x, horner, $($terms)+)).collect()
        }
        #[horner_runtime::dispatch]
        fn dispatched_chain(xs: &[$float]) -> $float {
            chain(xs, $iterated, |x| ours!(x, latency, $($terms)+))
        }

        let mut subject = Subject::<$float> {
            name: format!("{} {}", $name, stringify!($float)),
            domain: $domain,
            iterated: $iterated,
            parts: parts!($($terms)+),
            fills: vec![
                (PLAIN, |xs, ys| fill(xs, ys, |x| ours!(x, horner, $($terms)+))),
                (DISPATCHED, dispatched_fill),
                (DISPATCHED_ESTRIN, estrin_fill),
            ],
            collects: if $iterated { vec![(DISPATCHED, dispatched_collect)] } else { Vec::new() },
            chains: vec![
                (PLAIN, |xs| chain(xs, $iterated, |x| ours!(x, latency, $($terms)+))),
                (DISPATCHED, dispatched_chain),
            ],
        };
        enter!(subject, 0, separate, $iterated, $($terms)+);
        enter!(subject, 1, mul_add, $iterated, $($terms)+);
        enter!(subject, 2, horner, $iterated, $($terms)+);
        enter!(subject, 3, horner_fma, $iterated, $($terms)+);
        enter!(subject, 4, estrin, $iterated, $($terms)+);
        enter!(subject, 5, estrin_fma, $iterated, $($terms)+);
        enter!(subject, 6, fast, $iterated, $($terms)+);
        subject
    }};
}

macro_rules! parts {
    ($([$($power:tt: $c:literal),+])/+) => { vec![$(vec![$(($power, $c)),+]),+] };
}

/// Enters the peer at this index of `RUST_PEERS` in the subject's races.
macro_rules! enter {
    ($subject:ident, $index:literal, $peer:ident, $iterated:literal, $($terms:tt)+) => {
        let name = RUST_PEERS[$index];
        $subject.fills.push((name, |xs, ys| fill(xs, ys, |x| theirs!(x, $peer, $($terms)+))));
        if $iterated {
            $subject.collects.push((name, |xs| {
                xs.iter().map(|&x| theirs!(x, $peer, $($terms)+)).collect()
            }));
        }
        $subject.chains.push((name, |xs| chain(xs, $iterated, |x| theirs!(x, $peer, $($terms)+))));
    };
}

pub use polyeval::{estrin, estrin_fma, horner, horner_fma};
pub(crate) use {enter, fast, mul_add, ours, parts, separate, subject, theirs};
