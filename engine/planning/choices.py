"""Where a request could go: one of the week's own, or a late order."""

from collections.abc import Collection
from datetime import datetime

from engine.model import InputError, Plan, Problem, Request, Week
from engine.model.validation import validate_week
from engine.planning.answers import Choices
from engine.planning.core.remainder import carriers, remainder_of
from engine.planning.edit.moves import without_request
from engine.planning.edit.placing import best_placements, placement
from engine.planning.explain.reasons import Explainer
from engine.rules.tariff import cost_of_leaving_out


def alternatives(
    week: Week,
    plan: Plan,
    request_id: str,
    *,
    count: int = 5,
    now: datetime | None = None,
    locked: Collection[str] = (),
) -> Choices:
    """The next best trucks for a request, and what each would add. None of them breaks a rule."""
    remainder = remainder_of(week, plan, now, locked)
    trials = without_request(remainder, request_id)
    request, present = remainder.week.requests[request_id], carriers(remainder.work, request_id)
    found = best_placements(
        remainder, trials, request_id, count + 1, but=present if len(present) == 1 else ()
    )
    current = reason = None
    if present:
        current = placement(remainder, trials.work, request_id, {id_: remainder.work[id_] for id_ in present})
        found = [each for each in found if each.text != current.text]
    elif not week.may_stay(request):
        reason = Explainer(remainder, trials).reason(request, found)
    return Choices(
        week, request_id, tuple(found[:count]), cost_of_leaving_out(week, request), current, reason
    )


def offer(
    week: Week,
    plan: Plan,
    request: Request,
    *,
    count: int = 5,
    now: datetime | None = None,
    locked: Collection[str] = (),
) -> Choices:
    """Where a new request fits, with every other request staying on its truck.

    To accept it, go on with the answer's `week` and the `plan` of one of its placements.
    """
    if request.id in week.requests:
        raise InputError(Problem(f"There is a request {request.id} already.", "Use another number."))
    larger = week.with_requests([*week.requests.values(), request])
    validate_week(larger)
    return alternatives(larger, plan, request.id, count=count, now=now, locked=locked)
