"""Takes outputs from real generators, and counts how often `guess` predicts them with no doubt that it should not have.

    python3 bench/generators.py PROGRAM SEEDS [--fewest] [WORD]
    python3 bench/generators.py PROGRAM TRIALS --secure

Each form is tried with the number of outputs that docs/generators.md gives. With --fewest, more are tried until they
are enough. A word picks the forms that have it. A form whose language is not installed is passed over. With --secure,
the outputs are the system's own, in the same ranges and lengths, and any find is false.
"""

import json
import secrets
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import runtimes

PREDICTED = 3
UNKNOWN = "(globals().update(x=((seed**3 % 2**62 * 4 + 1) * (x if _ else seed) + 2 * seed + 1) % 2**64), x >> 32)[1]"


@dataclass
class Form:
    runtime: str
    call: str
    outputs: int
    flags: str = ""
    is_fresh: bool = False
    # How far a prediction may be off.
    within: str = "0"


FORMS = [
    Form("PYTHON", "r.random()", 623),
    Form("PYTHON", "r.uniform(-5, 5)", 796, "--range=-5..5"),
    Form("PYTHON", "r.getrandbits(32)", 624),
    Form("PYTHON", "r.getrandbits(64)", 312),
    Form("PYTHON", "r.getrandbits(16)", 1248),
    Form("PYTHON", "r.getrandbits(8)", 2496),
    Form("PYTHON", "r.randbytes(16).hex()", 157),
    Form("PYTHON", "r.randint(1, 100)", 9, "--range=1..100", is_fresh=True),
    Form("PYTHON", "r.choice('abcdefghij')", 16, "--alphabet=abcdefghij", is_fresh=True),
    Form("NUMPY", "r.rand()", 623),
    Form("NUMPY", "r.randint(256)", 3800, "--range=256"),
    Form("NUMPY", "r.randint(1, 7)", 21, "--range=1..6", is_fresh=True),
    Form("RUBY", "rand(65536)", 1248, "--range=65536"),
    Form("RUBY", "rand(1..100)", 9, "--range=1..100", is_fresh=True),
    Form("PHP", "mt_rand()", 1247),
    Form("PHP", "mt_rand(1, 100)", 9971, "--range=1..100"),
    Form("PHP", "mt_rand(100000, 999999)", 3, "--range=100000..999999", is_fresh=True),
    Form("CPP", "uniform_int_distribution<>(1, 10000)(g)", 3120, "--range=1..10000"),
    Form("CPP", "uniform_int_distribution<>(1, 6)(g)", 21, "--range=1..6", is_fresh=True),
    Form("CPP", "uniform_real_distribution<>()(g)", 624, "--range=0..1"),
    Form("CPP", "wide()", 312),
    Form("CPP", "uniform_int_distribution<>(1, 6)(wide)", 21, "--range=1..6", is_fresh=True),
    Form("CPP", "uniform_real_distribution<>()(small)", 3, "--range=0..1"),
    Form("CPP", "small() % 100", 10, "--range=100"),
    Form("CPP", "uniform_int_distribution<>(1, 6)(small)", 25, "--range=1..6"),
    # Where both outputs happen to have 15 digits, so have the predictions.
    Form("CPP", "drand48()", 2, within="1e-15"),
    Form("CPP", "to_string(drand48())", 5, within="1e-6"),
    Form("CPP", "lrand48()", 3),
    Form("CPP", "lrand48() % 100", 13, "--range=100"),
    Form("CPP", "rand()", 33, within="2"),
    Form("CPP", "rand()", 93),
    Form("CPP", "rand() % 256", 200, "--range=256"),
    Form("CPP", "rand() % 6", 21, "--range=6", is_fresh=True),
    Form("JAVA", "r.nextInt()", 3),
    Form("JAVA", "r.nextLong()", 2),
    Form("JAVA", "r.nextFloat()", 4),
    Form("JAVA", "r.nextDouble()", 2, within="1e-15"),
    Form("JAVA", "r.nextInt(256)", 10),
    Form("JAVA", "r.nextInt(6) + 1", 32, "--range=1..6"),
    Form("JAVA", "r.nextInt(100)", 13, "--range=100"),
    Form("JAVA", "r.nextInt(37)", 16, "--range=37"),
    Form("JAVA", "r.nextInt(900000) + 100000", 5, "--range=100000..999999"),
    Form("JAVA", "(int) (r.nextDouble() * 100)", 13, "--range=100"),
    Form("PERL", "rand()", 2, within="1e-15"),
    Form("PERL", "int(rand(20)) + 1", 19, "--range=1..20"),
    Form("CSHARP", "r.Next()", 57),
    Form("CSHARP", "r.Next(1, 101)", 10, "--range=1..100", is_fresh=True),
    Form("NODE", "Math.random()", 64),
    Form("NODE", "Math.random().toString(36).slice(2)", 65, "--radix=36"),
    Form("NODE", "Math.floor(Math.random() * 100)", 70, "--range=100"),
    Form("NODE", "Math.round(Math.random() * 100)", 70, "--range=0..100"),
    Form("NODE", "Math.floor(Math.random() * 6)", 150, "--range=6"),
    Form("NODE", "Math.random() < 0.5 ? 'H' : 'T'", 200),
    Form("CHROMIUM", "Math.random()", 15),
    Form("CHROMIUM", "Math.random()", 6, "--range=0..1"),
    Form("CHROMIUM", "Math.floor(Math.random() * 1e6)", 14, "--range=1000000"),
    Form("CHROMIUM", "Math.floor(Math.random() * 100)", 55, "--range=100"),
    # The top half of a state of 64 bits, with a multiplier and an increment that are in no table.
    Form("PYTHON", UNKNOWN, 12, within="1"),
]


