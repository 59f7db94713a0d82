"""How the columns of a schema show in an editor.

Every cell is text, and none is required. Streamlit reads typed columns by the browser's language, and drops
pasted cells and rows that do not fit without a word.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from dashboard.typed import MOMENT_HELP
from engine.files.week.typed_rows import Texts
from engine.model.schema import Column, Schema

_HINTS = {
    "moment": MOMENT_HELP,
    "location": "A location's name, id or town. A new town is added; write Hasselt, BE if it has namesakes.",
    "flag": "Write yes or no.",
}
_WIDTHS = {"location": 150, "opening hours": 250, "words": 110}  # pixels
_NUMBERS = ("number", "count", "money", "minutes", "hours")


def frame(schema: Schema[Any], rows: Iterable[Texts], first: Sequence[str] = ()) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=list(dict.fromkeys([*first, *schema.header])), dtype="str")


def refilled(table: pd.DataFrame, rows: Iterable[Texts]) -> pd.DataFrame:
    """A table like this one with other rows, which `rows_of` has given."""
    texts = pd.DataFrame(list(rows), columns=table.columns, dtype="str")
    return texts.assign(**{str(name): texts[name] != "False" for name in table.select_dtypes(bool)})


def rows_of(table: pd.DataFrame) -> list[Texts]:
    """Stripped text, and "" for an empty cell."""
    rows: Iterable[Mapping[Any, Any]] = table.to_dict("records")
    return [{name: "" if pd.isna(cell) else str(cell).strip() for name, cell in row.items()} for row in rows]


def configs(schema: Schema[Any]) -> dict[str, ColumnConfig]:
    return {column.name: _config(column) for column in schema.columns}


def _config(column: Column) -> ColumnConfig:
    return st.column_config.TextColumn(
        column.label,
        help=" ".join(filter(None, [column.meaning, _HINTS.get(column.holds)])).replace("*", r"\*") or None,
        width=_WIDTHS.get(column.holds),
        pinned=column.holds == "id",
        alignment="right" if column.holds in _NUMBERS else None,
    )
