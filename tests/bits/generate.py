#!/usr/bin/env python3
"""Prints table.rs: the bits of each formula in check.rs, fused and unfused, by exact arithmetic.

Nothing here uses floating-point operations or the library. Each step is computed as a fraction and
then rounded to the nearest float, ties to even.
"""

from fractions import Fraction

import reduced
from formats import Format, MulAdd, Round, two_to


def horner(descending: str, x: Fraction, nearest: Round, mul_add: MulAdd) -> list[Fraction]:
    """The value and the slope. The coefficients are in one string, highest power first."""
    value, *rest = (nearest(Fraction(text)) for text in descending.split())
    slope = Fraction(0)
    for coefficient in rest:
        slope = mul_add(slope, x, value)
        value = mul_add(value, x, coefficient)
    return [value, slope]


def formulas(x: Fraction, nearest: Round, mul_add: MulAdd) -> list[Fraction]:
    """The values of `formulas!` in check.rs, in its order."""
    series = horner("1/120 1/24 1/6 0.5 0.9 0.7", x, nearest, mul_add)
    cancelling = horner("3 -15 30 -30 15 -3", x, nearest, mul_add)[0]
    above = horner("0.3 -1.7 0.1", x, nearest, mul_add)[0]
    below = horner("0.7 0.2 2.3", x, nearest, mul_add)[0]
    return [*series, cancelling, nearest(above / below)]


def hard_triples(kind: Format) -> list[tuple[Fraction, Fraction, Fraction]]:
    """Operands of `a * x + b` that expose a second rounding or a flush to zero."""
    last, least = two_to(1 - kind.digits), two_to(kind.least_exponent)
    # The product of these two is halfway between two floats.
    left, right = 1 + two_to(-(kind.digits // 2)), 1 + two_to(kind.digits // 2 - kind.digits)
    return [
        (left, right, last**4),
        (left, right, -(last**4)),
        (-left, right, -(last**4)),
        (1 + last, 1 - last, Fraction(-1)),
        (1 + last, 1 + last, -1 - 2 * last),
        (least, Fraction(3, 8) + last, least * last),
        # Just under half of the least float, added to an odd subnormal one.
        (least * (1 + last), last / 2 * (1 - last), least / 2 + least * last),
        (least * last, 1 / last, -least / 4),
    ]


def reduced_arguments(kind: Format) -> list[list[Fraction]]:
    """Rows for exp, ln, sin and acos. The first two reach the ends of the type's range."""
    least, ln_2 = two_to(kind.least_exponent), Fraction("0.693147")
    ends = [
        [(kind.least_exponent - 9) * ln_2, least / 777, Fraction(-1000), Fraction(-1)],
        [(Fraction("1.9") - kind.least_exponent) * ln_2, 3 / least, Fraction(355), Fraction("0.9999")],
    ]
    rows = ["-20.3 0.70711 -77.7 -0.61", "-0.3466 0.9999 1e-9 -1e-5", "1 1.5 1.5708 0.3", "41.9 6e23 512 0.8"]
    return ends + [[Fraction(text) for text in row.split()] for row in rows]


def print_tables(kind: Format) -> None:
    def always(a: Fraction, x: Fraction, b: Fraction) -> Fraction:
        return kind.round(a * x + b)

    def never(a: Fraction, x: Fraction, b: Fraction) -> Fraction:
        return kind.round(kind.round(a * x) + b)

    def array(*values: Fraction) -> str:
        return f"[{', '.join(map(kind.bits, values))}]"

    word, name = f"u{kind.width}", kind.name.upper()
    print("\n/// `[a, x, b]`, and `a * x + b` under `[always, never]`.")
    print(f"pub const {name}_STEPS: &[([{word}; 3], [{word}; 2])] = &[")
    for triple in hard_triples(kind):
        assert all(kind.round(operand) == operand for operand in triple)
        print(f"    ({array(*triple)}, {array(always(*triple), never(*triple))}),")
    print("];\n\n/// `x`, and the formulas under `always` and under `never`.")
    print(f"pub const {name}_FORMULAS: &[({word}, [[{word}; 4]; 2])] = &[")
    for text in "-7.3 -2.9 -1.1 -0.37 0.0591 0.3 0.97 1.003 1.21 2.7 5.6 41.9".split():
        x = kind.round(Fraction(text))
        fused, separate = (array(*formulas(x, kind.round, step)) for step in (always, never))
        print(f"    ({kind.bits(x)}, [{fused}, {separate}]),")
    print("];\n\n/// The arguments of the reduced functions, and their values under `always` and `never`.")
    print(f"pub const {name}_REDUCED: &[([{word}; 4], [[{word}; 4]; 2])] = &[")
    steps = reduced.listings(kind)
    for row in reduced_arguments(kind):
        xs = [kind.round(x) for x in row]
        fused, separate = (
            array(*(reduced.run(own, x, kind, step) for own, x in zip(listed, xs, strict=True)))
            for listed, step in ((steps[:4], always), (steps[4:], never))
        )
        print(f"    ({array(*xs)}, [{fused}, {separate}]),")
    print("];")


if __name__ == "__main__":
    print("//! Written by `python3 tests/bits/generate.py > tests/bits/table.rs`. Do not edit.")
    print_tables(Format("f32", 32, 24, -126))
    print_tables(Format("f64", 64, 53, -1022))
