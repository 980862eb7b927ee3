//! How a kernel reads its points and writes its results: one at a time, or a block at a time.

use crate::arithmetic::{Arithmetic, Block, Cast, Register, for_each_vector};

/// The points and the room for the results, all of one length.
pub struct Slices<'a, T, const IN: usize, const OUT: usize> {
    /// `None` stands for the first output, whose points the results replace.
    pub inputs: [Option<&'a [T]>; IN],
    pub outputs: [&'a mut [T]; OUT],
}

/// One place in each of the slices, as values of the lifted type `A`. A kernel must read all that
/// it needs before it writes.
pub trait Points<A> {
    fn read(&self, input: usize) -> A;

    #[track_caller]
    fn write(&mut self, output: usize, result: A);
}

/// The point `at`.
pub struct OnePoint<'a, T, const IN: usize, const OUT: usize> {
    pub slices: Slices<'a, T, IN, OUT>,
    pub at: usize,
}

// Plain indexing is all that a debug build does without a call.
impl<T: Clone, A: Arithmetic<T>, const IN: usize, const OUT: usize> Points<A>
    for OnePoint<'_, T, IN, OUT>
{
    #[inline(always)]
    fn read(&self, input: usize) -> A {
        A::new(match self.slices.inputs[input] {
            Some(points) => points[self.at].clone(),
            None => self.slices.outputs[0][self.at].clone(),
        })
    }

    #[inline(always)]
    fn write(&mut self, output: usize, result: A) {
        self.slices.outputs[output][self.at] = result.output();
    }
}

/// The `size` points from `at` on.
///
/// If they do not fill a block, the second half of the vectors moves back, and overlaps the first.
/// So there must be enough to fill the first half. A single vector takes any number but zero,
/// and leaves alone those that it has no lane for.
pub struct Span<'s, 'a, T, const IN: usize, const OUT: usize> {
    pub slices: &'s mut Slices<'a, T, IN, OUT>,
    pub at: usize,
    pub size: usize,
}

#[inline(always)]
fn start_of<R: Register, const N: usize>(size: usize, vector: usize) -> usize {
    if 2 * vector < N { vector * R::LANES } else { size - (N - vector) * R::LANES }
}

impl<T, R, C, F, const N: usize, const IN: usize, const OUT: usize> Points<Block<R, N, C, F>>
    for Span<'_, '_, T, IN, OUT>
where
    R: Register,
    C: Cast<T, Lane = R::Lane>,
{
    #[inline(always)]
    fn read(&self, input: usize) -> Block<R, N, C, F> {
        let (Self { slices, at, size }, mut block) = (self, Block::blank());
        // Cutting each slice to the common length first takes the check of its bounds out of the loop.
        let whole = &slices.inputs[input].unwrap_or(slices.outputs[0])[..slices.outputs[0].len()];
        let points = &whole[*at..][..*size];
        if const { N == 1 } && *size < R::LANES {
            block.vectors[0] = R::load_few::<T, C>(points);
        } else {
            for_each_vector!(v < N => {
                block.vectors[v] = R::load::<T, C>(&points[start_of::<R, N>(*size, v)..]);
            });
        }
        block
    }

    #[inline(always)]
    fn write(&mut self, output: usize, block: Block<R, N, C, F>) {
        let (length, size) = (self.slices.outputs[0].len(), self.size);
        let results = &mut self.slices.outputs[output][..length][self.at..][..size];
        if const { N == 1 } && size < R::LANES {
            block.vectors[0].store_few::<T, C>(results);
        } else {
            for_each_vector!(v < N => {
                block.vectors[v].store::<T, C>(&mut results[start_of::<R, N>(size, v)..]);
            });
        }
    }
}
