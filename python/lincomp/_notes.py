"""The notes that the program would print, as warnings."""

import inspect
import warnings
from collections.abc import Iterable


class Note(UserWarning):
    """Something to know about how the input was read, or about how far to trust the result."""


Note.__module__ = "lincomp"


def warn(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, Note, stacklevel=_callers_level())


def _callers_level() -> int:
    """How far up the stack, from `warn`, the first frame outside this package is."""
    frame, level = inspect.currentframe(), 0
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    return level
