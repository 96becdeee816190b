"""Tests of random generators."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from . import _native
from ._native import Purpose
from ._notes import warn
from ._reading import Source, native_terms, report
from ._requests import Request, documented
from ._results import Battery, JumpTest, NistTest, PlaneTest

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _keywords


@dataclass(frozen=True)
class NistCounts:
    """The seven bins of NIST's test. Those of shards add up, with `+` or `sum`, to those of the whole input."""

    block: int
    counts: tuple[int, ...] = (0,) * 7
    discarded: int = 0

    def __add__(self, other: NistCounts) -> NistCounts:
        if not isinstance(other, NistCounts):
            return NotImplemented
        if self.block != other.block:
            raise ValueError(f"counts for blocks of {self.block} and {other.block} bits cannot be added")
        counts = tuple(a + b for a, b in zip(self.counts, other.counts, strict=True))
        return NistCounts(self.block, counts, self.discarded + other.discarded)

    def __radd__(self, zero: int) -> NistCounts:
        return self if zero == 0 else NotImplemented

    def test(self, *, sts: bool = False, alpha: float = 0.01) -> NistTest:
        """The outcome of the test on these counts."""
        settings = {"block": self.block, "sts": sts, "alpha": alpha}
        return NistTest(_native.nist_report(self.counts, self.discarded, settings))

    def __reduce__(self) -> tuple[Any, ...]:
        return NistCounts, (self.block, self.counts, self.discarded)


# Pickles name the public place.
NistCounts.__module__ = "lincomp"


@documented("test", only="Input")
def nist_counts(terms: Source, *, block: int | str = 500, **reading: Unpack[_keywords.Reading]) -> NistCounts:
    """The bins of NIST's test, for adding to those of other shards.

    >>> (nist_counts(bytes(125)) + nist_counts(bytes(64))).counts
    (3, 0, 0, 0, 0, 0, 0)
    """
    bits = native_terms(terms, Request(None, reading, Purpose.Bits))
    warn(bits.unnumbered_notes())
    length, counts, discarded = _native.nist_counts(bits, {"block": block}, reading.get("threads"))
    return NistCounts(length, tuple(counts), discarded)


@documented("test nist")
def nist_test(terms: Source, **keywords: Unpack[_keywords.Nist]) -> NistTest:
    """The linear complexity test of NIST SP 800-22. A `pathlib.Path` is read in constant memory.

    >>> nist_test(bytes(12500)).passed
    False
    """
    if isinstance(terms, os.PathLike):
        return NistTest(Request("test nist", keywords).native.run(os.fspath(terms)))
    return NistTest(report("test nist", terms, keywords))


@documented("test jumps")
def jump_test(terms: Source, **keywords: Unpack[_keywords.Test]) -> JumpTest:
    """TestU01's statistics on the jumps in the profile of all the bits.

    >>> jump_test("1101" * 100).jumps
    3
    """
    return JumpTest(report("test jumps", terms, keywords))


@documented("test planes")
def plane_test(terms: Source, **keywords: Unpack[_keywords.Test]) -> PlaneTest:
    """The complexity of each bit of a generator's words. A NumPy array gives the size of a word; or else `word`.

    >>> [plane["complexity"] for plane in plane_test(range(256), word="u8").planes]
    [2, 3, 5, 9, 17, 33, 65, 129]
    """
    return PlaneTest(report("test planes", terms, _with_own_word(terms, keywords)))


@documented("test")
def test(terms: Source, **keywords: Unpack[_keywords.Test]) -> Battery:
    """Every test that suits the input, with one verdict. A NumPy array of integers is words, unless it is all bits.

    >>> [(each["test"], each["passed"]) for each in test("1100" * 100).tests]
    [('ones', True), ('jumps', False)]
    """
    array: Any = terms
    has_words = _has_integer_type(array) and len(array) and not 0 <= array.min() <= array.max() <= 1
    return Battery(report("test", terms, _with_own_word(terms, keywords) if has_words else keywords))


# Without this, pytest takes the function for a test wherever it is imported.
test.__dict__["__test__"] = False


def _has_integer_type(terms: Any) -> bool:
    return getattr(getattr(terms, "dtype", None), "kind", "") in ("i", "u")


def _with_own_word(terms: Any, reading: Mapping[str, Any]) -> Mapping[str, Any]:
    """An array of integers says how large its words are, unless a keyword does."""
    if not _has_integer_type(terms) or any(reading.get(name) is not None for name in ("word", "width", "range", "bit")):
        return reading
    size = terms.dtype.itemsize
    return {**reading, "word": "u8" if size == 1 else f"u{8 * size}le"}
