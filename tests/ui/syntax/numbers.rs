//! Numbers with two readings.

use horner_runtime::poly;

fn main() {
    let _ = poly!(5.e-1*x);
    let _ = poly!(2.5D-1*x);
    let _ = poly!(2d0*x);
    let _ = poly!(1.5f*x);
    let _ = poly!(0x1p-3*x);
    let _ = poly!(0x3ff0000000000000*x);
    let _ = poly!(2e2*e2);
    let _ = poly!(1.0_8*x);
    let _ = poly!(1.0_k*x);
    let _ = poly!("1.5 E-7*x");
    let _ = poly!("3b-2 + x");
    let _ = poly!("3e^2+2e+1");
    let _ = poly!("0.5f^2 + 1.5f");
    let _ = poly!("1.5f32*x");
    let _ = poly!("1.011_2 * 2^(3) * x");
    let _ = poly!("010*x");
    let _ = poly!("1,250x + 3");
    let _ = poly!("0,5x + 1.5");
    let _ = poly!("1.5×10-7x");
    let _ = poly!("1.5×107x");
    let _ = poly!("x/1.5×10⁻⁷");
    let _ = poly!("2·5x");
}
