"""Users' text, and periods, as they appear in charts."""

import html
from datetime import datetime

from engine.words.direction import isolated
from engine.words.times import when


def escape(text: str) -> str:
    """Text that plotly shows as typed: it reads labels as HTML, `%{x}` as a field and `$x$` as TeX."""
    return html.escape(isolated(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def tooltip(heading: str, *lines: str) -> str:
    """A hover label from plain text. Empty lines are left out."""
    return "<br>".join([f"<b>{escape(heading)}</b>", *(escape(line) for line in lines if line)])


def shortened(text: str, length: int = 22) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}…"


def period(start: datetime, end: datetime) -> str:
    if start == end:
        return when(start)
    return f"{when(start)} – {f'{end:%H:%M}' if start.date() == end.date() else when(end)}"
