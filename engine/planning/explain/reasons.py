"""Why a plan leaves a request out, found by trying to put it in."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cached_property
from itertools import islice

from engine.model import Plan, Request, Violation, Week
from engine.planning.answers import Placement, Reason
from engine.planning.core.remainder import Remainder, remainder_of
from engine.planning.edit.placing import best_placements, free_trucks, likeliest_placement
from engine.planning.edit.relaxing import ever_looser
from engine.planning.explain.bounds import Bounds, impossible
from engine.planning.explain.order import unserved_in_order
from engine.review import check
from engine.review.carry_over import next_week_outlook
from engine.review.reading import Reading
from engine.rules.tariff import cost_of_leaving_out
from engine.search.docks.bookings import bookings_of, crowds, docks_of
from engine.search.trials import MOST_LOADS, Trials
from engine.words.counting import listed
from engine.words.money import euros, priced
from engine.words.rounding import SCORE, Rounding
from engine.words.times import when
from engine.words.work import place

_CLOSE_CALL = 1.15  # up to this multiple of the outside cost, every truck is tried by itself; a guess
_RIVALS_NAMED = 3
_NEAR = timedelta(days=1)  # around its windows, in which other work may be in its way; a guess too


def explain_unserved(
    week: Week,
    plan: Plan,
    *,
    now: datetime | None = None,
    locked: Collection[str] = (),
    only: Collection[str] | None = None,
) -> dict[str, Reason]:
    """The reason for each unserved request, the must-serve and pinned ones first.

    What has begun by `now`, and the routes of the `locked` trucks, are taken as given. Each reason takes
    trial insertions, so name `only` the requests that will be shown.
    """
    unserved = [id_ for id_ in unserved_in_order(Reading(week, plan)) if only is None or id_ in only]
    if not unserved:
        return {}
    remainder = remainder_of(week, plan, now, locked)
    planned = {row.request_id for rows in remainder.work.values() for row in rows}
    explainer = Explainer(remainder if only is None else _narrowed(remainder, {*planned, *unserved}))
    return {id_: explainer.reason(week.requests[id_]) for id_ in unserved}


def _narrowed(remainder: Remainder, request_ids: Collection[str | None]) -> Remainder:
    """Trials hold every trip between their requests' places, which for thousands takes gigabytes."""
    week = remainder.week
    kept = (request for request in week.requests.values() if request.id in request_ids)
    return replace(remainder, week=week.with_requests(kept))


