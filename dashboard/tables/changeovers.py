"""Which products need a cleaning between them."""

from dataclasses import replace

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from dashboard.tables.editor import EditedWeek, Row
from engine.model import InputError, Problem, Week

_TYPES = {"previous": "str", "next": "str", "cleaning": "bool"}


def changeover_table(edited: EditedWeek) -> pd.DataFrame:
    rows = [(*pair, needed) for pair, needed in edited.week.changeovers.items()]
    return pd.DataFrame(rows, columns=list(_TYPES)).astype(_TYPES)


def with_changeover_rows(edited: EditedWeek, rows: list[Row]) -> EditedWeek:
    changeovers: dict[tuple[str, str], bool] = {}
    for row in rows:
        pair, needed = (row["previous"], row["next"]), bool(row["cleaning"])
        if all(pair) and changeovers.setdefault(pair, needed) != needed:
            message = f"From {pair[0]} to {pair[1]} is listed both with and without a cleaning."
            raise InputError(Problem(message, "Delete one of the two rows."))
    return edited._replace(week=replace(edited.week, changeovers=changeovers))


def changeover_columns(week: Week) -> dict[str, ColumnConfig]:
    carried = {request.product for request in week.requests.values()}
    products = sorted(carried.union(*week.changeovers) - {""})
    return {
        "previous": st.column_config.SelectboxColumn("After", options=products, required=True),
        "next": st.column_config.SelectboxColumn("Before", options=products, required=True),
        "cleaning": st.column_config.CheckboxColumn("Needs cleaning", default=False),
    }
