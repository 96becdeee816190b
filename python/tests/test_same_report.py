"""The same table, packets or list gives the same report as a file, and as each object that Python holds it in."""

import json
import pickle
from collections import namedtuple
from pathlib import Path

import galois
import numpy
import pandas
import pytest
import sympy

import lincomp

PELL = [1, 2, 5, 12, 29, 70, 169, 408, 985, 2378, 5741, 13860]
INDEX = list(range(1, 13))


def of_file(tmp_path, text):
    (tmp_path / "file").write_text(text)
    return tmp_path / "file"


def holders(index, terms):
    """Each object, with the keywords that it needs."""
    frame = pandas.DataFrame({"n": index, "a": terms})
    pairs = list(zip(index, terms, strict=True))
    row = namedtuple("row", "n a")
    yield from [(frame, {}), (frame, {"column": "a"}), (frame, {"column": 2}), (frame[["a", "n"]], {})]
    yield from [(frame.set_index("n"), {}), (frame.set_index("n"), {"column": "a"}), (frame.set_index("n").a, {})]
    yield from [
        (frame.convert_dtypes(), {}),
        (frame.set_index(frame.index + 50), {}),
        (frame.to_records(index=False), {}),
    ]
    yield from [(frame.to_dict(orient), {}) for orient in ("list", "records", "dict", "series")]
    yield from [(pandas.Series(terms, index), {}), (dict(pairs), {}), (dict(pairs).items(), {})]
    yield from [
        (pairs, {}),
        (iter(pairs), {}),
        ([list(pair) for pair in pairs], {}),
        ([row(*pair) for pair in pairs], {}),
    ]
    yield from [(frame.to_json(orient=orient), {}) for orient in ("records", "values", "columns")]
    yield from [
        (frame.to_json(orient="records", lines=True), {}),
        (json.dumps({"n": index, "a": terms}), {"column": "a"}),
    ]


@pytest.mark.parametrize("gap", [None, 7])
def test_a_table_keeps_its_index_and_its_gaps(tmp_path, gap):
    terms = [None if place == gap else term for place, term in enumerate(PELL)]
    rows = "".join(f"{n},{'' if term is None else term}\n" for n, term in zip(INDEX, terms, strict=True))
    expected = lincomp.guess(of_file(tmp_path, "n,a\n" + rows), at=12)
    assert (expected.values, expected.corrections) == ([13860], [[8, 408]] if gap else [])
    for source, keywords in holders(INDEX, terms):
        assert lincomp.guess(source, at=12, **keywords) == expected, source


def test_a_hole_in_the_index_or_the_terms_is_an_error():
    for index, terms in [([*INDEX[:6], *range(8, 14)], PELL), (INDEX, [*PELL[:5], None, *PELL[6:]])]:
        for source, keywords in holders(index, terms):
            with pytest.raises(ValueError, match=r"consecutive|not a number"):
                lincomp.find(source, **keywords)
    with pytest.raises(ValueError, match="consecutive"):
        lincomp.find({4: 1, 2: 2, 9: 4})


def test_the_sample_table_is_indexed_as_its_file_is():
    path = Path(__file__).parents[2] / "samples/pell.csv"
    for source in (path, pandas.read_csv(path), pandas.read_csv(path, index_col=0)):
        assert lincomp.guess(source, column="pell", at=12).values == [13860]


def test_a_list_with_a_gap(tmp_path):
    terms = [*PELL[:7], None, *PELL[8:]]
    expected = lincomp.guess(of_file(tmp_path, json.dumps(terms)))
    assert expected.corrections == [[7, 408]]
    floats = numpy.array(terms, dtype=float)
    masked = numpy.ma.masked_equal(PELL, 408)
    for source in (
        terms,
        tuple(terms),
        iter(terms),
        floats,
        masked,
        pandas.Series(terms),
        pandas.array(terms, "Int64"),
    ):
        assert lincomp.guess(source) == expected, source


