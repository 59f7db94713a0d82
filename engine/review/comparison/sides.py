"""Two plans side by side, scored under the same settings."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.model import Activity, Plan, Verdict, Week
from engine.review.checker.trailer import missing_cleanings
from engine.review.comparison.caveats import carried_over, depot_share
from engine.review.comparison.difference import Difference, headline
from engine.review.comparison.request_changes import RequestChange, request_changes
from engine.review.history.rebuild import connect_stops
from engine.review.key_figures import Figures, figures_of, measures_of, share
from engine.review.money import Money, money_of
from engine.review.reading import Reading
from engine.review.verdict import verdict_of
from engine.words.counting import counted, listed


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

    @property
    def same_coverage(self) -> bool:
        return not (self.only_first or self.only_second)


def compare(
    week: Week,
    first: Plan,
    second: Plan,
    *,
    common_only: bool = False,
    names: tuple[str, str] = ("the first plan", "the second plan"),
) -> Comparison:
    """How `second` differs from `first`. With `common_only`, on the requests that both serve.

    `names` are what the headline and the notices call the plans.
    """
    readings = Reading(week, first), Reading(week, second)
    lacks_first, lacks_second = ({request.id for request in each.unserved} for each in readings)
    only_first = tuple(id_ for id_ in week.requests if id_ in lacks_second and id_ not in lacks_first)
    only_second = tuple(id_ for id_ in week.requests if id_ in lacks_first and id_ not in lacks_second)
    dropped = lacks_first | lacks_second if common_only else set()
    left_out = tuple(id_ for id_ in week.requests if id_ in dropped)
    if dropped:
        week = week.with_requests(request for request in week.requests.values() if request.id not in dropped)
        readings = _without(readings[0], week), _without(readings[1], week)
    a, b = map(side_of, readings)
    differences = tuple(
        Difference(m, getattr(a.figures, m.key), getattr(b.figures, m.key)) for m in measures_of(week)
    )
    monies = money_of(readings[0]), money_of(readings[1])
    unequal = bool(only_first or only_second) and not common_only
    return Comparison(
        week=week,
        first=a,
        second=b,
        differences=differences,
        per_request=tuple(_per_request(week, (a, b), monies)) if unequal else (),
        changes=tuple(request_changes(*readings)),
        only_first=only_first,
        only_second=only_second,
        left_out=left_out,
        headline=headline(differences, names, week.settings.rates.estimated),
        notices=(
            *_notices(week, first.recorded or second.recorded, names, (only_first, only_second), left_out),
            *depot_share(readings, (a.verdict, b.verdict)),
            *carried_over(readings, names),
            *_unpriced(monies, names),
        ),
    )


def side_of(reading: Reading) -> Side:
    verdict = verdict_of(reading)
    return Side(reading.plan, verdict, figures_of(reading, verdict))


def _without(reading: Reading, smaller: Week) -> Reading:
    """Trucks skip the requests that `smaller` lacks. Their other stops keep their times."""
    rows: list[Activity] = []
    recorded = reading.plan.recorded
    for truck_id, route in reading.routes.items():
        kept = list(_kept_stops(route.stops, smaller.requests))
        if len(kept) == len(route.stops):
            rows += reading.rows[truck_id]
            continue
        was_clean = not any(missing_cleanings(reading.week, route.stops))
        shorter = connect_stops(smaller, {truck_id: kept}, reading.distances, add_cleanings=was_clean)
        rows += shorter.plan.activities
        recorded |= bool(shorter.squeezed_trucks)
    return Reading(smaller, Plan(tuple(rows), recorded))


def _kept_stops(stops: list[Activity], request_ids: Collection[str]) -> Iterator[Activity]:
    """A cleaning goes with the stop before it."""
    keep = True
    for stop in stops:
        keep = keep if stop.kind == "clean" else stop.request_id in request_ids
        if keep:
            yield stop


def _per_request(week: Week, sides: Sequence[Side], monies: Sequence[Money]) -> Iterator[Difference]:
    for measure in filter(lambda measure: measure.adds_up, measures_of(week)):
        # What unserved requests add is not spread over the others.
        totals = [
            getattr(side.figures, measure.key)
            - {"cost": side.verdict.parts.unserved, "euros": money.charters}.get(measure.key, 0)
            for side, money in zip(sides, monies, strict=True)
        ]
        first, second = (share(total, side.figures.served) for total, side in zip(totals, sides, strict=True))
        spec = ",.1f" if max(first, second) >= 10 else ",.3f"
        yield Difference(measure._replace(label=f"{measure.label} per request", spec=spec), first, second)


def _unpriced(monies: Sequence[Money], names: Sequence[str]) -> Iterator[str]:
    own = [
        f"{money.unpriced:,} in {name}" for money, name in zip(monies, names, strict=True) if money.unpriced
    ]
    if own:
        yield f"The euros leave out unserved requests that have no charter price: {listed(own)}."


def _notices(
    week: Week,
    has_history: bool,
    names: tuple[str, str],
    served_alone: tuple[tuple[str, ...], tuple[str, ...]],
    left_out: tuple[str, ...],
) -> Iterator[str]:
    if left_out:
        yield (
            f"Left out of both sides: {counted(len(left_out), 'request')} that one or both do not serve. "
            "Trucks skip them, and the rest is not planned again."
        )
    elif any(served_alone):
        own = [
            f"{counted(len(ids), 'request')} in {name} only"
            for name, ids in zip(names, served_alone, strict=True)
            if ids
        ]
        yield f"The plans do not serve the same requests: {listed(own)}. Compare the figures per request too."
    if has_history:
        yield "History records stops only, so its driving, resting and idle hours are estimated."
        yield "For the figures with delays, history is replayed as if it had been the plan."
        if week.synthetic:
            yield "This week is synthetic and its history simulated: savings say nothing of a real carrier."
