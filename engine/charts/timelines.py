"""Timelines of the fleet, of one truck with its windows, and of one load across trucks."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import plotly.graph_objects as go

from engine.charts.activities import load_in_words
from engine.charts.gantt import Gantt
from engine.charts.palette import LIGHT, Palette
from engine.charts.text import period, tooltip
from engine.charts.time_axis import TimeAxis
from engine.model import Activity, Request, Week
from engine.model.week import MINUTE
from engine.review.checker.journey import Journey
from engine.review.checker.stops import visit_of
from engine.review.reading import Reading
from engine.review.wording import duration, place

ROWS_BETWEEN_DAY_NAMES = 20


class Handover(NamedTuple):
    drop: Activity
    hook: Activity

    @property
    def truck_ids(self) -> tuple[str, str]:
        return self.drop.truck_id, self.hook.truck_id


def handovers(reading: Reading) -> Iterator[Handover]:
    for journey in reading.journeys.values():
        yield from (Handover(*pair) for pair in journey.handovers)


def fleet_timeline(
    reading: Reading,
    truck_ids: Sequence[str] | None = None,
    palette: Palette = LIGHT,
    *,
    axis: TimeAxis | None = None,
    selected: str | None = None,
    links: bool = True,
    legend: bool = True,
    row_pixels: int = 22,
) -> go.Figure:
    """One row for each of `truck_ids`; by default, for each truck that works.

    `links` joins each drop to its hook. The selected truck's are drawn regardless, with their standing time.
    """
    gantt = Gantt(reading.week, axis or TimeAxis.spanning(reading), palette, row_pixels)
    rows: dict[str, int] = {}
    for index, truck_id in enumerate(reading.routes if truck_ids is None else truck_ids):
        if index and index % ROWS_BETWEEN_DAY_NAMES == 0:
            gantt.repeat_days()
        rows[truck_id] = gantt.add_row(truck_id, highlighted=truck_id == selected)
        gantt.add_activities(rows[truck_id], reading.rows.get(truck_id, ()))
    for handover in handovers(reading):
        strong = selected in handover.truck_ids
        if (links or strong) and all(truck_id in rows for truck_id in handover.truck_ids):
            _link(gantt, reading.week, handover, rows, strong)
    return gantt.figure(legend=legend)


def paired_timeline(
    readings: Sequence[Reading], names: Sequence[str], truck_ids: Sequence[str], palette: Palette = LIGHT
) -> go.Figure:
    """The same trucks in each plan, one plan below the other, on one axis."""
    gantt = Gantt(readings[0].week, TimeAxis.spanning(*readings), palette, row_pixels=19)
    for index, (reading, name) in enumerate(zip(readings, names, strict=True)):
        if index:
            gantt.repeat_days()
        gantt.add_heading(name)
        for truck_id in truck_ids:
            gantt.add_activities(gantt.add_row(truck_id), reading.rows.get(truck_id, ()))
    return gantt.figure(legend=False)


def truck_timeline(
    reading: Reading, truck_id: str, palette: Palette = LIGHT, *, axis: TimeAxis | None = None
) -> go.Figure:
    """The truck, below it each of its loads within its windows, and above it the trucks it swaps with."""
    week = reading.week
    gantt = Gantt(week, axis or TimeAxis.spanning(reading), palette, row_pixels=26)
    swaps = [handover for handover in handovers(reading) if truck_id in handover.truck_ids]
    shared_loads = {handover.hook.request_id for handover in swaps}
    rows: dict[str, int] = {}
    for partner in dict.fromkeys(id_ for swap in swaps for id_ in swap.truck_ids if id_ != truck_id):
        rows[partner] = gantt.add_row(partner)
        _add_with_emphasis(gantt, rows[partner], reading.rows[partner], shared_loads)
    own = reading.rows.get(truck_id, [])
    rows[truck_id] = gantt.add_row(truck_id, highlighted=True)
    gantt.add_activities(rows[truck_id], own, named=True)
    services = [row for row in own if row.kind in ("load", "unload")]
    for request_id in dict.fromkeys(row.request_id for row in services if row.request_id):
        y, stops = gantt.add_row(request_id), [row for row in services if row.request_id == request_id]
        _add_windows(gantt, week, y, week.requests[request_id], [row.kind for row in stops])
        gantt.add_activities(y, stops)
    for handover in swaps:
        _link(gantt, week, handover, rows, strong=True)
    return gantt.figure(legend=False)


def request_timeline(reading: Reading, request_id: str, palette: Palette = LIGHT) -> go.Figure:
    """The load's windows, and each truck that carries it with its other work faded."""
    week, journey = reading.week, reading.journeys[request_id]
    axis = _days_of(journey, TimeAxis.spanning(reading))
    gantt = Gantt(week, axis, palette, row_pixels=44)
    y = gantt.add_row("Windows")
    _add_windows(
        gantt, week, y, journey.request, ["unload"] if journey.request.staged_at else ["load", "unload"]
    )
    gantt.add_activities(y, [row for row in journey.stops if row.kind in ("load", "unload")])
    rows = {truck_id: gantt.add_row(truck_id) for truck_id in journey.truck_ids}
    for truck_id, y in rows.items():
        _add_with_emphasis(gantt, y, reading.rows[truck_id], {request_id})
    for pair in journey.handovers:
        _link(gantt, week, Handover(*pair), rows, strong=True)
    if journey.outcome == "carried over" and journey.stops:
        last = journey.stops[-1]
        hover = tooltip(f"{request_id} stands at {place(week, last.location)}", "until next week")
        gantt.add_link((last.end, rows[last.truck_id]), (axis.end, rows[last.truck_id]), hover, "next week")
    return gantt.figure(legend=False)


def _days_of(journey: Journey, whole: TimeAxis) -> TimeAxis:
    """The days of a load's windows and stops, as far as they fall within `whole`."""
    visits = journey.request.pickup, journey.request.delivery
    moments = [moment for visit in visits for moment in (visit.open, visit.close)]
    moments += [moment for row in journey.stops for moment in (row.start, row.end)]
    first, last = max(whole.start, min(moments)), min(whole.end, max(moments))
    return TimeAxis.around(first, last) if first < last else whole


def _add_with_emphasis(gantt: Gantt, y: int, rows: Sequence[Activity], loads: set[str | None]) -> None:
    gantt.add_activities(y, [row for row in rows if row.request_id not in loads], faded=True)
    gantt.add_activities(y, [row for row in rows if row.request_id in loads], named=True)


def _add_windows(gantt: Gantt, week: Week, y: int, request: Request, kinds: Sequence[str]) -> None:
    for kind in kinds:
        if visit := visit_of(week, kind, request.id):
            hover = tooltip(
                f"{'Pickup' if kind == 'load' else 'Delivery'} window, category {week.category_name(visit)}",
                period(visit.open, visit.close),
                place(week, visit.location),
                load_in_words(week, request.id),
            )
            gantt.add_window(y, kind, visit.open, visit.close, hover)


def _link(gantt: Gantt, week: Week, handover: Handover, rows: Mapping[str, int], strong: bool) -> None:
    drop, hook = handover
    minutes = max(0.0, (hook.start - drop.end) / MINUTE)
    hover = tooltip(
        f"{hook.request_id} stands {duration(minutes)} at {place(week, hook.location)}",
        f"From {drop.truck_id} to {hook.truck_id}",
        period(drop.end, hook.start),
    )
    start, end = (drop.end, rows[drop.truck_id]), (hook.start, rows[hook.truck_id])
    rounded = duration(minutes if minutes < 180 else 60 * round(minutes / 60))
    gantt.add_link(start, end, hover, rounded if strong else None)
