"""Tests of random generators."""

import os
from dataclasses import dataclass
from typing import Any

from . import _native
from ._native import Goal
from ._notes import warn
from ._reading import Source, native_options, native_terms
from ._results import Battery, JumpTest, NistTest, PlaneTest


@dataclass(frozen=True)
class NistCounts:
    """The seven bins of NIST's test. Those of shards add up, with `+` or `sum`, to those of the whole input."""

    block: int
    counts: tuple[int, ...] = (0,) * 7
    discarded: int = 0

    def __add__(self, other: "NistCounts") -> "NistCounts":
        if not isinstance(other, NistCounts):
            return NotImplemented
        if self.block != other.block:
            raise ValueError(f"counts for blocks of {self.block} and {other.block} bits cannot be added")
        counts = tuple(a + b for a, b in zip(self.counts, other.counts, strict=True))
        return NistCounts(self.block, counts, self.discarded + other.discarded)

    def __radd__(self, zero: int) -> "NistCounts":
        return self if zero == 0 else NotImplemented

    def test(self, *, sts: bool = False, alpha: float = 0.01) -> NistTest:
        """The outcome of the test on these counts."""
        settings = {"block": self.block, "sts": sts, "alpha": alpha}
        return NistTest(_native.Report.nist_of_counts(self.counts, self.discarded, settings))

    def __reduce__(self) -> tuple[Any, ...]:
        return NistCounts, (self.block, self.counts, self.discarded)


# Pickles name the public place.
NistCounts.__module__ = "lincomp"


def nist_counts(terms: Source, *, block: int | str = 500, threads: int | None = None, **reading: Any) -> NistCounts:
    """The bins of NIST's test, for adding to those of other shards.

    >>> (nist_counts(bytes(125)) + nist_counts(bytes(64))).counts
    (3, 0, 0, 0, 0, 0, 0)
    """
    bits = native_terms(terms, reading, Goal.Bits)
    warn(bits.unnumbered_notes())
    length, counts, discarded = _native.Report.nist_counts(bits, {"block": block}, threads)
    return NistCounts(length, tuple(counts), discarded)


def nist_test(
    terms: Source,
    *,
    block: int | str = 500,
    sts: bool = False,
    alpha: float = 0.01,
    stream_length: int | str | None = None,
    streams: int | str | None = None,
    threads: int | None = None,
    **reading: Any,
) -> NistTest:
    """The linear complexity test of NIST SP 800-22. A `pathlib.Path` is read in constant memory.

    >>> nist_test(bytes(12500)).passed
    False
    """
    settings = {"block": block, "sts": sts, "alpha": alpha, "stream_length": stream_length, "streams": streams}
    if isinstance(terms, os.PathLike):
        return NistTest(_native.Report.nist_of_file(os.fspath(terms), native_options(reading), settings, threads))
    return NistTest(_native.Report.nist(native_terms(terms, reading, Goal.Bits), settings, threads))


def jump_test(terms: Source, *, alpha: float = 0.01, threads: int | None = None, **reading: Any) -> JumpTest:
    """TestU01's statistics on the jumps in the profile of all the bits.

    >>> jump_test("1101" * 100).jumps
    3
    """
    return JumpTest(_native.Report.jumps(native_terms(terms, reading, Goal.Bits), alpha, threads))


def plane_test(terms: Source, *, alpha: float = 0.01, threads: int | None = None, **reading: Any) -> PlaneTest:
    """The complexity of each bit of a generator's words. A NumPy array gives the size of a word; or else `word`.

    >>> [plane["complexity"] for plane in plane_test(range(256), word="u8").planes]
    [2, 3, 5, 9, 17, 33, 65, 129]
    """
    words = native_terms(terms, _with_own_word(terms, reading), Goal.Words)
    return PlaneTest(_native.Report.planes(words, alpha, threads))


def test(terms: Source, *, alpha: float = 0.01, threads: int | None = None, **reading: Any) -> Battery:
    """Every test that suits the input, with one verdict. A NumPy array of integers is words, unless it is all bits.

    >>> [(each["test"], each["passed"]) for each in test("1100" * 100).tests]
    [('ones', True), ('jumps', False)]
    """
    array: Any = terms
    if _has_integer_type(array) and len(array) and not 0 <= array.min() <= array.max() <= 1:
        reading = _with_own_word(array, reading)
    goal = Goal.Words if native_options(reading).names_words() else Goal.Bits
    return Battery(_native.Report.test(native_terms(terms, reading, goal), alpha, threads))


# Without this, pytest takes the function for a test wherever it is imported.
test.__dict__["__test__"] = False


def _has_integer_type(terms: Any) -> bool:
    return getattr(getattr(terms, "dtype", None), "kind", "") in ("i", "u")


def _with_own_word(terms: Any, reading: dict[str, Any]) -> dict[str, Any]:
    """An array of integers says how large its words are, unless a keyword does."""
    if not _has_integer_type(terms) or any(reading.get(name) is not None for name in ("word", "width", "range", "bit")):
        return reading
    size = terms.dtype.itemsize
    return {**reading, "word": "u8" if size == 1 else f"u{8 * size}le"}
