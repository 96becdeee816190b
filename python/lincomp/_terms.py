"""Sequences, and the many things that can be read as one."""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from functools import cached_property
from pathlib import Path
from typing import Any, overload

from . import _native
from ._fields import native_field
from ._numbers import Number

Source = Iterable[Any] | str | bytes | os.PathLike[str]
READING = {"format", "bit_order", "word", "bit", "column", "decimal", "exact", "skip", "step", "take", "first_index"}
CHUNK = 1 << 18
SHOWN_TERMS = 12
DEFAULTS = _native.Options(None, {})


class Terms(Sequence[Number]):
    """A sequence over a field, held compactly. Every function takes one, and it equals the list of its terms."""

    def __init__(self, native: _native.Terms, bit_order: str = "msb") -> None:
        self._native = native
        self._bit_order = bit_order
        self.field = native.field().name()
        self.modulus = native.field().modulus()
        self.first_index, self.format, self.input, self.notes = native.origin()

    @cached_property
    def values(self) -> list[Number]:
        """The terms as a list."""
        return self._native.values(0, len(self))

    def to_bytes(self, bit_order: str | None = None) -> bytes:
        """Bits as bytes, by default in the order in which they were read, or that of their standard."""
        if len(self) % 8:
            raise ValueError(f"{len(self)} bits do not fill whole bytes, and padding would change the complexity")
        return self._native.to_bytes(bit_order or self._bit_order)

    def __bytes__(self) -> bytes:
        return self.to_bytes()

    def __len__(self) -> int:
        return len(self._native)

    @overload
    def __getitem__(self, index: int) -> Number: ...
    @overload
    def __getitem__(self, index: slice) -> list[Number]: ...
    def __getitem__(self, index: int | slice) -> Number | list[Number]:
        chosen = range(len(self))[index]
        if isinstance(chosen, int):
            return self._native.get(chosen)
        return (
            self._native.values(chosen.start, chosen.stop) if chosen.step == 1 else list(map(self._native.get, chosen))
        )

    def __iter__(self) -> Iterator[Number]:
        for start in range(0, len(self), CHUNK):
            yield from self._native.values(start, start + CHUNK)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Terms | list | tuple) and len(self) == len(other) and list(self) == list(other)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        if self.field != "GF(2)":
            return numpy.array(self.values, dtype=dtype)
        bits = numpy.unpackbits(numpy.frombuffer(self._native.to_bytes("msb"), "u1"), count=len(self))
        return bits.astype(dtype or "u1", copy=False)

    def __repr__(self) -> str:
        shown = ", ".join(
            str(term) if abs(term.numerator) + term.denominator < 10**40 else "..." for term in self[:SHOWN_TERMS]
        )
        return f"<{len(self)} terms over {self.field}: {shown}{', ...' if len(self) > SHOWN_TERMS else ''}>"

    def __reduce__(self) -> tuple[Any, ...]:
        content = self._native.to_bytes("msb") if self.field == "GF(2)" and len(self) else self.values
        reading = {"field": self.field, "modulus": self.modulus, "take": len(self), "first_index": self.first_index}
        return _restored_terms, (content, reading, self._bit_order)


def _restored_terms(content: Source, reading: dict[str, Any], bit_order: str) -> Terms:
    """Pickles name this function."""
    return Terms(native_terms(content, reading), bit_order)


def native_options(keywords: dict[str, Any], field: object = None) -> _native.Options:
    """`field` stands in when the keywords name none."""
    if not keywords and field is None:
        return DEFAULTS
    for name in keywords:
        if name not in READING and name != "field" and name != "modulus":
            raise TypeError(f"unexpected keyword argument {name!r}")
    given = keywords.get("field")
    return _native.Options(native_field(field if given is None else given, keywords.get("modulus")), keywords)


def native_terms(terms: Source, keywords: dict[str, Any], field: object = None, words: bool = False) -> _native.Terms:
    if type(terms) is list:
        return _native.Terms.of_numbers(terms, native_options(keywords, field), words)
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(terms, numpy.ndarray):
        return _of_array(terms, keywords, field, words)
    if isinstance(terms, Terms):
        if not keywords and not words and (field is None or terms.field == "GF(2)"):
            return terms._native
        own = {"field": terms.field, "modulus": terms.modulus} if field is None and "bit" not in keywords else {}
        keywords = keywords if keywords.get("field") is not None else {**keywords, **own}
    elif isinstance(terms, bytes | bytearray | memoryview) and not (
        isinstance(terms, memoryview) and terms.itemsize > 1
    ):
        return _native.Terms.read(bytes(terms), native_options({"format": "bytes", **keywords}, field), words)
    elif isinstance(terms, str):
        return _native.Terms.read(terms.encode(), native_options(keywords, field), words)
    elif isinstance(terms, os.PathLike):
        return _native.Terms.read(os.fspath(terms), native_options(keywords, field), words)
    elif hasattr(terms, "read"):
        content = terms.read()
        content = content.encode() if isinstance(content, str) else content
        return _native.Terms.read(content, native_options(keywords, field), words)
    elif isinstance(terms, Set | Mapping) or not isinstance(terms, Iterable):
        raise TypeError(
            f"the terms must be in order, in a list, array, iterator, text or bytes, not {type(terms).__name__}"
        )
    return _native.Terms.of_numbers(terms, native_options(keywords, field), words)


def _of_array(array: Any, keywords: dict[str, Any], field: object, words: bool) -> _native.Terms:
    if hasattr(type(array), "irreducible_poly"):
        field = field if "bit" in keywords else type(array)
    elif hasattr(array, "mask") and array.mask.any():
        raise ValueError("the array has masked entries, but the terms must be consecutive")
    array, options = array.view(sys.modules["numpy"].ndarray), native_options(keywords, field)
    if array.ndim != 1:
        raise ValueError(f"the array has {array.ndim} dimensions, but a sequence has one; flatten it, or take a row")
    if array.dtype.kind not in "biu":
        return _native.Terms.of_numbers(array, options, words)
    if len(array) > 64 and array.dtype.itemsize > 1 and array.min() >= 0 and array.max() <= 1:
        kind, size = "u", 1
    else:
        kind, size = array.dtype.kind.replace("b", "u"), array.dtype.itemsize
    chunks = (array[start : start + CHUNK].astype(f"<{kind}{size}").tobytes() for start in range(0, len(array), CHUNK))
    return _native.Terms.of_array(chunks, size, kind == "i", options, words)


def read(file: str | os.PathLike[str], **reading: Any) -> Terms:
    """The terms in a file, or an open one, read as the program reads them.

    >>> import io
    >>> read(io.StringIO("n,value\\n1,3\\n2,-1\\n3,8\\n"))
    <3 terms over Q: 3, -1, 8>
    """
    return Terms(
        native_terms(Path(file) if isinstance(file, str) else file, reading), reading.get("bit_order") or "msb"
    )
