"""Timelines: the board, the fleet in a report, and two plans one below the other."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from datetime import datetime
from textwrap import wrap

import plotly.graph_objects as go

from engine.charts.activities import waits_in_words
from engine.charts.gantt import Gantt, hauls
from engine.charts.palette import LIGHT, Palette
from engine.charts.selection import NOTHING, Selection
from engine.charts.spells import Spell
from engine.charts.text import shortened
from engine.charts.time_axis import TimeAxis
from engine.model import Activity, Violation
from engine.review.checker.journey import Journey
from engine.review.reading import Reading
from engine.words.work import place

ROWS_BETWEEN_DAY_NAMES = 30
_TOOLTIP_LETTERS = 60
_DEPOT_LETTERS = 30


def fleet_timeline(
    reading: Reading, violations: Sequence[Violation] = (), palette: Palette = LIGHT
) -> go.Figure:
    """Each truck that works, in a figure that stands alone."""
    gantt = Gantt(reading.week, TimeAxis.spanning(reading), palette)
    for index, truck_id in enumerate(reading.routes):
        if index and index % ROWS_BETWEEN_DAY_NAMES == 0:
            gantt.repeat_days()
        _add_truck(gantt, reading, truck_id, violations)
    return gantt.figure(legend=True)


def board(
    reading: Reading,
    truck_ids: Sequence[str],
    axis: TimeAxis,
    palette: Palette = LIGHT,
    *,
    selection: Selection = NOTHING,
    violations: Sequence[Violation] = (),
    locked: Collection[str] = (),
    now: datetime | None = None,
    tooltips: dict[Spell, str] | None = None,
    withdrawn: Collection[str] = (),
    moved: Collection[str] = (),
    marked: Collection[str] | None = None,
) -> go.Figure:
    """A row for each of `truck_ids`, to go below `board_days`. Only the selection has transfer lines."""
    gantt = Gantt(reading.week, axis, palette, zoomable=False, tooltips=tooltips, marked=marked)
    journey = reading.journeys.get(selection.request_id or "")
    chosen = journey.truck_ids if journey else [selection.truck_id]
    first_chosen = next((id_ for id_ in truck_ids if id_ in chosen), None)
    rows = {}
    for id_ in truck_ids:
        if journey and id_ == first_chosen:
            for drop, hook in journey.handovers:
                depot = shortened(place(reading.week, hook.location), _DEPOT_LETTERS)
                gantt.add_heading(f"{depot}:", waits_in_words(reading, drop, hook))
        rows[id_] = _add_truck(
            gantt,
            reading,
            id_,
            violations,
            highlighted=id_ in chosen,
            locked=id_ in locked,
            withdrawn=id_ in withdrawn,
        )
    for id_, y in rows.items():
        for first, last in hauls(reading.rows.get(id_, ())):
            if first.request_id in moved:
                gantt.add_pin(y, first, last)
    if journey:
        _add_journey(gantt, reading, journey, rows, palette)
    for each in [journey] if journey else reading.journeys.values():
        for drop, hook in each.handovers:
            ends = drop.truck_id, hook.truck_id
            if (journey or selection.truck_id in ends) and all(id_ in rows for id_ in ends):
                gantt.add_link((drop.end, rows[drop.truck_id]), (hook.start, rows[hook.truck_id]))
    if now:
        gantt.add_clock(now)
    return gantt.figure(days=False)


def brought_together(truck_ids: Sequence[str], together: Sequence[str], at: str) -> list[str]:
    """The same trucks, with those of `together` next to each other in the place of `at`."""
    staying = [id_ for id_ in truck_ids if id_ == at or id_ not in together]
    index = staying.index(at)
    return [*staying[:index], *together, *staying[index + 1 :]]


def board_days(reading: Reading, axis: TimeAxis, palette: Palette = LIGHT) -> go.Figure:
    figure = Gantt(reading.week, axis, palette, zoomable=False).figure()
    return figure.update_layout(paper_bgcolor=palette.surface)  # rows scroll behind it


def paired_timeline(
    readings: Sequence[Reading], names: Sequence[str], truck_ids: Sequence[str], palette: Palette = LIGHT
) -> go.Figure:
    """The same trucks in each plan, one plan below the other, on one axis."""
    gantt = Gantt(readings[0].week, TimeAxis.spanning(*readings), palette)
    for index, (reading, name) in enumerate(zip(readings, names, strict=True)):
        if index:
            gantt.repeat_days()
        gantt.add_heading(name)
        for truck_id in truck_ids:
            _add_truck(gantt, reading, truck_id, ())
    return gantt.figure()


def _add_truck(
    gantt: Gantt,
    reading: Reading,
    truck_id: str,
    violations: Sequence[Violation],
    *,
    highlighted: bool = False,
    locked: bool = False,
    withdrawn: bool = False,
) -> int:
    rows = reading.rows.get(truck_id, ())
    own = {each: wrap(f"⚠ {each}", _TOOLTIP_LETTERS) for each in violations if each.truck_id == truck_id}
    said = [line for lines in own.values() for line in lines]
    y = gantt.add_row(truck_id, highlighted=highlighted, locked=locked, withdrawn=withdrawn, broken=said)
    broken: dict[Activity, list[str]] = defaultdict(list)
    for violation, lines in own.items():
        if at_fault := _rows_at_fault(violation, rows):
            gantt.add_frame(y, "broken", at_fault[0].start, at_fault[-1].end)
        for row in at_fault:
            broken[row] += lines
    gantt.add_activities(y, rows, broken)
    return y


def _rows_at_fault(violation: Violation, rows: Sequence[Activity]) -> list[Activity]:
    if violation.period is None:
        return [row for row in rows if row.request_id and row.request_id == violation.request_id]
    start, end = violation.period
    return [row for row in rows if start <= row.start and row.end <= end]


def _add_journey(
    gantt: Gantt, reading: Reading, journey: Journey, rows: Mapping[str, int], palette: Palette
) -> None:
    """A window lies on the truck that meets it. Those of an unserved load cross all trucks."""
    request = journey.request
    if not journey.stops:
        gantt.add_band(palette.unload, request.delivery.open, request.delivery.close)
        if not request.staged_at:
            gantt.add_band(palette.load, request.pickup.open, request.pickup.close)
    for stop in (stop for stop in journey.stops if stop.truck_id in rows):
        if stop.kind == "load":
            gantt.add_frame(rows[stop.truck_id], "load", request.pickup.open, request.pickup.close)
        elif stop.kind == "unload":
            gantt.add_frame(rows[stop.truck_id], "unload", request.delivery.open, request.delivery.close)
    for truck_id in (id_ for id_ in journey.truck_ids if id_ in rows):
        for first, last in hauls(reading.rows[truck_id]):
            if first.request_id == request.id:
                gantt.add_frame(rows[truck_id], "selected", first.start, last.end)
