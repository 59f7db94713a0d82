"""What was really driven can no longer be planned otherwise, and so it breaks no rule."""

from collections.abc import Mapping
from datetime import datetime

from engine.model import Violation
from engine.review.checker.route import Route

# These say that the rows do not add up, or that something is still owed, wherever they stand in the week.
_NEVER_PAST = {"overlap", "sequence", "load", "carry_over", "home"}


def is_past(violation: Violation, routes: Mapping[str, Route], now: datetime | None) -> bool:
    if now is None or violation.period is None or violation.rule in _NEVER_PAST:
        return False
    start, end = violation.period
    if violation.rule == "travel":  # a trip under way takes as long as it takes
        return start < now
    return start < now and end <= _end_of_stop(routes.get(violation.truck_id or ""), now)


def _end_of_stop(route: Route | None, now: datetime) -> datetime:
    """A stop that has begun cannot be broken off."""
    return max([now, *(row.end for row in (route.stops if route else ()) if row.start < now)])
