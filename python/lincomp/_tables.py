"""Frames, series, mappings and rows, taken apart into cells. The library chooses the index and the column of terms."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import Any

from ._native import packed


@dataclass
class Table:
    """The first `labels` columns are the object's own index. If it `is_numbered`, that is the terms' index."""

    names: list[str]
    rows: Iterable[Iterable[Any]]
    labels: int = 0
    is_numbered: bool = False
    # In place of the rows, if every cell is an integer of 64 bits: the bytes of each column.
    integers: Sequence[bytes] = ()


def is_frame(source: Any) -> bool:
    return hasattr(source, "columns") and (hasattr(source, "iloc") or hasattr(source, "iter_rows"))


def is_row(item: Any) -> bool:
    """Whether an item of a list holds several cells."""
    return (
        isinstance(item, list | tuple | Mapping)
        or len(getattr(item, "shape", ())) == 1
        or type(item).__name__ in ("void", "record")
    )


def has_own_index(series: Any) -> bool:
    """Whether a frame or series of pandas has any index but 0, 1, 2 and so on."""
    index = series.index
    is_range = type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1)
    return not is_range or index.name is not None


def of_frame(frame: Any) -> Table:
    names = [str(name) for name in frame.columns]
    if not hasattr(frame, "iloc"):
        return Table(names, frame.iter_rows())
    index = frame.index
    levels = [index.get_level_values(level) for level in range(index.nlevels)] if has_own_index(frame) else []
    columns = [*levels, *(frame.iloc[:, place] for place in range(len(names)))]
    names = [str(level.name or "") for level in levels] + names
    if all(column.dtype in ("i1", "i2", "i4", "i8", "u1", "u2", "u4") for column in columns):
        return Table(names, (), len(levels), integers=[column.to_numpy("i8").tobytes() for column in columns])
    # Python's own floats would hide how few digits a narrow one has.
    cells = [column.to_numpy() if column.dtype in ("f2", "f4") else column.tolist() for column in columns]
    return Table(names, zip(*cells, strict=True), len(levels))


def of_mapping(mapping: Mapping[Any, Any]) -> Table:
    """Its values are the columns, or else the terms."""
    if all(type(value) is int for value in islice(mapping.values(), 2)):
        with suppress(TypeError, OverflowError):
            return Table(["", "value"], (), 1, True, [packed(mapping), packed(mapping.values())])
    columns = {str(key): value for key, value in mapping.items() if _is_column(value)}
    if not columns:
        is_numbered = all(hasattr(key, "__index__") for key in mapping)
        return Table(["", "value"], mapping.items(), 1, is_numbered)
    first = next(iter(columns.values()))
    if isinstance(first, Mapping):
        rows = ([key, *(column.get(key) for column in columns.values())] for key in first)
        return Table(["", *columns], rows, 1)
    return Table(list(columns), zip_longest(*columns.values()))


def _is_column(value: Any) -> bool:
    return isinstance(value, Sized) and not isinstance(value, str) and getattr(value, "shape", None) != ()


def of_rows(first: Any, rows: Iterable[Any]) -> Table:
    """The `first` of the rows names the columns, if it is a record."""
    if isinstance(first, Mapping):
        return Table([str(key) for key in first], ([row.get(key) for key in first] for row in rows))
    names: Sequence[str] = getattr(first, "_fields", None) or getattr(getattr(first, "dtype", 0), "names", None) or []
    return Table(list(names), (row if isinstance(row, Iterable) or names else [row] for row in rows))
