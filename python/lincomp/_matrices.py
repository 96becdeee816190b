"""Sequences of matrices, which the library takes as their entries, row by row."""

from typing import Any

from . import _tables

Shape = tuple[int, int] | str


def shape_of(terms: Any, shape: Shape | None, reading: dict[str, Any]) -> str | None:
    """As the flag is written. An array of three dimensions has a shape of its own."""
    sizes: tuple[int, ...] = getattr(terms, "shape", ())
    has_own = len(sizes) == 3 and sum(size != 1 for size in sizes) > 1 and reading.get("column") is None
    own = f"{sizes[1]}x{sizes[2]}" if has_own else None
    if shape is None:
        return own
    given = shape if isinstance(shape, str) else "x".join(map(str, shape))
    if own not in (None, given):
        raise ValueError(f"the array holds {own} matrices, and not {given}; leave out shape=")
    return given


def flattened(terms: Any) -> Any:
    """The entries of an array, or of a list of matrices or rows. Anything else stays as it is."""
    if _tables.is_frame(terms):
        raise ValueError("name the column of each entry in a list, as column=")
    if len(getattr(terms, "shape", ())) > 1:
        return terms.ravel() if hasattr(terms, "ravel") and type(terms).__name__ != "matrix" else _entries(terms)
    return _entries(terms) if isinstance(terms, list | tuple) and terms and _is_nested(terms[0]) else terms


def _is_nested(item: Any) -> bool:
    return isinstance(item, list | tuple) or len(getattr(item, "shape", ())) > 0


def _entries(nested: Any) -> list[Any]:
    # An array of galois names its field only through its own items.
    items = nested.tolist() if len(getattr(nested, "shape", ())) > 1 and not hasattr(type(nested), "order") else nested
    parts = [_entries(item) if _is_nested(item) else [item] for item in items]
    if len({len(part) for part in parts}) > 1:
        raise ValueError("the matrices, or their rows, differ in size")
    return [entry for part in parts for entry in part]
