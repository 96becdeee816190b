"""Every command and model, at a usual size and at ten times that, through the program, Python and the page.

The baseline T is `find` on 10^6 random terms modulo 998244353, and the jobs are sorted by their time at the larger
size. The page is timed under Node.js, if `scripts/web build` has been run.
"""

import json
import math
import os
import random
import shutil
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate
from typing import Any
from zlib import crc32

import captures
from harness import RELEASE, duration, in_process, lincomp, peak_bytes, run, scratch

PRIME = 998244353
RANDOM = random.SystemRandom()
WEB = RELEASE.parent.parent / "web"
MOST_TIME, MOST_MEMORY = 20, 12


@dataclass
class Task:
    name: str
    command: str
    size: int
    content: Callable[[int], bytes]
    settings: dict[str, Any] = field(default_factory=dict)
    # The setting that the size goes to, where it is not that of the input.
    sized: str | None = None


def listed(terms: Iterable[object]) -> bytes:
    return ", ".join(map(str, terms)).encode()


def each(term: Callable[[int], object]) -> Callable[[int], bytes]:
    return lambda count: listed(map(term, range(count)))


def run_on(first: Any, step: Callable[[Any, int], Any], shown: Callable[[Any], object] = str) -> Callable[[int], bytes]:
    return lambda count: listed(map(shown, accumulate(range(1, count), step, initial=first)))


def below(bound: int) -> Callable[[int], bytes]:
    return each(lambda _: RANDOM.randrange(bound))


def lines(count: int, bound: int) -> Callable[[int], bytes]:
    return lambda length: b"\n".join(below(bound)(length) for _ in range(count))


def seeded(draw: Callable[[random.Random], object]) -> Callable[[int], bytes]:
    def content(count: int) -> bytes:
        twister = random.Random(54321)
        return listed(draw(twister) for _ in range(count))

    return content


def partitions(count: int) -> bytes:
    ways = [1] + [0] * (count - 1)
    for part in range(1, count):
        for total in range(part, count):
            ways[total] += ways[total - part]
    return listed(ways)


def packets(check: Callable[[bytes], bytes]) -> Callable[[int], bytes]:
    return lambda count: "\n".join((own + check(own)).hex() for own in map(os.urandom, [12] * count)).encode()


def scrambled_text(size: int) -> bytes:
    flags = ["descramble", "--standard", "prbs23", "--format", "bytes", "--to", "hex"]
    return captures.output(str(RELEASE / "lincomp"), flags, captures.prose(RANDOM, size)).encode()


