"""Decisions in the terms that a search knows: pins, requests that it never sees, and trucks held still."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from engine import planning
from engine.model import InputError, Week
from engine.planning.working.value import WorkingPlan
from engine.words.counting import listed


@dataclass(frozen=True)
class Binding:
    pins: dict[str, str]  # the truck of each load that was moved by hand
    hidden: frozenset[str]  # the requests that were taken out
    held: frozenset[str]  # the locked trucks, and those of a relay, which no pin can say

    @staticmethod
    def of(working: WorkingPlan, now: datetime | None = None, upset: Collection[str] = ()) -> "Binding":
        """The trucks that are `upset` cannot go on as they were, so a relay with them ends."""
        decisions, pins, held = working.decisions, {}, set(working.decisions.locked)
        unsure = {*upset, *decisions.withdrawn, *(each.truck_id for each in working.verdict.violations)}
        for id_, trucks in decisions.moved.items():
            journey = working.reading.journeys.get(id_)
            sure = [truck for truck in trucks if truck not in unsure]
            if working.has_begun(id_, now):
                if trucks[-1] not in decisions.withdrawn:  # else another truck may have to fetch it
                    pins[id_] = trucks[-1]
            elif len(sure) > 1 and journey and journey.truck_ids == sure:
                held.update(sure)
            elif journey and len(journey.truck_ids) > 1 and not held.isdisjoint(journey.truck_ids):
                held.update(truck for truck in trucks if truck not in decisions.withdrawn)
            else:
                pins[id_] = (sure or trucks)[0]
        return Binding(pins, decisions.taken_out, frozenset(held.intersection(working.week.trucks)))

    def bound(self, week: Week, keep: Collection[str] = ()) -> Week:
        """The week as the search is to see it. The requests in `keep` are not hidden."""
        if not (self.pins or self.hidden):
            return week
        return week.with_requests(
            replace(each, truck_id=self.pins[id_]) if self.pins.get(id_) in week.trucks else each
            for id_, each in week.requests.items()
            if id_ not in self.hidden or id_ in keep
        )

    def released(self, planned: Week, *originals: Week) -> Week:
        """`planned` with the hidden requests of the first original back, and with the requests' own pins."""
        if not (self.pins or self.hidden):
            return planned
        own = {id_: each for week in reversed(originals) for id_, each in week.requests.items()}
        requests = {
            id_: replace(each, truck_id=own[id_].truck_id) if id_ in self.pins else each
            for id_, each in planned.requests.items()
        }
        listed_first = (
            requests.pop(id_, each)
            for id_, each in originals[0].requests.items()
            if id_ in self.hidden or id_ in planned.requests
        )
        return planned.with_requests([*listed_first, *requests.values()])


def with_moves_restored(working: WorkingPlan) -> WorkingPlan:
    """A search leaves out a pinned load that breaks a rule. It goes back where the planner has put it."""
    decisions, plan = working.decisions, working.plan
    for id_, trucks in decisions.moved.items():
        usable = [truck for truck in trucks if truck not in decisions.withdrawn]
        if usable and not set(working.reading.journeys[id_].truck_ids) & set(trucks):
            try:
                plan = planning.move(working.week, plan, id_, usable[0], now=working.clock).plan
            except InputError:  # the notice below says so
                continue
    restored = replace(working, plan=plan)
    return replace(restored, notices=(*working.notices, *_notices(restored)))


def _notices(working: WorkingPlan) -> Iterator[str]:
    at_fault = {each.request_id for each in working.verdict.violations}
    for id_, trucks in working.decisions.moved.items():
        where, remedy = listed(list(trucks)), "Free it to let a replan place it."
        if not working.reading.journeys[id_].stops:
            yield f"Request {id_} was moved to {where} by hand, which cannot take it now. {remedy}"
        elif id_ in at_fault and not working.has_begun(id_):
            yield f"Request {id_} stays on {where}, where it was moved by hand, and breaks a rule. {remedy}"
