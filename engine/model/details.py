"""An order's other columns in one cell, like "Weight: 24,000 | Pallets: 33"."""

import re
from collections.abc import Mapping

UNTITLED = "Details"  # the title of text that a planner typed without one

_PART = re.compile(r"(?:\\.?|[^\\|])+", re.DOTALL)
_TITLED = re.compile(r"((?:\\.|[^\\:])+): (.*)", re.DOTALL)


def packed(cells: Mapping[str, str]) -> str:
    """A backslash goes before a bar that belongs to the text, and before a colon in a title."""
    return " | ".join(
        f"{_escaped(title, '|:')}: {_escaped(cell, '|')}" for title, cell in cells.items() if cell
    )


def unpacked(details: str) -> dict[str, str]:
    cells: dict[str, str] = {}
    for part in filter(None, map(str.strip, _PART.findall(details))):
        titled = _TITLED.fullmatch(part)
        title, cell = map(_plain, titled.groups() if titled else (UNTITLED, part))
        cells[title] = f"{cells[title]} | {cell}" if title in cells else cell
    return cells


def _escaped(text: str, marks: str) -> str:
    return re.sub(rf"[\\{marks}]", r"\\\g<0>", text)


def _plain(text: str) -> str:
    return re.sub(r"\\([\\|:])", r"\1", text)
