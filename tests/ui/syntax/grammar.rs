//! Formulas that are incomplete, or are not polynomials.

use horner_runtime::poly;

fn main() {
    let _ = poly!();
    let _ = poly!(3x^2 +);
    let _ = poly!(*x + 1);
    let _ = poly!(x + / 2);
    let _ = poly!(1 000 + x);
    let _ = poly!(x 5);
    let _ = poly!((x + 1)2);
    let _ = poly!((x + 1)/2x);
    let _ = poly!(1.234(5)*x);
    let _ = poly!((x, 2));
    let _ = poly!(pow(x));
    let _ = poly!(sin(x) + x^2);
    let _ = poly!(x - x^3/6 + O(x^5));
    let _ = poly!(x.sin() + x);
    let _ = poly!(n as f64 * x);
    let _ = poly!(x % 2);
    let _ = poly!(y = x + 1);
    let _ = poly!(x + "2x");
    let _ = poly!("(x + 1");
    let _ = poly!("x + 1)");
    let _ = poly!("x^2 + 1 = 0");
    let _ = poly!("self + 1");
    let _ = poly!(r"\frac+2 x");
    let _ = poly!(r"x \over 2");
    let _ = poly!(r"2\frac{1}{2}x");
}
