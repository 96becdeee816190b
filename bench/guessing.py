"""The benchmarks of rings and of guessing."""

import random
import re
from math import comb

from harness import Run, duration, faster, lincomp, listed, random_file, require, row, run, scratch, slower, together

POLYNOMIAL = ["--only", "complexity,minimal_polynomial"]
RANDOM = random.SystemRandom()


def lagged_fibonacci(long_lag: int, short_lag: int) -> object:
    terms = [RANDOM.getrandbits(64) for _ in range(long_lag)]
    while len(terms) < 2 * long_lag + 20:
        terms.append((terms[-long_lag] + terms[-short_lag]) % 2**64)
    return listed(f"lagged-{long_lag}", terms)


def generators() -> None:
    unit = lincomp("find", random_file(10**6 // 8), "--format", "bytes", "--only", "complexity,connection_hex")
    twister = random.Random(RANDOM.getrandbits(32))
    multiplier, states = RANDOM.getrandbits(62) * 4 + 1, [RANDOM.getrandbits(64)]
    while len(states) < 31:
        states.append((multiplier * states[-1] + 1) % 2**64)
    kinds: dict[str, list[float]] = {
        "700 of Python's floats": [twister.random() for _ in range(701)],
        "2,600 of its 8-bit outputs": [twister.getrandbits(8) for _ in range(2601)],
        "30 top halves of an unknown congruential generator": [state >> 32 for state in states],
    }
    for kind, (*given, last) in kinds.items():
        path = scratch("outputs", " ".join(map(str, given)).encode())
        ours, theirs = together(lincomp("guess", path, "-n", 1, "--only", "values"), unit)
        require(abs(float(ours.lines[0]) - last) <= (last > 256), kind)
        slower(f"`guess`, {kind}", ours, "`find` on 10^6 bits", theirs)


def rings() -> None:
    prime = 2**60 - 93
    twister = random.Random(RANDOM.getrandbits(32))
    words = [twister.getrandbits(32) for _ in range(20_701)]
    long, short, in_field, general, few_in_field, planes, bits = together(
        lincomp("find", lagged_fibonacci(44_497, 21_034), "--mod", "2^64", *POLYNOMIAL),
        lincomp("find", lagged_fibonacci(4423, 2098), "--mod", "2^64", *POLYNOMIAL),
        lincomp("find", listed("many", [RANDOM.randrange(prime) for _ in range(89_014)]), "--mod", prime, *POLYNOMIAL),
        lincomp("find", listed("ring", [RANDOM.getrandbits(30) for _ in range(8000)]), "--mod", "2^30", *POLYNOMIAL),
        lincomp("find", listed("few", [RANDOM.randrange(prime) for _ in range(8000)]), "--mod", prime, *POLYNOMIAL),
        lincomp("predict", listed("twister", words[:-1]), "--planes", 32, "--only", "values"),
        lincomp("find", random_file(10**6 // 8), "--only", "complexity,minimal_hex"),
    )
    require([long.lines[0], short.lines[0], *planes.lines] == ["44497", "4423", str(words[-1])], "the generators")
    slower("lagged Fibonacci mod 2^64, order 44,497", long, "order 4,423:", short)
    slower("the same", long, "as many random terms mod 2^60-93:", in_field)
    slower("8,000 random terms mod 2^30", general, "8,000 mod 2^60-93:", few_in_field)
    slower("`predict --planes 32`, 20,700 words of the Mersenne Twister", planes, "`find` on 10^6 bits:", bits)


def holonomic(order: int, degree: int, count: int) -> list[int]:
    polynomials = [[RANDOM.randint(-9, 9) or 1 for _ in range(degree + 1)] for _ in range(order)]
    terms = [RANDOM.randint(1, 9) for _ in range(order)]
    for n in range(order, count):
        weights = (sum(coefficient * n**power for power, coefficient in enumerate(p)) for p in polynomials)
        terms.append(sum(weight * term for weight, term in zip(weights, reversed(terms), strict=False)))
    return terms


def binomial_sums(power: int, count: int) -> list[int]:
    return [sum(comb(n, k) ** power for k in range(n + 1)) for n in range(count)]


def against_fricas(work: str, terms: list[int], has_rule: bool) -> None:
    """Each side gets all but the last term, and must give that one, or no rule."""
    *given, last = terms
    path = listed("terms", given)
    script = scratch(
        "guess.input",
        f"""warm := guessPRec [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862];
terms := {given};
)set messages time on
rules := guessPRec terms;
)set messages time off
output(if empty? rules then "no rule" else if eval(rules.1, n={len(given)}) = {last} then "it agrees" else "it differs")
)quit
""".encode(),
    )

    def fricas() -> Run:
        command = 'echo ")read $1 )quiet" | fricas -nosman'
        output = " ".join(run(["sh", "-c", command, "sh", script]).lines)
        require(("it agrees" if has_rule else "no rule") in output, f"FriCAS, {work}")
        return Run(float(re.findall(r"([\d.]+) sec", output)[0]), [])

    theirs, ours = together(fricas, lincomp("guess", path, "-n", 1, "--only", "values"))
    require(ours.lines == [str(last) if has_rule else ""], work)
    faster(work, ours, "FriCAS", theirs)


def parameter() -> None:
    """Order 20 over Q(x), with coefficients of degree 10."""
    taps = [[RANDOM.randint(-9, 9) or 1 for _ in range(11)] for _ in range(20)]
    start = [RANDOM.randint(1, 9) for _ in range(20)]
    step = "listput(~v, sum(i = 1, 20, c[i]*v[#v + 1 - i]))"
    made = f"c = apply(Polrev, {taps}); v = List({start}); for(n = 1, 24, {step});"

    def pari(script: str) -> list[str]:
        return run(["gp", "-qf", "-s", "2G", scratch("script.gp", f"{made}\n{script}; quit".encode())]).lines

    def pade() -> Run:
        work = 's = Ser(Vec(v), varhigher("t")); ms = getwalltime(); d = denominator(bestapprPade(s))'
        milliseconds, agrees = pari(f"{work}; print(getwalltime() - ms); print(Vecrev(-d/polcoef(d, 0))[^1] == c)")
        require(agrees == "1", "PARI")
        return Run(int(milliseconds) / 1000, [])

    (terms,) = pari("print(Vec(v))")
    theirs, ours = together(pade, lincomp("find", scratch("terms", terms.encode()), "--only", "recurrence"))
    require(pari(f"print([{ours.lines[0]}] == c)") == ["1"], "the recurrence")
    faster("order 20 over Q(x), with coefficients of degree 10", ours, "PARI", theirs)


def guessing() -> None:
    against_fricas("272 terms of order 10 and degree 20", holonomic(10, 20, 273), True)
    against_fricas("320 sums of tenth powers of binomials", binomial_sums(10, 321), True)
    against_fricas("300 random terms", [RANDOM.getrandbits(64) for _ in range(301)], False)
    *given, last = binomial_sums(14, 1001)
    (ours,) = together(lincomp("guess", listed("terms", given), "-n", 1, "--only", "values"))
    require(ours.lines == [str(last)], "14th powers")
    row("1,000 sums of 14th powers", duration(ours.seconds), "", ours.seconds, " s")
