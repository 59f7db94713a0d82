"""Orders that fall after the week's end, and the longer week that takes them in."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta

from engine.carrier.fleet import with_bans
from engine.model import Request, Week
from engine.model.errors import some
from engine.words.times import when


def weekend_orders(week: Week) -> list[Request]:
    return [
        request
        for request in week.requests.values()
        if request.pickup.open >= week.end
        or (request.delivery.open >= week.end and not week.may_carry_over(request))
    ]


def with_weekend(week: Week) -> Week:
    """Up to the end of the last day on which such an order may have to be loaded or unloaded."""
    visits = [visit for request in weekend_orders(week) for visit in (request.pickup, request.delivery)]
    in_the_weekend = (visit for visit in visits if visit.open < week.next_start)
    return _until(week, (max(visit.open, visit.close - timedelta(minutes=1)) for visit in in_the_weekend))


def with_driven_weekend(week: Week) -> Week:
    """A weekend in which history drove orders is open to a plan too, or the two could not be compared."""
    ids = {request.id for request in weekend_orders(week)}
    longer = _until(week, (stop.end or stop.start for stop in week.history if stop.request_id in ids))
    return week if longer is week else with_bans(longer, replace(week, requests={}))


def weekend_cautions(week: Week) -> Iterator[str]:
    if orders := weekend_orders(week):
        yield (
            f"The week ends on {when(week.end)}, and these orders fall in the weekend after it: "
            f"{some(request.id for request in orders)}. Take in the weekend, or give them to a charter."
        )


def lengthening_notices(before: Week, after: Week) -> Iterator[str]:
    if after.end > before.end:
        yield f"The week takes in its weekend orders, and so ends on {when(after.end)}."


def _until(week: Week, moments: Iterable[datetime]) -> Week:
    last = max((moment for moment in moments if moment >= week.end), default=None)
    if last is None or week.end == week.next_start:
        return week
    midnight = datetime.combine(last.date() + timedelta(days=1), time())
    return week.with_settings({"week": {"start": week.start, "end": min(midnight, week.next_start)}})
