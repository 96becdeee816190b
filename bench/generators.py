"""Takes outputs from real generators, from a random point in each stream, and counts how often `guess` predicts them.

    python3 bench/generators.py PROGRAM SEEDS [--fewest]

Each form is tried with the number of outputs that docs/generators.md gives. With --fewest, that number is searched for.
A form whose language is not installed is passed over.
"""

import ctypes
import importlib.util
import json
import platform
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import Any

PREDICTED = 3
# From a number of seeds and of outputs, the outputs for each seed.
Source = Callable[[int, int], list[list[str]]]


def passed_over(seed: int) -> int:
    return seed * 7919 % 1000


def of_steps(make: Callable[[int], Callable[[], object]]) -> Source:
    def outputs(seed: int, count: int) -> list[str]:
        step = make(seed)
        return [str(step()) for _ in range(passed_over(seed) + count)][-count:]

    return lambda seeds, count: [outputs(seed, count) for seed in range(1, seeds + 1)]


def python(call: Callable[[Random], object]) -> Source:
    def make(seed: int) -> Callable[[], object]:
        generator = Random(seed)
        return lambda: call(generator)

    return of_steps(make)


def numpy_floats(seed: int) -> Callable[[], object]:
    return importlib.import_module("numpy").random.RandomState(seed).rand  # type: ignore[no-any-return]


def c_library(seeding: str, name: str, shown: Callable[[Any], object] = str) -> Source:
    def make(seed: int) -> Callable[[], object]:
        library = ctypes.CDLL(None)
        library.drand48.restype = ctypes.c_double
        getattr(library, seeding)(seed)
        return lambda: shown(getattr(library, name)())

    return of_steps(make)


def congruential(seed: int) -> Callable[[], object]:
    """The top half of a state of 64 bits, with a multiplier and an increment that are in no table."""
    generator = Random(seed)
    multiplier, increment, state = generator.getrandbits(62) * 4 + 1, generator.getrandbits(64) | 1, seed

    def step() -> int:
        nonlocal state
        state = (multiplier * state + increment) % 2**64
        return state >> 32

    return step


def lines_of(*command: str) -> list[list[str]]:
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return [line.split() for line in printed.splitlines()]


def java(call: str) -> Source:
    def outputs(seeds: int, count: int) -> list[list[str]]:
        program = f"""class Outputs {{ public static void main(String[] arguments) {{
            for (int seed = 1; seed <= {seeds}; seed++) {{
                var random = new java.util.Random(seed);
                for (int n = 0; n < seed * 7919 % 1000; n++) random.nextInt();
                for (int n = 0; n < {count}; n++) System.out.print(random.{call} + " ");
                System.out.println();
            }} }} }}"""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "Outputs.java"
            path.write_text(program)
            return lines_of("java", str(path))

    return outputs


def node(seeds: int, count: int) -> list[list[str]]:
    line = f"console.log(Array.from({{length: seed * 7919 % 1000 + {count}}}, Math.random).slice(-{count}).join(' '))"
    return lines_of("node", "--random-seed=1", "-e", f"for (let seed = 1; seed <= {seeds}; seed++) {line}")


def perl(seeds: int, count: int) -> list[list[str]]:
    line = f'srand($seed); rand() for 1 .. $seed * 7919 % 1000; print join(" ", map {{ rand() }} 1 .. {count}), "\\n"'
    return lines_of("perl", "-e", f"for my $seed (1 .. {seeds}) {{ {line} }}")


@dataclass
class Form:
    source: Source
    outputs: int
    is_installed: bool = True
    # How far a prediction may be off.
    within: Fraction = Fraction(0)


HAS_GLIBC = platform.libc_ver()[0] == "glibc"
HAS_JAVA = shutil.which("javac") is not None
FORMS = {
    "Python, random()": Form(python(Random.random), 623),
    "Python, getrandbits(32)": Form(python(lambda generator: generator.getrandbits(32)), 624),
    "Python, getrandbits(64)": Form(python(lambda generator: generator.getrandbits(64)), 312),
    "Python, getrandbits(16)": Form(python(lambda generator: generator.getrandbits(16)), 1248),
    "Python, getrandbits(8)": Form(python(lambda generator: generator.getrandbits(8)), 2496),
    "NumPy, RandomState.rand()": Form(of_steps(numpy_floats), 623, importlib.util.find_spec("numpy") is not None),
    "Node, Math.random()": Form(node, 64, shutil.which("node") is not None),
    "Java, nextInt()": Form(java("nextInt()"), 3, HAS_JAVA),
    "Java, nextInt(256)": Form(java("nextInt(256)"), 10, HAS_JAVA),
    "Java, nextLong()": Form(java("nextLong()"), 2, HAS_JAVA),
    "Java, nextFloat()": Form(java("nextFloat()"), 4, HAS_JAVA),
    "Java, nextDouble()": Form(java("nextDouble()"), 2, HAS_JAVA),
    "Perl, rand()": Form(perl, 2, shutil.which("perl") is not None, Fraction(1, 10**15)),
    # Where both outputs happen to have 15 digits, so have the predictions.
    "C, drand48()": Form(c_library("srand48", "drand48"), 2, HAS_GLIBC, Fraction(1, 10**15)),
    "C, drand48() to six decimals": Form(c_library("srand48", "drand48", "{:f}".format), 4, HAS_GLIBC),
    "C, lrand48()": Form(c_library("srand48", "lrand48"), 3, HAS_GLIBC),
    "C, rand(), within 2": Form(c_library("srand", "rand"), 33, HAS_GLIBC, Fraction(2)),
    "C, rand()": Form(c_library("srand", "rand"), 93, HAS_GLIBC),
    "unknown, half of 64 bits, within 1": Form(of_steps(congruential), 12, within=Fraction(1)),
}


def is_right(program: str, form: Form, outputs: list[str], given: int) -> bool:
    command = [program, "guess", "-n", str(PREDICTED), "--only", "values", "--json", "--threads", "1"]
    ran = subprocess.run(command, input="\n".join(outputs[:given]), capture_output=True, text=True, check=False)
    values = json.loads(ran.stdout)["values"] if ran.returncode == 0 else []
    pairs = zip(values, outputs[given:], strict=False)
    # Two shortest decimals may stand for one float.
    near = [(float(a) == float(b) and "." in a) or abs(Fraction(a) - Fraction(b)) <= form.within for a, b in pairs]
    return len(near) == PREDICTED and all(near)


def successes(program: str, form: Form, streams: list[list[str]], given: int) -> int:
    with ThreadPoolExecutor(2) as pool:
        return sum(pool.map(lambda outputs: is_right(program, form, outputs, given), streams))


def main(program: str, seeds: int, seeks_fewest: bool) -> None:
    for name, form in FORMS.items():
        if not form.is_installed:
            continue
        streams = form.source(seeds, 2 * form.outputs + 10)
        given = form.outputs
        while seeks_fewest and all(is_right(program, form, outputs, given - 1) for outputs in streams):
            given -= 1
        while (right := successes(program, form, streams, given)) < seeds and seeks_fewest and given < 2 * form.outputs:
            given += 1
        print(f"{name}: {right} of {seeds} from {given}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), "--fewest" in sys.argv)
