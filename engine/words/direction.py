"""Keeping a user's right-to-left text from turning round what stands beside it."""

import re

_CONTROLS = re.compile("[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]")
_LETTERS = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
# Hebrew or Arabic words in a row, with the numbers among them and a house number after them.
_RUN = re.compile(rf"{_LETTERS}+(?:[ \d.'\"/\u200c\u200d-]+{_LETTERS}+)*(?: \d+(?=[,)]|$))?")


def isolated(text: str) -> str:
    """For a name, or a whole sentence with names in it. Marks that force a direction are dropped."""
    if text.isascii():
        return text
    return _RUN.sub("\N{RIGHT-TO-LEFT ISOLATE}\\g<0>\N{POP DIRECTIONAL ISOLATE}", _CONTROLS.sub("", text))
