"""Guessing a rule."""

from typing import Any, Literal, overload

from . import _native
from ._reading import Source, as_text, labelled_rows, native_options, native_terms
from ._results import Guess


@overload
def guess(terms: Source, n: int | str | None = None, *, each: Literal[False] = False, **keywords: Any) -> Guess: ...
@overload
def guess(terms: Source, n: int | str | None = None, *, each: Literal[True], **keywords: Any) -> list[Guess]: ...
def guess(
    terms: Source,
    n: int | str | None = None,
    *,
    at: int | str | None = None,
    model: str | None = None,
    order: int | None = None,
    degree: int | None = None,
    emit: str | None = None,
    generator: str | None = None,
    mod: int | str | None = None,
    each: bool = False,
    threads: int | None = None,
    **reading: Any,
) -> Guess | list[Guess]:
    """The rule behind the terms, and the next `n` of them (by default five), or those from the index `at`.

    `None` and NaN are missing terms, as `?` is in text. With `each`, there is a result for each row, or for each
    line of a file. With `emit`, the attribute `program` is the rule for "pari", "sympy", "mathematica" or "latex".
    Floats from 0 to 1 are a generator's outputs. `generator`, `mod` and `range` say what is known of it.

    >>> guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786]).formula
    '(n + 1)*a(n) = (4*n - 2)*a(n-1)'
    """
    search = _native.Search(
        {"model": model, "order": order, "degree": degree, "emit": emit, "generator": generator, "mod": mod}
    )
    count = None if n is None else str(n)

    def of_one(line: tuple[int, str] | None, row: _native.Terms) -> Guess:
        return Guess(_native.Report.guess(row, line, search, count, at, threads))

    if not each:
        return of_one(None, native_terms(terms, reading, adjust=search.reading))
    text = as_text(terms)
    if text is None:
        return [of_one(line, row) for line, row in labelled_rows(terms, reading, search.reading)]
    options = search.reading(native_options(reading))
    return list(map(Guess, _native.Report.guess_each(text, options, search, count, at, threads)))
