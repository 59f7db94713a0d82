"""What the text in a cell stands for, and how to write text so that it stands for itself."""

import math
import re
import unicodedata

_NULLS = frozenset(
    {
        "null",
        "(null)",
        "<null>",
        "[null]",
        "\\n",
        "none",
        "nil",
        "nan",
        "nat",
        "<na>",
        "(blank)",
        "(leeg)",
        "(leer)",
    }
    | {"na", "n/a", "n.a.", "#n/a", "#n/b", "#nv", "nvt", "n.v.t.", "k.a.", "-", "--", "–", "—"}
)
_ALSO_CODES = frozenset({"NA", "NAN", "NIL"})
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060")) | {0xA0: " ", 0x202F: " "}
_FORMULA_STARTS = tuple("=+-@\t\r")
# Excel with another list separator than the comma overlooks our quotes, and begins a cell after these.
_INNER_FORMULA = re.compile(r"""(?<=[;\t\r\n])(?=[ "']*+[=+@-])""")
# `tidy` has always dropped the word joiner. An apostrophe could not be told from the user's in older files.
_INNER_GUARD = "\u2060"
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_DECORATION = re.compile(
    r"^(?:[€$£]|eur\b)|(?:€|eur|euro|km|min\.?|mins|minutes|minuten|°|[.,]-)$|[\s'’]", re.IGNORECASE
)
_WRITTEN_WITH = {
    ".": re.compile(r"[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"),
    ",": re.compile(r"[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?|,\d+)(?:[eE][-+]?\d+)?"),
}
_WHOLE_NUMBER = re.compile(r"0*(\d+?)(?:[.,]0+)?")


class Number(str):
    """A number from a workbook, in Python's notation: its point is a decimal point, whatever the locale."""

    __slots__ = ()


def tidy(cell: str) -> str:
    """Without stray spaces and invisible marks, and with accents composed."""
    if isinstance(cell, Number):
        return cell
    return (
        cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()
    )


def is_null(cell: str) -> bool:
    return not cell or cell.lower() in _NULLS


def text_of(cell: str) -> str:
    """The user's text: nothing for NULL and its kin, and without a guard against formulas."""
    if is_null(cell):
        return ""
    if cell[0] == "'" and _needs_guard(cell):
        return cell[1:]
    if cell[0] == "=" and (quoted := _TEXT_FORMULA.fullmatch(cell)):
        return quoted[1]
    return str(cell)


def id_of(cell: str) -> str:
    """As `text_of`, but NA may well be the code for Namur."""
    return cell if cell in _ALSO_CODES else text_of(cell)


def readings(cell: str) -> dict[str, float]:
    """The cell's value under each decimal mark that it could be written with."""
    text = _DECORATION.sub("", cell.replace("−", "-")) if len(cell) < 50 else ""
    return {
        mark: value
        for mark, other in (".,", ",.")
        if _WRITTEN_WITH[mark].fullmatch(text)
        and math.isfinite(value := float(text.replace(other, "").replace(mark, ".")))
    }


def guard(text: str) -> str:
    """Put a mark before what a spreadsheet would run or `text_of` would take for empty."""
    text = _INNER_FORMULA.sub(_INNER_GUARD, text)
    return f"'{text}" if _needs_guard(text) else text


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")  # so that a guard can be told from the user's own apostrophe
    return bare.startswith(_FORMULA_STARTS) or bare.lower() in _NULLS


def header_key(name: str) -> str:
    """A name without case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold())))


def id_key(id_: str) -> str:
    """What is left of an id after a spreadsheet and a typist: no case, and no zeros before a number."""
    number = _WHOLE_NUMBER.fullmatch(id_) if len(id_) < 50 else None
    return number[1] if number else " ".join(id_.casefold().split())
