"""Where the time of `find` goes, by sampling. Run it through scripts/limit."""

import re
from collections import Counter
from pathlib import Path

from harness import FOLDER, RELEASE, duration, lincomp, random_file, run, together

# The first pattern that a symbol matches gives its kind.
KINDS = {
    "memory traffic": r"^\[k\]|mem(move|set|cpy)|alloc$|_int_|free|unlink_chunk|Buffer",
    "input and output": r"input::|printing::|fmt::|text::hex|from_utf8|from_bytes|itoa",
    "leaves": r"leaf|::combine|word_sums",
    "small products": r"karatsuba|schoolbook",
    "pointwise products": r"sum_products|Doubling>::product",
    "transforms": r"butterflies|poly::binary::|poly::ntt::",
    "other": r"",
}


def shares(arguments: list[object], repeats: int) -> Counter[str]:
    samples = Path(FOLDER.name) / "samples"
    loop = f'for _ in $(seq {repeats}); do "$@"; done'
    command = ["sh", "-c", loop, "sh", RELEASE / "lincomp", *arguments, "--threads", 1]
    run(["perf", "record", "-q", "-F", 10_000, "-o", samples, "--", *command], quiet=True)
    report = ["perf", "report", "-q", "-i", samples, "--comms", "lincomp", "--sort", "symbol", "-F", "sample,symbol"]
    counts: Counter[str] = Counter()
    for line in filter(str.strip, run(report).lines):
        count, symbol = line.split(maxsplit=1)
        counts[next(kind for kind, pattern in KINDS.items() if re.search(pattern, symbol.strip()))] += int(count)
    return counts


def main() -> None:
    carry_less, modular = map(float, run([RELEASE / "peak"]).lines)
    bits = ["--format", "bytes", "--only", "complexity,minimal_hex"]
    words = ["--word", "u64le", "--field", "998244353", "--only", "complexity,minimal_polynomial"]
    jobs = [(f"10^{power} bits", 10**power // 8, 2, bits, carry_less, 10 ** (8 - power)) for power in (6, 7, 8)]
    jobs.append(("10^6 terms mod 998244353", 8 * 10**6, 998244353, words, modular, 5))
    columns = [["", "---", "time", *KINDS, "multiplications", "the peak, for one", "their time at that peak"]]
    for name, size, field, flags, peak, repeats in jobs:
        path = random_file(size)
        seconds = together(lincomp("find", path, *flags))[0].seconds
        counts = shares(["find", path, *flags], repeats)
        products = int(run([RELEASE.parent / "counting/release/lincomp-bench", "count", path, field]).lines[0])
        percents = [f"{counts[kind] / counts.total():.0%}" for kind in KINDS]
        bound = [f"{products / 1e6:,.0f} million", f"{peak:.3f} ns", f"{products * peak / 1e9 / seconds:.0%}"]
        columns.append([name, "---", duration(seconds), *percents, *bound])
    for cells in zip(*columns, strict=True):
        print("|", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
