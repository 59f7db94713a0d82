"""The list of requests."""

from collections.abc import Callable, Iterable

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from dashboard.tables.editor import EditedWeek
from dashboard.tables.grid import configs, frame
from engine.model import Request, Week
from engine.model.schema import REQUESTS, Row

_FIRST = (
    *("planned", "request_id", "customer", "pickup", "pickup_open", "pickup_close", "delivery"),
    *("delivery_open", "delivery_close", "must_serve", "truck_id", "product", "clean_before"),
)


def request_table(edited: EditedWeek, wanted: Callable[[Request], bool] = lambda _: True) -> pd.DataFrame:
    """The wanted requests by pickup time, and those that are loaded already last."""
    requests = filter(wanted, [*edited.week.requests.values(), *edited.left_out.values()])
    rows = [
        REQUESTS.row(request) | {"planned": request.id in edited.week.requests}
        for request in sorted(requests, key=lambda each: (bool(each.staged_at), each.pickup.open, each.id))
    ]
    return frame(REQUESTS, rows, list(dict.fromkeys([*_FIRST, *REQUESTS.header])))


def with_request_rows(edited: EditedWeek, rows: Iterable[Row]) -> EditedWeek:
    """Requests that have no row stay as they are."""
    planned, left_out = dict(edited.week.requests), dict(edited.left_out)
    for row in rows:
        into, out_of = (planned, left_out) if row["planned"] else (left_out, planned)
        into[row["request_id"]] = REQUESTS.record(row)
        out_of.pop(row["request_id"], None)
    return EditedWeek(edited.week.with_requests(planned.values()), left_out)


def request_columns(week: Week) -> dict[str, ColumnConfig]:
    columns = configs(REQUESTS, week, read_only=["request_id"])
    columns["request_id"]["pinned"] = True
    planned = st.column_config.CheckboxColumn("Plan", help="Untick to leave the request out.", pinned=True)
    return columns | {"planned": planned}
