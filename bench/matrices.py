"""The benchmarks of the problems with many rows. Each is measured against `find` on 10^6 terms."""

import random
from pathlib import Path

import numpy
from harness import (
    FOLDER,
    Job,
    faster,
    lincomp,
    listed,
    peak_bytes,
    random_file,
    require,
    row,
    scratch,
    self_timed,
    side_by_side,
    slower,
    together,
)

PRIME = 998244353
LINBOX_PRIME = 7340033
RANDOM = random.SystemRandom()


def array(name: str, modulus: int, *shape: int) -> Path:
    path = Path(FOLDER.name) / f"{name}.npy"
    numpy.save(path, numpy.random.default_rng().integers(modulus, size=shape, dtype="u8"))
    return path


def lines(count: int, length: int, modulus: int = PRIME) -> Path:
    rows = numpy.random.default_rng().integers(modulus, size=(count, length)).tolist()
    return scratch(f"lines-{count}-{length}", "".join(" ".join(map(str, terms)) + "\n" for terms in rows).encode())


def holonomic(order: int, degree: int, count: int) -> list[int]:
    indices = numpy.arange(count)
    values = numpy.zeros((order + 1, count), dtype="i8")
    for coefficients in numpy.random.default_rng().integers(PRIME, size=(degree + 1, order + 1, 1)):
        values = (values * indices + coefficients) % PRIME
    terms = [RANDOM.randrange(PRIME) for _ in range(order)]
    for leading, *weights in values.T[order:].tolist():
        total = sum(weight * term for weight, term in zip(weights, reversed(terms), strict=False))
        terms.append(total * pow(leading, -1, PRIME) % PRIME)
    return terms


def generator(path: Path, modulus: object, threads: int = 1) -> Job:
    return lincomp("find", path, "--field", modulus, "--only", "generator", threads=threads, quiet=True)


def matrices() -> None:
    field = ["--field", PRIME]
    unit = lincomp("find", array("unit", PRIME, 10**6), *field, "--only", "complexity,minimal_polynomial")

    def against_unit(work: str, job: Job, answer: object = None) -> None:
        ours, theirs = together(job, unit)
        require(answer is None or ours.lines[:1] == [str(answer)], work)
        slower(work, ours, "T:", theirs)

    for count, length in ((2, 100_000), (16, 50_000)):
        job = lincomp("find", lines(count, length), *field, "--together", "--only", "complexity,recurrence")
        against_unit(f"`--together`, {count} sequences of {length:,}", job, -(-count * length // (count + 1)))
    square = array("square", PRIME, 8192, 16, 16)
    against_unit("`--shape 16x16`, 8,192 terms", generator(square, PRIME))
    for name, modulus in (("10^9+7", 10**9 + 7), ("2^60-93", 2**60 - 93)):
        against_unit(f"the same mod {name}", generator(array("other", modulus, 8192, 16, 16), name))
    bits = ["find", random_file(8192 * 512), "--format", "bytes", "--shape", "64x64", "--only", "generator"]
    against_unit("`--shape 64x64`, 8,192 terms over GF(2)", lincomp(*bits, quiet=True))
    for order, degree, count, bounds in ((30, 300, 9400, ["--order", 30, "--degree", 300]), (20, 150, 3300, [])):
        *given, last = holonomic(order, degree, count + 1)
        job = lincomp("guess", listed("rule", given), *field, *bounds, "-n", 1, "--only", "values")
        work = f"`guess`, order {order} and degree {degree}, {count:,} terms, {'with' if bounds else 'no'} bounds"
        against_unit(work, job, last)
    job = lincomp("guess", array("noise", PRIME, 10_000), *field, "--only", "found")
    against_unit("`guess`, 10,000 random terms", job, "false")
    against_unit("the verdict on two lines of 2,000 over Q", lincomp("find", lines(2, 2000), "--together"))
    job = lincomp("describe", "--connection", "x^19937+x^881+1", "--only", "irreducible")
    against_unit("x^19937+x^881+1 is irreducible", job, "true")
    job = lincomp("guess", 1, 1, 2, 6, 24, 120, 720, 5040, 40320, *field, "--at", PRIME - 1, "--only", "values")
    against_unit("(p - 1)! mod p", job, PRIME - 1)

    planes = ["--word", "u32le", "--planes", 32, "--only", "complexity,connection_hex"]
    long, short = together(*(lincomp("find", random_file(4 * count), *planes) for count in (200_000, 20_000)))
    slower("`--planes 32`, 200,000 random words", long, "20,000:", short)
    arguments = ["find", square, *field, "--only", "generator"]
    tenfold = generator(array("long", PRIME, 81_920, 16, 16), PRIME)
    one, two, separate, ten = together(
        generator(square, PRIME), generator(square, PRIME, 2), side_by_side(*arguments), tenfold
    )
    slower("`--shape 16x16`, 81,920 terms", ten, "8,192:", one)
    faster("8,192, two threads", two, "one:", one)
    separate.seconds /= 2
    faster("8,192, two separate runs, for each", separate, "one:", one)
    # The basis is 32 by 32 of degree 4,096, and the residual is 32 by 16 of 8,192 terms.
    size = 8 * (32 * 32 * 4096 + 32 * 16 * 8192)
    peak = peak_bytes(*arguments)
    row("8,192, memory", f"{peak / 1e6:.0f} MB", f"basis and residual {size / 1e6:.0f} MB", peak / size, "x those")

    path = array("linbox", LINBOX_PRIME, 8192, 16, 16)
    ours, theirs = together(generator(path, LINBOX_PRIME), self_timed("linbox", path, LINBOX_PRIME, 8192, 16))
    (degrees,) = together(lincomp("find", path, "--field", LINBOX_PRIME, "--only", "degrees"))
    require(degrees.lines == theirs.lines, "LinBox")
    faster(f"8,192, mod {LINBOX_PRIME}", ours, "LinBox", theirs)
