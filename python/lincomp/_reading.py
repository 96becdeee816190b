"""The many things that can be read as a sequence."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import ItemsView, Iterable, Iterator, Mapping, Sequence, Set
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native, _tables
from ._fields import field_of, native_field
from ._native import Purpose
from ._notes import warn
from ._requests import Request, documented
from ._terms import CHUNK, Terms, TermsList

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _keywords

Source = Iterable[Any] | str | bytes | os.PathLike[str]
READING = [name for name, _, _, _ in _native.keywords_of("identify")] + ["range", "alphabet", "radix"]
FILE_NAME = re.compile(r"[\w ./\\:~-]{1,250}\.[A-Za-z]\w{1,4}")


def _are_symbols(terms: Sequence[Any], request: Request) -> bool:
    """Whether they are letters, words or tokens, which only the reader of text knows."""
    is_spelled = any(request.keywords.get(name) is not None for name in ("alphabet", "radix"))
    is_word = request.command == "guess" and any(isinstance(term, str) and term.isalpha() for term in terms[:8])
    return (is_spelled or is_word) and all(term is None or isinstance(term, str) for term in terms)


def _are_growing_rows(terms: Sequence[Any]) -> bool:
    are_rows = len(terms) > 3 and all(isinstance(row, list | tuple) for row in terms)
    return are_rows and len(terms[-2]) > len(terms[0]) + 1


def _are_functions(terms: Sequence[Any]) -> bool:
    """Whether they have a parameter, as SymPy's expressions or as text. Such terms are few, and the last has one."""
    has_power = any(isinstance(term, str) and re.search(r"[a-z](\^|\*\*)\d|\d\*[a-z]", term) for term in terms[-2:])
    return has_power or any(getattr(term, "free_symbols", None) for term in terms[-2:])


def native_terms(terms: Any, request: Request) -> _native.Terms:
    keywords, reading = request.keywords, request.reading
    goal = reading.purpose()

    def of_table(table: _tables.Table) -> _native.Terms:
        _check_column(table, keywords.get("column"))
        return _native.Terms.of_table(
            table, request.with_defaults(format="bfile").reading if table.is_numbered else reading
        )

    if keywords.get("packets") and _lists_packets(terms):
        terms = _listed_packets(terms)
        if not isinstance(terms, str):
            own = request.for_one_packet(**_packet_format(terms, keywords))
            return _native.Terms.of_packets([native_terms(packet, own) for packet in terms], reading)
    if isinstance(terms, list | tuple):
        if request.command == "guess" and _are_growing_rows(terms):
            return native_terms(str([[str(cell) for cell in row] for row in terms]).replace("'", ""), request)
        if request.command in ("find", "predict", "guess") and _are_functions(terms):
            expressions = (term.as_expr() if hasattr(term, "as_expr") else term for term in terms)
            return native_terms(",".join(map(str, expressions)), request)
        if terms and _tables.is_row(terms[0]):
            return of_table(_tables.of_rows(terms[0], terms))
        if _are_symbols(terms, request):
            return native_terms("\n".join("?" if term is None else term for term in terms), request)
        is_open = goal == Purpose.Terms and keywords.get("field") is None
        field = native_field(terms.field, terms.modulus) if is_open and isinstance(terms, TermsList) else None
        return _native.Terms.of_numbers(terms, field, reading)
    if isinstance(terms, Terms):
        if goal == Purpose.Terms and all(keywords.get(name) is None for name in READING):
            return terms._native
        if (
            goal != Purpose.Terms
            or terms.field == "Q"
            or any(keywords.get(name) is not None for name in ("bit", "width", "field"))
        ):
            return terms._native.read_again(reading)
        return terms._native.read_again(request.with_defaults(field=terms.field, modulus=terms.modulus).reading)
    if isinstance(terms, bytes | bytearray) or (isinstance(terms, memoryview) and terms.format in ("B", "c")):
        return _native.Terms.read(bytes(terms), request.with_defaults(format="bytes").reading)[0]
    if isinstance(terms, str):
        try:
            return _native.Terms.read(terms.encode(), reading)[0]
        except ValueError as error:
            if FILE_NAME.fullmatch(terms) or ("\0" not in terms and os.path.isfile(terms)):
                raise ValueError(f"a str is the terms themselves; for a file, give pathlib.Path({terms!r})") from error
            raise
    if isinstance(terms, os.PathLike):
        return _native.Terms.read(os.fspath(terms), reading)[0]
    if isinstance(terms, Mapping):
        return of_table(_tables.of_mapping(terms))
    if _tables.is_frame(terms) and not _is_one_array(terms, keywords.get("column"), goal):
        return of_table(_tables.of_frame(terms))
    if hasattr(terms, "to_frame") and hasattr(terms, "iloc") and _needs_table(terms, goal):
        return of_table(_tables.of_frame(terms.to_frame("value" if terms.name is None else terms.name)))
    if len(getattr(terms, "shape", ())) > 1 and not isinstance(terms, memoryview):
        return native_terms(one_dimension(terms, keywords.get("column")), request.but(column=None))
    if hasattr(terms, "to_numpy"):
        terms = terms.to_numpy()
    if "numpy" in sys.modules and isinstance(terms, sys.modules["numpy"].ndarray) and _is_plain_array(terms):
        return _of_array(terms, reading, takes_own_field=keywords.get("field") is None)
    if hasattr(terms, "read"):
        content = terms.read()
        return _native.Terms.read(content.encode() if isinstance(content, str) else content, reading)[0]
    # Sage's vectors have a length and items, and no iterator of their own.
    is_indexed = hasattr(terms, "__len__") and hasattr(terms, "__getitem__")
    if (isinstance(terms, Set) and not isinstance(terms, ItemsView)) or not (isinstance(terms, Iterable) or is_indexed):
        raise TypeError(
            f"the terms must be in order, in a list, array, iterator, text or bytes, not {type(terms).__name__}"
        )
    items = iter(terms)
    first = list(islice(items, 1))
    if first and _tables.is_row(first[0]):
        return of_table(_tables.of_rows(first[0], chain(first, items)))
    return _native.Terms.of_numbers(chain(first, items), None, reading)


