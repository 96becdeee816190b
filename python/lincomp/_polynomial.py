"""Polynomials and forms: lists of coefficients that know their field."""

from collections.abc import Iterable
from typing import Any, NoReturn

from ._fields import required_field
from ._numbers import Number

SHOWN_COEFFICIENTS = 200


class Polynomial(list[Number]):
    """Coefficients by ascending power of x. It is a list, and `str` writes it as Sage and PARI read it."""

    _is_form = False

    def __init__(self, coefficients: Iterable[Number] = (), field: str = "Q", modulus: str | None = None) -> None:
        super().__init__(coefficients)
        self.field = field
        self.modulus = modulus

    def _written(self, latex: bool) -> str:
        return required_field(self.field, self.modulus).write(self, self._is_form, latex)

    def __add__(self, other: object) -> NoReturn:
        """A list would be joined or repeated, which is no sum or product."""
        raise TypeError("for arithmetic, use to_sympy() or to_galois(); for the coefficients, use list()")

    __radd__ = __iadd__ = __mul__ = __rmul__ = __imul__ = __add__

    def __str__(self) -> str:
        return self._written(latex=False)

    def __repr__(self) -> str:
        shown = str(self) if len(self) <= SHOWN_COEFFICIENTS else f"of {len(self)} coefficients"
        return f"<{type(self).__name__} {shown} over {self.field}>"

    def _repr_latex_(self) -> str | None:
        return f"${self._written(latex=True)}$" if len(self) <= SHOWN_COEFFICIENTS else None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (list(self), self.field, self.modulus)

    def to_sympy(self) -> Any:
        """A `sympy.Poly` in x, or in x and z for a form. SymPy has no GF(p^m)."""
        import sympy

        field = required_field(self.field, self.modulus)
        if field.degree() > 1:
            raise ValueError(f"SymPy has no {self.field}; use to_galois")
        domain = sympy.GF(field.characteristic()) if field.characteristic() else sympy.QQ
        powers = [(power, len(self) - 1 - power) if self._is_form else (power,) for power in range(len(self))]
        terms = {
            power: sympy.Rational(term.numerator, term.denominator) for power, term in zip(powers, self, strict=True)
        }
        return sympy.Poly.from_dict(terms, *sympy.symbols("x z")[: 1 + self._is_form], domain=domain)

    def to_galois(self) -> Any:
        """A `galois.Poly` over the same finite field. A form has z = 1."""
        import galois

        field = required_field(self.field, self.modulus)
        if not field.characteristic():
            raise ValueError("galois has no Q; use to_sympy")
        modulus = self.modulus and self.modulus.replace("*", "")
        kind = galois.GF(field.characteristic() ** field.degree(), irreducible_poly=modulus)
        return galois.Poly(list(self) or [0], field=kind, order="asc")


class Form(Polynomial):
    """A homogeneous polynomial in x and z: its coefficients by ascending power of x, one more than its degree."""

    _is_form = True


# Pickles name the public place.
Polynomial.__module__ = Form.__module__ = "lincomp"
