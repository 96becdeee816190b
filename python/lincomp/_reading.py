"""The many things that can be read as a sequence."""

import os
import sys
from collections.abc import Callable, Iterable, Mapping, Set
from pathlib import Path
from typing import Any

from . import _native
from ._fields import field_of, native_field
from ._native import Goal
from ._notes import warn
from ._terms import CHUNK, Terms

Source = Iterable[Any] | str | bytes | os.PathLike[str]
Adjust = Callable[[_native.Options], _native.Options]
READING = {"field", "modulus", "format", "bit_order", "word", "width", "bit", "column", "sheet", "decimal", "exact"}
READING |= {"skip", "step", "take", "first_index", "packets"}
DEFAULTS = _native.Options(None, {})


def native_options(keywords: dict[str, Any]) -> _native.Options:
    if not keywords:
        return DEFAULTS
    if "mod" in keywords:
        raise ValueError("this needs a field, so mod= does not apply; give a prime as field=, or use find or predict")
    for name in keywords.keys() - READING:
        raise TypeError(f"unexpected keyword argument {name!r}")
    return _native.Options(native_field(keywords.get("field"), keywords.get("modulus")), keywords)


def native_terms(
    terms: Any, keywords: dict[str, Any], goal: Goal = Goal.Terms, adjust: Adjust = lambda options: options
) -> _native.Terms:
    """`adjust` has the last word on the options."""

    def options(**defaults: Any) -> _native.Options:
        given = {name: value for name, value in keywords.items() if value is not None or name not in defaults}
        return adjust(native_options({**defaults, **given}))

    if type(terms) is list:
        return _native.Terms.of_numbers(terms, options(), goal)
    if isinstance(terms, Terms):
        if not keywords and goal == Goal.Terms:
            return terms._native
        if (
            goal != Goal.Terms
            or terms.field == "Q"
            or any(keywords.get(name) is not None for name in ("bit", "width", "field"))
        ):
            return terms._native.read_again(options(), goal)
        return terms._native.read_again(options(field=terms.field, modulus=terms.modulus), goal)
    if isinstance(terms, bytes | bytearray) or (isinstance(terms, memoryview) and terms.format in ("B", "c")):
        return _native.Terms.read(bytes(terms), options(format="bytes"), goal)
    if isinstance(terms, str):
        return _native.Terms.read(terms.encode(), options(), goal)
    if isinstance(terms, os.PathLike):
        return _native.Terms.read(os.fspath(terms), options(), goal)
    if len(getattr(terms, "shape", ())) > 1 and not isinstance(terms, memoryview):
        others = {name: value for name, value in keywords.items() if name != "column"}
        return native_terms(one_dimension(terms, keywords.get("column")), others, goal, adjust)
    if hasattr(terms, "to_numpy"):
        terms = terms.to_numpy()
    if "numpy" in sys.modules and isinstance(terms, sys.modules["numpy"].ndarray):
        return _of_array(terms, options(), goal, takes_own_field=keywords.get("field") is None)
    if hasattr(terms, "read"):
        content = terms.read()
        return _native.Terms.read(content.encode() if isinstance(content, str) else content, options(), goal)
    # Sage's vectors have a length and items, and no iterator of their own.
    is_indexed = hasattr(terms, "__len__") and hasattr(terms, "__getitem__")
    if isinstance(terms, Set | Mapping) or not (isinstance(terms, Iterable) or is_indexed):
        raise TypeError(
            f"the terms must be in order, in a list, array, iterator, text or bytes, not {type(terms).__name__}"
        )
    return _native.Terms.of_numbers(terms, options(), goal)


def as_text(source: Any) -> bytes | str | None:
    """The content of text or of an open file, or the path of a file. It is None for anything else."""
    if isinstance(source, os.PathLike):
        return str(os.fspath(source))
    content = source.read() if hasattr(source, "read") else source
    return content.encode() if isinstance(content, str) else content if isinstance(content, bytes) else None


