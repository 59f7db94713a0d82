"""A table that is only read. Its text wraps, so that nothing is cut off or scrolls sideways."""

import pandas as pd
import streamlit as st

from engine.exports.html import cell_texts, table_html

_ROOM_PIXELS = 700  # inside a panel, in a window of 1024 px
_LETTER_PIXELS, _PADDING_PIXELS = 6.6, 16
_WIDEST_CELL = 52  # letters, as app.css allows; a longer word is broken
_SENTENCE = 22  # letters a line are enough


def show_table(table: pd.DataFrame, keys: int = 1) -> None:
    """Columns that have no room go on in another table below, which repeats the first `keys` columns."""
    for part in side_by_side(table, keys):
        html = table_html(table.iloc[:, part]).replace(" (", "\n(")  # a number's doubt goes under it
        st.html(f'<div class="plain" tabindex="0">{html}</div>')


def side_by_side(table: pd.DataFrame, keys: int) -> list[list[int]]:
    """The positions of the columns in each table."""
    widths = [_least_pixels([str(heading), *cell_texts(column)]) for heading, column in table.items()]
    repeated = list(range(min(keys, len(widths))))
    parts = [[*repeated]]
    for position in range(keys, len(widths)):
        is_full = sum(widths[each] for each in [*parts[-1], position]) > _ROOM_PIXELS
        if is_full and parts[-1] != repeated:
            parts.append([*repeated])
        parts[-1].append(position)
    return parts


def _least_pixels(texts: list[str]) -> float:
    """For the longest word, and for a short text to take four lines at most."""
    word = max(len(word) for text in set(texts) for word in text.split(" "))
    letters = max(min(word, _WIDEST_CELL), min(max(map(len, texts)) / 4, _SENTENCE))
    return _PADDING_PIXELS + _LETTER_PIXELS * letters
