"""What `engine.planning` can tell of a plan, asked with the clock and the decisions of a working plan."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from engine import planning
from engine.model import Request
from engine.planning.answers import Choices, Reason, Remedy
from engine.planning.working.binding import Binding
from engine.planning.working.value import WorkingPlan
from engine.review.calls import PhoneCall

_TAKEN_OUT = "Taken out by hand."


def alternatives(working: WorkingPlan, request_id: str, *, count: int = 5) -> Choices:
    carrying = working.reading.journeys[request_id].truck_ids if request_id in working.week.requests else []
    locked = working.closed_trucks - (set(carrying) - working.decisions.locked)
    choices = planning.alternatives(
        working.week, working.plan, request_id, count=count, now=working.clock, locked=locked
    )
    return replace(choices, reason=choices.reason and _with_decision(working, request_id, choices.reason))


def offer(working: WorkingPlan, request: Request, *, count: int = 5) -> Choices:
    return planning.offer(
        working.week, working.plan, request, count=count, now=working.clock, locked=working.closed_trucks
    )


def explain_unserved(working: WorkingPlan, *, only: Collection[str] | None = None) -> dict[str, Reason]:
    reasons = planning.explain_unserved(
        working.week, working.plan, now=working.clock, locked=working.closed_trucks, only=only
    )
    return {id_: _with_decision(working, id_, reason) for id_, reason in reasons.items()}


def ways_to_keep(working: WorkingPlan, calls: Iterable[PhoneCall]) -> dict[PhoneCall, Remedy | str]:
    """None of them takes a load off the truck that it was moved to by hand."""
    from engine.planning.edit import keeping  # loads the search

    binding = Binding.of(working)
    week, locked = binding.bound(working.week, keep=binding.hidden), binding.held | working.closed_trucks
    return keeping.ways_to_keep(week, working.plan, calls, now=working.clock, locked=locked)


def _with_decision(working: WorkingPlan, request_id: str, reason: Reason) -> Reason:
    if request_id in working.decisions.taken_out:
        return replace(reason, text=f"{_TAKEN_OUT} {reason.text}")
    if request_id in working.decisions.moved:
        trucks = " → ".join(working.decisions.moved[request_id])
        return replace(reason, text=f"Moved by hand to {trucks}, which cannot take it now. {reason.text}")
    return reason