def native_rows(rows: Any, keywords: dict[str, Any], adjust: Adjust) -> list[_native.Terms]:
    """Several sequences: the columns that are named, or else the lines of text or the rows of an array or list."""
    others = {name: value for name, value in keywords.items() if name != "column"}
    named = keywords.get("column")
    columns = [] if named is None else list(named) if isinstance(named, list | tuple) else [named]
    text = as_text(rows)
    if text is not None:
        return _native.Terms.read_together(text, adjust(native_options(others)), list(map(str, columns)))
    if columns:
        return [native_terms(rows, {**others, "column": column}, adjust=adjust) for column in columns]
    if hasattr(rows, "iloc"):
        raise ValueError("name the columns of the DataFrame in a list, as column=")
    return [native_terms(row, others, adjust=adjust) for row in listed_rows(rows)]


def listed_rows(rows: Any) -> Iterable[Any]:
    """A matrix gives its rows as matrices, or its entries one by one, so it becomes lists."""
    is_matrix = hasattr(rows, "tolist") and "matrix" in type(rows).__name__.lower()
    listed: Iterable[Any] = rows.tolist() if is_matrix else rows
    return listed


def one_dimension(table: Any, column: object = None) -> Any:
    """The one row or column of an array, a DataFrame or a SymPy matrix, or the column that is asked for."""
    shape, cells = tuple(table.shape), getattr(table, "iloc", table)
    if column is not None and len(shape) == 2:
        numbers = [str(number + 1) for number in range(shape[1])]
        names = [str(name) for name in getattr(table, "columns", numbers)]
        # As in the program, a number counts from 1. An integer that is another column's name could mean either.
        places = {names.index(str(column)) for names in (numbers, names) if str(column) in names}
        if len(places) != 1 or names.count(str(column)) > 1:
            raise ValueError(f"column={column!r} is not the number, from 1, or the name of just one column")
        return cells[:, places.pop()]
    if sum(size != 1 for size in shape) > 1:
        raise ValueError(
            f"these terms have the dimensions {shape}, but a sequence has one; flatten them, or give column="
        )
    if hasattr(table, "iloc"):
        return cells[:, 0] if shape[1] == 1 else [cells[0, place] for place in range(shape[1])]
    return table.ravel() if hasattr(table, "ravel") and type(table).__name__ != "matrix" else _flat_list(table)


def _flat_list(matrix: Any) -> list[Any]:
    return [term for row in matrix.tolist() for term in row]


def _of_array(array: Any, options: _native.Options, goal: Goal, takes_own_field: bool) -> _native.Terms:
    if array.ndim == 0:
        raise ValueError("the array has 0 dimensions, but a sequence has one")
    if hasattr(array, "mask") and array.mask.any():
        raise ValueError("the array has masked entries, but the terms must be consecutive")
    kind, size = array.dtype.kind.replace("b", "u"), array.dtype.itemsize
    if kind not in "iuf" or size > 8:
        return _native.Terms.of_numbers(array, options, goal)
    field = field_of(array) if takes_own_field and goal != Goal.Words else None
    array = array.view(sys.modules["numpy"].ndarray)
    # Bits are quickest a byte at a time.
    if kind != "f" and size > 1 and len(array) > 64 and array.min() >= 0 and array.max() <= 1:
        kind, size = "i", 1
    chunks = (array[start : start + CHUNK].astype(f"<{kind}{size}").tobytes() for start in range(0, len(array), CHUNK))
    return _native.Terms.of_array(chunks, f"{kind}{8 * size}{'le' if size > 1 else ''}", field, options, goal)


def read(file: str | os.PathLike[str], **reading: Any) -> Terms:
    """The terms in a file, or an open one, read as the program reads them.

    >>> import io
    >>> read(io.StringIO("n,value\\n1,3\\n2,-1\\n3,8\\n"))
    <3 terms over Q: 3, -1, 8>
    """
    native = native_terms(Path(file) if isinstance(file, str) else file, reading)
    terms = Terms(native, reading.get("bit_order") or "msb")
    warn(terms.notes)
    return terms
