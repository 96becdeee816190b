import random

import galois
import pytest
import sympy

import lincomp


@pytest.mark.parametrize("order", [2, 7, 2**8, 3**3])
def test_galois_agrees(order):
    field, generator, compared = galois.GF(order), random.Random(order), 0
    for _ in range(40):
        terms = field([generator.randrange(order) for _ in range(generator.randrange(2, 90))])
        found = lincomp.find(terms)
        # galois drops the zero coefficients that make a recurrence start late.
        if found.unique and found.complexity and found.minimal_polynomial[0]:
            assert found.minimal_polynomial.to_galois() == galois.berlekamp_massey(terms)
            assert lincomp.find(terms.tolist(), field=order).recurrence == found.recurrence
            compared += 1
    assert compared >= 8


@pytest.mark.parametrize(("p", "m"), [(2, 10), (2, 14), (2, 15), (3, 6), (3, 8), (5, 6), (7, 4), (13, 3), (251, 2)])
def test_the_default_modulus_is_that_of_galois(p, m):
    assert lincomp.find([1], field=p**m).modulus == galois.conway_poly(p, m).coeffs.tolist()[::-1]


def test_sympy_agrees():
    generator, n = random.Random(1), sympy.Symbol("n")
    for order in [1, 2, 3, 4, 5] * 3:
        taps = [sympy.Rational(generator.randint(-9, 9), generator.randint(1, 3)) for _ in range(order)]
        terms = [sympy.Integer(generator.randint(2, 9)) for _ in range(order)]
        while len(terms) < 2 * order + 2:
            terms.append(sum(tap * term for tap, term in zip(taps, reversed(terms), strict=False)))
        theirs = sympy.sequence(tuple(terms), (n, 0, len(terms) - 1)).find_linear_recurrence(len(terms))
        assert lincomp.find(terms).recurrence == theirs


def test_polynomials_convert_to_sympy():
    x, z = sympy.symbols("x z")
    assert lincomp.find([4, 2, 1]).minimal_polynomial.to_sympy().as_expr() == x - sympy.Rational(1, 2)
    assert lincomp.ideal([2, 6]).f.to_sympy().as_expr() == x - 3 * z
    assert lincomp.find([1, 3, 2], field=7).minimal_polynomial.to_sympy() == sympy.Poly(x - 3, modulus=7)
