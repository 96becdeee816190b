"""What people hold: the arrays, frames and polynomials of other packages, and keywords that do not apply."""

import inspect
import os
import signal
import subprocess
import sys
import warnings
from fractions import Fraction

import galois
import numpy
import pandas
import pytest
import sympy

import lincomp

FIBONACCI = [0, 1, 1, 2, 3, 5, 8, 13, 21]
SCRAMBLED = numpy.frombuffer(b"\xb7\x2d\x62\xac", "u1")
GF7 = galois.GF(7)


def test_where_bits_are_wanted_an_array_of_bytes_is_bytes():
    for keywords in ({}, {"format": "bytes"}, {"width": 8}):
        assert bytes(lincomp.descramble(SCRAMBLED, standard="ccsds", **keywords)) == b"Hell"
    assert bytes(lincomp.descramble(SCRAMBLED.view(">u2"), standard="ccsds", width=16)) == b"Hell"
    noise = numpy.random.default_rng(1).integers(0, 256, 20_000, dtype="u1")
    assert lincomp.nist_test(noise).counts == lincomp.nist_test(noise.tobytes()).counts
    assert lincomp.identify(numpy.frombuffer(bytes.fromhex("ffe11d9aed853324ea7ad239"), "u1")).offsets["pn9"] == 0
    assert lincomp.find(SCRAMBLED, format="bytes").terms == 32


@pytest.mark.parametrize("call", [lincomp.nist_test, lincomp.nist_counts, lincomp.jump_test])
@pytest.mark.parametrize("hold", [list, numpy.array, pandas.Series])
def test_wider_words_need_a_keyword(call, hold):
    with pytest.raises(ValueError, match="give width= for the bits in each number, or bit="):
        call(hold([5000, 5001] * 300))


@pytest.mark.parametrize("hold", [list, numpy.array, pandas.Series])
def test_identify_takes_every_bit_of_wider_words(hold):
    found = lincomp.identify(hold([5000, 5001] * 300))
    assert (found.found, found.terms, found.repeats) == (False, 600 * 13, 26)


def test_booleans_and_large_elements_keep_their_values():
    assert lincomp.find(memoryview(numpy.ones(12, dtype=bool))).terms == 12
    terms = lincomp.generate("perfect", 6, field=2**64 - 2**32 + 1, seed=1)
    assert numpy.asarray(terms).dtype == "u8" and numpy.asarray(terms).tolist() == terms.values
    assert lincomp.find([1.0, 0.1, 0.01], exact=True).recurrence == [Fraction(1, 10)]


def test_tables_give_their_one_row_or_column():
    column = numpy.array(FIBONACCI).reshape(-1, 1)
    for table in (column, column.T, pandas.DataFrame(column), pandas.DataFrame([FIBONACCI]), sympy.Matrix(FIBONACCI)):
        assert lincomp.find(table, first_index=numpy.int64(1)).recurrence == [1, 1]
    frame = pandas.DataFrame({"n": range(9), "a": FIBONACCI})
    assert lincomp.find(frame, column="a") == lincomp.find(frame.to_numpy(), column=2) == lincomp.find(FIBONACCI)
    with pytest.raises(ValueError, match="column="):
        lincomp.find(frame.assign(b=FIBONACCI))


def test_polynomials_and_elements_bring_their_field():
    x = sympy.Symbol("x")
    for minimal in (galois.Poly([1, 3, 5], field=GF7), sympy.Poly(x**2 + 3 * x + 5, modulus=7), GF7([5, 3, 1])):
        assert lincomp.describe(minimal=minimal).period == 48
    assert lincomp.describe(connection=numpy.int64(0x211)).complexity == 9
    assert lincomp.describe(connection=sympy.Poly(x**7 + x**6 + 1)).standards == ["prbs7", "sonet"]
    for terms in (list(GF7([1, 3, 2, 6, 4])), iter(GF7([1, 3, 2, 6, 4]))):
        assert lincomp.find(terms).recurrence == [3]
    assert lincomp.generate("lfsr", 4, minimal="x + 4", state=GF7([1])) == [1, 3, 2, 6]
    assert lincomp.generate("lfsr", 3, connection=0b111, state=numpy.array([True, False])) == [1, 0, 1]
    with pytest.raises(ValueError, match="7 is not one"):
        lincomp.describe(connection=[7, 6, 0])
    with pytest.raises(ValueError, match=r"GF\(7\)"):
        lincomp.find([1, GF7(3)])


def test_a_fraction_whose_index_raises_is_read():
    class Rational:
        """As Sage has it."""

        def __init__(self, denominator):
            self.numerator, self.denominator = (lambda: 1), (lambda: denominator)

        def __index__(self):
            raise TypeError

    assert lincomp.find([1, Rational(2), Rational(4), Rational(8)]).recurrence == [Fraction(1, 2)]


def test_the_truth_of_a_result_is_its_verdict():
    noise = numpy.random.default_rng(2).bytes(12_500)
    assert lincomp.nist_test(noise) and lincomp.jump_test(noise) and lincomp.predict(FIBONACCI) and lincomp.rueppel(8)
    assert not (lincomp.nist_test(bytes(12_500)) or lincomp.identify(noise) or lincomp.predict([1, 2, 5, 7]))


