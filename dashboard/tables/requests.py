"""The list of requests."""

from collections.abc import Callable, Iterable

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from dashboard.tables.editor import EditedWeek, Row, moment_column, place_column
from engine.model import Request, Visit, Week
from engine.model.categories import BOTH_ENDS
from engine.model.validation import MAX_SERVICE_MINUTES

_TIME = "datetime64[us]"
_TYPES = {
    "planned": "bool",
    "id": "str",
    "customer": "str",
    "pickup": "str",
    "pickup_open": _TIME,
    "pickup_close": _TIME,
    "delivery": "str",
    "delivery_open": _TIME,
    "delivery_close": _TIME,
    "must_serve": "bool",
    "truck_id": "str",
    "product": "str",
    "clean_before": "bool",
    "cleaning_station": "str",
    "pickup_minutes": "int64",
    "delivery_minutes": "int64",
    "pickup_category": "str",
    "delivery_category": "str",
    "charter_cost": "float64",
    "staged_at": "str",
    "received_at": _TIME,
}


def request_table(edited: EditedWeek, wanted: Callable[[Request], bool] = lambda _: True) -> pd.DataFrame:
    """The wanted requests by pickup time, and those that are loaded already last."""
    requests = filter(wanted, [*edited.week.requests.values(), *edited.left_out.values()])
    rows = [
        _row(request) | {"planned": request.id in edited.week.requests}
        for request in sorted(requests, key=lambda each: (bool(each.staged_at), each.pickup.open, each.id))
    ]
    return pd.DataFrame(rows, columns=list(_TYPES)).astype(_TYPES)


def with_request_rows(edited: EditedWeek, rows: Iterable[Row]) -> EditedWeek:
    """Requests that have no row stay as they are."""
    planned, left_out = dict(edited.week.requests), dict(edited.left_out)
    for row in rows:
        into, out_of = (planned, left_out) if row["planned"] else (left_out, planned)
        into[row["id"]] = _request(row)
        out_of.pop(row["id"], None)
    return EditedWeek(edited.week.with_requests(planned.values()), left_out)


def request_columns(week: Week) -> dict[str, ColumnConfig]:
    config = st.column_config
    columns = {
        "planned": config.CheckboxColumn("Plan", help="Untick to leave the request out.", pinned=True),
        "id": config.TextColumn("Request", disabled=True, pinned=True),
        "customer": config.TextColumn("Customer"),
        "must_serve": config.CheckboxColumn("Must serve", help="Never given to a charter."),
        "truck_id": config.SelectboxColumn(
            "Pinned to", help="Only this truck may carry it.", options=list(week.trucks)
        ),
        "product": config.TextColumn("Product"),
        "clean_before": config.CheckboxColumn("Clean before", help="Needs a freshly cleaned trailer."),
        "cleaning_station": place_column("Clean after at", week, ["cleaning"], "Used with fixed cleaning."),
        "charter_cost": config.NumberColumn(
            "Charter price", help="What a charter would ask for it.", min_value=0, format="localized"
        ),
        "staged_at": place_column("Stands loaded at", week, ["depot"], "Loaded last week, and left there."),
        "received_at": moment_column("Received"),
    }
    for end, work in zip(BOTH_ENDS, ("Loading", "Unloading"), strict=True):
        columns |= {
            end: place_column(end.capitalize(), week, required=True),
            f"{end}_open": moment_column(f"{work} from", required=True),
            f"{end}_close": moment_column(f"{work} by", "The latest start that is on time.", required=True),
            f"{end}_minutes": config.NumberColumn(
                f"{work} (min)", min_value=0, max_value=MAX_SERVICE_MINUTES, step=1, required=True
            ),
            f"{end}_category": config.SelectboxColumn(
                f"{work} category", help="If empty, the location's.", options=list(week.settings.categories)
            ),
        }
    return columns


def _row(request: Request) -> Row:
    row = {name: getattr(request, name, None) for name in _TYPES}
    for end, visit in zip(BOTH_ENDS, (request.pickup, request.delivery), strict=True):
        row[end] = visit.location
        row |= {f"{end}_{part}": getattr(visit, part) for part in ("open", "close", "minutes", "category")}
    return row


def _request(row: Row) -> Request:
    pickup, delivery = (
        Visit(
            row[end],
            row[f"{end}_open"],
            row[f"{end}_close"],
            int(row[f"{end}_minutes"]),
            row[f"{end}_category"] or None,
        )
        for end in BOTH_ENDS
    )
    return Request(
        row["id"],
        pickup,
        delivery,
        customer=(row["customer"] or "").strip(),
        product=(row["product"] or "").strip(),
        cleaning_station=row["cleaning_station"] or None,
        clean_before=bool(row["clean_before"]),
        staged_at=row["staged_at"] or None,
        received_at=row["received_at"],
        charter_cost=row["charter_cost"],
        must_serve=bool(row["must_serve"]),
        truck_id=row["truck_id"] or None,
    )
