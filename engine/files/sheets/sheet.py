"""A grid of text, as a CSV file or a worksheet holds it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Sheet:
    file: str  # as problems name it
    name: str  # the tab, or the file's stem
    rows: list[list[str]]  # blank ones too, so that positions are row numbers
    delimiter: str = ""  # none in a workbook
    notices: tuple[str, ...] = ()
