"""The keywords that name a register, from the objects of other libraries."""

import operator
from collections.abc import Mapping
from typing import Any

from . import _native
from ._fields import field_of, native_field, required_field
from ._numbers import exact
from ._polynomial import Polynomial
from ._reading import one_dimension
from ._terms import Terms


def register_keywords(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """With each polynomial and state as text or a list, and the field that they bring."""
    named = {name: value for name, value in keywords.items() if value is not None}
    listed = {name: _listed(name, named[name]) for name in ("connection", "minimal", "state") if name in named}
    own_fields = [own for _, own in listed.values() if own is not None]
    field = native_field(named.get("field"), named.get("modulus")) or next(iter(own_fields), None)
    chosen = field or required_field("Q" if "mod" in named else 2)
    for name, (values, own) in listed.items():
        if own and own.characteristic() and (own.name(), own.modulus()) != (chosen.name(), chosen.modulus()):
            raise ValueError(f"{name} is over {own.name()}, but the register is over {chosen.name()}")
        if isinstance(values, str):
            named[name] = values
            continue
        numbers = [value if isinstance(value, str) else exact(value) for value in values]
        size = chosen.characteristic() ** chosen.degree()
        if own is None and (name != "state" or size == 2):
            for number in numbers:
                if isinstance(number, int) and 0 < size <= abs(number):
                    raise ValueError(f"{name} lists elements of {chosen.name()}, in order, and {number} is not one")
        named[name] = numbers
    # Bits are the default, and naming their field would change how a capture's numbers are read.
    return named if field is None or field.name() == "GF(2)" else {**named, "field": field}


def _listed(name: str, value: Any) -> tuple[str | list[Any], _native.Field | None]:
    """Text, or else terms or coefficients by ascending power; and the field that they bring."""
    if isinstance(value, str):
        return value, None
    if isinstance(value, Polynomial | Terms):
        return list(value), native_field(value.field, value.modulus)
    if hasattr(value, "all_coeffs"):
        # SymPy
        modulus = value.domain.characteristic()
        return value.all_coeffs()[::-1], native_field(modulus or None)
    if hasattr(value, "nonzero_degrees"):
        # galois
        return list(value.coeffs[::-1]), field_of(value.coeffs)
    if hasattr(value, "is_monic") and hasattr(value, "list"):
        # Sage
        return value.list(), field_of(value.leading_coefficient())
    if len(getattr(value, "shape", ())) > 1:
        value = one_dimension(value)
    is_integer = hasattr(type(value), "__index__") and not getattr(value, "shape", ())
    if name == "state" and (is_integer or isinstance(value, bytes)):
        raise TypeError("state is the first output terms, in order: a list, or text such as '1001011'")
    if is_integer:
        return hex(operator.index(value)), None
    if not hasattr(value, "__iter__"):
        return str(value), None
    values = list(value)
    return values, next(filter(None, map(field_of, values)), None)
