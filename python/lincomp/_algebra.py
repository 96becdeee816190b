"""Recurrences, profiles and ideals."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, overload

from . import _native
from ._matrices import flattened, with_own_shape
from ._notes import warn
from ._reading import Source, each_report, native_rows, native_terms, report
from ._requests import Request, documented
from ._results import Ideal, Prediction, Profile, Recurrence, Rueppel

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _keywords


@overload
def find(terms: Source, *, each: Literal[False] = False, **keywords: Unpack[_keywords.Find]) -> Recurrence: ...
@overload
def find(terms: Source, *, each: Literal[True], **keywords: Unpack[_keywords.Find]) -> list[Recurrence]: ...
@documented("find")
def find(terms: Source, *, each: bool = False, **keywords: Unpack[_keywords.Find]) -> Recurrence | list[Recurrence]:
    """The shortest linear recurrence that produces the terms: in a field, or modulo any integer.

    With `together`, it is one recurrence for all the rows of a 2-D array or list of lists. With `planes`, the terms are
    words of that many bits, added by XOR. With `each`, there is a result for each row, or for each line of a file.
    With `shape=(A, B)`, or an array of three dimensions, the terms are matrices, and the result has their `generator`.

    >>> find([0, 1, 1, 2, 3, 5, 8]).minimal_polynomial
    <Polynomial x^2 - x - 1 over Q>
    >>> find([[1, 2, 4, 8, 16], [1, 3, 9, 27, 81]], together=True).recurrence
    [5, -6]
    """
    if each:
        return list(map(Recurrence, each_report(terms, Request("find", keywords))))
    return Recurrence(_report_on_rows("find", terms, keywords))


def _report_on_rows(command: str, terms: Source, keywords: Mapping[str, Any]) -> _native.Report:
    """The terms are one sequence, several, or matrices."""
    request = Request(command, keywords if keywords.get("together") else with_own_shape(terms, keywords))
    if request.reading.is_together():
        return request.native.report(native_rows(terms, request))
    is_whole = request.keywords.get("shape") is not None and keywords.get("column") is None
    return request.native.report([native_terms(flattened(terms) if is_whole else terms, request)])


@documented("test", only="Input")
def complexity(terms: Source, **reading: Unpack[_keywords.Reading]) -> int:
    """The order of that recurrence, which is quicker to find.

    >>> complexity("1001101")
    4
    """
    native = native_terms(terms, Request(None, reading))
    warn(native.unnumbered_notes())
    return native.complexity(reading.get("threads"))


@documented("predict")
def predict(terms: Source, n: int | str | None = None, **keywords: Unpack[_keywords.Predict]) -> Prediction:
    """The next `n` terms (by default one), or `n` terms from the index `at`.

    Unless it is forced, an unconfirmed recurrence gives a warning, and one that is not even unique gives no values.
    A known `recurrence` is the list of r_1 to r_L. The other keywords are as for `find`.

    >>> predict([0, 1, 1, 2, 3, 5, 8, 13], at=100).values
    [354224848179261915075]
    """
    return Prediction(_report_on_rows("predict", terms, {**keywords, "n": n}))


@documented("profile")
def profile(terms: Source, **keywords: Unpack[_keywords.Profile]) -> Profile:
    """The linear complexity of every prefix. A notebook draws it.

    >>> profile("11010001").jumps
    [[1, 1], [3, 2], [5, 3], [7, 4]]
    """
    return Profile(report("profile", terms, keywords))


@documented("ideal")
def ideal(terms: Source | None = None, **keywords: Unpack[_keywords.Ideal]) -> Ideal:
    """The annihilator ideal of the terms, or of an inverse `form`.

    >>> ideal("1101", groebner=True).groebner[0]
    <Form x^2 + x*z + z^2 over GF(2)>
    """
    if (terms is None) == (keywords.get("form") is None):
        raise TypeError("give either terms or a form")
    return Ideal(Request("ideal", keywords).native.report([]) if terms is None else report("ideal", terms, keywords))


@documented("test", only="Input")
def emit(terms: Source, system: str, **reading: Unpack[_keywords.Reading]) -> str:
    """The ring and the ideal, as text for `singular`, `macaulay2`, `sage` or `latex`.

    >>> emit([2, 6], "singular").splitlines()
    ['ring R = 0, (x, z), Dp;', 'ideal I = x - 3*z, z^2;']
    """
    made = report("ideal", terms, {**reading, "emit": system})
    warn(made.notes())
    return str(made.value("program"))


@documented("rueppel")
def rueppel(n: int | str, **keywords: Unpack[_keywords.Rueppel]) -> Rueppel:
    """Checks the paper's statements on `n` terms of Rueppel's sequence, or gives their pair, or the `trace` of it.

    >>> rueppel(128)
    Rueppel(terms=128, holds=True)
    """
    return Rueppel(Request("rueppel", {**keywords, "n": n}).native.report([]))
