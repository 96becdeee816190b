"""A rule's formula, which is written in the style of the OEIS, for SymPy."""

import re
from typing import Any

BIG_OPERATOR = re.compile(r"(Sum|Product)_\{(\w)(?:>=(-?\d+)|\|(\w))\} ")


def _end_of_operand(text: str) -> int:
    """A sum reaches to the bracket that closes around it."""
    depth = 0
    for place, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if depth < 0:
            return place
    return len(text)


def _with_calls(text: str) -> str:
    found = BIG_OPERATOR.search(text)
    if not found:
        return text
    (name, index, first, multiple), rest = found.groups(), text[found.end() :]
    end = _end_of_operand(rest)
    operand, limits = _with_calls(rest[:end]), f"{first}, oo"
    if multiple:
        operand, limits = f"Piecewise(({operand}, Eq(Mod({multiple}, {index}), 0)), (0, True))", f"1, {multiple}"
    return f"{text[: found.start()]}{name}({operand}, ({index}, {limits})){_with_calls(rest[end:])}"


def equations(formula: str) -> list[Any]:
    """Each equation in it, without the first terms that a recurrence starts from."""
    import sympy

    def side(text: str) -> Any:
        text = re.sub(r"A('+)\(x\)", lambda found: f"Derivative(A(x), x, {len(found[1])})", text)
        return sympy.sympify(_with_calls(text.replace(" mod ", " % ")), locals={"mu": sympy.mobius})

    stated = (part.partition(" after ")[0].split(" = ") for part in re.split(", with |; ", formula))
    return [sympy.Eq(side(left), side(right), evaluate=False) for left, right in stated]
