"""Each job, measured beside its peer or its baseline. Run it through scripts/bench."""

import os
import random
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import captures
import flint_peer
from guessing import generators, guessing, parameter, rings
from harness import (
    RELEASE,
    Job,
    Run,
    duration,
    faster,
    in_process,
    lincomp,
    listed,
    peak_bytes,
    random_file,
    require,
    row,
    run,
    scratch,
    self_timed,
    side_by_side,
    slower,
    together,
)
from matrices import matrices
from surface import surface

BITS = ["--format", "bytes", "--only", "complexity,minimal_hex"]
POLYNOMIAL = ["--only", "complexity,minimal_polynomial"]
NTT_PRIME = 998244353
RANDOM = random.SystemRandom()


def determined(size: int, batch: int = 1) -> Path:
    """Random bytes whose last part has one minimal polynomial, since NTL promises nothing of the others."""
    while True:
        path = random_file(size * batch)
        if int(run([RELEASE / "lincomp-bench", "find", path, 2, batch]).lines[1]) <= 4 * size:
            return path


def against_ntl(work: str, ours: Run, theirs: Run, build: str = "NTL") -> None:
    require(ours.lines == theirs.lines, work)
    faster(work, ours, build, theirs)


def binary() -> None:
    arguments = (determined(1250, 500), 2, 500)
    ours, theirs = together(self_timed("lincomp-bench", "find", *arguments), self_timed("ntl", *arguments))
    against_ntl("10^4 bits, in process", ours, theirs)
    for power in (6, 7):
        path = determined(10**power // 8)
        finding, portably = lincomp("find", path, *BITS), lincomp("find", path, *BITS, backend="portable")
        theirs, ours, portable = together(self_timed("ntl", path, 2, 1), finding, portably)
        against_ntl(f"10^{power} bits", ours, theirs)
        against_ntl(f"10^{power} bits, `portable`", portable, theirs)
    exact, past = together(*(lincomp("find", random_file(size), *BITS) for size in (2**20, 2**20 + 125)))
    slower("2^23 + 1,000 bits", past, "2^23:", exact)
    plotting = lincomp("profile", path, "--plot", scratch("p.svg", b""))
    ours, text, plot = together(finding, lincomp("profile", path), plotting)
    slower("`profile` of 10^7 bits", text, "`find`", ours)
    slower("the same with `--plot`", plot, "`find`", ours)

    path, stream = random_file(10**8 // 8), scratch("prbs31", b"")
    run([RELEASE / "lincomp", "generate", "lfsr", "--standard", "prbs31", "-n", 10**9, "--to", "bytes", "-o", stream])
    two, separate, jumps, one, tenth, register = together(
        lincomp("find", path, *BITS, threads=2),
        side_by_side("find", path, *BITS),
        lincomp("test", "jumps", path),
        lincomp("find", path, *BITS),
        finding,
        lincomp("find", stream, *BITS),
    )
    require(one.lines == two.lines, "one thread and two")
    require(register.lines[0] == "32", "inverted PRBS31")
    slower("10^8 bits", one, "10^7:", tenth)
    faster("10^8 bits, two threads", two, "one:", one)
    separate.seconds /= 2
    faster("10^8 bits, two separate runs, for each", separate, "one:", one)
    memory("10^8 bits", peak_bytes("find", path, *BITS), 10**8 // 8)
    slower("`test jumps` on 10^8 bits", jumps, "`find`", one)
    faster("10^9 bits of PRBS31", register, "10^8 random:", one)
    memory("10^9 bits of PRBS31", peak_bytes("find", stream, *BITS), 10**9 // 8)


def memory(work: str, peak: int, size: int) -> None:
    row(f"{work}, memory", f"{peak / 1e6:.0f} MB", f"input {size / 1e6:.3g} MB", peak / size, "x the input")


def huge() -> None:
    path = random_file(10**9 // 8)
    whole, tenth = together(lincomp("find", path, *BITS), lincomp("find", random_file(10**8 // 8), *BITS))
    slower("10^9 bits", whole, "10^8:", tenth)
    row("10^9 bits, memory", "", "", peak_bytes("find", path, *BITS) / 2**30, " GiB")
    checked = lincomp("rueppel", "-n", 2**30, "--only", "holds")()
    require(checked.lines == ["true"], "Rueppel's conjecture")
    peak = peak_bytes("rueppel", "-n", 2**30)
    row("`rueppel -n 2^30`, and its memory", duration(checked.seconds), "", peak / 2**30, " GiB")


def words(path: Path, modulus: object) -> list[object]:
    return ["find", path, "--word", "u64le", "--field", modulus, *POLYNOMIAL]


def primes() -> None:
    path = random_file(8 * 10**6)
    # NTL's vector FFT limits its word primes to 50 bits.
    theirs, ours = together(self_timed("ntl-debian", path, 2**60 - 93, 1), lincomp(*words(path, 2**60 - 93)))
    against_ntl("10^6 terms mod 2^60-93", ours, theirs, "Debian's NTL")
    for name, modulus in [("10^9+7", 10**9 + 7), (NTT_PRIME, NTT_PRIME)]:
        theirs, ours = together(self_timed("ntl", path, modulus, 1), lincomp(*words(path, modulus)))
        against_ntl(f"10^6 terms mod {name}", ours, theirs)
    path = random_file(8 * 10**5)
    for name, modulus, build in [("2^60-93", 2**60 - 93, "ntl-debian"), (NTT_PRIME, NTT_PRIME, "ntl")]:
        peers = self_timed(build, path, modulus, 1), flint_peer.berlekamp_massey(path, modulus)
        ntl, flint, ours = together(*peers, lincomp(*words(path, modulus)))
        against_ntl(f"10^5 terms mod {name}", ours, ntl)
        against_ntl("the same", ours, flint, "FLINT")
    path = random_file(8 * 10**6)
    longer = words(random_file(8 * 10**7), NTT_PRIME)
    whole, tenth = together(lincomp(*longer), lincomp(*words(path, NTT_PRIME)))
    slower(f"10^7 terms mod {NTT_PRIME}", whole, "10^6:", tenth)
    row("the same, memory", "", "", peak_bytes(*longer) / 10**7, " bytes a term")
    for count in (100, 1000):
        arguments = (random_file(8 * count * 500), NTT_PRIME, 500)
        ours, theirs = together(self_timed("lincomp-bench", "find", *arguments), self_timed("ntl", *arguments))
        against_ntl(f"{count} terms mod {NTT_PRIME}, in process", ours, theirs)
    large = 2**255 - 19
    path = listed("large", [RANDOM.randrange(large) for _ in range(10**5)])
    theirs, ours = together(self_timed("ntl", path, large, 1), lincomp("find", path, "--field", large, *POLYNOMIAL))
    against_ntl("10^5 terms mod 2^255-19", ours, theirs)

    path, flags = random_file(8 * 200_020), ["--word", "u64le", "--field", NTT_PRIME, "--take", 200_000]
    far, found = together(lincomp("predict", path, *flags, "--force", "--at", 10**18), lincomp("find", path, *flags))
    slower("`predict --at 1e18`, order 10^5", far, "`find`", found)


def chart() -> None:
    """Draws docs/speed.svg."""
    points = []
    for power in range(3, 8):
        for count in (10**power, 3 * 10**power)[: 1 if power == 7 else 2]:
            batch = max(1, 10**5 // count)
            jobs = [("GF(2)", determined(count // 8, batch), 2)]
            if count <= 10**6:
                jobs.append((f"mod {NTT_PRIME}", random_file(8 * count * batch), NTT_PRIME))
            for field, path, modulus in jobs:
                arguments = (path, modulus, batch)
                ours, theirs = together(self_timed("lincomp-bench", "find", *arguments), self_timed("ntl", *arguments))
                against_ntl(f"{count:,} terms, {field}, in process", ours, theirs)
                points.append(f"{field},{count},{ours.seconds},{theirs.seconds}\n")
    picture = RELEASE.parent.parent / "docs" / "speed.svg"
    run([RELEASE / "lincomp-bench", "chart", scratch("points", "".join(points).encode()), picture])


def extensions() -> None:
    import galois

    for size, count in [(3**5, 2000), (2**8, 10**4)]:
        field = galois.GF(size)
        galois.berlekamp_massey(field.Random(20))
        while True:
            terms = [RANDOM.randrange(size) for _ in range(count)]
            finding = self_timed("lincomp-bench", "find", scratch("terms", bytes(terms)), size, 1)
            degree, coefficients = finding().lines
            if int(degree) == count // 2 and not coefficients.startswith("0,"):
                break
        peer = partial(galois.berlekamp_massey, field(terms))
        require(coefficients == ",".join(map(str, reversed(peer().coeffs.tolist()))), field.name)
        ours, theirs = together(finding, in_process(peer))
        faster(f"{field.name}, {count:,} terms, in process", ours, "galois", theirs)
        path = scratch("terms", bytes(byte % size for byte in os.urandom(10**6)))
        flags = ["--word", "u8", "--field", size, *POLYNOMIAL]
        long, short = together(*(lincomp("find", path, *flags, "--take", take) for take in (10**6, 10**5)))
        slower(f"{field.name}, 10^6 terms", long, "10^5:", short)


def rationals() -> None:
    taps = [RANDOM.randint(-9, 9) for _ in range(499)] + [RANDOM.randint(1, 9)]
    terms = [RANDOM.randint(-9, 9) for _ in range(500)]
    while len(terms) < 1010:
        terms.append(sum(tap * term for tap, term in zip(taps, reversed(terms), strict=False)))
    script = (
        f"s = Ser({terms}); t = getwalltime(); d = denominator(bestapprPade(s)); print(getwalltime() - t);"
        "print(Vecrev(d / polcoef(d, 0))); quit"
    )

    def pade() -> Run:
        milliseconds, denominator = run(["gp", "-qf", "-s", "2G", scratch("pade.gp", script.encode())]).lines
        return Run(int(milliseconds) / 1000, [denominator.strip("[]").replace(" ", "")])

    theirs, ours = together(pade, lincomp("find", listed("terms", terms), "--only", "connection_polynomial"))
    require(theirs.lines == ours.lines, "PARI")
    faster("Q, order 500 from 1,010 terms", ours, "PARI", theirs)

    import sympy

    path = listed("primes", list(sympy.primerange(sympy.prime(10**4) + 1)))
    exact, modular = together(lincomp("find", path), lincomp("find", path, "--field", "2^61-1"))
    slower("Q, the verdict on 10,000 primes", exact, "mod 2^61-1:", modular)


def reading() -> None:
    kinds: dict[str, Callable[[int], str]] = {
        "text bits": lambda size: f"{RANDOM.getrandbits(size):0{size}b}",
        "bits in groups of 8": lambda size: " ".join(f"{byte:08b}" for byte in os.urandom(size // 9)),
        "a list of 0 and 1": lambda size: ", ".join(f"{RANDOM.getrandbits(size // 3):b}"),
        "a list of 9-digit numbers": lambda size: ", ".join(str(random.randrange(10**9)) for _ in range(size // 11)),
    }
    for kind, text in kinds.items():
        short, long = (scratch(f"text-{size}", text(size).encode()) for size in (5 * 10**6, 5 * 10**7))
        readings = (self_timed("lincomp-bench", "read", path) for path in (long, short))
        ours, tenth, counting = together(*readings, partial(run, ["env", "LC_ALL=C.UTF-8", "wc", "-w", long]))
        slower(f"reading 50 MB of {kind}", ours, "`wc -w`", counting)
        slower("the same", ours, "5 MB:", tenth)
    short, long = (scratch(f"term-{size}", b"1, " + b"1234567891" * size) for size in (10**4, 10**5))
    ours, tenth = together(*(self_timed("lincomp-bench", "read", path) for path in (long, short)))
    slower("reading a term of 10^6 digits", ours, "10^5:", tenth)


def randomness() -> None:
    path = random_file(10**9 // 8)
    for block in (5000, 500):
        sample = random_file(10**6 // 8 * (4 if block == 500 else 1))
        testing = lincomp("test", "nist", path, "--block", block)
        (ours,) = together(testing)
        theirs = self_timed("lincomp-bench", "nistrs", sample, block)()
        same = lincomp("test", "nist", sample, "--block", block, "--sts", "--only", "p_value")()
        require(abs(float(same.lines[0]) - float(theirs.lines[0])) < 1e-9, "nistrs")
        row(f"`test nist`, M = {block}, for 10^9 bits", duration(ours.seconds), "", 1000 / ours.seconds, " Mbit/s")
    one, two = together(testing, lincomp("test", "nist", path, threads=2))
    faster("the same, two threads", two, "one:", one)
    peak = peak_bytes("test", "nist", "--take", 10**10, "--threads", 2, feed="cat /dev/urandom")
    row("10^10 bits from a pipe, memory", "", "", peak / 1e6, " MB")


def registers() -> None:
    counts = map(int, run([RELEASE / "lincomp-bench", "trials"]).lines)
    for work in [
        "unknown register of degree 8 to 64, 10^5 bits, 2% wrong: successes",
        "known standard, 10^5 bits, 10% wrong: successes",
        "clean register of degree 2 to 1,000, 2L + 64 bits: successes",
        "1,000 random inputs, fair or 60:40: finds",
    ]:
        row(f"`identify`, {work}", "", "", next(counts), "")
    stream, flags = scratch("prbs31", b""), ["--standard", "prbs31", "--to", "bytes"]
    run([RELEASE / "lincomp", "generate", "lfsr", *flags, "-n", 10**9, "-o", stream])
    clean = stream.read_bytes()[: 10**7 // 8]
    noisy = bytes(byte ^ (1 << random.randrange(8) if random.random() < 0.16 else 0) for byte in clean)
    for kind, data in [("random bits", os.urandom(len(noisy))), ("PRBS31, 2% wrong", noisy)]:
        files = (scratch(f"capture-{power}", data[: 10**power // 8]) for power in (5, 6, 7))
        finding = lincomp("find", random_file(10**5 // 8), *BITS)
        found, short, middling, long = together(finding, *(lincomp("identify", path) for path in files))
        slower(f"`identify`, 10^5 of {kind}", short, "`find`", found)
        slower("the same, 10^7", long, "10^6:", middling)
    md5, generated, descrambled = together(
        partial(run, ["md5sum", stream]),
        lincomp("generate", "lfsr", *flags, "-n", 10**9, quiet=True),
        lincomp("descramble", stream, *flags, quiet=True),
    )
    faster("`generate lfsr`, 10^9 bits", generated, "`md5sum`", md5)
    faster("`descramble`, 10^9 bits", descrambled, "`md5sum`", md5)
    row("the same, memory", "", "", peak_bytes("descramble", stream, *flags) / 1e6, " MB")


def links() -> None:
    finding = lincomp("find", random_file(10**7 // 8), *BITS)
    paths = [scratch(f"link-{seconds}", captures.recording(RANDOM, seconds)) for seconds in (1, 10, 100)]
    unit, *runs = together(finding, *(lincomp("identify", path, "--only", "connection_hex") for path in paths))
    require(all(ours.lines == ["0x21001"] for ours in runs), "the recordings")
    slower("`identify`, a second of 48 kHz samples", runs[0], "`find` on 10^7 bits", unit)
    slower("100 seconds", runs[2], "10:", runs[1])
    short, long = (peak_bytes("identify", path) for path in paths[1:])
    row("the same, memory", f"{long / 1e6:.0f} MB", f"10: {short / 1e6:.0f} MB", long / short, "x as much")
    files = scratch("one-byte", b"\xa7" * 10**6), random_file(10**6)
    constant, noise = together(*(lincomp("identify", path, "--format", "bytes") for path in files))
    slower("a megabyte of one byte", constant, "noise", noise)


def shapes() -> None:
    program, seed = str(RELEASE / "lincomp"), RANDOM.getrandbits(32)
    for kind in captures.CAPTURES:
        row(f"{kind}: undone, of 100", "", "", captures.successes(program, kind, 100, seed), "")
    finds = sum(captures.false_finds(program, kind, 200, seed) for kind in captures.WITHOUT_REGISTER)
    row(f"200 each of {len(captures.WITHOUT_REGISTER)} kinds with no register: finds", "", "", finds, "")


def python() -> None:
    import galois
    import numpy

    import lincomp as package

    path = random_file(10**7 // 8)
    packed = path.read_bytes()
    for kind, terms in [("`bytes`", packed), ("a NumPy array", numpy.unpackbits(numpy.frombuffer(packed, "u1")))]:
        call = partial(package.complexity, terms, field=2, threads=1)
        program, ours = together(lincomp("find", path, "--only", "complexity"), in_process(call))
        require([str(call())] == program.lines, kind)
        slower(f"Python, 10^7 bits as {kind}", ours, "the program", program)

    def each(function: Callable[..., object], inputs: list[object]) -> Job:
        return in_process(lambda: list(map(function, inputs)), len(inputs))

    arrays = [galois.GF2.Random(20) for _ in range(2000)]
    galois.berlekamp_massey(arrays[0])
    for kind, inputs in [("a list", [terms.tolist() for terms in arrays]), ("a galois array", arrays)]:
        complexity = partial(package.complexity, field=2)
        theirs, ours = together(each(galois.berlekamp_massey, arrays), each(complexity, inputs))
        faster(f"Python, 20 bits as {kind}", ours, "galois", theirs)


GROUPS = [binary, huge, primes, chart, extensions, rationals, rings, guessing, reading, randomness, registers]
GROUPS += [generators, parameter, links, shapes, matrices, python, surface]


def main(names: list[str]) -> None:
    sys.set_int_max_str_digits(0)
    known = {group.__name__: group for group in GROUPS}
    if not set(names) <= set(known):
        raise SystemExit(f"the groups are {', '.join(known)}")
    described = dict(
        line.partition(":")[::2] for line in Path("/proc/cpuinfo").read_text().replace("\t", "").split("\n")
    )
    print(f"{described.get('model name', '').strip()}, family {described.get('cpu family', '').strip()}")
    print(*run([RELEASE / "lincomp", "--version"]).lines)
    for name in names or known:
        print(f"\n| {name} | lincomp | against | figure |\n|---|---|---|---|")
        known[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
