"""Shows a table from `engine.charts.listings`, and pages through long lists."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from engine.words.rounding import HOURS

_ROW_PIXELS = 33
WRAPPING_ROW_PIXELS = 62  # Streamlit wraps the text of rows that are over 4 rem high
_SENTENCES_PIXELS = 380  # what a narrow window has left for them; in a wider one they grow


def show_listing(
    table: pd.DataFrame,
    columns: Mapping[str, Any] | None = None,
    *,
    rows: int = 12,
    key: str = "",
    hidden: Collection[str] = (),
    sentences: Collection[str] = (),
    on_click: Callable[[pd.Series], None] | None = None,
) -> None:
    """At most `rows` are in sight at once. `on_click` gets the row that is clicked, and needs a `key`.

    The table's own menu brings `hidden` columns back. Columns of `sentences` wrap.
    Fractions are taken for hours, unless `columns` says how to show them.
    """
    row_pixels = WRAPPING_ROW_PIXELS if sentences else _ROW_PIXELS
    config: dict[str, Any] = {
        name: st.column_config.TextColumn(width=_SENTENCES_PIXELS // len(sentences)) for name in sentences
    }
    for name, column in table.items():
        if column.dtype.kind == "M":
            config[str(name)] = st.column_config.DatetimeColumn(format=_time_format(column))
        elif column.dtype.kind == "f" and name not in (columns or {}):
            config[str(name)] = st.column_config.NumberColumn(format=HOURS.printf)
            table = table.assign(**{str(name): column.map(HOURS.rounded)})
    shared: dict[str, Any] = {
        "hide_index": True,
        "column_config": config | dict(columns or {}),
        "column_order": [name for name in table if name not in hidden],
        "placeholder": "",
        "height": row_pixels * min(rows, len(table)) + _ROW_PIXELS + 2,
        "row_height": row_pixels,
    }

    def clicked() -> None:
        for row, _ in st.session_state[key].selection.cells:
            if on_click and row < len(table):
                on_click(table.iloc[row])

    if on_click:
        st.dataframe(table, key=key, on_select=clicked, selection_mode="single-cell", **shared)
    else:
        st.dataframe(table, **shared)


def _time_format(moments: pd.Series) -> str:
    """The weekday is enough where none comes twice."""
    return "ddd HH:mm" if moments.max() - moments.min() < pd.Timedelta(days=6) else "ddd D MMM HH:mm"


def page_of(ids: Sequence[str], size: int, key: str, showing: str | None = None) -> Sequence[str]:
    """One page of `ids`, with buttons for the others. It turns to `showing` whenever that changes."""
    pages = math.ceil(len(ids) / size)
    if pages <= 1:
        return ids
    first = ids.index(showing) // size + 1 if showing in ids else 1
    page = st.pagination(pages, default=first, key=f"{key} {pages} {showing}")
    return ids[(page - 1) * size : page * size]
