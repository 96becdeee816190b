"""Fields, as keywords name them and as the objects of galois, Sage and SymPy bring them."""

from functools import lru_cache
from typing import Any

from . import _native


@lru_cache(maxsize=64, typed=True)
def _named(field: Any, modulus: str | None) -> _native.Field | None:
    if hasattr(field, "irreducible_poly") or hasattr(field, "is_field"):
        if modulus is not None:
            raise ValueError("this field has its own modulus")
        return _of_galois(field) if hasattr(field, "irreducible_poly") else _of_sage(field)
    if isinstance(field, bool) or not (field is None or isinstance(field, str) or hasattr(field, "__index__")):
        raise TypeError(f"field must be an integer, text such as 'Q' or '2^8', or a galois field, not {field!r}")
    return _native.Field.named(None if field is None else str(field), modulus)


def _of_galois(field: Any) -> _native.Field | None:
    return _native.Field.named(hex(field.order), str(field.irreducible_poly) if field.degree > 1 else None)


def _of_sage(ring: Any) -> _native.Field | None:
    if not ring.characteristic():
        return _native.Field.named("Q", None)
    if not (ring.is_field() and ring.is_finite()):
        raise ValueError(f"{ring} is not a finite field; for the integers modulo m, give plain integers and mod=m")
    is_prime = ring.order() == ring.characteristic()
    return _native.Field.named(str(ring.order()), None if is_prime else str(ring.modulus()))


def native_field(field: object, modulus: Any = None) -> _native.Field | None:
    if isinstance(field, _native.Field) or (field is None and modulus is None):
        return field
    # A SymPy Poly prints as a call, and its expression as a polynomial.
    written = modulus.as_expr() if hasattr(modulus, "as_expr") else modulus
    return _named(field, None if modulus is None else str(written))


def required_field(field: object, modulus: object = None) -> _native.Field:
    """With no field, GF(2)."""
    return native_field(field, modulus) or required_field(2)


def field_of(value: Any) -> _native.Field | None:
    """The finite field of a galois array or element, or of a Sage element."""
    if hasattr(type(value), "irreducible_poly"):
        return native_field(type(value))
    if callable(getattr(value, "parent", None)) and value.parent().characteristic():
        return native_field(value.parent())
    return None
