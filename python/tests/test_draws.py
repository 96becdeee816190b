"""Draws from a range, symbols and tokens, from Python's and NumPy's own generators."""

import random

import numpy
import pytest

import lincomp


@pytest.mark.parametrize("seed", [0, 31337, 2**20])
def test_a_seed_is_found_and_its_clone_goes_on(seed):
    generator = random.Random(seed)
    found = lincomp.guess([generator.randint(1, 6) for _ in range(30)], range=(1, 6))
    assert (found.seed, found.calls, found.doubts) == (seed, ["Python: randint(1, 6)"], [])
    assert found.to_random().random() == generator.random()


def test_numpys_clone_goes_on():
    generator = numpy.random.RandomState(1_798_765_432)
    found = lincomp.guess(generator.randint(0, 10, 25), range="0..9", seed_range="2027-01-01..2027-01-01")
    assert found.seed == 1_798_765_432
    assert list(found.to_random().randint(0, 10, 700)) == list(generator.randint(0, 10, 700))


def test_a_clone_from_any_point_in_the_stream_goes_on():
    generator = random.Random(2**70)
    generator.randbytes(1000)
    found = lincomp.guess([generator.uniform(-5, 5) for _ in range(630)], range=(-5, 5))
    assert (found.seed, found.to_random().getrandbits(99)) == (None, generator.getrandbits(99))


def test_letters_and_tokens_are_answered_in_their_form():
    generator = random.Random(77)
    codes = ["".join(generator.choice("ACGT") for _ in range(8)) for _ in range(6)]
    assert lincomp.guess(codes[:4], 2, alphabet="ACGT").values == codes[4:]
    tokens = [generator.randbytes(16).hex() for _ in range(160)]
    assert lincomp.guess("\n".join(tokens[:158]), 2).values == tokens[158:]


@pytest.mark.parametrize(
    ("draw", "given", "settings"),
    [
        (lambda generator: generator.randbytes(8).hex(), 320, {}),
        (lambda generator: generator.randbytes(4).hex(), 630, {}),
        (lambda generator: f"{generator.getrandbits(32):x}", 630, {}),
        (lambda generator: f"{generator.randrange(1000):03d}", 30, {"range": 1000}),
    ],
)
def test_hex_words_and_padded_codes_are_answered_in_their_form(draw, given, settings):
    generator = random.Random(9)
    outputs = [draw(generator) for _ in range(given + 40)]
    assert lincomp.guess("\n".join(outputs[:given]), 40, **settings).values == outputs[given:]


@pytest.mark.parametrize("size", [2**32, 9 * 10**9, 2**64 - 1])
def test_a_seed_is_found_from_a_range_wider_than_a_word(size):
    generator = random.Random(5000)
    found = lincomp.guess([generator.randrange(size) for _ in range(4)], 3, range=(0, size - 1), seed_range=(0, 9999))
    assert (found.seed, found.values) == (5000, [generator.randrange(size) for _ in range(3)])


def test_an_output_outside_its_range_or_alphabet_names_its_line():
    with pytest.raises(ValueError, match=r"line 3.*7"):
        lincomp.guess("1\n2\n7\n", range=(1, 6))
    with pytest.raises(ValueError, match=r"line 2.*alphabet"):
        lincomp.guess("AC\nGU\n", alphabet="ACGT")


def test_a_search_of_hours_is_refused_before_it_starts():
    with pytest.raises(ValueError, match="hours"):
        lincomp.guess([random.Random(n).randint(1, 100) for n in range(20)], range=(1, 100), seed_range=(0, 2**50))
