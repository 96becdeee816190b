"""Generating, describing, identifying and undoing registers."""

from typing import Any

from . import _native
from ._fields import required_field
from ._naming import NAMING, register_keywords
from ._native import Goal
from ._notes import warn
from ._reading import Source, native_terms
from ._results import Description, Identification
from ._terms import Terms


def generate(kind: str, n: int | str, *, seed: int | None = None, **register: Any) -> Terms:
    """`n` terms of `rueppel`, of a random `perfect` sequence over a `field`, or of an `lfsr`.

    A register is named by `standard`, `connection` or `minimal`, with `state`, `invert` and `field`.

    >>> generate("lfsr", 32, standard="ccsds").to_bytes().hex()
    'ff480ec0'
    """
    if seed is not None and kind in ("lfsr", "rueppel"):
        raise TypeError(f"{kind} takes no seed; a register starts from state=, its first output terms")
    if kind == "lfsr":
        native = _native.Register(*register_keywords(register))
        warn(native.notes())
        return Terms(native.generate(str(n)), native.bit_order())
    if kind == "perfect" and set(register) <= {"field", "modulus"}:
        field = required_field(register.get("field"), register.get("modulus"))
        return Terms(_native.Terms.perfect(field, str(n), str(seed or 0)))
    if kind == "rueppel" and not register:
        return Terms(_native.Terms.rueppel(str(n)))
    if kind in ("perfect", "rueppel"):
        raise TypeError(f"{kind} takes no register")
    raise ValueError(f"the kind must be rueppel, perfect or lfsr, not {kind!r}")


def describe(standard: str | None = None, **register: Any) -> Description:
    """The factors, period and notations of a register, which is named as for `generate`.

    >>> describe(minimal="x^4 + x + 1").period
    15
    """
    return Description(
        _native.Report.describe(_native.Register(*register_keywords({**register, "standard": standard})))
    )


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
    return Identification(_native.Report.identify(native_terms(terms, reading, Goal.Bits), threads))


def descramble(terms: Source, *, self_synchronising: bool | None = None, **keywords: Any) -> Terms:
    """Removes the scrambling of a register, which is named as for `generate`.

    >>> descramble(bytes.fromhex("b72d62ac"), standard="ccsds").to_bytes()
    b'Hell'
    """
    naming = {name: value for name, value in keywords.items() if name in NAMING}
    reading = {name: value for name, value in keywords.items() if name not in NAMING or name == "field"}
    descrambler = _native.Descrambler(*register_keywords(naming), self_synchronising)
    has_order = reading.get("bit_order") is not None
    bits = native_terms(terms, reading, Goal.Bits, lambda options: descrambler.reading(options, has_order))
    warn(descrambler.notes() + bits.unnumbered_notes())
    return Terms(*descrambler.apply(bits))
