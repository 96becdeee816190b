"""A command with its keywords, as the library takes them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

from . import _native
from ._fields import native_field
from ._native import Purpose

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass
class Request:
    """With no `command`, it only reads terms. A `purpose` takes the place of the command's own."""

    command: str | None
    keywords: Mapping[str, Any]
    purpose: Purpose | None = None

    def but(self, **changes: Any) -> "Request":
        return replace(self, keywords={**self.keywords, **changes})

    def for_one_packet(self, **changes: Any) -> "Request":
        """`checksum` would take a packet for several again, so it is read as `identify` would read it."""
        kept = {name: value for name, value in self.keywords.items() if name not in ("packets", "complete", "emit")}
        return Request("identify" if self.command == "checksum" else self.command, kept | changes, Purpose.Bits)

    def with_defaults(self, **defaults: Any) -> "Request":
        return self.but(**{name: value for name, value in defaults.items() if self.keywords.get(name) is None})

    def _parts(self) -> tuple[dict[str, Any], _native.Field | None]:
        keywords = {name: value for name, value in self.keywords.items() if name != "threads"}
        return keywords, native_field(keywords.get("field"), keywords.get("modulus"))

    @cached_property
    def native(self) -> _native.Request:
        return _native.Request(self.command or "", *self._parts(), self.keywords.get("threads"))

    @cached_property
    def reading(self) -> _native.Reading:
        reading = (self.native.reading() if self.command else None) or _native.Reading(*self._parts())
        return reading if self.purpose is None else reading.for_purpose(self.purpose)


def documented(command: str, only: str | None = None) -> Callable[[Function], Function]:
    """Adds the keywords of a command to a function's help: all of them, or `only` those of one group."""

    def add(function: Function) -> Function:
        rows = _native.keywords_of(command)
        lines = (f"    {name + '=':20}{text}\n" for name, _, group, text in rows if only in (None, group))
        function.__doc__ = f"{(function.__doc__ or '').rstrip()}\n\n    Keywords:\n\n{''.join(lines)}"
        return function

    return add
