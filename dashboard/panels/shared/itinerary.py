"""One truck's week as a list to read from top to bottom."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby

import pandas as pd
import streamlit as st

from dashboard import state
from dashboard.panels.shared.listing import show_listing
from dashboard.text import day
from dashboard.text import escape as markdown
from dashboard.theme import current_palette
from engine.charts.activities import (
    LABELS,
    colour_of,
    kind_of,
    label_of,
    load_in_words,
    punctuality,
    whereabouts,
)
from engine.charts.palette import Palette
from engine.model import Activity, Week
from engine.review.checker.route import DrivenTrip
from engine.review.checker.stops import service_of
from engine.review.focus import Focus
from engine.review.key_figures import share
from engine.review.reading import Reading
from engine.words.counting import counted
from engine.words.markup import escape
from engine.words.rounding import KM, SHARE
from engine.words.times import duration
from engine.words.work import place


def totals(trips: Sequence[DrivenTrip]) -> str:
    total_km = sum(trip.km for trip in trips)
    empty_km = sum(trip.km for trip in trips if trip.request_id is None)
    empty_share = SHARE.text(share(empty_km, total_km))
    return f"{KM.text(total_km)} km, of which {KM.text(empty_km)} empty ({empty_share})"


def about(reading: Reading, truck_id: str) -> str:
    """The truck's week in one line of Markdown."""
    route = reading.routes[truck_id]
    loads = {row.request_id for row in route.stops if row.kind != "clean"}
    depot = markdown(place(reading.week, route.truck.depot))
    return f"{depot} · {counted(len(loads), 'load')} · {totals(route.trips)}"


def render(reading: Reading, truck_id: str, height: int | None = None, since: date = date.min) -> None:
    """With a `height`, it scrolls. The days before `since` are folded away."""
    palette, route = current_palette(), reading.routes[truck_id]
    trip_km = {trip.rows[0]: trip.km for trip in route.trips}
    earlier: list[str] = []
    later: list[str] = []
    for on, rows in groupby(reading.rows[truck_id], lambda row: row.start.date()):
        today, parts = list(rows), earlier if on < since else later
        parts.append(f'<div style="font-weight:600;margin:6px 0 4px">{day(today[0].start)}</div>')
        parts += [_entry(reading.week, row, trip_km.get(row), palette) for row in today]
    folded = f'<details><summary style="cursor:pointer">Earlier days</summary>{"".join(earlier)}</details>'
    days = "".join([folded, *later] if earlier and later else earlier + later)
    style = "font-size:0.9rem;line-height:1.3" + (f";max-height:{height}px;overflow-y:auto" if height else "")
    st.html(f'<div role="region" aria-label="Itinerary" tabindex="0" style="{style}">{days}</div>')


def _entry(week: Week, row: Activity, km: float | None, palette: Palette) -> str:
    kind, service = kind_of(row), service_of(week, row)
    facts = [duration(row.minutes), "" if km is None else f"trip of {KM.text(km)} km"]
    if row.kind == "drop":
        facts[0] = f"dropped {row.end:%H:%M}"  # the time that lists and the other driver's sheet give
    if row.is_work:
        facts.append("" if row.kind == "drive" else load_in_words(week, row.request_id))
        title = f"{LABELS[kind]}{' ' if row.kind == 'drive' else ' at '}{whereabouts(week, row)}"
        detail = f'<div style="color:{palette.muted}">{escape(" · ".join(filter(None, facts)))}</div>'
        body = f"<div>{escape(title)}</div>{detail}"
    else:
        body = f'<div style="color:{palette.muted}">{label_of(row)} · {facts[0]}</div>'
    if remark := punctuality(service):
        colour = palette.late if service and service.late_hours else palette.text
        body += f'<div style="color:{colour};font-weight:600">{remark}</div>'
    return (
        '<div style="display:flex;gap:8px">'
        f'<div style="flex:0 0 2.6em;color:{palette.muted};padding:2px 0">{row.start:%H:%M}</div>'
        f'<div style="border-left:4px solid {colour_of(kind, palette)};margin-bottom:2px;padding:2px 8px;'
        f'overflow-wrap:anywhere">{body}</div></div>'
    )


def ranking(reading: Reading, focus: Focus) -> None:
    """The trucks in view, those with most empty km first. A click selects one."""
    rows = []
    for route in focus.routes(reading):
        trips = focus.trips(reading, route)
        empty_km = sum(trip.km for trip in trips if trip.request_id is None)
        rows.append((route.truck.id, KM.rounded(sum(trip.km for trip in trips)), KM.rounded(empty_km)))
    if not rows:
        st.info("No truck matches these filters." if reading.routes else "No truck works in this plan.")
        return
    table = pd.DataFrame(sorted(rows, key=lambda row: -row[2]), columns=["Truck", "Km", "Empty km"])
    most = max(1, *(row[2] for row in rows))
    columns = {
        "Km": st.column_config.NumberColumn(width=55, format=KM.printf),
        "Empty km": st.column_config.ProgressColumn(
            width=105, format=KM.printf, max_value=most, color=current_palette().empty
        ),
    }
    show_listing(table, columns, key="ranking", on_click=lambda row: state.select(row["Truck"]), rows=14)
    st.caption("Click a route or a row to see that truck's itinerary.")
