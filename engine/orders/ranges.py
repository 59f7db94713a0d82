"""Windows that are written in one cell, such as 07:00-15:00 or "bis 10:30"."""

import re

from engine.files.table import Table

_CLOCK = r"\d\d?(?:[:.u]?\d\d)?(?: ?(?:[ap]m|uur|uhr|u|h))?"
_SPELT_OUT = re.compile(r"(?:(?:from|van|von) )?(.+?)(?: - | ?– ?| (?:to|tot|t/m|bis) )(.+)")
_COMPACT = re.compile(rf"((?:\S+ )?{_CLOCK}) ?[-/] ?({_CLOCK})")
_FROM = re.compile(r"(?:from|after|vanaf|na|ab) (.+)")
_UNTIL = re.compile(r"(?:until|before|by|tot|voor|uiterlijk|bis|vor) (.+)")


def split_range(cell: str) -> tuple[str, str]:
    """The text of each end. One that is no range is both."""
    text = " ".join(cell.lower().split())[:100]
    if found := _FROM.fullmatch(text):
        return (both[1], both[2]) if (both := _SPELT_OUT.fullmatch(found[1])) else (found[1], "")
    if found := _UNTIL.fullmatch(text):
        return "", found[1]
    found = _SPELT_OUT.fullmatch(text) or _COMPACT.fullmatch(text)
    return (found[1], found[2]) if found else (cell, cell)


def spread_ranges(table: Table, side: str) -> None:
    """Give each end of the side's window column a column of its own, under the same title."""
    if (name := f"{side}_window") in table:
        table.columns |= {f"{name}_open": len(table.header), f"{name}_close": len(table.header) + 1}
        table.rows = [
            [*row, *split_range(cell)] for row, cell in zip(table.rows, table.cells(name), strict=True)
        ]
        table.header = [*table.header, *[table.title(name)] * 2]