def test_notes_are_warnings_that_name_keywords_and_the_callers_line():
    with pytest.warns(lincomp.Note, match='use field="Q"') as caught:
        lincomp.complexity([0, 1, 1])
    assert caught[0].filename == __file__
    with pytest.warns(lincomp.Note, match="word= or width=32"):
        test = lincomp.plane_test(numpy.random.default_rng(1).integers(0, 2**32, 2000))
    assert "bits 32 to 63 are always zero" in str(test)
    with pytest.warns(lincomp.Note, match="doubtful"):
        assert lincomp.predict([3, 1, 4, 5, 5, 5, 5, 5, 5, 5]).doubts[0] == "constant-tail"


def test_terms_keep_their_index_through_a_selection(tmp_path):
    (tmp_path / "terms").write_text("5 1\n6 2\n7 4\n8 8\n9 16\n")
    assert lincomp.predict(lincomp.read(tmp_path / "terms"), skip=1, at=10).values == [32]


def test_keywords_that_cannot_apply_are_refused():
    with pytest.raises(ValueError, match="seed"):
        lincomp.generate("lfsr", 10, standard="prbs7", seed=5)
    with pytest.raises(ValueError, match="self_synchronising=False"):
        lincomp.descramble("0101", standard="g3ruh", state="1" * 17)


READING = {"field": 3, "modulus": "x^2+1", "format": "hex", "bit_order": "lsb", "word": "u16le", "width": 9, "bit": 1}
READING |= {"column": 1, "sheet": 1, "decimal": "comma", "exact": True, "skip": 3, "step": 2, "take": 520}
READING |= {"first_index": 4}
CALLS = [getattr(lincomp, name) for name in lincomp.__all__ if inspect.isfunction(getattr(lincomp, name))]
OTHER_KEYWORDS = {"emit": {"system": "sage"}, "descramble": {"standard": "prbs7"}, "plane_test": {"word": "u8"}}
OTHER_KEYWORDS |= {"predict": {"n": 30}, "nist_counts": {"block": 5}}


@pytest.mark.parametrize("call", [call for call in CALLS if "terms" in inspect.signature(call).parameters])
def test_no_reading_keyword_is_ignored(call):
    bits = lincomp.generate("lfsr", 600, standard="prbs9")
    others = OTHER_KEYWORDS.get(call.__name__, {})

    def outcome(terms, **keywords):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                result = call(terms, **{**others, **keywords})
            except (ValueError, TypeError) as error:
                return str(error)
        shown = (result.values, len(result) % 8 or bytes(result)) if isinstance(result, lincomp.Terms) else str(result)
        return shown, [str(warning.message) for warning in caught]

    noise = numpy.random.default_rng(3).integers(0, 2, 600)
    # Unoptimised, identify takes a minute over single random bits that are read as wide words.
    listed = () if call is lincomp.identify else (noise.tolist(), noise)
    for terms in (bits, *listed, numpy.packbits(noise).tobytes()):
        plain = outcome(terms)
        for name, value in READING.items():
            # Every later bit of a register's output has the same complexity.
            is_blind = call is lincomp.complexity and name in ("skip", "step", "take", "bit_order")
            assert is_blind or outcome(terms, **{name: value}) != plain, (name, type(terms))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_ctrl_c_stops_the_wait_for_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    script = "import lincomp, signal, sys, threading; signal.signal(signal.SIGINT, signal.default_int_handler); "
    script += "threading.Timer(0.3, print).start(); lincomp.read(sys.argv[1])"
    command = [sys.executable, "-uc", script, tmp_path / "pipe"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in child.communicate(timeout=30)[1]
        finally:
            child.kill()


def test_a_repr_has_the_answer():
    assert "formula='a(n) = a(n-1) + a(n-2)'" in repr(lincomp.guess(FIBONACCI))
    assert "recurrence=[1, 1]" in repr(lincomp.find(FIBONACCI))
    assert "f='x^2 - x*z - z^2'" in repr(lincomp.ideal(FIBONACCI))
    traced = lincomp.rueppel(10, trace=True)
    assert f"f='{traced.steps[-1]['f']}'" in repr(lincomp.rueppel(10, pair=True))
    assert "field=" in lincomp.find.__doc__


def test_a_notebook_gets_the_formula_then_the_doubt_and_no_markup():
    text = lincomp.guess([1, 2, 6, 24, 120])._repr_markdown_()
    assert text.startswith("$$a(n) = (n + 1)!") and text.count("> Doubtful") == 1
    assert "<b>" not in lincomp.find("n,<b>$x$\n0,1\n1,2\n2,4\n3,8")._repr_markdown_()
    assert 'model="algebraic" shows it' in " ".join(
        str(lincomp.guess([1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862])).split()
    )


def test_a_file_name_is_not_taken_for_terms():
    with pytest.raises(ValueError, match=r"pathlib.Path\('capture.hex'\)"):
        lincomp.identify("capture.hex")
