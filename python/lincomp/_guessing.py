"""Guessing a rule."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, overload

from ._reading import Source, each_report, report
from ._requests import Request, documented
from ._results import Guess

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _keywords

Count = int | str | None


@overload
def guess(
    terms: Source, n: Count = None, *, each: Literal[False] = False, **keywords: Unpack[_keywords.Guess]
) -> Guess: ...
@overload
def guess(
    terms: Source, n: Count = None, *, each: Literal[True], **keywords: Unpack[_keywords.Guess]
) -> list[Guess]: ...
@documented("guess")
def guess(
    terms: Source, n: Count = None, *, each: bool = False, **keywords: Unpack[_keywords.Guess]
) -> Guess | list[Guess]:
    """The rule behind the terms, and the next `n` of them (by default five), or those from the index `at`.

    `None` and NaN are missing terms, as `?` is in text. With `each`, there is a result for each row, or for each
    line of a file. With `emit`, the attribute `program` is the rule for "pari", "sympy", "mathematica" or "latex".
    Floats from 0 to 1 are a generator's outputs. So are draws from a `range` such as `(1, 6)`, or from an `alphabet`.

    >>> guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786]).formula
    '(n + 1)*a(n) = (4*n - 2)*a(n-1)'
    """
    if each:
        return list(map(Guess, each_report(terms, Request("guess", {**keywords, "n": n}))))
    return Guess(report("guess", terms, {**keywords, "n": n}))
