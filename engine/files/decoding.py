"""From bytes to text."""

import codecs
import re

from engine.model import InputError, Problem

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_CONTROL = re.compile(r"[\x00-\x08]")


def decode(name: str, data: bytes, encoding: str | None = None) -> tuple[str, bool]:
    """The text, and whether Windows-1252 had to be assumed. Statistical detection fails on short files."""
    encoding = encoding or _marked_encoding(data)
    try:
        text, assumed = (data.decode(encoding), False) if encoding else _utf8_or_1252(data)
    except LookupError:
        raise InputError(Problem("There is no such encoding.", "Try cp1250.", name, value=encoding)) from None
    except UnicodeError:
        raise InputError(Problem(f"This is not {encoding} text.", "Save it as CSV UTF-8.", name)) from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if _CONTROL.search(text):
        raise InputError(Problem("This is neither text nor a workbook.", "Save it as xlsx or CSV.", name))
    return text, assumed


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 4:
            return encoding
    return None


def _utf8_or_1252(data: bytes) -> tuple[str, bool]:
    try:
        return data.decode("utf-8"), False
    except UnicodeDecodeError:  # byte by byte, as rows pasted from elsewhere may be in either
        return data.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252), True
