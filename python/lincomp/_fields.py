"""Fields, as keywords name them."""

from functools import lru_cache
from typing import Any

from . import _native


@lru_cache(maxsize=64, typed=True)
def _named(field: Any, modulus: str | None) -> _native.Field:
    if hasattr(field, "irreducible_poly"):
        modulus = str(field.irreducible_poly) if field.degree > 1 else None
        return _native.Field(hex(field.order), modulus)
    if isinstance(field, bool) or not (isinstance(field, str) or hasattr(field, "__index__")):
        raise TypeError(f"field must be an integer, text such as 'Q' or '2^8', or a galois field, not {field!r}")
    return _native.Field(str(field), modulus)


def native_field(field: object, modulus: object = None) -> _native.Field | None:
    if field is None:
        if modulus is not None:
            raise ValueError("modulus needs a field")
        return None
    return _named(field, None if modulus is None else str(modulus))


def required_field(field: object, modulus: object = None) -> _native.Field:
    return native_field(field, modulus) or _named(2, None)
