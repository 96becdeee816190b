"""Makes captures whose data is known, and counts how often `identify` and its `undo` give that data back.

    python3 bench/captures.py PROGRAM TRIALS [SEED]

It also counts the finds in bits that have no register. The scramblers here share nothing with the library.
"""

import io
import json
import random
import subprocess
import sys
import wave
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache, partial
from random import Random
from typing import Any

Bits = list[int]
WORDS = "the of and to in wind rain level sensor report battery station north normal from with was at by it"


@dataclass
class Capture:
    content: bytes
    # The keys that the report must have, and what `undo` must give.
    keys: dict[str, Any]
    data: Bits
    flags: list[str] = field(default_factory=list)
    # The bits at the start that cannot be undone, and those anywhere that may differ.
    lead: int = 0
    tolerance: int = 0


def is_irreducible(polynomial: int) -> bool:
    """No factor of degree d divides it if it is prime to x^(2^d) + x."""

    def remainder(a: int, b: int) -> int:
        while a.bit_length() >= b.bit_length():
            a ^= b << (a.bit_length() - b.bit_length())
        return a

    power = 2
    for _ in range((polynomial.bit_length() - 1) // 2):
        power = remainder(int(f"{power:b}", 4), polynomial)
        a, b = polynomial, power ^ 2
        while b:
            a, b = b, remainder(a, b)
        if a != 1:
            return False
    return True


def keystream(connection: int, state: int, count: int) -> Bits:
    return self_synchronised(connection, state, [0] * count)


def self_synchronised(connection: int, history: int, data: Bits) -> Bits:
    """Bit d - 1 of the history is the output of d steps ago."""
    output = []
    whole = (1 << connection.bit_length()) - 1
    for bit in data:
        output.append(bit ^ (history & connection >> 1).bit_count() & 1)
        history = (history << 1 | output[-1]) & whole
    return output


def is_scrambler(polynomial: int) -> bool:
    """Irreducible, and of a period that is not so short that the output merely repeats."""
    start = "".join(map(str, keystream(polynomial, 1, 400)))
    return is_irreducible(polynomial) and start.find(start[:150], 1) < 0


def register(rng: Random, least: int, most: int) -> int:
    degree = rng.randint(least, most)
    while not is_scrambler(polynomial := rng.getrandbits(degree) | 1 << degree | 1):
        pass
    return polynomial


@cache
def trinomials() -> list[int]:
    return list(
        filter(is_scrambler, (1 << degree | 1 << tap | 1 for degree in range(9, 65) for tap in range(1, degree)))
    )


def key(rng: Random, connection: int, count: int) -> Bits:
    return keystream(connection, rng.randrange(1, 1 << connection.bit_length() - 1), count)


def coins(rng: Random, count: int, ones: float = 0.5) -> Bits:
    return [int(rng.random() < ones) for _ in range(count)]


def xor(a: Bits, b: Bits) -> Bits:
    return [x ^ y for x, y in zip(a, b, strict=True)]


def bits_of(numbers: Iterable[int], width: int = 8, order: str = "msb") -> Bits:
    places = range(width) if order == "lsb" else range(width - 1, -1, -1)
    return [number >> place & 1 for number in numbers for place in places]


def numbers_of(bits: Bits, width: int = 8, order: str = "msb") -> list[int]:
    words = (bits[start : start + width] for start in range(0, len(bits), width))
    return [int("".join(map(str, word[::-1] if order == "lsb" else word)), 2) for word in words]


def as_text(bits: Bits) -> bytes:
    return "".join(map(str, bits)).encode()


def as_hex(bits: Bits, order: str = "msb") -> bytes:
    return bytes(numbers_of(bits, 8, order)).hex(" ").encode()


def prose(rng: Random, count: int) -> bytes:
    text = ""
    while len(text) < count:
        text += " ".join(rng.choices(WORDS.split(), k=rng.randint(5, 10))).capitalize() + f" {rng.randrange(1000)}.\n"
    return text[:count].encode()


def words(rng: Random) -> Capture:
    connection, width, order = register(rng, 9, 32), rng.randint(9, 32), rng.choice(["msb", "lsb"])
    mask = rng.choice([0, 1 << width - 1, rng.getrandbits(width)])
    listed = [word ^ mask for word in numbers_of(key(rng, connection, 64 * width), width, order)]
    keys = {"connection_hex": hex(connection), "width": width, "bit_order": order}
    return Capture("\n".join(map(rng.choice([str, hex]), listed)).encode(), keys, [0] * 64 * width)


def states(rng: Random) -> Capture:
    connection = register(rng, 9, 32)
    length = connection.bit_length() - 1
    whole, taps = (1 << length) - 1, connection >> 1
    left = int(f"{taps:0{length}b}"[::-1], 2)
    steps: dict[str, tuple[int, Callable[[int], int]]] = {
        "galois_right": (taps, lambda r: r >> 1 ^ (r & 1) * taps),
        "galois_left": (left, lambda r: r << 1 & whole ^ (r >> length - 1) * left),
        "fibonacci": (taps, lambda r: r << 1 & whole | (r & taps).bit_count() & 1),
    }
    notation = rng.choice(sorted(steps))
    mask, step = steps[notation]
    listed = [rng.randrange(1, whole)]
    while len(listed) < (128 if notation == "fibonacci" else 40):
        listed.append(step(listed[-1]))
    keys = {"states": {"notation": notation, "length": length, "mask": hex(mask), "seed": hex(listed[0])}}
    return Capture(" ".join(map(hex, listed)).encode(), keys, [0] * len(listed) * length)


def frames(rng: Random) -> Capture:
    """Each has a fixed header, and six bytes of payload among zeros. Half of the captures start inside a frame."""
    connection, order = register(rng, 9, 32), rng.choice(["msb", "lsb"])
    length, header = 8 * rng.randint(64, 512), coins(rng, rng.choice([0, 16, 32, 96]))
    whitening = [0] * len(header) + key(rng, connection, length - len(header))
    data: Bits = []
    for _ in range(count := rng.randint(3, 12)):
        data += (header + [0] * 256 + coins(rng, 48) + [0] * length)[:length]
    start = rng.choice([0, 8 * rng.randrange(20, length // 8 - 4)])
    keys = {"connection_hex": hex(connection), "frame": length}
    return Capture(as_hex(xor(data, whitening * count)[start:], order), keys, data[start:])


def slips(rng: Random) -> Capture:
    connection = register(rng, 9, 32)
    wrong = coins(rng, 10_000, 0.01)
    bits = xor(key(rng, connection, 10_000), wrong)
    for place in sorted(rng.sample(range(500, 9500, 300), 3), reverse=True):
        count = rng.choice([1, 1, 2, 5])
        bits[place : place + count] = bits[place : place + count] * rng.choice([0, 2])
    # A wrong bit may be lost in a slip, or be taken for part of it.
    return Capture(as_text(bits), {"connection_hex": hex(connection), "slips": 3}, wrong, tolerance=6)


def samples(rng: Random) -> Capture:
    connection = register(rng, 9, 32)
    rate = rng.choice([rng.randint(3, 16), rng.uniform(3, 16)])
    bits = key(rng, connection, 400)
    sampled = [bits[int(place / rate)] for place in range(int(400 * rate))]
    return Capture(as_text(sampled), {"connection_hex": hex(connection), "interleave": 1, "errors": 0}, [0] * 400)


def scrambled(rng: Random, connection: int, data: Bits, is_additive: bool, order: str | None, kind: str) -> Capture:
    if is_additive:
        bits = xor(data, key(rng, connection, len(data)))
    else:
        bits = self_synchronised(connection, rng.getrandbits(64), data)
    keys = {"connection_hex": hex(connection), "self_synchronising": not is_additive, "data": kind}
    lead = 0 if is_additive else connection.bit_length() - 1
    return Capture(as_hex(bits, order) if order else as_text(bits), keys, data, lead=lead)


def text(is_additive: bool, rng: Random) -> Capture:
    order = rng.choice(["msb", "lsb"])
    return scrambled(rng, register(rng, 9, 32), bits_of(prose(rng, 400), 8, order), is_additive, order, "text")


def biased(is_additive: bool, count: int, ones: float, rng: Random) -> Capture:
    order = rng.choice(["msb", "lsb", None])
    return scrambled(rng, rng.choice(trinomials()), coins(rng, count, ones), is_additive, order, "biased")


CAPTURES: dict[str, Callable[[Random], Capture]] = {
    "words of 9 to 32 bits, some with a mask": words,
    "a register's states": states,
    "frames": frames,
    "three slips, 1% wrong": slips,
    "3 to 16 samples a bit": samples,
    "400 bytes of text, additive": partial(text, True),
    "400 bytes of text, self-synchronising": partial(text, False),
    "6,000 bits with 40% ones, self-synchronising": partial(biased, False, 6000, 0.4),
    "56,000 bits with 30% ones, additive": partial(biased, True, 56_000, 0.3),
}


def recording(rng: Random, seconds: int) -> bytes:
    """A WAV file at 48 kHz. Each second has a burst of text under G3RUH's scrambler at 9600 baud, in louder noise."""
    samples: list[float] = []
    for _ in range(seconds):
        burst = self_synchronised(0x21001, rng.getrandbits(17), [0] * 64 + bits_of(prose(rng, 200)))
        samples += [rng.gauss(0, 30) for _ in range(20_000)]
        samples += [rng.gauss(40 * bit - 20, 8) for bit in burst for _ in range(5)]
        samples += [rng.gauss(0, 30) for _ in range(-len(samples) % 48_000)]
    file = io.BytesIO()
    with wave.open(file, "wb") as writer:
        writer.setparams((1, 1, 48_000, 0, "NONE", ""))
        writer.writeframes(bytes(min(max(round(128 + sample), 0), 255) for sample in samples))
    return file.getvalue()


def long_runs(rng: Random) -> bytes:
    return as_text(self_synchronised(0b11, 0, coins(rng, 1000, rng.uniform(0.02, 0.1))))


def fixed_header(rng: Random) -> bytes:
    header = rng.randbytes(12)
    return b"".join(header + rng.randbytes(4) for _ in range(16)).hex(" ").encode()


WITHOUT_REGISTER: dict[str, Callable[[Random], bytes]] = {
    "each bit 4 times": lambda rng: as_text([bit for bit in coins(rng, 256) for _ in range(4)]),
    "each bit 8 times": lambda rng: as_text([bit for bit in coins(rng, 32) for _ in range(8)]),
    "Manchester": lambda rng: as_text([chip for bit in coins(rng, 512) for chip in (bit, 1 - bit)]),
    "long runs": long_runs,
    "a fixed header": fixed_header,
    "one packet four times": lambda rng: b"0x" + (rng.randbytes(12) * 4).hex().encode(),
    "small words": lambda rng: b"0x" + b"".join(rng.randbytes(1) + bytes(3) for _ in range(100)).hex().encode(),
    "prose": lambda rng: b"0x" + prose(rng, 600).hex().encode(),
    "fair bits": lambda rng: b"0x" + rng.randbytes(8 << rng.randrange(9)).hex().encode(),
    "biased bits": lambda rng: as_text(coins(rng, 64 << rng.randrange(9), rng.uniform(0.02, 0.48))),
}


def output(program: str, arguments: list[str], content: bytes) -> str:
    ran = subprocess.run([program, *arguments, "--threads", "1"], input=content, capture_output=True, check=False)
    if ran.returncode not in (0, 1):
        raise SystemExit(f"{arguments} failed: {ran.stderr.decode()}")
    return ran.stdout.decode()


def fault(program: str, capture: Capture) -> str | None:
    """What went wrong, if anything did."""
    report = json.loads(output(program, ["identify", "--json", *capture.flags], capture.content))
    if not report["found"]:
        return "nothing was found"
    report["slips"] = len(report["slips"])
    if not report["states"]:
        # A polynomial in x^k is k interleaved streams of a shorter one.
        delays = [delay for delay, term in enumerate(report["connection_polynomial"]) if int(term)]
        report["connection_hex"] = hex(sum(1 << delay * report["interleave"] for delay in delays))
    for name, wanted in capture.keys.items():
        if report[name] != wanted:
            return f"{name} is {report[name]}, and not {wanted}"
    data = output(program, report["undo"], capture.content).strip()
    if len(data) != len(capture.data):
        return f"undo gives {len(data)} bits, and not {len(capture.data)}"
    wrong = [place for place in range(capture.lead, len(data)) if int(data[place]) != capture.data[place]]
    return f"undo gives {len(wrong)} wrong bits, from {wrong[0]}" if len(wrong) > capture.tolerance else None


def is_found(program: str, content: bytes) -> bool:
    return output(program, ["identify", "--only", "found"], content).strip() == "true"


def successes(program: str, kind: str, trials: int, seed: int) -> int:
    def trial(number: int) -> bool:
        why = fault(program, CAPTURES[kind](Random(seed + number)))
        if why:
            print(f"{kind}, seed {seed + number}: {why}", file=sys.stderr)
        return why is None

    with ThreadPoolExecutor(2) as pool:
        return sum(pool.map(trial, range(trials)))


def false_finds(program: str, kind: str, trials: int, seed: int) -> int:
    contents = (WITHOUT_REGISTER[kind](Random(seed + number)) for number in range(trials))
    with ThreadPoolExecutor(2) as pool:
        return sum(pool.map(partial(is_found, program), contents))


def main(program: str, trials: int, seed: int) -> None:
    for kind in CAPTURES:
        print(f"{kind}: {successes(program, kind, trials, seed)} of {trials} undone", flush=True)
    for kind in WITHOUT_REGISTER:
        print(f"{kind}: {false_finds(program, kind, trials, seed)} of {trials} found", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]) if sys.argv[3:] else random.SystemRandom().getrandbits(32))
