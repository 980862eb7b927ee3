//! Text that lost something when it was copied, or holds more than a polynomial.

use horner_runtime::poly;

fn main() {
    let _ = poly!("6x5 − 15x4");
    let _ = poly!("y = 2x1 + 3x2");
    let _ = poly!("   2\n3 x + 2 x + 1");
    let _ = poly!("      x**3+2*x*\n     1   *2");
    let _ = poly!("x--1");
    let _ = poly!("x\u{ad}1");
    let _ = poly!("x⁻ + 1");
    let _ = poly!("x + 1 // linear");
    let _ = poly!("1 + x + x^2 + ...");
    let _ = poly!("sensor.gain*x");
    let _ = poly!("u = x*x; u + 1");
    let _ = poly!("a₁x + a₀");
    let _ = poly!("½x");
    let _ = poly!("x ─ 2");
    let _ = poly!("√2 x");
    let _ = poly!(r"\sqrt{2} x");
    let _ = poly!("y = 3*x + 0x80;");
    let _ = poly!("0.5L I^2");
    let _ = poly!("0.5d2y");
    let _ = poly!("x**2 +\n     -  4*x");
    let _ = poly!("=-A1^2+1");
    let _ = poly!("2.5x10^-3 k");
}
