"""Rounding to a float format, in exact arithmetic."""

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
