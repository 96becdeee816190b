"""The online construction."""

from typing import Any

from . import _native
from ._fields import field_of, required_field
from ._notes import warn
from ._numbers import Number
from ._polynomial import Form
from ._reading import Source, native_terms
from ._requests import Request
from ._terms import Terms

NOT_BITS = "a Synthesizer with no field takes only bits; give it field='Q', or another"


class Synthesizer:
    """The shortest recurrence of terms that are still arriving. With no field, they are bits.

    >>> synthesizer = Synthesizer(field="Q")
    >>> synthesizer.extend([0, 1, 1, 2])
    >>> synthesizer.push(3), synthesizer.complexity, synthesizer.f
    (0, 2, <Form x^2 - x*z - z^2 over Q>)
    """

    def __init__(self, field: object = None, modulus: object = None) -> None:
        native = required_field(field, modulus)
        self._reading = {} if field is None else {"field": native.name(), "modulus": native.modulus()}
        self._native = _native.Synthesizer(native)
        self.field = native.name()

    def push(self, term: object) -> Number:
        """Takes in one term, and gives the discrepancy: 0 if the recurrence so far predicted it."""
        if not self._reading and term not in (0, 1):
            raise ValueError(NOT_BITS)
        own = field_of(term)
        if own is not None and own.name() != self.field:
            raise ValueError(f"this term is over {own.name()}, but the Synthesizer is over {self.field}")
        return self._native.push(term)

    def extend(self, terms: Source, **reading: Any) -> None:
        """Takes in many terms, through the fast engine."""
        if isinstance(terms, Terms) and not reading:
            native = terms._native
        elif (
            isinstance(terms, str | bytes)
            or not self._reading
            or reading.keys() & {"bit", "width", "word", "format"}
            or self.field != "GF(2)"
        ):
            native = native_terms(terms, Request(None, {**self._reading, **reading}))
        else:
            # Whether a list is chips must not depend on how it is cut into calls.
            native = native_terms(terms, Request(None, {**self._reading, **reading, "bit": 0}))
        if not self._reading and native.field().name() != self.field:
            raise ValueError(NOT_BITS)
        if reading:
            warn(native.unnumbered_notes())
        self._native.extend(native)

    @property
    def complexity(self) -> int:
        """The linear complexity of the terms so far."""
        return self._native.complexity()

    @property
    def f(self) -> Form:
        """The leading generator. Its coefficients are those of a minimal polynomial."""
        return self._native.form(True)

    @property
    def g(self) -> Form:
        """The other generator."""
        return self._native.form(False)

    def __len__(self) -> int:
        return self._native.count()

    def __repr__(self) -> str:
        return f"<Synthesizer over {self.field}: {len(self)} terms, complexity {self.complexity}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Synthesizer, (self._reading.get("field"), self._reading.get("modulus")), [Terms(self._native.terms())]

    def __setstate__(self, state: list[Terms]) -> None:
        self.extend(state[0])


# Pickles name the public place.
Synthesizer.__module__ = "lincomp"
