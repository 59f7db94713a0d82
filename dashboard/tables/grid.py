"""How the columns of a schema show in an editor."""

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from engine.model import ANYWHERE, Week
from engine.model.schema import Column, Row, Schema

MOMENT_FORMAT = "ddd D MMM HH:mm"
_TYPES = {"flag": "bool", "minutes": "int64", "moment": "datetime64[us]"}
_TYPES |= dict.fromkeys(("number", "money"), "float64")


def frame(schema: Schema[Any], rows: Iterable[Row], names: Sequence[str] = ()) -> pd.DataFrame:
    """The columns of these `names`, or else all."""
    types = {column.name: _TYPES.get(column.holds, "str") for column in schema.columns}
    table = pd.DataFrame(list(rows), columns=list(names or schema.header))
    return table.astype({name: types[name] for name in table if name in types})


def configs(schema: Schema[Any], week: Week, read_only: Sequence[str] = ()) -> dict[str, ColumnConfig]:
    return {each.name: _config(each, week) | {"disabled": each.name in read_only} for each in schema.columns}


def place_names(week: Week, kinds: Iterable[str] = ()) -> dict[str, str]:
    """By id, in alphabetical order. A name that several locations share gets the id added."""
    places = [place for place in week.locations.values() if not kinds or place.kind in kinds]
    shared = pd.Series([place.label for place in places]).duplicated(keep=False)
    names = {
        place.id: f"{place.label} ({place.id})" if twice else place.label
        for place, twice in zip(places, shared, strict=True)
    }
    return dict(sorted(names.items(), key=lambda item: item[1].casefold()))


def _config(column: Column, week: Week) -> ColumnConfig:
    config = st.column_config
    said: dict[str, Any] = {
        "label": column.label,
        "help": column.meaning or None,
        "required": column.required,
    }
    if column.limits:
        style = {"money": "localized", "minutes": "%d"}.get(column.holds, "%.4f")
        low, high, step = column.limits.low, column.limits.high, 1 if column.holds == "minutes" else None
        return config.NumberColumn(**said, min_value=low, max_value=high, step=step, format=style)
    match column.holds:
        case "flag":
            return config.CheckboxColumn(**said, default=False)
        case "moment":
            return config.DatetimeColumn(**said, format=MOMENT_FORMAT, step=60)
        case "choice":
            return config.SelectboxColumn(
                **said, options=column.options, format_func=lambda x: str(x).title()
            )
        case "location":
            names = place_names(week, column.options)
            names |= {ANYWHERE: "Wherever its last work is"} if column.name == "end_depot" else {}
            return config.SelectboxColumn(
                **said, width=170, options=names, format_func=lambda x: names[str(x)]
            )
        case "category" | "truck" | "product":
            return config.SelectboxColumn(**said, options=list(filter(None, column.known(week))))
    return config.TextColumn(**said)
