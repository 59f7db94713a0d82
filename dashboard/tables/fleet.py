"""The list of trucks."""

from collections import Counter
from dataclasses import asdict, replace

import pandas as pd
import streamlit as st
from streamlit.elements.lib.column_types import ColumnConfig

from dashboard.tables.editor import EditedWeek, Row, moment_column, place_column, place_names
from engine.model import ANYWHERE, InputError, Problem, Truck, Week

BASES = ("depot", "parking")
_TYPES = {
    "id": "str",
    "depot": "str",
    "end_depot": "str",
    "available_from": "datetime64[us]",
    "available_until": "datetime64[us]",
}


def fleet_table(edited: EditedWeek) -> pd.DataFrame:
    rows = [asdict(truck) for truck in edited.week.trucks.values()]
    return pd.DataFrame(rows, columns=list(_TYPES)).astype(_TYPES)


def with_fleet_rows(edited: EditedWeek, rows: list[Row]) -> EditedWeek:
    """The fleet becomes exactly these rows."""
    trucks = [_truck(row) for row in rows]
    problems = [
        Problem(f"There are {times} trucks called {id_}.", "Give each its own name.")
        for id_, times in Counter(truck.id for truck in trucks).items()
        if id_ and times > 1
    ]
    if not all(truck.id and truck.depot for truck in trucks):
        problems.append(Problem("A truck lacks its name or its depot.", "Fill in both, or delete the row."))
    if problems:
        raise InputError(problems)
    return edited._replace(week=replace(edited.week, trucks={truck.id: truck for truck in trucks}))


def fleet_columns(week: Week) -> dict[str, ColumnConfig]:
    ends = place_names(week, BASES) | {ANYWHERE: "Wherever its last work is"}
    return {
        "id": st.column_config.TextColumn("Truck", required=True),
        "depot": place_column("Starts at", week, BASES, required=True),
        "end_depot": st.column_config.SelectboxColumn(
            "Ends at",
            width=170,
            help="If empty, where it started.",
            options=list(ends),
            format_func=lambda id_: ends[str(id_)],
        ),
        "available_from": moment_column("Available from", "If empty, the start of the week."),
        "available_until": moment_column("Home by", "If empty, the end of the week."),
    }


def _truck(row: Row) -> Truck:
    id_, end_depot = (row["id"] or "").strip(), row["end_depot"] or None
    return Truck(id_, row["depot"], end_depot, row["available_from"], row["available_until"])
