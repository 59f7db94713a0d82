"""Moving a request by hand. Only the trucks that lose or gain it are timed anew."""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime
from itertools import chain

from engine.model import InputError, Plan, Problem, Week
from engine.planning.answers import Edit
from engine.planning.edit.relaxing import ever_looser
from engine.planning.edit.trials import Trials
from engine.planning.replanning.remainder import Remainder, Work, carriers, remainder_of, require_trucks
from engine.review.idle import fill_idle
from engine.review.wording import listed, when


def move(
    week: Week,
    plan: Plan,
    request_id: str,
    truck_id: str,
    *,
    now: datetime | None = None,
    locked: Collection[str] = (),
) -> Edit:
    """Give a request to one truck, at the cheapest place in its route.

    If it does not fit, or is pinned elsewhere, it goes there all the same, and the edit shows what breaks.
    """
    require_trucks(week, [truck_id], "move it to")
    rest = remainder_of(week, plan, now, locked)
    _require_unlocked(rest, [truck_id])
    trials = without_request(rest, request_id)
    return _edit(rest, plan, _by_any_means(rest, trials, [truck_id], add=request_id))


def take_out(
    week: Week, plan: Plan, request_id: str, *, now: datetime | None = None, locked: Collection[str] = ()
) -> Edit:
    """Leave a request unserved."""
    rest = remainder_of(week, plan, now, locked)
    return _edit(rest, plan, without_request(rest, request_id).work)


def without_request(rest: Remainder, request_id: str) -> Trials:
    """Trials on the plan from which this request was taken."""
    if request_id not in rest.whole.requests:
        raise InputError(Problem(f"There is no request {request_id} in this week.", "Check its id."))
    if rest.now and request_id not in rest.week.requests:
        message = f"Request {request_id} is on board or done by {when(rest.now)}."
        raise InputError(Problem(message, "Choose one that has not begun, or an earlier moment."))
    truck_ids = carriers(rest.work, request_id)
    _require_unlocked(rest, truck_ids)
    trials = Trials(rest.week, rest.initial_state, rest.work)
    return trials.on(_by_any_means(rest, trials, truck_ids, remove=request_id)) if truck_ids else trials


def _by_any_means(
    rest: Remainder, strict: Trials, truck_ids: list[str], add: str | None = None, remove: str | None = None
) -> Work:
    for trials in chain([strict], ever_looser(rest, strict.work)):
        if add:
            trials.unpin(add)
        if (changed := trials.attempt(truck_ids, add, remove)) is not None:
            return {**strict.work, **changed}
    message = (
        f"The route of {listed(truck_ids)} cannot be timed anew: it is full, or holds a load that is "
        "left half done or changes trucks more than once."
    )
    raise InputError(Problem(message, "Give a moment after that load's first drop, or optimise the plan."))


def _require_unlocked(rest: Remainder, truck_ids: list[str]) -> None:
    if held := sorted(rest.locked.intersection(truck_ids)):
        raise InputError(Problem(f"Truck {id_} is locked.", "Unlock it first.") for id_ in held)


def _edit(rest: Remainder, before: Plan, work: Work) -> Edit:
    after = replace(rest.joined(work), recorded=before.recorded)
    return Edit.between(rest.whole, before, fill_idle(rest.whole, after))
