"""NIST's test, and guessing for many sequences, on any Dask cluster. It needs `pip install lincomp[dask]`."""

import gzip
import io
import os
import pathlib
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import Any

import dask

from ._guessing import guess as _local_guess
from ._native import Purpose
from ._randomness import NistCounts
from ._randomness import nist_counts as _local_counts
from ._reading import native_terms
from ._requests import Request
from ._results import Guess, NistTest

__all__ = ["guess_each", "nist_counts", "nist_test"]

# A shorter file can pass for text by chance.
FEWEST_TOLD_BYTES = 64

Path = str | os.PathLike[str]
Range = tuple[str, int, int]
Sources = Path | Iterable[Path | tuple[Path, int, int]]


def _ranges(sources: Sources) -> Iterator[Range]:
    for source in [sources] if isinstance(sources, str | os.PathLike) else sources:
        path, start, stop = source if isinstance(source, tuple) else (source, 0, os.path.getsize(source))
        if not 0 <= start <= stop:
            raise ValueError(f"{path}: the bytes from {start} to {stop} are not a range")
        yield os.path.abspath(path), start, stop


def _check_raw(path: str) -> None:
    """A file that a local run would not read as raw bytes cannot be cut into shards."""
    if not os.path.isfile(path) or os.path.getsize(path) < FEWEST_TOLD_BYTES:
        return
    try:
        reading = native_terms(pathlib.Path(path), Request(None, {"take": 8}, Purpose.Bits)).origin()[2]
    except ValueError as error:
        reading = f"something else ({error})"
    if reading != "raw bytes, most significant bit first":
        raise ValueError(f'{path} is read as {reading}, and only raw bytes can be spread; format="bytes" takes it so')


def _cut(ranges: list[Range], first: int, last: int) -> Iterator[Range]:
    """The parts of the ranges that hold bytes `first` to `last` of them all joined."""
    for path, start, stop in ranges:
        if max(first, 0) < min(last, stop - start):
            yield path, start + max(first, 0), min(stop, start + last)
        first, last = first - (stop - start), last - (stop - start)


def _shard(ranges: list[Range], skip: int, take: int, block: int, bit_order: str) -> NistCounts:
    content = bytearray()
    for path, start, stop in ranges:
        with open(path, "rb") as file:
            file.seek(start)
            part = file.read(stop - start)
        if len(part) < stop - start:
            raise ValueError(f"{path} ends before byte {stop}")
        content += part
    order: dict[str, Any] = {"bit_order": bit_order}
    return _local_counts(content, block=block, skip=skip, take=take, threads=1, **order)


def nist_counts(
    sources: Sources,
    *,
    block: int = 500,
    bit_order: str = "msb",
    shard_bits: int = 2**29,
    client: Any = None,
    format: str = "auto",
) -> NistCounts:
    """The counts of one run over the sources joined end to end. Each is a path, or (path, first byte, end byte).

    Every worker must see the files at the same paths. A block belongs to the shard in which it starts, so shards need
    not fall on block or byte boundaries. With no `client`, Dask's current scheduler is used.
    """
    if block < 1 or shard_bits < 1:
        raise ValueError("block and shard_bits must be at least 1")
    ranges = list(_ranges(sources))
    if format not in ("auto", "bytes"):
        raise ValueError('only raw bytes can be spread, so format must be "auto" or "bytes"')
    if format == "auto":
        for path in {path for path, _, _ in ranges}:
            _check_raw(path)
    bits = 8 * sum(stop - start for _, start, stop in ranges)
    whole = bits - bits % block
    edges = sorted({start + -start % block for start in range(0, whole, max(shard_bits, block))} | {whole})
    shards = [
        dask.delayed(_shard)(list(_cut(ranges, first // 8, (last + 7) // 8)), first % 8, last - first, block, bit_order)
        for first, last in pairwise(edges)
    ]
    return sum(dask.compute(*shards, scheduler=client), NistCounts(block, discarded=bits - whole))


def nist_test(sources: Sources, *, sts: bool = False, alpha: float = 0.01, **sharding: Any) -> NistTest:
    """The outcome of the test on `nist_counts`, which takes the other keywords."""
    return nist_counts(sources, **sharding).test(sts=sts, alpha=alpha)


def _guess_lines(lines: list[bytes], before: int, keywords: dict[str, Any]) -> list[Guess]:
    """Empty lines stand in for those before, so that each result and each error has its line's number in the file."""
    if not any(line.strip() and not line.lstrip().startswith(b"#") for line in lines):
        return []
    settings: dict[str, Any] = {"threads": 1, **keywords}
    return _local_guess(b"\n" * before + b"".join(lines), each=True, **settings)


def guess_each(path: Path, *, shard_lines: int = 2000, client: Any = None, **keywords: Any) -> list[Guess]:
    """What `lincomp.guess(path, each=True)` gives, for a UTF-8 file that may be gzipped. It takes the same keywords.

    The lines are sent to the workers, which need not see the file. With no `client`, Dask's current scheduler is used.
    """
    if shard_lines < 1:
        raise ValueError("shard_lines must be at least 1")
    with open(path, "rb") as raw, gzip.open(raw) if raw.peek(2).startswith(b"\x1f\x8b") else raw as file:
        # Latin-1 keeps every byte, and lets each kind of line end be seen.
        lines = (line.encode("latin-1") for line in io.TextIOWrapper(file, "latin-1"))
        batches = iter(lambda: list(islice(lines, shard_lines)), [])
        shards = [
            dask.delayed(_guess_lines)(batch, number * shard_lines, keywords) for number, batch in enumerate(batches)
        ]
    return [found for shard in dask.compute(*shards, scheduler=client) for found in shard]