def chebyshev(n: int) -> str:
    return "".join(f"{(-1) ** k * math.comb(n - k, k) * 2 ** (n - 2 * k):+}*x^{n - 2 * k}" for k in range(n // 2 + 1))


BYTES, FIELD = {"format": "bytes"}, {"field": PRIME}
FIBONACCI = run_on((0, 1), lambda pair, _: (pair[1], sum(pair)), min)
CATALAN = run_on(1, lambda term, n: term * (4 * n - 2) // (n + 1))
BELL = run_on([1], lambda row, _: list(accumulate(row, initial=row[-1])), min)
ZIGZAG = run_on([1], lambda row, _: [0, *accumulate(reversed(row))], max)
TASKS = [
    Task("random bits", "find", 10**5, os.urandom, BYTES),
    Task("random terms mod p", "find", 10**4, below(PRIME), FIELD),
    Task("random terms mod 2^255-19", "find", 3000, below(2**255), {"field": "2^255-19"}),
    Task("random terms of GF(2^8)", "find", 10**4, os.urandom, {**BYTES, "field": "2^8"}),
    Task("random terms over Q", "find", 10**4, below(10**9)),
    Task("Fibonacci numbers", "find", 300, FIBONACCI),
    Task("random terms mod 2^32", "find", 10_001, below(2**32), {"mod": "2^32"}),
    Task("8 random lines", "find", 5000, lines(8, PRIME), {**FIELD, "together": True}),
    Task("random 4 by 4 matrices", "find", 32_000, below(PRIME), {**FIELD, "shape": "4x4"}),
    Task("32 random planes", "find", 80_000, os.urandom, {"word": "u32le", "planes": 32}),
    Task("terms mod p", "predict", 10**5, lambda _: FIBONACCI(8), FIELD, "n"),
    Task("a far Fibonacci number", "predict", 10**6, lambda _: FIBONACCI(8), {}, "at"),
    Task("random bits", "profile", 10**5, os.urandom, BYTES),
    Task("random bits", "ideal", 10**4, os.urandom, BYTES),
    Task("constant", "guess", 300, FIBONACCI),
    Task("constant, one term wrong", "guess", 1000, each(lambda n: n**3 + (n == 50))),
    Task("polynomial", "guess", 300, CATALAN),
    Task("polynomial, of fractions", "guess", 200, run_on(0, lambda term, n: term + Fraction(1, n))),
    Task("a far Catalan number", "guess", 10**5, lambda _: CATALAN(14), {}, "at"),
    Task("algebraic", "guess", 30, CATALAN, {"model": "algebraic"}),
    Task("product", "guess", 200, partitions),
    Task("divisors", "guess", 300, each(lambda n: sum(d for d in range(1, n + 2) if (n + 1) % d == 0))),
    Task("regular", "guess", 1000, each(int.bit_count)),
    Task("triangle", "guess", 300, lambda n: listed([math.comb(r, k) for r in range(80) for k in range(r + 1)][:n])),
    Task("transformed", "guess", 30, BELL),
    Task("differential", "guess", 30, ZIGZAG),
    Task("a parameter", "guess", 10, each(chebyshev)),
    Task("modular", "guess", 1000, run_on(7, lambda state, _: (1_103_515_247 * state + 3) % 2**32)),
    Task("truncated", "guess", 100, run_on(7, lambda state, _: (state * 3**39 + 1) % 2**64, lambda state: state >> 32)),
    Task("mt19937", "guess", 700, seeded(random.Random.random)),
    Task("dice from a seed", "guess", 30, seeded(lambda twister: twister.randint(0, 5)), {"range": 6}),
    Task("secure dice", "guess", 30, below(6), {"range": 6}),
    Task("random digits", "guess", 1000, below(10)),
    Task("random words", "guess", 1000, below(2**32)),
    Task("random bits", "identify", 10**4, os.urandom, BYTES),
    Task("scrambled text", "identify", 10**4, scrambled_text),
    Task("a recording", "identify", 3, lambda seconds: captures.recording(RANDOM, seconds)),
    Task("bytes", "descramble", 10**6, os.urandom, {**BYTES, "standard": "prbs31"}),
    Task("CRC-32", "checksum", 1000, packets(lambda message: crc32(message).to_bytes(4, "little"))),
    Task("no check", "checksum", 1000, packets(lambda _: b"")),
    Task("random bytes", "test", 10**5, os.urandom, BYTES),
    Task("its statements", "rueppel", 10**6, bytes, {}, "n"),
]


def best(job: Callable[[], float]) -> float:
    first = job()
    return first if first > 2 else min(first, job(), job())


def measured(task: Task, size: int) -> list[float]:
    """The program's seconds and bytes, and the seconds in Python and in the page."""
    import lincomp as package

    settings = {**task.settings, **({task.sized: size} if task.sized else {})}
    path = scratch("input", task.content(size))
    sources = [] if task.command == "rueppel" else [path]
    flags = [
        ("-n" if name == "n" else f"--{name}") + ("" if own is True else f"={own}") for name, own in settings.items()
    ]
    arguments = [task.command, *sources, *flags]
    in_python = in_process(lambda: str(getattr(package, task.command)(*sources, **settings, threads=1)))
    in_page = ["node", WEB / "tests" / "time.js", task.command, json.dumps(settings), path]
    has_page = shutil.which("node") and (WEB / "generated").exists()
    return [
        best(lambda: lincomp(*arguments, quiet=True)().seconds),
        peak_bytes(*arguments),
        best(lambda: in_python().seconds),
        float(run(in_page).lines[0]) if has_page else math.nan,
    ]


def surface() -> None:
    warnings.simplefilter("ignore")
    unit = measured(Task("T", "find", 0, os.urandom, {**FIELD, "word": "u64le"}), 8 * 10**6)[0]
    print(
        f"T is {duration(unit)}. After each larger size's time come those of Python and the page, over the program's."
    )
    results = [(task, measured(task, task.size), measured(task, 10 * task.size)) for task in TASKS]
    for task, usual, tenfold in sorted(results, key=lambda result: -result[2][0]):
        time, memory = tenfold[0] / usual[0], tenfold[1] / usual[1]
        mark = " **too steep**" if time > MOST_TIME or memory > MOST_MEMORY else ""
        others = f"Python {tenfold[2] / tenfold[0]:.1f}, page {tenfold[3] / tenfold[0]:.1f}"
        print(
            f"| `{task.command}`, {task.name}, size {10 * task.size:,} | {tenfold[0] / unit:.2f} T; {others}"
            f" | a tenth: {usual[0] / unit:.2f} T | {time:.1f}x the time, {memory:.1f}x the memory{mark} |"
        )
