"""Recurrences, profiles and ideals."""

from typing import Any

from . import _native
from ._fields import required_field
from ._notes import warn
from ._reading import Source, native_terms
from ._results import Ideal, Prediction, Profile, Recurrence, Rueppel


def find(terms: Source, *, threads: int | None = None, **reading: Any) -> Recurrence:
    """The shortest linear recurrence that produces the terms.

    >>> find([0, 1, 1, 2, 3, 5, 8]).minimal_polynomial
    <Polynomial x^2 - x - 1 over Q>
    """
    return Recurrence(_native.Report.find(native_terms(terms, reading), threads))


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
    threads: int | None = None,
    **reading: Any,
) -> Prediction:
    """The next `n` terms (by default one), or the term of index `at`.

    Unless it is forced, an unconfirmed recurrence gives a warning, and one that is not even unique gives no values.

    >>> predict([0, 1, 1, 2, 3, 5, 8, 13], at=100).values
    [354224848179261915075]
    """
    if n is not None and at is not None:
        raise ValueError("give n or at, not both")
    count = "1" if n is None else str(n)
    return Prediction(_native.Report.predict(native_terms(terms, reading), count, at, force, threads))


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


def rueppel(n: int | str, *, pair: bool = False, threads: int | None = None) -> Rueppel:
    """Checks the paper's statements on `n` terms of Rueppel's sequence, or gives their pair.

    >>> rueppel(128)
    Rueppel(terms=128, holds=True)
    """
    return Rueppel(_native.Report.rueppel(str(n), pair, threads))
