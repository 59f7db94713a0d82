"""The parameters of each kind of study. A kind without a form of its own gets one from its fields."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard import state, typed
from dashboard.setting_words import label_of, value_in_words
from dashboard.tables.grid import configs, frame, rows_of
from dashboard.text import escape
from engine.carrier.row_reader import RowReader
from engine.files.week.typed import number_text, read_typed
from engine.model import InputError, Plan, Problem, Week
from engine.model.schema import Column, Row, Schema
from engine.model.settings import flattened
from engine.studies import KINDS
from engine.studies.kinds.depots import bases
from engine.studies.kinds.sweeps import TIMES_OF_DAY, parsed
from engine.studies.kinds.windows import strict_stops

Parameters = dict[str, Any]

_EXAMPLE_LANE = {
    "pickup": "Rotterdam",
    "delivery": "Duisburg, DE",
    "loads": "5",
    "category": "A",
    "cleaning": "yes",
}
_FEW_LOADS = 0.03  # of the week's requests
_PLACES = (
    "A town, with its postcode or country if it has namesakes; "
    "coordinates, such as 47.56, 7.59; or the id of a location."
)
_LANES = Schema[Row](
    "lanes",
    dict,
    Column("pickup", "text", "From", _PLACES, required=True),
    Column("delivery", "text", "To", _PLACES, required=True),
    replace(typed.number_column("Loads a week", 1, 1000, "count"), name="loads"),
    Column("category", "category", "Category", "If empty, A."),
    Column("cleaning", "flag", "Clean after", "If empty, yes."),
)
_NOT_SWEPT: dict[str, Any] = {
    "week": True,
    "rates": True,
    "hours": {"average_weeks"},
    "handling": {"trailers"},
}


def parameter_form(kind: str, week: Week) -> Parameters | None:
    """None while the planner has yet to fill in what the study needs."""
    if kind in _FORMS:
        return _FORMS[kind](week)
    return {name: _field(kind, name) for name in KINDS[kind].model_fields}


def open_plan_of(weeks: Sequence[Week]) -> Plan | None:
    """If these are the open plan's week alone, and nothing in it has changed since."""
    shown = state.current_plan()
    return shown.plan if shown and list(weeks) == [shown.week] else None


def _field(kind: str, name: str) -> Any:
    schema = KINDS[kind].model_json_schema()["properties"][name]
    label = schema["title"].capitalize()
    shared = {"key": f"study-{kind}-{name}", "help": schema["description"]}
    default = schema.get("default")
    if "enum" in schema:
        return st.radio(label, schema["enum"], format_func=str.capitalize, horizontal=True, **shared)
    if schema["type"] == "boolean":
        return st.checkbox(schema["description"], bool(default), key=shared["key"])
    low, high = schema.get("minimum", 0), schema.get("maximum", 10**9)
    if schema["type"] == "integer":
        return typed.number(label, int(default or low), low, high, width=220, **shared)
    if schema["type"] == "number":
        return typed.number(label, float(default or 0), low, high, width=220, **shared)
    if schema["type"] == "array":
        hint = None if default else "If empty, those listed below"
        return _values(label, ", ".join(map(str, default or ())), placeholder=hint, **shared)
    return st.text_input(label, default or "", **shared)


def _values(label: str, default: str = "", **options: Any) -> list[Any]:
    text = st.text_input(f"{label}, with commas between them", default, **options)
    if re.fullmatch(r"[\d.]+,[\d.,]+", text.strip()):
        remedy = "Write one number as 0.5 or 1250, and put a space after a comma between two."
        raise InputError(Problem("This could be one number or two.", remedy, value=text))
    return [_value(label, item.strip()) for item in re.split(r";|,(?!\d)", text) if item.strip()]


def _value(label: str, text: str) -> Any:
    """A number in either notation, or else what it is in TOML."""
    if not re.fullmatch(r"[\d.,]*[.,]\d+", text):
        return parsed(text)
    return read_typed(typed.number_column(label, 0, 1e9, "number"), text)


def _prices(labels: dict[str, str]) -> Parameters:
    with st.container(horizontal=True):
        return {
            name: typed.optional_price(label, key=f"study-{name}", placeholder="Optional") or 0
            for name, label in labels.items()
        }


