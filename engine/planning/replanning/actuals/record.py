"""The stops that were recorded so far, and what their silence says of the others."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime, time
from itertools import pairwise

from engine.geo.distances import Distances
from engine.model import Activity, RecordedStop, Week
from engine.model.plan import Holdup
from engine.planning.core.remainder import Work
from engine.review.history.recorded import complete_stops
from engine.words.counting import counted
from engine.words.times import when


@dataclass(frozen=True)
class Record:
    stops: Work
    kinds: frozenset[str]  # of stop that it would have, had they been made
    since: datetime  # it says nothing of earlier stops, as a file may hold only today's
    until: datetime  # nor of later ones, as it may have been written a while ago
    now: datetime
    notices: tuple[str, ...]

    @staticmethod
    def of(week: Week, stops: Iterable[RecordedStop], now: datetime, clock: datetime | None) -> "Record":
        """`clock` is the moment up to which the plan counted as driven before."""
        ours = [stop for stop in stops if not _is_last_weeks(week, stop)]
        begun = tuple(stop for stop in ours if stop.start < now)
        by_truck, notices = complete_stops(replace(week, history=begun), Distances(week))
        if len(begun) < len(ours):
            notices.append(
                f"Passed over as not before {when(now)}: {counted(len(ours) - len(begun), 'stop')}."
            )
        rows = [row for own in by_truck.values() for row in own]
        first = min((row.start for row in rows), default=now)
        that_morning = datetime.combine(first.date(), time())
        return Record(
            {id_: _one_at_a_time(own) for id_, own in by_truck.items()},
            frozenset({"load", "unload", *(row.kind for row in rows if not _takes_on_staged(week, row))}),
            since=max(that_morning, min(first, clock or that_morning)),
            until=max((row.start for row in rows), default=first),
            now=now,
            notices=tuple(notices),
        )

    def leaves_standing(self, planned: Activity) -> bool:
        """Whether a stop that it lacks is taken to have been made as planned."""
        if own := self.stops.get(planned.truck_id):
            return planned.start < self.since and planned.end <= own[0].start
        return planned.start < self.now

    def would_have(self, stop: Activity) -> bool:
        return stop.truck_id in self.stops and stop.kind in self.kinds and stop.start < self.until

    def ended(self, holdup: Holdup) -> Holdup:
        """At the latest with the truck's next recorded stop."""
        starts = (row.start for row in self.stops.get(holdup.truck_id, ()) if row.start > holdup.start)
        return replace(holdup, end=min([holdup.end, *starts]))


def _is_last_weeks(week: Week, stop: RecordedStop) -> bool:
    request = week.requests.get(stop.request_id or "")
    return bool(request and request.staged_at) and (stop.activity == "load" or stop.start < week.start)


def _takes_on_staged(week: Week, row: Activity) -> bool:
    """A file with a row for each order has that hook, and no other."""
    return row.kind == "hook" and week.requests[row.request_id or ""].staged_at == row.location


def _one_at_a_time(stops: list[Activity]) -> tuple[Activity, ...]:
    cut = (replace(stop, end=min(stop.end, following.start)) for stop, following in pairwise(stops))
    return (*cut, stops[-1])
