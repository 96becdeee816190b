"""Each speed target, measured beside its peer or its baseline. Run it through scripts/bench."""

import os
import random
import sys
import time
import timeit
from collections.abc import Callable
from pathlib import Path

from harness import (
    RELEASE,
    Run,
    best,
    duration,
    faster,
    lincomp,
    peak_bytes,
    random_file,
    require,
    row,
    run,
    scratch,
    self_timed,
    slower,
)

BITS = ["--format", "bytes", "--only", "complexity,minimal_hex"]
POLYNOMIAL = ["--only", "complexity,minimal_polynomial"]
NTT_PRIME = 998244353
RANDOM = random.SystemRandom()


def lines(name: str, terms: list[int]) -> Path:
    return scratch(name, "".join(f"{term}\n" for term in terms).encode())


def determined(size: int, batch: int = 1) -> Path:
    """Random bytes whose last part has one minimal polynomial, since NTL promises nothing of the others."""
    while True:
        path = random_file(size * batch)
        if int(run([RELEASE / "lincomp-bench", "find", path, 2, batch]).lines[1]) <= 4 * size:
            return path


def against_ntl(work: str, ours: Run, theirs: Run, target: float) -> None:
    require(ours.lines == theirs.lines, work)
    faster(work, ours.seconds, "NTL", theirs.seconds, target)


