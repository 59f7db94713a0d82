"""Words and numbers as the pages show them."""

import re
from datetime import date

from engine.words.direction import isolated

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds links, emoji, icons and arrows after Markdown's own escapes are gone.
_FOUND_LATER = re.compile(r"(?i)(?<=:)(?=\S)(?!\d\d\b)|(?<=www)(?=\.)|(?<=\S)(?=@)|(?<=[-<>~])(?=[-=>])")
_WORD_JOINER = "\u2060"


def escape(text: object) -> str:
    """Markdown that shows `text` as it is, on one line. Labels, captions and alerts are all Markdown."""
    inert = _FOUND_LATER.sub(_WORD_JOINER, isolated(" ".join(str(text).split())))
    return _PUNCTUATION.sub(r"\\\g<0>", inert)


def day(moment: date) -> str:
    """Such as "Mon 3 Mar"."""
    return f"{moment:%a} {moment.day} {moment:%b}"


def run_time(seconds: float) -> str:
    if seconds < 90:
        return f"{seconds:.0f} s" if seconds >= 2 else f"{seconds:.1f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