def _is_one_array(frame: Any, column: object, goal: Purpose) -> bool:
    """Whether a frame is one row or column, or bytes are wanted of it. Then it is read as an array or a series."""
    if column is None:
        return 1 in frame.shape
    return goal != Purpose.Terms and hasattr(frame, "iloc") and column in frame and _are_bytes(frame[column])


def _are_bytes(numbers: Any) -> bool:
    return bool(getattr(numbers, "dtype", None) == "u1" and numbers.max() > 1)


def _needs_table(series: Any, goal: Purpose) -> bool:
    """Whether a series has an index or a gap. Without those it is read far faster, as an array."""
    return bool(series.hasnans) or (_tables.has_own_index(series) and (goal == Purpose.Terms or not _are_bytes(series)))


def _is_plain_array(array: Any) -> bool:
    if array.ndim == 0:
        raise ValueError("the array has 0 dimensions, but a sequence has one")
    return array.dtype.names is None


def _check_column(table: _tables.Table, column: object) -> None:
    """As in the program, a number counts from 1. But pandas names columns by integers too."""
    names = table.names[table.labels :]
    if (
        isinstance(column, int)
        and str(column) in names
        and 1 <= column <= len(names)
        and names[column - 1] != str(column)
    ):
        raise ValueError(f"column={column!r} is not the number, from 1, or the name of just one column")


def _lists_packets(source: Any) -> bool:
    return (isinstance(source, list | tuple | Iterator) and not hasattr(source, "read")) or hasattr(source, "shape")


def _listed_packets(source: Any) -> list[Any] | str:
    """Lines of text are joined, since the format of each is chosen from them all."""
    packets = [packet.strip() if isinstance(packet, str) else packet for packet in source]
    for number, packet in enumerate(packets):
        if not hasattr(packet, "__len__"):
            raise TypeError(f"with packets=True each item is a packet, and not {type(packet).__name__}")
        if not len(packet):
            raise ValueError(f"packet {number} is empty")
    return "\n".join(packets) if all(isinstance(packet, str) for packet in packets) else packets


