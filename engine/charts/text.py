"""Users' text, moments and durations as they appear in charts."""

import html
from datetime import datetime


def escape(text: str) -> str:
    """Text that plotly shows as typed: it reads labels as HTML, `%{x}` as a field and `$x$` as TeX."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def day_and_time(moment: datetime) -> str:
    return f"{moment:%a} {moment.day} {moment:%b %H:%M}"


def period(start: datetime, end: datetime) -> str:
    if start == end:
        return day_and_time(start)
    return f"{day_and_time(start)} – {f'{end:%H:%M}' if start.date() == end.date() else day_and_time(end)}"


def duration(minutes: int) -> str:
    hours, rest = divmod(minutes, 60)
    if not hours:
        return f"{rest} min"
    return f"{hours} h {rest:02} min" if rest else f"{hours} h"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
