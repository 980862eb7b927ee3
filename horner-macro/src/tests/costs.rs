//! Programs are as short and as shallow as theory allows.

use super::{compile, compiled};
use crate::schedule::Step;
use crate::syntax::Macro;

#[track_caller]
fn cost(kind: Macro, source: &str) -> (usize, usize) {
    let cost = compiled(kind, source).1.cost();
    (cost.operations, cost.depth)
}

#[track_caller]
fn steps(source: &str) -> usize {
    cost(Macro::Poly, source).0
}

fn dense(degree: usize) -> String {
    (0..=degree)
        .map(|k| format!("{}x^{k}", k + 2))
        .collect::<Vec<_>>()
        .join(" + ")
        .replace("2x^0", "2")
}

#[test]
fn a_dense_degree_n_takes_n_steps() {
    for degree in [1, 2, 7, 100, 4096] {
        assert_eq!(steps(&dense(degree)), degree);
    }
}

#[test]
fn a_power_takes_a_shortest_addition_chain() {
    fn reaches(chain: &mut Vec<usize>, target: usize, steps: usize) -> bool {
        let last = chain[chain.len() - 1];
        last == target
            || (steps > 0 && last < target && last << steps >= target)
                && (0..chain.len()).any(|index| {
                    chain.push(last + chain[index]);
                    let found = reaches(chain, target, steps - 1);
                    chain.pop();
                    found
                })
    }
    for n in 1..=200 {
        let shortest = (0..).find(|&steps| reaches(&mut vec![1], n, steps)).unwrap();
        assert_eq!(steps(&format!("x^{n}")), shortest, "x^{n}");
    }
}

#[test]
fn structure_saves_steps() {
    assert_eq!(steps("2 + 3x^3 + 5x^6 + 7x^9 + 11x^12"), 2 + 4);
    assert_eq!(steps("x^3 - x^2 + x - 1"), 3);
    assert_eq!(steps("(3x^2 + 2) / (5x^2 + 7)"), 1 + 2 + 1);
    assert_eq!(steps("(x^2 + 3)^2 + 5(x^2 + 3) + 7"), 1 + 2);
    assert_eq!(steps("2 + (x - 1)(3 + (x - 2)(4 + 5(x - 3)))"), 3 + 3);
    assert_eq!(steps("(x + 1) + (x + 2)"), 1);
}

#[test]
fn a_stride_is_shortened_only_where_its_power_could_spoil_the_result() {
    // x^4 vanishes while 1e20x^4 does not, unless a constant term hides that.
    assert_eq!(steps("1e20x^12 + 1e20x^8 + 1e20x^4"), 2 + 2 + 2);
    assert_eq!(steps("1e20x^12 + 1e20x^8 + 1e20x^4 + 1"), 2 + 3);
    assert_eq!(steps("3x^12 + 5x^8 + 7x^4"), 2 + 3);
    assert_eq!(steps("a*x^12 + b*x^8 + c*x^4"), 2 + 3);
}

#[test]
fn a_bicubic_patch_takes_fifteen_steps() {
    for coefficient in [|i| format!("{}", i + 2), |i| format!("C[{i}]")] {
        let terms = (0..16).map(|i: usize| format!("{}*u^{}*v^{}", coefficient(i), i / 4, i % 4));
        assert_eq!(steps(&terms.collect::<Vec<_>>().join(" + ")), 15);
    }
}

#[test]
fn the_cheaper_variable_goes_outside() {
    // In x outside, each of the three coefficients needs its own product by y.
    assert_eq!(steps("2x^3*y + 3x^2*y + 5x*y + 7"), 4);
    assert_eq!(steps("2y^3*x + 3y^2*x + 5y*x + 7"), 4);
}

// The fuzzer found this shape slow, so trial nestings search narrowly. The last search must not.
#[test]
fn a_wide_gap_among_several_names_still_gets_a_shortest_chain() {
    assert_eq!(steps("a*b*x^2700 + b*c + c*d + d*a"), steps("x^2700") + 4);
}

#[test]
fn latency_reaches_the_least_depth_and_never_costs_more_than_estrin() {
    let mut rng = fastrand::Rng::with_seed(1);
    let sparse = (0..60).map(|_| {
        let degree = rng.usize(1..40);
        let lower = (1..degree).filter(|_| rng.u8(..3) == 0).map(|k| format!(" + {}x^{k}", k + 2));
        (degree, format!("3x^{degree} + 5{}", lower.collect::<String>()))
    });
    for (degree, formula) in (1..=34).chain([100, 1000]).map(|n| (n, dense(n))).chain(sparse) {
        let (operations, depth) = cost(Macro::Poly, &format!("{formula}; scheme = latency"));
        // The top term has degree + 1 factors, and a step at most doubles them.
        assert_eq!(depth, (degree + 1).next_power_of_two().ilog2() as usize, "{formula}");
        let estrin = cost(Macro::Poly, &format!("{formula}; scheme = estrin"));
        assert!((depth, operations) <= (estrin.1, estrin.0), "{formula}");
    }
}

#[test]
fn latency_skips_the_last_square_where_it_can() {
    assert_eq!(cost(Macro::Poly, &format!("{}; scheme = estrin", dense(8))), (11, 4));
    assert_eq!(cost(Macro::Poly, &format!("{}; scheme = latency", dense(8))), (10, 4));
    assert_eq!(cost(Macro::Poly, "(x - 1)(x - 2)(x - 3)(x - 4); scheme = latency"), (7, 3));
}

#[test]
fn a_pasted_horner_form_can_be_rescheduled() {
    assert_eq!(cost(Macro::Poly, "2 + x*(3 + x*(4 + 5x)); scheme = latency"), (4, 2));
    assert_eq!(cost(Macro::Poly, "((x + 0.1)*x + 3)*x + 2; scheme = latency"), (4, 2));
}

#[test]
fn the_triangle_is_cut_to_the_order() {
    assert_eq!(cost(Macro::Taylor, &format!("{}; order = 2", dense(8))).0, 8 + 7 + 6);
    assert_eq!(cost(Macro::Taylor, &dense(8)).0, (1..=8).sum());
}

#[test]
fn a_ratio_divides_once_whatever_the_order() {
    let (_, program) = compiled(Macro::Derivs, "(x^2 + 3) / (2x^3 + x + 1); order = 4");
    assert_eq!(program.steps.iter().filter(|step| matches!(step, Step::Div(..))).count(), 1);
}

#[test]
fn explosions_are_refused_by_a_limit() {
    for (kind, source, limit) in [
        (Macro::Poly, "(x^64 + 1)^65", "4,096"),
        (Macro::Poly, "x^4096*x", "4,096"),
        (Macro::Poly, "9^9^9^9*x", "10,000 digits"),
        (Macro::Derivs, "(x + 1)^4000; about = 0", "100,000"),
        (Macro::Derivs, "(x^2 + x + 1)^2000", "100,000"),
        (Macro::Derivs, "1 / (x^2 + 1); order = 4096, overflow = guard", "limit"),
        (Macro::Poly, "(x + a)^100*(x + b)^100; var = x, about = 0", "more terms"),
        (Macro::Poly, "x^4096; about = 0.123456789", "limit"),
    ] {
        let text = compile(kind, source).err().map(|error| error.text());
        assert!(text.as_ref().is_some_and(|text| text.contains(limit)), "{source}: {text:?}");
    }
}
