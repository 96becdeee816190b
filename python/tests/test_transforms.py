"""Transforms, differential equations, a parameter, rows that grow, and what a rule says beyond its terms."""

import random
from fractions import Fraction
from itertools import accumulate
from math import comb, factorial, prod

import pytest
import sympy
from test_guess import CATALAN, WITH_CLOSED_FORM, function_of, linear, needs_pari, pari

import lincomp

x = sympy.Symbol("x")


def by_rows(next_row, count):
    return list(accumulate(range(1, count), next_row, initial=[1]))


def at(row, k):
    return row[k] if 0 <= k < len(row) else 0


def reciprocal(series):
    terms = []
    for n in range(len(series)):
        terms.append((Fraction(n == 0) - sum(series[k] * terms[n - k] for k in range(1, n + 1))) / series[0])
    return terms


BELL = [int(sympy.bell(n)) for n in range(26)]
SIGNS = [prod(Fraction(factorial(3 * k + 1), factorial(n + k)) for k in range(n)) for n in range(22)]
# Each has the transforms that it should be found through, or none for a differential equation.
NAMED = {
    "Bell": (BELL, ["exponential", "logarithm"]),
    "trees": ([0] + [n ** (n - 1) for n in range(1, 24)], ["exponential", "reversion"]),
    "alternating signs": (SIGNS, ["ratio"]),
    "powers of powers": ([0, 0] + [3 ** comb(n, 3) for n in range(16)], ["ratio", "ratio"]),
    "over factorials": ([0, *reciprocal([2 * factorial(n) for n in range(24)])], ["reciprocal"]),
    "zigzag": ([int(sympy.andre(n)) for n in range(24)], None),
    "tangent": ([int(sympy.andre(n)) * (n % 2) for n in range(30)], ["exponential", "reversion"]),
}
TABLES = {
    "from two entries": [[comb(n + 1, k) + comb(n, k) for k in range(n + 2)] for n in range(10)],
    "trinomial": by_rows(lambda row, _: [sum(at(row, k - j) for j in range(3)) for k in range(len(row) + 2)], 9),
    "quadrinomial": by_rows(lambda row, _: [sum(at(row, k - j) for j in range(4)) for k in range(len(row) + 3)], 8),
    "Fibonacci": [[comb(n - k, k) for k in range(n // 2 + 1)] for n in range(17)],
}
FAMILIES = {
    "Chebyshev": ([sympy.chebyshevt(n, x) for n in range(10)], "constant"),
    "Legendre": ([sympy.legendre(n, x) for n in range(14)], "polynomial"),
    "Laguerre": ([sympy.laguerre(n, x) for n in range(14)], "polynomial"),
    "quotients": ([sympy.cancel((x**n + 2) / (x + 3) ** n) for n in range(9)], "constant"),
}


@pytest.mark.parametrize("name", NAMED)
def test_a_named_sequence_goes_on_by_its_rule_and_by_its_program(name):
    terms, transforms = NAMED[name]
    found = lincomp.guess(terms[:-3], 3, emit="sympy")
    assert (found.values, found.transforms, found.doubts) == (terms[-3:], transforms, [])
    a = function_of(found.program)
    assert [a(n) for n in range(len(terms))] == terms == [found(n) for n in range(len(terms))]
    assert a(40) == found(40)
    assert all(isinstance(equation, sympy.Eq) for equation in found.to_sympy())


@needs_pari
@pytest.mark.parametrize("name", NAMED)
def test_pari_runs_the_program_of_a_named_sequence(name):
    terms, _ = NAMED[name]
    program = lincomp.guess(terms[:-3], emit="pari").program
    assert pari(program + f"for(n = 0, {len(terms) - 1}, print(a(n)))\n") == list(map(str, terms))


@pytest.mark.parametrize(
    "terms", [BELL[1:], NAMED["trees"][0][1:], [n**n for n in range(1, 24)], NAMED["zigzag"][0][1:]]
)
def test_terms_from_index_1_need_no_term_for_0(terms):
    found = lincomp.guess(terms[:-2], 2, first_index=1, emit="sympy")
    assert (found.values, found.doubts) == (terms[-2:], [])
    assert list(map(function_of(found.program), range(1, len(terms) + 1))) == terms


def test_the_formulas_are_the_known_ones():
    assert lincomp.guess(BELL).formula.endswith("Sum_{k>=0} b(k)*x^k = exp(Sum_{n>=1} c(n)*x^n), with c(n) = 1/n!")
    zigzag = lincomp.guess(NAMED["zigzag"][0])
    assert zigzag.formula == "2*A'(x) - A(x)^2 - 1 = 0, with A(x) = Sum_{k>=0} a(k)*x^k/k!"
    assert zigzag.exponential
    equation, _ = zigzag.to_sympy()
    assert sympy.simplify(equation.lhs.subs(sympy.Function("A")(x), sympy.tan(x) + sympy.sec(x)).doit()) == 0


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("form", ["lists", "lines", "titled", "numbered", "braces"])
def test_rows_are_read_as_they_are_written(name, form):
    *rows, last = TABLES[name]
    written = {
        "lists": rows,
        "lines": "\n".join(" ".join(map(str, row)) for row in rows),
        "titled": "A table\n" + "\n".join(",".join(map(str, row)) for row in rows),
        "numbered": "\n".join(f"{n}: {', '.join(map(str, row))}" for n, row in enumerate(rows)),
        "braces": str(rows).replace("[", "{").replace("]", "}"),
    }[form]
    found = lincomp.guess(written, len(last), emit="sympy")
    assert (found.model, found.values) == ("triangle", last)
    a, start = function_of(found.program), sum(map(len, rows))
    assert [a(start + k) for k in range(len(last))] == last


def test_a_row_that_starts_with_a_spreadsheet_error_is_no_comment():
    with pytest.raises(ValueError, match="DIV/0"):
        lincomp.guess("1\n1 1\n1 2 1\n1 3 3 1\n1 4 6 4 1\n#DIV/0! 5 10 10 5 1")


def test_terms_with_a_parameter_may_have_plus_signs():
    assert lincomp.find("+1, +2*x, +4*x^2, +8*x^3").complexity == 1


@pytest.mark.parametrize("name", FAMILIES)
def test_terms_with_a_parameter_go_on(name):
    terms, model = FAMILIES[name]
    found = lincomp.guess(terms[:-2], 2, emit="sympy")
    assert (found.field, found.model, found.doubts) == ("Q(x)", model, [])
    computed = [*map(sympy.sympify, found.values), function_of(found.program)(len(terms) - 1)]
    assert [sympy.cancel(a - b) for a, b in zip(computed, [*terms[-2:], terms[-1]], strict=True)] == [0] * 3


def test_a_recurrence_with_a_parameter_is_found_from_random_coefficients():
    generator = random.Random(1)
    for order in range(1, 6):
        polynomials = [sympy.Poly([generator.randint(1, 10**order) for _ in range(4)], x) for _ in range(2 * order)]
        taps, state = polynomials[:order], polynomials[order:]
        found = lincomp.find(linear(taps, state, 2 * order + 3))
        assert [sympy.Poly(sympy.sympify(tap), x) for tap in found.recurrence] == taps


def test_a_second_letter_is_an_error_with_its_place():
    with pytest.raises(ValueError, match=r"line 2, column 7.*term 2: y is a second letter"):
        lincomp.guess("x^2\nx^3 + y\nx^4\n")


@pytest.mark.parametrize(
    ("equation", "terms"),
    [
        ("(n+2)a(n+1) = (4n+2)a(n)", CATALAN),
        ("a(n) = n*a(n-1) + 1", list(accumulate(range(1, 30), lambda term, n: n * term + 1, initial=1))),
        ("u[k] = u[k-1] + k^2", list(accumulate(n * n for n in range(30)))),
        ("a(n) = a(n-1) + a(n-2)", linear([1, 1], [2, 1], 30)),
        ("a_n = a_{n-1}/n for n >= 1", [Fraction(1, factorial(n)) for n in range(30)]),
    ],
)
def test_a_stated_recurrence_is_checked_and_continued(equation, terms):
    assert lincomp.predict(terms[:2], 28, recurrence=equation, field="Q").values == terms[2:]
    residue = terms[29].numerator * pow(terms[29].denominator, -1, 10007) % 10007
    assert lincomp.predict(terms[:4], at=29, recurrence=equation, mod=10007).values == [residue]
    with pytest.raises(ValueError, match=r"a\(5\) = .* breaks"):
        lincomp.predict([*terms[:5], terms[5] + 1], recurrence=equation)


@pytest.mark.parametrize("name", [*WITH_CLOSED_FORM, "Catalan", "trinomial"])
def test_the_generating_function_has_the_terms(name):
    trinomial = [sum(comb(n, 2 * k) * comb(2 * k, k) for k in range(n + 1)) for n in range(24)]
    others = {"Catalan": (CATALAN, {"first_index": 2}), "trinomial": (trinomial, {})}
    terms, keywords = (WITH_CLOSED_FORM | others)[name]
    series = sympy.sympify(lincomp.guess(terms, **keywords).generating_function) / x ** keywords.get("first_index", 0)
    start = sympy.series(sympy.together(series), x, 0, 6).removeO()
    assert [start.coeff(x, n) for n in range(6)] == terms[:6]


@pytest.mark.parametrize(
    "term",
    [
        lambda n: comb(3 * n, n),
        lambda n: (-2) ** n * (n + 5) ** 3 + 7,
        lambda n: sum(comb(n, k) ** 2 * comb(n + k, k) ** 2 for k in range(n + 1)),
        lambda n: Fraction(comb(2 * n, n), factorial(n)),
        lambda n: factorial(2 * n),
    ],
)
def test_the_asymptotic_form_is_near_a_far_term(term):
    c, k, g, e = lincomp.guess([term(n) for n in range(30)]).asymptotics.values()
    n = 3000
    near = sympy.Float(c) * sympy.factorial(n) ** int(k) * sympy.Float(g) ** n * sympy.Float(n) ** e
    assert abs(near / term(n) - 1) < 0.01


def test_no_asymptotic_form_is_given_where_roots_tie_or_a_logarithm_comes_in():
    harmonic = list(accumulate(Fraction(1, n) for n in range(1, 30)))
    involutions = [sum(comb(n, 2 * k) * prod(range(1, 2 * k, 2)) for k in range(n)) for n in range(1, 30)]
    for terms in [[2**n + (-2) ** n + 1 for n in range(20)], harmonic, involutions]:
        found = lincomp.guess(terms)
        assert found
        assert found.asymptotics is None


def test_a_series_in_powers_over_factorials_gives_their_numerators():
    assert lincomp.guess("1 + 2*x + 4*x^2/2! + 4/3*x^3 + 16*x^4/4! + 32*x^5/5! + O(x^6)", 1).values == [64]


def test_random_terms_that_grow_get_no_sure_rule():
    generator = random.Random(2)
    for trial in range(300):
        scale = [lambda n: 2**n, factorial, lambda _: 1][trial % 3]
        terms = [generator.randint(1, 4) * scale(n) + generator.randint(0, 3) for n in range(generator.randint(8, 30))]
        found = lincomp.guess(terms)
        assert not found or found.doubts, terms
