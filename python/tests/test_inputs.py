import array
import io
import itertools
from decimal import Decimal
from fractions import Fraction

import galois
import numpy
import pytest

import lincomp

FIBONACCI = [0, 1, 1, 2, 3, 5, 8, 13, 21]


@pytest.mark.parametrize("dtype", ["i1", "u1", "<i2", ">u2", "i4", ">i4", "u4", "i8", "u8", "f4", "f8", object])
def test_arrays_of_every_type_and_stride(dtype):
    terms = numpy.array(FIBONACCI, dtype=dtype)
    for view in (terms, numpy.repeat(terms, 3)[::3], terms[::-1].copy()[::-1]):
        assert lincomp.find(view).recurrence == [1, 1]


def test_signs_and_the_largest_words_survive():
    for dtype, terms in [("i1", [-128, 127, -1]), ("i8", [-(2**63), 2**63 - 1, 5]), ("u8", [2**64 - 1, 2, 7])]:
        assert lincomp.find(numpy.array(terms, dtype=dtype)) == lincomp.find(terms)


def test_bits_are_the_same_in_every_form(tmp_path):
    packed = numpy.random.default_rng(1).bytes(40_000)
    bits = numpy.unpackbits(numpy.frombuffer(packed, "u1"))
    (tmp_path / "bits").write_bytes(packed)
    expected = lincomp.find(packed, take=300_001).minimal_hex
    text = "".join(map(str, bits))
    forms = [bytearray(packed), memoryview(packed), bits, bits.astype(bool), bits.astype("i8"), bits.tolist(), text]
    forms += [packed.hex(), tmp_path / "bits", lincomp.read(str(tmp_path / "bits")), io.BytesIO(packed)]
    for form in forms:
        assert lincomp.find(form, take=300_001).minimal_hex == expected
    assert lincomp.find(1 - 2 * bits.astype("i1"), field=2, take=300_001).minimal_hex == expected


def test_numbers_of_any_size_and_kind():
    ratio = Fraction(-(7**6000), 3)
    assert lincomp.find([ratio**k for k in range(4)]).recurrence == [ratio]
    assert lincomp.find([1.0, Decimal("0.5"), "1/4", 0.125]).recurrence == [Fraction(1, 2)]
    assert lincomp.find(array.array("i", FIBONACCI)).recurrence == [1, 1]
    assert lincomp.complexity(itertools.count(), take=1000) == 2
    assert lincomp.complexity([]) == 0


def test_a_galois_array_brings_its_field():
    field = galois.GF(2**8, irreducible_poly="x^8+x^4+x^3+x+1")
    found = lincomp.find(field(3) ** numpy.arange(10))
    assert (found.field, str(found.modulus), found.recurrence) == ("GF(2^8)", "x^8 + x^4 + x^3 + x + 1", [3])


@pytest.mark.parametrize(
    ("terms", "keywords", "error", "cause"),
    [
        ([1, 0.1], {}, ValueError, "rounded"),
        ([1, 2.0**53], {}, ValueError, "rounded"),
        (numpy.array([1, 2**24], dtype="f4"), {}, ValueError, "rounded"),
        ([1, float("nan")], {}, ValueError, "NaN"),
        ([1, None], {}, TypeError, "NoneType"),
        ([1, 1j], {}, TypeError, "complex"),
        ({1, 2}, {}, TypeError, "in order"),
        (5, {}, TypeError, "int"),
        (numpy.ones((2, 2), dtype=int), {}, ValueError, "dimensions"),
        ([1, 2], {"field": 15}, ValueError, "neither a prime"),
        ([1, 2], {"field": 1e9 + 7}, TypeError, "field must be"),
        ([1, 9], {"field": "2^3"}, ValueError, "not an element"),
        ([1, 2], {"feild": 7}, TypeError, "feild"),
        ([1, 2], {"take": -1}, ValueError, "negative"),
        ("1, 2, l3", {}, ValueError, "l3"),
    ],
)
def test_bad_input_is_refused_with_the_cause(terms, keywords, error, cause):
    with pytest.raises(error, match=cause):
        lincomp.find(terms, **keywords)


def test_long_tables_of_integers_are_read_as_short_ones():
    pandas = pytest.importorskip("pandas")
    terms = {2 * n + 3: n * n for n in range(3000)}
    for table in (terms, pandas.DataFrame({"n": list(terms), "value": list(terms.values())})):
        found = lincomp.find(table)
        assert (found.complexity, found.first_index, found.index_step, found.terms) == (3, 3, 2, 3000)
    del terms[4003]
    with pytest.raises(ValueError, match="4005 where 4003"):
        lincomp.find(terms)


def test_many_floats_give_the_planes_of_their_words():
    floats = numpy.random.default_rng(1).random(2000)
    words = [int(number * 2**53) for number in floats]
    assert lincomp.plane_test(floats).planes == lincomp.plane_test(words, width=53).planes
