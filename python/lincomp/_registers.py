"""Generating, describing, identifying and undoing registers."""

from collections.abc import Iterable
from typing import Any

from . import _native
from ._fields import native_field, required_field
from ._polynomial import Polynomial
from ._results import Description, Identification
from ._terms import Source, Terms, native_terms

NAMING = ("standard", "connection", "minimal", "state", "invert", "field", "modulus")


def _register(keywords: dict[str, Any]) -> _native.Register:
    for name in keywords.keys() - NAMING:
        raise TypeError(f"unexpected keyword argument {name!r}")
    named = dict(keywords)
    field = native_field(named.get("field"), named.get("modulus"))
    for name in ("connection", "minimal"):
        polynomial = named.get(name)
        if isinstance(polynomial, Polynomial):
            field = field or native_field(polynomial.field, polynomial.modulus)
        if isinstance(polynomial, list | tuple):
            named[name] = (field or required_field(2)).write(polynomial, False, False)
        elif isinstance(polynomial, int):
            named[name] = hex(polynomial)
    state = named.get("state")
    if isinstance(state, int | bytes):
        raise TypeError("state is the first output terms, in order: a list, or text such as '1001011'")
    if isinstance(state, Iterable) and not isinstance(state, str):
        named["state"] = ",".join(str(int(term) if isinstance(term, bool) else term) for term in state)
    return _native.Register(field, named)


def generate(kind: str, n: int | str, *, seed: int = 0, **register: Any) -> Terms:
    """`n` terms of `rueppel`, of a random `perfect` sequence over a `field`, or of an `lfsr`.

    A register is named by `standard`, `connection` or `minimal`, with `state`, `invert` and `field`.

    >>> generate("lfsr", 32, standard="ccsds").to_bytes().hex()
    'ff480ec0'
    """
    if kind == "lfsr":
        native = _register(register)
        return Terms(native.generate(str(n)), native.bit_order())
    if kind == "perfect" and set(register) <= {"field", "modulus"}:
        return Terms(
            _native.Terms.perfect(required_field(register.get("field"), register.get("modulus")), str(n), str(seed))
        )
    if kind == "rueppel" and not register:
        return Terms(_native.Terms.rueppel(str(n)))
    if kind in ("perfect", "rueppel"):
        raise TypeError(f"{kind} takes no register")
    raise ValueError(f"the kind must be rueppel, perfect or lfsr, not {kind!r}")


def describe(**register: Any) -> Description:
    """The factors, period and notations of a register, which is named as for `generate`.

    >>> describe(minimal="x^4 + x + 1").period
    15
    """
    return Description(_native.Report.describe(_register(register)))


def standards() -> list[dict[str, Any]]:
    """The known standards.

    >>> standards()[0]["delays"]
    [6, 7]
    """
    known: list[dict[str, Any]] = _native.Report.describe(None).value("standards")
    return known


def identify(terms: Source, *, threads: int | None = None, **reading: Any) -> Identification:
    """The register behind bits that may be in either order, inverted, interleaved, and wrong in places.

    >>> identify(bytes.fromhex("ffe11d9aed853324ea7ad239")).standards
    ['pn9']
    """
    return Identification(_native.Report.identify(native_terms(terms, reading, field=2), threads))


def descramble(terms: Source, *, self_synchronising: bool | None = None, **keywords: Any) -> Terms:
    """Removes the scrambling of a register, which is named as for `generate`.

    >>> descramble(bytes.fromhex("b72d62ac"), standard="ccsds").to_bytes()
    b'Hell'
    """
    register = _register({name: keywords.pop(name) for name in NAMING if name in keywords})
    order = keywords.get("bit_order") or register.bit_order()
    bits = native_terms(terms, keywords if isinstance(terms, Terms) else {**keywords, "bit_order": order}, field=2)
    return Terms(register.descramble(bits, self_synchronising), order)
