"""Finds the rule behind a sequence, and says how far the terms justify it.

>>> find([0, 1, 1, 2, 3, 5, 8]).recurrence
[1, 1]

Terms may be a list or iterator of `int` and `Fraction`, a NumPy or galois array, `bytes`, text, or a `pathlib.Path`.
Every function that takes terms also takes the program's input flags as keywords, such as `field`. Its help lists them.
"""

from ._algebra import complexity, emit, find, ideal, predict, profile, rueppel
from ._guessing import guess
from ._native import BACKEND, __version__
from ._notes import Note
from ._polynomial import Form, Polynomial
from ._randomness import NistCounts, jump_test, nist_counts, nist_test, plane_test, test
from ._reading import read
from ._registers import checksum, descramble, describe, generate, identify, standards
from ._results import (
    Battery,
    Checksum,
    Description,
    Guess,
    Ideal,
    Identification,
    JumpTest,
    NistTest,
    PlaneTest,
    Prediction,
    Profile,
    Recurrence,
    Result,
    Rueppel,
)
from ._synthesizer import Synthesizer
from ._terms import Terms

__all__ = [
    "BACKEND",
    "Battery",
    "Checksum",
    "Description",
    "Form",
    "Guess",
    "Ideal",
    "Identification",
    "JumpTest",
    "NistCounts",
    "NistTest",
    "Note",
    "PlaneTest",
    "Polynomial",
    "Prediction",
    "Profile",
    "Recurrence",
    "Result",
    "Rueppel",
    "Synthesizer",
    "Terms",
    "__version__",
    "checksum",
    "complexity",
    "descramble",
    "describe",
    "emit",
    "find",
    "generate",
    "guess",
    "ideal",
    "identify",
    "jump_test",
    "nist_counts",
    "nist_test",
    "plane_test",
    "predict",
    "profile",
    "read",
    "rueppel",
    "standards",
    "test",
]
