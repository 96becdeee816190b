import pickle
import random
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import accumulate
from math import comb, factorial, prod

import numpy
import pandas
import pytest
import sympy
from sympy.functions.combinatorial.numbers import stirling

import lincomp


def linear(taps, state, count, modulus=None):
    terms = list(state)
    while len(terms) < count:
        term = sum(tap * earlier for tap, earlier in zip(taps, reversed(terms), strict=False))
        terms.append(term % modulus if modulus else term)
    return terms


def xorshift(count):
    words = [2463534242]
    while len(words) < count:
        word = words[-1] ^ words[-1] << 13 & 0xFFFFFFFF
        word ^= word >> 17
        words.append(word ^ word << 5 & 0xFFFFFFFF)
    return words


def partitions(count, parts):
    ways = [1] + [0] * (count - 1)
    for part in parts:
        for total in range(part, count):
            ways[total] += ways[total - part]
    return ways


def triangle(entry, rows):
    return [entry(n, k) for n in range(rows) for k in range(n + 1)]


CATALAN = [comb(2 * n, n) // (n + 1) for n in range(30)]
WITH_CLOSED_FORM = {
    "Fibonacci": (linear([1, 1], [0, 1], 30), {}),
    "complex roots": (linear([1, -2], [3, 1], 30), {"first_index": -4}),
    "a repeated quadratic": (linear([4, -2, -4, -1], [1, 0, 2, 7], 30), {"first_index": 1}),
    "fractions": ([Fraction(-2, 3) ** n * (n - 5) + Fraction(1, 7) for n in range(30)], {}),
    "a falling cubic": ([-(n**3) + 2 * n - 7 for n in range(30)], {}),
    "periods": ([(n * n + 3) // 12 + [4, 0, 1, 9, 2][n % 5] * n for n in range(70)], {}),
    "a late start": ([9, 9, 4] + [3 * 2**n - 1 for n in range(27)], {"first_index": 100}),
    "zeros": ([5, 2] + [0] * 20, {}),
}
OTHERS = {
    "tribonacci": (linear([1, 1, 1], [0, 0, 1], 30), {}),
    "factorials": ([factorial(n) for n in range(3, 30)], {"first_index": 3}),
    "harmonic": (list(accumulate(Fraction(1, n) for n in range(1, 30))), {"first_index": 1}),
    "a root of p_0": ([0, 0] + [comb(2 * n, n) for n in range(25)], {}),
    "modulo a prime": ([term % 998244353 for term in CATALAN], {"field": 998244353}),
    "algebraic": (CATALAN, {"model": "algebraic", "first_index": 2}),
    "algebraic modulo a prime": ([term % 1000003 for term in CATALAN], {"model": "algebraic", "field": 1000003}),
    "constant modulo a prime": (linear([3, 5, 10006], [0, 1, 4], 30, 10007), {"field": 10007, "first_index": -2}),
    "algebraic from 0 modulo a prime": (
        [0] + [term * pow(3, -n, 10007) % 10007 for n, term in enumerate(CATALAN)],
        {"model": "algebraic", "field": 10007},
    ),
    "algebraic from 0": ([0] + [Fraction(term, 3**n) for n, term in enumerate(CATALAN)], {"model": "algebraic"}),
    "modular": (linear([1664526, -1664525], [1, 1015568748], 30, 2**32), {}),
    "xor": (xorshift(50), {}),
}
HYPERGEOMETRIC = {
    "binomial(2*n, n)/(n + 1)": CATALAN[:20],
    "(n + 1)!": [factorial(n + 1) for n in range(20)],
    "(-1)^n*3^n/n!": [Fraction((-3) ** n, factorial(n)) for n in range(20)],
    "binomial(3*n, n)/(2*n + 1)": [comb(3 * n, n) // (2 * n + 1) for n in range(20)],
    "(2*n)!/(2^n*n!)": [factorial(2 * n) // (2**n * factorial(n)) for n in range(20)],
    "3^n*gamma(n + 1/3)/gamma(1/3)": [prod(range(1, 3 * n, 3)) for n in range(20)],
}
# Each name starts with its model.
FORMULAS = {
    "product": (partitions(40, range(1, 40)), {}),
    "product of odd parts, shifted": ([0, 0] + [3 * ways for ways in partitions(40, range(1, 40, 2))], {}),
    "divisors": ([int(sympy.divisor_sigma(n, 2)) for n in range(1, 40)], {"first_index": 1}),
    "divisors, inverted": ([int(sympy.totient(n)) for n in range(1, 40)], {}),
    "regular": ([sum(map(int, str(numpy.base_repr(n, 3)))) for n in range(70)], {"field": "Q"}),
    "regular bits": ([n.bit_count() % 2 for n in range(70)], {"model": "regular"}),
    "triangle": (triangle(comb, 10), {}),
    "triangle of Stirling": (triangle(lambda n, k: int(stirling(n + 1, k + 1)), 10), {"first_index": 1}),
    "triangle with edges": (triangle(lambda n, k: 2**n if k in (0, n) else n + 3 * k, 11), {}),
}
RULES = WITH_CLOSED_FORM | OTHERS | FORMULAS
needs_pari = pytest.mark.skipif(not shutil.which("gp"), reason="PARI is not installed")


def guessed(name, **more):
    """The guess from all but the last four terms, and every term by its index."""
    terms, keywords = RULES[name]
    return lincomp.guess(terms[:-4], **keywords, **more), dict(enumerate(terms, keywords.get("first_index", 0)))


def function_of(program):
    names = {}
    exec(program, names)
    return names["a"]


def pari(script):
    run = subprocess.run(["gp", "-qf"], input=script, capture_output=True, text=True, check=True)
    assert not run.stderr, run.stderr
    return run.stdout.split()


@pytest.mark.parametrize("name", WITH_CLOSED_FORM)
def test_sympy_gets_the_terms_from_each_closed_form(name):
    found, terms = guessed(name)
    form = found.to_sympy().rhs
    assert found.valid_from <= min(terms) + 3
    assert all(sympy.expand(form.subs("n", n)) == term for n, term in terms.items() if n >= max(found.valid_from, 0))


@needs_pari
@pytest.mark.parametrize("name", WITH_CLOSED_FORM)
def test_pari_gets_the_terms_from_each_closed_form(name):
    found, terms = guessed(name)
    checks = [f"print(abs(f({n}) - ({term})) < 1e-15)\n" for n, term in terms.items() if n >= found.valid_from]
    assert pari(f"f(n) = {found.closed_form};\n" + "".join(checks)) == ["1"] * len(checks)


@pytest.mark.parametrize("form", HYPERGEOMETRIC)
def test_a_recurrence_of_order_1_is_written_as_a_person_would(form):
    terms = HYPERGEOMETRIC[form]
    assert lincomp.guess(terms[:-4]).closed_form == form
    assert [sympy.gammasimp(sympy.sympify(form).subs("n", n)) for n in range(20)] == terms


@pytest.mark.parametrize("name", FORMULAS)
def test_each_formula_has_its_model_and_its_far_terms(name):
    found, terms = guessed(name, emit="sympy")
    assert name.startswith(found.model) and not found.doubts
    a = function_of(found.program)
    wanted = [a(n) for n in range(min(terms), 203)]
    assert guessed(name, at=200, n=3)[0].values == wanted[-3:]


def test_rueppels_bits_have_a_rule_of_two_lines():
    bits = lincomp.generate("rueppel", 64)
    assert lincomp.guess(bits, model="regular").formula == "a(2*n) = 0; a(2*n+1) = a(n)"
    assert "regular" in [other["model"] for other in lincomp.guess(bits).alternatives]


@pytest.mark.parametrize("name", RULES)
def test_sympy_gets_the_terms_from_each_program(name):
    found, terms = guessed(name, emit="sympy")
    a = function_of(found.program)
    assert {n: a(n) for n in terms} == terms


@needs_pari
@pytest.mark.parametrize("name", RULES)
def test_pari_gets_the_terms_from_each_program(name):
    found, terms = guessed(name, emit="pari")
    assert pari(found.program + "".join(f"print(a({n}))\n" for n in terms)) == list(map(str, terms.values()))


@pytest.mark.parametrize("name", RULES)
def test_no_program_gives_a_term_before_the_first(name):
    found, terms = guessed(name, emit="sympy")
    with pytest.raises(ValueError, match="first term"):
        function_of(found.program)(min(terms) - 1)


def test_programs_hold_long_terms_and_high_orders():
    long_terms = linear([7**6000, 1], [1, 5**7000], 9)
    assert function_of(lincomp.guess(long_terms[:8], emit="sympy").program)(8) == long_terms[8]
    noise = numpy.random.default_rng(1).integers(1, 998244353, 7001).tolist()
    terms = lincomp.generate("lfsr", 14010, field=998244353, minimal=[*noise[:7000], 1], state=noise[1:])
    assert function_of(lincomp.guess(terms, emit="sympy").program)(7001) == terms[7001]
    if shutil.which("gp"):
        assert pari(lincomp.guess(terms, emit="pari").program + "print(a(7001))\n") == [str(terms[7001])]


def test_a_guess_shows_as_latex_and_as_sympy_and_pickles():
    found = lincomp.guess(CATALAN[:14])
    a, n = sympy.Function("a"), sympy.Symbol("n")
    assert found.to_sympy() == sympy.Eq((n + 1) * a(n), (4 * n - 2) * a(n - 1))
    assert found._repr_latex_() == "$(n + 1) a(n) = (4 n - 2) a(n-1)$"
    assert pickle.loads(pickle.dumps(found)) == found and found.values == CATALAN[14:19]
    assert not lincomp.guess([2, 3, 5, 7, 11, 13, 17, 19, 23, 29])


def test_rings_and_several_sequences_take_lists_arrays_and_tables():
    rows = [[1, 2, 4, 8, 16], [1, 3, 9, 27, 81]]
    frame = pandas.DataFrame({"n": range(5), "a": rows[0], "b": rows[1]})
    for source, column in [(rows, None), (numpy.array(rows), None), (sympy.Matrix(rows), None), (frame, ["a", "b"])]:
        assert lincomp.predict(source, 1, together=True, column=column).values == [[32], [243]]
    words = numpy.array(linear([3, 2**64 - 1], [5, 8], 12, 2**64), dtype="u8")
    assert lincomp.predict(words[:10], 2, mod=2**64).values == words[10:].tolist()
    assert lincomp.predict(numpy.array(xorshift(40), dtype="u4"), planes=32).values == xorshift(41)[40:]
    assert lincomp.predict([1, 1], 3, at=5, recurrence=[1, 1]).values == [8, 13, 21]
    assert lincomp.generate("lfsr", 8, mod=10, minimal=[-1, -1, 1], state=[0, 1]) == [0, 1, 1, 2, 3, 5, 8, 3]
    assert [found.recurrence for found in lincomp.find(rows, each=True)] == [[2], [3]]
    with pytest.raises(ValueError, match="needs a field"):
        lincomp.profile([1, 2], mod=10)


def test_floats_are_predicted_as_floats():
    generator = random.Random(3)
    floats = [generator.random() for _ in range(630)]
    for given in (floats[:624], numpy.array(floats[:624])):
        found = lincomp.guess(given, 6)
        assert (found.values, found.generators) == (floats[624:], ["mt19937"])
    assert lincomp.guess([-461507348, 576343314], 1, generator="java").values == [-725810056]
    assert lincomp.plane_test(numpy.random.default_rng(1).random(500), alpha=1e-6).passed
    assert "624" in lincomp.describe("mt19937").needs


def test_a_quadratic_with_two_exceptions_opens_as_a_quadratic():
    for count in (12, 20):
        found = lincomp.guess([5, 9] + [n * n + n + 1 for n in range(2, count + 2)])
        assert str(found).startswith("a(n) = n^2 + n + 1 for n >= 2")


def test_a_few_partitions_get_their_product_with_a_doubt():
    found = lincomp.guess(partitions(10, range(1, 10)), 2)
    assert (found.model, found.values, found.doubts) == ("product", [42, 56], ["few-terms"])


@pytest.mark.parametrize("name", RULES)
def test_programs_and_values_follow_an_index_with_a_step(name):
    found, terms = guessed(name)
    if found.field != "Q":
        pytest.skip("the step may be zero in the field")
    stepped = {7 + 10 * n: term for n, term in terms.items()}
    given = dict(list(stepped.items())[: found.terms])
    a = function_of(lincomp.guess(given, emit="sympy").program)
    assert {n: a(n) for n in stepped} == stepped
    assert lincomp.guess(given, at=max(stepped)).values == [stepped[max(stepped)]]


@pytest.mark.parametrize("modulus", [7, 10**9, 998244353])
@pytest.mark.parametrize("name", FORMULAS)
def test_each_formula_gives_its_far_terms_modulo_anything(name, modulus):
    exact = guessed(name, at=200, n=3)[0].values
    assert guessed(name, at=200, n=3, mod=modulus)[0].values == [term % modulus for term in exact]
    assert function_of(guessed(name, mod=modulus, emit="sympy")[0].program)(200) == exact[0] % modulus


def test_a_triangles_program_reaches_a_far_row():
    pascal = [comb(n, k) for n in range(9) for k in range(n + 1)]
    a, limit = function_of(lincomp.guess(pascal, emit="sympy").program), sys.getrecursionlimit()
    # The rows are more than the stack could hold.
    sys.setrecursionlimit(200)
    try:
        assert a(300 * 301 // 2 + 3) == comb(300, 3)
    finally:
        sys.setrecursionlimit(limit)
