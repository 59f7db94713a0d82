"""Two plans side by side, scored under the same settings."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.model import Plan, Verdict, Week
from engine.review.comparison.caveats import carried_over, depot_share, paid_hours
from engine.review.comparison.common_work import carried_ids, on_common_work, skipping_others
from engine.review.comparison.difference import Difference
from engine.review.comparison.headline import headline
from engine.review.comparison.request_changes import RequestChange, request_changes
from engine.review.key_figures import HEADLINE_FIGURES, Figures, Measure, figures_of, measures_of, share
from engine.review.money import Money, money_of
from engine.review.reading import Reading
from engine.review.verdict import verdict_of
from engine.words.counting import counted, listed
from engine.words.rounding import EUROS, FEW_PER_REQUEST, MANY_PER_REQUEST

_SPENT = ("euros", "trucks", "empty_km", "total_km", "co2_kg")
_RUNNING_PARTS = {
    "km": "Km",
    "hours": "Hours on duty",
    "tolls": "Tolls",
    "cleaning": "Cleaning",
    "charters": "Charters",
    "ahead": "Left to next week",
}


class Side(NamedTuple):
    plan: Plan
    verdict: Verdict
    figures: Figures


@dataclass(frozen=True)
class Comparison:
    week: Week  # as both plans were scored: without the requests in `left_out`
    first: Side
    second: Side
    differences: tuple[Difference, ...]
    per_request: tuple[Difference, ...]  # for each served request; given only if the coverage differs
    changes: tuple[RequestChange, ...]
    only_first: tuple[str, ...]  # the requests that only this plan serves, before any were left out
    only_second: tuple[str, ...]
    left_out: tuple[str, ...]
    headline: str
    notices: tuple[str, ...]
    saving: tuple[Difference, ...] = ()  # running costs, all km, CO2, empty km and trucks, of what both carry
    running_parts: tuple[Difference, ...] = ()  # given only if both carry the same

    @property
    def same_coverage(self) -> bool:
        return not (self.only_first or self.only_second)

    @property
    def tables(self) -> dict[str, tuple[Difference, ...]]:
        """Every difference, under the titles and in the order in which it is shown."""
        whole = "" if self.same_coverage or self.left_out else ", with unlike work"
        tables = {
            "What both carry": self.saving,
            "Running costs in parts": self.running_parts,
            f"This week{whole}": self.differences,
        }
        return {title: differences for title, differences in tables.items() if differences}

    @property
    def tiles(self) -> list[Difference]:
        """The headline figures. Trucks come last and are not judged, as a freed one is no saving yet."""
        by_key = {each.measure.key: each for each in (*self.differences, *self.saving)}
        return [by_key[key].unjudged() if key == "trucks" else by_key[key] for key in HEADLINE_FIGURES]


def compare(
    week: Week,
    first: Plan,
    second: Plan,
    *,
    common_only: bool = False,
    names: tuple[str, str] = ("the first plan", "the second plan"),
) -> Comparison:
    """How `second` differs from `first`. The headline and `saving` count only the requests that both carry.

    With `common_only`, so does all else. `names` are what the headline and the notices call the plans.
    """
    readings = Reading(week, first), Reading(week, second)
    common = on_common_work(*readings)
    in_first, in_second = map(carried_ids, readings)
    only_first, only_second = _in_order(week, in_first - in_second), _in_order(week, in_second - in_first)
    left_out = _in_order(week, week.requests.keys() - (in_first & in_second)) if common_only else ()
    shown = readings
    if left_out:
        week = week.with_requests(week.requests[id_] for id_ in _in_order(week, in_first & in_second))
        shown = skipping_others(readings[0], week), skipping_others(readings[1], week)
    a, b = map(side_of, shown)
    undone = (False, False) if common_only else (bool(only_second), bool(only_first))
    differences = tuple(_whole(week, a.figures, b.figures, undone))
    monies = money_of(shown[0]), money_of(shown[1])
    same_work = in_first == in_second
    return Comparison(
        week=week,
        first=a,
        second=b,
        differences=differences,
        per_request=tuple(_per_request(week, (a, b), monies)) if any(undone) else (),
        changes=tuple(request_changes(*shown)),
        only_first=only_first,
        only_second=only_second,
        left_out=left_out,
        headline=headline(readings, common, {each.measure.key: each for each in differences}, names),
        notices=(
            *_left_out(left_out),
            *(_about_history(week) if first.recorded or second.recorded else ()),
            *(paid_hours(monies) if same_work else ()),
            *(depot_share(shown, (a.verdict, b.verdict)) if same_work else ()),
            *carried_over(shown, names),
            *_unpriced(monies, names),
        ),
        saving=tuple(common.values()),
        running_parts=tuple(_running_parts(monies)) if same_work else (),
    )


def _in_order(week: Week, request_ids: Collection[str]) -> tuple[str, ...]:
    return tuple(id_ for id_ in week.requests if id_ in request_ids)


def side_of(reading: Reading) -> Side:
    verdict = verdict_of(reading)
    return Side(reading.plan, verdict, figures_of(reading, verdict))


def _whole(week: Week, first: Figures, second: Figures, undone: tuple[bool, bool]) -> Iterator[Difference]:
    """`undone` tells of each plan whether it leaves out work that the other does."""
    for measure in measures_of(week):
        each = Difference(measure, getattr(first, measure.key), getattr(second, measure.key))
        flatters_second = undone[1] and each.outcome == "better" and measure.key not in ("cost", "unserved")
        flatters_first = undone[0] and each.outcome == "worse" and measure.key in _SPENT
        # Carrying a load over takes a stop away, which lowers the share on time though none more is missed.
        misses = [round(side.stops * (1 - side.on_time_share)) for side in (first, second)]
        fewer_stops = measure.key == "on_time_share" and each.outcome == "worse" and misses[1] <= misses[0]
        yield each.unjudged() if flatters_second or flatters_first or fewer_stops else each


def _running_parts(monies: Sequence[Money]) -> Iterator[Difference]:
    for part, label in _RUNNING_PARTS.items():
        before, after = (getattr(money, part) for money in monies)
        if before or after:
            yield Difference(Measure(part, label, EUROS.spec), before, after)


def _per_request(week: Week, sides: Sequence[Side], monies: Sequence[Money]) -> Iterator[Difference]:
    for measure in filter(lambda measure: measure.adds_up, measures_of(week)):
        # What unserved requests add is not spread over the others.
        totals = [
            getattr(side.figures, measure.key)
            - {"cost": side.verdict.parts.unserved, "euros": money.charters}.get(measure.key, 0)
            for side, money in zip(sides, monies, strict=True)
        ]
        first, second = (share(total, side.figures.served) for total, side in zip(totals, sides, strict=True))
        usual = MANY_PER_REQUEST if max(first, second) >= 10 else FEW_PER_REQUEST
        spec = EUROS.spec if measure.key == "euros" else usual.spec
        yield Difference(measure._replace(label=f"{measure.label} per request", spec=spec), first, second)


def _unpriced(monies: Sequence[Money], names: Sequence[str]) -> Iterator[str]:
    own = [
        f"{money.unpriced:,} in {name}" for money, name in zip(monies, names, strict=True) if money.unpriced
    ]
    if own:
        yield f"The euros leave out unserved or chartered requests that have no charter price: {listed(own)}."


def _left_out(left_out: Sequence[str]) -> Iterator[str]:
    if left_out:
        yield (
            f"Left out of both sides: {counted(len(left_out), 'request')} that one or both do not serve. "
            "Trucks skip them and drive the gaps empty, which flatters the plan that served fewer. "
            "The headline and its figures allow for that, and the other figures do not."
        )


def _about_history(week: Week) -> Iterator[str]:
    yield "History records stops only, so its driving, resting and idle hours are estimated."
    yield "For the figures with delays, history is replayed as if it had been the plan."
    if week.synthetic:
        yield "This week is synthetic and its history simulated: savings say nothing of a real carrier."
