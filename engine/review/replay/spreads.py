"""Estimating the spreads of the replay from a history that has end times."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median, quantiles
from typing import NamedTuple

from engine import rules
from engine.geo.distances import Distances
from engine.model import Activity, Week
from engine.model.week import MINUTE
from engine.review.checker.stops import set_minutes, visit_of
from engine.review.history.recorded import complete_stops
from engine.review.replay.outcome import GRACE
from engine.words.counting import counted
from engine.words.rounding import CHANCE

FEWEST = 20  # durations from which a spread is estimated; a rule of thumb
SHORTEST_TRIP, LONGEST_TRIP = 30, 240  # minutes: above the rounding of times, and below the need for a break
WIDEST = 2  # that the settings allow


class Estimate(NamedTuple):
    noun: str  # what was timed
    durations: int
    spread: float
    usual_factor: float  # the median of recorded over planned minutes

    @property
    def sentence(self) -> str:
        text = f"{counted(self.durations, self.noun)} in the history give a spread of {self.spread:g}."
        if abs(off := self.usual_factor - 1) < 0.1:
            return text
        usual = f"{CHANCE.text(abs(off))} {'longer' if off > 0 else 'less'} than planned"
        return f"{text} They usually take {usual}, which no spread makes up for: correct the planned times."


def estimate_spreads(week: Week) -> dict[str, Estimate]:
    """By their keys in `settings.delays`. One is left out if the history says too little about it."""
    ended = {(stop.truck_id, stop.start) for stop in week.history if stop.end}
    distances = Distances(week)
    stops: list[float] = []
    drives: list[float] = []
    for rows in complete_stops(week, distances)[0].values():
        stops += [
            row.minutes / planned
            for row in rows
            if (row.truck_id, row.start) in ended and (planned := set_minutes(week, row.kind, row.request_id))
        ]
        pairs = [pair for pair in pairwise(rows) if (pair[0].truck_id, pair[0].start) in ended]
        drives += _drive_factors(week, distances, pairs)
    found = {"drive_spread": _estimate("drive", drives), "stop_spread": _estimate("stop", stops)}
    if week.synthetic and not found["stop_spread"]:  # simulated drivers take breaks, and meet no delays
        return {}
    return {key: estimate for key, estimate in found.items() if estimate}


def _drive_factors(
    week: Week, distances: Distances, pairs: Sequence[tuple[Activity, Activity]]
) -> Iterator[float]:
    """History records no drives. A gap between stops counts as one if nothing else need have filled it."""
    for last, following in pairs:
        planned = distances.trip(last.location or "", following.location or "").minutes
        gap = (following.start - last.end) / MINUTE
        rested = gap >= rules.shifts_in(week).rest
        if SHORTEST_TRIP <= planned <= LONGEST_TRIP and not rested and not _may_have_waited(week, following):
            yield gap / planned


def _may_have_waited(week: Week, row: Activity) -> bool:
    visit, before = visit_of(week, row.kind, row.request_id), week.minute(row.start) - GRACE
    if row.kind == "hook" or (visit and before <= week.minute(visit.open)):
        return True
    return rules.when_open(week, row.location or "", before) > before


def _estimate(noun: str, factors: Sequence[float]) -> Estimate | None:
    """Half the width of the middle two thirds, which a few mistyped times cannot move."""
    logs = [math.log(factor) for factor in factors if factor > 0]
    if len(logs) < FEWEST:
        return None
    low, *_, high = quantiles(logs, n=6)
    spread = round(min((high - low) / 2 / 0.967, WIDEST), 2)  # a normal's sixths lie 0.967 deviations out
    return Estimate(noun, len(logs), spread, math.exp(median(logs))) if spread else None
