//! One timed piece of work, and the buffers it runs on.

use crate::contenders::Subject;
use divan::Bencher;
use num_traits::Float;
use std::fmt::{self, Debug, Display};
use std::hint::black_box;
use std::ops::{Deref, DerefMut, Range};

/// Evaluations or calls in one run of a case. Arguments and results together fit the L1 cache.
pub const POINTS: usize = 1024;

pub trait Real: Float + Debug + Send + Sync + 'static {}
impl<T: Float + Debug + Send + Sync + 'static> Real for T {}

pub struct Case {
    key: String,
    work: Box<dyn Fn(Bencher) + Send + Sync>,
}

pub fn key(race: &str, subject: &str, contender: &str) -> String {
    format!("{race} / {subject} / {contender}")
}

impl Case {
    pub fn new(key: String, work: impl Fn(Bencher) + Send + Sync + 'static) -> Self {
        Self { key, work: Box::new(work) }
    }

    /// Times `fill`, once it has shown that it computes the subject.
    pub fn filling<T: Real>(
        key: String,
        subject: &Subject<T>,
        offset: usize,
        fill: impl Fn(&[T], &mut [T]) + Send + Sync + 'static,
    ) -> Self {
        Self::matching(key, Sample::of(subject), offset, fill)
    }

    /// Times `fill`, once it has shown that it computes the sample's values.
    pub fn matching<T: Real>(
        key: String,
        sample: Sample<T>,
        offset: usize,
        fill: impl Fn(&[T], &mut [T]) + Send + Sync + 'static,
    ) -> Self {
        Self::new(key, move |bencher| {
            let mut memory = Buffer::new(&sample.xs.repeat(2), offset);
            let (xs, ys) = memory.split_at_mut(POINTS);
            fill(xs, ys);
            sample.check(ys);
            bencher.bench_local(|| fill(black_box(xs), black_box(ys)));
        })
    }

    /// Times `chain`, once it has shown that it ends where the subject's own chain does.
    pub fn chaining<T: Real>(
        key: String,
        subject: &Subject<T>,
        chain: impl Fn(&[T]) -> T + Send + Sync + 'static,
    ) -> Self {
        let xs = Sample::of(subject).xs;
        let expected = crate::contenders::chain(&xs, subject.iterated, |x| subject.reference(x));
        Self::new(key, move |bencher| {
            assert_close(chain(&xs), expected);
            bencher.bench_local(|| chain(black_box(&xs)));
        })
    }

    pub fn run(&self, bencher: Bencher) {
        (self.work)(bencher);
    }
}

impl Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.key)
    }
}

/// Points across a domain, and the values expected there.
pub struct Sample<T> {
    pub xs: Vec<T>,
    ys: Vec<T>,
}

impl<T: Real> Sample<T> {
    pub fn of(subject: &Subject<T>) -> Self {
        Self::new(&subject.domain, |x| subject.reference(x))
    }

    pub fn new(domain: &Range<T>, reference: impl Fn(T) -> T) -> Self {
        let (start, width) = (domain.start, domain.end - domain.start);
        let fraction = |i| T::from((i as f64 + 0.5) / POINTS as f64).expect("a float");
        let xs: Vec<T> = (0..POINTS).map(|i| start + width * fraction(i)).collect();
        Self { ys: xs.iter().map(|&x| reference(x)).collect(), xs }
    }

    pub fn check(&self, ys: &[T]) {
        assert_eq!(ys.len(), self.ys.len());
        ys.iter().zip(&self.ys).for_each(|(&y, &expected)| assert_close(y, expected));
    }
}

/// Half the digits: enough to catch a wrong polynomial, and loose enough for Filip's.
pub fn assert_close<T: Real>(y: T, expected: T) {
    let tolerance = T::epsilon().sqrt() * (T::one() + expected.abs());
    assert!((y - expected).abs() <= tolerance, "computed {y:?}, not {expected:?}");
}

/// Values at a chosen number of bytes past a cache line, so that no contender wins by luck.
pub struct Buffer<T> {
    memory: Vec<T>,
    start: usize,
}

impl<T: Real> Buffer<T> {
    pub fn new(values: &[T], offset: usize) -> Self {
        const LINE: usize = 64;
        let mut memory = Vec::<T>::with_capacity(values.len() + 2 * LINE);
        let start = memory.as_ptr().align_offset(LINE) + offset / size_of::<T>();
        memory.resize(start, T::zero());
        memory.extend_from_slice(values);
        Self { memory, start }
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.memory[self.start..]
    }
}

impl<T> DerefMut for Buffer<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.memory[self.start..]
    }
}
