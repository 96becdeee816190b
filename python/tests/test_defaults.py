"""With no keyword, an answer is right or says why it may not be."""

import pickle
import random

import numpy
import pandas
import pytest

import lincomp
import lincomp.dask


@pytest.mark.parametrize("index", [range(4, 28, 2), range(26, 2, -2), range(15, 3, -1)])
def test_an_index_keeps_its_step_and_direction(index):
    series = pandas.Series([n * n for n in index], index=index)
    for terms in (series, series.to_frame("a"), series.to_dict()):
        assert lincomp.guess(terms, at=100).values == [10000]
        assert lincomp.predict(terms, at=100).values == [10000]


def test_stored_terms_keep_their_step(tmp_path):
    path = tmp_path / "years.csv"
    path.write_text("year,a\n" + "".join(f"{n},{2 ** (n // 10 - 190)}\n" for n in range(1900, 2000, 10)))
    terms = pickle.loads(pickle.dumps(lincomp.read(path)))
    assert (terms.first_index, terms.index_step) == (1900, 10)
    assert lincomp.predict(terms, at=2010, skip=1).values == [2048]


def test_polynomials_are_not_joined_or_repeated():
    p = lincomp.find([0, 1, 1, 2, 3, 5, 8]).minimal_polynomial
    for operation in (lambda: p * 2, lambda: 2 * p, lambda: p + p, lambda: list(p) + p):
        with pytest.raises(TypeError):
            operation()
    assert (p[0], len(p), p == [-1, -1, 1]) == (-1, 3, True)


def test_the_keys_of_other_models_are_none():
    found = lincomp.guess([2, 1, 3, 4, 7, 11, 18, 29, 47, 76, 123])
    assert (found.base, found.exponents, found.mod) == (None, None, None)


def test_a_guess_with_no_value_is_false_and_says_why():
    with pytest.warns(lincomp.Note, match="out of reach"):
        found = lincomp.guess([1, 1, 2, 6, 24, 120, 720, 5040, 40320], at=10**15)
    assert not found
    assert found.found


@pytest.mark.parametrize("end", ["\r", "\r\n", "\n"])
def test_lines_are_spread_whatever_they_end_in(tmp_path, end):
    path = tmp_path / "lines.txt"
    path.write_bytes("".join(" ".join(str(base**n) for n in range(9)) + end for base in range(2, 7)).encode())
    assert lincomp.dask.guess_each(path, shard_lines=2) == lincomp.guess(path, each=True)


def test_every_test_that_suits_is_run():
    source = random.Random(1)
    words = numpy.array([source.getrandbits(32) for _ in range(41000)], dtype="u4")
    assert [each["test"] for each in lincomp.test(words).tests if not each["passed"]] == ["jumps", "planes"]
    assert [each["test"] for each in lincomp.test(words[:999] & 1).tests] == ["ones", "nist", "jumps"]
    assert len(lincomp.test([source.random() for _ in range(100)]).tests) == 4


@pytest.mark.parametrize("kind", ["i1", "u1", "i4", "i8", "u8"])
def test_a_list_of_numpy_scalars_is_a_list_of_integers(kind):
    limits = numpy.iinfo(kind)
    terms = [limits.min, limits.max, 7, limits.max - 1]
    assert lincomp.find(list(numpy.array(terms, kind))).recurrence == lincomp.find(terms).recurrence
