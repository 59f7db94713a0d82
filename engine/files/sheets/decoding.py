"""From bytes to text."""

import codecs
import re
from contextlib import suppress

from engine.files.sheets.alphabets import other_alphabets
from engine.model import InputError, Problem

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {
    page: {0xDC00 + byte: bytes([byte]).decode(page, "replace") for byte in range(128, 256)}
    for page in ("Windows-1252", "Windows-1250")
}
# How Polish and Czech look as Windows-1252 (Wroc³aw, Poznañ, Pøerov), and western words do not.
_CENTRAL = re.compile(
    r"[³¹£¥¯¿Ÿ¾¼\ufffd][a-zóê]|[£¥¯][A-ZÓ]|[a-zó]{2}[³¹¿Ÿ]|[A-ZÓ]{2}[£¥¯]|[œŒ][^\WuUiI]|[ñÑ](?![aeiouáéíóúAEIOU])"
    r"|ê[bdgkpz]|ì[a-z]|[èÈ][aeiíá]|ø[eíá]"
)
_WESTERN = re.compile(r"[àåû]|è[b-df-hj-np-tvz]e|ñ[aeiou]|œu|ã[oe]")
_NOT_ESCAPED = re.compile("[^\x00-\x7f\udc80-\udcff]")
_CONTROL = re.compile(r"[\x00-\x08]")


def decode(name: str, data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and the code page that had to be assumed, followed by any that fits about as well.

    Statistical detectors fail on short files.
    """
    encoding = encoding or _marked_encoding(data)
    try:
        text, assumed = (data.decode(encoding), []) if encoding else _utf8_or_windows(data)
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


def _utf8_or_windows(data: bytes) -> tuple[str, list[str]]:
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8"), []
    # Byte by byte, as rows pasted from elsewhere may be in either.
    escaped = data.decode("utf-8", "surrogateescape")
    if pages := other_alphabets(
        _NOT_ESCAPED.sub(" ", escaped[:1_000_000]).encode("ascii", "surrogateescape")
    ):
        return "".join(_utf8_or(pages[0], line) for line in data.splitlines(keepends=True)), pages
    western = escaped[:1_000_000].translate(_CODE_PAGES["Windows-1252"])
    central = len(_CENTRAL.findall(western)) > len(_WESTERN.findall(western))
    page = "Windows-1250" if central else "Windows-1252"
    return escaped.translate(_CODE_PAGES[page]), [page]


def _utf8_or(page: str, line: bytes) -> str:
    """By the line, as two Cyrillic or Greek bytes may be UTF-8 by chance."""
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode(page, "replace")
