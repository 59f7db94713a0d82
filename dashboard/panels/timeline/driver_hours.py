"""Hours against the limits, for each truck and shift."""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from dashboard import state
from dashboard.charts.hours import shift_bars, week_bars
from dashboard.legality import scope_of
from dashboard.panels.shared.focus import truck_picker
from dashboard.panels.shared.listing import show_listing
from dashboard.panels.timeline import last_weeks
from dashboard.state.cache import remembered
from dashboard.text import escape
from dashboard.theme import current_palette, show_figure
from engine import rules
from engine.charts import listings
from engine.model import Plan, Week
from engine.model.errors import some
from engine.review.focus import Focus
from engine.review.own_hours import own_hours
from engine.review.reading import Reading
from engine.review.tables import shift_table
from engine.rules.names import DRIVING_LIMITS, WORKING_TIME
from engine.words.counting import counted
from engine.words.rounding import SHIFT_HOURS

_shifts = remembered(shift_table)


class _View(NamedTuple):
    limit: str  # a kind of rule
    over: str  # the column of the shifts that exceed it
    sentence: Callable[[Week, Plan, pd.DataFrame], str]
    listing: Callable[[pd.DataFrame], pd.DataFrame]
    measures: tuple[str, ...]
    most_without_break: int
    week_limit: str  # its column


_VIEWS = {
    "Driving": _View(
        DRIVING_LIMITS,
        "over_driving_limits",
        listings.driving_limits_sentence,
        listings.shifts,
        ("Shift length", "Driving in the shift", "Driving without a break"),
        rules.MAX_STINT,
        "week_limit_hours",
    ),
    "Working time": _View(
        WORKING_TIME,
        "over_working_time",
        listings.working_time_sentence,
        listings.working_time,
        ("Shift length", "Work in the shift", "Work without a break"),
        rules.MAX_SPELL,
        "week_work_limit_hours",
    ),
}
_OWN_HOURS = {
    "truck_id": "Truck",
    "limits": "Own limits",
    "last_worked": "Last worked",
    "may_start": "May start",
    "weekly_rest_by": "Weekly rest due",
    "driven_last_week": "Driven last week (h)",
    "may_drive": "May drive (h)",
}


def render(reading: Reading, focus: Focus) -> None:
    palette, shifts = current_palette(), _shifts(reading.week, reading.plan)
    _findings(reading, shifts)
    in_view = shifts[shifts["truck_id"].isin([route.truck.id for route in focus.routes(reading)])]
    if in_view.empty:
        st.info("No shift matches these filters." if reading.routes else "No truck works in this plan.")
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        name = st.radio(
            "Hours",
            list(_VIEWS),
            key="hours_kind",
            horizontal=True,
            label_visibility="collapsed",
            persist_state="session",
        )
        selected = truck_picker(reading, width=220)
        only_over = st.toggle("Only shifts over a limit", key="hours_over", persist_state="session")
    view = _VIEWS[name]
    with st.container(gap="xxsmall"):
        st.markdown(f"**{name} in the week**, by truck. The dashed line is the limit.")
        show_figure(week_bars(in_view, palette, name), "week_hours", state.select)
    if selected:
        in_view = shifts[shifts["truck_id"] == selected]
        for column, measure in zip(st.columns(len(view.measures)), view.measures, strict=True):
            with column.container(gap="xxsmall"):
                st.markdown(f"**{measure}**")
                show_figure(shift_bars(in_view, measure, palette), measure)
    in_view = in_view[(in_view["start"] < focus.end) & (in_view["end"] > focus.start)]
    is_over = in_view[view.over] | (in_view["own_breaches"] != "")
    _table(in_view[is_over] if only_over else in_view, view)
    truck_ids = [selected] if selected else focus.truck_ids
    _own_hours(reading, truck_ids)
    last_weeks.render(reading, truck_ids)


def _findings(reading: Reading, shifts: pd.DataFrame) -> None:
    """Green only for a limit that the plan was held to, and keeps."""
    checked = scope_of(reading.week, reading.plan).checked
    for column, view in zip(st.columns(len(_VIEWS)), _VIEWS.values(), strict=True):
        sentence = view.sentence(reading.week, reading.plan, shifts)
        if view.limit in checked and not shifts[view.over].any():
            column.success(sentence, icon=":material/check_circle:")
        else:
            column.warning(sentence, icon=":material/timer:")
    over = shifts.loc[shifts["own_breaches"] != "", "truck_id"]
    if not over.empty:
        trucks = escape(some(list(over.unique())))
        text = f"Over a driver's own limit, or too soon after last week's work: {counted(len(over), 'shift')}"
        st.warning(f"{text}, on {trucks}.", icon=":material/timer:")


def _table(shifts: pd.DataFrame, view: _View) -> None:
    def against(label: str, limit: float) -> Any:
        colour = current_palette().neutral
        return st.column_config.ProgressColumn(
            f"{label} (h)",
            width=120,
            help=f"At most {limit:g} h.",
            format=SHIFT_HOURS.printf,
            max_value=limit,
            color=colour,
        )

    if shifts.empty:
        st.info("No shift matches these filters.")
        return
    number, table, week_limits = st.column_config.NumberColumn, view.listing(shifts), shifts[view.week_limit]
    columns = {
        "Length (h)": against("Length", round(float(shifts["shift_limit_hours"].max()), 2)),
        **{name: number(format=SHIFT_HOURS.printf) for name in ("Driving (h)", "Work (h)", "Breaks (h)")},
        "Allowed (h)": number(format="%d", help="Two shifts a week may drive 10 hours."),
        "Without a break (h)": against("Without a break", view.most_without_break / 60),
        "Week so far (h)": against("Week so far", round(max(week_limits.max(), 1), 2)),
    }
    if week_limits.nunique() > 1:
        table.insert(list(table).index("Week so far (h)") + 1, "Week allowed (h)", week_limits)
    if shifts["own_breaches"].any():
        table["Over own limits"] = shifts["own_breaches"]
    show_listing(table, columns, hidden=[str(name) for name in table if (table[name] == "").all()])


def _own_hours(reading: Reading, truck_ids: Collection[str]) -> None:
    """Of these trucks, or else of all. Columns that say nothing are left out."""
    drivers = [each for each in own_hours(reading) if not truck_ids or each.truck_id in truck_ids]
    if not drivers:
        return
    table = pd.DataFrame(drivers)
    st.markdown("**Own limits, and what drivers bring along** from the week before.")
    show_listing(table.dropna(axis="columns", how="all").rename(columns=_OWN_HOURS), rows=8)
