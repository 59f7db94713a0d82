"""Small charts of the work in a week."""

from collections.abc import Sequence
from datetime import date, timedelta

import plotly.graph_objects as go

from engine.charts.palette import Palette
from engine.charts.style import styled
from engine.charts.text import escape, shortened
from engine.model import Week
from engine.review.workload import WINDOW_LENGTHS, Workload

HEIGHT = 230
LARGEST_CUSTOMERS = 7


def stops_per_day(week: Week, work: Workload, palette: Palette) -> go.Figure:
    """Days outside the week share a bar on either side, so that one stray date does not flatten the rest."""
    first, last = week.start.date(), (week.end - timedelta(minutes=1)).date()

    def bar_of(day: date) -> str:
        return "Earlier" if day < first else "Later" if day > last else f"{day:%a} {day.day}"

    days = {first + timedelta(days=offset) for offset in range((last - first).days + 1)}
    bars = list(dict.fromkeys(map(bar_of, sorted(days.union(work.pickups.by_day, work.deliveries.by_day)))))
    pickups, deliveries = (
        [sum(number for day, number in stops.by_day.items() if bar_of(day) == bar) for bar in bars]
        for stops in (work.pickups, work.deliveries)
    )
    return _paired_bars(bars, pickups, deliveries, palette)


def window_lengths(work: Workload, palette: Palette) -> go.Figure:
    pickups, deliveries = (
        [stops.by_window_length[name] for name in WINDOW_LENGTHS] for stops in (work.pickups, work.deliveries)
    )
    return _paired_bars(list(WINDOW_LENGTHS), pickups, deliveries, palette)


def window_categories(week: Week, work: Workload, palette: Palette) -> go.Figure:
    names = list(week.settings.categories)
    pickups, deliveries = (
        [stops.by_category[name] for name in names] for stops in (work.pickups, work.deliveries)
    )
    return _paired_bars(names, pickups, deliveries, palette)


def largest_customers(work: Workload, palette: Palette) -> go.Figure:
    largest = work.by_customer.most_common(LARGEST_CUSTOMERS)
    names = [name or "No customer given" for name, _ in largest]
    numbers = [number for _, number in largest]
    bars = go.Bar(
        x=numbers,
        orientation="h",
        text=numbers,
        textposition="outside",
        cliponaxis=False,
        marker_color=palette.neutral,
        hovertext=[escape(name) for name in names],
        hovertemplate="%{hovertext}: %{x} requests<extra></extra>",
    )
    figure = styled(go.Figure(bars), palette, height=HEIGHT)
    ticks = [escape(shortened(name, 24)) for name in names]
    return figure.update_layout(
        xaxis={"visible": False, "fixedrange": True},
        yaxis={
            "range": [LARGEST_CUSTOMERS - 0.5, -0.5],
            "tickvals": list(range(len(names))),
            "ticktext": ticks,
            "ticklabelstandoff": 6,
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
        margin={"t": 4, "r": 32},
    )


def _paired_bars(
    labels: Sequence[str], pickups: Sequence[int], deliveries: Sequence[int], palette: Palette
) -> go.Figure:
    bars = [
        go.Bar(name=name, x=[escape(label) for label in labels], y=numbers, marker_color=colour)
        for name, numbers, colour in (
            ("Pickups", pickups, palette.load),
            ("Deliveries", deliveries, palette.unload),
        )
    ]
    few = max(*pickups, *deliveries) < 5  # plotly would count half stops
    return styled(go.Figure(bars), palette, height=HEIGHT).update_layout(
        xaxis={"type": "category", "fixedrange": True},
        yaxis={"fixedrange": True, "rangemode": "nonnegative", "dtick": 1 if few else None},
        hovermode="x unified",
        bargap=0.3,
    )
