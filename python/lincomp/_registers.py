"""Generating, describing, identifying and undoing registers, and finding them in checks."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _native
from ._naming import register_keywords
from ._notes import warn
from ._reading import Source, report
from ._requests import Request, documented
from ._results import Checksum, Description, Identification
from ._terms import Terms

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _keywords

KINDS = ("rueppel", "perfect", "lfsr")


def _terms(made: _native.Report) -> list[Terms]:
    warn(made.notes())
    packets, order = made.terms()
    return [Terms(packet, order) for packet in packets]


@documented("generate lfsr")
def generate(kind: str, n: int | str, **register: Unpack[_keywords.Register]) -> Terms:
    """`n` terms of `rueppel`, of a random `perfect` sequence over a `field`, or of an `lfsr`.

    A register is named by `standard`, `connection` or `minimal`, with `state`, `invert` and `field`. Or it is named by
    `fibonacci`, `galois_right`, `galois_left` or `koopman`, with `seed` and `length`; or by `gnuradio`.

    >>> generate("lfsr", 32, standard="ccsds").to_bytes().hex()
    'ff480ec0'
    """
    if kind not in KINDS:
        raise ValueError(f"the kind must be rueppel, perfect or lfsr, not {kind!r}")
    keywords = (
        register_keywords(register)
        if kind == "lfsr"
        else {name: value for name, value in register.items() if value is not None}
    )
    return _terms(Request(f"generate {kind}", {**keywords, "n": n}).native.report([]))[0]


@documented("describe", only="Register")
def describe(standard: str | None = None, **register: Unpack[_keywords.Describe]) -> Description:
    """The factors, period and notations of a register, which is named as for `generate`; or a known generator.

    >>> describe(minimal="x^4 + x + 1").period
    15
    """
    return Description(Request("describe", register_keywords({**register, "name": standard})).native.report([]))


def standards() -> list[dict[str, Any]]:
    """The known standards.

    >>> standards()[0]["delays"]
    [6, 7]
    """
    known: list[dict[str, Any]] = Request("describe", {"list": True}).native.report([]).value("standards")
    return known


@documented("identify")
def identify(terms: Source, **reading: Unpack[_keywords.Identify]) -> Identification:
    """The scrambler in a capture, and the capture's shape. `descramble(terms, found)` then gives the data.

    The capture is bits, bytes, words or soft symbols. With `packets=True` it is a list of packets, or their lines.

    >>> identify(bytes.fromhex("aaaaaaaad391d391ffe11d9aed853324ea7ad239")).start
    64
    """
    return Identification(report("identify", terms, reading))


@documented("descramble")
def descramble(terms: Source, found: Identification | None = None, **keywords: Unpack[_keywords.Descramble]) -> Any:
    """Removes a scrambler: the one that `identify` has `found`, or one that is named as for `generate`.

    It gives `Terms`; or with `packets`, `sync` or `bursts`, a list of them.

    >>> descramble(bytes.fromhex("b72d62ac"), standard="ccsds").to_bytes()
    b'Hell'
    """
    if not isinstance(found, Identification | None):
        raise TypeError(
            "the second argument is a result of identify; name a register with a keyword, such as standard="
        )
    if found is not None and found.undo_settings is None:
        raise ValueError("identify found no register, so there is nothing to remove")
    given = {name: value for name, value in keywords.items() if value is not None}
    made = report("descramble", terms, register_keywords({**((found and found.undo_settings) or {}), **given}))
    return _terms(made) if "packets" in made.keys() else _terms(made)[0]  # noqa: SIM118


@documented("checksum")
def checksum(
    packets: Source, complete: str | bytes | Iterable[str | bytes] = (), **keywords: Unpack[_keywords.Checksum]
) -> Checksum:
    """The CRCs, digests, sums and XORs in a list of packets, or in their lines. A packet is `bytes`, hex or bits.

    `completed` then has each packet of `complete` in hex, with its checks filled in.

    >>> found = checksum(["01030000000ac5cd", "010300010001d5ca", "010600010003980b"], complete="0103000000010000")
    >>> found.checks[0]["names"], found.completed
    (['CRC-16/MODBUS'], ['010300000001840a'])
    """
    blanks = [complete] if isinstance(complete, str | bytes | bytearray) else complete
    in_hex = [blank if isinstance(blank, str) else "0x" + bytes(blank).hex() for blank in blanks]
    return Checksum(report("checksum", packets, {**keywords, "packets": True, "complete": in_hex}))
