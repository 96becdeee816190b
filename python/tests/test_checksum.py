"""Checks in packets: the forms of logs, the emitted functions, and whitening."""

import binascii
import ctypes
import random
import shutil
import subprocess
import zlib

import pytest

import lincomp

PN9 = lincomp.generate("lfsr", 800, standard="pn9").to_bytes("lsb")


def xmodem(message, init=0):
    return binascii.crc_hqx(message, init).to_bytes(2)


def digest(message):
    total, key = 0, 0x3E
    for bit in f"{int.from_bytes(message):0{8 * len(message)}b}":
        total, key = total ^ key * int(bit), key >> 1 ^ 0x98 * (key & 1)
    return bytes([total ^ 0x64])


def swapped_nibble_sum(message):
    return bytes.fromhex(f"{sum(int(digit, 16) for digit in message.hex()) % 256:02x}"[::-1])


def whitened(message):
    return b"\xd3\x91" + bytes(a ^ b for a, b in zip(message + xmodem(message, 0xFFFF), PN9, strict=False))


# Each has the way to make a packet, its lengths, and the bytes of the check.
KINDS = {
    "crc": (lambda message: message + zlib.crc32(message).to_bytes(4, "little"), [5, 9, 12], slice(-4, None)),
    "crc first": (lambda message: xmodem(message, 0x1234) + message, [6], slice(2)),
    "crc inverted": (
        lambda message: bytes(255 - byte for byte in message + xmodem(message)),
        [5, 8, 9],
        slice(-2, None),
    ),
    "crc whitened": (whitened, [5, 9, 12], slice(-2, None)),
    "digest": (lambda message: message + digest(message), [5], slice(-1, None)),
    "sum": (lambda message: b"\x02" + message + bytes([-sum(message) % 256, 3]), [4, 7], slice(-2, -1)),
    "sum of 16 bits": (lambda message: message + sum(message).to_bytes(2, "little"), [30], slice(-2, None)),
    "sum with its carries": (lambda message: message + bytes([(sum(message) - 1) % 255 + 1]), [6], slice(-1, None)),
    "sum in ones' complement": (lambda message: message + bytes([-sum(message) % 255]), [5, 7], slice(-1, None)),
    "sum of nibbles, swapped": (lambda message: message + swapped_nibble_sum(message), [14], slice(-1, None)),
    "xor": (lambda message: message + bytes([message[0] ^ message[1] ^ message[2]]), [3], slice(-1, None)),
}


def packets(name, count=18, seed=1):
    make, lengths, _ = KINDS[name]
    generator = random.Random(seed)
    return [make(generator.randbytes(lengths[number % len(lengths)])) for number in range(count)]


@pytest.mark.parametrize("name", KINDS)
def test_a_check_is_filled_in_and_its_python_agrees(name):
    others, field = packets(name, seed=2), KINDS[name][2]
    blank = bytearray(others[1])
    blank[field] = bytes(len(blank[field]))
    found = lincomp.checksum(packets(name), complete=blank, emit="python")
    assert (found.checks[0]["kind"], found.completed, found.outliers) == (name.split()[0], [others[1].hex()], [])
    names = {}
    exec(found.program, names)
    assert [names["checksum"](packet) for packet in others] == [int.from_bytes(packet[field]) for packet in others]


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
@pytest.mark.parametrize("name", KINDS)
def test_the_emitted_c_agrees(name, tmp_path):
    (tmp_path / "check.c").write_text(lincomp.checksum(packets(name), emit="c").program)
    subprocess.run(
        ["cc", "-Wall", "-Werror", "-shared", "-fPIC", "-o", "check.so", "check.c"], cwd=tmp_path, check=True
    )
    function = ctypes.CDLL(str(tmp_path / "check.so")).checksum
    function.restype, function.argtypes = ctypes.c_uint64, [ctypes.c_char_p, ctypes.c_uint64]
    for packet in packets(name, seed=2):
        assert function(packet, 8 * len(packet)) == int.from_bytes(packet[KINDS[name][2]])


@pytest.mark.parametrize(
    "line",
    [
        lambda packet: f"{{{8 * len(packet)}}}{packet.hex()}",
        lambda packet: f"time  : 2026-05-01 12:00:01\nmodel : flex\ncodes : {{{8 * len(packet)}}}{packet.hex()}",
        lambda packet: f"bitbuffer:: Number of rows: 1\n[00] {{{8 * len(packet)}}} {packet.hex(' ')}",
        lambda packet: f"{packet.hex()}\t[Pause: 1234 samples]",
        lambda packet: "".join(f"{byte:08b}" for byte in packet) + " [Pause: 9 samples]",
        lambda packet: f"12:00:01.123 -> {packet.hex(' ').upper()}",
        lambda packet: f"[2026-05-01 12:00:01] RX: {packet.hex(':')}",
        lambda packet: "".join(f"[{byte:02X}]" for byte in packet),
        lambda packet: ", ".join(f"0x{byte:02x}" for byte in packet),
    ],
)
def test_each_form_of_log_gives_the_same_check(line):
    assert lincomp.checksum("\n".join(map(line, packets("crc")))).checks == lincomp.checksum(packets("crc")).checks


def test_wrong_lines_are_named_by_their_lines_and_a_line_that_is_no_packet_is_an_error():
    lines = ["# a log", "", *(packet.hex() for packet in packets("crc"))]
    lines[5:5] = ["00" + lines[4][2:], "0123456789"]
    assert lincomp.checksum("\n".join(lines)).outliers == [6, 7]
    with pytest.raises(ValueError, match="line 4"):
        lincomp.checksum("\n".join([*lines[:3], "timeout", *lines[3:]]))


def test_identify_finds_whitening_through_the_check_and_undoes_it():
    given = packets("crc whitened")
    found = lincomp.identify(given, packets=True)
    assert ("pn9" in found.standards, found.header, found.confirmed_by) == (True, 16, "crc-16-ccitt")
    for data in (terms.to_bytes() for terms in lincomp.descramble(given, found)):
        assert data[-2:] == xmodem(data[2:-2], 0xFFFF)


def test_an_xor_that_any_byte_could_be_is_put_last_and_doubted():
    lines = "7af2af32bf33 7af29b338a7c 7af28e309c17 7af2972d9881 a9f2923251b0 05f2af35c755 10f2a036de82 10f2aa32d0da"
    lines += " 34f28e2dcf32 0ff2a92bd596 0ff2a72ada71 76f2b62cb4c9 dcf2b92914db"
    found = lincomp.checksum(lines.replace(" ", "\n"))
    assert ([(check["kind"], check["start"]) for check in found.checks], found.doubts) == ([("xor", 32)], ["place"])


def test_a_packet_past_the_limit_is_refused():
    with pytest.raises(ValueError, match="limit of 4096 bytes"):
        lincomp.checksum([bytes(5000), b"\x01" * 5000])
