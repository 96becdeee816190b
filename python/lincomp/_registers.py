"""Generating, describing, identifying and undoing registers."""

from collections.abc import Iterable
from typing import Any

from . import _native
from ._fields import required_field
from ._naming import NAMING, register_keywords
from ._native import Goal
from ._notes import warn
from ._reading import Source, native_terms
from ._results import Description, Identification
from ._terms import Terms

MASKS = ("fibonacci", "galois_right", "galois_left", "koopman")
FRAMING = {"frame", "frame_start", "header", "sync", "key_order", "slips", "oversampling", "line_code"}
FRAMING |= {"sync_bits", "sync_start", "bursts", "seeds"}


def generate(kind: str, n: int | str, *, seed: int | None = None, **register: Any) -> Terms:
    """`n` terms of `rueppel`, of a random `perfect` sequence over a `field`, or of an `lfsr`.

    A register is named by `standard`, `connection` or `minimal`, with `state`, `invert` and `field`. Or it is named by
    `fibonacci`, `galois_right`, `galois_left` or `koopman`, with `seed` and `length`; or by `gnuradio`.

    >>> generate("lfsr", 32, standard="ccsds").to_bytes().hex()
    'ff480ec0'
    """
    has_mask = any(register.get(name) is not None for name in MASKS) or str(register.get("standard")).lower() == "lte"
    if seed is not None and (kind == "rueppel" or (kind == "lfsr" and not has_mask)):
        raise TypeError(f"{kind} takes no seed; a register starts from state=, its first output terms")
    if kind == "lfsr":
        native = _native.Register(*register_keywords({**register, "seed": seed}))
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
    """The factors, period and notations of a register, which is named as for `generate`; or a known generator.

    >>> describe(minimal="x^4 + x + 1").period
    15
    """
    generator = _native.Report.generator(standard) if isinstance(standard, str) and not register else None
    if generator is not None:
        return Description(generator)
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
    """The scrambler in a capture, and the capture's shape. `descramble(terms, found)` then gives the data.

    The capture is bits, bytes, words or soft symbols. With `packets=True` it is a list of packets, or their lines.

    >>> identify(bytes.fromhex("aaaaaaaad391d391ffe11d9aed853324ea7ad239")).start
    64
    """
    return Identification(_native.Report.identify(native_terms(terms, reading, Goal.Capture), threads))


def descramble(
    terms: Source, found: Identification | None = None, *, self_synchronising: bool | None = None, **keywords: Any
) -> Any:
    """Removes a scrambler: the one that `identify` has `found`, or one that is named as for `generate`.

    It gives `Terms`; or with `packets`, `sync` or `bursts`, a list of them. The other keywords for a capture's shape
    are `frame`, `frame_start`, `header`, `key_order`, `slips`, `seeds`, `oversampling`, `line_code`, `sync_bits` and
    `sync_start`.

    >>> descramble(bytes.fromhex("b72d62ac"), standard="ccsds").to_bytes()
    b'Hell'
    """
    if found is not None:
        keywords = {**_undoing(found), **{name: value for name, value in keywords.items() if value is not None}}
        own_kind = keywords.pop("self_synchronising", None)
        self_synchronising = own_kind if self_synchronising is None else self_synchronising
    naming = {name: value for name, value in keywords.items() if name in NAMING}
    shape = {name: _framing_value(name, value) for name, value in keywords.items() if name in FRAMING}
    reading = {name: value for name, value in keywords.items() if name not in NAMING | FRAMING or name == "field"}
    descrambler = _native.Descrambler(*register_keywords(naming), self_synchronising, shape)

    has_order = reading.get("bit_order") is not None
    bits = native_terms(terms, reading, Goal.Bits, lambda options: descrambler.reading(options, has_order))
    packets, order, notes = descrambler.apply(bits)
    warn(descrambler.notes() + bits.unnumbered_notes() + notes)
    plain = [Terms(packet, order) for packet in packets]
    has_packets = reading.get("packets") or shape.get("sync") is not None or shape.get("bursts") is not None
    return plain if has_packets else plain[0]


def _undoing(found: Identification) -> dict[str, Any]:
    """The keywords that stand for the arguments in `undo`."""
    if not isinstance(found, Identification):
        raise TypeError(
            "the second argument is a result of identify; name a register with a keyword, such as standard="
        )
    if found.undo is None:
        raise ValueError("identify found no register, so there is nothing to remove")
    keywords: dict[str, Any] = {}
    for argument in found.undo[1:]:
        if argument.startswith("--"):
            flag, has_value, value = argument[2:].partition("=")
            name = flag.replace("-", "_")
            keywords[name] = value if has_value else True
        else:
            keywords[name] = argument
    return keywords


def _framing_value(name: str, value: Any) -> Any:
    if value is None:
        return None
    if name == "oversampling":
        return float(value)
    if name == "sync" and isinstance(value, int):
        raise TypeError("sync is bytes or hex, since a number does not say how long the word is")
    if name == "sync" and isinstance(value, bytes | bytearray):
        return value.hex()
    if name in ("slips", "bursts", "seeds", "sync_bits") and not isinstance(value, str):
        between = "" if name == "seeds" else ":"
        items = (between.join(map(str, item)) if isinstance(item, Iterable) else str(item) for item in value)
        return ",".join(items) or None
    return value