def _sweep(week: Week) -> Parameters | None:
    current = flattened(week.settings.model_dump(exclude=_NOT_SWEPT))
    setting = st.selectbox("Setting", current, list(current).index("travel.speed_kmh"), label_of)
    now = current[setting]
    st.caption(f"Now: {value_in_words(now)}.")
    if isinstance(now, bool):
        values: list[Any] = [False, True]
    elif setting in TIMES_OF_DAY:
        hour, minute = now.split(":")
        around = (f"{(int(hour) + step) % 24:02}:{minute}" for step in (-1, 1))
        values = _values("Values", ", ".join(around), key=f"study-{setting}")
    elif isinstance(now, str):
        values = ["fixed", "by_product"]
    else:
        digits = 0 if setting.endswith("minutes") else 3
        suggested = [round(now * factor, digits) for factor in (1.1, 1.25)] if now else [1, 2]
        values = _values("Values", ", ".join(map(number_text, suggested)), key=f"study-{setting}")
    return {"setting": setting, "values": values, "label": label_of(setting)} if values else None


def _categories(week: Week) -> Parameters:
    usual = KINDS["categories"].model_fields["mix"].default
    st.caption("Each category is tried for all sites, and then this mix.")
    names = list(week.settings.categories)
    with st.container(horizontal=True):
        shares = [
            typed.number(f"Share of {escape(n)} (%)", int(usual.get(n, 0)), 0, 100, width=160) for n in names
        ]
    return {"mix": dict(zip(names, shares, strict=True))}


def _customers(week: Week) -> Parameters:
    names = sorted({request.customer for request in week.requests.values()} - {""})
    chosen = st.multiselect("Customers", names, placeholder="The largest")
    count = {} if chosen else {"count": typed.number("How many of the largest", 5, 1, 200, width=220)}
    return {"customers": chosen, **count}


def _slots(week: Week) -> Parameters:
    sites = [site for site, _ in strict_stops([week]).most_common()]
    chosen = st.multiselect(
        "Sites",
        sites,
        format_func=lambda id_: f"{week.locations[id_].label} ({id_})",
        placeholder="The busiest",
    )
    count = {} if chosen else {"count": typed.number("How many of the busiest", 6, 1, 200, width=220)}
    return {"sites": chosen, **count}


def _outsourcing(week: Week) -> Parameters | None:
    priced = sum(request.charter_cost is not None for request in week.requests.values())
    st.caption(
        f"{priced:,} of {len(week.requests):,} requests have a charter price. For the others, a charter asks:"
    )
    prices = _prices({"price_per_load": "Euros a load", "price_per_km": "Euros a loaded km"})
    return prices if priced or any(prices.values()) else None


def _depots(week: Week) -> Parameters | None:
    names = bases(week)
    change = st.radio("Change", ["Close one", "Add one", "Move trucks"], horizontal=True)
    if change == "Close one":
        chosen = st.multiselect(
            "Depots to close", names, format_func=names.__getitem__, placeholder="Each in turn"
        )
        st.caption("Its trucks go to the nearest depot.")
        return {"close": chosen}
    if change == "Add one":
        where, how_many = st.columns([2, 1])
        place = where.text_input("Place", placeholder="Such as Duisburg, DE", help=_PLACES).strip()
        with how_many:
            trucks = typed.number("Trucks to move there", len(week.trucks) // 10, 0, len(week.trucks))
        return {"add": [{"place": place, "trucks": trucks}]} if place else None
    columns = st.columns(3)
    origin = columns[0].selectbox("From", names, format_func=names.__getitem__)
    destination = columns[1].selectbox(
        "To", [id_ for id_ in names if id_ != origin], format_func=names.__getitem__
    )
    with columns[2]:
        move = {
            "origin": origin,
            "destination": destination,
            "trucks": typed.number("Trucks", 1, 1, len(week.trucks)),
        }
    return {"move": [move]} if destination else None


def _tender(week: Week) -> Parameters | None:
    values = state.current_workspace().page_values
    if "study-lanes" not in st.session_state:  # the editor forgets its rows whenever it is out of sight
        st.session_state["study-lanes-before"] = values.get("lanes", frame(_LANES, [_EXAMPLE_LANE]))
    st.caption("Type over the example, and add a row for each further lane.")
    lanes = st.data_editor(
        st.session_state["study-lanes-before"],
        key="study-lanes",
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        column_config=configs(_LANES),
    )
    values["lanes"] = lanes.reset_index(drop=True)
    rows = RowReader(week).read(_LANES, rows_of(lanes))
    fit_in = st.checkbox(
        f"Fit the loads into {'the open plan' if open_plan_of([week]) else 'one plan'} as it stands",
        sum(row["loads"] for row in rows) <= _FEW_LOADS * len(week.requests),
        help="Every other load stays on its truck. For many loads, the week is better planned anew.",
    )
    return {"lanes": rows, "fit_in": fit_in} if rows else None


_FORMS: dict[str, Callable[[Week], Parameters | None]] = {
    "sweep": _sweep,
    "categories": _categories,
    "customers": _customers,
    "slots": _slots,
    "outsourcing": _outsourcing,
    "depots": _depots,
    "tender": _tender,
}
