"""Hours against the limits, for each truck and shift."""

from typing import Any

import pandas as pd
import streamlit as st

from dashboard import state
from dashboard.charts.hours import SHIFT_MEASURES, shift_bars, week_bars
from dashboard.panels.shared.focus import truck_picker
from dashboard.panels.shared.listing import show_listing
from dashboard.state.cache import remembered
from dashboard.theme import current_palette, show_figure
from engine.charts import listings
from engine.model.rules import MAX_STINT, MAX_WEEK_DRIVING
from engine.review.focus import Focus
from engine.review.reading import Reading
from engine.review.tables import shift_table

_shifts = remembered(shift_table)


def render(reading: Reading, focus: Focus) -> None:
    week, palette = reading.week, current_palette()
    shifts = _shifts(week, reading.plan)
    sentence = listings.driving_limits_sentence(week, reading.plan, shifts)
    if shifts["over_driving_limits"].any():
        st.warning(sentence, icon=":material/timer:")
    else:
        st.success(sentence, icon=":material/check_circle:")
    in_view = shifts[shifts["truck_id"].isin([route.truck.id for route in focus.routes(reading)])]
    if in_view.empty:
        st.info("No shift matches these filters." if reading.routes else "No truck works in this plan.")
        return
    with st.container(gap="xxsmall"):
        st.markdown("**Driving in the week**, by truck. The dashed line is the limit.")
        show_figure(week_bars(in_view, palette), "week_hours", state.select_truck)
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        selected = truck_picker(reading, width=220)
        only_over = st.toggle("Only shifts over the EU limits", key="hours_over", persist_state="session")
    if selected:
        in_view = shifts[shifts["truck_id"] == selected]
        for column, measure in zip(st.columns(len(SHIFT_MEASURES)), SHIFT_MEASURES, strict=True):
            with column.container(gap="xxsmall"):
                st.markdown(f"**{measure}**")
                show_figure(shift_bars(in_view, measure, palette), measure)
    in_view = in_view[(in_view["start"] < focus.end) & (in_view["end"] > focus.start)]
    _table(
        in_view[in_view["over_driving_limits"]] if only_over else in_view, week.settings.hours.max_shift_hours
    )


def _table(shifts: pd.DataFrame, max_shift_hours: float) -> None:
    def against(label: str, limit: float) -> Any:
        colour = current_palette().neutral
        return st.column_config.ProgressColumn(
            f"{label} (max {limit:g} h)", format="%.2f", max_value=limit, color=colour
        )

    if shifts.empty:
        st.info("No shift matches these filters.")
        return
    columns = {
        "Length (h)": against("Length", max_shift_hours),
        "Driving (h)": st.column_config.NumberColumn(format="%.2f"),
        "Allowed (h)": st.column_config.NumberColumn(
            format="%d", help="Two shifts a week may drive 10 hours."
        ),
        "Without a break (h)": against("Without a break", MAX_STINT / 60),
        "Week so far (h)": against("Week so far", MAX_WEEK_DRIVING / 60),
    }
    show_listing(listings.shifts(shifts), columns)
