"""What an import would give: the verdict, the problems by row, a preview and what was assumed."""

from collections.abc import Mapping, Sequence
from datetime import date

import pandas as pd
import streamlit as st

from dashboard.plain_table import show_table
from dashboard.text import escape
from engine.model import Visit, Week
from engine.model.clock import time_of_day
from engine.model.errors import some
from engine.orders import Imported
from engine.words.counting import counted, listed
from engine.words.times import when

_LISTED_PROBLEMS = 6
_LISTED_ROWS = 500
_PREVIEWED_ROWS = 1000


def verdict(imported: Imported, amount: str, usable: bool) -> bool:
    """Whether the planner goes on with this `amount`, such as "4 orders"."""
    bad_rows = len(imported.left_out_rows)
    with st.container(horizontal=True, vertical_alignment="center"):
        left_out = _left_out(imported)
        label = f"Import {amount} and leave out {left_out}" if left_out else f"Import {amount}"
        pressed = st.button(label, type="primary", disabled=not usable, icon=":material/check:")
        if usable and not bad_rows and not imported.cautions:
            st.badge("No problems", icon=":material/check_circle:", color="green")
    cautions_and_problems(imported)
    _other_weeks(imported.other_weeks)
    return pressed


def cautions_and_problems(imported: Imported) -> None:
    if imported.cautions:
        st.warning("\n".join(f"- {escape(line)}" for line in imported.cautions))
    problems = imported.problems
    if 0 < len(problems) <= _LISTED_PROBLEMS:
        lines = (
            escape(f"Row {each.row}, {each.column or 'all columns'}: {each.message} {each.remedy}")
            for each in problems
        )
        st.warning("\n".join(f"- {line}" for line in lines))
    elif problems:
        st.warning(f"{counted(len(problems), 'problem')} in {counted(len(imported.left_out_rows), 'row')}.")
        _table(
            {
                "Row": [problem.row for problem in problems],
                "Column": [problem.column for problem in problems],
                "Value": [problem.value or "" for problem in problems],
                "Problem": [problem.message for problem in problems],
                "Remedy": [problem.remedy for problem in problems],
            }
        )


def _left_out(imported: Imported) -> str:
    """Such as "1 row, 2 cancelled and 3 of other weeks"."""
    bad_rows, later = len(imported.left_out_rows), sum(map(len, imported.other_weeks.values()))
    parts = {
        counted(bad_rows, "row"): bad_rows,
        f"{len(imported.cancelled):,} cancelled": len(imported.cancelled),
        f"{later:,} of other weeks": later,
    }
    return listed([words for words, number in parts.items() if number])


def _other_weeks(rows: Mapping[date, Sequence[int]]) -> None:
    if not rows:
        return
    with st.expander(f"{counted(sum(map(len, rows.values())), 'order')} of other weeks, by row"):
        st.caption("An order belongs to the week in which it is picked up. Choose that week above.")
        _table(
            {
                "Week from": [f"{monday:%a} {monday.day} {monday:%b %Y}" for monday in rows],
                "Orders": [len(own) for own in rows.values()],
                "Rows": [some(own, _LISTED_ROWS) for own in rows.values()],
            }
        )


def orders_preview(week: Week) -> None:
    def place(visit: Visit) -> str:
        site = week.locations[visit.location]
        return ", ".join(filter(None, [site.label, site.country]))

    def window(visit: Visit) -> str:
        minutes = week.minute(visit.close) - week.minute(visit.open.replace(hour=0, minute=0))
        until = time_of_day(minutes) if minutes <= 1440 else when(visit.close)
        return f"{when(visit.open)} – {until}"

    requests = week.requests.values()
    _preview(
        {
            "Order": [request.id for request in requests],
            "Customer": [request.customer for request in requests],
            "Product": [request.product for request in requests],
            "Pickup": [place(request.pickup) for request in requests],
            "Pickup window": [window(request.pickup) for request in requests],
            "Delivery": [place(request.delivery) for request in requests],
            "Delivery window": [window(request.delivery) for request in requests],
        }
    )


def history_preview(week: Week) -> None:
    _preview(
        {
            "Truck": [stop.truck_id for stop in week.history],
            "Activity": [stop.activity for stop in week.history],
            "Start": [when(stop.start) for stop in week.history],
            "End": [when(stop.end) if stop.end else "" for stop in week.history],
            "Location": [
                week.locations[stop.location].label if stop.location else "" for stop in week.history
            ],
            "Order": [stop.request_id or "" for stop in week.history],
        }
    )


def notes(imported: Imported) -> None:
    read = [notice for notice in imported.notices if notice not in imported.cautions]
    if imported.ignored:
        kept = "" if imported.week.history else " They stay with their orders."
        read.insert(0, f"Ignored columns: {some(imported.ignored, 60)}.{kept}")
    groups = {"Defaults used": imported.defaulted, "How the file was read": read}
    filled = {title: lines for title, lines in groups.items() if lines}
    for cell, (title, lines) in zip(st.columns(len(filled) or 1), filled.items(), strict=False):
        with cell, st.container(gap="xxsmall"):
            st.markdown(f"**{title}**")
            st.caption("\n".join(f"- {escape(line)}" for line in lines))


def _table(columns: Mapping[str, Sequence[object]]) -> None:
    if filled := {title: cells for title, cells in columns.items() if any(cells)}:
        show_table(pd.DataFrame(filled))


def _preview(columns: Mapping[str, Sequence[object]]) -> None:
    _table({title: cells[:_PREVIEWED_ROWS] for title, cells in columns.items()})
    rows = max(map(len, columns.values()))
    if rows > _PREVIEWED_ROWS:
        st.caption(f"The first {_PREVIEWED_ROWS:,} of {rows:,}.")
