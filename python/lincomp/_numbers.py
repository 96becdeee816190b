"""Numbers of any size, to and from the native module. Bytes avoid Python's limit on decimal digits."""

import contextlib
import math
import numbers
import operator
from decimal import Decimal
from fractions import Fraction
from typing import Any

Number = int | Fraction


def exact(number: Any) -> Number:
    if hasattr(number, "to_integer"):
        # An element of one of Sage's finite fields.
        return int(number.to_integer())
    if hasattr(type(number), "__index__"):
        # Sage's fractions have the method, and refuse it.
        with contextlib.suppress(TypeError):
            return operator.index(number)
    if isinstance(number, Decimal) and number.is_finite():
        return Fraction(number)
    if hasattr(number, "numerator") and hasattr(number, "denominator"):
        # Sage has methods where Python has properties.
        top, bottom = (part() if callable(part) else part for part in (number.numerator, number.denominator))
        return Fraction(int(top), int(bottom))
    if isinstance(number, numbers.Real):
        return _exact_float(number)
    if type(number).__name__ in ("bool", "bool_"):
        return int(number)
    raise TypeError(f"a term must be an integer or a fraction, not {type(number).__name__}")


def _exact_float(number: Any) -> Number:
    """A float is exact when its type holds its neighbours too, and its shortest decimal is its true value."""
    if math.isfinite(number) and abs(number) + 1 - abs(number) == 1 == abs(number) - (abs(number) - 1):
        value = Fraction(*float(number).as_integer_ratio())
        written = Decimal(str(number))
        if value == Fraction(written) and (value.denominator == 1 or len(written.normalize().as_tuple().digits) < 15):
            return value
    raise ValueError(f"the float {number} may have been rounded, which changes the whole answer; use int or Fraction")


def to_bytes(number: object) -> tuple[bytes, bytes]:
    value = exact(number)
    parts = (value.numerator, value.denominator)
    top, bottom = (part.to_bytes(part.bit_length() // 8 + 1, "little", signed=True) for part in parts)
    return top, bottom


def from_bytes(top: bytes, bottom: bytes) -> Number:
    numerator, denominator = (int.from_bytes(part, "little", signed=True) for part in (top, bottom))
    return numerator if denominator == 1 else Fraction(numerator, denominator)


def written(number: Any) -> str:
    """As text that the library reads. Python refuses to write a very long integer in decimal, but not in hex."""
    value = exact(number)
    return hex(value) if isinstance(value, int) and value.bit_length() > 4096 else str(value)
