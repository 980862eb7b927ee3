"""Runs the steps that `explain!` lists in reduced.txt, by their definitions and in exact arithmetic."""

import re
from fractions import Fraction
from math import isqrt
from pathlib import Path

from formats import Format, MulAdd, two_to


def listings(kind: Format) -> list[list[str]]:
    """The steps of each function, first under `fma = always` and then under `never`."""
    blocks = re.split(r"^(f32|f64):", (Path(__file__).parent / "reduced.txt").read_text(), flags=re.M)
    own = [text for name, text in zip(blocks[1::2], blocks[2::2], strict=True) if name == kind.name]
    return [re.findall(r"^(?:t\d+ =|result:) (.*)", text, flags=re.M) for text in own]


def on_bits(name: str, a: Fraction, kind: Format) -> Fraction:
    """The steps on one float, as `SingleStep` in the macro crate defines them."""
    in_bits, bias = two_to(kind.digits - 1), 1 - kind.least_exponent
    count = int(a - in_bits * 3 / 2)
    if name == "power_of_two":
        return two_to(count - bias)
    if name == "half_power_of_two":
        return two_to(count // 2 - bias)
    if name == "exponent_bits":
        return kind.exponent(a) * in_bits
    if name == "inverse_binade":
        power = two_to(-kind.exponent(a) - 1)
        return power if a * power >= on_bits("sqrt", Fraction(1, 2), kind) else 2 * power
    assert name == "sqrt", name
    # The root has 1,200 bits after the point, and one more if it is not exact.
    scaled = int(a * two_to(2400))
    return kind.round((isqrt(scaled) + Fraction(isqrt(scaled) ** 2 != scaled, 2)) / two_to(1200))


def run(steps: list[str], x: Fraction, kind: Format, mul_add: MulAdd) -> Fraction:
    """Only the chosen side of a select is worked out, so no infinity or NaN is ever needed."""
    known = {"x": x}

    def value(name: str) -> Fraction:
        if name.startswith("-"):
            return -value(name[1:])
        if name not in known:
            is_step = name.startswith("t")
            known[name] = step(steps[int(name[1:]) - 1]) if is_step else kind.round(Fraction(name))
        return known[name]

    def step(text: str) -> Fraction:
        match text.split():
            case ["if", a, relation, b, "then", then, "else", otherwise]:
                holds = value(a) < value(b) or (relation == "<=" and value(a) == value(b))
                return value(then if holds else otherwise)
            case [a, "*", b, sign, c]:
                return mul_add(value(a), value(b), value(c) if sign == "+" else -value(c))
            case [a, "*", b]:
                return kind.round(value(a) * value(b))
            case [a, "/", b]:
                return kind.round(value(a) / value(b))
            case [a, sign, b]:
                return kind.round(value(a) + (value(b) if sign == "+" else -value(b)))
            case [a, *_, "flipped", "if", counter, "is", "odd"]:
                return -value(a) if value(counter) % 2 else value(a)
            case [a, *_, "flipped", "by", b]:
                return -value(a) if value(b) < 0 else value(a)
        if text.startswith("|"):
            return abs(value(text.strip("|")))
        name, operand = text.rstrip(")").split("(")
        return on_bits(name, value(operand), kind)

    return value(steps[-1])