class Explainer:
    def __init__(self, remainder: Remainder, trials: Trials | None = None) -> None:
        self.remainder, self._given_trials = remainder, trials
        self._whole_week = Bounds(remainder.whole, remainder.whole.trucks.values())
        self._from_now = Bounds(remainder.whole, remainder.trucks_going_on())

    @cached_property
    def trials(self) -> Trials:
        return self._given_trials or self.remainder.trials()

    def reason(self, request: Request, placements: list[Placement] | None = None) -> Reason:
        """`placements` are its best ones, if they are known already."""
        reason = self._proved_impossible(request)
        if reason is None:
            best = self._best(request) if placements is None else next(iter(placements), None)
            reason = (
                self._weighed(request, best)
                if best
                else self._no_dock(request) or self._never_fits(request) or self._no_room(request)
            )
        demand = f"Pinned to {request.truck_id}. " if request.truck_id else "Must be served. "
        text = (demand if request.required else "") + reason.text
        return replace(reason, text=text, outside_cost=cost_of_leaving_out(self.remainder.whole, request))

    def _proved_impossible(self, request: Request) -> Reason | None:
        if miss := self._whole_week.nearest_miss(request):
            return impossible(miss)
        if self.remainder.now is None:
            return None
        miss = self._from_now.nearest_miss(request)
        return impossible(miss, f"Too late from {when(self.remainder.now)} on") if miss else None

    def _best(self, request: Request) -> Placement | None:
        best = likeliest_placement(self.remainder, self.trials, request.id)
        if best and best.added_cost < _CLOSE_CALL * cost_of_leaving_out(self.remainder.whole, request):
            rivals = best_placements(self.remainder, self.trials, request.id, 1)
            best = min([best, *rivals], key=lambda placement: placement.added_cost)
        return best

    def _weighed(self, request: Request, best: Placement) -> Reason:
        if self._strands(request, best):
            text = f"It fits on {best.text}, but next week could not deliver it from there within its limit."
            return Reason("outsourced", f"Better left out. {text} A longer week or a later window may help.")
        own, outside = best.added_cost, cost_of_leaving_out(self.remainder.whole, request)
        score = SCORE if abs(own - outside) >= 1 else Rounding(2)  # a close call needs its decimals
        extra = ", an extra truck included" if best.added_trucks > 0 else ""
        serving = f"it would add {score.text(own)} to the score on {best.text}{extra}"
        alternative = "leaving it out" if request.charter_cost is None else "a charter"
        costs = f"{serving}, and {alternative} adds {score.text(outside)}"
        spent = priced(best.added_euros, self.remainder.whole.settings.rates.estimated)
        charter = (
            "" if request.charter_cost is None else f", against {euros(request.charter_cost)} for a charter"
        )
        this_week = " this week" if best.delivery_at is None else ""
        money = f"Driving it costs {spent}{this_week}{charter}."
        if request.required:
            return Reason("fits", f"It fits: {serving}. {money}", own_cost=own)
        if own < outside:
            return Reason("fits", f"It fits on our own fleet: {costs}. {money}", own_cost=own)
        return Reason("outsourced", f"Better left out: {costs}. {money}", own_cost=own)

    def _strands(self, request: Request, best: Placement) -> bool:
        """The search then prefers a charter, where there is one."""
        if best.delivery_at or best.depot is None or request.charter_cost is None or request.required:
            return False
        return not next_week_outlook(self.remainder.whole)(request, best.depot).deliverable

    def _no_dock(self, request: Request) -> Reason | None:
        """If it would fit were all docks free."""
        week, docks = self.remainder.whole, docks_of(self.remainder.whole)
        way = likeliest_placement(self.remainder, self.trials.heeding(()), request.id) if docks else None
        if way is None:
            return None
        crowded = (each for crowd in crowds(bookings_of(week, way.work.activities), docks) for each in crowd)
        places = sorted({place(week, each.location) for each in crowded if each.truck_id in way.truck_ids})
        if not places:
            return None
        text = f"No dock is free in time at {listed(places)}. But for that it would fit on {way.text}."
        return Reason("no_room", f"{text} Agree another window there.", "docks")

    @cached_property
    def _empty_fleet(self) -> Trials:
        return self.trials.on({})

    def _never_fits(self, request: Request) -> Reason | None:
        """What the bounds let through, and the search cannot give to any empty truck. That proves nothing."""
        if self._empty_fleet.promising(request.id, self._empty_fleet.timeable):
            return None
        text = "No way was found to do it, even alone, though one may exist."
        if fault := self._nearest_fault(request):
            return Reason("not_found", f"{text} The nearest attempt breaks a rule. {fault}", fault.rule)
        return Reason("not_found", text)

    def _nearest_fault(self, request: Request) -> Violation | None:
        week, joined = self.remainder.whole, self.remainder.joined
        for trials in ever_looser(_narrowed(self.remainder, [request.id]), {}):
            truck_ids = trials.promising(request.id, self._empty_fleet.timeable)
            if truck_ids and (work := trials.attempt(truck_ids, request.id)):
                was_broken = check(week, joined({}, truck_ids)).violations
                for fault in check(week, joined(work, truck_ids)).violations:
                    if fault.truck_id in truck_ids and fault.rule != "must_serve" and fault not in was_broken:
                        return fault
                break
        return None

    def _no_room(self, request: Request) -> Reason:
        if request.truck_id in self.remainder.locked:
            return Reason("no_room", "No room: that truck is locked.")
        unlocked = "unlocked " if self.remainder.locked else ""
        text = f"No room in the fleet: possible alone, but no {unlocked}truck fits it in with its other work."
        if request.truck_id:
            text = "No room on that truck: possible alone, but not with the truck's other work."
        if full := self._full_trucks(request):
            text += f" A route holds at most {MOST_LOADS} loads, and that is reached on {listed(full)}."
        if not request.required:
            return Reason("no_room", text)
        rivals = dict(islice(self._rivals(request), _RIVALS_NAMED))
        names = [self._named(id_, truck_id) for id_, truck_id in rivals.items()]
        if names:
            text += f" It would fit in place of {' or '.join(names)}."
        elif request.truck_id and (others := self._near(request, request.truck_id)):
            text += f" Around that time it does {listed([self._named(id_) for id_ in others])}."
        return Reason("no_room", text, in_place_of=tuple(rivals))

    def _full_trucks(self, request: Request) -> list[str]:
        return [
            id_
            for id_, rows in self.remainder.work.items()
            if request.truck_id in (None, id_)
            and sum(row.kind in ("load", "hook") for row in rows) >= MOST_LOADS
        ]

    def _rivals(self, request: Request) -> Iterator[tuple[str, str]]:
        """Each request that alone keeps this one off a truck, with that truck. Optional ones come first."""
        trucks = [id_ for id_ in free_trucks(self.remainder, self.trials) if request.truck_id in (None, id_)]
        pairs = [(rival, truck_id) for truck_id in trucks for rival in self._near(request, truck_id)]
        for rival, truck_id in sorted(pairs, key=lambda pair: self.remainder.week.requests[pair[0]].required):
            if self.trials.estimate([truck_id], add=request.id, remove=rival) is not None:
                yield rival, truck_id

    def _near(self, request: Request, truck_id: str) -> list[str]:
        first, last = request.pickup.open - _NEAR, request.delivery.close + _NEAR
        rows = [
            row for row in self.remainder.work.get(truck_id, ()) if row.end >= first and row.start <= last
        ]
        return list(dict.fromkeys(row.request_id for row in rows if row.request_id))

    def _named(self, request_id: str, truck_id: str | None = None) -> str:
        request = self.remainder.whole.requests[request_id]
        demand = " (pinned)" if request.truck_id else " (must be served)" if request.must_serve else ""
        return request_id + (f" on {truck_id}" if truck_id else "") + demand
