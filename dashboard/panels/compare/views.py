"""The Compare page's tabs."""

from collections.abc import Callable, Sequence

import streamlit as st

from dashboard.charts.routes import MapView, routes_deck, shared_scale, trips_in
from dashboard.legality import scope_of
from dashboard.panels.compare.comparison import Compared, brief_names
from dashboard.panels.shared.legend import map_legend, timeline_legend
from dashboard.panels.shared.listing import page_of, show_listing
from dashboard.state.baseline import MOST_REQUESTS_FOR_A_QUICK_FLOOR, floor_of
from dashboard.state.cache import reading_of, remembered
from dashboard.text import escape
from dashboard.theme import current_palette, show_figure
from engine.charts import listings
from engine.charts.bars import cost_bars, floor_bars, trip_length_bars
from engine.charts.text import shortened
from engine.charts.timelines import paired_timeline
from engine.charts.traffic import map_note
from engine.model import Week
from engine.review import Difference
from engine.review.focus import Focus
from engine.review.key_figures import SCORE_MEANING
from engine.review.reading import Reading
from engine.review.tables import trip_length_table
from engine.words.counting import counted
from engine.words.markup import escape as html
from engine.words.rounding import KM

TRUCKS_A_PAGE = 15
SAVINGS = "Where the saving comes from"

_trip_lengths = remembered(trip_length_table)


def figures(compared: Compared) -> None:
    comparison, names, palette = compared.comparison, compared.names, current_palette()
    week = comparison.week
    left, right = st.columns([8, 7], gap="medium")
    with left:
        for title, differences in comparison.tables.items():
            _differences(title, names, differences)
    with right.container(gap="xxsmall"):
        st.markdown("**Score in parts**", help=SCORE_MEANING)
        show_figure(cost_bars(names, [side.verdict.parts for side in compared.sides], palette), "costs")
        st.markdown("**Empty km, and how many no plan can avoid**", help=listings.FLOOR_MEANING)
        floor_place = st.container(gap="xxsmall")
        st.space("small")
        st.markdown("**Empty share by trip length**")
        tables = [_trip_lengths(week, side.plan) for side in compared.sides]
        show_figure(trip_length_bars(names, tables, palette), "trip_lengths")
    with floor_place:  # last, as it takes longest
        if len(week.requests) <= MOST_REQUESTS_FOR_A_QUICK_FLOOR or st.toggle("Work them out"):
            _floors(compared)


def _floors(compared: Compared) -> None:
    week, verdicts = compared.comparison.week, [side.verdict for side in compared.sides]
    with st.spinner("Working them out"):
        floors = [floor_of(week, frozenset(week.requests).difference(each.unserved_ids)) for each in verdicts]
    empty_km = [verdict.empty_km for verdict in verdicts]
    show_figure(floor_bars(compared.names, empty_km, floors, current_palette()), "floor")
    st.caption(escape(listings.floor_sentence(compared.names, empty_km, floors)))


def maps(compared: Compared) -> None:
    palette, readings = current_palette(), _readings(compared)
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        truck_ids = _chosen_trucks(readings)
        kind = st.segmented_control(
            "Trips",
            ["Empty trips", "Loaded trips", "All trips"],
            default="Empty trips",  # two plans of one week have much the same loaded trips
            required=True,
            label_visibility="collapsed",
        )
    loaded, empty = kind != "Empty trips", kind != "Loaded trips"
    view = MapView(
        Focus(frozenset(truck_ids)), loaded=loaded, empty=empty, stops=bool(truck_ids), size=(510, 480)
    )
    view = shared_scale(readings, view)
    map_legend(palette, stops=view.stops)
    for column, name, reading in zip(st.columns(2), compared.names, readings, strict=True):
        with column.container(gap="xxsmall"):
            st.markdown(
                f"**{escape(name)}** · {KM.text(sum(trip.km for _, trip in trips_in(reading, view)))} km"
            )
            st.pydeck_chart(routes_deck(reading, view, palette), height=view.size[1], alt="Map of the trips")
    st.caption(f"A width stands for as many trips on both maps. {map_note(readings[0].week)}")


