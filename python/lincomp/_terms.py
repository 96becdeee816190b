"""Sequences."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, overload

from . import _native
from ._numbers import Number
from ._requests import Request

CHUNK = 1 << 18
SHOWN_TERMS = 12


class TermsList(list[Number]):
    """A list of terms that knows their field, as its slices do."""

    def __init__(self, terms: Iterable[Number] = (), field: str = "Q", modulus: str | None = None) -> None:
        super().__init__(terms)
        self.field = field
        self.modulus = modulus

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return TermsList(found, self.field, self.modulus) if isinstance(index, slice) else found

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles name this class."""
        return TermsList, (list(self), self.field, self.modulus)


class Terms(Sequence[Number]):
    """A sequence over a field, held compactly. Every function takes one, and it equals the list of its terms."""

    def __init__(self, native: _native.Terms, bit_order: str = "msb") -> None:
        self._native = native
        self._bit_order = bit_order
        self.field = native.field().name()
        self.modulus = native.field().modulus()
        self.first_index, self.format, self.input, self.notes = native.origin()
        self.index_step = native.index_step()

    @cached_property
    def values(self) -> list[Number]:
        """The terms as a list."""
        return self[:]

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
        terms = self._native.values(chosen.start, chosen.stop) if chosen.step == 1 else map(self._native.get, chosen)
        return TermsList(terms, self.field, self.modulus)

    def __iter__(self) -> Iterator[Number]:
        for start in range(0, len(self), CHUNK):
            yield from self._native.values(start, start + CHUNK)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Terms | list | tuple) and len(self) == len(other) and list(self) == list(other)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        if self.field != "GF(2)":
            # Left to itself, NumPy rounds a mix of small and very large integers to floats.
            is_unsigned = all(isinstance(term, int) and 0 <= term < 2**64 for term in self.values)
            is_signed = all(isinstance(term, int) and -(2**63) <= term < 2**63 for term in self.values)
            return numpy.array(self.values, dtype=dtype or ("i8" if is_signed else "u8" if is_unsigned else object))
        bits = numpy.unpackbits(numpy.frombuffer(self._native.to_bytes("msb"), "u1"), count=len(self))
        return bits.astype(dtype or "u1", copy=False)

    def __repr__(self) -> str:
        shown = ", ".join(
            str(term) if abs(term.numerator) + term.denominator < 10**40 else "..." for term in self[:SHOWN_TERMS]
        )
        return f"<{len(self)} terms over {self.field}: {shown}{', ...' if len(self) > SHOWN_TERMS else ''}>"

    def __reduce__(self) -> tuple[Any, ...]:
        content = self._native.to_bytes("msb") if self.field == "GF(2)" and len(self) else list(self)
        reading = {"field": self.field, "modulus": self.modulus, "take": len(self), "first_index": self.first_index}
        return _restored_terms, (content, reading, self._bit_order, self.index_step)


def _restored_terms(content: bytes | list[Number], reading: dict[str, Any], bit_order: str, step: int = 1) -> Terms:
    """Pickles name this function."""
    request = Request(None, reading)
    if isinstance(content, bytes):
        [native] = _native.Terms.read(content, request.but(format="bytes").reading)
    else:
        native = _native.Terms.of_numbers(content, None, request.reading)
    return Terms(native.counted_by(step), bit_order)