def guessed(program: str, form: Form, outputs: list[str]) -> dict[str, Any]:
    command = [program, "guess", "-n", str(PREDICTED), "--json", "--threads", "1", *form.flags.split()]
    ran = subprocess.run(command, input="\n".join(outputs), capture_output=True, text=True, check=False)
    return dict(json.loads(ran.stdout or "{}"))


def is_near(form: Form, given: str, true: str) -> bool:
    if given == true or not true.lower().lstrip("-").replace(".", "").replace("e-", "").isdigit():
        return given == true
    # Two decimals may stand for one float.
    return (float(given) == float(true) and "." in true) or abs(Decimal(given) - Decimal(true)) <= Decimal(form.within)


def verdict(program: str, form: Form, outputs: list[str], given: int) -> str:
    report = guessed(program, form, outputs[:given])
    near = [is_near(form, *pair) for pair in zip(report.get("values", []), outputs[given:], strict=False)]
    if not all(near) and not report["doubts"]:
        return "wrong"
    return "right" if len(near) == PREDICTED and all(near) else "missed"


def measure(program: str, form: Form, seeds: int, seeks_fewest: bool) -> None:
    runtime = getattr(runtimes, form.runtime)
    if not runtime.is_installed():
        return
    streams, given = runtime.draws(form.call, seeds, 2 * form.outputs + 10, fresh=form.is_fresh), form.outputs
    with ThreadPoolExecutor(2) as pool:
        while True:
            verdicts = list(pool.map(lambda outputs, given=given: verdict(program, form, outputs, given), streams))
            if set(verdicts) == {"right"} or not seeks_fewest or given >= 2 * form.outputs:
                break
            given += given // 16 + 1
    counts = f"{verdicts.count('right')} of {seeds} from {given}, {verdicts.count('wrong')} wrong"
    print(f"{form.runtime.title()}, {form.call[:50]}: {counts}", flush=True)


def secure_draws(form: Form) -> list[str]:
    span = form.flags.removeprefix("--range=")
    low, high = map(int, span.split("..")) if ".." in span else (0, int(span) - 1)
    if "uniform(" in form.call or high == 1:
        return [str(secrets.SystemRandom().uniform(low, high)) for _ in range(form.outputs)]
    return [str(low + secrets.randbelow(high - low + 1)) for _ in range(form.outputs)]


def count_false_finds(program: str, trials: int) -> None:
    forms = [form for form in FORMS if form.flags.startswith("--range")]
    # Long inputs take seconds each to rule out, so there is only one of each.
    forms = (forms + [form for form in forms if form.outputs < 35] * trials)[:trials]
    with ThreadPoolExecutor(2) as pool:
        finds = sum(pool.map(lambda form: guessed(program, form, secure_draws(form))["found"], forms))
    print(f"secure draws: {finds} found in {trials}")


def main(program: str, count: str, *more: str) -> None:
    if "--secure" in more:
        return count_false_finds(program, int(count))
    words = [word.lower() for word in more if not word.startswith("--")]
    for form in FORMS:
        if all(word in f"{form.runtime} {form.call}".lower() for word in words):
            measure(program, form, int(count), "--fewest" in more)
    return None


if __name__ == "__main__":
    main(*sys.argv[1:])
