"""Has Singular read `ideal --emit singular`, and compares its reduced basis and codimension with ours."""

import json
import random
import subprocess
import sys

SEQUENCES = 40
PRELUDE = """option(redSB); option(redTail);
proc shared(ideal G, ideal H) {
    int i; int j; int count;
    for (i = 1; i <= size(G); i++) { for (j = 1; j <= size(H); j++) { count = count + (G[i] == H[j]); } }
    return(count);
}
"""


def printed(command: list[str], script: str | None = None) -> str:
    return subprocess.run(command, input=script, capture_output=True, text=True, check=True).stdout


def comparison(program: str, field: str, terms: list[str]) -> tuple[str, str]:
    """A script, and what it must print."""
    command = [program, "ideal", "--field", field, "--format", "list", "--terms", ",".join(terms)]
    ours = json.loads(printed([*command, "--groebner", "--json"]))
    forms = printed([*command, "--groebner", "--full"]).split("x > z:\n")[1].split("\n\n")[0].splitlines()
    script = f"""{printed([*command, "--emit", "singular"])}
        ideal G = simplify(std(I), 1); ideal H = {",".join(forms)};
        print(string(vdim(std(I)), " ", size(G), " ", shared(G, H))); kill R;
    """
    return script, f"{ours['codimension']} {len(ours['groebner'])} {len(forms)}"


def main(program: str) -> None:
    generator = random.Random(1)
    alphabets = {"2": "0 1", "7": "0 0 0 1 2 3 4 5 6", "Q": "0 0 0 1 -1 2 5 1/2 -7/3", "9": "0 0 1 2 3 5 8"}
    cases = [
        comparison(program, field, generator.choices(alphabet.split(), k=generator.randint(1, 16)))
        for field, alphabet in alphabets.items()
        for _ in range(SEQUENCES)
    ]
    script = PRELUDE + "".join(script for script, _ in cases) + "quit;"
    answers = printed(["Singular", "-q"], script).splitlines()
    for (script, expected), answer in zip(cases, answers, strict=True):
        if answer != expected:
            raise SystemExit(f"Singular printed {answer!r}, not {expected!r}, for\n{script}")
    print(f"singular: {len(cases)} passed")


if __name__ == "__main__":
    main(sys.argv[1])