def binary() -> None:
    path = determined(1250, 500)
    ours, theirs = self_timed("lincomp-bench", "find", path, 2, 500), self_timed("ntl", path, 2, 500)
    against_ntl("10^4 bits, in process", ours, theirs, 10)
    for power, target in [(6, 55), (7, 100)]:
        path = determined(10**power // 8)
        theirs, ours = self_timed("ntl", path, 2, 1), lincomp("find", path, *BITS)
        against_ntl(f"10^{power} bits", ours, theirs, target)
        against_ntl(f"10^{power} bits, `portable`", lincomp("find", path, *BITS, backend="portable"), theirs, 1)
    exact, past = (lincomp("find", random_file(size), *BITS).seconds for size in (2**20, 2**20 + 125))
    slower("2^23 + 1,000 bits", past, "2^23:", exact, 1.25)
    for work, flags in [("`profile` of 10^7 bits", []), ("the same with `--plot`", ["--plot", scratch("p.svg", b"")])]:
        slower(work, lincomp("profile", path, *flags).seconds, "`find`", ours.seconds, 1.5)

    path = random_file(10**8 // 8)
    one, two = lincomp("find", path, *BITS), lincomp("find", path, *BITS, threads=2)
    require(one.lines == two.lines, "one thread and two")
    slower("10^8 bits", one.seconds, "10^7:", ours.seconds, 16)
    faster("10^8 bits, two threads", two.seconds, "one:", one.seconds, 1.5)
    memory("10^8 bits", peak_bytes("find", path, *BITS), 10**8 // 8, 40)
    slower("`test jumps` on 10^8 bits", lincomp("test", "jumps", path).seconds, "`find`", one.seconds, 1)

    path = scratch("prbs31", b"")
    run([RELEASE / "lincomp", "generate", "lfsr", "--standard", "prbs31", "-n", 10**9, "--to", "bytes", "-o", path])
    register = lincomp("find", path, *BITS)
    require(register.lines[0] == "32", "inverted PRBS31")
    faster("10^9 bits of PRBS31", register.seconds, "10^8 random:", one.seconds, 10)
    memory("10^9 bits of PRBS31", peak_bytes("find", path, *BITS), 10**9 // 8, 3)


def memory(work: str, peak: int, size: int, target: float) -> None:
    row(f"{work}, memory", f"{peak / 1e6:.0f} MB", f"input {size / 1e6:.3g} MB", peak / size, f"<= {target}")


def huge() -> None:
    base, path = lincomp("find", random_file(10**8 // 8), *BITS), random_file(10**9 // 8)
    slower("10^9 bits", lincomp("find", path, *BITS).seconds, "10^8:", base.seconds, 15)
    row("10^9 bits, memory", "", "", peak_bytes("find", path, *BITS) / 2**30, "<= 5", " GiB")
    checked = lincomp("rueppel", "-n", 2**30, "--only", "holds")
    require(checked.lines == ["true"], "Rueppel's conjecture")
    peak = peak_bytes("rueppel", "-n", 2**30)
    row("`rueppel -n 2^30`, and its memory", duration(checked.seconds), "", peak / 2**30, "<= 8", " GiB")


def words(path: Path, modulus: object) -> list[object]:
    return ["find", path, "--word", "u64le", "--field", modulus, *POLYNOMIAL]


def primes() -> None:
    path = random_file(8 * 10**6)
    for name, modulus, target in [("2^60-93", 2**60 - 93, 6), ("10^9+7", 10**9 + 7, 7), (NTT_PRIME, NTT_PRIME, 12)]:
        ours = lincomp(*words(path, modulus))
        against_ntl(f"10^6 terms mod {name}", ours, self_timed("ntl", path, modulus, 1), target)
    path = random_file(8 * 10**7)
    slower(f"10^7 terms mod {NTT_PRIME}", lincomp(*words(path, NTT_PRIME)).seconds, "10^6:", ours.seconds, 16)
    row("the same, memory", "", "", peak_bytes(*words(path, NTT_PRIME)) / 10**7, "<= 100", " bytes a term")
    for count in (100, 1000):
        arguments = (random_file(8 * count * 500), NTT_PRIME, 500)
        ours, theirs = self_timed("lincomp-bench", "find", *arguments), self_timed("ntl", *arguments)
        against_ntl(f"{count} terms mod {NTT_PRIME}, in process", ours, theirs, 1)
    large = 2**255 - 19
    path = lines("large", [RANDOM.randrange(large) for _ in range(10**5)])
    ours = lincomp("find", path, "--field", large, *POLYNOMIAL)
    against_ntl("10^5 terms mod 2^255-19", ours, self_timed("ntl", path, large, 1), 2)

    path, flags = random_file(8 * 200_020), ["--word", "u64le", "--field", NTT_PRIME, "--take", 200_000]
    far = lincomp("predict", path, *flags, "--force", "--at", 10**18)
    slower("`predict --at 1e18`, order 10^5", far.seconds, "`find`", lincomp("find", path, *flags).seconds, 10)


def extensions() -> None:
    import galois

    for size, count in [(3**5, 2000), (2**8, 10**4)]:
        field = galois.GF(size)
        galois.berlekamp_massey(field.Random(20))
        while True:
            terms = [RANDOM.randrange(size) for _ in range(count)]
            ours = self_timed("lincomp-bench", "find", scratch("terms", bytes(terms)), size, 1)
            if int(ours.lines[0]) == count // 2 and not ours.lines[1].startswith("0,"):
                break
        start = time.perf_counter()
        theirs = galois.berlekamp_massey(field(terms))
        seconds = time.perf_counter() - start
        require(ours.lines[1] == ",".join(map(str, reversed(theirs.coeffs.tolist()))), field.name)
        faster(f"{field.name}, {count:,} terms, in process", ours.seconds, "galois", seconds, 100 if size == 256 else 1)
        path = scratch("terms", bytes(byte % size for byte in os.urandom(10**6)))
        flags = ["--word", "u8", "--field", size, *POLYNOMIAL]
        short, long = (lincomp("find", path, *flags, "--take", take).seconds for take in (10**5, 10**6))
        slower(f"{field.name}, 10^6 terms", long, "10^5:", short, 20)


def rationals() -> None:
    taps = [RANDOM.randint(-9, 9) for _ in range(499)] + [RANDOM.randint(1, 9)]
    terms = [RANDOM.randint(-9, 9) for _ in range(500)]
    while len(terms) < 1010:
        terms.append(sum(tap * term for tap, term in zip(taps, reversed(terms), strict=False)))
    ours = lincomp("find", lines("terms", terms), "--only", "connection_polynomial")
    script = (
        f"s = Ser({terms}); t = getwalltime(); d = denominator(bestapprPade(s)); print(getwalltime() - t);"
        "print(Vecrev(d / polcoef(d, 0))); quit"
    )
    milliseconds, theirs = run(["gp", "-qf", "-s", "2G", scratch("pade.gp", script.encode())]).lines
    require(theirs.strip("[]").replace(" ", "") == ours.lines[0], "PARI")
    faster("Q, order 500 from 1,010 terms", ours.seconds, "PARI", int(milliseconds) / 1000, 100)

    import sympy

    path = lines("primes", list(sympy.primerange(sympy.prime(10**4) + 1)))
    modular = lincomp("find", path, "--field", "2^61-1")
    slower("Q, the verdict on 10,000 primes", lincomp("find", path).seconds, "mod 2^61-1:", modular.seconds, 10)


def reading() -> None:
    kinds: dict[str, Callable[[int], str]] = {
        "text bits": lambda size: f"{RANDOM.getrandbits(size):0{size}b}",
        "bits in groups of 8": lambda size: " ".join(f"{byte:08b}" for byte in os.urandom(size // 9)),
        "a list of 0 and 1": lambda size: ", ".join(f"{RANDOM.getrandbits(size // 3):b}"),
        "a list of 9-digit numbers": lambda size: ", ".join(str(random.randrange(10**9)) for _ in range(size // 11)),
    }
    for kind, text in kinds.items():
        short, long = (scratch(f"text-{size}", text(size).encode()) for size in (5 * 10**6, 5 * 10**7))
        ours = self_timed("lincomp-bench", "read", long).seconds
        counting = best(lambda: run(["env", "LC_ALL=C.UTF-8", "wc", "-w", long]))  # noqa: B023
        slower(f"reading 50 MB of {kind}", ours, "`wc -w`", counting.seconds, 2)
        slower("the same", ours, "5 MB:", self_timed("lincomp-bench", "read", short).seconds, 12)
    short, long = (scratch(f"term-{size}", b"1, " + b"1234567891" * size) for size in (10**4, 10**5))
    seconds = [self_timed("lincomp-bench", "read", path).seconds for path in (long, short)]
    slower("reading a term of 10^6 digits", seconds[0], "10^5:", seconds[1], 25)


def randomness() -> None:
    path = random_file(10**9 // 8)
    for block in (5000, 500):
        sample = random_file(10**6 // 8 * (4 if block == 500 else 1))
        theirs = self_timed("lincomp-bench", "nistrs", sample, block)
        same = lincomp("test", "nist", sample, "--block", block, "--sts", "--only", "p_value")
        require(abs(float(same.lines[0]) - float(theirs.lines[0])) < 1e-9, "nistrs")
        ours = lincomp("test", "nist", path, "--block", block)
        scaled = theirs.seconds * path.stat().st_size / sample.stat().st_size
        faster(f"`test nist`, M = {block}, for 10^9 bits", ours.seconds, "nistrs", scaled, 400)
    faster("the same, two threads", lincomp("test", "nist", path, threads=2).seconds, "one:", ours.seconds, 1.7)
    peak = peak_bytes("test", "nist", "--take", 10**10, "--threads", 2, feed="cat /dev/urandom")
    row("10^10 bits from a pipe, memory", "", "", peak / 1e6, "<= 100", " MB")


def registers() -> None:
    counts = map(int, run([RELEASE / "lincomp-bench", "trials"]).lines)
    for work, target in [
        ("unknown register of degree 8 to 64, 10^5 bits, 2% wrong: successes", ">= 95"),
        ("known standard, 10^5 bits, 10% wrong: successes", ">= 95"),
        ("clean register of degree 2 to 1,000, 2L + 64 bits: successes", ">= 100"),
        ("1,000 random inputs, fair or 60:40: finds", "<= 0"),
    ]:
        row(f"`identify`, {work}", "", "", next(counts), target, "")
    stream, flags = scratch("prbs31", b""), ["--standard", "prbs31", "--to", "bytes"]
    run([RELEASE / "lincomp", "generate", "lfsr", *flags, "-n", 10**9, "-o", stream])
    clean = stream.read_bytes()[: 10**7 // 8]
    noisy = bytes(byte ^ (1 << random.randrange(8) if random.random() < 0.16 else 0) for byte in clean)
    finding = lincomp("find", random_file(10**5 // 8), *BITS).seconds
    for kind, data in [("random bits", os.urandom(len(noisy))), ("PRBS31, 2% wrong", noisy)]:
        seconds = [lincomp("identify", scratch("capture", data[: 10**power // 8])).seconds for power in (5, 6, 7)]
        slower(f"`identify`, 10^5 of {kind}", seconds[0], "`find`", finding, 100)
        slower("the same, 10^7", seconds[2], "10^6:", seconds[1], 12)
    md5 = best(lambda: run(["md5sum", stream])).seconds
    faster(
        "`generate lfsr`, 10^9 bits",
        lincomp("generate", "lfsr", *flags, "-n", 10**9, quiet=True).seconds,
        "`md5sum`",
        md5,
        1,
    )
    faster("`descramble`, 10^9 bits", lincomp("descramble", stream, *flags, quiet=True).seconds, "`md5sum`", md5, 1)
    row("the same, memory", "", "", peak_bytes("descramble", stream, *flags) / 1e6, "<= 20", " MB")


def python() -> None:
    import galois
    import numpy

    import lincomp as package

    path = random_file(10**7 // 8)
    program = lincomp("find", path, "--only", "complexity")
    packed = path.read_bytes()
    for kind, terms in [("`bytes`", packed), ("a NumPy array", numpy.unpackbits(numpy.frombuffer(packed, "u1")))]:
        require(str(package.complexity(terms)) == program.lines[0], kind)
        seconds = min(timeit.repeat(lambda: package.complexity(terms, threads=1), number=1, repeat=20))  # noqa: B023
        slower(f"Python, 10^7 bits as {kind}", seconds, "the program", program.seconds, 1.2)
    inputs = [galois.GF2.Random(20) for _ in range(2000)]
    lists = [terms.tolist() for terms in inputs]
    galois.berlekamp_massey(inputs[0])
    theirs = min(timeit.repeat(lambda: list(map(galois.berlekamp_massey, inputs)), number=1, repeat=3)) / 2000
    for kind, arguments in [("a list", lists), ("a galois array", inputs)]:
        ours = min(timeit.repeat(lambda: list(map(package.complexity, arguments)), number=1, repeat=3)) / 2000  # noqa: B023
        faster(f"Python, 20 bits as {kind}", ours, "galois", theirs, 10)


GROUPS = [binary, huge, primes, extensions, rationals, reading, randomness, registers, python]


def main(names: list[str]) -> None:
    known = {group.__name__: group for group in GROUPS}
    if not set(names) <= set(known):
        raise SystemExit(f"the groups are {', '.join(known)}")
    described = dict(
        line.partition(":")[::2] for line in Path("/proc/cpuinfo").read_text().replace("\t", "").split("\n")
    )
    print(f"{described.get('model name', '').strip()}, family {described.get('cpu family', '').strip()}")
    print(*run([RELEASE / "lincomp", "--version"]).lines)
    for name in names or known:
        print(f"\n| {name} | lincomp | against | figure | target |\n|---|---|---|---|---|")
        known[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
