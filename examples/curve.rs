//! A cubic Bézier curve of glam's vectors, with its tangent and its curvature.
//!
//! ```text
//! cargo run --example curve
//! ```
//!
//! horner knows nothing of glam. With the option `numbers`, each step is one of the vectors' own
//! operators, and the formula's numbers are `f32`s.

use glam::Vec3;
use horner_runtime::{derivs, poly};

/// Four control points. The curve runs from the first at `t = 0` to the last at `t = 1`.
struct Bezier([Vec3; 4]);

impl Bezier {
    /// The position, and its first two derivatives with respect to `t`.
    fn motion(&self, t: f32) -> [Vec3; 3] {
        let [a, b, c, d] = self.0;
        derivs! {
            a*(1 - t)^3 + 3b*(1 - t)^2*t + 3c*(1 - t)*t^2 + d*t^3;
            var = t, order = 2, numbers = f32
        }
    }

    /// The same curve as the coefficients of 1, t, t² and t³. In that form a point takes fewer
    /// steps, but rounding may keep the curve from ending exactly at the last control point.
    fn in_powers(&self) -> [Vec3; 4] {
        let [a, b, c, d] = self.0;
        [a, 3.0 * (b - a), 3.0 * (a - 2.0 * b + c), d - a + 3.0 * (b - c)]
    }

    /// The position and the velocity by de Casteljau's construction, to check the others against.
    fn by_interpolation(&self, t: f32) -> [Vec3; 2] {
        let [a, b, c, d] = self.0;
        let [ab, bc, cd] = [a.lerp(b, t), b.lerp(c, t), c.lerp(d, t)];
        let [abc, bcd] = [ab.lerp(bc, t), bc.lerp(cd, t)];
        [abc.lerp(bcd, t), 3.0 * (bcd - abc)]
    }
}

fn main() {
    let points = [[0.0, 0.0, 0.0], [1.0, 2.0, 0.0], [3.0, 2.0, 1.0], [4.0, 1.0, 3.0]];
    let curve = Bezier(points.map(Vec3::from));
    let coefficients = curve.in_powers();

    println!("{:5} {:22} {:22} curvature", "t", "position", "unit tangent");
    for step in 0..=10 {
        let t = step as f32 / 10.0;
        let [position, velocity, acceleration] = curve.motion(t);
        let curvature = velocity.cross(acceleration).length() / velocity.length().powi(3);
        let [place, tangent] = [position, velocity.normalize()].map(|v| format!("{v:.2}"));
        println!("{t:<5.1} {place:22} {tangent:22} {curvature:.3}");

        let from_list = poly! { ascending(coefficients, t); numbers = f32 };
        let [expected_position, expected_velocity] = curve.by_interpolation(t);
        assert!(position.abs_diff_eq(expected_position, 1e-5));
        assert!(from_list.abs_diff_eq(expected_position, 1e-5));
        assert!(velocity.abs_diff_eq(expected_velocity, 1e-5));
    }
}
