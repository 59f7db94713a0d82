"""New times for a truck that must keep its loads, or whose route the search cannot mend."""

from collections.abc import Collection
from dataclasses import replace

from engine.planning.core.remainder import Remainder, Work
from engine.planning.edit.moves import by_any_means
from engine.planning.replanning.finishing import with_each_station
from engine.search.trials import Trials


def retimed(remainder: Remainder, truck_id: str, *, may_shed: bool = False) -> Work:
    """All work, with this truck's loads in their order at new times, which may break rules.

    With `may_shed`, it rather goes home without them than break a rule.
    """
    versions = [remainder.work, {**remainder.work, truck_id: ()}] if may_shed else [remainder.work]
    for work in versions:
        for week in with_each_station(remainder.week):
            own = Trials(week, remainder.initial_state, work).attempt([truck_id])
            if own is not None:
                return {**work, **own}
    last_resort = replace(remainder, work=versions[-1])
    return by_any_means(last_resort, last_resort.trials(), [truck_id])


def without_requests(work: Work, request_ids: Collection[str | None]) -> Work:
    """The trucks that lose rows here need new times."""
    return {
        id_: tuple(row for row in rows if row.request_id is None or row.request_id not in request_ids)
        for id_, rows in work.items()
    }


def hooking_too_soon(work: Work) -> set[str]:
    """The trucks that hook a trailer before it is dropped."""
    rows = [row for own in work.values() for row in own]
    dropped = {(row.request_id, row.location): row.end for row in rows if row.kind == "drop"}
    hooks = (row for row in rows if row.kind == "hook")
    return {
        row.truck_id for row in hooks if row.start < dropped.get((row.request_id, row.location), row.start)
    }
