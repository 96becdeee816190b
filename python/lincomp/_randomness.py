"""Tests of random generators."""

import os
from dataclasses import dataclass
from typing import Any

from . import _native
from ._native import Goal
from ._notes import warn
from ._reading import Source, native_options, native_terms
from ._results import JumpTest, NistTest, PlaneTest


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
    dtype = getattr(terms, "dtype", None)
    is_open = all(reading.get(name) is None for name in ("word", "width", "range"))
    if is_open and dtype is not None and dtype.kind in "iu":
        reading["word"] = "u8" if dtype.itemsize == 1 else f"u{8 * dtype.itemsize}le"
    words = native_terms(terms, reading, Goal.Words)
    return PlaneTest(_native.Report.planes(words, alpha, threads))
