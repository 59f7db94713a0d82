"""What is allowed in a week, and still worth telling the planner."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from zoneinfo import ZoneInfo

from engine.model import Week

FAR_FROM_THE_WEEK = timedelta(days=60)


def week_notices(week: Week) -> Iterator[str]:
    for things, records in (("requests", week.requests), ("trucks", week.trucks)):
        if not records:
            yield f"The week has no {things}."
    zone = ZoneInfo(week.settings.week.time_zone)
    if zone.utcoffset(week.start) != zone.utcoffset(week.end):
        yield (
            "The clocks change in this week. Times are read off the wall clock, so a rest or a drive "
            "across the change lasts an hour more or less than the plan shows."
        )
    if far := [
        request.id
        for request in week.requests.values()
        if any(
            visit.close < week.start - FAR_FROM_THE_WEEK or visit.open > week.end + FAR_FROM_THE_WEEK
            for visit in (request.delivery, *([] if request.staged_at else [request.pickup]))
        )
    ]:
        yield f"These requests lie months from the week's start. Check their dates: {some(far)}."
    if nowhere := [place.id for place in week.locations.values() if place.lat == place.lon == 0]:
        yield f"These locations lie at 0, 0, in the Atlantic. Check their coordinates: {some(nowhere)}."
    for things, named, known in (
        ("trucks", {stop.truck_id for stop in week.history}, week.trucks),
        ("requests", {stop.request_id for stop in week.history if stop.request_id}, week.requests),
    ):
        if strangers := sorted(named - set(known)):
            yield f"The history names {things} that the week lacks: {some(strangers)}."


def some(items: Iterable[object], most: int = 10) -> str:
    """The first few, and how many more there are."""
    names = list(map(str, items))
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
