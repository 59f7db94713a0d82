"""What an import would give: the verdict, the problems by row, a preview and what was assumed."""

from collections.abc import Mapping, Sequence

import streamlit as st

from dashboard.text import escape
from engine.model import Visit, Week
from engine.model.clock import time_of_day
from engine.orders import Imported
from engine.words.counting import counted
from engine.words.times import when

_LISTED_PROBLEMS = 6


def verdict(imported: Imported, amount: str, usable: bool) -> bool:
    """Whether the planner goes on with this `amount`, such as "4 orders"."""
    bad_rows = len(imported.left_out_rows)
    with st.container(horizontal=True, vertical_alignment="center"):
        label = f"Import {amount}" + (f" and leave out {counted(bad_rows, 'row')}" if bad_rows else "")
        pressed = st.button(label, type="primary", disabled=not usable, icon=":material/check:")
        if usable and not bad_rows:
            st.badge("No problems", icon=":material/check_circle:", color="green")
    problems = imported.problems
    if 0 < len(problems) <= _LISTED_PROBLEMS:
        lines = (
            escape(f"Row {each.row}, {each.column or 'all columns'}: {each.message} {each.remedy}")
            for each in problems
        )
        st.warning("\n".join(f"- {line}" for line in lines))
    elif problems:
        st.warning(f"{counted(len(problems), 'problem')} in {counted(bad_rows, 'row')}.")
        _table(
            {
                "Row": [problem.row for problem in problems],
                "Column": [problem.column for problem in problems],
                "Value": [problem.value or "" for problem in problems],
                "Problem": [problem.message for problem in problems],
                "Remedy": [problem.remedy for problem in problems],
            }
        )
    return pressed


def orders_preview(week: Week) -> None:
    def place(visit: Visit) -> str:
        site = week.locations[visit.location]
        return ", ".join(filter(None, [site.label, site.country]))

    def window(visit: Visit) -> str:
        minutes = week.minute(visit.close) - week.minute(visit.open.replace(hour=0, minute=0))
        until = time_of_day(minutes) if minutes <= 1440 else when(visit.close)
        return f"{when(visit.open)} – {until}"

    requests = week.requests.values()
    _table(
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
    _table(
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
    ignored = [f"Ignored columns: {', '.join(imported.ignored)}."] if imported.ignored else []
    groups = {"Defaults used": imported.defaulted, "How the file was read": [*ignored, *imported.notices]}
    filled = {title: lines for title, lines in groups.items() if lines}
    for cell, (title, lines) in zip(st.columns(len(filled) or 1), filled.items(), strict=False):
        with cell, st.container(gap="xxsmall"):
            st.markdown(f"**{title}**")
            st.caption("\n".join(f"- {escape(line)}" for line in lines))


def _table(columns: Mapping[str, Sequence[object]]) -> None:
    if filled := {title: cells for title, cells in columns.items() if any(cells)}:
        st.dataframe(filled, hide_index=True)
