"""Recurrences, profiles and ideals."""

from collections.abc import Iterable
from typing import Any, Literal, overload

from . import _native
from ._fields import required_field
from ._matrices import Shape, flattened, shape_of
from ._notes import warn
from ._numbers import written
from ._reading import Source, as_text, labelled_rows, native_options, native_rows, native_terms
from ._results import Ideal, Prediction, Profile, Recurrence, Rueppel

ANY_FIELD = _native.Kind({})


@overload
def find(terms: Source, *, each: Literal[False] = False, **keywords: Any) -> Recurrence: ...
@overload
def find(terms: Source, *, each: Literal[True], **keywords: Any) -> list[Recurrence]: ...
def find(
    terms: Source,
    *,
    mod: int | str | None = None,
    together: bool = False,
    planes: int | None = None,
    shape: Shape | None = None,
    each: bool = False,
    threads: int | None = None,
    **reading: Any,
) -> Recurrence | list[Recurrence]:
    """The shortest linear recurrence that produces the terms: in a field, or modulo any integer.

    With `together`, it is one recurrence for all the rows of a 2-D array or list of lists. With `planes`, the terms are
    words of that many bits, added by XOR. With `each`, there is a result for each row, or for each line of a file.
    With `shape=(A, B)`, or an array of three dimensions, the terms are matrices, and the result has their `generator`.

    >>> find([0, 1, 1, 2, 3, 5, 8]).minimal_polynomial
    <Polynomial x^2 - x - 1 over Q>
    >>> find([[1, 2, 4, 8, 16], [1, 3, 9, 27, 81]], together=True).recurrence
    [5, -6]
    """
    shape = shape_of(terms, shape, reading) if shape is not None or not (each or together) else None
    is_plain = mod is None and planes is None and shape is None and not together
    kind = ANY_FIELD if is_plain else _native.Kind({"mod": mod, "together": together, "planes": planes, "shape": shape})
    if not each:
        return Recurrence(_native.Report.find(_rows(terms, reading, kind, together, shape), kind, threads))
    if together:
        raise ValueError("give each=True or together=True, not both")
    text = as_text(terms)
    if text is None:
        return [
            Recurrence(
                _native.Report.find_labelled(row, line, kind, threads)
                if line
                else _native.Report.find([row], kind, threads)
            )
            for line, row in labelled_rows(terms, reading, kind.reading)
        ]
    return list(map(Recurrence, _native.Report.find_each(text, kind.reading(native_options(reading)), kind, threads)))


def _rows(
    terms: Source, reading: dict[str, Any], kind: _native.Kind, together: bool, shape: str | None
) -> list[_native.Terms]:
    if together or (shape and isinstance(reading.get("column"), list | tuple)):
        return native_rows(terms, reading, kind.reading)
    is_whole = shape is not None and reading.get("column") is None
    return [native_terms(flattened(terms) if is_whole else terms, reading, adjust=kind.reading)]


def complexity(terms: Source, *, threads: int | None = None, **reading: Any) -> int:
    """The order of that recurrence, which is quicker to find.

    >>> complexity("1001101")
    4
    """
    native = native_terms(terms, reading)
    warn(native.unnumbered_notes())
    return native.complexity(threads)


def predict(
    terms: Source,
    n: int | str | None = None,
    *,
    at: int | str | None = None,
    force: bool = False,
    recurrence: Iterable[Any] | str | None = None,
    mod: int | str | None = None,
    together: bool = False,
    planes: int | None = None,
    shape: Shape | None = None,
    threads: int | None = None,
    **reading: Any,
) -> Prediction:
    """The next `n` terms (by default one), or `n` terms from the index `at`.

    Unless it is forced, an unconfirmed recurrence gives a warning, and one that is not even unique gives no values.
    A known `recurrence` is the list of r_1 to r_L. The other keywords are as for `find`.

    >>> predict([0, 1, 1, 2, 3, 5, 8, 13], at=100).values
    [354224848179261915075]
    """
    if recurrence is not None and not isinstance(recurrence, str):
        recurrence = ",".join(map(written, recurrence))
    shape = shape_of(terms, shape, reading) if shape is not None or not together else None
    settings = {"mod": mod, "together": together, "planes": planes, "shape": shape}
    kind = _native.Kind({**settings, "recurrence": recurrence, "force": force})
    count = None if n is None else str(n)
    return Prediction(_native.Report.predict(_rows(terms, reading, kind, together, shape), kind, count, at, threads))


def profile(terms: Source, *, quotients: bool = False, threads: int | None = None, **reading: Any) -> Profile:
    """The linear complexity of every prefix. A notebook draws it.

    >>> profile("11010001").jumps
    [[1, 1], [3, 2], [5, 3], [7, 4]]
    """
    return Profile(_native.Report.profile(native_terms(terms, reading), quotients, threads))


def ideal(
    terms: Source | None = None,
    *,
    form: str | None = None,
    trace: bool = False,
    groebner: bool = False,
    all: bool = False,
    limit: int | str | None = None,
    max_size: int | str | None = None,
    nonzero_at: tuple[Any, Any] | None = None,
    threads: int | None = None,
    **reading: Any,
) -> Ideal:
    """The annihilator ideal of the terms, or of an inverse `form`.

    >>> ideal("1101", groebner=True).groebner[0]
    <Form x^2 + x*z + z^2 over GF(2)>
    """
    if terms is not None and form is None:
        native = native_terms(terms, reading)
    elif terms is None and form is not None and set(reading) <= {"field", "modulus"}:
        native = _native.Terms.of_form(required_field(reading.get("field") or "Q", reading.get("modulus")), form)
    else:
        raise TypeError("give either terms, or a form with no other keywords about reading than field and modulus")
    if limit is not None and not all:
        warn(["limit= has no effect without all=True"])
    if max_size is not None and not (trace or groebner or all):
        warn(["max_size= has no effect without trace=True, groebner=True or all=True"])
    extras = {"trace": trace, "groebner": groebner, "all": all, "limit": limit, "max_size": max_size}
    return Ideal(_native.Report.ideal(native, {**extras, "nonzero_at": nonzero_at}, threads))


def emit(terms: Source, system: str, *, threads: int | None = None, **reading: Any) -> str:
    """The ring and the ideal, as text for `singular`, `macaulay2`, `sage` or `latex`.

    >>> emit([2, 6], "singular").splitlines()
    ['ring R = 0, (x, z), Dp;', 'ideal I = x - 3*z, z^2;']
    """
    native = native_terms(terms, reading)
    warn(native.unnumbered_notes())
    return _native.Report.emit(native, system, threads)


def rueppel(n: int | str, *, pair: bool = False, trace: bool = False, threads: int | None = None) -> Rueppel:
    """Checks the paper's statements on `n` terms of Rueppel's sequence, or gives their pair, or the `trace` of it.

    >>> rueppel(128)
    Rueppel(terms=128, holds=True)
    """
    return Rueppel(_native.Report.rueppel(str(n), pair, trace, threads))
