"""Two ends in one cell: a window such as 07:00-15:00 or "bis 10:30", or a lane such as Breda -> Gent."""

import re

_CLOCK = r"\d\d?(?:[:.uh]?\d\d)?(?::00)?(?: ?(?:[ap]m|uur|uhr|u|h))?"
_SPELT_OUT = re.compile(
    r"(?:(?:from|between|van|tussen|von|zwischen|de|du|entre|od) )?(.+?)"
    r"(?: - | ?– ?| (?:to|and|tot|en|t/m|bis|und|au|et|do) |(?<=[h\d]) [aà] (?=.*h))(.+)"
)
_COMPACT = re.compile(rf"((?:\S+ )?{_CLOCK}) ?[-/] ?({_CLOCK})")
_DATE_AT = re.compile(r"\S*\d{4}\S* [aà] \S+")  # "17/03/2025 à 8h" is one moment
_FROM = re.compile(r"(?:from|after|vanaf|na|ab|nach|[aà] partir d[eu]|d[eè]s|apr[eè]s|od|po|>) ?(\d.*)")
_UNTIL = re.compile(
    r"(?:until|before|by|tot|voor|uiterlijk|bis|vor|spätestens|avant|jusqu.au?|jusqu.à|do|przed|<) ?(\d.*)"
)
_LANE_MARKS = [  # the surest first: a hyphen is also a part of many names
    re.compile(mark)
    for mark in (
        r"[-=]*>+|→|⇒|➔",
        r"\s[-–—/|]\s|[–—]",
        r"\s(?:to|naar|nach|vers|do)\s",
        r"(?<=[^\W\d]{3})[-/](?=[^\W\d]{3})",
    )
]
_THURSDAY = re.compile(r"do\.? \d\d?[-./]\d\d?[-./]")  # in Dutch and German, and not the Polish "until"


def split_range(cell: str) -> tuple[str, str]:
    """The text of each end. One that is no range is both."""
    text = " ".join(cell.lower().split())[:100]
    if found := _FROM.fullmatch(text):
        return (both[1], both[2]) if (both := _SPELT_OUT.fullmatch(found[1])) else (found[1], "")
    if (found := _UNTIL.fullmatch(text)) and not _THURSDAY.match(text):
        return "", found[1]
    found = None if _DATE_AT.fullmatch(text) else _SPELT_OUT.fullmatch(text) or _COMPACT.fullmatch(text)
    return (found[1], found[2]) if found else (cell, cell)


def split_lane(cell: str) -> tuple[str, str] | None:
    for mark in _LANE_MARKS:
        if len(places := [place.strip() for place in mark.split(cell[:300])]) > 1:
            return (places[0], places[1]) if len(places) == 2 and all(places) else None
    return None
