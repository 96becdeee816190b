"""Has PARI check all that `guess` says of some sequences: python3 bench/formulas.py PROGRAM FILE

Each line of the file ends in a sequence's terms. Every generating function, closed form and emitted definition must
give the terms that lincomp gives, past those in the file, and every asymptotic form must be within 1% of a far term.
"""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

AHEAD = 6
FAR = 20_000


def checks(program: str, terms: list[str], report: dict[str, Any], emitted: str) -> dict[str, str]:
    """An expression for each claim, which is true in PARI."""
    places, values = f"[{len(terms)}..{len(terms) + len(report['values']) - 1}]", f"[{','.join(report['values'])}]"
    claims = {"definition": f"[a(n) | n <- {places}] == {values}"} if emitted else {}
    if series := report["generating_function"]:
        expansion = f"my(x = 'x + O('x^{2 * len(terms) + 60})); my(s = {series} + O('x^{len(terms) + AHEAD}))"
        claims["generating function"] = f"{expansion}; [polcoef(s, n) | n <- {places}] == {values}"
    if form := report["closed_form"]:
        claims["closed form"] = f"my(v = [{form} | n <- {places}] - {values}); normlp(v) < 1e-20"
    if growth := report["asymptotics"]:
        # A polynomial's lower terms may matter for long, but its far terms are small.
        index = FAR**2 if report["model"] == "constant" and growth["growth"] == 1 else FAR
        command = [program, "guess", "--format", "list", "--at", str(index), "--only", "values"]
        far = subprocess.run(command, input=",".join(terms), capture_output=True, text=True, check=False).stdout.strip()
        near = "({constant})*exp({factorial}*lngamma(n + 1))*({growth:.17e})^n*n^({exponent})".format(**growth)
        claims |= {"asymptotics": f"my(n = {index}); abs({near}/({far}) - 1) < 0.01"} if far else {}
    return claims


def main(program: str, file: str) -> None:
    sequences = [line.split()[-1].split(",") for line in Path(file).read_text().splitlines()]
    command = [program, "guess", "--each", "--format", "list", "--field", "Q", "--json"]

    def reports(*flags: str) -> list[Any]:
        text = "\n".join(map(",".join, sequences))
        printed = subprocess.run([*command, *flags], input=text, capture_output=True, text=True, check=False).stdout
        return list(map(json.loads, printed.splitlines()))

    verdicts: Counter[tuple[str, bool]] = Counter()
    for number, (terms, report) in enumerate(zip(sequences, reports("-n", str(AHEAD)), strict=True), 1):
        if not report.get("values"):
            continue
        emit = [program, "guess", "--format", "list", "--field", "Q", "--emit", "pari"]
        emitted = subprocess.run(emit, input=",".join(terms), capture_output=True, text=True, check=False).stdout
        claims = checks(program, terms, report, emitted)
        lines = [f"claim() = {claim};\niferr(print(claim()), error, print(0))\n" for claim in claims.values()]
        script = "default(realprecision, 600);\n" + emitted + "".join(lines)
        printed = subprocess.run(["gp", "-qf", "-s", "200M"], input=script, capture_output=True, text=True, check=False)
        for kind, verdict in zip(claims, printed.stdout.split() + ["0"] * len(claims), strict=False):
            verdicts[kind, verdict == "1"] += 1
            if verdict != "1":
                print(f"line {number}: the {kind} fails: {report['formula'][:200]}")
    for kind in sorted({kind for kind, _ in verdicts}):
        print(f"{kind}: {verdicts[kind, True]} agree, and {verdicts[kind, False]} do not")


if __name__ == "__main__":
    main(*sys.argv[1:])
