"""The list of requests."""

from collections.abc import Callable, Iterable, Iterator

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from dashboard.tables.editor import EditedWeek
from dashboard.tables.grid import configs, frame
from engine.carrier.carrier import Carrier
from engine.carrier.row_reader import RowReader, is_blank
from engine.files.week.notices import skill_notices
from engine.files.week.typed_rows import Texts, rows_as_text
from engine.model import InputError, Problem, Request
from engine.model.schema import REQUESTS, Row
from engine.orders.typed_orders import MINUTES, UsualValues

Wanted = Callable[[Request], bool]

ORDERS: dict[str, Callable[[Request], tuple[object, ...]]] = {
    "By loading time": lambda each: (bool(each.staged_at), each.pickup.open, each.id),
    "By unloading time": lambda each: (each.delivery.open, each.id),
    "By customer": lambda each: (each.customer.casefold(), each.pickup.open),
    "By number": lambda each: (len(each.id), each.id),
}
REQUEST_GROUPS = {
    "Trip": ("planned", "request_id", "pickup", "pickup_open", "delivery", "delivery_close"),
    "Windows": ("request_id", "customer", "pickup_open", "pickup_close", "delivery_open", "delivery_close"),
    "Stops": ("request_id", "pickup_minutes", "pickup_category", "delivery_minutes", "delivery_category"),
    "Order": ("request_id", "customer", "received_at", "revenue", "details"),
    "Product": ("request_id", "product", "clean_before", "cleaning_station", "staged_at"),
    "Truck or charter": ("request_id", "must_serve", "truck_id", "needs", "charter_cost", "chartered_to"),
    "For the driver": (
        *("request_id", "pickup_reference", "pickup_instructions"),
        *("delivery_reference", "delivery_instructions"),
    ),
}
_FIRST = (
    *("request_id", "customer", "pickup", "pickup_open", "pickup_close", "delivery"),
    *("delivery_open", "delivery_close", "must_serve", "truck_id", "product", "clean_before"),
)


def request_table(
    edited: EditedWeek, wanted: Wanted = lambda _: True, order: str = "By loading time"
) -> pd.DataFrame:
    requests = sorted(_shown(edited, wanted), key=ORDERS[order])
    table = frame(REQUESTS, rows_as_text(REQUESTS, requests, edited.week), _FIRST)
    table.insert(0, "planned", pd.Series([each.id in edited.week.requests for each in requests], dtype=bool))
    return table


def with_request_rows(
    edited: EditedWeek, rows: Iterable[Texts], wanted: Wanted = lambda _: True, carrier: Carrier | None = None
) -> EditedWeek:
    """The wanted requests become exactly these rows, and the others stay as they are.

    A new one gets what an import would give it. A dash for its cleaning station means none.
    """
    rows = [row for row in rows if not is_blank(REQUESTS, row)]
    reader, shown = RowReader(edited.week), _shown(edited, wanted)
    values = reader.values(REQUESTS, rows, shown, optional=MINUTES)
    usual = UsualValues(reader.week, carrier)
    read = {request.id: request for request in _requests(values, rows, shown, usual)}
    before = {**edited.week.requests, **edited.left_out}
    hidden = before.keys() - {request.id for request in shown}
    if taken := sorted(hidden & read.keys()):
        raise InputError(
            Problem(f"There is a request {id_} already.", "Use another number.") for id_ in taken
        )
    aside = {id_ for id_, row in zip(read, rows, strict=True) if row["planned"] == "False"}
    aside |= hidden & edited.left_out.keys()
    after = [request for id_, request in (before | read).items() if id_ in read or id_ in hidden]
    week = usual.week.with_requests(request for request in after if request.id not in aside)
    left_out = {request.id: request for request in after if request.id in aside}
    return EditedWeek(week, left_out, (*reader.notices, *usual.notices, *skill_notices(week)))


def request_columns() -> dict[str, ColumnConfig]:
    meaning = "Untick to leave the request out."
    planned = st.column_config.CheckboxColumn("Plan", help=meaning, pinned=True, default=True)
    return configs(REQUESTS) | {"planned": planned}


def _requests(
    values: list[Row], rows: list[Texts], before: list[Request], usual: UsualValues
) -> Iterator[Request]:
    known, kept = {request.id for request in before}, {row["request_id"] for row in values}
    gone = [request for request in before if request.id not in kept]
    renamed = set(map(_apart_from_id, rows_as_text(REQUESTS, gone, usual.week)))
    for row, texts in zip(values, rows, strict=True):
        if row["request_id"] in known or _apart_from_id(texts) in renamed:
            yield usual.known_request(row)
        else:
            yield usual.new_request(row, cleaning=not texts.get("cleaning_station"))


def _apart_from_id(texts: Texts) -> tuple[str, ...]:
    return tuple(texts.get(name, "") for name in REQUESTS.header if name != "request_id")


def _shown(edited: EditedWeek, wanted: Wanted) -> list[Request]:
    return list(filter(wanted, [*edited.week.requests.values(), *edited.left_out.values()]))
