//! Dispatched loops. Each `*_loop` must be vectorised and fused in every clone that has FMA.

use ndarray::ArrayViewMut2;
use rayon::prelude::*;
use renamed::{Polynomial, dispatch, poly};
use std::hint::black_box;

#[dispatch]
fn lone_loop(xs: &mut [f32]) {
    for x in xs {
        *x = poly! { 0.1x^3 + 0.2x^2 + 0.3x + 0.4, x = *x };
    }
}

#[dispatch]
mod kernels {
    use renamed::poly;

    fn inner(x: f64) -> f64 {
        poly! { 0.5x^3 + 0.6x^2 + 0.7x + 0.8 }
    }

    pub fn outer(x: f64) -> f64 {
        2.0 * inner(x)
    }

    /// The optimiser would not inline this unasked.
    #[inline(always)]
    pub fn large(x: f32) -> f32 {
        poly! { (0.9x + 0.5)^90; about = 0 }
    }

    pub fn module_loop(xs: &mut [f64]) {
        for x in xs {
            *x = outer(*x);
        }
    }

    pub fn mapping_loop(xs: &[f64], ys: &mut [f64]) {
        for (y, value) in ys.iter_mut().zip(xs.iter().copied().map(outer)) {
            *y = value;
        }
    }

    pub fn large_helper_loop(xs: &mut [f32]) {
        for x in xs {
            *x = large(*x);
        }
    }
}

struct Curve {
    gain: f32,
    blocks: u32,
}

#[dispatch]
impl Curve {
    fn shape(x: f32) -> f32 {
        poly! { 1.1x^3 + 1.2x^2 + 1.3x + 1.4 }
    }

    fn at(&self, x: f32) -> f32 {
        self.gain * Self::shape(x)
    }

    fn method_loop(&mut self, xs: &mut [f32]) {
        self.blocks += 1;
        for x in xs {
            *x = self.at(*x);
        }
    }
}

trait Effect<T> {
    fn trait_loop(&self, block: &mut [T]);
}

#[dispatch]
impl<T: renamed::Scalar + Copy> Effect<T> for Curve {
    fn trait_loop(&self, block: &mut [T]) {
        for x in block {
            *x = poly! { 1.5x^3 + 1.6x^2 + 1.7x + 1.8, x = *x };
        }
    }
}

#[dispatch]
fn ndarray_loop(mut image: ArrayViewMut2<f32>) {
    for mut row in image.rows_mut() {
        for x in row.as_slice_mut().expect("rows are contiguous") {
            *x = poly! { 2.1x^3 + 2.2x^2 + 2.3x + 2.4, x = *x };
        }
    }
}

#[dispatch]
fn rayon_loop(chunk: &mut [f32]) {
    for x in chunk {
        *x = poly! { 2.5x^3 + 2.6x^2 + 2.7x + 2.8, x = *x };
    }
}

#[dispatch]
fn ascending_loop(c: &[f64; 33], xs: &mut [f64]) {
    for x in xs {
        *x = poly! { ascending(c, x), x = *x };
    }
}

#[dispatch]
fn chebyshev_loop(c: &[f32; 33], xs: &mut [f32]) {
    for x in xs {
        *x = poly! { chebyshev(c, x), x = *x };
    }
}

/// Must be vectorised at opt-level 3. It is not fused, since `eval` cannot know that it is in a clone.
#[dispatch]
fn hidden_eval(p: &Polynomial<[f64; 33]>, xs: &mut [f64]) {
    for x in xs {
        *x = p.eval(*x);
    }
}

fn main() {
    let (singles, doubles): (&mut [f32], &mut [f64]) = black_box((&mut [], &mut []));
    let mut curve = black_box(Curve { gain: 2.0, blocks: 0 });
    lone_loop(singles);
    kernels::module_loop(doubles);
    kernels::mapping_loop(black_box(&[]), doubles);
    kernels::large_helper_loop(singles);
    black_box((kernels::outer(black_box(1.0)), kernels::large(black_box(1.0)), curve.at(black_box(1.0))));
    curve.method_loop(singles);
    curve.trait_loop(doubles);
    ndarray_loop(black_box(ArrayViewMut2::from_shape((0, 0), &mut *singles).unwrap()));
    ascending_loop(black_box(&[0.5; 33]), doubles);
    chebyshev_loop(black_box(&[0.5; 33]), singles);
    hidden_eval(black_box(&Polynomial::ascending([0.5; 33])), doubles);
    singles.par_chunks_mut(4096).for_each(rayon_loop);
}
