"""What happened to each request between two plans, whose weeks may differ."""

from collections.abc import Iterator

from engine.model import Request
from engine.planning.answers import Change
from engine.review.comparison.request_changes import request_changes, story
from engine.review.reading import Reading
from engine.words.times import when


def changes_between(before: Reading, after: Reading) -> tuple[Change, ...]:
    """The requests that are new, gone or changed themselves, and then the others, the weightiest first."""
    return tuple(_changes(before, after))


def _own_change(old: Request | None, new: Request | None) -> str | None:
    if old is None or new is None:
        return "new" if old is None else "cancelled"
    if old.chartered_to != new.chartered_to:
        return "status"
    return None if old == new or old.as_planned == new.as_planned else "moved"


def _changes(before: Reading, after: Reading) -> Iterator[Change]:
    old, new = before.week.requests, after.week.requests
    for id_ in {**old, **new}:
        kind = _own_change(old.get(id_), new.get(id_))
        if kind:
            stories = (
                story(side.week, side.journeys[id_]) if id_ in side.journeys else ""
                for side in (before, after)
            )
            yield Change(id_, kind, *stories)
    untouched = after.week.with_requests(
        each for id_, each in new.items() if not _own_change(old.get(id_), each)
    )
    for change in request_changes(Reading(untouched, before.plan), Reading(untouched, after.plan)):
        was, now = change.first, change.second
        if was == now and change.change == "time":  # only a stop that the stories leave out has another time
            pairs = zip(*(side.journeys[change.request_id].stops for side in (before, after)), strict=True)
            old_stop, new_stop = next(pair for pair in pairs if pair[0].start != pair[1].start)
            was, now = (f"{was}, {row.kind} {when(row.start)}" for row in (old_stop, new_stop))
        yield Change(change.request_id, change.change, was, now)