def timelines(compared: Compared) -> None:
    palette, readings = current_palette(), _readings(compared)
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        truck_ids = page_of(_chosen_trucks(readings) or _working(readings), TRUCKS_A_PAGE, "compared_page")
    figure = paired_timeline(readings, compared.names, truck_ids, palette)
    timeline_legend(palette, figure)
    show_figure(figure, "timelines")


def changed_requests(compared: Compared) -> None:
    table = listings.changes(compared.comparison, compared.names)
    if table.empty:
        st.info("Both plans treat every request alike.")
        return
    counts = table["Main change"].value_counts(sort=False)
    st.markdown(f"{len(table):,} of {counted(len(compared.comparison.week.requests), 'request')} changed.")
    kinds = st.pills(
        "Main change",
        list(counts.index),
        selection_mode="multi",
        format_func=lambda kind: f"{kind} ({counts.get(kind, 0):,})",
        label_visibility="collapsed",
    )
    chosen = table[table["Main change"].isin(kinds)] if kinds else table
    show_listing(chosen, rows=7, sentences=list(table.columns[-2:]))


def broken_rules(compared: Compared) -> None:
    for name, side in zip(compared.names, compared.sides, strict=True):
        found = side.verdict.violations
        outcome = counted(len(found), "broken rule") if found else "breaks no rule that is set"
        st.markdown(f"**{escape(name)}**: {outcome}")
        if found:
            table = listings.violations(side.verdict)
            show_listing(table, rows=5, sentences=list(table.columns))
        st.caption(escape(scope_of(compared.comparison.week, side.plan).sentence))


def savings(week: Week) -> None:
    from dashboard.panels.compare.savings import render  # studies load the search, which takes seconds

    render(week)


VIEWS: dict[str, Callable[[Compared], None]] = {
    "Figures": figures,
    "Maps": maps,
    "Timelines": timelines,
    "Changed requests": changed_requests,
    "Broken rules": broken_rules,
}


def _readings(compared: Compared) -> list[Reading]:
    return [reading_of(compared.comparison.week, side.plan) for side in compared.sides]


def _working(readings: Sequence[Reading]) -> list[str]:
    return [id_ for id_ in readings[0].week.trucks if any(id_ in reading.routes for reading in readings)]


def _chosen_trucks(readings: Sequence[Reading]) -> list[str]:
    return st.multiselect(
        "Trucks",
        _working(readings),
        placeholder="All trucks",
        label_visibility="collapsed",
        key="compared_trucks",
        persist_state="page",
        width=340,
    )


def _differences(title: str, names: Sequence[str], differences: Sequence[Difference]) -> None:
    """A table of our own, as Streamlit's either scroll or cannot align figures to the right."""
    palette = current_palette()
    verdicts = {"better": "✓ better", "worse": "✕ worse", "": ""}

    def row(tag: str, cells: Sequence[str], outcome: str = "") -> str:
        cell = f"padding:4px 8px;border-bottom:1px solid {palette.grid};text-align:"
        colour = palette.late if outcome == "worse" else palette.muted
        styles = [
            f"{cell}left",
            *[f"{cell}right;width:17%"] * 3,
            f"{cell}left;width:13%;white-space:nowrap;color:{colour}",
        ]
        pairs = zip(styles, [*cells, verdicts[outcome]], strict=True)
        return (
            "<tr>"
            + "".join(f'<{tag} style="{style}">{html(text)}</{tag}>' for style, text in pairs)
            + "</tr>"
        )

    head = row("th", [title, *map(shortened, brief_names(names)), "Change"])
    body = "".join(row("td", cells, outcome) for *cells, outcome in listings.difference_rows(differences))
    style = "width:100%;border-collapse:collapse;font-size:0.95rem;font-variant-numeric:tabular-nums"
    st.html(f'<table style="{style}"><thead>{head}</thead><tbody>{body}</tbody></table>')
