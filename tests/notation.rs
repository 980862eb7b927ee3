//! What only the compiler can show about the notation: scope, hygiene and forwarded fragments.

use horner_runtime::{derivs, poly, verify};

#[test]
#[rustfmt::skip::macros(poly)]
fn one_polynomial_reads_alike_from_every_source() {
    let x = 3.0_f64;
    let values = [
        poly!(5/32x^3 - 0.375x + 3/4),
        poly!("5*x**3/32 - 3*x/8 + 3/4"),
        poly!("0.75 - 0.375·x + 0.0·x² + 0.15625·x³"),
        poly!("0x1.8p-1 + x * (-0x1.8p-2 + x^0x1p1 * 0x1.4p-3)"),
        poly!("0.75 - 0.375 x + 1.5625*^-1 x^3"),
        poly!(".1562500000*x^3-.3750000000*x+.7500000000"),
        poly!("5*x.^3/32 - 3*x/8 + 3/4"),
        poly!("3//4 - 3//8*x + 5//32*x^3"),
        poly!("p(x)=(1.5625e-1*x*x-3.75e-1)*x+7.5e-1"),
        poly!("0.15625f*powf(x, 3) - 0.375f*x + 0.75f;"),
        poly!("0.15625d0*x**3 - 3.75D-1*x + 0.75_dp"),
        poly!("return 0.15625 * Math.pow(x, 3) - 0.375 * x + 0.75;"),
        poly!("=0.15625*A1^3-0.375*A1+0.75", A1 = x),
        poly!("y = 0,15625x3 - 0,375x + 0,75"),
        poly!(r"\frac{5 x^{3}}{32} - \frac{3 x}{8} + \frac{3}{4}"),
        poly!("1.5625×10⁻¹𝑥³ − 0.375𝑥 + 0.75"),
    ];
    assert_eq!(values, [(135.0 - 36.0 + 24.0) / 32.0; 16]);
}

#[test]
fn a_string_sees_the_callers_names_and_takes_bindings_and_options() {
    let (c, r#type, λ) = ([2.0_f64, 5.0], 7.0, 3.0);
    assert_eq!(poly!("c[1]*λ^2 + c[0]*λ + type"), 58.0);
    assert_eq!(derivs!("y = a·t³", t = λ - 1.0, a = c[1]; var = t, order = 1), [40.0, 60.0]);
}

#[test]
#[rustfmt::skip::macros(assert_eq)]
fn a_gap_tells_a_name_from_a_fortran_exponent() {
    let (d, f) = (3.0_f64, 5.0_f64);
    assert_eq!([poly!(3d^2 + 2d - 1), poly!(3f^2 + 2f)], [32.0, 85.0]);
}

#[test]
fn bindings_do_not_see_each_other() {
    let (x, y) = (2.0_f64, 3.0);
    assert_eq!(poly!(10x + y, x = y, y = x), 32.0);
}

#[test]
fn values_run_once_each_in_written_order() {
    let mut log = Vec::new();
    let mut note = |n: i32| {
        log.push(n);
        n
    };
    let y = poly!({ note(2) } * x ^ 2 + { note(3) } * a, a = note(5), x = note(7));
    assert_eq!((y, log), (113, vec![2, 3, 5, 7]));
}

#[test]
fn a_macros_own_name_is_not_its_callers() {
    macro_rules! plus_square_of_five {
        ($($term:tt)*) => {{
            let x = 5.0_f64;
            [poly!(x^2 + $($term)*), poly!(x^2 + $($term)*, x = x)]
        }};
    }
    let x = 3.0_f64;
    assert_eq!(plus_square_of_five!(2x), [31.0; 2]);
}

#[test]
fn a_macro_can_bind_a_name_in_its_callers_formula() {
    macro_rules! slope_at_three {
        ($formula:expr) => {
            derivs!($formula, x = 3.0_f64; var = x)[1]
        };
    }
    assert_eq!([slope_at_three!(x ^ 3 + 2 * x), slope_at_three!("x³ + 2x")], [29.0; 2]);
}

#[test]
fn every_kind_of_fragment_can_be_forwarded() {
    macro_rules! forward {
        ($x:ident, $power:literal, $sum:expr, $list:expr, $ty:ty, $scheme:ident, $range:expr) => {
            poly!($sum * $x^$power + $list[1] + $ty::EPSILON * 0;
                var = $x, type = $ty, scheme = $scheme, over = $range)
        };
    }
    let (t, a, list) = (2.0_f32, 4.0_f32, [0.5_f32, 0.25]);
    assert_eq!(forward!(t, 3, a + 1.0, &list, f32, estrin, -4.0..=4.0), 40.25);
}

#[test]
fn a_forwarded_expression_stays_whole_beside_any_operator_or_keyword() {
    #[derive(PartialEq)]
    struct Point {
        x: i32,
    }
    macro_rules! bound {
        ($either:expr, $is_origin:expr, $sum:expr, $ty:ty) => {
            [
                poly!(x, x = if false == $either { 1 } else { 2 }),
                poly!(x, x = if $is_origin { 1 } else { 2 }),
                poly!(x, x = *&mut $sum * 2),
                poly!(x, x = 3_u8 as $ty << 2),
            ]
        };
    }
    let (yes, no, point) = (true, false, Point { x: 0 });
    assert_eq!(bound!(no || yes, point == Point { x: 0 }, 1 + 2, i32), [2, 1, 6, 12]);
}

#[test]
fn a_forwarded_expression_stays_whole_in_a_range() {
    macro_rules! square_at_twice {
        ($half:expr) => {
            verify!(x^2; over = 2.0 * $half..=2.0 * $half)
        };
    }
    let one = 1.0_f64;
    assert_eq!(square_at_twice!(one + 2.0).worst_input, 6.0);
}

#[test]
fn values_that_differ_only_in_grouping_stay_apart() {
    macro_rules! gap {
        ($list:ident, $scale:ident, $sum:expr, $($bare:tt)*) => {
            poly!($list[$scale * $sum] - $list[$scale * $($bare)*])
        };
    }
    let (squares, two, one) = ([0, 1, 4, 9, 16], 2, 1);
    assert_eq!(gap!(squares, two, one + one, one + one), 16 - 9);
}