def _packet_format(packets: list[Any], keywords: Mapping[str, Any]) -> dict[str, str]:
    """If any packet has an integer above 1, and no keyword says what its numbers are, all of them hold bytes."""
    is_open = all(keywords.get(name) is None for name in ("width", "word", "bit", "field"))
    numbers = (number for packet in packets if not isinstance(packet, str | Terms) for number in packet)
    has_bytes = is_open and any(hasattr(number, "__index__") and number > 1 for number in numbers)
    return {"format": "bytes"} if has_bytes else {}


def as_text(source: Any) -> bytes | str | None:
    """The content of text or of an open file, or the path of a file. It is None for anything else."""
    if isinstance(source, os.PathLike):
        return str(os.fspath(source))
    content = source.read() if hasattr(source, "read") else source
    return content.encode() if isinstance(content, str) else content if isinstance(content, bytes) else None


def native_rows(rows: Any, request: Request) -> list[_native.Terms]:
    """Several sequences: the columns that are named, or else the lines of text or the rows of an array or list."""
    text = as_text(rows)
    if text is not None:
        return _native.Terms.read(text, request.reading)
    named = request.keywords.get("column")
    one = request.but(together=None)
    if named is not None:
        columns = named if isinstance(named, list | tuple) else [named]
        return [native_terms(rows, one.but(column=column)) for column in columns]
    if _tables.is_frame(rows):
        raise ValueError("name the columns of the DataFrame in a list, as column=")
    return [terms for _, terms in _labelled_rows(rows, one)]


def each_report(rows: Any, request: Request) -> list[_native.Report]:
    """A report for each line of text, or for each of the sequences that `_labelled_rows` finds."""
    text = as_text(rows)
    if text is not None:
        return request.but(each=True).native.each(text, request.reading)
    native = request.but(each=True).native
    return [
        native.labelled(row, *line) if line else native.report([row]) for line, row in _labelled_rows(rows, request)
    ]


def _labelled_rows(rows: Any, request: Request) -> Iterator[tuple[tuple[int, str] | None, _native.Terms]]:
    """The sequences in a frame's columns or a mapping's values, each with its number and name; or those in rows."""
    if _tables.is_frame(rows):
        for number, column in enumerate(_native.Terms.data_columns(_tables.of_frame(rows)), 1):
            yield (number, str(rows.columns[column - 1])), native_terms(rows, request.but(column=str(column)))
    elif isinstance(rows, Mapping):
        for number, (key, row) in enumerate(rows.items(), 1):
            yield (number, str(key)), native_terms(row, request)
    else:
        yield from ((None, native_terms(row, request)) for row in listed_rows(rows))


def report(command: str, terms: Any, keywords: Mapping[str, Any]) -> _native.Report:
    """That of a command that takes one sequence."""
    request = Request(command, keywords)
    return request.native.report([native_terms(terms, request)])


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


def _of_array(array: Any, reading: _native.Reading, takes_own_field: bool) -> _native.Terms:
    kind, size = array.dtype.kind.replace("b", "u"), array.dtype.itemsize
    if kind not in "iuf" or size > 8 or (hasattr(array, "mask") and array.mask.any()):
        return _native.Terms.of_numbers(array, None, reading)
    field = field_of(array) if takes_own_field and reading.purpose() != Purpose.Words else None
    array = array.view(sys.modules["numpy"].ndarray)
    # Bits are quickest a byte at a time.
    if kind != "f" and size > 1 and len(array) > 64 and array.min() >= 0 and array.max() <= 1:
        kind, size = "i", 1
    chunks = (array[start : start + CHUNK].astype(f"<{kind}{size}").tobytes() for start in range(0, len(array), CHUNK))
    return _native.Terms.of_array(chunks, f"{kind}{8 * size}{'le' if size > 1 else ''}", field, reading)


@documented("test", only="Input")
def read(file: str | os.PathLike[str], **reading: Unpack[_keywords.Reading]) -> Terms:
    """The terms in a file, or an open one, read as the program reads them.

    >>> import io
    >>> read(io.StringIO("n,value\\n1,3\\n2,-1\\n3,8\\n"))
    <3 terms over Q: 3, -1, 8>
    """
    native = native_terms(Path(file) if isinstance(file, str) else file, Request(None, reading))
    terms = Terms(native, reading.get("bit_order") or "msb")
    warn(terms.notes)
    return terms
