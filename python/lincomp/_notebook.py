"""Lays a report's parts out for a notebook."""

from html import escape
from typing import Any

SHOWN_LATEX = 2000


def _text(text: str) -> str:
    """No character of it is markup, or starts a formula."""
    return "".join(f"&#{ord(character)};" if character in "\\`*_[]$|~#" else escape(character) for character in text)


def _code(lines: list[str]) -> str:
    return "\n".join(f"    {line}" for line in lines)


def _table(part: dict[str, Any]) -> str:
    header = part["header"] or [""] * max(map(len, part["rows"]), default=1)
    rows = [header, [":--"] * len(header), *part["rows"]]
    lines = "\n".join(f"| {' | '.join(map(_text, row))} |" for row in rows)
    return "\n\n".join(filter(None, [_text(part["text"]), lines, _text(part["legend"])]))


def _part(part: dict[str, Any]) -> str:
    match part["kind"]:
        case "formula":
            latex = part["latex"]
            return f"$${latex}$$" if latex and len(latex) <= SHOWN_LATEX else _code(part["lines"])
        case "answer":
            return f"**{_text(part['text'])}**"
        case "doubt":
            return f"> {_text(part['text'])}"
        case "alternative":
            return f'{_text(part["text"])} `model="{part["model"]}"` shows it.'
        case "table":
            return _table(part)
        case "chart" | "verbatim":
            return _code(part["text"].splitlines())
        case "referral" | "commands":
            return ""
        case _:
            return _text(part["text"])


def markdown(parts: list[dict[str, Any]]) -> str:
    return "\n\n".join(filter(None, map(_part, parts)))