def test_named_sequences_are_labelled_by_their_names(tmp_path):
    rows = {"ab": PELL, "cd": [3 * term for term in PELL[::-1]]}
    text = json.dumps(rows, indent=1)
    assert lincomp.find(rows, together=True) == lincomp.find(text, together=True)
    assert lincomp.find(rows, together=True).state == [PELL[:4], rows["cd"][:4]]
    for call in (lincomp.find, lincomp.guess):
        expected = call(of_file(tmp_path, "".join(f"{key}: {row}\n" for key, row in rows.items())), each=True)
        assert [found.label for found in expected] == ["ab", "cd"]
        assert call(rows, each=True) == call(pandas.DataFrame(rows), each=True) == expected
        assert [found.label for found in call(text, each=True)] == ["ab", "cd"]
        assert [found.first_index for found in call(pandas.DataFrame({"n": INDEX, **rows}), each=True)] == [1, 1]


def test_packets_are_the_same_in_every_form(tmp_path):
    payloads = [b"the wind is north", b"the rain is light", b"all is well, here"]
    packets = [b"\xaa\x2d\xd4" + bytes(lincomp.descramble(payload, standard="pn9")) for payload in payloads]
    file = of_file(tmp_path, "".join(packet.hex() + "\n" for packet in packets))
    expected = lincomp.identify(file, packets=True)
    arrays = [numpy.frombuffer(packet, "u1") for packet in packets]
    forms = [packets, arrays, numpy.array(arrays), numpy.array(arrays, "i8"), pandas.Series(packets)]
    forms += [[hold(packet) for packet in packets] for hold in (list, tuple, bytearray, memoryview, bytes.hex)]
    for source in [*forms, [pandas.Series(array) for array in arrays]]:
        assert lincomp.identify(source, packets=True) == expected, source
        assert [bytes(packet)[3:] for packet in lincomp.descramble(source, expected)] == payloads
    bits = [numpy.unpackbits(array, bitorder="little") for array in arrays]
    assert lincomp.identify(bits, packets=True).connection_hex == expected.connection_hex


def test_a_frame_of_transitions_is_a_signal(tmp_path):
    bits = lincomp.generate("lfsr", 300, standard="prbs9")
    changes = [(place * 1e-4, bit) for place, bit in enumerate(bits) if place == 0 or bit != bits[place - 1]]
    frame = pandas.DataFrame(changes, columns=["Time [s]", "Channel 0"])
    expected = lincomp.find(of_file(tmp_path, frame.to_csv(index=False)))
    assert expected.connection_hex == "0x221"
    assert lincomp.find(frame) == lincomp.find(frame.set_index("Time [s]")) == expected


def test_terms_keep_their_field():
    terms = lincomp.generate("lfsr", 30, minimal="x^2+x+3", field=7, state=[1, 2])
    for part in (terms[3:], terms[::2][1:], terms.values, pickle.loads(pickle.dumps(terms[:20]))):
        assert (lincomp.find(part).field, lincomp.find(part).complexity) == ("GF(7)", 2)
    elements = list(galois.GF(7)(terms.values))
    for gap in (0, 9):
        found = lincomp.guess([None if place == gap else term for place, term in enumerate(elements)])
        assert (found.field, found.corrections) == ("GF(7)", [[gap, terms[gap]]])
    assert lincomp.find(dict(enumerate(elements))).field == "GF(7)"


def test_narrow_floats_are_known_to_be_narrow():
    powers = numpy.array([3**n for n in range(18)], "f4")
    for source in (list(powers), pandas.DataFrame({"n": range(18), "a": powers})):
        with pytest.raises(ValueError, match="rounded"):
            lincomp.find(source)
    assert lincomp.find([2.0**n for n in range(-70, 200)], exact=True).recurrence == [2]
    assert lincomp.find([float(10**n) for n in range(40)], exact=True).recurrence == [10]


def test_sympy_gets_no_formula_for_an_exception():
    n = sympy.Symbol("n")
    assert lincomp.guess([5, *range(12)]).to_sympy().rhs == sympy.Piecewise((n - 1, n >= 1))
    assert lincomp.guess(range(12)).to_sympy().rhs == n
