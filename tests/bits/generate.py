#!/usr/bin/env python3
"""Prints table.rs: the bits of each formula in check.rs, fused and unfused, by exact arithmetic.

Nothing here uses floating-point operations or the library. Each step is computed as a fraction and
then rounded to the nearest float, ties to even.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

Round = Callable[[Fraction], Fraction]
MulAdd = Callable[[Fraction, Fraction, Fraction], Fraction]


def two_to(power: int) -> Fraction:
    return Fraction(2) ** power


@dataclass(frozen=True)
class Format:
    name: str
    width: int
    digits: int
    least_exponent: int

    def exponent(self, value: Fraction) -> int:
        """The power of two at or below a nonzero value, or that of the least normal number."""
        guess = abs(value.numerator).bit_length() - value.denominator.bit_length()
        return max(guess - (two_to(guess) > abs(value)), self.least_exponent)

    def round(self, value: Fraction) -> Fraction:
        spacing = two_to(self.exponent(value) - self.digits + 1)
        return round(value / spacing) * spacing

    def bits(self, value: Fraction) -> str:
        """The encoding of a finite float, as a Rust literal."""
        exponent = self.exponent(value) if value else self.least_exponent
        significand = int(abs(value) / two_to(exponent - self.digits + 1))
        encoding = ((exponent - self.least_exponent) << (self.digits - 1)) + significand
        return f"0x{encoding | (value < 0) << (self.width - 1):0{self.width // 4}x}"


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
    print("];")


if __name__ == "__main__":
    print("//! Written by `python3 tests/bits/generate.py > tests/bits/table.rs`. Do not edit.")
    print_tables(Format("f32", 32, 24, -126))
    print_tables(Format("f64", 64, 53, -1022))
