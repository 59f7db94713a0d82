"""Moving a request by hand. Only the trucks that lose or gain it are timed anew."""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime
from itertools import chain

from engine.model import InputError, Plan, Problem, Week
from engine.planning.answers import Edit
from engine.planning.core.remainder import Remainder, Work, carriers, remainder_of, require_trucks
from engine.planning.edit.relaxing import ever_looser
from engine.review.idle import fill_idle
from engine.search.trials import Trials
from engine.words.counting import listed
from engine.words.times import when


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
    remainder = remainder_of(week, plan, now, locked)
    _require_unlocked(remainder, [truck_id])
    trials = without_request(remainder, request_id)
    return _edit(remainder, plan, by_any_means(remainder, trials, [truck_id], add=request_id))


def take_out(
    week: Week, plan: Plan, request_id: str, *, now: datetime | None = None, locked: Collection[str] = ()
) -> Edit:
    """Leave a request unserved."""
    remainder = remainder_of(week, plan, now, locked)
    return _edit(remainder, plan, without_request(remainder, request_id).work)


def without_request(remainder: Remainder, request_id: str) -> Trials:
    """Trials on the plan from which this request was taken."""
    if request_id not in remainder.whole.requests:
        raise InputError(Problem(f"There is no request {request_id} in this week.", "Check its id."))
    carrier = remainder.whole.requests[request_id].chartered_to
    if carrier:
        raise InputError(Problem(f"Request {request_id} was given to {carrier}.", "Free it first."))
    if remainder.now and request_id not in remainder.week.requests:
        message = f"Request {request_id} is on board or done by {when(remainder.now)}."
        raise InputError(Problem(message, "Choose one that has not begun, or an earlier moment."))
    _require_unlocked(remainder, carriers(remainder.work, request_id))
    return taken_off(remainder, remainder.trials(), request_id)


def taken_off(remainder: Remainder, trials: Trials, request_id: str) -> Trials:
    truck_ids = carriers(trials.work, request_id)
    return trials.on(by_any_means(remainder, trials, truck_ids, remove=request_id)) if truck_ids else trials


def by_any_means(
    remainder: Remainder,
    strict: Trials,
    truck_ids: list[str],
    add: str | None = None,
    remove: str | None = None,
) -> Work:
    """The work of all trucks, with that of these timed anew under the strictest rules that let it be."""
    for trials in chain([strict], ever_looser(remainder, strict.work)):
        if add:
            trials.unpin(add)
        if (changed := trials.attempt(truck_ids, add, remove)) is not None:
            return {**strict.work, **changed}
    message = (
        f"The route of {listed(truck_ids)} cannot be timed anew: it is full, or holds a load that is "
        "left half done or changes trucks more than once."
    )
    raise InputError(Problem(message, "Give a moment after that load's first drop, or optimise the plan."))


def _require_unlocked(remainder: Remainder, truck_ids: list[str]) -> None:
    if held := sorted(remainder.locked.intersection(truck_ids)):
        raise InputError(Problem(f"Truck {id_} is locked.", "Unlock it first.") for id_ in held)


def _edit(remainder: Remainder, before: Plan, work: Work) -> Edit:
    after = replace(remainder.joined(work), recorded=before.recorded)
    return Edit.between(remainder.whole, before, fill_idle(remainder.whole, after))
