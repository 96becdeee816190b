import pickle
import random

import numpy
import pytest

import lincomp


def key(count, standard="prbs15"):
    return list(lincomp.generate("lfsr", count, standard=standard))


def whitened(data, standard="ccsds"):
    return lincomp.descramble(data, standard=standard).to_bytes()


def test_what_identify_finds_undoes_frames_even_after_pickling():
    rng = random.Random(1)
    frames = [b"\x1a\xcf\xfc\x1d" + bytes(20) + rng.randbytes(4) + bytes(72) for _ in range(5)]
    capture = b"".join(frame[:4] + whitened(frame[4:]) for frame in frames)
    found = lincomp.identify(capture)
    assert (found.frame, found.header, found.offsets, found.data) == (800, 32, {"ccsds": 0}, "constant")
    assert lincomp.descramble(capture, pickle.loads(pickle.dumps(found))).to_bytes() == b"".join(frames)
    assert found._repr_svg_().startswith("<svg")


@pytest.mark.parametrize("make", [list, tuple, numpy.array, lambda numbers: " ".join(map(str, numbers))])
def test_words_and_soft_symbols_need_no_keywords(make):
    bits = key(1200)
    words = [int("".join(map(str, bits[start : start + 12])), 2) ^ 0x800 for start in range(0, 1200, 12)]
    rng = random.Random(2)
    soft = [(1 - 2 * bit) * rng.uniform(0.2, 1.3) for bit in bits]
    for numbers, width, mask in [(words, 12, "0x800"), (soft, None, None)]:
        found = lincomp.identify(make(numbers))
        assert (found.connection_hex, found.width, found.word_mask, found.notes) == ("0xc001", width, mask, [])
        assert list(lincomp.descramble(make(numbers), found)) == [0] * 1200


def test_packets_are_a_list_on_both_sides():
    payloads = [b"the wind is north", b"the rain is light today", b"all is well here"]
    packets = [b"\xaa\x2d\xd4" + whitened(payload, "pn9") for payload in payloads]
    found = lincomp.identify(packets, packets=True)
    assert [packet.to_bytes()[3:] for packet in lincomp.descramble(packets, found)] == payloads
    after_sync = lincomp.descramble(packets, standard="cc1101", packets=True, sync=b"\x2d\xd4")
    assert [packet.to_bytes() for packet in after_sync] == payloads


def test_slips_are_pairs():
    bits = key(900)
    del bits[400]
    found = lincomp.identify(bits)
    assert [count for _, count in found.slips] == [-1]
    assert list(lincomp.descramble(bits, standard="prbs15", slips=found.slips)) == [0] * 900


def test_registers_are_named_as_datasheets_do():
    expected = lincomp.generate("lfsr", 40, standard="prbs7")
    for naming in [
        {"fibonacci": (7, 6), "seed": 0x7F},
        {"galois_right": 0x60, "seed": 0x3F},
        {"galois_left": 3, "length": 7, "seed": 0x7E},
        {"gnuradio": (3, 0x7F, 6)},
    ]:
        assert list(lincomp.generate("lfsr", 40, **naming)) == list(expected)
    assert lincomp.generate("lfsr", 16, standard="ble", channel=37).to_bytes().hex() == "8dd2"


def test_nothing_found_cannot_be_removed_and_packets_are_not_for_find():
    with pytest.raises(ValueError, match="no register"):
        lincomp.descramble(b"abcd", lincomp.identify(b"abcd"))
    with pytest.raises(ValueError, match="packets"):
        lincomp.find("0101\n0110", packets=True)
