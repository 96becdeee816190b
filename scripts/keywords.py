"""Writes python/lincomp/_keywords.py from the library's definitions. With --check, it fails if that is out of date."""

import pathlib
import sys

from lincomp import _native

TARGET = pathlib.Path(__file__).parent.parent / "python/lincomp/_keywords.py"
HEAD = '''"""The types of the keywords. `scripts/keywords.py` writes this file."""

from collections.abc import Sequence
from typing import Literal, TypedDict
'''
# Each class has the keywords of a command, but for those of its base and the arguments that its function names.
CLASSES = [
    ("Reading", None, "test", ["alpha"]),
    ("Find", "Reading", "find", ["each"]),
    ("Predict", "Reading", "predict", ["n"]),
    ("Guess", "Reading", "guess", ["n", "each"]),
    ("Profile", "Reading", "profile", []),
    ("Ideal", "Reading", "ideal", []),
    ("Rueppel", None, "rueppel", ["n"]),
    ("Register", None, "generate lfsr", ["n"]),
    ("Describe", None, "describe", ["name", "list", "standard"]),
    ("Identify", "Reading", "identify", []),
    ("Descramble", "Reading", "descramble", []),
    ("Checksum", "Reading", "checksum", ["complete"]),
    ("Test", "Reading", "test", []),
    ("Nist", "Reading", "test nist", []),
]


def text() -> str:
    columns = next(kind for name, kind, _, _ in _native.keywords_of("find") if name == "column")
    inherited = {row[0] for row in _native.keywords_of("test")} - {"alpha"}
    parts = [HEAD]
    for title, base, command, named in CLASSES:
        left_out = {*named, *(inherited if base else ())}
        rows = [(name, columns if name == "column" else kind) for name, kind, _, _ in _native.keywords_of(command)]
        lines = [f"    {name}: {kind} | None\n" for name, kind in rows if name not in left_out]
        lines += [] if base else ["    threads: int | None\n"]
        parts.append(f"class {title}({base or 'TypedDict'}, total=False):\n{''.join(lines)}")
    return "\n\n".join(parts)


if __name__ == "__main__":
    if sys.argv[1:] != ["--check"]:
        TARGET.write_text(text())
    elif TARGET.read_text() != text():
        sys.exit(f"{TARGET.name} is out of date: run scripts/keywords.py")
