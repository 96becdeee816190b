"""The released names keep working. A new release adds to the file of them, and nothing in it is changed or removed."""

import inspect
import json
import pickle
from operator import attrgetter
from pathlib import Path

import pytest

import lincomp
import lincomp.dask

NAMES = [json.loads(line) for line in (Path(__file__).parent / "released-names.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("released", NAMES, ids=lambda released: released["name"])
def test_each_name_is_there_and_takes_its_arguments(released):
    found = attrgetter(released["name"])(lincomp)
    if "positional" in released:
        signature = inspect.signature(found)
        own = ["self"] if "self" in signature.parameters else []
        assert list(signature.parameters)[: len(own + released["positional"])] == own + released["positional"]
        signature.bind(*own, *released["positional"], **dict.fromkeys(released["keywords"]))
        signature.bind(*own, *released["positional"][: released["required"]])


def test_each_keyword_about_reading_and_registers_works():
    table = {"format": "table", "column": 2, "decimal": "comma", "exact": True, "field": 9, "modulus": "x^2+1"}
    assert lincomp.find("1;1,0\n2;2,0\n3;1,0", **table).recurrence == [2]
    words = {"word": "u16le", "bit": 0, "bit_order": "msb", "skip": 1, "step": 2, "take": 2, "first_index": 5}
    assert lincomp.predict(bytes([1, 0] * 8), **words, force=True).values == [1]
    terms = lincomp.generate("lfsr", 8, connection=0x13, state="1001", invert=True, field=2, modulus=None)
    assert terms == lincomp.generate("lfsr", 8, minimal=0x19, state=[1, 0, 0, 1], invert=True)
    assert (terms.field, terms.modulus, terms.first_index, terms.format, terms.notes) == ("GF(2)", None, 0, "list", [])
    assert terms.input == "a list" and lincomp.Synthesizer(7).field == "GF(7)"


def test_the_results_of_the_second_release_still_open():
    """The file holds each result, with the values that it had. It was written once, and is never written again."""
    stored = pickle.loads((Path(__file__).parent / "second-release.pickle").read_bytes())
    assert {type(result).__name__ for result, _, _ in stored} == {"Guess", "Recurrence", "Prediction", "Identification"}
    for result, values, text in stored:
        assert (result.to_dict(), str(result)) == (values, text) and repr(result).startswith(type(result).__name__)
    found = next(result for result, _, _ in stored if isinstance(result, lincomp.Identification))
    assert found.undo_settings["packets"] is True and found.undo_settings["connection"] == found.connection_hex
    assert str(stored[0][0].to_sympy()) == "Eq((n + 1)*a(n), (4*n - 2)*a(n - 1))"
