//! A formula in a helper function of a dispatched module, against the same formula in the loop.

use crate::case::{Case, key};
use crate::contenders::Fill;
use crate::polynomials::{dense_f32, dense_f64};

pub const HELPER: &str = "helper";
pub const IN_A_HELPER: &str = "in a helper";
pub const IN_THE_LOOP: &str = "in the loop";
pub const SUBJECTS: [&str; 2] = ["degree 8 f64", "degree 8 f32"];

macro_rules! octic {
    ($x:ident) => {
        horner_runtime::poly! {
            0.5 - 0.333x + 0.25x^2 - 0.2x^3 + 0.167x^4 - 0.143x^5 + 0.125x^6 - 0.111x^7 + 0.1x^8,
            x = $x
        }
    };
}

#[horner_runtime::dispatch]
mod kernels {
    use horner_runtime::Scalar;

    fn helper<T: Scalar>(x: T) -> T {
        octic!(x)
    }

    pub fn in_a_helper<T: Scalar + Copy>(xs: &[T], ys: &mut [T]) {
        for (y, &x) in ys.iter_mut().zip(xs) {
            *y = helper(x);
        }
    }

    pub fn in_the_loop<T: Scalar + Copy>(xs: &[T], ys: &mut [T]) {
        for (y, &x) in ys.iter_mut().zip(xs) {
            *y = octic!(x);
        }
    }
}

pub fn cases() -> Vec<Case> {
    fn fills<T: horner_runtime::Scalar + Copy>() -> [(&'static str, Fill<T>); 2] {
        [(IN_A_HELPER, kernels::in_a_helper), (IN_THE_LOOP, kernels::in_the_loop)]
    }
    let (double, single) = (&dense_f64()[1], &dense_f32()[1]);
    let doubles =
        fills().map(|(name, fill)| Case::filling(key(HELPER, &double.name, name), double, 0, fill));
    let singles =
        fills().map(|(name, fill)| Case::filling(key(HELPER, &single.name, name), single, 0, fill));
    doubles.into_iter().chain(singles).collect()
}
