"""Sequences of matrices, which the library takes as their entries, row by row."""

from collections.abc import Mapping
from typing import Any

from . import _tables


def with_own_shape(terms: Any, keywords: Mapping[str, Any]) -> Mapping[str, Any]:
    """An array of three dimensions is matrices of its own shape."""
    sizes: tuple[int, ...] = getattr(terms, "shape", ())
    if len(sizes) != 3 or sum(size != 1 for size in sizes) < 2 or keywords.get("column") is not None:
        return keywords
    own, shape = f"{sizes[1]}x{sizes[2]}", keywords.get("shape")
    given = shape if shape is None or isinstance(shape, str) else "x".join(map(str, shape))
    if given not in (None, own):
        raise ValueError(f"the array holds {own} matrices, and not {given}; leave out shape=")
    return {**keywords, "shape": sizes[1:]}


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
